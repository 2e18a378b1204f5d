// Height-based recurrences, after Breck, Cyphert, Kincaid and Reps, "Templates and Recurrences:
// Better Together".
//
// The calls of a run form a tree. Terms that are at most 0 in the base case are supposed to be
// bounded by unknown functions of the tree's height. One unfolding under that hypothesis bounds
// each at the next height, which is a recurrence, and the descent to a base case bounds the height.
#include "bounding.h"
#include "descent.h"

#include "summa/closed_form.h"

enum { MAX_TERMS_PER_MEMBER = 8, MAX_TERMS = 16, MAX_MEMBERS = 4, MAX_REWRITTEN_SIZE = 600 };

// Which runs the functions' values at h speak of.
typedef enum {
  TREES_LOW,  // those with no leaf deeper than h. The functions only grow, so these are upper
              // bounds.
  TREES_TALL, // those with no leaf nearer than h. The functions may fall: lower bounds.
  TREES_FULL, // those with every leaf at h, where the inputs fix that for all runs: both.
} Trees;

typedef struct {
  Component *component;
  Logic *logic;
  Term counter;     // of the descent
  Formula *descent; // for each member, that it has a leaf so many calls below it
  Term *levels;     // for each member, a term that is that number if it is positive; or null
  Term height;
} Heights;

// The runs that make no call. A member that has none gets the lowest that it has, as a source of
// terms: any term is at most 0 in all of no base cases.
static Formula *lowest_runs(const Component *component, const Formula *bases) {
  Formula *lowest =
      arena_copy(component->logic->arena, (const void *)bases, component->count * sizeof *bases);
  for (size_t round = 1; round < component->count; round++)
    for (size_t i = 0; i < component->count; i++)
      if (formula_is_false(lowest[i])) lowest[i] = unfold(component, i, lowest);
  return lowest;
}

static void include_faces(Logic *logic, Solver *solver, Terms coordinates, Terms *terms) {
  Constraints hull = convex_hull(logic, solver, coordinates);
  for (size_t i = 0; i < hull.count; i++) {
    Term face = term_at_coordinates(logic, hull.items[i].expression, coordinates);
    if (term_is_constant(face, NULL)) continue;
    Rational content = polynomial_content(logic->arena, face->polynomial);
    face = term_scale(logic, face, rational_divide(logic->arena, rational(1), content));
    terms_include(logic, terms, term_negate(logic, face));
    if (hull.items[i].is_equality) terms_include(logic, terms, face);
  }
}

// Those about how one output changes come first, since a hull may mix them with the inputs.
static Terms bounded_terms(Logic *logic, const Member *member, Formula base) {
  Terms coordinates = hull_coordinates(logic, member), terms = {0};
  Solver *solver = solver_open(logic);
  solver_assert(solver, base);
  for (size_t i = member->relevant.count; i < coordinates.count; i++) {
    Term input = input_of_output(member, i - member->relevant.count);
    Term change = input ? term_subtract(logic, coordinates.items[i], input) : coordinates.items[i];
    include_faces(logic, solver, (Terms){&change, 1, 1}, &terms);
  }
  include_faces(logic, solver, coordinates, &terms);
  solver_close(solver);
  return terms;
}

static bool is_about_inputs(const Heights *heights, size_t member, Term term) {
  Survey survey = survey_of_term(heights->logic, term);
  return is_over(&survey, heights->component->members[member].inputs);
}

static void suppose(const Heights *heights, Boundings *boundings, Trees trees, size_t member,
                    Term term) {
  Logic *logic = heights->logic;
  Term bound = term_fresh(logic, (Origin){ORIGIN_VARIABLE, NULL, .site = IR_NONE},
                          trees == TREES_LOW ? range_from(rational(0)) : (Range){0});
  vector_push(logic->arena, boundings, (Bounding){member, term, .bound = bound});
}

