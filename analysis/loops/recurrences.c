// The machine of stratified recurrences, after Farzan and Kincaid, "Compositional Recurrence
// Analysis". A linear combination of variables that grows by a polynomial in those of lower strata
// has a polynomial closed form. Most are read off the body; the affine hull finds the rest.
#include "machine.h"

enum { MAX_HULL_VARIABLES = 14, MAX_HULL_COORDINATES = 44, MAX_INCREMENT_SIZE = 400 };

static bool solve_directly(Body *body) {
  Indices unsolved = body_unsolved(body);
  bool found = false;
  for (size_t i = 0; i < unsolved.count; i++) {
    size_t variable = unsolved.items[i];
    Term increment = body_increment(body, variable);
    Term sum = body_knows(body, increment) ? body_sum(body, increment) : NULL;
    if (!sum) continue;
    body->closed_forms[variable] = term_add(body->logic, body->vocabulary->symbols[variable], sum);
    found = true;
  }
  return found;
}

// Equations between the unsolved variables' increments, their present values, and known terms.
typedef struct {
  Body *body;
  Indices variables;
  Terms steps;    // a new symbol for each one's increment
  Terms present;  // and one for its value in the iteration at hand
  Terms rows;     // zero in iteration `count`; over those, the count and the first state
  Growings found; // in echelon form, each with a different first variable
} Strata;

static Term first_present_monomial(Strata *strata, Term row) {
  Logic *logic = strata->body->logic;
  for (size_t i = 0; i < row->polynomial.count; i++)
    for (size_t j = 0; j < strata->present.count; j++)
      if (monomial_degree_in(row->polynomial.summands[i].monomial,
                             term_symbol(logic, strata->present.items[j])->id))
        return term_of_monomial(logic, row->polynomial.summands[i].monomial);
  return NULL;
}

// A basis of the rows' combinations in which no unsolved variable's present value is left.
static Terms rows_without_present(Strata *strata) {
  Logic *logic = strata->body->logic;
  Terms rows = strata->rows, clean = {0};
  if (rows.count) vector_detach(logic->arena, &rows);
  for (size_t i = 0; i < rows.count; i++) {
    Term pivot = first_present_monomial(strata, rows.items[i]);
    if (!pivot) vector_push(logic->arena, &clean, rows.items[i]);
    for (size_t j = i + 1; pivot && j < rows.count; j++) {
      Rational factor = rational_divide(logic->arena, term_coefficient(rows.items[j], pivot),
                                        term_coefficient(rows.items[i], pivot));
      rows.items[j] = term_add_scaled(logic, rows.items[j], rational_negate(logic->arena, factor),
                                      rows.items[i]);
    }
  }
  return clean;
}

// Takes a row as the recurrence of its first variable, and rewrites the others so that neither
// that variable's increment nor its present value is left in them.
static bool solve_row(Strata *strata, Term row) {
  Body *body = strata->body;
  Logic *logic = body->logic;
  size_t first = 0;
  while (first < strata->steps.count &&
         rational_is(term_coefficient(row, strata->steps.items[first]), 0))
    first++;
  if (first == strata->steps.count) return false;
  Rational lead = term_coefficient(row, strata->steps.items[first]);
  row = term_scale(logic, row, rational_divide(logic->arena, rational(1), lead));

  Term quantity = term_integer(logic, 0), present = quantity, rest = row;
  for (size_t i = 0; i < strata->steps.count; i++) {
    Rational factor = term_coefficient(row, strata->steps.items[i]);
    quantity = term_add_scaled(logic, quantity, factor,
                               body->vocabulary->symbols[strata->variables.items[i]]);
    present = term_add_scaled(logic, present, factor, strata->present.items[i]);
    rest =
        term_add_scaled(logic, rest, rational_negate(logic->arena, factor), strata->steps.items[i]);
  }
  Term growth =
      term_of(logic, polynomial_sum_below(logic->arena, term_negate(logic, rest)->polynomial,
                                          term_symbol(logic, body->count)->id));
  vector_push(logic->arena, &strata->found, (Growing){quantity, growth, FORMULA_ZERO});

  Substitution solved = {.logic = logic};
  Term step = strata->steps.items[first], value = strata->present.items[first];
  substitution_bind(&solved, step, term_subtract(logic, step, row));
  substitution_bind(
      &solved, value,
      term_add(logic, term_subtract(logic, value, present), term_add(logic, quantity, growth)));
  size_t kept = 0;
  for (size_t i = 0; i < strata->rows.count; i++) {
    Term each = substitute_term(&solved, strata->rows.items[i]);
    Survey survey = survey_of_term(logic, each);
    if (!survey_has_origin(&survey, ORIGIN_LOST)) strata->rows.items[kept++] = each;
  }
  strata->rows.count = kept;
  return true;
}

static bool solve_a_row(Strata *strata) {
  Terms rows = rows_without_present(strata);
  for (size_t i = 0; i < rows.count; i++)
    if (solve_row(strata, rows.items[i])) return true;
  return false;
}

