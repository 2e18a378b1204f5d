// Reads an order: `O(n log n)`, `O(rows * cols)`, `O((hi - lo)^2 + strlen(s))`, `O(2^n)`.
#include "summa/order.h"

#include <float.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

enum {
  DEEPEST = 40,
  LONGEST_TEXT = 20000,
  LONGEST_BOUND = 4000,
  MOST_BITS = 4000,
  HIGHEST_EXPANSION = 8,
  QUOTED_BYTES = 12,
};
static const double LARGEST_NUMBER = 1e30;

typedef struct {
  Logic *logic;
  Budget *budget;
  const char *at, *end;
  Lexicon lexicon;
  Limit limit;
  const char *error;
  size_t depth;
} Parser;

// Gives 0, so that whoever goes on has little to do.
static Bound fail(Parser *parser, const char *error) {
  if (!parser->error) parser->error = error;
  return bound_integer(parser->logic, 0);
}

// Arithmetic. Unlike the operations on other bounds, it never gives more than was asked for.

static Bound manageable(Parser *parser, Bound bound) {
  size_t length = bound_length(bound);
  if (bound->failure || length > LONGEST_BOUND ||
      !budget_spend(parser->budget, 1 + (int64_t)length))
    return fail(parser, "it is too long when multiplied out");
  for (size_t i = 0; i < bound->count; i++)
    if (rational_bits(bound->products[i].coefficient) > MOST_BITS)
      return fail(parser, "a number is too large");
  return bound;
}

static Bound number(Parser *parser, double value) {
  if (!isfinite(value)) return fail(parser, "a number is too large");
  mpq_t exact;
  mpq_init(exact);
  mpq_set_d(exact, value);
  Rational result = rational_from_gmp(parser->logic->arena, exact);
  mpq_clear(exact);
  return bound_constant(parser->logic, result);
}

static Bound operation(Parser *parser, FactorKind kind, Rational value, Bound first, Bound second) {
  Factor factor = {kind, .number = value, .operands = {first, second}};
  return manageable(parser, bound_of_factor(parser->logic, factor));
}

// One factor, which is not multiplied out.
static Bound bracketed(Parser *parser, Bound bound) {
  return operation(parser, FACTOR_ROOT, rational(1), bound, NULL);
}

static Bound combined(Parser *parser, Bound (*combine)(Logic *, Bound, Bound), Bound left,
                      Bound right) {
  budget_spend(parser->budget, (int64_t)(left->count * right->count));
  Bound result = combine(parser->logic, left, right);
  if (result->failure || bound_length(result) > LONGEST_BOUND)
    result = combine(parser->logic, bracketed(parser, left), bracketed(parser, right));
  return manageable(parser, result);
}

static Bound logarithm(Parser *parser, Bound operand) {
  return bound_is_constant(operand, NULL)
             ? bound_integer(parser->logic, 1)
             : operation(parser, FACTOR_LOG, rational(0), operand, NULL);
}

static Bound power(Parser *parser, Bound base, Bound exponent) {
  Bound product = bound_integer(parser->logic, 1);
  Rational low, high;
  int64_t count;
  bool is_fixed = bound_is_constant(exponent, &high);
  if (bound_is_constant(base, &low)) {
    if (is_fixed)
      return number(parser, fmin(pow(rational_to_double(low), rational_to_double(high)), DBL_MAX));
    return rational_compare(low, rational(1)) > 0
               ? operation(parser, FACTOR_POWER, low, exponent, NULL)
               : product;
  }
  if (!is_fixed)
    return operation(parser, FACTOR_POWER, rational(2),
                     combined(parser, bound_multiply, exponent, logarithm(parser, base)), NULL);
  if (!isfinite(rational_to_double(high))) return fail(parser, "a number is too large");
  if (!rational_to_int(high, &count) || count > HIGHEST_EXPANSION)
    return operation(parser, FACTOR_ROOT, high, base, NULL);
  while (count-- > 0) product = combined(parser, bound_multiply, product, base);
  return product;
}

