// How a call branches, and the rate at which the tree of calls can therefore grow: the root of the
// characteristic equation where sizes fall by constants, and the exponent of Akra and Bazzi where
// they are fractions. Rates are found by bisection, and each is checked in exact arithmetic.
#include "measure.h"

#include <math.h>

enum {
  MAX_FANS_PER_MEMBER = 12,
  MAX_ROUNDS = 40,
  MAX_DECREMENT = 32,
  MAX_BASE = 1 << 16,
  MAX_EXPONENT = 16,
  RATE_PARTS = 10000,
  FACTOR_PARTS = 720720, // many small numbers divide it
  POWER_PARTS = 1 << 30,
};

// The calls in the solver's model, or with no solver all. Gives that some other call is made.
static Formula add_fan(const Component *component, size_t member, const Rational *most,
                       Solver *solver, Fans *fans) {
  Logic *logic = component->logic;
  Fan fan = {member, arena_array(logic->arena, Rational, component->steps.count)};
  Formula other = formula_truth(logic, false);
  for (size_t i = 0; i < component->steps.count; i++) {
    const Step *step = &component->steps.items[i];
    if (step->caller != member) continue;
    if (!solver || step->is_repeated || solver_holds(solver, step->guard))
      fan.counts[i] = most[i];
    else
      other = formula_or(logic, other, step->guard);
  }
  vector_push(logic->arena, fans, fan);
  return other;
}

static void add_fans(const Component *component, size_t member, const Rational *most, Fans *fans) {
  Logic *logic = component->logic;
  Solver *solver = solver_open(logic);
  for (size_t i = 0; i < component->steps.count; i++)
    if (component->steps.items[i].caller == member && !component->steps.items[i].is_repeated)
      solver_watch(solver, term_if(logic, component->steps.items[i].guard, term_integer(logic, 1),
                                   term_integer(logic, 0)));
  size_t first = fans->count;
  Answer answer;
  while ((answer = solver_check(solver)) == SATISFIABLE &&
         fans->count - first < MAX_FANS_PER_MEMBER)
    solver_assert(solver, add_fan(component, member, most, solver, fans));
  solver_close(solver);
  if (answer != UNSATISFIABLE) add_fan(component, member, most, NULL, fans);
}

static bool is_within(const Component *component, Fan fan, Fan other) {
  for (size_t i = 0; i < component->steps.count; i++)
    if (rational_compare(fan.counts[i], other.counts[i]) > 0) return false;
  return fan.member == other.member;
}

static IrBlockId block_of(const IrFunction *function, const IrInstruction *call) {
  for (IrBlockId id = 0;; id++)
    for (size_t i = 0; i < function->blocks.items[id].instructions.count; i++)
      if (&function->blocks.items[id].instructions.items[i] == call) return id;
}

// The blocks that a run may get to from a call's block, and that block.
static Bitset blocks_from(Arena *arena, const IrFunction *function, const IrInstruction *call) {
  Bitset reached = bitset_create(arena, function->blocks.count);
  IrBlockIds pending = {0};
  vector_push(arena, &pending, block_of(function, call));
  while (pending.count > 0) {
    IrBlockId id = pending.items[--pending.count];
    if (bitset_has(reached, id)) continue;
    bitset_add(reached, id);
    const IrBlock *block = &function->blocks.items[id];
    for (size_t i = 0; i < ir_successor_count(block); i++)
      vector_push(arena, &pending, block->successors[i]);
  }
  return reached;
}

static bool exclude_each_other(const Component *component, const Step *first, const Step *second) {
  Arena *arena = component->logic->arena;
  const IrFunction *function = component->members[first->caller].model->function;
  logic_spend(component->logic, (int64_t)function->blocks.count / 16);
  return !bitset_has(blocks_from(arena, function, first->call), block_of(function, second->call)) &&
         !bitset_has(blocks_from(arena, function, second->call), block_of(function, first->call));
}

// The guard of a step in a loop speaks of one iteration, so every fan has that step. But no run
// takes both it and a step that is on no path with it: a fan with both becomes two.
static void part_fans(const Component *component, size_t repeated, Fans *fans) {
  Arena *arena = component->logic->arena;
  Steps steps = component->steps;
  bool *is_excluded = arena_array(arena, bool, steps.count);
  for (size_t i = 0; i < steps.count; i++)
    is_excluded[i] = steps.items[i].caller == steps.items[repeated].caller &&
                     exclude_each_other(component, &steps.items[repeated], &steps.items[i]);
  for (size_t at = fans->count; at-- > 0 && fans->count < MAX_FANS_PER_MEMBER * component->count;) {
    Fan without = fans->items[at];
    Fan with = {without.member, arena_array(arena, Rational, steps.count)};
    bool has_both = false;
    for (size_t i = 0; i < steps.count; i++) {
      if (!is_excluded[i]) with.counts[i] = without.counts[i];
      has_both |= is_excluded[i] && rational_sign(without.counts[i]) > 0;
    }
    if (!has_both || rational_sign(without.counts[repeated]) == 0) continue;
    without.counts[repeated] = rational(0);
    vector_push(arena, fans, with);
  }
}

Fans find_fans(const Component *component, const Rational *most) {
  Fans all = {0}, widest = {0};
  for (size_t i = 0; i < component->count; i++) add_fans(component, i, most, &all);
  for (size_t i = 0; i < component->steps.count && !logic_is_exhausted(component->logic); i++)
    if (component->steps.items[i].is_repeated) part_fans(component, i, &all);
  for (size_t i = 0; i < all.count; i++) {
    bool is_covered = false;
    for (size_t j = i + 1; j < all.count; j++)
      is_covered |= is_within(component, all.items[i], all.items[j]);
    if (!is_covered) vector_push(component->logic->arena, &widest, all.items[i]);
  }
  return widest;
}

