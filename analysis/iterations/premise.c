// What a bound needs at some point, as a premise on the inputs.
#include "counting.h"

enum { MOST_SLACK = 8, MOST_SUMMANDS = 400 };

Term unwrapped(Logic *logic, Term term, Formulas *fits) {
  Survey survey = survey_of_term(logic, term);
  Substitution plain = {.logic = logic};
  for (size_t i = 0; i < survey.symbols.count; i++) {
    const Symbol *symbol = survey.symbols.items[i];
    if (symbol->kind != SYMBOL_MODULO || !is_type_limit(modulus_of(symbol))) continue;
    Term value = substitute_term(&plain, symbol->operands[0]);
    substitution_bind(&plain, symbol->term, value);
    vector_push(logic->arena, fits, formula_atom(logic, FORMULA_NONNEGATIVE, value));
    vector_push(logic->arena, fits, formula_less(logic, value, symbol->operands[1]));
  }
  return substitute_term(&plain, term);
}

// See premise_string.
bool is_assumable(Counting *counting, Formula atom) {
  Logic *logic = counting->logic;
  if (atom->kind != FORMULA_NONNEGATIVE) return false;
  const Symbol *negated = term_symbol(logic, term_negate(logic, atom->term));
  Term term = negated && negated->kind == SYMBOL_MODULO ? negated->operands[0] : atom->term;
  return is_over_inputs(counting, term) && !size_of_inputs(counting, term)->failure;
}

// Whether the term, times the sign, grows with a value from outside. To cover the least that this
// might be, a premise would ask what no real caller gives.
static bool grows_with_unknown(Logic *logic, Term term, int sign, size_t *fuel) {
  for (size_t i = 0; i < term->polynomial.count; i++) {
    Summand each = term->polynomial.summands[i];
    if (each.monomial.degree != 1) continue;
    if (*fuel == 0) return true;
    --*fuel;
    const Symbol *symbol = logic->symbols.items[each.monomial.factors[0]];
    int own = sign * rational_sign(each.coefficient);
    OriginKind kind = symbol->origin.kind;
    if (symbol->kind == SYMBOL_FREE && own > 0 &&
        (kind == ORIGIN_LOST || kind == ORIGIN_CALL || kind == ORIGIN_INPUT))
      return true;
    for (size_t j = 0; symbol->kind != SYMBOL_FREE && j < (symbol->kind == SYMBOL_IF ? 2U : 1U);
         j++)
      if (grows_with_unknown(logic, symbol->operands[j], own, fuel)) return true;
  }
  return false;
}

// The solver rounds a division the safe way, so its premise may ask a little more than is needed.
static Formula weakened(Counting *counting, Formula premise, Formula atom, Formula guard) {
  Logic *logic = counting->logic;
  for (size_t i = 0; premise->kind == FORMULA_NONNEGATIVE && i < MOST_SLACK; i++) {
    Formula weaker = formula_at_least(logic, premise->term, -1);
    if (!guard_shows(counting, guard, formula_implies(logic, weaker, atom))) break;
    premise = weaker;
  }
  return premise;
}

static bool divides_inputs(const Survey *survey) {
  if (survey_has_origin(survey, ORIGIN_LOST)) return false;
  for (size_t i = 0; i < survey->symbols.count; i++)
    if (survey->symbols.items[i]->kind == SYMBOL_FLOOR) return true;
  return false;
}

// A formula over the inputs that implies the atom, or null.
static Formula sufficient_premise(Counting *counting, Formula atom, Formula guard) {
  Logic *logic = counting->logic;
  if (is_assumable(counting, atom)) return atom;
  if (atom->kind != FORMULA_NONNEGATIVE) return NULL;
  Survey all = survey_of_formula(logic, atom);
  Terms found;
  if (grows_with_unknown(logic, atom->term, 1, &(size_t){MOST_SUMMANDS}) ||
      !input_ceilings(counting, term_negate(logic, atom->term), guard, true, &found))
    return NULL;
  Formula premise = formula_truth(logic, true);
  for (size_t i = 0; i < found.count; i++) {
    Formula each = formula_at_most(logic, found.items[i], term_integer(logic, 0));
    if (!formula_is_true(each) && !is_assumable(counting, each)) return NULL;
    premise = formula_and(logic, premise, each);
  }
  return divides_inputs(&all) ? weakened(counting, premise, atom, guard) : premise;
}

Bound require(Counting *counting, Formula formula, Formula guard) {
  Logic *logic = counting->logic;
  Formulas parts = formula_conjuncts(logic, formula);
  Bound bound = bound_integer(logic, 0);
  for (size_t i = 0; i < parts.count; i++) {
    if (is_stated(logic, parts.items[i])) {
      bound = bound_given(logic, bound, parts.items[i]);
      continue;
    }
    if (guard_shows(counting, guard, parts.items[i])) continue;
    Formula part = parts.items[i], premise = sufficient_premise(counting, part, guard);
    Formulas fits = {0};
    Term plain = !premise && part->term ? unwrapped(logic, part->term, &fits) : NULL;
    if (fits.count > 0) {
      vector_push(logic->arena, &fits, formula_atom(logic, part->kind, plain));
      Bound each = require(counting, formula_all(logic, fits), guard);
      premise = each->failure || each->premise ? each->premise : formula_truth(logic, true);
    }
    if (!premise || guard_shows(counting, guard, formula_not(logic, premise)))
      return no_bound(counting);
    bound = bound_given(logic, bound, premise);
  }
  return bound;
}
