// Reads the format of a call of `printf` or its kin.
#include "script.h"

#include <stdlib.h>
#include <string.h>

enum {
  INTEGER_LENGTH = 96, // 64 bits in any base, with a sign, a prefix and separators
  FLOAT_LENGTH = 1024, // a `double` in full; the largest has 309 digits
  LONG_FLOAT_LENGTH = 16384,
};

typedef struct {
  Script *script;
  const char *text;
  size_t next; // argument
  IrValue fixed;
  const IrExpression *varying;
} Format;

static const IrExpression *take_argument(Format *format, IrTypeKind kind) {
  IrExpressions arguments = format->script->call->call.arguments;
  if (format->next < arguments.count && arguments.items[format->next]->type.kind == kind)
    return arguments.items[format->next++];
  return script_fail(format->script, "an argument does not fit the format");
}

static void add_length(Format *format, const IrExpression *length) {
  format->varying = calculate(format->script->arena, length, IR_ADD, format->varying);
}

// A width or a precision.
static void read_amount(Format *format) {
  Arena *arena = format->script->arena;
  if (*format->text == '*') {
    format->text++;
    const IrExpression *amount = take_argument(format, IR_INTEGER);
    const IrExpression *zero = number(arena, 0);
    add_length(format, choose(arena, compare(arena, amount, IR_LESS, zero),
                              calculate(arena, zero, IR_SUBTRACT, amount), amount));
  } else if (*format->text >= '0' && *format->text <= '9') {
    char *end = NULL;
    format->fixed += strtoull(format->text, &end, 10);
    format->text = end;
  }
}

static void read_conversion(Format *format) {
  Script *script = format->script;
  format->text += strspn(format->text, "-+ #0'");
  read_amount(format);
  bool has_precision = *format->text == '.';
  bool is_limited = has_precision && format->text[1] != '*'; // a negative one does not count
  format->text += has_precision;
  if (has_precision) read_amount(format);
  size_t modifiers = strspn(format->text, "hljztLq");
  bool is_long_double = modifiers > 1 || (modifiers && *format->text != 'l');
  format->text += modifiers;
  char conversion = *format->text;
  format->text += conversion != 0;
  if (conversion == 's' && !modifiers) {
    const IrExpression *string = take_argument(format, IR_POINTER);
    if (!is_limited && !script->problem) {
      IrExpressions operand = {&string, 1, 1};
      add_length(format, script_act(script, "strlen", operand));
    }
  } else if (conversion == 'p') { // `scanf` can turn the text into a pointer again
    const IrExpression *pointer = take_argument(format, IR_POINTER);
    if (!script->problem) script_act(script, "keep", (IrExpressions){&pointer, 1, 1});
    format->fixed += INTEGER_LENGTH;
  } else if (conversion && strchr("diouxXc", conversion)) {
    take_argument(format, IR_INTEGER);
    format->fixed += conversion == 'c' && !modifiers ? 1 : INTEGER_LENGTH;
  } else if (conversion && strchr("aAeEfFgG", conversion)) {
    take_argument(format, IR_OPAQUE);
    format->fixed += is_long_double ? LONG_FLOAT_LENGTH : FLOAT_LENGTH;
  } else if (conversion == 'm') { // the text of `strerror`
    format->fixed += 1024;
  } else if (conversion == '%') {
    format->fixed++;
  } else {
    script_fail(script, "the format may write to memory"); // `%n`, or something not known
  }
}

const IrExpression *printed_length(Script *script, const IrExpression *literal) {
  const char *text =
      literal->op == IR_ADDRESS ? script->function->symbols.items[literal->symbol].text : NULL;
  if (!text) return script_fail(script, "the format is not a literal");
  Format format = {script, text, script->argument_count, .varying = number(script->arena, 0)};
  while (*format.text && !script->problem) {
    if (*format.text++ == '%')
      read_conversion(&format);
    else
      format.fixed++;
  }
  return calculate(script->arena, format.varying, IR_ADD, number(script->arena, format.fixed));
}
