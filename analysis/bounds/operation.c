// The factors that have operands, and their simplification.
#include "summa/bound.h"

#include <math.h>

enum {
  MAX_CHOICE_LENGTH = 7,
  MAX_FOLDED_EXPONENT = 256,
  LOG_PRECISION = 1 << 20,
  EXPONENT_PRECISION = 1000,
};

static Bound without_premise(Logic *logic, Bound bound) {
  if (!bound->premise) return bound;
  struct BoundNode node = {.count = bound->count, .products = bound->products};
  return arena_copy(logic->arena, &node, sizeof node);
}

// Premises stand at the top of a bound alone.
static Bound applied(Logic *logic, FactorKind kind, Rational number, Bound first, Bound second) {
  Factor factor = {
      kind, .number = number,
      .operands = {without_premise(logic, first), second ? without_premise(logic, second) : NULL}};
  Bound bound = bound_given(logic, bound_of_factor(logic, factor), first->premise);
  return second ? bound_given(logic, bound, second->premise) : bound;
}

// The least multiple of 1 / precision that is safely above a positive value.
static Rational rounded_up(Logic *logic, double value, int64_t precision) {
  return rational_divide(logic->arena, rational((int64_t)ceil(value * (double)precision + 1e-6)),
                         rational(precision));
}

static bool factor_at_most(Logic *logic, Factor left, Factor right) {
  if (factor_compare(left, right) == 0) return true;
  if (left.kind == FACTOR_SIZE && right.kind == FACTOR_SIZE) {
    Term gap = term_subtract(logic, right.size, left.size);
    return range_at_least(term_range(logic, gap), rational(0));
  }
  if (left.kind == FACTOR_MAXIMUM || left.kind == FACTOR_MINIMUM) {
    Bound other = bound_of_factor(logic, right);
    bool first = bound_at_most(logic, left.operands[0], other);
    return first == (left.kind == FACTOR_MINIMUM) ? first
                                                  : bound_at_most(logic, left.operands[1], other);
  }
  if (right.kind == FACTOR_MAXIMUM) {
    Bound other = bound_of_factor(logic, left);
    return bound_at_most(logic, other, right.operands[0]) ||
           bound_at_most(logic, other, right.operands[1]);
  }
  if (left.kind == right.kind && left.operands[0] && rational_equal(left.number, right.number))
    return bound_at_most(logic, left.operands[0], right.operands[0]);
  return left.kind == FACTOR_FLOOR &&
         bound_at_most(logic, left.operands[0], bound_of_factor(logic, right));
}

// Apart from their coefficients. The cost of a call is at least 1.
static bool product_at_most(Logic *logic, Product left, Product right) {
  if (left.count > right.count) return false;
  for (size_t i = 0; i < right.count; i++)
    if (i < left.count ? !factor_at_most(logic, left.factors[i], right.factors[i])
                       : !right.factors[i].quantity || !quantity_is_cost(right.factors[i].quantity))
      return false;
  return true;
}

static bool same_factors(Logic *logic, Product left, Product right) {
  (void)logic;
  if (left.count != right.count) return false;
  for (size_t i = 0; i < left.count; i++)
    if (factor_compare(left.factors[i], right.factors[i]) != 0) return false;
  return true;
}

// Two bounds, less the parts of the first that were matched with parts of the second.
typedef struct {
  Bound matched[2], rest[2];
} Match;

static Match match(Logic *logic, Bound left, Bound right, bool (*fits)(Logic *, Product, Product)) {
  Arena *arena = logic->arena;
  Bound zero = bound_integer(logic, 0);
  Match result = {{zero, zero}, {zero, zero}};
  Product *spare = arena_array(arena, Product, right->count);
  for (size_t j = 0; j < right->count; j++) spare[j] = right->products[j];
  for (size_t i = 0; i < left->count; i++) {
    Product each = left->products[i];
    for (size_t j = right->count; j-- > 0 && rational_sign(each.coefficient) > 0;) {
      if (rational_sign(spare[j].coefficient) == 0 || !fits(logic, each, spare[j])) continue;
      Product parts[] = {each, spare[j]};
      Rational share =
          parts[rational_compare(each.coefficient, spare[j].coefficient) > 0].coefficient;
      for (size_t k = 0; k < 2; k++) {
        parts[k].coefficient = share;
        result.matched[k] = bound_add(logic, result.matched[k], bound_of_product(logic, parts[k]));
      }
      each.coefficient = rational_subtract(arena, each.coefficient, share);
      spare[j].coefficient = rational_subtract(arena, spare[j].coefficient, share);
    }
    result.rest[0] = bound_add(logic, result.rest[0], bound_of_product(logic, each));
  }
  for (size_t j = 0; j < right->count; j++)
    result.rest[1] = bound_add(logic, result.rest[1], bound_of_product(logic, spare[j]));
  return result;
}

