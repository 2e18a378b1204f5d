#include "summa/polynomial.h"

#include "summa/hash.h"

#include <stdlib.h>

int monomial_compare(Monomial left, Monomial right) {
  if (left.degree != right.degree) return left.degree < right.degree ? -1 : 1;
  for (size_t i = left.degree; i-- > 0;)
    if (left.factors[i] != right.factors[i]) return left.factors[i] < right.factors[i] ? -1 : 1;
  return 0;
}

Monomial monomial_multiply(Arena *arena, Monomial left, Monomial right) {
  if (left.degree == 0) return right;
  if (right.degree == 0) return left;
  Dimension *factors = arena_array(arena, Dimension, left.degree + right.degree);
  for (size_t i = 0, j = 0; i < left.degree || j < right.degree;) {
    size_t at = i + j;
    bool from_left = j == right.degree || (i < left.degree && left.factors[i] <= right.factors[j]);
    factors[at] = from_left ? left.factors[i++] : right.factors[j++];
  }
  return (Monomial){left.degree + right.degree, factors};
}

Monomial monomial_without(Arena *arena, Monomial monomial, size_t position) {
  Monomial after = {monomial.degree - position - 1, monomial.factors + position + 1};
  return monomial_multiply(arena, (Monomial){position, monomial.factors}, after);
}

Monomial monomial_cancel(Arena *arena, Monomial monomial, Monomial other) {
  Dimension *factors = arena_array(arena, Dimension, monomial.degree);
  size_t degree = 0;
  for (size_t i = 0, j = 0; i < monomial.degree; i++) {
    while (j < other.degree && other.factors[j] < monomial.factors[i]) j++;
    if (j < other.degree && other.factors[j] == monomial.factors[i])
      j++;
    else
      factors[degree++] = monomial.factors[i];
  }
  return (Monomial){degree, factors};
}

size_t monomial_degree_in(Monomial monomial, Dimension dimension) {
  size_t degree = 0;
  for (size_t i = 0; i < monomial.degree; i++) degree += monomial.factors[i] == dimension;
  return degree;
}

static Polynomial single(Arena *arena, Summand summand) {
  return (Polynomial){1, arena_copy(arena, &summand, sizeof summand)};
}

Polynomial polynomial_constant(Arena *arena, Rational value) {
  return rational_sign(value) ? single(arena, (Summand){.coefficient = value}) : (Polynomial){0};
}

Polynomial polynomial_dimension(Arena *arena, Dimension dimension) {
  return single(arena,
                (Summand){rational(1), {1, arena_copy(arena, &dimension, sizeof dimension)}});
}

Polynomial polynomial_copy(Arena *arena, Polynomial polynomial) {
  Summand *summands = arena_array(arena, Summand, polynomial.count);
  for (size_t i = 0; i < polynomial.count; i++) {
    Summand each = polynomial.summands[i];
    size_t size = each.monomial.degree * sizeof *each.monomial.factors;
    if (size) each.monomial.factors = arena_copy(arena, each.monomial.factors, size);
    summands[i] = (Summand){rational_copy(arena, each.coefficient), each.monomial};
  }
  return (Polynomial){polynomial.count, summands};
}

static int descending(const void *left, const void *right) {
  return monomial_compare(((const Summand *)right)->monomial, ((const Summand *)left)->monomial);
}

Polynomial polynomial_collect(Arena *arena, Summand *summands, size_t count) {
  if (count > 1) qsort(summands, count, sizeof *summands, descending);
  size_t kept = 0;
  for (size_t i = 0; i < count;) {
    Summand sum = summands[i++];
    while (i < count && monomial_compare(summands[i].monomial, sum.monomial) == 0)
      sum.coefficient = rational_add(arena, sum.coefficient, summands[i++].coefficient);
    if (rational_sign(sum.coefficient)) summands[kept++] = sum;
  }
  return (Polynomial){kept, summands};
}

Polynomial polynomial_add_scaled(Arena *arena, Polynomial left, Rational factor, Polynomial right) {
  if (right.count == 0 || rational_sign(factor) == 0) return left;
  Summand *summands = arena_array(arena, Summand, left.count + right.count);
  size_t count = 0;
  for (size_t i = 0, j = 0; i < left.count || j < right.count;) {
    int order = i == left.count ? -1
                : j == right.count
                    ? 1
                    : monomial_compare(left.summands[i].monomial, right.summands[j].monomial);
    Summand sum =
        order >= 0 ? left.summands[i++] : (Summand){.monomial = right.summands[j].monomial};
    if (order <= 0) {
      Rational scaled = rational_multiply(arena, factor, right.summands[j++].coefficient);
      sum.coefficient = rational_add(arena, sum.coefficient, scaled);
    }
    if (rational_sign(sum.coefficient)) summands[count++] = sum;
  }
  return (Polynomial){count, summands};
}

Polynomial polynomial_scale(Arena *arena, Polynomial polynomial, Rational factor) {
  if (rational_is(factor, 1)) return polynomial;
  return polynomial_add_scaled(arena, (Polynomial){0}, factor, polynomial);
}

