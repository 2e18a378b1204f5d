// Reads an order: `O(n log n)`, `O(rows * cols)`, `O((hi - lo)^2 + strlen(s))`, `O(2^n)`.
#include "../base/lexer.h"
#include "order.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { DEEPEST = 40, LONGEST = 4000, QUOTED_BYTES = 12 };
static const double LARGEST_NUMBER = 1e30;

typedef struct {
  Arena *arena;
  const char *at, *limit;
  Renaming renaming;
  const char *error;
  size_t depth;
} Parser;

static void read_sides(Parser *parser, Order sides[2]);
static Order read_sum(Parser *parser);
static Order read_power(Parser *parser);

static const char *blanks_end(const char *at) { return at + strspn(at, " \t"); }

static bool take(Parser *parser, const char *sign) {
  const char *at = blanks_end(parser->at);
  if (parser->error || strncmp(at, sign, strlen(sign)) != 0) return false;
  parser->at = at + strlen(sign);
  return true;
}

static Order fail(Parser *parser, const char *error) {
  if (!parser->error) parser->error = error;
  return (Order){0};
}

static Order expected(Parser *parser, const char *what) {
  const char *at = blanks_end(parser->at);
  return fail(parser, *at ? string_format(parser->arena, "expected %s before `%.*s`", what,
                                          QUOTED_BYTES, at)
                          : string_format(parser->arena, "expected %s at the end", what));
}

static bool is_digit(char character) { return character >= '0' && character <= '9'; }

// Signs that are typeset, such as the superscript 2, are no part of a word.
static const char *word_end(const char *at) {
  if (is_digit(*at)) return at;
  while (is_name_character(*at) && *at != '\xc2' && strncmp(at, "×", strlen("×")) != 0) at++;
  return at;
}

// The end of an access path such as `v->len`, `*out` or `(*table)[2]`. Null if none starts here.
static const char *path_end(const char *at, size_t depth) {
  at += strspn(at, "*");
  const char *end = word_end(at), *bare = NULL;
  if (*at == '(' && depth < DEEPEST) {
    end = path_end(at + 1, depth + 1);
    if (!end || *end != ')') return NULL;
    bare = ++end;
  }
  while (end != at) {
    const char *member = *end == '.' ? end + 1 : strncmp(end, "->", 2) == 0 ? end + 2 : NULL;
    if (member && word_end(member) != member)
      end = word_end(member);
    else if (*end == '[' && strchr(end, ']'))
      end = strchr(end, ']') + 1;
    else
      return end == bare ? NULL : end;
  }
  return NULL;
}

static Order named(Parser *parser, const char *name) {
  for (size_t i = 0; i < parser->renaming.from.count; i++)
    if (strcmp(parser->renaming.from.items[i], name) == 0)
      return order_name(parser->arena, parser->renaming.to.items[i]);
  return order_name(parser->arena, name);
}

// `strlen(s)`, `length(p, next)` or `cost(f)`, spaced as reports have it.
static Order read_measure(Parser *parser, const char *opening) {
  const char *end = after_parentheses(opening);
  if (!end) return fail(parser, "a `)` is missing");
  Text name = {.arena = parser->arena};
  for (; parser->at < end; parser->at++) {
    if (*parser->at != ' ' && *parser->at != '\t') text_append_bytes(&name, parser->at, 1);
    if (*parser->at == ',') text_append(&name, " ");
  }
  return named(parser, text_string(&name));
}

static Order read_extreme(Parser *parser, bool is_minimum) {
  Order order = read_sum(parser);
  while (take(parser, ","))
    order = (is_minimum ? order_minimum : order_maximum)(parser->arena, order, read_sum(parser));
  return take(parser, ")") ? order : expected(parser, "`)`");
}

static Order read_number(Parser *parser) {
  const char *end = parser->at + strspn(parser->at, "0123456789");
  if (*end == '.') end += 1 + strspn(end + 1, "0123456789");
  double value =
      strtod(string_format(parser->arena, "%.*s", (int)(end - parser->at), parser->at), NULL);
  parser->at = end;
  return value > LARGEST_NUMBER ? fail(parser, "a number is too large")
                                : order_constant(parser->arena, value);
}

static bool take_word(Parser *parser, const char *word) {
  return word_end(parser->at) == parser->at + strlen(word) && take(parser, word);
}

static bool take_call(Parser *parser, const char *word) {
  return *blanks_end(word_end(parser->at)) == '(' && take_word(parser, word) && take(parser, "(");
}

static Order read_closed(Parser *parser) {
  Order order = read_sum(parser);
  return take(parser, ")") ? order : expected(parser, "`)`");
}

static Order read_exponent(Parser *parser, Order base) {
  Arena *arena = parser->arena;
  if (take(parser, "²")) return order_power(arena, base, order_constant(arena, 2));
  if (take(parser, "³")) return order_power(arena, base, order_constant(arena, 3));
  return take(parser, "^") || take(parser, "**") ? order_power(arena, base, read_power(parser))
                                                 : base;
}