static Boundings first_boundings(const Heights *heights, const Formula *bases, Trees trees) {
  const Component *component = heights->component;
  const Formula *lowest = lowest_runs(component, bases);
  Boundings boundings = {0};
  for (size_t i = 0; i < component->count; i++) {
    Terms terms = bounded_terms(heights->logic, &component->members[i], lowest[i]);
    size_t room = MAX_TERMS / component->count;
    room = boundings.count + (room < MAX_TERMS_PER_MEMBER ? room : MAX_TERMS_PER_MEMBER);
    for (size_t j = 0; j < terms.count && boundings.count < room; j++)
      if (trees != TREES_FULL || !is_about_inputs(heights, i, terms.items[j]))
        suppose(heights, &boundings, trees, i, terms.items[j]);
  }
  return boundings;
}

// What else is known of a run one level above those of the hypothesis.
static Formula is_one_higher(const Heights *heights, Trees trees, size_t member) {
  Logic *logic = heights->logic;
  if (trees == TREES_FULL) return formula_equal(logic, heights->levels[member], heights->height);
  Formula calls = formula_truth(logic, trees == TREES_LOW);
  Steps steps = heights->component->steps;
  for (size_t i = 0; i < steps.count; i++)
    if (steps.items[i].caller == member) calls = formula_or(logic, calls, steps.items[i].guard);
  return formula_hiding(logic, calls, (Terms){0});
}

// A place for the term to bound, then what its bound may be made of.
static Terms recurrence_coordinates(const Heights *heights, Boundings boundings, Trees trees,
                                    Formula unfolded) {
  Logic *logic = heights->logic;
  Terms coordinates = {0};
  vector_push(logic->arena, &coordinates, term_integer(logic, 0));
  Survey survey = survey_of_formula(logic, unfolded);
  bool is_polynomial = survey.products.count > 0;
  for (size_t i = 0; i < boundings.count; i++) {
    Bounding each = boundings.items[i];
    if (!survey_has(&survey, each.bound)) continue;
    vector_push(logic->arena, &coordinates, each.bound);
    if (is_polynomial && trees == TREES_LOW && is_about_inputs(heights, each.member, each.term))
      vector_push(logic->arena, &coordinates, term_multiply(logic, each.bound, each.bound));
  }
  if (trees == TREES_FULL) vector_push(logic->arena, &coordinates, heights->height);
  if (trees == TREES_FULL && is_polynomial)
    vector_push(logic->arena, &coordinates, term_multiply(logic, heights->height, heights->height));
  return coordinates;
}

// The upper bound on the first coordinate that a face gives. Null if there is none, or if it falls
// when a bound grows.
static Term next_bound(const Heights *heights, Trees trees, Polynomial face, Terms coordinates) {
  Logic *logic = heights->logic;
  Rational own = polynomial_slope(face, 0);
  if (rational_sign(own) >= 0) return NULL;
  Term next = term_scale(logic, term_at_coordinates(logic, face, coordinates),
                         rational_divide(logic->arena, rational(-1), own));
  for (size_t i = 0; i < next->polynomial.count; i++) {
    Summand each = next->polynomial.summands[i];
    if (each.monomial.degree > 0 && rational_sign(each.coefficient) < 0 &&
        logic->symbols.items[each.monomial.factors[0]]->term != heights->height)
      return NULL;
  }
  Rational constant = polynomial_constant_part(next->polynomial);
  if (trees == TREES_LOW && rational_sign(constant) < 0)
    next = term_subtract(logic, next, term_constant(logic, constant));
  return next;
}

static void extract(const Heights *heights, Trees trees, Bounding *bounding, Solver *solver,
                    Terms coordinates) {
  Logic *logic = heights->logic;
  coordinates.items[0] = bounding->term;
  Constraints hull = convex_hull(logic, solver, coordinates);
  coordinates.items[0] = term_integer(logic, 0);
  for (size_t i = 0; i < hull.count; i++)
    for (int64_t sign = 1; sign >= (hull.items[i].is_equality ? -1 : 1); sign -= 2) {
      Polynomial face = polynomial_scale(logic->arena, hull.items[i].expression, rational(sign));
      Term next = next_bound(heights, trees, face, coordinates);
      if (next) terms_include(logic, &bounding->nexts, next);
    }
}

