// Size bounds: how high a value can get in a loop, and a term's bound from those of its symbols.
#include "costing.h"

#include <string.h>

enum { SMALL_VALUE = 1 << 16, MAX_RATIO = 16, MAX_NESTED_PEAKS = 3 };

static Bound before_each(Loop *loop, Terms terms, Bound bound) {
  for (size_t i = 0; i < terms.count && !bound->unknown; i++)
    bound = bound_maximum(loop->logic, bound, before_iteration(loop, terms.items[i]));
  return bound;
}

// Whether a ceiling on the term's next value may be the range of a type that a value is cut down
// to.
static bool rests_on_narrowing(Loop *loop, Term next, Terms ceilings) {
  Rational value;
  for (size_t i = 0; i < ceilings.count; i++)
    if (term_is_constant(ceilings.items[i], &value) && is_type_limit(value))
      return has_narrowing(loop->costing, next);
  return false;
}

// Where it rises, it is either reset to something below a ceiling, or takes a bounded step. So it
// stays below the highest start plus all the steps.
static Bound by_resets_and_steps(Loop *loop, Term term, Formula rises, Bound first) {
  Logic *logic = loop->logic;
  Term next = loop_next(loop, term), step = term_subtract(logic, next, term);
  Terms all = loop_variables_around(loop, term), kept = loop_kept(loop, all), others = {0};
  Survey own = survey_of_term(logic, term);
  for (size_t i = 0; i < all.count; i++)
    if (!survey_has(&own, all.items[i]) || loop_next(loop, all.items[i]) == all.items[i])
      vector_push(logic->arena, &others, all.items[i]);
  Ceilings attempts[] = {{next, .coordinates = kept},
                         {step, .coordinates = kept},
                         {next, .coordinates = others},
                         {step, .coordinates = others}};
  if (!find_ceilings(logic, loop_solver(loop), rises, attempts, 4)) return NULL;
  if (rests_on_narrowing(loop, next, attempts[0].found)) return NULL;
  Bound start = first, stride = bound_integer(logic, 0);
  for (size_t i = 0; i < 4; i += 2) {
    start = before_each(loop, attempts[i].found, start);
    stride = before_each(loop, attempts[i + 1].found, stride);
    rises = formula_and(logic, rises, formula_not(logic, under_ceilings(logic, attempts[i])));
  }
  if (start->unknown || bound_is_zero(stride)) return start;
  return bound_add(logic, start, bound_multiply(logic, count_where(loop, rises), stride));
}

// If x' <= r x + c, with r >= 2, then x + c grows by a factor of r at most.
static Bound by_ratio(Loop *loop, Term term, Formula rises, Bound first) {
  Logic *logic = loop->logic;
  Term size = term_maximum(logic, term, term_integer(logic, 0));
  for (int64_t ratio = 2; ratio <= MAX_RATIO; ratio += ratio < 4 ? 1 : MAX_RATIO / 2 - 2) {
    Term excess = term_add_scaled(logic, loop_next(loop, term), rational(-ratio), size);
    Bound extra = highest(loop, excess, rises);
    if (extra->unknown) continue;
    return bound_multiply(logic, bound_add(logic, first, extra),
                          bound_power(logic, rational(ratio), count_where(loop, rises)));
  }
  return NULL;
}

// The steps as the function's walk has them, which may hold products and inner loops' counts.
static Bound by_any_steps(Loop *loop, Term term, Formula rises, Bound first) {
  Logic *logic = loop->logic;
  Bound stride = bound_integer(logic, 0);
  for (size_t i = 0; i < loop->visits.count; i++) {
    const LoopVisit *visit = loop->visits.items[i];
    if (transition_is_none(visit->back)) continue;
    const Vocabulary *vocabulary = &loop->costing->model->vocabulary;
    Substitution head = substitution_of_values(vocabulary, visit->head.values, false);
    Substitution back = substitution_of_values(vocabulary, visit->back.values, false);
    Term step = term_subtract(logic, substitute_term(&back, term), substitute_term(&head, term));
    stride = bound_maximum(logic, stride, upper_bound(loop->costing, step, visit->back.guard));
  }
  if (stride->unknown) return stride;
  return bound_add(logic, first, bound_multiply(logic, count_where(loop, rises), stride));
}

static bool is_scaled(Loop *loop, Term term) {
  Survey survey = survey_of_term(loop->logic, term);
  size_t variable;
  for (size_t i = 0; i < survey.symbols.count; i++)
    if (map_get_index(&loop->costing->variables, survey.symbols.items[i]->term->id, &variable) &&
        transition_scales(&loop->costing->model->vocabulary, loop->body, variable))
      return true;
  return false;
}

