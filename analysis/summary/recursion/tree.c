// A flow is at least as great at a call as at all its children together. So the sum over a tree of
// flow * w(size) is at most the root's flow times the greatest sum of w along one path, and that is
// a geometric series or a count of levels.
#include "tree.h"

#include <math.h>

enum { COEFFICIENT_PARTS = 100 };

static void add_to(Logic *logic, Bound *sum, Bound more) {
  *sum = *sum ? bound_add(logic, *sum, more) : more;
}

static Bound constant_part(Logic *logic, NodeCost cost) {
  return cost.each[0] ? cost.each[0] : bound_integer(logic, 0);
}

static NodeCost node_cost_add(Logic *logic, NodeCost left, NodeCost right) {
  if (right.failure) return right;
  for (size_t degree = 0; degree <= MAX_DEGREE; degree++) {
    if (right.each[degree]) add_to(logic, &left.each[degree], right.each[degree]);
    if (right.paid[degree]) add_to(logic, &left.paid[degree], right.paid[degree]);
  }
  return left;
}

static void raise_to(Logic *logic, Bound *bound, Bound other) {
  if (other) *bound = *bound ? bound_maximum(logic, *bound, other) : other;
}

NodeCost node_cost_maximum(Logic *logic, NodeCost left, NodeCost right) {
  if (!left.failure) left.failure = right.failure;
  for (size_t degree = 0; degree <= MAX_DEGREE; degree++) {
    raise_to(logic, &left.each[degree], right.each[degree]);
    raise_to(logic, &left.paid[degree], right.paid[degree]);
  }
  return left;
}

static void add_product(Logic *logic, NodeCost *cost, bool is_paid, size_t degree, Bound left,
                        Bound right) {
  if (!left || !right) return;
  if (degree > MAX_DEGREE)
    cost->failure = bound_failure(logic, (Reason){.kind = REASON_TOO_LONG});
  else
    add_to(logic, &(is_paid ? cost->paid : cost->each)[degree], bound_multiply(logic, left, right));
}

// What is paid for is no more than the size.
static NodeCost node_cost_multiply(Logic *logic, NodeCost left, NodeCost right) {
  NodeCost product = {.failure = left.failure ? left.failure : right.failure};
  for (size_t i = 0; i <= MAX_DEGREE; i++)
    for (size_t j = 0; j <= MAX_DEGREE; j++) {
      add_product(logic, &product, false, i + j, left.each[i], right.each[j]);
      add_product(logic, &product, true, i + j, left.each[i], right.paid[j]);
      add_product(logic, &product, true, i + j, left.paid[i], right.each[j]);
      add_product(logic, &product, true, i + j + 1, left.paid[i], right.paid[j]);
    }
  return product;
}

typedef struct {
  const Tree *tree;
  Bound top;
} Root;

static Bound size_at_root(void *context, Term size) {
  const Root *root = context;
  bool varies = size == root->tree->size || size == root->tree->paid;
  return varies ? root->top : bound_size(root->tree->logic, size);
}

// A factor that is no polynomial in the size is taken at the root's, which is the greatest.
static NodeCost cost_of_factor(const Tree *tree, Factor factor, Bound top) {
  Logic *logic = tree->logic;
  Bound one = bound_integer(logic, 1), whole = bound_of_factor(logic, factor);
  if (factor.kind == FACTOR_SIZE && factor.size == tree->size) return (NodeCost){.each[1] = one};
  if (factor.kind == FACTOR_SIZE && factor.size == tree->paid) return (NodeCost){.paid[0] = one};
  Bound at_root = bound_map(logic, whole, size_at_root, &(Root){tree, top});
  NodeCost fixed = {.each[0] = at_root, .failure = at_root->failure ? at_root : NULL};
  if (!at_root->failure && bound_compare(at_root, whole) == 0) return fixed;
  switch (factor.kind) {
  case FACTOR_FLOOR: return node_cost_of(tree, factor.operands[0], top);
  case FACTOR_CEILING: return node_cost_of(tree, bound_plus(logic, factor.operands[0], 1), top);
  case FACTOR_MINIMUM:
    return node_cost_of(tree, bound_better(factor.operands[0], factor.operands[1]), top);
  case FACTOR_MAXIMUM:
    return node_cost_maximum(logic, node_cost_of(tree, factor.operands[0], top),
                             node_cost_of(tree, factor.operands[1], top));
  default: return fixed;
  }
}

NodeCost node_cost_of(const Tree *tree, Bound spent, Bound top) {
  Logic *logic = tree->logic;
  NodeCost sum = {.failure = spent->failure ? spent : NULL};
  for (size_t i = 0; i < spent->count; i++) {
    NodeCost product = {.each[0] = bound_constant(logic, spent->products[i].coefficient)};
    for (size_t j = 0; j < spent->products[i].count; j++)
      product = node_cost_multiply(logic, product,
                                   cost_of_factor(tree, spent->products[i].factors[j], top));
    sum = node_cost_add(logic, sum, product);
  }
  return sum;
}

// What every strict step does at least.
static Shrink least_shrink(const Component *component, const Measure *measure) {
  Shrink least = {0};
  for (size_t i = 0; i < component->steps.count; i++) {
    Shrink each = measure->shrinks[i];
    if (!each.is_strict) continue;
    if (!least.is_strict) least = each;
    if (rational_compare(each.decrement, least.decrement) < 0) least.decrement = each.decrement;
    if (rational_compare(each.ratio, least.ratio) > 0) least.ratio = each.ratio;
  }
  return least.is_strict ? least : (Shrink){true, rational(1), rational(1)};
}

