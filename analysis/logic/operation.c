// The operations that are not polynomial, and their simplification.
#include "summa/closed_form.h"
#include "summa/hash.h"
#include "tables.h"

#include <assert.h>

enum { MAX_SHARED_SUMMANDS = 64, MAX_EXPANDED_EXPONENT = 8, MAX_FOLDED_EXPONENT = 512 };

Term intern_operation(Logic *logic, SymbolKind kind, Formula condition, Term first, Term second,
                      Range range) {
  if (range_is_point(range)) return term_constant(logic, range.low);
  uint64_t key =
      hash_mix(hash_mix(hash_mix(kind, condition ? condition->id : 0), first->id), second->id);
  for (const Symbol *known; (known = map_get(&logic->tables->operations, key)); key++)
    if (known->kind == kind && known->condition == condition && known->operands[0] == first &&
        known->operands[1] == second)
      return known->term;
  const Symbol *symbol = add_symbol(
      logic,
      (Symbol){.kind = kind, .range = range, .operands = {first, second}, .condition = condition});
  map_put(logic->arena, &logic->tables->operations, key, symbol);
  return symbol->term;
}

static bool is_nonnegative(Logic *logic, Term term) {
  return range_at_least(term_range(logic, term), rational(0));
}

// The summands that both have, with whole coefficients.
static Term common_part(Logic *logic, Term left, Term right) {
  Polynomial first = polynomial_variable_part(left->polynomial);
  Summand *summands = arena_array(logic->arena, Summand, first.count);
  size_t count = 0;
  for (size_t i = 0; i < first.count; i++) {
    Summand each = first.summands[i];
    if (rational_is_integer(each.coefficient) &&
        rational_equal(each.coefficient, polynomial_coefficient(right->polynomial, each.monomial)))
      summands[count++] = each;
  }
  return term_of(logic, (Polynomial){count, summands});
}

// The range of a term where a condition holds, which is often a bound on that very term.
static Range range_given(Logic *logic, Term term, Formula condition) {
  Range range = term_range(logic, term);
  if (condition->kind != FORMULA_NONNEGATIVE) return range;
  Rational offset;
  if (term_is_constant(term_subtract(logic, term, condition->term), &offset))
    return range_meet(range, range_from(offset));
  if (term_is_constant(term_add(logic, term, condition->term), &offset))
    return range_meet(range, (Range){.has_high = true, .high = offset});
  return range;
}

// One of a formula and its negation is always the one that a symbol is made with.
static bool is_negative_form(Formula formula) {
  if (formula->kind == FORMULA_NONNEGATIVE)
    return rational_sign(formula->term->polynomial.summands[0].coefficient) < 0;
  return formula->kind == FORMULA_NONZERO || formula->kind == FORMULA_OR;
}

static Term branch_given(Logic *logic, Term term, Formula condition, size_t branch) {
  const Symbol *symbol = term_symbol(logic, term);
  return symbol && symbol->condition == condition ? symbol->operands[branch] : term;
}

Term term_if(Logic *logic, Formula condition, Term then, Term otherwise) {
  if (then == otherwise || formula_is_true(condition)) return then;
  if (formula_is_false(condition)) return otherwise;
  Formula negation = formula_not(logic, condition);
  if (is_negative_form(condition)) return term_if(logic, negation, otherwise, then);
  then = branch_given(logic, then, condition, 0);
  otherwise = branch_given(logic, otherwise, condition, 1);

  // A long sum goes into the symbol whole, or each choice in a row would make it longer.
  bool is_long = otherwise->polynomial.count > MAX_SHARED_SUMMANDS;
  Rational step;
  if (!is_long && term_is_constant(term_subtract(logic, then, otherwise), &step)) {
    Term indicator =
        intern_operation(logic, SYMBOL_IF, condition, term_integer(logic, 1),
                         term_integer(logic, 0), range_between(rational(0), rational(1)));
    return term_add_scaled(logic, otherwise, step, indicator);
  }
  Term common = is_long ? term_integer(logic, 0) : common_part(logic, then, otherwise);
  then = term_subtract(logic, then, common);
  otherwise = term_subtract(logic, otherwise, common);
  // The symbol must be whole even where this choice is not reached, and its branches mean nothing.
  Rational unit = rational_gcd(logic->arena, polynomial_content(logic->arena, then->polynomial),
                               polynomial_content(logic->arena, otherwise->polynomial));
  Rational scale = rational_divide(logic->arena, rational(1), unit);
  then = term_scale(logic, then, scale);
  otherwise = term_scale(logic, otherwise, scale);
  Range range =
      range_join(range_given(logic, then, condition), range_given(logic, otherwise, negation));
  return term_add_scaled(logic, common, unit,
                         intern_operation(logic, SYMBOL_IF, condition, then, otherwise, range));
}

