// A name in a result means what it means in the source there.
#include <stddef.h>
#include <stdio.h>

struct vector {
  size_t length;
  struct vector *next;
};

int limit;

static void up_to_the_global(void) {
  for (int i = 0; i < limit; i++) {
  }
}

void hides_the_global(int limit) { //= bound max(0, ::limit) + 2
  (void)limit;
  up_to_the_global();
}

static int next_ticket(void) {
  static int count;
  return ++count;
}

void hides_a_static(int count) { //= summary ::count == old(::count) + 1
  (void)count;
  next_ticket();
}

void moves_on(const struct vector *v) { //= bound v->next->length + 1
  v = v->next;
  for (size_t i = 0; i < v->length; i++) { //= invariant i <= old(v)->next->length
  }
}

void low_byte(const int *p) { //= bound *(uint8_t *)p + 1
  for (int i = 0; i < *(const unsigned char *)p; i++) {
  }
}

void starts_early(const char *s) { //= bound strlen(s - 1) + 1
  for (s--; *s; s++) {
  }
}

unsigned short received(void);

void up_to_a_result(void) { //= cost none
  for (int i = received(); i > 0; i--) {
  }
}

void walks_a_buffer(void) { //= cost 1
  char line[100];
  if (!fgets(line, sizeof line, stdin)) return;
  for (const char *at = line; *at; at++) {
  }
}

static void apply(void (*visit)(void)) { visit(); }

void passes_the_other(void (*visit)(void), void (*other)(void)) { //= bound cost(other) + 2
  (void)visit;
  apply(other);
}

void logs(void);

void passes_a_function(void) { //= bound cost(logs) + 3
  passes_the_other(NULL, logs);
}

void calls_a_copy(void (*visit)(void), void (*other)(void)) { //= bound cost(other) + 1
  visit = other;
  visit();
}

void passes_itself(void) { //= cost none
  apply(passes_itself);
}
