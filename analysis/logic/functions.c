// The rules for powers, logarithms and implicit sequences, and congruence for every operation.
// The paper's rules between a power and a logarithm follow from the logarithm's definition, and
// from the rules that compare powers and add their exponents.
#include "saturation.h"

#include "summa/closed_form.h"
#include "tables.h"

enum { MAX_FUNCTIONS = 16, MAX_GAP = 2, MAX_CONSTANT_GAP = 64, MAX_EVALUATED = 130, MAX_TRIED = 3 };

bool is_function(const Symbol *symbol) {
  return symbol->kind == SYMBOL_POWER || symbol->kind == SYMBOL_LOG ||
         symbol->kind == SYMBOL_SEQUENCE;
}

bool has_functions(const Saturation *saturation) {
  for (size_t i = 0; i < saturation->symbols.count; i++)
    if (symbol_is_nonlinear(saturation->symbols.items[i])) return true;
  return false;
}

static Rational value_of(Saturation *saturation, Term term) {
  return model_value(saturation, term->polynomial);
}

// Null where that is too large to work out.
static Term applied(Logic *logic, const Symbol *symbol, Term first, Rational second) {
  if (symbol->kind != SYMBOL_LOG && symbol->kind != SYMBOL_BIT_AND &&
      rational_compare(second, rational(MAX_EVALUATED)) > 0)
    return NULL;
  Term value = term_operation(logic, symbol->kind, NULL, first, term_constant(logic, second));
  return term_is_constant(value, NULL) ? value : NULL;
}

Term true_value(Saturation *saturation, const Symbol *symbol) {
  Solver *solver = saturation->solver;
  Term first = term_constant(saturation->logic, solver_value(solver, symbol->operands[0]));
  return applied(saturation->logic, symbol, first, solver_value(solver, symbol->operands[1]));
}

bool is_exact_function(Saturation *saturation, const Symbol *symbol) {
  Term now = term_constant(saturation->logic, solver_value(saturation->solver, symbol->term));
  return !saturation->is_eager && true_value(saturation, symbol) == now;
}

static bool grows(Logic *logic, const Symbol *symbol) {
  Roots roots;
  if (symbol->kind == SYMBOL_SEQUENCE)
    return range_at_least(symbol->range, rational(0)) &&
           sequence_roots(logic, symbol->operands[0], &roots) &&
           rational_sign(roots.coefficients[roots.degree - 1]) < 0;
  return term_is_constant(symbol->operands[0], NULL) &&
         range_at_least(term_range(logic, symbol->operands[0]), rational(1));
}

// A function that never falls is bounded by its value at an end of its operand's interval.
static void bound_at(Saturation *saturation, const Symbol *symbol, Formula whole, Rational place) {
  Logic *logic = saturation->logic;
  Term operand = symbol->operands[1], end = term_constant(logic, place);
  Term value =
      rational_is_integer(place) ? applied(logic, symbol, symbol->operands[0], place) : NULL;
  if (!value) return;
  if (!grows(logic, symbol)) {
    infer(saturation, formula_and(logic, whole, formula_equal(logic, operand, end)),
          formula_equal(logic, symbol->term, value));
    return;
  }
  infer(saturation, formula_and(logic, whole, formula_at_most(logic, end, operand)),
        formula_at_most(logic, value, symbol->term));
  infer(saturation, formula_and(logic, whole, formula_at_most(logic, operand, end)),
        formula_at_most(logic, symbol->term, value));
}

// The ends are those that atoms give, or that a bound on a power gives its exponent.
static void apply_interval_rule(Saturation *saturation, const Symbol *symbol, Formula whole) {
  Logic *logic = saturation->logic;
  Rational end = solver_value(saturation->solver, symbol->operands[1]), base;
  if (is_exact_function(saturation, symbol)) return;
  if (!saturation->is_eager && rational_sign(end) > 0 &&
      rational_compare(end, rational(MAX_TRIED)) <= 0)
    bound_at(saturation, symbol, whole, end);
  bool has_base = symbol->kind == SYMBOL_POWER && term_is_constant(symbol->operands[0], &base) &&
                  rational_compare(base, rational(2)) >= 0;
  for (size_t i = 0, count = saturation->atoms.count; i < count; i++) {
    Formula atom = saturation->atoms.items[i];
    if (bounds_by_constant(saturation, atom, symbol->operands[1], &end))
      bound_at(saturation, symbol, whole, end);
    if (!has_base || !bounds_by_constant(saturation, atom, symbol->term, &end)) continue;
    Term below = term_log(logic, base, term_constant(logic, end));
    for (int64_t step = 0; step <= 1; step++)
      bound_at(saturation, symbol, whole,
               polynomial_constant_part(term_plus(logic, below, step)->polynomial));
  }
}

