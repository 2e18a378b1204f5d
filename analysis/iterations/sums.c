// Summing an inner loop, or what a call takes, over the iterations of the loop around it.
#include "counting.h"

enum { SMALL_LOOP = 200 };

typedef struct Payer {
  const Loop *loop;
  Amortized amortized;
  const struct Payer *inner;
} Payer;

// The iterations of `source`, on their way out through the loops around it.
typedef struct {
  Loop *source;
  const Payer *payer; // the loops that they were summed over, outermost first
  Bound times;        // for one entry of the outermost
  Bound most;         // in one iteration of that; null if there is none
  bool is_of_whole;   // as in a LoopSum
} Count;
typedef VECTOR(Count) Counts;

static Term at_state(const Loop *loop, Term term, Transition state) {
  Substitution there =
      substitution_of_values(&loop->counting->model->vocabulary, state.values, false);
  return substitute_term(&there, term);
}

// A count in one iteration of `loop`: what each payer's potential lost in its whole iterations,
// and the source's own count in the last iteration of them all. The weight is null if there is
// none.
static Tally tally_of_count(const Loop *loop, Count count) {
  Logic *logic = loop->logic;
  const LoopVisit *visit = sole_loop_visit(loop->walk, count.source->shape);
  if (!visit) return (Tally){0};
  Tally tally = tally_at(logic, visit->count, visit->head.guard);
  for (const Payer *payer = count.payer; payer; payer = payer->inner) {
    Amortized paid = payer->amortized;
    visit = sole_loop_visit(loop->walk, payer->loop->shape);
    if (!visit || !paid.leak) return (Tally){0};
    Term size = term_maximum(logic, paid.potential.term, term_integer(logic, 0));
    Term lost =
        term_subtract(logic, at_state(loop, size, visit->entry), at_state(loop, size, visit->head));
    lost = term_add(logic, lost, term_multiply(logic, paid.leak, visit->count));
    tally =
        tally_add(logic, tally,
                  tally_at(logic, term_floor(logic, lost, paid.potential.step), visit->head.guard));
  }
  return tally;
}

// Whether the term moves in even steps, as does what counts the loop and what decides if the term
// is spent. Then no potential can help.
static bool moves_evenly(Loop *loop, Term term, Formula guard) {
  Terms terms = {0};
  vector_push(loop->logic->arena, &terms, term);
  for (size_t i = 0; i < loop->potentials.count; i++)
    vector_push(loop->logic->arena, &terms, loop->potentials.items[i].term);
  Formulas facts = formula_conjuncts(loop->logic, guard);
  for (size_t i = 0; i < facts.count; i++)
    if (facts.items[i]->term && !loop_passes(loop, facts.items[i]) &&
        is_over_state(loop, facts.items[i]->term))
      vector_push(loop->logic->arena, &terms, facts.items[i]->term);
  for (size_t i = 0; i < terms.count; i++)
    if (!is_over_state(loop, terms.items[i]) ||
        !term_is_constant(loop_fall(loop, terms.items[i]), NULL))
      return false;
  return loop->potentials.count > 0 && bound_is_linear(loop->iterations);
}

// A loop with few iterations gains only a constant, unless that lets the loop around it gain more.
static bool may_gain(const Loop *loop, Bound times) {
  return !transition_is_none(loop->body) && !loop->iterations->failure && !times->failure &&
         !loop->shape->has_side_entry &&
         (bound_is_constant(times, NULL) || !bound_is_constant(loop->iterations, NULL) ||
          loop->shape->depth > 1);
}

// Lower constants alone are seldom worth a longer bound.
static bool beats_product(Loop *loop, Bound sum, Bound times, bool counts_constants) {
  Bound product = bound_multiply(loop->logic, loop->iterations, times);
  return sum && bound_better(product, sum) != product &&
         (counts_constants || growth_compare(bound_growth(sum), bound_growth(product)) < 0);
}

static Amortized amortize_within_budget(Loop *loop, Tally tally, Potentials candidates,
                                        Bound once) {
  Logic *logic = loop->logic;
  if (!tally.weight || !logic_uses(logic, METHOD_AMORTIZATION)) return (Amortized){0};
  for (size_t i = 0; i < loop->potentials.count; i++)
    vector_push(logic->arena, &candidates, loop->potentials.items[i]);
  const WorkLimits *limits = logic_limits(logic);
  logic_enter(logic,
              logic_share(logic, loop_size(loop) <= SMALL_LOOP ? limits->sum : limits->large_sum));
  Amortized amortized = amortize(loop, tally, candidates, once);
  logic_leave(logic);
  if (!amortized.total || !bound_is_linear(amortized.total)) loop->counting->may_improve = true;
  return amortized;
}

