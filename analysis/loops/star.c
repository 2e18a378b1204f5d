// The star: no iteration at all, or the machines' account of all but the last, and then the body.
#include "machine.h"

enum { MAX_LAST_GUARD_SIZE = 200, MAX_LAST_VALUE_SIZE = 120 };

static const Machine *const machines[] = {
    &guard_machine,      &recurrence_machine, &congruence_machine, &period_machine,
    &inequation_machine, &matrix_machine,     &geometric_machine};
enum { MACHINE_COUNT = sizeof machines / sizeof *machines };

static Body describe_body(const Vocabulary *vocabulary, Transition transition, Origin origin) {
  Logic *logic = vocabulary->logic;
  Body body = {logic, vocabulary, transition, .survey = {.logic = logic}};
  body.count = term_fresh(logic, origin, range_from(rational(0)));
  body.closed_forms = arena_array(logic->arena, Term, vocabulary->count);
  // A variable with no value afterwards is changed too, if anything reads it.
  Term *values =
      arena_copy(logic->arena, (const void *)transition.values, vocabulary->count * sizeof *values);
  for (size_t i = 0; i < vocabulary->count; i++)
    if (values[i] && values[i] != vocabulary->symbols[i]) survey_term(&body.survey, values[i]);
  survey_formula(&body.survey, transition.guard);
  for (size_t i = 0; i < vocabulary->count; i++) {
    Term symbol = vocabulary->symbols[i];
    if (!values[i] && survey_has(&body.survey, symbol))
      values[i] = term_fresh(logic, origin, term_range(logic, symbol));
    if (values[i] && values[i] != symbol) vector_push(logic->arena, &body.changed, i);
  }
  body.transition.values = values;
  return body;
}

// Closed forms where there are any, and new symbols elsewhere.
static Term *state_after(Body *body, Term count, uint32_t site) {
  Logic *logic = body->logic;
  const Vocabulary *vocabulary = body->vocabulary;
  Term *state = arena_copy(logic->arena, (const void *)body->transition.values,
                           vocabulary->count * sizeof *state);
  for (size_t i = 0; i < body->changed.count; i++) {
    size_t variable = body->changed.items[i];
    const Symbol *symbol = term_symbol(logic, vocabulary->symbols[variable]);
    Term closed = body->closed_forms[variable];
    state[variable] =
        closed ? term_replace(logic, closed, body->count, count)
               : term_fresh(logic, (Origin){ORIGIN_LOOP, symbol->origin.text, .site = site},
                            symbol->range);
  }
  return state;
}

static Formula is_first_state(Body *body, const Term *state) {
  Formulas facts = {0};
  Indices unsolved = body_unsolved(body);
  for (size_t i = 0; i < unsolved.count; i++) {
    size_t variable = unsolved.items[i];
    vector_push(body->logic->arena, &facts,
                formula_equal(body->logic, state[variable], body->vocabulary->symbols[variable]));
  }
  return formula_all(body->logic, facts);
}

static Formula power(Body *body, const void *const *abstractions, Term count, const Term *after,
                     const Machine *left_out) {
  Formulas facts = {0};
  for (size_t i = 0; i < MACHINE_COUNT; i++)
    if (abstractions[i] && machines[i] != left_out)
      vector_push(body->logic->arena, &facts,
                  machines[i]->power(body, abstractions[i], count, after));
  return formula_all(body->logic, facts);
}

static Formula last_iteration(Body *body, const Term *before, const Term *after) {
  Logic *logic = body->logic;
  Substitution from = substitution_of_values(body->vocabulary, before, true);
  Formulas facts = {0};
  Terms focus = {0};
  for (size_t i = 0; i < body->changed.count; i++) {
    size_t variable = body->changed.items[i];
    Term value = body->transition.values[variable];
    vector_push(logic->arena, &focus, body->vocabulary->symbols[variable]);
    if (survey_of_term(logic, value).size > MAX_LAST_VALUE_SIZE) continue;
    vector_push(logic->arena, &focus, value);
    vector_push(logic->arena, &facts,
                formula_equal(logic, after[variable], substitute_term(&from, value)));
  }
  Formula guard = formula_slice(logic, body->transition.guard, focus, MAX_LAST_GUARD_SIZE);
  vector_push(logic->arena, &facts, substitute_formula(&from, guard));
  return formula_all(logic, facts);
}

