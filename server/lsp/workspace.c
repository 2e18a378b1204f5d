// Reads the settings and the list of sources into the program, and follows their folders.
#include "../base/files.h"
#include "../configuration/flags.h"
#include "lsp.h"

void follow_directory(Server *server, const char *directory) {
  if (watcher_follow(server->watcher, directory) || server->asked_to_watch) return;
  server->asked_to_watch = true;
  if (server->client.can_watch_files)
    rpc_request(server->connection, "client/registerCapability",
                json_pack("{s:[{s:s, s:s, s:{s:[{s:s}]}}]}", "registrations", "id", "summa/files",
                          "method", "workspace/didChangeWatchedFiles", "registerOptions",
                          "watchers", "globPattern", "**/*.{c,h,inc,def,json,txt}"));
  else
    show_once(server, MESSAGE_WARNING,
              "the system will not watch more folders, so some changes on disk go unnoticed; raise "
              "fs.inotify.max_user_watches");
}

bool follow_for_parse(void *context, const char *directory, uint64_t since) {
  Server *server = context;
  follow_directory(server, directory);
  return watcher_may_have_missed(server->watcher, directory, since);
}

static void follow_once(Server *server, Arena *arena, NameMap *seen, const char *directory) {
  if (name_map_get(seen, directory)) return;
  name_map_put(arena, seen, directory, directory);
  follow_directory(server, directory);
}

static Sources list_sources(Arena *arena, Server *server) {
  const Workspace *workspace = server->workspace;
  server->searches_disk = server->folder && !workspace->database.count;
  if (workspace->database.count) return workspace_sources(arena, workspace, NULL);
  if (!server->folder) return (Sources){0};
  // A file that comes between the search and the watch is found by a second search.
  Sources sources = workspace_sources(arena, workspace, server->folder);
  for (size_t i = 0; i < sources.directories.count; i++)
    follow_directory(server, sources.directories.items[i]);
  if (!sources.is_cut_short) return workspace_sources(arena, workspace, server->folder);
  show_once(server, MESSAGE_WARNING,
            "the folder is too large to search for C files; add a " DATABASE_NAME);
  return sources;
}

void find_sources(Server *server) {
  Program *program = &server->program;
  Arena *arena = arena_create();
  Sources sources = list_sources(arena, server);
  NameMap followed = {0};
  uint64_t visit = ++program->visit;
  for (size_t i = 0; i < sources.commands.count; i++) {
    const Command *command = &sources.commands.items[i];
    follow_once(server, arena, &followed, path_parent(arena, command->path));
    follow_once(server, arena, &followed, path_parent(arena, command->spelled));
    Strings searched = include_directories(arena, command->flags);
    for (size_t k = 0; k < searched.count; k++)
      follow_once(server, arena, &followed, searched.items[k]);
    const SourceFile *file = table_find(&program->files, command->path);
    if (!is_file(command->path) && !(file && file->is_open)) continue;
    if (file && file->unit && file->unit->visit == visit) continue; // under another name
    SourceUnit *unit = program_set_unit(program, command);
    unit->visit = visit;
    unit->is_loose = false;
  }
  for (size_t i = program->units.count; i--;) {
    SourceUnit *unit = program->units.items[i];
    if (unit->visit == visit) continue;
    if (unit->file->is_open) {
      Command command = workspace_command(arena, server->workspace, unit->file->path);
      program_set_unit(program, &command)->is_loose = true;
    } else {
      program_remove_unit(program, unit);
    }
  }
  arena_destroy(arena);
}

static void tell_of_workspace(Server *server, Arena *arena) {
  const Workspace *workspace = server->workspace;
  for (size_t i = 0; i < workspace->problems.count; i++) {
    const Problem *problem = &workspace->problems.items[i];
    const char *line = problem->line ? string_format(arena, ", line %u", problem->line) : "";
    show_once(server, MESSAGE_ERROR,
              string_format(arena, "%s%s: %s", problem->path, line, problem->message));
  }
  for (size_t i = 0; i < workspace->refused_flags.count; i++)
    show_once(server, MESSAGE_WARNING, refusal_note(arena, workspace->refused_flags.items[i]));
  if (!workspace->has_flags && !workspace->extra_flags.count)
    show_once(server, MESSAGE_INFO, DEFAULT_FLAGS_NOTE);
}

static json_t *editor_settings(const Server *server) {
  json_t *settings = json_object();
  json_t *layers[] = {server->initial_settings, server->settings};
  for (size_t i = 0; i < sizeof layers / sizeof *layers; i++)
    if (json_is_object(layers[i])) json_object_update(settings, layers[i]);
  return settings;
}

// With no folder, the project is that of the first document.
void load_workspace(Server *server) {
  Arena *arena = arena_create();
  const char *start = server->folder;
  if (!start && server->workspace) start = server->workspace->root;
  if (!start && server->documents.count)
    start = path_parent(arena, ((OpenDocument *)server->documents.items[0])->file->path);
  if (start) {
    Workspace *old = server->workspace;
    json_t *settings = editor_settings(server);
    uint64_t start_time = file_clock();
    server->workspace = workspace_read(
        &(WorkspaceRequest){.start = start, .fallback = start, .overrides = settings});
    json_decref(settings);
    program_configure(&server->program, server->workspace, server->workspace->settings.options);
    workspace_destroy(old);
    const Strings *inputs = &server->workspace->inputs;
    for (size_t i = 0; i < inputs->count; i++)
      if (follow_for_parse(server, path_parent(arena, inputs->items[i]), start_time))
        watcher_add(server->watcher, inputs->items[i]);
    tell_of_workspace(server, arena);
    find_sources(server);
  }
  arena_destroy(arena);
}

void request_settings(Server *server) {
  if (server->client.has_configuration)
    server->settings_request = rpc_request(server->connection, "workspace/configuration",
                                           json_pack("{s:[{s:s}]}", "items", "section", "summa"));
}

void take_settings(Server *server, json_t *settings) {
  if (!json_object_size(settings)) settings = NULL;
  if (settings == server->settings || json_equal(settings, server->settings)) return;
  json_decref(server->settings);
  server->settings = json_incref(settings);
  load_workspace(server);
}

void change_configuration(Server *server, json_t *id, json_t *params) {
  (void)id;
  json_t *ours = json_at(params, "settings.summa");
  if (ours)
    take_settings(server, ours);
  else
    request_settings(server);
}
