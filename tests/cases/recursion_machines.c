// Polynomial and exponential facts of non-linear recursions whose leaves lie at many depths.
//= flags --disable replay,running
#include <assert.h>
int __VERIFIER_nondet_int(void);

static long power_of_two(int n) {
  long power = 1;
  for (int i = 0; i < n; i++) power *= 2;
  return power;
}

static long triangle(int n) {
  if (n <= 0) return 0;
  long sum = triangle(n - 1);
  triangle(n / 2);
  return sum + n;
}

static long mersenne(int n) {
  if (n <= 0) return 0;
  mersenne(n / 2);
  return 2 * mersenne(n - 1) + 1;
}

static long more_than_doubles(int n) {
  return n <= 0 ? 1 : more_than_doubles(n / 3) + 2 * more_than_doubles(n - 1);
}

void polynomial(int n) {
  if (n < 0) return;
  long sum = triangle(n);
  assert(2 * sum == n * (n + 1L)); //= proved
  assert(2 * sum == n * (n - 1L)); //= unknown
}

void exponential(int n) {
  if (n < 0) return;
  long value = mersenne(n), power = power_of_two(n);
  assert(value == power - 1); //= proved
  assert(value == power);     //= unknown
}

void at_least_exponential(int n) {
  if (n < 0) return;
  long value = more_than_doubles(n), power = power_of_two(n);
  assert(value >= power); //= proved
  assert(value <= power); //= unknown
}

static int depth;

// The closed form rests on what the calls in the loop leave unchanged.
static long balanced(int n) {
  if (n <= 0) return 0;
  int before = depth;
  while (__VERIFIER_nondet_int()) {
    depth++;
    balanced(n / 2);
    depth--;
  }
  return balanced(n - 1) + n + depth - before;
}

void through_a_loop(int n) {
  if (n >= 0) assert(2 * balanced(n) == n * (n + 1L)); //= proved
}

// The same, but a call far down leaves `depth` higher.
static long unbalanced(int n) {
  if (n <= 0) return 0;
  int before = depth;
  while (__VERIFIER_nondet_int()) unbalanced(n / 2);
  long rest = unbalanced(n - 1);
  if (n == 40) depth++;
  return rest + n + (n == 40 ? 0 : depth - before);
}

void not_through_this_loop(int n) {
  if (n >= 0) assert(2 * unbalanced(n) == n * (n + 1L)); //= unknown
}

// Splits a pile anywhere, and scores the product of the parts. Each call needs the other's equation.
static int score(int n) {
  if (n <= 1) return 0;
  int part = __VERIFIER_nondet_int();
  if (part < 1 || part >= n) part = 1;
  return score(part) + score(n - part) + part * (n - part);
}

void however_it_splits(int n) {
  if (n >= 1) assert(2 * score(n) == n * n - n); //= proved
}

// It agrees with that for as long as any round of widening can see.
static int bonus_score(int n) {
  if (n <= 1) return 0;
  int part = __VERIFIER_nondet_int();
  if (part < 1 || part >= n) part = 1;
  return bonus_score(part) + bonus_score(n - part) + part * (n - part) + (part > 5000);
}

void not_with_a_bonus(int n) {
  if (n >= 1) assert(2 * bonus_score(n) == n * n - n); //= unknown
}
