#include "logic_fixture.h"

#include "summa/closed_form.h"
#include "summa/hash.h"
#include "summa/ideal.h"
#include "summa/rewrite.h"
#include "summa/wedge.h"

enum { RANDOM_FORMULAS = 120, SYMBOLS = 3 };

static Term square(Logic *logic, Term term) { return term_multiply(logic, term, term); }
static Term two_to(Logic *logic, Term term) {
  return term_power(logic, term_integer(logic, 2), term);
}

static Wedge wedge_of(Logic *logic, Formula conjunction) {
  return wedge_of_atoms(logic, formula_conjuncts(logic, conjunction));
}

// With no inference rules, so that it is the wedge that has to say it.
static bool says(Logic *logic, Wedge wedge, Formula fact) {
  logic_enter(logic, effort_without(logic_effort(logic), ALL_METHODS));
  bool is_said = formula_entails(logic, wedge_formula(logic, wedge), fact);
  logic_leave(logic);
  return is_said;
}

// t^2 == x^2 and t x == y^2 give x^4 == y^4, whatever else is known.
static void a_basis_decides_membership_and_eliminates(void **state) {
  Logic *logic = *state;
  Term t = unit_variable(logic, "t"), x = unit_variable(logic, "x"), y = unit_variable(logic, "y");
  Term unrelated = square(logic, unit_variable(logic, "z"));
  Polynomial generators[] = {
      term_subtract(logic, square(logic, t), square(logic, x))->polynomial, unrelated->polynomial,
      term_subtract(logic, term_multiply(logic, t, x), square(logic, y))->polynomial};
  Bitset eliminated = bitset_create(logic->arena, logic->symbols.count);
  bitset_add(eliminated, term_symbol(logic, t)->id);
  Ideal ideal = ideal_generate(logic->arena, logic_effort(logic).budget,
                               (Polynomials){generators, 3, 3}, eliminated);

  Term member =
      term_subtract(logic, square(logic, square(logic, x)), square(logic, square(logic, y)));
  Derived normal = ideal_reduce(&ideal, member->polynomial);
  assert_int_equal(normal.polynomial.count, 0);
  assert_true(normal.sources == 5);
  Term other = term_subtract(logic, square(logic, x), square(logic, y));
  assert_int_not_equal(ideal_reduce(&ideal, other->polynomial).polynomial.count, 0);
  assert_false(
      ideal_eliminates(&ideal, ideal_reduce(&ideal, square(logic, t)->polynomial).polynomial));
}

// x 2^x == v, v <= (2^y + 1) y, x == y and x <= 0 leave only x == 0.
static void equations_and_congruence_saturate(void **state) {
  Logic *logic = *state;
  Term x = unit_variable(logic, "x"), y = unit_variable(logic, "y"), v = unit_variable(logic, "v");
  Formula parts[] = {
      formula_equal(logic, term_multiply(logic, x, two_to(logic, x)), v),
      formula_at_most(logic, v, term_multiply(logic, term_plus(logic, two_to(logic, y), 1), y)),
      formula_equal(logic, x, y), formula_at_least(logic, term_negate(logic, x), 0)};
  Formula is_zero = formula_atom(logic, FORMULA_ZERO, v);
  assert_true(formula_entails(logic, formula_all(logic, (Formulas){parts, 4, 4}), is_zero));
  assert_false(formula_entails(logic, formula_all(logic, (Formulas){parts, 3, 3}), is_zero));
}

// a 2^t <= c gives log2(a) + t <= log2(c), and a 2^t >= c the opposite.
static void bounds_on_powers_give_logarithms(void **state) {
  Logic *logic = *state;
  Term a = unit_variable(logic, "a"), t = unit_variable(logic, "t"), c = unit_variable(logic, "c");
  Formula signs = formula_and(logic, formula_at_least(logic, a, 1), formula_at_least(logic, t, 0));
  Term scaled = term_multiply(logic, a, two_to(logic, t)), log = term_log(logic, rational(2), c);
  Term sum = term_add(logic, term_log(logic, rational(2), a), t);
  Formula below = formula_and(logic, signs, formula_at_most(logic, scaled, c));
  Formula above = formula_and(logic, signs, formula_at_most(logic, c, scaled));
  assert_true(formula_entails(logic, below, formula_at_most(logic, sum, log)));
  assert_false(formula_entails(logic, below, formula_less(logic, sum, log)));
  assert_true(formula_entails(logic, above, formula_at_most(logic, log, sum)));
  assert_false(formula_entails(logic, above, formula_less(logic, log, sum)));
}

static void a_join_strengthens_both_sides(void **state) {
  Logic *logic = *state;
  Term x = unit_variable(logic, "x"), y = unit_variable(logic, "y");
  Formula below_square = formula_at_most(logic, x, square(logic, y));
  Wedge left = wedge_of(logic, formula_and(logic, formula_at_least(logic, y, 1), below_square));
  Wedge join =
      wedge_join(logic, left, wedge_of(logic, formula_at_least(logic, term_negate(logic, x), 0)));
  assert_true(says(logic, join, below_square));
  assert_false(says(logic, join, formula_at_least(logic, y, 1)));
}

static void widening_keeps_what_is_stable_and_common(void **state) {
  Logic *logic = *state;
  Term x = unit_variable(logic, "x"), y = unit_variable(logic, "y"), area = square(logic, x);
  Formula stable = formula_at_most(logic, y, area);
  Wedge earlier = wedge_of(logic, formula_and(logic, stable, formula_at_least(logic, y, -1)));
  Formula newer = formula_and(logic, formula_at_least(logic, y, -2),
                              formula_at_least(logic, two_to(logic, y), 5));
  Wedge widened = wedge_widen(logic, earlier, wedge_of(logic, formula_and(logic, stable, newer)));
  assert_int_equal(widened.coordinates.count, 2);
  assert_true(says(logic, widened, stable));
  assert_false(says(logic, widened, formula_at_least(logic, y, -1000)));
}

