// The serial form of everything that is hashed, stored or sent to a worker.
#pragma once

#include "summa/vector.h"

#include <stdbool.h>
#include <stdint.h>

typedef struct {
  const uint8_t *data;
  size_t length;
} Bytes;

// Start with `(Writer){.arena = arena}`.
typedef struct {
  Arena *arena;
  uint8_t *data;
  size_t length, capacity;
} Writer;

void write_unsigned(Writer *writer, uint64_t value);
void write_signed(Writer *writer, int64_t value);
void write_double(Writer *writer, double value);
void write_string(Writer *writer, const char *string); // may be null
void write_strings(Writer *writer, Strings strings);
void write_bytes(Writer *writer, Bytes bytes);
Bytes writer_bytes(const Writer *writer);

// Start with `(Reader){.arena = arena, .bytes = bytes}`. What is read is copied into the arena.
// Malformed input sets `failed`, and every later read gives zero or an empty string, so a caller
// checks once, at the end.
typedef struct {
  Arena *arena;
  Bytes bytes;
  size_t position;
  bool failed;
} Reader;

uint64_t read_unsigned(Reader *reader);
uint64_t read_below(Reader *reader, uint64_t limit); // fails unless the value is below `limit`
bool read_bool(Reader *reader);                      // a flag: fails unless it is 0 or 1
size_t read_count(Reader *reader); // of items that take a byte or more; fails if they cannot fit
int64_t read_signed(Reader *reader);
double read_double(Reader *reader);
const char *read_string(Reader *reader);          // fails on a null
const char *read_optional_string(Reader *reader); // may give null
Strings read_strings(Reader *reader);
Bytes read_bytes(Reader *reader);
