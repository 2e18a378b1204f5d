// Text for a hover, as Markdown or plain. Whatever comes from a source file stays text: it can
// never become a link, an image or HTML.
#pragma once

#include "summa/text.h"

typedef struct {
  Text text;
  bool is_markdown;
  // Null, or gives the percent-encoded URI of a file, or null if it has none.
  const char *(*uri_of)(void *context, const char *path);
  void *context;
} Markup;

// Each starts something new, unless the text is still empty.
void markup_paragraph(Markup *markup);
void markup_item(Markup *markup);

void markup_prose(Markup *markup, const char *prose); // in which code stands between backticks
void markup_code(Markup *markup, const char *code);
void markup_strong(Markup *markup, const char *words);
void markup_link(Markup *markup, const char *words, const char *path, unsigned line);
