// One round of strengthening, and the part of it that rewrites by equations.
#include "saturation.h"

#include "summa/rewrite.h"
#include "tables.h"

enum { MAX_LEMMAS = 60, ROUNDS_PER_HULL = 3, FEW_REMAINDERS = 4 };

static Term symbol_term(Saturation *saturation, Dimension id) {
  return saturation->logic->symbols.items[id]->term;
}

Term kept_term(Saturation *saturation, Polynomial polynomial) {
  return term_of(saturation->logic, polynomial_copy(saturation->logic->arena, polynomial));
}

static Rational monomial_value(Saturation *saturation, Monomial monomial);

static Rational true_product(Saturation *saturation, Monomial monomial) {
  Rational value = rational(1);
  for (size_t i = 0; i < monomial.degree; i++)
    value = rational_multiply(saturation->arena, value,
                              monomial_value(saturation, (Monomial){1, &monomial.factors[i]}));
  return value;
}

static Rational monomial_value(Saturation *saturation, Monomial monomial) {
  if (monomial.degree == 0) return rational(1);
  if (monomial.degree == 1)
    return solver_value(saturation->solver, symbol_term(saturation, monomial.factors[0]));
  Polynomial alone = {1, &(Summand){rational(1), monomial}};
  const Rational *known = map_get(&saturation->values, polynomial_hash(alone));
  if (known) return *known;
  Term product = find_term(saturation->logic, alone);
  Rational value = product && solver_knows(saturation->solver, product)
                       ? solver_value(saturation->solver, product)
                       : true_product(saturation, monomial);
  map_put(saturation->arena, &saturation->values, polynomial_hash(alone),
          arena_copy(saturation->arena, &value, sizeof value));
  return value;
}

Rational model_value(Saturation *saturation, Polynomial polynomial) {
  Rational sum = rational(0);
  for (size_t i = 0; i < polynomial.count; i++) {
    Summand each = polynomial.summands[i];
    sum = rational_add(saturation->arena, sum,
                       rational_multiply(saturation->arena, each.coefficient,
                                         monomial_value(saturation, each.monomial)));
  }
  logic_spend(saturation->logic, (int64_t)polynomial.count / 4);
  return sum;
}

static bool has_sign(Saturation *saturation, FormulaKind kind, Polynomial polynomial) {
  return atom_holds(kind, rational_sign(model_value(saturation, polynomial)));
}

static bool has_known_symbols(Saturation *saturation, Polynomial polynomial) {
  for (size_t i = 0; i < polynomial.count; i++)
    for (size_t j = 0; j < polynomial.summands[i].monomial.degree; j++)
      if (!solver_knows(saturation->solver,
                        symbol_term(saturation, polynomial.summands[i].monomial.factors[j])))
        return false;
  return true;
}

static bool model_holds(Saturation *saturation, Formula formula) {
  if (formula->term)
    return has_known_symbols(saturation, formula->term->polynomial) &&
           has_sign(saturation, formula->kind, formula->term->polynomial);
  bool is_and = formula->kind == FORMULA_AND;
  for (size_t i = 0; i < formula->count; i++)
    if (model_holds(saturation, formula->parts[i]) != is_and) return !is_and;
  return is_and;
}

bool is_wanted(Saturation *saturation, FormulaKind kind, Polynomial conclusion) {
  return saturation->lemmas.count < MAX_LEMMAS &&
         (saturation->is_eager || !has_sign(saturation, kind, conclusion));
}

static void note_term(Saturation *saturation, Term term) {
  Logic *logic = saturation->logic;
  for (size_t i = 0; i < term->polynomial.count; i++) {
    Monomial monomial = term->polynomial.summands[i].monomial;
    for (size_t j = 0; j < monomial.degree; j++) {
      const Symbol *symbol = logic->symbols.items[monomial.factors[j]];
      if (map_get(&saturation->noted, symbol->term->id)) continue;
      map_put(saturation->arena, &saturation->noted, symbol->term->id, symbol);
      vector_push(saturation->arena, &saturation->symbols, symbol);
    }
    Term product = monomial.degree > 1 ? term_of_monomial(logic, monomial) : NULL;
    if (!product || map_get(&saturation->noted, product->id)) continue;
    map_put(saturation->arena, &saturation->noted, product->id, product);
    vector_push(saturation->arena, &saturation->products, product);
  }
}

