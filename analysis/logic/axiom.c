// What linear arithmetic is told about each operation. An axiom can be met whatever values the
// operands have, so it is safe to assert it even where the operation is never reached.
#include "summa/closed_form.h"
#include "tables.h"

enum { MAX_EXACT_MASK = 255, MAX_PERIOD = 12 };

static Formula between(Logic *logic, Term low, Term term, Term high) {
  return formula_and(logic, formula_at_most(logic, low, term), formula_at_most(logic, term, high));
}

// A formula built the usual way would be simplified by the very symbol that it defines.
static Formula if_axiom(Logic *logic, const Symbol *symbol) {
  Formula equals[2];
  for (size_t i = 0; i < 2; i++)
    equals[i] = formula_raw_atom(logic, FORMULA_ZERO,
                                 term_subtract(logic, symbol->term, symbol->operands[i]));
  return formula_if(logic, symbol->condition, equals[0], equals[1]);
}

static Formula floor_axiom(Logic *logic, const Symbol *symbol) {
  Term below = term_multiply(logic, symbol->operands[1], symbol->term);
  Term above = term_plus(logic, term_add(logic, below, symbol->operands[1]), -1);
  return between(logic, below, symbol->operands[0], above);
}

static Formula leaves(Logic *logic, const Symbol *symbol, SymbolKind division) {
  Term dividend = symbol->operands[0], divisor = symbol->operands[1];
  Term quotient = term_operation(logic, division, NULL, dividend, divisor);
  return formula_equal(logic, symbol->term,
                       term_subtract(logic, dividend, term_multiply(logic, divisor, quotient)));
}

static void add_rule(Logic *logic, Formulas *rules, Formula first, Formula second,
                     Formula conclusion) {
  vector_push(logic->arena, rules,
              formula_implies(logic, formula_and(logic, first, second), conclusion));
}

static Formula quotient_axiom(Logic *logic, const Symbol *symbol) {
  Formulas rules = {0};
  Term zero = term_integer(logic, 0);
  for (int64_t top_sign = 1; top_sign >= -1; top_sign -= 2)
    for (int64_t bottom_sign = 1; bottom_sign >= -1; bottom_sign -= 2) {
      Term top = term_scale(logic, symbol->operands[0], rational(top_sign));
      Term bottom = term_scale(logic, symbol->operands[1], rational(bottom_sign));
      Term size = term_scale(logic, symbol->term, rational(top_sign * bottom_sign));
      Term rest = term_subtract(logic, top, term_multiply(logic, bottom, size));
      Formula facts = formula_and(
          logic, between(logic, zero, size, top),
          formula_and(logic, between(logic, zero, rest, top), formula_less(logic, rest, bottom)));
      Formula halves = formula_at_most(logic, term_scale(logic, size, rational(2)), top);
      Formula signs =
          formula_and(logic, formula_at_least(logic, top, 0), formula_at_least(logic, bottom, 1));
      vector_push(logic->arena, &rules, formula_implies(logic, signs, facts));
      add_rule(logic, &rules, signs, formula_at_least(logic, bottom, 2), halves);
      add_rule(logic, &rules, signs, formula_at_most(logic, bottom, top),
               formula_and(logic, formula_at_least(logic, size, 1),
                           formula_at_most(logic, rest, term_subtract(logic, top, bottom))));
      add_rule(
          logic, &rules, signs, formula_less(logic, top, bottom),
          formula_and(logic, formula_equal(logic, size, zero), formula_equal(logic, rest, top)));
    }
  return formula_all(logic, rules);
}

static Term sum_of_bits(Logic *logic, Term term, int64_t mask) {
  Term sum = term_integer(logic, 0);
  for (int64_t bit = 1; bit <= mask; bit *= 2)
    if (mask & bit)
      sum =
          term_add_scaled(logic, sum, rational(bit),
                          term_modulo(logic, term_floor(logic, term, rational(bit)), rational(2)));
  return sum;
}

static Formula bit_and_axiom(Logic *logic, const Symbol *symbol) {
  Term left = symbol->operands[0], right = symbol->operands[1], zero = term_integer(logic, 0);
  Rational constant;
  int64_t mask;
  if (term_is_constant(right, &constant) && rational_to_int(constant, &mask) && mask >= 0 &&
      mask <= MAX_EXACT_MASK)
    return formula_equal(logic, symbol->term, sum_of_bits(logic, left, mask));

  Formulas rules = {0};
  Term either = term_subtract(logic, term_add(logic, left, right), symbol->term);
  for (size_t i = 0; i < 2; i++) {
    Term each = symbol->operands[i];
    vector_push(logic->arena, &rules,
                formula_if(logic, formula_at_least(logic, each, 0),
                           between(logic, zero, symbol->term, each),
                           between(logic, each, either, term_integer(logic, -1))));
  }
  // The disjunction of two numbers is no longer than the longer of them.
  Range range = range_join(term_range(logic, left), term_range(logic, right));
  if (range_at_least(range, rational(0)) && range.has_high) {
    Range bits = range_of_bits(logic->arena, (unsigned)rational_bits(range.high), false);
    vector_push(logic->arena, &rules, formula_in_range(logic, either, bits));
  }
  return formula_all(logic, rules);
}

