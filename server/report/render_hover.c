#include "render_hover.h"

#include "render.h"

#include <string.h>

// One goes on with the sentence, and several make a list.
static void describe_assumptions(Markup *markup, Strings clauses) {
  if (clauses.count) markup_prose(markup, clauses.count == 1 ? ", assuming " : ", assuming:");
  for (size_t i = 0; i < clauses.count; i++) {
    if (clauses.count > 1) markup_item(markup);
    markup_prose(markup, clauses.items[i]);
  }
}

static Strings all_clauses(Markup *markup, const ClaimReport *claim) {
  return clauses_of(markup->text.arena, claim, (Assumptions){0}).texts;
}

// The names that a lens or a hint has, whether or not the hover has used them too.
static void describe_abbreviations(Markup *markup, const ClaimReport *claim, const char *used) {
  Arena *arena = markup->text.arena;
  ShortOrder order = claim->glance.shortest;
  if (!order.abbreviations.count) return;
  markup_paragraph(markup);
  markup_prose(markup, used == order.text
                           ? "Here "
                           : string_format(arena, "In short `%s`, where ", order.text));
  for (size_t i = 0; i < order.abbreviations.count; i++) {
    if (i) markup_prose(markup, "; ");
    markup_prose(markup, abbreviation_text(arena, &order.abbreviations.items[i]));
  }
  markup_prose(markup, ".");
}

// " (line 12)", or " (load.c:312, in `scan`)" for a place in another function.
static void describe_place(Markup *markup, const FunctionReport *function,
                           const UnknownReport *unknown) {
  Arena *arena = markup->text.arena;
  const Location *at = &unknown->location;
  bool is_in_file = strcmp(at->path, function->location.path) == 0;
  const char *slash = strrchr(at->shown, '/');
  markup_prose(markup, " (");
  markup_link(markup,
              is_in_file ? string_format(arena, "line %u", at->line)
                         : string_format(arena, "%s:%u", slash ? slash + 1 : at->shown, at->line),
              at->path, at->line);
  if (!is_in_file || strcmp(unknown->function, function->name) != 0) {
    markup_prose(markup, ", in ");
    markup_code(markup, unknown->function);
  }
  markup_prose(markup, ")");
}

static void describe_remedies(Markup *markup, Remedies remedies) {
  const char *text = remedies_text(markup->text.arena, remedies);
  if (!text) return;
  markup_paragraph(markup);
  markup_prose(markup, string_format(markup->text.arena, "What would help: %s.", text));
}

static void describe_gaps(Markup *markup, const FunctionReport *function,
                          const ClaimReport *claim) {
  const char *rest;
  size_t shown = gaps_shown(markup->text.arena, claim, &rest);
  if (!shown) return;
  markup_paragraph(markup);
  markup_prose(markup, "The bound is partial. Not known:");
  Remedies remedies = 0;
  for (size_t i = 0; i < shown; i++) {
    Gap gap = claim->glance.gaps.items[i];
    markup_item(markup);
    markup_prose(markup, gap.text);
    describe_place(markup, function, &claim->unknowns.items[gap.first]);
    remedies |= claim->unknowns.items[gap.first].result.remedies;
  }
  if (rest) {
    markup_item(markup);
    markup_prose(markup, rest);
  }
  describe_remedies(markup, remedies);
}

// What a loop of the function costs in each round, if it waits.
static void describe_rounds(Markup *markup, const FunctionReport *function) {
  for (size_t i = 0, shown = 0; i < function->loops.count; i++) {
    const LoopReport *loop = &function->loops.items[i];
    if (!loop->round.bound || loop->round.glance.order.abbreviations.count) continue;
    if (!shown++) {
      markup_paragraph(markup);
      markup_prose(markup, "One round of waiting costs:");
    }
    markup_item(markup);
    markup_code(markup, loop->round.glance.order.text);
    markup_prose(markup,
                 string_format(markup->text.arena, " in the loop on line %u", loop->location.line));
  }
}

