// Reads through pointers that may be null, dangling or never set. A fault ends only the read.
#include "runtime.h"

#include <setjmp.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>

enum { FIRST_PAGE = 4096, MAX_NODES = 1 << 16, SLOTS = 2 * MAX_NODES };

static _Thread_local sigjmp_buf *volatile escape;
static struct sigaction programs_own[2];

// A fault of the program's own happens again on return, under the handler that it had.
static void on_fault(int signal) {
  if (escape) siglongjmp(*escape, 1);
  sigaction(signal, &programs_own[signal == SIGBUS], NULL);
}

void guard_probes(void) {
  const struct sigaction guard = {.sa_handler = on_fault, .sa_flags = SA_NODEFER | SA_ONSTACK};
  for (size_t i = 0; i < 2; i++) {
    struct sigaction before;
    sigaction(i ? SIGBUS : SIGSEGV, &guard, &before);
    if (before.sa_handler != on_fault) programs_own[i] = before;
  }
}

// With a size of 0 it measures a string, into the `size_t` at `copy`.
bool probe(uintptr_t address, void *copy, size_t size) {
  const char *source;
  memcpy(&source, &address, sizeof source);
  if (address < FIRST_PAGE) return false;
  sigjmp_buf here, *outer = escape;
  if (sigsetjmp(here, 0)) {
    escape = outer;
    return false;
  }
  escape = &here;
  __asm__ volatile("" ::: "memory");
  if (size)
    memcpy(copy, source, size);
  else
    *(size_t *)copy = strlen(source);
  __asm__ volatile("" ::: "memory");
  escape = outer;
  return true;
}

Number probe_strlen(uintptr_t address) {
  size_t length = 0;
  if (probe(address, &length, 0)) return whole(length);
  for (char byte; probe(address + length, &byte, 1);) length++;
  return length ? whole(length) : unknown();
}

// A slot is empty unless the current walk filled it.
typedef struct {
  uintptr_t node;
  uint64_t walk;
  bool is_on_path;
} Mark;

typedef struct {
  Mark *mark;
  const SummaTerm *link; // the next to follow
} Visit;

static _Thread_local Mark *marks;
static _Thread_local uint64_t walks;
static _Thread_local LIST(Visit) path;
static _Thread_local Addresses found;

static void reach(Shape *shape, uintptr_t node, const SummaTerm *links) {
  if (!node) return;
  size_t slot = (node * 0x9E3779B97F4A7C15U >> 32) % SLOTS;
  while (marks[slot].walk == walks && marks[slot].node != node) slot = (slot + 1) % SLOTS;
  if (marks[slot].walk == walks) {
    shape->has_shared_node = true;
    shape->has_cycle |= marks[slot].is_on_path;
    return;
  }
  marks[slot] = (Mark){node, walks, true};
  PUSH(&found, node);
  PUSH(&path, ((Visit){&marks[slot], links}));
}

Shape walk_nodes(uintptr_t root, const SummaTerm *links) {
  if (!marks) marks = calloc(SLOTS, sizeof *marks);
  Shape shape = {.is_whole = marks != NULL};
  walks++;
  path.count = found.count = 0;
  if (marks) reach(&shape, root, links);
  while (path.count && shape.is_whole) {
    Visit *visit = &path.items[path.count - 1];
    if (!visit->link) {
      visit->mark->is_on_path = false;
      path.count--;
      continue;
    }
    uintptr_t next = 0;
    shape.is_whole = found.count < MAX_NODES;
    probe(visit->mark->node + (uintptr_t)visit->link->value, &next, sizeof next);
    visit->link = visit->link->operands[0];
    reach(&shape, next, links);
  }
  shape.nodes = found;
  return shape;
}
