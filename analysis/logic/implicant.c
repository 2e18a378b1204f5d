// The conjunction that a model picks out of a formula.
#include "solver.h"
#include "tables.h"

enum { FEW_VALUES = 2 };

typedef struct {
  Solver *solver;
  Formulas atoms;
  Map symbols, formulas; // those met, by id
} Picker;

static void pick_formula(Picker *picker, Formula formula);

static bool is_new(Picker *picker, Map *met, uint64_t id) {
  if (map_get(met, id)) return false;
  map_put(picker->solver->logic->arena, met, id, picker);
  return true;
}

static void pick_end(Picker *picker, Term term, Rational end, int64_t direction) {
  Logic *logic = picker->solver->logic;
  if (rational_bits(end) > SMALL_END_BITS) return;
  Term above = term_subtract(logic, term, term_constant(logic, end));
  pick_formula(picker, formula_raw_atom(logic, FORMULA_NONNEGATIVE,
                                        term_scale(logic, above, rational(direction))));
}

static bool has_few_values(Logic *logic, Range range) {
  return range.has_low &&
         range_at_most(range, rational_add(logic->arena, range.low, rational(FEW_VALUES)));
}

static void pick_symbol(Picker *picker, const Symbol *symbol) {
  Logic *logic = picker->solver->logic;
  if (!is_new(picker, &picker->symbols, symbol->id)) return;
  if (symbol->kind != SYMBOL_FREE) pick_formula(picker, symbol_axiom(logic, symbol));
  if (symbol->kind == SYMBOL_IF) return;
  // A polyhedron knows no integers, so it is told whether a sum wrapped around.
  if (symbol->kind == SYMBOL_FLOOR && has_few_values(logic, symbol->range)) {
    Term value = term_constant(logic, solver_value(picker->solver, symbol->term));
    pick_formula(picker,
                 formula_raw_atom(logic, FORMULA_ZERO, term_subtract(logic, symbol->term, value)));
    return;
  }
  if (symbol->range.has_low) pick_end(picker, symbol->term, symbol->range.low, 1);
  if (symbol->range.has_high) pick_end(picker, symbol->term, symbol->range.high, -1);
}

static void pick_term(Picker *picker, Term term) {
  Logic *logic = picker->solver->logic;
  for (size_t i = 0; i < term->polynomial.count; i++) {
    Monomial monomial = term->polynomial.summands[i].monomial;
    for (size_t j = 0; j < monomial.degree; j++)
      pick_symbol(picker, logic->symbols.items[monomial.factors[j]]);
    if (monomial.degree < 2) continue;
    Term product = term_of_monomial(logic, monomial);
    Range range = term_range(logic, product);
    if (range.has_low) pick_end(picker, product, range.low, 1);
  }
}

// A part that holds, and if possible one that is already picked.
static Formula true_part(Picker *picker, Formula formula) {
  Formula first = NULL;
  for (size_t i = 0; i < formula->count; i++) {
    Formula part = formula->parts[i];
    if (map_get(&picker->formulas, part->id)) return part;
    if (!first && solver_holds(picker->solver, part)) first = part;
  }
  return first;
}

static void pick_formula(Picker *picker, Formula formula) {
  Logic *logic = picker->solver->logic;
  if (!formula || !is_new(picker, &picker->formulas, formula->id)) return;
  logic_spend(logic, 1);
  if (formula->kind == FORMULA_AND) {
    for (size_t i = 0; i < formula->count; i++) pick_formula(picker, formula->parts[i]);
  } else if (formula->kind == FORMULA_OR) {
    pick_formula(picker, true_part(picker, formula));
  } else if (formula->kind == FORMULA_NONZERO) {
    Rational sign = rational(rational_sign(solver_value(picker->solver, formula->term)));
    Term size = term_scale(logic, formula->term, sign);
    pick_formula(picker, formula_raw_atom(logic, FORMULA_NONNEGATIVE, term_plus(logic, size, -1)));
  } else {
    vector_push(logic->arena, &picker->atoms, formula);
    pick_term(picker, formula->term);
  }
}

static Formulas pick(Solver *solver, Formulas lemmas) {
  Picker picker = {.solver = solver};
  for (size_t i = 0; i < solver->asserted.count; i++)
    pick_formula(&picker, solver->asserted.items[i]);
  for (size_t i = 0; i < solver->watched.count; i++) pick_term(&picker, solver->watched.items[i]);
  for (size_t i = 0; i < lemmas.count; i++) pick_formula(&picker, lemmas.items[i]);
  return picker.atoms;
}

Formulas solver_implicant(Solver *solver) { return pick(solver, solver->lemmas); }
Formulas solver_bare_implicant(Solver *solver) { return pick(solver, (Formulas){0}); }
