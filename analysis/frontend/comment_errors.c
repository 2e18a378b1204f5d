// Tells which comment has brought an error into a parse with markers.
#include "comments.h"

#include <stdlib.h>
#include <string.h>

ClangErrors clang_errors(Parser *parser) {
  ClangErrors errors = {0};
  unsigned count = clang_getNumDiagnostics(parser->clang);
  for (unsigned i = 0; i < count; i++) {
    CXDiagnostic diagnostic = clang_getDiagnostic(parser->clang, i);
    CXSourceLocation location = clang_getDiagnosticLocation(diagnostic);
    ClangError error = {cursor_string(parser->scratch, clang_getDiagnosticSpelling(diagnostic)),
                        span_of_spelled(parser, location),
                        span_of_expansion(parser, clang_getRange(location, location))};
    vector_push(parser->scratch, &errors, error);
    clang_disposeDiagnostic(diagnostic);
  }
  return errors;
}

static bool is_among_errors(ClangError error, ClangErrors errors) {
  for (size_t i = 0; i < errors.count; i++)
    if (errors.items[i].expanded.file == error.expanded.file &&
        errors.items[i].expanded.begin == error.expanded.begin)
      return true;
  return false;
}

static bool holds(const Comment *comment, Span place) {
  return place.line && place.file == comment->whole.file && comment->whole.begin <= place.begin &&
         place.begin < comment->shown.span.end;
}

// The comment whose marker has the error in it. Null if there is none.
static Comment *holder_of(const Parser *parser, ClangError error) {
  if (strncmp(error.message, COMMENT_PROBE, strlen(COMMENT_PROBE)) == 0) {
    size_t number = strtoul(error.message + strlen(COMMENT_PROBE), NULL, 10);
    return number < parser->comments.count ? parser->comments.items[number] : NULL;
  }
  for (size_t i = 0; i < parser->comments.count; i++)
    if (holds(parser->comments.items[i], error.expanded)) return parser->comments.items[i];
  for (size_t i = 0; i < parser->comments.count; i++)
    if (holds(parser->comments.items[i], error.spelled)) return parser->comments.items[i];
  return NULL;
}

// Refuses the last comment before the error that is in use, or all if there is none.
static void blame_nearest(Parser *parser, Span error) {
  Comment *nearest = NULL;
  for (size_t i = 0; i < parser->comments.count; i++) {
    Comment *each = parser->comments.items[i];
    if (!each->shown.problem && each->whole.file == error.file && each->whole.begin < error.begin)
      nearest = each;
  }
  for (size_t i = 0; i < parser->comments.count; i++) {
    Comment *each = parser->comments.items[i];
    if (each->shown.problem || (nearest && each != nearest)) continue;
    refuse_comment(parser, each, "it must stand directly over a loop");
    each->is_compiled = true;
  }
}

// Clang speaks of the marker, which the user has not written.
static const char *in_users_words(Arena *arena, const Comment *comment, const char *message) {
  const char *quote = strchr(message, '\'');
  int length = quote ? (int)strcspn(quote + 1, "'") : 0;
  if (quote && strstr(message, "undeclared identifier"))
    return string_format(arena, "`%.*s` is not declared here", length, quote + 1);
  if (quote && strstr(message, "call to undeclared"))
    return string_format(arena, COMMENT_CALLS, string_format(arena, "%.*s", length, quote + 1));
  if (strstr(message, "pragma")) return "it must stand over the loop's `#pragma`, not under it";
  if (strstr(message, "expected identifier or") || strstr(message, "only allowed inside"))
    return "it must stand directly over a loop";
  if (strstr(message, "arguments to function call"))
    return "`min` and `max` take two arguments or more, and `log2` and `strlen` take one";
  if (strstr(message, "parameter of type") || strstr(message, "parameter of incompatible"))
    return "`min`, `max` and `log2` take integers, and `strlen` takes a string";
  if (strncmp(message, "expected", strlen("expected")) == 0)
    return string_format(arena, "`%s` is not an expression; a remark starts with a comma",
                         comment->shown.text);
  return message;
}

// An error outside the markers may only follow from one inside.
bool blame_comments(Parser *parser, ClangErrors before) {
  ClangErrors errors = clang_errors(parser);
  const ClangError *stray = NULL;
  bool is_blamed = false;
  for (size_t i = 0; i < errors.count; i++) {
    if (is_among_errors(errors.items[i], before)) continue;
    Comment *comment = holder_of(parser, errors.items[i]);
    if (!comment && !stray) stray = &errors.items[i];
    if (!comment) continue;
    refuse_comment(parser, comment,
                   in_users_words(parser->scratch, comment, errors.items[i].message));
    is_blamed = comment->is_compiled = true;
  }
  if (stray && !is_blamed) blame_nearest(parser, stray->expanded);
  return is_blamed || stray;
}
