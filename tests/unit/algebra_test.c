#include "logic_fixture.h"

#include "summa/polyhedron.h"
#include "summa/range.h"

static void rationals_grow_past_machine_words_and_shrink_back(void **state) {
  Arena *arena = *state;
  Rational big = rational_power(arena, rational(2), 100);
  assert_string_equal(rational_string(arena, big), "1267650600228229401496703205376");
  Rational third = rational_divide(arena, big, rational(-3));
  assert_string_equal(rational_string(arena, rational_floor(arena, third)),
                      "-422550200076076467165567735126");
  assert_true(rational_is(rational_divide(arena, big, third), -3));
  assert_true(rational_compare(third, rational(-5)) < 0);
  assert_true(rational_equal(rational_from_wide(arena, (__int128)1 << 100), big));
  Rational least = rational_from_wide(arena, INT64_MIN);
  assert_string_equal(rational_string(arena, rational_negate(arena, least)), "9223372036854775808");
}

static void rationals_round_and_share_factors(void **state) {
  Arena *arena = *state;
  Rational value = rational_parse(arena, "-14/4");
  assert_true(rational_is(rational_floor(arena, value), -4));
  assert_true(rational_is(rational_ceiling(arena, value), -3));
  assert_true(rational_is(rational_denominator(arena, value), 2));
  assert_true(rational_is(rational_modulo(arena, rational(-7), rational(4)), 1));
  assert_string_equal(
      rational_string(arena, rational_gcd(arena, value, rational_parse(arena, "7/3"))), "7/6");
  assert_true(rational_is(rational_bit_and(arena, rational(-6), rational(7)), 2));
  assert_true(rational_is(rational_parse(arena, "1/0"), 0));
}

static void ranges_multiply_through_open_ends(void **state) {
  Arena *arena = *state;
  Range product =
      range_multiply(arena, range_from(rational(2)), range_between(rational(-3), rational(-1)));
  assert_false(product.has_low);
  assert_true(product.has_high && rational_is(product.high, -2));
  assert_false(range_multiply(arena, range_from(rational(-1)), range_from(rational(0))).has_low);
  assert_true(range_within(range_of_bits(arena, 127, false), range_of_bits(arena, 128, true)));
  assert_false(range_within(range_of_bits(arena, 8, false), range_of_bits(arena, 8, true)));
}

// x*first + y*second + constant
static Polynomial linear(Arena *arena, int64_t x, int64_t y, int64_t constant) {
  Polynomial sum = polynomial_constant(arena, rational(constant));
  sum = polynomial_add_scaled(arena, sum, rational(x), polynomial_dimension(arena, 0));
  return polynomial_add_scaled(arena, sum, rational(y), polynomial_dimension(arena, 1));
}

static void squares_sum_to_the_known_cubic(void **state) {
  Arena *arena = *state;
  Polynomial k = linear(arena, 1, 0, 0);
  Polynomial sum = polynomial_sum_below(arena, polynomial_multiply(arena, k, k), 0);
  Polynomial expected = polynomial_multiply(
      arena, polynomial_multiply(arena, k, linear(arena, 1, 0, -1)), linear(arena, 2, 0, -1));
  assert_true(polynomial_equal(polynomial_scale(arena, sum, rational(6)), expected));
}

static Constraints point(Arena *arena, int64_t x, int64_t y) {
  Constraints constraints = {0};
  vector_push(arena, &constraints, (Constraint){linear(arena, 1, 0, -x), true});
  vector_push(arena, &constraints, (Constraint){linear(arena, 0, 1, -y), true});
  return constraints;
}

static void a_join_is_the_least_polyhedron_around_both(void **state) {
  Arena *arena = *state;
  Effort effort = unit_effort(arena, 100000);
  Constraints segment = polyhedron_join(arena, effort, 2, point(arena, 0, 1), point(arena, 3, 2));
  assert_int_equal(segment.count, 3);
  LpSolution lowest = lp_minimize(arena, effort, 2, segment, linear(arena, -1, 1, 5));
  assert_int_equal(lowest.status, LP_OPTIMAL);
  assert_true(rational_is(lowest.value, 4) && rational_is(lowest.point[0], 3));
  Constraints shadow = polyhedron_project(arena, effort, 2, segment, 1);
  assert_int_equal(lp_minimize(arena, effort, 2, shadow, linear(arena, 0, 1, 0)).status,
                   LP_UNBOUNDED);
  vector_push(arena, &shadow, (Constraint){linear(arena, 1, 0, -4), false});
  assert_int_equal(lp_minimize(arena, effort, 2, shadow, linear(arena, 1, 0, 0)).status,
                   LP_INFEASIBLE);
}

static void a_join_with_no_budget_holds_everything(void **state) {
  Arena *arena = *state;
  Effort effort = unit_effort(arena, 0);
  assert_int_equal(polyhedron_join(arena, effort, 2, point(arena, 0, 1), point(arena, 3, 2)).count,
                   0);
  assert_int_equal(lp_minimize(arena, effort, 2, point(arena, 0, 1), linear(arena, 1, 0, 0)).status,
                   LP_GAVE_UP);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      arena_test(rationals_grow_past_machine_words_and_shrink_back),
      arena_test(rationals_round_and_share_factors),
      arena_test(ranges_multiply_through_open_ends),
      arena_test(squares_sum_to_the_known_cubic),
      arena_test(a_join_is_the_least_polyhedron_around_both),
      arena_test(a_join_with_no_budget_holds_everything),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
