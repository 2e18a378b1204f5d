// Finds the comments that state things, and tells from the text alone what is wrong with them.
#include "comments.h"

#include <ctype.h>
#include <string.h>
#include <strings.h>

#define MARK "summa:"

enum { MOST_COMMENTS = 10000 }; // in a unit, so that a marker is never longer than its comment

// The functions that an expression may call, whatever the program means by their names. Each has a
// macro that is shorter than its name.
static const char *const comment_functions[] = {"min", "max", "log2", "strlen"};

const char comment_prelude[] =
    "int " COMMENT_MARKER "(int, ...);\n"
    "long long " COMMENT_FUNCTION "min(long long, long long, ...);\n"
    "long long " COMMENT_FUNCTION "max(long long, long long, ...);\n"
    "long long " COMMENT_FUNCTION "log2(long long);\n"
    "long long " COMMENT_FUNCTION "strlen(const volatile void *);\n"
    "#define $N " COMMENT_FUNCTION "min\n"
    "#define $X " COMMENT_FUNCTION "max\n"
    "#define $L " COMMENT_FUNCTION "log2\n"
    "#define $S " COMMENT_FUNCTION "strlen\n"
    "#define $I(n, ...) if (__extension__({ " COMMENT_MARKER "(n, (__VA_ARGS__)); })); else\n"
    "#define $J(n, ...) if (__extension__({ __summa_start_##n; " COMMENT_MARKER
    "(n, (__VA_ARGS__)); })); else\n"
    "#define __summa_pragma(...) _Pragma(#__VA_ARGS__)\n"
    "#define __summa_error(...) __summa_pragma(GCC error #__VA_ARGS__)\n"
    "#define $P(n) __summa_error(" COMMENT_PROBE "n)\n";

// One file's text, which ends in a zero.
typedef struct {
  Parser *parser;
  uint32_t file;
  const char *text;
  Bytes bytes;
  const char *counted, *line_start; // lines are counted up to here
  uint32_t line;
  // Of the line up to the comment at hand, as the preprocessor joins it.
  bool has_code, has_loop, is_directive;
} Scan;

static bool is_comment(const char *at) { return at[0] == '/' && (at[1] == '/' || at[1] == '*'); }

static const char *name_end(const char *at) {
  while (is_name_character((unsigned char)*at)) at++;
  return at;
}

static bool is_name(const char *at, const char *name) {
  return (size_t)(name_end(at) - at) == strlen(name) && strncmp(at, name, strlen(name)) == 0;
}

static bool starts_loop(const char *at) {
  return is_name(at, "for") || is_name(at, "while") || is_name(at, "do");
}

static const char *token_end(const char *at, const char *end) {
  return name_end(at) > at ? name_end(at)
                           : at + skip_piece((Bytes){(const uint8_t *)at, (size_t)(end - at)}, 0);
}

static const char *next_token(const Scan *scan, const char *at) {
  return token_end(at, scan->text + scan->bytes.length);
}

// Past blanks, comments and directives.
static const char *next_code(const Scan *scan, const char *at) {
  for (bool is_directive = false; *at; at = next_token(scan, at)) {
    is_directive = *at == '#' || (is_directive && *at != '\n');
    if (!is_directive && !isspace((unsigned char)*at) && *at != '\\' && !is_comment(at)) break;
  }
  return at;
}

static Span span_of(Scan *scan, const char *begin, const char *end) {
  for (; scan->counted < begin; scan->counted++)
    if (*scan->counted == '\n') {
      scan->line++;
      scan->line_start = scan->counted + 1;
    }
  return (Span){scan->file, scan->line, (uint32_t)(begin - scan->line_start) + 1,
                (uint32_t)(begin - scan->text), (uint32_t)(end - scan->text)};
}

// Up to a remark, which starts at a comma, a semicolon or a dash outside brackets.
static const char *expression_in(Arena *arena, const char *words) {
  const char *end = words + strlen(words), *at = words;
  for (int depth = 0; at < end; at = token_end(at, end)) {
    depth += (*at == '(' || *at == '[') - (*at == ')' || *at == ']');
    bool groups_digits = at > words && isdigit((unsigned char)at[-1]) && *at == ',' &&
                         strspn(at + 1, "0123456789") == 3;
    if (is_comment(at) ||
        (depth <= 0 && !groups_digits && (strchr(",;", *at) || strncmp(at, " -- ", 4) == 0)))
      break;
  }
  while (at > words && strchr(" \t.", at[-1])) at--;
  return string_format(arena, "%.*s", (int)(at - words), words);
}

// No expression starts with two words or with such punctuation, and few sentences start otherwise.
static bool is_prose(const char *words) {
  if (*words && (strchr(",;:.?!'=", *words) || (!isblank(words[-1]) && *words != '('))) return true;
  const char *first = words + strspn(words, " \t-("), *second = name_end(first);
  static const char *const keywords[] = {"sizeof", "unsigned", "signed", "long", "short", "const"};
  for (size_t i = 0; i < sizeof keywords / sizeof *keywords; i++)
    if (is_name(first, keywords[i])) return false;
  return isalpha((unsigned char)*first) &&
         is_name_character((unsigned char)second[strspn(second, " \t")]);
}

