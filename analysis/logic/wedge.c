#include "summa/wedge.h"

#include "saturation.h"

#include "summa/rewrite.h"

enum { MAX_NEW_COORDINATES = 12, MAX_ROUNDS = 30, JOINS_BEFORE_WIDENING = 10 };

static size_t position_in(Terms terms, Term term) {
  size_t at = 0;
  while (at < terms.count && terms.items[at] != term) at++;
  return at;
}

static Terms united(Logic *logic, Terms left, Terms right) {
  Terms all = {0};
  for (size_t i = 0; i < left.count + right.count; i++)
    terms_include(logic, &all, i < left.count ? left.items[i] : right.items[i - left.count]);
  return all;
}

Polynomial linear_form(Logic *logic, Terms *coordinates, Term term) {
  Arena *arena = logic->arena;
  size_t count = term->polynomial.count;
  Summand *summands = arena_copy(arena, term->polynomial.summands, count * sizeof *summands);
  for (size_t i = 0; i < count && summands[i].monomial.degree > 0; i++) {
    Term monomial = term_of_monomial(logic, summands[i].monomial);
    terms_include(logic, coordinates, monomial);
    Dimension dimension = (Dimension)position_in(*coordinates, monomial);
    summands[i].monomial = (Monomial){1, arena_copy(arena, &dimension, sizeof dimension)};
  }
  return polynomial_collect(arena, summands, count);
}

static void constrain(Logic *logic, Wedge *wedge, Term term, bool is_equality) {
  Polynomial expression = linear_form(logic, &wedge->coordinates, term);
  vector_push(logic->arena, &wedge->constraints, (Constraint){expression, is_equality});
}

static void constrain_by(Logic *logic, Wedge *wedge, Wedge other) {
  for (size_t i = 0; i < other.constraints.count; i++) {
    Constraint each = other.constraints.items[i];
    constrain(logic, wedge, term_at_coordinates(logic, each.expression, other.coordinates),
              each.is_equality);
  }
}

Wedge wedge_of_atoms(Logic *logic, Formulas atoms) {
  Wedge wedge = {0};
  for (size_t i = 0; i < atoms.count; i++)
    if (atoms.items[i]->term)
      constrain(logic, &wedge, atoms.items[i]->term, atoms.items[i]->kind == FORMULA_ZERO);
  return wedge;
}

Formula wedge_formula(Logic *logic, Wedge wedge) {
  return constraints_formula(logic, wedge.constraints, wedge.coordinates);
}

Wedge wedge_meet(Logic *logic, Wedge left, Wedge right) {
  Wedge both = {.coordinates = united(logic, left.coordinates, right.coordinates)};
  constrain_by(logic, &both, left);
  constrain_by(logic, &both, right);
  return both;
}

Constraints wedge_image(Logic *logic, Wedge wedge, Terms terms) {
  Wedge graph = {0};
  for (size_t i = 0; i < terms.count; i++)
    vector_push(logic->arena, &graph.coordinates, term_auxiliary(logic));
  for (size_t i = 0; i < terms.count; i++)
    constrain(logic, &graph, term_subtract(logic, graph.coordinates.items[i], terms.items[i]),
              true);
  constrain_by(logic, &graph, wedge);
  return polyhedron_project(logic->arena, logic_effort(logic), graph.coordinates.count,
                            graph.constraints, terms.count);
}

static void watch_all(Solver *solver, Terms terms, size_t first) {
  for (size_t i = first; i < terms.count; i++) solver_watch(solver, terms.items[i]);
}

// The solver's implicant, with what one pass of the rules infers from it. The lemmas that justify
// that are left in `lemmas`.
static Formula strengthened_implicant(Solver *solver, Formulas *lemmas) {
  Arena *arena = arena_create();
  Saturation saturation = saturation_open(solver, arena);
  apply_every_rule(&saturation);
  Formula implicant = formula_and(solver->logic, formula_all(solver->logic, saturation.atoms),
                                  formula_all(solver->logic, saturation.conclusions));
  *lemmas = saturation.lemmas;
  arena_destroy(arena);
  return implicant;
}

// With what the inference rules add, over its own coordinates and these.
static Wedge strengthened(Logic *logic, Wedge wedge, Terms coordinates) {
  Wedge stronger = {.coordinates = united(logic, coordinates, wedge.coordinates)};
  Solver *solver = solver_open(logic);
  solver_assert(solver, wedge_formula(logic, wedge));
  watch_all(solver, stronger.coordinates, 0);
  Formulas lemmas = {0};
  if (solver_check(solver) == SATISFIABLE) strengthened_implicant(solver, &lemmas);
  solver_add_lemmas(solver, lemmas);
  stronger.constraints = convex_hull(logic, solver, stronger.coordinates);
  solver_close(solver);
  constrain_by(logic, &stronger, wedge);
  return stronger;
}

