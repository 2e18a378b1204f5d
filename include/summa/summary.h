// Summarising one component of the call graph. It is a pure function of its request: no clock,
// address or source position reaches a result.
#pragma once

#include "summa/options.h"
#include "summa/reason.h"

typedef struct {
  const char *text;
  Strings names;    // of the variables in it
  const char *code; // the same in C that is safe to assert at the loop's head, or null
} Invariant;

typedef struct {
  IrSite site;
  VECTOR(Invariant) invariants;
} LoopResult;

// A value to try for an input, named as in the source: "n", "v->len", or an IR_INPUT's text.
typedef struct {
  const char *name;
  const char *value; // in decimal
  // These serve hints alone. The values for one name and site are taken in turn.
  bool has_site; // it is for the IR_INPUT at `site`, and not for any input with its name
  IrSite site;
  uint64_t repeats; // how many more times it is taken after the first
} NamedValue;
typedef VECTOR(NamedValue) NamedValues;

typedef enum {
  CHECK_SAFE,         // no call of this function fails it
  CHECK_PRECONDITION, // it is checked at each call of this function instead
  CHECK_OPEN,         // some call of this function may fail it
} CheckState;

// An assertion, or a call that must meet its callee's preconditions, as one function sees it.
//
// A function lists all its own checks. It also lists the open checks of those it calls, unless the
// callee is exposed and `whole_program` is off: they are then open whatever any caller does. So a
// check holds on all runs when it is open in no function at which a run can start.
typedef struct {
  Place place;
  Place assertion; // the precondition to blame if `place` is a call, and otherwise `place` itself
  CheckState state;
  bool unreachable;          // safe, since no call of this function gets there
  Method method;             // what showed it safe
  Reason reason;             // why it is open
  VECTOR(NamedValues) hints; // inputs of this function that may fail it
} CheckResult;

typedef struct {
  const char *function; // its id
  Bytes interface;      // all that a caller's summary depends on, in canonical form
  Strings summary;      // what holds when it returns
  VECTOR(LoopResult) loops;
  VECTOR(CheckResult) checks;
} FunctionResult;

typedef struct {
  const char *function; // its id
  // As in its result. Empty if it has none, through a compile error or a fault: it may then do
  // anything, at a cost that is unknown.
  Bytes interface;
  // Which sizes its cost names, from its Pricing. They serve only to choose among assumptions about
  // memory, so most summaries do not read them.
  Bytes demands;
} CalleeSummary;

typedef struct {
  // The linked functions of the component, and the read-only globals that they name. With
  // `starts_program`, every global that the program's functions name.
  IrProgram members;
  VECTOR(CalleeSummary) callees; // every definition outside the component that a member calls
  bool starts_program; // the one member is the entry, nothing calls it, and nothing runs before it
  Options options;
} SummaryRequest;

typedef struct {
  FunctionResult *results; // one for each member
  Bytes sheets;            // from which pricing.h makes their costs
  bool reads_demands;      // if not, it is the same whatever the callees' demands
} Summaries;

Summaries summarize(Arena *arena, const SummaryRequest *request);

void function_result_write(Writer *writer, const FunctionResult *result);
FunctionResult *function_result_read(Reader *reader); // null for malformed input
