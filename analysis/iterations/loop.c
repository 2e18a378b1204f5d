// Questions about one iteration of a loop.
#include "counting.h"

enum {
  MAX_BODY_SIZE = 500,
  MAX_LINK_SIZE = 24,
  MAX_CONTEXT_SIZE = 100,
  MAX_VARIABLES = 10,
  MAX_DESCENTS = 4
};

static const Vocabulary *vocabulary_of(const Loop *loop) {
  return &loop->counting->model->vocabulary;
}

// One of the function's visits covers each arrival at the head.
static Formula context(Loop *loop) {
  Logic *logic = loop->logic;
  Terms tested = loop_tested(loop);
  Formulas ways = {0};
  for (size_t i = 0; i < loop->visits.count; i++) {
    Transition head = loop->visits.items[i]->head;
    Substitution there = substitution_of_values(vocabulary_of(loop), head.values, false);
    Formulas facts = {0};
    Terms values = {0};
    for (size_t j = 0; j < tested.count; j++) {
      Term value = substitute_term(&there, tested.items[j]);
      if (survey_of_term(logic, value).size > MAX_CONTEXT_SIZE / 2) continue;
      vector_push(logic->arena, &values, value);
      vector_push(logic->arena, &facts, formula_equal(logic, tested.items[j], value));
    }
    vector_push(logic->arena, &facts, formula_around(logic, head.guard, values, MAX_CONTEXT_SIZE));
    vector_push(logic->arena, &ways, formula_all(logic, facts));
  }
  return formula_any(logic, ways);
}

// An inner loop that steps by a variable leaves a product with its count. Paths must say that this
// is no less than the count, even where a model has it right.
static void assert_steps(Loop *loop, Terms focus) {
  Logic *logic = loop->logic;
  Survey survey = {.logic = logic};
  for (size_t i = 0; i < focus.count; i++) survey_term(&survey, focus.items[i]);
  for (size_t i = 0; i < survey.products.count; i++) {
    Term product = survey.products.items[i];
    Monomial monomial = product->polynomial.summands[0].monomial;
    const Symbol *step = logic->symbols.items[monomial.factors[0]],
                 *count = logic->symbols.items[monomial.factors[1]];
    if (monomial.degree == 2 && range_at_least(count->range, rational(0)))
      solver_assert(loop->solver,
                    formula_implies(logic, formula_less(logic, term_integer(logic, 0), step->term),
                                    formula_at_most(logic, count->term, product)));
  }
}

Loop loop_with_body(Loop *loop, Transition body) {
  return (Loop){loop->counting,
                loop->logic,
                loop->shape,
                loop->walk,
                body,
                .visits = loop->visits,
                .tested = loop_tested(loop)};
}

void loop_close(Loop *loop) {
  if (loop->solver) solver_close(loop->solver);
  loop->solver = NULL;
}

Solver *loop_solver(Loop *loop) {
  if (loop->solver) return loop->solver;
  Logic *logic = loop->logic;
  Terms focus = {0}, tested = loop_tested(loop);
  for (size_t i = 0; i < tested.count; i++) {
    vector_push(logic->arena, &focus, tested.items[i]);
    vector_push(logic->arena, &focus, loop_next(loop, tested.items[i]));
  }
  loop->solver = solver_open(logic);
  solver_assert(loop->solver, formula_slice(logic, loop->body.guard, focus, MAX_BODY_SIZE));
  solver_assert(loop->solver, context(loop));
  assert_steps(loop, focus);
  return loop->solver;
}

bool loop_implies(Loop *loop, Formula formula) {
  if (formula_is_true(formula)) return true;
  if (logic_is_exhausted(loop->logic)) return false;
  return survey_of_formula(loop->logic, formula).size <= (size_t)2 * MAX_BODY_SIZE &&
         solver_entails(loop_solver(loop), formula);
}

bool loop_excludes(Loop *loop, Formula formula) {
  return loop_implies(loop, formula_not(loop->logic, formula));
}

static bool is_state(Loop *loop, const Symbol *symbol) {
  size_t variable;
  return symbol->kind == SYMBOL_FREE && symbol->origin.kind == ORIGIN_VARIABLE &&
         (!map_get_index(&loop->counting->variables, symbol->term->id, &variable) ||
          loop->body.values[variable]);
}

bool is_over_state(Loop *loop, Term term) {
  Survey survey = survey_of_term(loop->logic, term);
  for (size_t i = 0; i < survey.symbols.count; i++)
    if (survey.symbols.items[i]->kind == SYMBOL_FREE && !is_state(loop, survey.symbols.items[i]))
      return false;
  return true;
}

Term loop_next(Loop *loop, Term term) {
  Substitution next = substitution_of_values(vocabulary_of(loop), loop->body.values, false);
  return substitute_term(&next, term);
}

