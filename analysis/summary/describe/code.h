// Loop invariants as C that can be asserted at the loop's head.
#pragma once

#include "wording.h"

// An expression over the typed names whose value in C is the fact's, with no overflow, wrap-around
// or change of sign for any values of their types. Null if none was found.
const char *fact_code(Logic *logic, Names names, Formula fact);
