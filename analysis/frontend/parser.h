// The state of one parse, and what every stage asks of libclang.
//
// The stages: parse.c runs libclang; errors.c finds what compile errors have spoiled; tree.c copies
// each definition into a plain tree; usage.c and effects.c find what is done with each name; and
// function.c and global.c lower the trees to IR.
#pragma once

#include "summa/bitset.h"
#include "summa/frontend.h"
#include "summa/map.h"

#include <clang-c/Index.h>

typedef struct Comment Comment;
typedef struct Entity Entity;
typedef VECTOR(Entity *) Entities;
typedef VECTOR(CXCursor) Cursors;

// Sets of globals, by `Entity.index`. Member 0 stands for the other memory that pointers reach.
typedef struct {
  Bitset reads, writes;
} Effects;

typedef struct {
  uint8_t pointer_bits, int_bits;
  bool is_big_endian;
  const char *architecture; // the first part of the triple
  bool is_hosted;           // no -ffreestanding
  bool knows_library;       // and no -fno-builtin
  bool pointers_wrap;       // -fwrapv-pointer; Clang and old GCC read -fwrapv so too
  bool signed_wraps;        // -fwrapv
  bool ignores_types;       // -fno-strict-aliasing
  bool merges_tentative;    // -fcommon
  bool keeps_null_checks;   // `nonnull` is no promise
} Target;

typedef struct {
  Arena *arena;   // for the unit
  Arena *scratch; // dies with the parse
  const ParseRequest *request;
  CXTranslationUnit clang;
  Target target;
  Unit *unit;

  VECTOR(Bytes) contents; // of each of the unit's files, as the user wrote it
  Map file_indices;
  NameMap originals; // from a path to its Bytes, where libclang was given a changed text

  VECTOR(Comment *) comments;

  Map types;
  Map shared_bits;   // by a struct's identity: where its longest common initial sequence ends
  Map declared;      // entities by their first declaration
  NameMap linked;    // entities by their link
  NameMap top_level; // cursors by name; filled when first needed
  Entities statics;  // functions and globals, in the order in which they were met
  Entities globals;  // sorted by link
  NameMap suspects;  // names in code that could not be read, which may do anything with them
  Effects indirect;  // of an access through a pointer
  Effects unknown;   // of a call of unknown code
} Parser;

// cursor.c
const char *cursor_string(Arena *arena, CXString string);           // disposes of `string`
const char *cursor_proper_name(Arena *arena, CXCursor declaration); // null if it is anonymous
Cursors cursor_children(Arena *arena, CXCursor cursor);
bool cursor_is_system(CXCursor cursor);
bool cursor_evaluate(CXCursor cursor, IrValue *value); // only for what has no effects
const char *cursor_print(Arena *arena, CXCursor declaration, bool with_body);

// attributes.c

// The names of a declaration's attributes, for `is_among`. Empty if it has none.
const char *cursor_attributes(Parser *parser, CXCursor declaration);
const char *cursor_attribute_argument(Parser *parser, CXCursor declaration, const char *name);
// A bit for each of a function's first 64 parameters that `nonnull` or `[static n]` applies to.
uint64_t cursor_nonnull_parameters(Parser *parser, CXCursor function);

// files.c
void files_collect(Parser *parser);
Span span_of_name(Parser *parser, CXSourceLocation location);
Span span_of_extent(Parser *parser, CXCursor cursor);
Span span_of_spelling(Parser *parser, CXCursor cursor); // its start, inside any macro
Span span_of_spelled(Parser *parser, CXSourceLocation location);
Span span_of_expansion(Parser *parser, CXSourceRange range); // widened to whole macro calls
const char *span_text(Parser *parser, Span span);
void add_problem(Parser *parser, Span span, const char *message);

// mnemonics.c: whether an asm statement, as clang prints it, has no jump, call or repetition.
bool assembly_runs_through(Arena *arena, const char *architecture, const char *statement);

// words.c

bool is_among(const char *name, const char *names); // `names` are separated by spaces

// Past the comment, literal or line splice that starts at `at`, or else past one byte.
size_t skip_piece(Bytes text, size_t at);

// Calls `visit` on each name in a stretch of text, outside comments and literals, until it returns
// true. Tells whether it did.
typedef bool NameVisitor(void *context, const char *name);
bool visit_names(Bytes text, NameVisitor *visit, void *context);

// A `#define` in a file's text.
typedef struct {
  const char *name;
  size_t name_end; // an offset in the file
  Bytes rest;      // the parameters and the body
} Define;
typedef VECTOR(Define) Defines;
Defines find_defines(Arena *arena, Bytes text);

// macros.c: parses, with each assertion macro turned into a call of ASSERTION_MARKER, whose
// arguments are an AssertionMode, the condition's text and the condition. Sets `parser->clang`.
#define ASSERTION_MARKER "__summa_assert"
#define UNREADABLE_MARKER "__summa_unreadable" // stands for a condition that does not compile
typedef enum { ASSERTION_EVALUATED, ASSERTION_COMPILED_OUT, ASSERTION_EITHER } AssertionMode;
enum CXErrorCode parse_with_markers(Parser *parser, CXIndex index);
bool is_marker_file(const char *path);
bool is_assertion_name(const Parser *parser, const char *name);

// aims.c: fills the `aims` of the unit's instructions, once all is lowered.
void find_aims(Parser *parser);

// errors.c: reports the compile errors, and tells for each declaration whether one has spoiled it.
Bitset find_spoiled(Parser *parser, Cursors declarations);
void suspect_names_in(Parser *parser, CXCursor declaration);
void suspect_macro_bodies(Parser *parser);
