// A stratum is the largest set of functions that depend linearly on each other, and polynomially
// on the height and on the strata before. It is a matrix recurrence.
#include "bounding.h"

typedef struct {
  Logic *logic;
  Boundings boundings;
  Term height;
  Preference preference;
  bool *is_open; // for each function, whether it is in the stratum at hand
} Strata;

// The function whose bound a symbol is, or the number of functions for the height.
static size_t function_of(const Strata *strata, Dimension symbol) {
  size_t index = 0;
  while (index < strata->boundings.count &&
         strata->boundings.items[index].bound != strata->logic->symbols.items[symbol]->term)
    index++;
  return index;
}

static bool fits(const Strata *strata, Term next) {
  for (size_t i = 0; i < next->polynomial.count; i++) {
    Monomial monomial = next->polynomial.summands[i].monomial;
    for (size_t j = 0; j < monomial.degree; j++) {
      size_t index = function_of(strata, monomial.factors[j]);
      if (index < strata->boundings.count && !strata->boundings.items[index].is_solved &&
          !(monomial.degree == 1 && strata->is_open[index]))
        return false;
    }
  }
  return true;
}

// The sum of a candidate's coefficients on bounds, or of its others.
static Rational coefficient_sum(const Strata *strata, Term next, bool on_bounds) {
  Rational sum = rational(0);
  for (size_t i = 0; i < next->polynomial.count; i++) {
    Summand each = next->polynomial.summands[i];
    if (on_bounds == (each.monomial.degree > 0 &&
                      function_of(strata, each.monomial.factors[0]) < strata->boundings.count))
      sum = rational_add(strata->logic->arena, sum, each.coefficient);
  }
  return sum;
}

static bool is_preferred(const Strata *strata, Term left, Term right) {
  for (size_t i = 0; i < 2; i++) {
    bool on_bounds = (strata->preference == PREFER_GENTLE) == (i == 0);
    int order = rational_compare(coefficient_sum(strata, left, on_bounds),
                                 coefficient_sum(strata, right, on_bounds));
    if (order) return order < 0;
  }
  return left->polynomial.count < right->polynomial.count;
}

static Term best_candidate(const Strata *strata, size_t index) {
  Terms nexts = strata->boundings.items[index].nexts;
  Term best = NULL;
  for (size_t i = 0; i < nexts.count; i++)
    if (fits(strata, nexts.items[i]) && (!best || is_preferred(strata, nexts.items[i], best)))
      best = nexts.items[i];
  return best;
}

// The number of functions in it.
static size_t open_stratum(Strata *strata) {
  size_t count = 0;
  for (size_t i = 0; i < strata->boundings.count; i++)
    count += strata->is_open[i] = !strata->boundings.items[i].is_solved;
  for (size_t before = SIZE_MAX; before != count;) {
    before = count;
    for (size_t i = 0; i < strata->boundings.count; i++)
      if (strata->is_open[i] && !best_candidate(strata, i)) {
        strata->is_open[i] = false;
        count--;
      }
  }
  return count;
}

static bool add_summand(const Strata *strata, Summand summand, Sequence *sum) {
  Logic *logic = strata->logic;
  Sequence product = sequence_constant(logic->arena, term_integer(logic, 1)->polynomial);
  for (size_t i = 0; i < summand.monomial.degree; i++) {
    Dimension symbol = summand.monomial.factors[i];
    size_t index = function_of(strata, symbol);
    Sequence factor =
        index < strata->boundings.count
            ? strata->boundings.items[index].solution
            : sequence_exponential(logic->arena, term_plus(logic, strata->height, 1)->polynomial,
                                   symbol, rational(1));
    if (!sequence_multiply(logic->arena, logic_effort(logic).budget, product, factor, &product))
      return false;
  }
  *sum = sequence_add_scaled(logic->arena, *sum, summand.coefficient, product);
  return true;
}

static bool solve_stratum(Strata *strata, size_t count) {
  Arena *arena = strata->logic->arena;
  size_t total = strata->boundings.count, *rows = arena_array(arena, size_t, total);
  for (size_t i = 0, row = 0; i < total; i++) rows[i] = strata->is_open[i] ? row++ : count;
  Matrix matrix = matrix_zero(arena, count, count);
  Sequence *added = arena_array(arena, Sequence, count);
  for (size_t i = 0; i < total; i++) {
    Polynomial next = strata->is_open[i] ? best_candidate(strata, i)->polynomial : (Polynomial){0};
    for (size_t j = 0; j < next.count; j++) {
      Summand each = next.summands[j];
      size_t other =
          each.monomial.degree == 1 ? function_of(strata, each.monomial.factors[0]) : total;
      if (other < total && strata->is_open[other])
        *matrix_at(matrix, rows[i], rows[other]) = each.coefficient;
      else if (!add_summand(strata, each, &added[rows[i]]))
        return false;
    }
  }
  const Sequence *solutions = solve_recurrence(arena, logic_effort(strata->logic).budget, matrix,
                                               arena_array(arena, Polynomial, count), added);
  for (size_t i = 0; solutions && i < total; i++) {
    if (!strata->is_open[i]) continue;
    strata->boundings.items[i].is_solved = true;
    strata->boundings.items[i].solution = solutions[rows[i]];
  }
  return solutions != NULL;
}

void solve_boundings(Logic *logic, Boundings boundings, Term height, Preference preference) {
  Strata strata = {logic, boundings, height, preference,
                   arena_array(logic->arena, bool, boundings.count)};
  for (size_t count; (count = open_stratum(&strata)) > 0 && solve_stratum(&strata, count);) {
  }
}
