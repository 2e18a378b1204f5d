// Free symbols and polynomial arithmetic.
#include "tables.h"

#include <assert.h>

enum { MAX_PRODUCT_SUMMANDS = 600, MAX_DEGREE = 12, MAX_COEFFICIENT_BITS = 4096 };

Logic *logic_create(Arena *arena) {
  Logic *logic = arena_new(arena, Logic);
  *logic = (Logic){arena, .tables = arena_new(arena, struct Tables)};
  scopes_start(logic);
  return logic;
}

void logic_destroy(Logic *logic) {
  assert(scopes_are_closed(logic));
  if (logic->smt) smt_destroy(logic->smt);
  logic->smt = NULL;
}

// Leaves the key at which the term is, or would go.
static Term probe(Logic *logic, Polynomial polynomial, uint64_t *key) {
  Term known;
  for (*key = polynomial_hash(polynomial); (known = map_get(&logic->tables->terms, *key)); ++*key)
    if (polynomial_equal(known->polynomial, polynomial)) break;
  return known;
}

Term find_term(Logic *logic, Polynomial polynomial) {
  return probe(logic, polynomial, &(uint64_t){0});
}

Term term_of(Logic *logic, Polynomial polynomial) {
  struct Tables *tables = logic->tables;
  logic_spend(logic, 1 + (int64_t)polynomial.count / 4);
  uint64_t key;
  Term known = probe(logic, polynomial, &key);
  if (known) return known;
  struct TermNode *term = arena_new(logic->arena, struct TermNode);
  *term = (struct TermNode){polynomial, tables->term_count++};
  map_put(logic->arena, &tables->terms, key, term);
  return term;
}

const Symbol *add_symbol(Logic *logic, Symbol symbol) {
  symbol.id = (Dimension)logic->symbols.count;
  symbol.term = term_of(logic, polynomial_dimension(logic->arena, symbol.id));
  const Symbol *added = arena_copy(logic->arena, &symbol, sizeof symbol);
  vector_push(logic->arena, &logic->symbols, added);
  return added;
}

Term term_fresh(Logic *logic, Origin origin, Range range) {
  Symbol symbol = {.kind = SYMBOL_FREE, .range = range, .origin = origin};
  if (origin.kind != ORIGIN_STATED || !origin.name || !origin.text)
    return add_symbol(logic, symbol)->term;
  const char *key = string_format(logic->arena, "%s %u %s", origin.name, origin.site, origin.text);
  if (!name_map_get(&logic->tables->comments, key))
    name_map_put(logic->arena, &logic->tables->comments, key, add_symbol(logic, symbol)->term);
  return name_map_get(&logic->tables->comments, key);
}

Term term_auxiliary(Logic *logic) {
  return term_fresh(logic, (Origin){ORIGIN_AUXILIARY, NULL, .site = UINT32_MAX}, (Range){0});
}

Term term_fresh_like(Logic *logic, Term symbol) {
  const Symbol *model = term_symbol(logic, symbol);
  return term_fresh(logic, model->origin, model->range);
}

Term term_of_monomial(Logic *logic, Monomial monomial) {
  if (monomial.degree == 1) return logic->symbols.items[monomial.factors[0]]->term;
  Summand summand = {rational(1), monomial};
  return term_of(logic, (Polynomial){1, arena_copy(logic->arena, &summand, sizeof summand)});
}

Term term_constant(Logic *logic, Rational value) {
  return term_of(logic, polynomial_constant(logic->arena, value));
}

Term term_integer(Logic *logic, int64_t value) { return term_constant(logic, rational(value)); }

Term term_add_scaled(Logic *logic, Term left, Rational factor, Term right) {
  return term_of(logic,
                 polynomial_add_scaled(logic->arena, left->polynomial, factor, right->polynomial));
}

Term term_add(Logic *logic, Term left, Term right) {
  return term_add_scaled(logic, left, rational(1), right);
}