bool add_atom(Saturation *saturation, Formula atom) {
  for (size_t i = 0; i < saturation->atoms.count; i++)
    if (saturation->atoms.items[i] == atom) return false;
  if (!atom->term || atom->kind == FORMULA_NONZERO) return false;
  vector_push(saturation->arena, &saturation->atoms, atom);
  note_term(saturation, atom->term);
  return true;
}

bool bounds_by_constant(Saturation *saturation, Formula atom, Term term, Rational *end) {
  for (int64_t sign = -1; sign <= 1 && polynomial_variable_part(atom->term->polynomial).count ==
                                           polynomial_variable_part(term->polynomial).count;
       sign += 2) {
    Polynomial rest = polynomial_add_scaled(saturation->arena, term->polynomial, rational(sign),
                                            atom->term->polynomial);
    if (polynomial_degree(rest) > 0) continue;
    *end = rational_copy(saturation->logic->arena, polynomial_constant_part(rest));
    return true;
  }
  return false;
}

static void suggest(Saturation *saturation, Formula premises, Formula conclusion) {
  Formula lemma = formula_implies(saturation->logic, premises, conclusion);
  if (saturation->is_eager) vector_push(saturation->arena, &saturation->conclusions, conclusion);
  if (saturation->lemmas.count < MAX_LEMMAS && !solver_has_lemma(saturation->solver, lemma))
    formulas_include(saturation->logic, &saturation->lemmas, lemma);
}

void infer(Saturation *saturation, Formula premises, Formula conclusion) {
  Logic *logic = saturation->logic;
  if (formula_is_true(conclusion) || !model_holds(saturation, premises)) return;
  bool holds = model_holds(saturation, conclusion);
  if (!holds || saturation->is_eager) suggest(saturation, premises, conclusion);
  if (!holds) return;
  Formulas parts = formula_conjuncts(logic, conclusion);
  bool is_new = false;
  for (size_t i = 0; i < parts.count; i++) is_new |= add_atom(saturation, parts.items[i]);
  if (is_new)
    vector_push(saturation->arena, &saturation->supporting,
                formula_implies(logic, premises, conclusion));
}

void conclude(Saturation *saturation, Formula premises, Sources sources, FormulaKind kind,
              Polynomial conclusion) {
  Logic *logic = saturation->logic;
  suggest(saturation, formula_and(logic, premises, premises_of(saturation, sources)),
          formula_atom(logic, kind, kept_term(saturation, conclusion)));
}

Formula premises_of(Saturation *saturation, Sources sources) {
  Formulas premises = {0};
  for (size_t i = 0; sources; i++, sources >>= 1)
    if (sources & 1) vector_push(saturation->arena, &premises, saturation->equations.items[i]);
  return formula_all(saturation->logic, premises);
}

Saturation saturation_open(Solver *solver, Arena *arena) {
  Saturation saturation = {solver, solver->logic, arena, .atoms = solver_bare_implicant(solver)};
  for (size_t i = 0; i < saturation.atoms.count; i++)
    note_term(&saturation, saturation.atoms.items[i]->term);
  for (size_t i = 0; i < solver->watched.count; i++)
    note_term(&saturation, solver->watched.items[i]);
  return saturation;
}

static void regenerate(Saturation *saturation, Bitset eliminated) {
  Polynomials generators = {0};
  for (size_t i = 0; i < saturation->equations.count; i++)
    vector_push(saturation->arena, &generators, saturation->equations.items[i]->term->polynomial);
  Effort effort = logic_effort(saturation->logic);
  Budget *share = budget_within(saturation->arena, effort.budget, effort.limits->ideal);
  saturation->ideal = ideal_generate(saturation->arena, share, generators, eliminated);
  saturation->ideal.budget = effort.budget;
}

