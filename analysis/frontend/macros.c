// Runs libclang so that assertion macros, and comments that state things, survive the preprocessor.
//
// A header that stands before the system's <assert.h> redefines `assert`. Any other assertion macro
// has its `#define` overwritten in a copy of its file, byte for byte so that no position moves, and
// the unit is parsed again. So it is with comments: see comments.h.
#include "comments.h"

#include <ctype.h>
#include <string.h>

#define PRELUDE_PATH SUMMA_RESOURCE_DIR "/include/__summa_prelude.h"
#define ASSERT_PATH SUMMA_RESOURCE_DIR "/include/assert.h"

// A condition that is compiled out may name what does not exist. Defining __summa_skip_LINE
// replaces the conditions on that line. The short names fit into any `#define`: A, B and C follow
// AssertionMode, and a, b and c are their forms as whole statements.
static const char prelude[] =
    "#pragma clang system_header\n"
    "void " ASSERTION_MARKER "(int, const char *, int);\n"
    "int " UNREADABLE_MARKER "(void);\n"
    "#define __summa_second(first, second, ...) second\n"
    "#define __summa_pick(...) __summa_second(__VA_ARGS__)\n"
    "#define __summa_paste(line) __summa_skip_##line\n"
    "#define __summa_skip(line) __summa_paste(line)\n"
    "#define __summa_try(...) __summa_pick(__summa_skip(__LINE__), !!(__VA_ARGS__), ~)\n"
    "#define $A(c, ...) " ASSERTION_MARKER "(0, #c, !!(c))\n"
    "#define $B(c, ...) " ASSERTION_MARKER "(1, #c, __summa_try(c))\n"
    "#define $C(c, ...) " ASSERTION_MARKER "(2, #c, __summa_try(c))\n"
    "#define $a(c, ...) { " ASSERTION_MARKER "(0, #c, !!(c)); }\n"
    "#define $b(c, ...) { " ASSERTION_MARKER "(1, #c, __summa_try(c)); }\n"
    "#define $c(c, ...) { " ASSERTION_MARKER "(2, #c, __summa_try(c)); }\n";

static const char assert_header[] =
    "#if __has_include_next(<assert.h>)\n"
    "#include_next <assert.h>\n"
    "#endif\n"
    "#undef assert\n"
    "#ifdef NDEBUG\n"
    "#define assert(...) " ASSERTION_MARKER "(1, #__VA_ARGS__, __summa_try(__VA_ARGS__))\n"
    "#else\n"
    "#define assert(...) " ASSERTION_MARKER "(0, #__VA_ARGS__, !!(__VA_ARGS__))\n"
    "#endif\n";

typedef struct {
  Parser *parser;
  CXIndex index;
  Strings flags;
  Map skipped_lines;
  VECTOR(struct CXUnsavedFile) files;
} Invocation;

bool is_marker_file(const char *path) {
  return strcmp(path, PRELUDE_PATH) == 0 || strcmp(path, ASSERT_PATH) == 0;
}

bool is_assertion_name(const Parser *parser, const char *name) {
  const Strings *names = &parser->request->assertion_names;
  for (size_t i = 0; i < names->count; i++)
    if (strcmp(names->items[i], name) == 0) return true;
  return is_among(name, "assert __VERIFIER_assert");
}

// A later text for a path replaces an earlier one.
static void add_file(Invocation *invocation, const char *path, const void *text, size_t length) {
  vector_push(invocation->parser->scratch, &invocation->files,
              (struct CXUnsavedFile){path, length ? text : "", length});
}

static Invocation invocation_for(Parser *parser, CXIndex index) {
  static const char *const before[] = {"-resource-dir", SUMMA_RESOURCE_DIR, "-include",
                                       PRELUDE_PATH};
  static const char *const after[] = {"-w", "-ferror-limit=0", "-fdollars-in-identifiers", "-xc"};
  const ParseRequest *request = parser->request;
  Arena *arena = parser->scratch;
  Invocation invocation = {.parser = parser, .index = index};
  for (size_t i = 0; i < sizeof before / sizeof *before; i++)
    vector_push(arena, &invocation.flags, before[i]);
  if (request->directory)
    vector_push(arena, &invocation.flags,
                string_format(arena, "-working-directory=%s", request->directory));
  for (size_t i = 0; i < request->flags.count; i++)
    if (!is_among(request->flags.items[i], "-fwrapv-pointer -fno-wrapv-pointer")) // new in Clang 20
      vector_push(arena, &invocation.flags, request->flags.items[i]);
  for (size_t i = 0; i < sizeof after / sizeof *after; i++)
    vector_push(arena, &invocation.flags, after[i]);
  add_file(&invocation, PRELUDE_PATH, prelude, strlen(prelude));
  add_file(&invocation, ASSERT_PATH, assert_header, strlen(assert_header));
  for (size_t i = 0; i < request->unsaved.count; i++) {
    const UnsavedFile *file = &request->unsaved.items[i];
    add_file(&invocation, file->path, file->content.data, file->content.length);
  }
  return invocation;
}