Term term_subtract(Logic *logic, Term left, Term right) {
  return term_add_scaled(logic, left, rational(-1), right);
}

Term term_plus(Logic *logic, Term term, int64_t constant) {
  return term_add(logic, term, term_integer(logic, constant));
}

Term term_scale(Logic *logic, Term term, Rational factor) {
  return term_of(logic, polynomial_scale(logic->arena, term->polynomial, factor));
}

Term term_negate(Logic *logic, Term term) { return term_scale(logic, term, rational(-1)); }

static size_t coefficient_bits(Polynomial polynomial) {
  return polynomial.count ? rational_bits(polynomial.summands[0].coefficient) : 0;
}

Term term_multiply(Logic *logic, Term left, Term right) {
  Polynomial first = left->polynomial, second = right->polynomial;
  bool is_scaling = term_is_constant(left, NULL) || term_is_constant(right, NULL);
  bool is_huge =
      coefficient_bits(first) + coefficient_bits(second) > MAX_COEFFICIENT_BITS ||
      (!is_scaling && (first.count * second.count > MAX_PRODUCT_SUMMANDS ||
                       polynomial_degree(first) + polynomial_degree(second) > MAX_DEGREE));
  if (!is_huge) return term_of(logic, polynomial_multiply(logic->arena, first, second));
  // The product is a whole multiple of the product of the two contents.
  Rational unit = rational_multiply(logic->arena, polynomial_content(logic->arena, first),
                                    polynomial_content(logic->arena, second));
  Origin origin = {ORIGIN_LOST, "a product too large to expand", .site = UINT32_MAX};
  return term_scale(logic, term_fresh(logic, origin, (Range){0}),
                    rational_gcd(logic->arena, unit, rational(1)));
}

bool term_is_constant(Term term, Rational *value) {
  if (polynomial_degree(term->polynomial) > 0) return false;
  if (value) *value = polynomial_constant_part(term->polynomial);
  return true;
}

const Symbol *term_symbol(Logic *logic, Term term) {
  if (term->polynomial.count != 1 || polynomial_degree(term->polynomial) != 1) return NULL;
  const Symbol *symbol = logic->symbols.items[term->polynomial.summands[0].monomial.factors[0]];
  return symbol->term == term ? symbol : NULL;
}

Rational term_coefficient(Term term, Term monomial) {
  return polynomial_coefficient(term->polynomial, monomial->polynomial.summands[0].monomial);
}

bool symbol_is_nonlinear(const Symbol *symbol) { return symbol->kind > SYMBOL_MODULO; }

static Range monomial_range(Logic *logic, Monomial monomial) {
  Range range = range_between(rational(1), rational(1));
  for (size_t i = 0; i < monomial.degree; i++) {
    Range factor = logic->symbols.items[monomial.factors[i]]->range;
    if (i + 1 < monomial.degree && monomial.factors[i + 1] == monomial.factors[i]) {
      factor = range_meet(range_multiply(logic->arena, factor, factor), range_from(rational(0)));
      i++;
    }
    range = monomial.degree == 1 ? factor : range_multiply(logic->arena, range, factor);
  }
  return range;
}

Range term_range(Logic *logic, Term term) {
  const Range *known = map_get(&logic->tables->ranges, term->id);
  if (known) return *known;
  Range range = range_between(rational(0), rational(0));
  for (size_t i = 0; i < term->polynomial.count; i++) {
    Summand each = term->polynomial.summands[i];
    Range part = range_scale(logic->arena, monomial_range(logic, each.monomial), each.coefficient);
    range = range_add(logic->arena, range, part);
  }
  map_put(logic->arena, &logic->tables->ranges, term->id,
          arena_copy(logic->arena, &range, sizeof range));
  return range;
}

void terms_include(Logic *logic, Terms *terms, Term term) {
  for (size_t i = 0; i < terms->count; i++)
    if (terms->items[i] == term) return;
  vector_push(logic->arena, terms, term);
}
