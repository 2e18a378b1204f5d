// Takes the changes on disk: finds the files, the units and the settings that each can affect.
#include "../base/files.h"
#include "../configuration/flags.h"
#include "lsp.h"
#include "summa/uri.h"

#include <string.h>

// Files and folders that have come or gone, and changed files that no unit is known to read.
typedef struct {
  Arena *arena;
  NameMap names; // their last components
  Strings paths;
  bool has_header, has_folder;
} Arrivals;

static void add_arrival(Arrivals *arrivals, const char *path, bool is_folder) {
  name_map_put(arrivals->arena, &arrivals->names, path_name(path), path);
  vector_push(arrivals->arena, &arrivals->paths, path);
  arrivals->has_header |= is_folder || matches_any("*.h *.inc *.inl *.def", path_name(path));
  arrivals->has_folder |= is_folder;
}

static bool leads_through(const Arrivals *arrivals, const char *path) {
  if (!arrivals->has_folder) return name_map_get(&arrivals->names, path_name(path)) != NULL;
  for (char *rest = string_copy(arrivals->arena, path); rest;)
    if (name_map_get(&arrivals->names, strsep(&rest, "/"))) return true;
  return false;
}

// Whether an #include in the unit could now find something else, or an #embed could.
static bool is_affected(const Arrivals *arrivals, const SourceUnit *unit) {
  if (unit->outline.embeds_files) return true;
  const Outline *outline = &unit->outline;
  for (size_t i = 0; i < outline->sought.count; i++)
    if (leads_through(arrivals, outline->sought.items[i])) return true;
  if (arrivals->has_header && (unit->task || outline->probes_headers || outline->lacks_header))
    return true;
  for (size_t i = 0; arrivals->has_folder && i < outline->folders.count; i++)
    if (leads_through(arrivals, outline->folders.items[i])) return true;
  for (size_t i = 0; i < unit_inclusion_count(unit); i++) {
    const UnitFile *file = &outline->unit->files.items[i];
    if (unit->inclusions[i].file != unit->file &&
        (leads_through(arrivals, file->path) ||
         (file->spelled && leads_through(arrivals, file->spelled))))
      return true;
  }
  return false;
}

// Anything below a folder that has come or gone may have changed.
static void take_arrivals(Server *server, const Arrivals *arrivals) {
  Program *program = &server->program;
  List files = arrivals->has_folder ? table_entries(&program->files) : (List){0};
  for (size_t i = 0; i < files.count; i++) {
    SourceFile *file = files.items[i];
    if (leads_through(arrivals, file->path)) program_file_changed(program, file);
  }
  list_free(&files);
  for (size_t i = 0; arrivals->paths.count && i < program->units.count; i++)
    if (is_affected(arrivals, program->units.items[i]))
      unit_needs_parse(program, program->units.items[i]);
}

void header_appeared(Server *server, const char *path) {
  Arrivals arrivals = {.arena = arena_create()};
  add_arrival(&arrivals, path, false);
  take_arrivals(server, &arrivals);
  arena_destroy(arrivals.arena);
}

static bool bears_on_workspace(Arena *arena, const Workspace *workspace, const char *path) {
  for (size_t i = 0; i < workspace->inputs.count; i++)
    if (path_below(path, workspace->inputs.items[i])) return true;
  const char *name = path_name(path);
  bool is_ours = strcmp(name, SETTINGS_NAME) == 0 || strcmp(name, DATABASE_NAME) == 0 ||
                 strcmp(name, FLAGS_NAME) == 0;
  return is_ours && path_below(workspace->root, path_parent(arena, path));
}

// True if the set of units may have changed.
static bool file_changed(Server *server, const char *path, Arrivals *arrivals) {
  SourceFile *file = table_find(&server->program.files, path);
  bool is_plain = is_file(path) && !is_link(path);
  if (file && !file->is_open) program_file_changed(&server->program, file);
  if (!file || !file->readers.count || is_link(path)) add_arrival(arrivals, path, false);
  bool is_unit = file && file->unit && !file->unit->is_loose;
  bool belongs = server->searches_disk ? path_has_suffix(path, ".c")
                                       : name_map_get(&server->workspace->commands, path) != NULL;
  return belongs && !(is_plain && is_unit);
}

void take_changed_paths(void *context, Strings paths) {
  Server *server = context;
  if (!server->workspace || server->stage != STAGE_SERVING) return;
  Arena *arena = arena_create();
  Arrivals arrivals = {.arena = arena};
  bool reloads = false, searches = false;
  for (size_t i = 0; i < paths.count; i++) {
    const char *path = paths.items[i];
    reloads |= bears_on_workspace(arena, server->workspace, path);
    if (strcmp(path_name(path), ".git") == 0) continue;
    if (watcher_renew(server->watcher, path) || is_directory(path)) {
      add_arrival(&arrivals, path, true);
      searches = true;
    } else {
      searches |= file_changed(server, path, &arrivals);
    }
  }
  take_arrivals(server, &arrivals);
  arena_destroy(arena);
  if (reloads)
    load_workspace(server);
  else if (searches)
    find_sources(server);
}

void change_watched_files(Server *server, json_t *id, json_t *params) {
  (void)id;
  Arena *arena = arena_create();
  const json_t *changes = json_at(params, "changes");
  for (size_t i = 0; i < json_array_size(changes); i++) {
    const char *uri = json_string_value(json_at(json_array_get(changes, i), "uri"));
    const char *path = uri_to_path(arena, uri);
    if (path)
      watcher_add(server->watcher,
                  path_join(arena, path_resolve(arena, path_parent(arena, path)), path_name(path)));
  }
  arena_destroy(arena);
  watcher_flush(server->watcher);
}