static enum CXErrorCode run(Invocation *invocation) {
  Parser *parser = invocation->parser;
  clang_disposeTranslationUnit(parser->clang);
  parser->clang = NULL;
  enum CXErrorCode code = clang_parseTranslationUnit2(
      invocation->index, parser->request->path, invocation->flags.items,
      (int)invocation->flags.count, invocation->files.items, (unsigned)invocation->files.count,
      CXTranslationUnit_KeepGoing | CXTranslationUnit_VisitImplicitAttributes, &parser->clang);
  if (code == CXError_Success) files_collect(parser);
  return code;
}

// Skips the compiled-out conditions on each line of the macro call that begins at `call`.
static void skip_lines_of(Invocation *invocation, Span call) {
  Arena *arena = invocation->parser->scratch;
  Bytes text = invocation->parser->contents.items[call.file];
  uint32_t last = call.line;
  for (size_t at = call.begin, depth = 0; at < text.length; at++) {
    last += text.data[at] == '\n';
    depth += text.data[at] == '(';
    if (depth ? text.data[at] == ')' && !--depth : text.data[at] == ';') break;
  }
  for (uint32_t line = call.line; line <= last; line++) {
    if (map_get(&invocation->skipped_lines, line)) continue;
    const char *flag = string_format(arena, "-D__summa_skip_%u=~," UNREADABLE_MARKER "()", line);
    map_put(arena, &invocation->skipped_lines, line, flag);
    vector_push(arena, &invocation->flags, flag);
  }
}

// Parses, and once more if an error lies in a macro call that may be a compiled-out assertion.
static enum CXErrorCode run_and_skip(Invocation *invocation) {
  Parser *parser = invocation->parser;
  enum CXErrorCode code = run(invocation);
  if (code != CXError_Success) return code;
  size_t flag_count = invocation->flags.count;
  unsigned count = clang_getNumDiagnostics(parser->clang); // which rebuilds them all, so ask once
  for (unsigned i = 0; i < count; i++) {
    CXDiagnostic diagnostic = clang_getDiagnostic(parser->clang, i);
    CXSourceLocation location = clang_getDiagnosticLocation(diagnostic);
    unsigned spelled = 0;
    clang_getSpellingLocation(location, NULL, NULL, NULL, &spelled);
    Span call = span_of_expansion(parser, clang_getRange(location, location));
    if (call.line && call.begin != spelled) skip_lines_of(invocation, call);
    clang_disposeDiagnostic(diagnostic);
  }
  return invocation->flags.count == flag_count ? code : run(invocation);
}

typedef struct {
  const Parser *parser;
  const char *parameter;
  bool starts_with_it, forwards;
} BodyReading;

static bool take_parameter(void *context, const char *name) {
  BodyReading *reading = context;
  reading->parameter = string_copy(reading->parser->scratch, name);
  return true;
}

static bool is_parameter(void *context, const char *name) {
  return strcmp(((BodyReading *)context)->parameter, name) == 0;
}

static bool read_first_name(void *context, const char *name) {
  BodyReading *reading = context;
  reading->starts_with_it = is_parameter(context, name);
  reading->forwards = is_assertion_name(reading->parser, name);
  return !is_among(name, "do if void __builtin_expect __extension__");
}

// The letter of the prelude's macro that replaces this one, or 0 if it hands its condition to
// another assertion.
static char replacement_for(const Parser *parser, Bytes rest) {
  const uint8_t *close = memchr(rest.data, ')', rest.length);
  if (!close || *rest.data != '(' || close - rest.data < 2) return 0;
  Bytes parameters = {rest.data, (size_t)(close - rest.data)};
  Bytes body = {close + 1, rest.length - parameters.length - 1};
  BodyReading reading = {.parser = parser, .parameter = "__VA_ARGS__"};
  visit_names(parameters, take_parameter, &reading);
  visit_names(body, read_first_name, &reading);
  if (reading.forwards) return 0;
  AssertionMode mode = reading.starts_with_it                      ? ASSERTION_EVALUATED
                       : visit_names(body, is_parameter, &reading) ? ASSERTION_EITHER
                                                                   : ASSERTION_COMPILED_OUT;
  while (body.length && isspace(body.data[body.length - 1])) body.length--;
  bool is_statement = body.length && strchr(";}", body.data[body.length - 1]);
  return (char)((is_statement ? 'a' : 'A') + mode);
}

static void overwrite_defines(Invocation *invocation, const char *path, Bytes text) {
  Parser *parser = invocation->parser;
  Defines defines = find_defines(parser->scratch, text);
  char *changed = NULL;
  for (size_t i = 0; i < defines.count; i++) {
    const Define *define = &defines.items[i];
    if (!is_assertion_name(parser, define->name)) continue;
    char letter = replacement_for(parser, define->rest);
    if (!letter || memchr(define->rest.data, '\n', 3)) continue;
    if (!changed) changed = arena_copy(parser->scratch, text.data, text.length);
    char *rest = changed + define->name_end;
    for (size_t at = 0; at < define->rest.length; at++)
      if (rest[at] != '\n' && rest[at] != '\r') rest[at] = ' ';
    rest[1] = '$';
    rest[2] = letter;
  }
  if (!changed) return;
  Bytes original = {arena_copy(parser->scratch, text.data, text.length), text.length};
  name_map_put(parser->scratch, &parser->originals, path,
               arena_copy(parser->scratch, &original, sizeof original));
  add_file(invocation, path, changed, text.length);
}

