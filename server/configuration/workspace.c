#include "workspace.h"

#include "../base/files.h"
#include "dialect.h"
#include "flags.h"

#include <ctype.h>
#include <fnmatch.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

enum { MOST_SEARCHED_ENTRIES = 200000 };

// Where flags are looked for below the root, in order.
static const char *const flag_files[] = {DATABASE_NAME, ("build/" DATABASE_NAME), FLAGS_NAME};
enum { FLAG_FILE_COUNT = sizeof flag_files / sizeof *flag_files };

static bool marks_root(Arena *arena, const char *directory) {
  for (size_t i = 0; i < FLAG_FILE_COUNT; i++)
    if (is_file(path_join(arena, directory, flag_files[i]))) return true;
  return is_file(path_join(arena, directory, SETTINGS_NAME)) ||
         access(path_join(arena, directory, ".git"), F_OK) == 0;
}

static const char *find_root(Arena *arena, const WorkspaceRequest *request) {
  for (const char *at = request->start;; at = path_parent(arena, at)) {
    if (marks_root(arena, at)) return string_copy(arena, at);
    if (!path_has_parent(at)) return string_copy(arena, request->fallback);
  }
}

static void add_problem(Workspace *workspace, const char *path, const char *message) {
  vector_push(workspace->arena, &workspace->problems, (Problem){path, 0, 0, message});
}

// Under its own name too, since a link on the way may come to lead elsewhere.
static void add_input(Workspace *workspace, const char *path) {
  Arena *arena = workspace->arena;
  if (name_map_get(&workspace->known_inputs, path)) return;
  name_map_put(arena, &workspace->known_inputs, path, path);
  vector_push(arena, &workspace->inputs, path);
  add_input(workspace, path_resolve(arena, path));
}

static Expansion expand(Workspace *workspace, Strings flags, const char *directory) {
  Expansion expansion = expand_flags(workspace->arena, flags, directory);
  for (size_t i = 0; i < expansion.files.count; i++) add_input(workspace, expansion.files.items[i]);
  return expansion;
}

static void read_settings(Workspace *workspace, json_t *overrides) {
  Arena *arena = workspace->arena;
  const char *path = path_join(arena, workspace->root, SETTINGS_NAME);
  add_input(workspace, path);
  workspace->settings = default_settings();
  struct stat status; // an empty file only marks the root
  bool has_settings = stat(path, &status) == 0 && status.st_size > 0;
  json_t *file = has_settings ? read_json_file(arena, path, &workspace->problems) : NULL;
  if (file) settings_apply(arena, &workspace->settings, file, path, &workspace->problems);
  json_decref(file);
  if (overrides)
    settings_apply(arena, &workspace->settings, overrides, "the editor's settings",
                   &workspace->problems);
}

static Strings entry_words(Arena *arena, json_t *entry) {
  json_t *arguments = json_object_get(entry, "arguments");
  const char *command = json_string_value(json_object_get(entry, "command"));
  Strings words = {0};
  for (size_t i = 0; i < json_array_size(arguments); i++) {
    const char *word = json_string_value(json_array_get(arguments, i));
    if (word) vector_push(arena, &words, string_copy(arena, word));
  }
  return words.count || !command ? words : split_command(arena, command);
}

static bool compiles_c(const char *file, Strings words) {
  for (size_t i = words.count; i--;)
    if (strncmp(words.items[i], "-x", 2) == 0) {
      bool is_apart = !words.items[i][2] && i + 1 < words.count;
      return strcmp(is_apart ? words.items[i + 1] : words.items[i] + 2, "c") == 0;
    }
  return path_has_suffix(file, ".c") && !compiler_reads_cplusplus(words);
}

// Gives null, or what is wrong with the entry. Of several entries for one file, the first counts.
static const char *add_entry(Workspace *workspace, json_t *entry, const char *home) {
  Arena *arena = workspace->arena;
  const char *file = json_string_value(json_object_get(entry, "file"));
  const char *directory = json_string_value(json_object_get(entry, "directory"));
  Strings words = entry_words(arena, entry);
  if (!file || !words.count) return "it needs \"file\", and \"arguments\" or \"command\"";
  if (!compiles_c(file, words)) return NULL;
  Command *command = arena_new(arena, Command);
  command->directory = path_join(arena, home, directory ? directory : ".");
  command->spelled = path_join(arena, command->directory, file);
  command->path = path_resolve(arena, command->spelled);
  if (name_map_get(&workspace->commands, command->path)) return NULL;
  Expansion expansion = expand(workspace, words, command->directory);
  add_compiler_defaults(arena, expansion.words, &command->flags);
  keep_safe_flags(arena, expansion.words, command->directory, &command->flags, NULL);
  if (!is_directory(command->directory)) command->directory = workspace->root;
  name_map_put(arena, &workspace->commands, command->path, command);
  vector_push(arena, &workspace->database, *command);
  return expansion.error;
}

