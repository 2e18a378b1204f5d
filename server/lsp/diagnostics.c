// A file's report as LSP diagnostics.
#include "../base/files.h"
#include "../report/cost_checks.h"
#include "../report/render.h"
#include "lsp.h"
#include "summa/unicode.h"
#include "summa/uri.h"

#include <string.h>

enum { SEVERITY_ERROR = 1, SEVERITY_WARNING, SEVERITY_INFORMATION, SEVERITY_HINT };

// A file as the editor shows it.
typedef struct {
  const char *uri;
  Document document;
  size_t hidden_bytes; // the byte-order mark of a closed file
} FileText;

// Reads each closed file at most once. Start with a server and a new arena.
typedef struct {
  const Server *server;
  Arena *arena;
  NameMap by_path;
  VECTOR(Document *) read;
} Texts;

const char *uri_of_path(Arena *arena, const Server *server, const char *path) {
  const char *relative = server->folder ? path_below(server->folder, path) : NULL;
  return uri_from_path(arena,
                       relative ? path_join(arena, server->folder_as_named, relative) : path);
}

static const FileText *text_of(Texts *texts, const char *path) {
  FileText *text = name_map_get(&texts->by_path, path);
  if (text) return text;
  text = arena_new(texts->arena, FileText);
  name_map_put(texts->arena, &texts->by_path, path, text);
  const Server *server = texts->server;
  for (size_t i = 0; i < server->documents.count; i++) {
    const OpenDocument *document = server->documents.items[i];
    if (strcmp(document->file->path, path) != 0 || !is_analysed_text(document)) continue;
    *text = (FileText){.uri = document->uri, .document = document->text};
    return text;
  }
  Bytes content;
  read_file(texts->arena, path, LARGEST_SOURCE, &content);
  Bytes shown = without_byte_order_mark(content);
  text->uri = uri_of_path(texts->arena, server, path);
  text->hidden_bytes = content.length - shown.length;
  document_set(&text->document, (const char *)shown.data, shown.length);
  vector_push(texts->arena, &texts->read, &text->document);
  return text;
}

static void texts_free(Texts *texts) {
  for (size_t i = 0; i < texts->read.count; i++) document_free(texts->read.items[i]);
  arena_destroy(texts->arena);
}

static json_t *range_of(Texts *texts, const Location *location) {
  const FileText *text = text_of(texts, location->path);
  size_t hidden = text->hidden_bytes;
  return document_range(&text->document, texts->server->client.encoding,
                        location->begin > hidden ? location->begin - hidden : 0,
                        location->end > hidden ? location->end - hidden : 0);
}

static int severity_of(Verdict verdict, bool not_modelled) {
  if (verdict == VERDICT_REFUTED) return SEVERITY_ERROR;
  if (verdict != VERDICT_UNKNOWN) return SEVERITY_HINT;
  return not_modelled ? SEVERITY_INFORMATION : SEVERITY_WARNING;
}

static json_t *render_related(Texts *texts, Explanations places) {
  if (!places.count || !texts->server->client.has_related_information) return NULL;
  json_t *related = json_array();
  for (size_t i = 0; i < places.count; i++) {
    const Location *location = &places.items[i].location;
    json_array_append_new(related, json_pack("{s:{s:s, s:o}, s:o}", "location", "uri",
                                             text_of(texts, location->path)->uri, "range",
                                             range_of(texts, location), "message",
                                             json_text(places.items[i].text)));
  }
  return related;
}

static json_t *diagnostic(Texts *texts, const Location *location, int severity, const char *code,
                          const char *message, json_t *related) {
  return json_pack("{s:o, s:i, s:s, s:s, s:o, s:o*}", "range", range_of(texts, location),
                   "severity", severity, "source", "summa", "code", code, "message",
                   json_text(message), "relatedInformation", related);
}

static bool is_in_function(const Report *report, size_t offset) {
  for (size_t i = 0; i < report->functions.count; i++) {
    const Location *extent = &report->functions.items[i].extent;
    if (extent->begin <= offset && offset <= extent->end) return true;
  }
  return false;
}

// Errors inside functions are the compiler's to show. One outside them may be all that explains why
// a file has no results, so the first such is shown.
static json_t *first_problem(Texts *texts, const Report *report, const SourceFile *file) {
  for (size_t i = 0; i < report->problems.count; i++) {
    const ProblemReport *problem = &report->problems.items[i];
    const Location *at = &problem->location;
    const FileText *text = text_of(texts, file->path);
    bool is_here = strcmp(at->path, file->path) == 0;
    Location place = {.path = file->path};
    if (is_here && at->line && at->line <= text->document.line_count) {
      size_t start =
          at->line > 1 ? text->document.line_starts[at->line - 1] + text->hidden_bytes : 0;
      place.begin = (uint32_t)(start + (at->column ? at->column - 1 : 0));
      place.end = (uint32_t)(document_line_end(&text->document, at->line - 1) + text->hidden_bytes);
      if (is_in_function(report, place.begin)) continue;
    }
    const char *where = is_here ? "" : string_format(texts->arena, "%s:%u: ", at->shown, at->line);
    return diagnostic(
        texts, &place, SEVERITY_INFORMATION, "problem",
        string_format(texts->arena, "not fully analysed: %s%s", where, problem->message), NULL);
  }
  return NULL;
}

static json_t *cost_diagnostic(Texts *texts, const char *kind, CostCheck check) {
  Verdict verdict = outcome_verdict(check.outcome);
  return diagnostic(
      texts, &check.location, severity_of(verdict, false),
      string_format(texts->arena, "%s-%s", kind, outcome_name(check.outcome)), check.message,
      render_related(texts, (Explanations){&check.blame, check.blame.location.path != NULL, 1}));
}

json_t *render_diagnostics(const Server *server, const Report *report, const SourceFile *file) {
  Texts texts = {.server = server, .arena = arena_create()};
  json_t *diagnostics = json_array(), *problem = first_problem(&texts, report, file);
  if (problem) json_array_append_new(diagnostics, problem);
  for (size_t i = 0; i < report->assertions.count; i++) {
    const AssertionReport *assertion = &report->assertions.items[i];
    Location place = assertion_place(assertion);
    if (place.path != file->path) continue; // in a file that a function's body includes
    json_t *related = render_related(&texts, related_places(texts.arena, report, assertion));
    json_array_append_new(
        diagnostics,
        diagnostic(&texts, &place, severity_of(assertion->verdict, assertion->reason.not_modelled),
                   verdict_name(assertion->verdict), verdict_message(texts.arena, assertion),
                   related));
  }
  for (size_t i = 0; i < report->budgets.count; i++)
    json_array_append_new(diagnostics, cost_diagnostic(&texts, "budget", report->budgets.items[i]));
  for (size_t i = 0; i < report->comments.count; i++)
    if (report->comments.items[i].outcome != COMMENT_TRUSTED)
      json_array_append_new(diagnostics,
                            cost_diagnostic(&texts, "iterations", report->comments.items[i]));
  texts_free(&texts);
  return diagnostics;
}
