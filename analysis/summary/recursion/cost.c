// The cost of a recursion: what one call spends by itself, summed over the tree of calls. The tree
// is measured by a size that shrinks, or failing that by its height alone. All that is used holds
// at every step of every run, so the bounds hold for runs that never reach a base case too.
#include "branching.h"
#include "descent.h"

// The bounds here that are not over the root's inputs are over their own member's symbols.
typedef struct {
  Component *component;
  Logic *logic;
  const Bill *bills;
  Bound *frames; // the cost of one call of each member, without the calls within the component
  Bound *most;   // for each step, how often one call takes it
} Accounts;

static Bound in_member(const Accounts *accounts, size_t member, Bound bound) {
  Substitution renamed = to_member(accounts->logic, &accounts->component->members[member],
                                   accounts->bills[member].sheet.model);
  return bound_substitute(&renamed, bound);
}

static Bound in_sheet(const Accounts *accounts, size_t member, Bound bound) {
  Substitution renamed = from_member(accounts->logic, &accounts->component->members[member],
                                     accounts->bills[member].sheet.model);
  return bound_substitute(&renamed, bound);
}

// `paid` stands for the iterations of each loop that a tree pays for, in the arguments of calls
// too.
static CostSheet paid_sheet(const Accounts *accounts, size_t member, Term paid) {
  const Bill *bill = &accounts->bills[member];
  CostSheet sheet = bill->sheet;
  IrLoopNest nest = sheet.model->nest;
  Bound iterations = bound_size(accounts->logic, paid);
  for (size_t i = 1; i < nest.loops.count; i++) {
    if (!is_paid_loop(accounts->component, member, nest.loops.items[i])) continue;
    sheet = sheet_with_iterations(&sheet, nest.loops.items[i], iterations);
    sheet.counting = counting_with_iterations(sheet.counting, nest.loops.items[i], iterations);
  }
  Bill again = bill_function(&sheet, bill->prices, logic_effort(accounts->logic));
  return bound_is_full(again.total) ? again.sheet : sheet;
}

typedef struct {
  const Component *component;
  const bool *is_counted; // for each step
} Counter;

static bool is_counted_call(const void *context, const IrInstruction *call) {
  const Counter *counter = context;
  for (size_t i = 0; i < counter->component->steps.count; i++)
    if (counter->is_counted[i] && counter->component->steps.items[i].call == call) return true;
  return false;
}

static Bound count_steps(const Accounts *accounts, size_t member, const CostSheet *sheet,
                         const bool *is_counted) {
  Counter counter = {accounts->component, is_counted};
  return in_member(accounts, member, count_calls(sheet, (CallSet){is_counted_call, &counter}));
}

static Accounts open_accounts(Component *component, const Bill *bills) {
  Arena *arena = component->logic->arena;
  Steps steps = component->steps;
  Accounts accounts = {component, component->logic, bills,
                       .frames = arena_array(arena, Bound, component->count)};
  for (size_t i = 0; i < component->count; i++)
    accounts.frames[i] = in_member(&accounts, i, bills[i].total);
  accounts.most = arena_array(arena, Bound, steps.count);
  bool *is_counted = arena_array(arena, bool, steps.count);
  for (size_t i = 0; i < steps.count; i++) {
    size_t caller = steps.items[i].caller;
    is_counted[i] = true;
    accounts.most[i] = steps.items[i].is_repeated
                           ? count_steps(&accounts, caller, &bills[caller].sheet, is_counted)
                           : bound_integer(component->logic, 1);
    is_counted[i] = false;
  }
  return accounts;
}

// Null unless it is a constant for each step that `shrinks` does not call strict.
static Rational *constant_counts(const Accounts *accounts, const Shrink *shrinks) {
  size_t count = accounts->component->steps.count;
  Rational *counts = arena_array(accounts->logic->arena, Rational, count);
  for (size_t i = 0; i < count; i++) {
    if (shrinks && shrinks[i].is_strict) continue;
    if (accounts->most[i]->premise || !bound_is_constant(accounts->most[i], &counts[i]))
      return NULL;
    counts[i] = rational_floor(accounts->logic->arena, counts[i]);
  }
  return counts;
}

