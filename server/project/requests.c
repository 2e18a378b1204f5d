#include "requests.h"

#include "../base/files.h"
#include "outside.h"

#include <string.h>

// A run that goes beyond this many functions, nearest to the root first, is not followed.
enum { MOST_FUNCTIONS_IN_A_RUN = 512 };

typedef struct {
  Arena *arena;
  uint64_t visit;
  VECTOR(Function *) functions;
  VECTOR(Global *) globals;
} Selection;

static bool needs_buffer(const SourceUnit *unit, const SourceFile *file) {
  return !file->unit || file->unit == unit || !path_has_suffix(file->path, ".c") ||
         list_has(&file->readers, unit);
}

Bytes parse_request(Arena *arena, const Program *program, const SourceUnit *unit) {
  const Workspace *workspace = program->workspace;
  const char *relative = path_below(workspace->root, unit->file->path);
  Writer writer = {.arena = arena};
  write_string(&writer, unit->file->path);
  // A link that leads to a file which is not saved yet leads nowhere.
  write_string(&writer, is_file(unit->command.spelled) ? unit->command.spelled : unit->file->path);
  write_string(&writer, relative ? relative : unit->file->path);
  write_string(&writer, unit->command.directory);
  write_strings(&writer, unit->command.flags);
  write_strings(&writer, workspace->settings.assertions);
  write_string(&writer, workspace->root);
  size_t count = 0;
  for (size_t i = 0; i < program->open_files.count; i++)
    count += needs_buffer(unit, program->open_files.items[i]);
  write_unsigned(&writer, count);
  for (size_t i = 0; i < program->open_files.count; i++) {
    const SourceFile *file = program->open_files.items[i];
    if (!needs_buffer(unit, file)) continue;
    write_string(&writer, file->path);
    write_bytes(&writer, file->buffer);
  }
  return writer_bytes(&writer);
}

static void select_function(Selection *selection, Function *function) {
  if (!function || function->visit == selection->visit) return;
  function->visit = selection->visit;
  vector_push(selection->arena, &selection->functions, function);
}

static void select_global(Selection *selection, const Linkage *symbol, bool even_writable) {
  Global *global = resolve_global(symbol);
  if (!global || global->visit == selection->visit) return;
  if (!even_writable && !global->body->is_read_only) return;
  global->visit = selection->visit;
  vector_push(selection->arena, &selection->globals, global);
}

static void write_program(Writer *writer, const Program *program, Function *const *functions,
                          size_t count, const Selection *selection) {
  write_unsigned(writer, count);
  for (size_t i = 0; i < count; i++) {
    const Function *function = functions[i];
    write_bytes(writer, function->body->code);
    write_unsigned(writer, function_is_exposed(program, function));
    write_unsigned(writer, program->memory_stream_makers > 0);
    write_unsigned(writer, program->memory_sharers > 0);
    for (size_t k = 0; k < function->body->references.count; k++) {
      const Function *callee = function_callee(function, k);
      if (function->body->references.items[k].kind != REFERS_TO_FUNCTION) continue;
      write_string(writer, callee ? callee->id : NULL);
      write_unsigned(writer, callee || program_overrides(program, function->references[k]));
    }
  }
  write_unsigned(writer, selection->globals.count);
  for (size_t i = 0; i < selection->globals.count; i++)
    write_bytes(writer, selection->globals.items[i]->body->code);
}

// Code that does not compile might call the entry, or run before it. Code that is not given might
// call any entry but `main`.
static bool starts_program(const Program *program, const Function *function) {
  const Linkage *symbol = function->symbol;
  return function == program->entry && !symbol->users.count && !symbol->address_takers &&
         !program_has_constructors(program) && !program_has_problems(program) &&
         (strcmp(symbol->link, "main") == 0 || !function->source->is_external ||
          !program_may_leave(program));
}

static void select_every_global(Selection *selection, const Program *program) {
  List symbols = table_entries(&program->symbols);
  for (size_t i = 0; i < symbols.count; i++) {
    const Linkage *symbol = symbols.items[i];
    if (symbol->users.count) select_global(selection, symbol, true);
  }
  list_free(&symbols);
}

