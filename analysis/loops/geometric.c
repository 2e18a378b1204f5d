// The machine of geometric bounds, after Kincaid, Cyphert, Breck and Reps, "Non-linear Reasoning
// for Invariant Synthesis", section 5.3. If t' >= B t + p for some linear quantities t, and no
// entry of B is negative, then by induction t is never below the solution of the equation.
#include "scaling.h"

enum { MAX_VARIABLES = 6, MAX_GROUP = 3, MAX_QUANTITIES = 4, MAX_SYSTEMS = 3, MAX_KNOWN = 4 };

// Row 2 i of a system bounds quantity i, and row 2 i + 1 its negation.
typedef struct {
  Rational factors[2 * MAX_QUANTITIES];
  Sequence added;
} Inequation;
typedef VECTOR(Inequation) Inequations;

typedef struct {
  Body *body;
  Logic *logic;
  Step step;
  Wedge wedge; // of the step
  Terms known; // its coordinates whose sequences are known
  Solutions *solutions;
} Extractor;

// Quantities whose lower bounds can rest on each other. They are the faces of the cone of
// differences that the step can make between two runs that start alike.
static Wedge cone_of_differences(Extractor *extractor) {
  Logic *logic = extractor->logic;
  Step step = extractor->step;
  Wedge linear = {.coordinates = extractor->wedge.coordinates},
        cone = {.coordinates = step.present};
  for (size_t i = 0; i < extractor->wedge.constraints.count; i++) {
    Constraint each = extractor->wedge.constraints.items[i];
    each.expression = polynomial_variable_part(each.expression);
    vector_push(logic->arena, &linear.constraints, each);
  }
  Wedge fixed = {.coordinates = extractor->known};
  for (Dimension i = 0; i < step.present.count + extractor->known.count; i++) {
    Wedge *zero = i < step.present.count ? &cone : &fixed;
    vector_push(
        logic->arena, &zero->constraints,
        (Constraint){polynomial_dimension(logic->arena, (Dimension)zero->constraints.count), true});
  }
  linear = wedge_meet(logic, linear, fixed);
  for (size_t round = 0; round <= step.present.count; round++) {
    Wedge image = {step.present, wedge_image(logic, wedge_meet(logic, linear, cone), step.next)};
    image = wedge_join(logic, cone, image);
    cone = round < step.present.count ? image : wedge_widen(logic, cone, image);
  }
  return cone;
}

// Reads a face over (the next value, the quantities, the known terms), which rises with the next
// value, as a lower bound on that. False if it is the same whatever the quantities are.
static bool read_face(Extractor *extractor, Polynomial face, size_t count, Inequation *inequation) {
  Logic *logic = extractor->logic;
  face = polynomial_scale(logic->arena, face,
                          rational_divide(logic->arena, rational(-1), polynomial_slope(face, 0)));
  bool recurs = false;
  for (Dimension i = 0; i < count; i++) {
    Rational factor = polynomial_slope(face, 1 + i);
    inequation->factors[2 * i + (rational_sign(factor) < 0)] =
        rational_absolute(logic->arena, factor);
    recurs |= rational_sign(factor) != 0;
  }
  Term added = term_constant(logic, polynomial_constant_part(face));
  for (Dimension i = 0; i < extractor->known.count; i++)
    added = term_add_scaled(logic, added, polynomial_slope(face, (Dimension)(1 + count + i)),
                            extractor->known.items[i]);
  return recurs && body_sequence(extractor->body, &(Map){0}, added, &inequation->added);
}

static Term signed_quantity(Logic *logic, Terms quantities, size_t row) {
  return term_scale(logic, quantities.items[row / 2], rational(row % 2 ? -1 : 1));
}

static Inequations lower_bounds(Extractor *extractor, Terms quantities, size_t row) {
  Logic *logic = extractor->logic;
  Substitution after = {.logic = logic};
  for (size_t i = 0; i < extractor->step.next.count; i++)
    substitution_bind(&after, extractor->step.present.items[i], extractor->step.next.items[i]);
  Terms terms = {0};
  vector_push(logic->arena, &terms,
              substitute_term(&after, signed_quantity(logic, quantities, row)));
  for (size_t i = 0; i < quantities.count; i++)
    vector_push(logic->arena, &terms, quantities.items[i]);
  for (size_t i = 0; i < extractor->known.count; i++)
    vector_push(logic->arena, &terms, extractor->known.items[i]);
  Constraints faces = wedge_image(logic, extractor->wedge, terms);
  Inequations bounds = {0};
  for (size_t i = 0; i < faces.count; i++) {
    int sign = rational_sign(polynomial_slope(faces.items[i].expression, 0));
    Inequation inequation = {0};
    if ((sign > 0 || (sign < 0 && faces.items[i].is_equality)) &&
        read_face(extractor, faces.items[i].expression, quantities.count, &inequation))
      vector_push(logic->arena, &bounds, inequation);
  }
  return bounds;
}

// Drops the inequations that rest on a row with none. True if there were any.
static bool drop_unfounded(Inequations *bounds, size_t rows) {
  bool dropped = false;
  for (size_t row = 0; row < rows; row++) {
    size_t kept = 0;
    for (size_t i = 0; i < bounds[row].count; i++) {
      bool is_founded = true;
      for (size_t j = 0; j < rows; j++)
        is_founded &= rational_is(bounds[row].items[i].factors[j], 0) || bounds[j].count > 0;
      if (is_founded) bounds[row].items[kept++] = bounds[row].items[i];
    }
    dropped |= kept < bounds[row].count;
    bounds[row].count = kept;
  }
  return dropped;
}