Term term_maximum(Logic *logic, Term left, Term right) {
  if (is_nonnegative(logic, term_subtract(logic, right, left))) return right;
  return term_if(logic, formula_at_most(logic, right, left), left, right);
}

Term term_minimum(Logic *logic, Term left, Term right) {
  if (is_nonnegative(logic, term_subtract(logic, left, right))) return right;
  return term_if(logic, formula_at_most(logic, left, right), left, right);
}

// The least whole number that makes the coefficients whole.
static Rational common_denominator(Logic *logic, Term term) {
  return rational_denominator(logic->arena, polynomial_content(logic->arena, term->polynomial));
}

Term term_floor(Logic *logic, Term dividend, Rational divisor) {
  Arena *arena = logic->arena;
  Term exact = term_scale(logic, dividend, rational_divide(arena, rational(1), divisor));
  Range range = range_floor(arena, term_range(logic, exact));
  // The constant's fraction counts only in steps that the rest can make.
  Term varying = term_of(logic, polynomial_variable_part(exact->polynomial));
  divisor = common_denominator(logic, varying);
  Rational constant = rational_floor(
      arena, rational_multiply(arena, polynomial_constant_part(exact->polynomial), divisor));
  dividend = term_add_scaled(logic, term_constant(logic, constant), divisor, varying);
  if (rational_is(divisor, 1)) return dividend;
  const Symbol *inner = term_symbol(logic, dividend);
  if (inner && inner->kind == SYMBOL_FLOOR) {
    Rational first = polynomial_constant_part(inner->operands[1]->polynomial);
    return term_floor(logic, inner->operands[0], rational_multiply(arena, first, divisor));
  }
  return intern_operation(logic, SYMBOL_FLOOR, NULL, dividend, term_constant(logic, divisor),
                          range);
}

static bool is_multiple(Logic *logic, Rational value, Rational divisor) {
  return rational_is_integer(rational_divide(logic->arena, value, divisor));
}

// A congruent term with the smallest coefficients, and no inner modulo that the outer one undoes.
static Term reduce_modulo(Logic *logic, Term term, Rational divisor) {
  Arena *arena = logic->arena;
  Term reduced = term_integer(logic, 0);
  for (size_t i = 0; i < term->polynomial.count; i++) {
    Summand each = term->polynomial.summands[i];
    Rational coefficient = rational_modulo(arena, each.coefficient, divisor);
    if (rational_compare(rational_add(arena, coefficient, coefficient), divisor) > 0)
      coefficient = rational_subtract(arena, coefficient, divisor);
    Term part = term_of_monomial(logic, each.monomial);
    const Symbol *inner = term_symbol(logic, part);
    if (inner && inner->kind == SYMBOL_MODULO &&
        is_multiple(logic, polynomial_constant_part(inner->operands[1]->polynomial), divisor))
      part = reduce_modulo(logic, inner->operands[0], divisor);
    reduced = term_add_scaled(logic, reduced, coefficient, part);
  }
  return reduced;
}