// A bound, over the root's inputs, on a symbol that the endings speak of.
static Bound bound_by_descent(const Accounts *accounts, const Measure *measure, size_t root,
                              Term symbol, const Formula *endings) {
  Logic *logic = accounts->logic;
  const Descent *descent = descent_of_steps(accounts->component);
  Formula reaches =
      formula_and(logic, descent_reaches(descent, endings)[root], measure->domains[root]);
  const FunctionModel *model = accounts->bills[root].sheet.model;
  Substitution here = from_member(logic, &accounts->component->members[root], model);
  here.renames = true;
  here.origin = &(Origin){ORIGIN_CALL, model->function->name, .site = IR_NONE};
  Term value = term_fresh(logic, *here.origin, (Range){0});
  substitution_bind(&here, symbol, value);
  Bound bound =
      upper_bound(accounts->bills[root].sheet.counting, value, substitute_formula(&here, reaches));
  return in_member(accounts, root, bound);
}

// The way from the calls of one member to the root of their tree.
typedef struct {
  const Accounts *accounts;
  const Tree *tree;
  size_t root, member;
} Lift;

static bool never_grows(const Lift *lift, Term term) {
  const Component *component = lift->accounts->component;
  Logic *logic = component->logic;
  for (size_t i = 0; i < component->steps.count; i++) {
    const Step *step = &component->steps.items[i];
    Substitution there = at_arguments(component, step);
    if (!formula_entails(logic, formula_and(logic, step->guard, lift->tree->measure.domains[0]),
                         formula_at_most(logic, substitute_term(&there, term),
                                         term_maximum(logic, term, term_integer(logic, 0)))))
      return false;
  }
  return true;
}

// The term as a positive multiple of the member's size, plus a constant. Null if it is not one.
static Bound in_terms_of_size(const Tree *tree, size_t member, Term term) {
  Logic *logic = tree->logic;
  Term size = tree->measure.sizes ? tree->measure.sizes[member] : NULL;
  if (!size) return NULL;
  Summand first = size->polynomial.summands[0];
  Rational factor = rational_divide(
      logic->arena, polynomial_coefficient(term->polynomial, first.monomial), first.coefficient);
  Rational rest;
  if (rational_sign(factor) <= 0 ||
      !term_is_constant(term_add_scaled(logic, term, rational_negate(logic->arena, factor), size),
                        &rest))
    return NULL;
  return bound_add(logic, bound_scale(logic, bound_size(logic, tree->size), factor),
                   bound_constant(logic, rest));
}

static Bound own_size(void *context, Term term) {
  const Lift *lift = context;
  Bound bound = in_terms_of_size(lift->tree, lift->member, term);
  return bound ? bound : bound_size(lift->tree->logic, term);
}

static Bound lifted_size(void *context, Term term) {
  const Lift *lift = context;
  const Component *component = lift->accounts->component;
  Logic *logic = component->logic;
  Bound bound = in_terms_of_size(lift->tree, lift->member, term);
  if (!bound) bound = part_of_size(lift->tree, lift->member, term);
  if (bound) return bound;
  if (term == lift->tree->paid || (component->count == 1 && never_grows(lift, term)))
    return bound_size(logic, term);
  Term value = term_fresh(logic, (Origin){ORIGIN_VARIABLE, NULL, .site = IR_NONE}, (Range){0});
  Formula *endings = same_for_all(component, false);
  endings[lift->member] = formula_and(logic, formula_equal(logic, value, term),
                                      lift->tree->measure.domains[lift->member]);
  bound = bound_by_descent(lift->accounts, &lift->tree->measure, lift->root, value, endings);
  if (!bound->failure) return bound;
  const IrFunction *function = component->members[lift->member].model->function;
  return bound_failure(logic, (Reason){REASON_RECURSION_SIZE,
                                       {function->id, IR_NONE},
                                       .names = {function->name, term_string(logic, term)}});
}

// The most that any member spends. What was assumed on the way is added to `premises`.
static NodeCost lifted_cost(const Accounts *accounts, const Tree *tree, size_t root, Bound top,
                            const Bound *spent, Bound *premises) {
  Logic *logic = accounts->logic;
  NodeCost cost = {0};
  for (size_t i = 0; i < accounts->component->count; i++) {
    Bound named = with_callbacks_of_root(accounts->component, root, i, spent[i]);
    Bound lifted = bound_map(logic, named, lifted_size, &(Lift){accounts, tree, root, i});
    *premises = bound_given(logic, *premises, lifted->premise);
    cost = node_cost_maximum(logic, cost, node_cost_of(tree, lifted, top));
  }
  return cost;
}

