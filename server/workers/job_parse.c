// The parse job. Which files a unit reads is known only after it is parsed, so its key holds just
// the command, and a stored outline is checked against the files before it is used.
#include "../base/files.h"
#include "../base/lexer.h"
#include "../configuration/flags.h"
#include "outline.h"
#include "summa/map.h"
#include "worker.h"

#include <stdlib.h>
#include <string.h>

enum { DEEPEST_INCLUDE_PATH = 4 };

typedef struct {
  Arena *arena;
  const char *root, *real_path;
  ParseRequest request;
} Parse;

static const char *read_source(const Parse *parse, const char *path, Bytes *content) {
  for (size_t i = 0; i < parse->request.unsaved.count; i++)
    if (strcmp(parse->request.unsaved.items[i].path, path) == 0) {
      *content = parse->request.unsaved.items[i].content;
      return content->length > LARGEST_SOURCE
                 ? string_format(parse->arena, "it is over the limit of %d MB",
                                 LARGEST_SOURCE >> 20)
                 : NULL;
    }
  return read_file(parse->arena, path, LARGEST_SOURCE, content);
}

static const char *why_not_source(Bytes content) {
  if (content.length >= 2 &&
      (memcmp(content.data, "\xff\xfe", 2) == 0 || memcmp(content.data, "\xfe\xff", 2) == 0))
    return "the file is UTF-16, which a C compiler cannot read; save it as UTF-8";
  if (content.length && memchr(content.data, 0, content.length < 4096 ? content.length : 4096))
    return "this is a binary file, not C source: it holds NUL bytes";
  return NULL;
}

// Null for the system's files, which the server does not follow.
static const char *real_path_of(const Parse *parse, const UnitFile *file) {
  if (file->is_system && !path_below(parse->root, file->path)) return NULL;
  return path_resolve(parse->arena, file->path);
}

static void list_rivals(Writer *writer, const NameMap *names, bool all_headers,
                        const char *directory, int depth) {
  Strings entries = list_directory(writer->arena, directory);
  for (size_t i = 0; i < entries.count; i++) {
    const char *name = entries.items[i];
    bool is_header = path_has_suffix(name, ".h");
    if (!name_map_get(names, name) && !(all_headers && is_header)) continue;
    const char *path = path_join(writer->arena, directory, name);
    write_string(writer, path);
    if (!is_header && depth > 1) list_rivals(writer, names, all_headers, path, depth - 1);
  }
}

// A new file can hide a header that was found later on the search path. So this hashes the names,
// in the directories that are searched, that are part of the path of any file that was read or
// asked for.
static uint64_t hash_surroundings(const Parse *parse, const Outline *outline) {
  Arena *arena = parse->arena;
  NameMap names = {0}, seen = {0};
  Strings directories = include_directories(arena, parse->request.flags);
  for (size_t i = 0; i < outline->unit->files.count; i++) {
    const char *path = outline->unit->files.items[i].path;
    if (outline->real_paths.items[i]) vector_push(arena, &directories, path_parent(arena, path));
    for (char *rest = string_copy(arena, path); rest;) {
      const char *name = strsep(&rest, "/");
      name_map_put(arena, &names, name, name);
    }
  }
  for (size_t i = 0; i < outline->probed_names.count; i++)
    name_map_put(arena, &names, outline->probed_names.items[i], outline->probed_names.items[i]);
  Writer writer = {.arena = arena};
  for (size_t i = 0; i < directories.count; i++) {
    if (name_map_get(&seen, directories.items[i])) continue;
    name_map_put(arena, &seen, directories.items[i], directories.items[i]);
    list_rivals(&writer, &names, outline->probes_headers, directories.items[i],
                DEEPEST_INCLUDE_PATH);
  }
  return hash_bytes(writer_bytes(&writer)).low;
}

static bool is_current(const Parse *parse, const Outline *outline) {
  for (size_t i = 0; i < outline->unit->files.count; i++) {
    const UnitFile *file = &outline->unit->files.items[i];
    const char *stored = outline->real_paths.items[i], *real = real_path_of(parse, file);
    if (!stored != !real || (real && strcmp(real, stored) != 0)) return false;
    Bytes content;
    if (read_source(parse, real ? real : file->path, &content) ||
        content_hash(content) != file->content_hash)
      return false;
  }
  return true;
}

// Adds the parts of the path that stands in quotes or brackets on the rest of this line.
static void add_probed_names(Arena *arena, const char *at, Strings *names) {
  at += strcspn(at, "\"<\r\n");
  if (*at != '"' && *at != '<') return;
  char *rest = string_format(arena, "%.*s", (int)strcspn(at + 1, "\">\r\n"), at + 1);
  while (rest) vector_push(arena, names, strsep(&rest, "/"));
}

