// A claim at a glance: a line for a lens or a hint, and the few unknowns that matter.
#include "summa/explain.h"

#include <string.h>

enum {
  LONGEST_BOUND = 80,  // that still helps
  LONGEST_COUNT = 44,  // of a loop's iterations, in a label
  MOST_NAMES = 5,      // in one list
  MOST_CONDITIONS = 3, // on locals
};

static const char *const PARTIAL = ", partial", *const CONDITIONAL = ", conditional";

// "a, b and c"
static const char *list_text(Arena *arena, Strings items, const char *conjunction) {
  Text text = {.arena = arena};
  for (size_t i = 0; i < items.count; i++)
    text_print(&text, "%s%s",
               i == 0                ? ""
               : i + 1 < items.count ? ", "
                                     : conjunction,
               items.items[i]);
  return text_string(&text);
}

// A count never stands for just one name.
const char *names_text(Arena *arena, Strings names, const char *conjunction) {
  size_t shown = names.count > MOST_NAMES + 1 ? MOST_NAMES : names.count;
  Strings items = {0};
  for (size_t i = 0; i < shown; i++)
    vector_push(arena, &items, string_format(arena, "`%s`", names.items[i]));
  if (shown < names.count)
    vector_push(arena, &items, string_format(arena, "%zu more", names.count - shown));
  return list_text(arena, items, conjunction);
}

const char *assumption_text(Arena *arena, const Assumption *assumption) {
  return assumption->is_code ? string_format(arena, "`%s`", assumption->text) : assumption->text;
}

bool has_assumption(Assumptions assumptions, const char *text) {
  for (size_t i = 0; i < assumptions.count; i++)
    if (strcmp(assumptions.items[i].text, text) == 0) return true;
  return false;
}

Clauses summarize_assumptions(Arena *arena, Assumptions assumes, MemoryAssumptions memory,
                              Assumptions told) {
  Clauses clauses = {0};
  Strings inputs = {0}, values = {0}, others = {0};
  for (size_t i = 0; i < assumes.count; i++) {
    const Assumption *each = &assumes.items[i];
    if (each->topic == ABOUT_EXTERNAL) continue;
    if (has_assumption(told, each->text))
      clauses.has_told = true;
    else if (each->topic != ABOUT_MEMORY)
      vector_push(arena,
                  each->is_code                ? &inputs
                  : each->topic == ABOUT_VALUE ? &values
                                               : &others,
                  assumption_text(arena, each));
  }
  if (inputs.count) vector_push(arena, &clauses.texts, list_text(arena, inputs, " and "));
  if (values.count)
    vector_push(arena, &clauses.texts,
                values.count <= MOST_CONDITIONS
                    ? list_text(arena, values, " and ")
                    : string_format(arena, "%zu conditions on locals, such as %s", values.count,
                                    values.items[0]));
  MemoryAssumptions untold = {0};
  for (size_t i = 0; i < memory.count; i++)
    if (!has_assumption(told, explain_memory_assumption(arena, &memory.items[i]).text))
      vector_push(arena, &untold, memory.items[i]);
  Strings groups = summarize_memory_assumptions(arena, untold);
  for (size_t i = 0; i < groups.count; i++) vector_push(arena, &clauses.texts, groups.items[i]);
  for (size_t i = 0; i < others.count; i++) vector_push(arena, &clauses.texts, others.items[i]);
  return clauses;
}

const char *unquoted(Arena *arena, const char *text) {
  char *copy = string_copy(arena, text), *to = copy;
  for (; *text; text++)
    if (*text != '`') *to++ = *text;
  *to = '\0';
  return copy;
}

// With what it assumes if that fits, and else with the word that it assumes something.
static const char *with_clauses(Arena *arena, const char *line, Strings clauses) {
  if (!clauses.count) return line;
  const char *whole = string_format(arena, "%s, assuming %s", line,
                                    unquoted(arena, list_text(arena, clauses, " and ")));
  return strlen(whole) <= HEADLINE_LENGTH ? whole : string_format(arena, "%s%s", line, CONDITIONAL);
}

static const char *headline_text(Arena *arena, const ShownClaim *claim, const char *order,
                                 Strings clauses, size_t spare) {
  static const char *const waits[] = {": waits on the outside world", ": waits", ""};
  size_t waiting = 0, form = 0;
  for (size_t i = 0; i < claim->unknowns.count; i++)
    waiting += claim->unknowns.items[i].cause.kind == REASON_WAITS;
  while (strlen(waits[form]) > (waiting && waiting == claim->unknowns.count ? spare : 0)) form++;
  return with_clauses(
      arena,
      string_format(arena, "%s%s%s", order, claim->unknowns.count ? PARTIAL : "", waits[form]),
      clauses);
}

