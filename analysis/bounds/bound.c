// Sums of products in normal form.
#include "summa/bound.h"

#include <stdlib.h>

enum { MAX_PRODUCTS = 400, MAX_FACTORS = 16 };

static int sign_of_difference(size_t left, size_t right) { return (left > right) - (left < right); }

// From the constant's end, so that sizes which differ only there stand side by side.
static int size_compare(Term left, Term right) {
  Polynomial first = polynomial_variable_part(left->polynomial);
  Polynomial second = polynomial_variable_part(right->polynomial);
  int order = sign_of_difference(first.count, second.count);
  for (size_t i = 0; order == 0 && i < first.count; i++) {
    order = monomial_compare(first.summands[i].monomial, second.summands[i].monomial);
    if (order == 0)
      order = rational_compare(second.summands[i].coefficient, first.summands[i].coefficient);
  }
  return order ? order
               : rational_compare(polynomial_constant_part(right->polynomial),
                                  polynomial_constant_part(left->polynomial));
}

int factor_compare(Factor left, Factor right) {
  if (left.kind != right.kind) return sign_of_difference(left.kind, right.kind);
  if (left.kind == FACTOR_SIZE) return size_compare(left.size, right.size);
  if (left.kind == FACTOR_QUANTITY) return quantity_compare(left.quantity, right.quantity);
  if (left.kind == FACTOR_CONDITION)
    return sign_of_difference(left.condition->id, right.condition->id);
  int order = rational_compare(left.number, right.number);
  for (size_t i = 0; order == 0 && i < 2 && left.operands[i]; i++)
    order = bound_compare(left.operands[i], right.operands[i]);
  return order;
}

static int by_factor(const void *left, const void *right) {
  return factor_compare(*(const Factor *)left, *(const Factor *)right);
}

static int by_factors(const void *left, const void *right) {
  const Product *first = left, *second = right;
  int order = sign_of_difference(second->count, first->count);
  for (size_t i = 0; order == 0 && i < first->count; i++)
    order = factor_compare(first->factors[i], second->factors[i]);
  return order;
}

int bound_compare(Bound left, Bound right) {
  int order = sign_of_difference(right->count, left->count);
  for (size_t i = 0; order == 0 && i < left->count; i++) {
    order = by_factors(&left->products[i], &right->products[i]);
    if (order == 0)
      order = rational_compare(left->products[i].coefficient, right->products[i].coefficient);
  }
  return order;
}

static Bound stored(Logic *logic, struct BoundNode node) {
  return arena_copy(logic->arena, &node, sizeof node);
}

Bound bound_failure(Logic *logic, Reason reason) {
  return stored(logic,
                (struct BoundNode){.failure = arena_copy(logic->arena, &reason, sizeof reason)});
}

static Bound bound_too_long(Logic *logic) {
  return bound_failure(logic, (Reason){.kind = REASON_TOO_LONG});
}

// Takes over the array.
static Bound collect(Logic *logic, Product *products, size_t count) {
  if (count > 1) qsort(products, count, sizeof *products, by_factors);
  size_t kept = 0;
  for (size_t i = 0; i < count; i++) {
    Product *last = kept ? &products[kept - 1] : NULL;
    if (last && by_factors(last, &products[i]) == 0)
      last->coefficient = rational_add(logic->arena, last->coefficient, products[i].coefficient);
    else if (rational_sign(products[i].coefficient) > 0)
      products[kept++] = products[i];
  }
  if (kept > MAX_PRODUCTS || (kept && products[0].count > MAX_FACTORS))
    return bound_too_long(logic);
  return stored(logic, (struct BoundNode){.count = kept, .products = products});
}

Bound bound_of_product(Logic *logic, Product product) {
  return collect(logic, arena_copy(logic->arena, &product, sizeof product), 1);
}

Bound bound_of_factor(Logic *logic, Factor factor) {
  return bound_of_product(
      logic, (Product){rational(1), 1, arena_copy(logic->arena, &factor, sizeof factor)});
}