// What would break the marker, or null.
static const char *fault_in_expression(Arena *arena, const char *text) {
  if (!*text) return "`iterations` needs an expression, as in `summa: iterations n + 1`";
  if (is_name(text, "O") && text[1] == '(') return "it takes a count such as `2 * n`, not an order";
  const char *end = text + strlen(text);
  Text open = {.arena = arena};
  for (const char *at = text; at < end; at = token_end(at, end)) {
    bool is_open_quote =
        strchr("'\"", *at) && (token_end(at, end) == at + 1 || token_end(at, end)[-1] != *at);
    if (strchr("{};#\\$`@", *at) || is_open_quote)
      return string_format(arena, "the character %c cannot be part of its expression", *at);
    if (*at == ',' && !open.length) return "a number cannot have a comma in it";
    if (*at == '(' || *at == '[') text_append(&open, *at == '(' ? ")" : "]");
    if (*at != ')' && *at != ']') continue;
    if (!open.length || open.characters[open.length - 1] != *at)
      return string_format(arena, "a `%c` closes nothing", *at);
    open.length--;
  }
  return open.length ? string_format(arena, "a `%c` is missing", open.characters[open.length - 1])
                     : NULL;
}

static bool names_macro(Parser *parser, const char *at) {
  const char *name = string_format(parser->scratch, "%.*s", (int)(name_end(at) - at), at);
  for (size_t file = 0; *name && file < parser->contents.count; file++) {
    Bytes text = parser->contents.items[file];
    if (!text.length || !memmem(text.data, text.length, name, strlen(name))) continue;
    Defines defines = find_defines(parser->scratch, text);
    for (size_t i = 0; i < defines.count; i++)
      if (strcmp(defines.items[i].name, name) == 0) return true;
  }
  return false;
}

// Whether a macro or a label starts a loop is known only later.
static const char *fault_in_place(const Scan *scan, const char *end) {
  const char *next = next_code(scan, end);
  bool ends_line = memchr(end, '\n', (size_t)(next - end)) != NULL;
  if (scan->has_loop && ends_line) return "it must stand over its loop, not behind it";
  bool is_label =
      name_end(next) > next && !is_name(next, "default") && *next_code(scan, name_end(next)) == ':';
  return starts_loop(next) || is_label || names_macro(scan->parser, next)
             ? NULL
             : "it must stand directly over a loop";
}

static bool is_named_in(void *text, const char *name) { return strstr(text, name) != NULL; }

// The first part of a `for`, on one line, if it may declare a name of the expression.
static const char *start_of_for(const Scan *scan, const char *loop, const char *expression) {
  const char *at = next_code(scan, name_end(loop));
  if (!is_name(loop, "for") || *at != '(' || scan->is_directive) return NULL;
  Text start = {.arena = scan->parser->scratch};
  for (at++; *at && *at != ';'; at = next_token(scan, at)) {
    if (*at == '#') return NULL;
    if (is_comment(at) || *at == '\\' || isspace((unsigned char)*at))
      text_append(&start, " ");
    else
      text_append_bytes(&start, at, (size_t)(next_token(scan, at) - at));
  }
  Bytes names = {(const uint8_t *)expression, strlen(expression)};
  return visit_names(names, is_named_in, (void *)text_string(&start)) ? text_string(&start) : NULL;
}

// The text from `mark` to `finish` is one line of the comment from `begin` to `end`.
static void read_line(Scan *scan, const char *mark, const char *finish, const char *begin,
                      const char *end) {
  Parser *parser = scan->parser;
  const char *words = string_format(parser->scratch, "%.*s", (int)(finish - mark), mark);
  words = comment_argument(words, "iterations");
  if (!words || (is_prose(words) && fault_in_place(scan, end))) return;
  const char *expression = expression_in(parser->arena, words);
  Comment comment = {
      {span_of(scan, mark, finish), expression, .function = IR_NONE, .site = IR_NONE,
       .is_prose = is_prose(words)},
      {scan->file, .begin = (uint32_t)(begin - scan->text), (uint32_t)(end - scan->text)},
      start_of_for(scan, next_code(scan, end), expression),
      .is_in_directive = scan->is_directive};
  if (comment.shown.is_prose)
    refuse_comment(parser, &comment, "a count looks like `summa: iterations n + 1, a remark`");
  refuse_comment(parser, &comment, fault_in_expression(parser->arena, expression));
  if (scan->is_directive && begin[1] == '/')
    refuse_comment(parser, &comment, "in a macro it must be a `/* */` comment, before the loop");
  refuse_comment(parser, &comment, fault_in_place(scan, end));
  if (parser->comments.count < MOST_COMMENTS)
    vector_push(parser->scratch, &parser->comments,
                arena_copy(parser->scratch, &comment, sizeof comment));
}

