// Summaries and invariants read as a person would write them.
#include <assert.h>
#include <stddef.h>
int __VERIFIER_nondet_int(void);

int gauss(int n) { //= summary 2*return == n*n + n
  assert(n >= 0);  //= precondition
  int s = 0;
  for (int i = 1; i <= n; i++) s += i; //= invariant 2*s == i*i - i
                                       //= invariant 0 < i <= n + 1
  return s;
}

int larger(int a, int b) { //= summary return == max(a, b)
  return a > b ? a : b;
}

int is_odd(unsigned x) { //= summary return == x % 2
  return (int)(x & 1);
}

int midpoint(int lo, int hi) { //= summary return == (lo + hi) / 2
  return (lo + hi) / 2;
}

int share_out(int coins) { //= summary 0 <= return <= max(0, coins)
  int mine = 0, yours = 0;
  for (int i = 0; i < coins; i++) { //= invariant mine + yours == i; invariant i <= max(0, coins)
    if (__VERIFIER_nondet_int())
      mine++;
    else
      yours++;
  }
  return yours >= 0 ? mine : 0;
}

size_t count_down(size_t n) { //= summary return == n
  size_t steps = 0;
  while (n > 0) n--, steps++; //= invariant n + steps == old(n)
  return steps;
}

int *skip(int *items, int count) {
  int *at = items;
  for (int i = 0; i < count; i++) at++; //= invariant at == items + i
  return at;
}

void forever(void) { //= summary never returns
  for (;;) {
  }
}

short narrowed(int wide) { //= summary return == (int16_t)wide
  return (short)wide;
}

struct account {
  int balance;
};

// The two may be one account, so `from->balance` may change too.
void credit(struct account *to, const struct account *from) {
  //= summary to->balance == old(from->balance) + old(to->balance)
  to->balance += from->balance;
}

static long doubled(int times) {
  long value = 1;
  for (int i = 0; i < times; i++) value *= 2;
  return value;
}

long squared_power(int n) { //= summary return == (2^max(0, n))^2
  long power = doubled(n);
  return power * power;
}
