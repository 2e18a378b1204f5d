// Proves that one order is within another, by matching their products size by size.
#include "summa/order.h"

#include <math.h>

enum { MEAN_PARTS = 12, MOST_FOR_MEANS = 12, DEEPEST = 12, WORK_FOR_A_PRODUCT = 5000 };
static const Growth CONSTANT = {1, 0, 0}, LINEAR = {1, 1, 0}, LOGARITHMIC = {1, 0, 1};

// How a product grows in one factor that cannot be taken apart: an input, a quantity, a difference,
// a minimum, or what is not understood.
typedef struct {
  Factor atom;
  Growth growth;
} Rate;
typedef VECTOR(Rate) Rates; // a product, with one for each of its atoms
typedef VECTOR(Rates) Sum;  // of which none is below another

// Once the budget is spent, sums lack parts, so nothing may be concluded.
typedef struct {
  Logic *logic;
  Budget *budget;
  bool shows_magnitudes; // -x stands for |x|, as it does in what bound_order gives
} Expander;

static Growth growth_in(Rates product, const Factor *atom) {
  for (size_t i = 0; i < product.count; i++) {
    const Factor *other = &product.items[i].atom;
    if (other->kind == atom->kind &&
        (atom->kind == FACTOR_SIZE ? other->size == atom->size : !factor_compare(*other, *atom)))
      return product.items[i].growth;
  }
  return CONSTANT;
}

static Growth growth_times(Growth left, Growth right) {
  return (Growth){left.base * right.base, left.degree + right.degree, left.log + right.log};
}

static Growth growth_raised(Growth growth, double exponent) {
  return (Growth){pow(growth.base, exponent), growth.degree * exponent, growth.log * exponent};
}

static bool is_below(Rates product, Rates other) {
  if (product.count > other.count) return false;
  for (size_t i = 0; i < product.count; i++)
    if (growth_compare(product.items[i].growth, growth_in(other, &product.items[i].atom)) > 0)
      return false;
  return true;
}

static bool pay(const Expander *expander, size_t work) {
  return budget_spend(expander->budget, (int64_t)work + 1);
}

static void include(const Expander *expander, Sum *sum, Rates product) {
  if (!pay(expander, sum->count + 4 * product.count)) return;
  for (size_t i = 0; i < sum->count; i++)
    if (is_below(product, sum->items[i])) return;
  size_t kept = 0;
  for (size_t i = 0; i < sum->count; i++)
    if (!is_below(sum->items[i], product)) sum->items[kept++] = sum->items[i];
  sum->count = kept;
  vector_push(expander->logic->arena, sum, product);
}

static void include_all(const Expander *expander, Sum *sum, Sum more) {
  for (size_t i = 0; i < more.count; i++) include(expander, sum, more.items[i]);
}

static Sum only(const Expander *expander, Rates product) {
  return (Sum){arena_copy(expander->logic->arena, &product, sizeof product), 1, 1};
}

static Sum one(const Expander *expander) { return only(expander, (Rates){0}); }

static Sum of_atom(const Expander *expander, Factor atom, Growth growth) {
  Rate rate = {atom, growth};
  return only(expander, (Rates){arena_copy(expander->logic->arena, &rate, sizeof rate), 1, 1});
}

static Rates product_of(Arena *arena, Rates left, Rates right) {
  if (!left.count || !right.count) return left.count ? left : right;
  Rates product = {arena_array(arena, Rate, left.count + right.count), 0, left.count + right.count};
  for (size_t i = 0; i < left.count; i++) {
    Rate each = left.items[i];
    product.items[product.count++] =
        (Rate){each.atom, growth_times(each.growth, growth_in(right, &each.atom))};
  }
  for (size_t i = 0; i < right.count; i++)
    if (growth_compare(growth_in(left, &right.items[i].atom), CONSTANT) == 0)
      product.items[product.count++] = right.items[i];
  return product;
}

static Sum times(const Expander *expander, Sum left, Sum right) {
  Sum sum = {0};
  for (size_t i = 0; i < left.count * right.count && pay(expander, 0); i++)
    include(expander, &sum,
            product_of(expander->logic->arena, left.items[i / right.count],
                       right.items[i % right.count]));
  return sum;
}

