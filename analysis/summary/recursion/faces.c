#include "faces.h"

void include_nonnegative(Logic *logic, Formulas *facts, Term term) {
  Formula fact = formula_atom(logic, FORMULA_NONNEGATIVE, term);
  if (!formula_is_true(fact)) formulas_include(logic, facts, fact);
}

void include_faces(Logic *logic, Formulas *facts, Constraints hull, Terms coordinates) {
  for (size_t i = 0; i < hull.count; i++) {
    Term face = term_at_coordinates(logic, hull.items[i].expression, coordinates);
    include_nonnegative(logic, facts, face);
    if (hull.items[i].is_equality) include_nonnegative(logic, facts, term_negate(logic, face));
  }
}