// Whether anything is divided by a constant, so that residues may matter.
static bool divides(const Saturation *saturation) {
  for (size_t i = 0; i < saturation->symbols.count; i++)
    if (saturation->symbols.items[i]->kind == SYMBOL_FLOOR) return true;
  return false;
}

static void apply_power_rules(Saturation *saturation, const Symbol *power, Formula whole) {
  Logic *logic = saturation->logic;
  Term base = power->operands[0], exponent = power->operands[1];
  Formula runs = formula_and(logic, whole, formula_at_least(logic, exponent, 1));
  Rational root;
  if (!term_is_constant(base, &root)) {
    infer(saturation, formula_and(logic, whole, formula_at_least(logic, base, 0)),
          formula_at_least(logic, power->term, 0));
    for (int64_t fixed = 0; fixed <= 1; fixed++) {
      Term value = term_integer(logic, fixed);
      infer(saturation, formula_and(logic, runs, formula_equal(logic, base, value)),
            formula_equal(logic, power->term, value));
    }
    for (int64_t count = 2; count <= MAX_TRIED; count++)
      if (rational_is(value_of(saturation, exponent), count))
        infer(
            saturation,
            formula_and(logic, whole, formula_equal(logic, exponent, term_integer(logic, count))),
            formula_equal(logic, power->term, term_power(logic, base, term_integer(logic, count))));
    return;
  }
  if (!rational_is_integer(root) || rational_compare(root, rational(2)) < 0 || !divides(saturation))
    return;
  // It is a multiple of the base, and one more than a multiple of the base less one.
  Rational modulus =
      rational_multiply(logic->arena, root, rational_subtract(logic->arena, root, rational(1)));
  Term excess = term_subtract(logic, power->term, base);
  infer(
      saturation, runs,
      formula_equal(logic, excess, term_scale(logic, term_floor(logic, excess, modulus), modulus)));
}

static void define_logarithm(Saturation *saturation, const Symbol *log, Formula whole) {
  Logic *logic = saturation->logic;
  Term base = log->operands[0], argument = log->operands[1];
  if (!rational_is_integer(polynomial_constant_part(base->polynomial))) return;
  Term below = term_power(logic, base, log->term);
  infer(saturation, formula_and(logic, whole, formula_at_least(logic, argument, 1)),
        formula_and(logic, formula_at_most(logic, below, argument),
                    formula_less(logic, argument, term_multiply(logic, base, below))));
}

// Where a logarithm's argument is multiplied by a power, their exponents add.
static void add_exponents(Saturation *saturation, const Symbol *log, const Symbol *power) {
  Logic *logic = saturation->logic;
  Term base = log->operands[0], exponent = power->operands[1];
  if (power->operands[0] != base ||
      !rational_is_integer(polynomial_constant_part(base->polynomial)) ||
      !map_get(&saturation->noted, term_multiply(logic, log->operands[1], power->term)->id))
    return;
  Term product = term_multiply(logic, term_power(logic, base, log->term), power->term);
  infer(
      saturation,
      formula_and(logic, has_whole_value(logic, exponent), formula_at_least(logic, exponent, 0)),
      formula_equal(logic, term_power(logic, base, term_add(logic, log->term, exponent)), product));
}

// By how much the model has the second operand of one symbol exceed that of another, if that is
// small enough to be worth a rule of its own.
static bool small_gap(Saturation *saturation, const Symbol *low, const Symbol *high, int64_t *gap,
                      Formula *premises) {
  Logic *logic = saturation->logic;
  Term difference = term_subtract(logic, high->operands[1], low->operands[1]);
  if (!rational_to_int(value_of(saturation, difference), gap) || *gap < 0 ||
      *gap > (term_is_constant(difference, NULL) && term_is_constant(low->operands[0], NULL)
                  ? MAX_CONSTANT_GAP
                  : MAX_GAP))
    return false;
  *premises = formula_and(logic, *premises,
                          formula_and(logic, formula_at_least(logic, low->operands[1], 0),
                                      formula_equal(logic, difference, term_integer(logic, *gap))));
  return true;
}