static int compare_commands(const void *left, const void *right) {
  return strcmp(((const Command *)left)->path, ((const Command *)right)->path);
}

static void read_database(Workspace *workspace, const char *path) {
  Arena *arena = workspace->arena;
  json_t *entries = read_json_file(arena, path, &workspace->problems);
  if (entries && !json_is_array(entries))
    add_problem(workspace, path, "a compilation database must be a JSON array");
  const char *home = path_parent(arena, path_resolve(arena, path));
  bool has_told = false; // of the first fault, which the other entries are likely to share
  for (size_t i = 0; i < json_array_size(entries); i++) {
    const char *error = add_entry(workspace, json_array_get(entries, i), home);
    if (error && !has_told)
      add_problem(workspace, path, string_format(arena, "entry %zu: %s", i + 1, error));
    has_told |= error != NULL;
  }
  json_decref(entries);
  Commands *database = &workspace->database;
  if (database->count) qsort(database->items, database->count, sizeof(Command), compare_commands);
}

// Flags that a person wrote in `source`.
static void add_flags(Workspace *workspace, const char *source, Strings flags,
                      const char *directory, Strings *safe, Strings *refused) {
  Arena *arena = workspace->arena;
  const char *joined = find_joined_flags(flags);
  if (joined)
    add_problem(workspace, source,
                string_format(arena, "'%s' is several flags; give each on its own", joined));
  Expansion expansion = expand(workspace, flags, directory);
  keep_safe_flags(arena, expansion.words, directory, safe, refused);
  if (expansion.error) add_problem(workspace, source, expansion.error);
}

static void read_flags_file(Workspace *workspace, const char *path) {
  Arena *arena = workspace->arena;
  Bytes text;
  const char *error = read_text_file(arena, path, LARGEST_SOURCE, &text);
  if (error) add_problem(workspace, path, string_format(arena, "cannot read the file: %s", error));
  Strings flags = {0};
  for (char *rest = string_copy(arena, (const char *)text.data); rest;) {
    char *line = strsep(&rest, "\r\n");
    line += strspn(line, " \t");
    for (size_t end = strlen(line); end && isspace((unsigned char)line[end - 1]);) line[--end] = 0;
    if (*line) vector_push(arena, &flags, line);
  }
  add_flags(workspace, path, flags, path_parent(arena, path), &workspace->common_flags, NULL);
}

static bool try_flags(Workspace *workspace, const char *path) {
  add_input(workspace, path);
  if (!is_file(path)) return false;
  const char *folder = path_resolve(workspace->arena, path_parent(workspace->arena, path));
  path = path_join(workspace->arena, folder, path_name(path));
  if (path_has_suffix(path, ".txt"))
    read_flags_file(workspace, path);
  else
    read_database(workspace, path);
  return true;
}

static bool find_flags(Workspace *workspace, const char *named) {
  Arena *arena = workspace->arena;
  bool is_folder = !named || is_directory(named);
  for (size_t i = 0; is_folder && i < FLAG_FILE_COUNT; i++)
    if (try_flags(workspace, path_join(arena, named ? named : workspace->root, flag_files[i])))
      return true;
  if (!is_folder && try_flags(workspace, named)) return true;
  if (named)
    add_problem(workspace, path_resolve(arena, named),
                "there is no " DATABASE_NAME " or " FLAGS_NAME " here");
  return false;
}

// -iquote, so that a project's own "time.h" does not hide the system's.
static void guess_flags(Workspace *workspace) {
  Arena *arena = workspace->arena;
  const char *guesses[] = {"-iquote", ".", "-iquote", "src", "-I", "include"};
  Strings flags = {guesses, sizeof guesses / sizeof *guesses, 0};
  keep_safe_flags(arena, flags, workspace->root, &workspace->common_flags, NULL);
}

Workspace *workspace_read(const WorkspaceRequest *request) {
  Arena *arena = arena_create();
  Workspace *workspace = arena_new(arena, Workspace);
  workspace->arena = arena;
  workspace->root = find_root(arena, request);
  read_settings(workspace, request->overrides);
  const char *named = workspace->settings.compile_commands;
  if (named) named = path_join(arena, workspace->root, named);
  if (request->database) named = path_resolve(arena, request->database);
  workspace->has_flags = find_flags(workspace, named);
  if (!workspace->has_flags) guess_flags(workspace);
  add_flags(workspace, "the setting \"flags\"", workspace->settings.flags, workspace->root,
            &workspace->extra_flags, &workspace->refused_flags);
  add_flags(workspace, "the command line", request->flags, path_resolve(arena, "."),
            &workspace->extra_flags, &workspace->refused_flags);
  return workspace;
}

void workspace_destroy(Workspace *workspace) {
  if (workspace) arena_destroy(workspace->arena);
}

