// How often a loop iterates: the ways to count, cheapest first.
#include "counting.h"

enum {
  SMALL_LOOP = 140,
  NARROW_GUARD = 50,
  WIDE_GUARD = 500,
  MAX_PHASES = 3,
  SHORT_UNROLLING = 2,
  LONG_UNROLLING = 6
};

static bool is_done(Bound best) { return best && bound_is_linear(best) && !best->premise; }

static Bound steps_from(Loop *loop, Potential potential) {
  Logic *logic = loop->logic;
  vector_push(logic->arena, &loop->potentials, potential);
  Bound first = at_entry(loop, potential.term);
  if (rational_is(potential.step, 1)) return first;
  return bound_ceiling(logic, bound_divide(logic, first, potential.step));
}

// A test that a remainder is not 0, of a term that takes every remainder in turn. Otherwise null.
static Bound steps_to_alignment(Loop *loop, Formula test) {
  Logic *logic = loop->logic;
  const Symbol *remainder = term_symbol(logic, term_plus(logic, test->term, 1));
  Rational step;
  if (!remainder || remainder->kind != SYMBOL_MODULO ||
      !term_is_constant(loop_fall(loop, remainder->operands[0]), &step) ||
      !rational_is_integer(step))
    return NULL;
  Rational divisor = modulus_of(remainder);
  if (is_type_limit(divisor) || !rational_is(rational_gcd(logic->arena, step, divisor), 1))
    return NULL;
  return bound_constant(logic, rational_subtract(logic->arena, divisor, rational(1)));
}

// The passed tests. A counted walk along a list also ends with the list, which serves a caller who
// knows the list but not the count; that is no test in the source, but a fact of each iteration.
static Formulas counting_tests(Loop *loop) {
  Formulas tests = passed_tests(loop);
  MemoryAssumptions assumptions = loop->counting->model->promoted->assumptions;
  if (assumptions.count != 1 || (assumptions.items[0].form != MEMORY_IS_ACYCLIC &&
                                 assumptions.items[0].form != MEMORY_IS_TREE))
    return tests;
  Formulas facts = formula_conjuncts(loop->logic, loop->body.guard);
  for (size_t i = 0; i < facts.count; i++)
    if (facts.items[i]->kind == FORMULA_NONNEGATIVE)
      formulas_include(loop->logic, &tests, facts.items[i]);
  return tests;
}

// A test that every iteration passes, of a term whose form shows that it falls. It takes no solver.
// `*is_even` tells whether each such term falls by a small step.
static Bound count_by_tests(Loop *loop, bool *is_even) {
  Logic *logic = loop->logic;
  Formulas tests = counting_tests(loop), counting = {0};
  Bound best = NULL;
  for (size_t i = 0; i < tests.count; i++) {
    Formula test = tests.items[i];
    if (test->kind != FORMULA_NONNEGATIVE || !is_over_state(loop, test->term)) continue;
    Range fall = term_range(logic, loop_fall(loop, test->term));
    Bound bound =
        range_at_least(fall, rational(1))
            ? steps_from(loop, (Potential){term_plus(logic, test->term, 1), fall.low, true})
            : steps_to_alignment(loop, test);
    if (!bound) continue;
    best = best ? bound_minimum(logic, best, bound) : bound;
    if (bound->failure) continue;
    vector_push(logic->arena, &counting, test);
    *is_even =
        fall.has_high && !is_huge(fall.high) && polynomial_degree(test->term->polynomial) == 1;
  }
  loop->covers = formula_all(logic, counting);
  loop->covered = best;
  return best;
}

static Bound count_by_ranking(Loop *loop) {
  Formula always = formula_truth(loop->logic, true);
  Ranker ranker = loop_ranker(loop, loop_tested(loop));
  Term ranking = find_ranking(&ranker, always, always);
  return ranking ? count_by_potential(loop, ranking) : NULL;
}

