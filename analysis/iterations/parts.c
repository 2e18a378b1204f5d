// A term's upper bound from those of its summands, factors and symbols.
#include "counting.h"

enum { SMALL_VALUE = 1 << 16 };

// The variable that has the symbol as its value at the head of the visit that made it, or null.
static Term variable_for(Counting *counting, const LoopVisit *visit, const Symbol *symbol) {
  const Vocabulary *vocabulary = &counting->model->vocabulary;
  Loop *loop = &counting->loops[visit->loop->index];
  for (size_t i = 0; i < vocabulary->count; i++)
    if (visit->head.values[i] == symbol->term && is_over_state(loop, vocabulary->symbols[i]))
      return vocabulary->symbols[i];
  return NULL;
}

// For a term over the inputs and the values at one loop's head. Null for any other.
static Bound by_peak(Counting *counting, Term term) {
  Logic *logic = counting->logic;
  Survey survey = survey_of_term(logic, term);
  Substitution state = {.logic = logic};
  const LoopVisit *owner = NULL;
  for (size_t i = 0; i < survey.symbols.count; i++) {
    const Symbol *symbol = survey.symbols.items[i];
    if (is_over_inputs(counting, symbol->term)) continue;
    const LoopVisit *visit = map_get(&counting->owners, symbol->id);
    Term variable = visit ? variable_for(counting, visit, symbol) : NULL;
    if (!variable || (owner && owner != visit)) return NULL;
    owner = visit;
    substitution_bind(&state, symbol->term, variable);
  }
  if (!owner || polynomial_degree(term->polynomial) > 1) return NULL;
  return peak(&counting->loops[owner->loop->index], substitute_term(&state, term));
}

static Bound magnitude(Counting *counting, Term term, Formula guard) {
  Logic *logic = counting->logic;
  Bound above = upper_bound(counting, term, guard);
  if (above->failure ||
      guard_shows(counting, guard, formula_atom(logic, FORMULA_NONNEGATIVE, term)))
    return above;
  return bound_maximum(logic, above, upper_bound(counting, term_negate(logic, term), guard));
}

// On `sign` times an operation that upper_bound does not take apart by its form. Null if none.
static Bound operation_bound(Counting *counting, const Symbol *symbol, int sign, Formula guard) {
  Logic *logic = counting->logic;
  Term first = symbol->operands[0], second = symbol->operands[1];
  Term signed_first = term_scale(logic, first, rational(sign));
  Rational base;
  switch (symbol->kind) {
  case SYMBOL_IF:
    return bound_maximum(logic, upper_bound(counting, signed_first, guard),
                         upper_bound(counting, term_scale(logic, second, rational(sign)), guard));
  case SYMBOL_QUOTIENT:
    return guard_shows(counting, guard, formula_atom(logic, FORMULA_NONNEGATIVE, second))
               ? upper_bound(counting, signed_first, guard)
               : magnitude(counting, first, guard);
  case SYMBOL_REMAINDER:
    return bound_minimum(logic, magnitude(counting, second, guard),
                         upper_bound(counting, signed_first, guard));
  case SYMBOL_BIT_AND: {
    Bound least = NULL;
    for (size_t i = 0; i < 2 && sign > 0; i++)
      if (range_at_least(term_range(logic, symbol->operands[i]), rational(0)))
        least = bound_better(least, upper_bound(counting, symbol->operands[i], guard));
    return least;
  }
  case SYMBOL_POWER:
    if (!term_is_constant(first, &base)) return NULL;
    return bound_power(logic, rational_absolute(logic->arena, base),
                       upper_bound(counting, second, guard));
  case SYMBOL_LOG:
    if (rational_compare(polynomial_constant_part(first->polynomial), rational(2)) < 0) return NULL;
    return bound_log(logic, upper_bound(counting, second, guard));
  default: return NULL;
  }
}

// The type of an array's element bounds it, if it is narrow. That of another value never does.
static Bound symbol_bound(Counting *counting, const Symbol *symbol, int sign, Formula guard) {
  Logic *logic = counting->logic;
  Range range = range_scale(logic->arena, symbol->range, rational(sign));
  const LoopVisit *owner = map_get(&counting->owners, symbol->id);
  Bound bound = NULL;
  if (owner && owner->count == symbol->term)
    bound = count_iterations(&counting->loops[owner->loop->index]);
  else if (symbol->kind != SYMBOL_FREE)
    bound = operation_bound(counting, symbol, sign, guard);
  if (bound && !bound->failure) return bound;
  bool is_input = symbol->kind == SYMBOL_FREE &&
                  (symbol->origin.kind == ORIGIN_INPUT || symbol->origin.kind == ORIGIN_LOOP);
  if (range_at_most(range, rational(is_input ? 1 : SMALL_VALUE)) &&
      (sign < 0 || !is_narrowing(counting, symbol)) &&
      (symbol->kind != SYMBOL_FREE || !is_type_range(counting, range.high) ||
       is_array_element(symbol)))
    return bound_constant(logic, range.high);
  return bound && symbol->kind != SYMBOL_FREE ? bound : no_bound_for(counting, source_of(symbol));
}

// A product is positive where its first factor and the rest agree in sign.
static Bound product_bound(Counting *counting, Monomial monomial, int sign, Formula guard) {
  Logic *logic = counting->logic;
  Term first = logic->symbols.items[monomial.factors[0]]->term;
  Term rest = term_of_monomial(logic, monomial_without(logic->arena, monomial, 0));
  Bound bound = bound_integer(logic, 0);
  for (int64_t side = 1; side >= -1 && !bound->failure; side -= 2) {
    Term left = term_scale(logic, first, rational(side));
    Term right = term_scale(logic, rest, rational(side * sign));
    Term zero = term_integer(logic, 0);
    if (range_at_most(term_range(logic, right), rational(0)) ||
        guard_shows(counting, guard, formula_at_most(logic, left, zero)) ||
        guard_shows(counting, guard, formula_at_most(logic, right, zero)))
      continue;
    bound = bound_maximum(logic, bound,
                          bound_multiply(logic, upper_bound(counting, left, guard),
                                         upper_bound(counting, right, guard)));
  }
  return bound;
}

static Bound summand_bound(Counting *counting, Summand summand, Formula guard) {
  int sign = rational_sign(summand.coefficient);
  Bound bound =
      summand.monomial.degree > 1
          ? product_bound(counting, summand.monomial, sign, guard)
          : symbol_bound(counting, counting->logic->symbols.items[summand.monomial.factors[0]],
                         sign, guard);
  return bound_scale(counting->logic, bound,
                     rational_absolute(counting->logic->arena, summand.coefficient));
}

// max(0, a + b) <= max(0, a) + max(0, b)
Bound upper_by_parts(Counting *counting, Term term, Formula guard) {
  Logic *logic = counting->logic;
  Bound whole = by_peak(counting, term);
  if (whole && !whole->failure) return whole;
  if (term->polynomial.count == 1) {
    Bound bound = summand_bound(counting, term->polynomial.summands[0], guard);
    return whole && bound->failure && whole->failure->kind ? whole : bound;
  }
  Term inputs = term_integer(logic, 0);
  Bound sum = bound_integer(logic, 0);
  for (size_t i = 0; i < term->polynomial.count && !sum->failure; i++) {
    Term part = term_of(logic, (Polynomial){1, &term->polynomial.summands[i]});
    if (is_over_inputs(counting, part))
      inputs = term_add(logic, inputs, part);
    else
      sum = bound_add(logic, sum, upper_bound(counting, part, guard));
  }
  return bound_add(logic, sum, size_of_inputs(counting, inputs));
}
