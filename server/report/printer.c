#include "printer.h"

#include "summa/unicode.h"

#include <string.h>

enum { WIDEST_LINE = 160 };

Printer printer_start(FILE *stream, bool has_colour) {
  return (Printer){.stream = stream, .has_colour = has_colour, .arena = arena_create()};
}

void printer_finish(Printer *printer) {
  document_free(&printer->source.text);
  arena_destroy(printer->arena);
}

// Text from a source file must not steer the terminal.
static void put_bytes(Printer *printer, const char *text, size_t length) {
  for (size_t at = 0; at < length;) {
    uint32_t character;
    size_t size = utf8_decode(text + at, length - at, &character);
    bool is_control = character < ' ' || (character >= 0x7f && character < 0xa0);
    if (character == '\n' || character == '\r')
      (void)fputc(' ', printer->stream);
    else if (!size || (is_control && character != '\t'))
      (void)fputc('?', printer->stream);
    else
      (void)fwrite(text + at, 1, size, printer->stream);
    at += size ? size : 1;
  }
}

void put(Printer *printer, const char *colour, const char *text) {
  if (colour && printer->has_colour) (void)fputs(colour, printer->stream);
  put_bytes(printer, text, strlen(text));
  if (colour && printer->has_colour) (void)fputs(PLAIN, printer->stream);
}

void end_line(Printer *printer) { (void)fputc('\n', printer->stream); }

void put_location(Printer *printer, const Location *location) {
  put(printer, BOLD,
      location->line ? string_format(printer->arena, "%s:%u:%u: ", location->shown, location->line,
                                     location->column)
                     : string_format(printer->arena, "%s: ", location->shown));
}

void quote_source(Printer *printer, const Location *location, size_t width, const char *colour) {
  const Document *source = quoted_file_read(&printer->source, location->path);
  if (!location->line || !location->column || location->line > source->line_count) return;
  size_t begin = source->line_starts[location->line - 1];
  size_t end = document_line_end(source, location->line - 1), at = begin + location->column - 1;
  if (at > end) return;
  if (!begin && at >= 3 && memcmp(source->text, "\xef\xbb\xbf", 3) == 0) begin = 3;
  if (at - begin > WIDEST_LINE / 2 && end - begin > WIDEST_LINE) begin = at - WIDEST_LINE / 4;
  if (end - begin > WIDEST_LINE) end = begin + WIDEST_LINE;
  put(printer, NULL, string_format(printer->arena, "%5u | ", location->line));
  put_bytes(printer, source->text + begin, end - begin);
  end_line(printer);
  Text marks = {.arena = printer->arena};
  for (size_t i = begin; i <= at || (i < at + width && i < end);) {
    text_append(&marks, i == at ? "^" : i > at ? "~" : source->text[i] == '\t' ? "\t" : " ");
    uint32_t character;
    size_t size = utf8_decode(source->text + i, end - i, &character);
    i += size ? size : 1;
  }
  int digits = snprintf(NULL, 0, "%5u", location->line);
  put(printer, NULL, string_format(printer->arena, "%*s | ", digits, ""));
  put(printer, colour, text_string(&marks));
  end_line(printer);
}

void put_detail(Printer *printer, int indent, const char *label, const char *text) {
  put(printer, FAINT, string_format(printer->arena, "%*s%s ", indent, "", label));
  put(printer, NULL, text);
  end_line(printer);
}
