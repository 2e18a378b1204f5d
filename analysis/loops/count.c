// Counted loops. When a test that every iteration must pass is linear in the count, the exit at
// which it fails fixes the count, and the values there need no symbol for it.
#include "count.h"

// The test as `rest - step * count`, with a constant step. False if it is not of that form.
static bool split_test(Logic *logic, Term test, Term count, Rational *step, Term *rest) {
  Rational factor = term_coefficient(test, count);
  *step = rational_negate(logic->arena, factor);
  *rest = term_add_scaled(logic, test, *step, count);
  Survey survey = survey_of_term(logic, *rest);
  return !rational_is(factor, 0) && !survey_has(&survey, count);
}

// Whether all its symbols were there before the loop was.
static bool is_older(Logic *logic, Term term, Term count) {
  Survey survey = survey_of_term(logic, term);
  for (size_t i = 0; i < survey.symbols.count; i++)
    if (survey.symbols.items[i]->kind == SYMBOL_FREE &&
        survey.symbols.items[i]->id > term_symbol(logic, count)->id)
      return false;
  return true;
}

// The conjunct of the body's guard, over the variables alone, that is `passes` at this visit.
static Formula matching_test(FunctionModel *model, const Region *region, const LoopVisit *visit,
                             Formula passes) {
  Logic *logic = model->logic;
  Substitution at_head = substitution_of_values(&model->vocabulary, visit->head.values, true);
  Formulas parts = formula_conjuncts(logic, region->walk.end.guard);
  for (size_t i = 0; i < parts.count; i++)
    if (parts.items[i]->term && substitute_formula(&at_head, parts.items[i]) == passes)
      return parts.items[i];
  return NULL;
}

static bool is_provably_nonnegative(Logic *logic, Path *path, Term term, Effort proofs) {
  return path_proves(logic, path, formula_atom(logic, FORMULA_NONNEGATIVE, term), proofs);
}

ExitCount exit_count(FunctionModel *model, const Region *region, const LoopVisit *visit,
                     Path *entry, Formula decision, Effort proofs) {
  Logic *logic = model->logic;
  Formula passes = formula_not(logic, decision);
  Rational step;
  Term rest;
  if (!passes->term || !split_test(logic, passes->term, visit->count, &step, &rest) ||
      !is_older(logic, rest, visit->count))
    return (ExitCount){0};
  if (passes->kind == FORMULA_NONZERO) {
    if (!rational_is(rational_absolute(logic->arena, step), 1)) return (ExitCount){0};
    return (ExitCount){.value = term_scale(logic, rest, step)};
  }
  Formula test = matching_test(model, region, visit, passes);
  if (passes->kind != FORMULA_NONNEGATIVE || rational_sign(step) < 0 || !test)
    return (ExitCount){0};
  // The test passed at every count below this one, and fails from it on.
  Term first_failure = term_floor(logic, term_add(logic, rest, term_constant(logic, step)), step);
  if (!is_provably_nonnegative(logic, entry, first_failure, proofs))
    first_failure = term_maximum(logic, first_failure, term_integer(logic, 0));
  return (ExitCount){first_failure, true, test};
}
