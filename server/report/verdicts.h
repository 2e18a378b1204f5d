// From each function's view of the checks to one verdict for each check. It is the only step that
// looks from callers to callees, and it reads stored results alone.
#pragma once

#include "report.h"
#include "summa/refute.h"

typedef struct {
  Place place, assertion; // as in a CheckResult
  Verdict verdict;
  bool unreachable;
  bool is_uncalled; // no run of its unit enters its function, so it was judged for any call
  bool is_pending;  // it may change when work that is under way ends
  Method method;
  Reason reason;
  NamedValues inputs;
  Function *start; // that took the inputs
} Ruling;
typedef VECTOR(Ruling) Rulings;

typedef struct Court Court;

// Hears all functions of `units`, which are sorted by path. With no entry, the views of a check are
// all in its own unit, so any set of units will do; with an entry it must be all of them.
Court *court_hear(Arena *arena, Program *program, SourceUnit *const *units, size_t count);

// For a function that was heard. The result is null if it has none that is current.
const FunctionResult *court_result(const Court *court, const Function *function);
Rulings court_rulings(const Court *court, const Function *function);

// The run in which a loop exceeds what its comment states. Null if none was found.
const Ruling *court_excess(const Court *court, const Function *function, IrSite loop);
