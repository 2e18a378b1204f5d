// Whether one order is within another. A proof matches products size by size. A disproof is a way
// for the names to grow, as powers of one parameter, under which the first outgrows the second.
#include "order.h"

#include <math.h>
#include <string.h>

enum { MOST_STEPS = 400, MOST_WEIGHT = 2, MOST_TRIALS = 729, MEAN_PARTS = 12, MOST_FOR_MEANS = 12 };
static const Growth CONSTANT = {1, 0, 0};

typedef struct {
  Arena *arena;
  Order limit;
  Inputs inputs;
  size_t steps;
} Proof;

static Growth growth_in(OrderProduct product, const Size *size) {
  for (size_t i = 0; i < product.factors.count; i++)
    if (strcmp(product.factors.items[i].size->key, size->key) == 0)
      return product.factors.items[i].growth;
  return CONSTANT;
}

// A weighted geometric mean of two products is at most their sum.
static bool is_below_mean(OrderProduct product, OrderProduct first, OrderProduct second,
                          double weight) {
  for (size_t i = 0; i < product.factors.count; i++) {
    OrderFactor each = product.factors.items[i];
    Growth left = growth_in(first, each.size), right = growth_in(second, each.size);
    Growth mean = {pow(left.base, weight) * pow(right.base, 1 - weight),
                   left.degree * weight + right.degree * (1 - weight),
                   left.log * weight + right.log * (1 - weight)};
    if (growth_compare(each.growth, mean) > 0) return false;
  }
  return true;
}

static bool is_matched(OrderProduct product, Order limit) {
  for (size_t i = 0; i < limit.count; i++) {
    if (is_below_mean(product, limit.items[i], limit.items[i], 1)) return true;
    for (size_t k = 0; k < i && limit.count <= MOST_FOR_MEANS; k++)
      for (int part = 1; part < MEAN_PARTS; part++)
        if (is_below_mean(product, limit.items[i], limit.items[k], (double)part / MEAN_PARTS))
          return true;
  }
  return false;
}

static bool is_never_negative(const Proof *proof, Order order) {
  Strings names = {0};
  order_names(proof->arena, order, &names);
  size_t found = 0;
  for (size_t i = 0; i < names.count; i++) {
    bool is_unsigned = false;
    for (size_t k = 0; k < proof->inputs.count; k++)
      is_unsigned |= proof->inputs.items[k].is_unsigned &&
                     strcmp(proof->inputs.items[k].name, names.items[i]) == 0;
    found += is_unsigned;
  }
  return found == names.count;
}

// The product with another order in the place of one of its sizes.
static Order replaced(Arena *arena, OrderProduct product, size_t at, Order other) {
  Growth growth = product.factors.items[at].growth;
  vector_detach(arena, &product.factors);
  memmove(product.factors.items + at, product.factors.items + at + 1,
          (--product.factors.count - at) * sizeof(OrderFactor));
  Order parts[] = {
      order_power(arena, order_constant(arena, growth.base), growth.base > 1 ? other : (Order){0}),
      order_power(arena, other, order_constant(arena, growth.degree)),
      order_power(arena, order_log(arena, other), order_constant(arena, growth.log)),
  };
  Order order = {&product, 1, 1};
  for (size_t i = 0; i < sizeof parts / sizeof *parts; i++)
    order = order_multiply(arena, order, order_add(arena, parts[i], order_constant(arena, 1)));
  return order;
}

// A product with a maximum in it is as large as the sum of the products with each of its parts.
static Order without_maxima(Proof *proof, Order order) {
  Arena *arena = proof->arena;
  Order sum = {0};
  for (size_t i = 0; i < order.count; i++) {
    OrderProduct product = order.items[i];
    size_t at = 0;
    while (at < product.factors.count && product.factors.items[at].size->kind != SIZE_MAXIMUM) at++;
    if (at == product.factors.count || proof->steps++ >= MOST_STEPS) {
      sum = order_add(arena, sum, (Order){&product, 1, 1});
      continue;
    }
    const Order *parts = product.factors.items[at].size->parts;
    for (size_t k = 0; k < 2; k++)
      sum = order_add(arena, sum, without_maxima(proof, replaced(arena, product, at, parts[k])));
  }
  return sum;
}

static bool is_within(Proof *proof, Order order);

