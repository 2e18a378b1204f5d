#include "render_hover.h"

#include "render.h"

#include <string.h>

static void describe_assumptions(Markup *markup, const Assumption *items, size_t count) {
  if (count) markup_prose(markup, count == 1 ? ", assuming " : ", assuming:");
  for (size_t i = 0; i < count; i++) {
    if (count > 1) markup_item(markup);
    markup_prose(markup, assumption_text(markup->text.arena, &items[i]));
  }
}

static void describe_unknowns(Markup *markup, const ClaimReport *claim, const Location *from) {
  Arena *arena = markup->text.arena;
  if (claim->unknowns.count) markup_paragraph(markup);
  if (claim->unknowns.count) markup_prose(markup, "Not known:");
  for (size_t i = 0; i < claim->unknowns.count; i++) {
    markup_item(markup);
    markup_prose(markup, unknown_text(arena, &claim->unknowns.items[i], from));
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

// A cost that is known rests on all that the depth does, and has listed it.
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
  if (function->status == COST_UNKNOWN)
    describe_assumptions(markup, depth->assumes.items, depth->assumes.count);
}

// A lone loop would only repeat the order.
static void describe_parts(Markup *markup, const FunctionReport *function) {
  const PartReport *parts = function->parts.items;
  if (!function->parts.count || (function->parts.count == 1 && !parts->callee)) return;
  markup_paragraph(markup);
  markup_prose(markup, "Where the steps go:");
  for (size_t i = 0; i < function->parts.count; i++) {
    markup_item(markup);
    markup_code(markup, parts[i].order);
    markup_prose(markup, parts[i].callee ? " in calls of " : " iterations of the loop");
    if (parts[i].callee) markup_code(markup, parts[i].callee);
    markup_prose(markup, string_format(markup->text.arena, " on line %u", parts[i].location.line));
  }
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
    markup_code(markup, cost->order);
    markup_prose(markup, ": ");
    markup_prose(markup, bound_text(arena, cost->bound, "step"));
    describe_assumptions(markup, cost->assumes.items, cost->assumes.count);
    describe_unknowns(markup, cost, &function->location);
  }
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

void hover_on_loop(Markup *markup, const LoopReport *loop) {
  Arena *arena = markup->text.arena;
  markup_paragraph(markup);
  if (loop->iterations.bound && !bound_may_not_end(loop->iterations.value)) {
    markup_prose(markup, "Loop: ");
    markup_prose(markup, bound_text(arena, loop->iterations.bound, "iteration"));
    describe_assumptions(markup, loop->iterations.assumes.items, loop->iterations.assumes.count);
    describe_unknowns(markup, &loop->iterations, &loop->location);
  } else {
    markup_prose(markup, "Loop: iterations unknown: ");
    markup_prose(markup, explanation_text(arena, &loop->reason, &loop->location));
  }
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
