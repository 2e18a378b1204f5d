#include "summa/rational.h"

#include "summa/hash.h"

#include <assert.h>
#include <string.h>

#define RATIONAL_BIG UINT64_MAX

typedef unsigned __int128 Wide;

static bool is_big(Rational value) { return value.tag == RATIONAL_BIG; }
static int64_t denominator(Rational value) { return (int64_t)value.tag + 1; }

static mpq_srcptr big(Rational value) {
  mpq_srcptr pointer;
  memcpy((void *)&pointer, &value.numerator, sizeof pointer);
  return pointer;
}

static Wide magnitude(__int128 value) { return value < 0 ? -(Wide)value : (Wide)value; }

static Wide gcd(Wide left, Wide right) {
  while (right) {
    Wide rest = left % right;
    left = right;
    right = rest;
  }
  return left;
}

Rational rational(int64_t value) {
  assert(value != INT64_MIN);
  return (Rational){value, 0};
}

// A read-only copy whose limbs are in the arena, so that it needs no clearing.
static void freeze(Arena *arena, mpz_ptr into, mpz_srcptr value) {
  size_t size = mpz_size(value);
  mp_limb_t *limbs = arena_copy(arena, mpz_limbs_read(value), size * sizeof *limbs);
  mpz_roinit_n(into, limbs, mpz_sgn(value) * (mp_size_t)size);
}

Rational rational_from_gmp(Arena *arena, const mpq_t value) {
  if (mpz_sizeinbase(mpq_numref(value), 2) < 64 && mpz_sizeinbase(mpq_denref(value), 2) < 64)
    return (Rational){mpz_get_si(mpq_numref(value)), mpz_get_ui(mpq_denref(value)) - 1};
  mpq_ptr copy = arena_allocate(arena, 1, sizeof *copy);
  freeze(arena, mpq_numref(copy), mpq_numref(value));
  freeze(arena, mpq_denref(copy), mpq_denref(value));
  return (Rational){(intptr_t)copy, RATIONAL_BIG};
}

Rational rational_copy(Arena *arena, Rational value) {
  return is_big(value) ? rational_from_gmp(arena, big(value)) : value;
}

static Rational take(Arena *arena, mpq_t value) {
  Rational result = rational_from_gmp(arena, value);
  mpq_clear(value);
  return result;
}

static void set_wide(mpz_ptr into, __int128 value) {
  Wide size = magnitude(value);
  mpz_import(into, 1, -1, sizeof size, 0, 0, &size);
  if (value < 0) mpz_neg(into, into);
}

static Rational fraction(Arena *arena, __int128 top, __int128 bottom) {
  if (bottom != 1) {
    __int128 common = (__int128)gcd(magnitude(top), magnitude(bottom)) * (bottom < 0 ? -1 : 1);
    top /= common;
    bottom /= common;
  }
  if (magnitude(top) <= INT64_MAX && bottom <= INT64_MAX)
    return (Rational){(int64_t)top, (uint64_t)bottom - 1};
  mpq_t value;
  mpq_init(value);
  set_wide(mpq_numref(value), top);
  set_wide(mpq_denref(value), bottom);
  return take(arena, value);
}

Rational rational_from_wide(Arena *arena, __int128 value) { return fraction(arena, value, 1); }

Rational rational_parse(Arena *arena, const char *decimal) {
  mpq_t value;
  mpq_init(value);
  if (mpq_set_str(value, decimal, 10) != 0 || mpz_sgn(mpq_denref(value)) == 0)
    mpq_set_si(value, 0, 1);
  mpq_canonicalize(value);
  return take(arena, value);
}

void rational_to_gmp(mpq_t into, Rational value) {
  if (is_big(value))
    mpq_set(into, big(value));
  else
    mpq_set_si(into, value.numerator, value.tag + 1);
}

bool rational_to_int(Rational value, int64_t *into) {
  if (value.tag == 0) *into = value.numerator;
  return value.tag == 0;
}