// For some k == n, the total is n k + 2^k, or one more.
static void abstraction_finds_the_coordinates_that_it_needs(void **state) {
  Logic *logic = *state;
  Term kept[] = {unit_variable(logic, "n"), unit_variable(logic, "total")},
       k = term_auxiliary(logic);
  Term least = term_add(logic, term_multiply(logic, kept[0], k), two_to(logic, k));
  Solver *solver = solver_open(logic);
  solver_assert(solver, formula_and(logic, formula_at_most(logic, k, kept[0]),
                                    formula_at_most(logic, kept[0], k)));
  solver_assert(solver, formula_or(logic, formula_equal(logic, kept[1], least),
                                   formula_equal(logic, kept[1], term_plus(logic, least, 1))));
  Wedge wedge = wedge_abstract(logic, solver, (Terms){kept, 2, 2});
  Survey survey = survey_of_formula(logic, wedge_formula(logic, wedge));
  assert_false(survey_has(&survey, k));
  Term excess = term_subtract(logic, kept[1], term_replace(logic, least, k, kept[0]));
  assert_true(
      says(logic, wedge, formula_in_range(logic, excess, range_between(rational(0), rational(1)))));
  assert_false(says(logic, wedge, formula_at_least(logic, excess, 1)));

  solver_assert(solver, formula_less(logic, kept[1], least));
  wedge = wedge_abstract(logic, solver, (Terms){kept, 2, 2});
  assert_true(formula_is_false(wedge_formula(logic, wedge)));
  solver_close(solver);
}

typedef struct {
  Logic *logic;
  uint64_t seed;
  Term symbols[SYMBOLS], code;
} Generator;

static int64_t draw(Generator *generator, int64_t low, int64_t high) {
  generator->seed = hash_mix(generator->seed, 1);
  return low + (int64_t)((generator->seed >> 16) % (uint64_t)(high - low + 1));
}

static Term draw_simple(Generator *generator) {
  return term_plus(generator->logic, generator->symbols[draw(generator, 0, SYMBOLS - 1)],
                   draw(generator, -1, 2));
}

static Term draw_term(Generator *generator, size_t depth) {
  Logic *logic = generator->logic;
  if (depth == 0) return draw_simple(generator);
  Term first = draw_term(generator, depth - 1), second = draw_simple(generator);
  Rational base = rational(draw(generator, 2, 4));
  switch (draw(generator, 0, 7)) {
  case 0: return term_add(logic, first, term_power(logic, term_constant(logic, base), second));
  case 1: return term_multiply(logic, first, two_to(logic, second));
  case 2: return term_add(logic, first, term_power(logic, draw_simple(generator), second));
  case 3: return term_add(logic, second, term_log(logic, base, first));
  case 4: return term_add(logic, first, term_sequence(logic, generator->code, second));
  case 5: return term_modulo(logic, term_multiply(logic, first, second), base);
  case 6:
    return term_quotient(logic, first, term_plus(logic, term_scale(logic, second, rational(2)), 1));
  default: return term_multiply(logic, first, second);
  }
}

// Each formula is made to hold at a random point, so a wrong lemma could exclude that point.
static void no_lemma_excludes_a_true_model(void **state) {
  Logic *logic = *state;
  Generator generator = {.logic = logic, .seed = 7};
  for (size_t i = 0; i < SYMBOLS; i++) generator.symbols[i] = unit_variable(logic, "x");
  Mode fibonacci = {
      term_integer(logic, 1)->polynomial, {2, (Rational[]){rational(-1), rational(-1)}}, 0, 0};
  ClosedForm form;
  assert_true(closed_form(logic, (Sequence){&fibonacci, 1, 1}, generator.symbols[0], &form));
  generator.code = term_symbol(logic, form.numerator)->operands[0];
  for (size_t round = 0; round < RANDOM_FORMULAS; round++) {
    Substitution point = {.logic = logic};
    Formulas facts = {0};
    for (size_t i = 0; i < SYMBOLS; i++) {
      Rational value = rational(draw(&generator, -2, 5));
      substitution_bind(&point, generator.symbols[i], term_constant(logic, value));
      Rational slack = rational(draw(&generator, 0, 1));
      vector_push(logic->arena, &facts,
                  formula_in_range(logic, generator.symbols[i],
                                   range_between(value, rational_add(logic->arena, value, slack))));
    }
    for (size_t i = 0; i < 3; i++) {
      Term term = draw_term(&generator, (size_t)draw(&generator, 1, 2));
      vector_push(logic->arena, &facts, formula_equal(logic, term, substitute_term(&point, term)));
    }
    logic_enter(logic, logic_share(logic, 40000));
    assert_false(formula_is_unsatisfiable(logic, formula_all(logic, facts)));
    logic_leave(logic);
  }
}

int main(void) {
  const struct CMUnitTest tests[] = {
      logic_test(a_basis_decides_membership_and_eliminates),
      logic_test(equations_and_congruence_saturate),
      logic_test(bounds_on_powers_give_logarithms),
      logic_test(a_join_strengthens_both_sides),
      logic_test(widening_keeps_what_is_stable_and_common),
      logic_test(abstraction_finds_the_coordinates_that_it_needs),
      logic_test(no_lemma_excludes_a_true_model),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