Bound bound_constant(Logic *logic, Rational value) {
  return bound_of_product(logic, (Product){.coefficient = value});
}

Bound bound_integer(Logic *logic, int64_t value) { return bound_constant(logic, rational(value)); }

Bound bound_quantity(Logic *logic, Quantity quantity) {
  return bound_of_factor(
      logic,
      (Factor){FACTOR_QUANTITY, .quantity = arena_copy(logic->arena, &quantity, sizeof quantity)});
}

Bound bound_condition(Logic *logic, Formula condition) {
  if (formula_is_true(condition) || formula_is_false(condition))
    return bound_integer(logic, formula_is_true(condition));
  return bound_of_factor(logic, (Factor){FACTOR_CONDITION, .condition = condition});
}

static bool has_no_negative_part(Logic *logic, Polynomial polynomial) {
  for (size_t i = 0; i < polynomial.count; i++) {
    Summand each = polynomial.summands[i];
    if (rational_sign(each.coefficient) < 0) return false;
    for (size_t j = 0; j < each.monomial.degree; j++)
      if (!range_at_least(logic->symbols.items[each.monomial.factors[j]]->range, rational(0)))
        return false;
  }
  return true;
}

static Bound sum_of_parts(Logic *logic, Polynomial polynomial) {
  Product *products = arena_array(logic->arena, Product, polynomial.count);
  for (size_t i = 0; i < polynomial.count; i++) {
    Monomial monomial = polynomial.summands[i].monomial;
    Factor *factors = arena_array(logic->arena, Factor, monomial.degree);
    for (size_t j = 0; j < monomial.degree; j++)
      factors[j] = (Factor){FACTOR_SIZE, .size = logic->symbols.items[monomial.factors[j]]->term};
    products[i] = (Product){polynomial.summands[i].coefficient, monomial.degree, factors};
  }
  return collect(logic, products, polynomial.count);
}

Bound bound_size(Logic *logic, Term term) {
  if (range_at_most(term_range(logic, term), rational(0))) return bound_integer(logic, 0);
  if (has_no_negative_part(logic, term->polynomial)) return sum_of_parts(logic, term->polynomial);
  Rational content = polynomial_content(logic->arena, term->polynomial);
  Term size = term_scale(logic, term, rational_divide(logic->arena, rational(1), content));
  return bound_scale(logic, bound_of_factor(logic, (Factor){FACTOR_SIZE, .size = size}), content);
}

// Without the atoms that another makes needless.
static Formula strongest_atoms(Logic *logic, Formula premise) {
  Formulas atoms = formula_conjuncts(logic, premise), kept = {0};
  for (size_t i = 0; i < atoms.count; i++) {
    bool is_needless = false;
    for (size_t j = 0; j < atoms.count; j++) {
      Formula atom = atoms.items[i], other = atoms.items[j];
      Rational gap;
      is_needless |= atom->kind == FORMULA_NONNEGATIVE && other->kind == FORMULA_NONNEGATIVE &&
                     term_is_constant(term_subtract(logic, atom->term, other->term), &gap) &&
                     rational_sign(gap) > 0;
    }
    if (!is_needless) vector_push(logic->arena, &kept, atoms.items[i]);
  }
  return formula_all(logic, kept);
}

Bound bound_given(Logic *logic, Bound bound, Formula premise) {
  if (!premise || formula_is_true(premise) || bound->failure || bound->premise == premise)
    return bound;
  struct BoundNode node = *bound;
  node.premise = bound->premise
                     ? strongest_atoms(logic, formula_and(logic, bound->premise, premise))
                     : premise;
  return stored(logic, node);
}

static Bound given_both(Logic *logic, Bound bound, Bound left, Bound right) {
  return bound_given(logic, bound_given(logic, bound, left->premise), right->premise);
}

