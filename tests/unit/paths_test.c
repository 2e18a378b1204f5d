#include "logic_fixture.h"

#include "summa/grid.h"
#include "summa/hash.h"
#include "summa/transition.h"

enum { VARIABLES = 3 };

static Vocabulary three_variables(Logic *logic) {
  Term symbols[VARIABLES] = {unit_variable(logic, "x"), unit_variable(logic, "y"),
                             term_fresh(logic, (Origin){ORIGIN_VARIABLE, "byte", .site = 0},
                                        range_of_bits(logic->arena, 3, false))};
  return (Vocabulary){logic, VARIABLES, arena_copy(logic->arena, (void *)symbols, sizeof symbols)};
}

static void cases_are_the_paths_that_can_be_taken(void **state) {
  Logic *logic = *state;
  Vocabulary vocabulary = three_variables(logic);
  Term x = vocabulary.symbols[0], y = vocabulary.symbols[1];
  Term values[VARIABLES] = {
      term_if(logic, formula_at_least(logic, x, 10), y, x),
      term_if(logic, formula_at_least(logic, x, 20), term_plus(logic, y, 1), y)};
  Transition body = {formula_truth(logic, true), values};
  Cases cases = transition_cases(&vocabulary, body, 8);
  assert_int_equal(cases.count, 3);
  Formula any = formula_truth(logic, false);
  for (size_t i = 0; i < cases.count; i++) {
    Case each = cases.items[i];
    assert_true(formula_is_unsatisfiable(logic, formula_and(logic, any, each.condition)));
    any = formula_or(logic, any, each.condition);
    assert_true(each.transition.values[0] == x || each.transition.values[0] == y);
    assert_true(formula_entails(logic, each.transition.guard,
                                formula_equal(logic, each.transition.values[1], values[1])));
  }
  assert_true(formula_entails(logic, body.guard, any));
  assert_int_equal(transition_cases(&vocabulary, body, 2).count, 2);
  body.guard = formula_at_least(logic, x, 30);
  assert_ptr_equal(transition_cases(&vocabulary, body, 1).items[0].transition.values[0], y);
}

static Substitution at_point(const Vocabulary *vocabulary, const int64_t *point) {
  Substitution at = {.logic = vocabulary->logic};
  for (size_t i = 0; i < vocabulary->count; i++)
    substitution_bind(&at, vocabulary->symbols[i], term_integer(vocabulary->logic, point[i]));
  return at;
}

static void a_grid_holds_the_whole_combinations_of_its_points(void **state) {
  Logic *logic = *state;
  Vocabulary plane = three_variables(logic);
  plane.count = 2;
  Solver *solver = solver_open(logic);
  const int64_t points[][2] = {{1, 0}, {7, 6}, {1, 12}, {5, 4}};
  Substitution at = at_point(&plane, points[0]);
  Grid grid = grid_of_point((Terms){(Term *)plane.symbols, 2, 2}, rational(0), solver, &at);
  for (size_t i = 1; i < sizeof points / sizeof *points; i++) {
    at = at_point(&plane, points[i]);
    grid = grid_with_point(grid, solver, &at);
  }
  solver_close(solver);
  Formula formula = grid_formula(logic, grid);
  for (int64_t x = -8; x <= 8; x++)
    for (int64_t y = -13; y <= 13; y++) {
      at = at_point(&plane, (int64_t[]){x, y});
      bool is_on_grid = x % 2 != 0 && (y - x + 1) % 12 == 0;
      assert_ptr_equal(substitute_formula(&at, formula), formula_truth(logic, is_on_grid));
    }
}

static int64_t pick(uint64_t *seed, int64_t low, int64_t high) {
  *seed = hash_mix(*seed, 1);
  return low + (int64_t)(*seed % (uint64_t)(high - low + 1));
}

static Formula random_test(const Vocabulary *vocabulary, uint64_t *seed) {
  Logic *logic = vocabulary->logic;
  Term term = vocabulary->symbols[pick(seed, 0, VARIABLES - 1)];
  switch (pick(seed, 0, 3)) {
  case 0: return formula_less(logic, vocabulary->symbols[0], vocabulary->symbols[1]);
  case 1: term = term_modulo(logic, term, rational(pick(seed, 2, 3))); // fall through
  case 2: return formula_equal(logic, term, term_integer(logic, pick(seed, 0, 1)));
  default: return formula_at_least(logic, term, pick(seed, -3, 6));
  }
}