static const char *count_of(Arena *arena, const ShownClaim *claim, const char *order,
                            Strings clauses) {
  const char *line = strlen(claim->text) > LONGEST_COUNT
                         ? string_format(arena, "%s iterations", order)
                         : string_format(arena, "≤ %s iteration%s", claim->text,
                                         strcmp(claim->text, "1") == 0 ? "" : "s");
  return with_clauses(arena, line, clauses);
}

static bool is_same_value(const Unknown *left, const Unknown *right) {
  return left->kind == QUANTITY_VALUE && right->kind == QUANTITY_VALUE && left->source &&
         right->source && strcmp(left->source, right->source) == 0;
}

static bool has_same_cause(const Unknown *left, const Unknown *right) {
  return same_place(left->place, right->place) && strcmp(left->reason, right->reason) == 0;
}

// What shows in the order comes first, and then what is most unknown.
static size_t rank_of(Logic *logic, Quantities in_order, const Unknown *unknown) {
  bool shows = false;
  for (size_t i = 0; i < in_order.count && !shows; i++)
    shows = strcmp(quantity_string(logic, in_order.items[i]), unknown->name) == 0;
  return (size_t)shows * QUANTITY_KIND_COUNT + unknown->kind;
}

// "`count`: the result of `receive`". A reason that starts with the name needs no other.
static const char *gap_text(Arena *arena, const Unknown *first, Strings names, size_t places) {
  const char *label = names_text(arena, names, " and ");
  if (places > 1)
    return string_format(arena, "%s (at %zu places): %s", label, places, first->reason);
  if (strcmp(label, first->reason) == 0) return string_format(arena, "%s is not tracked", label);
  if (first->kind == QUANTITY_VALUE && strncmp(label, first->reason, strlen(label)) == 0)
    return first->reason;
  return string_format(arena, "%s: %s", label, first->reason);
}

static Gaps gaps_of(Logic *logic, const ShownClaim *claim) {
  Arena *arena = logic->arena;
  const Unknown *unknowns = claim->unknowns.items;
  size_t count = claim->unknowns.count;
  Gaps gaps = {0};
  if (!count) return gaps;
  Quantities in_order = bound_quantities(logic, bound_order(logic, claim->bound));
  size_t *ranks = arena_array(arena, size_t, count); // 0 once it is in a gap
  for (size_t i = 0; i < count; i++) ranks[i] = rank_of(logic, in_order, &unknowns[i]);
  for (size_t rank = (size_t)2 * QUANTITY_KIND_COUNT; rank > 0; rank--)
    for (size_t i = 0; i < count; i++) {
      if (ranks[i] != rank) continue;
      Strings names = {0};
      size_t places = 0;
      for (size_t j = 0; j < count; j++)
        places += ranks[j] && is_same_value(&unknowns[i], &unknowns[j]);
      vector_push(arena, &names, places > 1 ? unknowns[i].source : unknowns[i].name);
      ranks[i] = 0;
      for (size_t j = 0; j < count; j++) {
        if (!ranks[j] || !(places > 1 ? is_same_value : has_same_cause)(&unknowns[i], &unknowns[j]))
          continue;
        ranks[j] = 0;
        if (places <= 1) vector_push(arena, &names, unknowns[j].name);
      }
      vector_push(arena, &gaps, (Gap){i, gap_text(arena, &unknowns[i], names, places)});
    }
  return gaps;
}

// Beside a callee or a loop that has no bound, exact constants say nothing.
static bool is_helpful(const ShownClaim *claim) {
  const Quantity *worst = bound_worst_unknown(claim->bound);
  return strlen(claim->text) <= LONGEST_BOUND && (!worst || worst->kind == QUANTITY_VALUE);
}

Glance glance_at(Logic *logic, const ShownClaim *claim, Terms inputs) {
  if (!claim->bound) return (Glance){0};
  Arena *arena = logic->arena;
  Strings clauses =
      summarize_assumptions(arena, claim->assumes, claim->memory, (Assumptions){0}).texts;
  const char *status = string_format(arena, "%s%s", claim->unknowns.count ? PARTIAL : "",
                                     clauses.count ? CONDITIONAL : "");
  size_t room = HEADLINE_LENGTH - strlen(status);
  ShortOrder order = strlen(claim->order) <= room ? (ShortOrder){.text = claim->order}
                                                  : short_order(logic, claim->bound, inputs, room);
  const char *text = order.text ? order.text : "an order too long to show";
  return (Glance){headline_text(arena, claim, text, clauses, room - strlen(text)),
                  count_of(arena, claim, text, clauses),
                  status,
                  order,
                  order.text && strlen(claim->order) > LONGEST_ORDER
                      ? order
                      : (ShortOrder){.text = claim->order},
                  strlen(claim->text) <= LONGEST_COUNT,
                  is_helpful(claim),
                  gaps_of(logic, claim)};
}

const char *endless_label(Arena *arena, ReasonKind why, const Glance *round) {
  if (why != REASON_WAITS) return "no bound";
  return round->headline
             ? string_format(arena, "waits on the outside world; a round is %s", round->headline)
             : "waits on the outside world";
}
