// The files of a unit: their texts, and positions in them.
#include "parser.h"

#include "summa/hash.h"

#include <ctype.h>
#include <string.h>

static const char *spelled_path(Parser *parser, CXFile file) {
  const char *path = cursor_string(parser->arena, clang_getFileName(file));
  const char *directory = parser->request->directory;
  return *path == '/' || !directory ? path : string_format(parser->arena, "%s/%s", directory, path);
}

static const char *path_of(Parser *parser, CXFile file) {
  if (!parser->unit->files.count) return string_copy(parser->arena, parser->request->path);
  const char *path = cursor_string(parser->arena, clang_File_tryGetRealPathName(file));
  return *path == '/' ? path : spelled_path(parser, file);
}

// The files of the markers are not the user's, and count as the main file.
static uint32_t file_index(Parser *parser, CXFile file) {
  size_t index = 0;
  if (!file || map_get_index(&parser->file_indices, (uintptr_t)file, &index))
    return (uint32_t)index;
  Unit *unit = parser->unit;
  const char *path = path_of(parser, file);
  if (is_marker_file(path)) return 0;
  while (index < unit->files.count && strcmp(unit->files.items[index].path, path) != 0) index++;
  map_put_index(parser->scratch, &parser->file_indices, (uintptr_t)file, index);
  if (index < unit->files.count) return (uint32_t)index;

  Bytes text = {0};
  text.data = (const uint8_t *)clang_getFileContents(parser->clang, file, &text.length);
  const Bytes *original = name_map_get(&parser->originals, path);
  if (original) text = *original;
  CXSourceLocation start = clang_getLocationForOffset(parser->clang, file, 0);
  bool is_system = index && clang_Location_isInSystemHeader(start);
  vector_push(parser->scratch, &parser->contents, text);
  const char *spelled = spelled_path(parser, file);
  vector_push(
      parser->arena, &unit->files,
      (UnitFile){path, is_system, hash_bytes(text).low, strcmp(spelled, path) ? spelled : NULL});
  return (uint32_t)index;
}

static void add_inclusion(CXFile file, CXSourceLocation *stack, unsigned depth, CXClientData data) {
  (void)stack;
  (void)depth;
  file_index(data, file);
}

void files_collect(Parser *parser) {
  parser->unit->files.count = parser->contents.count = 0;
  parser->file_indices = (Map){0};
  file_index(parser, clang_getFile(parser->clang, parser->request->path));
  clang_getInclusions(parser->clang, add_inclusion, parser);
}

typedef void Locator(CXSourceLocation, CXFile *, unsigned *, unsigned *, unsigned *);

static Span span_at(Parser *parser, CXSourceLocation location, Locator *locate) {
  CXFile file = NULL;
  Span span = {0};
  locate(location, &file, &span.line, &span.column, &span.begin);
  span.file = file_index(parser, file);
  if (!file || span.begin > parser->contents.items[span.file].length) return (Span){0};
  span.end = span.begin;
  return span;
}

static Span span_between(Parser *parser, CXSourceRange range, Locator *locate) {
  Span span = span_at(parser, clang_getRangeStart(range), locate);
  Span end = span_at(parser, clang_getRangeEnd(range), locate);
  if (end.file == span.file && end.begin > span.begin) span.end = end.begin;
  return span;
}

Span span_of_name(Parser *parser, CXSourceLocation location) {
  Span span = span_at(parser, location, clang_getFileLocation);
  Bytes text = parser->contents.items[span.file];
  while (span.end < text.length && is_name_character(text.data[span.end])) span.end++;
  if (span.end == span.begin && span.end < text.length) span.end++;
  return span;
}

Span span_of_extent(Parser *parser, CXCursor cursor) {
  return span_between(parser, clang_getCursorExtent(cursor), clang_getFileLocation);
}

Span span_of_spelled(Parser *parser, CXSourceLocation location) {
  return span_at(parser, location, clang_getSpellingLocation);
}

Span span_of_spelling(Parser *parser, CXCursor cursor) {
  return span_of_spelled(parser, clang_getRangeStart(clang_getCursorExtent(cursor)));
}

// A range that ends in a macro's argument is reported to end where that macro's name begins.
Span span_of_expansion(Parser *parser, CXSourceRange range) {
  Span span = span_between(parser, range, clang_getExpansionLocation);
  Span written = span_between(parser, range, clang_getFileLocation);
  if (written.file == span.file && written.end > span.end) span.end = written.end;
  return span;
}

const char *span_text(Parser *parser, Span span) {
  Bytes content = parser->contents.items[span.file];
  Text text = {.arena = parser->arena};
  for (size_t at = span.begin; at < span.end; at++) {
    if (!isspace(content.data[at]))
      text_append_bytes(&text, (const char *)content.data + at, 1);
    else if (text.length && text.characters[text.length - 1] != ' ')
      text_append(&text, " ");
  }
  return text_string(&text);
}

void add_problem(Parser *parser, Span span, const char *message) {
  const char *path = parser->unit->files.items[span.file].path;
  vector_push(parser->arena, &parser->unit->problems,
              (Problem){path, span.line, span.column, message});
}
