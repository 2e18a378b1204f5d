// By how much each step lowers a size, from the convex hull of the size before and after it.
#include "measure.h"

enum { MAX_DECREMENT = 1 << 20, MAX_COMPARED_STEPS = 8 };

// Past this a ratio comes from a limit on the size, and not from a division.
enum { RATIO_PARTS = 16 };

static bool least_value(Logic *logic, Constraints hull, Polynomial objective, Rational *least) {
  LpSolution solution = lp_minimize(logic->arena, logic_effort(logic), 2, hull, objective);
  if (solution.status == LP_OPTIMAL) *least = rational_ceiling(logic->arena, solution.value);
  return solution.status == LP_OPTIMAL;
}

// A step that lowers the size, and only from `floor` on. The hull is over the size before and
// after.
typedef struct {
  bool is_strict;
  Rational floor, decrement;
  Constraints hull;
} Fall;

static Fall find_fall(const Component *component, const Measure *measure, const Step *step) {
  Logic *logic = component->logic;
  Substitution there = at_arguments(component, step);
  Term sizes[] = {measure->sizes[step->caller],
                  substitute_term(&there, measure->sizes[step->callee])};
  Solver *solver = solver_open(logic);
  solver_assert(solver, formula_and(logic, step->guard, measure->domains[step->caller]));
  Fall fall = {.decrement = rational(1)};
  if (solver_entails(solver, formula_less(logic, sizes[1], sizes[0]))) {
    fall.hull = convex_hull(logic, solver, (Terms){sizes, 2, 2});
    Polynomial before = polynomial_dimension(logic->arena, 0);
    Polynomial drop = polynomial_add_scaled(logic->arena, before, rational(-1),
                                            polynomial_dimension(logic->arena, 1));
    Rational least;
    fall.is_strict = least_value(logic, fall.hull, before, &fall.floor);
    if (least_value(logic, fall.hull, drop, &least) && rational_sign(least) > 0 &&
        rational_compare(least, rational(MAX_DECREMENT)) <= 0)
      fall.decrement = least;
  }
  solver_close(solver);
  return fall;
}

// With both sizes less `shift`, so that the first is at least 1: a face `after <= a * before + b`
// gives the ratio a + max(0, b).
static Rational least_ratio(Arena *arena, Constraints hull, Rational shift) {
  Rational least = rational(1);
  for (size_t i = 0; i < hull.count; i++) {
    Polynomial face = hull.items[i].expression;
    Rational after = polynomial_slope(face, 1);
    if (rational_sign(after) == 0 || (rational_sign(after) > 0 && !hull.items[i].is_equality))
      continue;
    face = polynomial_scale(arena, face, rational_divide(arena, rational(-1), after));
    Rational ratio = polynomial_slope(face, 0);
    Rational offset =
        rational_add(arena, polynomial_constant_part(face),
                     rational_multiply(arena, shift, rational_subtract(arena, ratio, rational(1))));
    if (rational_sign(ratio) < 0) continue;
    if (rational_sign(offset) > 0) ratio = rational_add(arena, ratio, offset);
    if (rational_compare(ratio, least) < 0) least = ratio;
  }
  Rational limit = rational_divide(arena, rational(RATIO_PARTS - 1), rational(RATIO_PARTS));
  return rational_compare(least, limit) <= 0 ? least : rational(1);
}

static bool may_follow(const Component *component, const Measure *measure, const Step *first,
                       const Step *second) {
  Logic *logic = component->logic;
  if (first->callee != second->caller) return false;
  if (component->steps.count > MAX_COMPARED_STEPS) return true;
  Substitution there = at_arguments(component, first);
  there.renames = true;
  Formula both = formula_and(logic, first->guard, substitute_formula(&there, second->guard));
  return !formula_is_unsatisfiable(logic,
                                   formula_and(logic, both, measure->domains[first->caller]));
}

