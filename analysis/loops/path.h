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
bool path_proves(Logic *logic, Path *path, Formula formula, Budget *proofs);

typedef VECTOR(State) States;

// Keeps the values of the variables in `live` alone.
State states_join(const Vocabulary *vocabulary, States states, Bitset live);
State state_copy(const Vocabulary *vocabulary, State state);
Transition state_transition(const Vocabulary *vocabulary, State state);

// Evaluates the expressions of one instruction or branch.
typedef struct {
  FunctionModel *model;
  State *state;
  const void *place; // under which side conditions are remembered; null not to remember them
  Budget *proofs;    // pays for asking the solver about them
  uint64_t setting;  // differs between walks that may know different things
  size_t tries;      // how often it is worth asking the same in one setting
} Evaluator;

Term evaluate(Evaluator *evaluator, const IrExpression *expression);
Formula evaluate_condition(Evaluator *evaluator, const IrExpression *expression);

// The forward pass: for each loop, a range for each variable at its head. Null for a loop that no
// run reaches, and null altogether if the function is too large.
Range **find_head_ranges(const FunctionModel *model);

// The state at a loop's head for each count, if the loop is shown to end within a few iterations.
// Otherwise true.
Formula unroll_loop(const Vocabulary *vocabulary, Transition body, Transition entry,
                    const Term *head, Term count);

// What a loop's star and one of its exits say of the number of iterations.
typedef struct {
  Term value;    // in terms of the state at entry; null if the exit does not fix it
  bool is_limit; // no run iterates more often, whichever exit it takes
  Formula test;  // if so, the part of the body's guard that fails there
} ExitCount;

ExitCount exit_count(FunctionModel *model, const Region *region, const LoopVisit *visit,
                     Path *entry, Formula decision, Budget *proofs);
