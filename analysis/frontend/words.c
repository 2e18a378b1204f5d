// A plain reading of text, with no preprocessor: its names and its `#define` lines.
#include "parser.h"

#include <ctype.h>
#include <string.h>

bool is_among(const char *name, const char *names) {
  size_t length = strlen(name);
  if (!length) return false;
  for (const char *at = names; (at = strstr(at, name)); at++)
    if ((at == names || at[-1] == ' ') && (at[length] == ' ' || !at[length])) return true;
  return false;
}

static bool starts_with(Bytes text, size_t at, const char *start) {
  size_t length = strlen(start);
  return at + length <= text.length && memcmp(text.data + at, start, length) == 0;
}

static size_t skip_splice(Bytes text, size_t at) {
  if (starts_with(text, at, "\\\n")) return at + 2;
  return starts_with(text, at, "\\\r\n") ? at + 3 : at;
}

size_t skip_piece(Bytes text, size_t at) {
  uint8_t first = text.data[at];
  if (first == '\\' && skip_splice(text, at) != at) return skip_splice(text, at);
  if (first == '/' && starts_with(text, at, "/*")) {
    const uint8_t *end = memmem(text.data + at + 2, text.length - at - 2, "*/", 2);
    return end ? (size_t)(end - text.data) + 2 : text.length;
  }
  bool is_quote = first == '"' || first == '\'';
  if (!is_quote && !(first == '/' && starts_with(text, at, "//"))) return at + 1;
  for (at++; at < text.length && text.data[at] != '\n'; at++) {
    if (is_quote && text.data[at] == first) return at + 1;
    if (text.data[at] == '\\') at += starts_with(text, at, "\\\r\n") ? 2 : 1;
  }
  return at < text.length ? at : text.length;
}

static size_t skip_name(Bytes text, size_t at) {
  while (at < text.length && is_name_character(text.data[at])) at++;
  return at;
}

static size_t skip_blanks(Bytes text, size_t at) {
  while (at < text.length && isblank(text.data[at])) at++;
  return at;
}

bool visit_names(Bytes text, NameVisitor *visit, void *context) {
  char name[256];
  for (size_t at = 0; at < text.length;) {
    size_t end = skip_name(text, at);
    if (end == at) {
      at = skip_piece(text, at);
      continue;
    }
    size_t length = end - at < sizeof name ? end - at : sizeof name - 1;
    memcpy(name, text.data + at, length);
    name[length] = 0;
    if (visit(context, name)) return true;
    at = end;
  }
  return false;
}

Defines find_defines(Arena *arena, Bytes text) {
  Defines defines = {0};
  for (size_t at = 0; at < text.length;) {
    if (text.data[at] != '#') {
      at = skip_piece(text, at);
      continue;
    }
    at = skip_blanks(text, at + 1);
    if (!starts_with(text, at, "define")) continue;
    size_t begin = skip_blanks(text, at + strlen("define"));
    size_t end = skip_name(text, begin);
    for (at = end; at < text.length && text.data[at] != '\n';) at = skip_piece(text, at);
    const char *name = string_format(arena, "%.*s", (int)(end - begin), text.data + begin);
    vector_push(arena, &defines, (Define){name, end, {text.data + end, at - end}});
  }
  return defines;
}
