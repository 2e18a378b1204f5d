// Assertions, the axioms of what they name, and the loop that adds lemmas.
#include "solver.h"

#include "point.h"
#include "summa/rewrite.h"
#include "tables.h"

enum {
  MAX_LEMMA_ROUNDS = 16,
  MAX_WEDGE_ROUNDS = 80,
  UNITS_PER_ASSERTION = 5,
};

Solver *solver_open(Logic *logic) {
  Solver *solver = arena_new(logic->arena, Solver);
  *solver = (Solver){.logic = logic, .patience = logic_limits(logic)->model};
  return solver;
}

void solver_close(Solver *solver) {
  if (solver->backend) backend_close(solver->backend);
}

static void tell(Solver *solver, Formula formula) {
  vector_push(solver->logic->arena, &solver->told, formula);
}

static bool is_declared(const Solver *solver, Term monomial) {
  size_t at;
  return map_get_index(&solver->positions, monomial->id, &at) && at < solver->declared.count &&
         solver->declared.items[at] == monomial;
}

bool solver_knows(Solver *solver, Term term) {
  Polynomial varying = polynomial_variable_part(term->polynomial);
  for (size_t i = 0; i < varying.count; i++)
    if (!is_declared(solver, term_of_monomial(solver->logic, varying.summands[i].monomial)))
      return false;
  return true;
}

static void assert_range(Solver *solver, Term monomial, Range range) {
  Logic *logic = solver->logic;
  if (range.has_low) {
    Term above = term_subtract(logic, monomial, term_constant(logic, range.low));
    tell(solver, formula_raw_atom(logic, FORMULA_NONNEGATIVE, above));
  }
  if (range.has_high) {
    Term below = term_subtract(logic, term_constant(logic, range.high), monomial);
    tell(solver, formula_raw_atom(logic, FORMULA_NONNEGATIVE, below));
  }
}

static bool declare(Solver *solver, Term monomial) {
  if (is_declared(solver, monomial)) return false;
  Arena *arena = solver->logic->arena;
  map_put_index(arena, &solver->positions, monomial->id, solver->declared.count);
  vector_push(arena, &solver->declared, monomial);
  logic_spend(solver->logic, 2);
  assert_range(solver, monomial, term_range(solver->logic, monomial));
  return true;
}

// An axiom may name more symbols, which join the survey as it is read.
static void declare_all(Solver *solver, Survey *survey) {
  for (size_t i = 0; i < survey->symbols.count; i++) {
    const Symbol *symbol = survey->symbols.items[i];
    if (!declare(solver, symbol->term) || symbol->kind == SYMBOL_FREE) continue;
    Formula axiom = symbol_axiom(solver->logic, symbol);
    tell(solver, axiom);
    survey_formula(survey, axiom);
  }
  for (size_t i = 0; i < survey->products.count; i++) declare(solver, survey->products.items[i]);
}

static void add(Solver *solver, Formulas *list, Formula formula) {
  if (formula_is_true(formula)) return;
  vector_push(solver->logic->arena, list, formula);
  tell(solver, formula);
  Survey survey = survey_of_formula(solver->logic, formula);
  declare_all(solver, &survey);
}

void solver_assert(Solver *solver, Formula formula) { add(solver, &solver->asserted, formula); }

void solver_watch(Solver *solver, Term term) {
  vector_push(solver->logic->arena, &solver->watched, term);
  Survey survey = survey_of_term(solver->logic, term);
  declare_all(solver, &survey);
}

void solver_push(Solver *solver) {
  vector_push(solver->logic->arena, &solver->scopes,
              (Scope){solver->asserted.count, solver->watched.count, solver->declared.count,
                      solver->lemmas.count, solver->told.count});
}

void solver_pop(Solver *solver) {
  Scope scope = solver->scopes.items[--solver->scopes.count];
  solver->asserted.count = scope.asserted;
  solver->watched.count = scope.watched;
  solver->declared.count = scope.declared;
  solver->lemmas.count = scope.lemmas;
  solver->told.count = scope.told;
  if (solver->depth <= solver->scopes.count) return;
  backend_pop(solver->backend);
  solver->depth--;
  solver->sent = scope.told;
}

// Z3 hears of nothing until it is needed.
static void update_backend(Solver *solver) {
  if (!solver->backend) solver->backend = backend_open(solver->logic);
  for (;; solver->depth++) {
    bool is_last = solver->depth == solver->scopes.count;
    size_t end = is_last ? solver->told.count : solver->scopes.items[solver->depth].told;
    logic_spend(solver->logic, UNITS_PER_ASSERTION * (int64_t)(end - solver->sent));
    while (solver->sent < end) backend_assert(solver->backend, solver->told.items[solver->sent++]);
    if (is_last) return;
    backend_push(solver->backend);
  }
}

// Exact values meet every axiom and lemma, so only what was asserted needs to hold.
static bool search_model(Solver *solver) {
  Logic *logic = solver->logic;
  Point *point = point_of(logic);
  if (!point_search(point, solver->asserted)) return false;
  for (size_t i = 0; i < solver->declared.count; i++) {
    Term monomial = solver->declared.items[i];
    Rational value = rational_from_wide(logic->arena, point_term(point, monomial));
    map_put(logic->arena, &solver->values, monomial->id,
            arena_copy(logic->arena, &value, sizeof value));
  }
  return !point->failed;
}

// The next search starts from Z3's model.
static void adopt_model(Solver *solver) {
  for (size_t i = 0; i < solver->declared.count; i++) {
    const Symbol *symbol = term_symbol(solver->logic, solver->declared.items[i]);
    Wide value;
    if (!symbol || symbol->kind != SYMBOL_FREE) continue;
    Rational number = solver_value(solver, symbol->term);
    if (rational_bits(number) <= 64 && rational_to_wide(number, &value))
      point_move(point_of(solver->logic), symbol, value);
  }
}

