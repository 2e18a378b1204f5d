// The cost of a recursion in which the number of calls that one call makes is no constant.
#pragma once

#include "tree.h"

// Measures with the domains of `measure`, and with its sizes or those plus another quantity, under
// which each step is spread if `most`, the times that one call takes it, is no constant.
Measures spread_measures(const Component *component, const Measure *measure, const Bound *most);

// An exponential flow, if each step is spread or is taken a constant number of times.
Flow spread_flow(const Component *component, const Measure *measure, const Bound *most);

// A bound on a term over the member's inputs, if it is a part of a size with spread steps; or null.
Bound part_of_size(const Tree *tree, size_t member, Term term);

// What one call spends, and how many steps it takes that are strict, and that are not.
typedef struct {
  NodeCost frame, strict, flat;
} CallCosts;

// The cost of the whole tree. If it is a failure, it may have no reason.
Bound branching_cost(const Tree *tree, size_t root, Bound top, CallCosts outlays);
