// The terms and formulas of expressions, at one point of a walk.
#pragma once

#include "path.h"

// Evaluates the expressions of one instruction or branch.
typedef struct {
  FunctionModel *model;
  State *state;
  const void *place; // under which side conditions are remembered; null not to remember them
  Effort proofs;     // pays for asking the solver about them
  uint64_t setting;  // differs between walks that may know different things
  size_t tries;      // how often it is worth asking the same in one setting
} Evaluator;

Term evaluate(Evaluator *evaluator, const IrExpression *expression);
Formula evaluate_condition(Evaluator *evaluator, const IrExpression *expression);