Polynomial polynomial_multiply(Arena *arena, Polynomial left, Polynomial right) {
  Summand *summands = arena_array(arena, Summand, left.count * right.count);
  for (size_t i = 0; i < left.count; i++)
    for (size_t j = 0; j < right.count; j++)
      summands[i * right.count + j] = (Summand){
          rational_multiply(arena, left.summands[i].coefficient, right.summands[j].coefficient),
          monomial_multiply(arena, left.summands[i].monomial, right.summands[j].monomial)};
  return polynomial_collect(arena, summands, left.count * right.count);
}

Polynomial polynomial_factor_of(Arena *arena, Polynomial polynomial, Dimension dimension,
                                size_t power) {
  Summand *summands = arena_array(arena, Summand, polynomial.count);
  size_t count = 0;
  for (size_t i = 0; i < polynomial.count; i++) {
    Summand each = polynomial.summands[i];
    if (monomial_degree_in(each.monomial, dimension) != power) continue;
    for (size_t at = each.monomial.degree; at-- > 0;)
      if (each.monomial.factors[at] == dimension)
        each.monomial = monomial_without(arena, each.monomial, at);
    summands[count++] = each;
  }
  return polynomial_collect(arena, summands, count);
}

// The falling power k(k-1)...(k-d+1) sums to the next one divided by d + 1, so the polynomial is
// taken apart into falling powers, from the highest down.
Polynomial polynomial_sum_below(Arena *arena, Polynomial polynomial, Dimension dimension) {
  size_t degree = polynomial_degree_in(polynomial, dimension);
  Polynomial *falling = arena_array(arena, Polynomial, degree + 2);
  Polynomial one = falling[0] = polynomial_constant(arena, rational(1));
  for (size_t d = 0; d <= degree; d++) {
    Polynomial factor = polynomial_add_scaled(arena, polynomial_dimension(arena, dimension),
                                              rational(-(int64_t)d), one);
    falling[d + 1] = polynomial_multiply(arena, falling[d], factor);
  }
  Polynomial sum = {0};
  for (size_t d = degree + 1; d-- > 0;) {
    Polynomial factor = polynomial_factor_of(arena, polynomial, dimension, d);
    polynomial = polynomial_add_scaled(arena, polynomial, rational(-1),
                                       polynomial_multiply(arena, factor, falling[d]));
    sum = polynomial_add_scaled(arena, sum,
                                rational_divide(arena, rational(1), rational((int64_t)d + 1)),
                                polynomial_multiply(arena, factor, falling[d + 1]));
  }
  return sum;
}

Rational polynomial_coefficient(Polynomial polynomial, Monomial monomial) {
  if (polynomial.count == 0) return rational(0);
  const Summand *found = bsearch(&(Summand){.monomial = monomial}, polynomial.summands,
                                 polynomial.count, sizeof *found, descending);
  return found ? found->coefficient : rational(0);
}

Rational polynomial_slope(Polynomial polynomial, Dimension dimension) {
  return polynomial_coefficient(polynomial, (Monomial){1, &dimension});
}

static bool has_constant(Polynomial polynomial) {
  return polynomial.count && polynomial.summands[polynomial.count - 1].monomial.degree == 0;
}

Rational polynomial_constant_part(Polynomial polynomial) {
  return has_constant(polynomial) ? polynomial.summands[polynomial.count - 1].coefficient
                                  : rational(0);
}

Polynomial polynomial_variable_part(Polynomial polynomial) {
  polynomial.count -= has_constant(polynomial);
  return polynomial;
}

Rational polynomial_content(Arena *arena, Polynomial polynomial) {
  Rational content = rational(0);
  for (size_t i = 0; i < polynomial.count; i++)
    content = rational_gcd(arena, content, polynomial.summands[i].coefficient);
  return content;
}

Rational polynomial_value(Arena *arena, Polynomial polynomial, const Rational *point) {
  Rational sum = rational(0);
  for (size_t i = 0; i < polynomial.count; i++) {
    Summand each = polynomial.summands[i];
    for (size_t j = 0; j < each.monomial.degree; j++)
      each.coefficient =
          rational_multiply(arena, each.coefficient, point[each.monomial.factors[j]]);
    sum = rational_add(arena, sum, each.coefficient);
  }
  return sum;
}

size_t polynomial_degree(Polynomial polynomial) {
  return polynomial.count ? polynomial.summands[0].monomial.degree : 0;
}

size_t polynomial_degree_in(Polynomial polynomial, Dimension dimension) {
  size_t degree = 0;
  for (size_t i = 0; i < polynomial.count; i++) {
    size_t here = monomial_degree_in(polynomial.summands[i].monomial, dimension);
    if (here > degree) degree = here;
  }
  return degree;
}

bool polynomial_equal(Polynomial left, Polynomial right) {
  if (left.count != right.count) return false;
  for (size_t i = 0; i < left.count; i++)
    if (monomial_compare(left.summands[i].monomial, right.summands[i].monomial) != 0 ||
        !rational_equal(left.summands[i].coefficient, right.summands[i].coefficient))
      return false;
  return true;
}

uint64_t polynomial_hash(Polynomial polynomial) {
  uint64_t hash = polynomial.count;
  for (size_t i = 0; i < polynomial.count; i++) {
    Summand each = polynomial.summands[i];
    hash = hash_mix(hash, rational_hash(each.coefficient));
    for (size_t j = 0; j < each.monomial.degree; j++)
      hash = hash_mix(hash, each.monomial.factors[j]);
  }
  return hash;
}
