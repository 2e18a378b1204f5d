// The serial form of a footprint.
#include "usage.h"

#include <stdlib.h>
#include <string.h>

enum { NESTING_LIMIT = 16 };

static void write_type(Writer *writer, IrType type) {
  write_unsigned(writer, ((type.bits * 3U) + type.kind) * 2 + type.is_signed);
}

static IrType read_type(Reader *reader) {
  uint64_t code = read_below(reader, UINT64_C(129) * 6);
  return (IrType){(IrTypeKind)(code / 2 % 3), (uint8_t)(code / 6), code % 2};
}

static void write_claims(Writer *writer, const IrAccess *access) {
  write_type(writer, access->type);
  write_unsigned(writer, access->size);
  write_unsigned(writer,
                 (access->bit_offset * 4U) + (access->is_bit_field * 2U) + access->aliases_all);
  write_unsigned(writer, access->stride);
  write_string(writer, access->record);
  write_unsigned(writer, access->record ? access->record_offset : 0);
  write_string(writer, access->member);
  write_string(writer, access->view);
  write_string(writer, access->target);
  write_string(writer, access->field);
  write_string(writer, access->owner);
  write_unsigned(writer, access->owner ? access->field_offset : 0);
}

static IrAccess read_claims(Reader *reader) {
  IrAccess access = {.type = read_type(reader)};
  access.size = (uint32_t)read_unsigned(reader);
  uint64_t flags = read_unsigned(reader);
  access.bit_offset = (uint8_t)(flags / 4);
  access.is_bit_field = flags & 2;
  access.aliases_all = flags & 1;
  access.stride = (uint32_t)read_unsigned(reader);
  access.record = read_optional_string(reader);
  access.record_offset = read_unsigned(reader);
  access.member = read_optional_string(reader);
  access.view = read_optional_string(reader);
  access.target = read_optional_string(reader);
  access.field = read_optional_string(reader);
  access.owner = read_optional_string(reader);
  access.field_offset = read_unsigned(reader);
  return access;
}

static void write_location(Writer *writer, const Location *location);
static Location read_location(Reader *reader, size_t depth);

static void write_path(Writer *writer, const Path *path) {
  write_unsigned(writer, path->kind);
  write_unsigned(writer,
                 (path->index * UINT64_C(4)) + (path->is_new * UINT64_C(2)) + path->escapes);
  write_string(writer, path->name);
  if (path->kind == PATH_CONTENT) write_location(writer, path->location);
  if (path->kind != PATH_GLOBAL) return;
  const IrSymbol *symbol = &path->symbol;
  write_string(writer, symbol->link);
  write_string(writer, symbol->name);
  write_string(writer, symbol->target);
  write_unsigned(writer, symbol->size);
  write_unsigned(writer,
                 (symbol->is_read_only * 4U) + (symbol->may_escape * 2U) + symbol->may_be_null);
}

static const Path *read_path(Reader *reader, size_t depth) {
  Path *path = arena_new(reader->arena, Path);
  reader->failed |= depth > NESTING_LIMIT;
  path->kind = (PathKind)read_below(reader, PATH_CODE + 1);
  uint64_t index = read_unsigned(reader);
  path->index = (uint32_t)(index / 4);
  path->is_new = index & 2;
  path->escapes = index % 2;
  path->name = read_optional_string(reader);
  if (path->kind == PATH_CONTENT) {
    Location location = read_location(reader, depth + 1);
    reader->failed |= !location.base;
    path->location = arena_copy(reader->arena, &location, sizeof location);
  } else if (path->kind == PATH_GLOBAL) {
    path->symbol = (IrSymbol){.kind = IR_GLOBAL, .link = read_string(reader)};
    path->symbol.name = read_optional_string(reader);
    path->symbol.target = read_optional_string(reader);
    path->symbol.size = read_unsigned(reader);
    uint64_t flags = read_unsigned(reader);
    path->symbol.is_read_only = flags & 4;
    path->symbol.may_escape = flags & 2;
    path->symbol.may_be_null = flags & 1;
  }
  return path;
}

static void write_location(Writer *writer, const Location *location) {
  write_unsigned(writer, location->base != NULL);
  if (!location->base) return;
  write_path(writer, location->base);
  write_unsigned(writer, (location->may_extend * 4U) + (location->sets_only_null * 2U) +
                             location->is_vague);
  write_signed(writer, location->offset);
  write_unsigned(writer, location->size);
  write_claims(writer, &location->access);
}