bool bound_at_most(Logic *logic, Bound left, Bound right) {
  if (left->failure || right->failure) return false;
  return left->count == 0 || bound_compare(left, right) == 0 ||
         match(logic, left, right, product_at_most).rest[0]->count == 0;
}

static Bound choice(Logic *logic, FactorKind kind, Bound left, Bound right) {
  bool is_ordered = bound_compare(left, right) < 0;
  return applied(logic, kind, rational(0), is_ordered ? left : right, is_ordered ? right : left);
}

static Bound maximum_of_known(Logic *logic, Bound left, Bound right) {
  if (bound_compare(left, right) == 0 || right->count == 0) return left;
  if (left->count == 0) return right;
  Match same = match(logic, left, right, same_factors);
  Match upward = match(logic, same.rest[0], same.rest[1], product_at_most);
  if (upward.rest[0]->count == 0) return right;
  Match downward = match(logic, upward.rest[1], upward.rest[0], product_at_most);
  Bound common =
      bound_add(logic, same.matched[0], bound_add(logic, upward.matched[1], downward.matched[1]));
  Bound first = downward.rest[0], second = downward.rest[1];
  bool is_plain = first->count > 0 && second->count > 0 && !bound_is_constant(first, NULL) &&
                  !bound_is_constant(second, NULL) &&
                  bound_length(first) + bound_length(second) <= MAX_CHOICE_LENGTH;
  return bound_add(logic, common,
                   is_plain ? choice(logic, FACTOR_MAXIMUM, first, second)
                            : bound_add(logic, first, second));
}

Bound bound_maximum(Logic *logic, Bound left, Bound right) {
  if (left->failure || right->failure) return left->failure ? left : right;
  Bound maximum = maximum_of_known(logic, left, right);
  return bound_given(logic, bound_given(logic, maximum, left->premise), right->premise);
}

Bound bound_minimum(Logic *logic, Bound left, Bound right) {
  if (left->failure || right->failure || left->premise != right->premise ||
      bound_is_full(left) != bound_is_full(right) ||
      bound_length(left) + bound_length(right) > MAX_CHOICE_LENGTH)
    return bound_better(left, right);
  if (bound_at_most(logic, left, right)) return left;
  if (bound_at_most(logic, right, left)) return right;
  return choice(logic, FACTOR_MINIMUM, left, right);
}

static bool is_whole(Product product) {
  for (size_t i = 0; i < product.count; i++) {
    Factor factor = product.factors[i];
    if (factor.kind == FACTOR_ROOT || factor.kind == FACTOR_LOG ||
        !rational_is_integer(factor.number))
      return false;
    if (factor.kind == FACTOR_FLOOR || factor.kind == FACTOR_CEILING) continue;
    for (size_t j = 0; j < 2 && factor.operands[j]; j++)
      for (size_t k = 0; k < factor.operands[j]->count; k++)
        if (!is_whole(factor.operands[j]->products[k])) return false;
  }
  return rational_is_integer(product.coefficient);
}

// Of a bound with no whole product.
static Bound round_fraction(Logic *logic, FactorKind kind, Bound bound) {
  Arena *arena = logic->arena;
  Rational (*round)(Arena *, Rational) = kind == FACTOR_FLOOR ? rational_floor : rational_ceiling;
  Rational value;
  if (bound_is_constant(bound, &value)) return bound_constant(logic, round(arena, value));
  Product first = bound->products[0];
  if (bound->count > 1 || first.count > 1) return applied(logic, kind, rational(0), bound, NULL);
  if (first.factors[0].kind == kind &&
      rational_is_integer(rational_divide(arena, rational(1), first.coefficient)))
    return round_fraction(logic, kind,
                          bound_scale(logic, first.factors[0].operands[0], first.coefficient));
  if (first.factors[0].kind == FACTOR_SIZE) {
    Polynomial exact =
        polynomial_scale(arena, first.factors[0].size->polynomial, first.coefficient);
    Polynomial varying = polynomial_variable_part(exact);
    Term constant = term_constant(logic, round(arena, polynomial_constant_part(exact)));
    if (rational_is_integer(polynomial_content(arena, varying)))
      return bound_size(logic, term_add(logic, term_of(logic, varying), constant));
  }
  return applied(logic, kind, rational(0), bound, NULL);
}

static Bound rounded(Logic *logic, FactorKind kind, Bound bound) {
  if (bound->failure) return bound;
  Bound parts[2] = {bound_integer(logic, 0), bound_integer(logic, 0)};
  for (size_t i = 0; i < bound->count; i++) {
    Bound *part = &parts[is_whole(bound->products[i])];
    *part = bound_add(logic, *part, bound_of_product(logic, bound->products[i]));
  }
  return bound_given(logic, bound_add(logic, parts[1], round_fraction(logic, kind, parts[0])),
                     bound->premise);
}

