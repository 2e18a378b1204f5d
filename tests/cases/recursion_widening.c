// The fallbacks: widening on machines, and polyhedra by cases.
//= flags --disable tensor,heights,horn,replay,running
#include <assert.h>
int __VERIFIER_nondet_int(void);

static int level;

static void wander(void) {
  level++;
  while (__VERIFIER_nondet_int()) wander();
  level--;
}

void comes_back(void) {
  int before = level;
  wander();
  assert(level == before); //= proved by widening
}

static int pieces(int length) {
  int cut = __VERIFIER_nondet_int();
  return cut <= 0 || cut >= length ? 1 : pieces(cut) + pieces(length - cut);
}

void at_least_one_piece(int length) {
  int count = pieces(length);
  assert(count >= 1); //= proved
  // It holds in the first few iterations.
  assert(count <= 20); //= unknown
}

static int fibonacci(int n) { return n < 1 ? 0 : n == 1 ? 1
                                                        : fibonacci(n - 1) + fibonacci(n - 2); }

void keeps_up(int n) {
  int value = fibonacci(n);
  assert(value >= n - 1); //= proved by widening
  assert(value >= n);     //= unknown
}

static int total;

static void gather(int n) {
  for (int i = 0; i < n; i++) gather(i);
  total++;
}

void only_grows(int n) {
  int before = total;
  gather(n);
  assert(total > before);      //= proved by widening
  assert(total <= before + 8); //= unknown
}

// Only a call three levels down returns 2.
static int flags(int depth) {
  if (depth == 3) return 2;
  for (int i = 0; i < 4; i++) {
    int found = flags(depth + 1);
    if (found) return found;
  }
  return __VERIFIER_nondet_int() > 0;
}

void passes_through_a_loop(void) {
  int found = flags(0);
  assert(found >= 0 && found <= 2); //= proved
  assert(found <= 1);               //= unknown
}

static int ninety_one(int x) { return x > 100 ? x - 10 : ninety_one(ninety_one(x + 11)); }

void needs_cases(int x) {
  int value = ninety_one(x);
  assert(x > 100 || value == 91); //= proved by cases
  assert(x > 102 || value == 91); //= unknown
}
