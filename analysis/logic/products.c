// The rules for products and squares: two bounds multiply to a third. It is taken if it names only
// the monomials that the wedge has, or their divisors, so there are finitely many.
#include "saturation.h"

enum {
  MAX_MONOMIALS = 300,
  MAX_BOUNDS = 160,
  MAX_BOUND_SUMMANDS = 8,
  MAX_CONSTANT_BITS = 30,
  FEW_VALUES = 16
};

// A polynomial that the model makes nonnegative, and its normal form.
typedef struct {
  Polynomial premise;
  Derived normal;
} Bound;

typedef struct {
  Saturation *saturation;
  Arena *arena;
  VECTOR(Monomial) monomials;
  Map admitted, met; // by the hashes of those, and of bounds
  VECTOR(Bound) bounds;
} Multiplier;

static Polynomial alone(Arena *arena, Monomial monomial) {
  return (Polynomial){1, arena_copy(arena, &(Summand){rational(1), monomial}, sizeof(Summand))};
}

static uint64_t key_of(Monomial monomial) {
  return polynomial_hash((Polynomial){1, &(Summand){rational(1), monomial}});
}

static bool is_admitted(const Multiplier *multiplier, Monomial monomial) {
  return monomial.degree < 2 || map_get(&multiplier->admitted, key_of(monomial));
}

static void admit(Multiplier *multiplier, Monomial monomial) {
  if (is_admitted(multiplier, monomial) || multiplier->monomials.count >= MAX_MONOMIALS) return;
  map_put(multiplier->arena, &multiplier->admitted, key_of(monomial), multiplier);
  vector_push(multiplier->arena, &multiplier->monomials, monomial);
  for (size_t i = 0; i < monomial.degree; i++)
    admit(multiplier, monomial_without(multiplier->arena, monomial, i));
}

static void admit_normal_form(Multiplier *multiplier, Term term) {
  Polynomial normal = ideal_reduce(&multiplier->saturation->ideal, term->polynomial).polynomial;
  for (size_t i = 0; i < normal.count; i++) admit(multiplier, normal.summands[i].monomial);
}

static void add_bound(Multiplier *multiplier, Polynomial premise) {
  if (multiplier->bounds.count >= MAX_BOUNDS) return;
  Derived normal = ideal_reduce(&multiplier->saturation->ideal, premise);
  uint64_t key = polynomial_hash(normal.polynomial);
  if (polynomial_degree(normal.polynomial) == 0 || normal.polynomial.count > MAX_BOUND_SUMMANDS ||
      rational_bits(polynomial_constant_part(normal.polynomial)) > MAX_CONSTANT_BITS ||
      map_get(&multiplier->met, key))
    return;
  map_put(multiplier->arena, &multiplier->met, key, multiplier);
  vector_push(multiplier->arena, &multiplier->bounds, (Bound){premise, normal});
}

// How the model has an integer compare with 0, and if `finely` with 1 and -1 too.
static void add_sign(Multiplier *multiplier, Polynomial value, bool finely) {
  Arena *arena = multiplier->arena;
  Polynomial one = polynomial_constant(arena, rational(1));
  Rational now = model_value(multiplier->saturation, value);
  if (rational_sign(now) < 0) value = polynomial_scale(arena, value, rational(-1));
  if (finely || rational_sign(now) == 0) add_bound(multiplier, value);
  add_bound(multiplier, rational_sign(now) ? polynomial_add_scaled(arena, value, rational(-1), one)
                                           : polynomial_scale(arena, value, rational(-1)));
  if (finely && rational_is(rational_absolute(arena, now), 1))
    add_bound(multiplier, polynomial_add_scaled(arena, one, rational(-1), value));
}

static void add_factor_signs(Multiplier *multiplier, Monomial monomial) {
  Arena *arena = multiplier->arena;
  for (size_t i = 0; i < monomial.degree; i++) {
    add_sign(multiplier, polynomial_dimension(arena, monomial.factors[i]), true);
    if (monomial.degree > 2)
      add_sign(multiplier, alone(arena, monomial_without(arena, monomial, i)), true);
  }
}

