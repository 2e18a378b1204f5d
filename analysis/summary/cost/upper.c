// Upper bounds on a term at a point, over the inputs. Symbols that are not inputs are taken out of
// it, the newest first: by their form, by a fact of the guard, or by the solver.
#include "costing.h"

#include "summa/hash.h"

enum {
  MAX_DEPTH = 40,
  MAX_STEPS = 300,
  MAX_TERM_SIZE = 400,
  MAX_COORDINATES = 10,
  WORK_PER_BOUND = 30000,
  THOROUGH_FACTOR = 3,
  // With no budget left, enough is still done for the limit of a plain counted loop.
  STEPS_WITHOUT_BUDGET = 12,
  SIZE_WITHOUT_BUDGET = 40,
};

typedef struct {
  Term term;
  Formula guard;
  Bound bound;
} Known;

// The newest symbol that is no input and stands alone as a summand, or null.
static const Symbol *newest_summand(Costing *costing, Term term, Rational *coefficient) {
  for (size_t i = 0; i < term->polynomial.count; i++) {
    Summand each = term->polynomial.summands[i];
    if (each.monomial.degree != 1) continue;
    const Symbol *symbol = costing->logic->symbols.items[each.monomial.factors[0]];
    *coefficient = each.coefficient;
    if (!is_over_inputs(costing, symbol->term)) return symbol;
  }
  return NULL;
}

// Whether the condition holds just where the first term is the lesser, ties aside.
static bool picks_lesser(Logic *logic, Formula condition, Term first, Term second) {
  Term gap = term_subtract(logic, second, first);
  return condition == formula_atom(logic, FORMULA_NONNEGATIVE, gap) ||
         condition == formula_less(logic, term_integer(logic, 0), gap);
}

static Bound by_cases(Costing *costing, Term term, Formula condition, Formula guard) {
  Logic *logic = costing->logic;
  Term cases[2];
  for (size_t i = 0; i < 2; i++) {
    Substitution decided = {.logic = logic};
    substitution_decide(&decided, condition, i == 0);
    cases[i] = substitute_term(&decided, term);
  }
  if (picks_lesser(logic, condition, cases[0], cases[1]))
    return bound_minimum(logic, upper_bound(costing, cases[0], guard),
                         upper_bound(costing, cases[1], guard));
  Formula taken[] = {condition, formula_not(logic, condition)};
  Bound bounds[2];
  for (size_t i = 0; i < 2; i++) {
    Formula narrower = formula_and(logic, guard, taken[i]);
    bounds[i] = formula_is_false(narrower) ? bound_integer(logic, 0)
                                           : upper_bound(costing, cases[i], narrower);
  }
  // A case that would weaken the bound may never be positive.
  for (size_t i = 0; i < 2; i++) {
    bool weakens = bounds[i]->unknown || bounds[i]->premise ||
                   (!bound_is_zero(bounds[!i]) && !bound_at_most(logic, bounds[i], bounds[!i]));
    Formula is_empty = formula_at_most(logic, cases[i], term_integer(logic, 0));
    if (weakens && guard_shows(costing, guard, formula_implies(logic, taken[i], is_empty)))
      return bounds[!i];
  }
  return bound_maximum(logic, bounds[0], bounds[1]);
}

// `term` is `rest` + coefficient * floor(dividend / divisor).
static Bound by_floor(Costing *costing, Term rest, Rational coefficient, const Symbol *symbol,
                      Formula guard) {
  Logic *logic = costing->logic;
  Rational divisor = modulus_of(symbol);
  Term dividend = symbol->operands[0];
  if (rational_sign(coefficient) < 0)
    dividend = term_plus(logic, term_subtract(logic, dividend, symbol->operands[1]), 1);
  Term exact =
      term_add_scaled(logic, rest, rational_divide(logic->arena, coefficient, divisor), dividend);
  Bound bound = upper_bound(costing, exact, guard);
  Rational unit =
      rational_gcd(logic->arena, polynomial_content(logic->arena, rest->polynomial), coefficient);
  return bound_scale(logic, bound_floor(logic, bound_divide(logic, bound, unit)), unit);
}

// A remainder is at most a dividend that is not negative, and is no less than one below the
// divisor. Where the divisor is the width of a type, that the value has not wrapped may be assumed.
static Bound by_modulo(Costing *costing, Term rest, Rational coefficient, const Symbol *symbol,
                       Formula guard) {
  Logic *logic = costing->logic;
  Term dividend = symbol->operands[0], divisor = symbol->operands[1];
  Term plain = term_add_scaled(logic, rest, coefficient, dividend);
  bool is_type = is_huge(modulus_of(symbol)) || is_narrowing(costing, symbol);
  if (rational_sign(coefficient) < 0)
    return upper_bound(
        costing, guard_shows(costing, guard, formula_less(logic, dividend, divisor)) ? plain : rest,
        guard);
  Formula stays_above = formula_atom(logic, FORMULA_NONNEGATIVE, dividend);
  if (is_type) {
    Bound bound = upper_bound(costing, plain, guard);
    if (bound->unknown) return bound;
    Bound premise = require(costing, stays_above, guard);
    return premise->unknown ? no_bound(costing, "an unsigned value that may have wrapped around")
                            : bound_add(logic, bound, premise);
  }
  Bound most = upper_bound(
      costing, term_add_scaled(logic, rest, coefficient, term_plus(logic, divisor, -1)), guard);
  if (!is_type_limit(modulus_of(symbol)) || !guard_shows(costing, guard, stays_above)) return most;
  Bound bound = upper_bound(costing, plain, guard);
  return bound->unknown || bound->premise ? most : bound;
}

