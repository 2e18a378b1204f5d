// From a component's IR to its results: models and promotion, analysis, and what is shown.
#include "demands.h"
#include "describe/describe.h"
#include "variant.h"

enum { MAX_TRIALS = 12 };

typedef struct {
  Logic *logic;
  const SummaryRequest *request;
  size_t count;
  PromotionRequest promotion;
  const Interface **interfaces; // for each callee; null if it has none
  const NameMap *demands;       // of the callees; null unless they are read
} Job;

// The members under one promotion.
typedef struct {
  const Promoted *members;
  Analysis **analyses; // null if it was not made
  Summary *summaries;
  Sheets sheets;
  MemberCost *costs; // by the callees' demands; null until they are compared
  int64_t work;
} Variant;

static Job start_job(Logic *logic, const SummaryRequest *request) {
  Arena *arena = logic->arena;
  Job job = {logic, request, request->members.functions.count,
             .promotion = {.starts_program = request->starts_program},
             .interfaces = arena_array(arena, const Interface *, request->callees.count)};
  job.promotion.members.globals = request->members.globals;
  for (size_t i = 0; i < job.count; i++)
    vector_push(arena, &job.promotion.members.functions,
                apply_library_models(arena, request->members.functions.items[i],
                                     &request->options.externals));
  for (size_t i = 0; i < request->callees.count; i++) {
    CalleeSummary callee = request->callees.items[i];
    const Interface *interface = job.interfaces[i] = interface_read(logic, callee.interface);
    Footprint footprint = {.function = callee.function};
    if (interface) footprint.bytes = interface->plain.footprint;
    if (interface && interface->assuming) footprint.assuming = interface->assuming->footprint;
    vector_push(arena, &job.promotion.callees, footprint);
  }
  if (steering_matters(arena, job.promotion)) {
    job.demands = read_demands(logic, request);
    mark_idle_parameters(logic, &job.promotion, job.demands);
  }
  return job;
}

static Variant analyze_variant(const Job *job, bool is_assuming, const MemoryAssumptions *granted) {
  Arena *arena = job->logic->arena;
  PromotionRequest promotion = job->promotion;
  promotion.is_assuming = is_assuming;
  promotion.granted = granted;
  Callees *callees = arena_new(arena, Callees);
  callees->is_assuming = is_assuming;
  for (size_t i = 0; i < job->request->callees.count; i++)
    if (job->interfaces[i])
      name_map_put(arena, &callees->interfaces, job->request->callees.items[i].function,
                   job->interfaces[i]);
  Variant variant = {promote_memory(arena, &promotion), arena_array(arena, Analysis *, job->count),
                     arena_array(arena, Summary, job->count),
                     .sheets = {job->count, .sheets = arena_array(arena, CostSheet, job->count)}};
  variant.sheets.groups =
      analyze_members(job->logic, &job->request->options, callees, variant.members, job->count,
                      variant.analyses, variant.summaries);
  for (size_t i = 0; i < job->count; i++) {
    const Analysis *analysis = variant.analyses[i];
    variant.sheets.sheets[i] = analysis->sheet;
    variant.work += budget_spent(analysis->effort.budget) + analysis->work_on_bounds;
  }
  return variant;
}

static Variant with_costs(const Job *job, Variant variant) {
  variant.costs =
      price_sheets(job->logic, &job->request->options, variant.sheets, job->demands, &variant.work);
  return variant;
}

// Whether `other` has a bound, of a function or of a loop, that `base` lacks.
static bool gains_on(const Job *job, Variant base, Variant other) {
  for (size_t i = 0; i < job->count; i++) {
    const CostSheet *left = &base.sheets.sheets[i], *right = &other.sheets.sheets[i];
    if (is_gain(job->logic, base.costs[i].whole.total, other.costs[i].whole.total)) return true;
    size_t loops = has_same_loops(left->model, right->model) ? left->model->nest.loops.count : 0;
    for (size_t j = 1; j < loops; j++)
      if (is_gain(job->logic, loop_iterations(left->counting, left->model->nest.loops.items[j]),
                  loop_iterations(right->counting, right->model->nest.loops.items[j])))
        return true;
  }
  return false;
}

