// Lines for a terminal, and the pieces that the renderings as text share.
#pragma once

#include "quoted_file.h"
#include "render.h"

#define BOLD "\033[1m"
#define FAINT "\033[2m"
#define RED "\033[1;31m"
#define GREEN "\033[1;32m"
#define MAGENTA "\033[1;35m"
#define CYAN "\033[1;36m"
#define PLAIN "\033[0m"

typedef struct {
  FILE *stream;
  bool has_colour;
  Arena *arena;
  QuotedFile source;
} Printer;

// printer.c

Printer printer_start(FILE *stream, bool has_colour);
void printer_finish(Printer *printer);

void put(Printer *printer, const char *colour, const char *text); // the colour may be null
void end_line(Printer *printer);
void put_location(Printer *printer, const Location *location);
void put_detail(Printer *printer, int indent, const char *label, const char *text); // a whole line

// The line of `location`, with `width` bytes underlined from there.
void quote_source(Printer *printer, const Location *location, size_t width, const char *colour);

// render_text.c

void print_cost(Printer *printer, const FunctionReport *function); // and what that assumes
bool print_findings(Printer *printer, const Report *report);       // false if there are none
void print_totals(Printer *printer, const Report *report);

// ", where n is v->len; m is w->len", or nothing if the order has no abbreviation.
const char *key_text(Arena *arena, ShortOrder order);

// " (load.c:312, in `scan`)", without what is as in `function`.
const char *place_text(Arena *arena, const UnknownReport *unknown, const FunctionReport *function);
