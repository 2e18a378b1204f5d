// Polynomial equalities that every path keeps. Each proof has a near miss beside it.
//= flags --disable paths,partitions
#include <assert.h>

long by_halving(long x, long y) {
  if (y < 0) return 0;
  long a = x, b = y, product = 0;
  for (; b != 0; a += a, b >>= 1) //= invariant a*b + product == x*y
    if (b & 1) product += a;
  assert(product == x * y); //= proved by polynomials
  return product;
}

// The equality holds on every small input, and so is guessed.
long wrong_when_large(long x, long y) {
  if (y < 0) return 0;
  long a = x, b = y, product = 0;
  for (; b != 0; a += a, b >>= 1)
    if ((b & 1) && b != 100001) product += a;
  assert(product == x * y); //= not proved
  return product;
}

long bezout(long m, long n) {
  long rest = m, next = n, s = 1, t = 0, next_s = 0, next_t = 1;
  while (next != 0) {
    long times = rest / next, held;
    held = next, next = rest - times * next, rest = held;
    held = next_s, next_s = s - times * next_s, s = held;
    held = next_t, next_t = t - times * next_t, t = held;
  }
  assert(s * m + t * n == rest); //= proved by polynomials
  return s;
}

void clock_hands(int period, int ticks) {
  if (period < 1 || ticks < 0) return;
  int laps = 0, hand = 0;
  for (int left = ticks; left > 0; left--)
    if (++hand == period) hand = 0, laps++;
  assert((long)laps * period + hand == ticks); //= proved
  assert(hand == ticks);                       //= refuted
}

// Here it holds only modulo 2^32.
unsigned wrapping(unsigned x, unsigned y) {
  unsigned a = x, b = y, product = 0;
  for (; b != 0; a += a, b /= 2)
    if (b % 2) product += a;
  assert(product == x * y);                //= proved by polynomials
  assert(product == (unsigned long)x * y); //= not proved
  return product;
}

// Halving is exact only because the bit is a power of two.
void scaled_bits(long unit, int places) {
  if (unit < 1) return;
  long bit = 1, size = unit;
  for (int i = 0; i < places; i++) bit *= 2, size *= 2;
  while (bit > 1) bit /= 2, size /= 2;
  assert(size == unit); //= proved
}

void scaled_digits(long unit, int places) {
  if (unit < 1) return;
  long digit = 1, size = unit;
  for (int i = 0; i < places; i++) digit *= 3, size *= 3;
  while (digit > 1) digit /= 2, size /= 2;
  assert(size == unit); //= refuted
}
