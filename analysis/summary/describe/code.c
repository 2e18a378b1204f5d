#include "code.h"

#include <string.h>

enum { MAX_LENGTH = 90, LONG_LONG_BITS = 63, LEAST_INT_BITS = 16 };

// An expression, with what its C type may be.
typedef struct {
  const char *text;
  Rational size;                 // no value is further from 0
  bool is_negative, is_unsigned; // it may be
  bool is_wide;                  // it is a long long, and needs no cast
  bool is_constant;
} Code;

typedef struct {
  Logic *logic;
  Arena *arena;
  Names names;
  bool failed;
} Coder;

static Code code_of_term(Coder *coder, Term term);
static const char *code_of_atom(Coder *coder, Formula atom);

static Code constant(Coder *coder, Rational value) {
  coder->failed |= !rational_is_integer(value) || rational_bits(value) > LONG_LONG_BITS;
  return (Code){rational_string(coder->arena, value), rational_absolute(coder->arena, value),
                .is_negative = rational_sign(value) < 0, .is_constant = true};
}

// All arithmetic is done in long long, where it must fit.
static Code fitting(Coder *coder, Code code) {
  coder->failed |= rational_bits(code.size) > LONG_LONG_BITS;
  return code;
}

static Code widened(Coder *coder, Code code) {
  if (code.is_wide) return code;
  const char *text = code.is_constant ? string_format(coder->arena, "%sLL", code.text)
                                      : string_format(coder->arena, "(long long)%s", code.text);
  return fitting(coder, (Code){text, code.size, .is_negative = true, .is_wide = true});
}

// C would convert a negative operand to the other's unsigned type.
static void match_signs(Coder *coder, Code *left, Code *right) {
  if (left->is_unsigned && right->is_negative) *left = widened(coder, *left);
  if (right->is_unsigned && left->is_negative) *right = widened(coder, *right);
}

static Code choice(Coder *coder, const Symbol *symbol) {
  Code then = code_of_term(coder, symbol->operands[0]);
  Code otherwise = code_of_term(coder, symbol->operands[1]);
  match_signs(coder, &then, &otherwise);
  return (Code){string_format(coder->arena, "(%s ? %s : %s)",
                              code_of_atom(coder, symbol->condition), then.text, otherwise.text),
                rational_compare(then.size, otherwise.size) > 0 ? then.size : otherwise.size,
                then.is_negative || otherwise.is_negative,
                then.is_unsigned || otherwise.is_unsigned, .is_wide = false};
}

static Code code_of_symbol(Coder *coder, const Symbol *symbol) {
  if (symbol->kind == SYMBOL_IF && !coder->failed) return choice(coder, symbol);
  const Name *name = name_of(coder->names, symbol->term);
  if (!name || !name->type) {
    coder->failed = true;
    return constant(coder, rational(0));
  }
  IrType type = *name->type;
  return (Code){name->text, rational_power(coder->arena, rational(2), type.bits - type.is_signed),
                type.is_signed, .is_unsigned = !type.is_signed && type.bits >= LEAST_INT_BITS};
}

// Without its sign.
static Code code_of_summand(Coder *coder, Summand summand) {
  Rational size = rational_absolute(coder->arena, summand.coefficient);
  Code product = constant(coder, size);
  for (size_t i = 0; i < summand.monomial.degree; i++) {
    Code factor = code_of_symbol(coder, coder->logic->symbols.items[summand.monomial.factors[i]]);
    if (i == 0 && rational_is(size, 1)) {
      product = factor;
      continue;
    }
    product = widened(coder, product);
    product.text = string_format(coder->arena, "%s * %s", product.text, factor.text);
    product.size = rational_multiply(coder->arena, product.size, factor.size);
    fitting(coder, product);
  }
  return product;
}

// Products come first, since they are wide already, and what is subtracted comes last.
static int turn_of(Summand summand) {
  if (rational_sign(summand.coefficient) < 0) return 2;
  return summand.monomial.degree == 0 ||
         (summand.monomial.degree == 1 && rational_is(summand.coefficient, 1));
}

static Code plus(Coder *coder, Code sum, Summand summand) {
  Code each = code_of_summand(coder, summand);
  bool adds = rational_sign(summand.coefficient) > 0;
  if (!sum.text && adds) return each;
  Code wide = widened(coder, sum.text ? sum : each);
  wide.text = sum.text
                  ? string_format(coder->arena, "%s %c %s", wide.text, adds ? '+' : '-', each.text)
                  : string_format(coder->arena, "-%s", wide.text);
  if (sum.text) wide.size = rational_add(coder->arena, sum.size, each.size);
  return fitting(coder, wide);
}

static Code code_of_term(Coder *coder, Term term) {
  Rational value;
  if (term_is_constant(term, &value)) return constant(coder, value);
  Code sum = {0};
  for (int turn = 0; turn <= 2; turn++)
    for (size_t i = 0; i < term->polynomial.count; i++)
      if (turn_of(term->polynomial.summands[i]) == turn)
        sum = plus(coder, sum, term->polynomial.summands[i]);
  return sum;
}

// The place among the names of the first one that stands alone in the term. Subjects come first.
static size_t first_name(Coder *coder, Term term) {
  size_t first = coder->names.count + term_is_constant(term, NULL);
  for (size_t i = 0; i < term->polynomial.count; i++) {
    const Name *name = name_of(
        coder->names, term_of_monomial(coder->logic, term->polynomial.summands[i].monomial));
    if (name && (size_t)(name - coder->names.items) < first)
      first = (size_t)(name - coder->names.items);
  }
  return first;
}

// Each side gets the summands of one sign, and the constant goes where it needs no arithmetic.
static const char *code_of_atom(Coder *coder, Formula atom) {
  Logic *logic = coder->logic;
  coder->failed |= !atom->term;
  if (coder->failed) return "";
  Term greater = term_integer(logic, 0), zero = greater;
  Polynomial varying = polynomial_variable_part(atom->term->polynomial);
  for (size_t i = 0; i < varying.count; i++)
    if (rational_sign(varying.summands[i].coefficient) > 0)
      greater = term_add(logic, greater, term_of(logic, (Polynomial){1, &varying.summands[i]}));
  Rational offset = polynomial_constant_part(atom->term->polynomial);
  bool is_order = atom->kind == FORMULA_NONNEGATIVE,
       is_strict = is_order && rational_is(offset, -1);
  Term lesser = term_subtract(logic, greater, term_of(logic, varying));
  if (greater == zero || (lesser != zero && rational_sign(offset) > 0))
    greater = term_plus(logic, term_add(logic, greater, term_constant(logic, offset)), is_strict);
  else if (!is_strict)
    lesser = term_subtract(logic, lesser, term_constant(logic, offset));
  bool turns = first_name(coder, lesser) < first_name(coder, greater);
  Code left = code_of_term(coder, turns ? lesser : greater);
  Code right = code_of_term(coder, turns ? greater : lesser);
  match_signs(coder, &left, &right);
  const char *orders[2][2] = {{">=", ">"}, {"<=", "<"}};
  const char *sign = is_order ? orders[turns][is_strict] : atom->kind == FORMULA_ZERO ? "==" : "!=";
  return string_format(coder->arena, "%s %s %s", left.text, sign, right.text);
}

const char *fact_code(Logic *logic, Names names, Formula fact) {
  Coder coder = {logic, logic->arena, names, false};
  const char *text = code_of_atom(&coder, fact);
  return coder.failed || strlen(text) > MAX_LENGTH ? NULL : text;
}
