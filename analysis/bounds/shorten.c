// The shorter forms of a bound: a readable one, and its order.
#include "summa/order.h"

enum { READABLE_LENGTH = 14, BEARABLE_LENGTH = 24, READABLE_DENOMINATOR = 1000 };

static Bound map_factors(Logic *logic, Bound bound, Bound (*replace)(Logic *, Factor)) {
  Bound sum = bound_integer(logic, 0);
  for (size_t i = 0; i < bound->count; i++) {
    Bound product = bound_constant(logic, bound->products[i].coefficient);
    for (size_t j = 0; j < bound->products[i].count; j++)
      product = bound_multiply(logic, product, replace(logic, bound->products[i].factors[j]));
    sum = bound_add(logic, sum, product);
  }
  return sum;
}

// No less than the factor, and with no choice, rounding or constant inside.
static Bound coarse_factor(Logic *logic, Factor factor) {
  if (factor.kind == FACTOR_SIZE) {
    Polynomial size = factor.size->polynomial;
    return bound_add(logic, bound_size(logic, term_of(logic, polynomial_variable_part(size))),
                     bound_constant(logic, polynomial_constant_part(size)));
  }
  Bound operands[2] = {0};
  for (size_t i = 0; i < 2 && factor.operands[i]; i++)
    operands[i] = map_factors(logic, factor.operands[i], coarse_factor);
  switch (factor.kind) {
  case FACTOR_FLOOR: return operands[0];
  case FACTOR_CEILING: return bound_plus(logic, operands[0], 1);
  case FACTOR_MAXIMUM: return bound_add(logic, operands[0], operands[1]);
  case FACTOR_MINIMUM: return bound_better(operands[0], operands[1]);
  default: return bound_operation(logic, factor, operands[0], operands[1]);
  }
}

// Marks the factors of `whole` that `part` lacks. False if `part` has others.
static bool find_lacking(Product part, Product whole, bool *is_lacking) {
  size_t found = 0;
  for (size_t i = 0; i < whole.count; i++) {
    is_lacking[i] =
        found == part.count || factor_compare(part.factors[found], whole.factors[i]) != 0;
    found += !is_lacking[i];
  }
  return found == part.count;
}

static Bound at_least_one(Logic *logic, Factor factor) {
  Bound plain = bound_of_factor(logic, factor);
  if ((factor.quantity && quantity_is_cost(factor.quantity)) || factor.kind == FACTOR_POWER)
    return plain;
  return bound_of_factor(logic,
                         (Factor){FACTOR_MAXIMUM, .operands = {bound_integer(logic, 1), plain}});
}

// Each product takes in those that divide it, once the factors that they lack are at least 1.
static Bound with_lower_terms_absorbed(Logic *logic, Bound bound) {
  Arena *arena = logic->arena;
  bool *is_absorbed = arena_array(arena, bool, bound->count);
  Bound sum = bound_integer(logic, 0);
  for (size_t i = 0; i < bound->count; i++) {
    if (is_absorbed[i]) continue;
    Product whole = bound->products[i];
    bool *is_lacking = arena_array(arena, bool, whole.count);
    Bound raised = bound_integer(logic, 0);
    for (size_t j = i + 1; j < bound->count; j++) {
      Product part = bound->products[j];
      if (is_absorbed[j] || part.count == 0 || !find_lacking(part, whole, is_lacking)) continue;
      is_absorbed[j] = true;
      whole.coefficient = rational_add(arena, whole.coefficient, part.coefficient);
      for (size_t k = 0; k < whole.count; k++)
        if (is_lacking[k])
          raised = bound_add(logic, raised, bound_of_factor(logic, whole.factors[k]));
    }
    Bound product = bound_constant(logic, whole.coefficient);
    for (size_t k = 0; k < whole.count; k++) {
      bool is_raised = false;
      for (size_t j = 0; j < raised->count; j++)
        is_raised |= factor_compare(raised->products[j].factors[0], whole.factors[k]) == 0;
      product = bound_multiply(logic, product,
                               is_raised ? at_least_one(logic, whole.factors[k])
                                         : bound_of_factor(logic, whole.factors[k]));
    }
    sum = bound_add(logic, sum, product);
  }
  return sum;
}

// With no coefficient that is hard to read.
static Bound with_round_numbers(Logic *logic, Bound bound) {
  Bound sum = bound_integer(logic, 0);
  for (size_t i = 0; i < bound->count; i++) {
    Product each = bound->products[i];
    Rational denominator = rational_denominator(logic->arena, each.coefficient);
    if (each.count == 0 || (rational_compare(denominator, rational(READABLE_DENOMINATOR)) > 0 &&
                            rational_compare(each.coefficient, rational(1)) > 0))
      each.coefficient = rational_ceiling(logic->arena, each.coefficient);
    sum = bound_add(logic, sum, bound_of_product(logic, each));
  }
  return sum;
}

