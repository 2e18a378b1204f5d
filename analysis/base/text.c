#include "summa/text.h"

#include <ctype.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>

// Lengthens the text, and gives the start of the new part. A terminator always follows it.
static char *extend(Text *text, size_t length) {
  if (text->length + length >= text->capacity) {
    text->capacity = 2 * text->length + length + 1;
    char *larger = arena_array(text->arena, char, text->capacity);
    if (text->length) memcpy(larger, text->characters, text->length);
    text->characters = larger;
  }
  text->length += length;
  text->characters[text->length] = '\0';
  return text->characters + text->length - length;
}

void text_append_bytes(Text *text, const char *bytes, size_t length) {
  if (length) memcpy(extend(text, length), bytes, length);
}

void text_append(Text *text, const char *string) {
  text_append_bytes(text, string, strlen(string));
}

__attribute__((format(printf, 2, 0))) static void print(Text *text, const char *format,
                                                        va_list arguments) {
  va_list measured;
  va_copy(measured, arguments);
  int length = vsnprintf(NULL, 0, format, measured);
  va_end(measured);
  size_t room = length > 0 ? (size_t)length : 0;
  (void)vsnprintf(extend(text, room), room + 1, format, arguments);
}

void text_print(Text *text, const char *format, ...) {
  va_list arguments;
  va_start(arguments, format);
  print(text, format, arguments);
  va_end(arguments);
}

void text_append_decimal(Text *text, bool is_negative, unsigned __int128 magnitude) {
  char digits[40];
  size_t first = sizeof digits;
  do {
    digits[--first] = (char)('0' + magnitude % 10);
    magnitude /= 10;
  } while (magnitude);
  if (is_negative) text_append(text, "-");
  text_append_bytes(text, digits + first, sizeof digits - first);
}

const char *text_string(const Text *text) { return text->characters ? text->characters : ""; }

char *string_copy(Arena *arena, const char *string) {
  return string ? arena_copy(arena, string, strlen(string) + 1) : NULL;
}

char *string_format(Arena *arena, const char *format, ...) {
  Text text = {.arena = arena};
  va_list arguments;
  va_start(arguments, format);
  print(&text, format, arguments);
  va_end(arguments);
  return text.characters;
}

bool is_name_character(int character) {
  character &= 0xff;
  return isalnum(character) || character == '_' || character == '$' || character >= 0x80;
}

bool strings_have(Strings strings, const char *string) {
  for (size_t i = 0; i < strings.count; i++)
    if (strcmp(strings.items[i], string) == 0) return true;
  return false;
}
