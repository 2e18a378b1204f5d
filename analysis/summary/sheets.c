// The serial form of what pricing needs of a component's analysis.
#include "variant.h"

static void write_group(Writer *writer, Sheets sheets, Group group) {
  write_unsigned(writer, group.positions.count);
  for (size_t i = 0; i < group.positions.count; i++) {
    const CostSheet *sheet = &sheets.sheets[group.positions.items[i]];
    write_unsigned(writer, group.positions.items[i]);
    promoted_write(writer, sheet->model->promoted);
    sheet_write(writer, sheet);
  }
  write_unsigned(writer, group.component != NULL);
  if (group.component) component_write(writer, group.component);
}

static Group read_group(Reader *reader, Logic *logic, const Options *options, Sheets sheets) {
  Group group = {0};
  size_t count = read_count(reader);
  Promoted *members = arena_array(logic->arena, Promoted, count);
  group.members = members;
  const FunctionModel **models = arena_array(logic->arena, const FunctionModel *, count);
  for (size_t i = 0; i < count; i++) {
    size_t position = read_below(reader, sheets.count);
    members[i] = promoted_read(reader);
    if (reader->failed) return group;
    sheets.sheets[position] = sheet_read(reader, logic, &members[i]);
    models[i] = sheets.sheets[position].model;
    vector_push(logic->arena, &group.positions, position);
  }
  if (read_bool(reader)) group.component = component_read(reader, options, models, count);
  return group;
}

Bytes sheets_write(Logic *logic, const Sheets variants[2]) {
  Writer writer = {.arena = logic->arena};
  for (size_t i = 0; i < 2; i++) {
    write_unsigned(&writer, variants[i].count);
    write_unsigned(&writer, variants[i].groups.count);
    for (size_t j = 0; j < variants[i].groups.count; j++)
      write_group(&writer, variants[i], variants[i].groups.items[j]);
  }
  return writer_bytes(&writer);
}

bool sheets_read(Logic *logic, const Options *options, Bytes bytes, Sheets variants[2]) {
  Reader reader = {.arena = logic->arena, .bytes = bytes};
  for (size_t i = 0; i < 2; i++) {
    size_t count = read_count(&reader);
    variants[i] = (Sheets){count, .sheets = arena_array(logic->arena, CostSheet, count)};
    for (size_t left = read_count(&reader); left > 0 && !reader.failed; left--)
      vector_push(logic->arena, &variants[i].groups,
                  read_group(&reader, logic, options, variants[i]));
  }
  return !reader.failed;
}
