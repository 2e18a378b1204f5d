// Memory and collections for what outlives a job and changes piece by piece, where an arena would
// only grow. The process aborts when memory runs out.
#pragma once

#include "summa/bytes.h"

void *heap_allocate(size_t size) __attribute__((returns_nonnull)); // zeroed
void *heap_resize(void *memory, size_t size) __attribute__((returns_nonnull));
char *heap_string(const char *string); // null stays null

// Frees what `*owned` held, and makes it a copy of `bytes`.
void heap_set_bytes(Bytes *owned, Bytes bytes);
bool bytes_equal(Bytes left, Bytes right);

// Pointers in no lasting order. A zeroed list is empty.
typedef struct {
  void **items;
  size_t count, capacity;
} List;

void list_add(List *list, void *item);
bool list_has(const List *list, const void *item);
void list_remove(List *list, const void *item); // one occurrence, if there is any
void list_free(List *list);

// Entries by name. An entry is a struct whose first member is its name. A zeroed table is empty.
typedef struct {
  void *root;
} Table;

void *table_find(const Table *table, const char *name); // null when absent
void table_add(Table *table, void *entry);
void table_remove(Table *table, const void *entry);
List table_entries(const Table *table); // sorted by name; the caller frees the list

// Sorts an array of strings, or of pointers to entries.
void sort_strings(const char **strings, size_t count);
void sort_entries(void **entries, size_t count);