static MemoryAssumptions assumptions_of(const Job *job, Variant variant) {
  Arena *arena = job->logic->arena;
  MemoryAssumptions all = {0};
  NameMap seen = {0};
  for (size_t i = 0; i < job->count; i++)
    for (size_t j = 0; j < variant.members[i].assumptions.count; j++) {
      MemoryAssumption each = variant.members[i].assumptions.items[j];
      const char *id = memory_assumption_id(arena, &each);
      if (!name_map_get(&seen, id)) vector_push(arena, &all, each);
      name_map_put(arena, &seen, id, id);
    }
  return all;
}

// Leaves out each assumption in turn, and keeps it out if no bound is lost. Even the last may go,
// since this variant is searched more deeply than the plain one.
static Variant with_fewest_assumptions(const Job *job, Variant best) {
  MemoryAssumptions granted = assumptions_of(job, best);
  int64_t left = work_for(&job->request->options, TASK_TRIALS);
  for (size_t at = granted.count, trials = 0; at-- > 0 && trials < MAX_TRIALS && left >= best.work;
       trials++) {
    MemoryAssumptions *rest = arena_new(job->logic->arena, MemoryAssumptions);
    for (size_t i = 0; i < granted.count; i++)
      if (i != at) vector_push(job->logic->arena, rest, granted.items[i]);
    Variant trial = with_costs(job, analyze_variant(job, true, rest));
    left -= trial.work;
    if (gains_on(job, trial, best)) continue;
    best = trial;
    granted = *rest;
  }
  return best;
}

// Callers' loops may need it even where the members themselves gain nothing.
static Variant assuming_variant(Job *job, Variant plain) {
  bool can_assume = false;
  for (size_t i = 0; i < job->count; i++) can_assume |= plain.members[i].can_assume;
  if (!can_assume) return (Variant){0};
  Variant assuming = analyze_variant(job, true, NULL);
  if (assumptions_of(job, assuming).count == 0) return assuming;
  if (!job->demands && has_uncertain_call(plain.analyses, job->count))
    job->demands = read_demands(job->logic, job->request);
  assuming = with_costs(job, assuming);
  return gains_on(job, with_costs(job, plain), assuming) ? with_fewest_assumptions(job, assuming)
                                                         : assuming;
}

static FunctionResult result_of(Variant plain, Variant assuming, size_t member) {
  Analysis *analysis = plain.analyses[member];
  Logic *logic = analysis->logic;
  Interface interface = {plain.summaries[member],
                         assuming.analyses ? &assuming.summaries[member] : NULL};
  FunctionResult result = {.function = analysis->model->function->id,
                           .interface = interface_write(logic, &interface)};
  for (size_t i = 1; i < analysis->model->nest.loops.count; i++)
    vector_push(logic->arena, &result.loops,
                (LoopResult){.site = analysis->model->nest.loops.items[i]->site});
  for (size_t i = 0; i < analysis->checks.count; i++)
    vector_push(logic->arena, &result.checks, analysis->checks.items[i].result);
  describe_function(analysis, &result);
  return result;
}

Summaries summarize(Arena *arena, const SummaryRequest *request) {
  Logic *logic = logic_create(arena);
  Job job = start_job(logic, request);
  Variant plain = analyze_variant(&job, false, NULL);
  Variant assuming = assuming_variant(&job, plain);
  FunctionResult *results = arena_array(arena, FunctionResult, job.count);
  for (size_t i = 0; i < job.count; i++) results[i] = result_of(plain, assuming, i);
  Bytes sheets = sheets_write(logic, (Sheets[]){plain.sheets, assuming.sheets});
  logic_destroy(logic);
  return (Summaries){results, sheets, job.demands != NULL};
}