// Whether a product is a polynomial in the variables alone, solved or not.
static bool is_over_variables(Strata *strata, Term product) {
  Body *body = strata->body;
  Substitution hidden = {.logic = body->logic};
  for (size_t i = 0; i < strata->variables.count; i++)
    substitution_bind(&hidden, body->vocabulary->symbols[strata->variables.items[i]],
                      term_integer(body->logic, 1));
  Monomial monomial = product->polynomial.summands[0].monomial;
  for (size_t i = 0; i < monomial.degree; i++) {
    const Symbol *symbol = body->logic->symbols.items[monomial.factors[i]];
    if (!body_knows(body, symbol->kind == SYMBOL_FREE ? substitute_term(&hidden, symbol->term)
                                                      : symbol->term))
      return false;
  }
  return true;
}

static void find_rows(Strata *strata) {
  Body *body = strata->body;
  Logic *logic = body->logic;
  Terms coordinates = {0}, images = {0}, others = body_known_terms(body);
  Substitution now = substitution_of_values(body->vocabulary, body->closed_forms, false);
  for (size_t i = 0; i < strata->variables.count; i++) {
    Term symbol = body->vocabulary->symbols[strata->variables.items[i]];
    vector_push(logic->arena, &coordinates, body_increment(body, strata->variables.items[i]));
    vector_push(logic->arena, &images, strata->steps.items[i]);
    substitution_bind(&now, symbol, strata->present.items[i]);
    vector_push(logic->arena, &coordinates, symbol);
    vector_push(logic->arena, &images, strata->present.items[i]);
  }
  for (size_t i = 0; i < body->survey.products.count; i++)
    if (is_over_variables(strata, body->survey.products.items[i]))
      terms_include(logic, &others, body->survey.products.items[i]);
  for (size_t i = 0; i < others.count && coordinates.count < MAX_HULL_COORDINATES; i++) {
    Term image = substitute_term(&now, others.items[i]);
    Survey survey = survey_of_term(logic, image);
    if (survey_has_origin(&survey, ORIGIN_LOST)) continue;
    vector_push(logic->arena, &coordinates, others.items[i]);
    vector_push(logic->arena, &images, image);
  }
  Constraints equations = affine_hull(logic, body_solver(body), coordinates);
  for (size_t i = 0; i < equations.count; i++)
    if (equations.items[i].is_equality)
      vector_push(logic->arena, &strata->rows,
                  term_at_coordinates(logic, equations.items[i].expression, images));
}

// Works back through the echelon form, and keeps as quantities those that are not one variable.
static Growings close_variables(Strata *strata) {
  Body *body = strata->body;
  Logic *logic = body->logic;
  Growings combinations = {0};
  for (size_t at = strata->found.count; at-- > 0;) {
    Growing each = strata->found.items[at];
    const size_t *sole = NULL;
    for (size_t i = 0; i < strata->variables.count; i++) {
      Term symbol = body->vocabulary->symbols[strata->variables.items[i]];
      Term closed = body->closed_forms[strata->variables.items[i]];
      Rational factor = rational_negate(logic->arena, term_coefficient(each.quantity, symbol));
      if (!closed) continue;
      each.quantity = term_add_scaled(logic, each.quantity, factor, symbol);
      each.growth =
          term_add_scaled(logic, each.growth, factor, term_subtract(logic, closed, symbol));
    }
    for (size_t i = 0; i < strata->variables.count; i++)
      if (body->vocabulary->symbols[strata->variables.items[i]] == each.quantity)
        sole = &strata->variables.items[i];
    if (sole)
      body->closed_forms[*sole] = term_add(logic, each.quantity, each.growth);
    else
      vector_push(logic->arena, &combinations, each);
  }
  return combinations;
}

// A new value that is lost has no recurrence, and a large one is not worth the search.
static bool may_recur(Body *body, size_t variable) {
  Term value = body->transition.values[variable];
  const Symbol *symbol = term_symbol(body->logic, value);
  if (symbol && symbol->kind == SYMBOL_FREE && symbol->origin.kind == ORIGIN_LOST) return false;
  return survey_of_term(body->logic, value).size <= MAX_INCREMENT_SIZE;
}

static const void *abstract(Body *body) {
  Logic *logic = body->logic;
  while (solve_directly(body)) {
  }
  Strata strata = {.body = body};
  Indices unsolved = body_unsolved(body);
  for (size_t i = 0; i < unsolved.count && strata.variables.count < MAX_HULL_VARIABLES; i++) {
    if (!may_recur(body, unsolved.items[i])) continue;
    vector_push(logic->arena, &strata.variables, unsolved.items[i]);
    vector_push(logic->arena, &strata.steps, term_auxiliary(logic));
    vector_push(logic->arena, &strata.present, term_auxiliary(logic));
  }
  if (strata.variables.count == 0 || logic_is_exhausted(logic)) return NULL;
  find_rows(&strata);
  while (solve_a_row(&strata)) {
  }
  Growings combinations = close_variables(&strata);
  while (solve_directly(body)) {
  }
  return arena_copy(logic->arena, &combinations, sizeof combinations);
}

const Machine recurrence_machine = {METHOD_RECURRENCES, abstract, growings_power};