// A sum is as large as its largest product, so a power goes into each.
static Sum raised(const Expander *expander, Sum base, double exponent) {
  Sum sum = one(expander);
  for (size_t i = 0; i < base.count && exponent > 0; i++) {
    Rates each = base.items[i];
    vector_detach(expander->logic->arena, &each);
    for (size_t k = 0; k < each.count; k++)
      each.items[k].growth = growth_raised(each.items[k].growth, exponent);
    include(expander, &sum, each);
  }
  return sum;
}

// The logarithm of a sum or of a product is as large as the sum of the logarithms.
static Sum logarithm(const Expander *expander, Sum operand) {
  Sum sum = one(expander);
  for (size_t i = 0; i < operand.count; i++)
    for (size_t k = 0; k < operand.items[i].count; k++) {
      Rate each = operand.items[i].items[k];
      bool is_power = each.growth.base > 1;
      if (!is_power && each.growth.degree == 0)
        each.atom = (Factor){FACTOR_LOG, .operands = {bound_of_factor(expander->logic, each.atom)}};
      include_all(expander, &sum, of_atom(expander, each.atom, is_power ? LINEAR : LOGARITHMIC));
    }
  return sum;
}

static bool subtracts(Polynomial polynomial) {
  for (size_t i = 0; i < polynomial.count; i++)
    if (rational_sign(polynomial.summands[i].coefficient) < 0) return true;
  return false;
}

static Sum of_monomial(const Expander *expander, Monomial monomial) {
  Sum product = one(expander);
  for (size_t i = 0; i < monomial.degree; i++) {
    Term symbol = expander->logic->symbols.items[monomial.factors[i]]->term;
    product =
        times(expander, product, of_atom(expander, (Factor){FACTOR_SIZE, .size = symbol}, LINEAR));
  }
  return product;
}

// The atom of a difference has no constant, and no common factor.
static Factor difference_atom(Logic *logic, Polynomial varying, Rational *content) {
  *content = polynomial_content(logic->arena, varying);
  Rational scale = rational_divide(logic->arena, rational(1), *content);
  return (Factor){FACTOR_SIZE, .size = term_scale(logic, term_of(logic, varying), scale)};
}

static Sum of_size(const Expander *expander, Term size) {
  Polynomial varying = polynomial_variable_part(size->polynomial);
  Rational content;
  Sum sum = one(expander);
  if (subtracts(varying)) {
    sum = of_atom(expander, difference_atom(expander->logic, varying, &content), LINEAR);
    if (varying.count > 1 || !expander->shows_magnitudes) return sum;
  }
  for (size_t i = 0; i < varying.count; i++)
    include_all(expander, &sum, of_monomial(expander, varying.summands[i].monomial));
  return sum;
}

static Sum exponential(const Expander *expander, double base, Bound exponent);

static Sum power_of_size(const Expander *expander, double base, Term size) {
  Logic *logic = expander->logic;
  Polynomial varying = polynomial_variable_part(size->polynomial);
  bool is_whole = subtracts(varying);
  Sum product = one(expander);
  for (size_t i = 0; i < (is_whole ? 1 : varying.count); i++) {
    Rational content;
    Factor atom = difference_atom(logic, is_whole ? varying : (Polynomial){1, &varying.summands[i]},
                                  &content);
    Growth growth = {pow(base, rational_to_double(content)), 0, 0};
    product = times(expander, product, of_atom(expander, atom, growth));
  }
  return product;
}

// A constant factor counts in an exponent, so a maximum is no sum there, but its power is.
static Sum power_of_product(const Expander *expander, double base, Product exponent) {
  base = pow(base, rational_to_double(exponent.coefficient));
  exponent.coefficient = rational(1);
  if (exponent.count == 0 || growth_compare((Growth){base, 0, 0}, CONSTANT) <= 0)
    return one(expander);
  Factor factor = exponent.factors[0];
  if (exponent.count > 1)
    factor = (Factor){FACTOR_ROOT, .number = rational(1),
                      .operands = {bound_of_product(expander->logic, exponent)}};
  if (factor.kind == FACTOR_SIZE) return power_of_size(expander, base, factor.size);
  if (factor.kind != FACTOR_MAXIMUM) return of_atom(expander, factor, (Growth){base, 0, 0});
  Sum sum = exponential(expander, base, factor.operands[0]);
  include_all(expander, &sum, exponential(expander, base, factor.operands[1]));
  return sum;
}

