// The only user of PPL.
#include "summa/polyhedron.h"

#include <assert.h>
#include <ppl_c.h>

// PPL stops an operation at a weight, but does not tell what one has used. So an operation is
// tried at growing weights, and pays for each. A weight of 2^9 takes about one unit of work.
enum { FIRST_SCALE = 16, SCALE_STEP = 3, UNIT_SCALE = 9 };

typedef struct {
  Arena *arena;
  ppl_Coefficient_t coefficient;
  mpq_t number;
} Bridge;

static void bridge_open(Bridge *bridge, Arena *arena) {
  if (ppl_initialize() == 0) ppl_restore_pre_PPL_rounding();
  bridge->arena = arena;
  ppl_new_Coefficient(&bridge->coefficient);
  mpq_init(bridge->number);
}

static void bridge_close(Bridge *bridge) {
  ppl_delete_Coefficient(bridge->coefficient);
  mpq_clear(bridge->number);
}

static Rational last_coefficient(Bridge *bridge) {
  mpq_set_si(bridge->number, 0, 1);
  ppl_Coefficient_to_mpz_t(bridge->coefficient, mpq_numref(bridge->number));
  return rational_from_gmp(bridge->arena, bridge->number);
}

// A positive multiple of the polynomial, with whole coefficients.
static ppl_Linear_Expression_t export_expression(Bridge *bridge, Polynomial polynomial) {
  assert(polynomial_degree(polynomial) <= 1);
  Rational content = polynomial_content(bridge->arena, polynomial);
  ppl_Linear_Expression_t expression;
  ppl_new_Linear_Expression(&expression);
  for (size_t i = 0; i < polynomial.count; i++) {
    Summand each = polynomial.summands[i];
    rational_to_gmp(bridge->number, rational_divide(bridge->arena, each.coefficient, content));
    ppl_assign_Coefficient_from_mpz_t(bridge->coefficient, mpq_numref(bridge->number));
    if (each.monomial.degree == 0)
      ppl_Linear_Expression_add_to_inhomogeneous(expression, bridge->coefficient);
    else
      ppl_Linear_Expression_add_to_coefficient(expression, each.monomial.factors[0],
                                               bridge->coefficient);
  }
  return expression;
}

static ppl_Constraint_System_t export_constraints(Bridge *bridge, Constraints constraints) {
  ppl_Constraint_System_t system;
  ppl_new_Constraint_System(&system);
  for (size_t i = 0; i < constraints.count; i++) {
    ppl_Linear_Expression_t expression = export_expression(bridge, constraints.items[i].expression);
    ppl_Constraint_t constraint;
    ppl_new_Constraint(&constraint, expression,
                       constraints.items[i].is_equality ? PPL_CONSTRAINT_TYPE_EQUAL
                                                        : PPL_CONSTRAINT_TYPE_GREATER_OR_EQUAL);
    ppl_Constraint_System_insert_Constraint(system, constraint);
    ppl_delete_Constraint(constraint);
    ppl_delete_Linear_Expression(expression);
  }
  return system;
}

static Constraint import_constraint(Bridge *bridge, ppl_const_Constraint_t constraint) {
  Arena *arena = bridge->arena;
  ppl_dimension_type dimensions;
  ppl_Constraint_space_dimension(constraint, &dimensions);
  ppl_Constraint_inhomogeneous_term(constraint, bridge->coefficient);
  Polynomial expression = polynomial_constant(arena, last_coefficient(bridge));
  for (Dimension each = 0; each < dimensions; each++) {
    ppl_Constraint_coefficient(constraint, each, bridge->coefficient);
    expression = polynomial_add_scaled(arena, expression, last_coefficient(bridge),
                                       polynomial_dimension(arena, each));
  }
  return (Constraint){expression, ppl_Constraint_type(constraint) == PPL_CONSTRAINT_TYPE_EQUAL};
}

static Constraints import_constraints(Bridge *bridge, ppl_const_Constraint_System_t system) {
  Constraints constraints = {0};
  ppl_Constraint_System_const_iterator_t at, end;
  ppl_new_Constraint_System_const_iterator(&at);
  ppl_new_Constraint_System_const_iterator(&end);
  ppl_Constraint_System_end(system, end);
  for (ppl_Constraint_System_begin(system, at);
       !ppl_Constraint_System_const_iterator_equal_test(at, end);
       ppl_Constraint_System_const_iterator_increment(at)) {
    ppl_const_Constraint_t constraint;
    ppl_Constraint_System_const_iterator_dereference(at, &constraint);
    vector_push(bridge->arena, &constraints, import_constraint(bridge, constraint));
  }
  ppl_delete_Constraint_System_const_iterator(at);
  ppl_delete_Constraint_System_const_iterator(end);
  return constraints;
}

static ppl_Polyhedron_t export_polyhedron(Bridge *bridge, size_t dimensions,
                                          Constraints constraints) {
  ppl_Polyhedron_t polyhedron;
  ppl_new_C_Polyhedron_from_space_dimension(&polyhedron, dimensions, 0);
  ppl_Constraint_System_t system = export_constraints(bridge, constraints);
  ppl_Polyhedron_add_constraints(polyhedron, system);
  ppl_delete_Constraint_System(system);
  return polyhedron;
}

