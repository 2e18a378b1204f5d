// When the methods that tell paths apart are worth another walk.
#include "domain.h"

enum { WORK_FOR_MODES = 500000 };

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
static bool serves_checks(const Analysis *analysis) {
  return analysis->model->nest.loops.count > 1 && !analysis->callees->is_assuming &&
         (has_open_check(analysis) || analysis->options->whole_program);
}

static bool has_choice(const Vocabulary *vocabulary, const Region *region) {
  Survey values = {.logic = vocabulary->logic};
  survey_values(&values, vocabulary, region->walk.end.values);
  return values.atoms.count > 0;
}

static bool may_have_phases(const Vocabulary *vocabulary, const Region *region) {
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

bool prepare_congruences(Analysis *analysis) {
  if (!serves_checks(analysis)) return false;
  bool is_stronger = common_modulus(analysis) > 1 && infer_invariants(analysis);
  return is_stronger || has_open_loop(analysis);
}

bool prepare_phases(Analysis *analysis) { return has_refinable_loop(analysis, may_have_phases); }
bool prepare_paths(Analysis *analysis) { return has_refinable_loop(analysis, has_choice); }

bool prepare_partitions(Analysis *analysis) {
  if (!serves_checks(analysis)) return false;
  Budget *outer = analysis->logic->budget, budget = budget_within(outer, WORK_FOR_MODES);
  analysis->logic->budget = &budget;
  bool is_stronger = infer_invariants(analysis);
  analysis->logic->budget = outer;
  return is_stronger;
}
