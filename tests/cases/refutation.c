// Runs that fail are found, and none is believed that could not occur.
#include <assert.h>

void give_up(const char *why);
double measure(void);

struct ring {
  int slots[4];
  int head;
};

struct link {
  struct link *next;
  int weight;
};

void rare_pair(long x, long y) {
  if (7 * x - 3 == 699997 && y == x + 31)
    assert(y % 2 == 0); //= refuted by replay
}

void deep(unsigned n) {
  unsigned long total = 0;
  for (unsigned i = 0; i < n; i++) total += 3;
  assert(total < 9000000000); //= refuted
}

void third_node(const struct link *node) {
  int count = 0;
  for (; node; node = node->next)
    if (node->weight == 40) count++;
  assert(count < 3); //= refuted
}

void index_was_used(struct ring *ring, int at) {
  for (int i = 0; i < 2; i++) ring->slots[at] = i;
  assert(at < 4); //= not refuted
}

void overflow_only(int x) {
  int square = x * x;
  for (int i = 0; i < 2; i++) square *= square;
  assert(square >= 0); //= not refuted
}

void guarded_by_unknown_code(int x) {
  if (x < 0) give_up("negative");
  assert(x >= 0); //= unknown
}

void steered_by_a_float(void) {
  assert(measure() < 1e9); //= unknown
}

static int collatz_steps(unsigned n) {
  int steps = 0;
  for (; n != 1; steps++) n = n % 2 ? 3 * n + 1 : n / 2;
  return steps;
}

void one_run(void) {
  assert(collatz_steps(27) == 111); //= proved by running
}

void one_run_near_miss(void) {
  assert(collatz_steps(27) == 110); //= refuted
}

short overflow_before_narrowing(int x) {
  short next = 0;
  for (int i = 0; i < 2; i++) next = x + 1;
  assert(x < 2147483647); //= not refuted
  return next;
}

short wrap_before_narrowing(unsigned x) {
  short next = 0;
  for (int i = 0; i < 2; i++) next = x + 1;
  assert(x < 4294967295); //= refuted
  return next;
}
