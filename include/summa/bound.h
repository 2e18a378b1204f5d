// Symbolic upper bounds.
//
// A bound is a sum of products with positive coefficients. No factor is ever negative, and each
// grows with its operands, so a bound stays one when any part of it is replaced by something
// greater. Its leaves are sizes over the inputs, and quantities that stand for what the inputs do
// not bound. Nothing absorbs: a sum with an unknown quantity in it keeps all its other parts.
//
// A bound may rest on a premise on the inputs. That of a partial bound may also speak of values at
// one place, by symbols whose origin has the place's site, and its function as `name`.
//
// All operations pass a premise on. So do they a failure, by which a
// search says that it found nothing, and why. No result holds one: a quantity takes its place.
#pragma once

#include "summa/reason.h"
#include "summa/rewrite.h"

// base^n * n^degree * log(n)^log
typedef struct {
  double base, degree, log;
} Growth;

int growth_compare(Growth left, Growth right);

// From the least unknown to the most. All but the first make a bound partial.
typedef enum {
  // The dearest call of `name`, which has no body or is a pointer. It is at least 1.
  QUANTITY_EXTERNAL,
  // The greatest that a value is at `place`, during the call. `name` is how the source writes it,
  // or null.
  QUANTITY_VALUE,
  // The dearest call of `name`, which is defined at `place` and has no bound. With no name, of
  // the step at `place`. It is at least 1.
  QUANTITY_CALLEE,
  QUANTITY_ITERATIONS, // the most of one entry of the loop at `place`
  QUANTITY_KIND_COUNT,
} QuantityKind;

// Two are the same if all but their reasons are.
typedef struct {
  QuantityKind kind;
  const char *name;
  Place place;
  size_t position; // of an external that is a parameter's value at entry: from 1. Otherwise 0.
  Reason reason;   // its root cause; none for an external
} Quantity;
typedef VECTOR(const Quantity *) Quantities;

int quantity_compare(const Quantity *left, const Quantity *right);
bool quantity_is_cost(const Quantity *quantity); // of a call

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
  FACTOR_QUANTITY,
  FACTOR_CONDITION, // 1 where a formula over the inputs holds, and otherwise 0
  FACTOR_KIND_COUNT,
} FactorKind;

typedef struct {
  FactorKind kind;
  Term size; // its coefficients are whole, and have no common factor
  Bound operands[2];
  Rational number;
  const Quantity *quantity;
  Formula condition;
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
  const Reason *failure;   // null unless it is no bound, but the end of a search that failed
};

Bound bound_failure(Logic *logic, Reason reason);
Bound bound_constant(Logic *logic, Rational value); // 0 for a negative value
Bound bound_integer(Logic *logic, int64_t value);
Bound bound_size(Logic *logic, Term term); // max(0, term)
Bound bound_quantity(Logic *logic, Quantity quantity);
Bound bound_condition(Logic *logic, Formula condition);
Bound bound_given(Logic *logic, Bound bound, Formula premise); // which may be null

Bound bound_add(Logic *logic, Bound left, Bound right);
Bound bound_plus(Logic *logic, Bound bound, int64_t constant); // constant >= 0
Bound bound_multiply(Logic *logic, Bound left, Bound right);   // 0 times a failure is 0
Bound bound_scale(Logic *logic, Bound bound, Rational factor);
Bound bound_divide(Logic *logic, Bound bound, Rational divisor);

// These may give more than was asked for, where that is much shorter.
Bound bound_maximum(Logic *logic, Bound left, Bound right);
Bound bound_minimum(Logic *logic, Bound left, Bound right); // no failure unless both are
Bound bound_floor(Logic *logic, Bound bound);
Bound bound_ceiling(Logic *logic, Bound bound);
Bound bound_log(Logic *logic, Bound bound);                      // log2(max(1, bound))
Bound bound_raise(Logic *logic, Bound bound, Rational exponent); // exponent >= 0
// For a base of 1 or more. A failure if the exponent grows faster than linearly.
Bound bound_power(Logic *logic, Rational base, Bound exponent);

// A factor of any kind, with other operands.
Bound bound_operation(Logic *logic, Factor factor, Bound first, Bound second);
Bound bound_of_factor(Logic *logic, Factor factor); // as it is
Bound bound_of_product(Logic *logic, Product product);

// Replaces each max(0, size) by what `replace` gives for that size. The premise is left out, since
// it speaks of the old symbols.
Bound bound_map(Logic *logic, Bound bound, Bound (*replace)(void *context, Term size),
                void *context);
// The same for each quantity, or each condition, but with the premise kept.
Bound bound_map_quantities(Logic *logic, Bound bound,
                           Bound (*replace)(void *context, const Quantity *quantity),
                           void *context);
Bound bound_map_conditions(Logic *logic, Bound bound,
                           Bound (*replace)(void *context, Formula condition), void *context);
Bound bound_substitute(Substitution *substitution, Bound bound); // in premise and conditions too

// Those in it, each once, in their order.
Quantities bound_quantities(Logic *logic, Bound bound);
const Quantity *bound_worst_unknown(Bound bound); // the first of the most unknown kind, or null
bool bound_is_full(Bound bound);                  // neither partial nor a failure
bool bound_may_not_end(Bound bound);              // it names the iterations of a loop
bool bound_has_condition(Bound bound);
Survey survey_of_bound(Logic *logic, Bound bound);             // of its sizes and its premise
bool bound_names(Logic *logic, Bound bound, const char *name); // in either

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
bool bound_is_linear(Bound bound); // is no failure, and grows no faster than n

// The one to show: less unknown, then with no premise, then of slower growth, then lower on large
// inputs. Of failures, one that says why. It is `left` in a tie. Either may be null.
Bound bound_better(Bound left, Bound right);

// No less, and short enough to read and to pass on.
Bound bound_shorten(Logic *logic, Bound bound);

// Its dominant products, with no constants in them.
Bound bound_order(Logic *logic, Bound bound);

// In the names of the symbols, which must all be free, and of the quantities, which must all have
// one. The bound must be no failure, and hold no condition.
const char *bound_string(Logic *logic, Bound bound);
const char *order_string(Logic *logic, Bound bound); // "O(n log n)"
const char *quantity_string(Logic *logic, const Quantity *quantity);
const char *term_string(Logic *logic, Term term);
const char *premise_string(Logic *logic, Formula conjunct); // of a premise

// The serial form, over `inputs`. The bound may be null.
void bound_write(Writer *writer, Logic *logic, Terms inputs, Bound bound);
Bound bound_read(Reader *reader, Logic *logic, Terms inputs);
void quantity_write(Writer *writer, const Quantity *quantity);
Quantity quantity_read(Reader *reader);
