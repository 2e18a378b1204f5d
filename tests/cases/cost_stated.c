// What a comment states of a loop bounds its cost under an assumption, and proves nothing.
#include <assert.h>
#include <stddef.h>
#include <string.h>

#define MAX_RETRIES 5
#define SMALLER(a, b) ((a) < (b) ? (a) : (b))
#define UNTIL_READY while (busy)
#define DRAIN()            \
  do {                     \
    busy = 1;              \
    while (busy) continue; \
  } while (0)
#define SPIN(n) /* summa: iterations n */ while (busy)
enum { SLOTS = 16 };
struct node {
  struct node *next;
  int size;
};
struct table {
  int size;
  int *slots;
};
int ready(void);
volatile int busy;

void number(void) { //= cost 1 assuming stated; bound 101
  // summa: iterations 100
  while (busy) continue;
}
void macro(void) { //= bound 81
  /* summa: iterations MAX_RETRIES * SLOTS, as the device promises */
  do continue;
  while (busy);
}
void product(int n, int m) { //= bound max(0, n * m - 1) + 1
  // summa: iterations n * m - 1
  for (; busy;) continue;
}
void member(struct table *t) { //= bound floor(max(0, t->size) / 2) + 1
  /* Probing meets each slot once.
   * summa: iterations t->size / 2
   */
  while (busy) continue;
}
void string(const char *s) { //= bound strlen(s) + 2
  // summa: iterations strlen(s) + 1
  while (busy) continue;
}
void least(int n, int m) { //= order O(min(n, m))
  // summa: iterations min(n, m)
  while (busy) continue;
}
void least_by_macro(int n) { //= bound min(max(0, n), 8) + 1
  // summa: iterations SMALLER(n, 8)
  while (busy) continue;
}
void greatest(int max, int min) { //= order O(max + min)
  // summa: iterations max(max, min, 3)
  while (busy) continue;
}
void halving(unsigned n) { //= bound log2(max(1, n)) + 2
  // summa: iterations log2(n) + 1
  while (busy) continue;
}
void sorting(int n) { //= cost n log n assuming stated
  // summa: iterations n * log2(n)
  while (busy) continue;
}
void unwrapped(unsigned n) { //= bound max(0, n - 1) + 1
  // summa: iterations n - 1
  while (busy) continue;
}
void span(const int *p, const int *end) { //= order O(end - p)
  // summa: iterations end - p
  while (busy) continue;
}
void local(int n) { //= bound 2 * max(0, n) + 1
  int twice = 2 * n;
  // summa: iterations twice
  while (busy) twice = 0;
}
void declared(int n) { //= cost n assuming stated
  int left = 1;
  // summa: iterations left
  for (int left = n; busy;) left++;
}
void unknown_local(void) { //= cost none
  int count = ready();
  // summa: iterations count
  while (busy) continue;
}
int unbraced(int n) { //= cost n assuming stated
  if (n > 0)
    // summa: iterations n
    while (busy) continue;
  else
    return -1;
  assert(n > 0); //= proved
  return 0;
}
void from_macro(int n) { //= cost n assuming stated
  // summa: iterations n
  UNTIL_READY continue;
}
void inside_macro(int n) { //= cost n assuming stated
  // summa: iterations n
  DRAIN();
}
void in_macro(int n) { //= cost n^2 assuming stated
  SPIN(n * n) {}
}
void label(int n) { //= cost n assuming stated
  // summa: iterations n
again:
  if (busy) goto again;
}
void pragma(int n) { //= cost n assuming stated
  // summa: iterations n
#pragma clang loop unroll(disable)
  while (busy) continue;
}
void inner(int n) { //= cost n^2 assuming stated
  for (int i = 0; i < n; i++)
    // summa: iterations i
    while (busy) continue;
}
void counts_on(int n) { //= cost n assuming stated
  int rounds = 0;
  // summa: iterations n
  while (busy) rounds++;
  for (int i = 0; i < rounds; i++) continue;
}
void caller(int n) { //= cost n^2 assuming stated
  for (int i = 0; i < n; i++) product(i, 3);
}
void callers_caller(void) { caller(10), number(), number(); } //= cost 1 assuming stated
void recursive(int n) { //= cost n assuming stated; depth max(0, n) + 1
  if (n <= 0) return;
  number();
  recursive(n - 1);
}
void odd(int n);
void even(int n) { //= cost n assuming stated
  if (n > 0) odd(n - 1);
}
void odd(int n) { //= cost n assuming stated
  // summa: iterations 3
  while (busy) continue;
  if (n > 0) even(n - 1);
}
void proved_anyway(int n) { //= cost n
  // summa: iterations n + 1
  for (int i = 0; i < n; i++) continue;
}
void proved_lower(int n) { //= cost n
  // summa: iterations n * n
  for (int i = 0; i < n; i++) continue;
}
void stated_lower(int n) { //= cost 1 assuming stated
  // summa: iterations 4
  for (int i = 0; i < n && busy; i++) continue;
}
void only_its_loop(void) { //= cost none
  // summa: iterations 4
  while (busy) continue;
  while (busy) continue;
}
void proves_nothing(void) {
  int rounds = 0;
  // summa: iterations 4
  while (busy) rounds++;
  assert(rounds <= 4); //= not proved
}
void reads_nothing(struct table *t, int n) {
  // summa: iterations t->size
  while (n > 0) n--;
  assert(t); //= refuted
}
int follows_nothing(struct node *list) {
  int count = 0;
  // summa: iterations list->next->size
  while (busy) continue;
  assert(list); //= not proved
  for (struct node *at = list; at; at = at->next) count++;
  return count;
}
void scans_nothing(const char *s) {
  // summa: iterations s[3] + strlen(s)
  while (busy) continue;
  assert(s); //= not proved
  assert(strlen(s) >= 3); //= not proved
}
void changes_no_run(int n) {
  int rounds = 0;
  // summa: iterations 3
  for (int i = 0; i < n; i++) rounds++;
  assert(rounds < 10); //= refuted
}