// What each member spends in one call, in steps and in strict calls.
typedef struct {
  Bound *frames, *calls;
} Spending;

static Bound within_domain(const Tree *tree, size_t member, Bound bound) {
  if (!bound->premise ||
      formula_entails(tree->logic, tree->measure.domains[member], bound->premise))
    return bound;
  return bound_failure(tree->logic, (Reason){0});
}

static Spending find_spending(const Accounts *accounts, const Tree *tree) {
  const Component *component = accounts->component;
  Logic *logic = accounts->logic;
  Spending spending = {arena_array(logic->arena, Bound, component->count),
                       arena_array(logic->arena, Bound, component->count)};
  bool *is_strict = arena_array(logic->arena, bool, component->steps.count);
  Rational *weights = arena_array(logic->arena, Rational, component->steps.count);
  for (size_t i = 0; i < component->steps.count; i++) {
    is_strict[i] = tree->measure.shrinks[i].is_strict;
    weights[i] = rational(is_strict[i]);
  }
  for (size_t i = 0; i < component->count; i++) {
    bool pays = tree->shares == SHARES_PAY;
    CostSheet sheet = pays ? paid_sheet(accounts, i, tree->paid) : accounts->bills[i].sheet;
    spending.frames[i] = within_domain(
        tree, i, pays ? in_member(accounts, i, sheet_total(&sheet)) : accounts->frames[i]);
    spending.calls[i] = tree->fans.count
                            ? bound_constant(logic, widest_fan(component, tree->fans, weights))
                            : within_domain(tree, i, count_steps(accounts, i, &sheet, is_strict));
    counting_close(sheet.counting);
  }
  return spending;
}

// The most calls that one call leads to with no strict step, itself included.
static Bound level_calls(const Accounts *accounts, const Tree *tree) {
  const Component *component = accounts->component;
  Logic *logic = accounts->logic;
  const Rational *counts = constant_counts(accounts, tree->measure.shrinks);
  if (!counts) return bound_failure(logic, (Reason){0});
  Rational *weights = arena_array(logic->arena, Rational, component->steps.count);
  for (size_t i = 0; i < component->steps.count; i++) weights[i] = rational(1);
  Bound calls = bound_integer(logic, 1);
  if (tree->measure.chain == 1) return calls;
  Rational widest = widest_fan(component, find_fans(component, counts), weights);
  for (size_t i = 1; i < tree->measure.chain; i++)
    calls = bound_plus(logic, bound_scale(logic, calls, widest), 1);
  return calls;
}

// For each member, how many steps that are not strict one call takes.
static Bound *flat_steps(const Accounts *accounts, const Tree *tree) {
  const Component *component = accounts->component;
  Bound *sums = arena_array(accounts->logic->arena, Bound, component->count);
  for (size_t i = 0; i < component->count; i++) sums[i] = bound_integer(accounts->logic, 0);
  for (size_t i = 0; i < component->steps.count; i++) {
    size_t caller = component->steps.items[i].caller;
    if (!tree->measure.shrinks[i].is_strict)
      sums[caller] =
          bound_add(accounts->logic, sums[caller], within_domain(tree, caller, accounts->most[i]));
  }
  return sums;
}

static Tree grow_tree(const Accounts *accounts, Measure measure) {
  Component *component = accounts->component;
  Logic *logic = accounts->logic;
  Origin origin = {ORIGIN_VARIABLE, NULL, .site = IR_NONE};
  Tree tree = {component, logic, measure,
               .size = term_fresh(logic, origin, range_from(rational(0))),
               .paid = term_fresh(logic, origin, range_from(rational(0)))};
  const Rational *counts = constant_counts(accounts, NULL);
  if (counts) {
    tree.fans = find_fans(component, counts);
    tree.polynomial = polynomial_flow(component, tree.fans, &measure);
    if (!tree.polynomial.factors)
      tree.exponential = exponential_flow(component, tree.fans, &measure);
  } else {
    tree.exponential = spread_flow(component, &measure, accounts->most);
  }
  if (measure.sizes &&
      (!tree.polynomial.factors || rational_compare(tree.polynomial.rate, rational(1)) > 0))
    tree.shares = find_shares(component, &measure);
  return tree;
}

