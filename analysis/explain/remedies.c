// What the programmer can do about an unknown.
#include "summa/explain.h"

#include <string.h>

static bool is_of_loop(ReasonKind kind) { return kind >= REASON_LIMIT && kind < REASON_WAITS; }

Remedies remedies_for(Reason cause, bool limits_loop) {
  ValueSource source = cause.source;
  if (cause.kind == REASON_WAITS) return 0;
  Remedies remedies = limits_loop || is_of_loop(cause.kind) ? REMEDY_ITERATIONS : 0;
  // A local cannot stand in for a size such as strlen(s), whose name ends in a parenthesis.
  bool is_cell = source.tells_cause && source.name && source.name[strlen(source.name) - 1] != ')';
  if (is_cell && (limits_loop || cause.kind == REASON_LIMIT)) remedies |= REMEDY_LOCAL;
  if (source.nature == IR_ORIGIN_EXTERNAL) remedies |= REMEDY_MODEL;
  if (cause.kind == REASON_LOOP_BUDGET || cause.kind == REASON_RECURSION_BUDGET)
    remedies |= REMEDY_EFFORT;
  return remedies;
}

const char *remedies_text(Arena *arena, Remedies remedies) {
  static const struct {
    Remedies remedy;
    const char *text;
  } texts[] = {
      {REMEDY_LOCAL, "reading the limit into a local before anything can change it"},
      {REMEDY_MODEL, "a model of the external function, under `functions` in `.summa.json`"},
      {REMEDY_EFFORT, "a higher `effort` in `.summa.json`"},
      {REMEDY_ITERATIONS, "`// summa: iterations EXPR` over the loop"},
  };
  Text text = {.arena = arena};
  for (size_t i = 0; i < sizeof texts / sizeof *texts; i++)
    if (remedies & texts[i].remedy)
      text_print(&text, "%s%s", text.length ? "; or " : "", texts[i].text);
  return text.length ? text_string(&text) : NULL;
}
