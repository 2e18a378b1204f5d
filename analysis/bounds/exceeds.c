// Shows that one order is not within another: by a way for the inputs to grow, as powers of one
// large number t, under which the first outgrows the second.
#include "summa/order.h"

#include <math.h>

enum { MOST_WEIGHT = 2, MOST_TRIALS = 729 };
static const double LOG_LOG = 1e-6; // log log t is taken as so low a power of log t

// The leading term of a function of t. A base that is infinite outgrows every other.
typedef struct {
  Growth growth;
  double coefficient;
  bool has_tail; // it leaves out terms that grow too
} Leading;

static const Leading ONE = {{1, 0, 0}, 1, false};

typedef struct {
  Logic *logic;
  Map values; // the Leading of each symbol, by its id
  bool shows_magnitudes;
  bool is_unclear;
} Trial;

static bool grows(Leading value) { return growth_compare(value.growth, ONE.growth) > 0; }

static int compare(Trial *trial, Leading left, Leading right) {
  trial->is_unclear |= isinf(left.growth.base) && isinf(right.growth.base);
  return growth_compare(left.growth, right.growth);
}

static Leading sum_of(Leading left, Leading right) {
  int order = growth_compare(left.growth, right.growth);
  Leading sum = order < 0 ? right : left, other = order < 0 ? left : right;
  if (order == 0) sum.coefficient += other.coefficient;
  sum.has_tail |= order == 0 ? other.has_tail : grows(other);
  return sum;
}

static Leading product_of(Leading left, Leading right) {
  Growth first = left.growth, second = right.growth;
  return (Leading){{first.base * second.base, first.degree + second.degree, first.log + second.log},
                   left.coefficient * right.coefficient,
                   left.has_tail || right.has_tail};
}

static Leading difference_of(Trial *trial, Leading left, Leading right) {
  int order = compare(trial, left, right);
  trial->is_unclear |= order == 0 && grows(left);
  left.has_tail |= grows(right);
  return order > 0 ? left : ONE;
}

static Leading constant(Rational value) {
  return (Leading){ONE.growth, fabs(rational_to_double(value)), false};
}

static Leading of_size(Trial *trial, Term size) {
  Polynomial varying = polynomial_variable_part(size->polynomial);
  Leading sides[2] = {constant(rational(0)), constant(rational(0))};
  for (size_t i = 0; i < varying.count; i++) {
    Summand each = varying.summands[i];
    Leading product = constant(each.coefficient);
    for (size_t k = 0; k < each.monomial.degree; k++) {
      const Leading *value = map_get(&trial->values, each.monomial.factors[k]);
      if (value) product = product_of(product, *value);
    }
    bool is_magnitude = trial->shows_magnitudes && varying.count == 1;
    Leading *side = &sides[rational_sign(each.coefficient) < 0 && !is_magnitude];
    *side = sum_of(*side, product);
  }
  return sides[1].coefficient > 0 ? difference_of(trial, sides[0], sides[1]) : sides[0];
}

static Leading power_of(Trial *trial, double base, Leading exponent) {
  if (!grows(exponent)) return ONE;
  int order = growth_compare(exponent.growth, (Growth){1, 1, 0});
  trial->is_unclear |= order < 0 || (order == 0 && exponent.has_tail);
  return (Leading){{order > 0 ? INFINITY : pow(base, exponent.coefficient), 0, 0}, 1, true};
}

static Leading log_of(Trial *trial, Leading operand) {
  Growth growth = operand.growth;
  if (!grows(operand)) return ONE;
  trial->is_unclear |= isinf(growth.base);
  if (growth.base > 1) return (Leading){{1, 1, 0}, log2(growth.base), true};
  if (growth.degree > 0) return (Leading){{1, 0, 1}, growth.degree, true};
  trial->is_unclear |= growth.log < sqrt(LOG_LOG);
  return (Leading){{1, 0, LOG_LOG}, 1, true};
}

static Leading of_bound(Trial *trial, Bound bound);

static Leading of_factor(Trial *trial, Factor factor) {
  if (factor.kind == FACTOR_SIZE) return of_size(trial, factor.size);
  if (!factor.operands[0]) return ONE;
  Leading first = of_bound(trial, factor.operands[0]);
  double number = rational_to_double(factor.number);
  switch (factor.kind) {
  case FACTOR_MAXIMUM:
  case FACTOR_MINIMUM: {
    Leading second = of_bound(trial, factor.operands[1]);
    int order = growth_compare(first.growth, second.growth);
    if (order == 0) first.has_tail = second.has_tail = first.has_tail || second.has_tail;
    bool is_greater = order ? order > 0 : first.coefficient > second.coefficient;
    return is_greater == (factor.kind == FACTOR_MAXIMUM) ? first : second;
  }
  case FACTOR_ROOT: {
    Growth growth = first.growth;
    return (Leading){{pow(growth.base, number), growth.degree * number, growth.log * number},
                     pow(first.coefficient, number),
                     first.has_tail};
  }
  case FACTOR_POWER: return power_of(trial, number, first);
  case FACTOR_LOG: return log_of(trial, first);
  default: return first;
  }
}