static Bound extreme(Parser *parser, FactorKind kind, Bound left, Bound right) {
  Rational first, second;
  bool is_left_fixed = bound_is_constant(left, &first);
  bool is_right_fixed = bound_is_constant(right, &second);
  bool is_ordered = is_left_fixed && is_right_fixed   ? rational_compare(first, second) < 0
                    : is_left_fixed || is_right_fixed ? is_left_fixed
                                                      : bound_compare(left, right) < 0;
  Bound lower = is_ordered ? left : right, higher = is_ordered ? right : left;
  if (is_left_fixed || is_right_fixed) return kind == FACTOR_MINIMUM ? lower : higher;
  return operation(parser, kind, rational(0), lower, higher);
}

// Without its constant. Null unless it is a polynomial over symbols.
static Term as_term(Logic *logic, Bound bound) {
  Summand *summands = arena_array(logic->arena, Summand, bound->count);
  for (size_t i = 0; i < bound->count; i++) {
    Product each = bound->products[i];
    summands[i].coefficient = each.coefficient;
    for (size_t k = 0; k < each.count; k++) {
      Factor factor = each.factors[k];
      if (factor.kind != FACTOR_SIZE || !term_symbol(logic, factor.size)) return NULL;
      summands[i].monomial = monomial_multiply(logic->arena, summands[i].monomial,
                                               factor.size->polynomial.summands[0].monomial);
    }
  }
  return term_of(
      logic, polynomial_variable_part(polynomial_collect(logic->arena, summands, bound->count)));
}

static Bound difference(Parser *parser, Bound left, Bound right) {
  Logic *logic = parser->logic;
  Rational first, second;
  if (bound_is_constant(right, &second))
    return bound_is_constant(left, &first)
               ? bound_constant(logic, rational_subtract(logic->arena, first, second))
               : left;
  Term added = as_term(logic, left), taken = as_term(logic, right);
  if (added && taken && left->count + right->count <= (size_t)4 * HIGHEST_EXPANSION) {
    Bound size = bound_size(logic, term_subtract(logic, added, taken));
    return manageable(parser, size->count ? size : bound_integer(logic, 1));
  }
  Term symbol = term_auxiliary(logic);
  vector_push(logic->arena, &parser->limit.differences, (Difference){symbol, {left, right}});
  return bound_size(logic, symbol);
}

// Names

static const char *blanks_end(const char *at) { return at + strspn(at, " \t"); }
static bool is_digit(char character) { return character >= '0' && character <= '9'; }

// Signs that are typeset, such as the superscript 2, are no part of a word.
static const char *word_end(const char *at) {
  if (is_digit(*at)) return at;
  while (is_name_character(*at) && *at != '\xc2' && strncmp(at, "×", strlen("×")) != 0) at++;
  return at;
}

static bool is_word(const char *at, const char *word) {
  return word_end(at) == at + strlen(word) && strncmp(at, word, strlen(word)) == 0;
}

// Just after the parenthesis that closes the one at `at`. Null if none does.
static const char *group_end(const char *at) {
  for (size_t depth = 0; *at; at++) {
    depth += *at == '(';
    if (*at == ')' && --depth == 0) return at + 1;
  }
  return NULL;
}

const char *pointer_cast_end(const char *at) {
  if (*at != '(' || word_end(at + 1) == at + 1) return NULL;
  for (at++; word_end(at) != at;) at = blanks_end(word_end(at));
  if (*at != '*') return NULL;
  at += strspn(at, "* ");
  return *at == ')' ? at + 1 : NULL;
}

// The end of an access path such as `v->len`, `*out`, `(*table)[2]` or `*(int *)((char *)p + 4)`.
// Null if none starts here.
static const char *path_end(const char *at, size_t depth) {
  if (depth == DEEPEST) return NULL;
  at += strspn(at, "*");
  const char *end = word_end(at), *bare = NULL, *cast = pointer_cast_end(at);
  if (cast) {
    end = path_end(cast + (*cast == '&'), depth + 1);
    return end || *cast != '(' ? end : group_end(cast);
  }
  if (*at == '(') {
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
    else if (*end == '(' && end == word_end(at) && is_word(at, "old") && group_end(end))
      end = group_end(end);
    else
      return end == bare ? NULL : end;
  }
  return NULL;
}