// After k iterations the last function is at most S C(k, d - 1) - C(k, d) - k, where S is the sum
// of all at the start and k >= 2 d - 3. That is negative once k - d + 1 >= d S.
static Bound count_by_phases(Loop *loop) {
  Logic *logic = loop->logic;
  Ranker ranker = loop_ranker(loop, loop_tested(loop));
  for (int64_t depth = 2; depth <= MAX_PHASES; depth++) {
    Terms phases = find_phases(&ranker, (size_t)depth);
    if (phases.count == 0) continue;
    Bound sum = bound_integer(logic, 0);
    for (size_t i = 0; i < phases.count; i++)
      sum = bound_add(logic, sum, at_entry(loop, phases.items[i]));
    return bound_plus(logic, bound_scale(logic, sum, rational(depth)), 2 * depth - 3);
  }
  return NULL;
}

// Two iterations as one, for values that swap or change sign.
static Bound count_by_pairs(Loop *loop) {
  Logic *logic = loop->logic;
  Loop pairs = loop_with_body(
      loop, transition_sequence(&loop->counting->model->vocabulary, loop->body, loop->body));
  if (transition_is_none(pairs.body)) return bound_integer(logic, 1);
  Bound best = count_by_groups(&pairs, false);
  if (!is_done(best)) best = bound_better(best, count_by_ranking(&pairs));
  if (!is_done(best)) best = bound_better(best, count_by_phases(&pairs));
  loop_close(&pairs);
  return best ? bound_plus(logic, bound_scale(logic, best, rational(2)), 1) : NULL;
}

// Whether an iteration may leave all that is tested as it was, so that no function of it falls.
static bool may_stand_still(Loop *loop) {
  Logic *logic = loop->logic;
  Terms tested = loop_tested(loop);
  Formulas same = {0};
  for (size_t i = 0; i < tested.count; i++)
    vector_push(logic->arena, &same,
                formula_equal(logic, tested.items[i], loop_next(loop, tested.items[i])));
  return !loop_excludes(loop, formula_all(logic, same));
}

static Bound count_by_search(Loop *loop, Bound best) {
  best = bound_better(best, count_by_unrolling(loop, SHORT_UNROLLING));
  if (!is_done(best)) best = bound_better(best, count_by_ranking(loop));
  if (!is_done(best)) best = bound_better(best, count_by_phases(loop));
  if (!is_done(best)) best = bound_better(best, count_by_groups(loop, true));
  if (!is_done(best)) best = bound_better(best, count_by_pairs(loop));
  if (!is_done(best)) best = bound_better(best, count_by_unrolling(loop, LONG_UNROLLING));
  return best;
}

// Euclid's algorithm halves its operands only in two iterations.
static bool takes_remainder(Loop *loop) {
  Terms tested = loop_tested(loop);
  for (size_t i = 0; i < tested.count; i++) {
    Survey next = survey_of_term(loop->logic, loop_next(loop, tested.items[i]));
    for (size_t j = 0; j < next.symbols.count; j++)
      if (next.symbols.items[j]->kind == SYMBOL_REMAINDER) return true;
  }
  return false;
}

// The loop ends, but how soon rests on a value that is not tracked.
static bool is_untracked(Bound best) {
  return best && best->failure && best->failure->not_modelled;
}

static bool is_sublinear(Bound best) { return is_done(best) && bound_growth(best).degree < 1; }

static bool is_open(Bound best) { return !best || (best->failure && !is_untracked(best)); }

// Each stage has a budget of its own. Where a premise gives a bound, there is seldom one without.
static Bound count_by_solver(Loop *loop, Bound best, bool is_thorough, bool *may_move) {
  Logic *logic = loop->logic;
  const WorkLimits *limits = logic_limits(logic);
  logic_enter(logic, logic_share(logic, is_thorough ? limits->search : limits->candidates));
  bool moves = !may_stand_still(loop);
  if (moves && loop_excludes(loop, formula_truth(logic, true))) best = bound_integer(logic, 0);
  if (moves && !is_sublinear(best)) best = bound_better(best, count_by_growth(loop));
  if (moves && !is_sublinear(best)) best = bound_better(best, count_by_groups(loop, false));
  logic_leave(logic);

  logic_enter(logic, logic_share(logic, is_thorough ? limits->support : limits->candidates));
  if (is_open(best)) best = bound_better(best, count_by_support(loop));
  logic_leave(logic);

  logic_enter(logic,
              logic_share(logic, best && best->premise ? limits->candidates : limits->search));
  if (moves && is_thorough && !is_sublinear(best) && !is_untracked(best) &&
      logic_uses(logic, METHOD_RANKING) && !(best && tests_narrowed_limit(loop)))
    best = is_done(best) && takes_remainder(loop) ? bound_better(best, count_by_pairs(loop))
                                                  : count_by_search(loop, best);
  logic_leave(logic);
  *may_move |= moves;
  return best;
}

