// Each object ends where its own page ends, and the next page cannot be read.
#include "heap.h"

#include <stdint.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

enum { SLOTS = 256 };

static char *pages;
static size_t page_size, used;
static void *objects[SLOTS]; // null once freed

static void protect(size_t slot, int access) {
  if (mprotect(pages + 2 * slot * page_size, page_size, access)) abort();
}

static size_t slot_of(const void *object) {
  return ((uintptr_t)object - (uintptr_t)pages) / (2 * page_size);
}

void heap_reset(void) {
  if (!pages) {
    page_size = (size_t)sysconf(_SC_PAGESIZE);
    pages = mmap(NULL, 2 * page_size * SLOTS, PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    used = SLOTS;
  }
  for (size_t i = 0; i < used; i++)
    if (!objects[i]) protect(i, PROT_READ | PROT_WRITE);
  used = 0;
}

void *heap_take(size_t size) {
  if (used == SLOTS) __builtin_trap();
  objects[used] = memset(pages + (2 * used + 1) * page_size - size, 0, size);
  return objects[used++];
}

_Bool heap_is_live(const void *object) {
  return slot_of(object) < used && objects[slot_of(object)] == object;
}

// NOLINTBEGIN: the linker's names
void *__wrap_malloc(size_t size) {
  return used < SLOTS && size <= page_size ? heap_take(size) : NULL;
}

void __wrap_free(void *object) {
  if (!object) return;
  if (!heap_is_live(object)) __builtin_trap();
  objects[slot_of(object)] = NULL;
  protect(slot_of(object), PROT_NONE);
}
// NOLINTEND
