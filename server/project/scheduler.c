#include "scheduler.h"

#include "../base/files.h"
#include "../workers/worker.h"
#include "plan.h"
#include "requests.h"

#include <stdlib.h>

// Analysis waits for all parses, so that nothing is analysed against half a program and then again.
// Only behind a long backlog do open files go ahead with what is known so far.
enum { BACKLOG_MILLISECONDS = 300, STUCK_MILLISECONDS = 5000 };

typedef struct {
  VECTOR(void *) waiting;
  size_t next;
} Queue;

struct Scheduler {
  uv_loop_t *loop;
  Program *program;
  Pool *pool;
  size_t jobs;
  bool is_held;

  bool has_backlog, goes_ahead;
  uint64_t backlog_start;
  size_t parse_count, parses_before_backlog;
  size_t units_done, functions_done; // since it was last idle

  // The queues live in the plan's arena. The pairs are indexed by urgency.
  Plan plan;
  bool is_plan_partial;
  size_t unsettled_components;
  Queue ready, summaries[2];              // of Component
  Queue roots, postponed, refutations[2]; // of Function
};

static void push(Scheduler *scheduler, Queue *queue, void *item) {
  vector_push(scheduler->plan.arena, &queue->waiting, item);
}

static bool is_empty(const Queue *queue) { return queue->next == queue->waiting.count; }

static void *pop(Queue *queue) { return queue->waiting.items[queue->next++]; }

static void finish_function(Scheduler *scheduler, Function *function) {
  function_set_progress(scheduler->program, function, COMPLETE);
  scheduler->functions_done++;
}

static void finish_parse(Scheduler *scheduler, SourceUnit *unit, const Outcome *outcome) {
  scheduler->program->parsing--;
  unit->task = NULL;
  if (outcome->end == JOB_INTERRUPTED) {
    list_add(&scheduler->program->unparsed, unit);
    return;
  }
  scheduler->parse_count += !outcome->was_cached;
  scheduler->units_done++;
  unit_take_parse(scheduler->program, unit, outcome);
}

// A search that faults finds nothing, and the verdicts stay unknown.
static void finish_analysis(Scheduler *scheduler, Task *task, const Outcome *outcome) {
  Program *program = scheduler->program;
  Function *first = task->functions.items[0];
  for (size_t i = 0; i < task->functions.count; i++)
    ((Function *)task->functions.items[i])->task = NULL;
  if (outcome->end == JOB_INTERRUPTED) {
    program->needs_plan = true;
  } else if (task->job.kind == JOB_REFUTE) {
    take_refutations(program, first, task->key, outcome->result);
    finish_function(scheduler, first);
  } else {
    (task->job.kind == JOB_PRICE ? take_prices : take_summaries)(program, task, outcome);
    Component *component = program->needs_plan ? NULL : plan_component(&scheduler->plan, first);
    if (component && component->awaits_task) push(scheduler, &scheduler->ready, component);
  }
}

static void finish_task(void *context, Job *job, const Outcome *outcome) {
  Scheduler *scheduler = context;
  Task *task = (Task *)job;
  if (task->unit) finish_parse(scheduler, task->unit, outcome);
  if (task->functions.count) finish_analysis(scheduler, task, outcome); // a cancelled one has none
  list_free(&task->functions);
  free(task);
}

static Task *create_task(JobKind kind, Priority priority) {
  Task *task = heap_allocate(sizeof *task);
  task->job = (Job){.kind = kind, .priority = priority};
  return task;
}

static bool start_parse(Scheduler *scheduler, SourceUnit *unit, Priority priority) {
  Program *program = scheduler->program;
  if (scheduler->is_held || !pool_make_room(scheduler->pool, priority)) return false;
  list_remove(&program->unparsed, unit);
  program->parsing++;
  unit->task = create_task(JOB_PARSE, priority);
  unit->task->unit = unit;
  unit->parse_start = file_clock();
  Arena *arena = arena_create();
  pool_start(scheduler->pool, &unit->task->job, parse_request(arena, program, unit));
  arena_destroy(arena);
  return true;
}

