// Summing an inner loop or a call over the iterations of the loop around it.
#include "../visits.h"
#include "costing.h"

enum { WORK_PER_SUM = 60000, WORK_PER_LARGE_SUM = 15000, SMALL_LOOP = 200 };

typedef struct Payer {
  const Loop *loop;
  Amortized amortized;
  const struct Payer *inner;
} Payer;

static Term at_state(const Loop *loop, Term term, Transition state) {
  Substitution there =
      substitution_of_values(&loop->costing->model->vocabulary, state.values, false);
  return substitute_term(&there, term);
}

// A charge in one iteration of `loop`: what each payer's potential lost in its whole iterations,
// and the source's own count in the last iteration of them all. The weight is null if there is
// none.
static Tally tally_of_charge(const Loop *loop, Charge charge) {
  Logic *logic = loop->logic;
  const LoopVisit *visit = sole_loop_visit(loop->walk, charge.source->shape);
  if (!visit) return (Tally){0};
  Tally tally = tally_at(logic, visit->count, visit->head.guard);
  for (const Payer *payer = charge.payer; payer; payer = payer->inner) {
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
  return !transition_is_none(loop->body) && !loop->iterations->unknown && !times->unknown &&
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
  Budget *outer = logic->budget,
         budget = budget_within(outer,
                                loop_size(loop) <= SMALL_LOOP ? WORK_PER_SUM : WORK_PER_LARGE_SUM);
  logic->budget = &budget;
  Amortized amortized = amortize(loop, tally, candidates, once);
  logic->budget = outer;
  if (!amortized.total || !bound_is_linear(amortized.total)) loop->costing->may_improve = true;
  return amortized;
}

// What runs only on some paths may run less often than the loop iterates.
static Bound sum_on_paths(Loop *loop, Formula guard, Bound once) {
  if (loop->groups.count < 2 || !logic_uses(loop->logic, METHOD_AMORTIZATION)) return NULL;
  return bound_multiply(loop->logic, bound_plus(loop->logic, count_where(loop, guard), 1), once);
}

bool sum_charge(Loop *loop, Charge *charge, Bound arrivals) {
  Logic *logic = loop->logic;
  Loop *source = charge->source;
  const LoopVisit *visit = source ? sole_loop_visit(loop->walk, source->shape) : NULL;
  if (!visit || !may_gain(loop, charge->times)) return false;
  bool is_even = !charge->payer && source->potentials.count > 0;
  Bound closed = NULL;
  for (size_t i = 0; !charge->payer && i < source->potentials.count; i++) {
    Potential potential = source->potentials.items[i];
    Term first = at_state(loop, potential.term, visit->entry);
    is_even &= moves_evenly(loop, first, visit->entry.guard);
    if (potential.counts_all)
      closed = bound_better(closed, triangular_sum(loop, first, at_entry(source, potential.term)));
  }
  Amortized amortized = {0};
  if (!is_even && !tests_narrowed_limit(source) &&
      !(bound_is_constant(charge->times, NULL) && bound_is_constant(charge->each, NULL))) {
    Potentials candidates = {0};
    for (const Payer *payer = charge->payer; payer && payer->amortized.total; payer = payer->inner)
      vector_push(logic->arena, &candidates, payer->amortized.potential);
    for (size_t i = 0; i < source->potentials.count; i++)
      vector_push(logic->arena, &candidates, source->potentials.items[i]);
    amortized =
        amortize_within_budget(loop, tally_of_charge(loop, *charge), candidates, charge->times);
  }
  Bound sum = bound_better(bound_better(closed, amortized.total),
                           sum_on_paths(loop, visit->entry.guard, charge->times));
  if (arrivals && charge->most)
    sum = bound_better(sum, bound_multiply(logic, arrivals, charge->most));
  if (!beats_product(loop, sum, charge->times, closed || amortized.leak)) return false;
  charge->most = charge->times;
  charge->times = sum;
  charge->payer = arena_copy(logic->arena, &(Payer){loop, amortized, charge->payer}, sizeof(Payer));
  return true;
}

typedef struct {
  Loop *loop;
  const Visit *visit; // in the function's walk
} Spot;

static Bound size_at_spot(void *context, Term size) {
  const Spot *spot = context;
  Loop *loop = spot->loop;
  if (loop->visits.count != 1 || !is_over_state(loop, size)) return no_bound(loop->costing, NULL);
  return upper_bound(loop->costing, at_state(loop, size, loop->visits.items[0]->head),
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
  if (top->unknown && others.count == 0) top = bound_divide(logic, once, product.coefficient);
  if (top->unknown || rest->unknown) return no_bound(loop->costing, NULL);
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

Bound sum_visit(Loop *loop, const Visit *own, Bound stated, const Visit *visit, Bound once) {
  Logic *logic = loop->logic;
  if (stated->unknown || !may_gain(loop, once)) return NULL;
  Bound sum = NULL;
  bool is_closed = false;
  if (growth_compare(bound_growth(once), (Growth){1, 0, 0}) > 0) {
    sum = bound_given(logic, bound_integer(logic, 0), once->premise);
    for (size_t i = 0; i < stated->count && !sum->unknown; i++)
      sum =
          bound_add(logic, sum,
                    sum_product(&(Spot){loop, visit}, own, stated->products[i], once, &is_closed));
  }
  sum = bound_better(sum, sum_on_paths(loop, own->state.guard, once));
  return beats_product(loop, sum, once, is_closed) ? sum : NULL;
}