// The end of the longest phrase that stands here, and is not the start of a longer name.
static const char *phrase_end(const Parser *parser, const char *path) {
  const char *longest = NULL;
  Strings phrases = parser->lexicon.phrases;
  budget_spend(parser->budget, (int64_t)phrases.count / 4);
  for (size_t i = 0; i < phrases.count; i++) {
    size_t length = strlen(phrases.items[i]);
    if (!length || strncmp(parser->at, phrases.items[i], length) != 0) continue;
    const char *end = parser->at + length;
    if (strchr(" )^,|", *end) && (!path || end >= path) && (!longest || end > longest))
      longest = end;
  }
  return longest;
}

static Bound read_name(Parser *parser, const char *end) {
  const char *name =
      string_format(parser->logic->arena, "%.*s", (int)(end - parser->at), parser->at);
  parser->at = end;
  return parser->lexicon.meaning(parser->lexicon.context, name);
}

// The grammar

static void read_sides(Parser *parser, Bound sides[2]);
static Bound read_sum(Parser *parser);
static Bound read_power(Parser *parser);

static bool take(Parser *parser, const char *sign) {
  const char *at = blanks_end(parser->at);
  if (parser->error || strncmp(at, sign, strlen(sign)) != 0) return false;
  parser->at = at + strlen(sign);
  return true;
}

static bool take_word(Parser *parser, const char *word) {
  return is_word(parser->at, word) && take(parser, word);
}

static bool take_call(Parser *parser, const char *word) {
  return *blanks_end(word_end(parser->at)) == '(' && take_word(parser, word) && take(parser, "(");
}

static Bound expected(Parser *parser, const char *what) {
  Arena *arena = parser->logic->arena;
  const char *at = blanks_end(parser->at);
  return fail(parser,
              *at ? string_format(arena, "expected %s before `%.*s`", what, QUOTED_BYTES, at)
                  : string_format(arena, "expected %s at the end", what));
}

static Bound read_closed(Parser *parser) {
  Bound sum = read_sum(parser);
  return take(parser, ")") ? sum : expected(parser, "`)`");
}

static Bound read_extreme(Parser *parser, FactorKind kind) {
  Bound result = read_sum(parser);
  while (take(parser, ",")) result = extreme(parser, kind, result, read_sum(parser));
  return take(parser, ")") ? result : expected(parser, "`)`");
}

static Bound read_number(Parser *parser) {
  const char *start = parser->at, *end = start + strspn(start, "0123456789");
  if (*end == '.') end += 1 + strspn(end + 1, "0123456789");
  double value =
      strtod(string_format(parser->logic->arena, "%.*s", (int)(end - start), start), NULL);
  parser->at = end;
  return number(parser, value > LARGEST_NUMBER ? INFINITY : value);
}

static bool starts_operand(const char *at) {
  at = blanks_end(at);
  return *at == '(' || is_digit(*at) || word_end(at) != at;
}

// `log n`, `log(n)` or `log^2 n`. Null if there is none: with nothing after it, `log` is a name.
static Bound read_log(Parser *parser) {
  const char *after = blanks_end(word_end(parser->at));
  bool has_operand = starts_operand(after) || (*after == '*' && path_end(after, 0)) ||
                     *after == '^' || *after == '|' || *after == '\xc2';
  if (!has_operand || !(take_word(parser, "log") || take_word(parser, "log2") ||
                        take_word(parser, "lg") || take_word(parser, "ln")))
    return NULL;
  Bound exponent = number(parser, take(parser, "²") ? 2 : 1);
  if (take(parser, "^"))
    exponent = is_digit(*parser->at) ? read_number(parser) : expected(parser, "a number");
  parser->at = blanks_end(parser->at);
  bool is_name = path_end(parser->at, 0) || phrase_end(parser, NULL);
  Bound operand = !is_name && take(parser, "(") ? read_closed(parser) : read_power(parser);
  return power(parser, logarithm(parser, operand), exponent);
}