static Sum exponential(const Expander *expander, double base, Bound exponent) {
  Sum product = one(expander);
  for (size_t i = 0; i < exponent->count; i++)
    product = times(expander, product, power_of_product(expander, base, exponent->products[i]));
  return product;
}

static Sum of_bound(const Expander *expander, Bound bound);

static Sum of_factor(const Expander *expander, Factor factor) {
  if (factor.kind == FACTOR_SIZE) return of_size(expander, factor.size);
  if (!factor.operands[0] || factor.kind == FACTOR_MINIMUM)
    return of_atom(expander, factor, LINEAR);
  double number = rational_to_double(factor.number);
  if (factor.kind == FACTOR_POWER) return exponential(expander, number, factor.operands[0]);
  Sum sum = of_bound(expander, factor.operands[0]);
  if (factor.kind == FACTOR_MAXIMUM)
    include_all(expander, &sum, of_bound(expander, factor.operands[1]));
  if (factor.kind == FACTOR_ROOT) return raised(expander, sum, number);
  return factor.kind == FACTOR_LOG ? logarithm(expander, sum) : sum;
}

static Sum of_product(const Expander *expander, Product product) {
  Sum sum = product.count ? of_factor(expander, product.factors[0]) : one(expander);
  for (size_t i = 1; i < product.count; i++)
    sum = times(expander, sum, of_factor(expander, product.factors[i]));
  return sum;
}

static Sum of_bound(const Expander *expander, Bound bound) {
  Sum sum = one(expander);
  for (size_t i = 0; i < bound->count && pay(expander, 0); i++)
    include_all(expander, &sum, of_product(expander, bound->products[i]));
  return sum;
}

// The product with a bound in the place of one of its atoms.
static Sum replaced(const Expander *expander, Rates product, size_t at, Bound other) {
  Growth growth = product.items[at].growth;
  vector_detach(expander->logic->arena, &product);
  product.items[at] = product.items[--product.count];
  Sum plain = of_bound(expander, other);
  Sum sum = times(expander, only(expander, product), raised(expander, plain, growth.degree));
  if (growth.log > 0)
    sum = times(expander, sum, raised(expander, logarithm(expander, plain), growth.log));
  return growth.base > 1 ? times(expander, sum, exponential(expander, growth.base, other)) : sum;
}

// A weighted geometric mean of two products is at most their sum.
static bool is_below_a_mean(Rates product, Rates first, Rates second) {
  unsigned possible = (1U << MEAN_PARTS) - 2;
  for (size_t i = 0; i < product.count && possible; i++) {
    const Rate *each = &product.items[i];
    Growth left = growth_in(first, &each->atom), right = growth_in(second, &each->atom);
    if (growth_compare(each->growth, left) > 0 && growth_compare(each->growth, right) > 0)
      return false;
    for (unsigned part = 1; part < MEAN_PARTS; part++) {
      double weight = (double)part / MEAN_PARTS;
      Growth mean = growth_times(growth_raised(left, weight), growth_raised(right, 1 - weight));
      if (growth_compare(each->growth, mean) > 0) possible &= ~(1U << part);
    }
  }
  return possible;
}

static bool is_matched(Rates product, Sum limit) {
  for (size_t i = 0; i < limit.count; i++)
    if (is_below(product, limit.items[i])) return true;
  for (size_t i = 0; i < limit.count && product.count > 1 && limit.count <= MOST_FOR_MEANS; i++)
    for (size_t k = 0; k < i; k++)
      if (is_below_a_mean(product, limit.items[i], limit.items[k])) return true;
  return false;
}

typedef struct {
  Expander order, limit;
} Proof;

static bool is_within(const Proof *proof, Sum order, Sum limit, unsigned depth);

static bool is_difference(Factor atom) {
  return atom.kind == FACTOR_SIZE && atom.size->polynomial.count > 1;
}

// No less than max(0, polynomial). What is subtracted and never negative drops out.
static Bound summands_apart(Logic *logic, Polynomial polynomial) {
  Bound sum = bound_integer(logic, 0);
  for (size_t i = 0; i < polynomial.count; i++)
    sum = bound_add(logic, sum,
                    bound_size(logic, term_of(logic, (Polynomial){1, &polynomial.summands[i]})));
  return sum;
}

