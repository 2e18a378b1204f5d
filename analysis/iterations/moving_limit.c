// A counter that runs towards a limit which the loop changes, or reads anew.
#include "counting.h"

// The least by which a term over the state falls in each iteration, or 0.
static Rational steady_fall(Loop *loop, Term term) {
  Logic *logic = loop->logic;
  Term fall = loop_fall(loop, term);
  Range range = term_range(logic, fall);
  if (range_at_least(range, rational(1))) return range.low;
  return rational(!range_at_most(range, rational(0)) &&
                  loop_implies(loop, formula_at_least(logic, fall, 1)));
}

// Iteration k passes `limit + counter >= 0`, with the counter k steps or more below its first
// value. So the greatest limit and that first value pay for all the steps.
static Bound steps_to_limit(Loop *loop, Term limit, Term counter, Rational step) {
  Logic *logic = loop->logic;
  Bound distance = bound_integer(logic, 0);
  for (size_t i = 0; i < loop->visits.count; i++) {
    Moment entry = moment_of_loop(loop, loop->visits.items[i], true),
           head = moment_of_loop(loop, loop->visits.items[i], false);
    Substitution there =
        substitution_of_values(&loop->counting->model->vocabulary, entry.state.values, false);
    Term first = substitute_term(&there, counter), top = term_plus(logic, limit, 1);
    Bound each =
        term_is_constant(first, NULL)
            ? name_term(loop->counting, &head, term_add(logic, top, first))
            : bound_add(logic, name_term(loop->counting, &head, top), at_entry(loop, counter));
    distance = bound_maximum(logic, distance, each);
  }
  return bound_ceiling(logic, bound_divide(logic, distance, step));
}

static bool is_pointer(const Loop *loop, const Symbol *symbol) {
  size_t index;
  return map_get_index(&loop->counting->variables, symbol->term->id, &index) &&
         loop->counting->model->function->variables.items[index].type.kind == IR_POINTER;
}

static Bound count_by_test(Loop *loop, Formula test) {
  Logic *logic = loop->logic;
  Polynomial polynomial = test->term->polynomial;
  for (size_t i = 0; i < polynomial.count; i++) {
    Monomial monomial = polynomial.summands[i].monomial;
    Term counter = term_of(logic, (Polynomial){1, &polynomial.summands[i]});
    if (monomial.degree != 1 || !is_over_state(loop, counter)) continue;
    Rational step = steady_fall(loop, counter);
    if (rational_sign(step) == 0) continue;
    // An address is no size, so the distance from a pointer's first value has no name.
    if (is_pointer(loop, logic->symbols.items[monomial.factors[0]]))
      return bound_quantity(logic, (Quantity){QUANTITY_VALUE,
                                              .place = own_place(loop->counting, loop->shape->site),
                                              .reason = loop->obstacle});
    return steps_to_limit(loop, term_subtract(logic, test->term, counter), counter, step);
  }
  return NULL;
}

Bound count_by_moving_limit(Loop *loop) {
  Formulas tests = passed_tests(loop);
  Bound best = NULL;
  for (size_t i = 0; i < tests.count; i++) {
    Bound count =
        tests.items[i]->kind == FORMULA_NONNEGATIVE ? count_by_test(loop, tests.items[i]) : NULL;
    if (!count || count->failure || bound_better(best, count) == best) continue;
    loop->covers = tests.items[i];
    loop->covered = best = count;
  }
  return best;
}
