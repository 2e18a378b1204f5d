// Compares orders with those of an earlier JSON report. Users keep such reports, so this reads only
// each function's `name`, `file` and `cost.order`, and lets all else be.
#include "../base/files.h"
#include "../budgets/order.h"
#include "cost_checks.h"
#include "summa/map.h"
#include "summa/rpc.h"

#include <string.h>

enum { MOST_RENAMED = 5 };

typedef struct Entry {
  const char *file;
  const char *order;        // null if it had no bound
  const struct Entry *next; // of the same name
} Entry;

struct Baseline {
  NameMap entries; // by the function's name
};

static const char *read_entry(Arena *arena, Baseline *baseline, const json_t *function) {
  const char *name = json_string_value(json_at(function, "name"));
  const char *file = json_string_value(json_at(function, "file"));
  const json_t *order = json_at(function, "cost.order");
  if (!name) return "has no \"name\"";
  if (!json_is_object(json_at(function, "cost"))) return "has no \"cost\"";
  if (order && !json_is_null(order) &&
      (!json_is_string(order) || !strstr(json_string_value(order), "O(")))
    return "has an \"order\" that is not of the form \"O(...)\"";
  Entry entry = {string_copy(arena, file ? file : ""), string_copy(arena, json_string_value(order)),
                 name_map_get(&baseline->entries, name)};
  name_map_put(arena, &baseline->entries, string_copy(arena, name),
               arena_copy(arena, &entry, sizeof entry));
  return NULL;
}

Baseline *baseline_read(Arena *arena, const char *path, Problems *problems) {
  static const char *const advice = "a baseline is the output of `summa check --format json`";
  json_t *report = read_json_file(arena, path, problems);
  if (!report) {
    Problem *problem = &problems->items[problems->count - 1];
    problem->message = string_format(arena, "%s; %s", problem->message, advice);
    return NULL;
  }
  Baseline *baseline = arena_new(arena, Baseline);
  const json_t *functions = json_at(report, "functions");
  const char *error = json_is_array(functions)  ? NULL
                      : json_at(report, "runs") ? "this is a SARIF log"
                                                : "there is no array \"functions\" in it";
  for (size_t i = 0; !error && i < json_array_size(functions); i++) {
    const char *lack = read_entry(arena, baseline, json_array_get(functions, i));
    if (lack) error = string_format(arena, "function %zu %s", i + 1, lack);
  }
  json_decref(report);
  if (!error) return baseline;
  vector_push(arena, problems,
              (Problem){path, 0, 0, string_format(arena, "not a report: %s; %s", error, advice)});
  return NULL;
}

// How many last parts two paths share. The reports may have been made in different folders.
static size_t likeness(const char *left, const char *right) {
  size_t parts = 0, i = strlen(left), k = strlen(right);
  for (;; i--, k--) {
    bool left_ends = i == 0 || left[i - 1] == '/', right_ends = k == 0 || right[k - 1] == '/';
    parts += left_ends && right_ends;
    if (i == 0 || k == 0 || left[i - 1] != right[k - 1]) return 2 * parts + (i == 0 && k == 0);
  }
}

static bool has_name(Strings names, const char *name) {
  for (size_t i = 0; i < names.count; i++)
    if (strcmp(names.items[i], name) == 0) return true;
  return false;
}

typedef struct {
  Arena *arena;
  Inputs inputs;
  Order order;
  const char *limit;
  Strings gone, fresh; // names of the limit that are no inputs now, and new ones in the order
} Match;

// An input may have been renamed, so the best way to pair the names counts.
static OrderComparison compare_renamed(const Match *match, Strings chosen) {
  Arena *arena = match->arena;
  if (chosen.count == match->gone.count) {
    Order limit = order_parse(arena, match->limit, (Renaming){match->gone, chosen}).order;
    return order_compare(arena, match->order, limit, match->inputs);
  }
  OrderComparison best = ORDER_EXCEEDS;
  for (size_t i = 0; i <= match->fresh.count && best != ORDER_WITHIN; i++) {
    const char *name =
        i < match->fresh.count ? match->fresh.items[i] : match->gone.items[chosen.count];
    if (has_name(chosen, name)) continue;
    Strings more = chosen;
    vector_detach(arena, &more);
    vector_push(arena, &more, name);
    OrderComparison comparison = compare_renamed(match, more);
    if (comparison != ORDER_EXCEEDS) best = comparison;
  }
  return best;
}

