// Each hull starts from one model, and grows by a model outside it until there is none. The last
// answer of the solver is the proof, so nothing before it needs to be trusted.
#include "summa/hull.h"

enum { MAX_JOINS = 40, MAX_COEFFICIENT_BITS = 14, MAX_CONSTANT_BITS = 30 };

Term term_at_coordinates(Logic *logic, Polynomial expression, Terms coordinates) {
  Term sum = term_integer(logic, 0);
  for (size_t i = 0; i < expression.count; i++) {
    Summand each = expression.summands[i];
    Term product = term_constant(logic, each.coefficient);
    for (size_t j = 0; j < each.monomial.degree; j++)
      product = term_multiply(logic, product, coordinates.items[each.monomial.factors[j]]);
    sum = term_add(logic, sum, product);
  }
  return sum;
}

static Formula constraint_formula(Logic *logic, Constraint constraint, Terms coordinates) {
  return formula_atom(logic, constraint.is_equality ? FORMULA_ZERO : FORMULA_NONNEGATIVE,
                      term_at_coordinates(logic, constraint.expression, coordinates));
}

Formula constraints_formula(Logic *logic, Constraints constraints, Terms coordinates) {
  Formulas parts = {0};
  for (size_t i = 0; i < constraints.count; i++)
    vector_push(logic->arena, &parts, constraint_formula(logic, constraints.items[i], coordinates));
  return formula_all(logic, parts);
}

// One equation that the point breaks is spent on mending the others.
Constraints equations_with_point(Arena *arena, const Constraints *equations, const Rational *point,
                                 size_t dimensions) {
  Constraints kept = {0};
  for (Dimension each = 0; !equations && each < dimensions; each++) {
    Polynomial value = polynomial_constant(arena, point[each]);
    vector_push(arena, &kept,
                (Constraint){polynomial_add_scaled(arena, polynomial_dimension(arena, each),
                                                   rational(-1), value),
                             true});
  }
  Polynomial spent = {0};
  for (size_t i = 0; equations && i < equations->count; i++) {
    Polynomial expression = equations->items[i].expression;
    Rational error = polynomial_value(arena, expression, point);
    if (rational_sign(error) != 0 && spent.count == 0)
      spent = polynomial_scale(arena, expression, rational_divide(arena, rational(-1), error));
    else
      vector_push(arena, &kept,
                  (Constraint){polynomial_add_scaled(arena, expression, error, spent), true});
  }
  return kept;
}

static Constraints contradiction(Logic *logic) {
  Constraints constraints = {0};
  vector_push(logic->arena, &constraints,
              (Constraint){polynomial_constant(logic->arena, rational(-1)), false});
  return constraints;
}

Constraints implied_constraints(Logic *logic, Solver *solver, Constraints hull, Terms coordinates) {
  Constraints kept = {0};
  for (size_t i = 0; i < hull.count; i++)
    if (solver_entails(solver, constraint_formula(logic, hull.items[i], coordinates)))
      vector_push(logic->arena, &kept, hull.items[i]);
  return kept;
}

typedef Constraints Grow(Logic *logic, Solver *solver, const Constraints *hull, Terms coordinates);

static Constraints find_hull(Logic *logic, Solver *solver, Terms coordinates, Grow *grow,
                             size_t limit) {
  solver_push(solver);
  for (size_t i = 0; i < coordinates.count; i++) solver_watch(solver, coordinates.items[i]);
  Answer answer = solver_check(solver);
  Constraints hull = {0};
  if (answer == UNSATISFIABLE) hull = contradiction(logic);
  if (answer == SATISFIABLE) hull = grow(logic, solver, NULL, coordinates);
  for (size_t round = 0; answer == SATISFIABLE && hull.count > 0 && round < limit; round++) {
    solver_push(solver);
    solver_assert(solver, formula_not(logic, constraints_formula(logic, hull, coordinates)));
    answer = solver_check(solver);
    if (answer == SATISFIABLE) hull = grow(logic, solver, &hull, coordinates);
    solver_pop(solver);
  }
  if (answer != UNSATISFIABLE) hull = implied_constraints(logic, solver, hull, coordinates);
  solver_pop(solver);
  return hull;
}

static Constraints grow_affine(Logic *logic, Solver *solver, const Constraints *hull,
                               Terms coordinates) {
  Rational *point = arena_array(logic->arena, Rational, coordinates.count);
  for (size_t i = 0; i < coordinates.count; i++)
    point[i] = solver_value(solver, coordinates.items[i]);
  return equations_with_point(logic->arena, hull, point, coordinates.count);
}

Constraints affine_hull(Logic *logic, Solver *solver, Terms coordinates) {
  return find_hull(logic, solver, coordinates, grow_affine, coordinates.count + 1);
}

static bool is_modest(Arena *arena, Constraint constraint) {
  Polynomial varying = polynomial_variable_part(constraint.expression);
  if (varying.count == 0) return false;
  Rational unit = polynomial_content(arena, varying);
  for (size_t i = 0; i < constraint.expression.count; i++) {
    Rational size = rational_divide(arena, constraint.expression.summands[i].coefficient, unit);
    if (rational_bits(rational_floor(arena, size)) >
        (i < varying.count ? MAX_COEFFICIENT_BITS : MAX_CONSTANT_BITS))
      return false;
  }
  return true;
}

Constraints modest_part(Arena *arena, Constraints constraints) {
  Constraints kept = {0};
  for (size_t i = 0; i < constraints.count; i++)
    if (is_modest(arena, constraints.items[i])) vector_push(arena, &kept, constraints.items[i]);
  return kept;
}

static Constraints grow_convex(Logic *logic, Solver *solver, const Constraints *hull,
                               Terms coordinates) {
  Arena *arena = logic->arena;
  Constraints piece = modest_part(arena, project_model(logic, solver, coordinates));
  return modest_part(arena, polyhedron_join(arena, logic_effort(logic), coordinates.count,
                                            hull ? *hull : piece, piece));
}

Constraints convex_hull(Logic *logic, Solver *solver, Terms coordinates) {
  return find_hull(logic, solver, coordinates, grow_convex, MAX_JOINS);
}

Formulas implied_candidates(Logic *logic, Solver *solver, Formulas candidates) {
  Answer answer = SATISFIABLE;
  while (answer == SATISFIABLE && candidates.count > 0) {
    solver_push(solver);
    Formulas kept = {0};
    solver_assert(solver, formula_not(logic, formula_all(logic, candidates)));
    answer = solver_check(solver);
    for (size_t i = 0; answer == SATISFIABLE && i < candidates.count; i++)
      if (solver_holds(solver, candidates.items[i]))
        vector_push(logic->arena, &kept, candidates.items[i]);
    solver_pop(solver);
    if (answer == SATISFIABLE && kept.count == candidates.count) answer = UNDECIDED;
    if (answer == SATISFIABLE) candidates = kept;
  }
  if (answer != UNDECIDED) return candidates;
  Formulas kept = {0};
  for (size_t i = 0; i < candidates.count; i++)
    if (solver_entails(solver, candidates.items[i]))
      vector_push(logic->arena, &kept, candidates.items[i]);
  return kept;
}
