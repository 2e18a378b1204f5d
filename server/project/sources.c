#include "../base/files.h"
#include "program.h"

#include <stdlib.h>
#include <string.h>

enum { MOST_REPARSES = 3 };

SourceFile *program_file(Program *program, const char *path) {
  SourceFile *file = table_find(&program->files, path);
  if (file) return file;
  file = heap_allocate(sizeof *file);
  file->path = heap_string(path);
  table_add(&program->files, file);
  return file;
}

static uint64_t current_hash(SourceFile *file) {
  if (!file->has_hash)
    file->hash = file->is_open ? content_hash(file->buffer) : file_hash(file->path);
  file->has_hash = true;
  return file->hash;
}

size_t unit_inclusion_count(const SourceUnit *unit) {
  return unit->outline.unit ? unit->outline.unit->files.count : 0;
}

static void cancel_parse(Program *program, SourceUnit *unit) {
  program->parsing -= unit->task != NULL;
  task_cancel(unit->task);
}

void unit_needs_parse(Program *program, SourceUnit *unit) {
  if (!unit->needs_parse || unit->task) list_add(&program->unparsed, unit);
  cancel_parse(program, unit);
  unit->needs_parse = true;
}

void unit_needs_report(Program *program, SourceUnit *unit) {
  if (!unit->is_unreported) list_add(&program->unreported, unit);
  unit->is_unreported = true;
}

void file_needs_publishing(Program *program, SourceFile *file) {
  if (!file->is_unpublished) list_add(&program->unpublished, file);
  file->is_unpublished = true;
}

bool unit_is_complete(const SourceUnit *unit) { return !unit->needs_parse && !unit->incomplete; }

size_t program_parses_due(const Program *program) {
  return program->unparsed.count + program->parsing;
}

static bool strings_equal(Strings left, Strings right) {
  if (left.count != right.count) return false;
  for (size_t i = 0; i < left.count; i++)
    if (strcmp(left.items[i], right.items[i]) != 0) return false;
  return true;
}

SourceUnit *program_set_unit(Program *program, const Command *command) {
  SourceFile *file = program_file(program, command->path);
  SourceUnit *unit = file->unit;
  if (!unit) {
    unit = file->unit = heap_allocate(sizeof *unit);
    unit->file = file;
    list_add(&program->units, unit);
  } else if (strings_equal(unit->command.flags, command->flags) &&
             strcmp(unit->command.directory, command->directory) == 0 &&
             strcmp(unit->command.spelled, command->spelled) == 0) {
    return unit;
  }
  Arena *arena = arena_create();
  Command copy = {.path = file->path,
                  .spelled = string_copy(arena, command->spelled),
                  .directory = string_copy(arena, command->directory)};
  for (size_t i = 0; i < command->flags.count; i++)
    vector_push(arena, &copy.flags, string_copy(arena, command->flags.items[i]));
  arena_destroy(unit->command_arena);
  unit->command_arena = arena;
  unit->command = copy;
  unit_needs_parse(program, unit);
  return unit;
}

static Inclusion *find_inclusion(Inclusion *inclusions, size_t count, const SourceFile *file) {
  for (size_t i = 0; i < count; i++)
    if (inclusions[i].file == file) return &inclusions[i];
  return NULL;
}

Inclusion *unit_inclusion(const SourceUnit *unit, const SourceFile *file) {
  return find_inclusion(unit->inclusions, unit_inclusion_count(unit), file);
}

// Touches the readers of a file only if the unit starts or stops reading it.
static void replace_inclusions(Program *program, SourceUnit *unit, Inclusion *inclusions,
                               size_t count) {
  for (size_t i = 0; i < count; i++) {
    SourceFile *file = inclusions[i].file;
    if (!file || find_inclusion(inclusions, i, file)) continue;
    const Inclusion *old = unit_inclusion(unit, file);
    inclusions[i].reported = old ? old->reported : 0;
    if (!old) list_add(&file->readers, unit);
  }
  for (size_t i = 0; i < unit_inclusion_count(unit); i++) {
    const Inclusion *old = &unit->inclusions[i];
    if (!old->file || find_inclusion(inclusions, count, old->file)) continue;
    list_remove(&old->file->readers, unit);
    if (old->reported) file_needs_publishing(program, old->file);
  }
  unit->inclusions = inclusions;
}

void program_remove_unit(Program *program, SourceUnit *unit) {
  cancel_parse(program, unit);
  link_unit(program, unit, NULL, NULL);
  replace_inclusions(program, unit, NULL, 0);
  file_needs_publishing(program, unit->file);
  list_remove(&program->units, unit);
  if (unit->needs_parse) list_remove(&program->unparsed, unit);
  if (unit->is_unreported) list_remove(&program->unreported, unit);
  if (unit->is_urgent) list_remove(&program->urgent, unit);
  unit->file->unit = NULL;
  arena_destroy(unit->arena);
  arena_destroy(unit->command_arena);
  free(unit);
}

// Whether the unit was parsed from other text than `file` has now. With null, than any file has.
static bool is_outdated(const SourceUnit *unit, const SourceFile *file) {
  for (size_t i = 0; i < unit_inclusion_count(unit); i++) {
    SourceFile *read = unit->inclusions[i].file;
    if (read && (!file || read == file) &&
        current_hash(read) != unit->outline.unit->files.items[i].content_hash)
      return true;
  }
  return false;
}