static OrderComparison compare_with(Arena *arena, const FunctionReport *function, Inputs inputs,
                                    const char *limit) {
  if (strcmp(function->cost.order, limit) == 0) return ORDER_WITHIN;
  ParsedOrder own = order_parse(arena, function->cost.order, (Renaming){0});
  ParsedOrder old = order_parse(arena, limit, (Renaming){0});
  if (own.error || old.error) return ORDER_UNDECIDED;
  Strings names = {0}, old_names = {0}, current = {0};
  order_names(arena, own.order, &names);
  order_names(arena, old.order, &old_names);
  for (size_t i = 0; i < inputs.count; i++) vector_push(arena, &current, inputs.items[i].name);
  Match match = {arena, inputs, own.order, .limit = limit};
  for (size_t i = 0; i < old_names.count && match.gone.count < MOST_RENAMED; i++)
    if (!has_name(current, old_names.items[i]) && !has_name(names, old_names.items[i]))
      vector_push(arena, &match.gone, old_names.items[i]);
  for (size_t i = 0; i < names.count && match.fresh.count < MOST_RENAMED; i++)
    if (!has_name(old_names, names.items[i])) vector_push(arena, &match.fresh, names.items[i]);
  return compare_renamed(&match, (Strings){0});
}

// False if nothing got worse.
static bool check_entry(Logic *logic, const FunctionReport *function, const Entry *entry,
                        CostCheck *check) {
  Arena *arena = logic->arena;
  if (!entry->order) return false;
  *check = cost_check_of(function, string_copy(arena, entry->order), function->location);
  const char *verb = "the bound was lost";
  check->outcome = BASELINE_LOST;
  if (check->order) {
    Arena *scratch = arena_create();
    OrderComparison comparison =
        compare_with(scratch, function, inputs_of(logic, function->inputs), entry->order);
    arena_destroy(scratch);
    if (comparison == ORDER_WITHIN) return false;
    check->outcome = comparison == ORDER_EXCEEDS ? BASELINE_GREW : BASELINE_CHANGED;
    verb = comparison == ORDER_EXCEEDS ? "the order grew" : "the order changed, and may have grown";
  }
  check->message = string_format(arena, "%s: it was `%s` in the baseline, and now %s", verb,
                                 entry->order, cost_clause(arena, function));
  return true;
}

// An entry belongs to the function of its name whose file is most like its own, so a function is
// followed when it moves to another file, and a new one does not take an old one's place.
static bool is_heir(const Report *report, const FunctionReport *function, const Entry *entry) {
  size_t own = likeness(entry->file, function->location.shown);
  if (own % 2) return true;
  for (size_t i = 0; i < report->functions.count; i++) {
    const FunctionReport *other = &report->functions.items[i];
    if (strcmp(other->name, function->name) == 0 &&
        likeness(entry->file, other->location.shown) > own)
      return false;
  }
  return true;
}

static void check_function(Report *report, const FunctionReport *function, const Entry *entries) {
  size_t closest = 0;
  for (const Entry *entry = entries; entry; entry = entry->next) {
    size_t each = likeness(entry->file, function->location.shown);
    if (each > closest) closest = each;
  }
  // A function of a header has an entry for each bound that it has in some unit.
  CostCheck check = {0};
  for (const Entry *entry = entries; entry; entry = entry->next)
    if (likeness(entry->file, function->location.shown) == closest &&
        is_heir(report, function, entry) && !check_entry(report->logic, function, entry, &check))
      return;
  if (check.message) vector_push(report->arena, &report->changes, check);
}

void check_baseline(Report *report, const Baseline *baseline) {
  report->has_baseline = true;
  for (size_t i = 0; i < report->functions.count; i++) {
    const FunctionReport *function = &report->functions.items[i];
    if (function->compiles)
      check_function(report, function, name_map_get(&baseline->entries, function->name));
  }
}