bool loop_keeps(Loop *loop, Term term) {
  return is_over_state(loop, term) && loop_next(loop, term) == term;
}

Formula loop_next_formula(Loop *loop, Formula formula) {
  Substitution next = substitution_of_values(vocabulary_of(loop), loop->body.values, false);
  return substitute_formula(&next, formula);
}

Term loop_fall(Loop *loop, Term term) {
  return term_subtract(loop->logic, term, loop_next(loop, term));
}

Formulas loop_tests(Loop *loop) {
  Survey survey = {.logic = loop->logic};
  for (size_t i = 0; i < loop->walk->tests.count; i++)
    survey_formula(&survey, loop->walk->tests.items[i]);
  return survey.atoms;
}

bool loop_passes(const Loop *loop, Formula atom) {
  Formula guard = loop->body.guard;
  for (size_t i = 0; guard->kind == FORMULA_AND && i < guard->count; i++)
    if (guard->parts[i] == atom) return true;
  return guard == atom;
}

// The survey grows by the next values of the variables in it.
static void add_reaching(Loop *loop, Survey *survey, Terms *variables) {
  for (size_t i = 0; i < survey->symbols.count && variables->count < MAX_VARIABLES; i++) {
    const Symbol *symbol = survey->symbols.items[i];
    if (!is_state(loop, symbol)) continue;
    terms_include(loop->logic, variables, symbol->term);
    survey_term(survey, loop_next(loop, symbol->term));
  }
}

Formulas passed_tests(Loop *loop) {
  Formulas tests = loop_tests(loop), passed = {0};
  for (size_t i = 0; i < 2 * tests.count; i++) {
    Formula test = i % 2 ? formula_not(loop->logic, tests.items[i / 2]) : tests.items[i / 2];
    if (loop_passes(loop, test)) formulas_include(loop->logic, &passed, test);
  }
  return passed;
}

static bool share_a_symbol(const Survey *left, const Survey *right) {
  for (size_t i = 0; i < left->symbols.count; i++)
    if (survey_has(right, left->symbols.items[i]->term)) return true;
  return false;
}

// The passed tests, and the short facts about what they read and about the variables that have no
// name, which hold what is left of a string or a list.
static Formula exit_conditions(Loop *loop) {
  Logic *logic = loop->logic;
  Formula conditions = formula_all(logic, passed_tests(loop));
  Survey read = survey_of_formula(logic, conditions);
  const Vocabulary *vocabulary = vocabulary_of(loop);
  for (size_t i = 0; i < vocabulary->count; i++)
    if (loop->body.values[i] && !loop->counting->model->function->variables.items[i].name)
      survey_term(&read, vocabulary->symbols[i]);
  Formulas facts = formula_conjuncts(logic, loop->body.guard);
  for (size_t i = 0; i < facts.count; i++) {
    Survey fact = survey_of_formula(logic, facts.items[i]);
    if (fact.size <= MAX_LINK_SIZE && share_a_symbol(&fact, &read))
      conditions = formula_and(logic, conditions, facts.items[i]);
  }
  return conditions;
}

Loop loop_narrowed(Loop *loop, size_t limit) {
  Logic *logic = loop->logic;
  Formula conditions = exit_conditions(loop);
  Survey survey = survey_of_formula(logic, conditions);
  Terms tested = {0};
  add_reaching(loop, &survey, &tested);
  if (loop_kept(loop, tested).count == tested.count) return loop_with_body(loop, loop->body);
  Terms focus = survey_terms(&survey);
  Formula guard =
      formula_and(logic, conditions, formula_slice(logic, loop->body.guard, focus, limit));
  Loop narrow = loop_with_body(loop, (Transition){guard, loop->body.values});
  narrow.tested = tested;
  return narrow;
}

bool loop_covers(const Loop *loop, Formula guard) {
  Bound covered = loop->covered;
  return covered && !loop->iterations->failure &&
         (!covered->premise || covered->premise == loop->iterations->premise) &&
         bound_at_most(loop->logic, covered, loop->iterations) &&
         guard_shows(loop->counting, guard, loop->covers);
}

// What every iteration must pass comes first.
Terms loop_tested(Loop *loop) {
  if (loop->tested.count) return loop->tested;
  Logic *logic = loop->logic;
  Survey survey = survey_of_formula(logic, formula_all(logic, passed_tests(loop)));
  Formulas tests = loop_tests(loop);
  add_reaching(loop, &survey, &loop->tested);
  Formula invariant = loop->counting->model->invariants[loop->shape->index];
  Formulas parts = formula_conjuncts(logic, loop->body.guard);
  for (size_t i = 0; i < parts.count; i++)
    if (formula_and(logic, invariant, parts.items[i]) != invariant)
      survey_formula(&survey, parts.items[i]);
  for (size_t i = 0; i < tests.count; i++) survey_formula(&survey, tests.items[i]);
  add_reaching(loop, &survey, &loop->tested);
  return loop->tested;
}

