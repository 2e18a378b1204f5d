// Local search for a model. Most questions to the solver are guesses that turn out false, and a
// point that shows it is usually a move or two from the last one: far cheaper than asking Z3.
// Each move mends one atom that is false, through the operations in it, by one free symbol.
#include "point.h"

#include "summa/hash.h"

enum { ATTEMPTS = 3, MOVES_PER_ATTEMPT = 14, MAX_DEPTH = 24, NODES_PER_UNIT = 25 };

typedef struct {
  const Symbol *symbol;
  Wide before;
} Move;

typedef struct {
  Point *point;
  Move moves[MOVES_PER_ATTEMPT];
  size_t count;
  unsigned depth;
} Search;

static size_t pick(Search *search, size_t limit) {
  search->point->seed = hash_mix(search->point->seed, 1);
  return search->point->seed % limit;
}

static bool mend(Search *search, Formula formula);
static bool shift_term(Search *search, Term term, Wide change, bool is_exact);

// What was just moved is mostly left alone, or two atoms would undo each other.
static bool move(Search *search, const Symbol *symbol, Wide value) {
  Point *point = search->point;
  for (size_t i = 0; i < search->count; i++)
    if (search->moves[i].symbol == symbol && pick(search, 4) != 0) return false;
  Range range = symbol->range;
  Wide low, high;
  if (value > (Wide)UINT64_MAX || value < -(Wide)UINT64_MAX ||
      (range.has_low && !(rational_to_wide(range.low, &low) && value >= low)) ||
      (range.has_high && !(rational_to_wide(range.high, &high) && value <= high)))
    return false;
  search->moves[search->count++] = (Move){symbol, point_symbol(point, symbol)};
  point_move(point, symbol, value);
  return true;
}

static bool shift_symbol(Search *search, const Symbol *symbol, Wide change, bool is_exact) {
  Point *point = search->point;
  Wide value = point_symbol(point, symbol);
  if (symbol->kind == SYMBOL_FREE) return move(search, symbol, value + change);
  if (symbol->kind == SYMBOL_IF) {
    bool holds = point_holds(point, symbol->condition);
    Wide by_other = point_term(point, symbol->operands[holds]) - value;
    bool other_serves = is_exact     ? by_other == change
                        : change > 0 ? by_other >= change
                                     : by_other <= change;
    if (!(other_serves && pick(search, 2)) &&
        shift_term(search, symbol->operands[!holds], change, is_exact))
      return true;
    return mend(search, holds ? formula_not(point->logic, symbol->condition) : symbol->condition);
  }
  Wide second = point_term(point, symbol->operands[1]);
  if (symbol->kind == SYMBOL_FLOOR)
    return !__builtin_mul_overflow(change, second, &change) &&
           shift_term(search, symbol->operands[0], change, is_exact);
  if (symbol->kind == SYMBOL_MODULO)
    return value + change >= 0 && value + change < second &&
           shift_term(search, symbol->operands[0], change, true);
  return shift_term(search, symbol->operands[pick(search, 2)], change, false);
}

// By how much the summand changes when its factor at this position rises by one, or 0.
static Wide slope(Point *point, Summand summand, size_t position) {
  Wide product = point_number(point, summand.coefficient);
  for (size_t i = 0; i < summand.monomial.degree; i++)
    if (i != position &&
        __builtin_mul_overflow(
            product, point_symbol(point, point->logic->symbols.items[summand.monomial.factors[i]]),
            &product))
      return 0;
  return product >> 100 == 0 || product >> 100 == -1 ? product : 0;
}

// By `change`, or unless it must be exact by more. The newest symbol is the likeliest to be one
// that the others define, so it is often tried first.
static bool shift_term(Search *search, Term term, Wide change, bool is_exact) {
  Point *point = search->point;
  Polynomial varying = polynomial_variable_part(term->polynomial);
  if (varying.count == 0 || search->depth++ > MAX_DEPTH ||
      (change >> 100 != 0 && change >> 100 != -1))
    return false;
  size_t first = pick(search, 2) ? 0 : pick(search, varying.count);
  for (size_t i = 0; i < varying.count; i++) {
    Summand each = varying.summands[(first + i) % varying.count];
    size_t position = pick(search, each.monomial.degree);
    const Symbol *symbol = point->logic->symbols.items[each.monomial.factors[position]];
    Wide step = slope(point, each, position);
    if (step != 0 && is_exact && change % step != 0) continue;
    Wide steps = step == 0 ? 1
                           : change / step + (change % step == 0           ? 0
                                              : (change > 0) == (step > 0) ? 1
                                                                           : -1);
    if (shift_symbol(search, symbol, steps, is_exact)) return true;
  }
  return false;
}

static bool mend(Search *search, Formula formula) {
  Point *point = search->point;
  if (formula->term) {
    Wide value = point_term(point, formula->term);
    if (formula->kind != FORMULA_NONZERO)
      return shift_term(search, formula->term, -value, formula->kind == FORMULA_ZERO);
    Wide change = pick(search, 4) ? 1 : -1;
    return shift_term(search, formula->term, change, false) ||
           shift_term(search, formula->term, -change, false);
  }
  size_t first = formula->count ? pick(search, formula->count) : 0;
  for (size_t i = 0; i < formula->count && search->depth <= MAX_DEPTH; i++) {
    Formula part = formula->parts[(first + i) % formula->count];
    if (point_holds(point, part)) continue;
    if (mend(search, part)) return true;
    if (formula->kind == FORMULA_AND) break;
  }
  return false;
}

// The latest formula is the question at hand, and the others mostly hold already.
static Formula last_false(Point *point, Formulas formulas) {
  for (size_t i = formulas.count; i-- > 0;)
    if (!point_holds(point, formulas.items[i])) return formulas.items[i];
  return NULL;
}

static bool attempt(Point *point, Formulas formulas) {
  Search search = {.point = point};
  point_move(point, NULL, 0);
  for (size_t tries = 0;; tries++) {
    Formula broken = last_false(point, formulas);
    if (!broken && !point->failed) return true;
    if (tries == MOVES_PER_ATTEMPT || point->failed) break;
    search.depth = 0;
    mend(&search, broken);
  }
  while (search.count-- > 0)
    point_move(point, search.moves[search.count].symbol, search.moves[search.count].before);
  return false;
}

bool point_search(Point *point, Formulas formulas) {
  bool found = false;
  point->work = 0;
  for (size_t i = 0; i < ATTEMPTS && !found; i++) found = attempt(point, formulas);
  logic_spend(point->logic, 2 + point->work / NODES_PER_UNIT);
  return found;
}
