// Path refinement, after Kafle et al., "Regular Path Clauses and Their Application in Solving
// Loops". The star of a choice of paths is rewritten as a sequence and nest of stars of single
// paths. The rewriting keeps every sequence of paths in which each can follow the one before, so it
// allows all that the loop does.
//
// The number of iterations is one more variable, to which each path adds one. So every inner star
// has a count of its own, new in each outer iteration, and their total is the loop's one count.
#include "refine.h"

#include "summa/ranking.h"

enum {
  MAX_PATHS = 8,
  MAX_VARIABLES = 16,
  MAX_BODY_SIZE = 300,
  MAX_ROUND_SIZE = 160,
  MAX_REFINED_SIZE = 700,
  MAX_DEPTH = 2,
  MAX_RANKED_TERMS = 8,
};

typedef uint32_t PathSet; // one bit for each path

typedef struct {
  Logic *logic;
  Vocabulary vocabulary; // the changed variables, and last the number of iterations
  Transition body;
  Cases paths;
  PathSet successors[MAX_PATHS]; // those that can come right after each
  uint32_t site;
  bool nests;
  bool is_rewritten; // or else it says no more than the plain star
} Refinement;

static PathSet only(size_t path) { return (PathSet)1 << path; }
static size_t first_of(PathSet paths) { return (size_t)__builtin_ctz(paths); }
static bool is_single(PathSet paths) { return paths == only(first_of(paths)); }

static size_t size_of(Refinement *refinement, Transition transition) {
  return survey_of_transition(&refinement->vocabulary, transition).size;
}

static Transition then(Refinement *refinement, Transition first, Transition second) {
  return transition_sequence(&refinement->vocabulary, first, second);
}

// Changes nothing, and is possible only where the transition is.
static Transition enabled(Refinement *refinement, Transition transition) {
  return (Transition){transition.guard, refinement->vocabulary.symbols};
}

static Transition repeat(Refinement *refinement, Transition body) {
  return repeat_path(&refinement->vocabulary, body, refinement->site, &refinement->is_rewritten);
}

static void find_successors(Refinement *refinement) {
  Logic *logic = refinement->logic;
  for (size_t i = 0; i < refinement->paths.count; i++) {
    Transition first = refinement->paths.items[i].transition;
    Solver *solver = solver_open(logic);
    solver_assert(solver, first.guard);
    for (size_t j = 0; j < refinement->paths.count; j++) {
      Substitution after = substitution_of_values(&refinement->vocabulary, first.values, true);
      Formula follows = substitute_formula(&after, refinement->paths.items[j].transition.guard);
      if (!solver_entails(solver, formula_not(logic, follows)))
        refinement->successors[i] |= only(j);
    }
    solver_close(solver);
  }
}

// The path itself, and those of `within` that can come after it with no others between.
static PathSet reachable(const Refinement *refinement, size_t from, PathSet within) {
  PathSet reached = only(from);
  for (PathSet before = 0; before != reached;) {
    before = reached;
    for (PathSet rest = before; rest; rest &= rest - 1)
      reached |= refinement->successors[first_of(rest)] & within;
  }
  return reached;
}

// A strongly connected component that no other path of the set can lead to. A path that reaches the
// most lies in one.
static PathSet first_component(const Refinement *refinement, PathSet paths) {
  PathSet widest = 0, component = 0;
  for (PathSet rest = paths; rest; rest &= rest - 1) {
    PathSet reached = reachable(refinement, first_of(rest), paths);
    if (__builtin_popcount(reached) > __builtin_popcount(widest)) {
      widest = reached;
      component = 0;
    }
    if (reached == widest) component |= only(first_of(rest));
  }
  return component;
}

static Formula guard_of(Refinement *refinement, PathSet paths) {
  Logic *logic = refinement->logic;
  Formulas conditions = {0};
  for (PathSet rest = paths; rest; rest &= rest - 1)
    vector_push(logic->arena, &conditions, refinement->paths.items[first_of(rest)].condition);
  return formula_and(logic, refinement->body.guard, formula_any(logic, conditions));
}

static Transition joined(Refinement *refinement, PathSet paths) {
  if (is_single(paths)) return refinement->paths.items[first_of(paths)].transition;
  Transition any = {guard_of(refinement, paths), refinement->body.values};
  Cases simpler = transition_cases(&refinement->vocabulary, any, 1);
  return simpler.count ? simpler.items[0].transition : any;
}