// As with open checks, an exposed callee answers for its own unless the program has an entry.
static bool reaches_limit(const Program *program, const Component *component) {
  for (size_t i = 0; i < component->members.count; i++)
    ((Function *)component->members.items[i])->reaches_limit = false;
  for (size_t i = 0; i < component->members.count; i++) {
    const Function *member = component->members.items[i];
    if (member->body->has_limit) return true;
    for (size_t k = 0; k < member->body->references.count; k++) {
      const Function *callee = function_callee(member, k);
      if (callee && callee->reaches_limit &&
          (program->entry_name || !function_is_exposed(program, callee)))
        return true;
    }
  }
  return false;
}

static void settle(Scheduler *scheduler, Component *component) {
  Program *program = scheduler->program;
  bool has_limit = reaches_limit(program, component);
  for (size_t i = 0; i < component->members.count; i++) {
    Function *member = component->members.items[i];
    task_cancel(member->task);
    member->is_dirty = false;
    member->component_size = component->members.count;
    member->leads_component = i == 0;
    member->reaches_limit = has_limit;
    if (function_compiles(member) && (member->has_open_checks || (has_limit && !member->fault)) &&
        function_is_real_start(program, member)) {
      function_set_progress(program, member, SUMMARIZED);
      push(scheduler, &scheduler->roots, member);
    } else {
      take_refutations(program, member, (Hash){0}, (Bytes){0});
      finish_function(scheduler, member);
    }
  }
  scheduler->unsettled_components--;
  for (size_t i = 0; i < component->dependents.count; i++)
    if (--component->dependents.items[i]->waiting == 0)
      push(scheduler, &scheduler->ready, component->dependents.items[i]);
}

// With no member changed, a component can only have lost members, and its size would show that.
static bool may_have_changed(const Component *component) {
  for (size_t i = 0; i < component->members.count; i++) {
    const Function *member = component->members.items[i];
    if (member->is_dirty || member->component_size != component->members.count) return true;
  }
  return false;
}

static Bytes request_for(Arena *arena, Scheduler *scheduler, const Component *component,
                         JobKind kind) {
  return (kind == JOB_PRICE ? price_request : summary_request)(
      arena, scheduler->program, component->members.items, component->members.count);
}

// Whether its request for a job of that kind is the one last answered.
static bool is_answered(Scheduler *scheduler, const Component *component, JobKind kind, Hash *key) {
  Arena *arena = arena_create();
  Bytes request = request_for(arena, scheduler, component, kind);
  *key = hash_bytes(request);
  Hash plain_key = kind == JOB_PRICE ? *key : hash_bytes(without_demands(request));
  arena_destroy(arena);
  for (size_t i = 0; i < component->members.count; i++) {
    const Function *member = component->members.items[i];
    if (kind == JOB_PRICE ? !hash_equal(member->price_key, *key)
                          : !hash_equal(member->key, member->reads_demands ? *key : plain_key))
      return false;
  }
  return true;
}

// Its callees have settled. It is summarised and then priced, each only if need be.
static void examine_component(Scheduler *scheduler, Component *component) {
  Function *first = component->members.items[0];
  component->awaits_task = false;
  if (!function_compiles(first) || !may_have_changed(component)) {
    settle(scheduler, component);
    return;
  }
  Hash key;
  component->is_summarized = is_answered(scheduler, component, JOB_SUMMARIZE, &key);
  if (component->is_summarized &&
      (first->fault || is_answered(scheduler, component, JOB_PRICE, &key))) {
    settle(scheduler, component);
  } else if (first->task && hash_equal(first->task->key, key)) {
    component->awaits_task = true;
    if (component->is_urgent) first->task->job.priority = PRIORITY_OPEN_ANALYSIS;
  } else {
    for (size_t i = 0; i < component->members.count; i++)
      task_cancel(component->members.items[i]->task);
    push(scheduler, &scheduler->summaries[component->is_urgent], component);
  }
}

