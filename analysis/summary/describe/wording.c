#include "wording.h"

#include "summa/closed_form.h"

#include <string.h>

enum { MAX_LENGTH = 72, MAX_SIZE = 40, MAX_PLAIN_POWER = 3 };

// How tightly a piece of text binds, as in C.
typedef enum {
  CONDITIONAL,
  EITHER,
  BOTH,
  BITWISE,
  COMPARISON,
  SUM,
  PRODUCT,
  POWER,
  PRIMARY
} Binding;

typedef struct {
  const char *text;
  Binding binding;
} Phrase;

typedef struct {
  Logic *logic;
  Names names;
  bool failed;
  bool says_pointer; // the term at hand is one, so that its zero is NULL
} Speaker;

typedef struct {
  const char *left, *sign, *right;
} Comparison;

const Name *name_of(Names names, Term symbol) {
  for (size_t i = 0; i < names.count; i++)
    if (names.items[i].symbol == symbol) return &names.items[i];
  return NULL;
}

static const char *within(Speaker *speaker, Phrase phrase, Binding least) {
  return phrase.binding >= least ? phrase.text
                                 : string_format(speaker->logic->arena, "(%s)", phrase.text);
}

static Phrase say_term(Speaker *speaker, Term term);
static Phrase say_formula(Speaker *speaker, Formula formula);

static Phrase infix(Speaker *speaker, Term left, const char *sign, Term right, Binding binding,
                    Binding operands) {
  return (Phrase){string_format(speaker->logic->arena, "%s %s %s",
                                within(speaker, say_term(speaker, left), operands), sign,
                                within(speaker, say_term(speaker, right), PRIMARY)),
                  binding};
}

static Phrase call(Speaker *speaker, const char *function, Term first, Term second) {
  return (Phrase){string_format(speaker->logic->arena, "%s(%s, %s)", function,
                                say_term(speaker, first).text, say_term(speaker, second).text),
                  PRIMARY};
}

static bool picks_greater(Logic *logic, Formula condition, Term then, Term otherwise) {
  return condition == formula_at_most(logic, otherwise, then) ||
         condition == formula_less(logic, otherwise, then);
}

// Constants first, and then in the order of declaration.
static bool comes_first(Term left, Term right) {
  if (left->polynomial.count == 0 || right->polynomial.count == 0)
    return left->polynomial.count == 0;
  return monomial_compare(left->polynomial.summands[0].monomial,
                          right->polynomial.summands[0].monomial) <= 0;
}

static Phrase say_choice(Speaker *speaker, Formula condition, Term then, Term otherwise) {
  Logic *logic = speaker->logic;
  const char *extreme = picks_greater(logic, condition, then, otherwise)   ? "max"
                        : picks_greater(logic, condition, otherwise, then) ? "min"
                                                                           : NULL;
  if (extreme)
    return comes_first(otherwise, then) ? call(speaker, extreme, otherwise, then)
                                        : call(speaker, extreme, then, otherwise);
  Term zero = term_integer(logic, 0), one = term_integer(logic, 1);
  if (then == zero && otherwise == one) return say_formula(speaker, formula_not(logic, condition));
  if (then == one && otherwise == zero) return say_formula(speaker, condition);
  Phrase first = say_term(speaker, then), second = say_term(speaker, otherwise);
  if (speaker->says_pointer && then == zero) first.text = "NULL";
  if (speaker->says_pointer && otherwise == zero) second.text = "NULL";
  if (first.binding == CONDITIONAL && second.binding != CONDITIONAL)
    return say_choice(speaker, formula_not(logic, condition), otherwise, then);
  return (Phrase){string_format(logic->arena, "%s ? %s : %s",
                                within(speaker, say_formula(speaker, condition), EITHER),
                                within(speaker, first, EITHER), second.text),
                  CONDITIONAL};
}

// C's own `/` or `%` by a constant, which a term spells out by the dividend's sign.
static Phrase say_truncation(Speaker *speaker, const Symbol *choice) {
  Logic *logic = speaker->logic;
  const Symbol *upward = term_symbol(logic, choice->operands[0]);
  if (!upward) upward = term_symbol(logic, choice->operands[1]);
  if (!upward || (upward->kind != SYMBOL_FLOOR && upward->kind != SYMBOL_MODULO))
    return (Phrase){0};
  bool is_quotient = upward->kind == SYMBOL_FLOOR;
  Term dividends[] = {upward->operands[0], choice->condition->term}, divisor = upward->operands[1];
  for (size_t i = 0; i < 2 && dividends[i]; i++)
    if ((is_quotient ? term_quotient : term_remainder)(logic, dividends[i], divisor) ==
        choice->term)
      return infix(speaker, dividends[i], is_quotient ? "/" : "%", divisor, PRODUCT, PRODUCT);
  return (Phrase){0};
}

