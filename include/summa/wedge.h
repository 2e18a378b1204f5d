// Wedges, after Kincaid, Cyphert, Breck and Reps, "Non-linear Reasoning for Invariant Synthesis":
// convex polyhedra whose coordinates are symbols and products of symbols. When work runs out a
// result is weaker, and still implied.
#pragma once

#include "summa/hull.h"

// Dimension i of a constraint stands for coordinate i. A zeroed one holds everything.
typedef struct {
  Terms coordinates;
  Constraints constraints;
} Wedge;

Wedge wedge_of_atoms(Logic *logic, Formulas atoms); // none is FORMULA_NONZERO
Formula wedge_formula(Logic *logic, Wedge wedge);
Wedge wedge_meet(Logic *logic, Wedge left, Wedge right);

// A term as a linear form in the coordinates, which gain the monomials that they lack.
Polynomial linear_form(Logic *logic, Terms *coordinates, Term term);

// What the polyhedron alone says of some terms, as dimensions in their order.
Constraints wedge_image(Logic *logic, Wedge wedge, Terms terms);

// The join of the polyhedra, each strengthened where it lacks some of the other's coordinates.
Wedge wedge_join(Logic *logic, Wedge left, Wedge right);

// An upper bound with only the coordinates that both have. A chain of these is finite.
Wedge wedge_widen(Logic *logic, Wedge earlier, Wedge later);

// The first half of projection onto the symbols `kept`: those symbols, and the products and
// functions of them to which the equations of the solver's model reduce its other terms.
Terms wedge_coordinates(Solver *solver, Terms kept);

// Symbolic abstraction: a wedge over the symbols `kept` that the solver's assertions imply. Leaves
// the solver as it found it.
Wedge wedge_abstract(Logic *logic, Solver *solver, Terms kept);
