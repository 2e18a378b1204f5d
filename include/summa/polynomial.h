// Polynomials over the rationals, in normal form. They live in an arena and are never changed.
#pragma once

#include "summa/rational.h"

typedef uint32_t Dimension;

typedef struct {
  size_t degree;
  const Dimension *factors; // ascending; a power repeats its factor
} Monomial;

typedef struct {
  Rational coefficient; // not zero
  Monomial monomial;
} Summand;

// A zeroed one is 0. Summands descend by `monomial_compare`, so a constant comes last.
typedef struct {
  size_t count;
  const Summand *summands;
} Polynomial;

// By degree, then lexicographically with the highest dimension first.
int monomial_compare(Monomial left, Monomial right);
Monomial monomial_multiply(Arena *arena, Monomial left, Monomial right);
Monomial monomial_without(Arena *arena, Monomial monomial, size_t position);
Monomial monomial_cancel(Arena *arena, Monomial monomial, Monomial other); // less shared factors
size_t monomial_degree_in(Monomial monomial, Dimension dimension);

Polynomial polynomial_constant(Arena *arena, Rational value);
Polynomial polynomial_dimension(Arena *arena, Dimension dimension);
Polynomial polynomial_copy(Arena *arena, Polynomial polynomial); // that shares no memory

// The sum of summands in any order, which may repeat or be zero. Takes over the array.
Polynomial polynomial_collect(Arena *arena, Summand *summands, size_t count);

// left + factor * right
Polynomial polynomial_add_scaled(Arena *arena, Polynomial left, Rational factor, Polynomial right);
Polynomial polynomial_scale(Arena *arena, Polynomial polynomial, Rational factor);
Polynomial polynomial_multiply(Arena *arena, Polynomial left, Polynomial right);

// The factor of dimension^power in it, which does not hold that dimension.
Polynomial polynomial_factor_of(Arena *arena, Polynomial polynomial, Dimension dimension,
                                size_t power);

// The polynomial S with S(0) = 0 and S(k + 1) = S(k) + p(k), for the dimension k.
Polynomial polynomial_sum_below(Arena *arena, Polynomial polynomial, Dimension dimension);

Rational polynomial_coefficient(Polynomial polynomial, Monomial monomial);
Rational polynomial_slope(Polynomial polynomial, Dimension dimension); // of that dimension alone
Rational polynomial_constant_part(Polynomial polynomial);
Polynomial polynomial_variable_part(Polynomial polynomial);
Rational polynomial_content(Arena *arena, Polynomial polynomial); // the gcd of its coefficients
Rational polynomial_value(Arena *arena, Polynomial polynomial, const Rational *point);
size_t polynomial_degree(Polynomial polynomial);
size_t polynomial_degree_in(Polynomial polynomial, Dimension dimension);
bool polynomial_equal(Polynomial left, Polynomial right);
uint64_t polynomial_hash(Polynomial polynomial);
