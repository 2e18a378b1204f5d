// The cost of a call through a parameter, which each caller names by what it passes.
//
// A FACTOR_COST with a position is the cost of that parameter's value at entry. One without covers
// every call by its name, so callers leave it as it is.
#pragma once

#include "bound.h"

#include "summa/walk.h"

// Of a call through the pointer `name`.
Bound pointer_cost(const FunctionModel *model, const char *name);

// A call, with the values of its arguments in a walk of the caller.
typedef struct {
  const FunctionModel *caller;
  const IrCall *call;
  Terms arguments;
} Passing;

// A callee's FACTOR_COST, or all those in its cost, as the caller knows them.
Factor callback_passed(Passing passing, Factor cost);
Bound with_callbacks_passed(Passing passing, Bound cost);

// The factor as a bound on a cost within the function. Unknown if it names that function itself.
Bound callback_cost(const FunctionModel *model, Factor cost);

// With each callback known by its name alone, as the user knows it.
Bound without_positions(Logic *logic, Bound bound);
