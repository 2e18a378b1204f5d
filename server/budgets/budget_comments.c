#include "budget_comments.h"

#include "../base/lexer.h"

#include <string.h>
#include <strings.h>

#define MARK "summa:"

typedef struct {
  Arena *arena;
  const Unit *unit;
  uint32_t file;
  const char *text;
  const char *counted, *line_start; // lines are counted up to here
  uint32_t line;
} Scan;

static Span span_of(Scan *scan, const char *begin, const char *end) {
  for (; scan->counted < begin; scan->counted++)
    if (*scan->counted == '\n' || (*scan->counted == '\r' && scan->counted[1] != '\n')) {
      scan->line++;
      scan->line_start = scan->counted + 1;
    }
  return (Span){scan->file, scan->line, (uint32_t)(begin - scan->line_start) + 1,
                (uint32_t)(begin - scan->text), (uint32_t)(end - scan->text)};
}

// False if it stands over a body that is not compiled, as under `#if 0`.
static bool find_function(const Scan *scan, const char *comment_end, uint32_t *function) {
  const char *stop = comment_end;
  while (*stop && !strchr(";{}", *stop)) stop = token_end(stop);
  size_t from = (size_t)(comment_end - scan->text), to = (size_t)(stop - scan->text);
  *function = IR_NONE;
  for (size_t i = scan->unit->functions.count; i-- > 0;) {
    const UnitFunction *each = &scan->unit->functions.items[i];
    if (each->span.file != scan->file) continue;
    if (each->span.begin < from && from < each->extent.end) return true;
    if (from <= each->span.begin && each->span.begin < to) *function = (uint32_t)i;
  }
  return *function != IR_NONE || *stop != '{';
}

// Prose may start with the mark too.
static bool means_budget(const char *text) {
  return strncasecmp(text, "cost", strlen("cost")) == 0 ||
         strncasecmp(text, "budget", strlen("budget")) == 0 || strstr(text, "O(");
}

static void scan_comment(Scan *scan, const char *begin, const char *end, BudgetComments *comments) {
  const char *last = begin[1] == '*' && end - begin >= 4 && end[-1] == '/' ? end - 2 : end;
  for (const char *line = begin, *stop; line < last; line = stop + 1) {
    stop = line + strcspn(line, "\r\n");
    if (stop > last) stop = last;
    const char *mark = line + strspn(line, " \t/*!"), *finish = stop;
    if (mark + strlen(MARK) > stop || strncasecmp(mark, MARK, strlen(MARK)) != 0) continue;
    const char *words = mark + strlen(MARK);
    words += strspn(words, " \t");
    while (finish > words && strchr(" \t*", finish[-1])) finish--;
    BudgetComment comment = {.text =
                                 string_format(scan->arena, "%.*s", (int)(finish - words), words)};
    if (comment_argument(string_format(scan->arena, MARK "%s", comment.text), "iterations"))
      continue;
    if (!means_budget(comment.text) || !find_function(scan, end, &comment.function)) continue;
    comment.span = span_of(scan, mark, finish);
    vector_push(scan->arena, comments, comment);
  }
}

void find_budget_comments(Arena *arena, const Unit *unit, uint32_t file, Bytes content,
                          BudgetComments *comments) {
  const char *text = string_format(arena, "%.*s", (int)content.length, (const char *)content.data);
  if (!strcasestr(text, MARK)) return;
  Scan scan = {arena, unit, file, text, text, text, 1};
  for (const char *at = text; *at; at = token_end(at))
    if (starts_comment(at)) scan_comment(&scan, at, token_end(at), comments);
}

void budget_comments_write(Writer *writer, BudgetComments comments) {
  write_unsigned(writer, comments.count);
  for (size_t i = 0; i < comments.count; i++) {
    BudgetComment each = comments.items[i];
    uint32_t numbers[] = {each.span.file,  each.span.line, each.span.column,
                          each.span.begin, each.span.end,  each.function + 1};
    for (size_t k = 0; k < sizeof numbers / sizeof *numbers; k++)
      write_unsigned(writer, numbers[k]);
    write_string(writer, each.text);
  }
}

BudgetComments budget_comments_read(Reader *reader, const Unit *unit) {
  BudgetComments comments = {0};
  for (size_t left = read_count(reader); left; left--) {
    BudgetComment each = {.span.file = (uint32_t)read_below(reader, unit->files.count)};
    uint32_t *numbers[] = {&each.span.line, &each.span.column, &each.span.begin, &each.span.end};
    for (size_t k = 0; k < sizeof numbers / sizeof *numbers; k++)
      *numbers[k] = (uint32_t)read_unsigned(reader);
    each.function = (uint32_t)read_below(reader, unit->functions.count + 1) - 1;
    each.text = read_string(reader);
    vector_push(reader->arena, &comments, each);
  }
  return comments;
}
