// Why something is unknown, in a C programmer's words.
#include "summa/explain.h"

#include <string.h>

static const char *or_else(const char *text, const char *otherwise) {
  return text ? text : otherwise;
}

const char *source_text(Arena *arena, ValueSource source) {
  const char *text = source.text;
  switch (source.kind) {
  case SOURCE_LOST:
    if (source.nature == IR_ORIGIN_ELEMENT && source.name && !source.tells_cause)
      return string_format(arena, "the array element `%s`", source.name);
    return or_else(text, "a value");
  case SOURCE_INPUT: return text ? string_format(arena, "`%s`", text) : "an arbitrary value";
  case SOURCE_CALL:
    return string_format(arena, "what `%s` returns or changes", or_else(text, "a callee"));
  case SOURCE_LOOP:
    return text ? string_format(arena, "what a loop makes of `%s`", text)
                : "another loop, which has no bound";
  case SOURCE_OPERATION: return "an operation whose result has no known bound";
  case SOURCE_POINTER: return string_format(arena, "where `%s` points", or_else(text, "a pointer"));
  case SOURCE_WRAPPED: return "an unsigned value that may have wrapped around";
  case SOURCE_TOO_LARGE: return "a value that is computed in too many ways to follow";
  default: return "a value that has no name in the source";
  }
}

// The same, with why that is not enough.
static const char *blamed_source(Arena *arena, ValueSource source) {
  const char *what = source_text(arena, source);
  if (source.kind == SOURCE_LOST && !source.tells_cause)
    return string_format(arena, "%s, which is not tracked", what);
  if (source.kind == SOURCE_INPUT && source.text)
    return string_format(arena, "%s, which may have any value", what);
  if (source.kind == SOURCE_CALL)
    return string_format(arena, "%s, of which too little is known", what);
  if (source.kind == SOURCE_LOOP && source.text)
    return string_format(arena, "`%s`, for which no limit was found in a loop", source.text);
  return what;
}

static const char *quoted_names(Arena *arena, Reason reason) {
  Text text = {.arena = arena};
  for (size_t i = 0; i < REASON_NAMES && reason.names[i]; i++)
    text_print(&text, "%s`%s`",
               i == 0                                        ? ""
               : i + 1 < REASON_NAMES && reason.names[i + 1] ? ", "
                                                             : " or ",
               reason.names[i]);
  return text_string(&text);
}

static const char *and_tests(Arena *arena, const char *clause, ValueSource source) {
  if (source.kind == SOURCE_NONE) return clause;
  return string_format(arena, "%s, and it also tests %s", clause, blamed_source(arena, source));
}

static const char *waiting_text(Arena *arena, Reason reason) {
  if (reason.source.kind == SOURCE_NONE)
    return string_format(arena, "the loop waits on the outside world, in %s",
                         quoted_names(arena, reason));
  return string_format(arena, "the loop waits on the outside world, until %s ends it",
                       source_text(arena, reason.source));
}

static const char *loop_text(Arena *arena, Reason reason) {
  const char *source = blamed_source(arena, reason.source), *names = quoted_names(arena, reason);
  switch (reason.kind) {
  case REASON_LIMIT:
    return string_format(arena, "how far the loop has to go depends on %s", source);
  case REASON_NEXT_VALUE:
    if (strncmp(source, names, strlen(names)) == 0)
      return string_format(arena, "the loop tests %s", source);
    return string_format(arena, "the loop tests %s, whose next value depends on %s", names, source);
  case REASON_WRAPS:
    return and_tests(arena, string_format(arena, "%s may wrap around before the loop ends", names),
                     reason.source);
  case REASON_NO_PROGRESS:
    return and_tests(arena,
                     string_format(arena,
                                   "no steady progress of %s towards the end of the loop was found",
                                   names),
                     reason.source);
  case REASON_EXIT: return string_format(arena, "the loop's exit depends on %s", source);
  case REASON_INNER_LOOP: return "the loop's exit depends on what an inner loop leaves";
  case REASON_SPINS: return "the loop changes nothing that it tests, so it may spin forever";
  case REASON_UNSEEN_CHANGE:
    return "the loop ends only if a store or a call changes the memory that it tests, which is not "
           "tracked";
  case REASON_NO_EXIT: return "the loop has no test that can end it";
  case REASON_LOOP_BUDGET: return "the search for the loop's bound ran out of its work budget";
  case REASON_WAITS: return waiting_text(arena, reason);
  default: return NULL;
  }
}

