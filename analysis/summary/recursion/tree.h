// The tree of calls below one call, and sums over it.
//
// A call is inner if its size is 1 or more. Only inner calls take strict steps.
#pragma once

#include "measure.h"

enum { MAX_DEGREE = 8 };

typedef struct {
  Component *component;
  Logic *logic;
  Measure measure;
  Fans fans; // none unless every step is taken a constant number of times in a call
  Flow exponential, polynomial;
  Shares shares;
  Term size; // stands for the size of a call in the tree, taken as 0 at least
  Term paid; // and for the iterations that SHARES_PAY counts in it
} Tree;

// What one call in the tree spends: sum of each[d] * size^d, and of paid[d] * paid * size^d. The
// coefficients are over the root's inputs. A zeroed one is 0.
typedef struct {
  Bound each[MAX_DEGREE + 1], paid[MAX_DEGREE + 1];
  Bound failure; // null unless it has no bound
} NodeCost;

// `spent` is over the root's inputs and the tree's two symbols. `top` bounds the root's size.
NodeCost node_cost_of(const Tree *tree, Bound spent, Bound top);
NodeCost node_cost_maximum(Logic *logic, NodeCost left, NodeCost right);

// The most calls that are under way at once, the root included.
Bound greatest_depth(const Component *component, const Measure *measure, Bound top);

// The sum of a cost over the inner calls. With `calls`, which counts all, it is over all.
Bound tree_sum(const Tree *tree, size_t root, Bound top, NodeCost cost, Bound calls);

// "T(n) = 2 T(n/2) + O(n)", or null. `frame` is over the member's inputs and the tree's symbols.
const char *recurrence_text(const Tree *tree, size_t member, Bound frame);