// One iteration or more.
static Formula iterations(Body *body, const void *const *abstractions, const Term *after,
                          uint32_t site) {
  Logic *logic = body->logic;
  if (!logic_uses(logic, METHOD_GUARDS)) return power(body, abstractions, body->count, after, NULL);
  Term earlier = term_plus(logic, body->count, -1);
  Term *before = state_after(body, earlier, site);
  Formula is_only = formula_at_most(logic, earlier, term_integer(logic, 0));
  Formula facts[] = {
      power(body, abstractions, earlier, before, NULL),
      formula_implies(logic, is_only, is_first_state(body, before)),
      last_iteration(body, before, after),
      // Linear arithmetic cannot take the last step of a closed form that is not linear.
      power(body, abstractions, body->count, after, &guard_machine),
  };
  return formula_all(logic, (Formulas){facts, sizeof facts / sizeof *facts, 0});
}

// What the methods so far have made of a body, so that a later one need not repeat their work.
typedef struct Findings {
  Body body;
  uint32_t site;
  MethodSet methods;
  const Transition *refined;
  const void *abstractions[MACHINE_COUNT];
} Findings;

static bool is_new(const Findings *findings, Method method) {
  return logic_uses(findings->body.logic, method) && !(findings->methods & METHOD_BIT(method));
}

// Runs the methods that are new. True if one of them has something to say.
static bool find_more(Findings *findings) {
  Body *body = &findings->body;
  size_t unsolved = body_unsolved(body).count;
  bool found = false;
  if (is_new(findings, METHOD_PHASES) || is_new(findings, METHOD_PATHS)) {
    const Transition *refined = refine_body(body, findings->site);
    if (refined) findings->refined = refined;
    found = refined != NULL;
  }
  for (size_t i = 0; i < MACHINE_COUNT; i++) {
    if (!is_new(findings, machines[i]->method)) continue;
    const void *abstraction = findings->abstractions[i] = machines[i]->abstract(body);
    if (abstraction && !found)
      found = !formula_is_true(machines[i]->power(body, abstraction, body->count,
                                                  state_after(body, body->count, findings->site)));
  }
  findings->methods = logic_effort(body->logic).methods;
  return found || body_unsolved(body).count < unsolved;
}

static void close_solver(Body *body) {
  if (body->solver) solver_close(body->solver);
  body->solver = NULL;
}

static Star star_of(Findings *findings) {
  Body *body = &findings->body;
  Logic *logic = body->logic;
  Term *after = state_after(body, body->count, findings->site);
  Formula guard = formula_if(logic, formula_at_most(logic, body->count, term_integer(logic, 0)),
                             is_first_state(body, after),
                             iterations(body, findings->abstractions, after, findings->site));
  close_solver(body);
  if (findings->refined)
    guard = formula_and(logic, guard, refined_power(body, *findings->refined, after));
  return (Star){{guard, after}, body->count, body_unsolved(body).count == 0, findings};
}

static Star find_star(const Vocabulary *vocabulary, Transition transition, uint32_t site) {
  Logic *logic = vocabulary->logic;
  Findings *findings = arena_new(logic->arena, Findings);
  *findings =
      (Findings){describe_body(vocabulary, transition, (Origin){ORIGIN_LOOP, NULL, .site = site}),
                 .site = site};
  Term count = findings->body.count;
  if (transition_is_none(transition))
    return (Star){{formula_at_most(logic, count, term_integer(logic, 0)), vocabulary->symbols},
                  count,
                  true,
                  NULL};
  find_more(findings);
  return star_of(findings);
}

Star transition_star(const Vocabulary *vocabulary, Transition transition, uint32_t site,
                     Effort effort) {
  logic_enter(vocabulary->logic, effort);
  Star star = find_star(vocabulary, transition, site);
  logic_leave(vocabulary->logic);
  return star;
}

static bool improve(Star *star) {
  Body body = star->findings->body;
  Logic *logic = body.logic;
  bool sees_more =
      is_new(star->findings, METHOD_LINEARIZATION) || is_new(star->findings, METHOD_WEDGES);
  if (sees_more && !star->is_closed && survey_is_nonlinear(&body.survey)) {
    *star = find_star(body.vocabulary, body.transition, star->findings->site);
    return true;
  }
  Findings *findings = arena_copy(logic->arena, star->findings, sizeof *findings);
  findings->body.closed_forms = arena_copy(logic->arena, (const void *)body.closed_forms,
                                           body.vocabulary->count * sizeof(Term));
  findings->body.constancy = (Map){0};
  bool found = find_more(findings);
  close_solver(&findings->body);
  if (found)
    *star = star_of(findings);
  else
    star->findings->methods = findings->methods;
  return found;
}

bool star_improve(Star *star, Effort effort) {
  if (!star->findings) return false;
  Logic *logic = star->findings->body.logic;
  logic_enter(logic, effort);
  bool is_better = improve(star);
  logic_leave(logic);
  return is_better;
}
