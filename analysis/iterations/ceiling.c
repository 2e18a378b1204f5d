// Upper bounds with cases. The path of each model gives one linear bound, until the solver finds no
// model above them all. That last answer is the proof.
#include "counting.h"

#include "summa/hull.h"

#include <math.h>

enum { MAX_CEILINGS = 8, HUGE_BITS = 30, SLACK = 2 };

bool is_huge(Rational value) { return fabs(rational_to_double(value)) >= (1 << HUGE_BITS) - SLACK; }

bool is_type_limit(Rational value) {
  static const int widths[] = {7, 8, 15, 16};
  for (size_t i = 0; i < sizeof widths / sizeof *widths; i++)
    if (fabs(fabs(rational_to_double(value)) - (1 << widths[i])) <= SLACK) return true;
  return is_huge(value);
}

static bool is_simpler(Term ceiling, Term other) {
  size_t own = polynomial_variable_part(ceiling->polynomial).count;
  size_t others = polynomial_variable_part(other->polynomial).count;
  return own < others || (own == 0 && others == 0 &&
                          rational_compare(polynomial_constant_part(ceiling->polynomial),
                                           polynomial_constant_part(other->polynomial)) < 0);
}

// Null if the model's path has none. One that may be a type's limit goes to `limit`.
static Term ceiling_in_model(Logic *logic, Solver *solver, Ceilings attempt, Term *limit) {
  Terms coordinates = {0};
  vector_push(logic->arena, &coordinates, attempt.term);
  for (size_t i = 0; i < attempt.coordinates.count; i++)
    vector_push(logic->arena, &coordinates, attempt.coordinates.items[i]);
  Constraints path = project_model(logic, solver, coordinates);
  coordinates.items[0] = term_integer(logic, 0);
  Term best = NULL;
  for (size_t i = 0; i < path.count; i++) {
    Rational factor = polynomial_slope(path.items[i].expression, 0);
    if (rational_sign(factor) == 0 || (rational_sign(factor) > 0 && !path.items[i].is_equality))
      continue;
    Term ceiling =
        term_scale(logic, term_at_coordinates(logic, path.items[i].expression, coordinates),
                   rational_divide(logic->arena, rational(-1), factor));
    Rational constant = polynomial_constant_part(ceiling->polynomial);
    if (attempt.must_vary ? term_is_constant(ceiling, NULL)
                          : is_huge(constant) && rational_sign(constant) > 0)
      continue;
    Term *into = is_type_limit(constant) && rational_sign(constant) > 0 ? limit : &best;
    if (!*into || is_simpler(ceiling, *into)) *into = ceiling;
  }
  return best;
}

static bool add_ceiling(Logic *logic, Solver *solver, Ceilings *attempts, size_t count) {
  Term *limits = arena_array(logic->arena, Term, count);
  for (size_t i = 0; i < 2 * count; i++) {
    Ceilings *attempt = &attempts[i % count];
    Term ceiling =
        i < count ? ceiling_in_model(logic, solver, *attempt, &limits[i]) : limits[i - count];
    if (!ceiling) continue;
    vector_push(logic->arena, &attempt->found, ceiling);
    solver_assert(solver, formula_less(logic, ceiling, attempt->term));
    return true;
  }
  return false;
}

Formula under_ceilings(Logic *logic, Ceilings attempt) {
  Formulas cases = {0};
  for (size_t i = 0; i < attempt.found.count; i++)
    vector_push(logic->arena, &cases, formula_at_most(logic, attempt.term, attempt.found.items[i]));
  return formula_any(logic, cases);
}

static void drop_needless(Logic *logic, Solver *solver, Ceilings *attempts, size_t count) {
  size_t total = 0;
  for (size_t i = 0; i < count; i++) total += attempts[i].found.count;
  for (size_t i = 0; i < count && total > 1; i++)
    for (size_t j = attempts[i].found.count; j-- > 0 && total > 1;) {
      Terms *found = &attempts[i].found;
      Term tried = found->items[j];
      found->items[j] = found->items[--found->count];
      Formula rest = formula_truth(logic, false);
      for (size_t k = 0; k < count; k++)
        rest = formula_or(logic, rest, under_ceilings(logic, attempts[k]));
      if (solver_entails(solver, rest))
        total--;
      else
        found->items[found->count++] = tried;
    }
}

bool find_ceilings(Logic *logic, Solver *solver, Formula where, Ceilings *attempts, size_t count) {
  solver_push(solver);
  solver_assert(solver, where);
  for (size_t i = 0; i < count; i++) {
    solver_watch(solver, attempts[i].term);
    for (size_t j = 0; j < attempts[i].coordinates.count; j++)
      solver_watch(solver, attempts[i].coordinates.items[j]);
  }
  solver_push(solver);
  Answer answer = solver_check(solver);
  for (size_t i = 0; answer == SATISFIABLE && i < MAX_CEILINGS; i++)
    answer = add_ceiling(logic, solver, attempts, count) ? solver_check(solver) : UNDECIDED;
  solver_pop(solver);
  if (answer == UNSATISFIABLE) drop_needless(logic, solver, attempts, count);
  solver_pop(solver);
  return answer == UNSATISFIABLE;
}
