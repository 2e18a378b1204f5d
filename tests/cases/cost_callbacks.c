// A callback's cost goes by the caller's name for it only where that is the function called.
typedef void (*Callback)(void);

void heavy(void);
void visit(void);
Callback pick(void);
void changes(Callback *callback);

static void apply(Callback f) { f(); }

static void passes_a_copy(Callback f, Callback g) {
  f = g;
  apply(f);
}

void through_a_copy(Callback cheap, Callback dear) { //= order O(cost(dear))
  passes_a_copy(cheap, dear);
}

static void has_a_default(Callback f) {
  if (!f) f = heavy;
  f();
}

void through_a_default(Callback cheap) { //= order O(cost(f))
  has_a_default(cheap);
}

static void hides_it(Callback f) {
  (void)f;
  {
    Callback f = pick();
    f();
  }
}

void through_a_hidden_one(Callback cheap) { //= order O(cost(f) + cost(pick))
  hides_it(cheap);
}

static void lends_it(Callback f) {
  changes(&f);
  f();
}

void through_a_lent_one(Callback cheap) { //= order O(cost(changes) + cost(f))
  lends_it(cheap);
}

static void calls_the_global(void) { visit(); }

static void shares_a_name(Callback visit) { //= bound 2 * cost(visit) + 2
  visit();
  calls_the_global();
}

void through_a_namesake(Callback cheap) { //= bound cost(cheap) + cost(visit) + 3
  shares_a_name(cheap);
}

static void repeats(Callback f, int n) {
  f();
  if (n > 0) repeats(f, n - 1);
}

void through_a_recursion(Callback cheap, int n) { //= order O(n * cost(cheap))
  repeats(cheap, n);
}

void alternates(Callback a, Callback b, int n) { //= order O(n * cost(a) + n * cost(b))
  a();
  if (n > 0) alternates(b, a, n - 1);
}

void replaces(Callback f, int n) { //= order O(n * cost(f) + n * cost(heavy))
  f();
  if (n > 0) replaces(heavy, n - 1);
}

static void pong(int n, Callback g);

static void ping(Callback f, int n) { //= order O(n * cost(f))
  if (n > 0) pong(n - 1, f);
}

static void pong(int n, Callback g) { //= order O(n * cost(g))
  g();
  if (n > 0) ping(g, n - 1);
}

void through_both(Callback cheap, int n) { //= order O(n * cost(cheap))
  ping(cheap, n);
}
