#include "root_causes.h"

#include <stdlib.h>
#include <string.h>

typedef VECTOR(size_t) Indices; // of functions in the report

typedef struct {
  Arena *arena;
  const Report *report;
  NameMap functions, cause_by_key;
  Indices *callers; // for each function, those whose bounds name its cost
  RootCauses causes;
  VECTOR(Indices *) holders; // for each cause, the functions whose own bounds have it
} Search;

// The callee that has the root cause of this unknown among its own, or null if that is here.
static const FunctionReport *deeper(const Search *search, const FunctionReport *function,
                                    const Unknown *unknown) {
  const FunctionReport *callee =
      unknown->callee ? name_map_get(&search->functions, unknown->callee) : NULL;
  return callee && callee != function && callee->cost.unknowns.count ? callee : NULL;
}

static void add_cause(Search *search, size_t holder, const UnknownReport *unknown,
                      const char *text) {
  Arena *arena = search->arena;
  const char *key = string_format(arena, "%s:%u:%s", unknown->location.path, unknown->location.line,
                                  unknown->result.reason);
  Indices *holders = name_map_get(&search->cause_by_key, key);
  if (!holders) {
    holders = arena_new(arena, Indices);
    name_map_put(arena, &search->cause_by_key, key, holders);
    vector_push(arena, &search->holders, holders);
    vector_push(arena, &search->causes, (RootCause){unknown, .text = text});
  }
  vector_push(arena, holders, holder);
}

// A recursion with no bound is a cause, and so is whatever else its members lack.
static void survey_function(Search *search, size_t index) {
  const FunctionReport *functions = search->report->functions.items;
  const ClaimReport *cost = &functions[index].cost;
  for (size_t i = 0; i < cost->unknowns.count; i++) {
    const UnknownReport *unknown = &cost->unknowns.items[i];
    const FunctionReport *callee = deeper(search, &functions[index], &unknown->result);
    if (callee) vector_push(search->arena, &search->callers[callee - functions], index);
    if (unknown->result.kind != QUANTITY_VALUE &&
        (!callee || is_about_recursion(unknown->result.cause.kind)))
      add_cause(search, index, unknown, unknown->result.reason);
  }
  for (size_t i = 0; i < cost->glance.gaps.count; i++) {
    Gap gap = cost->glance.gaps.items[i];
    if (cost->unknowns.items[gap.first].result.kind != QUANTITY_VALUE) continue;
    add_cause(search, index, &cost->unknowns.items[gap.first],
              string_format(search->arena, "the cost depends on %s", gap.text));
    break;
  }
}

// `marks` has, for each function, the number of the last cause that reached it.
static size_t count_blocked(Search *search, size_t cause, size_t *marks, size_t *queue) {
  size_t count = 0;
  const Indices *next = search->holders.items[cause];
  for (size_t done = 0;; next = &search->callers[queue[done++]]) {
    for (size_t i = 0; i < next->count; i++) {
      if (marks[next->items[i]] == cause + 1) continue;
      marks[next->items[i]] = cause + 1;
      queue[count++] = next->items[i];
    }
    if (done == count) return count;
  }
}

static int compare_causes(const void *first, const void *second) {
  const RootCause *left = first, *right = second;
  if (left->blocked != right->blocked) return left->blocked > right->blocked ? -1 : 1;
  if (left->unknown->result.kind != right->unknown->result.kind)
    return left->unknown->result.kind > right->unknown->result.kind ? -1 : 1;
  const Location *at = &left->unknown->location, *other = &right->unknown->location;
  int order = strcmp(at->path, other->path);
  if (!order) order = (at->line > other->line) - (at->line < other->line);
  return order ? order : strcmp(left->text, right->text);
}

RootCauses find_root_causes(Arena *arena, const Report *report) {
  size_t count = report->functions.count;
  Search search = {arena, report, functions_by_id(arena, report),
                   .callers = arena_array(arena, Indices, count)};
  for (size_t i = 0; i < count; i++)
    if (report->functions.items[i].compiles) survey_function(&search, i);
  size_t *marks = arena_array(arena, size_t, count), *queue = arena_array(arena, size_t, count);
  for (size_t i = 0; i < search.causes.count; i++)
    search.causes.items[i].blocked = count_blocked(&search, i, marks, queue);
  if (search.causes.count)
    qsort(search.causes.items, search.causes.count, sizeof(RootCause), compare_causes);
  return search.causes;
}