static Formula power_axiom(Logic *logic, const Symbol *symbol) {
  Term base = symbol->operands[0], exponent = symbol->operands[1], one = term_integer(logic, 1);
  Formulas rules = {0};
  Formula grows = formula_at_least(logic, exponent, 1);
  vector_push(logic->arena, &rules,
              formula_or(logic, grows, formula_equal(logic, symbol->term, one)));
  vector_push(logic->arena, &rules,
              formula_implies(logic, formula_equal(logic, exponent, one),
                              formula_equal(logic, symbol->term, base)));
  add_rule(logic, &rules, grows, formula_at_least(logic, base, 1),
           formula_at_most(logic, base, symbol->term));
  add_rule(logic, &rules, grows, formula_at_least(logic, base, 2),
           formula_at_most(logic, term_scale(logic, exponent, rational(2)), symbol->term));
  return formula_all(logic, rules);
}

static Formula log_axiom(Logic *logic, const Symbol *symbol) {
  Formula is_small = formula_less(logic, symbol->operands[1], symbol->operands[0]);
  return formula_if(logic, is_small, formula_not(logic, formula_at_least(logic, symbol->term, 1)),
                    formula_at_least(logic, symbol->term, 1));
}

// The number of steps after which the sequence begins again, or 0 if it is not small.
static size_t period_of(Logic *logic, Roots roots) {
  for (size_t period = 1; period <= MAX_PERIOD; period++) {
    size_t same = 0;
    while (same < roots.degree &&
           rational_is(roots_element(logic->arena, roots, period + same), same + 1 == roots.degree))
      same++;
    if (same == roots.degree) return period;
  }
  return 0;
}

// Its first elements, which for a periodic sequence are all that there are.
static Formula sequence_axiom(Logic *logic, const Symbol *symbol) {
  Roots roots;
  sequence_roots(logic, symbol->operands[0], &roots);
  size_t period = period_of(logic, roots);
  Term index = term_maximum(logic, symbol->operands[1], term_integer(logic, 0));
  if (period) index = term_modulo(logic, index, rational((int64_t)period));
  Formulas rules = {0};
  for (size_t k = 0; k < (period ? period : 2 * roots.degree); k++) {
    Term element = term_constant(logic, roots_element(logic->arena, roots, k));
    vector_push(logic->arena, &rules,
                formula_implies(logic, formula_equal(logic, index, term_integer(logic, (int64_t)k)),
                                formula_equal(logic, symbol->term, element)));
  }
  return formula_all(logic, rules);
}

Formula has_whole_value(Logic *logic, Term term) {
  return formula_equal(logic, term, term_floor(logic, term, rational(1)));
}

Formula has_whole_operands(Logic *logic, const Symbol *symbol) {
  return formula_and(logic, has_whole_value(logic, symbol->operands[0]),
                     has_whole_value(logic, symbol->operands[1]));
}

static Formula make_axiom(Logic *logic, const Symbol *symbol) {
  switch (symbol->kind) {
  case SYMBOL_IF: return if_axiom(logic, symbol);
  case SYMBOL_FLOOR: return floor_axiom(logic, symbol);
  case SYMBOL_MODULO: return leaves(logic, symbol, SYMBOL_FLOOR);
  case SYMBOL_FREE:
  case SYMBOL_KIND_COUNT: return formula_truth(logic, true);
  default: break;
  }
  Formula whole = has_whole_operands(logic, symbol);
  switch (symbol->kind) {
  case SYMBOL_QUOTIENT: return formula_implies(logic, whole, quotient_axiom(logic, symbol));
  case SYMBOL_REMAINDER:
    return formula_implies(logic, whole, leaves(logic, symbol, SYMBOL_QUOTIENT));
  case SYMBOL_BIT_AND: return formula_implies(logic, whole, bit_and_axiom(logic, symbol));
  case SYMBOL_POWER: return formula_implies(logic, whole, power_axiom(logic, symbol));
  case SYMBOL_SEQUENCE: return formula_implies(logic, whole, sequence_axiom(logic, symbol));
  default: return log_axiom(logic, symbol);
  }
}

Formula symbol_axiom(Logic *logic, const Symbol *symbol) {
  Formula axiom = map_get(&logic->tables->axioms, symbol->id);
  if (axiom) return axiom;
  axiom = make_axiom(logic, symbol);
  map_put(logic->arena, &logic->tables->axioms, symbol->id, axiom);
  return axiom;
}
