// How much work each part of the analysis gets.
#pragma once

#include "summa/options.h"

// Deep searches for a bound pay in small functions, and a large one mostly fails for what is not
// tracked.
bool is_small(const IrFunction *function);

// The part of some work on bounds that a function gets for its size, at the chosen effort.
int64_t share_of_work(const Options *options, const IrFunction *function, int64_t work);

// A question that is hard for the solver seldom gives a bound, so only a verdict is worth the wait.
// 0 is no limit beyond the usual one.
int64_t query_limit_for_bounds(const Options *options, const IrFunction *function);
