#include "heap.h"

#include <search.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static void *present(void *memory) {
  if (memory) return memory;
  (void)fputs("summa: out of memory\n", stderr);
  abort();
}

void *heap_allocate(size_t size) { return present(calloc(1, size ? size : 1)); }

void *heap_resize(void *memory, size_t size) { return present(realloc(memory, size ? size : 1)); }

char *heap_string(const char *string) { return string ? present(strdup(string)) : NULL; }

void heap_set_bytes(Bytes *owned, Bytes bytes) {
  void *copy = bytes.length ? memcpy(heap_allocate(bytes.length), bytes.data, bytes.length) : NULL;
  free((void *)owned->data);
  *owned = (Bytes){copy, bytes.length};
}

bool bytes_equal(Bytes left, Bytes right) {
  return left.length == right.length &&
         (!left.length || memcmp(left.data, right.data, left.length) == 0);
}

void list_add(List *list, void *item) {
  if (list->count == list->capacity) {
    list->capacity = 2 * list->capacity + 2;
    list->items = heap_resize(list->items, list->capacity * sizeof *list->items);
  }
  list->items[list->count++] = item;
}

bool list_has(const List *list, const void *item) {
  for (size_t i = list->count; i--;)
    if (list->items[i] == item) return true;
  return false;
}

void list_remove(List *list, const void *item) {
  for (size_t i = list->count; i--;)
    if (list->items[i] == item) {
      list->items[i] = list->items[--list->count];
      return;
    }
}

void list_free(List *list) {
  free(list->items);
  *list = (List){0};
}

static int compare_names(const void *left, const void *right) {
  return strcmp(*(const char *const *)left, *(const char *const *)right);
}

static int compare_entries(const void *left, const void *right) {
  return compare_names(*(void *const *)left, *(void *const *)right);
}

void *table_find(const Table *table, const char *name) {
  void **node = tfind(&name, &table->root, compare_names);
  return node ? *node : NULL;
}

void table_add(Table *table, void *entry) { present(tsearch(entry, &table->root, compare_names)); }

void table_remove(Table *table, const void *entry) { tdelete(entry, &table->root, compare_names); }

static void collect(const void *node, VISIT visit, void *list) {
  if (visit == postorder || visit == leaf) list_add(list, *(void *const *)node);
}

List table_entries(const Table *table) {
  List list = {0};
  twalk_r(table->root, collect, &list);
  return list;
}

void sort_strings(const char **strings, size_t count) {
  if (count) qsort(strings, count, sizeof *strings, compare_names);
}

void sort_entries(void **entries, size_t count) {
  if (count) qsort(entries, count, sizeof *entries, compare_entries);
}
