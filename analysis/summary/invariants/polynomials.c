// Polynomial equalities that hold at loop heads although no variable has a closed form.
//
// The polynomials that vanish on sampled states are the kernel of the matrix of their monomials'
// values. Degree by degree, and leaving out multiples of those already found, that gives a few
// small guesses. Only those that are shown inductive are kept.
#include "samples.h"

#include "summa/ideal.h"

enum {
  MAX_DEGREE = 4,
  MAX_MONOMIALS = 130,
  SAMPLES = 200,
  MAX_GUESSES = 12,
  MAX_SUMMANDS = 10,
  MAX_COEFFICIENT_BITS = 10,
  MIN_POWERS = 4,
  MAX_HEADS = 6,
};

typedef VECTOR(Monomial) Monomials;

typedef struct {
  const Head *head;
  Logic *logic;
  Matrix samples;
  Monomials independent; // on the samples, in ascending order; dimension i is the head's term i
  Formulas guesses;
  Polynomials zeros; // those guessed to be
  bool is_nonlinear; // some guess is
} Search;

static bool is_independent(const Search *search, Monomial monomial) {
  for (size_t i = 0; i < search->independent.count; i++)
    if (monomial_compare(search->independent.items[i], monomial) == 0) return true;
  return false;
}

// Those so far, then in ascending order the monomials of a degree whose divisors all are.
static Monomials monomials_up_to(const Search *search, size_t degree) {
  Arena *arena = search->logic->arena;
  Monomials monomials = search->independent;
  vector_detach(arena, &monomials);
  for (Dimension last = 0; last < search->samples.columns; last++)
    for (size_t i = 0; i < search->independent.count; i++) {
      Monomial lower = search->independent.items[i];
      if (lower.degree + 1 != degree || (lower.degree && lower.factors[lower.degree - 1] > last))
        continue;
      Monomial monomial =
          monomial_multiply(arena, lower, polynomial_dimension(arena, last).summands[0].monomial);
      bool is_new = true;
      for (size_t j = 0; j < degree; j++)
        is_new &= is_independent(search, monomial_without(arena, monomial, j));
      if (is_new) vector_push(arena, &monomials, monomial);
    }
  return monomials;
}

// The widest unsigned type among the variables that change, as a modulus. 0 if there is none.
static Rational modulus_of(const Search *search, Polynomial polynomial) {
  Rational modulus = rational(0);
  for (Dimension i = 0; i < search->head->changing; i++) {
    Range range = term_range(search->logic, search->head->terms.items[i]);
    if (polynomial_degree_in(polynomial, i) && range_at_least(range, rational(0)) &&
        range.has_high && rational_compare(range.high, modulus) >= 0)
      modulus = rational_add(search->logic->arena, range.high, rational(1));
  }
  return modulus;
}

// Where arithmetic wraps around, an equation may hold only modulo the type's size.
static void guess(Search *search, Polynomial polynomial) {
  Logic *logic = search->logic;
  if (polynomial.count > MAX_SUMMANDS || search->guesses.count >= MAX_GUESSES) return;
  Ideal earlier =
      ideal_generate(logic->arena, logic_effort(logic).budget, search->zeros, (Bitset){0});
  if (ideal_reduce(&earlier, polynomial).polynomial.count == 0) return;
  vector_push(logic->arena, &search->zeros, polynomial);
  Term term = term_at_coordinates(logic, polynomial, search->head->terms);
  Formula equation = formula_atom(logic, FORMULA_ZERO, term);
  if (!equation->term) return;
  formulas_include(logic, &search->guesses, equation);
  if (polynomial_degree(polynomial) < 2) return;
  search->is_nonlinear = true;
  Rational modulus = modulus_of(search, polynomial);
  if (rational_sign(modulus) > 0)
    formulas_include(
        logic, &search->guesses,
        formula_atom(logic, FORMULA_ZERO, term_modulo(logic, equation->term, modulus)));
}

// False if there are too many monomials for the samples or for the budget.
static bool search_degree(Search *search, size_t degree) {
  Arena *arena = search->logic->arena;
  Monomials monomials = monomials_up_to(search, degree);
  size_t count = monomials.count, rows = search->samples.rows;
  if (count > MAX_MONOMIALS || 3 * count > 2 * rows || count == search->independent.count ||
      !logic_spend(search->logic, (int64_t)(rows * count * (count + 60)) / 400))
    return false;
  Matrix values = matrix_zero(arena, rows, count);
  for (size_t i = 0; i < rows; i++)
    for (size_t j = 0; j < count; j++) {
      Rational *value = matrix_at(values, i, j);
      *value = rational(1);
      for (size_t k = 0; k < monomials.items[j].degree; k++)
        *value = rational_multiply(arena, *value,
                                   *matrix_at(search->samples, i, monomials.items[j].factors[k]));
    }
  Matrix kernel = matrix_guess_kernel(arena, values, MAX_COEFFICIENT_BITS);
  Bitset dependent = bitset_create(arena, count);
  for (size_t i = 0; i < kernel.rows; i++) {
    Summand *summands = arena_array(arena, Summand, count);
    size_t last = 0;
    for (size_t j = 0; j < count; j++) {
      summands[j] = (Summand){*matrix_at(kernel, i, j), monomials.items[j]};
      if (rational_sign(summands[j].coefficient)) last = j;
    }
    bitset_add(dependent, last);
    guess(search, polynomial_collect(arena, summands, count));
  }
  search->independent.count = 0;
  for (size_t j = 0; j < count; j++)
    if (!bitset_has(dependent, j)) vector_push(arena, &search->independent, monomials.items[j]);
  return true;
}

