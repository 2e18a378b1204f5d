// The sample's own tests. They include calls that break assumptions, and that fail assertions.
#include "sample.h"

#include <errno.h>
#include <setjmp.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/mman.h>

static sigjmp_buf after_abort;

static void on_abort(int signal) { siglongjmp(after_abort, signal); }
static void release(struct node *node) { free(node); }
static void unlink_node(struct node *node) { node->next = NULL; }
static void count_five(struct node *node) { count(node ? 5 : 0); }

static int compare(const void *left, const void *right) { return count(4) * (left < right); }

static int three_then_seven(void) {
  static int calls;
  return calls++ % 2 ? 7 : 3;
}

static void test_numbers(void) {
  for (int n = -3; n < 8; n++)
    printf("%d %d %d %d %d %d %d\n", count(n), count_to(n), count_again(n), count_last(n),
           grid(n, 3), split(n).low, halve(n));
  printf("%lu %lu %d\n", wide(0), wide(-1UL), drain_twice(three_then_seven));
}

static void test_bytes(void) {
  char text[16];
  struct buffer apart = {text, 2, 1, -7}, itself = {(char *)&itself.length, 1, 0, 0};
  fill(&apart);
  fill(&itself);
  printf("%zu %s %d\n", copy(text, "seventeen"), skip(text, text + 5), level_of(&apart, 1));
  flip(&(struct pair){0}, &apart);
  void *unreadable = mmap(NULL, 4096, PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
  errno = 42;
  int levels = level_of(NULL, 0) + level_of(unreadable, 0) + level_of((void *)-64L, 0);
  printf("%d %d\n", levels, errno);
}

static void test_nodes(void) {
  struct node last = {.name = "longest"}, first = {&last, .name = "a"}, nodes[3];
  struct node ring = {.next = &ring};
  printf("%d %d %zu\n", list_length(&first), list_length(&ring), name_lengths(&first));
  printf("%d\n", tree_size(build(nodes, 0)));
  printf("%d\n", tree_size(build(nodes, 1)));
  printf("%d\n", visit_all(&first, count_five));
  printf("%d\n", visit_all(&first, unlink_node));
  printf("%d\n", visit_all(calloc(1, sizeof first), release));
}

static void test_library(void) {
  sort((int[]){2, 1}, 2, compare);
  FILE *file = tmpfile();
  fputs("four\n", file);
  rewind(file);
  printf("%d\n", read_line(file));
}

static void test_assertions(void) {
  signal(SIGABRT, on_abort);
  if (!sigsetjmp(after_abort, 1)) relay_less(1);
  printf("%d\n", relay_less(5));
}

int main(int argc, char **argv) {
  test_numbers();
  test_bytes();
  test_nodes();
  test_library();
  test_assertions();
  return argc > 1 ? list_length((struct node *)argv[argc] + 1) : 0;
}
