#include "markup.h"

#include <string.h>

void markup_paragraph(Markup *markup) {
  if (markup->text.length) text_append(&markup->text, "\n\n");
}

void markup_item(Markup *markup) {
  text_append(&markup->text, markup->text.length ? "\n- " : "- ");
}

static void append(Markup *markup, const char *text, size_t length, const char *escaped) {
  for (size_t i = 0; i < length; i++) {
    bool is_link = text[i] == ':' && i + 1 < length && text[i + 1] == '/';
    if (markup->is_markdown && *escaped && (is_link || strchr(escaped, text[i])))
      text_append(&markup->text, "\\");
    text_append_bytes(&markup->text, (unsigned char)text[i] < ' ' ? " " : text + i, 1);
  }
}

static void append_words(Markup *markup, const char *words, size_t length) {
  append(markup, words, length, "\\`*_[]<>&~|#$@");
}

// The fence is longer than any run of backticks inside it.
static void append_code(Markup *markup, const char *code, size_t length) {
  size_t longest = 0;
  for (size_t i = 0, run = 0; i < length; i++) {
    run = code[i] == '`' ? run + 1 : 0;
    if (run > longest) longest = run;
  }
  size_t fence = markup->is_markdown && length ? longest + 1 : 0;
  const char *padding = fence > 1 ? " " : "";
  Text *text = &markup->text;
  if (fence && text->length && text->characters[text->length - 1] == '`') text_append(text, " ");
  for (size_t i = 0; i < fence; i++) text_append(text, "`");
  text_append(text, padding);
  append(markup, code, length, "");
  text_append(text, padding);
  for (size_t i = 0; i < fence; i++) text_append(text, "`");
}

void markup_code(Markup *markup, const char *code) { append_code(markup, code, strlen(code)); }

void markup_prose(Markup *markup, const char *prose) {
  for (const char *open, *close; (open = strchr(prose, '`')) && (close = strchr(open + 1, '`'));) {
    append_words(markup, prose, (size_t)(open - prose));
    append_code(markup, open + 1, (size_t)(close - open - 1));
    prose = close + 1;
  }
  append_words(markup, prose, strlen(prose));
}

void markup_strong(Markup *markup, const char *words) {
  if (markup->is_markdown) text_append(&markup->text, "**");
  append_words(markup, words, strlen(words));
  if (markup->is_markdown) text_append(&markup->text, "**");
}

void markup_link(Markup *markup, const char *words, const char *path, unsigned line) {
  const char *uri =
      markup->is_markdown && markup->uri_of ? markup->uri_of(markup->context, path) : NULL;
  if (uri) text_append(&markup->text, "[");
  append_words(markup, words, strlen(words));
  if (uri) text_print(&markup->text, "](%s#L%u)", uri, line);
}
