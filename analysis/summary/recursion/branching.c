// Cost as one more bounding function of the height, after Breck, Cyphert, Kincaid and Reps. Suppose
// that a call of height h costs at most b(h). One unfolding bounds b(h) by the cost of the call
// itself plus b at the heights of its calls. Where those stand in a loop, there are two
// recurrences:
//
//   b(h) <= frame + b(h - 1) + b(h - 2) + ...   if each iteration calls at another height
//   b(h) <= frame + K * b(h - 1)                for any K that bounds the calls of every call
//
// The first is C-finite, as the difference of two neighbours shows, so a flow solves it. Any size
// that no step raises can be its height: for a glob matcher, the pattern's length plus the text's.
#include "branching.h"

// A term that can exceed a size by more than this is held back by its type alone.
enum { MAX_EXCESS = 16 };

static bool is_fixed(Bound count, Rational *value) {
  return !count->premise && bound_is_constant(count, value);
}

// A member's walks, under the invariants that have been found for its calls' arguments.
typedef struct {
  const FunctionModel *model;
  const Region *regions;
} Walked;

static const IrLoop *loop_around(Walked caller, const Step *step) {
  const Visit *visit = sole_visit(&caller.regions[0].walk, step->call);
  return visit ? caller.model->nest.innermost[visit->block] : NULL;
}

// Puts a formula or a term of a loop's own walk in the state that a transition leads to.
static Substitution starting_after(const Vocabulary *vocabulary, Transition transition) {
  Term *values = arena_array(vocabulary->logic->arena, Term, vocabulary->count);
  for (size_t i = 0; i < vocabulary->count; i++)
    values[i] = transition.values[i] ? transition.values[i] : term_auxiliary(vocabulary->logic);
  return substitution_of_values(vocabulary, values, true);
}

// Whether any two times that one call takes the step, the callee's sizes are 1 or more apart. A run
// enters an outermost loop only once, so those times are two of its iterations.
static bool is_spread(const Component *component, Walked caller, const Step *step, Term size) {
  Logic *logic = component->logic;
  const IrLoop *loop = loop_around(caller, step);
  if (!loop || loop->depth != 1 || loop->has_side_entry) return false;
  const Region *region = &caller.regions[loop->index];
  const Visit *visit = sole_visit(&region->walk, step->call);
  const LoopVisit *context = sole_loop_visit(&caller.regions[0].walk, loop);
  if (!visit || !context || visit->operands.count != step->arguments.count) return false;
  const Vocabulary *vocabulary = &caller.model->vocabulary;
  Transition between = transition_sequence(vocabulary, region->walk.end, region->star.transition);
  if (transition_is_none(between)) return true;
  Substitution there =
      at_arguments(component, &(Step){.callee = step->callee, .arguments = visit->operands});
  Substitution later = starting_after(vocabulary, between);
  Term first = substitute_term(&there, size), second = substitute_term(&later, first);
  Formula clash[] = {visit->state.guard, between.guard,
                     substitute_formula(&later, visit->state.guard),
                     formula_less(logic, first, term_plus(logic, second, 1)),
                     formula_less(logic, second, term_plus(logic, first, 1))};
  Substitution here = starting_after(vocabulary, context->head);
  Formula all = formula_all(logic, (Formulas){clash, sizeof clash / sizeof *clash, 0});
  return formula_is_unsatisfiable(
      logic, formula_and(logic, context->head.guard, substitute_formula(&here, all)));
}

static bool spreads_calls_of(const Component *component, const Walked *walked, const Bound *most,
                             size_t callee, Term size) {
  for (size_t i = 0; i < component->steps.count; i++) {
    const Step *step = &component->steps.items[i];
    if (step->callee == callee && !is_fixed(most[i], NULL) &&
        !is_spread(component, walked[step->caller], step, size))
      return false;
  }
  return true;
}

static Terms spreading_sizes(const Component *component, const Walked *walked, const Bound *most,
                             size_t member, Term size) {
  Logic *logic = component->logic;
  Terms others = size_candidates(component, member), sums = {0}, spreading = {0};
  terms_include(logic, &sums, term_of(logic, polynomial_variable_part(size->polynomial)));
  for (size_t i = 0; i < others.count; i++) {
    Polynomial sum = polynomial_variable_part(term_add(logic, size, others.items[i])->polynomial);
    if (sum.count > sums.items[0]->polynomial.count)
      terms_include(logic, &sums, term_of(logic, sum));
  }
  for (size_t i = 0; i < sums.count && !logic_is_exhausted(logic); i++)
    if (spreads_calls_of(component, walked, most, member, sums.items[i]))
      vector_push(logic->arena, &spreading, sums.items[i]);
  return spreading;
}

Measures spread_measures(const Component *component, const Measure *measure, const Bound *most) {
  Walked *walked = arena_array(component->logic->arena, Walked, component->count);
  for (size_t i = 0; i < component->count; i++)
    walked[i] = (Walked){component->members[i].model, known_regions(component, i)};
  Terms *candidates = arena_array(component->logic->arena, Terms, component->count);
  for (size_t i = 0; i < component->count; i++) {
    candidates[i] = spreading_sizes(component, walked, most, i, measure->sizes[i]);
    if (candidates[i].count == 0) return (Measures){0};
  }
  Measures measures = measures_among(component, measure->domains, candidates);
  bool *varies = arena_array(component->logic->arena, bool, component->steps.count);
  for (size_t i = 0; i < component->steps.count; i++) varies[i] = !is_fixed(most[i], NULL);
  for (size_t i = 0; i < measures.count; i++) measures.items[i].is_spread = varies;
  return measures;
}