void program_file_changed(Program *program, SourceFile *file) {
  bool had_hash = file->has_hash;
  uint64_t old = file->hash;
  file->has_hash = false;
  if (had_hash && current_hash(file) == old) return;
  if (file->unit && file->unit->task) unit_needs_parse(program, file->unit);
  for (size_t i = 0; i < file->readers.count; i++) {
    SourceUnit *unit = file->readers.items[i];
    unit->reparses = 0;
    if (unit->task || is_outdated(unit, file)) unit_needs_parse(program, unit);
  }
  file_needs_publishing(program, file);
}

void program_set_buffer(Program *program, SourceFile *file, const Bytes *buffer) {
  if (buffer && !file->is_open) list_add(&program->open_files, file);
  if (!buffer) list_remove(&program->open_files, file);
  file->is_open = buffer != NULL;
  file->buffer = buffer ? *buffer : (Bytes){0};
  program_file_changed(program, file);
  file_needs_publishing(program, file);
}

// It goes on depending on the files that it read before, since a change there may mend it.
static Outline outline_of_fault(Arena *arena, SourceUnit *unit, const char *fault) {
  const char *message = string_format(arena, "the worker that parsed this file %s", fault);
  Outline outline = outline_of_failure(arena, unit->file->path, current_hash(unit->file), message);
  for (size_t i = 0; i < unit_inclusion_count(unit); i++) {
    SourceFile *file = unit->inclusions[i].file;
    if (!file || file == unit->file) continue;
    vector_push(arena, &outline.unit->files,
                (UnitFile){.path = file->path, .content_hash = current_hash(file)});
    vector_push(arena, &outline.real_paths, file->path);
  }
  return outline;
}

// A file can come or change between the worker's looking and our following its folder.
static void check_against_changes(Program *program, SourceUnit *unit) {
  const Strings *folders = &unit->outline.folders;
  bool has_missed = false;
  for (size_t i = 0; i < folders->count; i++)
    has_missed |= program->follow(program->follow_context, folders->items[i], unit->parse_start);
  for (size_t i = 0; i < unit_inclusion_count(unit); i++) {
    SourceFile *file = unit->inclusions[i].file;
    if (file && file->has_hash && file->hash != unit->outline.unit->files.items[i].content_hash)
      program_file_changed(program, file);
  }
  if (has_missed) unit_needs_parse(program, unit);
  if (!is_outdated(unit, NULL))
    unit->reparses = 0;
  else if (++unit->reparses <= MOST_REPARSES)
    unit_needs_parse(program, unit);
}

void unit_take_parse(Program *program, SourceUnit *unit, const Outcome *outcome) {
  Arena *arena = arena_create();
  Reader reader = {.arena = arena, .bytes = outcome->result};
  Outline outline;
  if (outcome->end == JOB_FAULT)
    outline = outline_of_fault(arena, unit, outcome->fault);
  else if (!outline_read(&reader, &outline) || !outline.unit->files.count)
    outline = outline_of_fault(arena, unit, "gave a malformed answer");
  size_t count = outline.unit->files.count;
  Inclusion *inclusions = arena_array(arena, Inclusion, count);
  for (size_t i = 0; i < count; i++)
    if (outline.real_paths.items[i])
      inclusions[i].file = program_file(program, outline.real_paths.items[i]);
  link_unit(program, unit, &outline, inclusions);
  replace_inclusions(program, unit, inclusions, count);
  arena_destroy(unit->arena);
  unit->arena = arena;
  unit->outline = outline;
  unit->needs_parse = false;
  unit_needs_report(program, unit);
  if (program->follow) check_against_changes(program, unit);
}

static bool options_equal(const Options *left, const Options *right) {
  Arena *arena = arena_create();
  Writer first = {.arena = arena}, second = {.arena = arena};
  options_write(&first, left);
  options_write(&second, right);
  bool are_equal = bytes_equal(writer_bytes(&first), writer_bytes(&second));
  arena_destroy(arena);
  return are_equal;
}

void program_configure(Program *program, const Workspace *workspace, Options options) {
  const Workspace *old = program->workspace;
  bool same_options = !old || options_equal(&program->options, &options);
  program->workspace = workspace;
  program->options = options;
  if (!old) return;
  const Limits *before = &old->settings.limits, *after = &workspace->settings.limits;
  bool allows_more = after->job_seconds > before->job_seconds ||
                     after->worker_megabytes > before->worker_megabytes;
  bool same_parse = strcmp(old->root, workspace->root) == 0 &&
                    strings_equal(old->settings.assertions, workspace->settings.assertions);
  for (size_t i = 0; i < program->units.count; i++) {
    SourceUnit *unit = program->units.items[i];
    if (!same_parse || (allows_more && unit->outline.unit && unit->outline.unit->problems.count))
      unit_needs_parse(program, unit);
    for (size_t k = 0; k < unit->functions.count; k++) {
      Function *function = unit->functions.items[k];
      if (allows_more) function->refutation_key = (Hash){0};
      if (allows_more && function->fault) function->key = (Hash){0};
      if (!same_options || (allows_more && (function->fault || function->has_open_checks ||
                                            function->reaches_limit)))
        function_changed(program, function);
    }
  }
}

void program_destroy(Program *program) {
  while (program->units.count)
    program_remove_unit(program, program->units.items[program->units.count - 1]);
  List files = table_entries(&program->files);
  for (size_t i = 0; i < files.count; i++) {
    SourceFile *file = files.items[i];
    table_remove(&program->files, file);
    list_free(&file->readers);
    free(file->path);
    free(file->shown);
    free(file);
  }
  List *lists[] = {&files,
                   &program->units,
                   &program->open_files,
                   &program->urgent,
                   &program->unreported,
                   &program->unpublished,
                   &program->unparsed,
                   &program->incomplete};
  for (size_t i = 0; i < sizeof lists / sizeof *lists; i++) list_free(lists[i]);
}
