// A run that is undefined refutes nothing, even if the value at fault is never used.
#include <assert.h>

struct sample {
  int count;
  double weight;
};

// After a call, an assertion is no precondition.
static void start(void) {}

void decided_by_range(unsigned long n, int x) {
  start();
  _Bool is_set = x % n + 1;
  assert(n != 0);             //= not refuted
  assert(n != 1 || !is_set);  //= refuted
}

void cast_to_void(int x, int n) {
  start();
  (void)(x / n);
  assert(n != 0); //= not refuted
  assert(n != 1); //= refuted
}

void before_a_comma(int x, int n) {
  start();
  int y = (x << n, n);
  assert(y >= 0); //= not refuted
  assert(y >= 1); //= refuted
}

void in_an_empty_branch(int x) {
  start();
  if (x + 1 > 5) {
  }
  assert(x != 2147483647); //= not refuted
  assert(x != 2147483646); //= refuted
}

void in_an_empty_switch(int x, int n) {
  start();
  switch (x % n) {
  default: break;
  }
  assert(n != 0); //= not refuted
  assert(n != 1); //= refuted
}

void only_where_it_is_evaluated(int x, int n) {
  start();
  (void)(x > 0 && 1 / n);
  assert(x <= 0 || n != 0); //= not refuted
  assert(n != 0);           //= refuted
}

double made_a_float(int x, int n) {
  start();
  double mean = x / n;
  assert(n != 0); //= not refuted
  assert(n != 1); //= refuted
  return mean;
}

double choosing_a_float(int n) {
  start();
  double scale = 8 / n ? 1.0 : 2.0;
  assert(n != 0); //= not refuted
  assert(n != 1); //= refuted
  return scale;
}

void unused_load(struct sample *sample, int n) {
  start();
  (void)sample->count;
  assert(sample); //= not refuted
  assert(n);      //= refuted
}

double load_of_a_float(unsigned i) {
  start();
  double weights[4] = {1, 2, 3, 4};
  double weight = weights[i];
  assert(i < 4); //= not refuted
  assert(i < 3); //= refuted
  return weight;
}
