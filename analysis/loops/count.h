// What a walk can tell of a loop's count beyond its star, from how the loop is entered and left.
#pragma once

#include "path.h"

// What a loop's star and one of its exits say of the number of iterations.
typedef struct {
  Term value;    // in terms of the state at entry; null if the exit does not fix it
  bool is_limit; // no run iterates more often, whichever exit it takes
  Formula test;  // if so, the part of the body's guard that fails there
} ExitCount;

ExitCount exit_count(FunctionModel *model, const Region *region, const LoopVisit *visit,
                     Path *entry, Formula decision, Effort proofs);
