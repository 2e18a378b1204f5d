#include "logic_fixture.h"

#include "summa/bound.h"
#include "summa/hash.h"

#include <math.h>

static Bound size_plus(Logic *logic, Term term, int64_t constant) {
  return bound_size(logic, term_plus(logic, term, constant));
}

static Rational ratio(Logic *logic, int64_t numerator, int64_t denominator) {
  return rational_divide(logic->arena, rational(numerator), rational(denominator));
}

static void prints_as_a_person_would(void **state) {
  Logic *logic = *state;
  Term lo = unit_variable(logic, "lo"), hi = unit_variable(logic, "hi");
  Bound span = bound_size(logic, term_subtract(logic, hi, lo));
  Bound sorting = bound_plus(logic, bound_multiply(logic, span, bound_log(logic, span)), 1);
  assert_string_equal(bound_string(logic, sorting), "max(0, hi - lo) * log2(max(1, hi - lo)) + 1");
  assert_string_equal(order_string(logic, bound_add(logic, sorting, span)),
                      "O((hi - lo) log(hi - lo))");
  Bound either = bound_maximum(logic, size_plus(logic, lo, 0), size_plus(logic, hi, 2));
  assert_string_equal(bound_string(logic, either), "max(0, lo, hi + 2)");
  assert_string_equal(order_string(logic, either), "O(lo + hi)");
  assert_string_equal(
      order_string(logic, bound_power(logic, ratio(logic, 1619, 1000), size_plus(logic, hi, -1))),
      "O(1.619^hi)");
  assert_string_equal(order_string(logic, bound_integer(logic, 7)), "O(1)");
  Bound low = size_plus(logic, lo, 0), third = bound_divide(logic, span, rational(3));
  assert_string_equal(bound_string(logic, bound_minimum(logic, low, third)),
                      "max(0, min(lo, (hi - lo) / 3))");
  assert_string_equal(bound_string(logic, bound_log(logic, third)), "log2(max(1, (hi - lo) / 3))");
  Bound round =
      bound_add(logic, bound_add(logic, low, size_plus(logic, hi, 0)), bound_log(logic, low));
  assert_string_equal(
      bound_string(logic,
                   bound_plus(logic, bound_multiply(logic, span, bound_plus(logic, round, 2)), 1)),
      "(max(0, lo) + max(0, hi) + log2(max(1, lo)) + 2) * max(0, hi - lo) + 1");
}

static void a_power_of_a_logarithm_is_polynomial(void **state) {
  Logic *logic = *state;
  Bound log = bound_log(logic, bound_size(logic, unit_variable(logic, "n")));
  Growth growth = bound_growth(bound_power(logic, rational(3), log));
  assert_true(growth.base == 1 && growth.degree >= log2(3) && growth.degree < 1.586);
}

static void premises_and_reasons_are_passed_on(void **state) {
  Logic *logic = *state;
  Term n = unit_variable(logic, "n");
  Bound plain = bound_size(logic, n),
        failure = bound_failure(logic, (Reason){.kind = REASON_SPINS});
  Bound given =
      bound_given(logic, bound_integer(logic, 2), formula_less(logic, term_integer(logic, 0), n));
  Bound all = bound_given(logic, bound_log(logic, bound_add(logic, plain, given)),
                          formula_atom(logic, FORMULA_NONNEGATIVE, n));
  assert_string_equal(premise_string(logic, all->premise), "n >= 1");
  assert_int_equal(bound_multiply(logic, plain, failure)->failure->kind, REASON_SPINS);
  assert_ptr_equal(bound_minimum(logic, failure, plain), plain);
  assert_ptr_equal(bound_better(given, plain), plain);
}

