// One function for each form of order. A later version of this file is had by defining AGAIN.
#ifndef AGAIN
#define AGAIN
#endif

struct item {
  struct item *next, *left, *right;
  int len;
};
void outside(void);

static void steps(int n) {
  for (int i = 0; i < n; i++) {}
}

static void fibonacci(int n) {
  if (n > 1) fibonacci(n - 1), fibonacci(n - 2);
}

static void descend(const struct item *tree) {
  if (tree) descend(tree->left), descend(tree->right);
}

void order_constant(int times) { AGAIN steps(3); }
void order_linear(int times, int n) { AGAIN steps(n); }
void order_negative(int times, int n) { AGAIN steps(-n); }
void order_sum(int times, int n, int m) { AGAIN steps(n), steps(m); }
void order_difference(int times, int lo, int hi) { AGAIN steps(hi - lo); }
void order_member(int times, const struct item *v) { AGAIN steps(v->len); }
void order_pointee(int times, const int *n) { AGAIN steps(*n); }
void order_exponential(int times, int n) { AGAIN fibonacci(n); }
void order_tree(int times, const struct item *tree) { AGAIN descend(tree); }
void order_external(int times) { AGAIN outside(); }
void order_callback(int times, void (*each)(void)) { AGAIN each(); }

void order_square(int times, int n) { AGAIN for (int i = 0; i < n; i++) steps(n); }
void order_product(int times, int n, int m) { AGAIN for (int i = 0; i < n; i++) steps(m); }
void order_least(int times, int n, int m) { AGAIN for (int i = 0; i < n && i < m; i++) steps(1); }
void order_logarithm(int times, int n) { AGAIN for (int i = n; i > 0; i /= 2) steps(1); }
void order_n_log_n(int times, int n) { AGAIN for (int i = n; i > 0; i /= 2) steps(n); }
void order_root(int times, int n) { AGAIN for (int i = 0; i * i < n; i++) steps(1); }
void order_string(int times, const char *s) { AGAIN for (const char *p = s; *p; p++) steps(1); }

void order_list(int times, const struct item *list) {
  AGAIN for (const struct item *p = list; p; p = p->next) steps(1);
}
