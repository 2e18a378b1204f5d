#include "render.h"

#include <string.h>

enum { MOST_INPUTS_SHOWN = 8, MOST_GAPS = 4 };

const char *verdict_name(Verdict verdict) {
  static const char *const names[] = {
      [VERDICT_PROVED] = "proved",
      [VERDICT_PRECONDITION] = "precondition",
      [VERDICT_UNKNOWN] = "unknown",
      [VERDICT_REFUTED] = "refuted",
  };
  return names[verdict];
}

const char *explanation_text(Arena *arena, const Explanation *explanation, const Location *from) {
  const Location *at = &explanation->location;
  if (!at->path) return explanation->text;
  if (strcmp(at->path, from->path) == 0)
    return string_format(arena, "%s (line %u)", explanation->text, at->line);
  return string_format(arena, "%s (%s, line %u)", explanation->text, at->shown, at->line);
}

const char *placed_text(Arena *arena, const Explanation *reason, const Location *from) {
  bool is_here = reason->location.path == from->path && reason->location.line == from->line;
  return is_here ? reason->text : explanation_text(arena, reason, from);
}

void append_run(Text *text, const char *function, const char *start, const NamedValues *inputs) {
  if (strcmp(start, function) != 0) text_print(text, " in a call of `%s`", start);
  for (size_t i = 0; i < inputs->count && i < MOST_INPUTS_SHOWN; i++)
    text_print(text, "%s%s = %s", i ? ", " : " when `", inputs->items[i].name,
               inputs->items[i].value);
  if (inputs->count) text_append(text, "`");
  if (inputs->count > MOST_INPUTS_SHOWN)
    text_print(text, " (and %zu more inputs)", inputs->count - MOST_INPUTS_SHOWN);
}

static const char *subject_of(Arena *arena, const AssertionReport *assertion) {
  const char *condition = assertion->condition;
  bool is_shown = condition && *condition;
  const char *quoted = is_shown ? string_format(arena, " `%s`", condition) : "";
  if (!assertion->callee) return string_format(arena, "assertion%s", quoted);
  if (assertion->verdict == VERDICT_PROVED)
    return string_format(arena, "the preconditions of `%s`", assertion->callee);
  return string_format(arena, "precondition%s of `%s`", quoted, assertion->callee);
}

const char *verdict_message(Arena *arena, const AssertionReport *assertion) {
  const char *subject = subject_of(arena, assertion);
  Text text = {.arena = arena};
  switch (assertion->verdict) {
  case VERDICT_PROVED:
    if (assertion->unreachable)
      text_print(&text, "proved: this %s is unreachable", assertion->callee ? "call" : "assertion");
    else
      text_print(&text, "proved: %s hold%s", subject, assertion->callee ? "" : "s");
    break;
  case VERDICT_PRECONDITION:
    text_print(&text, "precondition: %s is checked at each call of `%s`", subject,
               assertion->function);
    break;
  case VERDICT_UNKNOWN:
    text_print(&text, "unknown: cannot prove %s: %s", subject,
               explanation_text(arena, &assertion->reason, &assertion->location));
    break;
  case VERDICT_REFUTED:
    text_print(&text, "refuted: %s fails", subject);
    append_run(&text, assertion->function, assertion->start, &assertion->inputs);
    break;
  }
  return text_string(&text);
}

const char *assuming_text(Arena *arena, const Assumption *assumptions, size_t count) {
  Strings clauses = {0};
  for (size_t i = 0; i < count; i++)
    if (assumptions[i].topic != ABOUT_EXTERNAL)
      vector_push(arena, &clauses, assumption_text(arena, &assumptions[i]));
  Text text = {.arena = arena};
  for (size_t i = 0; i < clauses.count; i++)
    text_print(&text, "%s%s",
               i == 0                   ? ", assuming "
               : i + 1 == clauses.count ? " and "
                                        : ", ",
               clauses.items[i]);
  return text_string(&text);
}

const char *bound_text(Arena *arena, const char *bound, const char *noun) {
  return string_format(arena, "at most `%s` %s%s", bound, noun, strcmp(bound, "1") == 0 ? "" : "s");
}

const char *iterations_text(Arena *arena, const ClaimReport *iterations) {
  return iterations->glance.shows_bound
             ? bound_text(arena, iterations->bound, "iteration")
             : string_format(arena, "`%s` iterations", iterations->glance.order.text);
}

Clauses clauses_of(Arena *arena, const ClaimReport *claim, Assumptions told) {
  return summarize_assumptions(arena, claim->assumes, claim->memory, told);
}

size_t gaps_shown(Arena *arena, const ClaimReport *claim, const char **rest) {
  size_t count = claim->glance.gaps.count, shown = count > MOST_GAPS + 1 ? MOST_GAPS : count;
  *rest = shown < count ? string_format(arena, "and %zu more", count - shown) : NULL;
  return shown;
}
