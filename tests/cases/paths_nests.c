// Loops whose paths take turns, so that they are loops within loops.
//= flags --disable running,congruences
#include <assert.h>
int __VERIFIER_nondet_int(void);

void dealing(int cards) {
  int left = 0, right = 0, turn = 1;
  for (int i = 0; i < cards; i++) {
    if (turn)
      left++;
    else
      right++;
    turn = !turn;
  }
  assert(left == right || left == right + 1); //= proved
  assert(left == right);                      //= refuted
}

void every_third(int n) {
  int marks = 0;
  if (n < 0) return;
  for (int i = 0; i < 3 * n; i++)
    if (i % 3 == 1) marks++;
  assert(marks == n);  //= proved by paths
  assert(marks != 40); //= refuted
}

void rows_of_ten(int rows) {
  int row = 0, column = 0, steps = 0;
  if (rows < 0) return;
  while (row < rows) {
    if (column < 10)
      column++;
    else
      column = 0, row++;
    steps++;
  }
  assert(steps == 11 * rows); //= proved
  assert(steps == 10 * rows); //= refuted
}

void traffic_light(int n) {
  int colour = 0, reds = 0, greens = 0;
  for (int i = 0; i < n; i++)
    switch (colour) {
    case 0: reds++, colour = 1; break;
    case 1: greens++, colour = 2; break;
    default: colour = 0;
    }
  assert(greens <= reds && reds <= greens + 1); //= proved
  assert(reds == greens);                       //= refuted
}

void skipping_light(int n) {
  int colour = 0, reds = 0, greens = 0;
  for (int i = 0; i < n; i++)
    switch (colour) {
    case 0: reds++, colour = __VERIFIER_nondet_int() ? 1 : 2; break;
    case 1: greens++, colour = 2; break;
    default: colour = 0;
    }
  assert(greens <= reds);     //= proved by paths
  assert(reds <= greens + 1); //= refuted
}