static Bound find_peak(Loop *loop, Term term) {
  Logic *logic = loop->logic;
  Bound first = at_entry(loop, term);
  if (first->unknown || transition_is_none(loop->body)) return first;
  Term next = loop_next(loop, term);
  if (range_at_most(term_range(logic, term_subtract(logic, next, term)), rational(0))) return first;
  if (budget_exhausted(logic->budget)) return no_bound(loop->costing, NULL);
  Formula rises = formula_and(logic, formula_less(logic, term, next),
                              formula_less(logic, term_integer(logic, 0), next));
  if (loop_excludes(loop, rises)) return first;
  Bound best = NULL;
  if (!budget_exhausted(logic->budget)) best = by_resets_and_steps(loop, term, rises, first);
  if (best && !best->unknown) return best;
  best = bound_better(best, bound_maximum(logic, first, after_iteration(loop, term)));
  if (!bound_is_linear(best)) best = bound_better(best, by_any_steps(loop, term, rises, first));
  if (best->unknown && loop->costing->is_thorough && is_scaled(loop, term))
    best = bound_better(best, by_ratio(loop, term, rises, first));
  return best;
}

// No term's peak may rest on that of a multiple of itself.
Bound peak(Loop *loop, Term term) {
  Logic *logic = loop->logic;
  Polynomial varying = polynomial_variable_part(term->polynomial);
  Term direction = term_scale(
      logic, term_of(logic, varying),
      rational_divide(logic->arena, rational(1), polynomial_content(logic->arena, varying)));
  size_t count = loop->peaks.count;
  terms_include(logic, &loop->peaks, direction);
  if (loop->peaks.count == count || count == MAX_NESTED_PEAKS) {
    loop->peaks.count = count;
    loop->costing->cuts++;
    return no_bound(loop->costing, NULL);
  }
  Bound bound = find_peak(loop, term);
  loop->peaks.count = count;
  return bound;
}

// The variable that has the symbol as its value at the head of the visit that made it, or null.
static Term variable_for(Costing *costing, const LoopVisit *visit, const Symbol *symbol) {
  const Vocabulary *vocabulary = &costing->model->vocabulary;
  Loop *loop = &costing->loops[visit->loop->index];
  for (size_t i = 0; i < vocabulary->count; i++)
    if (visit->head.values[i] == symbol->term && is_over_state(loop, vocabulary->symbols[i]))
      return vocabulary->symbols[i];
  return NULL;
}

// For a term over the inputs and the values at one loop's head. Null for any other.
static Bound by_peak(Costing *costing, Term term) {
  Logic *logic = costing->logic;
  Survey survey = survey_of_term(logic, term);
  Substitution state = {.logic = logic};
  const LoopVisit *owner = NULL;
  for (size_t i = 0; i < survey.symbols.count; i++) {
    const Symbol *symbol = survey.symbols.items[i];
    if (is_over_inputs(costing, symbol->term)) continue;
    const LoopVisit *visit = map_get(&costing->owners, symbol->id);
    Term variable = visit ? variable_for(costing, visit, symbol) : NULL;
    if (!variable || (owner && owner != visit)) return NULL;
    owner = visit;
    substitution_bind(&state, symbol->term, variable);
  }
  if (!owner || polynomial_degree(term->polynomial) > 1) return NULL;
  return peak(&costing->loops[owner->loop->index], substitute_term(&state, term));
}

static Bound magnitude(Costing *costing, Term term, Formula guard) {
  Logic *logic = costing->logic;
  Bound above = upper_bound(costing, term, guard);
  if (above->unknown || guard_shows(costing, guard, formula_atom(logic, FORMULA_NONNEGATIVE, term)))
    return above;
  return bound_maximum(logic, above, upper_bound(costing, term_negate(logic, term), guard));
}

// On `sign` times an operation that upper_bound does not take apart by its form. Null if none.
static Bound operation_bound(Costing *costing, const Symbol *symbol, int sign, Formula guard) {
  Logic *logic = costing->logic;
  Term first = symbol->operands[0], second = symbol->operands[1];
  Term signed_first = term_scale(logic, first, rational(sign));
  Rational base;
  switch (symbol->kind) {
  case SYMBOL_IF:
    return bound_maximum(logic, upper_bound(costing, signed_first, guard),
                         upper_bound(costing, term_scale(logic, second, rational(sign)), guard));
  case SYMBOL_QUOTIENT:
    return guard_shows(costing, guard, formula_atom(logic, FORMULA_NONNEGATIVE, second))
               ? upper_bound(costing, signed_first, guard)
               : magnitude(costing, first, guard);
  case SYMBOL_REMAINDER:
    return bound_minimum(logic, magnitude(costing, second, guard),
                         upper_bound(costing, signed_first, guard));
  case SYMBOL_BIT_AND: {
    Bound least = NULL;
    for (size_t i = 0; i < 2 && sign > 0; i++)
      if (range_at_least(term_range(logic, symbol->operands[i]), rational(0)))
        least = bound_better(least, upper_bound(costing, symbol->operands[i], guard));
    return least;
  }
  case SYMBOL_POWER:
    if (!term_is_constant(first, &base)) return NULL;
    return bound_power(logic, rational_absolute(logic->arena, base),
                       upper_bound(costing, second, guard));
  case SYMBOL_LOG:
    if (rational_compare(polynomial_constant_part(first->polynomial), rational(2)) < 0) return NULL;
    return bound_log(logic, upper_bound(costing, second, guard));
  default: return NULL;
  }
}

