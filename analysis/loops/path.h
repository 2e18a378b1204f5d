// What a walk knows at one point: the values of the variables, and the path that led there.
#pragma once

#include "summa/walk.h"

// A list that shares its beginning with the paths that it parted from.
typedef struct Path {
  struct Path *before;
  size_t length;
  Formula fact;
  // The branches taken, which `fact` implies. Those of two paths that parted exclude each other, so
  // a join can choose between values by them, with no new symbol.
  Formula decision;
  Formula guard; // all facts so far, once asked for
} Path;

typedef struct {
  Path *path; // null if no run gets here
  Term *values;
} State;

Path *path_start(Logic *logic);
Path *path_assume(Logic *logic, Path *path, Formula fact); // null if the fact is false
Path *path_decide(Logic *logic, Path *path, Formula decision);
Formula path_guard(Logic *logic, Path *path);
Formula path_decisions(Logic *logic, const Path *path);

// Whether one or two of the path's facts make the formula plain, without a solver.
bool path_shows(Logic *logic, const Path *path, Formula formula);

// The same, and then asks the solver. `proofs` pays for both.
bool path_proves(Logic *logic, Path *path, Formula formula, Effort proofs);

typedef VECTOR(State) States;

// Keeps the values of the variables in `live` alone.
State states_join(const Vocabulary *vocabulary, States states, Bitset live);
State state_copy(const Vocabulary *vocabulary, State state);
Transition state_transition(const Vocabulary *vocabulary, State state);
