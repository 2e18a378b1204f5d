// Bounds, orders and premises as a person would write them.
#include "summa/bound.h"

#include <string.h>

enum { LONG_SUM = 5, FEWEST_SHARING = 3, LEAST_SAVING = 20 };

// How tightly a printed expression holds together.
typedef enum { BINDS_AS_SUM, BINDS_AS_PRODUCT, BINDS_AS_NAME } Binding;

typedef struct {
  const char *text;
  Binding binding;
} Printed;

typedef struct {
  Logic *logic;
  Arena *arena;
  bool is_order; // sizes are large, so max(0, .) is left out
} Printer;

static const char *within(const Printer *printer, Printed printed, Binding needed) {
  return printed.binding < needed ? string_format(printer->arena, "(%s)", printed.text)
                                  : printed.text;
}

// `left` may be empty.
static Printed joined(const Printer *printer, Printed left, const char *sign, Printed right,
                      Binding binding) {
  if (!left.text) return right;
  return (Printed){string_format(printer->arena, "%s%s%s", within(printer, left, binding), sign,
                                 within(printer, right, binding)),
                   binding};
}

// A decimal where that is exact and short, as in 1.618.
static Printed print_number(const Printer *printer, Rational value) {
  Arena *arena = printer->arena;
  if (rational_is_integer(value)) return (Printed){rational_string(arena, value), BINDS_AS_NAME};
  if (rational_bits(value) < 30 &&
      rational_is_integer(rational_multiply(arena, value, rational(1000000))))
    return (Printed){string_format(arena, "%.15g", rational_to_double(value)), BINDS_AS_NAME};
  return (Printed){rational_string(arena, value), BINDS_AS_PRODUCT};
}

static Printed raised(const Printer *printer, Printed base, Printed exponent) {
  return (Printed){string_format(printer->arena, "%s^%s", within(printer, base, BINDS_AS_NAME),
                                 within(printer, exponent, BINDS_AS_NAME)),
                   BINDS_AS_PRODUCT};
}

static Printed repeated(const Printer *printer, Printed base, size_t count) {
  return count == 1 ? base : raised(printer, base, print_number(printer, rational((int64_t)count)));
}

// With the coefficient's size, not its sign.
static Printed print_summand(const Printer *printer, Summand summand) {
  Rational size = rational_absolute(printer->arena, summand.coefficient);
  Monomial monomial = summand.monomial;
  Printed product = {0};
  if (!rational_is(size, 1) || monomial.degree == 0) product = print_number(printer, size);
  for (size_t i = 0, count; i < monomial.degree; i += count) {
    const char *name = printer->logic->symbols.items[monomial.factors[i]]->origin.text;
    count = monomial_degree_in(monomial, monomial.factors[i]);
    product = joined(printer, product, " * ",
                     repeated(printer, (Printed){name, BINDS_AS_NAME}, count), BINDS_AS_PRODUCT);
  }
  return product;
}

// The summands of one sign, with those of one degree in the order of their symbols.
static Printed append_side(const Printer *printer, Printed sum, Polynomial polynomial, int sign,
                           const char *operation) {
  for (size_t degree = polynomial_degree(polynomial) + 1; degree-- > 0;)
    for (size_t i = polynomial.count; i-- > 0;) {
      Summand each = polynomial.summands[i];
      if (each.monomial.degree == degree && rational_sign(each.coefficient) == sign)
        sum = joined(printer, sum, operation, print_summand(printer, each), BINDS_AS_SUM);
    }
  return sum;
}

static Printed print_polynomial(const Printer *printer, Polynomial polynomial) {
  Polynomial varying = polynomial_variable_part(polynomial);
  Polynomial constant = polynomial_constant(printer->arena, polynomial_constant_part(polynomial));
  Printed sum = append_side(printer, (Printed){0}, varying, 1, " + ");
  if (!sum.text) {
    sum = append_side(printer, sum, constant, 1, " + ");
    varying = polynomial;
    constant = (Polynomial){0};
  }
  if (!sum.text) {
    Printed negated = append_side(printer, sum, varying, -1, " - ");
    return (Printed){negated.text ? string_format(printer->arena, "-%s", negated.text) : "0",
                     BINDS_AS_SUM};
  }
  sum = append_side(printer, sum, varying, -1, " - ");
  return append_side(printer, append_side(printer, sum, constant, 1, " + "), constant, -1, " - ");
}