// The width of the integer type to which the symbol wraps its operand, or 0.
static unsigned wrapped_bits(Logic *logic, const Symbol *symbol) {
  for (unsigned bits = 8; symbol->kind == SYMBOL_MODULO && bits <= 64; bits *= 2)
    if (symbol->operands[1] ==
        term_constant(logic, rational_power(logic->arena, rational(2), bits)))
      return bits;
  return 0;
}

static Phrase cast(Speaker *speaker, const char *family, unsigned bits, Term term) {
  return (Phrase){string_format(speaker->logic->arena, "(%s%u_t)%s", family, bits,
                                within(speaker, say_term(speaker, term), PRIMARY)),
                  PRODUCT};
}

static Phrase say_division(Speaker *speaker, const Symbol *symbol) {
  Logic *logic = speaker->logic;
  Term dividend = symbol->operands[0], divisor = symbol->operands[1];
  bool is_natural = range_at_least(term_range(logic, dividend), rational(0));
  Phrase plain =
      infix(speaker, dividend, symbol->kind == SYMBOL_FLOOR ? "/" : "%", divisor, PRODUCT, PRODUCT);
  if (symbol->kind == SYMBOL_FLOOR)
    return is_natural ? plain
                      : (Phrase){string_format(logic->arena, "floor(%s)", plain.text), PRIMARY};
  unsigned bits = wrapped_bits(logic, symbol);
  if (bits) return cast(speaker, "uint", bits, dividend);
  return is_natural ? plain : call(speaker, "mod", dividend, divisor);
}

// The one implicit sequence that has a name which readers know.
static bool is_fibonacci(Logic *logic, const Symbol *sequence) {
  Roots roots, golden = {2, (Rational[]){rational(-1), rational(-1)}};
  return sequence_roots(logic, sequence->operands[0], &roots) && roots_compare(roots, golden) == 0;
}

static Phrase say_symbol(Speaker *speaker, const Symbol *symbol) {
  Arena *arena = speaker->logic->arena;
  Term first = symbol->operands[0], second = symbol->operands[1];
  const Name *name = name_of(speaker->names, symbol->term);
  if (name) return (Phrase){name->text, PRIMARY};
  switch (symbol->kind) {
  case SYMBOL_IF: {
    Phrase division = say_truncation(speaker, symbol);
    return division.text ? division : say_choice(speaker, symbol->condition, first, second);
  }
  case SYMBOL_FLOOR:
  case SYMBOL_MODULO: return say_division(speaker, symbol);
  case SYMBOL_QUOTIENT: return infix(speaker, first, "/", second, PRODUCT, PRODUCT);
  case SYMBOL_REMAINDER: return infix(speaker, first, "%", second, PRODUCT, PRODUCT);
  case SYMBOL_BIT_AND: return infix(speaker, first, "&", second, BITWISE, PRIMARY);
  case SYMBOL_POWER:
    return (Phrase){string_format(arena, "%s^%s",
                                  within(speaker, say_term(speaker, first), PRIMARY),
                                  within(speaker, say_term(speaker, second), PRIMARY)),
                    POWER};
  case SYMBOL_LOG:
    return (Phrase){string_format(arena, "log%s(%s)", say_term(speaker, first).text,
                                  say_term(speaker, second).text),
                    PRIMARY};
  case SYMBOL_SEQUENCE:
    speaker->failed |= !is_fibonacci(speaker->logic, symbol);
    return (Phrase){string_format(arena, "fibonacci(%s)", say_term(speaker, second).text), PRIMARY};
  default: speaker->failed = true; return (Phrase){"?", PRIMARY};
  }
}

// Without its sign.
static Phrase say_summand(Speaker *speaker, Summand summand) {
  Logic *logic = speaker->logic;
  Monomial monomial = summand.monomial;
  Rational size = rational_absolute(logic->arena, summand.coefficient);
  speaker->failed |= !rational_is_integer(size);
  if (monomial.degree == 0) return (Phrase){rational_string(logic->arena, size), PRIMARY};
  if (monomial.degree == 1 && rational_is(size, 1))
    return say_symbol(speaker, logic->symbols.items[monomial.factors[0]]);
  Text text = {.arena = logic->arena};
  if (!rational_is(size, 1)) text_append(&text, rational_string(logic->arena, size));
  for (size_t i = 0; i < monomial.degree; i++) {
    const Symbol *symbol = logic->symbols.items[monomial.factors[i]];
    const Name *name = name_of(speaker->names, symbol->term);
    speaker->failed |= name && name->stride;
    size_t power = monomial_degree_in(monomial, symbol->id);
    bool is_raised = power > (symbol->kind == SYMBOL_FREE ? MAX_PLAIN_POWER : 1);
    text_print(&text, "%s%s", text.length ? "*" : "",
               within(speaker, say_symbol(speaker, symbol), is_raised ? PRIMARY : POWER));
    if (!is_raised) continue;
    text_print(&text, "^%zu", power);
    i += power - 1;
  }
  return (Phrase){text_string(&text), PRODUCT};
}

