#include "analysis.h"

#include "recursion/clauses.h"

// A method is taken up, and if it `applies` and `prepare` has made anything of it, the function is
// walked again. Either may be null.
typedef struct {
  Method method;
  bool (*applies)(Analysis *analysis);
  bool (*prepare)(Analysis *analysis, Effort effort);
} Stage;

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

static bool has_nonlinear_question(Analysis *analysis) {
  return has_open_check(analysis) && has_product(analysis);
}

static bool has_linear_question(Analysis *analysis) {
  return has_open_check(analysis) && !has_product(analysis);
}

static bool has_no_question(Analysis *analysis) { return !has_open_check(analysis); }

// Products in an invariant slow down every later stage, so a linear question gets them last.
static const Stage stages[] = {
    {METHOD_INEQUATIONS, has_open_loop, NULL},
    {METHOD_LINEARIZATION, has_product, NULL},
    {METHOD_WEDGES, has_product, NULL},
    {METHOD_MATRICES, has_scaled_variable, NULL},
    {METHOD_GEOMETRIC, has_scaled_variable, NULL},
    {METHOD_POLYNOMIALS, has_nonlinear_question, infer_polynomials},
    {METHOD_CONTEXT, NULL, infer_invariants},
    {METHOD_CONGRUENCES, serves_checks, prepare_congruences},
    {METHOD_PHASES, may_have_phases, NULL},
    {METHOD_POLYNOMIALS, has_no_question, infer_polynomials},
    {METHOD_PATHS, may_have_paths, NULL},
    {METHOD_PARTITIONS, serves_checks, prepare_partitions},
    {METHOD_POLYNOMIALS, has_linear_question, infer_polynomials},
    {METHOD_HORN, has_call_with_clauses, NULL},
};

static bool has_loose_output(Analysis *analysis) {
  IrVariableIds outputs = analysis->model->promoted->outputs;
  Survey survey = {.logic = analysis->logic};
  logic_enter(analysis->logic, analysis->effort);
  for (size_t i = 0; i < outputs.count; i++) {
    Term value = analysis->regions[0].walk.end.values[outputs.items[i]];
    if (value) survey_term(&survey, value);
  }
  logic_leave(analysis->logic);
  return survey_has_origin(&survey, ORIGIN_LOOP);
}

static int64_t work_on_costs(const Analysis *analysis, Task task) {
  return work_by_size(analysis->options, task, analysis->model->function);
}

// Bounds come from ranking functions, which need no more of the walks than these methods give.
static bool may_improve_costs(const Analysis *analysis, Method method) {
  return counting_may_improve(analysis->sheet.counting) && !budget_exhausted(analysis->costing) &&
         (method == METHOD_INEQUATIONS || method == METHOD_LINEARIZATION ||
          method == METHOD_CONTEXT || method == METHOD_PHASES);
}

// A stage that starts below a limit may take the work to twice that.
static int64_t work_within(const Analysis *analysis, int64_t limit) {
  int64_t spent = budget_spent(analysis->effort.budget);
  return spent < limit ? 2 * limit - spent : 0;
}

// What a stage is worth. It always leaves some of the budget for those after it.
static int64_t work_for_stage(Analysis *analysis, const Stage *stage) {
  int64_t most = budget_left(analysis->effort.budget) / 2, work = 0;
  if (has_open_check(analysis)) return most;
  if (may_improve_costs(analysis, stage->method))
    work = work_within(analysis, work_on_costs(analysis, TASK_FOR_COSTS));
  int64_t for_callers = work_within(analysis, work_for(analysis->options, TASK_FOR_CALLERS));
  if (for_callers > work && has_loose_output(analysis)) work = for_callers;
  return work < most ? work : most;
}

static void take_results(Analysis *analysis, Method method, Effort effort) {
  const Options *options = analysis->options;
  const IrFunction *function = analysis->model->function;
  if (!analysis->callees->is_assuming)
    decide_checks(analysis, method, effort_aimed(options, effort, function, true));
  analysis->effort = effort_aimed(options, analysis->effort, function, analysis->checks.count > 0);
  if (analysis->sheet.counting && !may_improve_costs(analysis, method)) return;
  Effort for_bounds = effort_drawing_on(analysis->effort, analysis->costing);
  // Deep searches wait for the assumptions about memory, if there are any to make.
  sheet_improve(&analysis->sheet, analysis->regions,
                is_small(function) &&
                    (analysis->callees->is_assuming || !analysis->model->promoted->can_assume),
                effort_part(analysis->logic->arena, for_bounds, 2));
}

static void finish_sheet(Analysis *analysis) {
  Effort effort =
      effort_apart(analysis->logic->arena, analysis->effort, work_on_costs(analysis, TASK_NAMES));
  sheet_finish(&analysis->sheet, effort);
  analysis->work_on_bounds = budget_spent(analysis->costing) + budget_spent(effort.budget);
}

static bool helps_the_solver(Method method) {
  return method == METHOD_LINEARIZATION || method == METHOD_WEDGES || method == METHOD_HORN;
}

static bool is_worth_a_walk(Analysis *analysis, const Stage *stage, Effort effort) {
  logic_enter(analysis->logic, effort);
  bool applies = !stage->applies || stage->applies(analysis);
  logic_leave(analysis->logic);
  return applies && (!stage->prepare || stage->prepare(analysis, effort));
}

static void run_stage(Analysis *analysis, const Stage *stage) {
  Arena *arena = analysis->logic->arena;
  int64_t work = work_for_stage(analysis, stage);
  if (work <= 0 || !method_enabled(analysis->options, stage->method)) return;
  analysis->effort = effort_with(analysis->options, analysis->effort, stage->method);
  Effort effort = effort_within(arena, analysis->effort, work);
  if (!is_worth_a_walk(analysis, stage, effort)) return;
  const Region *regions = walk_again(analysis->model, analysis->regions, effort);
  bool is_changed = regions != analysis->regions && !budget_exhausted(effort.budget);
  if (is_changed) analysis->regions = regions;
  if (is_changed || helps_the_solver(stage->method))
    take_results(analysis, stage->method, effort_part(arena, analysis->effort, 2));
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
  const IrFunction *function = promoted->function;
  Effort effort = effort_for_function(logic->arena, options, function, has_assertion(function));
  *analysis = (Analysis){logic, options, callees, .effort = effort,
                         budget_for_bounds(logic->arena, options, function)};
  analysis->model = model_function(logic, promoted, (Procedures){find_procedure, analysis}, effort);
  analysis->sheet.model = analysis->model;
  analysis->regions = walk_function(analysis->model, effort);
  take_results(analysis, METHOD_DIRECT, effort);
  for (size_t i = 0; i < sizeof stages / sizeof *stages; i++) run_stage(analysis, &stages[i]);
  finish_sheet(analysis);
  return analysis;
}

Effort effort_after(const Analysis *analysis, Task task) {
  return effort_apart(analysis->logic->arena, analysis->effort, work_for(analysis->options, task));
}
