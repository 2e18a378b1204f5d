// Loops that are counted by the size of one variable, and not by how far it falls.
#include "counting.h"

enum { SMALL_STEP_BITS = 6 };

static Bound bit_count(Logic *logic, Bound size) {
  return bound_plus(logic, bound_floor(logic, bound_log(logic, size)), 1);
}

// By a test that holds a term below what the loop keeps, and not by the ranges of types.
static Bound tested_top(Loop *loop, Term term) {
  Formulas tests = passed_tests(loop);
  Bound best = NULL;
  for (size_t i = 0; i < tests.count; i++) {
    Term top = term_add(loop->logic, term, tests.items[i]->term);
    if (tests.items[i]->kind == FORMULA_NONNEGATIVE && loop_keeps(loop, top))
      best = bound_better(best, at_entry(loop, top));
  }
  return best ? best : no_bound(loop->counting);
}

// It is at least 1 and doubles, or that holds of one more than it.
static Bound by_doubling(Loop *loop, Term variable) {
  Logic *logic = loop->logic;
  Range fall = term_range(logic, loop_fall(loop, variable));
  if (fall.has_low && rational_bits(fall.low) <= SMALL_STEP_BITS) return NULL;
  for (int64_t offset = 0; offset <= 1; offset++) {
    Term size = term_plus(logic, variable, offset);
    Formula doubles =
        formula_at_most(logic, term_scale(logic, size, rational(2)), loop_next(loop, size));
    if (!loop_implies(
            loop, formula_and(logic, formula_less(logic, term_integer(logic, 0), size), doubles)))
      continue;
    Bound count = bit_count(logic, tests_narrowed_limit(loop) ? tested_top(loop, size)
                                                              : before_iteration(loop, size));
    return !count->failure || count->failure->not_modelled ? count : NULL;
  }
  return NULL;
}

// It counts up, and its square is tested.
static Bound by_square(Loop *loop, Term variable, Terms products) {
  Logic *logic = loop->logic;
  Term square = term_multiply(logic, variable, variable);
  Formula counts_up = formula_and(logic, formula_atom(logic, FORMULA_NONNEGATIVE, variable),
                                  formula_less(logic, variable, loop_next(loop, variable)));
  for (size_t i = 0; i < products.count; i++)
    if (products.items[i] == square && loop_implies(loop, counts_up)) {
      Rational half = rational_divide(logic->arena, rational(1), rational(2));
      return bound_plus(logic, bound_raise(logic, before_iteration(loop, square), half), 1);
    }
  return NULL;
}

// It is positive, and `x &= x - 1` takes away one of its bits.
static Bound by_bits(Loop *loop, Term variable) {
  Logic *logic = loop->logic;
  const Symbol *next = term_symbol(logic, loop_next(loop, variable));
  bool clears = next && next->kind == SYMBOL_BIT_AND &&
                next->term == term_bit_and(logic, variable, term_plus(logic, variable, -1));
  return clears && loop_implies(loop, formula_less(logic, term_integer(logic, 0), variable))
             ? bit_count(logic, at_entry(loop, variable))
             : NULL;
}

Bound count_by_growth(Loop *loop) {
  Terms tested = loop_tested(loop),
        products = survey_of_formula(loop->logic, loop->body.guard).products;
  Bound best = NULL;
  for (size_t i = 0; i < tested.count; i++) {
    best = bound_better(best, by_square(loop, tested.items[i], products));
    best = bound_better(best, by_doubling(loop, tested.items[i]));
    best = bound_better(best, by_bits(loop, tested.items[i]));
  }
  return best;
}
