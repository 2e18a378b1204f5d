// Code actions: assert a loop's invariant, state its iterations, or state a function's order as its
// budget. They are offered only where the results are those of the text as it stands.
#include "../base/lexer.h"
#include "lsp.h"
#include "summa/unicode.h"

#include <string.h>

typedef struct {
  Arena *arena;
  const Server *server;
  DocumentRequest request;
  const char *text, *newline;
  const json_t *only; // the kinds that the client wants
  json_t *actions, *edits;
} Offer;

static void edit(Offer *offer, const char *begin, const char *end, const char *replacement) {
  if (!offer->edits) offer->edits = json_array();
  json_t *range = document_range(&offer->request.document->text, offer->server->client.encoding,
                                 (size_t)(begin - offer->text), (size_t)(end - offer->text));
  json_array_append_new(offer->edits,
                        json_pack("{s:o, s:o}", "range", range, "newText", json_text(replacement)));
}

// A kind is wanted with all those below it: `refactor` stands for `refactor.rewrite` too.
static bool is_wanted(const Offer *offer, const char *kind) {
  for (size_t i = 0; i < json_array_size(offer->only); i++) {
    const char *wanted = json_string_value(json_array_get(offer->only, i));
    if (wanted && (!*wanted || is_word(kind, wanted))) return true;
  }
  return !json_array_size(offer->only);
}

// Of the edits since the last.
static void add_action(Offer *offer, const char *kind, const char *title) {
  json_t *action = json_pack("{s:o, s:s, s:{s:{s:o}}}", "title", json_text(title), "kind", kind,
                             "edit", "changes", offer->request.document->uri, offer->edits);
  offer->edits = NULL;
  if (is_wanted(offer, kind)) json_array_append(offer->actions, action);
  json_decref(action);
}

static const char *line_start(const Offer *offer, const char *at) {
  while (at > offer->text && at[-1] != '\n' && at[-1] != '\r') at--;
  return at;
}

static const char *line_end(const char *at) { return at + strcspn(at, "\r\n"); }

static const char *indent_of(const Offer *offer, const char *at) {
  const char *start = line_start(offer, at);
  return string_format(offer->arena, "%.*s", (int)strspn(start, " \t"), start);
}

// Whether the request touches the lines of this stretch.
static bool is_asked(const Offer *offer, const char *begin, const char *end) {
  return offer->text + offer->request.end >= line_start(offer, begin) &&
         offer->text + offer->request.begin <= line_end(end);
}

static void offer_budget(Offer *offer, const FunctionReport *function) {
  const char *name = offer->text + function->location.begin, *order = full_order(function);
  const char *start = function->extent.begin < function->location.begin
                          ? offer->text + function->extent.begin
                          : name;
  if (!order) return;
  const char *words = string_format(offer->arena, "summa: cost %s", order);
  bool has_budget = false;
  for (size_t i = 0; i < offer->request.report->budgets.count; i++) {
    const CostCheck *budget = &offer->request.report->budgets.items[i];
    const char *begin = offer->text + budget->location.begin,
               *end = offer->text + budget->location.end;
    if (!budget->function || strcmp(budget->function, function->name) != 0) continue;
    has_budget = true;
    if (begin == end || !is_asked(offer, begin, name) ||
        (budget->limit && strcmp(budget->limit, order) == 0))
      continue;
    const char *limit =
        budget->limit ? memmem(begin, (size_t)(end - begin), budget->limit, strlen(budget->limit))
                      : NULL;
    if (limit)
      edit(offer, limit, limit + strlen(budget->limit), order);
    else
      edit(offer, begin, end, words);
    add_action(offer, budget->outcome == BUDGET_HOLDS ? "refactor.rewrite" : "quickfix",
               string_format(offer->arena, "Change the cost budget to %s", order));
  }
  if (has_budget || !is_asked(offer, start, name)) return;
  // Macros that stand for nothing may come before the definition on its line.
  const char *first = line_start(offer, start), *indent = indent_of(offer, start);
  if (strcspn(first, ";}/") >= (size_t)(start - first)) start = first + strlen(indent);
  edit(offer, start, start,
       string_format(offer->arena, "// %s%s%s", words, offer->newline, indent));
  add_action(offer, "refactor.rewrite",
             string_format(offer->arena, "Add the cost budget %s", order));
}

// A loop statement as it is written.
typedef struct {
  const char *keyword, *header_end, *body, *end;
  const char *test, *test_end; // empty for `do`
} LoopText;

