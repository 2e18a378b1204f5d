// Operands that may be evaluated in either order, and that do not need a call for it to matter.
#include <assert.h>

#define NEXT(x) ({ ++(x); })
#define LARGER(a, b) ({ int first = (a), second = (b); first > second ? first : second; })

struct counter {
  int count, other[2];
};

int total;

void two_statement_expressions(void) {
  int x = 0;
  int sum = ({ x++; x; }) + ({ x++; x; });
  assert(sum == 4); //= unknown
}

void local_beside_statements(void) {
  int x = 0;
  int sum = x + NEXT(x);
  assert(sum == 2); //= unknown
}

void global_beside_statements(void) {
  total = 0;
  int sum = total + NEXT(total);
  assert(sum == 1); //= unknown
}

void index_beside_statements(void) {
  int at = 0, slots[2] = {0};
  slots[at] = NEXT(at);
  assert(slots[1] == 1); //= unknown
}

void statements_that_share_nothing(void) {
  int x = 0, y = 5;
  int sum = NEXT(x) + NEXT(y) + LARGER(total, total) * 0;
  x = NEXT(x) + 1;
  assert(sum == 7 && x == 3); //= proved
}

void member_in_an_initializer(void) {
  struct counter counter = {0};
  int values[] = {counter.count, counter.count++};
  assert(values[0] == 0); //= unknown
}

void element_in_an_initializer(void) {
  struct counter counter = {0};
  int values[] = {counter.other[1], counter.other[1]++};
  assert(values[0] == 0); //= unknown
}

void initializer_that_shares_nothing(void) {
  struct counter counter = {0}, other = {0};
  int values[] = {other.count, counter.count++};
  assert(values[0] == 0 && counter.count == 1); //= proved
}

_Noreturn void give_up(void);

static int positive_or_quit(int x) {
  if (x <= 0) give_up();
  return x;
}

static int must_be_positive(int x) {
  assert(x > 0); //= not proved
  return x;
}

int may_check_before_it_quits(int x) { return positive_or_quit(x) - must_be_positive(x); } //= not proved
