#include "logic_fixture.h"

#include "summa/hash.h"
#include "summa/hull.h"
#include "summa/rewrite.h"

static void equal_terms_are_one_node(void **state) {
  Logic *logic = *state;
  Term x = unit_variable(logic, "x"), y = unit_variable(logic, "y");
  Term product = term_multiply(logic, term_add(logic, x, y), term_subtract(logic, x, y));
  assert_ptr_equal(product,
                   term_subtract(logic, term_multiply(logic, x, x), term_multiply(logic, y, y)));
  assert_ptr_equal(term_maximum(logic, x, y), term_if(logic, formula_less(logic, x, y), y, x));
  assert_ptr_equal(formula_less(logic, term_scale(logic, x, rational(2)), term_integer(logic, 3)),
                   formula_at_most(logic, x, term_integer(logic, 1)));
  assert_true(formula_is_false(
      formula_equal(logic, term_scale(logic, x, rational(2)), term_integer(logic, 3))));
}

// A random term, and its value by C's own arithmetic at one point.
typedef struct {
  Term term;
  int64_t value;
} Sampled;

typedef struct {
  Logic *logic;
  uint64_t seed;
  Sampled leaves[3];
} Sampler;

static int64_t pick(Sampler *sampler, int64_t low, int64_t high) {
  sampler->seed = hash_mix(sampler->seed, 1);
  return low + (int64_t)(sampler->seed % (uint64_t)(high - low + 1));
}

static Sampled sample(Sampler *sampler, int depth) {
  Logic *logic = sampler->logic;
  int64_t small = pick(sampler, -9, 9), divisor = pick(sampler, 1, 8);
  if (depth == 0)
    return small % 3 ? sampler->leaves[pick(sampler, 0, 2)]
                     : (Sampled){term_integer(logic, small + 1), small + 1};
  Sampled a = sample(sampler, depth - 1), b = sample(sampler, (int)pick(sampler, 0, depth - 1));
  int64_t rest = (a.value % divisor + divisor) % divisor;
  switch (pick(sampler, 0, b.value ? 9 : 7)) {
  case 0:
    return (Sampled){term_add_scaled(logic, a.term, rational(small), b.term),
                     a.value + small * b.value};
  case 1: return (Sampled){term_multiply(logic, a.term, b.term), a.value * b.value};
  case 2:
    return (Sampled){term_floor(logic, a.term, rational(divisor)), (a.value - rest) / divisor};
  case 3: return (Sampled){term_modulo(logic, a.term, rational(divisor)), rest};
  case 4: return (Sampled){term_bit_and(logic, a.term, b.term), a.value & b.value};
  case 5:
    return (Sampled){term_minimum(logic, a.term, b.term), a.value < b.value ? a.value : b.value};
  case 6:
    return (Sampled){
        term_if(logic, formula_equal(logic, a.term, b.term), term_integer(logic, small), a.term),
        a.value == b.value ? small : a.value};
  case 7:
    return (Sampled){
        term_power(logic, term_integer(logic, 2), term_modulo(logic, a.term, rational(divisor))),
        INT64_C(1) << rest};
  case 8: return (Sampled){term_quotient(logic, a.term, b.term), a.value / b.value};
  default: return (Sampled){term_remainder(logic, a.term, b.term), a.value % b.value};
  }
}

static void simplifications_axioms_and_lemmas_keep_true_values(void **state) {
  Logic *logic = *state;
  Sampler sampler = {.logic = logic, .seed = 1};
  for (int round = 0; round < 400; round++) {
    Substitution at_point = {.logic = logic};
    Formula is_point = formula_truth(logic, true);
    Terms symbols = {0}, values = {0};
    for (size_t i = 0; i < 3; i++) {
      int64_t value = pick(&sampler, i ? -20 : 0, 20);
      Range range =
          i == 0 ? range_between(rational(0), rational(value + pick(&sampler, 0, 12))) : (Range){0};
      Term symbol = term_fresh(logic, (Origin){.kind = ORIGIN_VARIABLE}, range);
      sampler.leaves[i] = (Sampled){symbol, value};
      vector_push(logic->arena, &symbols, symbol);
      vector_push(logic->arena, &values, term_integer(logic, value));
      substitution_bind(&at_point, symbol, values.items[i]);
      is_point = formula_and(logic, is_point, formula_equal(logic, symbol, values.items[i]));
    }
    Sampled each = sample(&sampler, 3);
    Term expected = term_integer(logic, each.value);
    assert_ptr_equal(substitute_term(&at_point, each.term), expected);
    assert_true(range_within(term_range(logic, expected), term_range(logic, each.term)));
    assert_false(formula_is_unsatisfiable(
        logic, formula_and(logic, is_point, formula_equal(logic, each.term, expected))));

    Writer writer = {.arena = logic->arena};
    terms_write(&writer, logic, symbols, (Terms){&each.term, 1, 1}, (Formulas){&is_point, 1, 1});
    Terms terms;
    Formulas formulas;
    assert_true(terms_read(&(Reader){.arena = logic->arena, .bytes = writer_bytes(&writer)}, logic,
                           values, &terms, &formulas));
    assert_ptr_equal(terms.items[0], expected);
    assert_true(formula_is_true(formulas.items[0]));
    Bytes cut = {writer.data, writer.length - 1};
    assert_false(terms_read(&(Reader){.arena = logic->arena, .bytes = cut}, logic, values, &terms,
                            &formulas));
  }
}

