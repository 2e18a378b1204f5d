// Finds what is under the cursor in a document's last reports. It never waits for analysis.
#include "../base/lexer.h"
#include "../report/render_hover.h"
#include "lsp.h"
#include "summa/unicode.h"
#include "summa/uri.h"

#include <string.h>

typedef struct {
  Server *server;
  const OpenDocument *document;
  size_t offset;
  size_t begin, end; // of the word there
  const char *word;
  Markup markup;
  const char *staleness; // why what is shown is out of date, or null
  bool has_variants;
} Hover;

static const char *const changed = "the function has changed since this was worked out.";
static const char *const broken = "the function does not compile.";

static bool covers(const Hover *hover, const Location *location) {
  return location->path == hover->document->file->path && location->begin <= hover->offset &&
         hover->offset < location->end;
}

static const FunctionReport *function_in(const Report *report, const char *id) {
  for (size_t i = 0; i < report->functions.count; i++)
    if (strcmp(report->functions.items[i].id, id) == 0) return &report->functions.items[i];
  return NULL;
}

static const char *staleness_of(const FunctionReport *function) {
  if (function && (function->is_edited || function->is_pending)) return changed;
  return function && function->compiles ? NULL : broken;
}

static void show_function(Hover *hover, const FunctionReport *function) {
  if (function->has_result) hover_on_function(&hover->markup, function);
  hover->has_variants |= function->has_variants;
}

// An open document knows of edits that have not been parsed, and keeps the results of functions
// that a syntax error has swallowed.
static bool show_from_document(Hover *hover, const OpenDocument *document, const char *id) {
  const FunctionReport *found = NULL;
  for (size_t i = 0; i < document->report_count && !(found && found->has_result); i++) {
    const FunctionReport *function = function_in(document->reports[i], id);
    if (function) found = function;
  }
  if (!found) return false;
  hover->staleness = staleness_of(function_in(document->reports[0], id));
  show_function(hover, found);
  return true;
}

static void show_callee(Hover *hover, const char *id) {
  Server *server = hover->server;
  Function *callee = table_find(&server->program.functions, id);
  for (size_t i = 0; i < server->documents.count; i++) {
    const OpenDocument *document = server->documents.items[i];
    if ((!callee || callee->file == document->file) && show_from_document(hover, document, id))
      return;
  }
  Report *report = callee ? report_function(&server->program, callee) : NULL;
  if (report && report->functions.count) {
    hover->staleness = staleness_of(&report->functions.items[0]);
    show_function(hover, &report->functions.items[0]);
  }
  report_destroy(report);
}

// Whether the word is code, and not part of a comment or a literal, reading on from `from`.
static bool is_code(const Hover *hover, size_t from) {
  const char *text = hover->document->text.text, *at = text + from;
  while (at < text + hover->begin && *at) at = token_end(at);
  return at == text + hover->begin;
}

static void show_assertions(Hover *hover, const Report *report, bool anywhere_in_it) {
  for (size_t i = 0; i < report->assertions.count; i++) {
    const AssertionReport *assertion = &report->assertions.items[i];
    if (covers(hover,
               anywhere_in_it && !assertion->callee ? &assertion->extent : &assertion->location))
      hover_on_assertion(&hover->markup, assertion);
  }
}

// A macro can hold several things, which all stand at its name.
static void show_inside(Hover *hover, const Report *report, const FunctionReport *function) {
  Markup *markup = &hover->markup;
  for (size_t i = 0; i < function->calls.count && !markup->text.length; i++)
    if (covers(hover, &function->calls.items[i].location))
      show_callee(hover, function->calls.items[i].callee);
  size_t callee_length = markup->text.length;
  for (size_t i = 0; i < function->loops.count; i++)
    if (covers(hover, &function->loops.items[i].location))
      hover_on_loop(markup, function, &function->loops.items[i]);
  show_assertions(hover, report, false);
  if (!markup->text.length && *hover->word)
    for (size_t i = function->loops.count; i--;) {
      const LoopReport *loop = &function->loops.items[i];
      if (covers(hover, &loop->extent) && is_code(hover, loop->extent.begin))
        hover_on_variable(markup, loop, hover->word);
    }
  if (!markup->text.length) show_assertions(hover, report, true);
  hover->has_variants |= markup->text.length > callee_length && function->has_variants;
  if (markup->text.length > callee_length && !hover->staleness)
    hover->staleness = report == hover->document->reports[0]
                           ? staleness_of(function)
                           : staleness_of(function_in(hover->document->reports[0], function->id));
}

static bool is_found(const Hover *hover) { return hover->markup.text.length || hover->staleness; }

