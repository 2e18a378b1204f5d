// The strongest conjunctions of a given shape that a formula implies.
//
// A hull is taken over coordinates, which are any terms. In its constraints, dimension i stands
// for coordinate i. Each leaves the solver as it found it. When work runs out a hull is weaker, and
// still implied. An unsatisfiable formula gives the one constraint -1 >= 0.
#pragma once

#include "summa/polyhedron.h"
#include "summa/smt.h"

// A basis of the affine equations between the coordinates.
Constraints affine_hull(Logic *logic, Solver *solver, Terms coordinates);

// Linear equations and inequalities between the coordinates, but none with a constant or a
// coefficient so large that it can only come from the range of a type.
Constraints convex_hull(Logic *logic, Solver *solver, Terms coordinates);

// A polyhedron over the coordinates that holds the solver's model, and lies within the rational
// projection of its implicant. The coordinates must be watched.
Constraints project_model(Logic *logic, Solver *solver, Terms coordinates);

// Those of the candidates that are implied.
Formulas implied_candidates(Logic *logic, Solver *solver, Formulas candidates);

// Those of the constraints that are implied.
Constraints implied_constraints(Logic *logic, Solver *solver, Constraints hull, Terms coordinates);

// Without the constraints that a convex hull leaves out for the size of their numbers.
Constraints modest_part(Arena *arena, Constraints constraints);

// The equations, as a basis, that the point satisfies too. Null `equations` stands for no point.
Constraints equations_with_point(Arena *arena, const Constraints *equations, const Rational *point,
                                 size_t dimensions);

Term term_at_coordinates(Logic *logic, Polynomial expression, Terms coordinates);
Formula constraints_formula(Logic *logic, Constraints constraints, Terms coordinates);