static Bound read_magnitude(Parser *parser) {
  Bound sides[2];
  read_sides(parser, sides);
  if (!take(parser, "|")) return expected(parser, "`|`");
  Bound positive = difference(parser, sides[0], sides[1]);
  return extreme(parser, FACTOR_MAXIMUM, positive, difference(parser, sides[1], sides[0]));
}

static Bound read_operand(Parser *parser) {
  const char *start = parser->at = blanks_end(parser->at), *end = path_end(start, 0);
  const char *phrase = phrase_end(parser, end);
  if (phrase) return read_name(parser, phrase);
  if (is_digit(*start)) return read_number(parser);
  if (take(parser, "|")) return read_magnitude(parser);
  Bound log = read_log(parser);
  if (log) return log;
  if (take_call(parser, "sqrt")) return power(parser, read_closed(parser), number(parser, 0.5));
  if (take_call(parser, "min")) return read_extreme(parser, FACTOR_MINIMUM);
  if (take_call(parser, "max")) return read_extreme(parser, FACTOR_MAXIMUM);
  if (!end) return take(parser, "(") ? read_closed(parser) : expected(parser, "a name or a number");
  if (*blanks_end(end) == '(' &&
      (is_word(start, "strlen") || is_word(start, "length") || is_word(start, "cost")))
    end = group_end(blanks_end(end));
  return end ? read_name(parser, end) : fail(parser, "a `)` is missing");
}

static Bound read_power(Parser *parser) {
  if (parser->error || parser->depth == DEEPEST || parser->at > parser->end)
    return fail(parser, "it is too long, or nested too deeply");
  parser->depth++;
  Bound result = read_operand(parser);
  if (take(parser, "²"))
    result = power(parser, result, number(parser, 2));
  else if (take(parser, "³"))
    result = power(parser, result, number(parser, 3));
  else if (take(parser, "^") || take(parser, "**"))
    result = power(parser, result, read_power(parser));
  parser->depth--;
  return result;
}

static Bound read_product(Parser *parser) {
  Bound product = read_power(parser);
  while (!parser->error) {
    Rational divisor;
    if (take(parser, "/")) {
      if (!bound_is_constant(read_power(parser), &divisor) || rational_sign(divisor) == 0)
        return fail(parser, "an order can be divided only by a number above 0");
      product = manageable(parser, bound_divide(parser->logic, product, divisor));
    } else if (take(parser, "*") || take(parser, "·") || take(parser, "×") ||
               starts_operand(parser->at)) {
      product = combined(parser, bound_multiply, product, read_power(parser));
    } else {
      break;
    }
  }
  return product;
}

// What is added, and what is subtracted.
static void read_sides(Parser *parser, Bound sides[2]) {
  sides[0] = sides[1] = bound_integer(parser->logic, 0);
  bool subtracts = take(parser, "-");
  do sides[subtracts] = combined(parser, bound_add, sides[subtracts], read_product(parser));
  while ((subtracts = take(parser, "-")) || take(parser, "+"));
}

static Bound read_sum(Parser *parser) {
  Bound sides[2];
  read_sides(parser, sides);
  return difference(parser, sides[0], sides[1]);
}

ParsedLimit limit_parse(Logic *logic, Budget *budget, const char *text, Lexicon lexicon) {
  Parser parser = {logic, budget, text, text + strnlen(text, LONGEST_TEXT), .lexicon = lexicon};
  parser.limit.bound =
      take(&parser, "O") && take(&parser, "(") ? read_closed(&parser) : expected(&parser, "`O(`");
  return (ParsedLimit){parser.limit, parser.error, (size_t)(parser.at - text)};
}
