// Compares orders with those of an earlier JSON report. Users keep such reports, so this reads only
// each function's `name`, `file`, `cost.order` and `cost.partial`, and lets all else be.
#include "../base/files.h"
#include "cost_checks.h"
#include "order_names.h"
#include "summa/map.h"
#include "summa/rpc.h"

#include <string.h>

enum { MOST_RENAMED = 5, BASELINE_WORK = 20 * COMPARISON_WORK };

typedef struct Entry {
  const char *file;
  const char *order;        // null if it had no bound, not even a partial one
  Strings unknowns;         // of a partial order, as that writes them
  size_t values, loops;     // how many of them are of these kinds
  Strings callees;          // and the others
  const struct Entry *next; // of the same name
} Entry;

struct Baseline {
  NameMap entries; // by the function's name
};

// One that cannot be understood counts as no bound.
static void read_partial(Arena *arena, Entry *entry, const json_t *partial) {
  const json_t *unknowns = json_at(partial, "unknowns");
  for (size_t i = 0; i < json_array_size(unknowns); i++) {
    const char *name = json_string_value(json_at(json_array_get(unknowns, i), "name"));
    const char *kind = json_string_value(json_at(json_array_get(unknowns, i), "kind"));
    if (!name || !kind) return;
    name = string_copy(arena, name);
    vector_push(arena, &entry->unknowns, name);
    if (strcmp(kind, "value") == 0)
      entry->values++;
    else if (strcmp(kind, "loop") == 0)
      entry->loops++;
    else
      vector_push(arena, &entry->callees, name);
  }
  if (entry->unknowns.count)
    entry->order = string_copy(arena, json_string_value(json_at(partial, "order")));
}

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
                 .next = name_map_get(&baseline->entries, name)};
  if (!entry.order) read_partial(arena, &entry, json_at(function, "cost.partial"));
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

// A step with no name is known only by its line, which may have moved.
static bool still_has_callee(const FunctionReport *function, const char *name) {
  static const char by_line[] = "cost(line ";
  for (size_t i = 0; i < function->cost.unknowns.count; i++) {
    const char *own = function->cost.unknowns.items[i].result.name;
    if (strcmp(own, name) == 0 || (strncmp(own, by_line, strlen(by_line)) == 0 &&
                                   strncmp(name, by_line, strlen(by_line)) == 0))
      return true;
  }
  return false;
}

static size_t count_unknowns(const FunctionReport *function, QuantityKind kind) {
  size_t count = 0;
  for (size_t i = 0; i < function->cost.unknowns.count; i++)
    count += function->cost.unknowns.items[i].result.kind == kind;
  return count;
}

// An unknown that is gone could have stood for anything. Lines and the names of values move between
// reports, so those are only counted.
static bool keeps_unknowns(const FunctionReport *function, const Entry *entry) {
  for (size_t i = 0; i < entry->callees.count; i++)
    if (!still_has_callee(function, entry->callees.items[i])) return false;
  return count_unknowns(function, QUANTITY_VALUE) >= entry->values &&
         count_unknowns(function, QUANTITY_ITERATIONS) >= entry->loops;
}

// The known part of an old order, held against that of a function.
typedef struct {
  Logic *logic;
  Budget *budget;
  const Entry *entry;
  NameTable names;
  Bound order;
  VECTOR(Bound) named;        // all that the old order names
  VECTOR(Bound) gone, fresh;  // old names that are no inputs now, and the order's new ones
  Bound chosen[MOST_RENAMED]; // what the first of those that are gone are read as
  Bound gone_cost;            // null, or what each external that is gone is read as
  Limit exceeded;
} Match;

static Bound meaning(void *context, const char *name) {
  Match *match = context;
  budget_spend(match->budget, (int64_t)(strlen(name) + match->entry->unknowns.count / 4));
  if (strings_have(match->entry->unknowns, name)) return bound_integer(match->logic, 1);
  Bound value = name_meaning(&match->names, name);
  for (size_t i = 0; i < match->gone.count && i < MOST_RENAMED; i++)
    if (value == match->gone.items[i] && match->chosen[i]) return match->chosen[i];
  for (size_t i = 0; match->gone_cost && i < match->names.foreign.count; i++)
    if (value == match->names.foreign.items[i].value && bound_sole_factor(value)->quantity)
      return match->gone_cost;
  return value;
}

static Bound noted_meaning(void *context, const char *name) {
  Match *match = context;
  Bound value = meaning(context, name);
  vector_push(match->logic->arena, &match->named, value);
  return value;
}

static ParsedLimit read_old(Match *match, Bound (*read_name)(void *context, const char *name)) {
  return limit_parse(match->logic, match->budget, match->entry->order,
                     (Lexicon){read_name, match, match->entry->unknowns});
}

static bool is_within(Match *match, Limit old) {
  return order_is_within(match->logic, match->budget, match->order, old);
}

static bool may_be_within(Match *match, Limit old) {
  match->exceeded = old;
  return !order_exceeds(match->logic, match->budget, match->order, old);
}

