#include "scaling.h"

enum { MAX_VALUE_SIZE = 200, MAX_OTHER_SYMBOLS = 8, MAX_EXPONENT_STEP = 64, WRAP_BITS = 16 };

// Whether a step reads some variable other than once and unscaled, as `x + 1` reads x.
typedef struct {
  const Vocabulary *vocabulary;
  const Term *values;
  Term own;
} Reading;

static bool is_changed(Reading reading, Term symbol) {
  for (size_t i = 0; i < reading.vocabulary->count; i++)
    if (reading.vocabulary->symbols[i] == symbol) return reading.values[i] != symbol;
  return false;
}

static bool scales(Reading reading, Term term, Rational factor);

static bool symbol_scales(Reading reading, const Symbol *symbol, Rational factor) {
  Arena *arena = reading.vocabulary->logic->arena;
  Term first = symbol->operands[0], second = symbol->operands[1];
  switch (symbol->kind) {
  case SYMBOL_FREE:
    return is_changed(reading, symbol->term) &&
           !(symbol->term == reading.own && rational_is(factor, 1));
  case SYMBOL_IF: return scales(reading, first, factor) || scales(reading, second, factor);
  case SYMBOL_FLOOR:
    return scales(reading, first,
                  rational_divide(arena, factor, polynomial_constant_part(second->polynomial)));
  case SYMBOL_MODULO:
    return rational_bits(polynomial_constant_part(second->polynomial)) > WRAP_BITS &&
           scales(reading, first, factor);
  default: return symbol->kind == SYMBOL_POWER;
  }
}

static bool scales(Reading reading, Term term, Rational factor) {
  Logic *logic = reading.vocabulary->logic;
  bool found = false, has_own = false;
  for (size_t i = 0; i < term->polynomial.count; i++)
    has_own |= term_of_monomial(logic, term->polynomial.summands[i].monomial) == reading.own;
  for (size_t i = 0; i < term->polynomial.count; i++) {
    Summand each = term->polynomial.summands[i];
    if (each.monomial.degree == 0 || !logic_spend(logic, 1)) continue;
    const Symbol *symbol = logic->symbols.items[each.monomial.factors[0]];
    Reading inner = reading;
    if (has_own && symbol->term != reading.own) inner.own = NULL;
    found = found || each.monomial.degree > 1 ||
            symbol_scales(inner, symbol, rational_multiply(logic->arena, factor, each.coefficient));
  }
  return found;
}

// Whether the new value is a call's result, which the guard compares with a multiple of the old.
static bool guard_scales(Logic *logic, Formula guard, Term own, Term value) {
  const Symbol *symbol = term_symbol(logic, value);
  if (!symbol || symbol->kind != SYMBOL_FREE || symbol->origin.kind != ORIGIN_CALL) return false;
  Formulas parts = formula_conjuncts(logic, guard);
  for (size_t i = 0; i < parts.count; i++) {
    if (!parts.items[i]->term) continue;
    Rational old = term_coefficient(parts.items[i]->term, own);
    Rational new = rational_negate(logic->arena, term_coefficient(parts.items[i]->term, value));
    if (rational_sign(old) * rational_sign(new) > 0 && !rational_equal(old, new)) return true;
  }
  return false;
}

bool transition_scales(const Vocabulary *vocabulary, Transition body, size_t variable) {
  Term value = body.values[variable];
  if (value && guard_scales(vocabulary->logic, body.guard, vocabulary->symbols[variable], value))
    return true;
  return value && survey_of_term(vocabulary->logic, value).size <= MAX_VALUE_SIZE &&
         scales((Reading){vocabulary, body.values, vocabulary->symbols[variable]}, value,
                rational(1));
}

Indices scaled_variables(Body *body, size_t limit) {
  Indices unsolved = body_unsolved(body), chosen = {0};
  Survey read = {.logic = body->logic};
  for (size_t pass = 0; pass < 2; pass++)
    for (size_t i = 0; i < unsolved.count && chosen.count < limit; i++) {
      size_t variable = unsolved.items[i];
      Term value = body->transition.values[variable];
      bool is_scaled = transition_scales(body->vocabulary, body->transition, variable);
      bool is_read = survey_has(&read, body->vocabulary->symbols[variable]) &&
                     survey_of_term(body->logic, value).size <= MAX_VALUE_SIZE;
      if (pass ? is_scaled || !is_read : !is_scaled) continue;
      vector_push(body->logic->arena, &chosen, variable);
      survey_term(&read, value);
    }
  return chosen;
}

// Without the conditions of choices, which only tell the paths apart.
static void note_operands(Body *body, Term term, Survey *read, Map *met) {
  for (size_t i = 0; i < term->polynomial.count; i++)
    for (size_t j = 0; j < term->polynomial.summands[i].monomial.degree; j++) {
      const Symbol *symbol =
          body->logic->symbols.items[term->polynomial.summands[i].monomial.factors[j]];
      if (map_get(met, symbol->id)) continue;
      map_put(body->logic->arena, met, symbol->id, symbol);
      if (symbol->kind == SYMBOL_FREE || body_keeps(body, symbol->term))
        survey_term(read, symbol->term);
      else
        for (size_t k = 0; k < 2; k++) note_operands(body, symbol->operands[k], read, met);
    }
}

// What an inner loop, a call or an input leaves is tied to the variables by the guard.
static void note_ties(Body *body, Survey *read) {
  if (survey_has_origin(read, ORIGIN_LOOP) || survey_has_origin(read, ORIGIN_CALL) ||
      survey_has_origin(read, ORIGIN_INPUT))
    survey_formula(read, body->transition.guard);
}

