#include "surroundings.h"

#include "../base/files.h"
#include "../base/lexer.h"
#include "../configuration/flags.h"
#include "summa/map.h"

#include <stdlib.h>
#include <string.h>

// What stands in quotes or brackets on the rest of this line. Empty if nothing does.
static const char *header_name(Arena *arena, const char *at) {
  at += strcspn(at, "\"<\r\n");
  if (*at != '"' && *at != '<') return "";
  return string_format(arena, "%.*s", (int)strcspn(at + 1, "\">\r\n"), at + 1);
}

void find_probes(Arena *arena, const char *text, Outline *outline) {
  if (!strstr(text, "__has_include") && !strstr(text, "embed") && !strstr(text, "../")) return;
  for (const char *at = text; *at; at = token_end(at)) {
    const char *directive = *at == '#' ? skip_blanks(at + 1) : "";
    outline->embeds_files |= is_word(at, "__has_embed") || is_word(directive, "embed");
    bool probes = is_word(at, "__has_include") || is_word(at, "__has_include_next");
    outline->probes_headers |= probes;
    const char *name = probes || is_word(directive, "include") ? header_name(arena, at) : "";
    if (probes ? *name : strstr(name, "../") != NULL) vector_push(arena, &outline->sought, name);
  }
}

void find_missing_headers(Arena *arena, Outline *outline) {
  for (size_t i = 0; i < outline->unit->problems.count; i++) {
    const char *message = outline->unit->problems.items[i].message;
    const char *start = strchr(message, '\''), *end = strstr(message, "' file not found");
    if (!end || start == end) continue;
    outline->lacks_header = true;
    vector_push(arena, &outline->sought,
                string_format(arena, "%.*s", (int)(end - start - 1), start + 1));
  }
}

typedef struct {
  Arena *arena;
  const Outline *outline;
  uint64_t parse_start;
  NameMap names; // the parts of every path that was read or sought
  NameMap read, folders, listed;
  Writer entries;
  Surroundings found;
} Survey;

static bool add_once(Arena *arena, NameMap *set, const char *name) {
  if (name_map_get(set, name)) return false;
  name_map_put(arena, set, name, name);
  return true;
}

static void add_names(Survey *survey, const char *path) {
  for (char *rest = string_copy(survey->arena, path); rest;)
    add_once(survey->arena, &survey->names, strsep(&rest, "/"));
}

static void add_folder(Survey *survey, const char *folder) {
  if (folder[0] == '/' && add_once(survey->arena, &survey->folders, folder))
    vector_push(survey->arena, &survey->found.folders, folder);
}

// Each folder is listed once, so links that lead in a circle do no harm.
static void list_rivals(Survey *survey, const char *folder) {
  Arena *arena = survey->arena;
  if (name_map_get(&survey->listed, folder)) return;
  add_folder(survey, folder);
  const char *real = path_resolve(arena, folder);
  if (!add_once(arena, &survey->listed, real)) return;
  add_once(arena, &survey->listed, folder);
  Strings entries = list_directory(arena, real);
  for (size_t i = 0; i < entries.count; i++) {
    const char *name = entries.items[i];
    if (!name_map_get(&survey->names, name) &&
        !(survey->outline->probes_headers && path_has_suffix(name, ".h")))
      continue;
    const char *path = path_join(arena, real, name);
    write_string(&survey->entries, path);
    bool is_folder = !path_has_suffix(name, ".h") && is_directory(path);
    if (is_folder) list_rivals(survey, path);
    if (!is_folder && survey->parse_start && !name_map_get(&survey->read, path))
      survey->found.has_changed |= has_changed_since(path, survey->parse_start);
  }
}

static void add_variable(Arena *arena, const char *name, const char *home, Strings *folders) {
  for (char *rest = string_copy(arena, getenv(name)); rest;)
    vector_push(arena, folders, path_join(arena, home, strsep(&rest, ":")));
}

// Where the search for a header may start. The system's folders are large and seldom change, so
// they count only for a unit that looked for a header and may not have found it.
static Strings search_starts(Arena *arena, const ParseRequest *request, const Outline *outline) {
  Strings folders = include_directories(arena, request->flags);
  add_variable(arena, "CPATH", request->directory, &folders);
  add_variable(arena, "C_INCLUDE_PATH", request->directory, &folders);
  bool asks_system = outline->probes_headers || outline->lacks_header;
  const char *system_root = "";
  for (size_t i = 0; i + 1 < request->flags.count; i++) {
    const char *flag = request->flags.items[i];
    if (matches_any("-include -imacros", flag)) vector_push(arena, &folders, request->directory);
    if (matches_any("--sysroot -isysroot", flag)) system_root = request->flags.items[i + 1];
  }
  vector_push(arena, &folders, string_format(arena, "%s/usr/local/include", system_root));
  if (asks_system)
    vector_push(arena, &folders, string_format(arena, "%s/usr/include", system_root));
  for (size_t i = 0; i < outline->unit->files.count; i++) {
    const UnitFile *file = &outline->unit->files.items[i];
    if (outline->real_paths.items[i] || asks_system)
      vector_push(arena, &folders, path_parent(arena, file->spelled ? file->spelled : file->path));
  }
  return folders;
}

Surroundings survey_surroundings(Arena *arena, const ParseRequest *request, const Outline *outline,
                                 uint64_t parse_start) {
  Survey survey = {arena, outline, parse_start, .entries = {.arena = arena}};
  for (size_t i = 0; i < outline->unit->files.count; i++) {
    const UnitFile *file = &outline->unit->files.items[i];
    const char *spelled = file->spelled ? file->spelled : file->path;
    const char *real = outline->real_paths.items[i] ? outline->real_paths.items[i] : file->path;
    add_names(&survey, spelled);
    add_once(arena, &survey.read, real);
    add_once(arena, &survey.read, spelled);
    add_folder(&survey, path_parent(arena, real));
    add_folder(&survey, path_parent(arena, spelled));
  }
  for (size_t i = 0; i < outline->sought.count; i++) add_names(&survey, outline->sought.items[i]);
  Strings starts = search_starts(arena, request, outline);
  NameMap seen = {0};
  for (size_t i = 0; i < starts.count; i++) {
    if (!add_once(arena, &seen, starts.items[i])) continue;
    list_rivals(&survey, starts.items[i]);
    // No listing leads to a name that is absolute, or goes upwards.
    for (size_t k = 0; k < outline->sought.count; k++) {
      const char *name = outline->sought.items[k];
      if (name[0] == '/' || strstr(name, "../"))
        list_rivals(&survey, path_parent(arena, path_join(arena, starts.items[i], name)));
    }
  }
  survey.found.hash = hash_bytes(writer_bytes(&survey.entries)).low;
  return survey.found;
}
