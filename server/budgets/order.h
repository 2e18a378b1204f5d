// Orders of growth in several names, as reports print them and as people write them.
//
// An order is a sum of products. Every size in it counts as at least 1, and so does its logarithm.
#pragma once

#include "summa/bound.h"

// What an order can name: a parameter, a cell or a size.
typedef struct {
  const char *name;
  bool is_unsigned;
} Input;
typedef VECTOR(Input) Inputs;

Inputs inputs_of(Logic *logic, Terms symbols);

typedef struct OrderProduct OrderProduct;
typedef VECTOR(OrderProduct) Order;

typedef enum {
  SIZE_NAME,       // `n`, `v->len`, `strlen(s)`, `cost(f)`
  SIZE_DIFFERENCE, // parts[0] - parts[1]
  SIZE_MINIMUM,
  SIZE_MAXIMUM,
  SIZE_OPAQUE, // only its text is understood
} SizeKind;

typedef struct {
  SizeKind kind;
  const char *key; // equal for equal sizes
  Order parts[2];
  double length; // of its parts
} Size;

typedef struct {
  const Size *size;
  Growth growth; // in that size
} OrderFactor;

struct OrderProduct {
  double coefficient;          // it matters in exponents and differences
  VECTOR(OrderFactor) factors; // one for each size, sorted by key
};

// order.c. A result that would be too long to handle is one opaque size.

Order order_constant(Arena *arena, double value);
Order order_name(Arena *arena, const char *name);
bool order_is_constant(Order order, double *value); // `value` may be null
Order order_add(Arena *arena, Order left, Order right);
Order order_subtract(Arena *arena, Order left, Order right);
Order order_multiply(Arena *arena, Order left, Order right);
Order order_minimum(Arena *arena, Order left, Order right);
Order order_maximum(Arena *arena, Order left, Order right);
Order order_power(Arena *arena, Order base, Order exponent);
Order order_log(Arena *arena, Order order);

double order_length(Order order); // counts products and factors at every depth

// Adds those that `names` lacks.
void order_names(Arena *arena, Order order, Strings *names);

// order_parse.c

// Each name in `from` is read as the one at its place in `to`.
typedef struct {
  Strings from, to;
} Renaming;

typedef struct {
  Order order;
  const char *error; // null, or a clause that says what is wrong
  size_t length;     // of the text that was read
} ParsedOrder;

// Reads "O(...)" at the start of a text.
ParsedOrder order_parse(Arena *arena, const char *text, Renaming renaming);

// order_compare.c

typedef enum {
  ORDER_WITHIN,    // for all values of the names, up to a constant factor
  ORDER_EXCEEDS,   // some of the names can grow so that it is not
  ORDER_UNDECIDED, // neither was shown
} OrderComparison;

// `inputs` tell which names are never negative.
OrderComparison order_compare(Arena *arena, Order order, Order limit, Inputs inputs);
