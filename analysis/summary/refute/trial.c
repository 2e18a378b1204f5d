// One run of the search, and what is learnt from it.
#include "search.h"

#include <string.h>

enum { WORK_OF_A_RUN = 150, LONGEST_KEPT_SCRIPT = 4096 };

typedef struct {
  Arena *arena;
  Search *search;
  Chooser *chooser;
  VECTOR(Decision *) met;
  bool went_new_way;
} Trial;

const IrFunction *search_prepare_function(void *context, const IrFunction *function) {
  Search *search = context;
  search_collect_constants(search, function);
  return apply_library_models(search->arena, function, &search->request->options.externals);
}

static bool is_precondition(const RefutationRequest *request, Place place) {
  for (size_t i = 0; i < request->preconditions.count; i++)
    if (same_place(request->preconditions.items[i], place)) return true;
  return false;
}

// A precondition is the fault of the call that breaks it, and of nobody if the root has it.
bool search_blame(const Search *search, const Run *run, Place *place) {
  const RefutationRequest *request = search->request;
  size_t level = 0;
  while (level < run->failure.count &&
         is_precondition(request, place_of(run->failure.items[level])))
    level++;
  if (level == run->failure.count) return false;
  *place = place_of(run->failure.items[level]);
  for (size_t i = 0; i < request->checks.count; i++)
    if (same_place(request->checks.items[i].place, *place)) return true;
  return false;
}

static RunInputs copy_inputs(Arena *arena, RunInputs inputs) {
  vector_detach(arena, &inputs);
  for (size_t i = 0; i < inputs.count; i++)
    inputs.items[i].name = i && strcmp(inputs.items[i].name, inputs.items[i - 1].name) == 0
                               ? inputs.items[i - 1].name
                               : string_copy(arena, inputs.items[i].name);
  return inputs;
}

static IrValue choose(void *context, const RunInput *input) {
  return chooser_next(((Trial *)context)->chooser, input);
}

static bool is_nearer(int64_t gap, int64_t other) {
  return (gap < 0 ? -(uint64_t)gap : (uint64_t)gap) <
         (other < 0 ? -(uint64_t)other : (uint64_t)other);
}

static void observe(void *context, const void *key, bool holds, int64_t gap) {
  Trial *trial = context;
  Search *search = trial->search;
  Decision *decision = map_get(&search->decisions_by_key, (uintptr_t)key);
  if (!decision) {
    decision = arena_new(search->arena, Decision);
    map_put(search->arena, &search->decisions_by_key, (uintptr_t)key, decision);
    vector_push(search->arena, &search->decisions, decision);
  }
  trial->went_new_way |= !decision->was_seen[holds];
  decision->was_seen[holds] = true;
  if (decision->latest_run != search->run_count)
    vector_push(trial->arena, &trial->met, decision);
  else if (!is_nearer(gap, decision->latest_gap))
    return;
  decision->latest_run = search->run_count;
  decision->latest_gap = gap;
}

static RunGlobals globals_at_start(const RefutationRequest *request) {
  if (request->has_constructors) return GLOBALS_CHANGED;
  return request->options.whole_program ? GLOBALS_INITIAL : GLOBALS_POSSIBLE;
}

static Run run_plan(Trial *trial, const Plan *plan, bool observes) {
  Search *search = trial->search;
  trial->chooser = chooser_create(trial->arena, search, plan);
  RunRequest request = {.root = search->request->root,
                        .globals = globals_at_start(search->request),
                        .checks_limits = search->checks_limits,
                        .work_limit = plan->work_limit,
                        .opening_work_limit = search->opening_work_limit,
                        .choose = choose,
                        .observe = observes ? observe : NULL,
                        .context = trial};
  search->run_count++;
  Run run = interpret(trial->arena, search->interpreter, &request);
  search->work_left -= (int64_t)(WORK_OF_A_RUN + run.work + plan->script.count +
                                 plan->hint.count * run.inputs.count);
  return run;
}

Run search_replay(Arena *arena, Search *search, const Plan *plan) {
  return run_plan(&(Trial){.arena = arena, .search = search}, plan, false);
}

// A plan that repeats the run, with room for a changed run to be longer.
static const Plan *keep_run(Search *search, const Plan *plan, const Run *run) {
  Plan *kept = arena_new(search->arena, Plan);
  *kept =
      (Plan){.script = copy_inputs(search->arena, run->inputs),
             .seed = plan->seed,
             .constant = plan->constant,
             .work_limit = run->ending == RUN_TOO_LONG ? plan->work_limit : 4 * run->work + 5000};
  search->last_useful_run = search->run_count;
  return kept;
}

static void learn_decisions(const Trial *trial, const Plan *plan, const Run *run) {
  if (!run->inputs.count || run->inputs.count > LONGEST_KEPT_SCRIPT) return;
  Search *search = trial->search;
  const Plan *kept = trial->went_new_way ? keep_run(search, plan, run) : NULL;
  if (kept) vector_push(search->arena, &search->corpus, kept);
  for (size_t i = 0; i < trial->met.count; i++) {
    Decision *decision = trial->met.items[i];
    if (decision->was_seen[false] && decision->was_seen[true]) continue;
    if (decision->best && !is_nearer(decision->latest_gap, decision->best_gap)) continue;
    if (!kept) kept = keep_run(search, plan, run);
    decision->best = kept;
    decision->attempts = 0;
    decision->best_gap = decision->latest_gap;
  }
}

static void record_failure(Search *search, const Run *run, Place place) {
  for (size_t i = 0; i < search->witnesses.count; i++)
    if (same_place(search->witnesses.items[i].refutation.place, place)) return;
  Refutation refutation = {.place = place, .assertion = place_of(run->failure.items[0])};
  vector_push(search->arena, &search->witnesses,
              (Witness){refutation, copy_inputs(search->arena, run->inputs), run->work});
}

Outcome search_try(Search *search, const Plan *plan) {
  Trial trial = {.arena = arena_create(), .search = search};
  Run run = run_plan(&trial, plan, true);
  learn_decisions(&trial, plan, &run);
  Place place;
  bool fails = search_blame(search, &run, &place);
  if (fails) record_failure(search, &run, place);
  arena_destroy(trial.arena);
  return (Outcome){run.ending, run.inputs.count > 0, run.is_only_run, fails, run.work};
}
