// A program that gives `random` a state of its own.
#include <assert.h>
#include <stdlib.h>

static int state[32];

void start(void) { initstate(1, (char *)state, sizeof state); }

void draws(void) {
  int old = state[4];
  random();
  assert(state[4] == old); //= not proved
}
