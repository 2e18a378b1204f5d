// Decides when a file's results are ready, and sends them. Results are sent only for text that has
// been parsed as it now stands, so an old version's are never taken for the current one's.
#include "../report/render.h"
#include "lsp.h"
#include "summa/unicode.h"

#include <stdlib.h>
#include <string.h>

enum {
  PARTIAL_MILLISECONDS = 300,  // after which an open file shows the results that it has so far
  ANNOUNCE_MILLISECONDS = 250, // that summa/analyzed waits for the rest of the project to settle
  SLICE_NANOSECONDS = 2000000, // of work on closed files, before the loop looks for requests again
};

typedef struct {
  char *path;
  uint64_t published;
} ClosedFile;

// Zero for an empty array. It takes over the value.
static uint64_t digest_of(json_t *value) {
  char *text = json_dumps(value, JSON_COMPACT);
  uint64_t digest = text && strcmp(text, "[]") != 0 ? hash_string(text) | 1 : 0;
  free(text);
  json_decref(value);
  return digest;
}

static void send_diagnostics(Server *server, const char *uri, json_t *version,
                             json_t *diagnostics) {
  rpc_notify(
      server->connection, "textDocument/publishDiagnostics",
      json_pack("{s:s, s:o*, s:o}", "uri", uri, "version", version, "diagnostics", diagnostics));
}

static void set_closed(Server *server, const char *path, uint64_t published) {
  ClosedFile *closed = table_find(&server->closed, path);
  if (!closed) {
    closed = heap_allocate(sizeof *closed);
    closed->path = heap_string(path);
    table_add(&server->closed, closed);
  }
  closed->published = published;
  if (published) return;
  table_remove(&server->closed, closed);
  free(closed->path);
  free(closed);
}

void forget_published(Server *server) {
  List all = table_entries(&server->closed);
  for (size_t i = 0; i < all.count; i++) set_closed(server, ((ClosedFile *)all.items[i])->path, 0);
  list_free(&all);
}

static void publish_closed(Server *server, const SourceFile *file, json_t *diagnostics) {
  const ClosedFile *closed = table_find(&server->closed, file->path);
  uint64_t digest = digest_of(json_incref(diagnostics));
  if (digest != (closed ? closed->published : 0)) {
    Arena *arena = arena_create();
    send_diagnostics(server, uri_of_path(arena, server, file->path), NULL,
                     json_incref(diagnostics));
    set_closed(server, file->path, digest);
    arena_destroy(arena);
  }
  json_decref(diagnostics);
}

void withdraw_diagnostics(Server *server, const OpenDocument *document) {
  if (document->published) send_diagnostics(server, document->uri, NULL, json_array());
}

static const FunctionReport *find_result(const Report *report, const char *id) {
  for (size_t i = 0; i < report->functions.count; i++) {
    const FunctionReport *function = &report->functions.items[i];
    if (function->compiles && !function->is_pending && strcmp(function->id, id) == 0)
      return function;
  }
  return NULL;
}

static bool lacks_results(const Report *report) {
  for (size_t i = 0; i < report->functions.count; i++)
    if (report->functions.items[i].is_pending) return true;
  return report->problems.count > 0;
}

static bool has_more_results(const Report *older, const Report *newer) {
  for (size_t i = 0; i < older->functions.count; i++) {
    const FunctionReport *function = &older->functions.items[i];
    if (function->compiles && !function->is_pending && !find_result(newer, function->id))
      return true;
  }
  return false;
}

static void keep_report(OpenDocument *document, Report *report) {
  Report *kept[MOST_REPORTS] = {report};
  size_t count = 1;
  bool is_lacking = lacks_results(report);
  for (size_t i = 0; i < document->report_count; i++)
    if (is_lacking && count < MOST_REPORTS && has_more_results(document->reports[i], report))
      kept[count++] = document->reports[i];
    else
      report_destroy(document->reports[i]);
  memcpy(document->reports, kept, sizeof kept);
  document->report_count = count;
}

// From the units that have something to say of the file, and are parsed as it now stands.
static Report *report_on(Server *server, const SourceFile *file) {
  List units = {0};
  for (size_t i = 0; i < file->readers.count; i++) {
    SourceUnit *unit = file->readers.items[i];
    if (!unit->needs_parse &&
        (unit == file->unit || unit->is_unreported || unit_inclusion(unit, file)->reported))
      list_add(&units, unit);
  }
  Report *report =
      report_file(&server->program, file, (SourceUnit *const *)units.items, units.count);
  list_free(&units);
  return report;
}

