// Polyhedra as lists of inequalities, which widening keeps or drops one by one.
#pragma once

#include "summa/hull.h"

void include_nonnegative(Logic *logic, Formulas *facts, Term term);

// An equation is two facts, so that one of them can outlive the other.
void include_faces(Logic *logic, Formulas *facts, Constraints hull, Terms coordinates);
