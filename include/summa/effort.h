// What a search may spend and use.
//
// Every Effort starts in analysis/summary/policy.c, which alone holds amounts of work and the rules
// that scale them. Each entry point of a layer takes one as an argument. It may hand down less: a
// fraction of what is left, one of the named limits, or fewer methods. It never makes a budget from
// nothing, and once it has returned, all that it has changed is how much is left.
//
// Orders (order.h) are written and compared under fixed budgets of their own, since baselines hold
// them.
#pragma once

#include "summa/budget.h"
#include "summa/method.h"

// The most that one step of each kind may take, so that none uses up what the others need.
typedef struct {
  int64_t polyhedron; // one attempt at an operation, or at a linear program
  int64_t ideal;      // one Gröbner basis for lemmas
  int64_t model;      // the lemmas of a check that expects a model
  int64_t proof;      // the same where it expects a proof, unless much more is left

  int64_t side_conditions; // all those of one walk
  int64_t star;

  int64_t candidates;     // trying the likely bounds of a loop
  int64_t support;        // a thorough search for what keeps it going
  int64_t search;         // and for ranking functions
  int64_t bound;          // on one value
  int64_t thorough_bound; // the same in a thorough counting
  int64_t sum;            // amortising over a small loop
  int64_t large_sum;      // or over a large one
} WorkLimits;

// Copies of it draw on the same budget.
typedef struct {
  Budget *budget;
  MethodSet methods;
  int64_t query_limit; // Z3 gives up on one question after so much work
  const WorkLimits *limits;
} Effort;

// The same, but for at most so much of its work.
Effort effort_within(Arena *arena, Effort effort, int64_t work);
// The same, but for one of so many equal parts of what is left.
Effort effort_part(Arena *arena, Effort effort, int64_t parts);

Effort effort_without(Effort effort, MethodSet methods);
bool effort_uses(Effort effort, Method method);
