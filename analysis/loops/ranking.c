#include "summa/ranking.h"

#include "summa/hull.h"

enum { MAX_ROUNDS = 14, MAX_COEFFICIENT_BITS = 12, CONSTANTS_PER_COEFFICIENT = 64 };

// Where it applies, `rest` plus each unknown times its factor is not negative.
typedef struct {
  Formula where;
  Term *factors; // null stands for 0
  Term rest;
} Obligation;

// The first dimensions of the linear program are the unknowns, and the next their sizes.
typedef struct {
  const Ranker *ranker;
  Logic *logic;
  size_t width; // of one function: a coefficient for each quantity, then a constant
  size_t unknowns;
  VECTOR(Obligation) obligations;
  size_t dimensions;
  Constraints program;
  Polynomial objective;
  const Rational *guess;
} Search;

static Polynomial plus_dimension(Search *search, Polynomial sum, Rational factor,
                                 size_t dimension) {
  Arena *arena = search->logic->arena;
  return polynomial_add_scaled(arena, sum, factor,
                               polynomial_dimension(arena, (Dimension)dimension));
}

static void constrain(Search *search, Polynomial expression, bool is_equality) {
  vector_push(search->logic->arena, &search->program, (Constraint){expression, is_equality});
}

// It looks for small coefficients, and then for small constants.
static Search start_search(const Ranker *ranker, size_t functions, size_t extra) {
  Logic *logic = ranker->logic;
  Search search = {ranker, logic, .width = ranker->before.count + 1};
  search.unknowns = functions * search.width + extra;
  search.dimensions = 2 * search.unknowns;
  search.guess = arena_array(logic->arena, Rational, search.unknowns);
  for (size_t i = 0; i < search.unknowns; i++) {
    Polynomial size = plus_dimension(&search, (Polynomial){0}, rational(1), search.unknowns + i);
    constrain(&search, size, false);
    constrain(&search, plus_dimension(&search, size, rational(1), i), false);
    constrain(&search, plus_dimension(&search, size, rational(-1), i), false);
    bool is_constant = i % search.width == search.width - 1 || i >= functions * search.width;
    search.objective =
        polynomial_add_scaled(logic->arena, search.objective,
                              rational(is_constant ? 1 : CONSTANTS_PER_COEFFICIENT), size);
  }
  return search;
}

static Term *oblige(Search *search, Formula where, Term rest) {
  Term *factors = arena_array(search->logic->arena, Term, search->unknowns);
  vector_push(search->logic->arena, &search->obligations, (Obligation){where, factors, rest});
  return factors;
}

static void add_value(Search *search, Term *factors, size_t function) {
  for (size_t i = 0; i < search->width; i++)
    factors[function * search->width + i] =
        i + 1 < search->width ? search->ranker->before.items[i] : term_integer(search->logic, 1);
}

static void add_fall(Search *search, Term *factors, size_t function) {
  for (size_t i = 0; i + 1 < search->width; i++)
    factors[function * search->width + i] = term_subtract(
        search->logic, search->ranker->before.items[i], search->ranker->after.items[i]);
}

// Farkas' lemma: the obligation is a sum of the path's constraints, with multipliers that are not
// negative, and a constant that is not negative.
static void meet_on_path(Search *search, Obligation obligation) {
  Logic *logic = search->logic;
  Terms coordinates = {0};
  Polynomial *rows = arena_array(logic->arena, Polynomial, search->unknowns + 1);
  Polynomial slack = {0};
  for (size_t i = 0; i <= search->unknowns; i++) {
    Term factor = i < search->unknowns ? obligation.factors[i] : obligation.rest;
    Polynomial unknown = i < search->unknowns ? polynomial_dimension(logic->arena, (Dimension)i)
                                              : polynomial_constant(logic->arena, rational(1));
    Rational value;
    if (!factor) continue;
    if (term_is_constant(factor, &value)) {
      slack = polynomial_add_scaled(logic->arena, slack, value, unknown);
    } else {
      rows[coordinates.count] = unknown;
      vector_push(logic->arena, &coordinates, factor);
    }
  }
  Constraints path = project_model(logic, search->ranker->solver, coordinates);
  for (size_t i = 0; i < path.count; i++) {
    size_t multiplier = search->dimensions++;
    if (!path.items[i].is_equality)
      constrain(search, plus_dimension(search, (Polynomial){0}, rational(1), multiplier), false);
    for (size_t j = 0; j < path.items[i].expression.count; j++) {
      Summand each = path.items[i].expression.summands[j];
      Polynomial *row = each.monomial.degree ? &rows[each.monomial.factors[0]] : &slack;
      *row =
          plus_dimension(search, *row, rational_negate(logic->arena, each.coefficient), multiplier);
    }
  }
  for (size_t i = 0; i < coordinates.count; i++) constrain(search, rows[i], true);
  constrain(search, slack, false);
}