static void an_unknown_absorbs_nothing(void **state) {
  Logic *logic = *state;
  Bound n = bound_size(logic, unit_variable(logic, "n")),
        callee =
            bound_quantity(logic, (Quantity){QUANTITY_CALLEE, "g", .place = {"g@a.c", IR_NONE}}),
        value = bound_quantity(logic, (Quantity){QUANTITY_VALUE, "end - p", .place = {"f@a.c", 3}});
  Bound sum = bound_add(logic, bound_multiply(logic, n, bound_add(logic, n, callee)), value);
  assert_string_equal(order_string(logic, sum), "O(n^2 + n * cost(g) + (end - p))");
  assert_string_equal(bound_string(logic, bound_plus(logic, value, 1)), "(end - p) + 1");
  assert_true(bound_growth(sum).degree == 2 && bound_growth(callee).degree == 0 &&
              bound_growth(value).degree == 1);
  assert_int_equal(bound_quantities(logic, sum).count, 2);
  assert_int_equal(bound_worst_unknown(sum)->kind, QUANTITY_CALLEE);
  assert_false(bound_is_full(value));
  assert_ptr_equal(bound_better(callee, value), value);
  assert_ptr_equal(bound_minimum(logic, value, n), n);
}

static double value_of(Bound bound, const Term *symbols, const double *point);

static double factor_value(Factor factor, const Term *symbols, const double *point) {
  if (factor.kind == FACTOR_SIZE) {
    double sum = rational_to_double(polynomial_constant_part(factor.size->polynomial));
    for (size_t i = 0; i < 2; i++)
      sum += point[i] * rational_to_double(polynomial_coefficient(
                            factor.size->polynomial, symbols[i]->polynomial.summands[0].monomial));
    return fmax(0, sum);
  }
  double first = value_of(factor.operands[0], symbols, point);
  switch (factor.kind) {
  case FACTOR_FLOOR: return floor(first + 1e-9);
  case FACTOR_CEILING: return ceil(first - 1e-9);
  case FACTOR_MAXIMUM: return fmax(first, value_of(factor.operands[1], symbols, point));
  case FACTOR_MINIMUM: return fmin(first, value_of(factor.operands[1], symbols, point));
  case FACTOR_ROOT: return pow(first, rational_to_double(factor.number));
  case FACTOR_POWER: return pow(rational_to_double(factor.number), first);
  default: return log2(fmax(1, first));
  }
}

static double value_of(Bound bound, const Term *symbols, const double *point) {
  double sum = 0;
  for (size_t i = 0; i < bound->count; i++) {
    double product = rational_to_double(bound->products[i].coefficient);
    for (size_t j = 0; j < bound->products[i].count; j++)
      product *= factor_value(bound->products[i].factors[j], symbols, point);
    sum += product;
  }
  return sum;
}

typedef struct {
  Logic *logic;
  Term symbols[2];
  double point[2];
  uint64_t seed;
} Sampler;

// A random bound, and its value by plain arithmetic at the point.
typedef struct {
  Bound bound;
  double value;
} Sampled;

static int64_t pick(Sampler *sampler, int64_t low, int64_t high) {
  sampler->seed = hash_mix(sampler->seed, 1);
  return low + (int64_t)((sampler->seed >> 20) % (uint64_t)(high - low + 1));
}