// 0 if steps that are not strict can follow each other for ever.
static size_t longest_chain(const Component *component, const Measure *measure) {
  Steps steps = component->steps;
  Arena *arena = component->logic->arena;
  bool *follows = arena_array(arena, bool, steps.count *steps.count);
  bool *can_end = arena_array(arena, bool, steps.count); // a run of the length at hand
  for (size_t i = 0; i < steps.count; i++) {
    can_end[i] = !measure->shrinks[i].is_strict;
    for (size_t j = 0; can_end[i] && j < steps.count; j++)
      follows[i * steps.count + j] =
          !measure->shrinks[j].is_strict &&
          may_follow(component, measure, &steps.items[i], &steps.items[j]);
  }
  for (size_t chain = 1; chain <= steps.count + 1; chain++) {
    bool *next = arena_array(arena, bool, steps.count), goes_on = false;
    for (size_t i = 0; i < steps.count; i++) {
      goes_on |= can_end[i];
      for (size_t j = 0; can_end[i] && j < steps.count; j++)
        next[j] |= follows[i * steps.count + j];
    }
    if (!goes_on) return chain;
    logic_spend(component->logic, (int64_t)(steps.count * steps.count) / 64);
    can_end = next;
  }
  return 0;
}

bool find_shrinks(const Component *component, Measure *measure) {
  Logic *logic = component->logic;
  Arena *arena = logic->arena;
  Fall *falls = arena_array(arena, Fall, component->steps.count);
  const Rational *floor = NULL;
  for (size_t i = 0; i < component->steps.count; i++) {
    falls[i] = find_fall(component, measure, &component->steps.items[i]);
    if (falls[i].is_strict && (!floor || rational_compare(falls[i].floor, *floor) < 0))
      floor = &falls[i].floor;
  }
  if (!floor) return false;
  Rational shift = rational_subtract(arena, *floor, rational(1));
  for (size_t i = 0; i < component->count; i++)
    measure->sizes[i] = term_subtract(logic, measure->sizes[i], term_constant(logic, shift));
  measure->shrinks = arena_array(arena, Shrink, component->steps.count);
  for (size_t i = 0; i < component->steps.count; i++)
    measure->shrinks[i] = falls[i].is_strict ? (Shrink){true, falls[i].decrement,
                                                        least_ratio(arena, falls[i].hull, shift)}
                                             : (Shrink){false, rational(0), rational(1)};
  measure->chain = longest_chain(component, measure);
  return measure->chain > 0;
}

bool keep_only_fractions(const Component *component, Measure *measure) {
  size_t count = component->steps.count;
  bool demoted = false, kept = false;
  measure->shrinks = arena_copy(component->logic->arena, measure->shrinks, count * sizeof(Shrink));
  for (size_t i = 0; i < count; i++) {
    Shrink *shrink = &measure->shrinks[i];
    if (!shrink->is_strict) continue;
    shrink->is_strict = !rational_is(shrink->ratio, 1);
    kept |= shrink->is_strict;
    demoted |= !shrink->is_strict;
  }
  measure->chain = demoted && kept ? longest_chain(component, measure) : 0;
  return measure->chain > 0;
}

// Whether every step at least doubles `quantity`, which is 1 or more, and keeps `limit` from
// growing.
static bool doubles(const Component *component, const Measure *measure, Term quantity, Term limit) {
  Logic *logic = component->logic;
  for (size_t i = 0; i < component->steps.count; i++) {
    const Step *step = &component->steps.items[i];
    Substitution there = at_arguments(component, step);
    Formula facts[] = {
        formula_less(logic, term_integer(logic, 0), quantity),
        formula_at_most(logic, term_scale(logic, quantity, rational(2)),
                        substitute_term(&there, quantity)),
        formula_at_most(logic, substitute_term(&there, limit), limit),
    };
    if (!formula_entails(logic, formula_and(logic, step->guard, measure->domains[0]),
                         formula_all(logic, (Formulas){facts, sizeof facts / sizeof *facts, 0})))
      return false;
  }
  return true;
}

// A call with size 1 or more has quantity <= limit, and at depth d has quantity >= 2^d.
Bound depth_by_doubling(const Component *component, const Measure *measure) {
  Logic *logic = component->logic;
  Polynomial size = polynomial_variable_part(measure->sizes[0]->polynomial);
  for (size_t i = 0; component->count == 1 && measure->chain == 1 && i < size.count; i++)
    for (int64_t offset = 0; offset <= 1 && rational_is(size.summands[i].coefficient, -1);
         offset++) {
      Term quantity = term_plus(logic, term_of_monomial(logic, size.summands[i].monomial), offset);
      Term limit = term_plus(logic, term_add(logic, measure->sizes[0], quantity), -1);
      if (is_quantity(&component->members[0], limit) &&
          doubles(component, measure, quantity, limit))
        return bound_plus(logic, bound_log(logic, bound_size(logic, limit)), 1);
    }
  return NULL;
}