static PathSet unrepeatable(const Refinement *refinement, PathSet paths) {
  PathSet found = 0;
  for (PathSet rest = paths; rest; rest &= rest - 1)
    if (!(refinement->successors[first_of(rest)] & only(first_of(rest))))
      found |= only(first_of(rest));
  return found;
}

static int count_cyclic(const Refinement *refinement, PathSet paths) {
  int count = 0;
  for (PathSet component; paths; paths &= ~component) {
    component = first_component(refinement, paths);
    if (!is_single(component)) count += __builtin_popcount(component);
  }
  return count;
}

// The path without which the fewest others lie on a cycle.
static PathSet bottleneck(const Refinement *refinement, PathSet component) {
  PathSet best = only(first_of(component));
  for (PathSet rest = component; rest; rest &= rest - 1)
    if (count_cyclic(refinement, component & ~only(first_of(rest))) <
        count_cyclic(refinement, component & ~best))
      best = only(first_of(rest));
  return best;
}

// The paths that lower the first function of a lexicographic ranking, which no path raises.
static PathSet most_significant(Refinement *refinement, PathSet component) {
  Logic *logic = refinement->logic;
  Substitution next =
      substitution_of_values(&refinement->vocabulary, refinement->body.values, false);
  Ranker ranker = {.logic = logic, .solver = solver_open(logic)};
  Formula guard = guard_of(refinement, component);
  solver_assert(ranker.solver, guard);
  Survey read = survey_of_formula(logic, guard);
  ranker.before = survey_variables(&read, MAX_RANKED_TERMS);
  for (size_t i = 0; i < ranker.before.count; i++)
    vector_push(logic->arena, &ranker.after, substitute_term(&next, ranker.before.items[i]));
  Term rank = NULL;
  for (PathSet rest = component; rest && !rank; rest &= rest - 1)
    rank = find_ranking(&ranker, formula_truth(logic, true),
                        refinement->paths.items[first_of(rest)].condition);
  PathSet lowering = 0;
  for (PathSet rest = component; rest && rank; rest &= rest - 1) {
    Formula falls = formula_less(logic, substitute_term(&next, rank), rank);
    if (solver_entails(
            ranker.solver,
            formula_implies(logic, refinement->paths.items[first_of(rest)].condition, falls)))
      lowering |= only(first_of(rest));
  }
  solver_close(ranker.solver);
  return lowering;
}

// The paths of a component that are to count the rounds of its outer loop, or none. Any choice is
// sound. A good one leaves inner loops that end by themselves.
static PathSet outer_paths(Refinement *refinement, PathSet component) {
  PathSet single_steps = unrepeatable(refinement, component);
  if (single_steps == component) return bottleneck(refinement, component);
  PathSet ranked = most_significant(refinement, component);
  return ranked && ranked != component ? ranked : single_steps;
}

static Transition arrange(Refinement *refinement, PathSet paths, size_t depth);

// (a + b)* is a* (1 + (b a*)* b a*). Each b a* but the last is followed by b, which tells how far
// its a* went. False if the component is to be joined instead.
static bool nest(Refinement *refinement, PathSet component, size_t depth, Transition *nested) {
  PathSet outer = refinement->nests && depth < MAX_DEPTH ? outer_paths(refinement, component) : 0;
  if (!outer) return false;
  Transition step = joined(refinement, outer);
  Transition within = arrange(refinement, component & ~outer, depth + 1);
  Transition round = then(refinement, step, within);
  if (size_of(refinement, round) > MAX_ROUND_SIZE) return false;
  Transition whole_round = then(refinement, round, enabled(refinement, step));
  Transition rounds = then(refinement, repeat(refinement, whole_round), round);
  *nested = then(refinement, within, transition_optional(&refinement->vocabulary, rounds));
  return size_of(refinement, *nested) <= MAX_REFINED_SIZE;
}

static Transition repeat_component(Refinement *refinement, PathSet component, size_t depth) {
  Transition nested;
  if (!is_single(component) && nest(refinement, component, depth, &nested)) return nested;
  if (!is_single(component) || !unrepeatable(refinement, component))
    return repeat(refinement, joined(refinement, component));
  refinement->is_rewritten = true;
  return transition_optional(&refinement->vocabulary, joined(refinement, component));
}