static Constraints over_coordinates(Logic *logic, Wedge wedge, Terms coordinates) {
  if (wedge.coordinates.count < coordinates.count) wedge = strengthened(logic, wedge, coordinates);
  return wedge_meet(logic, (Wedge){.coordinates = coordinates}, wedge).constraints;
}

Wedge wedge_join(Logic *logic, Wedge left, Wedge right) {
  Terms coordinates = united(logic, left.coordinates, right.coordinates);
  Constraints first = over_coordinates(logic, left, coordinates);
  Constraints second = over_coordinates(logic, right, coordinates);
  return (Wedge){coordinates, polyhedron_join(logic->arena, logic_effort(logic), coordinates.count,
                                              first, second)};
}

Wedge wedge_widen(Logic *logic, Wedge earlier, Wedge later) {
  Terms common = {0};
  for (size_t i = 0; i < earlier.coordinates.count; i++)
    if (position_in(later.coordinates, earlier.coordinates.items[i]) < later.coordinates.count)
      vector_push(logic->arena, &common, earlier.coordinates.items[i]);
  Constraints first = wedge_image(logic, earlier, common),
              second = wedge_image(logic, later, common);
  return (Wedge){common,
                 polyhedron_widen(logic->arena, logic_effort(logic), common.count, first, second)};
}

// An eliminated function whose operands reduce to kept ones, made anew from those. Otherwise null.
static Term kept_function(Saturation *saturation, const Symbol *symbol) {
  Term operands[2];
  if (!symbol_is_nonlinear(symbol) || !bitset_has(saturation->ideal.eliminated, symbol->id))
    return NULL;
  for (size_t i = 0; i < 2; i++) {
    Polynomial normal =
        ideal_reduce(&saturation->ideal, symbol->operands[i]->polynomial).polynomial;
    if (ideal_eliminates(&saturation->ideal, normal)) return NULL;
    operands[i] = kept_term(saturation, normal);
  }
  return term_operation(saturation->logic, symbol->kind, NULL, operands[0], operands[1]);
}

// Keeps each function that can be kept, by an equation with its new form. True if there was one.
static bool keep_functions(Saturation *saturation, Terms *coordinates, Map *done) {
  Logic *logic = saturation->logic;
  bool found = false;
  for (size_t i = 0, count = saturation->symbols.count; i < count; i++) {
    const Symbol *symbol = saturation->symbols.items[i];
    Term same = map_get(done, symbol->id) ? NULL : kept_function(saturation, symbol);
    const Symbol *kept = same ? term_symbol(logic, same) : NULL;
    if (!kept || kept->kind != symbol->kind) continue;
    map_put(saturation->arena, done, symbol->id, same);
    terms_include(logic, coordinates, same);
    add_atom(saturation, formula_equal(logic, symbol->term, same));
    found = true;
  }
  return found;
}

static void eliminate_all_but(Saturation *saturation, Terms kept) {
  Bitset eliminated = bitset_create(saturation->arena, saturation->logic->symbols.count);
  for (size_t i = 0; i < saturation->symbols.count; i++)
    if (position_in(kept, saturation->symbols.items[i]->term) == kept.count)
      bitset_add(eliminated, saturation->symbols.items[i]->id);
  generate_ideal(saturation, eliminated);
}

static void add_kept_products(Saturation *saturation, Terms *coordinates, Polynomial polynomial) {
  for (size_t i = 0; i < polynomial.count && polynomial.summands[i].monomial.degree > 1; i++) {
    Polynomial product = {1, &(Summand){rational(1), polynomial.summands[i].monomial}};
    if (!ideal_eliminates(&saturation->ideal, product))
      terms_include(saturation->logic, coordinates, kept_term(saturation, product));
  }
}