static Sampled sample(Sampler *sampler, unsigned depth) {
  Logic *logic = sampler->logic;
  if (depth == 0) {
    int64_t constant = pick(sampler, -3, 6);
    Term term = term_integer(logic, constant);
    double value = (double)constant;
    for (size_t i = 0; i < 2; i++) {
      int64_t factor = pick(sampler, 0, 1) ? pick(sampler, -1, 2) : 0;
      term = term_add_scaled(logic, term, rational(factor), sampler->symbols[i]);
      value += (double)factor * sampler->point[i];
    }
    return (Sampled){bound_size(logic, term), fmax(0, value)};
  }
  Sampled left = sample(sampler, depth - 1),
          right = sample(sampler, (unsigned)pick(sampler, 0, depth - 1));
  int64_t divisor = pick(sampler, 1, 4);
  Bound part = bound_divide(logic, left.bound, rational(divisor));
  double share = left.value / (double)divisor;
  switch (pick(sampler, 0, 8)) {
  case 0: return (Sampled){bound_add(logic, part, right.bound), share + right.value};
  case 1: return (Sampled){bound_multiply(logic, part, right.bound), share * right.value};
  case 2: return (Sampled){bound_maximum(logic, part, right.bound), fmax(share, right.value)};
  case 3: return (Sampled){bound_minimum(logic, part, right.bound), fmin(share, right.value)};
  case 4: return (Sampled){bound_floor(logic, part), floor(share + 1e-9)};
  case 5: return (Sampled){bound_ceiling(logic, part), ceil(share - 1e-9)};
  case 6: return (Sampled){bound_log(logic, part), log2(fmax(1, share))};
  case 7: return (Sampled){bound_raise(logic, part, ratio(logic, 3, 2)), pow(share, 1.5)};
  default:
    if (depth > 2) return left;
    return (Sampled){bound_power(logic, ratio(logic, 3, 2), part), pow(1.5, share)};
  }
}

static void no_simplification_lowers_a_bound(void **state) {
  Logic *logic = *state;
  Term count =
      term_fresh(logic, (Origin){ORIGIN_VARIABLE, "count", .site = 0}, range_from(rational(0)));
  Sampler sampler = {logic, {unit_variable(logic, "x"), count}, .seed = 1};
  Terms inputs = {sampler.symbols, 2, 2};
  size_t known = 0;
  for (size_t round = 0; round < 6000; round++) {
    sampler.point[0] = (double)pick(&sampler, -5, 9);
    sampler.point[1] = (double)pick(&sampler, 0, 9);
    Sampled each = sample(&sampler, (unsigned)pick(&sampler, 1, 4));
    if (each.bound->failure) continue;
    known++;
    Writer writer = {.arena = logic->arena};
    bound_write(&writer, logic, inputs, each.bound);
    Reader reader = {.arena = logic->arena, .bytes = writer_bytes(&writer)};
    Bound forms[] = {each.bound, bound_shorten(logic, each.bound),
                     bound_read(&reader, logic, inputs)};
    assert_false(reader.failed);
    for (size_t i = 0; i < sizeof forms / sizeof *forms; i++)
      if (!forms[i]->failure &&
          value_of(forms[i], sampler.symbols, sampler.point) < each.value * (1 - 1e-9))
        fail_msg("%s is below %g at (%g, %g)", bound_string(logic, forms[i]), each.value,
                 sampler.point[0], sampler.point[1]);
  }
  assert_true(known > 5000);
}

static void a_cut_serial_form_fails(void **state) {
  Logic *logic = *state;
  Term n = unit_variable(logic, "n");
  Terms inputs = {&n, 1, 1};
  Bound bound =
      bound_multiply(logic, bound_log(logic, size_plus(logic, n, 3)),
                     bound_quantity(logic, (Quantity){QUANTITY_EXTERNAL, .name = "visit"}));
  Writer writer = {.arena = logic->arena};
  bound_write(&writer, logic, inputs, bound);
  Bytes bytes = writer_bytes(&writer);
  for (size_t length = 0; length <= bytes.length; length++) {
    Reader reader = {.arena = logic->arena, .bytes = {bytes.data, length}};
    Bound read = bound_read(&reader, logic, inputs);
    assert_int_equal(reader.failed, length < bytes.length);
    assert_true(reader.failed || bound_compare(read, bound) == 0);
  }
}

int main(void) {
  const struct CMUnitTest tests[] = {
      logic_test(prints_as_a_person_would),
      logic_test(a_power_of_a_logarithm_is_polynomial),
      logic_test(premises_and_reasons_are_passed_on),
      logic_test(an_unknown_absorbs_nothing),
      logic_test(no_simplification_lowers_a_bound),
      logic_test(a_cut_serial_form_fails),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
