// What the inputs do not bound is named, and the rest of the bound stays.
#include <stddef.h>
#include <string.h>
#include <unistd.h>
struct table {
  int rows, *first, *last;
  unsigned depth : 3;
};
struct node {
  struct node *next;
};
int fetch(void);
size_t fetch_size(void);
char *fetch_text(void);
struct node *fetch_list(void);
volatile int pending;

static void reload(struct table *table) {
  table->rows = fetch();
  table->depth = fetch();
}

void up_to_a_result(void) { //= partial O(cost(fetch) + len); names value len
  int len = fetch();
  for (int i = 0; i < len; i++) continue; //= partial len
}

void down_from_a_result(void) {
  int len = fetch();
  for (int i = len; i > 0; i--) continue; //= partial len
}

void up_to_a_member_that_changes(struct table *table) {
  for (int i = 0; i < table->rows; i++) reload(table); //= partial table->rows
}

void up_to_a_volatile(void) {
  for (int i = 0; i < pending; i++) continue; //= partial pending
}

void up_to_an_element(struct table *tables, int k) { //= partial O(k * tables[j].rows)
  for (int j = 0; j < k; j++)
    for (int i = 0; i < tables[j].rows; i++) continue;
}

void up_to_a_float(float scale) {
  int len = scale * 2;
  for (int i = 0; i <= len; i += 2) continue; //= partial ceil((len + 1) / 2)
}

void with_a_narrow_index(void) {
  size_t len = fetch_size();
  for (unsigned i = 0; i < len; i++) continue; //= partial len
                                               //= assumes `len <= 4294967295` on line 53
}

void in_a_triangle(void) { //= partial O(len^2 + cost(fetch))
  int len = fetch();
  for (int i = 0; i < len; i++)
    for (int j = 0; j < i; j++) continue; //= partial len
}

void by_halves(void) {
  int low = fetch(), high = fetch();
  while (low < high) { //= partial floor(log2(max(1, high - low))) + 1
    int middle = low + (high - low) / 2;
    if (fetch())
      low = middle + 1;
    else
      high = middle;
  }
}

void copies_a_member(char *to, char **from, size_t *sizes, int i) { //= partial O(sizes[i])
  memcpy(to, from[i], sizes[i]);
}

// Near misses: none of these is shown to end.

void a_counter_that_may_stand(void) {
  int len = fetch();
  for (int i = 0; i < len;) i += fetch() > 0; //= names loop iterations(line 82)
}

void a_counter_that_may_wrap(void) {
  unsigned len = fetch();
  for (unsigned char i = 0; i <= pending; i++) continue; //= names loop iterations(line 87)
}

void a_list_that_may_be_a_ring(void) {
  for (struct node *p = fetch_list(); p; p = p->next) continue; //= names loop iterations(line 91)
}

// Callees.

static void settle(unsigned long x) { //= partial O(iterations(line 97))
  while (x > 1) x = x & 1 ? 5 * x + 1 : x / 2;
}

static void relay(unsigned long x) { settle(x); }

void around_an_unknown(int n) { //= partial O(n^2 + n * cost(relay)); names callee cost(relay)
                                //= root 97
  for (int i = 0; i < n; i++) {
    for (int j = 0; j < n; j++) continue;
    relay(i);
  }
}

enum mode { QUICK,
            SETTLE,
            SCAN };

static void dispatch(enum mode mode, int n) {
  if (mode == SETTLE) relay(n);
  if (mode == SCAN)
    for (int i = 0; i < n; i++) continue;
}

static void forward(enum mode mode, int n) { dispatch(mode, n); }

void takes_neither(int n) { forward(QUICK, n); }                   //= cost 1
void takes_the_loop(int n) { forward(SCAN, n); }                   //= cost n
void takes_the_unknown(int n) { forward(SETTLE, n); }              //= names callee cost(forward)
void may_take_either(enum mode mode, int n) { forward(mode, n); }  //= names callee cost(forward)
void rules_one_out(enum mode mode, int n) {                        //= cost n
  if (mode != SETTLE) forward(mode, n);
}

void sets_up_once(int n) { //= cost n
  int is_ready = 0;
  for (int i = 0; i < n; i++) {
    if (is_ready) continue;
    for (int j = 0; j < n; j++) continue;
    is_ready = 1;
  }
}

void sets_up_again(int n) { //= cost n^2
  int is_ready = 0;
  for (int i = 0; i < n; i++) {
    if (i % 2) is_ready = 0;
    if (is_ready) continue;
    for (int j = 0; j < n; j++) continue;
    is_ready = 1;
  }
}

// Recursions.

void descends_past_an_unknown(int n) { //= partial O(n * cost(relay))
  relay(n);
  if (n > 0) descends_past_an_unknown(n - 1);
}

void recurses_at_will(int n) { //= partial O(n + cost(fetch) + cost(recurses_at_will))
  for (int i = 0; i < n; i++) continue;
  if (fetch()) recurses_at_will(n);
}

// The range of a type is no bound.

void up_to_a_field(struct table *table) {
  reload(table);
  for (int i = 0; i < table->depth; i++) continue; //= partial table->depth
}

void up_to_what_a_field_keeps(int k) { //= cost n assuming input
  struct table table = {.depth = k};
  for (int i = 0; i < table.depth; i++) continue;
}

void doubles_up_to_a_short(int k) { //= cost log n assuming input
  short limit = k;
  for (int i = 1; i < limit; i *= 2) continue;
}

// A premise is one that real callers meet.

void moves_the_rest(char *bytes, size_t at) { //= assumes `count >= at` on line 182
  size_t count = fetch_size();
  memmove(bytes + 1, bytes, count - at);
}

void counts_down_a_quarter(unsigned tries, int is_good) { //= assumes tries >= 4
  if (is_good) tries >>= 2;
  do fetch();
  while (--tries != 0);
}

void counts_down_what_may_be_negative(int width) {
  int used = fetch();
  if (used < 0) return;
  int padding = (width - used) / 2;
  while (padding--) continue; //= partial padding
}

void reads_one_byte(int from) { //= cost 1
  char byte;
  read(from, &byte, 1);
}

// A premise on a value does not reach a caller, so neither does what rests on it.

static void strides(int is_long, int extra, int n, int step) {
  for (int i = 0; i < n; i += step) continue;
  if (is_long)
    for (int i = 0; i < extra; i++) continue;
}

static void strides_at_will(int is_long, int n) {
  int extra = pending, step = pending;
  if (n > 4) strides(is_long, extra, n, step);
}

void may_stride_by_zero(int n) { strides_at_will(0, n); } //= names callee cost(strides_at_will)
void never_strides(void) { strides_at_will(0, 4); }       //= cost 1

// Of two root causes, callers are told the one that may not end.

static void counts_then_settles(unsigned long x) {
  up_to_a_result();
  relay(x);
}

void above_both(unsigned long x) { counts_then_settles(x); } //= root 97

void up_to_a_namesake(void) {
  int at = fetch(), *outer = &at;
  {
    int at = fetch();
    while (*outer < at) ++*outer; //= partial value(line 232)
  }
}

// Beside a loop with no bound, a call that few runs make asks nothing of the inputs.

void slides(char *window, unsigned start, unsigned size, int is_full) { //= names value start
  while (fetch()) {
  }
  if (!is_full) return;
  start -= size;
  memmove(window, window + size, start);
}

void only_slides(char *window, unsigned start, unsigned size) { //= assumes start >= size
  start -= size;
  memmove(window, window + size, start);
}
