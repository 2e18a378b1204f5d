// Loops that scale their variables. Each assertion that is proved has a near miss beside it.
//= flags --disable polynomials
#include <assert.h>
int __VERIFIER_nondet_int(void);

long grains(int squares) { //= summary return == 2^max(0, squares) - 1
  long here = 1, sum = 0;
  for (int i = 0; i < squares; i++) { //= invariant sum == 2^i - 1
    sum += here;
    here += here;
  }
  return sum;
}

void compound(int years) {
  if (years < 1) return;
  long balance = 0;
  for (int year = 0; year < years; year++) balance = 2 * balance + year;
  long expected = grains(years) - years;
  assert(balance == expected); //= proved
  assert(balance >= years);    //= refuted
}

void strata(int n) {
  long power = 1, squares = 0;
  for (int i = 0; i < n; i++) squares += power * power, power *= 2;
  assert(3 * squares + 1 == power * power); //= proved by matrices
  assert(squares < power);                  //= refuted
}

void only_their_sum(int n) {
  long left = 1, right = 0, total = 1;
  for (int i = 0; i < n; i++) {
    long both = left + right;
    if (__VERIFIER_nondet_int())
      left += 2 * both;
    else
      right += 2 * both;
  }
  for (int i = 0; i < n; i++) total *= 3;
  assert(left + right == total); //= proved by matrices
  assert(left == total);         //= refuted
}

void alternating(int n) {
  long value = 1;
  for (int i = 0; i < n; i++) value *= -2;
  if (n > 0 && n % 2 == 1) assert(value < 0); //= proved by matrices
  if (n > 0) assert(value < 0);               //= refuted
}

void masks(int bits) {
  if (bits < 0 || bits > 60) return;
  long mask = 0;
  for (int i = 0; i < bits; i++) mask += 1L << i;
  assert(mask == (1L << bits) - 1); //= proved
  assert(mask > bits || bits < 1);  //= refuted
}

long raise(int base, int times) { //= summary return == base^max(0, times)
  long result = 1;
  for (int i = 0; i < times; i++) result *= base;
  return result;
}

long rabbits(int months) { //= summary return == fibonacci(max(0, months))
  long grown = 0, all = 1;
  for (int month = 0; month < months; month++) {
    all += grown;
    grown = all - grown;
  }
  return grown;
}

// The same numbers by a recurrence of the third order, and through a summary.
void rabbits_again(int months) {
  long now = 0, next = 1, later = 1;
  for (int left = months; left > 0; left--) {
    long last = 2 * next + now;
    now = next, next = later, later = last;
  }
  long expected = rabbits(months);
  assert(now == expected);  //= proved by matrices
  assert(next >= later);    //= refuted
}

void compass(int turns) {
  int east = 1, north = 0;
  for (int i = 0; i < turns; i++) {
    int held = north;
    north = east, east = -held;
  }
  if (turns % 4 == 2) assert(east == -1); //= proved by matrices
  if (turns % 4 == 3) assert(east == -1); //= refuted
}

int sift(const int *heap, int size) {
  int at = 1, steps = 0;
  while (at < size) { //= invariant 0 <= steps <= log2(size) + 1; invariant at >= 2^steps
    at = 2 * at + (heap[at] > 0);
    steps++;
  }
  assert(steps <= 31); //= proved by geometric
  assert(steps <= 4);  //= not proved
  return steps;
}

int highest_bit(unsigned word) { //= summary return == log2(word)
  int position = 0;
  while (word > 1) word >>= 1, position++;
  return position;
}

void decimal_places(int number) {
  if (number < 0 || number > 99999) return;
  int places = 0;
  for (; number > 0; number /= 10) places++;
  assert(places <= 5); //= proved by geometric
  assert(places <= 4); //= refuted
}

void probes(int size) {
  if (size < 0 || size > 1000) return;
  int low = 0, high = size, count = 0;
  for (; low < high; count++) {
    int middle = (low + high) / 2;
    if (__VERIFIER_nondet_int())
      low = middle + 1;
    else
      high = middle;
  }
  assert(count <= 10); //= proved by geometric
  assert(count <= 9);  //= not proved
}

// Bounds that rest on each other, with an irrational rate of growth.
void at_most_rabbits(int months) {
  long grown = 0, all = 1;
  for (int month = 0; month < months; month++) {
    long born = __VERIFIER_nondet_int();
    if (born < 0 || born > grown) return;
    grown = all;
    all += born;
  }
  long most = rabbits(months);
  assert(grown <= most); //= proved by geometric
  assert(grown == most); //= refuted
}