// A difference is at most its parts, or another difference and the parts that this lacks.
static bool is_difference_within(const Proof *proof, Rates product, size_t at, Sum limit,
                                 unsigned depth) {
  Logic *logic = proof->limit.logic;
  Term size = product.items[at].atom.size;
  Bound parts = summands_apart(logic, size->polynomial);
  if (!parts->failure &&
      is_within(proof, replaced(&proof->limit, product, at, parts), limit, depth))
    return true;
  for (size_t i = 0; i < limit.count; i++)
    for (size_t k = 0; k < limit.items[i].count; k++) {
      Factor other = limit.items[i].items[k].atom;
      if (!is_difference(other) || other.size->polynomial.count >= size->polynomial.count ||
          !pay(&proof->limit, 4 * size->polynomial.count))
        continue;
      Polynomial rest = term_subtract(logic, size, other.size)->polynomial;
      if (rest.count >= size->polynomial.count) continue;
      parts = bound_add(logic, bound_of_factor(logic, other), summands_apart(logic, rest));
      if (!parts->failure &&
          is_within(proof, replaced(&proof->limit, product, at, parts), limit, depth))
        return true;
    }
  return false;
}

// A limit with a minimum in it is the lesser of the limits with each operand.
static bool is_within_both(const Proof *proof, Rates product, Sum limit, unsigned depth) {
  for (size_t i = 0; i < limit.count; i++)
    for (size_t k = 0; k < limit.items[i].count; k++) {
      Factor atom = limit.items[i].items[k].atom;
      if (atom.kind != FACTOR_MINIMUM) continue;
      for (size_t side = 0; side < 2; side++) {
        Sum lower = replaced(&proof->limit, limit.items[i], k, atom.operands[side]);
        for (size_t j = 0; j < limit.count; j++)
          if (j != i) include(&proof->limit, &lower, limit.items[j]);
        if (!is_within(proof, only(&proof->order, product), lower, depth)) return false;
      }
      return true;
    }
  return false;
}

static bool is_product_within(const Proof *proof, Rates product, Sum limit, unsigned depth) {
  if (!pay(&proof->order, limit.count)) return false;
  if (is_matched(product, limit)) return true;
  if (depth++ == DEEPEST) return false;
  for (size_t i = 0; i < product.count; i++) {
    Factor atom = product.items[i].atom;
    if (is_difference(atom) && is_difference_within(proof, product, i, limit, depth)) return true;
    for (size_t k = 0; k < 2 && atom.kind == FACTOR_MINIMUM; k++)
      if (is_within(proof, replaced(&proof->order, product, i, atom.operands[k]), limit, depth))
        return true;
  }
  return is_within_both(proof, product, limit, depth);
}

static bool is_within(const Proof *proof, Sum order, Sum limit, unsigned depth) {
  for (size_t i = 0; i < order.count; i++)
    if (!is_product_within(proof, order.items[i], limit, depth)) return false;
  return pay(&proof->order, 0);
}

bool order_is_within(Logic *logic, Budget *budget, Bound order, Limit limit) {
  Proof proof = {{logic, budget, true}, {logic, budget, false}};
  return !order->failure &&
         is_within(&proof, of_bound(&proof.order, order), of_bound(&proof.limit, limit.bound), 0);
}

Bound order_without_dominated(Logic *logic, Bound order) {
  // How an order is written must not vary with the effort, since baselines hold it.
  Budget *budget = budget_create(logic->arena, WORK_FOR_A_PRODUCT * (int64_t)(order->count + 1));
  Proof proof = {{logic, budget, true}, {logic, budget, false}};
  Sum *sums = arena_array(logic->arena, Sum, order->count), others = {0};
  for (size_t i = 0; i < order->count && order->count > 1; i++)
    sums[i] = of_product(&proof.order, order->products[i]);
  bool is_expanded = pay(&proof.order, 0);
  Bound kept = bound_integer(logic, 0);
  for (size_t i = order->count; i-- > 0;) {
    others.count = 0;
    for (size_t j = 0; j < order->count; j++)
      for (size_t k = 0; j != i && k < sums[j].count; k++)
        vector_push(logic->arena, &others, sums[j].items[k]);
    proof.order.budget = proof.limit.budget = budget_create(logic->arena, WORK_FOR_A_PRODUCT);
    if (is_expanded && others.count && is_within(&proof, sums[i], others, 0)) {
      sums[i].count = 0;
      continue;
    }
    Product each = order->products[i];
    each.coefficient = rational(1);
    kept = bound_add(logic, kept, bound_of_product(logic, each));
  }
  return kept;
}
