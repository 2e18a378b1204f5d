// Loops that go through phases. Each assertion that is proved has a near miss beside it.
//= flags --disable running,matrices,geometric,partitions
#include <assert.h>
int __VERIFIER_nondet_int(void);

void late_start(int delay, int length) {
  if (delay < 0 || length < 0) return;
  int played = 0;
  for (int tick = 0; tick < delay + length; tick++)
    if (tick >= delay) played++;
  assert(played == length);    //= proved by phases
  assert(played != delay + 3); //= refuted
}

void rise_and_fall(int peak) {
  if (peak < 1) return;
  int height = 0, time = 0;
  do {
    height += time < peak ? 2 : -1;
    time++;
  } while (height > 0);
  assert(time == 3 * peak); //= proved by phases
  assert(time != 21);       //= refuted
}

void three_speeds(int n) {
  if (n < 200) return;
  int distance = 0;
  for (int i = 0; i < n; i++) distance += i < 100 ? 1 : i < 200 ? 2
                                                                : 3;
  assert(distance == 3 * n - 300); //= proved by phases
  assert(distance != 3000);        //= refuted
}

void fixed_direction(int position, int end, int forward) {
  if (position <= 0 || position >= end) return;
  int first = position, moves = 0;
  while (0 < position && position < end) {
    if (forward)
      position++;
    else
      position--;
    moves++;
  }
  assert(moves == first || moves == end - first); //= proved
  assert(moves == first);                         //= refuted
}

void free_direction(int position, int end) {
  if (position <= 0 || position >= end) return;
  int first = position, moves = 0;
  while (0 < position && position < end) {
    if (__VERIFIER_nondet_int())
      position++;
    else
      position--;
    moves++;
  }
  assert(moves == first || moves == end - first); //= refuted
}

void one_special_turn(int n, int special) {
  int plain = 0;
  if (special < 0 || special >= n) return;
  for (int i = 0; i < n; i++)
    if (i != special) plain++;
  assert(plain == n - 1); //= proved by phases
  assert(plain > 0);      //= refuted
}

void trailing(int n, int previous) {
  if (n < 1) return;
  int first = previous, sum = 0;
  for (int i = 0; i < n; i++) {
    sum += i - previous;
    previous = i;
  }
  assert(sum == n - 1 - first); //= proved
  assert(sum == n - 1);         //= refuted
}

void swapping(int a, int b, int pairs) {
  int first = a;
  for (int i = 0; i < 2 * pairs; i++) {
    int held = a;
    a = b;
    b = held;
  }
  assert(a == first); //= proved by phases
  assert(b == first); //= refuted
}

void wraps_to_its_end(unsigned from, unsigned to) {
  long long steps = 0;
  for (unsigned i = from; i != to; i++) steps++;
  assert(from > to || steps == to - from); //= proved
  assert(steps == (long long)to - from);   //= not proved
}

void line_breaks(int length) {
  if (length < 0) return;
  int breaks = 0;
  for (int column = 1; column <= length; column++)
    if (column % 72 == 0) breaks++;
  assert(breaks == length / 72);       //= proved by congruences
  assert(breaks == (length + 1) / 72); //= refuted
}