// In text that no report covers, a name before a parenthesis is taken for the function of that
// name.
static void show_by_name(Hover *hover, const Report *report) {
  const char *after = hover->document->text.text + hover->end;
  if (after[strspn(after, " \t")] != '(') return;
  for (size_t i = 0; i < report->functions.count && !is_found(hover); i++)
    if (strcmp(report->functions.items[i].name, hover->word) == 0 && is_code(hover, 0))
      show_from_document(hover, hover->document, report->functions.items[i].id);
}

static void show_budget(Hover *hover, const Report *report) {
  for (size_t i = 0; i < report->comments.count; i++)
    if (covers(hover, &report->comments.items[i].location))
      markup_prose(&hover->markup, report->comments.items[i].message);
  for (size_t i = 0; i < report->budgets.count; i++)
    if (covers(hover, &report->budgets.items[i].location))
      markup_prose(&hover->markup, report->budgets.items[i].message);
}

static void show(Hover *hover) {
  const OpenDocument *document = hover->document;
  if (document->is_published && document->report_count) show_budget(hover, document->reports[0]);
  for (size_t i = 0; i < document->report_count; i++) {
    const Report *report = document->reports[i];
    for (size_t k = 0; k < report->functions.count && !is_found(hover); k++) {
      const FunctionReport *function = &report->functions.items[k];
      if (covers(hover, &function->location)) {
        show_from_document(hover, document, function->id);
      } else if (covers(hover, &function->extent)) {
        show_inside(hover, report, function);
        if (i == 0 && !staleness_of(function)) return;
      }
    }
  }
  for (size_t i = 0; i < document->report_count; i++)
    if (!document->is_published || document->reports[0]->problems.count)
      show_by_name(hover, document->reports[i]);
}

// A cursor just after a word is on that word.
static void find_word(Hover *hover) {
  const char *text = hover->document->text.text;
  if (hover->offset && !is_name_character(text[hover->offset]) &&
      is_name_character(text[hover->offset - 1]))
    hover->offset--;
  hover->begin = hover->end = hover->offset;
  while (is_name_character(text[hover->end])) hover->end++;
  while (hover->begin && hover->end > hover->offset && is_name_character(text[hover->begin - 1]))
    hover->begin--;
  hover->word = string_format(hover->markup.text.arena, "%.*s", (int)(hover->end - hover->begin),
                              text + hover->begin);
}

static json_t *result_of(Hover *hover) {
  Markup *markup = &hover->markup;
  if (hover->has_variants) {
    markup_paragraph(markup);
    markup_prose(markup, "The results differ between the files that include this function.");
  }
  if (hover->staleness) {
    markup_paragraph(markup);
    markup_strong(markup, "stale");
    markup_prose(markup, ": ");
    markup_prose(markup, hover->staleness);
  }
  if (!markup->text.length) return NULL;
  json_t *range = *hover->word
                      ? document_range(&hover->document->text, hover->server->client.encoding,
                                       hover->begin, hover->end)
                      : NULL;
  return json_pack("{s:{s:s, s:o}, s:o*}", "contents", "kind",
                   markup->is_markdown ? "markdown" : "plaintext", "value",
                   json_text(text_string(&markup->text)), "range", range);
}

// An untitled document is in no file that a link could open.
static const char *link_to(void *context, const char *path) {
  const Hover *hover = context;
  Arena *arena = hover->markup.text.arena;
  for (size_t i = 0; i < hover->server->documents.count; i++) {
    const OpenDocument *document = hover->server->documents.items[i];
    if (strcmp(document->file->path, path) != 0) continue;
    const char *named = uri_to_path(arena, document->uri);
    return named ? uri_from_path(arena, named) : NULL;
  }
  return uri_of_path(arena, hover->server, path);
}

void answer_hover(Server *server, json_t *id, json_t *params) {
  const OpenDocument *document = find_document(server, params);
  Hover hover = {.server = server, .document = document};
  if (!json_is_string(json_at(params, "textDocument.uri")) ||
      !document_offset(document ? &document->text : &(Document){0}, server->client.encoding,
                       json_at(params, "position"), &hover.offset)) {
    rpc_reply_error(server->connection, id, RPC_INVALID_PARAMS,
                    "a hover needs textDocument.uri and a position");
    return;
  }
  hover.markup = (Markup){{.arena = arena_create()}, server->client.has_markdown, link_to, &hover};
  if (document) {
    find_word(&hover);
    show(&hover);
  }
  rpc_reply(server->connection, id, result_of(&hover));
  arena_destroy(hover.markup.text.arena);
}
