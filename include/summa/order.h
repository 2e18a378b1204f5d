// Bounds up to a constant factor: reading them as people write them, and comparing them.
//
// Every size counts as at least 1, and so does its logarithm. Nothing here asks a solver, and all
// of it gives up when its budget is spent.
#pragma once

#include "summa/bound.h"

// No bound subtracts anything but polynomials, so a symbol stands for any other difference.
typedef struct {
  Term symbol;
  Bound sides[2]; // what is added, and what is subtracted; they may name earlier differences
} Difference;

// What an order is held against. It is only compared, so nothing in it was made greater, and it may
// have powers and roots that no other bound has.
typedef struct {
  Bound bound;
  VECTOR(Difference) differences;
} Limit;

// parse.c

typedef struct {
  // For `n`, `v->len`, `strlen(s)` or `cost(f)`.
  Bound (*meaning)(void *context, const char *name);
  void *context;
  Strings phrases; // more names, of any form
} Lexicon;

typedef struct {
  Limit limit;
  const char *error; // null, or a clause that says what is wrong
  size_t length;     // of the text that was read
} ParsedLimit;

// Reads "O(...)" at the start of a text.
ParsedLimit limit_parse(Logic *logic, Budget *budget, const char *text, Lexicon lexicon);

// Just after a cast to a pointer, such as `(struct node *)`. Null if none starts here.
const char *pointer_cast_end(const char *at);

// within.c and exceeds.c. Each `order` is one that bound_order gave.

// For all values of its sizes and quantities.
bool order_is_within(Logic *logic, Budget *budget, Bound order, Limit limit);
// Some inputs can grow so that it is not within the limit, while no quantity does.
bool order_exceeds(Logic *logic, Budget *budget, Bound order, Limit limit);

// Leaves out each product that is within the sum of the others, and all coefficients.
Bound order_without_dominated(Logic *logic, Bound order);

typedef enum { ORDER_WITHIN, ORDER_EXCEEDS, ORDER_UNDECIDED } OrderComparison;

OrderComparison order_compare(Logic *logic, Budget *budget, Bound order, Limit limit);

// shorten.c

// The order of a bound in which each unknown is 1.
Bound bound_known_order(Logic *logic, Bound bound);