Flow spread_flow(const Component *component, const Measure *measure, const Bound *most) {
  Arena *arena = component->logic->arena;
  Rational *counts = arena_array(arena, Rational, component->steps.count);
  for (size_t i = 0; i < component->steps.count; i++) {
    if (measure->is_spread && measure->is_spread[i])
      counts[i] = rational(1);
    else if (is_fixed(most[i], &counts[i]))
      counts[i] = rational_floor(arena, counts[i]);
    else
      return (Flow){0};
  }
  return exponential_flow(component, find_fans(component, counts), measure);
}

Bound part_of_size(const Tree *tree, size_t member, Term term) {
  Logic *logic = tree->logic;
  if (!tree->measure.is_spread) return NULL;
  Range excess = term_range(logic, term_subtract(logic, term, tree->measure.sizes[member]));
  if (!excess.has_high || rational_compare(excess.high, rational(MAX_EXCESS)) > 0) return NULL;
  return bound_add(logic, bound_size(logic, tree->size), bound_constant(logic, excess.high));
}

// In a call whose size is at most `top`. It pays for no more than its size.
static Bound greatest_outlay(Logic *logic, NodeCost cost, Bound top) {
  if (cost.failure) return cost.failure;
  Bound sum = bound_integer(logic, 0);
  for (size_t degree = MAX_DEGREE + 1; degree-- > 0;) {
    if (cost.paid[degree]) sum = bound_add(logic, sum, cost.paid[degree]);
    sum = bound_multiply(logic, sum, top);
    if (cost.each[degree]) sum = bound_add(logic, sum, cost.each[degree]);
  }
  return sum;
}

// The most calls that one call leads to with no strict step, itself included.
static Bound calls_of_level(const Tree *tree, Bound top, NodeCost flat) {
  Logic *logic = tree->logic;
  Bound calls = bound_integer(logic, 1), each = greatest_outlay(logic, flat, top);
  for (size_t i = 1; i < tree->measure.chain; i++)
    calls = bound_plus(logic, bound_multiply(logic, calls, each), 1);
  return calls;
}

// Of a bound whose constant is 1 or more.
static Bound less_one(Logic *logic, Bound bound) {
  if (bound->failure) return bound;
  Bound rest = bound_integer(logic, 0);
  for (size_t i = 0; i < bound->count; i++) {
    Product each = bound->products[i];
    if (each.count == 0)
      each.coefficient = rational_subtract(logic->arena, each.coefficient, rational(1));
    rest = bound_add(logic, rest, bound_of_product(logic, each));
  }
  return bound_given(logic, rest, bound->premise);
}

// max(1, base)^exponent
static Bound power_of_bound(Logic *logic, Bound base, Bound exponent) {
  Rational cap;
  if (!base->failure && bound_is_capped(base, &cap))
    return bound_given(logic, bound_power(logic, cap, exponent), base->premise);
  return bound_power(logic, rational(2), bound_multiply(logic, exponent, bound_log(logic, base)));
}

// With K calls from one level to the next, which is a whole number, there are 1 + K + ... + K^h
// levels. That is at most 2 K^h for K >= 2, and at most h + 1 otherwise.
static Bound cost_by_height(const Tree *tree, Bound top, CallCosts outlays) {
  Logic *logic = tree->logic;
  Measure unchained = tree->measure;
  unchained.chain = 1;
  Bound height = less_one(logic, greatest_depth(tree->component, &unchained, top));
  Bound level = calls_of_level(tree, top, outlays.flat);
  Bound width = bound_multiply(logic, level, greatest_outlay(logic, outlays.strict, top));
  Bound levels = bound_add(
      logic, bound_scale(logic, power_of_bound(logic, width, height), rational(2)), height);
  return bound_multiply(
      logic, bound_multiply(logic, greatest_outlay(logic, outlays.frame, top), level), levels);
}

// Each call is the root or is made by an inner call, or follows one of those through calls that
// have no size left.
static Bound cost_by_flow(const Tree *tree, size_t root, Bound top, CallCosts outlays) {
  Logic *logic = tree->logic;
  Bound made = bound_add(logic, tree_sum(tree, root, top, outlays.strict, NULL),
                         tree_sum(tree, root, top, outlays.flat, NULL));
  Bound calls = bound_multiply(logic, bound_plus(logic, made, 1),
                               calls_of_level(tree, bound_integer(logic, 0), outlays.flat));
  return tree_sum(tree, root, top, outlays.frame, calls);
}

Bound branching_cost(const Tree *tree, size_t root, Bound top, CallCosts outlays) {
  Bound by_flow = cost_by_flow(tree, root, top, outlays);
  Bound by_height = cost_by_height(tree, top, outlays);
  return by_height->failure ? by_flow : bound_better(by_flow, by_height);
}