bool rational_to_wide(Rational value, __int128 *into) {
  if (value.tag == 0) {
    *into = value.numerator;
    return true;
  }
  if (!rational_is_integer(value) || mpz_sizeinbase(mpq_numref(big(value)), 2) > 127) return false;
  mpz_srcptr whole = mpq_numref(big(value));
  *into = mpz_sgn(whole) * (__int128)((Wide)mpz_getlimbn(whole, 1) << 64 | mpz_getlimbn(whole, 0));
  return true;
}

double rational_to_double(Rational value) {
  return is_big(value) ? mpq_get_d(big(value))
                       : (double)value.numerator / (double)denominator(value);
}

// Room for a small rational to be seen as one of GMP's, without allocating.
typedef struct {
  mpq_t value;
  mp_limb_t top, bottom;
} View;

static mpq_srcptr view(View *room, Rational value) {
  if (is_big(value)) return big(value);
  room->top = (mp_limb_t)magnitude(value.numerator);
  room->bottom = value.tag + 1;
  mpz_roinit_n(mpq_numref(room->value), &room->top, rational_sign(value));
  mpz_roinit_n(mpq_denref(room->value), &room->bottom, 1);
  return room->value;
}

static Rational by_gmp(Arena *arena, void (*operation)(mpq_ptr, mpq_srcptr, mpq_srcptr),
                       Rational left, Rational right) {
  View first, second;
  mpq_t result;
  mpq_init(result);
  operation(result, view(&first, left), view(&second, right));
  return take(arena, result);
}

static __int128 product(int64_t left, int64_t right) { return (__int128)left * right; }

Rational rational_add(Arena *arena, Rational left, Rational right) {
  if (rational_is(left, 0)) return right;
  if (rational_is(right, 0)) return left;
  if (is_big(left) || is_big(right)) return by_gmp(arena, mpq_add, left, right);
  return fraction(arena,
                  product(left.numerator, denominator(right)) +
                      product(right.numerator, denominator(left)),
                  product(denominator(left), denominator(right)));
}

Rational rational_subtract(Arena *arena, Rational left, Rational right) {
  return rational_add(arena, left, rational_negate(arena, right));
}

Rational rational_multiply(Arena *arena, Rational left, Rational right) {
  if (rational_is(left, 1)) return right;
  if (rational_is(right, 1)) return left;
  if (is_big(left) || is_big(right)) return by_gmp(arena, mpq_mul, left, right);
  return fraction(arena, product(left.numerator, right.numerator),
                  product(denominator(left), denominator(right)));
}

Rational rational_divide(Arena *arena, Rational left, Rational right) {
  assert(rational_sign(right) != 0);
  if (is_big(left) || is_big(right)) return by_gmp(arena, mpq_div, left, right);
  return fraction(arena, product(left.numerator, denominator(right)),
                  product(denominator(left), right.numerator));
}

Rational rational_negate(Arena *arena, Rational value) {
  if (is_big(value)) return by_gmp(arena, mpq_sub, rational(0), value);
  return (Rational){-value.numerator, value.tag};
}

Rational rational_absolute(Arena *arena, Rational value) {
  return rational_sign(value) < 0 ? rational_negate(arena, value) : value;
}

Rational rational_power(Arena *arena, Rational base, unsigned exponent) {
  if (exponent == 0) return rational(1);
  Rational root = rational_power(arena, base, exponent / 2);
  Rational square = rational_multiply(arena, root, root);
  return exponent % 2 ? rational_multiply(arena, square, base) : square;
}

static void gmp_floor(mpq_ptr into, mpq_srcptr value, mpq_srcptr unused) {
  (void)unused;
  mpz_fdiv_q(mpq_numref(into), mpq_numref(value), mpq_denref(value));
}

