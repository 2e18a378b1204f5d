// Sizes are guessed from the tests that guard the calls, and all that is said of them is proved.
#include "measure.h"

#include "summa/ranking.h"

enum { MAX_CANDIDATES = 10, MAX_MEASURES = 3, MAX_TRIES = 150 };

// What is assumed of the inputs, beyond the premises.
enum {
  ASSUME_NOTHING = 0,
  ASSUME_FLOOR = 1, // that the size is not past its base case
  ASSUME_SIGNS = 2, // that no input is negative that sways a test
  ASSUME_TESTS = 4, // that nothing is past a `!=` that it moves towards
};

typedef struct {
  const Component *component;
  Logic *logic;
  const Formula *premises;
  Terms *candidates; // for each member. With its constant, each is what ASSUME_FLOOR keeps >= 0.
  unsigned assuming;
  Term *sizes;
  Formula *domains;
  size_t tries;
  Measures found;
} Search;

Substitution at_arguments(const Component *component, const Step *step) {
  Substitution there = {.logic = component->logic};
  for (size_t i = 0; i < step->arguments.count; i++)
    substitution_bind(&there, component->members[step->callee].inputs.items[i],
                      step->arguments.items[i]);
  return there;
}

static bool step_keeps(const Component *component, const Step *step, const Formula *domains,
                       const Term *sizes) {
  Logic *logic = component->logic;
  Substitution there = at_arguments(component, step);
  Formula kept = substitute_formula(&there, domains[step->callee]);
  if (sizes)
    kept = formula_and(
        logic, kept,
        formula_at_most(logic, substitute_term(&there, sizes[step->callee]), sizes[step->caller]));
  return formula_entails(logic, formula_and(logic, step->guard, domains[step->caller]), kept);
}

bool steps_keep(const Component *component, const Formula *domains) {
  for (size_t i = 0; i < component->steps.count; i++)
    if (!step_keeps(component, &component->steps.items[i], domains, NULL)) return false;
  return true;
}

static void suggest(Logic *logic, const Member *member, Terms *candidates, Term term) {
  Survey survey = survey_of_term(logic, term);
  for (size_t i = 0; i < survey.symbols.count; i++)
    if (survey.symbols.items[i]->kind != SYMBOL_FREE) return;
  if (polynomial_degree(term->polynomial) == 1 && is_over(&survey, member->inputs) &&
      candidates->count < MAX_CANDIDATES && is_quantity(member, term))
    terms_include(logic, candidates, term);
}

// For a function that calls itself: a combination of its inputs that falls in every call.
static Term ranking_function(const Component *component) {
  Logic *logic = component->logic;
  const Member *member = &component->members[0];
  if (component->count > 1 || member->relevant.count < 2) return NULL;
  Ranker ranker = {logic, solver_open(logic), .before = member->relevant};
  for (size_t i = 0; i < member->relevant.count; i++)
    vector_push(logic->arena, &ranker.after, term_auxiliary(logic));
  Formula any = formula_truth(logic, false), always = formula_truth(logic, true);
  for (size_t i = 0; i < component->steps.count; i++) {
    Substitution there = at_arguments(component, &component->steps.items[i]);
    Formula step = component->steps.items[i].guard;
    for (size_t j = 0; j < member->relevant.count; j++)
      step = formula_and(logic, step,
                         formula_equal(logic, ranker.after.items[j],
                                       substitute_term(&there, member->relevant.items[j])));
    any = formula_or(logic, any, step);
  }
  solver_assert(ranker.solver, any);
  Term ranking = find_ranking(&ranker, always, always);
  solver_close(ranker.solver);
  return ranking;
}