static bool is_product_within(Proof *proof, OrderProduct product) {
  if (is_matched(product, proof->limit)) return true;
  for (size_t i = 0; i < product.factors.count; i++) {
    const Size *size = product.factors.items[i].size;
    size_t greater = size->kind == SIZE_MINIMUM ? 2
                                                : size->kind == SIZE_DIFFERENCE &&
                                                      is_never_negative(proof, size->parts[1]);
    for (size_t k = 0; k < greater && proof->steps++ < MOST_STEPS; k++)
      if (is_within(proof, replaced(proof->arena, product, i, size->parts[k]))) return true;
  }
  return false;
}

static bool is_within(Proof *proof, Order order) {
  order = without_maxima(proof, order);
  for (size_t i = 0; i < order.count; i++)
    if (!is_product_within(proof, order.items[i])) return false;
  return true;
}

// Each name is t^weight, for a large t. The cost of an unknown function is not taken to grow.
typedef struct {
  Strings names;
  unsigned *weights;
  bool is_unclear;
} Trial;

static Growth growth_of(Trial *trial, Order order);

static Growth growth_of_size(Trial *trial, const Size *size) {
  if (size->kind == SIZE_NAME) {
    size_t at = 0;
    while (strcmp(trial->names.items[at], size->key) != 0) at++;
    return strncmp(size->key, "cost(", strlen("cost(")) == 0 ? CONSTANT
                                                             : (Growth){1, trial->weights[at], 0};
  }
  Growth first = growth_of(trial, size->parts[0]), second = growth_of(trial, size->parts[1]);
  int order = growth_compare(first, second);
  if (size->kind == SIZE_MINIMUM) return order < 0 ? first : second;
  if (size->kind == SIZE_MAXIMUM) return order > 0 ? first : second;
  bool is_constant = order == 0 && growth_compare(first, CONSTANT) == 0;
  trial->is_unclear |= !is_constant && (order == 0 || size->kind == SIZE_OPAQUE);
  return order > 0 ? first : CONSTANT;
}

static Growth growth_of(Trial *trial, Order order) {
  Growth fastest = CONSTANT;
  for (size_t i = 0; i < order.count; i++) {
    Growth product = CONSTANT;
    for (size_t k = 0; k < order.items[i].factors.count; k++) {
      OrderFactor each = order.items[i].factors.items[k];
      Growth size = growth_of_size(trial, each.size);
      if (growth_compare(size, CONSTANT) == 0) continue;
      trial->is_unclear |= size.base > 1 || size.degree == 0 ||
                           (each.growth.base > 1 && growth_compare(size, (Growth){1, 1, 0}) != 0);
      product = (Growth){product.base * each.growth.base,
                         product.degree + size.degree * each.growth.degree,
                         product.log + size.log * each.growth.degree + each.growth.log};
    }
    if (growth_compare(product, fastest) > 0) fastest = product;
  }
  return fastest;
}

static bool outgrows(Trial trial, Order order, Order limit) {
  return growth_compare(growth_of(&trial, order), growth_of(&trial, limit)) > 0 &&
         !trial.is_unclear;
}

static bool exceeds(Arena *arena, Order order, Order limit) {
  Trial trial = {0};
  order_names(arena, order, &trial.names);
  order_names(arena, limit, &trial.names);
  size_t count = trial.names.count;
  trial.weights = arena_array(arena, unsigned, count);
  for (size_t i = 0; i < order.count; i++) {
    Strings own = {0};
    order_names(arena, (Order){&order.items[i], 1, 1}, &own);
    for (size_t k = 0; k < count; k++) {
      trial.weights[k] = 0;
      for (size_t n = 0; n < own.count; n++)
        trial.weights[k] |= strcmp(own.items[n], trial.names.items[k]) == 0;
    }
    if (outgrows(trial, order, limit)) return true;
  }
  for (unsigned number = 1; number < MOST_TRIALS; number++) {
    unsigned rest = number;
    for (size_t k = 0; k < count; k++, rest /= MOST_WEIGHT + 1)
      trial.weights[k] = rest % (MOST_WEIGHT + 1);
    if (rest) break;
    if (outgrows(trial, order, limit)) return true;
  }
  return false;
}

OrderComparison order_compare(Arena *arena, Order order, Order limit, Inputs inputs) {
  Order expanded = without_maxima(&(Proof){.arena = arena}, limit);
  if (is_within(&(Proof){arena, expanded, inputs, 0}, order)) return ORDER_WITHIN;
  return exceeds(arena, order, limit) ? ORDER_EXCEEDS : ORDER_UNDECIDED;
}
