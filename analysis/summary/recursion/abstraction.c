#include "abstraction.h"

#include "faces.h"

#include "summa/rewrite.h"

enum { CONVEX_GROWTHS = 3, MAX_CONVEX_COORDINATES = 7 };

Abstraction abstraction_create(Logic *logic, size_t slots) {
  Abstraction abstraction = {.logic = logic};
  for (size_t i = 0; i < slots; i++)
    vector_push(logic->arena, &abstraction.slots, term_auxiliary(logic));
  return abstraction;
}

void abstraction_compare(Abstraction *abstraction, Term left, Term right) {
  Logic *logic = abstraction->logic;
  Term gaps[] = {term_subtract(logic, left, right), term_subtract(logic, right, left)};
  for (size_t i = 0; i < 2; i++) {
    include_nonnegative(logic, &abstraction->candidates, gaps[i]);
    include_nonnegative(logic, &abstraction->candidates, term_plus(logic, gaps[i], -1));
  }
}

Formula abstraction_at(const Abstraction *abstraction, const Term *values) {
  Logic *logic = abstraction->logic;
  if (abstraction->growths == 0) return formula_truth(logic, false);
  Substitution filled = {.logic = logic};
  for (size_t i = 0; i < abstraction->slots.count; i++)
    if (values[i]) substitution_bind(&filled, abstraction->slots.items[i], values[i]);
  Formulas parts = {0};
  for (size_t i = 0; i < abstraction->facts.count; i++) {
    Survey survey = survey_of_formula(logic, abstraction->facts.items[i]);
    bool is_filled = true;
    for (size_t j = 0; j < abstraction->slots.count; j++)
      is_filled &= values[j] || !survey_has(&survey, abstraction->slots.items[j]);
    if (is_filled)
      vector_push(logic->arena, &parts, substitute_formula(&filled, abstraction->facts.items[i]));
  }
  return formula_all(logic, parts);
}

// The facts that still hold stay. At first the faces of the new hull join them. Later only
// equations do, which can be replaced only so often. Convex hulls are dear beside products.
static void grow(Abstraction *abstraction, Solver *solver, bool multiplies) {
  Logic *logic = abstraction->logic;
  Terms coordinates = abstraction->coordinates;
  Formulas *facts = &abstraction->facts;
  *facts =
      implied_candidates(logic, solver, abstraction->growths ? *facts : abstraction->candidates);
  if (facts->count) vector_detach(logic->arena, facts);
  bool joins = abstraction->growths++ < (multiplies ? 1 : CONVEX_GROWTHS) &&
               coordinates.count <= MAX_CONVEX_COORDINATES;
  if (joins) include_faces(logic, facts, convex_hull(logic, solver, coordinates), coordinates);
  if (multiplies && abstraction->products.count) {
    vector_detach(logic->arena, &coordinates);
    for (size_t i = 0; i < abstraction->products.count; i++)
      vector_push(logic->arena, &coordinates, abstraction->products.items[i]);
  }
  if (!joins || coordinates.count > abstraction->coordinates.count)
    include_faces(logic, facts, affine_hull(logic, solver, coordinates), coordinates);
}

// That the slots which it speaks of have these values.
static Formula ties(const Abstraction *abstraction, const Term *values) {
  Logic *logic = abstraction->logic;
  Survey used = {.logic = logic};
  for (size_t i = 0; i < abstraction->coordinates.count; i++)
    survey_term(&used, abstraction->coordinates.items[i]);
  for (size_t i = 0; i < abstraction->candidates.count; i++)
    survey_formula(&used, abstraction->candidates.items[i]);
  Formulas parts = {0};
  for (size_t i = 0; i < abstraction->slots.count; i++)
    if (values[i] && survey_has(&used, abstraction->slots.items[i]))
      vector_push(logic->arena, &parts,
                  formula_equal(logic, abstraction->slots.items[i], values[i]));
  return formula_all(logic, parts);
}

bool abstraction_widen(Abstraction *abstraction, Formula iteration, const Term *values) {
  Logic *logic = abstraction->logic;
  if (formula_is_false(iteration) || (abstraction->growths && !abstraction->facts.count))
    return false;
  iteration = formula_and(logic, iteration, ties(abstraction, values));
  Solver *solver = solver_open(logic);
  solver_assert(solver, iteration);
  bool grows = !solver_entails(solver, abstraction_at(abstraction, abstraction->slots.items));
  if (grows) grow(abstraction, solver, survey_of_formula(logic, iteration).products.count > 0);
  solver_close(solver);
  return grows;
}