// Where two products share a factor, how the others compare.
static void add_orders(Multiplier *multiplier, Monomial left, Monomial right) {
  Arena *arena = multiplier->arena;
  for (size_t i = 0; i < 4 && left.degree == 2 && right.degree == 2; i++) {
    if (left.factors[i / 2] != right.factors[i % 2]) continue;
    Polynomial first = polynomial_dimension(arena, left.factors[1 - i / 2]);
    Polynomial second = polynomial_dimension(arena, right.factors[1 - i % 2]);
    add_sign(multiplier, polynomial_add_scaled(arena, first, rational(-1), second), false);
    if (left.factors[0] == left.factors[1] || right.factors[0] == right.factors[1])
      add_sign(multiplier, polynomial_add_scaled(arena, first, rational(1), second), false);
    return;
  }
}

static Formula premise_of(Multiplier *multiplier, Bound bound) {
  return formula_atom(multiplier->saturation->logic, FORMULA_NONNEGATIVE,
                      kept_term(multiplier->saturation, bound.premise));
}

static void multiply(Multiplier *multiplier, Bound left, Bound right) {
  Saturation *saturation = multiplier->saturation;
  Arena *arena = multiplier->arena;
  Polynomial first = left.normal.polynomial, second = right.normal.polynomial;
  Monomial lead = monomial_multiply(arena, first.summands[0].monomial, second.summands[0].monomial);
  if (!is_admitted(multiplier, lead) && !ideal_rewrites(&saturation->ideal, lead)) return;
  logic_spend(saturation->logic, 1 + (int64_t)(first.count * second.count) / 3);
  Derived product = ideal_reduce(&saturation->ideal, polynomial_multiply(arena, first, second));
  for (size_t i = 0; i < product.polynomial.count; i++)
    if (!is_admitted(multiplier, product.polynomial.summands[i].monomial)) return;
  if (is_wanted(saturation, FORMULA_NONNEGATIVE, product.polynomial))
    conclude(
        saturation,
        formula_and(saturation->logic, premise_of(multiplier, left), premise_of(multiplier, right)),
        left.normal.sources | right.normal.sources | product.sources, FORMULA_NONNEGATIVE,
        product.polynomial);
}

static bool may_be_factor(Multiplier *multiplier, const Map *factors, Polynomial polynomial) {
  Polynomial normal = ideal_reduce(&multiplier->saturation->ideal, polynomial).polynomial;
  for (size_t i = 0; i < normal.count; i++)
    for (size_t j = 0; j < normal.summands[i].monomial.degree; j++)
      if (!map_get(factors, normal.summands[i].monomial.factors[j])) return false;
  return true;
}

static void add_atoms(Multiplier *multiplier) {
  Formulas atoms = multiplier->saturation->atoms;
  Map factors = {0};
  for (size_t i = 0; i < multiplier->monomials.count; i++)
    for (size_t j = 0; j < multiplier->monomials.items[i].degree; j++)
      map_put(multiplier->arena, &factors, multiplier->monomials.items[i].factors[j], multiplier);
  for (size_t i = 0; i < atoms.count; i++)
    if (atoms.items[i]->kind == FORMULA_NONNEGATIVE &&
        may_be_factor(multiplier, &factors, atoms.items[i]->term->polynomial))
      add_bound(multiplier, atoms.items[i]->term->polynomial);
}

static Range range_in_atoms(Saturation *saturation, Term symbol) {
  Range range = term_range(saturation->logic, symbol);
  for (size_t i = 0; i < saturation->atoms.count; i++) {
    Formula atom = saturation->atoms.items[i];
    Rational end;
    if (!bounds_by_constant(saturation, atom, symbol, &end)) continue;
    bool is_low = rational_sign(atom->term->polynomial.summands[0].coefficient) > 0;
    range = range_meet(range, (Range){is_low, !is_low, end, end});
  }
  return range;
}