static Printed print_bound(const Printer *printer, Bound bound);

static bool needs_clamp(const Printer *printer, Term size) {
  return !printer->is_order && !range_at_least(term_range(printer->logic, size), rational(0));
}

// The arguments of a maximum or a minimum. One clamp around it serves for all sizes in it. They
// are counted in `clamps`, unless that is null, and then each keeps its own.
static Printed print_arguments(const Printer *printer, FactorKind kind, Bound bound,
                               size_t *clamps) {
  const Factor *sole = bound_sole_factor(bound);
  const Product *only = bound->count == 1 && bound->products[0].count == 1 ? bound->products : NULL;
  if (clamps && only && only->factors[0].kind == FACTOR_SIZE &&
      needs_clamp(printer, only->factors[0].size)) {
    ++*clamps;
    Rational scale = only->coefficient, below = rational_denominator(printer->arena, scale);
    Rational above = rational_multiply(printer->arena, scale, below);
    Printed size = print_polynomial(
        printer, polynomial_scale(printer->arena, only->factors[0].size->polynomial, above));
    return rational_is(below, 1)
               ? size
               : joined(printer, size, " / ", print_number(printer, below), BINDS_AS_PRODUCT);
  }
  if (!sole || sole->kind != kind) return print_bound(printer, bound);
  Printed first = print_arguments(printer, kind, sole->operands[0], clamps);
  return joined(printer, first, ", ", print_arguments(printer, kind, sole->operands[1], clamps),
                BINDS_AS_SUM);
}

static Printed call(const Printer *printer, const char *opening, Printed argument) {
  return (Printed){string_format(printer->arena, "%s%s)", opening, argument.text), BINDS_AS_NAME};
}

// `log n * m` would read as the logarithm of a product.
static Printed print_log(const Printer *printer, Bound operand, bool is_last) {
  size_t clamps = 0;
  if (!printer->is_order)
    return call(
        printer, "log2(",
        call(printer, "max(1, ", print_arguments(printer, FACTOR_MAXIMUM, operand, &clamps)));
  Printed argument = print_bound(printer, operand);
  if (argument.binding != BINDS_AS_NAME || !is_last) return call(printer, "log(", argument);
  return (Printed){string_format(printer->arena, "log %s", argument.text), BINDS_AS_PRODUCT};
}

// The name of a value may be an expression, which has a sign or spaces outside all brackets.
static Printed print_quantity(const Printer *printer, const Quantity *quantity) {
  Printed name = {quantity->name, BINDS_AS_NAME};
  if (quantity_is_cost(quantity)) return call(printer, "cost(", name);
  if (quantity->kind == QUANTITY_ITERATIONS) return call(printer, "iterations(", name);
  int depth = 0;
  for (const char *at = name.text; *at; at++) {
    depth += (*at == '(' || *at == '[') - (*at == ')' || *at == ']');
    if ((*at == ' ' && depth == 0) || (*at == '-' && at == name.text)) name.binding = BINDS_AS_SUM;
  }
  return name;
}

