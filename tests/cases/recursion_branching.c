// The cost of recursions that call in a loop, where the sizes of the calls do not add up.
#include <string.h>

int glob(const char *pattern, const char *text) { //= cost 4^n; depth strlen(pattern) + 1
                                                  //= order O(2^strlen(pattern) * 2^strlen(text))
  if (*pattern == 0) return *text == 0;
  if (*pattern == '*')
    for (;; text++) {
      if (glob(pattern + 1, text)) return 1;
      if (*text == 0) return 0;
    }
  return *text && (*pattern == '?' || *pattern == *text) && glob(pattern + 1, text + 1);
}

int glob_in_a_loop(const char *p, const char *s) { //= order O(2^strlen(p) * 2^strlen(s))
  for (; *p; p++, s++) {
    if (*p == '*') {
      while (p[1] == '*') p++;
      if (!p[1]) return 1;
      for (; *s; s++)
        if (glob_in_a_loop(p + 1, s)) return 1;
      return 0;
    }
    if (*s == 0 || (*p != '?' && *p != *s)) return 0;
  }
  return *s == 0;
}

int glob_by_index(const char *p, const char *s) { //= order O(2^strlen(p) * 2^strlen(s))
  if (!*p) return !*s;
  if (*p != '*') return *p == *s && glob_by_index(p + 1, s + 1);
  size_t length = strlen(s);
  for (size_t i = 0; i <= length; i++)
    if (glob_by_index(p + 1, s + i)) return 1;
  return 0;
}

int matches(const char *re, const char *s);

static int matches_repeats(char c, const char *re, const char *s) {
  do {
    if (matches(re, s)) return 1;
  } while (*s && *s++ == c);
  return 0;
}

int matches(const char *re, const char *s) { //= order O(1.6181^strlen(re) * 1.6181^strlen(s))
  if (!re[0]) return 1;
  if (re[1] == '*') return matches_repeats(re[0], re + 2, s);
  return *s && re[0] == *s && matches(re + 1, s + 1);
}

int subset_sums(const int *a, int from, int n, int sum) { //= order O(2^(n - from))
  int found = sum == 0;
  for (int i = from; i < n; i++) found += subset_sums(a, i + 1, n, sum - a[i]);
  return found;
}

int compositions(int n) { //= bound 4 * 2^max(0, n) + 1
  int count = n == 0;
  for (int first = 1; first <= n; first++) count += compositions(n - first);
  return count;
}

int binary_trees(int n) { //= cost 3^n
  int count = n <= 0;
  for (int left = 0; left < n; left++) count += binary_trees(left) * binary_trees(n - 1 - left);
  return count;
}

// No run makes both the calls in the loop and the two others.
void loop_or_pair(int n, int loops) { //= cost 2^n
  if (n <= 0) return;
  if (loops) {
    for (int i = 0; i < n; i++) loop_or_pair(i, loops);
  } else {
    loop_or_pair(n - 1, loops);
    loop_or_pair(n - 1, loops);
  }
}

void loop_and_pair(int n) { //= cost 3.4143^n
  if (n <= 0) return;
  for (int i = 0; i < n; i++) loop_and_pair(i);
  loop_and_pair(n - 1);
  loop_and_pair(n - 1);
}

void at_most_four(int n, int m) { //= cost 4^n
  for (int i = 0; n > 0 && i < m && i < 4; i++) at_most_four(n - 1, m);
}

// In these, one call may meet a size more than once, so none of them is within 2^n.

void each_size_twice(int n) { //= cost none
  for (int i = 0; i < 2 * n; i++) each_size_twice(i / 2);
}

void back_and_forth(int n) { //= cost none
  for (int i = 0, size = n - 1; i < n; i++, size = 2 * n - 3 - size) back_and_forth(size);
}

void in_two_loops(int n) { //= cost none
  for (int round = 0; round < n; round++)
    for (int i = 0; i < n; i++) in_two_loops(i);
}

void sometimes_stays(int n, const int *moves) { //= cost none
  for (int i = 0, size = n - 1; i < n; i++) {
    sometimes_stays(size, moves);
    if (moves[i]) size--;
  }
}

// A star at the end of the text matches by itself again, for ever.
int keeps_its_star(const char *p, const char *s) { //= cost none; depth none
  if (*p != '*') return *p == *s && (!*p || keeps_its_star(p + 1, s + 1));
  for (;; s++) {
    if (keeps_its_star(p, s)) return 1;
    if (*s == 0) return 0;
  }
}