// The type of an array's element bounds it, if it is narrow. That of another value never does.
static Bound symbol_bound(Costing *costing, const Symbol *symbol, int sign, Formula guard) {
  Logic *logic = costing->logic;
  Range range = range_scale(logic->arena, symbol->range, rational(sign));
  const LoopVisit *owner = map_get(&costing->owners, symbol->id);
  Bound bound = NULL;
  if (owner && owner->count == symbol->term)
    bound = loop_iterations(costing, owner->loop);
  else if (symbol->kind != SYMBOL_FREE)
    bound = operation_bound(costing, symbol, sign, guard);
  if (bound && !bound->unknown) return bound;
  bool is_input = symbol->kind == SYMBOL_FREE &&
                  (symbol->origin.kind == ORIGIN_INPUT || symbol->origin.kind == ORIGIN_LOOP);
  if (range_at_most(range, rational(is_input ? 1 : SMALL_VALUE)) &&
      (sign < 0 || !is_narrowing(costing, symbol)) &&
      (symbol->kind != SYMBOL_FREE || !is_type_limit(range.high) || is_array_element(symbol)))
    return bound_constant(logic, range.high);
  return bound && symbol->kind != SYMBOL_FREE ? bound : blame_symbol(costing, symbol);
}

// A product is positive where its first factor and the rest agree in sign.
static Bound product_bound(Costing *costing, Monomial monomial, int sign, Formula guard) {
  Logic *logic = costing->logic;
  Term first = logic->symbols.items[monomial.factors[0]]->term;
  Term rest = term_of_monomial(logic, monomial_without(logic->arena, monomial, 0));
  Bound bound = bound_integer(logic, 0);
  for (int64_t side = 1; side >= -1 && !bound->unknown; side -= 2) {
    Term left = term_scale(logic, first, rational(side));
    Term right = term_scale(logic, rest, rational(side * sign));
    Term zero = term_integer(logic, 0);
    if (range_at_most(term_range(logic, right), rational(0)) ||
        guard_shows(costing, guard, formula_at_most(logic, left, zero)) ||
        guard_shows(costing, guard, formula_at_most(logic, right, zero)))
      continue;
    bound = bound_maximum(logic, bound,
                          bound_multiply(logic, upper_bound(costing, left, guard),
                                         upper_bound(costing, right, guard)));
  }
  return bound;
}

static Bound summand_bound(Costing *costing, Summand summand, Formula guard) {
  int sign = rational_sign(summand.coefficient);
  Bound bound =
      summand.monomial.degree > 1
          ? product_bound(costing, summand.monomial, sign, guard)
          : symbol_bound(costing, costing->logic->symbols.items[summand.monomial.factors[0]], sign,
                         guard);
  return bound_scale(costing->logic, bound,
                     rational_absolute(costing->logic->arena, summand.coefficient));
}

// max(0, a + b) <= max(0, a) + max(0, b)
Bound upper_by_parts(Costing *costing, Term term, Formula guard) {
  Logic *logic = costing->logic;
  Bound whole = by_peak(costing, term);
  if (whole && !whole->unknown) return whole;
  if (term->polynomial.count == 1) {
    Bound bound = summand_bound(costing, term->polynomial.summands[0], guard);
    return whole && bound->unknown && whole->unknown->text ? whole : bound;
  }
  Term inputs = term_integer(logic, 0);
  Bound sum = bound_integer(logic, 0);
  for (size_t i = 0; i < term->polynomial.count && !sum->unknown; i++) {
    Term part = term_of(logic, (Polynomial){1, &term->polynomial.summands[i]});
    if (is_over_inputs(costing, part))
      inputs = term_add(logic, inputs, part);
    else
      sum = bound_add(logic, sum, upper_bound(costing, part, guard));
  }
  return bound_add(logic, sum, size_of_inputs(costing, inputs));
}