Bound bound_floor(Logic *logic, Bound bound) { return rounded(logic, FACTOR_FLOOR, bound); }
Bound bound_ceiling(Logic *logic, Bound bound) { return rounded(logic, FACTOR_CEILING, bound); }

// Exact for a power of two.
static Rational log_above(Logic *logic, Rational value, int64_t precision) {
  if (rational_compare(value, rational(1)) <= 0) return rational(0);
  size_t bits = rational_bits(rational_ceiling(logic->arena, value));
  if (rational_equal(value, rational_power(logic->arena, rational(2), (unsigned)bits - 1)))
    return rational((int64_t)bits - 1);
  if (bits > MAX_FOLDED_EXPONENT) return rational((int64_t)bits);
  return rounded_up(logic, log2(rational_to_double(value)), precision);
}

Bound bound_log(Logic *logic, Bound bound) {
  Rational value;
  if (bound->failure) return bound;
  if (!bound_is_constant(bound, &value))
    return applied(logic, FACTOR_LOG, rational(0), bound, NULL);
  return bound_given(logic, bound_constant(logic, log_above(logic, value, LOG_PRECISION)),
                     bound->premise);
}

Bound bound_raise(Logic *logic, Bound bound, Rational exponent) {
  int64_t count;
  Rational value;
  if (bound->failure) return bound;
  if (rational_to_int(exponent, &count)) {
    Bound power = bound_integer(logic, 1);
    for (; count > 0 && !power->failure; count--) power = bound_multiply(logic, power, bound);
    return power;
  }
  if (bound->count == 0) return bound;
  double folded = bound_is_constant(bound, &value)
                      ? pow(rational_to_double(value), rational_to_double(exponent))
                      : INFINITY;
  if (folded > INT32_MAX) return applied(logic, FACTOR_ROOT, exponent, bound, NULL);
  return bound_given(logic, bound_constant(logic, rounded_up(logic, folded, 1)), bound->premise);
}

// base^(c log2 x) is x^(c log2 base), for x >= 1.
static Bound power_of_product(Logic *logic, Rational base, Product exponent) {
  Arena *arena = logic->arena;
  int64_t count;
  if (exponent.count == 0 &&
      rational_to_int(rational_ceiling(arena, exponent.coefficient), &count) &&
      count <= MAX_FOLDED_EXPONENT)
    return bound_constant(logic, rational_power(arena, base, (unsigned)count));
  const Factor *sole = exponent.count == 1 ? exponent.factors : NULL;
  if (sole && sole->kind == FACTOR_LOG)
    return bound_raise(
        logic, bound_maximum(logic, sole->operands[0], bound_integer(logic, 1)),
        rational_multiply(arena, exponent.coefficient, log_above(logic, base, EXPONENT_PRECISION)));
  if (sole && sole->kind == FACTOR_FLOOR && bound_growth(sole->operands[0]).degree == 0)
    return bound_power(logic, base, bound_scale(logic, sole->operands[0], exponent.coefficient));
  Bound whole = bound_of_product(logic, exponent);
  Growth growth = bound_growth(whole);
  if (!bound_is_linear(whole) || (growth.degree == 0 && growth.log > 0))
    return bound_failure(logic, (Reason){.kind = REASON_TOO_FAST});
  return applied(logic, FACTOR_POWER, base, whole, NULL);
}

Bound bound_power(Logic *logic, Rational base, Bound exponent) {
  Bound power = bound_integer(logic, 1);
  if (rational_compare(base, rational(1)) <= 0) return power;
  if (exponent->failure) return exponent;
  for (size_t i = 0; i < exponent->count; i++)
    power = bound_multiply(logic, power, power_of_product(logic, base, exponent->products[i]));
  return bound_given(logic, power, exponent->premise);
}

Bound bound_operation(Logic *logic, Factor factor, Bound first, Bound second) {
  switch (factor.kind) {
  case FACTOR_FLOOR:
  case FACTOR_CEILING: return rounded(logic, factor.kind, first);
  case FACTOR_MAXIMUM: return bound_maximum(logic, first, second);
  case FACTOR_MINIMUM: return bound_minimum(logic, first, second);
  case FACTOR_ROOT: return bound_raise(logic, first, factor.number);
  case FACTOR_POWER: return bound_power(logic, factor.number, first);
  case FACTOR_LOG: return bound_log(logic, first);
  case FACTOR_SIZE: return bound_size(logic, factor.size);
  default: return bound_of_factor(logic, factor);
  }
}
