// The parse job. Which files a unit reads is known only after it is parsed, so its key holds just
// the command, and a stored outline is checked against the files before it is used.
#include "../base/files.h"
#include "../configuration/dialect.h"
#include "surroundings.h"
#include "worker.h"

#include <stdlib.h>
#include <string.h>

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

static bool is_current(const Parse *parse, const Outline *outline) {
  for (size_t i = 0; i < outline->unit->files.count; i++) {
    const UnitFile *file = &outline->unit->files.items[i];
    const char *stored = outline->real_paths.items[i], *real = real_path_of(parse, file);
    if (!stored != !real || (real && strcmp(real, stored) != 0)) return false;
    if (file->spelled && strcmp(path_resolve(parse->arena, file->spelled),
                                real ? real : path_resolve(parse->arena, file->path)) != 0)
      return false;
    Bytes content;
    if (read_source(parse, real ? real : file->path, &content) ||
        content_hash(content) != file->content_hash)
      return false;
  }
  return true;
}

// Null for one of the system's, and for one that cannot be read.
static const char *text_of(const Parse *parse, const UnitFile *file, Bytes *content) {
  const char *real = real_path_of(parse, file);
  if (!real || read_source(parse, real, content) || !content->length) return NULL;
  return string_format(parse->arena, "%.*s", (int)content->length, (const char *)content->data);
}

static Unit *parse_as_built(const Parse *parse) {
  ParseRequest request = parse->request;
  request.flags = flags_for_clang(parse->arena, parse->request.flags, false);
  Unit *unit = parse_unit(parse->arena, &request);
  Strings optimizing = flags_for_clang(parse->arena, parse->request.flags, true);
  for (size_t i = 0; optimizing.count > request.flags.count && i < unit->files.count; i++) {
    const char *text = text_of(parse, &unit->files.items[i], &(Bytes){0});
    if (!text || !asks_about_optimization(text)) continue;
    request.flags = optimizing;
    unit = parse_unit(parse->arena, &request);
  }
  return unit;
}

static Outline parse_anew(const Parse *parse) {
  Unit *unit = parse_as_built(parse);
  Outline outline = outline_of(parse->arena, unit);
  for (size_t i = 0; i < unit->files.count; i++) {
    vector_push(parse->arena, &outline.real_paths, real_path_of(parse, &unit->files.items[i]));
    Bytes content;
    const char *text = text_of(parse, &unit->files.items[i], &content);
    if (!text) continue;
    find_probes(parse->arena, text, &outline);
    find_budget_comments(parse->arena, unit, (uint32_t)i, content, &outline.budgets);
  }
  find_missing_headers(parse->arena, &outline);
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
         survey_surroundings(parse->arena, &parse->request, &outline, 0).hash == surroundings;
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
  if (!failure) failure = find_obstacle(arena, parse.request.flags);
  context->was_cached = !failure && find_stored(context, &parse, key, &stored);
  if (context->was_cached) return stored;

  uint64_t start_time = file_clock();
  Outline outline =
      failure ? outline_of_failure(arena, parse.real_path, hash, failure) : parse_anew(&parse);
  Surroundings surroundings = survey_surroundings(arena, &parse.request, &outline, start_time);
  outline.folders = surroundings.folders;
  // An error may come of what is not among the surroundings, such as a file's permissions.
  bool is_storable = context->cache_bytes && !outline.unit->problems.count &&
                     !outline.embeds_files && !surroundings.has_changed;
  Writer writer = {.arena = arena};
  write_unsigned(&writer, surroundings.hash);
  size_t start = writer.length;
  outline_write(&writer, &outline);
  if (is_storable) store_put(context->store, key, writer_bytes(&writer), context->cache_bytes);
  return (Bytes){writer.data + start, writer.length - start};
}