static void publish_open(Server *server, OpenDocument *document) {
  const SourceFile *file = document->file;
  json_t *diagnostics = json_array();
  if (is_analysed_text(document)) {
    keep_report(document, report_on(server, file));
    json_decref(diagnostics);
    diagnostics = render_diagnostics(server, document->reports[0], file);
  }
  // What it showed while it was closed may stand under another spelling of its URI.
  if (table_find(&server->closed, file->path)) {
    Arena *arena = arena_create();
    if (strcmp(uri_of_path(arena, server, file->path), document->uri) != 0)
      publish_closed(server, file, json_array());
    set_closed(server, file->path, 0);
    arena_destroy(arena);
  }
  uint64_t digest = digest_of(json_incref(diagnostics));
  if (!document->is_published || digest != document->published) {
    send_diagnostics(server, document->uri, json_integer(document->version),
                     json_incref(diagnostics));
    document->owes_announcement = true;
  }
  json_decref(diagnostics);
  refresh_annotations(server);
  document->is_published = true;
  document->published = digest;
  document->waiting_since = uv_now(&server->loop);
}

static bool is_ready(const Server *server, const SourceFile *file) {
  if (file->unit && file->unit->needs_parse) return false;
  for (size_t i = 0; i < file->readers.count; i++) {
    const SourceUnit *unit = file->readers.items[i];
    if (!unit_is_complete(unit) || unit->is_unreported) return false;
  }
  // Some unit may yet turn out to include it.
  return file->unit || !program_parses_due(&server->program);
}

static void take_new_names(Arena *arena, const SourceFile *file, NameMap *names) {
  for (size_t i = 0; i < file->readers.count; i++) {
    const SourceUnit *unit = file->readers.items[i];
    for (size_t k = 0; k < unit->functions.count; k++) {
      Function *function = unit->functions.items[k];
      if (function->file != file || !function->is_analyzed_anew) continue;
      name_map_put(arena, names, function->source->name, function);
      function->is_analyzed_anew = false;
    }
  }
}

static bool has_new_results(const SourceFile *file) {
  for (size_t i = 0; i < file->readers.count; i++) {
    const SourceUnit *unit = file->readers.items[i];
    for (size_t k = 0; k < unit->functions.count; k++) {
      const Function *function = unit->functions.items[k];
      if (function->file == file && function->is_analyzed_anew) return true;
    }
  }
  return false;
}

static void publish_file(Server *server, SourceFile *file) {
  file->is_unpublished = false;
  list_remove(&server->program.unpublished, file);
  for (size_t i = 0; file->is_open && i < server->documents.count; i++) {
    OpenDocument *document = server->documents.items[i];
    if (document->file != file) continue;
    publish_open(server, document);
    document->owes_announcement |= has_new_results(file);
  }
  if (file->is_open) return;
  Report *report = report_on(server, file);
  publish_closed(server, file, render_diagnostics(server, report, file));
  report_destroy(report);
}

static bool speaks_of(const SourceUnit *unit, const SourceFile *file) {
  for (size_t i = 0; i < unit->functions.count; i++)
    if (((Function *)unit->functions.items[i])->file == file) return true;
  const Unit *parsed = unit->outline.unit;
  if (!parsed) return false;
  for (size_t i = 0; i < parsed->comments.count; i++)
    if (unit->inclusions[parsed->comments.items[i].span.file].file == file) return true;
  for (size_t i = 0; i < unit->outline.budgets.count; i++)
    if (unit->inclusions[unit->outline.budgets.items[i].span.file].file == file) return true;
  for (size_t i = 0; i < parsed->problems.count; i++)
    if (strcmp(parsed->problems.items[i].path, file->path) == 0) return true;
  return false;
}

// A header's report draws on all its readers, so it is made again only if this one's part changed.
static void review_headers(Server *server, SourceUnit *unit) {
  for (size_t i = 0; i < unit_inclusion_count(unit); i++) {
    Inclusion *inclusion = &unit->inclusions[i];
    if (!inclusion->file || inclusion->file == unit->file) continue;
    uint64_t digest = 0;
    if (speaks_of(unit, inclusion->file)) {
      Report *report = report_file(&server->program, inclusion->file, &unit, 1);
      digest = digest_of(json_pack("[o, o]", render_json(report),
                                   render_diagnostics(server, report, inclusion->file)));
      report_destroy(report);
    }
    if (digest != inclusion->reported) file_needs_publishing(&server->program, inclusion->file);
    inclusion->reported = digest;
  }
}

