// What the polyhedron under a wedge says of the operands of its non-linear terms: the equations
// between them, and their intervals.
#include "saturation.h"

#include "summa/wedge.h"
#include "tables.h"

enum { MAX_RELATED = 14, MAX_BOUNDED = 6, MAX_END_BITS = 30, MAX_ATOMS = 160 };

static void include_factors(Saturation *saturation, Terms *terms, Term product) {
  Monomial monomial = product->polynomial.summands[0].monomial;
  for (size_t i = 0; i < monomial.degree; i++)
    terms_include(saturation->logic, terms,
                  saturation->logic->symbols.items[monomial.factors[i]]->term);
}

// The factors of products, those that the model has wrong first.
static Terms factors_of(Saturation *saturation, bool only_wrong) {
  Terms factors = {0};
  for (size_t pass = 0; pass < (only_wrong ? 1 : 2); pass++)
    for (size_t i = 0; i < saturation->products.count; i++) {
      Term product = saturation->products.items[i];
      if (pass || !is_exact(saturation, product->polynomial.summands[0].monomial))
        include_factors(saturation, &factors, product);
    }
  return factors;
}

// The affine hull, on a backend of its own so that the solver keeps its model.
bool add_implied_equations(Saturation *saturation) {
  Logic *logic = saturation->logic;
  Terms factors = factors_of(saturation, false);
  if (factors.count > MAX_RELATED) factors.count = MAX_RELATED;
  Rational *point = arena_array(saturation->arena, Rational, factors.count);
  for (size_t i = 0; i < factors.count; i++)
    point[i] = solver_value(saturation->solver, factors.items[i]);
  Constraints hull = equations_with_point(logic->arena, NULL, point, factors.count);
  Backend *backend = backend_open(logic);
  for (size_t i = 0; i < saturation->atoms.count; i++)
    backend_assert(backend, saturation->atoms.items[i]);
  Answer answer = SATISFIABLE;
  for (size_t round = 0; answer == SATISFIABLE && hull.count > 0 && round <= factors.count;
       round++) {
    backend_push(backend);
    backend_assert(backend, formula_not(logic, constraints_formula(logic, hull, factors)));
    answer = logic_is_exhausted(logic) ? UNDECIDED : backend_check(backend);
    for (size_t i = 0; answer == SATISFIABLE && i < factors.count; i++)
      point[i] = backend_value(backend, factors.items[i]);
    if (answer == SATISFIABLE)
      hull = equations_with_point(logic->arena, &hull, point, factors.count);
    backend_pop(backend);
  }
  backend_close(backend);
  bool found = false;
  for (size_t i = 0; answer == UNSATISFIABLE && i < hull.count; i++) {
    Term zero = term_at_coordinates(logic, hull.items[i].expression, factors);
    if (ideal_reduce(&saturation->ideal, zero->polynomial).polynomial.count > 0)
      found |= add_atom(saturation, formula_raw_atom(logic, FORMULA_ZERO, zero));
  }
  return found;
}

static bool add_end(Saturation *saturation, Wedge *wedge, Term term) {
  Logic *logic = saturation->logic;
  Polynomial objective = linear_form(logic, &wedge->coordinates, term);
  LpSolution least = lp_minimize(logic->arena, logic_effort(logic), wedge->coordinates.count,
                                 wedge->constraints, objective);
  if (least.status != LP_OPTIMAL || rational_bits(least.value) > MAX_END_BITS) return false;
  Term above = term_subtract(logic, term, term_constant(logic, least.value));
  return add_atom(saturation, formula_raw_atom(logic, FORMULA_NONNEGATIVE, above));
}

bool add_implied_bounds(Saturation *saturation) {
  Logic *logic = saturation->logic;
  Terms operands = {0}, factors = factors_of(saturation, true);
  for (size_t i = 0; i < saturation->symbols.count; i++) {
    const Symbol *symbol = saturation->symbols.items[i];
    if (!is_function(symbol) || is_exact_function(saturation, symbol)) continue;
    terms_include(logic, &operands, symbol->operands[1]);
    if (symbol->kind == SYMBOL_POWER) terms_include(logic, &operands, symbol->term);
  }
  for (size_t i = 0; i < factors.count; i++) terms_include(logic, &operands, factors.items[i]);
  if (operands.count == 0 || saturation->atoms.count > MAX_ATOMS) return false;
  Wedge wedge = wedge_of_atoms(logic, saturation->atoms);
  bool found = false;
  for (size_t i = 0; i < operands.count && i < MAX_BOUNDED; i++) {
    found |= add_end(saturation, &wedge, operands.items[i]);
    found |= add_end(saturation, &wedge, term_negate(logic, operands.items[i]));
  }
  return found;
}
