// Upper bounds on a term at a point, over the inputs. Symbols that are not inputs are taken out of
// it, the newest first: by their form, by a fact of the guard, or by the solver.
#include "counting.h"

#include "summa/hash.h"

enum {
  MAX_DEPTH = 40,
  MAX_STEPS = 300,
  MAX_TERM_SIZE = 400,
  MAX_COORDINATES = 10,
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
static const Symbol *newest_summand(Counting *counting, Term term, Rational *coefficient) {
  for (size_t i = 0; i < term->polynomial.count; i++) {
    Summand each = term->polynomial.summands[i];
    if (each.monomial.degree != 1) continue;
    const Symbol *symbol = counting->logic->symbols.items[each.monomial.factors[0]];
    *coefficient = each.coefficient;
    if (!is_over_inputs(counting, symbol->term)) return symbol;
  }
  return NULL;
}

// Whether the condition holds just where the first term is the lesser, ties aside.
static bool picks_lesser(Logic *logic, Formula condition, Term first, Term second) {
  Term gap = term_subtract(logic, second, first);
  return condition == formula_atom(logic, FORMULA_NONNEGATIVE, gap) ||
         condition == formula_less(logic, term_integer(logic, 0), gap);
}

static Bound by_cases(Counting *counting, Term term, Formula condition, Formula guard) {
  Logic *logic = counting->logic;
  Term cases[2];
  for (size_t i = 0; i < 2; i++) {
    Substitution decided = {.logic = logic};
    substitution_decide(&decided, condition, i == 0);
    cases[i] = substitute_term(&decided, term);
  }
  if (picks_lesser(logic, condition, cases[0], cases[1]))
    return bound_minimum(logic, upper_bound(counting, cases[0], guard),
                         upper_bound(counting, cases[1], guard));
  Formula taken[] = {condition, formula_not(logic, condition)};
  Bound bounds[2];
  for (size_t i = 0; i < 2; i++) {
    Formula narrower = formula_and(logic, guard, taken[i]);
    bounds[i] = formula_is_false(narrower) ? bound_integer(logic, 0)
                                           : upper_bound(counting, cases[i], narrower);
  }
  // A case that would weaken the bound may never be positive.
  for (size_t i = 0; i < 2; i++) {
    bool weakens = bounds[i]->failure || bounds[i]->premise ||
                   (!bound_is_zero(bounds[!i]) && !bound_at_most(logic, bounds[i], bounds[!i]));
    Formula is_empty = formula_at_most(logic, cases[i], term_integer(logic, 0));
    if (weakens && guard_shows(counting, guard, formula_implies(logic, taken[i], is_empty)))
      return bounds[!i];
  }
  return bound_maximum(logic, bounds[0], bounds[1]);
}

// `term` is `rest` + coefficient * floor(dividend / divisor).
static Bound by_floor(Counting *counting, Term rest, Rational coefficient, const Symbol *symbol,
                      Formula guard) {
  Logic *logic = counting->logic;
  Rational divisor = modulus_of(symbol);
  Term dividend = symbol->operands[0];
  if (rational_sign(coefficient) < 0)
    dividend = term_plus(logic, term_subtract(logic, dividend, symbol->operands[1]), 1);
  Term exact =
      term_add_scaled(logic, rest, rational_divide(logic->arena, coefficient, divisor), dividend);
  Bound bound = upper_bound(counting, exact, guard);
  Rational unit =
      rational_gcd(logic->arena, polynomial_content(logic->arena, rest->polynomial), coefficient);
  return bound_scale(logic, bound_floor(logic, bound_divide(logic, bound, unit)), unit);
}

// A remainder is at most a dividend that is not negative, and is no less than one below the
// divisor. Where the divisor is the width of a type, that the value has not wrapped may be assumed.
static Bound by_modulo(Counting *counting, Term rest, Rational coefficient, const Symbol *symbol,
                       Formula guard) {
  Logic *logic = counting->logic;
  Term dividend = symbol->operands[0], divisor = symbol->operands[1];
  Term plain = term_add_scaled(logic, rest, coefficient, dividend);
  bool is_type = is_huge(modulus_of(symbol)) || is_narrowing(counting, symbol);
  if (rational_sign(coefficient) < 0)
    return upper_bound(
        counting,
        guard_shows(counting, guard, formula_less(logic, dividend, divisor)) ? plain : rest, guard);
  Formula stays_above = formula_atom(logic, FORMULA_NONNEGATIVE, dividend);
  if (is_type) {
    Bound bound = upper_bound(counting, plain, guard);
    if (bound->failure) return bound;
    Bound premise = require(counting, stays_above, guard);
    return premise->failure ? no_bound_for(counting, (ValueSource){SOURCE_WRAPPED, .site = IR_NONE})
                            : bound_add(logic, bound, premise);
  }
  Bound most = upper_bound(
      counting, term_add_scaled(logic, rest, coefficient, term_plus(logic, divisor, -1)), guard);
  if (!is_type_limit(modulus_of(symbol)) || !guard_shows(counting, guard, stays_above)) return most;
  Bound bound = upper_bound(counting, plain, guard);
  return bound->failure || bound->premise ? most : bound;
}

static Bound by_form(Counting *counting, Term term, Rational coefficient, const Symbol *symbol,
                     Formula guard) {
  Logic *logic = counting->logic;
  Term rest =
      term_add_scaled(logic, term, rational_negate(logic->arena, coefficient), symbol->term);
  switch (symbol->kind) {
  case SYMBOL_IF: return by_cases(counting, term, symbol->condition, guard);
  case SYMBOL_FLOOR: return by_floor(counting, rest, coefficient, symbol, guard);
  case SYMBOL_MODULO: return by_modulo(counting, rest, coefficient, symbol, guard);
  default: return NULL;
  }
}

// A fact that limits one symbol by a constant often comes from a type, unless the code tests it.
static bool is_telling(Counting *counting, Formula atom) {
  Rational constant = polynomial_constant_part(atom->term->polynomial);
  if (map_get(&counting->tests, atom->id))
    return !is_huge(constant) || rational_sign(constant) < 0 ||
           rational_to_double(constant) < INT32_MAX - 2;
  return rational_sign(constant) <= 0 || !is_type_range(counting, constant);
}

// Such a bound holds only if the input has an end, so a constant is still worth seeking.
static bool counts_input(Logic *logic, Bound bound) {
  return bound_names(logic, bound, INPUT_LENGTH_NAME);
}

static Bound by_facts(Counting *counting, Term term, Rational coefficient, const Symbol *symbol,
                      Formula guard) {
  Logic *logic = counting->logic;
  Formulas facts = formula_conjuncts(logic, guard);
  Monomial monomial = symbol->term->polynomial.summands[0].monomial;
  Bound best = NULL;
  for (size_t i = 0;
       i < 2 * facts.count && !(best && bound_is_linear(best) && !counts_input(logic, best)); i++) {
    Formula fact = facts.items[i % facts.count];
    bool is_test = map_get(&counting->tests, fact->id);
    if (!fact->term || fact->kind == FORMULA_NONZERO || is_test != (i < facts.count)) continue;
    Rational own = polynomial_coefficient(fact->term->polynomial, monomial), unused;
    int sign = rational_sign(own) * rational_sign(coefficient);
    if (sign == 0 || (sign > 0 && fact->kind != FORMULA_ZERO) || !is_telling(counting, fact))
      continue;
    Rational factor =
        rational_negate(logic->arena, rational_divide(logic->arena, coefficient, own));
    Term above = term_add_scaled(logic, term, factor, fact->term);
    const Symbol *next = newest_summand(counting, above, &unused);
    if (next && next->id >= symbol->id) continue;
    best = bound_better(best, upper_bound(counting, above, guard));
  }
  return best && !best->failure ? best : NULL;
}

bool input_ceilings(Counting *counting, Term term, Formula guard, bool must_vary, Terms *found) {
  Logic *logic = counting->logic;
  if (logic_is_exhausted(logic) || survey_of_term(logic, term).size > MAX_TERM_SIZE) return false;
  Survey survey;
  Solver *solver = solver_around(counting, guard, term, &survey);
  Ceilings attempt = {term, .coordinates = inputs_in(counting, &survey), .must_vary = must_vary};
  if (attempt.coordinates.count > MAX_COORDINATES) attempt.coordinates.count = MAX_COORDINATES;
  bool is_found =
      find_ceilings(logic, solver, formula_less(logic, term_integer(logic, 0), term), &attempt, 1);
  solver_close(solver);
  *found = attempt.found;
  return is_found;
}

static Bound by_solver(Counting *counting, Term term, Formula guard) {
  Terms found;
  if (!input_ceilings(counting, term, guard, false, &found)) return NULL;
  Bound bound = bound_integer(counting->logic, 0);
  Survey survey = survey_of_term(counting->logic, term);
  for (size_t i = 0; i < found.count; i++) {
    Rational value;
    if (term_is_constant(found.items[i], &value) && is_type_range(counting, value) &&
        (survey_has_origin(&survey, ORIGIN_LOOP) || has_narrow_unknown(counting, term)))
      return NULL;
    bound = bound_maximum(counting->logic, bound, size_of_inputs(counting, found.items[i]));
  }
  return bound->failure ? NULL : bound;
}

// A value from outside, which the guard does not name.
static bool is_unconstrained(Counting *counting, const Symbol *symbol, Formula guard) {
  if (!symbol || symbol->kind != SYMBOL_FREE || symbol->origin.kind == ORIGIN_LOOP ||
      logic_is_exhausted(counting->logic))
    return false;
  Survey survey = survey_of_formula(counting->logic, guard);
  return !survey_has(&survey, symbol->term);
}

static bool is_good(Bound bound) {
  return bound && bound_is_linear(bound) && !bound->premise && bound_is_full(bound);
}

// For a term too large to look into: its summands may be inputs, or never positive.
static Bound by_signs(Counting *counting, Term term) {
  Logic *logic = counting->logic;
  Term inputs = term_integer(logic, 0);
  for (size_t i = 0; i < term->polynomial.count; i++) {
    Term part = term_of(logic, (Polynomial){1, &term->polynomial.summands[i]});
    if (is_over_inputs(counting, part))
      inputs = term_add(logic, inputs, part);
    else if (!range_at_most(term_range(logic, part), rational(0)))
      return no_bound_for(counting, (ValueSource){SOURCE_TOO_LARGE, .site = IR_NONE});
  }
  return size_of_inputs(counting, inputs);
}

static Bound find_upper(Counting *counting, Term term, Formula guard) {
  bool is_spent = logic_is_exhausted(counting->logic);
  if ((is_spent && counting->steps > STEPS_WITHOUT_BUDGET) ||
      survey_of_term(counting->logic, term).size >
          (is_spent ? SIZE_WITHOUT_BUDGET : MAX_TERM_SIZE)) {
    counting->cuts += is_spent;
    return by_signs(counting, term);
  }
  Rational coefficient;
  const Symbol *symbol = newest_summand(counting, term, &coefficient);
  Bound best = symbol ? by_facts(counting, term, coefficient, symbol, guard) : NULL;
  if (symbol && (!is_good(best) || counts_input(counting->logic, best)))
    best = bound_better(best, by_form(counting, term, coefficient, symbol, guard));
  if (is_good(best)) return best;
  bool is_formed = symbol && symbol->kind >= SYMBOL_IF && symbol->kind <= SYMBOL_MODULO;
  if ((!best || (!is_formed && !is_good(best))) && !is_unconstrained(counting, symbol, guard))
    best = bound_better(best, by_solver(counting, term, guard));
  if (!is_good(best) && (!is_formed || !best || best->failure))
    best = bound_better(best, upper_by_parts(counting, term, guard));
  return best;
}

Bound upper_bound(Counting *counting, Term term, Formula guard) {
  Logic *logic = counting->logic;
  if (range_at_most(term_range(logic, term), rational(0))) return bound_integer(logic, 0);
  if (is_over_inputs(counting, term)) return size_of_inputs(counting, term);
  uint64_t key = hash_mix(term->id, guard->id);
  const Known *known = map_get(&counting->uppers, key);
  if (known && known->term == term && known->guard == guard) return known->bound;

  Terms *pending = &counting->pending;
  if (pending->count == 0) counting->steps = 0;
  bool is_circular = pending->count == MAX_DEPTH || ++counting->steps > MAX_STEPS;
  for (size_t i = 0; i < pending->count; i++) is_circular |= pending->items[i] == term;
  counting->cuts += is_circular;
  if (is_circular) return no_bound(counting);
  size_t cuts = counting->cuts;
  const WorkLimits *limits = logic_limits(logic);
  int64_t work = counting->is_thorough ? limits->thorough_bound : limits->bound;
  logic_enter(logic, pending->count == 0 ? logic_share(logic, work) : logic_effort(logic));
  vector_push(logic->arena, pending, term);
  Bound bound = find_upper(counting, term, guard);
  logic_leave(logic);
  pending->count--;
  if (!bound->failure || counting->cuts == cuts)
    map_put(logic->arena, &counting->uppers, key,
            arena_copy(logic->arena, &(Known){term, guard, bound}, sizeof(Known)));
  return bound;
}

typedef struct {
  Counting *counting;
  Formula guard;
} Point;

static Bound upper_at_point(void *context, Term size) {
  Point *point = context;
  return upper_bound(point->counting, size, point->guard);
}

Bound bound_at(Counting *counting, Bound bound, Formula guard) {
  Bound here = bound_map(counting->logic, bound, upper_at_point, &(Point){counting, guard});
  if (here->failure || !bound->premise) return here;
  return bound_add(counting->logic, here, require(counting, bound->premise, guard));
}

Bound highest(Loop *loop, Term term, Formula where) {
  Logic *logic = loop->logic;
  Range range = term_range(logic, term);
  if (range_at_most(range, rational(0)) || term_is_constant(term, NULL))
    return bound_constant(logic, range.high);
  if (logic_is_exhausted(logic)) return no_bound(loop->counting);
  Terms variables = loop_variables_around(loop, term);
  Ceilings attempts[] = {{term, .coordinates = loop_kept(loop, variables)},
                         {term, .coordinates = variables}};
  where = formula_and(logic, where, formula_less(logic, term_integer(logic, 0), term));
  if (!find_ceilings(logic, loop_solver(loop), where, attempts, 2)) return no_bound(loop->counting);
  Bound bound = bound_integer(logic, 0);
  for (size_t i = 0; i < 2; i++)
    for (size_t j = 0; j < attempts[i].found.count && !bound->failure; j++)
      bound = bound_maximum(logic, bound, before_iteration(loop, attempts[i].found.items[j]));
  return bound;
}
