// Symbolic upper bounds.
//
// A bound is a sum of products with positive coefficients. No factor is ever negative, and each
// grows with its operands, so a bound stays one when any part of it is replaced by something
// greater. It carries what it rests on: a premise on the inputs, or the reason why it is unknown.
// All operations pass both on, and none gives null.
#pragma once

#include "summa/rewrite.h"
#include "summa/summary.h"

typedef const struct BoundNode *Bound;

typedef enum {
  FACTOR_SIZE,    // max(0, size)
  FACTOR_FLOOR,   // of operands[0]
  FACTOR_CEILING, // of operands[0]
  FACTOR_MAXIMUM,
  FACTOR_MINIMUM,
  FACTOR_ROOT,  // operands[0] ^ number, for a number above 0 that is not whole
  FACTOR_POWER, // number ^ operands[0], for a number above 1
  FACTOR_LOG,   // log2(max(1, operands[0]))
  FACTOR_COST,  // the most that a call of `name` costs, which is at least 1. If that is the
                // value of a parameter at entry, `number` is its position from 1.
  FACTOR_KIND_COUNT,
} FactorKind;

typedef struct {
  FactorKind kind;
  Term size; // its coefficients are whole, and have no common factor
  Bound operands[2];
  Rational number;
  const char *name;
} Factor;

typedef struct {
  Rational coefficient;
  size_t count;
  const Factor *factors; // in order; a power repeats its factor
} Product;

struct BoundNode {
  size_t count;
  const Product *products; // in order, so the longest is first and a constant is last
  Formula premise;         // null if it holds for all inputs
  const Reason *unknown;   // null unless there is no bound
};

Bound bound_unknown(Logic *logic, Reason reason);
Bound bound_too_long(Logic *logic);                 // unknown, for that reason
Bound bound_constant(Logic *logic, Rational value); // 0 for a negative value
Bound bound_integer(Logic *logic, int64_t value);
Bound bound_size(Logic *logic, Term term); // max(0, term)
Bound bound_cost(Logic *logic, const char *name);
Bound bound_given(Logic *logic, Bound bound, Formula premise); // which may be null

Bound bound_add(Logic *logic, Bound left, Bound right);
Bound bound_plus(Logic *logic, Bound bound, int64_t constant); // constant >= 0
Bound bound_multiply(Logic *logic, Bound left, Bound right);   // 0 times unknown is 0
Bound bound_scale(Logic *logic, Bound bound, Rational factor);
Bound bound_divide(Logic *logic, Bound bound, Rational divisor);

// These may give more than was asked for, where that is much shorter.
Bound bound_maximum(Logic *logic, Bound left, Bound right);
Bound bound_minimum(Logic *logic, Bound left, Bound right); // known if either is
Bound bound_floor(Logic *logic, Bound bound);
Bound bound_ceiling(Logic *logic, Bound bound);
Bound bound_log(Logic *logic, Bound bound);                      // log2(max(1, bound))
Bound bound_raise(Logic *logic, Bound bound, Rational exponent); // exponent >= 0
// For a base of 1 or more. Unknown if the exponent grows faster than linearly.
Bound bound_power(Logic *logic, Rational base, Bound exponent);

// A factor of any kind, with other operands.
Bound bound_operation(Logic *logic, Factor factor, Bound first, Bound second);
Bound bound_of_factor(Logic *logic, Factor factor); // as it is
Bound bound_of_product(Logic *logic, Product product);

// Replaces each max(0, size) by what `replace` gives for that size. The premise is left out, since
// it speaks of the old symbols.
Bound bound_map(Logic *logic, Bound bound, Bound (*replace)(void *context, Term size),
                void *context);
// The same for each FACTOR_COST, but with the premise kept.
Bound bound_map_costs(Logic *logic, Bound bound, Bound (*replace)(void *context, Factor cost),
                      void *context);
Bound bound_substitute(Substitution *substitution, Bound bound); // in the premise too

bool bound_is_zero(Bound bound);                      // and rests on nothing
bool bound_is_constant(Bound bound, Rational *value); // `value` may be null
bool bound_is_capped(Bound bound, Rational *most);    // a constant, or a minimum with one
const Factor *bound_sole_factor(Bound bound);         // null unless it is one factor alone
int bound_compare(Bound left, Bound right);           // a total order on their forms
int factor_compare(Factor left, Factor right);

// Whether their forms show that one never exceeds the other.
bool bound_at_most(Logic *logic, Bound left, Bound right);
size_t bound_length(Bound bound); // counts products and factors at every depth

Growth bound_growth(Bound bound);
bool bound_is_linear(Bound bound); // is known, and grows no faster than n

// The one to show: known, then with no premise, then of slower growth, then lower on large inputs.
// Of unknown ones, one that says why. It is `left` in a tie. Either may be null.
Bound bound_better(Bound left, Bound right);

// No less, and short enough to read and to pass on.
Bound bound_shorten(Logic *logic, Bound bound);

// Its dominant products, with no constants in them.
Bound bound_order(Logic *logic, Bound bound);

// In the names of the symbols, which must all be free. The bound must be known.
const char *bound_string(Logic *logic, Bound bound);
const char *order_string(Logic *logic, Bound bound); // "O(n log n)"
Strings premise_strings(Logic *logic, Formula premise);

// The serial form, over `inputs`. Of a reason it keeps only whether it is modelled.
void bound_write(Writer *writer, Logic *logic, Terms inputs, Bound bound);
Bound bound_read(Reader *reader, Logic *logic, Terms inputs);