// Notes what a file asks of the disk beyond the headers that it includes.
static void find_probes(Arena *arena, Bytes content, Outline *outline) {
  const char *text = string_format(arena, "%.*s", (int)content.length, (const char *)content.data);
  if (!strstr(text, "__has_include") && !strstr(text, "embed")) return;
  for (const char *at = text; *at; at = token_end(at)) {
    outline->embeds_files |=
        is_word(at, "__has_embed") || (*at == '#' && is_word(skip_blanks(at + 1), "embed"));
    if (!is_word(at, "__has_include") && !is_word(at, "__has_include_next")) continue;
    outline->probes_headers = true;
    add_probed_names(arena, at, &outline->probed_names);
  }
}

static Outline parse_anew(const Parse *parse) {
  Unit *unit = parse_unit(parse->arena, &parse->request);
  Outline outline = outline_of(parse->arena, unit);
  for (size_t i = 0; i < unit->files.count; i++) {
    const char *real = real_path_of(parse, &unit->files.items[i]);
    vector_push(parse->arena, &outline.real_paths, real);
    Bytes content;
    if (!real || read_source(parse, real, &content) || !content.length) continue;
    find_probes(parse->arena, content, &outline);
    find_budget_comments(parse->arena, unit, (uint32_t)i, content, &outline.budgets);
  }
  for (size_t i = 0; i < unit->problems.count; i++) {
    Problem *problem = &outline.unit->problems.items[i];
    bool has_file = problem->path && problem->path[0] == '/';
    if (!has_file) problem->line = problem->column = 0;
    problem->path = has_file ? path_resolve(parse->arena, problem->path) : parse->real_path;
  }
  return outline;
}

static Hash read_request(const JobContext *context, Bytes request, Parse *parse) {
  Reader reader = {.arena = parse->arena, .bytes = request};
  parse->real_path = read_string(&reader);
  parse->request.path = read_string(&reader);
  parse->request.unit_name = read_string(&reader);
  parse->request.directory = read_string(&reader);
  parse->request.flags = read_strings(&reader);
  parse->request.assertion_names = read_strings(&reader);
  Writer command = {.arena = parse->arena};
  write_bytes(&command, (Bytes){request.data, reader.position});
  write_string(&command, getenv("CPATH"));
  write_string(&command, getenv("C_INCLUDE_PATH"));
  parse->root = read_string(&reader);
  for (size_t left = read_count(&reader); left; left--) {
    UnsavedFile file = {.path = read_string(&reader)};
    file.content = read_bytes(&reader);
    if (!file.content.data) file.content.data = (const uint8_t *)"";
    vector_push(parse->arena, &parse->request.unsaved, file);
  }
  return job_key(context, JOB_PARSE, writer_bytes(&command));
}

// A stored value is the hash of the surroundings, then the outline.
static bool find_stored(JobContext *context, const Parse *parse, Hash key, Bytes *found) {
  Reader reader = {.arena = parse->arena};
  if (!store_get(context->store, parse->arena, key, &reader.bytes)) return false;
  uint64_t surroundings = read_unsigned(&reader);
  *found = (Bytes){reader.bytes.data + reader.position, reader.bytes.length - reader.position};
  Outline outline;
  return outline_read(&reader, &outline) && is_current(parse, &outline) &&
         hash_surroundings(parse, &outline) == surroundings;
}

Bytes run_parse(JobContext *context, Bytes request) {
  Arena *arena = context->arena;
  Parse parse = {.arena = arena};
  Hash key = read_request(context, request, &parse);
  Bytes content, stored;
  const char *failure = read_source(&parse, parse.real_path, &content);
  uint64_t hash = failure ? 0 : content_hash(content);
  failure =
      failure ? string_format(arena, "cannot read the file: %s", failure) : why_not_source(content);
  context->was_cached = !failure && find_stored(context, &parse, key, &stored);
  if (context->was_cached) return stored;

  Outline outline =
      failure ? outline_of_failure(arena, parse.real_path, hash, failure) : parse_anew(&parse);
  // An error may be a missing header, and nothing says where that would turn up.
  bool is_storable = context->cache_bytes && !outline.unit->problems.count && !outline.embeds_files;
  Writer writer = {.arena = arena};
  write_unsigned(&writer, is_storable ? hash_surroundings(&parse, &outline) : 0);
  size_t start = writer.length;
  outline_write(&writer, &outline);
  if (is_storable) store_put(context->store, key, writer_bytes(&writer), context->cache_bytes);
  return (Bytes){writer.data + start, writer.length - start};
}