// An invariant holds before the test, and is asserted after it. A name before a parenthesis may be
// a macro that assigns.
static bool may_have_effects(const LoopText *loop) {
  for (const char *at = loop->test; at < loop->test_end; at = token_end(at)) {
    bool compares =
        at[1] == '=' || (strchr("=!<>", at[-1]) && !(at[-1] != '=' && at[-2] == at[-1]));
    bool calls = is_name_character(*at) && *skip_blanks(token_end(at)) == '(' &&
                 !is_word(at, "sizeof") && !is_word(at, "strlen");
    if (calls || (*at == '=' && !compares) || ((*at == '+' || *at == '-') && at[1] == *at))
      return true;
  }
  return false;
}

static bool read_loop(const Offer *offer, const LoopReport *report, LoopText *loop) {
  const char *keyword = offer->text + report->location.begin,
             *opening = skip_blanks(token_end(keyword));
  bool is_do = is_word(keyword, "do"), is_for = is_word(keyword, "for");
  if (!is_do && !is_for && !is_word(keyword, "while")) return false;
  const char *header_end = is_do ? token_end(keyword) : after_parentheses(opening);
  if (!header_end) return false;
  *loop = (LoopText){keyword,
                     header_end,
                     skip_blanks(header_end),
                     offer->text + report->extent.end,
                     opening,
                     is_do ? opening : header_end};
  size_t semicolons = 0;
  for (const char *at = opening; is_for && at < header_end; at = token_end(at))
    if (*at == ';') *(semicolons++ ? &loop->test_end : &loop->test) = at;
  if (*skip_blanks(loop->end) == ';' && loop->end[-1] != ';')
    loop->end = skip_blanks(loop->end) + 1;
  bool can_brace = !is_do && loop->body < loop->end && strchr(";}", loop->end[-1]) &&
                   !memchr(header_end, '#', (size_t)(loop->end - header_end));
  return (*loop->body == '{' || can_brace) && (!is_for || semicolons == 2) &&
         !may_have_effects(loop);
}

// A path such as `v->len` is known to be valid C here only if the test spells it so.
static bool can_assert(const LoopText *loop, const Invariant *invariant) {
  if (!invariant->code) return false;
  for (size_t i = 0; i < invariant->names.count; i++) {
    const char *name = invariant->names.items[i];
    if ((*token_end(name) || !is_name_character(*name)) &&
        !memmem(loop->test, (size_t)(loop->test_end - loop->test), name, strlen(name)))
      return false;
  }
  return true;
}

// After the last #include before `at` that no condition holds, or else at the top.
static void include_assert(Offer *offer, const char *at) {
  const char *place = offer->text + (strncmp(offer->text, "\xef\xbb\xbf", 3) == 0 ? 3 : 0);
  size_t depth = 0;
  for (const char *token = place; token < at; token = token_end(token)) {
    if (is_word(token, "assert")) return;
    if (*token != '#') continue;
    const char *word = skip_blanks(token + 1), *end = token;
    depth += strncmp(word, "if", 2) == 0;
    depth -= depth && is_word(word, "endif");
    while (*end && *end != '\n' && *end != '\r') end = token_end(end);
    if (!depth && is_word(word, "include"))
      place = end + (*end == '\r' && end[1] == '\n' ? 2 : *end != 0);
  }
  edit(offer, place, place, string_format(offer->arena, "#include <assert.h>%s", offer->newline));
}

// The indentation of the body: as it is, or one step more than the loop's.
static const char *body_indent(const Offer *offer, const FunctionReport *function,
                               const LoopText *loop) {
  const char *first = *loop->body == '{' ? skip_blanks(loop->body + 1) : loop->body;
  if (first > line_end(loop->header_end) && *first != '}' && *first != '#')
    return indent_of(offer, first);
  const char *brace = strchr(offer->text + function->location.end, '{');
  const char *step = brace ? indent_of(offer, skip_blanks(brace + 1)) : "";
  return string_format(offer->arena, "%s%s", indent_of(offer, loop->keyword), *step ? step : "  ");
}

