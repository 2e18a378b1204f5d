// Strings in an arena.
#pragma once

#include "summa/arena.h"
#include "summa/vector.h"

#include <stdbool.h>

// A string under construction. Start with `(Text){.arena = arena}`.
typedef struct {
  Arena *arena;
  char *characters;
  size_t length, capacity;
} Text;

void text_append(Text *text, const char *string);
void text_append_bytes(Text *text, const char *bytes, size_t length);
void text_print(Text *text, const char *format, ...) __attribute__((format(printf, 2, 3)));
void text_append_decimal(Text *text, bool is_negative, unsigned __int128 magnitude);
const char *text_string(const Text *text); // never null

char *string_copy(Arena *arena, const char *string); // null stays null
char *string_format(Arena *arena, const char *format, ...) __attribute__((format(printf, 2, 3)));

// Whether this byte can be part of a C identifier.
bool is_name_character(int character);

bool strings_have(Strings strings, const char *string);