// What runs only on some paths may run less often than the loop iterates. The guard is of a point
// in no inner loop.
static Bound sum_on_paths(Loop *loop, Formula guard, Bound once) {
  Logic *logic = loop->logic;
  if (!logic_uses(logic, METHOD_AMORTIZATION)) return NULL;
  Bound passes = loop->groups.count > 1 ? bound_plus(logic, count_where(loop, guard), 1) : NULL;
  if (!bound_is_constant(once, NULL) && !bound_is_constant(loop->iterations, NULL))
    passes = bound_better(passes, count_passes(loop, guard));
  return passes ? bound_multiply(logic, passes, once) : NULL;
}

// Whether each iteration takes a constant number of steps, whatever any callee costs.
static bool is_light(const Loop *loop) {
  for (size_t i = 0; i < loop->walk->visits.count; i++) {
    const Visit *visit = &loop->walk->visits.items[i];
    if (visit->instruction->opcode == IR_CALL ||
        (visit->operands.count && !term_is_constant(visit->operands.items[0], NULL)))
      return false;
  }
  return loop->walk->loops.count == 0;
}

// Whether each arrival that the loop's count covers has a positive potential.
static bool covers_within(const Loop *loop, Term potential) {
  Formula is_positive = formula_less(loop->logic, term_integer(loop->logic, 0), potential);
  return loop->covers && formula_and(loop->logic, loop->covers, is_positive) == loop->covers;
}

// Makes a count for one entry of an inner loop into one for an entry of `loop`. False, with the
// count as it was, if that is no better than a product. `arrivals` is null, or bounds those at the
// inner loop's head for an entry of `loop`.
static bool sum_count(Loop *loop, Count *count, Bound arrivals) {
  Logic *logic = loop->logic;
  Loop *source = count->source;
  const LoopVisit *visit = sole_loop_visit(loop->walk, source->shape);
  if (!visit || !may_gain(loop, count->times)) return false;
  bool is_even = !count->payer && source->potentials.count > 0;
  Bound closed = NULL;
  bool closed_covers = true;
  for (size_t i = 0; !count->payer && i < source->potentials.count; i++) {
    Potential potential = source->potentials.items[i];
    Term first = at_state(loop, potential.term, visit->entry);
    is_even &= moves_evenly(loop, first, visit->entry.guard);
    if (!potential.counts_all) continue;
    Bound sum = triangular_sum(loop, first, at_entry(source, potential.term));
    closed = bound_better(closed, sum);
    if (closed == sum) closed_covers = covers_within(source, potential.term);
  }
  Amortized amortized = {0};
  if (!is_even && !tests_narrowed_limit(source) &&
      !(bound_is_constant(count->times, NULL) && is_light(source))) {
    Potentials candidates = {0};
    for (const Payer *payer = count->payer; payer && payer->amortized.total; payer = payer->inner)
      vector_push(logic->arena, &candidates, payer->amortized.potential);
    for (size_t i = 0; i < source->potentials.count; i++)
      vector_push(logic->arena, &candidates, source->potentials.items[i]);
    amortized =
        amortize_within_budget(loop, tally_of_count(loop, *count), candidates, count->times);
  }
  // The visit of a deeper loop stands only for the last iteration of those between.
  const LoopVisit *direct =
      count->payer ? sole_loop_visit(loop->walk, count->payer->loop->shape) : visit;
  Bound sum = bound_better(closed, amortized.total);
  if (direct) sum = bound_better(sum, sum_on_paths(loop, direct->entry.guard, count->times));
  if (arrivals && count->most)
    sum = bound_better(sum, bound_multiply(logic, arrivals, count->most));
  if (!beats_product(loop, sum, count->times, closed || amortized.leak)) return false;
  count->is_of_whole |= sum == amortized.total || (sum == closed && !closed_covers);
  count->most = count->times;
  count->times = sum;
  count->payer = arena_copy(logic->arena, &(Payer){loop, amortized, count->payer}, sizeof(Payer));
  return true;
}

