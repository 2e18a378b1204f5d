#include "analysis.h"

#include "effort.h"
#include "recursion/clauses.h"

// At the usual effort. A whole program is analysed once and not on every save, so it gets more.
enum {
  WORK_PER_FUNCTION = 1200000,
  WORK_FOR_CALLERS = 40000, // past this a function with nothing open of its own goes no deeper
  WORK_FOR_COSTS = 300000,  // nor, past this, a small one with only its cost open
  WORK_FOR_BOUNDS = 700000, // for a small function
  WORK_FOR_NAMES = 200000,  // likewise

  WHOLE_PROGRAM_FACTOR = 6,
  WHOLE_PROGRAM_CALLERS_FACTOR = 40,
};

typedef struct {
  Method method;
  // Runs once the logic has the method. False if the method can add nothing here.
  bool (*prepare)(Analysis *analysis);
} Rung;

bool has_open_loop(Analysis *analysis) {
  for (size_t i = 1; i < analysis->model->nest.loops.count; i++)
    if (!analysis->regions[i].star.is_closed) return true;
  return false;
}

static bool has_product(Analysis *analysis) {
  Survey survey = {.logic = analysis->logic};
  for (size_t i = 0; i < analysis->checks.count; i++)
    survey_formula(&survey, analysis->checks.items[i].failure);
  for (size_t i = 1; i < analysis->model->nest.loops.count; i++) {
    Transition body = analysis->regions[i].walk.end;
    survey_formula(&survey, body.guard);
    survey_values(&survey, &analysis->model->vocabulary, body.values);
  }
  return survey_is_nonlinear(&survey);
}

static bool has_scaled_variable(Analysis *analysis) {
  const Vocabulary *vocabulary = &analysis->model->vocabulary;
  for (size_t i = 1; i < analysis->model->nest.loops.count; i++) {
    const Region *region = &analysis->regions[i];
    for (size_t j = 0; j < vocabulary->count; j++) {
      Term after = region->star.transition.values[j];
      const Symbol *symbol = after ? term_symbol(analysis->logic, after) : NULL;
      if (symbol && symbol->origin.kind == ORIGIN_LOOP &&
          transition_scales(vocabulary, region->walk.end, j))
        return true;
    }
  }
  return false;
}

// Products in an invariant slow down every later rung, so a linear question gets them last.
static bool infer_polynomials_for_products(Analysis *analysis) {
  return has_open_check(analysis) && has_product(analysis) && infer_polynomials(analysis);
}

static bool infer_polynomials_for_callers(Analysis *analysis) {
  return !has_open_check(analysis) && infer_polynomials(analysis);
}

static bool infer_polynomials_last(Analysis *analysis) {
  return has_open_check(analysis) && !has_product(analysis) && infer_polynomials(analysis);
}

static const Rung ladder[] = {
    {METHOD_INEQUATIONS, has_open_loop},
    {METHOD_LINEARIZATION, has_product},
    {METHOD_WEDGES, has_product},
    {METHOD_MATRICES, has_scaled_variable},
    {METHOD_GEOMETRIC, has_scaled_variable},
    {METHOD_POLYNOMIALS, infer_polynomials_for_products},
    {METHOD_CONTEXT, infer_invariants},
    {METHOD_CONGRUENCES, prepare_congruences},
    {METHOD_PHASES, prepare_phases},
    {METHOD_POLYNOMIALS, infer_polynomials_for_callers},
    {METHOD_PATHS, prepare_paths},
    {METHOD_PARTITIONS, prepare_partitions},
    {METHOD_POLYNOMIALS, infer_polynomials_last},
    {METHOD_HORN, has_call_with_clauses},
};

static int64_t scaled(const Options *options, int64_t work, int64_t whole_program_factor) {
  return work * options->effort / 100 * (options->whole_program ? whole_program_factor : 1);
}

static bool has_loose_output(Analysis *analysis) {
  IrVariableIds outputs = analysis->model->promoted->outputs;
  Survey survey = {.logic = analysis->logic};
  for (size_t i = 0; i < outputs.count; i++) {
    Term value = analysis->regions[0].walk.end.values[outputs.items[i]];
    if (value) survey_term(&survey, value);
  }
  return survey_has_origin(&survey, ORIGIN_LOOP);
}

static int64_t share_for_costs(const Analysis *analysis, int64_t work) {
  return share_of_work(analysis->options, analysis->model->function, work);
}

// Bounds come from ranking functions, which need no more of the walks than these methods give.
static bool may_improve_costs(const Analysis *analysis, Method method) {
  return counting_may_improve(analysis->sheet.counting) && !budget_exhausted(&analysis->costing) &&
         (method == METHOD_INEQUATIONS || method == METHOD_LINEARIZATION ||
          method == METHOD_CONTEXT || method == METHOD_PHASES);
}

// A rung that starts below a limit may take the work to twice that.
static int64_t work_within(const Analysis *analysis, int64_t limit) {
  int64_t spent = analysis->allowance - analysis->budget.left;
  return spent < limit ? 2 * limit - spent : 0;
}