// A loop that runs a fixed number of times leaves products of a bound and its count.
static Formula with_fixed_counts(Logic *logic, Formula formula) {
  if (formula->term || logic_is_exhausted(logic)) return formula;
  Substitution fixed = {.logic = logic};
  for (size_t i = 0; formula->kind == FORMULA_AND && i < formula->count; i++) {
    if (formula->parts[i]->kind != FORMULA_ZERO) continue;
    Term zero = formula->parts[i]->term;
    const Symbol *symbol =
        term_symbol(logic, term_of(logic, polynomial_variable_part(zero->polynomial)));
    if (symbol && symbol->kind == SYMBOL_FREE && symbol->origin.kind == ORIGIN_LOOP)
      substitution_bind(&fixed, symbol->term, term_subtract(logic, symbol->term, zero));
  }
  Formulas parts = {0};
  for (size_t i = 0; i < formula->count; i++) {
    Formula part = formula->parts[i];
    // The equation itself stays, since the symbol may be named outside.
    bool defines =
        part->kind == FORMULA_ZERO && polynomial_variable_part(part->term->polynomial).count == 1;
    vector_push(logic->arena, &parts,
                defines ? part : with_fixed_counts(logic, substitute_formula(&fixed, part)));
  }
  return formula->kind == FORMULA_AND ? formula_all(logic, parts) : formula_any(logic, parts);
}

static void find_recurrences(const Heights *heights, Boundings boundings, Trees trees) {
  Logic *logic = heights->logic;
  const Component *component = heights->component;
  Formula *hypotheses = same_for_all(component, true);
  for (size_t i = 0; i < boundings.count; i++) {
    Bounding each = boundings.items[i];
    hypotheses[each.member] =
        formula_and(logic, hypotheses[each.member], formula_at_most(logic, each.term, each.bound));
  }
  for (size_t i = 0; i < component->count; i++) {
    Formula unfolded = unfold(component, i, hypotheses);
    Survey survey = survey_of_formula(logic, unfolded);
    if (survey.products.count > 0 && survey.size <= MAX_REWRITTEN_SIZE)
      unfolded = with_fixed_counts(logic, unfolded);
    Terms coordinates = recurrence_coordinates(heights, boundings, trees, unfolded);
    Solver *solver = solver_open(logic);
    solver_assert(solver, formula_and(logic, unfolded, is_one_higher(heights, trees, i)));
    for (size_t j = 0; j < boundings.count; j++)
      if (boundings.items[j].member == i)
        extract(heights, trees, &boundings.items[j], solver, coordinates);
    solver_close(solver);
  }
}

// What the solved functions say of one member, whose tree has a leaf `depth` calls below it.
static Formula solved_bounds(const Heights *heights, Boundings boundings, size_t member,
                             Term depth) {
  Logic *logic = heights->logic;
  Formula bounds = formula_truth(logic, true);
  for (size_t i = 0; i < boundings.count; i++) {
    Bounding each = boundings.items[i];
    ClosedForm form;
    if (each.member == member && each.is_solved && !is_about_inputs(heights, member, each.term) &&
        closed_form(logic, each.solution, depth, &form) &&
        form.denominator == term_integer(logic, 1))
      bounds = formula_and(logic, bounds, formula_at_most(logic, each.term, form.numerator));
  }
  return bounds;
}

// In a full tree the recurrences that start lowest may be exact, so they are solved too.
static void add_bounds(const Heights *heights, Boundings boundings, Trees trees,
                       Formula *relations) {
  Logic *logic = heights->logic;
  find_recurrences(heights, boundings, trees);
  Boundings eager = trees == TREES_FULL ? boundings : (Boundings){0};
  if (eager.count) vector_detach(logic->arena, &eager);
  solve_boundings(logic, boundings, heights->height, PREFER_GENTLE);
  solve_boundings(logic, eager, heights->height, PREFER_LOW_START);
  for (size_t member = 0; member < heights->component->count; member++) {
    Term depth =
        term_fresh(logic, (Origin){ORIGIN_LOOP, NULL, .site = IR_NONE}, range_from(rational(0)));
    Formula bounds = formula_and(logic, solved_bounds(heights, eager, member, depth),
                                 solved_bounds(heights, boundings, member, depth));
    Substitution at_depth = {.logic = logic, .renames = true};
    substitution_bind(&at_depth, heights->counter, depth);
    Survey survey = survey_of_formula(logic, bounds);
    if (survey_has(&survey, depth))
      bounds = formula_and(logic, bounds, substitute_formula(&at_depth, heights->descent[member]));
    relations[member] = formula_and(logic, relations[member], bounds);
  }
}