static void examine_root(Scheduler *scheduler, Function *root) {
  Arena *arena = arena_create();
  Bytes request = refutation_request(arena, scheduler->program, root);
  if (!request.length)
    push(scheduler, &scheduler->postponed, root);
  else if (hash_equal(hash_bytes(request), root->refutation_key))
    finish_function(scheduler, root);
  else
    push(scheduler, &scheduler->refutations[root->unit->is_urgent], root);
  arena_destroy(arena);
}

static void examine_all(Scheduler *scheduler) {
  while (!is_empty(&scheduler->ready)) examine_component(scheduler, pop(&scheduler->ready));
  if (!scheduler->unsettled_components && !scheduler->is_plan_partial)
    while (!is_empty(&scheduler->postponed))
      push(scheduler, &scheduler->roots, pop(&scheduler->postponed));
  while (!is_empty(&scheduler->roots)) examine_root(scheduler, pop(&scheduler->roots));
}

static void make_plan(Scheduler *scheduler, bool is_partial) {
  Program *program = scheduler->program;
  arena_destroy(scheduler->plan.arena);
  if (program->entry_name) program->entry = find_function(program, program->entry_name);
  scheduler->plan = plan_create(program, is_partial);
  scheduler->is_plan_partial = is_partial;
  scheduler->unsettled_components = scheduler->plan.components.count;
  scheduler->ready = scheduler->roots = scheduler->postponed = (Queue){0};
  for (size_t i = 0; i < 2; i++) scheduler->summaries[i] = scheduler->refutations[i] = (Queue){0};
  program->needs_plan = false;
  for (size_t i = 0; i < scheduler->plan.components.count; i++)
    if (!scheduler->plan.components.items[i]->waiting)
      push(scheduler, &scheduler->ready, scheduler->plan.components.items[i]);
  for (size_t i = 0; i < program->incomplete.count; i++) {
    Function *function = program->incomplete.items[i];
    if (function->progress == SUMMARIZED && !function->task &&
        (!is_partial || function->unit->is_urgent))
      push(scheduler, &scheduler->roots, function);
  }
}

static bool start_analysis(Scheduler *scheduler, bool is_urgent) {
  Queue *summaries = &scheduler->summaries[is_urgent], *roots = &scheduler->refutations[is_urgent];
  Priority priority = is_urgent ? PRIORITY_OPEN_ANALYSIS : PRIORITY_BACKGROUND;
  if ((is_empty(summaries) && is_empty(roots)) || !pool_make_room(scheduler->pool, priority))
    return false;
  Arena *arena = arena_create();
  Component *component = is_empty(summaries) ? NULL : pop(summaries);
  Task *task = create_task(!component                 ? JOB_REFUTE
                           : component->is_summarized ? JOB_PRICE
                                                      : JOB_SUMMARIZE,
                           priority);
  Bytes request;
  if (component) {
    component->awaits_task = true;
    for (size_t i = 0; i < component->members.count; i++)
      list_add(&task->functions, component->members.items[i]);
    request = request_for(arena, scheduler, component, task->job.kind);
  } else {
    list_add(&task->functions, pop(roots));
    request = refutation_request(arena, scheduler->program, task->functions.items[0]);
  }
  for (size_t i = 0; i < task->functions.count; i++)
    ((Function *)task->functions.items[i])->task = task;
  task->key = hash_bytes(request);
  if (task->job.kind == JOB_SUMMARIZE) task->plain_key = hash_bytes(without_demands(request));
  pool_start(scheduler->pool, &task->job, request);
  arena_destroy(arena);
  return true;
}

// The parses that are under way must now yield to open files, as later ones will.
static void go_ahead(Scheduler *scheduler) {
  scheduler->goes_ahead = true;
  for (size_t i = 0; i < scheduler->program->units.count; i++) {
    const SourceUnit *unit = scheduler->program->units.items[i];
    if (unit->task && !unit->is_urgent) unit->task->job.priority = PRIORITY_BACKGROUND;
  }
}