static Bound by_form(Costing *costing, Term term, Rational coefficient, const Symbol *symbol,
                     Formula guard) {
  Logic *logic = costing->logic;
  Term rest =
      term_add_scaled(logic, term, rational_negate(logic->arena, coefficient), symbol->term);
  switch (symbol->kind) {
  case SYMBOL_IF: return by_cases(costing, term, symbol->condition, guard);
  case SYMBOL_FLOOR: return by_floor(costing, rest, coefficient, symbol, guard);
  case SYMBOL_MODULO: return by_modulo(costing, rest, coefficient, symbol, guard);
  default: return NULL;
  }
}

// A fact that limits one symbol by a constant often comes from a type, unless the code tests it.
static bool is_telling(Costing *costing, Formula atom) {
  Rational constant = polynomial_constant_part(atom->term->polynomial);
  if (map_get(&costing->tests, atom->id))
    return !is_huge(constant) || rational_sign(constant) < 0 ||
           rational_to_double(constant) < INT32_MAX - 2;
  return rational_sign(constant) <= 0 || !is_type_limit(constant);
}

static Bound by_facts(Costing *costing, Term term, Rational coefficient, const Symbol *symbol,
                      Formula guard) {
  Logic *logic = costing->logic;
  Formulas facts = formula_conjuncts(logic, guard);
  Monomial monomial = symbol->term->polynomial.summands[0].monomial;
  Bound best = NULL;
  for (size_t i = 0; i < 2 * facts.count && !(best && bound_is_linear(best)); i++) {
    Formula fact = facts.items[i % facts.count];
    bool is_test = map_get(&costing->tests, fact->id);
    if (!fact->term || fact->kind == FORMULA_NONZERO || is_test != (i < facts.count)) continue;
    Rational own = polynomial_coefficient(fact->term->polynomial, monomial), unused;
    int sign = rational_sign(own) * rational_sign(coefficient);
    if (sign == 0 || (sign > 0 && fact->kind != FORMULA_ZERO) || !is_telling(costing, fact))
      continue;
    Rational factor =
        rational_negate(logic->arena, rational_divide(logic->arena, coefficient, own));
    Term above = term_add_scaled(logic, term, factor, fact->term);
    const Symbol *next = newest_summand(costing, above, &unused);
    if (next && next->id >= symbol->id) continue;
    best = bound_better(best, upper_bound(costing, above, guard));
  }
  return best && !best->unknown ? best : NULL;
}

bool input_ceilings(Costing *costing, Term term, Formula guard, bool must_vary, Terms *found) {
  Logic *logic = costing->logic;
  if (budget_exhausted(logic->budget) || survey_of_term(logic, term).size > MAX_TERM_SIZE)
    return false;
  Survey survey;
  Solver *solver = solver_around(costing, guard, term, &survey);
  Ceilings attempt = {term, .coordinates = inputs_in(costing, &survey), .must_vary = must_vary};
  if (attempt.coordinates.count > MAX_COORDINATES) attempt.coordinates.count = MAX_COORDINATES;
  bool is_found =
      find_ceilings(logic, solver, formula_less(logic, term_integer(logic, 0), term), &attempt, 1);
  solver_close(solver);
  *found = attempt.found;
  return is_found;
}

static Bound by_solver(Costing *costing, Term term, Formula guard) {
  Terms found;
  if (!input_ceilings(costing, term, guard, false, &found)) return NULL;
  Bound bound = bound_integer(costing->logic, 0);
  Survey survey = survey_of_term(costing->logic, term);
  for (size_t i = 0; i < found.count; i++) {
    Rational value;
    if (term_is_constant(found.items[i], &value) && is_type_limit(value) &&
        survey_has_origin(&survey, ORIGIN_LOOP))
      return NULL;
    bound = bound_maximum(costing->logic, bound, size_of_inputs(costing, found.items[i]));
  }
  return bound->unknown ? NULL : bound;
}

// A value from outside, which the guard does not name.
static bool is_unconstrained(Costing *costing, const Symbol *symbol, Formula guard) {
  if (!symbol || symbol->kind != SYMBOL_FREE || symbol->origin.kind == ORIGIN_LOOP ||
      budget_exhausted(costing->logic->budget))
    return false;
  Survey survey = survey_of_formula(costing->logic, guard);
  return !survey_has(&survey, symbol->term);
}

static bool is_good(Bound bound) { return bound && bound_is_linear(bound) && !bound->premise; }

