#include "summa/bytes.h"

#include <string.h>

static void append(Writer *writer, const void *data, size_t length) {
  if (!length) return;
  if (writer->length + length > writer->capacity) {
    writer->capacity = 2 * writer->length + length + 64;
    uint8_t *larger = arena_array(writer->arena, uint8_t, writer->capacity);
    if (writer->length) memcpy(larger, writer->data, writer->length);
    writer->data = larger;
  }
  memcpy(writer->data + writer->length, data, length);
  writer->length += length;
}

// Seven bits to a byte, lowest first; the top bit says that more follow.
void write_unsigned(Writer *writer, uint64_t value) {
  uint8_t encoded[10];
  size_t length = 0;
  for (; value >= 0x80; value >>= 7) encoded[length++] = (uint8_t)(value | 0x80);
  encoded[length++] = (uint8_t)value;
  append(writer, encoded, length);
}

void write_signed(Writer *writer, int64_t value) {
  write_unsigned(writer, value < 0 ? ~((uint64_t)value << 1) : (uint64_t)value << 1);
}

void write_double(Writer *writer, double value) {
  uint64_t bits;
  memcpy(&bits, &value, sizeof bits);
  write_unsigned(writer, __builtin_bswap64(bits));
}

void write_bytes(Writer *writer, Bytes bytes) {
  write_unsigned(writer, bytes.length);
  append(writer, bytes.data, bytes.length);
}

// A string keeps its terminator, so that no bytes at all can stand for null.
void write_string(Writer *writer, const char *string) {
  write_bytes(writer, (Bytes){(const uint8_t *)string, string ? strlen(string) + 1 : 0});
}

Bytes writer_bytes(const Writer *writer) { return (Bytes){writer->data, writer->length}; }

static uint64_t fail(Reader *reader) {
  reader->failed = true;
  return 0;
}

uint64_t read_unsigned(Reader *reader) {
  uint64_t value = 0;
  for (unsigned shift = 0; shift < 64; shift += 7) {
    if (reader->failed || reader->position == reader->bytes.length) break;
    uint8_t byte = reader->bytes.data[reader->position++];
    value |= (uint64_t)(byte & 0x7f) << shift;
    if (byte < 0x80) return value;
  }
  return fail(reader);
}

uint64_t read_below(Reader *reader, uint64_t limit) {
  uint64_t value = read_unsigned(reader);
  return value < limit ? value : fail(reader);
}

bool read_bool(Reader *reader) { return read_below(reader, 2); }

size_t read_count(Reader *reader) {
  uint64_t count = read_unsigned(reader);
  return count <= reader->bytes.length - reader->position ? count : fail(reader);
}

int64_t read_signed(Reader *reader) {
  uint64_t bits = read_unsigned(reader);
  return (int64_t)(bits & 1 ? ~(bits >> 1) : bits >> 1);
}

double read_double(Reader *reader) {
  uint64_t bits = __builtin_bswap64(read_unsigned(reader));
  double value;
  memcpy(&value, &bits, sizeof value);
  return value;
}

Bytes read_bytes(Reader *reader) {
  size_t length = read_count(reader);
  if (!length) return (Bytes){0};
  Bytes bytes = {arena_copy(reader->arena, reader->bytes.data + reader->position, length), length};
  reader->position += length;
  return bytes;
}

const char *read_optional_string(Reader *reader) {
  Bytes bytes = read_bytes(reader);
  if (bytes.length && bytes.data[bytes.length - 1] != 0) fail(reader);
  return reader->failed ? "" : (const char *)bytes.data;
}

const char *read_string(Reader *reader) {
  const char *string = read_optional_string(reader);
  if (!string) fail(reader);
  return string ? string : "";
}

void write_strings(Writer *writer, Strings strings) {
  write_unsigned(writer, strings.count);
  for (size_t i = 0; i < strings.count; i++) write_string(writer, strings.items[i]);
}

Strings read_strings(Reader *reader) {
  Strings strings = {0};
  for (size_t left = read_count(reader); left && !reader->failed; left--)
    vector_push(reader->arena, &strings, read_string(reader));
  return strings;
}