// Whether on all samples a variable is a power of two times a unit, and not always the same few.
// The unit is the term of that number, or 1 past the last.
static bool doubles(const Search *search, size_t variable, size_t unit) {
  uint64_t powers = 0;
  for (size_t i = 0; i < search->samples.rows; i++) {
    Rational size =
        unit < search->samples.columns ? *matrix_at(search->samples, i, unit) : rational(1);
    int64_t ratio = 0;
    if (rational_sign(size) <= 0 ||
        !rational_to_int(
            rational_divide(search->logic->arena, *matrix_at(search->samples, i, variable), size),
            &ratio) ||
        ratio <= 0 || (ratio & (ratio - 1)) != 0)
      return false;
    powers |= (uint64_t)ratio;
  }
  return __builtin_popcountll(powers) >= MIN_POWERS;
}

// A variable that was doubled can be halved exactly, which a polynomial equality may rest on.
static void guess_powers_of_two(Search *search) {
  Logic *logic = search->logic;
  Terms terms = search->head->terms;
  for (size_t unit = terms.count + 1; unit-- > search->head->changing;)
    for (size_t i = 0; i < search->head->changing; i++) {
      if (!doubles(search, i, unit)) continue;
      Term size = unit < terms.count ? terms.items[unit] : term_integer(logic, 1);
      Term ratio = term_quotient(logic, terms.items[i], size);
      Term power = term_power(logic, term_integer(logic, 2), term_log(logic, rational(2), ratio));
      formulas_include(logic, &search->guesses,
                       formula_equal(logic, terms.items[i], term_multiply(logic, size, power)));
      search->is_nonlinear = true;
      return;
    }
}

static bool is_halved(const Head *head) {
  const Analysis *analysis = head->analysis;
  Survey survey = {.logic = analysis->logic};
  survey_values(&survey, &analysis->model->vocabulary,
                analysis->regions[head->visit->loop->index].walk.end.values);
  for (size_t i = 0; i < survey.symbols.count; i++)
    if (survey.symbols.items[i]->kind == SYMBOL_FLOOR) return true;
  return false;
}

// Linear bounds that could not be shown without the equalities may be shown with them.
static void guess_bounds(Search *search) {
  Logic *logic = search->logic;
  const Head *head = search->head;
  Formulas bounds = true_on_samples(head, search->samples, guess_invariants(head));
  Solver *solver = solver_open(logic);
  solver_assert(solver, head->analysis->model->invariants[head->visit->loop->index]);
  solver_assert(solver, formula_all(logic, search->guesses));
  Formula known = formula_all(logic, implied_candidates(logic, solver, bounds));
  solver_close(solver);
  for (size_t i = 0; i < bounds.count && search->guesses.count < MAX_GUESSES; i++)
    if (formula_and(logic, known, bounds.items[i]) != known &&
        survey_of_formula(logic, bounds.items[i]).products.count == 0)
      formulas_include(logic, &search->guesses, bounds.items[i]);
}

static bool guess_and_keep(Analysis *analysis) {
  Logic *logic = analysis->logic;
  Arena *arena = logic->arena;
  const Walk *walk = &analysis->regions[0].walk;
  VECTOR(Head) heads = {0};
  for (size_t i = 0; i < walk->loops.count && heads.count < MAX_HEADS; i++) {
    Head head = describe_head(analysis, &walk->loops.items[i]);
    if (head.changing > 1 && !analysis->regions[head.visit->loop->index].star.is_closed)
      vector_push(arena, &heads, head);
  }
  if (heads.count == 0) return false;
  logic_enter(logic, logic_share(logic, work_for(analysis->options, TASK_SAMPLES)));
  Matrix *samples = sample_heads(analysis->model, heads.items, heads.count, SAMPLES);
  logic_leave(logic);

  Formulas *guesses = arena_array(arena, Formulas, analysis->model->nest.loops.count);
  bool is_worthwhile = false;
  for (size_t i = 0; i < heads.count; i++) {
    Search search = {&heads.items[i], logic, .samples = samples[i]};
    vector_push(arena, &search.independent, (Monomial){0});
    for (size_t degree = 1; degree <= MAX_DEGREE && search_degree(&search, degree);) degree++;
    if (is_halved(search.head)) guess_powers_of_two(&search);
    if (search.is_nonlinear && has_open_check(analysis)) guess_bounds(&search);
    guesses[heads.items[i].visit->loop->index] = search.guesses;
    is_worthwhile |= search.is_nonlinear;
  }
  return is_worthwhile && keep_inductive(analysis, guesses);
}

bool infer_polynomials(Analysis *analysis, Effort effort) {
  logic_enter(analysis->logic, effort);
  bool is_stronger = guess_and_keep(analysis);
  logic_leave(analysis->logic);
  return is_stronger;
}
