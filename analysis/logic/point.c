#include "point.h"

#include "tables.h"

// Values stay below 2^MAX_BITS, so that a few of them can be added with no further care.
enum { MAX_BITS = 120 };

Point *point_of(Logic *logic) {
  if (logic->tables->point) return logic->tables->point;
  Point *point = logic->tables->point = arena_new(logic->arena, Point);
  *point = (Point){.logic = logic, .version = 1};
  return point;
}

static Cached *cached(Point *point, Cache *cache, size_t id) {
  while (cache->count <= id) vector_push(point->logic->arena, cache, (Cached){0});
  return &cache->items[id];
}

static Wide remember(Point *point, Cache *cache, size_t id, Wide value) {
  point->work++;
  cache->items[id] = (Cached){value, point->version};
  return value;
}

void point_move(Point *point, const Symbol *symbol, Wide value) {
  point->version++;
  point->failed = false;
  if (symbol) *cached(point, &point->symbols, symbol->id) = (Cached){value, point->version};
}

static Wide fail(Point *point) {
  point->failed = true;
  return 1;
}

static Wide checked(Point *point, Wide value) {
  return value >> MAX_BITS == 0 || value >> MAX_BITS == -1 ? value : fail(point);
}

static Wide multiply(Point *point, Wide left, Wide right) {
  Wide product;
  return __builtin_mul_overflow(left, right, &product) ? fail(point) : checked(point, product);
}

Wide point_number(Point *point, Rational number) {
  Wide value;
  return rational_to_wide(number, &value) ? checked(point, value) : fail(point);
}

// The divisor is positive.
static Wide wide_floor(Wide dividend, Wide divisor) {
  return dividend / divisor - (dividend % divisor < 0);
}

static Wide power(Point *point, Wide base, Wide exponent) {
  if (exponent > MAX_BITS) return fail(point);
  Wide value = 1;
  for (; exponent > 0; exponent--) value = multiply(point, value, base);
  return value;
}

static Wide logarithm(Point *point, Wide base, Wide value) {
  if (base < 2) return fail(point);
  Wide count = 0;
  for (; value >= base; value /= base) count++;
  return count;
}

static Wide operate(Point *point, const Symbol *symbol) {
  if (symbol->kind == SYMBOL_IF)
    return point_term(point, symbol->operands[!point_holds(point, symbol->condition)]);
  Wide first = point_term(point, symbol->operands[0]),
       second = point_term(point, symbol->operands[1]);
  switch (symbol->kind) {
  case SYMBOL_FLOOR: return wide_floor(first, second);
  case SYMBOL_MODULO: return first - second * wide_floor(first, second);
  case SYMBOL_QUOTIENT: return second ? first / second : 0;
  case SYMBOL_REMAINDER: return second ? first % second : first;
  case SYMBOL_BIT_AND: return first & second;
  case SYMBOL_POWER: return power(point, first, second);
  case SYMBOL_LOG: return logarithm(point, first, second);
  default: return fail(point);
  }
}

static Wide nearest_zero(Point *point, Range range) {
  if (range_at_least(range, rational(1))) return point_number(point, range.low);
  return range_at_most(range, rational(-1)) ? point_number(point, range.high) : 0;
}

Wide point_symbol(Point *point, const Symbol *symbol) {
  Cached known = *cached(point, &point->symbols, symbol->id);
  bool is_free = symbol->kind == SYMBOL_FREE;
  if (is_free ? known.version != 0 : known.version == point->version) return known.value;
  Wide value = is_free ? nearest_zero(point, symbol->range) : operate(point, symbol);
  return point->failed ? value : remember(point, &point->symbols, symbol->id, value);
}

Wide point_term(Point *point, Term term) {
  Cached known = *cached(point, &point->terms, term->id);
  if (known.version == point->version) return known.value;
  Wide sum = 0;
  for (size_t i = 0; i < term->polynomial.count; i++) {
    Summand each = term->polynomial.summands[i];
    Wide product = point_number(point, each.coefficient);
    for (size_t j = 0; j < each.monomial.degree; j++)
      product =
          multiply(point, product,
                   point_symbol(point, point->logic->symbols.items[each.monomial.factors[j]]));
    sum = checked(point, sum + product);
  }
  return remember(point, &point->terms, term->id, sum);
}

bool point_holds(Point *point, Formula formula) {
  if (formula->term) {
    Wide value = point_term(point, formula->term);
    return atom_holds(formula->kind, (value > 0) - (value < 0));
  }
  Cached known = *cached(point, &point->formulas, formula->id);
  if (known.version == point->version) return known.value;
  bool is_and = formula->kind == FORMULA_AND, holds = is_and;
  for (size_t i = 0; i < formula->count && holds == is_and; i++)
    holds = point_holds(point, formula->parts[i]);
  return remember(point, &point->formulas, formula->id, holds);
}