static Location read_location(Reader *reader, size_t depth) {
  if (!read_bool(reader)) return (Location){0};
  Location location = {.base = read_path(reader, depth)};
  uint64_t flags = read_below(reader, 8);
  location.may_extend = flags & 4;
  location.sets_only_null = flags & 2;
  location.is_vague = flags & 1;
  location.offset = read_signed(reader);
  location.size = read_unsigned(reader);
  location.access = read_claims(reader);
  return location;
}

static void write_measure(Writer *writer, Measure measure) {
  write_unsigned(writer, measure.count);
  for (size_t i = 0; i < measure.count; i++) {
    write_signed(writer, measure.items[i].offset);
    write_claims(writer, &measure.items[i].access);
  }
}

static Measure read_measure(Reader *reader) {
  Measure measure = {0};
  for (size_t left = read_count(reader); left && !reader->failed; left--) {
    Link link = {.offset = read_signed(reader)};
    link.access = read_claims(reader);
    vector_push(reader->arena, &measure, link);
  }
  return measure;
}

static void write_item(Writer *writer, const Item *item) {
  write_unsigned(writer, item->kind);
  write_location(writer, &item->at);
  write_measure(writer, item->measure);
  if (item->kind == ITEM_ASSUMES) memory_assumption_write(writer, item->assumption);
  write_unsigned(writer, (item->loan * 128U) + (item->has_sentinel * 64U) +
                             (item->is_catch_all * 32U) + (item->may_be_end * 16U) +
                             (item->is_longest * 8U) + (item->is_loose * 4U) + (item->steers * 2U) +
                             item->rests_on_restrict);
  write_location(writer, &item->value);
  write_unsigned(writer, item->regions.count);
  for (size_t i = 0; i < item->regions.count; i++) write_path(writer, item->regions.items[i]);
}

static bool is_complete(const Item *item) {
  switch (item->kind) {
  case ITEM_RESULT:
  case ITEM_ASSUMES: return true;
  case ITEM_SPARES_LINK: return item->measure.count == 1;
  default: return item->at.base;
  }
}

static Item read_item(Reader *reader) {
  Item item = {.kind = (ItemKind)read_below(reader, ITEM_ASSUMES + 1)};
  item.at = read_location(reader, 0);
  item.measure = read_measure(reader);
  if (item.kind == ITEM_ASSUMES) {
    MemoryAssumption assumption = memory_assumption_read(reader);
    item.assumption = arena_copy(reader->arena, &assumption, sizeof assumption);
  }
  uint64_t flags = read_unsigned(reader);
  item.loan = (LoanKind)(flags / 128 % (LOAN_AIM + 1));
  item.has_sentinel = flags & 64;
  item.is_catch_all = flags & 32;
  item.may_be_end = flags & 16;
  item.is_longest = flags & 8;
  item.is_loose = flags & 4;
  item.steers = flags & 2;
  item.rests_on_restrict = flags & 1;
  item.value = read_location(reader, 0);
  for (size_t left = read_count(reader); left && !reader->failed; left--)
    vector_push(reader->arena, &item.regions, read_path(reader, 0));
  reader->failed |= !is_complete(&item);
  return item;
}

// Something to sort by its serial form.
typedef struct {
  Bytes bytes;
  const void *content;
} Keyed;

static int compare_keyed(const void *left, const void *right) {
  Bytes a = ((const Keyed *)left)->bytes;
  Bytes b = ((const Keyed *)right)->bytes;
  int order = memcmp(a.data, b.data, a.length < b.length ? a.length : b.length);
  return order ? order : (a.length > b.length) - (a.length < b.length);
}

static size_t sort_uniquely(Keyed *all, size_t count) {
  if (!count) return 0;
  qsort(all, count, sizeof *all, compare_keyed);
  size_t kept = 1;
  for (size_t i = 1; i < count; i++)
    if (compare_keyed(&all[kept - 1], &all[i])) all[kept++] = all[i];
  return kept;
}

static void sort_paths(Arena *arena, Paths *paths) {
  Keyed *keyed = arena_array(arena, Keyed, paths->count);
  for (size_t i = 0; i < paths->count; i++) {
    Writer writer = {.arena = arena};
    write_path(&writer, paths->items[i]);
    keyed[i] = (Keyed){writer_bytes(&writer), paths->items[i]};
  }
  paths->count = sort_uniquely(keyed, paths->count);
  for (size_t i = 0; i < paths->count; i++) paths->items[i] = keyed[i].content;
}