size_t loop_size(Loop *loop) {
  Survey survey = survey_of_formula(loop->logic, loop->body.guard);
  Terms tested = loop_tested(loop);
  for (size_t i = 0; i < tested.count; i++) survey_term(&survey, loop_next(loop, tested.items[i]));
  return survey.size;
}

Terms loop_variables_around(Loop *loop, Term term) {
  Survey survey = survey_of_term(loop->logic, term);
  Terms variables = {0}, tested = loop_tested(loop);
  add_reaching(loop, &survey, &variables);
  for (size_t i = 0; i < tested.count; i++) terms_include(loop->logic, &variables, tested.items[i]);
  return variables;
}

Terms loop_kept(Loop *loop, Terms terms) {
  Terms kept = {0};
  for (size_t i = 0; i < terms.count; i++)
    if (loop_next(loop, terms.items[i]) == terms.items[i])
      vector_push(loop->logic->arena, &kept, terms.items[i]);
  return kept;
}

Ranker loop_ranker(Loop *loop, Terms variables) {
  Ranker ranker = {loop->logic, loop_solver(loop), .before = variables};
  for (size_t i = 0; i < variables.count; i++)
    vector_push(loop->logic->arena, &ranker.after, loop_next(loop, variables.items[i]));
  return ranker;
}

Rational least_fall(Loop *loop, Term potential, Formula where) {
  Logic *logic = loop->logic;
  Term fall = loop_fall(loop, potential);
  Rational least;
  if (term_is_constant(fall, &least)) return rational_sign(least) > 0 ? least : rational(1);
  Solver *solver = loop_solver(loop);
  solver_push(solver);
  solver_assert(solver, where);
  solver_watch(solver, fall);
  least = rational(1);
  Answer answer = solver_check(solver);
  for (size_t i = 0; answer == SATISFIABLE && i < MAX_DESCENTS; i++) {
    least = solver_value(solver, fall);
    if (rational_compare(least, rational(1)) <= 0) break;
    solver_assert(solver, formula_less(logic, fall, term_constant(logic, least)));
    answer = solver_check(solver);
  }
  solver_pop(solver);
  return answer == UNSATISFIABLE ? least : rational(1);
}

bool is_covered(Counting *counting, const IrLoop *loop, Formula guard) {
  return loop_covers(&counting->loops[loop->index], guard);
}

// Within a search for another bound, a failure leaves the naming to that one, which is nearer.
static bool may_name(const Counting *counting) {
  return counting->names_values && counting->pending.count == 0;
}

typedef enum { AT_ENTRY, BEFORE_ITERATION, AFTER_ITERATION } Arrival;

static Bound at_arrival(Loop *loop, Term term, Arrival arrival) {
  Bound bound = bound_integer(loop->logic, 0);
  for (size_t i = 0; i < loop->visits.count; i++) {
    const LoopVisit *visit = loop->visits.items[i];
    Transition states[] = {visit->entry, visit->head, visit->back};
    Formula guard = arrival == AT_ENTRY ? visit->entry.guard : visit->back.guard;
    if (formula_is_false(guard)) continue;
    Substitution there = substitution_of_values(vocabulary_of(loop), states[arrival].values, false);
    Bound each = upper_bound(loop->counting, substitute_term(&there, term), guard);
    if ((each->failure || loop->counting->names_all) && may_name(loop->counting)) {
      Moment moment = moment_of_loop(loop, visit, arrival == AT_ENTRY);
      each = name_term(loop->counting, &moment, term);
    }
    bound = bound_maximum(loop->logic, bound, each);
  }
  return bound;
}

Bound at_entry(Loop *loop, Term term) { return at_arrival(loop, term, AT_ENTRY); }
Bound before_iteration(Loop *loop, Term term) { return at_arrival(loop, term, BEFORE_ITERATION); }
Bound after_iteration(Loop *loop, Term term) { return at_arrival(loop, term, AFTER_ITERATION); }

Bound require_at_entry(Loop *loop, Formula formula) {
  Bound premise = bound_integer(loop->logic, 0);
  for (size_t i = 0; i < loop->visits.count; i++) {
    Moment moment = moment_of_loop(loop, loop->visits.items[i], true);
    Substitution there = substitution_of_values(vocabulary_of(loop), moment.state.values, false);
    premise = bound_add(
        loop->logic, premise,
        may_name(loop->counting)
            ? name_premise(loop->counting, &moment, formula)
            : require(loop->counting, substitute_formula(&there, formula), moment.state.guard));
  }
  return premise;
}