// `factors` may be null.
static Rational weigh(const Component *component, Fan fan, const Rational *weights,
                      const Rational *factors) {
  Arena *arena = component->logic->arena;
  Rational sum = rational(0);
  for (size_t i = 0; i < component->steps.count; i++) {
    Rational each = rational_multiply(arena, fan.counts[i], weights[i]);
    if (factors) each = rational_multiply(arena, each, factors[component->steps.items[i].callee]);
    sum = rational_add(arena, sum, each);
  }
  return sum;
}

Rational widest_fan(const Component *component, Fans fans, const Rational *weights) {
  Rational widest = rational(0);
  for (size_t i = 0; i < fans.count; i++) {
    Rational sum = weigh(component, fans.items[i], weights, NULL);
    if (rational_compare(sum, widest) > 0) widest = sum;
  }
  return widest;
}

// Factors by which no fan outweighs its member, or null.
static const Rational *balance(const Component *component, Fans fans, const Rational *weights) {
  Arena *arena = component->logic->arena;
  Rational *factors = arena_array(arena, Rational, component->count),
           parts = rational(FACTOR_PARTS);
  for (size_t i = 0; i < component->count; i++) factors[i] = rational(1);
  for (size_t round = 0; round < (component->count == 1 ? 1 : MAX_ROUNDS); round++) {
    bool is_balanced = true;
    for (size_t i = 0; i < fans.count; i++) {
      Rational sum = weigh(component, fans.items[i], weights, factors);
      if (rational_compare(sum, factors[fans.items[i].member]) <= 0) continue;
      if (rational_compare(sum, rational(INT32_MAX)) > 0) return NULL;
      factors[fans.items[i].member] = rational_divide(
          arena, rational_ceiling(arena, rational_multiply(arena, sum, parts)), parts);
      is_balanced = false;
    }
    logic_spend(component->logic, (int64_t)(fans.count * component->steps.count) / 4);
    if (is_balanced) return factors;
  }
  return NULL;
}

Rational fraction_power(Arena *arena, Rational base, Rational exponent) {
  int64_t count;
  if (rational_to_int(exponent, &count)) return rational_power(arena, base, (unsigned)count);
  double power = pow(rational_to_double(base), rational_to_double(exponent));
  return rational_divide(arena, rational((int64_t)(power * POWER_PARTS) + 2),
                         rational(POWER_PARTS));
}

typedef Rational Weight(Arena *arena, Shrink shrink, Rational rate);

static Rational exponential_weight(Arena *arena, Shrink shrink, Rational rate) {
  int64_t decrement = 0;
  rational_to_int(shrink.decrement, &decrement);
  return rational_power(arena, rational_divide(arena, rational(1), rate),
                        decrement > MAX_DECREMENT ? MAX_DECREMENT : (unsigned)decrement);
}

static Rational polynomial_weight(Arena *arena, Shrink shrink, Rational rate) {
  return shrink.is_strict ? fraction_power(arena, shrink.ratio, rate) : rational(1);
}

// A callee with no size left takes no part in the flow.
static Flow flow_at(const Component *component, Fans fans, const Measure *measure, Weight *weight,
                    int64_t parts) {
  Arena *arena = component->logic->arena;
  Rational rate = rational_divide(arena, rational(parts), rational(RATE_PARTS));
  Rational *weights = arena_array(arena, Rational, component->steps.count);
  for (size_t i = 0; i < component->steps.count; i++) {
    Shrink shrink = measure->shrinks[i];
    if (rational_sign(shrink.ratio) > 0) weights[i] = weight(arena, shrink, rate);
    if (!measure->is_spread || !measure->is_spread[i]) continue;
    if (parts <= RATE_PARTS) return (Flow){.rate = rate};
    // Its callees weigh no more than a geometric series from the largest down.
    weights[i] = rational_multiply(
        arena, weights[i], rational_divide(arena, rational(parts), rational(parts - RATE_PARTS)));
  }
  return (Flow){rate, balance(component, fans, weights)};
}

static Flow least_flow(const Component *component, Fans fans, const Measure *measure,
                       Weight *weight, int64_t lowest, int64_t highest) {
  int64_t low = lowest * RATE_PARTS, high = low;
  Flow best = flow_at(component, fans, measure, weight, low);
  while (!best.factors && high < highest * RATE_PARTS) {
    low = high;
    high = high ? 2 * high : RATE_PARTS;
    best = flow_at(component, fans, measure, weight, high);
  }
  while (best.factors && high - low > 1) {
    // Whole rates come first, since they alone may fit exactly.
    int64_t unit = high - low > RATE_PARTS ? RATE_PARTS : 1,
            middle = (low + high) / 2 / unit * unit;
    Flow flow = flow_at(component, fans, measure, weight, middle);
    if (flow.factors) best = flow;
    *(flow.factors ? &high : &low) = middle;
  }
  return best;
}

Flow exponential_flow(const Component *component, Fans fans, const Measure *measure) {
  return least_flow(component, fans, measure, exponential_weight, 1, MAX_BASE);
}

Flow polynomial_flow(const Component *component, Fans fans, const Measure *measure) {
  return least_flow(component, fans, measure, polynomial_weight, 0, MAX_EXPONENT);
}