static bool needs_lemmas(const Solver *solver) {
  Logic *logic = solver->logic;
  bool uses_wedges = logic_uses(logic, METHOD_WEDGES);
  if (solver->is_linear || (!uses_wedges && !logic_uses(logic, METHOD_LINEARIZATION))) return false;
  for (size_t i = 0; i < solver->declared.count; i++) {
    const Symbol *symbol = term_symbol(logic, solver->declared.items[i]);
    if (!symbol || (uses_wedges && symbol_is_nonlinear(symbol))) return true;
  }
  return false;
}

bool solver_has_lemma(const Solver *solver, Formula lemma) {
  for (size_t i = 0; i < solver->lemmas.count; i++)
    if (solver->lemmas.items[i] == lemma) return true;
  return formula_is_true(lemma);
}

void solver_add_lemmas(Solver *solver, Formulas lemmas) {
  for (size_t i = 0; i < lemmas.count; i++)
    if (!solver_has_lemma(solver, lemmas.items[i])) add(solver, &solver->lemmas, lemmas.items[i]);
}

void solver_insist(Solver *solver) {
  int64_t share = logic_work_left(solver->logic) / 8, least = logic_limits(solver->logic)->proof;
  solver->patience = share > least ? share : least;
}

// The model outlasts the scope in which it is found.
static bool has_model_in(Solver *solver, Formula formula) {
  if (formula_is_false(formula)) return false;
  update_backend(solver);
  backend_push(solver->backend);
  backend_assert(solver->backend, formula);
  solver->values = solver->truths = (Map){0};
  Answer answer = backend_check(solver->backend);
  backend_pop(solver->backend);
  return answer == SATISFIABLE;
}

// A hull is built from the lemmas that wrong models call for, so an exact one would weaken it.
static Answer check(Solver *solver, bool wants_model) {
  Logic *logic = solver->logic;
  solver->values = solver->truths = (Map){0};
  solver->is_searched =
      !logic_is_exhausted(logic) && !(wants_model && needs_lemmas(solver)) && search_model(solver);
  if (solver->is_searched) return SATISFIABLE;
  size_t rounds = logic_uses(logic, METHOD_WEDGES) ? MAX_WEDGE_ROUNDS : MAX_LEMMA_ROUNDS;
  int64_t last = logic_work_left(logic) - solver->patience;
  for (size_t round = 0;; round++) {
    if (logic_is_exhausted(logic)) return UNDECIDED;
    solver->values = solver->truths = (Map){0};
    update_backend(solver);
    Answer answer = backend_check(solver->backend);
    if (answer == SATISFIABLE) adopt_model(solver);
    if (answer != SATISFIABLE || round == rounds || !needs_lemmas(solver) ||
        (round > 1 && logic_work_left(logic) < last))
      return answer;
    Formula neighbours = formula_truth(logic, false);
    Formulas lemmas = broken_lemmas(solver, round, round % 2 || round == 0 ? &neighbours : NULL);
    solver_add_lemmas(solver, lemmas);
    if (lemmas.count == 0 || has_model_in(solver, neighbours)) return SATISFIABLE;
  }
}

Answer solver_check(Solver *solver) { return check(solver, true); }

bool solver_entails(Solver *solver, Formula formula) {
  if (formula_is_true(formula)) return true;
  if (logic_is_exhausted(solver->logic)) return false;
  solver_push(solver);
  solver_assert(solver, formula_not(solver->logic, formula));
  Answer answer = check(solver, false);
  solver_pop(solver);
  return answer == UNSATISFIABLE;
}

Rational solver_value(Solver *solver, Term term) {
  Logic *logic = solver->logic;
  const Rational *known = map_get(&solver->values, term->id);
  if (known) return *known;
  Rational value = polynomial_constant_part(term->polynomial);
  Polynomial varying = polynomial_variable_part(term->polynomial);
  for (size_t i = 0; i < varying.count; i++) {
    Term monomial = term_of_monomial(logic, varying.summands[i].monomial);
    Rational factor = monomial != term      ? solver_value(solver, monomial)
                      : solver->is_searched ? rational(0)
                                            : backend_value(solver->backend, term);
    value = rational_add(logic->arena, value,
                         rational_multiply(logic->arena, varying.summands[i].coefficient, factor));
  }
  logic_spend(logic, 1);
  map_put(logic->arena, &solver->values, term->id, arena_copy(logic->arena, &value, sizeof value));
  return value;
}

bool solver_holds(Solver *solver, Formula formula) {
  if (formula->term)
    return atom_holds(formula->kind, rational_sign(solver_value(solver, formula->term)));
  size_t known;
  if (map_get_index(&solver->truths, formula->id, &known)) return known;
  bool is_and = formula->kind == FORMULA_AND, holds = is_and;
  for (size_t i = 0; i < formula->count && holds == is_and; i++)
    holds = solver_holds(solver, formula->parts[i]);
  map_put_index(solver->logic->arena, &solver->truths, formula->id, holds);
  return holds;
}

bool formula_is_unsatisfiable(Logic *logic, Formula formula) {
  if (formula_is_true(formula) || formula_is_false(formula)) return formula_is_false(formula);
  if (logic_is_exhausted(logic)) return false;
  Solver *solver = solver_open(logic);
  solver_insist(solver);
  solver_assert(solver, formula);
  Answer answer = check(solver, false);
  solver_close(solver);
  return answer == UNSATISFIABLE;
}

bool formula_entails(Logic *logic, Formula premise, Formula conclusion) {
  return formula_is_unsatisfiable(logic,
                                  formula_and(logic, premise, formula_not(logic, conclusion)));
}
