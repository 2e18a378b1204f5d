// Sums over a loop's iterations that are lower than their number times the largest term.
//
// A potential pays for a weight: in each iteration the weight is at most the fall of
// max(0, potential), plus a leak. So the weights add up to its first value and the leaks at most.
#include "counting.h"

enum { MAX_TALLY_SIZE = 900, MAX_TRIED = 8 };

Tally tally_at(Logic *logic, Term weight, Formula guard) {
  Term symbol =
      term_fresh(logic, (Origin){ORIGIN_AUXILIARY, NULL, .site = IR_NONE}, range_from(rational(0)));
  Formula counts = formula_and(logic, guard, formula_equal(logic, symbol, weight));
  return (Tally){symbol,
                 formula_or(logic, counts, formula_at_most(logic, symbol, term_integer(logic, 0)))};
}

Tally tally_add(Logic *logic, Tally left, Tally right) {
  if (!left.weight) return right;
  return (Tally){term_add(logic, left.weight, right.weight),
                 formula_and(logic, left.definition, right.definition)};
}

static Amortized pay_from(Loop *loop, Tally tally, Potential potential, Bound once) {
  Logic *logic = loop->logic;
  Term zero = term_integer(logic, 0), owed = term_scale(logic, tally.weight, potential.step);
  Term before = term_maximum(logic, potential.term, zero), after = loop_next(loop, before);
  Term leak = term_add(logic, owed, term_subtract(logic, after, before));
  Formula leaks = formula_and(logic, tally.definition, formula_less(logic, zero, leak));
  Bound total = at_entry(loop, potential.term);
  if (total->failure) return (Amortized){0};
  Bound each = highest(loop, leak, tally.definition);
  if (each->failure) return (Amortized){0};
  if (!bound_is_zero(each))
    total = bound_add(logic, total, bound_multiply(logic, count_where(loop, leaks), each));

  // The last iteration may not get back to the head, so the loop's guard says nothing of it.
  Rational constant;
  bool is_constant = bound_is_constant(each, &constant) && !each->premise;
  Term spare = term_constant(logic, is_constant ? constant : rational(0));
  Bound last = bound_scale(logic, once, potential.step);
  if (formula_entails(logic, tally.definition, formula_at_most(logic, owed, before)))
    last = bound_integer(logic, 0);
  else if (formula_entails(logic, tally.definition,
                           formula_at_most(logic, owed, term_add(logic, before, spare))))
    last = bound_size(logic, spare);
  total = bound_divide(logic, bound_add(logic, total, last), potential.step);
  return (Amortized){total, potential, is_constant ? spare : NULL};
}

static Amortized better(Amortized left, Amortized right) {
  return bound_better(left.total, right.total) == left.total ? left : right;
}

Amortized amortize(Loop *loop, Tally tally, Potentials candidates, Bound once) {
  Logic *logic = loop->logic;
  Amortized best = {0};
  if (logic_is_exhausted(logic) || survey_of_formula(logic, tally.definition).size > MAX_TALLY_SIZE)
    return best;
  for (size_t i = 0, tried = 0; i < candidates.count && tried < MAX_TRIED; i++) {
    Potential potential = candidates.items[i];
    if (!is_over_state(loop, potential.term) || loop_next(loop, potential.term) == potential.term)
      continue;
    tried++;
    best = better(best, pay_from(loop, tally, potential, once));
    if (best.total && bound_is_linear(best.total)) return best;
  }
  if (!logic_uses(logic, METHOD_RANKING)) return best;
  Ranker ranker = loop_ranker(loop, loop_tested(loop));
  Potential found = {0};
  found.term = find_potential(&ranker, tally.definition, tally.weight, &found.step);
  return found.term ? better(best, pay_from(loop, tally, found, once)) : best;
}

// Its positive values differ from each other, so they add up to top (top + 1) / 2 at most.
Bound triangular_sum(Loop *loop, Term term, Bound top) {
  Logic *logic = loop->logic;
  if (top->failure || !is_over_state(loop, term)) return NULL;
  Range fall = term_range(logic, loop_fall(loop, term));
  if (!range_at_least(fall, rational(1)) && !range_at_most(fall, rational(-1))) return NULL;
  const Factor *sole = bound_sole_factor(top);
  Bound above = sole && sole->kind == FACTOR_SIZE
                    ? bound_size(logic, term_plus(logic, sole->size, 1))
                    : bound_plus(logic, top, 1);
  return bound_divide(logic, bound_multiply(logic, top, above), rational(2));
}
