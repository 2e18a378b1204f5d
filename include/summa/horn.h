// Constrained Horn clauses over the integers.
#pragma once

#include "summa/term.h"

#define HORN_FALSE SIZE_MAX // the predicate that never holds, with no arguments

typedef struct {
  size_t predicate;
  Terms arguments;
} HornAtom;
typedef VECTOR(HornAtom) HornAtoms;

// For all values of its symbols, the constraint and the premises imply the conclusion.
typedef struct {
  HornAtom conclusion;
  HornAtoms premises;
  Formula constraint;
} HornClause;

typedef struct {
  HornClause *items; // a vector
  size_t count, capacity;
  VECTOR(size_t) arities; // of each predicate
} HornClauses;

// Whether predicates were found that meet all clauses, so that HORN_FALSE cannot be derived. They
// come from Z3's Horn solver, within the work that is left, and are checked before they are
// believed. As for `Solver`, a product is one more integer.
bool horn_is_solvable(Logic *logic, const HornClauses *clauses);

// The serial form of clauses that do not conclude HORN_FALSE. Reading checks every arity.
void horn_write(Writer *writer, Logic *logic, const HornClauses *clauses);
const HornClauses *horn_read(Reader *reader, Logic *logic);
