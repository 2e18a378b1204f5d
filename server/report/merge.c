#include "merge.h"

#include "summa/hash.h"

#include <stdlib.h>
#include <string.h>

static int compare_numbers(uint64_t left, uint64_t right) {
  return (left > right) - (left < right);
}

static int compare_locations(const Location *left, const Location *right) {
  int order = strcmp(left->path, right->path);
  if (!order) order = compare_numbers(left->line, right->line);
  return order ? order : compare_numbers(left->column, right->column);
}

static int compare_texts(const char *left, const char *right) {
  return strcmp(left ? left : "", right ? right : "");
}

static uint64_t mix_text(uint64_t hash, const char *text) {
  return hash_mix(hash, text ? hash_string(text) : 0);
}

static uint64_t mix_texts(uint64_t hash, Strings texts) {
  for (size_t i = 0; i < texts.count; i++) hash = mix_text(hash, texts.items[i]);
  return hash_mix(hash, texts.count);
}

static uint64_t mix_claim(uint64_t hash, const ClaimReport *claim) {
  for (size_t i = 0; i < claim->assumes.count; i++)
    hash = mix_text(hash, claim->assumes.items[i].text);
  return hash_mix(mix_text(hash, claim->bound), claim->assumes.count);
}

// Stands for all that is claimed of a function beside its bound.
static uint64_t hash_claims(const FunctionReport *function) {
  uint64_t hash = mix_claim(mix_claim(0, &function->cost), &function->depth);
  hash = mix_text(hash, function->recurrence);
  hash = mix_texts(mix_texts(hash, function->summary), function->preconditions);
  for (size_t i = 0; i < function->loops.count; i++) {
    const LoopResult *loop = &function->loops.items[i].result;
    hash = mix_claim(hash, &function->loops.items[i].iterations);
    for (size_t k = 0; k < loop->invariants.count; k++)
      hash = mix_text(hash, loop->invariants.items[k].text);
  }
  return hash;
}

static int compare_definitions(const FunctionReport *left, const FunctionReport *right) {
  int order = compare_locations(&left->location, &right->location);
  return order ? order : strcmp(left->name, right->name);
}

// Each comparison is zero for two reports of the same thing.

static int compare_functions(const void *first, const void *second) {
  const FunctionReport *left = first, *right = second;
  int order = compare_definitions(left, right);
  if (!order) order = compare_numbers(right->compiles, left->compiles);
  if (!order) order = compare_numbers(left->is_pending, right->is_pending);
  if (!order) order = compare_texts(left->cost.bound, right->cost.bound);
  return order ? order : compare_numbers(hash_claims(left), hash_claims(right));
}

static int compare_assertions(const void *first, const void *second) {
  const AssertionReport *left = first, *right = second;
  int order = compare_locations(&left->location, &right->location);
  if (!order) order = strcmp(left->function, right->function);
  return order ? order : compare_numbers(left->site, right->site);
}

static int compare_problems(const void *first, const void *second) {
  const ProblemReport *left = first, *right = second;
  int order = compare_locations(&left->location, &right->location);
  return order ? order : strcmp(left->message, right->message);
}

static int compare_budgets(const void *first, const void *second) {
  return compare_locations(&((const CostCheck *)first)->location,
                           &((const CostCheck *)second)->location);
}

static bool is_worse_budget(const void *first, const void *second) {
  return ((const CostCheck *)first)->outcome > ((const CostCheck *)second)->outcome;
}

static int compare_loops(const void *first, const void *second) {
  const LoopReport *left = first, *right = second;
  int order = compare_locations(&left->location, &right->location);
  return order ? order : compare_numbers(left->result.site, right->result.site);
}

static bool is_worse_assertion(const void *first, const void *second) {
  const AssertionReport *left = first, *right = second;
  if (left->is_uncalled != right->is_uncalled) return right->is_uncalled;
  return left->verdict != right->verdict ? left->verdict > right->verdict
                                         : right->unreachable && !left->unreachable;
}

typedef struct {
  int (*compare)(const void *, const void *);
} Sorting;

static int compare_stably(const void *first, const void *second, void *sorting) {
  const void *left = *(const void *const *)first, *right = *(const void *const *)second;
  int sign = ((Sorting *)sorting)->compare(left, right);
  return sign ? sign : compare_numbers((uintptr_t)left, (uintptr_t)right);
}

// Sorts, and keeps the first of equal items unless a later one `replaces` it. Gives the new count.
static size_t sort_and_merge(void *items, size_t count, size_t size, Sorting sorting,
                             bool (*replaces)(const void *, const void *)) {
  if (count < 2) return count;
  Arena *arena = arena_create();
  const char *copy = arena_copy(arena, items, count * size);
  const char **sorted = arena_array(arena, const char *, count);
  for (size_t i = 0; i < count; i++) sorted[i] = copy + i * size;
  qsort_r(sorted, count, sizeof *sorted, compare_stably, &sorting);
  char *last = memcpy(items, sorted[0], size);
  for (size_t i = 1; i < count; i++)
    if (sorting.compare(last, sorted[i]) != 0)
      last = memcpy(last + size, sorted[i], size);
    else if (replaces && replaces(sorted[i], last))
      memcpy(last, sorted[i], size);
  arena_destroy(arena);
  return (size_t)(last - (char *)items) / size + 1;
}

static void mark_variants(Report *report) {
  for (size_t i = 1; i < report->functions.count; i++) {
    FunctionReport *function = &report->functions.items[i];
    if (function->compiles && !function->is_pending &&
        compare_definitions(function - 1, function) == 0)
      function[-1].has_variants = function->has_variants = true;
  }
}

Report *report_merge(Report *report) {
  for (size_t i = 0; i < report->functions.count; i++) {
    FunctionReport *function = &report->functions.items[i];
    if (function->loops.count)
      qsort(function->loops.items, function->loops.count, sizeof(LoopReport), compare_loops);
  }
  report->functions.count =
      sort_and_merge(report->functions.items, report->functions.count, sizeof(FunctionReport),
                     (Sorting){compare_functions}, NULL);
  mark_variants(report);
  report->assertions.count =
      sort_and_merge(report->assertions.items, report->assertions.count, sizeof(AssertionReport),
                     (Sorting){compare_assertions}, is_worse_assertion);
  report->budgets.count =
      sort_and_merge(report->budgets.items, report->budgets.count, sizeof(CostCheck),
                     (Sorting){compare_budgets}, is_worse_budget);
  report->comments.count =
      sort_and_merge(report->comments.items, report->comments.count, sizeof(CostCheck),
                     (Sorting){compare_budgets}, is_worse_budget);
  report->problems.count = sort_and_merge(report->problems.items, report->problems.count,
                                          sizeof(ProblemReport), (Sorting){compare_problems}, NULL);
  return report;
}