bool bound_is_zero(Bound bound) { return !bound->failure && !bound->premise && bound->count == 0; }

bool bound_is_constant(Bound bound, Rational *value) {
  if (bound->failure || (bound->count > 0 && bound->products[0].count > 0)) return false;
  if (value) *value = bound->count ? bound->products[0].coefficient : rational(0);
  return true;
}

const Factor *bound_sole_factor(Bound bound) {
  bool is_sole = bound->count == 1 && bound->products[0].count == 1 &&
                 rational_is(bound->products[0].coefficient, 1);
  return is_sole ? bound->products[0].factors : NULL;
}

bool bound_is_capped(Bound bound, Rational *most) {
  if (bound_is_constant(bound, most)) return true;
  const Factor *sole = bound_sole_factor(bound);
  return sole && sole->kind == FACTOR_MINIMUM &&
         (bound_is_capped(sole->operands[0], most) || bound_is_capped(sole->operands[1], most));
}

Bound bound_add(Logic *logic, Bound left, Bound right) {
  if (left->failure || bound_is_zero(right)) return left;
  if (right->failure || bound_is_zero(left)) return right;
  Product *products = arena_array(logic->arena, Product, left->count + right->count);
  for (size_t i = 0; i < left->count; i++) products[i] = left->products[i];
  for (size_t i = 0; i < right->count; i++) products[left->count + i] = right->products[i];
  return given_both(logic, collect(logic, products, left->count + right->count), left, right);
}

Bound bound_plus(Logic *logic, Bound bound, int64_t constant) {
  return bound_add(logic, bound, bound_integer(logic, constant));
}

static Product multiply_products(Logic *logic, Product left, Product right) {
  size_t count = left.count + right.count;
  Factor *factors = arena_array(logic->arena, Factor, count);
  for (size_t i = 0; i < count; i++)
    factors[i] = i < left.count ? left.factors[i] : right.factors[i - left.count];
  if (count > 1) qsort(factors, count, sizeof *factors, by_factor);
  size_t kept = 0;
  for (size_t i = 0; i < count; i++)
    if (i == 0 || factors[i].kind != FACTOR_CONDITION || by_factor(&factors[i], &factors[i - 1]))
      factors[kept++] = factors[i];
  return (Product){rational_multiply(logic->arena, left.coefficient, right.coefficient), kept,
                   factors};
}

static bool is_one(Bound bound) {
  Rational value;
  return !bound->premise && bound_is_constant(bound, &value) &&
         rational_compare(value, rational(1)) == 0;
}

Bound bound_multiply(Logic *logic, Bound left, Bound right) {
  if (bound_is_zero(left)) return left;
  if (bound_is_zero(right)) return right;
  if (left->failure || is_one(right)) return left;
  if (right->failure || is_one(left)) return right;
  size_t count = left->count * right->count;
  if (count > (size_t)4 * MAX_PRODUCTS) return bound_too_long(logic);
  Product *products = arena_array(logic->arena, Product, count);
  for (size_t i = 0; i < count; i++)
    products[i] = multiply_products(logic, left->products[i / right->count],
                                    right->products[i % right->count]);
  return given_both(logic, collect(logic, products, count), left, right);
}

Bound bound_scale(Logic *logic, Bound bound, Rational factor) {
  return bound_multiply(logic, bound, bound_constant(logic, factor));
}

Bound bound_divide(Logic *logic, Bound bound, Rational divisor) {
  return bound_scale(logic, bound, rational_divide(logic->arena, rational(1), divisor));
}

size_t bound_length(Bound bound) {
  size_t length = 0;
  for (size_t i = 0; i < bound->count; i++) {
    length += bound->products[i].count == 0;
    for (size_t j = 0; j < bound->products[i].count; j++) {
      Factor factor = bound->products[i].factors[j];
      length++;
      for (size_t k = 0; k < 2 && factor.operands[k]; k++)
        length += bound_length(factor.operands[k]);
    }
  }
  return length;
}
