// Sizes, assumptions, and recursions that have no bound.
#include <stddef.h>
#include <stdlib.h>
int __VERIFIER_nondet_int(void);

int find(const int *items, int low, int high, int key) { //= cost log n
  if (low > high) return -1;
  int middle = low + (high - low) / 2;
  if (items[middle] == key) return middle;
  if (items[middle] < key) return find(items, middle + 1, high, key);
  return find(items, low, middle - 1, key);
}

long total(const int *begin, const int *end) { //= cost n
  //= recurrence T(n) = T(n - 1) + O(1), where n = end - begin
  return begin < end ? *begin + total(begin + 1, end) : 0;
}

void halves(size_t n) { //= cost n; recurrence T(n) = 2 T(n/2) + O(1)
  if (n < 2) return;
  halves(n / 2);
  halves(n - n / 2);
}

void shrinking_work(int n) { //= cost n; recurrence T(n) = T(n/2) + O(n)
  if (n < 1) return;
  for (int i = 0; i < n; i++) {
  }
  shrinking_work(n / 2);
}

void heavy_root(int n) { //= cost n^2
  if (n < 2) return;
  for (int i = 0; i < n; i++)
    for (int j = 0; j < n; j++) {
    }
  heavy_root(n / 2);
  heavy_root(n / 2);
}

void uneven(int n) { //= cost n log n; recurrence T(n) = T(n/3) + T(2n/3) + O(n)
  if (n < 3) return;
  for (int i = 0; i < n; i++) {
  }
  uneven(n / 3);
  uneven(n - n / 3);
}

void medians(int n) { //= cost n
  if (n < 10) return;
  for (int i = 0; i < n; i++) {
  }
  medians(n / 5);
  medians(7 * n / 10);
}

void stooge(int n) { //= cost n^2.71
  if (n <= 2) return;
  for (int round = 0; round < 3; round++) stooge(n - n / 3);
}

void selection(int n) { //= cost n^2; recurrence T(n) = T(n - 1) + O(n)
  if (n <= 1) return;
  for (int i = 0; i < n; i++) {
  }
  selection(n - 1);
}

void rows(int n, int width) { //= cost n^2; order O(n * width)
  if (n <= 0) return;
  for (int i = 0; i < width; i++) {
  }
  rows(n - 1, width);
}

void widening_rows(int n, int width) { //= cost n^2
  if (n <= 0) return;
  for (int i = 0; i < width; i++) {
  }
  widening_rows(n - 1, width + 1);
}

void doubling_rows(int n, long width) { //= cost none; reason depends on `width`
  if (n <= 0) return;
  for (long i = 0; i < width; i++) {
  }
  doubling_rows(n - 1, __VERIFIER_nondet_int());
}

int common(const char *a, int n, const char *b, int m) { //= cost 4^n
  if (n <= 0 || m <= 0) return 0;
  if (a[n - 1] == b[m - 1]) return 1 + common(a, n - 1, b, m - 1);
  int left = common(a, n - 1, b, m), right = common(a, n, b, m - 1);
  return left > right ? left : right;
}

// A cycle needs only one call that shrinks.
void term(int n);

void expression(int n) { //= cost n
  term(n);
}

void term(int n) { //= cost n
  if (n > 0) expression(n - 1);
}

long factorial(int n) { //= cost n assuming input; depth max(0, n) + 1
  return n == 0 ? 1 : n * factorial(n - 1);
}

long of_a_natural(int n) { return n < 0 ? 0 : factorial(n); } //= cost n
long of_a_negative(void) { return factorial(-1); }            //= cost none

unsigned gcd(unsigned a, unsigned b) { return b == 0 ? a : gcd(b, a % b); } //= cost n

int binomial(int n, int k) { //= cost 2^n assuming input
  return k == 0 || k == n ? 1 : binomial(n - 1, k - 1) + binomial(n - 1, k);
}

// With a negative `low` the middle can be `high`.
void split(int low, int high) { //= cost n assuming input
  if (low >= high) return;
  split(low, (low + high) / 2);
  split((low + high) / 2 + 1, high);
}

void split_from_zero(int high) { split(0, high); } //= cost n
void split_below_zero(void) { split(-2, -1); }     //= cost none

// A step down by one is always followed by a halving.
unsigned raise(unsigned base, unsigned exponent) { //= cost log n
  if (exponent == 0) return 1;
  return exponent % 2 ? base * raise(base, exponent - 1) : raise(base * base, exponent / 2);
}

void seldom_halves(unsigned n) { //= cost n
  if (n > 0) seldom_halves(n % 1000000007 ? n - 1 : n / 2);
}

void sift_down(int *heap, int count, int at) { //= cost log n assuming input
  int child = 2 * at + 1;
  if (child >= count) return;
  if (child + 1 < count && heap[child + 1] > heap[child]) child++;
  int moved = heap[at];
  heap[at] = heap[child];
  heap[child] = moved;
  sift_down(heap, count, child);
}

void doubles_at_times(int count, int at) { //= cost n assuming input
  if (at < count) doubles_at_times(count, __VERIFIER_nondet_int() ? 2 * at + 1 : at + 1);
}

void fill_board(int row) { //= cost 8^n
  //= recurrence T(n) = 8 T(n - 1) + O(1), where n = 8 - row
  for (int column = 0; row < 8 && column < 8; column++) fill_board(row + 1);
}

int skips_zero(int n) { return n == 0 ? 0 : skips_zero(n - 2); } //= cost none

// The range of a type is no bound.
void runs_away(int n) { //= cost none; reason no size of the arguments
  if (n > 0) runs_away(n + 1);
}

void wraps_around(unsigned n) { //= cost none
  if (n > 0) wraps_around(n - 2);
}

void never_halves_one(int n) { //= cost none
  if (n < 1) return;
  never_halves_one(n - n / 2);
}

void swap_back(int a, int b);
void swap(int a, int b) { //= cost none
  if (a > 0) swap_back(a - 1, b);
}
void swap_back(int a, int b) { //= cost none
  if (b > 0) swap(a + 1, b);
}

void permutations(int n) { //= cost none; depth max(0, n) + 1; reason it recurses in a loop
  for (int i = 0; i < n; i++) permutations(n - 1);
}

void spins_at_the_bottom(int n) { //= cost none; depth max(0, n) + 1
  if (n > 0) spins_at_the_bottom(n - 1);
  while (__VERIFIER_nondet_int()) {
  }
}

struct tree {
  struct tree *left, *right;
};

int height(const struct tree *tree) { //= cost n assuming acyclic
  if (!tree) return 0;
  int left = height(tree->left), right = height(tree->right);
  return 1 + (left > right ? left : right);
}

// It goes down the same side twice.
int lopsided(const struct tree *tree) { //= cost 2^n assuming acyclic
  return tree ? lopsided(tree->left) + lopsided(tree->left) : 1;
}

void fell(struct tree *tree) { //= cost n assuming acyclic
  while (tree) {
    struct tree *next = tree->right;
    fell(tree->left);
    free(tree);
    tree = next;
  }
}

int descendants(const struct tree *tree) { //= cost n assuming acyclic
  int count = 0;
  for (const struct tree *child = tree->left; child; child = child->right)
    count += 1 + descendants(child);
  return count;
}