// A product is linear for each value of a factor that has only a few.
static void split_into_cases(Saturation *saturation, Term product) {
  Logic *logic = saturation->logic;
  Monomial monomial = product->polynomial.summands[0].monomial;
  for (size_t i = 0; monomial.degree == 2 && !is_exact(saturation, monomial) && i < 2; i++) {
    Term factor = logic->symbols.items[monomial.factors[i]]->term;
    Term other = logic->symbols.items[monomial.factors[1 - i]]->term;
    Range range = range_in_atoms(saturation, factor);
    int64_t low, high;
    if (!range.has_low || !range.has_high || !rational_to_int(range.low, &low) ||
        !rational_to_int(range.high, &high) || low < -FEW_VALUES || high > FEW_VALUES)
      continue;
    for (int64_t value = low; value <= high; value++)
      conclude(saturation, formula_equal(logic, factor, term_integer(logic, value)), 0,
               FORMULA_ZERO, term_add_scaled(logic, product, rational(-value), other)->polynomial);
    return;
  }
}

// Congruence: products are equal if their factors are, taken in some order.
static void match_factors(Saturation *saturation, Term left, Term right) {
  Logic *logic = saturation->logic;
  Monomial first = left->polynomial.summands[0].monomial;
  Monomial second = right->polynomial.summands[0].monomial;
  if (first.degree != second.degree || rational_equal(model_value(saturation, left->polynomial),
                                                      model_value(saturation, right->polynomial)))
    return;
  // Shared factors are matched with themselves.
  Monomial own = monomial_cancel(saturation->arena, first, second);
  second = monomial_cancel(saturation->arena, second, first);
  Formulas premises = {0};
  for (size_t i = 0; i < own.degree; i++) {
    Term factor = logic->symbols.items[own.factors[i]]->term, match = NULL;
    for (size_t j = 0; j < second.degree && !match; j++) {
      Term other = logic->symbols.items[second.factors[j]]->term;
      if (!rational_equal(solver_value(saturation->solver, factor),
                          solver_value(saturation->solver, other)))
        continue;
      match = other;
      second = monomial_without(saturation->arena, second, j);
    }
    if (!match) return;
    vector_push(saturation->arena, &premises, formula_equal(logic, factor, match));
  }
  conclude(saturation, formula_all(logic, premises), 0, FORMULA_ZERO,
           term_subtract(logic, left, right)->polynomial);
}

void apply_product_rules(Saturation *saturation) {
  Multiplier multiplier = {.saturation = saturation, .arena = saturation->arena};
  const Ideal *ideal = &saturation->ideal;
  Terms products = saturation->products, watched = saturation->solver->watched;
  for (size_t i = 0; i < saturation->atoms.count; i++)
    admit_normal_form(&multiplier, saturation->atoms.items[i]->term);
  for (size_t i = 0; i < watched.count; i++) admit_normal_form(&multiplier, watched.items[i]);
  for (size_t i = ideal->definition_count; i < ideal->rules.count; i++)
    for (size_t j = 0; j < ideal->rules.items[i].member.polynomial.count; j++)
      admit(&multiplier, ideal->rules.items[i].member.polynomial.summands[j].monomial);
  if (multiplier.monomials.count == 0) return;

  for (size_t i = 0; i < products.count && !saturation->is_eager; i++)
    for (size_t j = 0; j < i && logic_spend(saturation->logic, j % 8 == 0); j++)
      match_factors(saturation, products.items[i], products.items[j]);
  add_atoms(&multiplier);
  for (size_t i = 0; i < products.count; i++)
    add_factor_signs(&multiplier, products.items[i]->polynomial.summands[0].monomial);
  for (size_t i = 0; i < multiplier.monomials.count; i++)
    add_factor_signs(&multiplier, multiplier.monomials.items[i]);
  for (size_t i = 0; i < multiplier.monomials.count; i++)
    for (size_t j = 0; j < i; j++)
      add_orders(&multiplier, multiplier.monomials.items[i], multiplier.monomials.items[j]);
  for (size_t i = 0; i < multiplier.bounds.count; i++)
    for (size_t j = 0; j <= i && logic_spend(saturation->logic, j % 8 == 0); j++)
      multiply(&multiplier, multiplier.bounds.items[i], multiplier.bounds.items[j]);
  for (size_t i = 0; i < products.count && !saturation->is_eager; i++)
    split_into_cases(saturation, products.items[i]);
}