static const char *call_text(Arena *arena, Reason reason) {
  const char *callee = reason.names[0] ? quoted_names(arena, reason) : "a library function";
  switch (reason.kind) {
  case REASON_CALLEE: return string_format(arena, "it calls %s, whose cost has no bound", callee);
  case REASON_NO_RESULT: return string_format(arena, "%s could not be analysed", callee);
  case REASON_ARGUMENT:
    return string_format(arena, "the cost of %s depends on %s", callee,
                         blamed_source(arena, reason.source));
  case REASON_PREMISE:
    return string_format(arena, "the call of %s may not meet what its bound assumes", callee);
  case REASON_STEP: return or_else(reason.source.text, "a step has no bound");
  case REASON_REENTRY: return "it may be called again through a pointer";
  case REASON_CONFLICT: return "its loops and calls need assumptions that conflict";
  default: return NULL;
  }
}

static const char *recursion_text(Arena *arena, Reason reason) {
  switch (reason.kind) {
  case REASON_RECURSION_SOURCE:
    if (reason.source.kind == SOURCE_CALL)
      return string_format(arena, "the recursion goes on with %s, for which no limit was found",
                           source_text(arena, reason.source));
    return string_format(arena, "the recursion's depth depends on %s",
                         blamed_source(arena, reason.source));
  case REASON_RECURSION_IN_LOOP:
    return "it recurses in a loop, and the number of calls that each call makes has no constant "
           "limit";
  case REASON_RECURSION_TOO_FAST:
    return "the number of recursive calls grows too fast to write down";
  case REASON_RECURSION_SIZE:
    return string_format(arena,
                         "the cost of a call of `%s` depends on `%s`, for which no limit was found "
                         "in the recursion",
                         or_else(reason.names[0], "a function"),
                         or_else(reason.names[1], "a size"));
  case REASON_RECURSION_BUDGET:
    return "the search for the recursion's bound ran out of its work budget";
  case REASON_NO_MEASURE:
    return "no size of the arguments was found that shrinks towards a base case in every recursive "
           "call";
  default: return NULL;
  }
}

static const char *check_source_text(Arena *arena, ValueSource source) {
  if (source.kind == SOURCE_LOOP) return "no invariant that implies it was found for the loop";
  if (source.kind == SOURCE_CALL)
    return string_format(arena, "too little is known of what `%s` does",
                         or_else(source.text, "the callee"));
  return string_format(arena, "it depends on %s", blamed_source(arena, source));
}

static const char *check_text(Arena *arena, Reason reason) {
  switch (reason.kind) {
  case REASON_CHECK_SOURCE: return check_source_text(arena, reason.source);
  case REASON_CHECK_BUDGET: return "the analysis of the function ran out of its work budget";
  case REASON_NONLINEAR: return "it needs non-linear reasoning that did not succeed";
  case REASON_MAY_FAIL:
    if (reason.names[0])
      return string_format(arena,
                           "it may fail for some inputs, though no failing run was found; a "
                           "precondition on %s may be missing",
                           quoted_names(arena, reason));
    return "it may fail for some inputs, though no failing run was found";
  case REASON_NOT_REACHED: return "the analysis did not come to it";
  case REASON_UNCALLED:
    return string_format(arena,
                         "it is not shown for every call, and the checked files never run `%s`",
                         or_else(reason.names[0], "it"));
  case REASON_CALLED_BY_NAME:
    return string_format(arena, "%s may call `%s` by name", or_else(reason.names[1], "other code"),
                         or_else(reason.names[0], "it"));
  case REASON_FAULT:
    return string_format(arena, "the worker that analysed `%s` %s", or_else(reason.names[0], "it"),
                         or_else(reason.names[1], "failed"));
  default: return NULL;
  }
}

const char *reason_text(Arena *arena, Reason reason) {
  if (reason.kind == REASON_VALUE)
    return string_format(arena, "it depends on %s", blamed_source(arena, reason.source));
  if (reason.kind == REASON_TOO_LONG) return "the bound is too long to write down";
  if (reason.kind == REASON_TOO_FAST) return "the bound grows too fast to write down";
  const char *text = loop_text(arena, reason);
  if (!text) text = call_text(arena, reason);
  if (!text) text = recursion_text(arena, reason);
  if (!text) text = check_text(arena, reason);
  return or_else(text, "no method could decide it");
}
