// The few facts worth showing about a state: what is true of the names, with no repetition.
#pragma once

#include "../policy.h"
#include "wording.h"

#include "summa/summary.h"

typedef struct {
  Logic *logic;
  const Options *options;
  Effort whole; // for all scenes of its function
  Names names;  // subjects first, and of those first the ones that facts should be solved for
  Substitution values; // of the names; one that is not bound stands for itself
  Formula guard;
  Formulas known;   // over the names, and true in the state
  Formulas guesses; // over the names, the most telling first
  Formulas obvious; // worth saying only as one end of a range
} Scene;

// A value in terms of the names that are not subjects, or null.
Term value_in_names(Scene *scene, Term value);

// Bounds by powers and logarithms, where the guard has powers. Each list grows stronger.
typedef VECTOR(Formulas) FormulaLists;
FormulaLists guess_logarithms(Scene *scene, Formula guard);

typedef VECTOR(Invariant) Facts;

Facts find_facts(Scene *scene);
