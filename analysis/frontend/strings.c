// String literals. libclang gives only their spelling, as clang would print it.
#include "tree.h"

#include "summa/hash.h"

#include <ctype.h>
#include <inttypes.h>
#include <string.h>

static uint32_t read_digits(const char **at, unsigned base, size_t most) {
  uint32_t value = 0;
  for (; most && isxdigit((unsigned char)**at); most--, (*at)++)
    value = value * base + (uint32_t)(isdigit(**at) ? **at - '0' : tolower(**at) - 'a' + 10);
  return value;
}

static uint32_t read_escape(const char **at) {
  static const char letters[] = "abfnrtve", meanings[] = "\a\b\f\n\r\t\v\033";
  if (isdigit((unsigned char)**at)) return read_digits(at, 8, 3);
  char letter = *(*at)++;
  if (letter == 'x' || letter == 'U') return read_digits(at, 16, 8);
  if (letter == 'u') return read_digits(at, 16, 4);
  const char *known = strchr(letters, letter);
  return (unsigned char)(known ? meanings[known - letters] : letter);
}

CodeUnits string_units(Parser *parser, const Node *literal) {
  Arena *arena = parser->scratch;
  const char *at = cursor_string(arena, clang_getCursorSpelling(literal->cursor));
  CodeUnits units = {0};
  for (at += strcspn(at, "\""); *at;) {
    char first = *at++;
    if (first == '"') continue;
    uint32_t unit = first == '\\' && *at ? read_escape(&at) : (unsigned char)first;
    if (unit > 0xffff && literal->type->target->size == 2) {
      vector_push(arena, &units, 0xd800 + ((unit - 0x10000) >> 10));
      unit = 0xdc00 + (unit & 0x3ff);
    }
    vector_push(arena, &units, unit);
  }
  return units;
}

const char *string_text(Parser *parser, const Node *literal) {
  CodeUnits units = string_units(parser, literal);
  char *text = arena_array(parser->arena, char, units.count + 1);
  for (size_t i = 0; i < units.count; i++) text[i] = (char)units.items[i];
  return text;
}

// A literal is named by its content, which does not move when the source does.
Entity *string_entity(Parser *parser, const Node *literal) {
  const char *spelling = cursor_string(parser->scratch, clang_getCursorSpelling(literal->cursor));
  Hash hash = hash_bytes((Bytes){(const uint8_t *)spelling, strlen(spelling)});
  const char *link = string_format(parser->arena, "string.%016" PRIx64 "%016" PRIx64 "@%s",
                                   hash.high, hash.low, parser->request->unit_name);
  Entity *entity = name_map_get(&parser->linked, link);
  if (entity) return entity;
  entity = entity_add(parser, ENTITY_GLOBAL, literal->type, link);
  entity->tree = (Node *)literal;
  entity->is_defined = entity->symbol.is_read_only = entity->symbol.may_escape = true;
  if (literal->type->target->size == 1) entity->symbol.text = string_text(parser, literal);
  return entity;
}
