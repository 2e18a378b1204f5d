// From a component's IR to its results: models and promotion, analysis, and what is shown.
#include "describe/describe.h"
#include "recursion/recursion.h"

enum { MAX_TRIALS = 12, WORK_FOR_TRIALS = 120000 };

typedef struct {
  Logic *logic;
  const SummaryRequest *request;
  size_t count;
  PromotionRequest promotion;
  const Interface **interfaces; // for each callee; null if it has none
} Job;

// The members under one promotion.
typedef struct {
  const Promoted *members;
  Analysis **analyses; // null if it was not made
  Summary *summaries;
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
                     arena_array(arena, Summary, job->count)};
  analyze_members(job->logic, &job->request->options, callees, variant.members, job->count,
                  variant.analyses, variant.summaries);
  return variant;
}

static bool is_gain(Bound base, Bound other) {
  return !other->unknown && (base->unknown || (base->premise && !other->premise) ||
                             growth_compare(bound_growth(other), bound_growth(base)) < 0);
}

// Promotion may add blocks, but adds no loop.
static bool has_same_loops(const Analysis *left, const Analysis *right) {
  IrLoopNest first = left->model->nest, second = right->model->nest;
  bool is_same = first.loops.count == second.loops.count;
  for (size_t i = 0; is_same && i < first.loops.count; i++)
    is_same = first.loops.items[i]->head == second.loops.items[i]->head;
  return is_same;
}

// Whether `other` has a bound, of a function or of a loop, that `base` lacks.
static bool gains_on(const Job *job, Variant base, Variant other) {
  for (size_t i = 0; i < job->count; i++) {
    const Analysis *left = base.analyses[i], *right = other.analyses[i];
    if (is_gain(left->costs.total, right->costs.total)) return true;
    for (size_t j = 1; has_same_loops(left, right) && j < left->model->nest.loops.count; j++)
      if (is_gain(left->costs.iterations[j], right->costs.iterations[j])) return true;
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

static int64_t work_of(const Job *job, Variant variant) {
  int64_t work = 0;
  for (size_t i = 0; i < job->count; i++) {
    const Analysis *analysis = variant.analyses[i];
    work += analysis->allowance - analysis->budget.left + analysis->costs.work;
  }
  return work;
}

// Leaves out each assumption in turn, and keeps it out if no bound is lost. Even the last may go,
// since this variant is searched more deeply than the plain one.
static Variant with_fewest_assumptions(const Job *job, Variant best) {
  MemoryAssumptions granted = assumptions_of(job, best);
  int64_t left = (int64_t)WORK_FOR_TRIALS * job->request->options.effort / 100;
  for (size_t at = granted.count, trials = 0;
       at-- > 0 && trials < MAX_TRIALS && left >= work_of(job, best); trials++) {
    MemoryAssumptions *rest = arena_new(job->logic->arena, MemoryAssumptions);
    for (size_t i = 0; i < granted.count; i++)
      if (i != at) vector_push(job->logic->arena, rest, granted.items[i]);
    Variant trial = analyze_variant(job, true, rest);
    left -= work_of(job, trial);
    if (gains_on(job, trial, best)) continue;
    best = trial;
    granted = *rest;
  }
  return best;
}

// Callers' loops may need it even where the members themselves gain nothing.
static Variant assuming_variant(const Job *job, Variant plain) {
  bool can_assume = false;
  for (size_t i = 0; i < job->count; i++) can_assume |= plain.members[i].can_assume;
  if (!can_assume) return (Variant){0};
  Variant assuming = analyze_variant(job, true, NULL);
  return gains_on(job, plain, assuming) ? with_fewest_assumptions(job, assuming) : assuming;
}

// An assumption is shown only where there is no bound without it. If there is none with it either,
// what is still in the way is the better reason.
static bool replaces(Bound plain, Bound other, const Analysis *assuming) {
  return plain->unknown ||
         (assuming->model->promoted->assumptions.count == 0 && is_gain(plain, other));
}

static void show_costs(const Analysis *plain, const Analysis *assuming, FunctionResult *result) {
  const Analysis *source =
      assuming && replaces(plain->costs.total, assuming->costs.total, assuming) ? assuming : plain;
  result->cost = shown_cost(source->model, source->costs.total);
  show_portions(source->model, &source->costs, &result->cost);
  for (size_t i = 0; i < source->model->promoted->inputs.count; i++) {
    IrVariable input =
        source->model->function->variables.items[source->model->promoted->inputs.items[i]];
    if (input.name)
      vector_push(plain->logic->arena, &result->inputs,
                  (Input){input.name, input.type.kind == IR_INTEGER && !input.type.is_signed});
  }
  for (size_t i = 1; i < plain->model->nest.loops.count; i++) {
    const IrLoop *loop = plain->model->nest.loops.items[i];
    bool assumes = assuming && has_same_loops(plain, assuming) &&
                   replaces(plain->costs.iterations[i], assuming->costs.iterations[i], assuming);
    source = assumes ? assuming : plain;
    LoopResult shown = {.site = loop->site};
    show_iterations(source->model, loop, source->costs.iterations[i], &shown);
    vector_push(plain->logic->arena, &result->loops, shown);
  }
}

static Recursion shown_recursion(const Analysis *plain, const Analysis *assuming) {
  if (!plain->depth) return (Recursion){0};
  if (!assuming || !assuming->depth) assuming = plain;
  const Analysis *source = plain->depth->unknown ? assuming : plain;
  Cost depth = shown_cost(source->model, source->depth);
  return (Recursion){true, depth.bound, depth.assumes,
                     (plain->costs.total->unknown ? assuming : plain)->recurrence};
}

static FunctionResult result_of(Variant plain, Variant assuming, size_t member) {
  Analysis *analysis = plain.analyses[member];
  Logic *logic = analysis->logic;
  Interface interface = {plain.summaries[member],
                         assuming.analyses ? &assuming.summaries[member] : NULL};
  FunctionResult result = {.function = analysis->model->function->id,
                           .interface = interface_write(logic, &interface)};
  show_costs(analysis, assuming.analyses ? assuming.analyses[member] : NULL, &result);
  result.recursion =
      shown_recursion(analysis, assuming.analyses ? assuming.analyses[member] : NULL);
  for (size_t i = 0; i < analysis->checks.count; i++)
    vector_push(logic->arena, &result.checks, analysis->checks.items[i].result);
  describe_function(analysis, &result);
  return result;
}

FunctionResult *summarize(Arena *arena, const SummaryRequest *request) {
  Budget reading = {.left = INT64_MAX};
  Logic *logic = logic_create(arena, &reading);
  Job job = start_job(logic, request);
  Variant plain = analyze_variant(&job, false, NULL);
  uint64_t methods = logic->methods;
  Variant assuming = assuming_variant(&job, plain);
  logic->methods = methods;
  FunctionResult *results = arena_array(arena, FunctionResult, job.count);
  for (size_t i = 0; i < job.count; i++) results[i] = result_of(plain, assuming, i);
  logic_destroy(logic);
  return results;
}
