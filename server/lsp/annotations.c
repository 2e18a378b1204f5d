// Code lenses and inlay hints, from a document's last report. Like hovers, they never wait.
#include "../report/render.h"
#include "lsp.h"
#include "summa/unicode.h"

#include <string.h>

static bool is_here(const OpenDocument *document, const Location *location) {
  return location->path == document->file->path && location->begin < location->end;
}

static const char *staleness(const FunctionReport *function) {
  return function->is_edited || function->is_pending || !function->compiles ? " (stale)" : "";
}

// The variants of a function may agree in what is shown. It takes over the item.
static void add_once(json_t *array, json_t *item, const FunctionReport *function) {
  bool is_new = true;
  for (size_t i = 0; function->has_variants && i < json_array_size(array); i++)
    is_new &= !json_equal(item, json_array_get(array, i));
  if (is_new) json_array_append(array, item);
  json_decref(item);
}

static json_t *lens_of(Arena *arena, const Server *server, const OpenDocument *document,
                       const FunctionReport *function) {
  // With no command to run, editors show the title as plain text.
  return json_pack(
      "{s:o, s:{s:o, s:s}}", "range",
      document_range(&document->text, server->client.encoding, function->location.begin,
                     function->location.end),
      "command", "title",
      json_text(string_format(arena, "%s%s", headline_of(function), staleness(function))),
      "command", "");
}

bool read_document_request(Server *server, json_t *id, const json_t *params, bool has_range,
                           DocumentRequest *request) {
  const OpenDocument *document = find_document(server, params);
  const Document *text = document ? &document->text : &(Document){0};
  *request = (DocumentRequest){.document = document};
  if (document && document->report_count) request->report = document->reports[0];
  if (!json_is_string(json_at(params, "textDocument.uri")) ||
      (has_range && (!document_offset(text, server->client.encoding, json_at(params, "range.start"),
                                      &request->begin) ||
                     !document_offset(text, server->client.encoding, json_at(params, "range.end"),
                                      &request->end))))
    rpc_reply_error(server->connection, id, RPC_INVALID_PARAMS,
                    has_range ? "the request needs textDocument.uri and a range"
                              : "the request needs textDocument.uri");
  else if (!request->report)
    rpc_reply(server->connection, id, json_array());
  else
    return true;
  return false;
}

void answer_code_lenses(Server *server, json_t *id, json_t *params) {
  DocumentRequest request;
  if (!read_document_request(server, id, params, false, &request)) return;
  Arena *arena = arena_create();
  json_t *lenses = json_array();
  for (size_t i = 0; i < request.report->functions.count; i++) {
    const FunctionReport *function = &request.report->functions.items[i];
    if (function->has_result && is_here(request.document, &function->location))
      add_once(lenses, lens_of(arena, server, request.document, function), function);
  }
  arena_destroy(arena);
  rpc_reply(server->connection, id, lenses);
}

// What the label has no room for, or null.
static const char *tooltip_of(Arena *arena, const LoopReport *loop) {
  const ClaimReport *iterations = &loop->iterations;
  if (!loop_ends(loop)) return placed_text(arena, &loop->reason, &loop->location);
  Text text = {.arena = arena};
  for (size_t i = 0; i < iterations->glance.gaps.count; i++)
    text_print(&text, "%s%s", text.length ? "; " : "", iterations->glance.gaps.items[i].text);
  Strings clauses = clauses_of(arena, iterations, (Assumptions){0}).texts;
  for (size_t i = 0; i < clauses.count; i++)
    text_print(&text, "%sassuming %s", text.length ? "; " : "", clauses.items[i]);
  return text.length ? text_string(&text) : NULL;
}

// A hint stands at the end of the loop's first line, where it moves no code.
void answer_inlay_hints(Server *server, json_t *id, json_t *params) {
  DocumentRequest request;
  if (!read_document_request(server, id, params, true, &request)) return;
  const Document *text = &request.document->text;
  Arena *arena = arena_create();
  json_t *hints = json_array();
  for (size_t i = 0; i < request.report->functions.count; i++) {
    const FunctionReport *function = &request.report->functions.items[i];
    for (size_t k = 0; k < function->loops.count; k++) {
      const LoopReport *loop = &function->loops.items[k];
      if (!is_here(request.document, &loop->location) || loop->location.end > text->length)
        continue;
      size_t at = loop->location.end + strcspn(text->text + loop->location.end, "\r\n");
      if (at < request.begin || at > request.end) continue;
      const char *why = tooltip_of(arena, loop);
      add_once(
          hints,
          json_pack(
              "{s:o, s:o, s:o*, s:b}", "position",
              document_position(text, server->client.encoding, at), "label",
              json_text(string_format(arena, "%s%s", loop_label(arena, loop), staleness(function))),
              "tooltip", why ? json_text(unquoted(arena, why)) : NULL, "paddingLeft", true),
          function);
    }
  }
  arena_destroy(arena);
  rpc_reply(server->connection, id, hints);
}

void refresh_annotations(Server *server) {
  if (server->client.refreshes_lenses)
    rpc_request(server->connection, "workspace/codeLens/refresh", NULL);
  if (server->client.refreshes_hints)
    rpc_request(server->connection, "workspace/inlayHint/refresh", NULL);
}
