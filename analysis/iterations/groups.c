// Lexicographic counting. A potential counts the iterations in which it is positive and falls.
// There are no more of them than its first value, plus all that it gains, and it may gain only in
// iterations that are counted already. Groups are added until they hold every iteration.
#include "counting.h"

enum {
  MAX_CANDIDATES = 20,
  MAX_GROUPS = 8,
  MAX_PHASE_TESTS = 6,
  MAX_CANDIDATE_SIZE = 16,
  MAX_SAMPLES = 3,
  MAX_SHIFT = 8,
};

typedef struct {
  Term term;
  Formula falls, rises;
  bool is_steady; // it never rises
  bool is_used;
} Candidate;
typedef VECTOR(Candidate) Candidates;

static bool is_over_tested(Loop *loop, Term term) {
  Survey survey = survey_of_term(loop->logic, term);
  Terms tested = loop_tested(loop);
  size_t outside = 0;
  for (size_t i = 0; i < survey.symbols.count; i++)
    outside += survey.symbols.items[i]->kind == SYMBOL_FREE;
  for (size_t i = 0; i < tested.count; i++) outside -= survey_has(&survey, tested.items[i]);
  return outside == 0 && survey.size <= MAX_CANDIDATE_SIZE;
}

static void add_potential(Loop *loop, Terms *potentials, Term term) {
  if (potentials->count < MAX_CANDIDATES && is_over_tested(loop, term) &&
      !range_at_most(term_range(loop->logic, loop_fall(loop, term)), rational(0)))
    terms_include(loop->logic, potentials, term);
}

static void add_distances(Loop *loop, Terms *potentials, Formula atom) {
  Logic *logic = loop->logic;
  bool is_order = atom->kind == FORMULA_NONNEGATIVE;
  if (!loop_passes(loop, formula_not(logic, atom)) || !is_order)
    add_potential(loop, potentials, term_plus(logic, atom->term, is_order));
  if (!loop_passes(loop, atom) || !is_order)
    add_potential(loop, potentials, term_negate(logic, atom->term));
}

// How far each test is from turning, the same for what else the guard says, the variables, the
// magnitude of what must not be 0, and the lesser of two distances.
Terms candidate_potentials(Loop *loop) {
  Logic *logic = loop->logic;
  Terms potentials = {0};
  Formulas tests = loop_tests(loop), facts = survey_of_formula(logic, loop->body.guard).atoms;
  Formulas passed = passed_tests(loop);
  for (size_t i = 0; i < passed.count; i++) add_distances(loop, &potentials, passed.items[i]);
  for (size_t i = 0; i < tests.count; i++) add_distances(loop, &potentials, tests.items[i]);
  if (tests_narrowed_limit(loop)) facts.count = 0;
  for (size_t i = 0; i < facts.count; i++)
    if (!is_type_range(loop->counting, polynomial_constant_part(facts.items[i]->term->polynomial)))
      add_distances(loop, &potentials, facts.items[i]);
  Terms tested = loop_tested(loop);
  for (size_t i = 0; i < tested.count; i++) add_potential(loop, &potentials, tested.items[i]);
  for (size_t i = 0; i < passed.count; i++)
    if (passed.items[i]->kind == FORMULA_NONZERO)
      add_potential(
          loop, &potentials,
          term_maximum(logic, passed.items[i]->term, term_negate(logic, passed.items[i]->term)));
  if (passed.count == 2 && passed.items[0]->kind == FORMULA_NONNEGATIVE &&
      passed.items[1]->kind == FORMULA_NONNEGATIVE)
    add_potential(
        loop, &potentials,
        term_plus(logic, term_minimum(logic, passed.items[0]->term, passed.items[1]->term), 1));
  return potentials;
}

static Candidate describe(Loop *loop, Term term) {
  Logic *logic = loop->logic;
  Term zero = term_integer(logic, 0), next = loop_next(loop, term);
  Candidate candidate = {
      term, formula_and(logic, formula_less(logic, zero, term), formula_less(logic, next, term)),
      .rises =
          formula_and(logic, formula_less(logic, zero, next), formula_less(logic, term, next))};
  candidate.is_steady = loop_excludes(loop, candidate.rises);
  return candidate;
}

