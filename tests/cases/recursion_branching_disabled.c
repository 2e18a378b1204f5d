// Sizes alone do not bound a recursion that calls in a loop.
//= flags --disable heights

int glob(const char *pattern, const char *text) { //= cost none; reason it recurses in a loop
  if (*pattern == 0) return *text == 0;
  if (*pattern == '*')
    for (;; text++) {
      if (glob(pattern + 1, text)) return 1;
      if (*text == 0) return 0;
    }
  return *text && (*pattern == '?' || *pattern == *text) && glob(pattern + 1, text + 1);
}

void at_most_four(int n, int m) { //= cost none
  for (int i = 0; n > 0 && i < m && i < 4; i++) at_most_four(n - 1, m);
}
