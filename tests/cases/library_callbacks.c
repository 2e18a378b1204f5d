// Library functions that call the program.
#define _GNU_SOURCE
#include <assert.h>
#include <pthread.h>
#include <stdlib.h>

static int by_value(const void *a, const void *b) { return *(const int *)a - *(const int *)b; }

void sorts(int *items, size_t n) { //= cost n^2
  qsort(items, n, sizeof *items, by_value);
}

int *searches(int key, int *items, size_t n) { //= cost log n
  return bsearch(&key, items, n, sizeof *items, by_value);
}

void sorts_by(int *items, size_t n, int order(const void *, const void *)) { //= cost n^2 assuming callee
  //= order O(n^2 * cost(order))
  qsort(items, n, sizeof *items, order);
}

static int slowly(const void *a, const void *b, void *rounds) {
  for (int i = 0, count = *(int *)rounds; i < count; i++) continue;
  return by_value(a, b);
}

void sorts_slowly(size_t n, int rounds) { //= cost n^3
  int items[64];
  qsort_r(items, n, sizeof *items, slowly, &rounds);
}

static int calls;

static int counting(const void *a, const void *b) {
  calls++;
  return by_value(a, b);
}

void effects(void) {
  int items[2] = {2, 1}, untouched = 3;
  calls = 0;
  qsort(items, 2, sizeof *items, counting);
  assert(untouched == 3); //= proved
  assert(items[0] == 2);  //= not proved
  assert(calls > 0);      //= not refuted
  assert(calls == 4);     //= not proved
}

static int never_equal(const void *a, const void *b) {
  assert(by_value(a, b) != 0); //= not proved
  return by_value(a, b);
}

void sorts_twins(void) {
  int items[2] = {1, 1};
  qsort(items, 2, sizeof *items, never_equal);
}

static int limit;

static void fill(void) {
  for (int i = 0, count = limit; i < count; i++) continue;
  calls = 7;
}

void starts_once(pthread_once_t *once) { //= cost n
  calls = 0;
  pthread_once(once, fill);
  assert(calls == 0); //= not proved
}

void set_limit(int n) { limit = n; }