// Of two failures, the first with a reason.
static bool improves(Bound old, Bound new) {
  return !old || (old->failure && !old->failure->kind) || bound_better(old, new) != old;
}

// Zero, on the premises of a member's domain and of the bound on its size.
static Bound premises_of(Logic *logic, const Measure *measure, size_t member, Bound top) {
  Bound zero = bound_given(logic, bound_integer(logic, 0), measure->domains[member]);
  return bound_given(logic, zero, top->premise);
}

// `tops` bounds each member's size.
static void sum_tree(const Accounts *accounts, Measure measure, const Bound *tops,
                     RecursionCost *findings) {
  Logic *logic = accounts->logic;
  for (size_t root = 0; root < accounts->component->count && !measure.is_spread; root++) {
    Bound depth = bound_add(logic, greatest_depth(accounts->component, &measure, tops[root]),
                            premises_of(logic, &measure, root, tops[root]));
    if (improves(findings[root].depth, depth)) findings[root].depth = depth;
  }
  Tree tree = grow_tree(accounts, measure);
  Spending spending = find_spending(accounts, &tree);
  Bound level = level_calls(accounts, &tree);
  bool by_heights = method_enabled(accounts->component->options, METHOD_HEIGHTS);
  for (size_t root = 0; root < accounts->component->count; root++) {
    Bound top = tops[root], premises = premises_of(logic, &measure, root, top);
    NodeCost strict = lifted_cost(accounts, &tree, root, top, spending.calls, &premises);
    NodeCost frame = lifted_cost(accounts, &tree, root, top, spending.frames, &premises);
    Bound total;
    if (tree.fans.count || !by_heights || (tree.shares != SHARES_UNKNOWN && !level->failure)) {
      Bound calls = bound_plus(logic, tree_sum(&tree, root, top, strict, NULL), 1);
      total = tree_sum(&tree, root, top, frame, bound_multiply(logic, level, calls));
    } else {
      NodeCost flat =
          lifted_cost(accounts, &tree, root, top, flat_steps(accounts, &tree), &premises);
      total = branching_cost(&tree, root, top, (CallCosts){frame, strict, flat});
    }
    total = bound_add(logic, total, premises);
    if (!improves(findings[root].total, total)) continue;
    findings[root].total = total;
    findings[root].recurrence = recurrence_text(
        &tree, root,
        bound_map(logic, spending.frames[root], own_size, &(Lift){accounts, &tree, root, root}));
  }
}

// The size of a call is how much deeper the recursion may still go, which falls by 1 at each step.
static Measure measure_of_depth(const Component *component, Formula *domains) {
  Measure measure = {.domains = domains,
                     .shrinks =
                         arena_array(component->logic->arena, Shrink, component->steps.count),
                     .chain = 1};
  for (size_t i = 0; i < component->steps.count; i++)
    measure.shrinks[i] = (Shrink){true, rational(1), rational(1)};
  return measure;
}

// Under a logarithm or a root, a constant that is taken off says little and reads badly.
static Bound top_size(const Component *component, const Measure *measure, size_t member) {
  Logic *logic = component->logic;
  Polynomial size = measure->sizes[member]->polynomial;
  bool drops = rational_sign(polynomial_constant_part(size)) < 0;
  for (size_t i = 0; i < component->steps.count; i++)
    drops &= !measure->shrinks[i].is_strict || !rational_is(measure->shrinks[i].ratio, 1);
  return bound_size(logic, term_of(logic, drops ? polynomial_variable_part(size) : size));
}

static void sum_by_measures(const Accounts *accounts, Measures measures, RecursionCost *findings) {
  const Component *component = accounts->component;
  for (size_t i = 0; i < measures.count; i++) {
    const Measure *measure = &measures.items[i];
    Bound *tops = arena_array(accounts->logic->arena, Bound, component->count);
    for (size_t j = 0; j < component->count; j++) tops[j] = top_size(component, measure, j);
    sum_tree(accounts, *measure, tops, findings);
    Bound depth = depth_by_doubling(component, measure);
    if (depth) sum_tree(accounts, measure_of_depth(component, measure->domains), &depth, findings);
  }
}

