#include "sample.h"

#include <assert.h>
#include <stdlib.h>
#include <string.h>

#define EACH(i, n) for (int i = 0; i < (n); i++)

int limit = 4;

int count(register int n) {
  int i = 0;
  while (i < n) i++;
  return i;
}

int count_to(int n) {
  int total = 0;
  for (int i = 0; i != n && i != 50; i++) total++;
  return total;
}

int count_again(int n) {
  int i = 0;
again:
  if (++i < n) goto again;
  return i;
}

int count_last(int n) {
  int i = 0;
  do {
    if (++i % 2) continue;
  } while (i < n && i < limit);
  return i;
}

int grid(int rows, int columns) {
  int cells = 0;
  EACH(i, rows) EACH(j, columns) cells++;
  return cells;
}

unsigned long wide(unsigned long n) { return n - 1; }

size_t copy(char *to, const char *from) {
  memcpy(to, from, strlen(from) + 1);
  return strlen(to);
}

const char *skip(const char *at, const char *end) {
  for (;; at++)
    if (at >= end) return at;
}

int list_length(const struct node *head) {
  int length = 0;
  for (; head && length < 9; head = head->next) length++;
  return length;
}

int tree_size(const struct node *tree) {
  return tree ? 1 + tree_size(tree->next) + tree_size(tree->child) : 0;
}

size_t name_lengths(const struct node *head) {
  size_t total = 0;
  for (; head; head = head->next) total += strlen(head->name);
  return total;
}

struct node *build(struct node *nodes, int is_shared) {
  nodes[1] = nodes[2] = (struct node){0};
  nodes[0] = (struct node){&nodes[1], &nodes[is_shared ? 1 : 2], ""};
  return nodes;
}

void fill(struct buffer *buffer) {
  for (int i = 0; i < buffer->length && i < 4; i++) buffer->bytes[i] = (char)(i ? 0 : 3);
}

int visit_all(struct node *head, void (*visit)(struct node *)) {
  int visited = 0;
  for (struct node *next; head; head = next, visited++) {
    next = head->next;
    visit(head);
  }
  return visited;
}

int level_of(const struct buffer *buffer, int is_valid) { return is_valid ? buffer->level : 0; }

struct pair split(int n) { return (struct pair){n % 4, n / 4}; }

int flip(struct pair *pair, struct buffer *buffer) {
  *pair = split(pair->low + 9);
  memset(&buffer->length, 1, sizeof buffer->length);
  return pair->low;
}

int drain(int (*next)(void)) {
  int left = next(), taken = 0;
  while (left > 0) left--, taken++;
  return taken;
}

int drain_twice(int (*next)(void)) { return drain(next) + drain(next); }

int positive(int n) {
  assert(n > 0);
  return n;
}

int halve(int n) {
  assert(positive(2) + n / 2 < n + 2 || n <= 0);
  return n / 2;
}

int relay(int n) { return positive(n); }

int relay_less(int n) { return n > 0 ? relay(n - 1) : 0; }

void sort(int *numbers, size_t count, int (*compare)(const void *, const void *)) {
  qsort(numbers, count, sizeof *numbers, compare);
}

int read_line(FILE *file) {
  int length = 0;
  while (getc(file) > '\n') length++;
  return length;
}
