// From C to IR, through libclang.
#pragma once

#include "summa/ir.h"

// A stretch of a file. Lines and columns start at 1; columns and offsets count bytes. For code from
// a macro it is where the user wrote the macro, or the macro's argument.
typedef struct {
  uint32_t file; // index into Unit.files
  uint32_t line, column;
  uint32_t begin, end;
} Span;

typedef enum {
  SITE_ASSERTION, // `span` is the name of the macro or function; `text` is the condition
  SITE_CALL,      // `span` is the callee's name; `text` is that name
  SITE_LOOP,      // `span` is the keyword, or the label
  SITE_OTHER,
} SiteKind;

typedef struct {
  SiteKind kind;
  Span span;
  Span extent;      // the whole call or statement
  const char *text; // may be null
  const char *link; // of a direct call: the callee's
} Site;

typedef struct {
  const char *name, *id, *link; // as in its IR
  Span span;                    // of its name
  Span extent;
  bool is_external;
  bool is_weak;         // a weak or an inline definition, which another unit's may replace
  bool runs_unasked;    // a constructor or a destructor
  const IrFunction *ir; // null if it is refused, or spoiled by a compile error
  VECTOR(Site) sites;
} UnitFunction;

typedef struct {
  const char *path;
  uint32_t line, column; // 0 if it concerns the whole file
  const char *message;
} Problem;

typedef struct {
  const char *path; // absolute
  bool is_system;
  uint64_t content_hash; // the low half of hash_bytes of the text that was parsed
  const char *spelled;   // the absolute path by which it was found, if that is another
} UnitFile;

// A comment that states something: `// summa: iterations n + 1`. One in a macro is listed for each
// loop that it reaches.
typedef struct {
  Span span;           // from "summa:" to the end of its line or comment
  const char *text;    // its expression
  const char *problem; // why it is not used; otherwise null, and the next two say where it is
  uint32_t function;   // an index in the unit, or IR_NONE
  IrSite site;
  bool is_prose; // it has a problem, but may never have been meant for Summa
} UnitComment;

// What follows the keyword in a line of a comment that starts with "summa:". Null for another.
const char *comment_argument(const char *line, const char *keyword);

// One translation unit. It has the functions that are defined outside system headers, and those of
// system headers that they use, but not the bodies of assertion functions.
typedef struct {
  VECTOR(UnitFile) files; // every file that was read; the first is the main one
  VECTOR(UnitFunction) functions;
  VECTOR(const IrGlobal *) globals;
  Strings address_taken;    // links of the functions whose address it takes
  Strings aliases;          // links that an attribute defines, as other names for its functions
  VECTOR(Problem) problems; // errors only
  VECTOR(UnitComment) comments;
  bool makes_memory_stream; // it may give a stream the program's own memory or code
  bool shares_memory;       // it may map a file, or give `random` its state
} Unit;

typedef struct {
  const char *path;
  Bytes content;
} UnsavedFile;

typedef struct {
  const char *path;      // absolute
  const char *unit_name; // sets its static names apart from those of other units
  const char *directory; // against which relative paths in `flags` are read
  Strings flags; // passed to libclang as they are: the caller has checked that they are safe
  Strings assertion_names; // macros and functions that assert their first argument
  VECTOR(UnsavedFile) unsaved;
  // Where C leaves the order of evaluation open, take clang's alone. Only for comparing with clang.
  bool takes_first_order;
} ParseRequest;

// Never null: whatever goes wrong is among the problems.
Unit *parse_unit(Arena *arena, const ParseRequest *request);

void unit_write(Writer *writer, const Unit *unit);
Unit *unit_read(Reader *reader); // null for malformed input
