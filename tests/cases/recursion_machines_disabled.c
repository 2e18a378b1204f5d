// No other method finds what recursion_machines.c proves.
//= flags --disable widening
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

void closed_forms(int n, int which) {
  if (n < 0) return;
  if (which == 0) assert(2 * triangle(n) == n * (n + 1L));         //= unknown
  if (which == 1) assert(mersenne(n) == power_of_two(n) - 1);      //= unknown
  if (which == 2) assert(more_than_doubles(n) >= power_of_two(n)); //= unknown
}
