#include "outline.h"

#include "summa/memory.h"

// The id names the unit, so it is left out.
static uint64_t meaning_of(Writer *scratch, IrFunction function) {
  function.id = NULL;
  scratch->length = 0;
  ir_write_function(scratch, &function);
  return hash_bytes(writer_bytes(scratch)).low;
}

// Gives, for each symbol, whether it is called and no call of it is left once models are applied.
static bool *survey_calls(Arena *arena, const IrFunction *function, Body *body) {
  bool *is_modelled = arena_array(arena, bool, function->symbols.count);
  const IrFunction *versions[] = {function, apply_library_models(arena, function, NULL)};
  for (size_t version = 0; version < 2; version++)
    for (size_t b = 0; b < versions[version]->blocks.count; b++) {
      const IrBlock *block = &versions[version]->blocks.items[b];
      for (size_t i = 0; i < block->instructions.count; i++) {
        const IrInstruction *at = &block->instructions.items[i];
        body->has_unread_code |= !version && at->opcode == IR_SPEND && !at->operands[0];
        body->has_limit |= at->opcode == IR_LIMIT;
        if (at->opcode != IR_CALL) continue;
        body->calls_through_pointer |= at->call.callee == IR_NONE;
        if (at->call.callee < function->symbols.count) is_modelled[at->call.callee] = !version;
      }
    }
  return is_modelled;
}

static Body function_body(Arena *arena, Writer *scratch, const UnitFunction *function) {
  Body body = {.link = function->link};
  if (!function->ir) return body;
  scratch->length = 0;
  ir_write_function(scratch, function->ir);
  body.code = (Bytes){arena_copy(arena, scratch->data, scratch->length), scratch->length};
  if (function->is_external) body.meaning = meaning_of(scratch, *function->ir);
  Arena *passing = arena_create();
  const bool *is_modelled = survey_calls(passing, function->ir, &body);
  for (size_t i = 0; i < function->ir->symbols.count; i++) {
    const IrSymbol *symbol = &function->ir->symbols.items[i];
    ReferenceKind kind = symbol->kind == IR_FUNCTION ? REFERS_TO_FUNCTION : REFERS_TO_GLOBAL;
    if (symbol->link)
      vector_push(arena, &body.references, (Reference){symbol->link, kind, is_modelled[i]});
  }
  arena_destroy(passing);
  return body;
}

static Body global_body(Arena *arena, const IrGlobal *global) {
  Writer writer = {.arena = arena};
  ir_write_global(&writer, global);
  Body body = {.code = writer_bytes(&writer),
               .link = global->symbol.link,
               .is_read_only = global->symbol.is_read_only};
  for (size_t i = 0; i < global->initializers.count; i++) {
    const char *link = global->initializers.items[i].link;
    if (link) vector_push(arena, &body.references, (Reference){link, REFERS_TO_EITHER, false});
  }
  return body;
}

Outline outline_of(Arena *arena, const Unit *unit) {
  Outline outline = {.unit = arena_copy(arena, unit, sizeof *unit),
                     .functions = arena_array(arena, Body, unit->functions.count)};
  Writer scratch = {.arena = arena};
  vector_detach(arena, &outline.unit->functions);
  for (size_t i = 0; i < unit->functions.count; i++) {
    outline.functions[i] = function_body(arena, &scratch, &unit->functions.items[i]);
    outline.unit->functions.items[i].ir = NULL;
  }
  for (size_t i = 0; i < unit->globals.count; i++)
    vector_push(arena, &outline.globals, global_body(arena, unit->globals.items[i]));
  outline.unit->globals.count = 0;
  return outline;
}

Outline outline_of_failure(Arena *arena, const char *path, uint64_t content, const char *message) {
  Outline outline = {.unit = arena_new(arena, Unit)};
  path = string_copy(arena, path);
  vector_push(arena, &outline.unit->files, (UnitFile){.path = path, .content_hash = content});
  vector_push(arena, &outline.unit->problems, (Problem){path, 0, 0, string_copy(arena, message)});
  vector_push(arena, &outline.real_paths, path);
  return outline;
}

static void write_body(Writer *writer, const Body *body) {
  write_bytes(writer, body->code);
  write_string(writer, body->link);
  write_unsigned(writer, body->is_read_only);
  write_unsigned(writer, body->calls_through_pointer);
  write_unsigned(writer, body->has_unread_code);
  write_unsigned(writer, body->has_limit);
  write_unsigned(writer, body->meaning);
  write_unsigned(writer, body->references.count);
  for (size_t i = 0; i < body->references.count; i++) {
    write_string(writer, body->references.items[i].link);
    write_unsigned(writer, body->references.items[i].kind);
    write_unsigned(writer, body->references.items[i].is_modelled);
  }
}

static Body read_body(Reader *reader) {
  Body body = {.code = read_bytes(reader)};
  body.link = read_string(reader);
  body.is_read_only = read_bool(reader);
  body.calls_through_pointer = read_bool(reader);
  body.has_unread_code = read_bool(reader);
  body.has_limit = read_bool(reader);
  body.meaning = read_unsigned(reader);
  body.references.count = body.references.capacity = read_count(reader);
  body.references.items = arena_array(reader->arena, Reference, body.references.count);
  for (size_t i = 0; i < body.references.count; i++) {
    Reference *reference = &body.references.items[i];
    reference->link = read_string(reader);
    reference->kind = (ReferenceKind)read_below(reader, REFERS_TO_EITHER + 1);
    reference->is_modelled = read_bool(reader);
  }
  return body;
}

void outline_write(Writer *writer, const Outline *outline) {
  unit_write(writer, outline->unit);
  for (size_t i = 0; i < outline->unit->files.count; i++)
    write_string(writer, outline->real_paths.items[i]);
  for (size_t i = 0; i < outline->unit->functions.count; i++)
    write_body(writer, &outline->functions[i]);
  write_unsigned(writer, outline->globals.count);
  for (size_t i = 0; i < outline->globals.count; i++)
    write_body(writer, &outline->globals.items[i]);
  budget_comments_write(writer, outline->budgets);
  write_unsigned(writer, outline->probes_headers);
  write_unsigned(writer, outline->lacks_header);
  write_strings(writer, outline->sought);
  write_strings(writer, outline->folders);
  write_unsigned(writer, outline->embeds_files);
}

bool outline_read(Reader *reader, Outline *outline) {
  Arena *arena = reader->arena;
  Unit *unit = unit_read(reader);
  if (!unit) return false;
  *outline = (Outline){.unit = unit, .functions = arena_array(arena, Body, unit->functions.count)};
  for (size_t i = 0; i < unit->files.count; i++)
    vector_push(arena, &outline->real_paths, read_optional_string(reader));
  for (size_t i = 0; i < unit->functions.count; i++) outline->functions[i] = read_body(reader);
  for (size_t left = read_count(reader); left; left--)
    vector_push(arena, &outline->globals, read_body(reader));
  outline->budgets = budget_comments_read(reader, unit);
  outline->probes_headers = read_bool(reader);
  outline->lacks_header = read_bool(reader);
  outline->sought = read_strings(reader);
  outline->folders = read_strings(reader);
  outline->embeds_files = read_bool(reader);
  return !reader->failed;
}
