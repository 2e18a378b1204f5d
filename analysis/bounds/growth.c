// How fast bounds grow, and which of two is better.
#include "summa/bound.h"

#include <math.h>

enum { LARGE_SIZE = 1000 };
static const double TOLERANCE = 1e-9;

// With each input, or difference of inputs, taken as `n`.
static double size_at(Term size, double n) {
  double sides[2] = {0, 0};
  Polynomial varying = polynomial_variable_part(size->polynomial);
  for (size_t i = 0; i < varying.count; i++) {
    double coefficient = rational_to_double(varying.summands[i].coefficient);
    sides[coefficient < 0] +=
        fabs(coefficient) * pow(n, (double)varying.summands[i].monomial.degree);
  }
  return fmax(0, fmax(sides[0], sides[1]) +
                     rational_to_double(polynomial_constant_part(size->polynomial)));
}

// Of a quantity or a condition.
static bool grows_like_n(Factor leaf) { return leaf.quantity && !quantity_is_cost(leaf.quantity); }

static double value_at(Bound bound, double n);

static double factor_at(Factor factor, double n) {
  if (factor.kind == FACTOR_SIZE) return size_at(factor.size, n);
  if (!factor.operands[0]) return grows_like_n(factor) ? n : 1;
  double first = value_at(factor.operands[0], n);
  switch (factor.kind) {
  case FACTOR_MAXIMUM: return fmax(first, value_at(factor.operands[1], n));
  case FACTOR_MINIMUM: return fmin(first, value_at(factor.operands[1], n));
  case FACTOR_ROOT: return pow(first, rational_to_double(factor.number));
  case FACTOR_POWER: return pow(rational_to_double(factor.number), first);
  case FACTOR_LOG: return log2(fmax(1, first));
  default: return first;
  }
}

static double value_at(Bound bound, double n) {
  double sum = 0;
  for (size_t i = 0; i < bound->count; i++) {
    double product = rational_to_double(bound->products[i].coefficient);
    for (size_t j = 0; j < bound->products[i].count; j++)
      product *= factor_at(bound->products[i].factors[j], n);
    sum += product;
  }
  return sum;
}

// Of a bound that grows linearly.
static double slope(Bound bound) {
  const double far = 0x1p36;
  return round((value_at(bound, 2 * far) - value_at(bound, far)) / far * 1e6) / 1e6;
}

static int compare_numbers(double left, double right) {
  return (left > right + TOLERANCE) - (left < right - TOLERANCE);
}

int growth_compare(Growth left, Growth right) {
  int order = compare_numbers(left.base, right.base);
  if (order == 0) order = compare_numbers(left.degree, right.degree);
  return order ? order : compare_numbers(left.log, right.log);
}

static Growth factor_growth(Factor factor) {
  if (factor.kind == FACTOR_SIZE)
    return (Growth){1, (double)polynomial_degree(factor.size->polynomial), 0};
  if (!factor.operands[0]) return (Growth){1, grows_like_n(factor), 0};
  Growth first = bound_growth(factor.operands[0]);
  double number = rational_to_double(factor.number);
  switch (factor.kind) {
  case FACTOR_MAXIMUM:
  case FACTOR_MINIMUM: {
    Growth second = bound_growth(factor.operands[1]);
    return (growth_compare(first, second) > 0) == (factor.kind == FACTOR_MAXIMUM) ? first : second;
  }
  case FACTOR_ROOT:
    return (Growth){pow(first.base, number), first.degree * number, first.log * number};
  case FACTOR_POWER:
    if (first.degree > 0 && first.degree < 1) return (Growth){number, 0, 0};
    return (Growth){pow(number, slope(factor.operands[0])), 0, 0};
  case FACTOR_LOG:
    return first.base > 1 ? (Growth){1, 1, 0} : (Growth){1, 0, first.degree > 0 || first.log > 0};
  default: return first;
  }
}

Growth bound_growth(Bound bound) {
  Growth fastest = {1, 0, 0};
  for (size_t i = 0; i < bound->count; i++) {
    Growth growth = {1, 0, 0};
    for (size_t j = 0; j < bound->products[i].count; j++) {
      Growth each = factor_growth(bound->products[i].factors[j]);
      growth =
          (Growth){growth.base * each.base, growth.degree + each.degree, growth.log + each.log};
    }
    if (growth_compare(growth, fastest) > 0) fastest = growth;
  }
  return fastest;
}

bool bound_is_linear(Bound bound) {
  return !bound->failure && growth_compare(bound_growth(bound), (Growth){1, 1, 0}) <= 0;
}

static QuantityKind worst_kind(Bound bound) {
  const Quantity *worst = bound_worst_unknown(bound);
  return worst ? worst->kind : QUANTITY_EXTERNAL;
}

Bound bound_better(Bound left, Bound right) {
  if (!left || !right) return left ? left : right;
  if (left->failure && right->failure)
    return left->failure->kind || !right->failure->kind ? left : right;
  if (left->failure || right->failure) return right->failure ? left : right;
  if (worst_kind(left) != worst_kind(right))
    return worst_kind(left) < worst_kind(right) ? left : right;
  if (!left->premise != !right->premise) return left->premise ? right : left;
  int order = growth_compare(bound_growth(left), bound_growth(right));
  if (order == 0) order = compare_numbers(value_at(left, LARGE_SIZE), value_at(right, LARGE_SIZE));
  return order <= 0 ? left : right;
}