static bool shrinks(Loop *loop, Candidate candidate, int64_t numerator, int64_t denominator) {
  Logic *logic = loop->logic;
  Term next = term_scale(logic, loop_next(loop, candidate.term), rational(denominator));
  Formula shrunk =
      formula_at_most(logic, next, term_scale(logic, candidate.term, rational(numerator)));
  return loop_implies(loop, formula_implies(logic, candidate.falls, shrunk));
}

// How often a potential that starts from `top` can fall with no rise between, if that is much less
// than `top`. Otherwise null.
static Bound rapid_falls(Loop *loop, Candidate candidate, Bound top) {
  Logic *logic = loop->logic;
  if (term_is_constant(loop_fall(loop, candidate.term), NULL) || !shrinks(loop, candidate, 3, 4))
    return NULL;
  if (shrinks(loop, candidate, 0, 1)) return bound_integer(logic, 1);
  int64_t shift = 0;
  while (shift < MAX_SHIFT && shrinks(loop, candidate, 1, INT64_C(2) << shift)) shift++;
  Bound log = bound_log(logic, top);
  log = shift ? bound_divide(logic, log, rational(shift)) : bound_scale(logic, log, rational(3));
  return bound_plus(logic, bound_floor(logic, log), 1);
}

static Bound count_falls(Loop *loop, Candidate candidate) {
  Logic *logic = loop->logic;
  Term zero = term_integer(logic, 0), next = loop_next(loop, candidate.term);
  Bound first = at_entry(loop, candidate.term), total = first, top = first, rises = NULL;
  Rational step = least_fall(loop, candidate.term, candidate.falls);
  if (!candidate.is_steady) {
    rises = count_where(loop, candidate.rises);
    if (rises->failure) return rises;
    Term gain = term_subtract(logic, next, term_maximum(logic, candidate.term, zero));
    Bound each = highest(loop, gain, candidate.rises);
    if (each->failure) each = after_iteration(loop, candidate.term);
    // A last fall past zero takes less than a step off max(0, potential).
    each = bound_add(logic, each,
                     bound_constant(logic, rational_subtract(logic->arena, step, rational(1))));
    top = total = bound_add(logic, first, bound_multiply(logic, rises, each));
  }
  Bound count = total;
  if (!rational_is(step, 1)) count = bound_ceiling(logic, bound_divide(logic, total, step));
  Bound rapid = rapid_falls(loop, candidate, top);
  if (rapid && rises) rapid = bound_multiply(logic, rapid, bound_plus(logic, rises, 1));
  count = bound_better(count, rapid);
  if (!count->failure)
    vector_push(logic->arena, &loop->potentials, (Potential){candidate.term, step, false});
  return count;
}

Bound count_by_potential(Loop *loop, Term potential) {
  Logic *logic = loop->logic;
  Bound count =
      count_falls(loop, (Candidate){potential, formula_truth(logic, true), .is_steady = true});
  if (bound_better(loop->covered, count) == count) {
    loop->covers = formula_less(logic, term_integer(logic, 0), potential);
    loop->covered = count;
  }
  return count;
}

static Formula counted(const Loop *loop, const bool *is_left_out) {
  Formulas members = {0};
  for (size_t i = 0; i < loop->groups.count; i++)
    if (!is_left_out || !is_left_out[i])
      vector_push(loop->logic->arena, &members, loop->groups.items[i].members);
  return formula_any(loop->logic, members);
}

// The sum over as few groups as hold those iterations, or null. The largest are left out first.
static Bound sum_of_groups(Loop *loop, Formula where) {
  Logic *logic = loop->logic;
  Groups groups = loop->groups;
  if (groups.count == 0 || !loop_implies(loop, formula_implies(logic, where, counted(loop, NULL))))
    return NULL;
  bool *is_left_out = arena_array(logic->arena, bool, groups.count);
  bool *is_tried = arena_array(logic->arena, bool, groups.count);
  Bound sum = bound_integer(logic, 0);
  for (size_t round = 0; round < groups.count; round++) {
    size_t worst = groups.count;
    for (size_t i = 0; i < groups.count; i++)
      if (!is_tried[i] && (worst == groups.count ||
                           bound_better(groups.items[worst].count, groups.items[i].count) ==
                               groups.items[worst].count))
        worst = i;
    is_tried[worst] = is_left_out[worst] = true;
    is_left_out[worst] =
        loop_implies(loop, formula_implies(logic, where, counted(loop, is_left_out)));
    if (!is_left_out[worst]) sum = bound_add(logic, sum, groups.items[worst].count);
  }
  return sum;
}

