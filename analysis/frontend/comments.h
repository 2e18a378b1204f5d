// Comments that state things about the code under them, such as `// summa: iterations n + 1`.
//
// comments.c finds them in the text. macros.c has clang read each expression in its scope, from a
// copy of the file in which a marker takes the comment's place. tree.c takes the marker out again,
// and hangs the expression on the statement that follows. It is no child of that statement, so
// nothing counts it as a use or an effect.
#pragma once

#include "parser.h"

// A marker is `if (({ START; COMMENT_MARKER(number, EXPRESSION); })); else`. START is empty, or
// repeats the first part of the `for` that follows, whose names the expression may then use.
#define COMMENT_MARKER "__summa_comment"
#define COMMENT_FUNCTION "__summa_call_" // with "min", "max", "log2" or "strlen" after it
#define COMMENT_PROBE "summa comment "   // an error, with the number of a comment that is compiled

struct Comment {
  UnitComment shown;
  Span whole;        // with its delimiters
  const char *start; // see COMMENT_MARKER; may be null
  bool is_compiled;  // it is in a function that was read, or is malformed and under no `#if 0`
  bool is_in_directive;
};

// comments.c
extern const char comment_prelude[];
void find_comments(Parser *parser);
// Overwrites the comment in a copy of its file: with a marker, or if it has a problem with a probe.
void write_marker(const Parser *parser, size_t number, char *text);
void refuse_comment(Parser *parser, Comment *comment, const char *problem); // the first one stays
void list_comments(Parser *parser);                                         // in the unit

// comment_errors.c
#define COMMENT_CALLS "it calls `%s`, but may only call `min`, `max`, `log2` and `strlen`"
typedef struct {
  const char *message;
  Span spelled, expanded;
} ClangError;
typedef VECTOR(ClangError) ClangErrors;
ClangErrors clang_errors(Parser *parser);
// Refuses the comments whose markers have added to the errors. False if none has.
bool blame_comments(Parser *parser, ClangErrors before);
