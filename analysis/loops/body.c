#include "machine.h"

enum { MAX_GUARD_SIZE = 600 };

Solver *body_solver(Body *body) {
  if (body->solver) return body->solver;
  Terms focus = {0};
  for (size_t i = 0; i < body->changed.count; i++)
    vector_push(body->logic->arena, &focus, body->transition.values[body->changed.items[i]]);
  body->solver = solver_open(body->logic);
  solver_assert(body->solver,
                formula_slice(body->logic, body->transition.guard, focus, MAX_GUARD_SIZE));
  return body->solver;
}

Term body_increment(Body *body, size_t variable) {
  return term_subtract(body->logic, body->transition.values[variable],
                       body->vocabulary->symbols[variable]);
}

Indices body_unsolved(Body *body) {
  Indices unsolved = {0};
  for (size_t i = 0; i < body->changed.count; i++)
    if (!body->closed_forms[body->changed.items[i]])
      vector_push(body->logic->arena, &unsolved, body->changed.items[i]);
  return unsolved;
}

// The changed variable that a symbol stands for, or null.
static const size_t *changed_variable(Body *body, const Symbol *symbol) {
  for (size_t i = 0; i < body->changed.count; i++)
    if (body->vocabulary->symbols[body->changed.items[i]] == symbol->term)
      return &body->changed.items[i];
  return NULL;
}

static bool keeps_formula(Body *body, Formula formula) {
  size_t keeps;
  uint64_t key = 2 * (uint64_t)formula->id + 1;
  if (map_get_index(&body->constancy, key, &keeps)) return keeps;
  keeps = !formula->term || body_keeps(body, formula->term);
  for (size_t i = 0; keeps && i < formula->count; i++)
    keeps = keeps_formula(body, formula->parts[i]);
  map_put_index(body->logic->arena, &body->constancy, key, keeps);
  return keeps;
}

static bool keeps_symbol(Body *body, const Symbol *symbol) {
  size_t keeps;
  uint64_t key = 2 * (uint64_t)symbol->id;
  if (map_get_index(&body->constancy, key, &keeps)) return keeps;
  if (symbol->kind == SYMBOL_FREE)
    keeps = symbol->origin.kind == ORIGIN_VARIABLE && !changed_variable(body, symbol);
  else
    keeps = body_keeps(body, symbol->operands[0]) && body_keeps(body, symbol->operands[1]) &&
            (!symbol->condition || keeps_formula(body, symbol->condition));
  map_put_index(body->logic->arena, &body->constancy, key, keeps);
  return keeps;
}

// Only a polynomial in the count can be summed.
static bool knows_symbol(Body *body, const Symbol *symbol) {
  const size_t *variable = changed_variable(body, symbol);
  if (!variable) return keeps_symbol(body, symbol);
  if (!body->closed_forms[*variable]) return false;
  Survey survey = survey_of_term(body->logic, body->closed_forms[*variable]);
  Survey operands = {.logic = body->logic};
  for (size_t i = 0; i < survey.symbols.count; i++) {
    const Symbol *each = survey.symbols.items[i];
    if (each->kind != SYMBOL_FREE) survey_term(&operands, each->term);
  }
  return !survey_has(&operands, body->count);
}

static bool all_symbols(Body *body, Term term, bool (*test)(Body *, const Symbol *)) {
  for (size_t i = 0; i < term->polynomial.count; i++) {
    Monomial monomial = term->polynomial.summands[i].monomial;
    for (size_t j = 0; j < monomial.degree; j++)
      if (!test(body, body->logic->symbols.items[monomial.factors[j]])) return false;
  }
  return true;
}

bool body_keeps(Body *body, Term term) { return all_symbols(body, term, keeps_symbol); }
bool body_knows(Body *body, Term term) { return all_symbols(body, term, knows_symbol); }

bool body_has_solved(Body *body, const Symbol *symbol) {
  const size_t *variable = changed_variable(body, symbol);
  return variable ? body->closed_forms[*variable] != NULL : keeps_symbol(body, symbol);
}

Terms body_known_terms(Body *body) {
  Terms known = {0};
  for (size_t i = 0; i < body->survey.symbols.count; i++)
    if (knows_symbol(body, body->survey.symbols.items[i]))
      vector_push(body->logic->arena, &known, body->survey.symbols.items[i]->term);
  for (size_t i = 0; i < body->survey.products.count; i++)
    if (body_knows(body, body->survey.products.items[i]))
      vector_push(body->logic->arena, &known, body->survey.products.items[i]);
  return known;
}

Term body_sum(Body *body, Term known) {
  Logic *logic = body->logic;
  Substitution at_count = substitution_of_values(body->vocabulary, body->closed_forms, false);
  Term each = substitute_term(&at_count, known);
  // A product too large to expand is a new symbol, which is not the same in each iteration.
  Survey survey = survey_of_term(logic, each);
  if (survey_has_origin(&survey, ORIGIN_LOST)) return NULL;
  return term_of(logic, polynomial_sum_below(logic->arena, each->polynomial,
                                             term_symbol(logic, body->count)->id));
}

Term body_growth(Body *body, Term quantity, const Term *after) {
  Substitution at_end = substitution_of_values(body->vocabulary, after, false);
  return term_subtract(body->logic, substitute_term(&at_end, quantity), quantity);
}

Formula growings_power(Body *body, const void *abstraction, Term count, const Term *after) {
  Logic *logic = body->logic;
  const Growings *growings = abstraction;
  Formulas facts = {0};
  for (size_t i = 0; i < growings->count; i++) {
    Growing each = growings->items[i];
    Term growth = body_growth(body, each.quantity, after);
    Term bound = term_replace(logic, each.growth, body->count, count);
    vector_push(logic->arena, &facts,
                formula_atom(logic, each.kind, term_subtract(logic, growth, bound)));
  }
  return formula_all(logic, facts);
}