static bool may_spread(const Accounts *accounts, const RecursionCost *findings) {
  if (constant_counts(accounts, NULL) ||
      !method_enabled(accounts->component->options, METHOD_HEIGHTS))
    return false;
  return findings[0].total->failure || bound_growth(findings[0].total).base > 1;
}

static void sum_by_sizes(const Accounts *accounts, const Formula *premises,
                         RecursionCost *findings) {
  const Component *component = accounts->component;
  Measures measures = find_measures(component, premises);
  sum_by_measures(accounts, measures, findings);
  if (measures.count == 0 || !may_spread(accounts, findings)) return;
  for (size_t i = 0; i < measures.count; i++)
    sum_by_measures(accounts, spread_measures(component, &measures.items[i], accounts->most),
                    findings);
}

static void sum_by_heights(const Accounts *accounts, Formula *premises, RecursionCost *findings) {
  Component *component = accounts->component;
  Logic *logic = accounts->logic;
  if (!steps_keep(component, premises)) return;
  Measure measure = measure_of_depth(component, premises);
  Term counter = descent_counter(descent_of_steps(component));
  Formula *endings = same_for_all(component, false);
  for (size_t i = 0; i < component->count; i++)
    endings[i] = formula_atom(logic, FORMULA_ZERO, counter);
  Bound *tops = arena_array(logic->arena, Bound, component->count);
  for (size_t i = 0; i < component->count; i++) {
    tops[i] = bound_by_descent(accounts, &measure, i, counter, endings);
    if (tops[i]->failure) return;
  }
  sum_tree(accounts, measure, tops, findings);
}

static bool has_plain_depths(const Component *component, const RecursionCost *findings) {
  for (size_t i = 0; i < component->count; i++)
    if (!findings[i].depth || findings[i].depth->failure || findings[i].depth->premise)
      return false;
  return true;
}

static RecursionCost finished(const Accounts *accounts, size_t member, RecursionCost cost) {
  Logic *logic = accounts->logic;
  bool has_depth = cost.depth && !cost.depth->failure;
  Bound unexplained = explain_recursion(accounts->component, member, has_depth);
  if (!cost.total || (cost.total->failure && !cost.total->failure->place.function))
    cost.total = unexplained;
  cost.total = bound_shorten(logic, in_sheet(accounts, member, cost.total));
  // No depth rests on how often a loop runs, or on what a call in the frame costs.
  cost.depth =
      has_depth
          ? with_input_premise_alone(accounts->bills[member].sheet.counting,
                                     bound_shorten(logic, in_sheet(accounts, member, cost.depth)))
          : unexplained;
  return cost;
}

RecursionCost *bound_recursion(Component *component, const Bill *frames, Effort effort) {
  Logic *logic = component->logic;
  logic_enter(logic, effort);
  if (!component->has_steps) find_steps(component);
  Accounts accounts = open_accounts(component, frames);
  RecursionCost *costs = arena_array(logic->arena, RecursionCost, component->count);
  Formula *premises = same_for_all(component, true);
  Formula stated = formula_truth(logic, true);
  for (size_t i = 0; i < component->count; i++)
    stated = formula_and(logic, stated, stated_premise(logic, accounts.frames[i]));
  for (size_t i = 0; i < component->count; i++) {
    premises[i] = accounts.frames[i]->premise
                      ? formula_and(logic, accounts.frames[i]->premise, stated)
                      : stated;
    // The promotion has calls that no run gets to.
    if (component->steps.count == 0)
      costs[i] = (RecursionCost){accounts.frames[i], .depth = bound_integer(logic, 1)};
  }
  if (component->steps.count > 0 && method_enabled(component->options, METHOD_SIZES))
    sum_by_sizes(&accounts, premises, costs);
  if (component->steps.count > 0 && method_enabled(component->options, METHOD_HEIGHTS) &&
      !component->is_large && !has_plain_depths(component, costs))
    sum_by_heights(&accounts, premises, costs);
  for (size_t i = 0; i < component->count; i++) {
    costs[i] = finished(&accounts, i, costs[i]);
    counting_close(frames[i].sheet.counting);
  }
  logic_leave(logic);
  return costs;
}