static void judge_backlog(Scheduler *scheduler) {
  size_t due = program_parses_due(scheduler->program);
  if (!due || !scheduler->has_backlog || (scheduler->is_held && !scheduler->goes_ahead)) {
    scheduler->backlog_start = uv_now(scheduler->loop);
    scheduler->parses_before_backlog = scheduler->parse_count;
    scheduler->goes_ahead = false;
  }
  scheduler->has_backlog = due > 0;
  uint64_t age = uv_now(scheduler->loop) - scheduler->backlog_start;
  // A backlog that the cache is answering will be gone in a moment.
  bool is_cold = scheduler->parse_count > scheduler->parses_before_backlog + scheduler->jobs;
  bool is_long = age > BACKLOG_MILLISECONDS && is_cold && due > 4 * scheduler->jobs;
  if (!scheduler->goes_ahead && (is_long || age > STUCK_MILLISECONDS)) go_ahead(scheduler);
}

bool scheduler_is_linked(const Scheduler *scheduler) {
  const Program *program = scheduler->program;
  if (!program_parses_due(program)) return true;
  for (size_t i = 0; i < program->urgent.count; i++)
    if (((SourceUnit *)program->urgent.items[i])->needs_parse) return false;
  return scheduler->goes_ahead && program->urgent.count;
}

// Starts the most pressing job, if there is one and room for it.
static bool start_next(Scheduler *scheduler) {
  Program *program = scheduler->program;
  for (size_t i = 0; i < program->urgent.count; i++) {
    SourceUnit *unit = program->urgent.items[i];
    if (unit->needs_parse && !unit->task) return start_parse(scheduler, unit, PRIORITY_OPEN_PARSE);
  }
  if (scheduler_is_linked(scheduler)) {
    bool is_partial = program_parses_due(program) > 0;
    if (program->needs_plan || is_partial != scheduler->is_plan_partial)
      make_plan(scheduler, is_partial);
    examine_all(scheduler);
    if (start_analysis(scheduler, true) || start_analysis(scheduler, false)) return true;
  }
  // Open files may be waiting for this parse, and then it must not wait for a long analysis.
  Priority priority = scheduler->goes_ahead ? PRIORITY_BACKGROUND : PRIORITY_OPEN_ANALYSIS;
  return program->unparsed.count &&
         start_parse(scheduler, program->unparsed.items[program->unparsed.count - 1], priority);
}

void scheduler_advance(Scheduler *scheduler) {
  pool_set_limits(scheduler->pool, scheduler->program->workspace->settings.limits);
  judge_backlog(scheduler);
  while (start_next(scheduler)) continue;
  if (scheduler_is_idle(scheduler)) scheduler->units_done = scheduler->functions_done = 0;
}

Scheduler *scheduler_create(uv_loop_t *loop, Program *program, size_t jobs,
                            const char *cache_directory) {
  Scheduler *scheduler = heap_allocate(sizeof *scheduler);
  *scheduler = (Scheduler){.loop = loop, .program = program, .jobs = jobs};
  scheduler->pool = pool_create(loop, jobs, cache_directory, finish_task, scheduler);
  program->needs_plan = true;
  return scheduler;
}

void scheduler_destroy(Scheduler *scheduler) {
  pool_destroy(scheduler->pool);
  arena_destroy(scheduler->plan.arena);
  free(scheduler);
}

void scheduler_hold(Scheduler *scheduler, bool is_held) { scheduler->is_held = is_held; }

bool scheduler_is_idle(const Scheduler *scheduler) {
  return !program_parses_due(scheduler->program) && !scheduler->program->incomplete.count;
}

WorkDone scheduler_progress(const Scheduler *scheduler) {
  size_t due = program_parses_due(scheduler->program);
  WorkDone work = {"parsing", "files", scheduler->units_done, scheduler->units_done + due, 0};
  if (!due)
    work = (WorkDone){"analysing", "functions", scheduler->functions_done,
                      scheduler->functions_done + scheduler->program->incomplete.count, 50};
  work.percentage += work.total ? (unsigned)(50 * work.done / work.total) : 50;
  return work;
}

size_t scheduler_parse_count(const Scheduler *scheduler) { return scheduler->parse_count; }

const char *scheduler_cache_trouble(const Scheduler *scheduler) {
  return pool_cache_trouble(scheduler->pool);
}