static Bound count_narrowly(Loop *loop, Bound best, bool *may_move) {
  Loop narrow = loop_narrowed(loop, NARROW_GUARD);
  if (narrow.body.guard != loop->body.guard && may_stand_still(&narrow)) {
    loop_close(&narrow);
    narrow = loop_narrowed(loop, WIDE_GUARD);
  }
  Bound bound = count_by_solver(&narrow, best, false, may_move);
  loop_close(&narrow);
  if (bound == best) return best;
  loop->covers = narrow.covers;
  loop->covered = narrow.covered;
  loop->potentials = narrow.potentials;
  loop->groups = narrow.groups;
  return bound;
}

// Stronger walks cannot establish a premise where nothing comes before the loop. Nor do they know
// more of a value that is not tracked, but if the loop moves all the same they may show the rest.
static bool is_hopeless(const Loop *loop, Bound bound, bool may_move) {
  if (!bound->failure)
    return bound->premise && bound_is_linear(bound) &&
           loop->counting->model->nest.loops.count == 2 &&
           formula_is_true(loop->visits.items[0]->entry.guard);
  if (!bound->failure->not_modelled) return loop->tested.count == 0;
  return !loop->counting->is_thorough || !may_move;
}

static Bound best_count(Loop *loop) {
  Logic *logic = loop->logic;
  loop->is_settled = true;
  if (loop->visits.count == 0 || transition_is_none(loop->body)) return bound_integer(logic, 0);
  bool is_even = false;
  Bound best = count_by_tests(loop, &is_even);
  if (is_even && is_done(best)) return best;
  best = bound_better(best, count_by_running(loop));
  if (best && bound_is_constant(best, NULL)) return best;
  bool lacks_limit = best && best->failure && best->failure->kind;
  if (logic_is_exhausted(logic) || (lacks_limit && !loop->counting->is_thorough)) {
    loop->is_settled = is_done(best) || is_untracked(best);
    return best && !best->failure ? best : explain_loop(loop, best);
  }
  bool is_small = loop_size(loop) <= SMALL_LOOP, may_move = loop->walk->loops.count > 0;
  bool is_thorough = loop->counting->is_thorough && !loop->counting->is_doomed;
  if (!is_small || !is_thorough) best = count_narrowly(loop, best, &may_move);
  if (is_thorough && (is_small || !best || best->failure))
    best = count_by_solver(loop, best, true, &may_move);
  if (!best || best->failure) best = explain_loop(loop, best);
  loop->is_settled = is_done(best) || is_hopeless(loop, best, may_move);
  return best;
}

// A count that failed because another was under way may have needed that one, so it gets a second
// attempt.
Bound count_iterations(Loop *loop) {
  Counting *counting = loop->counting;
  if (loop->is_counting) {
    counting->cuts++;
    return no_bound(counting);
  }
  if (loop->iterations && (!loop->iterations->failure || loop->attempts > 1))
    return loop->iterations;
  Terms pending = counting->pending;
  size_t steps = counting->steps, cuts = counting->cuts;
  loop->is_counting = true;
  counting->pending = (Terms){0};
  Bound bound = with_stated_iterations(loop, best_count(loop));
  counting->pending = pending;
  counting->steps = steps;
  loop->is_counting = false;
  loop->attempts +=
      pending.count && (counting->cuts > cuts || logic_is_exhausted(loop->logic)) ? 1 : 2;
  if (loop->attempts > 1 || !bound->failure) counting->may_improve |= !loop->is_settled;
  return loop->iterations = bound;
}