static Leading of_bound(Trial *trial, Bound bound) {
  Leading sum = constant(rational(0));
  for (size_t i = 0; i < bound->count; i++) {
    Leading product = constant(bound->products[i].coefficient);
    for (size_t k = 0; k < bound->products[i].count; k++)
      product = product_of(product, of_factor(trial, bound->products[i].factors[k]));
    sum = sum_of(sum, product);
  }
  return sum;
}

static Leading *value_of(Trial *trial, const Symbol *symbol) {
  Leading *value = map_get(&trial->values, symbol->id);
  if (value) return value;
  value = arena_copy(trial->logic->arena, &ONE, sizeof ONE);
  map_put(trial->logic->arena, &trial->values, symbol->id, value);
  return value;
}

static bool outgrows(Trial *trial, Bound order, Limit limit) {
  trial->is_unclear = trial->shows_magnitudes = false;
  for (size_t i = 0; i < limit.differences.count; i++) {
    Difference each = limit.differences.items[i];
    Leading added = of_bound(trial, each.sides[0]), taken = of_bound(trial, each.sides[1]);
    *value_of(trial, term_symbol(trial->logic, each.symbol)) = difference_of(trial, added, taken);
  }
  Leading most = of_bound(trial, limit.bound);
  trial->shows_magnitudes = true;
  Leading own = of_bound(trial, order);
  return compare(trial, own, most) > 0 && !trial->is_unclear;
}

typedef VECTOR(Leading *) Inputs;

// Gives the work of one evaluation of the bound.
static int64_t add_inputs(Trial *trial, Inputs *inputs, Bound bound) {
  Survey survey = survey_of_bound(trial->logic, bound);
  for (size_t i = 0; i < survey.symbols.count; i++)
    if (!map_get(&trial->values, survey.symbols.items[i]->id))
      vector_push(trial->logic->arena, inputs, value_of(trial, survey.symbols.items[i]));
  return (int64_t)(bound_length(bound) + survey.symbols.count) + 1;
}

// First the inputs of each product grow alone. Then the first few inputs try all weights.
bool order_exceeds(Logic *logic, Budget *budget, Bound order, Limit limit) {
  Trial trial = {.logic = logic};
  Inputs inputs = {0};
  for (size_t i = 0; i < limit.differences.count; i++)
    value_of(&trial, term_symbol(logic, limit.differences.items[i].symbol));
  int64_t work = add_inputs(&trial, &inputs, order);
  work += add_inputs(&trial, &inputs, limit.bound);
  for (size_t i = 0; i < 2 * limit.differences.count; i++)
    work += add_inputs(&trial, &inputs, limit.differences.items[i / 2].sides[i % 2]);
  for (size_t i = 0; i < order->count && budget_spend(budget, work); i++) {
    Symbols own = survey_of_bound(logic, bound_of_product(logic, order->products[i])).symbols;
    for (size_t k = 0; k < inputs.count; k++) inputs.items[k]->growth.degree = 0;
    for (size_t k = 0; k < own.count; k++) value_of(&trial, own.items[k])->growth.degree = 1;
    if (outgrows(&trial, order, limit)) return true;
  }
  for (unsigned number = 1; number < MOST_TRIALS && budget_spend(budget, work); number++) {
    unsigned rest = number;
    for (size_t k = 0; k < inputs.count; k++, rest /= MOST_WEIGHT + 1)
      inputs.items[k]->growth.degree = rest % (MOST_WEIGHT + 1);
    if (rest) break;
    if (outgrows(&trial, order, limit)) return true;
  }
  return false;
}

// A proof may take half of the budget, so that a long search for one hides no disproof.
OrderComparison order_compare(Logic *logic, Budget *budget, Bound order, Limit limit) {
  if (order_is_within(logic, budget_within(logic->arena, budget, budget_left(budget) / 2), order,
                      limit))
    return ORDER_WITHIN;
  return order_exceeds(logic, budget, order, limit) ? ORDER_EXCEEDS : ORDER_UNDECIDED;
}