// Any number of the paths. A run that leaves a component never comes back, so the components are
// phases that come one after another.
static Transition arrange(Refinement *refinement, PathSet paths, size_t depth) {
  Transition phases = transition_identity(&refinement->vocabulary);
  while (paths) {
    PathSet component = first_component(refinement, paths);
    phases = then(refinement, phases, repeat_component(refinement, component, depth));
    paths &= ~component;
  }
  return phases;
}

static Refinement counted_body(Body *body, uint32_t site) {
  Logic *logic = body->logic;
  size_t count = body->changed.count;
  Term *symbols = arena_array(logic->arena, Term, count + 1);
  Term *values = arena_array(logic->arena, Term, count + 1);
  for (size_t i = 0; i < count; i++) {
    symbols[i] = body->vocabulary->symbols[body->changed.items[i]];
    values[i] = body->transition.values[body->changed.items[i]];
  }
  symbols[count] =
      term_fresh(logic, (Origin){ORIGIN_VARIABLE, NULL, .site = site}, range_from(rational(0)));
  values[count] = term_plus(logic, symbols[count], 1);
  return (Refinement){logic,
                      {logic, count + 1, symbols},
                      {body->transition.guard, values},
                      .site = site,
                      .nests = logic_uses(logic, METHOD_PATHS)};
}

static bool is_simpler(const Refinement *refinement, Transition path) {
  for (size_t i = 0; i < refinement->vocabulary.count; i++)
    if (path.values[i] != refinement->body.values[i]) return true;
  return false;
}

// False if the rewriting would say no more than the plain star, or is too large.
static bool rewrite(Refinement *refinement, Transition *phases) {
  refinement->paths = transition_cases(&refinement->vocabulary, refinement->body, MAX_PATHS);
  find_successors(refinement);
  PathSet all = only(refinement->paths.count) - 1;
  bool is_one_phase = all && first_component(refinement, all) == all;
  if (is_one_phase && !is_single(all)) return nest(refinement, all, 0, phases);
  refinement->is_rewritten = !is_one_phase || is_simpler(refinement, joined(refinement, all));
  *phases = arrange(refinement, all, 0);
  return refinement->is_rewritten && size_of(refinement, *phases) <= MAX_REFINED_SIZE;
}

bool transition_is_refinable(const Vocabulary *vocabulary, Transition body) {
  Survey survey = survey_of_formula(vocabulary->logic, body.guard);
  size_t changed = 0;
  for (size_t i = 0; i < vocabulary->count; i++)
    if (body.values[i] && body.values[i] != vocabulary->symbols[i]) {
      survey_term(&survey, body.values[i]);
      changed++;
    }
  return changed > 0 && changed <= MAX_VARIABLES && survey.size <= MAX_BODY_SIZE;
}

const Transition *refine_body(Body *body, uint32_t site) {
  Logic *logic = body->logic;
  MethodSet own = METHOD_BIT(METHOD_PHASES) | METHOD_BIT(METHOD_PATHS);
  if (!(logic_effort(logic).methods & own) || logic_is_exhausted(logic) ||
      !transition_is_refinable(body->vocabulary, body->transition))
    return NULL;
  Refinement refinement = counted_body(body, site);
  logic_enter(logic, effort_without(logic_share(logic, logic_work_left(logic) / 3 * 2), own));
  Transition phases;
  bool is_useful = rewrite(&refinement, &phases);
  logic_leave(logic);
  if (!is_useful) return NULL;
  Substitution from_zero = {.logic = logic, .renames = true};
  substitution_bind(&from_zero, refinement.vocabulary.symbols[body->changed.count],
                    term_integer(logic, 0));
  phases = substitute_transition(&refinement.vocabulary, &from_zero, phases);
  return arena_copy(logic->arena, &phases, sizeof phases);
}

Formula refined_power(Body *body, Transition refined, const Term *after) {
  size_t count = body->changed.count;
  Formula end = refined.guard;
  for (size_t i = 0; i <= count && !transition_is_none(refined); i++) {
    Term value = i < count ? after[body->changed.items[i]] : body->count;
    end = formula_and(body->logic, end, formula_equal(body->logic, value, refined.values[i]));
  }
  return end;
}