Terms size_candidates(const Component *component, size_t index) {
  Logic *logic = component->logic;
  const Member *member = &component->members[index];
  Terms candidates = {0};
  for (size_t i = 0; i < component->steps.count; i++) {
    if (component->steps.items[i].caller != index) continue;
    Formulas tests = formula_conjuncts(logic, component->steps.items[i].guard);
    for (size_t j = 0; j < tests.count; j++) {
      Formula test = tests.items[j];
      if (!test->term || test->kind == FORMULA_ZERO) continue;
      suggest(logic, member, &candidates,
              test->kind == FORMULA_NONZERO ? test->term : term_plus(logic, test->term, 1));
      if (test->kind == FORMULA_NONZERO)
        suggest(logic, member, &candidates, term_negate(logic, test->term));
    }
  }
  for (size_t i = 0; i < member->inputs.count; i++)
    suggest(logic, member, &candidates, member->inputs.items[i]);
  // A member that only passes a range on tests nothing.
  for (size_t i = 0; i < member->relevant.count; i++)
    for (size_t j = 0; j < member->relevant.count; j++)
      suggest(logic, member, &candidates,
              term_subtract(logic, member->relevant.items[j], member->relevant.items[i]));
  return candidates;
}

// That no input is negative from which the member makes an argument that its callee tests.
static Formula nonnegative_sources(const Component *component, size_t index) {
  Logic *logic = component->logic;
  Survey tested = {.logic = logic}, sources = tested;
  for (size_t i = 0; i < component->steps.count; i++)
    survey_formula(&tested, component->steps.items[i].guard);
  for (size_t i = 0; i < component->steps.count; i++) {
    const Step *step = &component->steps.items[i];
    for (size_t j = 0; j < step->arguments.count; j++)
      if (survey_has(&tested, component->members[step->callee].inputs.items[j]))
        survey_term(&sources, step->arguments.items[j]);
  }
  Formula signs = formula_truth(logic, true);
  Terms inputs = component->members[index].inputs;
  for (size_t i = 0; i < inputs.count; i++)
    if (survey_has(&sources, inputs.items[i]))
      signs = formula_and(logic, signs, formula_atom(logic, FORMULA_NONNEGATIVE, inputs.items[i]));
  return signs;
}

// The sizes never grow. They are a measure if strict steps keep coming.
static bool measure_as_chosen(const Search *search, Measure *measure) {
  Arena *arena = search->logic->arena;
  size_t count = search->component->count;
  *measure = (Measure){
      arena_copy(arena, (const void *)search->sizes, count * sizeof(Term)),
      .domains = arena_copy(arena, (const void *)search->domains, count * sizeof(Formula))};
  return find_shrinks(search->component, measure);
}

static bool shrinks_alike(const Component *component, const Measure *left, const Measure *right) {
  for (size_t i = 0; i < component->steps.count; i++)
    if (left->shrinks[i].is_strict != right->shrinks[i].is_strict ||
        !rational_equal(left->shrinks[i].ratio, right->shrinks[i].ratio))
      return false;
  return true;
}

// Leaves out each assumption in turn, and keeps it out if the measure is as good without it.
static void assume_less(Search *search, size_t member, Measure *measure) {
  Logic *logic = search->logic;
  const Component *component = search->component;
  Formulas parts = formula_conjuncts(logic, search->domains[member]);
  for (size_t i = parts.count; parts.count > 1 && i-- > 0;) {
    Formula part = parts.items[i];
    parts.items[i] = search->premises[member];
    search->domains[member] = formula_all(logic, parts);
    bool is_kept = search->domains[member] != measure->domains[member];
    for (size_t j = 0; is_kept && j < component->steps.count; j++)
      is_kept = step_keeps(component, &component->steps.items[j], search->domains, search->sizes);
    Measure weaker;
    if (is_kept && measure_as_chosen(search, &weaker) && shrinks_alike(component, measure, &weaker))
      *measure = weaker;
    else
      parts.items[i] = part;
    search->domains[member] = measure->domains[member];
  }
}

static void complete(Search *search) {
  Measure measure;
  if (!measure_as_chosen(search, &measure)) return;
  for (size_t i = 0; (search->assuming & ASSUME_SIGNS) && i < search->component->count; i++)
    assume_less(search, i, &measure);
  vector_push(search->logic->arena, &search->found, measure);
  if (keep_only_fractions(search->component, &measure))
    vector_push(search->logic->arena, &search->found, measure);
}

// Whether the steps between this member and those before it keep the sizes and the domains.
static bool fits(const Search *search, size_t member) {
  Steps steps = search->component->steps;
  for (size_t i = 0; i < steps.count; i++) {
    const Step *step = &steps.items[i];
    if ((step->caller > step->callee ? step->caller : step->callee) == member &&
        !step_keeps(search->component, step, search->domains, search->sizes))
      return false;
  }
  return true;
}

