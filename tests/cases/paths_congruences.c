// Remainders that loops keep, also where values wrap around.
//= flags --disable running,context
#include <assert.h>
int __VERIFIER_nondet_int(void);
#define coin() (__VERIFIER_nondet_int() != 0)

void aligned(void) {
  unsigned offset = 16;
  while (coin()) offset += coin() ? 8 : 24;
  assert(offset % 8 == 0);  //= proved by congruences
  assert(offset % 16 == 0); //= refuted
}

void wrapping_breaks_thirds(void) {
  unsigned char level = 0;
  while (coin()) level += 6;
  assert(level % 2 == 0); //= proved by congruences
  assert(level % 3 == 0); //= refuted
}

void in_step(unsigned start) {
  unsigned slow = start, fast = 3 * start;
  while (coin()) slow += 5, fast += 15;
  assert(fast == 3 * slow); //= proved by congruences
  assert(fast >= slow);     //= refuted
}

void signed_wrap(signed char start) {
  signed char value = start;
  for (int i = 0; i < 512; i++) value = (signed char)(value + 3);
  assert(value == start); //= proved by congruences
  assert(value != 100);   //= refuted
}

void bishop(int moves) {
  int file = 2, rank = 0;
  for (int i = 0; i < moves; i++) {
    file += coin() ? 1 : -1;
    rank += coin() ? 1 : -1;
  }
  assert(file != 5 || rank != 2); //= proved by congruences
  assert(file != 5 || rank != 1); //= refuted
}

void stays_odd(int n) {
  int value = 1, step = 0;
  for (int i = 0; i < n; i++) {
    value = coin() ? 3 * value + 2 : value + step;
    step += 4;
  }
  assert(value % 2 != 0); //= proved by congruences
  assert(value % 3 != 0); //= refuted
}

// The steps are negative, and so outside the range of the variable's type.
void drains(void) {
  unsigned stock = 100000;
  while (stock >= 3000)
    if (coin())
      stock -= 2000;
    else
      stock -= 3000;
  assert(stock != 500);  //= proved by congruences
  assert(stock != 1000); //= not proved
}