bool step_reads(Body *body, size_t variable, Term symbol) {
  Survey read = {.logic = body->logic};
  note_operands(body, body->transition.values[variable], &read, &(Map){0});
  note_ties(body, &read);
  return survey_has(&read, symbol);
}

Step assert_step(Body *body, Indices variables) {
  Logic *logic = body->logic;
  Solver *solver = body_solver(body);
  Step step = {0};
  Survey read = {.logic = logic};
  Map met = {0};
  solver_push(solver);
  for (size_t i = 0; i < variables.count; i++) {
    Term value = body->transition.values[variables.items[i]], next = term_auxiliary(logic);
    vector_push(logic->arena, &step.present, body->vocabulary->symbols[variables.items[i]]);
    vector_push(logic->arena, &step.next, next);
    vector_push(logic->arena, &step.kept, next);
    vector_push(logic->arena, &step.kept, step.present.items[i]);
    solver_assert(solver, formula_equal(logic, next, value));
    note_operands(body, value, &read, &met);
  }
  note_ties(body, &read);
  for (size_t i = 0; i < read.symbols.count; i++)
    if (step.kept.count < 2 * variables.count + MAX_OTHER_SYMBOLS &&
        body_has_solved(body, read.symbols.items[i]))
      vector_push(logic->arena, &step.kept, read.symbols.items[i]->term);
  return step;
}

// b^(first + step * k) is b^first * (b^step)^k, if neither part of the exponent is negative.
static bool power_sequence(Body *body, const Symbol *power, Sequence *sequence) {
  Logic *logic = body->logic;
  Term exponent = power->operands[1];
  Rational base, rate = term_coefficient(exponent, body->count);
  Term first = term_add_scaled(logic, exponent, rational_negate(logic->arena, rate), body->count);
  Survey rest = survey_of_term(logic, first);
  int64_t step;
  if (!term_is_constant(power->operands[0], &base) || rational_is(base, 0) ||
      !rational_to_int(rate, &step) || step <= 0 || step > MAX_EXPONENT_STEP ||
      survey_has(&rest, body->count) || survey_has_origin(&rest, ORIGIN_AUXILIARY) ||
      !solver_entails(body_solver(body), formula_atom(logic, FORMULA_NONNEGATIVE, first)))
    return false;
  *sequence =
      sequence_exponential(logic->arena, term_power(logic, power->operands[0], first)->polynomial,
                           UINT32_MAX, rational_power(logic->arena, base, (unsigned)step));
  return true;
}

// Here a variable's symbol stands for its first value.
static bool symbol_sequence(Body *body, const Map *solved, const Symbol *symbol,
                            Sequence *sequence) {
  const Sequence *known = map_get(solved, symbol->id);
  Survey survey = survey_of_term(body->logic, symbol->term);
  if (known)
    *sequence = *known;
  else if (survey_has_origin(&survey, ORIGIN_AUXILIARY) || survey_has_origin(&survey, ORIGIN_LOST))
    return false;
  else if (symbol->term == body->count || !survey_has(&survey, body->count))
    *sequence = sequence_exponential(body->logic->arena, symbol->term->polynomial,
                                     term_symbol(body->logic, body->count)->id, rational(1));
  else
    return symbol->kind == SYMBOL_POWER && power_sequence(body, symbol, sequence);
  return true;
}

bool body_sequence(Body *body, const Map *solved, Term term, Sequence *sequence) {
  Logic *logic = body->logic;
  Arena *arena = logic->arena;
  Survey survey = survey_of_term(logic, term);
  for (size_t i = 0; i < survey.symbols.count; i++) {
    const Symbol *symbol = survey.symbols.items[i];
    if (symbol->kind == SYMBOL_FREE && !map_get(solved, symbol->id) &&
        !body_has_solved(body, symbol))
      return false;
  }
  Substitution at_count = substitution_of_values(body->vocabulary, body->closed_forms, false);
  Polynomial polynomial = substitute_term(&at_count, term)->polynomial;
  *sequence = (Sequence){0};
  for (size_t i = 0; i < polynomial.count; i++) {
    Monomial monomial = polynomial.summands[i].monomial;
    Sequence product = sequence_constant(arena, polynomial_constant(arena, rational(1))), factor;
    for (size_t j = 0; j < monomial.degree; j++) {
      if (!symbol_sequence(body, solved, logic->symbols.items[monomial.factors[j]],
                           j ? &factor : &product) ||
          (j && !sequence_multiply(arena, logic_effort(logic).budget, product, factor, &product)))
        return false;
    }
    *sequence = sequence_add_scaled(arena, *sequence, polynomial.summands[i].coefficient, product);
  }
  return true;
}

Formula solutions_power(Body *body, const void *abstraction, Term count, const Term *after) {
  Logic *logic = body->logic;
  const Solutions *solutions = abstraction;
  Substitution at_end = substitution_of_values(body->vocabulary, after, false);
  Substitution at_count = {.logic = logic};
  substitution_bind(&at_count, body->count, count);
  Formulas facts = {0};
  for (size_t i = 0; i < solutions->count; i++) {
    Solution each = solutions->items[i];
    Term scaled = term_multiply(logic, substitute_term(&at_count, each.form.denominator),
                                substitute_term(&at_end, each.quantity));
    Term excess = term_subtract(logic, scaled, substitute_term(&at_count, each.form.numerator));
    vector_push(logic->arena, &facts, formula_atom(logic, each.kind, excess));
  }
  return formula_all(logic, facts);
}
