#include "unit.h"

#include "summa/closed_form.h"
#include "summa/hash.h"
#include "summa/rewrite.h"

enum { SYSTEMS = 300, STEPS = 24, MAX_SIZE = 4 };

typedef struct {
  Arena *arena;
  Logic *logic;
  Budget *budget;
  uint64_t seed;
} Fixture;

static Fixture fixture_of(void **state) {
  return (Fixture){*state, logic_create(*state), budget_create(*state, INT64_MAX), 1};
}

static int64_t draw(Fixture *fixture, int64_t low, int64_t high) {
  fixture->seed = hash_mix(fixture->seed, 1);
  return low + (int64_t)((fixture->seed >> 16) % (uint64_t)(high - low + 1));
}

static Rational draw_number(Fixture *fixture, bool is_whole) {
  Rational top = rational(draw(fixture, -2, 2));
  return is_whole ? top : rational_divide(fixture->arena, top, rational(draw(fixture, 1, 2)));
}

// A triangular matrix has its eigenvalues on the diagonal, so they are often repeated or zero.
static Matrix draw_matrix(Fixture *fixture) {
  size_t size = (size_t)draw(fixture, 1, MAX_SIZE);
  bool is_triangular = draw(fixture, 0, 1), is_whole = draw(fixture, 0, 2);
  Matrix matrix = matrix_zero(fixture->arena, size, size);
  for (size_t i = 0; i < size; i++)
    for (size_t j = is_triangular ? i : 0; j < size; j++)
      *matrix_at(matrix, i, j) = draw_number(fixture, is_whole);
  return matrix;
}

static Sequence draw_sequence(Fixture *fixture, Term count) {
  Logic *logic = fixture->logic;
  Term factor =
      term_plus(logic, term_scale(logic, count, draw_number(fixture, true)), draw(fixture, -1, 1));
  Rational base = rational(draw(fixture, 0, 1) ? 1 : draw(fixture, 0, 1) ? 2 : -3);
  return sequence_exponential(fixture->arena, factor->polynomial, term_symbol(logic, count)->id,
                              base);
}

static Term fresh_count(Logic *logic) {
  return term_fresh(logic, (Origin){ORIGIN_LOOP, "k", .site = UINT32_MAX}, range_from(rational(0)));
}

static void assert_element(Logic *logic, ClosedForm form, Term count, size_t k,
                           Polynomial expected) {
  Term at = term_integer(logic, (int64_t)k);
  Term scale = term_replace(logic, form.denominator, count, at);
  assert_ptr_equal(term_replace(logic, form.numerator, count, at),
                   term_multiply(logic, scale, term_of(logic, expected)));
}

static void closed_forms_match_iteration(void **state) {
  Fixture fixture = fixture_of(state);
  Arena *arena = fixture.arena;
  Logic *logic = fixture.logic;
  Term count = fresh_count(logic);
  size_t implicit = 0, repeated = 0, zero = 0;
  for (size_t system = 0; system < SYSTEMS; system++) {
    Matrix matrix = draw_matrix(&fixture);
    Polynomial values[MAX_SIZE] = {0}, next[MAX_SIZE] = {0};
    Sequence added[MAX_SIZE] = {0};
    ClosedForm forms[MAX_SIZE] = {0};
    for (size_t i = 0; i < matrix.rows; i++) {
      values[i] = term_auxiliary(logic)->polynomial;
      added[i] = draw_sequence(&fixture, count);
    }
    Sequence *solution = solve_recurrence(arena, fixture.budget, matrix, values, added);
    assert_non_null(solution);
    for (size_t i = 0; i < matrix.rows; i++)
      assert_true(closed_form(logic, solution[i], count, &forms[i]));
    for (size_t i = 0; i < solution->count; i++) {
      implicit += solution->items[i].roots.degree > 1;
      repeated += solution->items[i].power > 1;
      zero += roots_are_zero(solution->items[i].roots);
    }
    for (size_t k = 0; k < STEPS; k++) {
      for (size_t i = 0; i < matrix.rows; i++) {
        assert_true(polynomial_equal(sequence_element(arena, solution[i], k), values[i]));
        if (k % 7 < 2) assert_element(logic, forms[i], count, k, values[i]);
        next[i] = sequence_element(arena, added[i], k);
        for (size_t j = 0; j < matrix.rows; j++)
          next[i] = polynomial_add_scaled(arena, next[i], *matrix_at(matrix, i, j), values[j]);
      }
      for (size_t i = 0; i < matrix.rows; i++) values[i] = next[i];
    }
  }
  assert_true(implicit > 0 && repeated > 0 && zero > 0);
}