Terms wedge_coordinates(Solver *solver, Terms kept) {
  Arena *arena = arena_create();
  Saturation saturation = saturation_open(solver, arena);
  Terms coordinates = united(solver->logic, kept, (Terms){0});
  if (saturation.products.count > 0 || has_functions(&saturation)) {
    apply_function_rules(&saturation);
    eliminate_all_but(&saturation, coordinates);
    if (add_implied_equations(&saturation)) eliminate_all_but(&saturation, coordinates);
    for (Map done = {0}; keep_functions(&saturation, &coordinates, &done);)
      eliminate_all_but(&saturation, coordinates);
  }
  // Equations first, since only the first few new coordinates are taken.
  for (size_t i = 0; i < saturation.ideal.rules.count; i++) {
    Polynomial member = saturation.ideal.rules.items[i].member.polynomial;
    if (!ideal_eliminates(&saturation.ideal, member))
      add_kept_products(&saturation, &coordinates, member);
  }
  for (size_t i = 0; i < saturation.products.count; i++) {
    Polynomial product = saturation.products.items[i]->polynomial;
    if (ideal_eliminates(&saturation.ideal, product))
      product = ideal_reduce(&saturation.ideal, product).polynomial;
    add_kept_products(&saturation, &coordinates, product);
  }
  arena_destroy(arena);
  if (coordinates.count > kept.count + MAX_NEW_COORDINATES)
    coordinates.count = kept.count + MAX_NEW_COORDINATES;
  return coordinates;
}

typedef struct {
  Solver *solver;
  Terms kept, coordinates;
  Wedge wedge;
  size_t joins;
} Abstraction;

// The second half of projection, which is linear. False if the implicant has no model.
static bool project(Abstraction *abstraction, Formula implicant, Wedge *piece) {
  Logic *logic = abstraction->solver->logic;
  Solver *solver = solver_open(logic);
  solver->is_linear = true;
  solver_assert(solver, implicant);
  watch_all(solver, abstraction->coordinates, 0);
  bool has_model = solver_check(solver) == SATISFIABLE;
  piece->coordinates = abstraction->coordinates;
  if (has_model)
    piece->constraints =
        modest_part(logic->arena, project_model(logic, solver, piece->coordinates));
  solver_close(solver);
  return has_model;
}

static void cover(Abstraction *abstraction, Wedge piece) {
  Logic *logic = abstraction->solver->logic;
  Wedge earlier = abstraction->joins++ ? abstraction->wedge : piece;
  Wedge later = wedge_join(logic, earlier, piece);
  later.constraints = modest_part(logic->arena, later.constraints);
  abstraction->wedge =
      abstraction->joins > JOINS_BEFORE_WIDENING ? wedge_widen(logic, earlier, later) : later;
}

// Covers a model outside the wedge, or else adds the coordinates that it needs.
static Answer grow(Abstraction *abstraction) {
  Solver *solver = abstraction->solver;
  Logic *logic = solver->logic;
  size_t asserted = solver->asserted.count, known = abstraction->coordinates.count;
  solver_push(solver);
  if (abstraction->joins)
    solver_assert(solver, formula_not(logic, wedge_formula(logic, abstraction->wedge)));
  Answer answer = solver_check(solver);
  // The implicant is one of the formula alone, so that it covers more than is missing.
  solver->asserted.count = asserted;
  Formula implicant = NULL;
  Formulas lemmas = {0};
  if (answer == SATISFIABLE) {
    Terms needed =
        united(logic, abstraction->coordinates, wedge_coordinates(solver, abstraction->kept));
    if (needed.count <= abstraction->kept.count + MAX_NEW_COORDINATES)
      abstraction->coordinates = needed;
    if (abstraction->coordinates.count == known)
      implicant = strengthened_implicant(solver, &lemmas);
  }
  solver_pop(solver);
  watch_all(solver, abstraction->coordinates, known);
  solver_add_lemmas(solver, lemmas);
  Wedge piece = {0};
  if (implicant && project(abstraction, implicant, &piece)) cover(abstraction, piece);
  return answer;
}

// The solver's last answer is the proof, so nothing before it needs to be trusted.
Wedge wedge_abstract(Logic *logic, Solver *solver, Terms kept) {
  Abstraction abstraction = {solver, kept, .coordinates = kept};
  solver_push(solver);
  watch_all(solver, kept, 0);
  Answer answer = SATISFIABLE;
  for (size_t round = 0; answer == SATISFIABLE && round < MAX_ROUNDS; round++) {
    answer = grow(&abstraction);
    if (abstraction.joins && abstraction.wedge.constraints.count == 0) break;
  }
  Wedge wedge = abstraction.wedge;
  if (answer != UNSATISFIABLE)
    wedge.constraints = implied_constraints(logic, solver, wedge.constraints, wedge.coordinates);
  else if (!abstraction.joins)
    constrain(logic, &wedge, term_integer(logic, -1), false);
  solver_pop(solver);
  return wedge;
}
