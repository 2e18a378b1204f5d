// The forward pass, which gives each loop its first context.
#pragma once

#include "summa/walk.h"

// For each loop, a range for each variable at its head. Null for a loop that no
// run reaches, and null altogether if the function is too large.
Range **find_head_ranges(const FunctionModel *model);