static Sequence *solve_numbers(Fixture *fixture, size_t size, const int64_t *entries,
                               const int64_t *first) {
  Arena *arena = fixture->arena;
  Matrix matrix = matrix_zero(arena, size, size);
  Polynomial *values = arena_array(arena, Polynomial, size);
  for (size_t i = 0; i < size * size; i++) matrix.entries[i] = rational(entries[i]);
  for (size_t i = 0; i < size; i++) values[i] = polynomial_constant(arena, rational(first[i]));
  return solve_recurrence(arena, fixture->budget, matrix, values,
                          arena_array(arena, Sequence, size));
}

static Sequence *fibonacci_pair(Fixture *fixture) {
  return solve_numbers(fixture, 2, (int64_t[]){0, 1, 1, 1}, (int64_t[]){0, 1});
}

static void two_ways_to_fibonacci_numbers_give_one_term(void **state) {
  Fixture fixture = fixture_of(state);
  Logic *logic = fixture.logic;
  // f(k + 3) = 2 f(k + 1) + f(k), whose polynomial has the further root -1.
  Sequence *longer =
      solve_numbers(&fixture, 3, (int64_t[]){0, 1, 0, 0, 0, 1, 1, 2, 0}, (int64_t[]){0, 1, 1});
  Term count = fresh_count(logic);
  ClosedForm first, second, other;
  assert_true(closed_form(logic, fibonacci_pair(&fixture)[0], count, &first));
  assert_true(closed_form(logic, longer[0], count, &second));
  assert_true(closed_form(logic, longer[1], count, &other));
  assert_ptr_equal(first.numerator, second.numerator);
  assert_ptr_not_equal(first.numerator, other.numerator);

  Writer writer = {.arena = fixture.arena};
  Terms known = {&count, 1, 1}, terms;
  terms_write(&writer, logic, known, (Terms){&first.numerator, 1, 1}, (Formulas){0});
  Reader reader = {.arena = fixture.arena, .bytes = writer_bytes(&writer)};
  assert_true(terms_read(&reader, logic, known, &terms, &(Formulas){0}));
  assert_ptr_equal(terms.items[0], first.numerator);
}

// Cassini's identity: f(k + 1)^2 - f(k + 1) f(k) - f(k)^2 is (-1)^k.
static void products_of_implicit_functions_are_exact(void **state) {
  Fixture fixture = fixture_of(state);
  Sequence *pair = fibonacci_pair(&fixture), sum = {0}, product;
  for (size_t i = 0; i < 3; i++) {
    assert_true(
        sequence_multiply(fixture.arena, fixture.budget, pair[i < 2], pair[i < 1], &product));
    sum = sequence_add_scaled(fixture.arena, sum, rational(i ? -1 : 1), product);
  }
  Sequence signs = solve_numbers(&fixture, 1, (int64_t[]){-1}, (int64_t[]){1})[0];
  assert_int_equal(sum.count, 1);
  assert_int_equal(sequence_add_scaled(fixture.arena, sum, rational(-1), signs).count, 0);
}

static void the_solver_stops_at_its_budget(void **state) {
  Fixture fixture = fixture_of(state);
  fixture.budget = budget_create(fixture.arena, 5);
  assert_null(fibonacci_pair(&fixture));
}

int main(void) {
  const struct CMUnitTest tests[] = {
      arena_test(closed_forms_match_iteration),
      arena_test(two_ways_to_fibonacci_numbers_give_one_term),
      arena_test(products_of_implicit_functions_are_exact),
      arena_test(the_solver_stops_at_its_budget),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