static const Command *nearest_command(const Workspace *workspace, const char *path) {
  const Command *nearest = NULL;
  size_t longest = 0;
  for (size_t i = 0; i < workspace->database.count; i++) {
    const Command *command = &workspace->database.items[i];
    size_t shared = 0;
    while (path[shared] && path[shared] == command->path[shared]) shared++;
    if (shared <= longest) continue;
    nearest = command;
    longest = shared;
  }
  return nearest;
}

static Command with_extra_flags(Arena *arena, const Workspace *workspace, Command command) {
  vector_detach(arena, &command.flags);
  for (size_t i = 0; i < workspace->extra_flags.count; i++)
    vector_push(arena, &command.flags, workspace->extra_flags.items[i]);
  return command;
}

Command workspace_command(Arena *arena, const Workspace *workspace, const char *spelled) {
  const char *path = path_resolve(arena, spelled);
  const Command *listed = name_map_get(&workspace->commands, path);
  if (listed) return with_extra_flags(arena, workspace, *listed);
  const Command *nearest = nearest_command(workspace, path);
  Command command = {path, spelled, nearest ? nearest->directory : workspace->root,
                     nearest ? nearest->flags : workspace->common_flags};
  return with_extra_flags(arena, workspace, command);
}

// Whether a pattern matches a path, or a folder above it. `**` crosses folders, and as a whole part
// of the pattern it stands for any number of whole folders.
static bool matches_from_start(Arena *arena, const char *pattern, const char *path) {
  const char *gap = strstr(pattern, "**");
  if (!gap) return fnmatch(pattern, path, FNM_PATHNAME | FNM_LEADING_DIR) == 0;
  const char *head = string_format(arena, "%.*s", (int)(gap - pattern), pattern);
  const char *rest = gap + strspn(gap, "*");
  bool is_whole = (gap == pattern || gap[-1] == '/') && *rest == '/';
  size_t at = 0;
  while (fnmatch(head, string_format(arena, "%.*s", (int)at, path), FNM_PATHNAME) != 0)
    if (!path[at++]) return false;
  do {
    bool may_go_on = !is_whole || !at || path[at - 1] == '/';
    if (may_go_on && matches_from_start(arena, rest + is_whole, path + at)) return true;
  } while (path[at++]);
  return false;
}

// As in .gitignore, a pattern with no slash inside it matches at any depth.
static bool pattern_matches(Arena *arena, const char *given, const char *relative) {
  char *pattern = string_copy(arena, given);
  if (path_has_suffix(pattern, "/")) pattern[strlen(pattern) - 1] = 0;
  if (!strchr(pattern, '/')) pattern = string_format(arena, "**/%s", pattern);
  if (strncmp(pattern, "./", 2) == 0) pattern += 2;
  return matches_from_start(arena, pattern + (pattern[0] == '/'), relative);
}

bool workspace_excludes(const Workspace *workspace, const char *path) {
  const Strings *patterns = &workspace->settings.exclude;
  const char *relative = path_below(workspace->root, path);
  if (!patterns->count || !relative) return false;
  Arena *arena = arena_create();
  bool is_excluded = false;
  for (size_t i = 0; i < patterns->count && !is_excluded; i++)
    is_excluded = pattern_matches(arena, patterns->items[i], relative);
  arena_destroy(arena);
  return is_excluded;
}

// Breadth first, and never through a link to a directory, which could lead in a circle.
static void search_disk(Arena *arena, const Workspace *workspace, const char *top,
                        Sources *sources) {
  vector_push(arena, &sources->directories, top);
  size_t entries = 0;
  for (size_t next = 0; next < sources->directories.count && !sources->is_cut_short; next++) {
    const char *directory = sources->directories.items[next];
    Strings names = list_directory(arena, directory);
    for (size_t i = 0; i < names.count; i++) {
      const char *name = names.items[i], *path = path_join(arena, directory, name);
      struct stat status;
      if (name[0] == '.' || strcmp(name, "CMakeFiles") == 0 || strcmp(name, "node_modules") == 0 ||
          workspace_excludes(workspace, path) || lstat(path, &status) != 0)
        continue;
      if (S_ISDIR(status.st_mode))
        vector_push(arena, &sources->directories, path);
      else if (path_has_suffix(name, ".c"))
        vector_push(arena, &sources->commands, workspace_command(arena, workspace, path));
    }
    entries += names.count;
    sources->is_cut_short = entries > MOST_SEARCHED_ENTRIES;
  }
}

Sources workspace_sources(Arena *arena, const Workspace *workspace, const char *directory) {
  Sources sources = {0};
  bool is_listed = false;
  for (size_t i = 0; i < workspace->database.count; i++) {
    Command command = workspace->database.items[i];
    if (directory && !path_below(directory, command.path)) continue;
    is_listed = true;
    if (!workspace_excludes(workspace, command.path))
      vector_push(arena, &sources.commands, with_extra_flags(arena, workspace, command));
  }
  if (!is_listed) search_disk(arena, workspace, directory ? directory : workspace->root, &sources);
  return sources;
}
