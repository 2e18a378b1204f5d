// Exact rationals of any size, passed by value. Those that do not fit 64 bits live in an arena.
#pragma once

#include "summa/bytes.h"
#include "summa/text.h"

#include <gmp.h>

// In lowest terms. A zeroed one is 0. Use it only through the functions below.
typedef struct {
  int64_t numerator;
  uint64_t tag; // the denominator less one, or RATIONAL_BIG with the numerator a pointer
} Rational;

Rational rational(int64_t value); // above INT64_MIN
Rational rational_from_wide(Arena *arena, __int128 value);
Rational rational_from_gmp(Arena *arena, const mpq_t value);
Rational rational_parse(Arena *arena, const char *decimal); // "-7" or "1/3"; 0 if malformed
Rational rational_copy(Arena *arena, Rational value);
void rational_to_gmp(mpq_t into, Rational value);
bool rational_to_int(Rational value, int64_t *into); // false unless it is an integer that fits
bool rational_to_wide(Rational value, __int128 *into);
double rational_to_double(Rational value);

Rational rational_add(Arena *arena, Rational left, Rational right);
Rational rational_subtract(Arena *arena, Rational left, Rational right);
Rational rational_multiply(Arena *arena, Rational left, Rational right);
Rational rational_divide(Arena *arena, Rational left, Rational right); // `right` is not 0
Rational rational_negate(Arena *arena, Rational value);
Rational rational_absolute(Arena *arena, Rational value);
Rational rational_power(Arena *arena, Rational base, unsigned exponent);
Rational rational_floor(Arena *arena, Rational value);
Rational rational_ceiling(Arena *arena, Rational value);
Rational rational_denominator(Arena *arena, Rational value);

// left - right * floor(left / right)
Rational rational_modulo(Arena *arena, Rational left, Rational right);

// The greatest rational of which both are whole multiples; 0 if both are 0.
Rational rational_gcd(Arena *arena, Rational left, Rational right);

// The two's complement conjunction of two integers.
Rational rational_bit_and(Arena *arena, Rational left, Rational right);

int rational_sign(Rational value);
int rational_compare(Rational left, Rational right);
bool rational_equal(Rational left, Rational right);
bool rational_is(Rational value, int64_t integer);
bool rational_is_integer(Rational value);
bool rational_is_power_of_two(Rational value); // 1, 2, 4, ...
size_t rational_bits(Rational value);          // of the longer of its numerator and denominator
uint64_t rational_hash(Rational value);

const char *rational_string(Arena *arena, Rational value);
void rational_write(Writer *writer, Rational value);
Rational rational_read(Reader *reader);
