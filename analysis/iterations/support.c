// Loops that end only for some first states: `i != n`, a step that may be 0, an index that may wrap
// around. A support is a formula that each iteration keeps, and under which a potential falls. It
// is then established on entry, or becomes a premise on the inputs.
#include "counting.h"

enum { MAX_TRIED = 4, MAX_VARIABLES = 4, MAX_VALUE_SIZE = 200 };

// The atom, with what changes taken out of it by a positive potential. Null if that leaves some.
static Formula kept_condition(Loop *loop, Formula atom, Term potential) {
  Logic *logic = loop->logic;
  if (!atom->term) return NULL;
  Term slack = term_plus(logic, potential, -1);
  for (int64_t factor = 0; factor <= 2; factor++) {
    Term rest = term_add_scaled(logic, atom->term, rational(-factor), slack);
    if (loop_keeps(loop, rest)) return formula_atom(logic, FORMULA_NONNEGATIVE, rest);
  }
  return NULL;
}

static bool makes_fall(Loop *loop, Term potential, Formula support) {
  Logic *logic = loop->logic;
  Formula falls = formula_and(logic, formula_less(logic, term_integer(logic, 0), potential),
                              formula_less(logic, loop_next(loop, potential), potential));
  return loop_implies(loop, formula_implies(logic, support, falls));
}

static bool keeps(Loop *loop, Formula support, Formula part) {
  Formula next = loop_next_formula(loop, part);
  return next == part || loop_implies(loop, formula_implies(loop->logic, support, next));
}

// The parts that each iteration keeps together, and of those the ones that are needed. Null if they
// do not make the potential fall.
static Formula least_support(Loop *loop, Term potential, Formulas parts) {
  Logic *logic = loop->logic;
  Formula always = formula_truth(logic, true), support = NULL;
  if (parts.count) vector_detach(logic->arena, &parts);
  while (support != formula_all(logic, parts)) {
    support = formula_all(logic, parts);
    if (!makes_fall(loop, potential, support)) return NULL;
    for (size_t i = 0; i < parts.count; i++)
      if (!keeps(loop, support, parts.items[i])) parts.items[i] = always;
  }
  if (loop_excludes(loop, support)) return NULL;
  for (size_t i = 0; i < parts.count; i++) {
    Formula tried = parts.items[i];
    parts.items[i] = always;
    Formula rest = formula_all(logic, parts);
    if (rest == support || (makes_fall(loop, potential, rest) && keeps(loop, rest, rest)))
      support = rest;
    else
      parts.items[i] = tried;
  }
  return support;
}

// Two values in the lower half of an unsigned type can be added without wrapping.
static void add_headroom(Loop *loop, Formulas *parts) {
  Logic *logic = loop->logic;
  Terms tested = loop_tested(loop);
  for (size_t i = 0; i < tested.count && i < MAX_VARIABLES; i++) {
    Range range = term_range(logic, tested.items[i]);
    if (!range_at_least(range, rational(0)) || !range.has_high || !is_huge(range.high)) continue;
    Term half = term_floor(logic, term_constant(logic, range.high), rational(2));
    vector_push(logic->arena, parts, formula_at_most(logic, tested.items[i], half));
  }
}

// A step must not be 0, nor a factor or a divisor 1, nor what is doubled negative.
static void add_least_values(Loop *loop, Term fall, Formulas *parts) {
  Logic *logic = loop->logic;
  Survey survey = survey_of_term(logic, fall);
  bool scales = survey.products.count > 0;
  for (size_t i = 0; i < survey.symbols.count; i++)
    scales |= survey.symbols.items[i]->kind == SYMBOL_QUOTIENT;
  if (loop_keeps(loop, fall)) {
    vector_push(logic->arena, parts, formula_less(logic, term_integer(logic, 0), fall));
    return;
  }
  for (size_t i = 0, count = 0; i < survey.symbols.count && count < MAX_VARIABLES; i++) {
    Term variable = survey.symbols.items[i]->term;
    if (survey.symbols.items[i]->kind != SYMBOL_FREE || !is_over_state(loop, variable)) continue;
    bool is_fixed = loop_keeps(loop, variable);
    Monomial monomial = variable->polynomial.summands[0].monomial;
    if (is_fixed && !scales &&
        rational_sign(polynomial_coefficient(fall->polynomial, monomial)) <= 0)
      continue;
    count++;
    for (int64_t least = is_fixed && scales ? 2 : 1; least >= 0; least--)
      vector_push(logic->arena, parts,
                  formula_at_most(logic, term_integer(logic, least), variable));
  }
}

