// Projection guided by a model. A dimension is eliminated by an equation, or else by the one bound
// on it that the model finds tightest, so the number of constraints never grows.
#include "summa/hull.h"

enum { MAX_CONSTANT_BITS = 30, MAX_PAIRS = 12 };

typedef struct {
  Logic *logic;
  Solver *solver;
  VECTOR(Rational) point; // the coordinates, then the monomials
  Map dimensions;         // by the monomial's term id
  Constraints constraints;
} Projection;

static Polynomial linearize(Projection *projection, Term term) {
  Logic *logic = projection->logic;
  size_t count = term->polynomial.count;
  Summand *summands = arena_array(logic->arena, Summand, count);
  for (size_t i = 0; i < count; i++) {
    summands[i] = term->polynomial.summands[i];
    if (summands[i].monomial.degree == 0) continue;
    Term monomial = term_of_monomial(logic, summands[i].monomial);
    size_t dimension = projection->point.count;
    if (!map_get_index(&projection->dimensions, monomial->id, &dimension)) {
      map_put_index(logic->arena, &projection->dimensions, monomial->id, dimension);
      vector_push(logic->arena, &projection->point, solver_value(projection->solver, monomial));
    }
    summands[i].monomial =
        polynomial_dimension(logic->arena, (Dimension)dimension).summands[0].monomial;
  }
  return polynomial_collect(logic->arena, summands, count);
}

static Rational slack(Projection *projection, Constraint constraint, Dimension dimension) {
  Arena *arena = projection->logic->arena;
  Rational value = polynomial_value(arena, constraint.expression, projection->point.items);
  return rational_divide(
      arena, value, rational_absolute(arena, polynomial_slope(constraint.expression, dimension)));
}

// The constraint, where `pivot` is met exactly.
static void add_resolvent(Projection *projection, Constraint constraint, Constraint pivot,
                          Dimension dimension) {
  Arena *arena = projection->logic->arena;
  Rational factor = rational_divide(arena, polynomial_slope(constraint.expression, dimension),
                                    polynomial_slope(pivot.expression, dimension));
  constraint.expression = polynomial_add_scaled(arena, constraint.expression,
                                                rational_negate(arena, factor), pivot.expression);
  logic_spend(projection->logic, 1);
  if (polynomial_degree(constraint.expression) > 0)
    vector_push(arena, &projection->constraints, constraint);
}

static Constraint tightest(Projection *projection, Constraints bounds, Dimension dimension) {
  Constraint best = bounds.items[0];
  for (size_t i = 1; i < bounds.count; i++)
    if (rational_compare(slack(projection, bounds.items[i], dimension),
                         slack(projection, best, dimension)) < 0)
      best = bounds.items[i];
  return best;
}

// With `by_equation`, does nothing unless there is one.
static void eliminate(Projection *projection, Dimension dimension, bool by_equation) {
  Arena *arena = projection->logic->arena;
  Constraints all = projection->constraints, touching = {0}, lower = {0}, upper = {0};
  const Constraint *equation = NULL;
  logic_spend(projection->logic, (int64_t)all.count / 16);
  for (size_t i = 0; i < all.count && !equation; i++)
    if (all.items[i].is_equality &&
        rational_sign(polynomial_slope(all.items[i].expression, dimension)) != 0)
      equation = arena_copy(arena, &all.items[i], sizeof *equation);
  if (by_equation && !equation) return;
  projection->constraints.count = 0;
  for (size_t i = 0; i < all.count; i++) {
    Constraint each = all.items[i];
    int sign = rational_sign(polynomial_slope(each.expression, dimension));
    vector_push(arena, sign == 0 ? &projection->constraints : &touching, each);
    if (sign != 0) vector_push(arena, sign > 0 ? &lower : &upper, each);
  }
  if (!equation && lower.count * upper.count <= MAX_PAIRS) {
    for (size_t i = 0; i < lower.count; i++)
      for (size_t j = 0; j < upper.count; j++)
        add_resolvent(projection, upper.items[j], lower.items[i], dimension);
    return;
  }
  Constraint pivot =
      equation ? *equation
               : tightest(projection, lower.count < upper.count ? lower : upper, dimension);
  for (size_t i = 0; i < touching.count; i++)
    add_resolvent(projection, touching.items[i], pivot, dimension);
}

// Keeps the strongest of the inequalities that differ only in their constants, and none that
// merely keeps a value within a wide type.
static void drop_weaker(Projection *projection) {
  Arena *arena = projection->logic->arena;
  Constraints all = projection->constraints, *kept = &projection->constraints;
  Map positions = {0};
  kept->count = 0;
  for (size_t i = 0; i < all.count; i++) {
    Constraint each = all.items[i];
    if (!each.is_equality) {
      Rational unit = polynomial_content(arena, polynomial_variable_part(each.expression));
      each.expression =
          polynomial_scale(arena, each.expression, rational_divide(arena, rational(1), unit));
      Polynomial varying = polynomial_variable_part(each.expression);
      Rational constant = polynomial_constant_part(each.expression);
      if (rational_sign(constant) > 0 &&
          rational_bits(rational_floor(arena, constant)) > MAX_CONSTANT_BITS)
        continue;
      size_t at;
      if (map_get_index(&positions, polynomial_hash(varying), &at) &&
          polynomial_equal(varying, polynomial_variable_part(kept->items[at].expression))) {
        if (rational_compare(constant, polynomial_constant_part(kept->items[at].expression)) < 0)
          kept->items[at] = each;
        continue;
      }
      map_put_index(arena, &positions, polynomial_hash(varying), kept->count);
    }
    kept->items[kept->count++] = each;
  }
}

Constraints project_model(Logic *logic, Solver *solver, Terms coordinates) {
  Arena *arena = logic->arena;
  Projection projection = {.logic = logic, .solver = solver};
  for (size_t i = 0; i < coordinates.count; i++)
    vector_push(arena, &projection.point, solver_value(solver, coordinates.items[i]));
  Formulas atoms = solver_implicant(solver);
  for (size_t i = 0; i < atoms.count; i++)
    vector_push(arena, &projection.constraints,
                (Constraint){linearize(&projection, atoms.items[i]->term),
                             atoms.items[i]->kind == FORMULA_ZERO});
  for (Dimension i = 0; i < coordinates.count; i++) {
    Polynomial value = linearize(&projection, coordinates.items[i]);
    vector_push(arena, &projection.constraints,
                (Constraint){polynomial_add_scaled(arena, value, rational(-1),
                                                   polynomial_dimension(arena, i)),
                             true});
  }
  for (size_t each = coordinates.count; each < projection.point.count; each++)
    eliminate(&projection, (Dimension)each, true);
  drop_weaker(&projection);
  for (size_t each = projection.point.count; each-- > coordinates.count;) {
    size_t before = projection.constraints.count;
    eliminate(&projection, (Dimension)each, false);
    if (projection.constraints.count > before) drop_weaker(&projection);
  }
  drop_weaker(&projection);
  return projection.constraints;
}