static void scan_comment(Scan *scan, const char *begin, const char *end) {
  const char *last = begin[1] == '*' && end - begin >= 4 && end[-1] == '/' ? end - 2 : end;
  if (begin[1] == '/') last = begin + strcspn(begin, "\r\n");
  for (const char *line = begin, *stop; line < last; line = stop + 1) {
    stop = line + strcspn(line, "\r\n");
    if (stop > last) stop = last;
    const char *mark = line + strspn(line, " \t/*!"), *finish = stop;
    if (mark + strlen(MARK) > stop || strncasecmp(mark, MARK, strlen(MARK)) != 0) continue;
    while (strchr(begin[1] == '*' ? " \t*\\" : " \t", finish[-1])) finish--;
    read_line(scan, mark, finish, begin, end);
  }
}

const char *comment_argument(const char *line, const char *keyword) {
  if (strncasecmp(line, MARK, strlen(MARK)) != 0) return NULL;
  const char *word = line + strlen(MARK) + strspn(line + strlen(MARK), " \t"),
             *end = name_end(word);
  if ((size_t)(end - word) != strlen(keyword) || strncasecmp(word, keyword, strlen(keyword)) != 0)
    return NULL;
  return end + strspn(end, " \t");
}

void find_comments(Parser *parser) {
  for (uint32_t file = 0; file < parser->contents.count; file++) {
    Bytes content = parser->contents.items[file];
    if (!content.length || parser->unit->files.items[file].is_system) continue;
    char *text = (char *)string_format(parser->scratch, "%.*s", (int)content.length, content.data);
    if (!strcasestr(text, MARK)) continue;
    for (char *at = text; (at = strchr(at, '\r')); at++)
      if (at[1] != '\n') *at = '\n';
    Scan scan = {parser, file, text, {(const uint8_t *)text, strlen(text)}, text, text, .line = 1};
    for (const char *at = text; *at; at = next_token(&scan, at)) {
      if (is_comment(at)) {
        scan_comment(&scan, at, next_token(&scan, at));
      } else if (*at == '\n') {
        scan.has_code = scan.has_loop = scan.is_directive = false;
      } else if (!isspace((unsigned char)*at)) {
        scan.is_directive |= *at == '#' && !scan.has_code;
        scan.has_loop |= starts_loop(at) && !scan.is_directive;
        scan.has_code = true;
      }
    }
  }
}

static void append_expression(Text *marker, const char *text) {
  const char *end = text + strlen(text);
  for (const char *at = text, *next; at < end; at = next) {
    next = token_end(at, end);
    size_t function = 0, count = sizeof comment_functions / sizeof *comment_functions;
    while (function < count && !is_name(at, comment_functions[function])) function++;
    if (function < count && next[strspn(next, " \t")] == '(')
      text_print(marker, "$%c", "NXLS"[function]);
    else
      text_append_bytes(marker, at, (size_t)(next - at));
  }
}

// The comment is closed before the marker and opened again after it, so its other lines stay.
void write_marker(const Parser *parser, size_t number, char *text) {
  const Comment *comment = parser->comments.items[number];
  bool is_block = text[comment->whole.begin + 1] == '*';
  Text marker = {.arena = parser->scratch};
  text_append(&marker, is_block ? "*/" : "");
  if (comment->shown.problem) {
    text_print(&marker, "$P(%zu", number);
  } else {
    text_print(&marker, "$%c(%zu,", comment->start ? 'J' : 'I', number);
    append_expression(&marker, comment->shown.text);
  }
  text_append(&marker, is_block ? ")/*" : ")//");
  size_t begin = is_block ? comment->shown.span.begin : comment->whole.begin;
  memset(text + begin, ' ', comment->shown.span.end - begin);
  memcpy(text + begin, marker.characters, marker.length);
}

void refuse_comment(Parser *parser, Comment *comment, const char *problem) {
  if (!comment->shown.problem) comment->shown.problem = string_copy(parser->arena, problem);
}

// In a function that does not compile, an error may be the fault of the code around the comment.
static bool is_in_spoiled_function(const Unit *unit, Span span) {
  for (size_t i = 0; i < unit->functions.count; i++) {
    const UnitFunction *function = &unit->functions.items[i];
    if (!function->ir && function->extent.file == span.file &&
        function->extent.begin <= span.begin && span.begin < function->extent.end)
      return true;
  }
  return false;
}

void list_comments(Parser *parser) {
  Unit *unit = parser->unit;
  for (size_t i = 0; i < parser->comments.count; i++) {
    const Comment *comment = parser->comments.items[i];
    if (comment->is_compiled && comment->shown.problem &&
        !is_in_spoiled_function(unit, comment->shown.span))
      vector_push(parser->arena, &unit->comments, comment->shown);
  }
}