typedef struct {
  Loop *loop;
  Candidates candidates;
  Bound failure; // of the first potential that fell, but had no bound
} Counter;

static Formula uncounted(const Counter *counter) {
  return formula_not(counter->loop->logic, counted(counter->loop, NULL));
}

static bool add_group(Counter *counter, Candidate *candidate) {
  Loop *loop = counter->loop;
  Logic *logic = loop->logic;
  if (candidate->is_used ||
      (!candidate->is_steady &&
       (loop->groups.count == 0 ||
        !loop_implies(loop, formula_implies(logic, candidate->rises, counted(loop, NULL))))) ||
      loop_excludes(loop, formula_and(logic, uncounted(counter), candidate->falls)))
    return false;
  candidate->is_used = true;
  Bound count = count_falls(loop, *candidate);
  if (count->failure && count->failure->kind && !counter->failure) counter->failure = count;
  if (!count->failure) vector_push(logic->arena, &loop->groups, (Group){candidate->falls, count});
  return !count->failure;
}

static bool add_candidate_group(Counter *counter, bool is_steady) {
  for (size_t i = 0; i < counter->candidates.count; i++)
    if (counter->candidates.items[i].is_steady == is_steady &&
        add_group(counter, &counter->candidates.items[i]))
      return true;
  return false;
}

// A potential that counts only on one side of a test, for loops that turn round.
static Terms phased_potentials(Counter *counter) {
  Loop *loop = counter->loop;
  Logic *logic = loop->logic;
  Solver *solver = loop_solver(loop);
  Formulas tests = loop_tests(loop), phases = {0};
  Terms potentials = {0}, tested = loop_tested(loop);
  Survey choices = {.logic = logic};
  for (size_t i = 0; i < tested.count; i++) survey_term(&choices, loop_next(loop, tested.items[i]));
  for (size_t i = 0; i < choices.atoms.count; i++)
    formulas_include(logic, &tests, choices.atoms.items[i]);
  solver_push(solver);
  solver_assert(solver, uncounted(counter));
  for (size_t i = 0; i < tests.count && phases.count < MAX_PHASE_TESTS; i++) {
    Formula test = tests.items[i];
    bool is_fixed = loop_passes(loop, test) || loop_passes(loop, formula_not(logic, test));
    if ((is_fixed && test->kind == FORMULA_NONNEGATIVE) || !is_over_state(loop, test->term))
      continue;
    vector_push(logic->arena, &phases, test);
    solver_watch(solver, test->term);
  }
  for (size_t i = 0; i < counter->candidates.count; i++) {
    solver_watch(solver, counter->candidates.items[i].term);
    solver_watch(solver, loop_next(loop, counter->candidates.items[i].term));
  }
  Answer answer = phases.count ? solver_check(solver) : UNDECIDED;
  for (size_t i = 0; answer == SATISFIABLE && i < phases.count; i++) {
    Formula phase = phases.items[i];
    if (!solver_holds(solver, phase)) phase = formula_not(logic, phase);
    Term zero = term_integer(logic, 0);
    if (phase->kind == FORMULA_NONZERO && loop_passes(loop, phase)) {
      Rational side = rational(rational_sign(solver_value(solver, phase->term)));
      phase = formula_less(logic, zero, term_scale(logic, phase->term, side));
    }
    add_potential(loop, &potentials, term_if(logic, phase, term_integer(logic, 1), zero));
    for (size_t j = 0; j < counter->candidates.count; j++)
      if (solver_holds(solver, counter->candidates.items[j].falls))
        add_potential(loop, &potentials,
                      term_if(logic, phase, counter->candidates.items[j].term, zero));
  }
  solver_pop(solver);
  return potentials;
}

static bool add_phased_group(Counter *counter) {
  Terms potentials = phased_potentials(counter);
  for (size_t i = 0; i < potentials.count; i++) {
    Candidate candidate = describe(counter->loop, potentials.items[i]);
    if (add_group(counter, &candidate)) return true;
  }
  return false;
}

// One path among those where the formula holds, or null.
static Formula sample_path(Loop *loop, const Ranker *ranker, Formula where) {
  Solver *solver = ranker->solver;
  solver_push(solver);
  solver_assert(solver, where);
  for (size_t i = 0; i < ranker->after.count; i++) solver_watch(solver, ranker->after.items[i]);
  Formula path = NULL;
  if (solver_check(solver) == SATISFIABLE) {
    Formulas tests = loop_tests(loop), sides = {0};
    for (size_t i = 0; i < tests.count; i++)
      vector_push(loop->logic->arena, &sides,
                  solver_holds(solver, tests.items[i]) ? tests.items[i]
                                                       : formula_not(loop->logic, tests.items[i]));
    path = formula_all(loop->logic, sides);
  }
  solver_pop(solver);
  return path;
}