static Printed print_factor(const Printer *printer, Factor factor, bool is_last) {
  Bound first = factor.operands[0];
  size_t clamps = 0;
  switch (factor.kind) {
  case FACTOR_SIZE: {
    Polynomial polynomial = factor.size->polynomial;
    if (printer->is_order && polynomial.count == 1 &&
        rational_sign(polynomial.summands[0].coefficient) < 0)
      return (Printed){string_format(printer->arena, "|%s|",
                                     print_summand(printer, polynomial.summands[0]).text),
                       BINDS_AS_NAME};
    Printed size = print_polynomial(printer, polynomial);
    return needs_clamp(printer, factor.size) ? call(printer, "max(0, ", size) : size;
  }
  case FACTOR_FLOOR: return call(printer, "floor(", print_bound(printer, first));
  case FACTOR_CEILING: return call(printer, "ceil(", print_bound(printer, first));
  case FACTOR_MAXIMUM:
  case FACTOR_MINIMUM: {
    Bound whole = bound_of_factor(printer->logic, factor);
    Printed arguments = print_arguments(printer, factor.kind, whole, &clamps);
    if (factor.kind == FACTOR_MINIMUM)
      return clamps > 1 ? call(printer, "max(0, ", call(printer, "min(", arguments))
                        : call(printer, "min(", print_arguments(printer, factor.kind, whole, NULL));
    return call(printer, clamps && !bound_is_constant(first, NULL) ? "max(0, " : "max(", arguments);
  }
  case FACTOR_ROOT:
    return raised(printer, print_bound(printer, first), print_number(printer, factor.number));
  case FACTOR_POWER:
    return raised(printer, print_number(printer, factor.number), print_bound(printer, first));
  case FACTOR_LOG: return print_log(printer, first, is_last);
  default: return print_quantity(printer, factor.quantity);
  }
}

static Printed print_product(const Printer *printer, Product product) {
  Printed printed = {0};
  if (!rational_is(product.coefficient, 1) || product.count == 0)
    printed = print_number(printer, product.coefficient);
  for (size_t i = 0, count; i < product.count; i += count) {
    Factor factor = product.factors[i];
    for (count = 1; i + count < product.count; count++)
      if (factor_compare(factor, product.factors[i + count]) != 0) break;
    bool is_last = i + count == product.count || product.factors[i + count].kind == FACTOR_LOG;
    printed =
        joined(printer, printed, printer->is_order && factor.kind == FACTOR_LOG ? " " : " * ",
               repeated(printer, print_factor(printer, factor, is_last), count), BINDS_AS_PRODUCT);
  }
  return printed;
}

// Neighbours with fractional coefficients share one denominator.
static Printed print_sum(const Printer *printer, Bound bound, bool is_part) {
  Arena *arena = printer->arena;
  Printed sum = {0};
  for (size_t i = 0, end; i < bound->count; i = end) {
    Rational unit = rational_gcd(arena, bound->products[i].coefficient, rational(1));
    for (end = i + 1; end < bound->count && !rational_is(unit, 1); end++) {
      if (rational_is_integer(bound->products[end].coefficient)) break;
      unit = rational_gcd(arena, unit, bound->products[end].coefficient);
    }
    Printed group = {0};
    for (size_t j = i; j < end; j++) {
      Product each = bound->products[j];
      each.coefficient = rational_divide(arena, each.coefficient, unit);
      Printed product = print_product(printer, each);
      bool is_value = each.count == 1 && each.factors[0].kind == FACTOR_QUANTITY;
      if ((printer->is_order || is_value) && (is_part || bound->count > 1))
        product = (Printed){within(printer, product, BINDS_AS_PRODUCT), BINDS_AS_PRODUCT};
      group = joined(printer, group, " + ", product, BINDS_AS_SUM);
    }
    if (!rational_is(unit, 1))
      group = joined(printer, group, " / ",
                     print_number(printer, rational_denominator(arena, unit)), BINDS_AS_PRODUCT);
    sum = joined(printer, sum, " + ", group, BINDS_AS_SUM);
  }
  return sum.text ? sum : (Printed){"0", BINDS_AS_NAME};
}

// The count of its factors, unless it has this one exactly once. A power stays in one piece.
static size_t position_in(Product product, Factor factor) {
  size_t at = 0;
  while (at < product.count && factor_compare(product.factors[at], factor) != 0) at++;
  bool repeats = at + 1 < product.count && factor_compare(product.factors[at + 1], factor) == 0;
  return repeats ? product.count : at;
}

// The factor that saves most text if it is written once. Null if none saves much.
static const Factor *most_shared(const Printer *printer, Bound bound) {
  const Factor *best = NULL;
  size_t most = LEAST_SAVING;
  for (size_t i = 0; i < bound->count && bound->products[i].count > 1; i++)
    for (size_t k = 0; k < bound->products[i].count; k++) {
      const Factor *factor = &bound->products[i].factors[k];
      size_t sharing = 0;
      for (size_t j = i; j < bound->count && bound->products[j].count > 1; j++)
        sharing += position_in(bound->products[j], *factor) < bound->products[j].count;
      if (sharing < FEWEST_SHARING) continue;
      size_t saving = (sharing - 1) * strlen(print_factor(printer, *factor, true).text);
      if (saving < most) continue;
      best = factor;
      most = saving + 1;
    }
  return best;
}