// A tall tree of height 1 is any tree, so only terms that are never above 0 can start from there.
static Boundings never_positive(const Heights *heights, Boundings low) {
  Boundings boundings = {0};
  for (size_t i = 0; i < low.count; i++)
    if (low.items[i].is_solved && low.items[i].solution.count == 0)
      suppose(heights, &boundings, TREES_TALL, low.items[i].member, low.items[i].term);
  return boundings;
}

// One polyhedron for a call that is a leaf and one for the others, unless sizes are divided.
static Formula shortened(const Heights *heights, const Member *member, Formula descent) {
  Logic *logic = heights->logic;
  Survey survey = survey_of_formula(logic, descent);
  if (has_function(&survey)) return descent;
  Terms coordinates = {0};
  vector_push(logic->arena, &coordinates, heights->counter);
  for (size_t i = 0; i < member->relevant.count; i++)
    vector_push(logic->arena, &coordinates, member->relevant.items[i]);
  Formula pieces[] = {formula_atom(logic, FORMULA_ZERO, heights->counter),
                      formula_less(logic, term_integer(logic, 0), heights->counter)};
  for (size_t i = 0; i < 2; i++) {
    Solver *solver = solver_open(logic);
    solver_assert(solver, formula_and(logic, descent, pieces[i]));
    pieces[i] = formula_and(
        logic, pieces[i],
        constraints_formula(logic, convex_hull(logic, solver, coordinates), coordinates));
    solver_close(solver);
  }
  return formula_or(logic, pieces[0], pieces[1]);
}

// True if the inputs fix the depth of all leaves, in every member.
static bool find_depths(Heights *heights, const Formula *bases) {
  Logic *logic = heights->logic;
  Component *component = heights->component;
  const Descent *descent = descent_of_steps(component);
  heights->counter = descent_counter(descent);
  Formula *leaves = same_for_all(component, false);
  for (size_t i = 0; i < component->count; i++)
    leaves[i] = formula_and(logic, formula_hiding(logic, bases[i], component->members[i].outputs),
                            formula_atom(logic, FORMULA_ZERO, heights->counter));
  heights->descent = descent_reaches(descent, leaves);
  for (size_t i = 0; i < component->count; i++)
    heights->descent[i] = shortened(heights, &component->members[i], heights->descent[i]);
  for (size_t i = 0; i < component->count; i++) {
    heights->levels[i] =
        determine_count(logic, &component->members[i], heights->descent[i], heights->counter);
    if (!heights->levels[i]) return false;
  }
  return true;
}

Formula *relations_by_heights(Component *component) {
  if (component->count > MAX_MEMBERS) return NULL;
  Logic *logic = component->logic;
  Heights heights = {component, logic, .levels = arena_array(logic->arena, Term, component->count),
                     .height = term_fresh(logic, (Origin){ORIGIN_VARIABLE, NULL, .site = IR_NONE},
                                          range_from(rational(1)))};
  Formula *never = same_for_all(component, false), *bases = same_for_all(component, false);
  for (size_t i = 0; i < component->count; i++) bases[i] = unfold(component, i, never);
  Trees trees = find_depths(&heights, bases) ? TREES_FULL : TREES_LOW;
  Formula *relations = same_for_all(component, true);
  Boundings boundings = first_boundings(&heights, bases, trees);
  add_bounds(&heights, boundings, trees, relations);
  if (trees == TREES_LOW) {
    boundings = never_positive(&heights, boundings);
    if (boundings.count) add_bounds(&heights, boundings, TREES_TALL, relations);
  }
  return relations;
}