// A function that never rises is better than one that does in counted iterations.
static bool add_synthesized_group(Counter *counter) {
  Loop *loop = counter->loop;
  Logic *logic = loop->logic;
  Ranker ranker = loop_ranker(loop, loop_tested(loop));
  Formula rest = uncounted(counter), untried = rest, strict = rest;
  Formula steady[] = {formula_truth(logic, true), rest};
  for (size_t sample = 0; strict && sample <= MAX_SAMPLES; sample++) {
    for (size_t i = 0; i < (loop->groups.count ? 2U : sample > 0); i++) {
      Term ranking = find_ranking(&ranker, steady[i], formula_and(logic, rest, strict));
      if (!ranking) continue;
      Candidate candidate = describe(loop, ranking);
      if (add_group(counter, &candidate)) return true;
    }
    strict = sample_path(loop, &ranker, untried);
    if (strict) untried = formula_and(logic, untried, formula_not(logic, strict));
  }
  return false;
}

static Bound count_in_groups(Loop *loop, bool synthesizes) {
  Logic *logic = loop->logic;
  Counter counter = {.loop = loop};
  Terms potentials = candidate_potentials(loop);
  Bound best = NULL;
  for (size_t i = 0; i < potentials.count && !(best && bound_is_linear(best)); i++) {
    Candidate candidate = describe(loop, potentials.items[i]);
    if (candidate.is_steady && !synthesizes && loop_implies(loop, candidate.falls)) {
      best = bound_better(best, count_by_potential(loop, candidate.term));
      candidate.is_used = true;
    }
    vector_push(logic->arena, &counter.candidates, candidate);
  }
  if ((best && (!best->failure || best->failure->not_modelled)) ||
      !logic_uses(logic, METHOD_RANKING))
    return best;
  while (!loop_excludes(loop, uncounted(&counter))) {
    bool is_added =
        loop->groups.count < MAX_GROUPS && !logic_is_exhausted(logic) &&
        (add_candidate_group(&counter, true) || (synthesizes && add_synthesized_group(&counter)) ||
         add_candidate_group(&counter, false) || add_phased_group(&counter));
    if (!is_added) return best ? best : counter.failure;
  }
  return sum_of_groups(loop, formula_truth(logic, true));
}

Bound count_by_groups(Loop *loop, bool synthesizes) {
  Groups earlier = loop->groups;
  loop->groups = (Groups){0};
  Bound count = count_in_groups(loop, synthesizes);
  if (earlier.count && (!count || count->failure)) loop->groups = earlier;
  return count;
}

// A potential that never rises, and falls in each whole iteration that passes the point. One pass
// more may be in a last iteration.
Bound count_passes(Loop *loop, Formula guard) {
  Logic *logic = loop->logic;
  Formulas facts = formula_conjuncts(logic, guard);
  Terms potentials = {0};
  for (size_t i = 0; i < facts.count && potentials.count < MAX_PHASE_TESTS; i++) {
    Formula fact = facts.items[i];
    if (!fact->term || loop_passes(loop, fact) || !is_over_state(loop, fact->term) ||
        loop_next(loop, fact->term) == fact->term)
      continue;
    add_potential(loop, &potentials,
                  term_if(logic, fact, term_integer(logic, 1), term_integer(logic, 0)));
    if (fact->kind == FORMULA_NONNEGATIVE)
      add_potential(loop, &potentials, term_plus(logic, fact->term, 1));
  }
  for (size_t i = 0; i < potentials.count; i++) {
    Candidate candidate = describe(loop, potentials.items[i]);
    if (candidate.is_steady && loop_implies(loop, formula_implies(logic, guard, candidate.falls)))
      return bound_plus(logic, at_entry(loop, candidate.term), 1);
  }
  return NULL;
}

Bound count_where(Loop *loop, Formula where) {
  Bound all = loop == &loop->counting->loops[loop->shape->index] ? count_iterations(loop)
                                                                 : no_bound(loop->counting);
  if (bound_is_constant(all, NULL)) return all;
  return bound_better(all, sum_of_groups(loop, where));
}
