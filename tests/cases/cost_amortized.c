// Inner loops and calls whose sum is less than the product. Each is followed by a near miss.
#include <string.h>

int __VERIFIER_nondet_int(void);
#define either() (__VERIFIER_nondet_int() != 0)

void stack(int n) { //= cost n
  int depth = 0;
  for (int i = 0; i < n; i++) {
    while (depth > 0 && either()) depth--;
    depth++;
  }
}

void stack_that_is_only_read(int n) { //= cost n^2
  int depth = 0;
  for (int i = 0; i < n; i++) {
    for (int at = depth; at > 0 && either(); at--) {
    }
    depth++;
  }
}

void window(int n) { //= cost n
  int tail = 0;
  for (int head = 0; head < n; head++)
    while (tail < head && either()) tail++;
}

void window_that_resets(int n) { //= cost n^2
  int tail = 0;
  for (int head = 0; head < n; head++) {
    while (tail < head && either()) tail++;
    if (either()) tail = 0;
  }
}

void words(int size) { //= cost n
  int at = 0;
  while (at < size) {
    while (at < size && either()) at++;
    at++;
  }
}

void three_deep(int n) { //= cost n
  int done = 0;
  for (int i = 0; i < n; i++)
    for (int j = 0; j < 3; j++)
      while (done < n && either()) done++;
}

void shrinking_passes(int n) { //= cost n
  for (int size = n; size > 0; size /= 2)
    for (int i = 0; i < size; i++) {
    }
}

void full_passes(int n) { //= cost n log n
  for (int size = n; size > 0; size /= 2)
    for (int i = 0; i < n; i++) {
    }
}

void in_blocks(char *to, const char *from, size_t size, size_t block) { //= cost n
  if (block == 0) return;
  while (size > 0) {
    size_t part = size < block ? size : block;
    memcpy(to, from, part);
    size -= part;
  }
}

void in_blocks_one_by_one(char *to, const char *from, size_t size, size_t block) { //= cost n^2
  while (size > 0) {
    memcpy(to, from, size < block ? size : block);
    size--;
  }
}

static void touch(int count) {
  for (int i = 0; i < count; i++) {
  }
}

void appends(int n) { //= cost n
  int capacity = 1;
  for (int size = 0; size < n; size++)
    if (size == capacity) touch(size), capacity *= 2;
}

void appends_slowly(int n) { //= cost n^2
  int capacity = 1;
  for (int size = 0; size < n; size++)
    if (size == capacity) touch(size), capacity += 8;
}

void flushes_each_line(int lines, int width) { //= cost n^2
  int column = 0;
  while (lines > 0)
    if (column < width)
      column++;
    else
      touch(width), column = 0, lines--;
}

void runs_of_pairs(int n) { //= cost n^2
  while (n > 0) {
    int start = n--;
    while (n > 0 && either()) n--;
    for (int x = start - n; x > 0; x--)
      for (int y = x; y > 0; y--) {
      }
  }
}

void bottom_up_merges(int n) { //= cost n log n
  for (int width = 1; width < n; width *= 2)
    for (int at = 0; at < n; at += 2 * width) touch(2 * width);
}

int remainders(int a, int b) { //= cost n
  while (a > 0 && b > 0) {
    int rest = a;
    while (rest >= b) rest -= b;
    a = b, b = rest;
  }
  return a;
}

void triangle_once(int n) { //= cost n^2
  for (int i = 0, is_ready = 0; i < n; i++) {
    if (is_ready) continue;
    for (int j = 0; j < n; j += either() ? 1 : 2)
      for (int x = 0; x < j; x++) continue;
    is_ready = 1;
  }
}

void triangle_until_told(int n) { //= cost n^3
  for (int i = 0, is_ready = 0; i < n; i++) {
    if (is_ready) continue;
    for (int j = 0; j < n; j += either() ? 1 : 2)
      for (int x = 0; x < j; x++) continue;
    if (either()) is_ready = 1;
  }
}

void triangle_that_may_spend_a_try(int n) { //= cost n^3
  for (int i = 0, tries = 1; i < n; i++)
    for (int j = 0; j < n && tries > 0; j++) {
      for (int x = 0; x < j; x++) continue;
      if (either()) {
        tries--;
        break;
      }
    }
}

// What stands before a `break` runs once more for each entry: here up to 2n - 1 times.

static void hundred_steps(void) {
  for (int i = 1; i < 100; i++) continue;
}

void works_before_a_break(int n) { //= bound 202 * max(0, n) + 1
  for (int i = 0, j = 0; i < n; i++)
    for (; j < n; j++) {
      hundred_steps();
      if (either()) break;
    }
}

void loops_before_a_break(int m, int n, int k) { //= order O(m * k + n * k)
  for (int i = 0, j = 0; i < m; i++)
    for (; j < n; j++) {
      for (int x = 0; x < k; x++) continue;
      if (either()) break;
    }
}

void loops_after_a_break(int m, int n, int k) { //= order O(n * k + m)
  for (int i = 0, j = 0; i < m; i++)
    for (; j < n; j++) {
      if (either()) break;
      for (int x = 0; x < k; x++) continue;
    }
}
