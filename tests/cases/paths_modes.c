// Invariants that hold in one mode.
//= flags --disable polynomials,running
#include <assert.h>
int __VERIFIER_nondet_int(void);
#define coin() (__VERIFIER_nondet_int() != 0)

void mirrored(int is_mirrored) {
  int left = 0, right = 0;
  while (coin()) {
    int sample = __VERIFIER_nondet_int();
    left = left / 2 + sample;
    right = is_mirrored ? right / 2 + sample : 0;
  }
  if (is_mirrored) assert(left == right); //= proved by partitions
  assert(left == right);                  //= refuted
}

void best_index(int n) {
  int best = 0;
  for (int i = 0; i < n; i++)
    if (coin()) best = i;
  if (n > 0) assert(best < n); //= proved
  assert(best < n);            //= refuted
}

void five_steps(int seed) {
  if (seed < 1 || seed > 3) return;
  int value = seed;
  for (int i = 0; i < 5; i++) value = value % 2 ? 3 * value + 1 : value / 2;
  assert(value != 3); //= proved
  assert(value != 2); //= refuted
}

void squares_that_wrap(unsigned limit) {
  unsigned value = 2;
  while (value < limit) value = value < limit / value ? value * value : value + 1;
  assert(value != 17); //= refuted
}

void few_strides(int stride) {
  if (stride < 1 || stride > 6) return;
  int at = 0;
  while (at < 600) at += stride;
  assert(at == 600); //= proved
  assert(stride != 4 || at == 604); //= refuted
}

void catching_up(int leader, int chaser, int goal) {
  int start = chaser;
  while (leader < goal)
    if (chaser > leader)
      leader++;
    else
      chaser++;
  assert(chaser == start || chaser <= goal); //= proved
  assert(chaser == start || chaser < goal);  //= refuted
}

void highest_below(int limit, int first) {
  int low = first, high = first;
  while (coin()) {
    int value = __VERIFIER_nondet_int();
    if (value < limit && coin()) high = value;
    if (coin()) low = high;
  }
  assert(low == first || low <= limit); //= proved by partitions
  assert(low < limit);                  //= refuted
}