Term term_modulo(Logic *logic, Term dividend, Rational divisor) {
  Arena *arena = logic->arena;
  Rational scale = common_denominator(logic, dividend);
  if (!rational_is(scale, 1)) {
    Term scaled = term_modulo(logic, term_scale(logic, dividend, scale),
                              rational_multiply(arena, divisor, scale));
    return term_scale(logic, scaled, rational_divide(arena, rational(1), scale));
  }
  Range range = range_between(rational(0), rational_subtract(arena, divisor, rational(1)));
  if (range_within(term_range(logic, dividend), range)) return dividend;
  dividend = reduce_modulo(logic, dividend, divisor);
  Range quotient = range_floor(arena, range_scale(arena, term_range(logic, dividend),
                                                  rational_divide(arena, rational(1), divisor)));
  Term modulus = term_constant(logic, divisor);
  if (range_is_point(quotient))
    return term_add_scaled(logic, dividend, rational_negate(arena, quotient.low), modulus);
  return intern_operation(logic, SYMBOL_MODULO, NULL, dividend, modulus, range);
}

// Neither a quotient nor a remainder is further from zero than the dividend.
static Range range_to_zero(Logic *logic, Term term) {
  Range range = range_join(term_range(logic, term), range_between(rational(0), rational(0)));
  range.low = rational_floor(logic->arena, range.low);
  range.high = rational_ceiling(logic->arena, range.high);
  return range;
}

static Range range_mirrored(Logic *logic, Range range) {
  return range_join(range, range_scale(logic->arena, range, rational(-1)));
}

// Truncating division by a constant is odd in the dividend, and so is its remainder.
static Term truncated(Logic *logic, Term (*operation)(Logic *, Term, Rational), Term dividend,
                      Rational divisor) {
  Term upward = operation(logic, dividend, divisor);
  if (is_nonnegative(logic, dividend)) return upward;
  Term downward = term_negate(logic, operation(logic, term_negate(logic, dividend), divisor));
  return term_if(logic, formula_atom(logic, FORMULA_NONNEGATIVE, dividend), upward, downward);
}

Term term_quotient(Logic *logic, Term dividend, Term divisor) {
  Rational value;
  if (term_is_constant(divisor, &value) && rational_sign(value) != 0) {
    Term size = truncated(logic, term_floor, dividend, rational_absolute(logic->arena, value));
    return term_scale(logic, size, rational(rational_sign(value)));
  }
  Range range = range_to_zero(logic, dividend);
  if (!is_nonnegative(logic, divisor)) range = range_mirrored(logic, range);
  return intern_operation(logic, SYMBOL_QUOTIENT, NULL, dividend, divisor, range);
}

Term term_remainder(Logic *logic, Term dividend, Term divisor) {
  Rational value;
  if (term_is_constant(divisor, &value) && rational_sign(value) != 0 && rational_is_integer(value))
    return truncated(logic, term_modulo, dividend, rational_absolute(logic->arena, value));
  return intern_operation(logic, SYMBOL_REMAINDER, NULL, dividend, divisor,
                          range_to_zero(logic, dividend));
}

// Null unless the mask is all low bits, or all high bits of the term's range.
static Term masked(Logic *logic, Term term, Rational mask) {
  Arena *arena = logic->arena;
  Rational value;
  if (term_is_constant(term, &value) && rational_is_integer(value))
    return term_constant(logic, rational_bit_and(arena, value, mask));
  Rational next = rational_add(arena, mask, rational(1));
  if (rational_is_power_of_two(next)) return term_modulo(logic, term, next);
  Rational lowest = rational_bit_and(arena, mask, rational_negate(arena, mask));
  Rational limit = rational_add(arena, mask, lowest);
  Range below_limit = range_between(rational(0), rational_subtract(arena, limit, rational(1)));
  if (rational_is(limit, 0) ||
      (rational_is_power_of_two(limit) && range_within(term_range(logic, term), below_limit)))
    return term_scale(logic, term_floor(logic, term, lowest), lowest);
  return NULL;
}

