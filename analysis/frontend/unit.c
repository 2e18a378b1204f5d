// The serial form of a unit.
#include "summa/frontend.h"

static uint32_t read_number(Reader *reader) {
  return (uint32_t)read_below(reader, (uint64_t)UINT32_MAX + 1);
}

static void write_span(Writer *writer, Span span) {
  write_unsigned(writer, span.file);
  write_unsigned(writer, span.line);
  write_unsigned(writer, span.column);
  write_unsigned(writer, span.begin);
  write_unsigned(writer, span.end - span.begin);
}

static Span read_span(Reader *reader, const Unit *unit) {
  Span span = {.file = (uint32_t)read_below(reader, unit->files.count)};
  span.line = read_number(reader);
  span.column = read_number(reader);
  span.begin = read_number(reader);
  span.end = span.begin + (uint32_t)read_below(reader, (uint64_t)UINT32_MAX - span.begin + 1);
  return span;
}

static void write_function(Writer *writer, const UnitFunction *function) {
  write_string(writer, function->name);
  write_string(writer, function->id);
  write_string(writer, function->link);
  write_span(writer, function->span);
  write_span(writer, function->extent);
  write_unsigned(writer, function->is_external);
  write_unsigned(writer, function->is_weak);
  write_unsigned(writer, function->runs_unasked);
  write_unsigned(writer, function->sites.count);
  for (size_t i = 0; i < function->sites.count; i++) {
    const Site *site = &function->sites.items[i];
    write_unsigned(writer, site->kind);
    write_span(writer, site->span);
    write_span(writer, site->extent);
    write_string(writer, site->text);
    write_string(writer, site->link);
  }
  write_unsigned(writer, function->ir != NULL);
  if (function->ir) ir_write_function(writer, function->ir);
}

static bool has_all_sites(const IrFunction *function, size_t count) {
  for (size_t b = 0; b < function->blocks.count; b++) {
    const IrBlock *block = &function->blocks.items[b];
    if (block->site != IR_NONE && block->site >= count) return false;
    for (size_t i = 0; i < block->instructions.count; i++) {
      IrSite site = block->instructions.items[i].site;
      if (site != IR_NONE && site >= count) return false;
    }
  }
  return true;
}

static UnitFunction read_function(Reader *reader, const Unit *unit) {
  UnitFunction function = {.name = read_string(reader)};
  function.id = read_string(reader);
  function.link = read_string(reader);
  function.span = read_span(reader, unit);
  function.extent = read_span(reader, unit);
  function.is_external = read_bool(reader);
  function.is_weak = read_bool(reader);
  function.runs_unasked = read_bool(reader);
  for (size_t left = read_count(reader); left && !reader->failed; left--) {
    Site site = {.kind = (SiteKind)read_below(reader, SITE_OTHER + 1)};
    site.span = read_span(reader, unit);
    site.extent = read_span(reader, unit);
    site.text = read_optional_string(reader);
    site.link = read_optional_string(reader);
    vector_push(reader->arena, &function.sites, site);
  }
  if (read_bool(reader)) function.ir = ir_read_function(reader);
  if (function.ir && !has_all_sites(function.ir, function.sites.count)) reader->failed = true;
  return function;
}

static void write_comment(Writer *writer, UnitComment comment) {
  write_span(writer, comment.span);
  write_string(writer, comment.text);
  write_string(writer, comment.problem);
  write_unsigned(writer, comment.is_prose);
  if (comment.problem) return;
  write_unsigned(writer, comment.function);
  write_unsigned(writer, comment.site);
}

static UnitComment read_comment(Reader *reader, const Unit *unit) {
  UnitComment comment = {read_span(reader, unit), .function = IR_NONE, .site = IR_NONE};
  comment.text = read_string(reader);
  comment.problem = read_optional_string(reader);
  comment.is_prose = read_bool(reader);
  if (comment.problem) return comment;
  comment.function = (uint32_t)read_below(reader, unit->functions.count);
  if (!reader->failed)
    comment.site = (IrSite)read_below(reader, unit->functions.items[comment.function].sites.count);
  return comment;
}

void unit_write(Writer *writer, const Unit *unit) {
  write_unsigned(writer, unit->files.count);
  for (size_t i = 0; i < unit->files.count; i++) {
    write_string(writer, unit->files.items[i].path);
    write_unsigned(writer, unit->files.items[i].is_system);
    write_unsigned(writer, unit->files.items[i].content_hash);
    write_string(writer, unit->files.items[i].spelled);
  }
  write_unsigned(writer, unit->functions.count);
  for (size_t i = 0; i < unit->functions.count; i++)
    write_function(writer, &unit->functions.items[i]);
  write_unsigned(writer, unit->globals.count);
  for (size_t i = 0; i < unit->globals.count; i++) ir_write_global(writer, unit->globals.items[i]);
  write_strings(writer, unit->address_taken);
  write_strings(writer, unit->aliases);
  write_unsigned(writer, unit->makes_memory_stream);
  write_unsigned(writer, unit->shares_memory);
  write_unsigned(writer, unit->comments.count);
  for (size_t i = 0; i < unit->comments.count; i++) write_comment(writer, unit->comments.items[i]);
  write_unsigned(writer, unit->problems.count);
  for (size_t i = 0; i < unit->problems.count; i++) {
    const Problem *problem = &unit->problems.items[i];
    write_string(writer, problem->path);
    write_unsigned(writer, problem->line);
    write_unsigned(writer, problem->column);
    write_string(writer, problem->message);
  }
}

Unit *unit_read(Reader *reader) {
  Arena *arena = reader->arena;
  Unit *unit = arena_new(arena, Unit);
  for (size_t left = read_count(reader); left && !reader->failed; left--) {
    UnitFile file = {.path = read_string(reader)};
    file.is_system = read_bool(reader);
    file.content_hash = read_unsigned(reader);
    file.spelled = read_optional_string(reader);
    vector_push(arena, &unit->files, file);
  }
  for (size_t left = read_count(reader); left && !reader->failed; left--)
    vector_push(arena, &unit->functions, read_function(reader, unit));
  for (size_t left = read_count(reader); left && !reader->failed; left--)
    vector_push(arena, &unit->globals, ir_read_global(reader));
  unit->address_taken = read_strings(reader);
  unit->aliases = read_strings(reader);
  unit->makes_memory_stream = read_bool(reader);
  unit->shares_memory = read_bool(reader);
  for (size_t left = read_count(reader); left && !reader->failed; left--)
    vector_push(arena, &unit->comments, read_comment(reader, unit));
  for (size_t left = read_count(reader); left && !reader->failed; left--) {
    Problem problem = {.path = read_string(reader)};
    problem.line = read_number(reader);
    problem.column = read_number(reader);
    problem.message = read_string(reader);
    vector_push(arena, &unit->problems, problem);
  }
  return reader->failed ? NULL : unit;
}