static Term random_update(const Vocabulary *vocabulary, uint64_t *seed, size_t variable) {
  Logic *logic = vocabulary->logic;
  int64_t kind = pick(seed, 0, 7);
  Term base = kind == 0   ? term_integer(logic, 0)
              : kind == 1 ? vocabulary->symbols[variable == 0]
                          : vocabulary->symbols[variable];
  Term value = term_plus(logic, base, pick(seed, -2, 3));
  return variable == VARIABLES - 1 ? term_modulo(logic, value, rational(8)) : value;
}

static Transition random_body(const Vocabulary *vocabulary, uint64_t *seed) {
  Logic *logic = vocabulary->logic;
  Formula tests[2];
  for (size_t i = 0; i < 2; i++) tests[i] = random_test(vocabulary, seed);
  Term *values = arena_array(logic->arena, Term, VARIABLES);
  for (size_t i = 0; i < VARIABLES; i++) {
    values[i] = random_update(vocabulary, seed, i);
    if (pick(seed, 0, 2) == 0) continue;
    Term other = random_update(vocabulary, seed, i);
    values[i] = term_if(logic, tests[pick(seed, 0, 3) == 0], other, values[i]);
  }
  return (Transition){
      formula_not(logic, formula_equal(logic, vocabulary->symbols[0], term_integer(logic, 12))),
      values};
}

static void assert_star_allows_run(const Vocabulary *vocabulary, Transition body, Star star,
                                   uint64_t *seed) {
  Logic *logic = vocabulary->logic;
  int64_t start[VARIABLES], point[VARIABLES];
  for (size_t i = 0; i < VARIABLES; i++) start[i] = point[i] = pick(seed, i < 2 ? -4 : 0, 7);
  Substitution first = at_point(vocabulary, start);
  Transition from_start = substitute_transition(vocabulary, &first, star.transition);
  Solver *solver = solver_open(logic);
  solver_assert(solver, from_start.guard);
  for (int64_t count = 0; count < 10; count++) {
    Formula here = formula_equal(logic, star.count, term_integer(logic, count));
    for (size_t i = 0; i < VARIABLES; i++)
      here = formula_and(logic, here,
                         formula_equal(logic, from_start.values[i], term_integer(logic, point[i])));
    assert_false(solver_entails(solver, formula_not(logic, here)));
    Substitution now = at_point(vocabulary, point);
    Transition step = substitute_transition(vocabulary, &now, body);
    if (transition_is_none(step)) break;
    for (size_t i = 0; i < VARIABLES; i++)
      assert_true(rational_to_int(polynomial_constant_part(step.values[i]->polynomial), &point[i]));
  }
  solver_close(solver);
}

static void a_refined_star_allows_every_run(void **state) {
  Logic *logic = *state;
  Vocabulary vocabulary = three_variables(logic);
  for (uint64_t number = 1; number <= 25; number++) {
    uint64_t seed = number;
    Transition body = random_body(&vocabulary, &seed);
    Star star = transition_star(&vocabulary, body, 0, logic_share(logic, 300000));
    for (int run = 0; run < 2; run++) assert_star_allows_run(&vocabulary, body, star, &seed);
  }
}

// Each round of `if (y < 3) y++; else y = 0, x++;` takes four iterations.
static void the_count_of_a_nest_is_that_of_all_its_paths(void **state) {
  Logic *logic = *state;
  Vocabulary vocabulary = three_variables(logic);
  Term x = vocabulary.symbols[0], y = vocabulary.symbols[1];
  Formula carries = formula_at_least(logic, y, 3);
  Term values[VARIABLES] = {
      term_if(logic, carries, term_plus(logic, x, 1), x),
      term_if(logic, carries, term_integer(logic, 0), term_plus(logic, y, 1))};
  Star star = transition_star(&vocabulary, (Transition){formula_truth(logic, true), values}, 0,
                              logic_effort(logic));
  Substitution zeros = at_point(&vocabulary, (int64_t[]){0, 0, 0});
  Transition end = substitute_transition(&vocabulary, &zeros, star.transition);
  Term position = term_add_scaled(logic, end.values[1], rational(4), end.values[0]);
  assert_true(formula_entails(logic, end.guard, formula_equal(logic, star.count, position)));
  assert_false(formula_entails(logic, end.guard,
                               formula_less(logic, end.values[1], term_integer(logic, 3))));
}

int main(void) {
  const struct CMUnitTest tests[] = {
      logic_test(cases_are_the_paths_that_can_be_taken),
      logic_test(a_grid_holds_the_whole_combinations_of_its_points),
      logic_test(a_refined_star_allows_every_run),
      logic_test(the_count_of_a_nest_is_that_of_all_its_paths),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