// What a rung is worth. It always leaves some of the budget for those above it.
static int64_t work_for(Analysis *analysis, const Rung *rung) {
  int64_t most = analysis->budget.left / 2, work = 0;
  if (has_open_check(analysis)) return most;
  if (may_improve_costs(analysis, rung->method))
    work = work_within(analysis, share_for_costs(analysis, WORK_FOR_COSTS));
  int64_t for_callers = work_within(
      analysis, scaled(analysis->options, WORK_FOR_CALLERS, WHOLE_PROGRAM_CALLERS_FACTOR));
  if (for_callers > work && has_loose_output(analysis)) work = for_callers;
  return work < most ? work : most;
}

static int64_t haste_for(const Analysis *analysis, bool has_checks) {
  return has_checks ? 0 : query_limit_for_bounds(analysis->options, analysis->model->function);
}

static void take_up(Analysis *analysis, Method method) {
  if (method_enabled(analysis->options, method)) analysis->logic->methods |= UINT64_C(1) << method;
}

static void take_results(Analysis *analysis, Method method) {
  Logic *logic = analysis->logic;
  logic->haste = 0;
  if (!analysis->callees->is_assuming) decide_checks(analysis, method);
  logic->haste = haste_for(analysis, analysis->checks.count > 0);
  if (analysis->sheet.counting && !may_improve_costs(analysis, method)) return;
  Budget *outer = logic->budget,
         budget = budget_within(&analysis->costing, analysis->costing.left / 2);
  logic->budget = &budget;
  // Deep searches wait for the assumptions about memory, if there are any to make.
  sheet_improve(&analysis->sheet, analysis->regions,
                is_small(analysis->model->function) &&
                    (analysis->callees->is_assuming || !analysis->model->promoted->can_assume));
  logic->budget = outer;
}

static void finish_sheet(Analysis *analysis) {
  Logic *logic = analysis->logic;
  int64_t allowance = share_for_costs(analysis, WORK_FOR_NAMES);
  Budget *outer = logic->budget, budget = {.left = allowance};
  logic->budget = &budget;
  sheet_finish(&analysis->sheet);
  logic->budget = outer;
  analysis->work_on_bounds =
      share_for_costs(analysis, WORK_FOR_BOUNDS) - analysis->costing.left + allowance - budget.left;
}

static bool helps_the_solver(Method method) {
  return method == METHOD_LINEARIZATION || method == METHOD_WEDGES || method == METHOD_HORN;
}

static void climb(Analysis *analysis, const Rung *rung) {
  Logic *logic = analysis->logic;
  int64_t work = work_for(analysis, rung);
  if (work <= 0) return;
  take_up(analysis, rung->method);
  if (!logic_uses(logic, rung->method)) return;
  Budget budget = budget_within(&analysis->budget, work);
  logic->budget = &budget;
  if (rung->prepare(analysis)) {
    const Region *regions = walk_again(analysis->model, analysis->regions);
    bool is_changed = regions != analysis->regions && !budget_exhausted(&budget);
    if (is_changed) analysis->regions = regions;
    budget = budget_within(&analysis->budget, analysis->budget.left / 2);
    if (is_changed || helps_the_solver(rung->method)) take_results(analysis, rung->method);
  }
  logic->budget = &analysis->budget;
}

static const Procedure *find_procedure(void *context, const IrInstruction *call) {
  const Analysis *analysis = context;
  const Summary *summary = callee_summary(analysis->callees, analysis->model->function, call);
  return summary ? &summary->procedure : NULL;
}

static bool has_assertion(const IrFunction *function) {
  for (size_t b = 0; b < function->blocks.count; b++)
    for (size_t i = 0; i < function->blocks.items[b].instructions.count; i++)
      if (function->blocks.items[b].instructions.items[i].opcode == IR_ASSERT) return true;
  return false;
}

Analysis *analyze_function(Logic *logic, const Options *options, const Callees *callees,
                           const Promoted *promoted) {
  Analysis *analysis = arena_new(logic->arena, Analysis);
  int64_t allowance = scaled(options, WORK_PER_FUNCTION, WHOLE_PROGRAM_FACTOR);
  *analysis =
      (Analysis){logic, options, callees, .budget = {.left = allowance}, .allowance = allowance};
  logic->budget = &analysis->budget;
  logic->methods = 0;
  take_up(analysis, METHOD_RANKING);
  take_up(analysis, METHOD_AMORTIZATION);
  take_up(analysis, METHOD_CONTEXT);
  take_up(analysis, METHOD_GUARDS);
  take_up(analysis, METHOD_RECURRENCES);
  analysis->model = model_function(logic, promoted, (Procedures){find_procedure, analysis});
  analysis->sheet.model = analysis->model;
  analysis->costing.left = share_for_costs(analysis, WORK_FOR_BOUNDS);
  logic->haste = haste_for(analysis, has_assertion(promoted->function));
  analysis->regions = walk_function(analysis->model);
  take_results(analysis, METHOD_DIRECT);
  for (size_t i = 0; i < sizeof ladder / sizeof *ladder; i++) climb(analysis, &ladder[i]);
  finish_sheet(analysis);
  return analysis;
}
