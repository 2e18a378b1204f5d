// The machine of guards: a loop that iterates at all met its guard in the first state. What holds
// at the other end comes from the star, which takes the last iteration as it is.
#include "machine.h"

enum { MAX_GUARD_SIZE = 120 };

static const void *abstract(Body *body) {
  Terms focus = survey_variables(&body->survey, SIZE_MAX);
  return formula_around(body->logic, body->transition.guard, focus, MAX_GUARD_SIZE);
}

static Formula power(Body *body, const void *abstraction, Term count, const Term *after) {
  (void)after;
  Logic *logic = body->logic;
  Substitution fresh = {.logic = logic, .renames = true};
  return formula_or(logic, formula_at_most(logic, count, term_integer(logic, 0)),
                    substitute_formula(&fresh, abstraction));
}

const Machine guard_machine = {METHOD_GUARDS, abstract, power};