// The counts that reach the loop from inside, and last its own.
static Counts sum_within(Counting *counting, Loop *loop, LoopSum *sums) {
  Logic *logic = counting->logic;
  const IrLoop *shape = loop->shape;
  Counts counts = {0};
  for (size_t i = 0; i < shape->order.count; i++) {
    Loop *inner = loop_around(counting, shape->order.items[i]);
    if (inner == loop) continue;
    Counts own = sum_within(counting, inner, sums);
    Bound arrivals = NULL;
    for (size_t j = own.count; shape->parent && j-- > 0;) {
      Count count = own.items[j];
      if (!sum_count(loop, &count, arrivals)) continue;
      if (count.source == inner)
        arrivals = bound_plus(logic, bound_add(logic, count.times, loop->iterations), 1);
      vector_push(logic->arena, &counts, count);
      sums[count.source->shape->index] = (LoopSum){shape, count.times, count.is_of_whole};
    }
  }
  if (!shape->parent) return counts;
  sums[shape->index] = (LoopSum){shape, .iterations = loop_iterations(counting, shape)};
  vector_push(logic->arena, &counts, (Count){loop, .times = loop->iterations});
  return counts;
}

LoopSum *sum_loops(Counting *counting, Effort effort) {
  logic_enter(counting->logic, effort);
  LoopSum *sums = arena_array(counting->logic->arena, LoopSum, counting->model->nest.loops.count);
  sum_within(counting, &counting->loops[0], sums);
  logic_leave(counting->logic);
  return sums;
}

typedef struct {
  Loop *loop;
  const Visit *visit; // in the function's walk
} Spot;

static Bound size_at_spot(void *context, Term size) {
  const Spot *spot = context;
  Loop *loop = spot->loop;
  if (loop->visits.count != 1 || !is_over_state(loop, size)) return no_bound(loop->counting);
  return upper_bound(loop->counting, at_state(loop, size, loop->visits.items[0]->head),
                     spot->visit->state.guard);
}

// The product's first size is summed, and its other factors are taken at their highest.
static Bound sum_product(Spot *spot, const Visit *own, Product product, Bound once,
                         bool *is_closed) {
  Loop *loop = spot->loop;
  Logic *logic = loop->logic;
  Bound runs = bound_plus(logic, loop->iterations, !loop_covers(loop, own->state.guard));
  if (product.count == 0 || product.factors[0].kind != FACTOR_SIZE)
    return bound_multiply(logic, runs,
                          bound_map(logic, bound_of_product(logic, product), size_at_spot, spot));
  Term size = product.factors[0].size;
  Product others = {product.coefficient, product.count - 1, product.factors + 1};
  Bound rest = bound_map(logic, bound_of_product(logic, others), size_at_spot, spot);
  Bound top = size_at_spot(spot, size);
  if (top->failure && others.count == 0) top = bound_divide(logic, once, product.coefficient);
  if (top->failure || rest->failure) return no_bound(loop->counting);
  Bound sum = triangular_sum(loop, size, top);
  *is_closed |= sum != NULL;
  if (!moves_evenly(loop, size, own->state.guard) && !bound_is_constant(top, NULL)) {
    Potentials candidates = {0};
    vector_push(logic->arena, &candidates, (Potential){size, rational(1), false});
    Tally tally = tally_at(logic, size, own->state.guard);
    sum = bound_better(sum, amortize_within_budget(loop, tally, candidates, top).total);
  }
  sum = bound_better(sum, bound_multiply(logic, runs, top));
  return bound_multiply(logic, sum, rest);
}

Bound sum_of_charges(Counting *counting, const Visit *visit, Charge charge, Bound once) {
  Logic *logic = counting->logic;
  Loop *loop = loop_around(counting, visit->block);
  const Visit *own = loop->shape->parent ? sole_visit(loop->walk, visit->instruction) : NULL;
  if (!own || bound_is_zero(once) || !may_gain(loop, once)) return NULL;
  Bound stated = charge_for(counting, charge, own->operands);
  if (stated->failure) return NULL;
  Bound sum = NULL;
  bool is_closed = false;
  if (growth_compare(bound_growth(once), (Growth){1, 0, 0}) > 0) {
    sum = bound_given(logic, bound_integer(logic, 0), once->premise);
    for (size_t i = 0; i < stated->count && !sum->failure; i++)
      sum =
          bound_add(logic, sum,
                    sum_product(&(Spot){loop, visit}, own, stated->products[i], once, &is_closed));
  }
  sum = bound_better(sum, sum_on_paths(loop, own->state.guard, once));
  return beats_product(loop, sum, once, is_closed) ? sum : NULL;
}
