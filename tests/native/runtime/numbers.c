// Exact arithmetic on fractions.
#include "runtime.h"

#include <math.h>

enum { MAX_EXPONENT = 200, FRACTION_BITS = 20 };

static Wide magnitude(Wide value) { return value < 0 ? -value : value; }

// Leaves a bit to spare, so that every value can be negated.
static bool fits(Wide value) {
  const Wide limit = (Wide)1 << 126;
  return -limit < value && value < limit;
}

static Number fraction(Wide numerator, Wide denominator) {
  if (!denominator || !fits(numerator) || !fits(denominator)) return unknown();
  if (denominator == 1) return whole(numerator);
  Wide divisor = magnitude(denominator), rest = magnitude(numerator);
  while (rest) {
    Wide next = divisor % rest;
    divisor = rest;
    rest = next;
  }
  if (denominator < 0) divisor = -divisor;
  return (Number){numerator / divisor, denominator / divisor};
}

static Number add(Number left, Number right) {
  if (left.denominator == right.denominator)
    return fraction(left.numerator + right.numerator, left.denominator);
  Wide first, second, sum, denominator;
  if (__builtin_mul_overflow(left.numerator, right.denominator, &first) ||
      __builtin_mul_overflow(right.numerator, left.denominator, &second) ||
      __builtin_add_overflow(first, second, &sum) ||
      __builtin_mul_overflow(left.denominator, right.denominator, &denominator))
    return unknown();
  return fraction(sum, denominator);
}

static Number subtract(Number left, Number right) {
  return add(left, (Number){-right.numerator, right.denominator});
}

static Number multiply(Number left, Number right) {
  Wide numerator, denominator;
  if (__builtin_mul_overflow(left.numerator, right.numerator, &numerator) ||
      __builtin_mul_overflow(left.denominator, right.denominator, &denominator))
    return unknown();
  return fraction(numerator, denominator);
}

static Number inverse(Number number) { return fraction(number.denominator, number.numerator); }

static Wide floor_of(Number number) {
  return number.numerator / number.denominator - (number.numerator % number.denominator < 0);
}

static long double real(Number number) {
  return (long double)number.numerator / (long double)number.denominator;
}

// The margin is far more than the error of `powl` and `logl`.
static Number rounded_up(long double value) {
  if (!(fabsl(value) < 0x1p100L)) return unknown();
  Wide scaled = (Wide)ceill(ldexpl(value + fabsl(value) * 0x1p-50L, FRACTION_BITS));
  return fraction(scaled, (Wide)1 << FRACTION_BITS);
}

static Number power(Number base, Number exponent) {
  Number result = unknown();
  if (is_whole(base) && magnitude(base.numerator) == 1 && is_whole(exponent))
    return exponent.numerator % 2 ? base : whole(1);
  if (is_whole(exponent) && magnitude(exponent.numerator) <= MAX_EXPONENT) {
    result = whole(1);
    for (Wide i = magnitude(exponent.numerator); i > 0; i--) result = multiply(result, base);
    if (exponent.numerator < 0 && is_known(result)) result = inverse(result);
  }
  if (is_known(result) || (is_whole(base) && is_whole(exponent))) return result;
  return rounded_up(powl(real(base), real(exponent)));
}

static Number whole_log(Number base, Number number) {
  if (!is_whole(base) || base.numerator < 2) return unknown();
  Wide count = 0;
  for (Wide rest = floor_of(number); rest >= base.numerator; rest /= base.numerator) count++;
  return whole(count);
}

static Number logarithm(Number base, Number number) {
  Number below = whole_log(base, number), back = is_known(below) ? power(base, below) : below;
  if (back.numerator == number.numerator && back.denominator == number.denominator) return below;
  return rounded_up(logl(real(number)) / logl(real(base)));
}

static Number fibonacci(Number index) {
  if (!is_whole(index) || index.numerator < 0 || index.numerator > MAX_EXPONENT) return unknown();
  Number current = whole(0), next = whole(1);
  for (Wide i = 0; i < index.numerator; i++) {
    Number sum = add(current, next);
    current = next;
    next = sum;
  }
  return current;
}

static Number compare(SummaOperation operation, Number left, Number right) {
  Number difference = subtract(left, right);
  if (!is_known(difference)) return difference;
  switch (operation) {
  case SUMMA_MAX: return difference.numerator > 0 ? left : right;
  case SUMMA_MIN: return difference.numerator < 0 ? left : right;
  case SUMMA_LESS: return whole(difference.numerator < 0);
  case SUMMA_AT_MOST: return whole(difference.numerator <= 0);
  default: return whole(difference.numerator == 0);
  }
}

Number calculate(SummaOperation operation, Number left, Number right) {
  if (!is_known(left) || !is_known(right)) return unknown();
  switch (operation) {
  case SUMMA_ADD: return add(left, right);
  case SUMMA_SUBTRACT: return subtract(left, right);
  case SUMMA_MULTIPLY: return multiply(left, right);
  case SUMMA_DIVIDE: return multiply(left, inverse(right));
  case SUMMA_FLOOR: return whole(floor_of(left));
  case SUMMA_TRUNCATE: return whole(left.numerator / left.denominator);
  case SUMMA_POWER: return power(left, right);
  case SUMMA_LOG: return logarithm(left, right);
  case SUMMA_WHOLE_LOG: return whole_log(left, right);
  case SUMMA_FIBONACCI: return fibonacci(left);
  case SUMMA_BIT_AND:
    return is_whole(left) && is_whole(right) ? whole(left.numerator & right.numerator) : unknown();
  default: return compare(operation, left, right);
  }
}
