// The search for runs that fail open checks. Unlike a summary, a run depends on the bodies of all
// the functions that it enters, so this is a pure function of its own, with its own key.
#pragma once

#include "summa/summary.h"

typedef struct {
  IrProgram program;           // linked; all that a run from `root` can enter or name
  const char *root;            // the id of a function that may really be called with any inputs
  VECTOR(CheckResult) checks;  // those that are open in the root's result
  VECTOR(Place) preconditions; // every check of `program` that its own function calls one
  Options options;             // with `whole_program`, all globals start at their initial values
  bool has_constructors;       // code runs before any root, and may change globals
} RefutationRequest;

// A run that was replayed. It has no undefined behaviour, and no lost value steered it.
typedef struct {
  Place place;        // of the check, or of a loop that iterates more often than its comment states
  Place assertion;    // that failed: a precondition of the callee if `place` is a call
  NamedValues inputs; // with distinct names, in the order in which the run took them
} Refutation;

typedef struct {
  Refutation *items; // a vector, with at most one for each place
  size_t count, capacity;
  // The root has only one run, and that was followed to its end. So no run from the root fails a
  // check that is not among `items`: METHOD_RUNNING proves it.
  bool is_exhaustive;
} Refutations;

Refutations refute(Arena *arena, const RefutationRequest *request);

void refutations_write(Writer *writer, const Refutations *refutations);
Refutations refutations_read(Reader *reader); // empty for malformed input