// The one choice in a sum that reads better with the rest moved into its branches, or null.
static const Summand *choice_to_open(Speaker *speaker, Term term) {
  Logic *logic = speaker->logic;
  const Summand *found = NULL;
  for (size_t i = 0; i < term->polynomial.count; i++) {
    const Summand *each = &term->polynomial.summands[i];
    if (each->monomial.degree != 1) continue;
    const Symbol *symbol = logic->symbols.items[each->monomial.factors[0]];
    if (symbol->kind != SYMBOL_IF) continue;
    if (found) return NULL;
    if (say_symbol(speaker, symbol).binding < SUM) found = each;
  }
  return term_symbol(logic, term) ? NULL : found;
}

static Phrase say_term(Speaker *speaker, Term term) {
  Logic *logic = speaker->logic;
  const Summand *choice = speaker->failed ? NULL : choice_to_open(speaker, term);
  if (speaker->failed || term->polynomial.count == 0) return (Phrase){"0", PRIMARY};
  if (choice) {
    const Symbol *symbol = logic->symbols.items[choice->monomial.factors[0]];
    Term rest = term_add_scaled(logic, term, rational_negate(logic->arena, choice->coefficient),
                                symbol->term);
    return say_choice(speaker, symbol->condition,
                      term_add_scaled(logic, rest, choice->coefficient, symbol->operands[0]),
                      term_add_scaled(logic, rest, choice->coefficient, symbol->operands[1]));
  }
  Polynomial polynomial = term->polynomial;
  if (polynomial.count == 1 && rational_sign(polynomial.summands[0].coefficient) > 0)
    return say_summand(speaker, polynomial.summands[0]);
  // By falling degree, and then in the order of declaration, but starting with something added.
  VECTOR(Summand) order = {0};
  for (size_t degree = polynomial_degree(polynomial) + 1; degree-- > 0;)
    for (size_t i = polynomial.count; i-- > 0;)
      if (polynomial.summands[i].monomial.degree == degree)
        vector_push(logic->arena, &order, polynomial.summands[i]);
  size_t first = 0;
  while (first < order.count && rational_sign(order.items[first].coefficient) < 0) first++;
  if (first == order.count) first = 0;
  Text text = {.arena = logic->arena};
  for (size_t i = 0; i < order.count; i++) {
    Summand each = order.items[i == 0 ? first : i <= first ? i - 1 : i];
    text_append(&text, rational_sign(each.coefficient) > 0 ? (i ? " + " : "") : (i ? " - " : "-"));
    text_append(&text, within(speaker, say_summand(speaker, each), PRODUCT));
  }
  return (Phrase){text_string(&text), polynomial.count == 1 ? PRODUCT : SUM};
}

// The position of its name, subjects before the others; past them all for anything else.
static size_t prominence(Speaker *speaker, Summand summand) {
  size_t count = speaker->names.count;
  const Name *name =
      summand.monomial.degree == 1
          ? name_of(speaker->names, term_of_monomial(speaker->logic, summand.monomial))
          : NULL;
  return name ? (size_t)(name - speaker->names.items) + (name->is_subject ? 0 : count) : 2 * count;
}

static bool is_plain(Logic *logic, Monomial monomial) {
  return monomial.degree == 1 && logic->symbols.items[monomial.factors[0]]->kind == SYMBOL_FREE;
}

