// What the reasons for loops and for recursions share.
#pragma once

#include "summa/rewrite.h"

// The first free symbol of that origin, or null.
const Symbol *first_of_origin(const Survey *survey, OriginKind kind);

// What a bound depends on, as in "... depends on a float, which is not tracked".
const char *symbol_phrase(Logic *logic, const Symbol *symbol);