// Sets `parts` to the products that have the factor, without it, and to the others.
static void divide(Logic *logic, Bound bound, Factor factor, Bound parts[2]) {
  parts[0] = parts[1] = bound_integer(logic, 0);
  for (size_t i = 0; i < bound->count; i++) {
    Product each = bound->products[i];
    size_t at = position_in(each, factor);
    bool lacks = at == each.count;
    if (!lacks) {
      Factor *rest = arena_array(logic->arena, Factor, --each.count);
      for (size_t k = 0; k < each.count; k++) rest[k] = each.factors[k + (k >= at)];
      each.factors = rest;
    }
    parts[lacks] = bound_add(logic, parts[lacks], bound_of_product(logic, each));
  }
}

// Writes a shared factor once: `(a + b + c) * iterations(line 4)`.
static Printed print_factored(const Printer *printer, Bound bound, bool is_part) {
  const Factor *shared = most_shared(printer, bound);
  if (!shared) return print_sum(printer, bound, is_part);
  Bound parts[2];
  divide(printer->logic, bound, *shared, parts);
  Printed product = joined(printer, print_factored(printer, parts[0], false), " * ",
                           print_factor(printer, *shared, false), BINDS_AS_PRODUCT);
  if (parts[1]->count == 0) return product;
  return joined(printer, product, " + ", print_factored(printer, parts[1], true), BINDS_AS_SUM);
}

static Printed print_bound(const Printer *printer, Bound bound) {
  return bound->count < LONG_SUM ? print_sum(printer, bound, false)
                                 : print_factored(printer, bound, false);
}

const char *bound_string(Logic *logic, Bound bound) {
  return print_bound(&(Printer){logic, logic->arena, false}, bound).text;
}

const char *quantity_string(Logic *logic, const Quantity *quantity) {
  return print_quantity(&(Printer){logic, logic->arena, false}, quantity).text;
}

const char *term_string(Logic *logic, Term term) {
  return print_polynomial(&(Printer){logic, logic->arena, false}, term->polynomial).text;
}

const char *order_string(Logic *logic, Bound bound) {
  Printer printer = {logic, logic->arena, true};
  return call(&printer, "O(", print_bound(&printer, bound_order(logic, bound))).text;
}

// A polynomial that is not negative, or a remainder that is not positive.
static const char *print_atom(const Printer *printer, Formula atom) {
  Logic *logic = printer->logic;
  const Symbol *negated = term_symbol(logic, term_negate(logic, atom->term));
  if (negated && negated->kind == SYMBOL_MODULO) {
    Polynomial dividend = negated->operands[0]->polynomial;
    return string_format(printer->arena, "%s %% %s == 0",
                         within(printer, print_polynomial(printer, dividend), BINDS_AS_NAME),
                         print_polynomial(printer, negated->operands[1]->polynomial).text);
  }
  Polynomial varying = polynomial_variable_part(atom->term->polynomial);
  Printed greater = append_side(printer, (Printed){0}, varying, 1, " + ");
  Printed left = greater.text ? greater : append_side(printer, greater, varying, -1, " + ");
  Term rest = atom->term;
  for (size_t i = 0; i < varying.count; i++)
    if (!greater.text || rational_sign(varying.summands[i].coefficient) > 0)
      rest = term_subtract(logic, rest, term_of(logic, (Polynomial){1, &varying.summands[i]}));
  Term right = greater.text ? term_negate(logic, rest) : rest;
  return string_format(printer->arena, "%s %s %s", left.text, greater.text ? ">=" : "<=",
                       print_polynomial(printer, right->polynomial).text);
}

const char *premise_string(Logic *logic, Formula conjunct) {
  return conjunct->term ? print_atom(&(Printer){logic, logic->arena, false}, conjunct) : "0 >= 1";
}