// Other bounds are left to the machine of inequations, which needs no products for them.
static bool is_geometric(Sequence sequence) {
  for (size_t i = 0; i < sequence.count; i++) {
    Roots roots = sequence.items[i].roots;
    if (!roots_are_zero(roots) && (roots.degree > 1 || !rational_is(roots.coefficients[0], -1)))
      return true;
  }
  return false;
}

// Each row takes its inequation of that number, or its last.
static void solve_system(Extractor *extractor, Terms quantities, const Inequations *bounds,
                         size_t number) {
  Logic *logic = extractor->logic;
  size_t rows = 2 * quantities.count;
  Matrix matrix = matrix_zero(logic->arena, rows, rows);
  Polynomial first[2 * MAX_QUANTITIES] = {0};
  Sequence added[2 * MAX_QUANTITIES] = {0};
  for (size_t row = 0; row < rows; row++) {
    if (bounds[row].count == 0) continue;
    Inequation each =
        bounds[row].items[number < bounds[row].count ? number : bounds[row].count - 1];
    for (size_t j = 0; j < rows; j++) *matrix_at(matrix, row, j) = each.factors[j];
    first[row] = signed_quantity(logic, quantities, row)->polynomial;
    added[row] = each.added;
  }
  const Sequence *solution =
      solve_recurrence(logic->arena, logic_effort(logic).budget, matrix, first, added);
  for (size_t row = 0; solution && row < rows; row++) {
    ClosedForm form;
    if (number < bounds[row].count && is_geometric(solution[row]) &&
        closed_form(logic, solution[row], extractor->body->count, &form))
      vector_push(logic->arena, extractor->solutions,
                  (Solution){signed_quantity(logic, quantities, row), form, FORMULA_NONNEGATIVE});
  }
}

// Each face of the cone is a quantity to bound from below, and each equation from both sides.
static void bound_quantities(Extractor *extractor, Wedge cone) {
  Terms quantities = {0};
  for (size_t i = 0; i < cone.constraints.count && i < MAX_QUANTITIES; i++)
    vector_push(extractor->logic->arena, &quantities,
                term_at_coordinates(extractor->logic, cone.constraints.items[i].expression,
                                    cone.coordinates));
  Inequations bounds[2 * MAX_QUANTITIES] = {0};
  size_t rows = 2 * quantities.count, most = 0;
  for (size_t row = 0; row < rows; row++)
    if (row % 2 == 0 || cone.constraints.items[row / 2].is_equality)
      bounds[row] = lower_bounds(extractor, quantities, row);
  while (drop_unfounded(bounds, rows)) {
  }
  for (size_t row = 0; row < rows; row++)
    if (bounds[row].count > most) most = bounds[row].count;
  for (size_t number = 0; number < most && number < MAX_SYSTEMS; number++)
    solve_system(extractor, quantities, bounds, number);
}

// What a test compares, such as the width of a search, may shrink although no variable does.
static void bound_tests(Extractor *extractor) {
  Logic *logic = extractor->logic;
  Terms present = extractor->step.present;
  Formulas tests = formula_conjuncts(logic, extractor->body->transition.guard);
  for (size_t i = 0; i < tests.count; i++) {
    Polynomial compared = {0};
    for (Dimension j = 0; tests.items[i]->term && j < present.count; j++)
      compared = polynomial_add_scaled(logic->arena, compared,
                                       term_coefficient(tests.items[i]->term, present.items[j]),
                                       polynomial_dimension(logic->arena, j));
    if (compared.count > 1)
      bound_quantities(extractor, (Wedge){present, {&(Constraint){compared, true}, 1, 1}});
  }
}

static void extract(Body *body, Indices group, Solutions *solutions) {
  Logic *logic = body->logic;
  Step step = assert_step(body, group);
  if (step.kept.count > 2 * group.count + MAX_KNOWN) step.kept.count = 2 * group.count + MAX_KNOWN;
  Extractor extractor = {body, logic, step, wedge_abstract(logic, body_solver(body), step.kept),
                         .solutions = solutions};
  solver_pop(body_solver(body));
  if (extractor.wedge.constraints.count == 0) return;
  for (size_t i = 0; i < extractor.wedge.coordinates.count; i++)
    if (body_sequence(body, &(Map){0}, extractor.wedge.coordinates.items[i], &(Sequence){0}))
      vector_push(logic->arena, &extractor.known, extractor.wedge.coordinates.items[i]);
  bound_quantities(&extractor, cone_of_differences(&extractor));
  bound_tests(&extractor);
}

static bool reads(Body *body, size_t reader, size_t variable) {
  return step_reads(body, reader, body->vocabulary->symbols[variable]);
}

// Variables that read each other go together, as far as there is room.
static const void *abstract(Body *body) {
  Arena *arena = body->logic->arena;
  Solutions *solutions = arena_new(arena, Solutions);
  Indices left = scaled_variables(body, MAX_VARIABLES);
  while (left.count > 0 && !logic_is_exhausted(body->logic)) {
    Indices group = {0}, others = {0};
    bool recurs = false;
    for (size_t i = 0; i < left.count; i++) {
      bool joins = i == 0;
      for (size_t j = 0; j < group.count && group.count < MAX_GROUP; j++)
        joins |= reads(body, group.items[j], left.items[i]);
      vector_push(arena, joins ? &group : &others, left.items[i]);
      for (size_t j = 0; joins && j < group.count; j++)
        recurs |= reads(body, left.items[i], group.items[j]);
    }
    if (recurs && transition_scales(body->vocabulary, body->transition, group.items[0]))
      extract(body, group, solutions);
    left = others;
  }
  return solutions;
}

const Machine geometric_machine = {METHOD_GEOMETRIC, abstract, solutions_power};