// For a term too large to look into: its summands may be inputs, or never positive.
static Bound by_signs(Costing *costing, Term term) {
  Logic *logic = costing->logic;
  Term inputs = term_integer(logic, 0);
  for (size_t i = 0; i < term->polynomial.count; i++) {
    Term part = term_of(logic, (Polynomial){1, &term->polynomial.summands[i]});
    if (is_over_inputs(costing, part))
      inputs = term_add(logic, inputs, part);
    else if (!range_at_most(term_range(logic, part), rational(0)))
      return no_bound(costing, "a value that is computed in too many ways to follow");
  }
  return size_of_inputs(costing, inputs);
}

static Bound find_upper(Costing *costing, Term term, Formula guard) {
  bool is_spent = budget_exhausted(costing->logic->budget);
  if ((is_spent && costing->steps > STEPS_WITHOUT_BUDGET) ||
      survey_of_term(costing->logic, term).size >
          (is_spent ? SIZE_WITHOUT_BUDGET : MAX_TERM_SIZE)) {
    costing->cuts += is_spent;
    return by_signs(costing, term);
  }
  Rational coefficient;
  const Symbol *symbol = newest_summand(costing, term, &coefficient);
  Bound best = symbol ? by_facts(costing, term, coefficient, symbol, guard) : NULL;
  if (symbol && !is_good(best))
    best = bound_better(best, by_form(costing, term, coefficient, symbol, guard));
  if (is_good(best)) return best;
  bool is_formed = symbol && symbol->kind >= SYMBOL_IF && symbol->kind <= SYMBOL_MODULO;
  if ((!best || (!is_formed && !is_good(best))) && !is_unconstrained(costing, symbol, guard))
    best = bound_better(best, by_solver(costing, term, guard));
  if (!is_good(best) && (!is_formed || !best || best->unknown))
    best = bound_better(best, upper_by_parts(costing, term, guard));
  return best;
}

Bound upper_bound(Costing *costing, Term term, Formula guard) {
  Logic *logic = costing->logic;
  if (range_at_most(term_range(logic, term), rational(0))) return bound_integer(logic, 0);
  if (is_over_inputs(costing, term)) return size_of_inputs(costing, term);
  uint64_t key = hash_mix(term->id, guard->id);
  const Known *known = map_get(&costing->uppers, key);
  if (known && known->term == term && known->guard == guard) return known->bound;

  Terms *pending = &costing->pending;
  if (pending->count == 0) costing->steps = 0;
  bool is_circular = pending->count == MAX_DEPTH || ++costing->steps > MAX_STEPS;
  for (size_t i = 0; i < pending->count; i++) is_circular |= pending->items[i] == term;
  costing->cuts += is_circular;
  if (is_circular) return no_bound(costing, NULL);
  size_t cuts = costing->cuts;
  Budget *outer = logic->budget,
         budget = budget_within(outer, (int64_t)WORK_PER_BOUND *
                                           (costing->is_thorough ? THOROUGH_FACTOR : 1));
  if (pending->count == 0) logic->budget = &budget;
  vector_push(logic->arena, pending, term);
  Bound bound = find_upper(costing, term, guard);
  logic->budget = outer;
  pending->count--;
  if (!bound->unknown || costing->cuts == cuts)
    map_put(logic->arena, &costing->uppers, key,
            arena_copy(logic->arena, &(Known){term, guard, bound}, sizeof(Known)));
  return bound;
}

typedef struct {
  Costing *costing;
  Formula guard;
} Point;

static Bound upper_at_point(void *context, Term size) {
  Point *point = context;
  return upper_bound(point->costing, size, point->guard);
}

Bound bound_at(Costing *costing, Bound bound, Formula guard) {
  Bound here = bound_map(costing->logic, bound, upper_at_point, &(Point){costing, guard});
  if (here->unknown || !bound->premise) return here;
  return bound_add(costing->logic, here, require(costing, bound->premise, guard));
}

Bound highest(Loop *loop, Term term, Formula where) {
  Logic *logic = loop->logic;
  Range range = term_range(logic, term);
  if (range_at_most(range, rational(0)) || term_is_constant(term, NULL))
    return bound_constant(logic, range.high);
  if (budget_exhausted(logic->budget)) return no_bound(loop->costing, NULL);
  Terms variables = loop_variables_around(loop, term);
  Ceilings attempts[] = {{term, .coordinates = loop_kept(loop, variables)},
                         {term, .coordinates = variables}};
  where = formula_and(logic, where, formula_less(logic, term_integer(logic, 0), term));
  if (!find_ceilings(logic, loop_solver(loop), where, attempts, 2))
    return no_bound(loop->costing, NULL);
  Bound bound = bound_integer(logic, 0);
  for (size_t i = 0; i < 2; i++)
    for (size_t j = 0; j < attempts[i].found.count && !bound->unknown; j++)
      bound = bound_maximum(logic, bound, before_iteration(loop, attempts[i].found.items[j]));
  return bound;
}