static bool may_define_assertion(const Parser *parser, size_t file, bool has_assert_header) {
  const UnitFile *entry = &parser->unit->files.items[file];
  Bytes text = parser->contents.items[file];
  bool is_assert_header = strcmp(basename(entry->path), "assert.h") == 0;
  if (!text.length || (entry->is_system && is_assert_header && has_assert_header)) return false;
  const Strings *names = &parser->request->assertion_names;
  for (size_t i = 0; i < names->count; i++)
    if (memmem(text.data, text.length, names->items[i], strlen(names->items[i]))) return true;
  return (!entry->is_system || is_assert_header) && memmem(text.data, text.length, "assert(", 7);
}

static enum CXErrorCode mark_assertions(Invocation *invocation) {
  Parser *parser = invocation->parser;
  enum CXErrorCode code = run_and_skip(invocation);
  if (code != CXError_Success) return code;
  size_t file_count = invocation->files.count;
  CXFile header = clang_getFile(parser->clang, ASSERT_PATH);
  bool has_assert_header = header && clang_getFileContents(parser->clang, header, NULL);
  for (size_t i = 0; i < parser->contents.count; i++)
    if (may_define_assertion(parser, i, has_assert_header))
      overwrite_defines(invocation, parser->unit->files.items[i].path, parser->contents.items[i]);
  if (invocation->files.count == file_count) return code;

  // A macro that does not fit its replacement, as when its value is used, stays as it was written.
  unsigned error_count = clang_getNumDiagnostics(parser->clang);
  code = run_and_skip(invocation);
  if (code == CXError_Success && clang_getNumDiagnostics(parser->clang) <= error_count) return code;
  invocation->files.count = file_count;
  return run(invocation);
}

// The file's text as clang has it, which may be changed already.
static char *copy_of_file(Invocation *invocation, uint32_t file) {
  Parser *parser = invocation->parser;
  const char *path = parser->unit->files.items[file].path;
  Bytes text = parser->contents.items[file];
  if (!name_map_get(&parser->originals, path)) {
    Bytes original = {arena_copy(parser->scratch, text.data, text.length), text.length};
    name_map_put(parser->scratch, &parser->originals, path,
                 arena_copy(parser->scratch, &original, sizeof original));
  }
  const void *latest = text.data;
  for (size_t i = 0; i < invocation->files.count; i++)
    if (strcmp(invocation->files.items[i].Filename, path) == 0)
      latest = invocation->files.items[i].Contents;
  char *copy = arena_copy(parser->scratch, latest, text.length);
  add_file(invocation, path, copy, text.length);
  return copy;
}

// A comment that is malformed gets a probe in the first round, and is left alone after that.
static void overwrite_comments(Invocation *invocation, bool probes) {
  Parser *parser = invocation->parser;
  char **copies = arena_array(parser->scratch, char *, parser->contents.count);
  for (size_t i = 0; i < parser->comments.count; i++) {
    Comment *comment = parser->comments.items[i];
    if (comment->shown.problem && comment->is_in_directive) comment->is_compiled = true;
    if (comment->shown.problem && (!probes || comment->is_compiled)) continue;
    char **copy = &copies[comment->whole.file];
    if (!*copy) *copy = copy_of_file(invocation, comment->whole.file);
    write_marker(parser, i, *copy);
    if (comment->start && probes)
      vector_push(parser->scratch, &invocation->flags,
                  string_format(parser->scratch, "-D__summa_start_%zu=%s", i, comment->start));
  }
}

static bool has_comment_in_use(const Parser *parser) {
  for (size_t i = 0; i < parser->comments.count; i++)
    if (!parser->comments.items[i]->shown.problem) return true;
  return false;
}

// Each round that fails refuses a comment, so the last has no more errors than the file has itself.
static enum CXErrorCode mark_comments(Invocation *invocation) {
  Parser *parser = invocation->parser;
  ClangErrors before = clang_errors(parser);
  size_t file_count = invocation->files.count;
  add_file(invocation, PRELUDE_PATH,
           string_format(parser->scratch, "%s%s", prelude, comment_prelude),
           strlen(prelude) + strlen(comment_prelude));
  for (bool is_first = true; is_first || has_comment_in_use(parser); is_first = false) {
    invocation->files.count = file_count + 1;
    overwrite_comments(invocation, is_first);
    if (run(invocation) != CXError_Success) break;
    if (!blame_comments(parser, before)) return CXError_Success;
  }
  invocation->files.count = file_count;
  return run(invocation);
}

enum CXErrorCode parse_with_markers(Parser *parser, CXIndex index) {
  Invocation invocation = invocation_for(parser, index);
  enum CXErrorCode code = mark_assertions(&invocation);
  if (code == CXError_Success) find_comments(parser);
  return parser->comments.count ? mark_comments(&invocation) : code;
}