static Rational rounded_up(Arena *arena, Rational value) {
  Rational parts = rational(rational_compare(value, rational(1)) > 0 ? 1 : COEFFICIENT_PARTS);
  return rational_divide(arena, rational_ceiling(arena, rational_multiply(arena, value, parts)),
                         parts);
}

// 1 + ratio + ratio^2 + ..., or 0 if that has no end.
static Rational series(Arena *arena, Rational ratio) {
  Rational gap = rational_subtract(arena, rational(1), ratio);
  return rational_sign(gap) > 0 ? rational_divide(arena, rational(1), gap) : rational(0);
}

// 1 / log2(1 / ratio), or a little more.
static Rational levels_per_doubling(Arena *arena, Rational ratio) {
  if (rational_sign(ratio) == 0) return ratio;
  for (int64_t halvings = 1; halvings <= 16; halvings++)
    if (rational_is(rational_multiply(arena, ratio, rational(INT64_C(1) << halvings)), 1))
      return rational_divide(arena, rational(1), rational(halvings));
  double levels = -1 / log2(rational_to_double(ratio));
  return rational_divide(arena, rational((int64_t)(levels * COEFFICIENT_PARTS + 1e-6) + 1),
                         rational(COEFFICIENT_PARTS));
}

// The most strict steps on a path.
static Bound levels(Logic *logic, Shrink least, Bound top) {
  if (rational_is(least.ratio, 1) || bound_is_constant(top, NULL))
    return bound_ceiling(logic, bound_divide(logic, top, least.decrement));
  Rational scale = levels_per_doubling(logic->arena, least.ratio);
  return bound_plus(logic, bound_scale(logic, bound_log(logic, top), scale), 1);
}

static Bound times_chain(const Tree *tree, Bound bound) {
  return bound_scale(tree->logic, bound, rational((int64_t)tree->measure.chain));
}

Bound greatest_depth(const Component *component, const Measure *measure, Bound top) {
  Logic *logic = component->logic;
  return bound_scale(logic,
                     bound_plus(logic, levels(logic, least_shrink(component, measure), top), 1),
                     rational((int64_t)measure->chain));
}

// These bound the sum of size^degree over the inner calls, or give null.

static Bound by_polynomial_flow(const Tree *tree, Bound top, size_t degree, Rational rate,
                                Rational factor) {
  Logic *logic = tree->logic;
  Arena *arena = logic->arena;
  Shrink least = least_shrink(tree->component, &tree->measure);
  Rational power = rational((int64_t)degree), gap = rational_subtract(arena, power, rate);
  Rational sum =
      rational_sign(gap) == 0
          ? gap
          : series(arena, fraction_power(arena, least.ratio, rational_absolute(arena, gap)));
  Bound largest = bound_raise(logic, top, rational_sign(gap) > 0 ? power : rate);
  if (rational_sign(sum) == 0) {
    largest = bound_multiply(logic, largest, levels(logic, least, top));
    sum = rational(1);
  }
  return times_chain(
      tree, bound_scale(logic, largest, rounded_up(arena, rational_multiply(arena, sum, factor))));
}

// The sum of m^d q^m over all m >= 1 is at most d! q / (1 - q)^(d + 1).
static Bound by_exponential_flow(const Tree *tree, size_t root, Bound top, size_t degree) {
  Logic *logic = tree->logic;
  Arena *arena = logic->arena;
  Flow flow = tree->exponential;
  if (!flow.factors || rational_is(flow.rate, 1)) return NULL;
  Rational ratio = rational_divide(arena, rational(1), flow.rate);
  Rational sum = rational_multiply(arena, ratio, flow.factors[root]);
  for (size_t i = 0; i <= degree; i++)
    sum = rational_multiply(arena, rational_multiply(arena, sum, series(arena, ratio)),
                            rational(i ? (int64_t)i : 1));
  if (rational_bits(sum) > COEFFICIENT_PARTS / 10) sum = rounded_up(arena, sum);
  return times_chain(tree, bound_scale(logic, bound_power(logic, flow.rate, top), sum));
}

// The size itself is a flow. And an inner call either has no inner child, or several, or one that
// is smaller or at the same size: the first three kinds are fewer than twice the root's size.
static Bound by_shares(const Tree *tree, Bound top, size_t degree) {
  if (tree->shares == SHARES_UNKNOWN) return NULL;
  if (degree > 0) return by_polynomial_flow(tree, top, degree, rational(1), rational(1));
  if (tree->shares == SHARES_BELOW) return top;
  return times_chain(tree, bound_scale(tree->logic, top, rational(2)));
}

static Bound sum_of_powers(const Tree *tree, size_t root, Bound top, size_t degree) {
  Flow flow = tree->polynomial;
  Bound best = by_shares(tree, top, degree);
  if (flow.factors)
    best = bound_better(best, by_polynomial_flow(tree, top, degree, flow.rate, flow.factors[root]));
  best = bound_better(best, by_exponential_flow(tree, root, top, degree));
  return best ? best : bound_failure(tree->logic, (Reason){0});
}

Bound tree_sum(const Tree *tree, size_t root, Bound top, NodeCost cost, Bound calls) {
  Logic *logic = tree->logic;
  if (cost.failure) return cost.failure;
  Bound sum = bound_multiply(logic, constant_part(logic, cost),
                             calls ? calls : sum_of_powers(tree, root, top, 0));
  for (size_t degree = 0; degree <= MAX_DEGREE; degree++) {
    if (degree > 0 && cost.each[degree])
      sum = bound_add(
          logic, sum,
          bound_multiply(logic, cost.each[degree], sum_of_powers(tree, root, top, degree)));
    if (cost.paid[degree])
      sum = bound_add(logic, sum,
                      bound_multiply(logic, cost.paid[degree],
                                     bound_raise(logic, top, rational((int64_t)degree + 1))));
  }
  return sum;
}
