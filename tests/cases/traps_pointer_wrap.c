//= flags -- -fno-strict-overflow
// Pointer arithmetic wraps, and ordinary walks keep their bounds.
#include <assert.h>
#include <stddef.h>
#include <stdint.h>

void sum(char *p, size_t n) {
  assert(p + n >= p); //= not proved
}

void scaled_sum(int *p, size_t n) {
  if (n) assert(p + n != p); //= not proved
}

void step(char *p) {
  assert(p + 1 > p); //= not proved
  assert(p - 1 < p); //= not proved
}

void step_after_an_access(char *p) {
  *p = 0;
  assert(p + 1 > p); //= proved
  assert(p + 2 > p); //= not proved
}

void difference(char *p, size_t n) {
  char *q = p + n;
  if (q < p) assert(q - p < 0); //= not proved
}

struct node {
  long key;
  struct node *next;
};

void member_of_what_holds_null(struct node **link) {
  struct node *node = (struct node *)((char *)link - offsetof(struct node, next));
  assert(&node->next != NULL); //= not proved
}

int scans(const char *s) { //= cost n
  int count = 0;
  while (*s++) count++;
  return count;
}

size_t measures(const char *s) { //= cost n
  const char *p = s;
  while (*p) p++;
  return p - s;
}

void clears(int *a, size_t n) { //= cost n
  for (size_t i = 0; i < n; i++) a[i] = 0;
}

void walks_to_an_end(char *p, size_t n) { //= cost n
  for (char *end = p + n; p < end; p++) *p = 0;
}

void walks_over_structs(struct node *p, unsigned n) { //= cost n
  for (struct node *end = p + n; p < end; p++) p->key = 0;
}

int walks_a_list(struct node *p) { //= cost n assuming acyclic
  int count = 0;
  for (; p; p = p->next) count++;
  return count;
}

int may_step_over_the_top(char *p, char *end) { //= cost none
  int count = 0;
  for (; p < end; p += 16) count++;
  return count;
}