// The subject, and what is added to it that would otherwise be subtracted on the right.
static Term left_side(Speaker *speaker, Polynomial varying, Summand subject) {
  Logic *logic = speaker->logic;
  bool faces_operation = false;
  for (size_t i = 0; i < varying.count; i++)
    faces_operation |=
        rational_sign(varying.summands[i].coefficient) != rational_sign(subject.coefficient) &&
        !is_plain(logic, varying.summands[i].monomial);
  Term left = term_integer(logic, 0);
  for (size_t i = 0; i < varying.count; i++) {
    Summand each = varying.summands[i];
    bool joins =
        faces_operation
            ? each.monomial.degree == polynomial_degree(varying) && each.monomial.degree > 1
            : prominence(speaker, each) < speaker->names.count || each.monomial.degree > 1 ||
                  prominence(speaker, subject) >= speaker->names.count;
    if (monomial_compare(each.monomial, subject.monomial) == 0 ||
        (joins && rational_sign(each.coefficient) == rational_sign(subject.coefficient)))
      left = term_add_scaled(logic, left, each.coefficient, term_of_monomial(logic, each.monomial));
  }
  return left;
}

// The atom's one pointer, which can only be held against null; or null. Fails on a sum of pointers.
static const Name *lone_pointer(Speaker *speaker, Formula atom) {
  Logic *logic = speaker->logic;
  const Name *pointer = NULL;
  size_t count = 0;
  Rational balance = rational(0);
  Polynomial varying = polynomial_variable_part(atom->term->polynomial);
  for (size_t i = 0; i < varying.count; i++) {
    const Name *name =
        name_of(speaker->names, term_of_monomial(logic, varying.summands[i].monomial));
    if (!name) return NULL;
    if (!name->stride) continue;
    pointer = name;
    count++;
    balance = rational_add(logic->arena, balance, varying.summands[i].coefficient);
  }
  speaker->failed |= count > 1 && !rational_is(balance, 0);
  return count == 1 ? pointer : NULL;
}

// One choice, with no other inside it.
static bool is_choice(Logic *logic, Term term) {
  const Symbol *symbol = term_symbol(logic, term);
  if (!symbol || symbol->kind != SYMBOL_IF) return false;
  Survey survey = survey_of_term(logic, term);
  for (size_t i = 0; i < survey.symbols.count; i++)
    if (survey.symbols.items[i] != symbol && survey.symbols.items[i]->kind == SYMBOL_IF)
      return false;
  return true;
}

static Comparison compare_sides(Speaker *speaker, Formula atom) {
  Logic *logic = speaker->logic;
  const Name *pointer = lone_pointer(speaker, atom);
  if (pointer) {
    Formula is_null = formula_atom(logic, FORMULA_ZERO, pointer->symbol);
    speaker->failed |= atom != is_null && atom != formula_not(logic, is_null);
    return (Comparison){pointer->text, atom == is_null ? "==" : "!=", "NULL"};
  }
  Polynomial varying = polynomial_variable_part(atom->term->polynomial);
  Summand subject = varying.summands[0];
  for (size_t i = 1; i < varying.count; i++)
    if (prominence(speaker, varying.summands[i]) <= prominence(speaker, subject))
      subject = varying.summands[i];
  bool rises = rational_sign(subject.coefficient) > 0;
  Term left = left_side(speaker, varying, subject), right = term_subtract(logic, left, atom->term);
  if (!rises) {
    left = term_negate(logic, left);
    right = term_negate(logic, right);
  }
  const char *sign = atom->kind == FORMULA_ZERO      ? "=="
                     : atom->kind == FORMULA_NONZERO ? "!="
                     : rises                         ? ">="
                                                     : "<=";
  Rational constant = polynomial_constant_part(atom->term->polynomial);
  if (atom->kind == FORMULA_NONNEGATIVE && rational_is(constant, -1)) {
    right = term_plus(logic, right, rises ? -1 : 1);
    sign = rises ? ">" : "<";
  } else if (atom->kind == FORMULA_NONNEGATIVE &&
             range_at_most(term_range(logic, atom->term), rational(0))) {
    sign = "==";
  }
  // A remainder is zero whatever the sign of the dividend.
  const Symbol *rest = term_symbol(logic, left);
  Phrase first =
      rest && rest->kind == SYMBOL_MODULO && right == term_integer(logic, 0) && sign[0] == '='
          ? infix(speaker, rest->operands[0], "%", rest->operands[1], PRODUCT, PRODUCT)
          : say_term(speaker, left);
  const Name *name = name_of(speaker->names, left);
  bool outer = speaker->says_pointer;
  speaker->says_pointer = name && name->stride && is_choice(logic, right);
  Phrase second = say_term(speaker, right);
  speaker->says_pointer = outer;
  return (Comparison){within(speaker, first, SUM), sign, within(speaker, second, SUM)};
}

static Phrase say_atom(Speaker *speaker, Formula atom) {
  Comparison parts = compare_sides(speaker, atom);
  return (Phrase){
      string_format(speaker->logic->arena, "%s %s %s", parts.left, parts.sign, parts.right),
      COMPARISON};
}