static bool start_attempt(Effort effort, unsigned scale) {
  int64_t work = INT64_C(1) << (scale - UNIT_SCALE);
  if (work > effort.limits->polyhedron || !budget_spend(effort.budget, work)) return false;
  ppl_set_deterministic_timeout(1, scale);
  return true;
}

// The join with `other`, if there is one, widened from it if asked, and projected on the first
// `kept` dimensions.
static Constraints combine(Arena *arena, Effort effort, size_t dimensions, Constraints constraints,
                           const Constraints *other, bool widens, size_t kept) {
  Bridge bridge;
  bridge_open(&bridge, arena);
  Constraints result = {0};
  bool done = false;
  for (unsigned scale = FIRST_SCALE; !done && start_attempt(effort, scale); scale += SCALE_STEP) {
    ppl_Polyhedron_t first = export_polyhedron(&bridge, dimensions, constraints);
    ppl_Polyhedron_t second =
        export_polyhedron(&bridge, dimensions, other ? *other : (Constraints){0});
    ppl_const_Constraint_System_t system;
    done = (!other || ppl_Polyhedron_poly_hull_assign(first, second) >= 0) &&
           (!widens || ppl_Polyhedron_H79_widening_assign(first, second) >= 0) &&
           ppl_Polyhedron_remove_higher_space_dimensions(first, kept) >= 0 &&
           ppl_Polyhedron_get_minimized_constraints(first, &system) >= 0;
    ppl_reset_deterministic_timeout();
    if (done) result = import_constraints(&bridge, system);
    ppl_delete_Polyhedron(first);
    ppl_delete_Polyhedron(second);
  }
  bridge_close(&bridge);
  return result;
}

Constraints polyhedron_join(Arena *arena, Effort effort, size_t dimensions, Constraints left,
                            Constraints right) {
  return combine(arena, effort, dimensions, left, &right, false, dimensions);
}

Constraints polyhedron_widen(Arena *arena, Effort effort, size_t dimensions, Constraints earlier,
                             Constraints later) {
  return combine(arena, effort, dimensions, later, &earlier, true, dimensions);
}

Constraints polyhedron_project(Arena *arena, Effort effort, size_t dimensions,
                               Constraints constraints, size_t kept) {
  return combine(arena, effort, dimensions, constraints, NULL, false, kept);
}

static LpSolution import_optimum(Bridge *bridge, ppl_const_MIP_Problem_t problem, size_t dimensions,
                                 Polynomial objective) {
  Arena *arena = bridge->arena;
  LpSolution solution = {LP_OPTIMAL, .point = arena_array(arena, Rational, dimensions)};
  ppl_const_Generator_t point;
  ppl_MIP_Problem_optimizing_point(problem, &point);
  ppl_Generator_divisor(point, bridge->coefficient);
  Rational divisor = last_coefficient(bridge);
  ppl_Generator_space_dimension(point, &dimensions);
  for (size_t i = 0; i < dimensions; i++) {
    ppl_Generator_coefficient(point, i, bridge->coefficient);
    solution.point[i] = rational_divide(arena, last_coefficient(bridge), divisor);
  }
  solution.value = polynomial_value(arena, objective, solution.point);
  return solution;
}

LpSolution lp_minimize(Arena *arena, Effort effort, size_t dimensions, Constraints constraints,
                       Polynomial objective) {
  Bridge bridge;
  bridge_open(&bridge, arena);
  ppl_Constraint_System_t system = export_constraints(&bridge, constraints);
  ppl_Linear_Expression_t goal = export_expression(&bridge, objective);
  LpSolution solution = {.status = LP_GAVE_UP};
  for (unsigned scale = FIRST_SCALE; solution.status == LP_GAVE_UP && start_attempt(effort, scale);
       scale += SCALE_STEP) {
    ppl_MIP_Problem_t problem;
    ppl_new_MIP_Problem(&problem, dimensions, system, goal, PPL_OPTIMIZATION_MODE_MINIMIZATION);
    // The default pricing uses floating point, whose rounding could pick another optimum.
    ppl_MIP_Problem_set_control_parameter(problem,
                                          PPL_MIP_PROBLEM_CONTROL_PARAMETER_PRICING_TEXTBOOK);
    int status = ppl_MIP_Problem_solve(problem);
    ppl_reset_deterministic_timeout();
    if (status == PPL_MIP_PROBLEM_STATUS_OPTIMIZED)
      solution = import_optimum(&bridge, problem, dimensions, objective);
    else if (status == PPL_MIP_PROBLEM_STATUS_UNBOUNDED)
      solution.status = LP_UNBOUNDED;
    else if (status == PPL_MIP_PROBLEM_STATUS_UNFEASIBLE)
      solution.status = LP_INFEASIBLE;
    ppl_delete_MIP_Problem(problem);
  }
  ppl_delete_Linear_Expression(goal);
  ppl_delete_Constraint_System(system);
  bridge_close(&bridge);
  return solution;
}