// What is over the vocabulary alone holds for the new walks too. Groups are not.
static void take_over(Loop *loop, const Loop *earlier) {
  if (!earlier->is_settled || earlier->groups.count > 1) return;
  loop->iterations = earlier->iterations;
  loop->attempts = earlier->attempts;
  loop->is_settled = true;
  loop->covers = earlier->covers;
  loop->covered = earlier->covered;
  loop->potentials = earlier->potentials;
}

// Of two reasons, the later one comes from stronger walks.
void count_loops(Counting *counting, const Counting *earlier, Effort effort) {
  logic_enter(counting->logic, effort);
  size_t count = counting->model->nest.loops.count;
  for (size_t i = 1; earlier && i < count; i++) take_over(&counting->loops[i], &earlier->loops[i]);
  for (size_t i = 1; i < count; i++) {
    Loop *loop = &counting->loops[i];
    Bound old = earlier ? earlier->loops[i].iterations : NULL, new = count_iterations(loop);
    loop->iterations = old && !old->failure ? bound_better(old, new) : new;
    counting->is_doomed |= loop->is_settled && loop->iterations->failure;
  }
  for (size_t i = 1; !counting->is_doomed && i < count; i++) count_iterations(&counting->loops[i]);
  logic_leave(counting->logic);
}

Counting *counting_with_iterations(const Counting *counting, const IrLoop *loop, Bound iterations) {
  Counting *copy = counting_open(counting->model, counting->regions, counting->is_thorough);
  copy->names_values = true;
  for (size_t i = 1; i < counting->model->nest.loops.count; i++) {
    copy->loops[i].iterations = i == loop->index ? iterations : counting->loops[i].iterations;
    copy->loops[i].attempts = 2;
    if (i != loop->index) take_over(&copy->loops[i], &counting->loops[i]);
  }
  return copy;
}

// Only a loop that was shown to end is searched in full again.
static Bound count_with_names(Loop *loop) {
  Logic *logic = loop->logic;
  Bound best = loop->obstacle.kind == REASON_LIMIT ? best_count(loop) : NULL;
  if (!best || best->failure) best = count_by_moving_limit(loop);
  if (best || loop->obstacle.kind == REASON_NO_EXIT) return best;
  logic_enter(logic, logic_share(logic, logic_limits(logic)->candidates));
  Loop narrow = loop_narrowed(loop, NARROW_GUARD);
  best = count_by_support(&narrow);
  loop_close(&narrow);
  logic_leave(logic);
  return best;
}

void name_values(Counting *counting, Effort effort) {
  logic_enter(counting->logic, effort);
  counting->names_values = true;
  for (size_t i = 1; i < counting->model->nest.loops.count; i++) counting->loops[i].attempts = 2;
  for (size_t i = 1; i < counting->model->nest.loops.count; i++) {
    Loop *loop = &counting->loops[i];
    if (!loop->iterations->failure) continue;
    loop->obstacle = *loop->iterations->failure;
    loop->is_counting = true;
    Bound named = count_with_names(loop);
    if (named && without_stray_premise(counting, named) != named) {
      // A premise on a value needs a value beside it.
      counting->names_all = true;
      named = count_with_names(loop);
      counting->names_all = false;
    }
    if (named) named = without_stray_premise(counting, named);
    named = with_stated_iterations(loop, named);
    loop->is_counting = false;
    if (named && !named->failure) loop->iterations = named;
  }
  logic_leave(counting->logic);
}

Reason loop_obstacle(const Counting *counting, const IrLoop *loop) {
  const Loop *counted = &counting->loops[loop->index];
  if (counted->iterations->failure) return *counted->iterations->failure;
  return bound_is_full(counted->iterations) ? (Reason){0} : counted->obstacle;
}

Bound loop_iterations(const Counting *counting, const IrLoop *loop) {
  Bound iterations = counting->loops[loop->index].iterations;
  if (!iterations->failure) return iterations;
  return bound_quantity(counting->logic,
                        (Quantity){QUANTITY_ITERATIONS, .place = own_place(counting, loop->site),
                                   .reason = *iterations->failure});
}
