// Cutting a function's transition down to what its callers need. Each cut only allows more.
#include "analysis.h"

#include "recursion/clauses.h"
#include "summa/hull.h"

enum {
  MAX_OUTPUT_SIZE = 80,
  MAX_GUARD_SIZE = 240,
  MAX_WHOLE_PROGRAM_SIZE = 1200,
  MAX_PROOF_SIZE = 300,
};

static bool has_no_loop_symbol(void *logic, Formula atom) {
  Survey survey = survey_of_formula(logic, atom);
  return !survey_has_origin(&survey, ORIGIN_LOOP);
}

// A new symbol for a value too large to pass on, with its sign and its direction of change.
static Term stand_in(Analysis *analysis, IrVariableId output, Term value, Formulas *facts) {
  Logic *logic = analysis->logic;
  const FunctionModel *model = analysis->model;
  Range range =
      range_meet(term_range(logic, value), term_range(logic, model->vocabulary.symbols[output]));
  Term symbol = term_fresh(logic, (Origin){ORIGIN_CALL, NULL, .site = IR_NONE},
                           range_is_empty(range) ? (Range){0} : range);
  if (logic_is_exhausted(logic) || survey_of_term(logic, value).size > MAX_PROOF_SIZE)
    return symbol;
  Solver *solver = solver_open(logic);
  solver_assert(solver, formula_slice(logic, analysis->regions[0].walk.end.guard,
                                      (Terms){&value, 1, 1}, MAX_PROOF_SIZE));
  Term bases[] = {term_integer(logic, 0), model->entry[output]};
  for (size_t i = 0; i < 2 && bases[i]; i++) {
    if (solver_entails(solver, formula_at_most(logic, bases[i], value)))
      vector_push(logic->arena, facts, formula_at_most(logic, bases[i], symbol));
    if (i > 0 && solver_entails(solver, formula_at_most(logic, value, bases[i])))
      vector_push(logic->arena, facts, formula_at_most(logic, symbol, bases[i]));
  }
  solver_close(solver);
  return symbol;
}

static size_t size_limit(const Analysis *analysis, size_t usual) {
  return analysis->options->whole_program ? usual * MAX_WHOLE_PROGRAM_SIZE / MAX_GUARD_SIZE : usual;
}

static Procedure export_procedure(Analysis *analysis) {
  Logic *logic = analysis->logic;
  const Promoted *promoted = analysis->model->promoted;
  Transition end = analysis->regions[0].walk.end;
  Procedure procedure = {0};
  Formulas facts = {0};
  Survey outputs = {.logic = logic};
  Terms focus = {0};
  for (size_t i = 0; i < promoted->outputs.count; i++) {
    IrVariableId output = promoted->outputs.items[i];
    Term value = end.values[output] ? end.values[output] : term_integer(logic, 0);
    if (survey_of_term(logic, value).size > size_limit(analysis, MAX_OUTPUT_SIZE))
      value = stand_in(analysis, output, value, &facts);
    vector_push(logic->arena, &procedure.outputs, value);
    vector_push(logic->arena, &focus, value);
    survey_term(&outputs, value);
  }
  for (size_t i = 0; i < promoted->inputs.count; i++) {
    vector_push(logic->arena, &procedure.inputs, analysis->model->entry[promoted->inputs.items[i]]);
    vector_push(logic->arena, &focus, procedure.inputs.items[i]);
  }
  Formula guard = end.guard;
  if (!survey_has_origin(&outputs, ORIGIN_LOOP))
    guard = formula_filter(logic, guard, has_no_loop_symbol, logic);
  guard = formula_around(logic, guard, focus, size_limit(analysis, MAX_GUARD_SIZE));
  Survey rest = survey_of_formula(logic, guard);
  if (rest.size > 2 * size_limit(analysis, MAX_GUARD_SIZE) + outputs.size ||
      (rest.size <= MAX_OUTPUT_SIZE && formula_entails(logic, formula_truth(logic, true), guard)))
    guard = formula_truth(logic, true);
  procedure.guard = formula_and(logic, guard, formula_all(logic, facts));
  return procedure;
}

Summary export_summary(Analysis *analysis) {
  Logic *logic = analysis->logic;
  logic_enter(logic, effort_after(analysis, TASK_EXPORT));
  Summary summary = {.footprint = analysis->model->promoted->footprint,
                     .procedure = export_procedure(analysis)};
  inherit_from_recursion(analysis, &summary);
  // An open check of a function that anyone may call is open whatever its known callers do.
  bool passes_open = analysis->options->whole_program || !analysis->model->function->is_exposed;
  for (size_t i = 0; i < analysis->checks.count; i++) {
    const Check *check = &analysis->checks.items[i];
    CheckResult result = check->result;
    if (result.state == CHECK_SAFE || (result.state == CHECK_OPEN && !passes_open)) continue;
    Survey broken = survey_of_formula(logic, check->broken);
    Terms focus = survey_terms(&broken);
    size_t limit = size_limit(analysis, MAX_GUARD_SIZE);
    Formula failure = broken.size > limit
                          ? formula_truth(logic, true)
                          : formula_slice(logic, check->failure,
                                          focus.count ? focus : summary.procedure.inputs, limit);
    vector_push(logic->arena, &summary.checks,
                (PassedCheck){result.place, result.assertion, result.state == CHECK_PRECONDITION,
                              failure, result.reason});
  }
  logic_leave(logic);
  return summary;
}
