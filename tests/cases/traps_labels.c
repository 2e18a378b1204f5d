// The address of a label is no small number.
#include <assert.h>

void from_a_table(int i) {
  static void *const table[] = {&&first, &&second};
  assert((unsigned long)table[i & 1] < 100); //= not proved
  goto *table[i & 1];
first:
second:
  return;
}

void from_a_variable(void) {
  void *one = &&first, *other = &&second;
  assert(one != other); //= not proved
  goto *one;
first:
second:
  return;
}

void through_a_union(void) {
  union {
    void *place;
    unsigned long number;
  } both = {&&here};
  assert(both.number < 100); //= not proved
  goto *both.place;
here:
  return;
}

void jumps_by_a_large_number(int n) {
  unsigned long place = (unsigned long)&&here;
  if (place > 4096) goto *(void *)place;
  return;
here:
  assert(n); //= not proved
}

void only_jumps(void) {
  static void *const table[] = {&&first, &&second};
  void *next;
  int x = 0;
  next = table[1];
  goto *next;
first:
  x = 1;
second:
  assert(x == 0); //= proved
}