// The model has the second exponent at least as large as the first.
static void compare_powers(Saturation *saturation, const Symbol *low, const Symbol *high,
                           Formula whole) {
  Logic *logic = saturation->logic;
  Term base = low->operands[0], other = high->operands[0];
  Formula same = formula_and(logic, whole, formula_equal(logic, base, other));
  int64_t gap;
  if (small_gap(saturation, low, high, &gap, &same) && gap > 0)
    infer(saturation, same,
          formula_equal(
              logic, high->term,
              term_multiply(logic, low->term, term_power(logic, base, term_integer(logic, gap)))));
  Formula rises = formula_and(
      logic, whole,
      formula_and(logic, formula_at_least(logic, base, 1), formula_at_most(logic, base, other)));
  infer(saturation,
        formula_and(logic, rises, formula_at_most(logic, low->operands[1], high->operands[1])),
        formula_at_most(logic, low->term, high->term));
  Term scaled = low->term;
  for (int64_t step = 1; step <= (term_is_constant(other, NULL) ? MAX_GAP : 1); step++) {
    Term least = term_plus(logic, low->operands[1], step);
    Formula leads = formula_and(logic, formula_at_least(logic, high->operands[1], step),
                                formula_at_most(logic, least, high->operands[1]));
    scaled = term_multiply(logic, scaled, other);
    infer(saturation, formula_and(logic, rises, leads), formula_at_most(logic, scaled, high->term));
  }
  Formula premises[] = {rises, formula_at_least(logic, high->operands[1], 1),
                        formula_less(logic, base, other),
                        formula_at_most(logic, low->operands[1], high->operands[1])};
  infer(saturation, formula_all(logic, (Formulas){premises, 4, 0}),
        formula_less(logic, low->term, high->term));
}

static void compare(Saturation *saturation, const Symbol *low, const Symbol *high) {
  Logic *logic = saturation->logic;
  Formula whole =
      formula_and(logic, has_whole_operands(logic, low), has_whole_operands(logic, high));
  if (low->kind == SYMBOL_POWER)
    compare_powers(saturation, low, high, whole);
  else if (low->operands[0] == high->operands[0] && grows(logic, low))
    infer(saturation,
          formula_and(logic, whole, formula_at_most(logic, low->operands[1], high->operands[1])),
          formula_at_most(logic, low->term, high->term));
}

// a^m * a^n == a^(m + n), and a^n * b^n == (a * b)^n.
static void multiply_powers(Saturation *saturation, const Symbol *left, const Symbol *right,
                            const Symbol *product) {
  Logic *logic = saturation->logic;
  for (size_t same = 0; same < 2; same++) {
    Term first = left->operands[1 - same], second = right->operands[1 - same];
    Rational shared = value_of(saturation, product->operands[same]);
    if (!rational_equal(value_of(saturation, left->operands[same]), shared) ||
        !rational_equal(value_of(saturation, right->operands[same]), shared))
      continue;
    Term combined = same ? term_multiply(logic, first, second) : term_add(logic, first, second);
    // Only an identity: one that the model merely happens to meet would bring in a product.
    if (combined != product->operands[1 - same]) continue;
    Formula premises[] = {
        has_whole_operands(logic, left),
        has_whole_operands(logic, right),
        formula_at_least(logic, left->operands[1], 0),
        formula_at_least(logic, right->operands[1], 0),
        formula_equal(logic, left->operands[same], product->operands[same]),
        formula_equal(logic, right->operands[same], product->operands[same]),
    };
    infer(saturation,
          formula_all(logic, (Formulas){premises, sizeof premises / sizeof *premises, 0}),
          formula_equal(logic, product->term, term_multiply(logic, left->term, right->term)));
  }
}