Rational rational_floor(Arena *arena, Rational value) {
  if (rational_is_integer(value)) return value;
  if (is_big(value)) return by_gmp(arena, gmp_floor, value, value);
  return rational(value.numerator / denominator(value) - (value.numerator < 0));
}

Rational rational_ceiling(Arena *arena, Rational value) {
  if (rational_is_integer(value)) return value;
  return rational_add(arena, rational_floor(arena, value), rational(1));
}

Rational rational_denominator(Arena *arena, Rational value) {
  return rational_divide(arena, rational(1), rational_gcd(arena, value, rational(1)));
}

Rational rational_modulo(Arena *arena, Rational left, Rational right) {
  Rational quotient = rational_floor(arena, rational_divide(arena, left, right));
  return rational_subtract(arena, left, rational_multiply(arena, right, quotient));
}

static void gmp_gcd(mpq_ptr into, mpq_srcptr left, mpq_srcptr right) {
  mpz_gcd(mpq_numref(into), mpq_numref(left), mpq_numref(right));
  mpz_lcm(mpq_denref(into), mpq_denref(left), mpq_denref(right));
}

Rational rational_gcd(Arena *arena, Rational left, Rational right) {
  if (left.tag != 0 || right.tag != 0) return by_gmp(arena, gmp_gcd, left, right);
  return rational((int64_t)gcd(magnitude(left.numerator), magnitude(right.numerator)));
}

static void gmp_and(mpq_ptr into, mpq_srcptr left, mpq_srcptr right) {
  mpz_and(mpq_numref(into), mpq_numref(left), mpq_numref(right));
}

Rational rational_bit_and(Arena *arena, Rational left, Rational right) {
  return by_gmp(arena, gmp_and, left, right);
}

int rational_sign(Rational value) {
  return is_big(value) ? mpq_sgn(big(value)) : (value.numerator > 0) - (value.numerator < 0);
}

int rational_compare(Rational left, Rational right) {
  if (is_big(left) || is_big(right)) {
    View first, second;
    int order = mpq_cmp(view(&first, left), view(&second, right));
    return (order > 0) - (order < 0);
  }
  __int128 first = product(left.numerator, denominator(right));
  __int128 second = product(right.numerator, denominator(left));
  return (first > second) - (first < second);
}

bool rational_equal(Rational left, Rational right) {
  if (left.tag != right.tag) return false;
  return is_big(left) ? mpq_equal(big(left), big(right)) : left.numerator == right.numerator;
}

bool rational_is(Rational value, int64_t integer) {
  return value.tag == 0 && value.numerator == integer;
}

bool rational_is_integer(Rational value) {
  return is_big(value) ? mpz_cmp_ui(mpq_denref(big(value)), 1) == 0 : value.tag == 0;
}

bool rational_is_power_of_two(Rational value) {
  View room;
  return rational_sign(value) > 0 && rational_is_integer(value) &&
         mpz_popcount(mpq_numref(view(&room, value))) == 1;
}

size_t rational_bits(Rational value) {
  View room;
  mpq_srcptr exact = view(&room, value);
  size_t top = mpz_sizeinbase(mpq_numref(exact), 2), bottom = mpz_sizeinbase(mpq_denref(exact), 2);
  return top > bottom ? top : bottom;
}

uint64_t rational_hash(Rational value) {
  if (!is_big(value)) return hash_mix((uint64_t)value.numerator, value.tag);
  return hash_mix(mpz_get_ui(mpq_numref(big(value))), rational_bits(value));
}

const char *rational_string(Arena *arena, Rational value) {
  View room;
  char *characters = arena_array(arena, char, 2 * (rational_bits(value) / 3 + 3));
  return mpq_get_str(characters, 10, view(&room, value));
}

void rational_write(Writer *writer, Rational value) {
  write_string(writer, rational_string(writer->arena, value));
}

Rational rational_read(Reader *reader) {
  return rational_parse(reader->arena, read_string(reader));
}