// All that might help, with what is least welcome first. `fall` is the potential's if nothing
// wraps, which takes the formulas in `fits`.
static Formulas possible_support(Loop *loop, Term potential, Term fall, Formulas fits) {
  Logic *logic = loop->logic;
  Term zero = term_integer(logic, 0);
  Formulas parts = {0};
  Rational step;
  if (fits.count > 0) add_headroom(loop, &parts);
  if (!loop_implies(loop, formula_less(logic, zero, potential))) {
    vector_push(logic->arena, &parts, formula_at_most(logic, zero, potential));
    if (term_is_constant(fall, &step) && rational_compare(step, rational(1)) > 0)
      vector_push(logic->arena, &parts,
                  formula_equal(logic, term_modulo(logic, potential, step), zero));
  }
  add_least_values(loop, fall, &parts);
  for (size_t i = 0; i < fits.count; i++) {
    Formula condition = kept_condition(loop, fits.items[i], potential);
    if (condition && !formula_is_false(condition)) vector_push(logic->arena, &parts, condition);
  }
  return parts;
}

static Formulas attainable(Loop *loop, Formulas parts) {
  Formulas kept = {0};
  for (size_t i = 0; i < parts.count; i++)
    if (!require_at_entry(loop, parts.items[i])->failure)
      vector_push(loop->logic->arena, &kept, parts.items[i]);
  return kept;
}

static Bound count_with_support(Loop *loop, Term tested) {
  Logic *logic = loop->logic;
  Formulas own = {0}, fits = {0};
  Term potential = unwrapped(logic, tested, &own), fall = loop_fall(loop, potential);
  if (survey_of_term(logic, fall).size > MAX_VALUE_SIZE) return NULL;
  fall = unwrapped(logic, fall, &fits);
  // What the test itself computes must fit in this iteration and in the next.
  for (size_t i = 0; i < own.count; i++) {
    if (!own.items[i]->term) continue;
    Term next = unwrapped(logic, loop_next(loop, own.items[i]->term), &(Formulas){0});
    vector_push(logic->arena, &fits, formula_atom(logic, FORMULA_NONNEGATIVE, next));
  }
  Formulas parts = possible_support(loop, potential, fall, fits);
  for (size_t i = 0; i < own.count; i++) vector_push(logic->arena, &parts, own.items[i]);
  Formula support = least_support(loop, potential, parts);
  if (support && require_at_entry(loop, support)->failure)
    support = least_support(loop, potential, attainable(loop, parts));
  if (!support) return NULL;
  Loop supported = loop_with_body(
      loop, (Transition){formula_and(logic, loop->body.guard, support), loop->body.values});
  Bound count =
      bound_better(count_by_potential(&supported, potential), count_by_growth(&supported));
  loop_close(&supported);
  if (count->failure) return count;
  Bound premise = require_at_entry(loop, support);
  if (premise->failure) return NULL;
  loop->potentials = supported.potentials;
  loop->covers = formula_implies(logic, support, supported.covers);
  loop->covered = bound_add(logic, supported.covered, premise);
  return bound_add(logic, count, premise);
}

Bound count_by_support(Loop *loop) {
  if (logic_is_exhausted(loop->logic)) return NULL;
  Terms potentials = candidate_potentials(loop);
  Bound best = NULL;
  for (size_t i = 0; i < potentials.count && i < MAX_TRIED && (!best || best->failure); i++)
    best = bound_better(best, count_with_support(loop, potentials.items[i]));
  return best;
}