// The recurrence, from this element on, where the elements after it are at hand.
static void unroll_sequence(Saturation *saturation, const Symbol *first, Symbols functions) {
  Logic *logic = saturation->logic;
  Roots roots;
  sequence_roots(logic, first->operands[0], &roots);
  Formula premises = has_whole_operands(logic, first);
  Term zero = term_scale(logic, first->term, roots.coefficients[0]);
  for (size_t step = 1; step <= roots.degree; step++) {
    Rational factor = step < roots.degree ? roots.coefficients[step] : rational(1);
    Term index = term_plus(logic, first->operands[1], (int64_t)step);
    const Symbol *next = NULL;
    for (size_t i = 0; i < functions.count; i++) {
      const Symbol *each = functions.items[i];
      if (each->kind == SYMBOL_SEQUENCE && each->operands[0] == first->operands[0] &&
          rational_equal(value_of(saturation, each->operands[1]), value_of(saturation, index)) &&
          (!next || each->operands[1] == index))
        next = each;
    }
    if (rational_is(factor, 0)) continue;
    if (!next) return;
    premises = formula_and(logic, premises, formula_equal(logic, next->operands[1], index));
    zero = term_add_scaled(logic, zero, factor, next->term);
  }
  infer(saturation, formula_and(logic, premises, formula_at_least(logic, first->operands[1], 0)),
        formula_atom(logic, FORMULA_ZERO, zero));
}

// Floors and remainders by a constant need none, since their axioms are exact.
static void close_congruence(Saturation *saturation, const Symbol *left, const Symbol *right) {
  Logic *logic = saturation->logic;
  Formula premises = formula_truth(logic, true);
  for (size_t i = 0; i < 2; i++)
    if (!rational_equal(value_of(saturation, left->operands[i]),
                        value_of(saturation, right->operands[i])))
      return;
  for (size_t i = 0; i < 2; i++)
    premises =
        formula_and(logic, premises, formula_equal(logic, left->operands[i], right->operands[i]));
  infer(saturation, formula_and(logic, premises, has_whole_operands(logic, left)),
        formula_equal(logic, left->term, right->term));
}

static void relate(Saturation *saturation, const Symbol *left, const Symbol *right, Symbols all) {
  if (left->kind != right->kind) return;
  if (left->id < right->id) close_congruence(saturation, left, right);
  if (!is_function(left)) return;
  if (left != right && rational_compare(value_of(saturation, left->operands[1]),
                                        value_of(saturation, right->operands[1])) <= 0)
    compare(saturation, left, right);
  for (size_t i = 0; left->kind == SYMBOL_POWER && left->id <= right->id && i < all.count; i++)
    if (all.items[i]->kind == SYMBOL_POWER && all.items[i] != left && all.items[i] != right)
      multiply_powers(saturation, left, right, all.items[i]);
}

void apply_function_rules(Saturation *saturation) {
  Logic *logic = saturation->logic;
  Symbols functions = {0};
  // A rule may name a symbol that the atoms did not, which joins the list as it is read.
  for (size_t i = 0; i < saturation->symbols.count && functions.count < MAX_FUNCTIONS; i++) {
    const Symbol *symbol = saturation->symbols.items[i];
    if (!symbol_is_nonlinear(symbol)) continue;
    vector_push(saturation->arena, &functions, symbol);
    if (!is_function(symbol)) continue;
    Formula whole = has_whole_operands(logic, symbol);
    apply_interval_rule(saturation, symbol, whole);
    if (symbol->kind == SYMBOL_POWER) apply_power_rules(saturation, symbol, whole);
    if (symbol->kind != SYMBOL_LOG) continue;
    define_logarithm(saturation, symbol, whole);
    for (size_t j = 0, count = saturation->symbols.count; j < count; j++)
      if (saturation->symbols.items[j]->kind == SYMBOL_POWER)
        add_exponents(saturation, symbol, saturation->symbols.items[j]);
  }
  for (size_t i = 0; i < functions.count && !logic_is_exhausted(logic); i++) {
    if (functions.items[i]->kind == SYMBOL_SEQUENCE)
      unroll_sequence(saturation, functions.items[i], functions);
    for (size_t j = 0; j < functions.count; j++)
      relate(saturation, functions.items[i], functions.items[j], functions);
  }
}
