// A heap in which to read past an object, or to use a freed one, raises a signal at once. It also
// serves `malloc` and `free`, in a program that is linked with `--wrap` for them.
#pragma once

#include <stddef.h>

// Forgets every object.
void heap_reset(void);
// The bytes are zero. It traps when the heap is full, where `malloc` gives null.
void *heap_take(size_t size);
_Bool heap_is_live(const void *object);
