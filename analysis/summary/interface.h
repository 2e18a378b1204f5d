// What callers know of a function. Its serial form is FunctionResult.interface, so whatever is put
// here makes callers be analysed again when it changes.
#pragma once

#include "summa/horn.h"
#include "summa/summary.h"
#include "summa/walk.h"

// A check that callers must see to.
typedef struct {
  Place place, assertion; // as in a CheckResult
  bool is_precondition;
  Formula failure; // over the inputs: holds for each call that fails it
  Reason reason;
} PassedCheck;
typedef VECTOR(PassedCheck) PassedChecks;

// The summary of one promotion of a function.
typedef struct {
  Bytes footprint;
  Procedure procedure;
  PassedChecks checks;
  Method method; // the method for recursion that it rests on, or METHOD_DIRECT
  // Where it rests on a recursion that no method solved: clauses that define the function, as this
  // predicate over its inputs and outputs. Otherwise null.
  const HornClauses *clauses;
  size_t predicate;
  bool is_provisional; // of a member of the component at hand, for its recursive calls
} Summary;

typedef struct {
  Summary plain;
  const Summary *assuming; // under assumptions about memory, for costs alone; may be null
} Interface;

Bytes interface_write(Logic *logic, const Interface *interface);
const Interface *interface_read(Logic *logic, Bytes bytes); // null if empty or malformed

// The interfaces of the functions that a component calls, by id.
typedef struct {
  NameMap interfaces;
  bool is_assuming; // the component is analysed under assumptions, so for its costs alone
} Callees;

// Null for a call through a pointer, and for a function with no body or no interface.
const Summary *callee_summary(const Callees *callees, const IrFunction *caller,
                              const IrInstruction *call);