static bool starts_operand(const char *at) {
  at = blanks_end(at);
  return *at == '(' || is_digit(*at) || word_end(at) != at;
}

// `log n`, `log(n)` or `log^2 n`. With nothing after it, `log` is a name.
static bool take_log(Parser *parser, Order *order) {
  Arena *arena = parser->arena;
  const char *start = parser->at, *after = blanks_end(word_end(start));
  bool has_operand = starts_operand(after) || (*after == '*' && path_end(after, 0)) ||
                     *after == '^' || *after == '|' || *after == '\xc2';
  if (!has_operand || !(take_word(parser, "log") || take_word(parser, "log2") ||
                        take_word(parser, "lg") || take_word(parser, "ln")))
    return false;
  Order exponent = order_constant(arena, take(parser, "²") ? 2 : 1);
  if (take(parser, "^"))
    exponent = is_digit(*parser->at) ? read_number(parser) : expected(parser, "a number");
  Order operand = !path_end(blanks_end(parser->at), 0) && take(parser, "(") ? read_closed(parser)
                                                                            : read_power(parser);
  *order = order_power(arena, order_log(arena, operand), exponent);
  return true;
}

// `|x|` is as large as the greater of `x` and `-x`.
static Order read_magnitude(Parser *parser) {
  Arena *arena = parser->arena;
  Order sides[2] = {0};
  read_sides(parser, sides);
  if (!take(parser, "|")) return expected(parser, "`|`");
  return order_add(arena, order_subtract(arena, sides[0], sides[1]),
                   order_subtract(arena, sides[1], sides[0]));
}

static Order read_operand(Parser *parser) {
  Arena *arena = parser->arena;
  const char *start = parser->at = blanks_end(parser->at), *end = path_end(start, 0);
  Order order;
  if (is_digit(*start)) return read_number(parser);
  if (take(parser, "|")) return read_magnitude(parser);
  if (take_log(parser, &order)) return order;
  if (take_call(parser, "sqrt"))
    return order_power(arena, read_closed(parser), order_constant(arena, 0.5));
  if (take_call(parser, "min")) return read_extreme(parser, true);
  if (take_call(parser, "max")) return read_extreme(parser, false);
  if (end && *blanks_end(end) == '(' &&
      (is_word(start, "strlen") || is_word(start, "length") || is_word(start, "cost")))
    return read_measure(parser, blanks_end(end));
  if (!end) return take(parser, "(") ? read_closed(parser) : expected(parser, "a name or a number");
  parser->at = end;
  return named(parser, string_format(arena, "%.*s", (int)(end - start), start));
}

static Order manageable(Parser *parser, Order order) {
  return order_length(order) > LONGEST ? fail(parser, "it is too long when multiplied out") : order;
}

static Order read_power(Parser *parser) {
  if (parser->error) return (Order){0};
  if (parser->depth == DEEPEST || parser->at > parser->limit)
    return fail(parser, "it is too long, or nested too deeply");
  parser->depth++;
  Order order = read_exponent(parser, read_operand(parser));
  parser->depth--;
  return manageable(parser, order);
}

static Order read_product(Parser *parser) {
  Arena *arena = parser->arena;
  Order order = read_power(parser);
  while (!parser->error) {
    double divisor;
    if (take(parser, "/")) {
      if (!order_is_constant(read_power(parser), &divisor) || divisor == 0)
        return fail(parser, "an order can be divided only by a number above 0");
      order = order_multiply(arena, order, order_constant(arena, 1 / divisor));
    } else if (take(parser, "*") || take(parser, "·") || take(parser, "×") ||
               starts_operand(parser->at)) {
      order = manageable(parser, order_multiply(arena, order, read_power(parser)));
    } else {
      break;
    }
  }
  return order;
}

// What is added, and what is subtracted.
static void read_sides(Parser *parser, Order sides[2]) {
  bool subtracts = take(parser, "-");
  do sides[subtracts] = order_add(parser->arena, sides[subtracts], read_product(parser));
  while ((subtracts = take(parser, "-")) || take(parser, "+"));
}

static Order read_sum(Parser *parser) {
  Order sides[2] = {0};
  read_sides(parser, sides);
  return manageable(parser, order_subtract(parser->arena, sides[0], sides[1]));
}

static bool is_finite(Order order) {
  for (size_t i = 0; i < order.count; i++)
    for (size_t k = 0; k < order.items[i].factors.count; k++) {
      Growth growth = order.items[i].factors.items[k].growth;
      if (!isfinite(growth.base + growth.degree + growth.log)) return false;
    }
  return true;
}

ParsedOrder order_parse(Arena *arena, const char *text, Renaming renaming) {
  Parser parser = {arena, text, text + strnlen(text, LONGEST), .renaming = renaming};
  Order order =
      take(&parser, "O") && take(&parser, "(") ? read_closed(&parser) : expected(&parser, "`O(`");
  if (!is_finite(order)) fail(&parser, "a number is too large");
  return (ParsedOrder){order_add(arena, order, order_constant(arena, 1)), parser.error,
                       (size_t)(parser.at - text)};
}