static void insert_statement(Offer *offer, const FunctionReport *function, const LoopText *loop,
                             const char *statement) {
  Arena *arena = offer->arena;
  const char *line =
      string_format(arena, "%s%s", offer->newline, body_indent(offer, function, loop));
  bool has_braces = *loop->body == '{';
  const char *begin = has_braces ? loop->body + 1 : loop->header_end,
             *next = begin + strspn(begin, " \t");
  const char *opening = has_braces ? "" : " {";
  bool has_remark = next[0] == '/' && next[1] == '/';
  if (has_remark && !has_braces) edit(offer, begin, begin, opening);
  if (has_remark)
    edit(offer, line_end(next), line_end(next), string_format(arena, "%s%s", line, statement));
  else
    edit(offer, begin, next,
         string_format(arena, "%s%s%s%s", opening, line, statement,
                       next == line_end(next) ? "" : line));
  if (has_braces) return;
  const char *after = loop->end + strspn(loop->end, " \t");
  const char *end = after[0] == '/' && after[1] == '/' ? line_end(after) : loop->end;
  edit(offer, end, end,
       string_format(arena, "%s%s}", offer->newline, indent_of(offer, loop->keyword)));
}

static void offer_invariants(Offer *offer, const FunctionReport *function,
                             const LoopReport *report) {
  LoopText loop;
  if (report->location.path != function->location.path ||
      report->extent.path != report->location.path || !read_loop(offer, report, &loop) ||
      !is_asked(offer, loop.keyword, loop.header_end))
    return;
  for (size_t i = 0; i < report->result.invariants.count; i++) {
    const Invariant *invariant = &report->result.invariants.items[i];
    if (!can_assert(&loop, invariant)) continue;
    const char *statement = string_format(offer->arena, "assert(%s);", invariant->code);
    if (memmem(loop.body, (size_t)(loop.end - loop.body), statement, strlen(statement))) continue;
    include_assert(offer, loop.keyword);
    insert_statement(offer, function, &loop, statement);
    add_action(offer, "refactor.rewrite",
               string_format(offer->arena, "Assert the invariant %s", invariant->text));
  }
}

static bool has_comment(const Offer *offer, const char *loop) {
  const CostChecks *comments = &offer->request.report->comments;
  for (size_t i = 0; i < comments->count; i++) {
    const char *after = offer->text + comments->items[i].location.end;
    if (after > loop) continue;
    // The rest of a block comment is no code either.
    const char *close = strstr(after, "*/"), *open = strstr(after, "/*");
    if (close && close < loop && (!open || close < open)) after = close + 2;
    after = skip_blanks(after);
    while (*after == '#') after = skip_blanks(line_end(after));
    if (after == loop) return true;
  }
  return false;
}

// The comment has a name that is not declared, so it is pointed out until it is filled in.
static void offer_limit(Offer *offer, const FunctionReport *function, const LoopReport *loop) {
  const char *keyword = offer->text + loop->location.begin;
  if (loop->location.path != function->location.path || claim_is_full(&loop->iterations) ||
      !is_asked(offer, keyword, keyword) || has_comment(offer, keyword))
    return;
  const char *start = line_start(offer, keyword), *indent = indent_of(offer, keyword);
  if (start + strlen(indent) != keyword || *(line_end(keyword) - 1) == '\\') {
    edit(offer, keyword, keyword, "/* summa: iterations COUNT */ ");
  } else {
    // A pragma must stay next to its loop.
    for (const char *above; start > offer->text; start = above) {
      above = line_start(
          offer, start - 1 - (start - 1 > offer->text && start[-2] == '\r' && start[-1] == '\n'));
      const char *first = above + strspn(above, " \t");
      if (*first != '#' || !is_word(skip_blanks(first + 1), "pragma")) break;
    }
    edit(offer, start, start,
         string_format(offer->arena, "%s// summa: iterations COUNT%s", indent, offer->newline));
  }
  add_action(offer, "refactor.rewrite", "State how often the loop iterates");
}

void answer_code_actions(Server *server, json_t *id, json_t *params) {
  DocumentRequest request;
  if (!read_document_request(server, id, params, true, &request)) return;
  const char *text = request.document->text.text, *first_end = line_end(text);
  Offer offer = {arena_create(),
                 server,
                 request,
                 text,
                 *first_end != '\r'     ? "\n"
                 : first_end[1] == '\n' ? "\r\n"
                                        : "\r",
                 json_at(params, "context.only"),
                 .actions = json_array()};
  for (size_t i = 0; request.document->is_published && i < request.report->functions.count; i++) {
    const FunctionReport *function = &request.report->functions.items[i];
    if (!function->compiles || function->is_pending || function->is_edited ||
        function->has_variants || function->location.path != request.document->file->path)
      continue;
    offer_budget(&offer, function);
    for (size_t k = 0; k < function->loops.count; k++) {
      offer_invariants(&offer, function, &function->loops.items[k]);
      offer_limit(&offer, function, &function->loops.items[k]);
    }
  }
  arena_destroy(offer.arena);
  rpc_reply(server->connection, id, offer.actions);
}
