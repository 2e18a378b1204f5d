// Closed convex polyhedra over the rationals, and exact linear programming.
#pragma once

#include "summa/effort.h"
#include "summa/polynomial.h"
#include "summa/vector.h"

// expression >= 0, or expression == 0. The expression has degree 1 at most.
typedef struct {
  Polynomial expression;
  bool is_equality;
} Constraint;
typedef VECTOR(Constraint) Constraints;

// Each takes constraints over the dimensions below `dimensions`, and gives a system with no
// redundant member. One that runs out of budget gives no constraints, which holds everything.
Constraints polyhedron_join(Arena *arena, Effort effort, size_t dimensions, Constraints left,
                            Constraints right);
Constraints polyhedron_widen(Arena *arena, Effort effort, size_t dimensions, Constraints earlier,
                             Constraints later);
Constraints polyhedron_project(Arena *arena, Effort effort, size_t dimensions,
                               Constraints constraints, size_t kept); // onto the first `kept`

typedef enum { LP_OPTIMAL, LP_UNBOUNDED, LP_INFEASIBLE, LP_GAVE_UP } LpStatus;

typedef struct {
  LpStatus status;
  Rational value;  // of the objective, if optimal
  Rational *point; // where it is reached, if optimal
} LpSolution;

LpSolution lp_minimize(Arena *arena, Effort effort, size_t dimensions, Constraints constraints,
                       Polynomial objective);
