// When the methods that tell paths apart are worth another walk.
#include "domain.h"

Survey survey_of_open_work(Analysis *analysis) {
  Survey survey = {.logic = analysis->logic};
  for (size_t i = 1; i < analysis->model->nest.loops.count; i++) {
    Transition body = analysis->regions[i].walk.end;
    survey_formula(&survey, body.guard);
    survey_values(&survey, &analysis->model->vocabulary, body.values);
  }
  for (size_t i = 0; i < analysis->checks.count; i++)
    if (analysis->checks.items[i].result.state == CHECK_OPEN)
      survey_formula(&survey, analysis->checks.items[i].failure);
  return survey;
}

// Some methods serve only assertions, and in a whole program those may be a caller's.
bool serves_checks(Analysis *analysis) {
  return analysis->model->nest.loops.count > 1 && !analysis->callees->is_assuming &&
         (has_open_check(analysis) || analysis->options->whole_program);
}

static bool has_choice(const Vocabulary *vocabulary, const Region *region) {
  Survey values = {.logic = vocabulary->logic};
  survey_values(&values, vocabulary, region->walk.end.values);
  return values.atoms.count > 0;
}

static bool has_turning_point(const Vocabulary *vocabulary, const Region *region) {
  Formulas tests = formula_conjuncts(vocabulary->logic, region->walk.end.guard);
  for (size_t i = 0; i < tests.count; i++)
    if (tests.items[i]->kind == FORMULA_NONZERO || tests.items[i]->kind == FORMULA_OR) return true;
  return !region->star.is_closed || has_choice(vocabulary, region);
}

static bool has_refinable_loop(Analysis *analysis,
                               bool (*test)(const Vocabulary *, const Region *)) {
  const Vocabulary *vocabulary = &analysis->model->vocabulary;
  for (size_t i = 1; i < analysis->model->nest.loops.count; i++)
    if (transition_is_refinable(vocabulary, analysis->regions[i].walk.end) &&
        test(vocabulary, &analysis->regions[i]))
      return true;
  return false;
}

bool may_have_phases(Analysis *analysis) { return has_refinable_loop(analysis, has_turning_point); }
bool may_have_paths(Analysis *analysis) { return has_refinable_loop(analysis, has_choice); }

bool prepare_congruences(Analysis *analysis, Effort effort) {
  logic_enter(analysis->logic, effort);
  bool is_stronger = common_modulus(analysis) > 1 && infer_invariants(analysis, effort);
  logic_leave(analysis->logic);
  return is_stronger || has_open_loop(analysis);
}

bool prepare_partitions(Analysis *analysis, Effort effort) {
  return infer_invariants(analysis, effort_within(analysis->logic->arena, effort,
                                                  work_for(analysis->options, TASK_MODES)));
}