// For a function that calls itself. Such terms are among its candidates.
static Formula before_tests(const Search *search) {
  Logic *logic = search->logic;
  Steps steps = search->component->steps;
  Formula all = formula_truth(logic, true);
  for (size_t i = 0; i < search->candidates[0].count; i++) {
    Term term = search->candidates[0].items[i];
    bool is_approached = true;
    for (size_t j = 0; is_approached && j < steps.count; j++) {
      Substitution there = at_arguments(search->component, &steps.items[j]);
      is_approached =
          formula_entails(logic, steps.items[j].guard,
                          formula_and(logic, formula_atom(logic, FORMULA_NONZERO, term),
                                      formula_at_most(logic, substitute_term(&there, term), term)));
    }
    if (is_approached)
      all = formula_and(logic, all, formula_atom(logic, FORMULA_NONNEGATIVE, term));
  }
  return all;
}

static bool repeats_a_size(Logic *logic, Terms candidates, size_t index) {
  for (size_t i = 0; i < index; i++)
    if (term_is_constant(term_subtract(logic, candidates.items[i], candidates.items[index]), NULL))
      return true;
  return false;
}

static void choose_size(Search *search, size_t member) {
  Logic *logic = search->logic;
  if (member == search->component->count) {
    complete(search);
    return;
  }
  Terms candidates = search->candidates[member];
  for (size_t i = 0; i < candidates.count; i++) {
    if (search->found.count >= MAX_MEASURES || search->tries++ >= MAX_TRIES ||
        logic_is_exhausted(logic))
      return;
    if (!(search->assuming & ASSUME_FLOOR) && repeats_a_size(logic, candidates, i)) continue;
    Formula domain = search->premises[member];
    if (search->assuming & ASSUME_FLOOR)
      domain =
          formula_and(logic, domain, formula_atom(logic, FORMULA_NONNEGATIVE, candidates.items[i]));
    if (search->assuming & ASSUME_SIGNS)
      domain = formula_and(logic, domain, nonnegative_sources(search->component, member));
    if (search->assuming & ASSUME_TESTS) domain = formula_and(logic, domain, before_tests(search));
    search->domains[member] = domain;
    search->sizes[member] =
        term_of(logic, polynomial_variable_part(candidates.items[i]->polynomial));
    if (fits(search, member)) choose_size(search, member + 1);
  }
}

static void search_with(Search *search, unsigned assuming) {
  search->assuming = assuming;
  search->tries = 0;
  if (search->found.count == 0) choose_size(search, 0);
}

static Search new_search(const Component *component, const Formula *premises, Terms *candidates) {
  Logic *logic = component->logic;
  return (Search){component,
                  logic,
                  premises,
                  candidates,
                  .sizes = arena_array(logic->arena, Term, component->count),
                  .domains = arena_array(logic->arena, Formula, component->count)};
}

Measures measures_among(const Component *component, const Formula *premises, Terms *candidates) {
  Search search = new_search(component, premises, candidates);
  search_with(&search, ASSUME_NOTHING);
  return search.found;
}

Measures find_measures(const Component *component, const Formula *premises) {
  Logic *logic = component->logic;
  Search search =
      new_search(component, premises, arena_array(logic->arena, Terms, component->count));
  for (size_t i = 0; i < component->count; i++)
    search.candidates[i] = size_candidates(component, i);
  search_with(&search, ASSUME_NOTHING);
  Term ranking = search.found.count ? NULL : ranking_function(component);
  if (ranking) {
    Terms guesses = search.candidates[0];
    search.candidates[0] = (Terms){0};
    suggest(logic, &component->members[0], &search.candidates[0], ranking);
    search_with(&search, ASSUME_NOTHING);
    search.candidates[0] = guesses;
  }
  search_with(&search, ASSUME_FLOOR);
  search_with(&search, ASSUME_SIGNS);
  search_with(&search, ASSUME_SIGNS | ASSUME_FLOOR);
  if (component->count == 1) search_with(&search, ASSUME_SIGNS | ASSUME_FLOOR | ASSUME_TESTS);
  return search.found;
}
