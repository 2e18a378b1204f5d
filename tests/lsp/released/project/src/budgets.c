struct vector {
  int len;
};
struct node {
  struct node *next;
};
void visit(void);

// summa: cost O(1)
void constant(void) {}

/* summa: cost O(n log n), for now */
void halving(int n) {
  for (int i = 0; i < n; i++)
    for (int j = n; j > 0; j /= 2) {}
}

/** A remark.
 * summa: cost O(rows cols)
 */
void grid(int rows, int cols) {
  for (int i = 0; i < rows; i++)
    for (int j = 0; j < cols; j++) {}
}

// summa: cost O(n²)
void calls_grid(int n) { grid(n, n); }

// summa: cost O(n^1.5 + sqrt(n) + log^2 n)
void too_dear(int n) { grid(n, n); }

// summa: cost O(rows^2 + cols^2)
void mean(int rows, int cols) { grid(rows, cols); }

// summa: cost O(2^n)
void doubling(int n) {
  if (n > 0) doubling(n - 1), doubling(n - 1);
}

// summa: cost O(hi - lo)
void range(int lo, int hi) {
  for (int i = lo; i < hi; i++) {}
}

// summa: cost O(log(hi - lo))
void bisect(int lo, int hi) {
  for (int width = hi - lo; width > 0; width /= 2) {}
}

// summa: cost O(max(n, m) + min(n, m))
void both(int n, int m) { range(0, n), range(0, m); }

// summa: cost O(|n|)
void rising(int n) { range(n, 0); }

// summa: cost O(v->len + *more)
void members(const struct vector *v, const int *more) { range(0, v->len), range(0, *more); }

// summa: cost O(strlen(s))
void string(const char *s) {
  while (*s) s++;
}

// summa: cost O(length(list, next))
void walk(const struct node *list) {
  while (list) list = list->next;
}

// summa: cost O(n * cost(visit))
void visiting(int n) {
  for (int i = 0; i < n; i++) visit();
}

// summa: cost O(n)
void unstated_callee(int n) { visiting(n); }

// summa: cost O(n)
void never_ends(int n) {
  for (;;) {}
}
