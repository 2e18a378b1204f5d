// The machine of congruences. Sums and products respect congruence, so a variable that wraps around
// has the closed form that it would have otherwise, modulo the size of its type. For the rest, if
// the increments of each iteration lie on a grid, those of k iterations lie on k times the grid.
#include "machine.h"

#include "summa/grid.h"

enum { MAX_VARIABLES = 6, MAX_INCREMENT_SIZE = 120, MAX_POINTS = 16 };

// The operation that wraps a variable's new value into its type, or null.
static const Symbol *wrapping_of(Body *body, size_t variable) {
  Logic *logic = body->logic;
  Range type = term_range(logic, body->vocabulary->symbols[variable]);
  if (!type.has_low || !type.has_high) return NULL;
  Term above =
      term_subtract(logic, body->transition.values[variable], term_constant(logic, type.low));
  const Symbol *symbol = term_symbol(logic, above);
  return symbol && symbol->kind == SYMBOL_MODULO &&
                 rational_equal(symbol->range.high,
                                rational_subtract(logic->arena, type.high, type.low))
             ? symbol
             : NULL;
}

static Term lowest_value(Body *body, size_t variable) {
  return term_constant(body->logic,
                       term_range(body->logic, body->vocabulary->symbols[variable]).low);
}

// Gives closed forms as if nothing wrapped at this modulus. They are right only up to congruence.
static bool solve_unwrapped(Body *body, Term modulus, Indices *solved) {
  Logic *logic = body->logic;
  Indices unsolved = body_unsolved(body);
  size_t before = solved->count;
  for (size_t i = 0; i < unsolved.count; i++) {
    size_t variable = unsolved.items[i];
    const Symbol *wrapping = wrapping_of(body, variable);
    if (!wrapping || wrapping->operands[1] != modulus) continue;
    Term symbol = body->vocabulary->symbols[variable];
    Term increment = term_subtract(
        logic, term_add(logic, wrapping->operands[0], lowest_value(body, variable)), symbol);
    Term sum = body_knows(body, increment) ? body_sum(body, increment) : NULL;
    if (!sum) continue;
    body->closed_forms[variable] = term_add(logic, symbol, sum);
    vector_push(logic->arena, solved, variable);
  }
  return solved->count > before;
}

static void solve_modulo(Body *body, Term modulus) {
  Logic *logic = body->logic;
  Indices solved = {0};
  while (solve_unwrapped(body, modulus, &solved)) {
  }
  for (size_t i = 0; i < solved.count; i++) {
    Term low = lowest_value(body, solved.items[i]), *closed = &body->closed_forms[solved.items[i]];
    *closed = term_add(logic, low,
                       term_modulo(logic, term_subtract(logic, *closed, low),
                                   polynomial_constant_part(modulus->polynomial)));
  }
}

// Terms over the symbols that are whole in each iteration, where those stand for increments.
static Terms whole_increments(Body *body, Terms symbols, Substitution *increments) {
  Logic *logic = body->logic;
  Solver *solver = body_solver(body);
  Formula outside = formula_truth(logic, true);
  Grid grid = {0};
  Answer answer = SATISFIABLE;
  for (size_t points = 0; answer == SATISFIABLE && points < MAX_POINTS; points++) {
    solver_push(solver);
    for (size_t i = 0; i < symbols.count; i++)
      solver_watch(solver, substitute_term(increments, symbols.items[i]));
    solver_assert(solver, outside);
    answer = solver_check(solver);
    if (answer == SATISFIABLE)
      grid = points ? grid_with_point(grid, solver, increments)
                    : grid_of_point(symbols, rational(0), solver, increments);
    solver_pop(solver);
    outside = formula_not(logic, substitute_formula(increments, grid_formula(logic, grid)));
  }
  return answer == UNSATISFIABLE ? grid.wholes : (Terms){0};
}

static const void *abstract(Body *body) {
  Logic *logic = body->logic;
  Terms moduli = {0}, symbols = {0};
  Indices unsolved = body_unsolved(body);
  for (size_t i = 0; i < unsolved.count; i++) {
    const Symbol *wrapping = wrapping_of(body, unsolved.items[i]);
    if (wrapping) terms_include(logic, &moduli, wrapping->operands[1]);
  }
  for (size_t i = 0; i < moduli.count; i++) solve_modulo(body, moduli.items[i]);

  // An increment may lie outside its variable's range, so the grid has symbols with no range.
  Substitution increments = {.logic = logic}, variables = {.logic = logic};
  unsolved = body_unsolved(body);
  for (size_t i = 0; i < unsolved.count && symbols.count < MAX_VARIABLES; i++) {
    Term symbol = body->vocabulary->symbols[unsolved.items[i]];
    Survey value = survey_of_term(logic, body->transition.values[unsolved.items[i]]);
    if (!survey_has(&value, symbol) || value.size > MAX_INCREMENT_SIZE || value.products.count)
      continue;
    Term step = term_auxiliary(logic);
    vector_push(logic->arena, &symbols, step);
    substitution_bind(&increments, step, body_increment(body, unsolved.items[i]));
    substitution_bind(&variables, step, symbol);
  }
  if (symbols.count == 0) return NULL;
  Terms wholes = whole_increments(body, symbols, &increments);
  for (size_t i = 0; i < wholes.count; i++)
    wholes.items[i] = substitute_term(&variables, wholes.items[i]);
  return arena_copy(logic->arena, &wholes, sizeof wholes);
}

static Formula power(Body *body, const void *abstraction, Term count, const Term *after) {
  Terms wholes = *(const Terms *)abstraction;
  Formula facts = formula_truth(body->logic, true);
  for (size_t i = 0; i < wholes.count; i++) {
    Term each = wholes.items[i];
    Term sum = term_add_scaled(body->logic, body_growth(body, each, after),
                               polynomial_constant_part(each->polynomial), count);
    facts = formula_and(body->logic, facts, formula_whole(body->logic, sum));
  }
  return facts;
}

const Machine congruence_machine = {METHOD_CONGRUENCES, abstract, power};