// Two bounds that face each other are an equation. True if one was found.
static bool add_opposites(Saturation *saturation) {
  Arena *arena = saturation->arena;
  Map bounds = {0};
  size_t before = saturation->equations.count;
  for (size_t i = 0; i < saturation->atoms.count; i++) {
    Formula atom = saturation->atoms.items[i];
    if (atom->kind != FORMULA_NONNEGATIVE ||
        !has_sign(saturation, FORMULA_ZERO, atom->term->polynomial))
      continue;
    Polynomial bound = ideal_reduce(&saturation->ideal, atom->term->polynomial).polynomial;
    if (polynomial_degree(bound) == 0) continue;
    bound = polynomial_scale(arena, bound,
                             rational_divide(arena, rational(1), polynomial_content(arena, bound)));
    map_put(arena, &bounds, polynomial_hash(bound), atom);
    if (map_get(&bounds, polynomial_hash(polynomial_scale(arena, bound, rational(-1)))))
      vector_push(arena, &saturation->equations,
                  formula_raw_atom(saturation->logic, FORMULA_ZERO, atom->term));
  }
  return saturation->equations.count > before;
}

// A small remainder is one of a few cases, each of which is an equation.
static void fix_remainders(Saturation *saturation) {
  Logic *logic = saturation->logic;
  for (size_t i = 0; i < saturation->symbols.count; i++) {
    const Symbol *symbol = saturation->symbols.items[i];
    if (symbol->kind != SYMBOL_FLOOR ||
        !range_at_most(term_range(logic, symbol->operands[1]), rational(FEW_REMAINDERS)))
      continue;
    Term rest = term_subtract(logic, symbol->operands[0],
                              term_multiply(logic, symbol->operands[1], symbol->term));
    Term now = term_constant(logic, solver_value(saturation->solver, rest));
    add_atom(saturation, formula_raw_atom(logic, FORMULA_ZERO, term_subtract(logic, rest, now)));
  }
}

// Without wedges, only linear equations rewrite.
void generate_ideal(Saturation *saturation, Bitset eliminated) {
  bool takes_all = logic_uses(saturation->logic, METHOD_WEDGES);
  saturation->equations = (Formulas){0};
  for (size_t i = 0; i < saturation->atoms.count; i++) {
    Formula atom = saturation->atoms.items[i];
    if (atom->kind == FORMULA_ZERO && (takes_all || polynomial_degree(atom->term->polynomial) == 1))
      vector_push(saturation->arena, &saturation->equations, atom);
  }
  regenerate(saturation, eliminated);
  for (size_t round = 0; round < 2 && add_opposites(saturation); round++)
    regenerate(saturation, eliminated);
}

static void conclude_member(Saturation *saturation, Derived member) {
  if (is_wanted(saturation, FORMULA_ZERO, member.polynomial))
    conclude(saturation, formula_truth(saturation->logic, true), member.sources, FORMULA_ZERO,
             member.polynomial);
}

static void equate(Saturation *saturation, Term term, Derived normal) {
  normal.polynomial =
      polynomial_add_scaled(saturation->arena, term->polynomial, rational(-1), normal.polynomial);
  conclude_member(saturation, normal);
}

// False for one such as 2 x y + 2 z - 1.
static bool has_whole_zero(Arena *arena, Polynomial polynomial) {
  Rational unit = polynomial_content(arena, polynomial_variable_part(polynomial));
  return rational_equal(unit, polynomial_content(arena, polynomial));
}