static void describe_facts(Markup *markup, const char *heading, Strings facts) {
  if (!facts.count) return;
  markup_paragraph(markup);
  markup_prose(markup, heading);
  for (size_t i = 0; i < facts.count; i++) {
    markup_item(markup);
    markup_code(markup, facts.items[i]);
  }
}

static void describe_recursion(Markup *markup, const FunctionReport *function) {
  const ClaimReport *depth = &function->depth;
  if (function->recurrence) {
    markup_paragraph(markup);
    markup_prose(markup, "Recurrence: ");
    markup_code(markup, function->recurrence);
  }
  if (!function->is_recursive) return;
  markup_paragraph(markup);
  markup_prose(markup, "Recursion depth: ");
  markup_prose(markup, depth->bound ? bound_text(markup->text.arena, depth->bound, "call")
                                    : "no bound was found");
  Clauses clauses = clauses_of(markup->text.arena, depth, function->cost.assumes);
  if (clauses.has_told) markup_prose(markup, ", on the assumptions above");
  describe_assumptions(markup, clauses.texts);
}

// What is unknown has been told, and the order shows the costs of externals as they are.
static bool is_news(const PartReport *part) {
  return strlen(part->order) <= HEADLINE_LENGTH && bound_is_full(part->total) &&
         growth_compare(part->growth, (Growth){1, 0, 0}) > 0;
}

static bool are_alike(const PartReport *left, const PartReport *right) {
  return strcmp(left->order, right->order) == 0 &&
         (left->callee && right->callee ? strcmp(left->callee, right->callee) == 0
                                        : left->callee == right->callee);
}

// One item for a part and for the later ones that are like it, unless an earlier one had it.
static void describe_part(Markup *markup, PartReports parts, size_t index) {
  const PartReport *part = &parts.items[index];
  Text lines = {.arena = markup->text.arena};
  size_t count = 0;
  for (size_t i = 0; i < parts.count; i++) {
    if (!are_alike(part, &parts.items[i])) continue;
    if (i < index) return;
    if (i == index || parts.items[i].location.line != part->location.line)
      text_print(&lines, "%s%u", count++ ? ", " : "", parts.items[i].location.line);
  }
  markup_item(markup);
  markup_code(markup, part->order);
  markup_prose(markup, part->callee ? " in calls of "
                       : count > 1  ? " iterations of the loops"
                                    : " iterations of the loop");
  if (part->callee) markup_code(markup, part->callee);
  markup_prose(markup, count > 1 ? " on lines " : " on line ");
  markup_prose(markup, text_string(&lines));
}

// A lone loop would only repeat the order.
static void describe_parts(Markup *markup, const FunctionReport *function) {
  PartReports news = {0};
  for (size_t i = 0; i < function->parts.count; i++)
    if (is_news(&function->parts.items[i]))
      vector_push(markup->text.arena, &news, function->parts.items[i]);
  if (!news.count || (function->parts.count == 1 && !news.items[0].callee)) return;
  markup_paragraph(markup);
  markup_prose(markup,
               function->cost.unknowns.count ? "Where the known steps go:" : "Where the steps go:");
  for (size_t i = 0; i < news.count; i++) describe_part(markup, news, i);
}

static void describe_cost(Markup *markup, const FunctionReport *function, const ClaimReport *cost) {
  markup_code(markup, cost->glance.order.text);
  if (cost->glance.shows_bound) {
    markup_prose(markup, ": ");
    markup_prose(markup, bound_text(markup->text.arena, cost->bound, "step"));
  }
  describe_assumptions(markup, all_clauses(markup, cost));
  bool needs_key = cost->glance.order.abbreviations.count;
  if (needs_key) describe_abbreviations(markup, cost, cost->glance.order.text);
  describe_gaps(markup, function, cost);
  if (!needs_key) describe_abbreviations(markup, cost, NULL);
}

