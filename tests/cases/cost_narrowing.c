// The range of a narrow type is no bound, and a mask is one, also where they meet in one function.
#include <stdint.h>

int measure(void);
static void nothing(void) {}

void narrows_in_the_test(int k) { //= cost n assuming input
  for (int i = 0; i < (uint8_t)k; i++) nothing();
}

void narrows_in_an_inner_test(int k, int rows) { //= cost n^2 assuming input
  for (int row = 0; row < rows; row++)
    for (int i = 0; i < (uint8_t)(k + row); i++) nothing();
}

int masks_another(int k, int flags) { //= cost n assuming input
  int16_t count = k;
  for (int i = 0; i < count; i++) nothing();
  return flags & 0xffff;
}

void narrows_another(int k, int kind) { //= cost 1
  if ((uint8_t)kind == 3) return;
  for (int i = 0; i < (k & 255); i++) nothing();
}

void narrows_what_it_masked(int k) { //= cost 1
  uint8_t count = k & 255;
  for (int i = 0; i < count; i++) nothing();
}

uint8_t narrows_for_its_result(int k) { //= cost 1
  for (int i = 0; i < (k & 255); i++) nothing();
  return k;
}

static uint8_t low_byte(int k) { return k; }

int narrows_in_a_callee(int k, int flags) { //= cost n assuming input
  int count = low_byte(k);
  for (int i = 0; i < count; i++) nothing();
  return flags & 255;
}

int narrows_one_result(void) { //= cost none
  int flags = measure() & 255;
  uint8_t count = measure();
  for (int i = 0; i < count; i++) nothing();
  return flags;
}

void masks_one_result(void) { //= cost 1 assuming callee
  uint8_t kind = measure();
  int count = measure() & 255;
  for (int i = 0; kind && i < count; i++) nothing();
}