Term term_bit_and(Logic *logic, Term left, Term right) {
  if (left == right) return left;
  if (term_is_constant(left, NULL) || (!term_is_constant(right, NULL) && right->id < left->id)) {
    Term first = right;
    right = left;
    left = first;
  }
  Rational mask;
  if (term_is_constant(right, &mask) && rational_is_integer(mask)) {
    Term simple = masked(logic, left, mask);
    if (simple) return simple;
  }
  Range range = {0};
  if (is_nonnegative(logic, left)) range = range_to_zero(logic, left);
  if (is_nonnegative(logic, right)) range = range_meet(range, range_to_zero(logic, right));
  return intern_operation(logic, SYMBOL_BIT_AND, NULL, left, right, range);
}

static bool as_small_count(Rational value, int64_t limit, unsigned *count) {
  int64_t whole;
  if (!rational_to_int(value, &whole) || whole > limit) return false;
  *count = whole < 0 ? 0 : (unsigned)whole;
  return true;
}

Term term_power(Logic *logic, Term base, Term exponent) {
  Rational root, value;
  bool has_root = term_is_constant(base, &root);
  Range powers = term_range(logic, exponent);
  unsigned count;
  if ((has_root && rational_is(root, 1)) || range_at_most(powers, rational(0)))
    return term_integer(logic, 1);
  if (term_is_constant(exponent, &value)) {
    if (has_root && as_small_count(value, MAX_FOLDED_EXPONENT, &count))
      return term_constant(logic, rational_power(logic->arena, root, count));
    if (as_small_count(value, MAX_EXPANDED_EXPONENT, &count))
      return term_multiply(logic, base, term_power(logic, base, term_plus(logic, exponent, -1)));
  }
  Range range = {0};
  if (is_nonnegative(logic, base))
    range = range_from(rational(range_at_least(term_range(logic, base), rational(1))));
  if (has_root && rational_sign(root) > 0 && rational_is_integer(root) && powers.has_high &&
      as_small_count(powers.high, MAX_FOLDED_EXPONENT / 4, &count))
    range = range_between(rational(1), rational_power(logic->arena, root, count));
  return intern_operation(logic, SYMBOL_POWER, NULL, base, exponent, range);
}

Term term_log(Logic *logic, Rational base, Term argument) {
  assert(rational_compare(base, rational(1)) > 0);
  Rational value;
  if (!term_is_constant(argument, &value))
    return intern_operation(logic, SYMBOL_LOG, NULL, term_constant(logic, base), argument,
                            range_from(rational(0)));
  int64_t count = 0;
  for (Rational power = base; rational_compare(power, value) <= 0; count++)
    power = rational_multiply(logic->arena, power, base);
  return term_integer(logic, count);
}

Term term_operation(Logic *logic, SymbolKind kind, Formula condition, Term first, Term second) {
  switch (kind) {
  case SYMBOL_IF: return term_if(logic, condition, first, second);
  case SYMBOL_FLOOR: return term_floor(logic, first, polynomial_constant_part(second->polynomial));
  case SYMBOL_MODULO:
    return term_modulo(logic, first, polynomial_constant_part(second->polynomial));
  case SYMBOL_QUOTIENT: return term_quotient(logic, first, second);
  case SYMBOL_REMAINDER: return term_remainder(logic, first, second);
  case SYMBOL_BIT_AND: return term_bit_and(logic, first, second);
  case SYMBOL_POWER: return term_power(logic, first, second);
  case SYMBOL_LOG: return term_log(logic, polynomial_constant_part(first->polynomial), second);
  case SYMBOL_SEQUENCE: return term_sequence(logic, first, second);
  case SYMBOL_FREE:
  case SYMBOL_KIND_COUNT: break;
  }
  assert(!"not an operation");
  return NULL;
}