// Each term equals its normal form. An atom that this alone makes false is lemma enough.
static void apply_equations(Saturation *saturation) {
  Formulas atoms = saturation->atoms;
  Terms watched = saturation->solver->watched;
  const Ideal *ideal = &saturation->ideal;
  for (size_t i = 0; i < ideal->rules.count; i++)
    if (!has_whole_zero(saturation->arena, ideal->rules.items[i].member.polynomial)) {
      conclude(saturation, formula_truth(saturation->logic, true),
               ideal->rules.items[i].member.sources, FORMULA_ZERO,
               ideal->rules.items[i].member.polynomial);
      return;
    }
  Derived *normals = arena_array(saturation->arena, Derived, atoms.count);
  for (size_t i = 0; i < atoms.count; i++) {
    normals[i] = ideal_reduce(ideal, atoms.items[i]->term->polynomial);
    if (polynomial_degree(normals[i].polynomial) > 0 ||
        has_sign(saturation, atoms.items[i]->kind, normals[i].polynomial))
      continue;
    equate(saturation, atoms.items[i]->term, normals[i]);
    return;
  }
  for (size_t i = 0; i < atoms.count; i++) {
    size_t before = saturation->lemmas.count;
    equate(saturation, atoms.items[i]->term, normals[i]);
    // A bound on a multiple rounds, which the solver would have to search for.
    Rational unit =
        polynomial_content(saturation->arena, polynomial_variable_part(normals[i].polynomial));
    if (saturation->lemmas.count > before && rational_compare(unit, rational(1)) > 0)
      conclude(saturation, atoms.items[i], normals[i].sources, atoms.items[i]->kind,
               normals[i].polynomial);
  }
  for (size_t i = 0; i < watched.count; i++)
    equate(saturation, watched.items[i], ideal_reduce(ideal, watched.items[i]->polynomial));
  for (size_t i = ideal->definition_count; i < ideal->rules.count; i++)
    conclude_member(saturation, ideal->rules.items[i].member);
}

bool is_exact(Saturation *saturation, Monomial monomial) {
  return !saturation->is_eager &&
         rational_equal(monomial_value(saturation, monomial), true_product(saturation, monomial));
}

static bool has_wrong_product(Saturation *saturation) {
  for (size_t i = 0; i < saturation->products.count; i++)
    if (!is_exact(saturation, saturation->products.items[i]->polynomial.summands[0].monomial))
      return true;
  return false;
}

static bool is_done(const Saturation *saturation) {
  return saturation->lemmas.count > 0 || logic_is_exhausted(saturation->logic);
}

static void rewrite(Saturation *saturation) {
  generate_ideal(saturation, (Bitset){0});
  apply_equations(saturation);
  size_t known = saturation->atoms.count;
  if (logic_uses(saturation->logic, METHOD_WEDGES)) apply_division_rules(saturation);
  if (saturation->atoms.count == known) return;
  generate_ideal(saturation, (Bitset){0});
  apply_equations(saturation);
}

// Cheap rules go first, and the first to fault the model end the round. Products could do so for
// long, so every few rounds the implied equations go before them.
static void strengthen(Saturation *saturation, size_t round) {
  bool uses_wedges = logic_uses(saturation->logic, METHOD_WEDGES);
  if (uses_wedges) apply_function_rules(saturation);
  if (is_done(saturation)) return;
  if (has_wrong_product(saturation)) {
    bool is_early = uses_wedges && round % ROUNDS_PER_HULL == ROUNDS_PER_HULL - 1;
    if (uses_wedges) fix_remainders(saturation);
    rewrite(saturation);
    if (!is_done(saturation) && is_early && add_implied_equations(saturation)) rewrite(saturation);
    if (!is_done(saturation)) apply_product_rules(saturation);
    if (!is_done(saturation) && !is_early && add_implied_equations(saturation)) {
      rewrite(saturation);
      if (!is_done(saturation)) apply_product_rules(saturation);
    }
  }
  if (is_done(saturation) || !uses_wedges || !add_implied_bounds(saturation)) return;
  apply_function_rules(saturation);
  if (!is_done(saturation) && has_wrong_product(saturation)) apply_product_rules(saturation);
}

Formulas broken_lemmas(Solver *solver, size_t round, Formula *neighbours) {
  Arena *arena = arena_create();
  Saturation saturation = saturation_open(solver, arena);
  strengthen(&saturation, round);
  if (neighbours && saturation.lemmas.count > 0) *neighbours = exact_neighbours(&saturation);
  for (size_t i = 0; saturation.lemmas.count > 0 && i < saturation.supporting.count; i++)
    formulas_include(solver->logic, &saturation.lemmas, saturation.supporting.items[i]);
  arena_destroy(arena);
  return saturation.lemmas;
}

void apply_every_rule(Saturation *saturation) {
  if (saturation->products.count == 0 && !has_functions(saturation)) return;
  saturation->is_eager = true;
  generate_ideal(saturation, (Bitset){0});
  add_implied_equations(saturation);
  add_implied_bounds(saturation);
  apply_function_rules(saturation);
  rewrite(saturation);
  apply_product_rules(saturation);
}