Bound bound_shorten(Logic *logic, Bound bound) {
  if (bound->failure) return bound;
  Bound shorter = bound;
  if (bound_length(bound) > READABLE_LENGTH) {
    Bound coarse = map_factors(logic, bound, coarse_factor);
    if (!coarse->failure && bound_length(coarse) < bound_length(bound)) shorter = coarse;
  }
  if (bound_length(shorter) > BEARABLE_LENGTH) {
    Bound absorbed = with_lower_terms_absorbed(logic, shorter);
    if (!absorbed->failure && absorbed->count < shorter->count) shorter = absorbed;
  }
  return bound_given(logic, with_round_numbers(logic, shorter), bound->premise);
}

static bool has_positive_summand(Polynomial polynomial) {
  for (size_t i = 0; i < polynomial.count; i++)
    if (rational_sign(polynomial.summands[i].coefficient) > 0) return true;
  return false;
}

// A difference stays one size. A sum is taken apart, and so is a negated one.
static Bound size_order(Logic *logic, Term size) {
  Polynomial varying = polynomial_variable_part(size->polynomial);
  size_t degree = polynomial_degree(varying);
  Bound sum = bound_integer(logic, 0);
  for (size_t i = 0; i < varying.count; i++) {
    Summand each = varying.summands[i];
    if (!has_positive_summand(varying)) {
      sum =
          bound_add(logic, sum,
                    bound_size(logic, term_negate(logic, term_of_monomial(logic, each.monomial))));
      continue;
    }
    if (rational_sign(each.coefficient) < 0 && each.monomial.degree == degree)
      return bound_size(logic, term_of(logic, varying));
    Bound product = bound_integer(logic, rational_sign(each.coefficient));
    for (size_t j = 0; j < each.monomial.degree; j++)
      product = bound_multiply(
          logic, product, bound_size(logic, logic->symbols.items[each.monomial.factors[j]]->term));
    sum = bound_add(logic, sum, product);
  }
  return sum;
}

static Bound exponent_order(Logic *logic, Bound exponent) {
  Bound coarse = map_factors(logic, exponent, coarse_factor), sum = bound_integer(logic, 0);
  for (size_t i = 0; i < coarse->count && coarse->products[i].count > 0; i++)
    sum = bound_add(logic, sum, bound_of_product(logic, coarse->products[i]));
  return sum;
}

static Bound factor_order(Logic *logic, Factor factor) {
  Bound one = bound_integer(logic, 1);
  if (factor.kind == FACTOR_SIZE) return bound_add(logic, size_order(logic, factor.size), one);
  if (!factor.operands[0]) return bound_of_factor(logic, factor);
  if (factor.kind == FACTOR_POWER)
    return bound_power(logic, factor.number, exponent_order(logic, factor.operands[0]));
  Bound first = bound_order(logic, factor.operands[0]);
  Bound second = factor.operands[1] ? bound_order(logic, factor.operands[1]) : NULL;
  if (factor.kind == FACTOR_FLOOR || factor.kind == FACTOR_CEILING) return first;
  if (factor.kind == FACTOR_MAXIMUM) return bound_add(logic, first, second);
  if (second && growth_compare(bound_growth(first), bound_growth(second)) != 0)
    return bound_better(first, second);
  if (bound_is_constant(first, NULL)) return one;
  return bound_operation(logic, factor, first, second);
}

typedef struct {
  Logic *logic;
  Terms sizes;
} Sizes;

static Bound note_size(void *context, Term size) {
  Sizes *sizes = context;
  terms_include(sizes->logic, &sizes->sizes, size);
  return bound_size(sizes->logic, size);
}

static bool is_listed(const Sizes *sizes, Term size) {
  for (size_t i = 0; i < sizes->sizes.count; i++)
    if (sizes->sizes.items[i] == size) return true;
  return false;
}

// In an order, -x stands for the magnitude of x. A difference is no news beside its own parts.
static Bound plainer_size(void *context, Term size) {
  const Sizes *sizes = context;
  Logic *logic = sizes->logic;
  Bound parts = bound_integer(logic, 0);
  for (size_t i = 0; i < size->polynomial.count; i++) {
    Summand each = size->polynomial.summands[i];
    Term part = term_of_monomial(logic, each.monomial), negated = term_negate(logic, part);
    bool is_negative = rational_sign(each.coefficient) < 0;
    if (is_listed(sizes, negated))
      parts = bound_add(logic, parts, bound_size(logic, negated));
    else if (!is_negative && is_listed(sizes, part))
      parts = bound_add(logic, parts, bound_size(logic, part));
    else if (!is_negative || !range_at_least(term_range(logic, part), rational(0)))
      return bound_size(logic, size);
  }
  return parts;
}

Bound bound_order(Logic *logic, Bound bound) {
  if (bound_is_constant(bound, NULL)) return bound_integer(logic, 1);
  Sizes sizes = {.logic = logic};
  Bound all = bound_map(logic, map_factors(logic, bound, factor_order), note_size, &sizes);
  all = bound_plus(logic, bound_map(logic, all, plainer_size, &sizes), 1);
  return all->failure ? bound : order_without_dominated(logic, all);
}

static Bound one_if_unknown(void *logic, const Quantity *quantity) {
  return quantity->kind == QUANTITY_EXTERNAL ? bound_quantity(logic, *quantity)
                                             : bound_integer(logic, 1);
}

Bound bound_known_order(Logic *logic, Bound bound) {
  return bound_order(logic, bound_map_quantities(logic, bound, one_if_unknown, logic));
}