static void lemmas_multiply_equalities_and_bounds(void **state) {
  Logic *logic = *state;
  Term x = unit_variable(logic, "x"), y = unit_variable(logic, "y"), z = unit_variable(logic, "z");
  Formula ordered = formula_at_most(logic, x, y),
          goal = formula_at_most(logic, term_multiply(logic, x, z), term_multiply(logic, y, z));
  Formula premise = formula_and(logic, ordered, formula_atom(logic, FORMULA_NONNEGATIVE, z));
  assert_true(formula_entails(logic, premise, goal));
  assert_false(formula_entails(logic, ordered, goal));
  assert_true(
      formula_entails(logic, formula_and(logic, ordered, formula_at_most(logic, y, x)), goal));
  logic_enter(logic, effort_without(logic_effort(logic), ALL_METHODS));
  assert_false(formula_entails(logic, premise, goal));
  logic_leave(logic);
}

static Formula at(Logic *logic, Terms coordinates, int64_t x, int64_t y) {
  return formula_and(logic, formula_equal(logic, coordinates.items[0], term_integer(logic, x)),
                     formula_equal(logic, coordinates.items[1], term_integer(logic, y)));
}

static void hulls_are_the_least_of_their_shape(void **state) {
  Logic *logic = *state;
  Term xy[] = {unit_variable(logic, "x"), unit_variable(logic, "y")};
  Terms coordinates = {xy, 2, 2};
  Formula ends = formula_or(logic, at(logic, coordinates, 0, 1), at(logic, coordinates, 4, 9));
  Solver *solver = solver_open(logic);
  solver_assert(solver, ends);
  Formula line = constraints_formula(logic, affine_hull(logic, solver, coordinates), coordinates);
  assert_string_equal(formula_dump(logic, line), "y#1 - 2*x#0 - 1 == 0");
  Formula segment =
      constraints_formula(logic, convex_hull(logic, solver, coordinates), coordinates);
  assert_true(
      formula_entails(logic, formula_or(logic, ends, at(logic, coordinates, 2, 5)), segment));
  assert_true(
      formula_is_unsatisfiable(logic, formula_and(logic, segment, at(logic, coordinates, 5, 11))));
  solver_assert(solver, at(logic, coordinates, 2, 5));
  assert_true(formula_is_false(
      constraints_formula(logic, convex_hull(logic, solver, coordinates), coordinates)));
  solver_close(solver);
}

static void nothing_is_shown_without_budget(void **state) {
  Logic *logic = *state;
  Term x = unit_variable(logic, "x");
  Solver *solver = solver_open(logic);
  solver_assert(solver, formula_atom(logic, FORMULA_ZERO, x));
  logic_spend(logic, logic_work_left(logic));
  assert_int_equal(solver_check(solver), UNDECIDED);
  assert_int_equal(affine_hull(logic, solver, (Terms){&x, 1, 1}).count, 0);
  solver_close(solver);
}

static void a_solver_answers_under_the_effort_of_whoever_asks(void **state) {
  Logic *logic = *state;
  Term x = unit_variable(logic, "x");
  Effort outer = logic_effort(logic), none = effort_without(logic_share(logic, 0), ALL_METHODS);
  int64_t left = logic_work_left(logic);
  logic_enter(logic, none);
  Solver *solver = solver_open(logic);
  solver_assert(solver, formula_atom(logic, FORMULA_ZERO, x));
  assert_int_equal(solver_check(solver), UNDECIDED);
  assert_false(logic_uses(logic, METHOD_WEDGES));
  logic_leave(logic);
  assert_int_equal(budget_left(outer.budget), left - budget_spent(none.budget));
  assert_true(logic_uses(logic, METHOD_WEDGES));
  assert_int_equal(solver_check(solver), SATISFIABLE);
  solver_close(solver);
}

static void nothing_is_shown_outside_of_all_scopes(void **state) {
  Logic *logic = *state;
  Term x = unit_variable(logic, "x"), y = unit_variable(logic, "y");
  Formula premise = formula_and(logic, formula_at_least(logic, x, 0), formula_less(logic, x, y));
  Effort effort = logic_effort(logic);
  logic_leave(logic);
  Formula goal = formula_at_least(logic, y, 1);
  assert_false(formula_entails(logic, premise, goal));
  logic_enter(logic, effort);
  assert_true(formula_entails(logic, premise, goal));
}

static void a_slice_keeps_what_is_linked_to_its_focus(void **state) {
  Logic *logic = *state;
  Term x = unit_variable(logic, "x"), y = unit_variable(logic, "y"), z = unit_variable(logic, "z");
  Formula linked =
      formula_and(logic, formula_less(logic, x, y), formula_atom(logic, FORMULA_ZERO, y));
  Formula whole = formula_and(logic, linked, formula_atom(logic, FORMULA_ZERO, z));
  assert_ptr_equal(formula_around(logic, whole, (Terms){&x, 1, 1}, 100), linked);
  assert_ptr_equal(formula_slice(logic, whole, (Terms){&x, 1, 1}, 100), whole);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      logic_test(equal_terms_are_one_node),
      logic_test(simplifications_axioms_and_lemmas_keep_true_values),
      logic_test(lemmas_multiply_equalities_and_bounds),
      logic_test(hulls_are_the_least_of_their_shape),
      logic_test(nothing_is_shown_without_budget),
      logic_test(a_solver_answers_under_the_effort_of_whoever_asks),
      logic_test(nothing_is_shown_outside_of_all_scopes),
      logic_test(a_slice_keeps_what_is_linked_to_its_focus),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