Bytes usage_write(Arena *arena, Usage *usage) {
  Keyed *keyed = arena_array(arena, Keyed, usage->items.count);
  for (size_t i = 0; i < usage->items.count; i++) {
    Writer writer = {.arena = arena};
    sort_paths(arena, &usage->items.items[i].regions);
    write_item(&writer, &usage->items.items[i]);
    keyed[i] = (Keyed){writer_bytes(&writer), &usage->items.items[i]};
  }
  size_t count = sort_uniquely(keyed, usage->items.count);
  memset(&usage->items, 0, sizeof usage->items);

  Writer writer = {.arena = arena};
  write_unsigned(&writer, usage->parameters.count);
  for (size_t i = 0; i < usage->parameters.count; i++) {
    const Parameter *parameter = &usage->parameters.items[i];
    write_type(&writer, parameter->type);
    write_unsigned(&writer, (parameter->escapes * 2U) + parameter->steers);
  }
  write_unsigned(&writer, (usage->returns_new * 8U) + (usage->assumes_for_cost * 4U) +
                              (usage->has_result * 2U) + usage->compares_addresses);
  if (usage->returns_new) write_unsigned(&writer, usage->blanks);
  write_measure(&writer, usage->descent.links);
  if (usage->descent.links.count)
    write_unsigned(&writer, (usage->descent.parameter * UINT64_C(2)) + usage->descent.is_strict);
  if (usage->has_result) write_type(&writer, usage->result);
  write_unsigned(&writer, count);
  for (size_t i = 0; i < count; i++) {
    vector_push(arena, &usage->items, *(const Item *)keyed[i].content);
    write_item(&writer, keyed[i].content);
  }
  return writer_bytes(&writer);
}

void usage_set_idle(Usage *usage, uint64_t idle) {
  for (size_t i = 0; i < usage->parameters.count; i++)
    if (usage->parameters.items[i].type.kind == IR_INTEGER)
      usage->parameters.items[i].steers = i >= 64 || !(idle >> i & 1);
}

Usage *usage_read(Arena *arena, Bytes bytes) {
  Reader reader = {.arena = arena, .bytes = bytes};
  Usage *usage = arena_new(arena, Usage);
  for (size_t left = read_count(&reader); left && !reader.failed; left--) {
    Parameter parameter = {.type = read_type(&reader)};
    uint64_t flags = read_unsigned(&reader);
    parameter.escapes = flags & 2;
    parameter.steers = flags & 1;
    vector_push(arena, &usage->parameters, parameter);
  }
  uint64_t flags = read_unsigned(&reader);
  usage->assumes_for_cost = flags & 4;
  usage->has_result = flags & 2;
  usage->compares_addresses = flags & 1;
  usage->returns_new = flags & 8;
  if (usage->returns_new) usage->blanks = read_unsigned(&reader);
  usage->descent.links = read_measure(&reader);
  if (usage->descent.links.count) {
    uint64_t code = read_below(&reader, usage->parameters.count * 2);
    usage->descent.parameter = (uint32_t)(code / 2);
    usage->descent.is_strict = code % 2;
  }
  if (usage->has_result) usage->result = read_type(&reader);
  for (size_t left = read_count(&reader); left && !reader.failed; left--)
    vector_push(arena, &usage->items, read_item(&reader));
  return reader.failed ? NULL : usage;
}

bool same_path(const Path *left, const Path *right) {
  if (left->kind != right->kind || left->kind >= PATH_FRESH) return false;
  if (left->kind == PATH_GLOBAL) return strcmp(left->symbol.link, right->symbol.link) == 0;
  if (left->kind != PATH_CONTENT) return left->index == right->index;
  return left->location->offset == right->location->offset &&
         same_path(left->location->base, right->location->base);
}

bool measure_includes(Measure whole, Measure part) {
  size_t found = 0;
  for (size_t p = 0; p < part.count; p++)
    for (size_t w = 0; w < whole.count; w++)
      found += whole.items[w].offset == part.items[p].offset &&
               strcmp(whole.items[w].access.member, part.items[p].access.member) == 0;
  return found == part.count && (part.count || !whole.count);
}

bool same_measure(Measure left, Measure right) {
  return left.count == right.count && measure_includes(left, right);
}

void add_links(Arena *arena, Measure *measure, Measure more) {
  for (size_t i = 0; i < more.count; i++)
    if (!measure_includes(*measure, (Measure){.items = &more.items[i], .count = 1}))
      vector_push(arena, measure, more.items[i]);
}