static Phrase say_formula(Speaker *speaker, Formula formula) {
  if (formula->term) return say_atom(speaker, formula);
  bool is_and = formula->kind == FORMULA_AND;
  speaker->failed |= formula->count == 0;
  Text text = {.arena = speaker->logic->arena};
  for (size_t i = 0; i < formula->count && !speaker->failed; i++)
    text_print(&text, "%s%s",
               i == 0   ? ""
               : is_and ? " && "
                        : " || ",
               within(speaker, say_formula(speaker, formula->parts[i]), COMPARISON));
  return (Phrase){text_string(&text), is_and ? BOTH : EITHER};
}

// A signed wrap is an unsigned one between two shifts by half the range. Each gets a name.
static Formula name_signed_wraps(Speaker *speaker, Formula fact) {
  Logic *logic = speaker->logic;
  Survey survey = survey_of_formula(logic, fact);
  Substitution named = {.logic = logic};
  vector_detach(logic->arena, &speaker->names);
  for (size_t i = 0; i < survey.symbols.count; i++) {
    const Symbol *symbol = survey.symbols.items[i];
    unsigned bits = wrapped_bits(logic, symbol);
    Rational shift = bits ? polynomial_constant_part(symbol->operands[0]->polynomial) : rational(0);
    if (!bits || rational_bits(shift) < bits - 1) continue;
    Rational half = rational_power(logic->arena, rational(2), bits - 1);
    Term operand = term_add_scaled(logic, substitute_term(&named, symbol->operands[0]),
                                   rational(-rational_sign(shift)), term_constant(logic, half));
    Name name = {.symbol = term_auxiliary(logic), .text = cast(speaker, "int", bits, operand).text};
    vector_push(logic->arena, &speaker->names, name);
    substitution_bind(&named, symbol->term,
                      term_add(logic, name.symbol, term_constant(logic, half)));
  }
  return substitute_formula(&named, fact);
}

// Pointers to elements of different sizes have no common unit.
static bool mixes_strides(Names names, const Survey *survey) {
  uint32_t stride = 0;
  for (size_t i = 0; i < names.count; i++) {
    if (!names.items[i].stride || !survey_has(survey, names.items[i].symbol)) continue;
    if (stride && stride != names.items[i].stride) return true;
    stride = names.items[i].stride;
  }
  return false;
}

// The fact as it is said: a pointer is counted in elements, and a signed wrap has a name.
static Formula as_spoken(Speaker *speaker, Formula fact) {
  Logic *logic = speaker->logic;
  Names names = speaker->names;
  Survey survey = survey_of_formula(logic, fact);
  speaker->failed |= survey.size > MAX_SIZE || mixes_strides(names, &survey);
  if (speaker->failed) return fact;
  Substitution elements = {.logic = logic};
  for (size_t i = 0; i < names.count; i++)
    if (names.items[i].stride > 1)
      substitution_bind(&elements, names.items[i].symbol,
                        term_scale(logic, names.items[i].symbol, rational(names.items[i].stride)));
  return name_signed_wraps(speaker, substitute_formula(&elements, fact));
}

const char *fact_text(Logic *logic, Names names, Formula fact) {
  Speaker speaker = {logic, .names = names};
  fact = as_spoken(&speaker, fact);
  if (speaker.failed) return NULL;
  const char *text = say_formula(&speaker, fact).text;
  return speaker.failed || strlen(text) > MAX_LENGTH ? NULL : text;
}

const char *range_text(Logic *logic, Names names, Formula one, Formula other) {
  Speaker speaker = {logic, .names = names};
  one = as_spoken(&speaker, one);
  other = as_spoken(&speaker, other);
  if (speaker.failed || one->kind != FORMULA_NONNEGATIVE || other->kind != FORMULA_NONNEGATIVE)
    return NULL;
  Comparison sides[] = {compare_sides(&speaker, one), compare_sides(&speaker, other)};
  bool is_turned = *sides[0].sign == '<';
  Comparison low = sides[is_turned], high = sides[!is_turned];
  if (speaker.failed || *low.sign != '>' || *high.sign != '<' || strcmp(low.left, high.left) != 0)
    return NULL;
  const char *text =
      term_add(logic, one->term, other->term) == term_integer(logic, 0)
          ? string_format(logic->arena, "%s == %s", low.left, low.sign[1] ? low.right : high.right)
          : string_format(logic->arena, "%s <%s %s %s %s", low.right, low.sign + 1, low.left,
                          high.sign, high.right);
  return strlen(text) > MAX_LENGTH ? NULL : text;
}