static void take_unit(Server *server, SourceUnit *unit) {
  unit->is_unreported = false;
  list_remove(&server->program.unreported, unit);
  file_needs_publishing(&server->program, unit->file);
  if (is_ready(server, unit->file)) publish_file(server, unit->file);
  review_headers(server, unit);
}

static bool has_parsed_reader(const SourceFile *file) {
  for (size_t i = 0; i < file->readers.count; i++)
    if (!((SourceUnit *)file->readers.items[i])->needs_parse) return true;
  return false;
}

static bool has_waited(Server *server, const OpenDocument *document, uint64_t milliseconds) {
  uint64_t waited = uv_now(&server->loop) - document->waiting_since;
  if (waited < milliseconds) wake_within(server, milliseconds - waited);
  return waited >= milliseconds;
}

// Only a version that has no diagnostics yet gets partial ones: those of an unchanged file stay
// until the new ones are all there.
static void publish_documents(Server *server) {
  for (size_t i = 0; i < server->documents.count; i++) {
    OpenDocument *document = server->documents.items[i];
    SourceFile *file = document->file;
    if (is_ready(server, file)) {
      if (file->is_unpublished) publish_file(server, file);
      document->is_partial = false;
    } else if ((!document->is_published || document->is_partial) && has_parsed_reader(file) &&
               has_waited(server, document, PARTIAL_MILLISECONDS)) {
      publish_open(server, document);
      document->is_partial = true;
      file_needs_publishing(&server->program, file);
    }
  }
}

static void publish_background(Server *server) {
  Program *program = &server->program;
  uint64_t deadline = uv_hrtime() + SLICE_NANOSECONDS;
  for (size_t i = program->unreported.count; i-- && uv_hrtime() < deadline;)
    if (unit_is_complete(program->unreported.items[i]))
      take_unit(server, program->unreported.items[i]);
  for (size_t i = program->unpublished.count; i-- && uv_hrtime() < deadline;)
    if (is_ready(server, program->unpublished.items[i]))
      publish_file(server, program->unpublished.items[i]);
  if (uv_hrtime() >= deadline) wake_within(server, 0);
}

static void announce(Server *server, OpenDocument *document) {
  Arena *arena = arena_create();
  NameMap names = {0};
  take_new_names(arena, document->file, &names);
  json_t *analyzed = json_array();
  json_int_t reused = 0;
  const Report *report = document->report_count ? document->reports[0] : NULL;
  for (size_t i = 0; report && i < report->functions.count; i++) {
    const FunctionReport *function = &report->functions.items[i];
    if (!function->compiles || (i && strcmp(function->name, function[-1].name) == 0)) continue;
    if (name_map_get(&names, function->name))
      json_array_append_new(analyzed, json_text(function->name));
    else
      reused++;
  }
  arena_destroy(arena);
  document->owes_announcement = false;
  rpc_notify(server->connection, "summa/analyzed",
             json_pack("{s:s, s:I, s:o, s:I}", "uri", document->uri, "version", document->version,
                       "analyzed", analyzed, "reused", reused));
}

bool publish_results(Server *server) {
  Program *program = &server->program;
  if (!scheduler_is_linked(server->scheduler)) return false;
  for (size_t i = 0; i < program->urgent.count; i++) {
    SourceUnit *unit = program->urgent.items[i];
    if (unit->is_unreported && unit_is_complete(unit)) take_unit(server, unit);
  }
  publish_documents(server);
  if (program_parses_due(program)) return false;
  publish_background(server);
  bool is_idle = scheduler_is_idle(server->scheduler) && !program->unreported.count &&
                 !program->unpublished.count;
  for (size_t i = 0; i < server->documents.count; i++) {
    OpenDocument *document = server->documents.items[i];
    if (document->owes_announcement && !document->file->is_unpublished &&
        is_ready(server, document->file) &&
        (is_idle || has_waited(server, document, ANNOUNCE_MILLISECONDS)))
      announce(server, document);
  }
  return is_idle;
}