Bytes summary_request(Arena *arena, Program *program, Function *const *members, size_t count) {
  bool is_first = starts_program(program, members[0]);
  Selection selection = {.arena = arena, .visit = ++program->visit};
  for (size_t i = 0; i < count; i++) select_function(&selection, members[i]);
  if (is_first) select_every_global(&selection, program);
  for (size_t i = 0; i < count; i++)
    for (size_t k = 0; k < members[i]->body->references.count; k++) {
      select_function(&selection, function_callee(members[i], k));
      select_global(&selection, members[i]->references[k], is_first);
    }
  for (size_t i = 0; i < selection.globals.count; i++) {
    const Global *global = selection.globals.items[i];
    for (size_t k = 0; k < global->body->references.count; k++)
      select_global(&selection, global->references[k], is_first);
  }

  Writer writer = {.arena = arena};
  options_write(&writer, &program->options);
  write_unsigned(&writer, is_first);
  write_program(&writer, program, members, count, &selection);
  write_unsigned(&writer, selection.functions.count - count);
  for (size_t i = count; i < selection.functions.count; i++) {
    write_string(&writer, selection.functions.items[i]->id);
    write_bytes(&writer, function_interface(selection.functions.items[i]));
  }
  Writer whole = {.arena = arena};
  write_bytes(&whole, writer_bytes(&writer));
  for (size_t i = count; i < selection.functions.count; i++) {
    const Function *callee = selection.functions.items[i];
    write_bytes(&whole, function_compiles(callee) ? callee->demands : (Bytes){0});
  }
  return writer_bytes(&whole);
}

Bytes price_request(Arena *arena, Program *program, Function *const *members, size_t count) {
  Selection selection = {.arena = arena, .visit = ++program->visit};
  for (size_t i = 0; i < count; i++) select_function(&selection, members[i]);
  for (size_t i = 0; i < count; i++)
    for (size_t k = 0; k < members[i]->body->references.count; k++)
      select_function(&selection, function_callee(members[i], k));
  Writer writer = {.arena = arena};
  options_write(&writer, &program->options);
  write_bytes(&writer, members[0]->sheets);
  write_unsigned(&writer, selection.functions.count - count);
  for (size_t i = count; i < selection.functions.count; i++) {
    const Function *callee = selection.functions.items[i];
    write_string(&writer, callee->id);
    write_bytes(&writer, function_compiles(callee) ? callee->prices : (Bytes){0});
  }
  return writer_bytes(&writer);
}

// A function with no result is left out: its preconditions are not known.
static bool select_runnable(Selection *selection, Function *function) {
  if (!function || selection->functions.count == MOST_FUNCTIONS_IN_A_RUN) return true;
  if (function->progress == UNSETTLED) return false;
  if (function_compiles(function) && !function->fault) select_function(selection, function);
  return true;
}

static bool select_reachable(Selection *selection) {
  size_t next_global = 0;
  for (size_t next = 0; next < selection->functions.count; next++) {
    const Function *function = selection->functions.items[next];
    for (size_t k = 0; k < function->body->references.count; k++) {
      if (!select_runnable(selection, function_callee(function, k))) return false;
      select_global(selection, function->references[k], true);
    }
    for (; next_global < selection->globals.count; next_global++) {
      const Global *global = selection->globals.items[next_global];
      for (size_t k = 0; k < global->body->references.count; k++) {
        const Linkage *symbol = global->references[k];
        if (!select_runnable(selection, resolve_function(symbol, NULL))) return false;
        select_global(selection, symbol, true);
      }
    }
  }
  return true;
}

Bytes refutation_request(Arena *arena, Program *program, Function *root) {
  Selection selection = {.arena = arena, .visit = ++program->visit};
  select_function(&selection, root);
  if (!select_reachable(&selection)) return (Bytes){0};
  Writer writer = {.arena = arena};
  options_write(&writer, &program->options);
  write_unsigned(&writer, program_has_constructors(program));
  write_bytes(&writer, root->result);
  write_program(&writer, program, selection.functions.items, selection.functions.count, &selection);
  for (size_t i = 0; i < selection.functions.count; i++)
    write_bytes(&writer, selection.functions.items[i]->preconditions);
  return writer_bytes(&writer);
}