// Satisfiable if the guess fails on some path, which is then added to the program.
static Answer refute_guess(Search *search, Obligation obligation) {
  Logic *logic = search->logic;
  Solver *solver = search->ranker->solver;
  Term value = obligation.rest;
  solver_push(solver);
  solver_watch(solver, value);
  for (size_t i = 0; i < search->unknowns; i++) {
    if (!obligation.factors[i]) continue;
    value = term_add_scaled(logic, value, search->guess[i], obligation.factors[i]);
    solver_watch(solver, obligation.factors[i]);
  }
  solver_assert(solver, obligation.where);
  solver_push(solver);
  solver_assert(solver, formula_not(logic, formula_atom(logic, FORMULA_NONNEGATIVE, value)));
  Answer answer = solver_check(solver);
  if (answer == SATISFIABLE) meet_on_path(search, obligation);
  solver_pop(solver);
  solver_pop(solver);
  return answer;
}

static bool solve(Search *search) {
  Logic *logic = search->logic;
  for (size_t round = 0; round < MAX_ROUNDS; round++) {
    bool holds = true;
    for (size_t i = 0; i < search->obligations.count; i++) {
      Answer answer = refute_guess(search, search->obligations.items[i]);
      if (answer == UNDECIDED) return false;
      holds &= answer == UNSATISFIABLE;
    }
    if (holds) return true;
    LpSolution solution = lp_minimize(logic->arena, logic_effort(logic), search->dimensions,
                                      search->program, search->objective);
    if (solution.status != LP_OPTIMAL) return false;
    search->guess = solution.point;
  }
  return false;
}

// The functions found, all times the least whole `*scale` that makes them whole. Empty if there are
// none, or if they are too unwieldy to show.
static Terms find_functions(Search *search, size_t count, Rational *scale) {
  Logic *logic = search->logic;
  if (!solve(search)) return (Terms){0};
  Rational unit = rational(1);
  for (size_t i = 0; i < count * search->width; i++)
    unit = rational_gcd(logic->arena, unit, search->guess[i]);
  *scale = rational_denominator(logic->arena, unit);
  if (rational_bits(*scale) > MAX_COEFFICIENT_BITS) return (Terms){0};
  Terms functions = {0};
  for (const Rational *at = search->guess; functions.count < count; at += search->width) {
    Term function = term_constant(logic, at[search->width - 1]);
    for (size_t i = 0; i + 1 < search->width; i++)
      function = term_add_scaled(logic, function, at[i], search->ranker->before.items[i]);
    vector_push(logic->arena, &functions, term_scale(logic, function, *scale));
  }
  return functions;
}

Term find_ranking(const Ranker *ranker, Formula steady, Formula strict) {
  Logic *logic = ranker->logic;
  Search search = start_search(ranker, 1, 0);
  add_fall(&search, oblige(&search, strict, term_integer(logic, -1)), 0);
  add_value(&search, oblige(&search, strict, term_integer(logic, -1)), 0);
  if (steady != strict) add_fall(&search, oblige(&search, steady, term_integer(logic, 0)), 0);
  Rational scale;
  Terms functions = find_functions(&search, 1, &scale);
  return functions.count ? functions.items[0] : NULL;
}

Terms find_phases(const Ranker *ranker, size_t depth) {
  Logic *logic = ranker->logic;
  Formula always = formula_truth(logic, true);
  Search search = start_search(ranker, depth, 0);
  for (size_t i = 0; i < depth; i++) {
    Term *factors = oblige(&search, always, term_integer(logic, -1));
    add_fall(&search, factors, i);
    if (i > 0) add_value(&search, factors, i - 1);
  }
  add_value(&search, oblige(&search, always, term_integer(logic, 0)), depth - 1);
  Rational scale;
  return find_functions(&search, depth, &scale);
}

Term find_potential(const Ranker *ranker, Formula where, Term weight, Rational *unit) {
  Logic *logic = ranker->logic;
  Search search = start_search(ranker, 1, 1);
  Term owed = term_negate(logic, weight), *factors = oblige(&search, where, owed);
  add_fall(&search, factors, 0);
  factors[search.width] = term_integer(logic, 1);
  Formula weighs = formula_less(logic, term_integer(logic, 0), weight);
  add_value(&search, oblige(&search, formula_and(logic, where, weighs), owed), 0);
  Terms functions = find_functions(&search, 1, unit);
  return functions.count ? functions.items[0] : NULL;
}