void hover_on_function(Markup *markup, const FunctionReport *function) {
  Arena *arena = markup->text.arena;
  const ClaimReport *cost = &function->cost;
  markup_paragraph(markup);
  markup_code(markup, function->name);
  if (!cost->bound) {
    markup_prose(markup, ": cost unknown: ");
    markup_prose(markup, explanation_text(arena, &function->cost_reason, &function->location));
  } else {
    markup_prose(markup, " costs ");
    describe_cost(markup, function, cost);
  }
  describe_rounds(markup, function);
  describe_recursion(markup, function);
  describe_parts(markup, function);
  describe_facts(markup, "Preconditions:", function->preconditions);
  describe_facts(markup, "When it returns:", function->summary);
}

// `len` and `v` both stand in `v->len`.
static bool stands_in(const char *path, const char *name) {
  for (const char *at = path; (at = strstr(at, name)); at++)
    if ((at == path || !is_name_character(at[-1])) && !is_name_character(at[strlen(name)]))
      return true;
  return false;
}

// With a null name, all of them.
static Strings invariants_of(Arena *arena, const LoopReport *loop, const char *name) {
  Strings texts = {0};
  for (size_t i = 0; i < loop->result.invariants.count; i++) {
    const Invariant *invariant = &loop->result.invariants.items[i];
    bool is_wanted = !name;
    for (size_t k = 0; !is_wanted && k < invariant->names.count; k++)
      is_wanted = stands_in(invariant->names.items[k], name);
    if (is_wanted) vector_push(arena, &texts, invariant->text);
  }
  return texts;
}

// A condition on the inputs is shorter than a reference to it.
static void describe_iterations(Markup *markup, const FunctionReport *function,
                                const ClaimReport *iterations) {
  Arena *arena = markup->text.arena;
  Assumptions told = {0};
  for (size_t i = 0; i < function->cost.assumes.count; i++)
    if (function->cost.assumes.items[i].topic == ABOUT_MEMORY)
      vector_push(arena, &told, function->cost.assumes.items[i]);
  Clauses clauses = clauses_of(arena, iterations, told);
  markup_prose(markup, iterations_text(arena, iterations));
  if (clauses.has_told) {
    markup_prose(markup, ", on the assumptions of ");
    markup_code(markup, function->name);
  }
  describe_assumptions(markup, clauses.texts);
  if (!iterations->glance.counts_exactly)
    describe_abbreviations(markup, iterations,
                           iterations->glance.shows_bound ? NULL : iterations->glance.order.text);
  describe_gaps(markup, function, iterations);
}

static void describe_endless(Markup *markup, const FunctionReport *function,
                             const LoopReport *loop) {
  markup_prose(markup, placed_text(markup->text.arena, &loop->reason, &loop->location));
  if (loop->iterations.unknowns.count)
    describe_remedies(markup, loop->iterations.unknowns.items[0].result.remedies);
  if (!loop->round.bound) return;
  markup_paragraph(markup);
  markup_prose(markup, "One round costs ");
  describe_cost(markup, function, &loop->round);
}

void hover_on_loop(Markup *markup, const FunctionReport *function, const LoopReport *loop) {
  Arena *arena = markup->text.arena;
  markup_paragraph(markup);
  markup_prose(markup, loop_ends(loop) ? "Loop: " : "No bound: ");
  if (loop_ends(loop))
    describe_iterations(markup, function, &loop->iterations);
  else
    describe_endless(markup, function, loop);
  describe_facts(markup, "Invariants:", invariants_of(arena, loop, NULL));
}

bool hover_on_variable(Markup *markup, const LoopReport *loop, const char *name) {
  Arena *arena = markup->text.arena;
  Strings invariants = invariants_of(arena, loop, name);
  describe_facts(markup,
                 string_format(arena, "At the head of the loop on line %u:", loop->location.line),
                 invariants);
  return invariants.count > 0;
}

void hover_on_assertion(Markup *markup, const AssertionReport *assertion) {
  Arena *arena = markup->text.arena;
  const char *verdict = verdict_name(assertion->verdict);
  markup_paragraph(markup);
  markup_strong(markup, verdict);
  markup_prose(markup, verdict_message(arena, assertion) + strlen(verdict));
  if (assertion->verdict == VERDICT_PROVED && !assertion->unreachable)
    markup_prose(markup, string_format(arena, " (method: %s)", method_name(assertion->method)));
}