// An input may have been renamed, so any way to pair the names will do.
static bool holds_renamed(Match *match, size_t paired, bool (*holds)(Match *, Limit)) {
  if (paired == match->gone.count || paired == MOST_RENAMED) {
    ParsedLimit old = read_old(match, meaning);
    return !old.error && holds(match, old.limit);
  }
  for (size_t i = 0; i <= match->fresh.count && !budget_exhausted(match->budget); i++) {
    Bound name = i < match->fresh.count ? match->fresh.items[i] : NULL;
    bool is_taken = false;
    for (size_t k = 0; k < paired; k++) is_taken |= name && match->chosen[k] == name;
    match->chosen[paired] = name;
    if (!is_taken && holds_renamed(match, paired + 1, holds)) return true;
  }
  return false;
}

static void note_if_fresh(Match *match, Factor leaf, Bound *all) {
  Bound value = bound_of_factor(match->logic, leaf);
  *all = bound_add(match->logic, *all, value);
  for (size_t i = 0; i < match->named.count; i++)
    if (bound_compare(match->named.items[i], value) == 0) return;
  vector_push(match->logic->arena, &match->fresh, value);
}

// Gives the sum of all that the order names.
static Bound find_fresh(Match *match) {
  Logic *logic = match->logic;
  Bound all = bound_integer(logic, 1);
  Symbols symbols = survey_of_bound(logic, match->order).symbols;
  for (size_t i = 0; i < symbols.count; i++)
    note_if_fresh(match, (Factor){FACTOR_SIZE, .size = symbols.items[i]->term}, &all);
  Quantities quantities = bound_quantities(logic, match->order);
  for (size_t i = 0; i < quantities.count; i++)
    note_if_fresh(match, (Factor){FACTOR_QUANTITY, .quantity = quantities.items[i]}, &all);
  return all;
}

// The cost of an external that is gone, because it has a model or a body now, could have stood for
// anything. If a linear cost accounts for the new order, that is no news.
static OrderComparison compare_with(Match *match) {
  Bound all = find_fresh(match);
  for (size_t i = 0; i < match->names.foreign.count; i++) {
    Bound value = match->names.foreign.items[i].value;
    if (bound_sole_factor(value)->quantity)
      match->gone_cost = all;
    else
      vector_push(match->logic->arena, &match->gone, value);
  }
  if (holds_renamed(match, 0, is_within)) return ORDER_WITHIN;
  bool is_open = match->gone_cost || (match->gone.count > MOST_RENAMED && match->fresh.count) ||
                 holds_renamed(match, 0, may_be_within);
  return is_open || budget_exhausted(match->budget) ? ORDER_UNDECIDED : ORDER_EXCEEDS;
}

// A model may need a size that the inputs do not bound, where the old order named the call's cost.
// No model keeps a loop from ending.
static bool is_lost_to_model(const Match *match, const FunctionReport *function) {
  if (!function->cost.value || count_unknowns(function, QUANTITY_ITERATIONS)) return false;
  for (size_t i = 0; i < match->names.foreign.count; i++)
    if (is_modelled_cost(match->logic->arena, match->names.foreign.items[i].text)) return true;
  return false;
}

// False if nothing got worse.
static bool check_entry(Logic *logic, const FunctionReport *function, const Entry *entry,
                        CostCheck *check) {
  static const char *const verbs[] = {[BASELINE_CHANGED] = "the order changed, and may have grown",
                                      [BASELINE_GREW] = "the order grew",
                                      [BASELINE_LOST] = "the bound was lost"};
  Arena *arena = logic->arena;
  bool was_partial = entry->unknowns.count;
  if (!entry->order || (function->cost.order && strcmp(function->cost.order, entry->order) == 0) ||
      (was_partial && !keeps_unknowns(function, entry)))
    return false;
  Match match = {logic, budget_create(logic->arena, BASELINE_WORK), entry,
                 .names = name_table(logic, function)};
  bool is_read = !read_old(&match, noted_meaning).error;
  *check = cost_check_of(function, string_copy(arena, entry->order), function->location);
  if (!was_partial && !check->order) {
    check->outcome = is_lost_to_model(&match, function) ? BASELINE_CHANGED : BASELINE_LOST;
  } else {
    match.order = bound_known_order(logic, function->cost.value);
    OrderComparison comparison = is_read ? compare_with(&match) : ORDER_UNDECIDED;
    if (comparison == ORDER_WITHIN) return false;
    check->outcome = comparison == ORDER_EXCEEDS ? BASELINE_GREW : BASELINE_CHANGED;
  }
  bool grew = check->outcome == BASELINE_GREW;
  if (grew && match.exceeded.bound) check->blame = blame_excess(logic, function, match.exceeded);
  check->message = string_format(
      arena, "%s: it was `%s` in the baseline, and now %s", verbs[check->outcome], entry->order,
      grew ? excess_clause(logic, function) : cost_clause(arena, function));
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
