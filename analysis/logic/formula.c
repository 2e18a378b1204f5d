#include "summa/hash.h"
#include "tables.h"

#include <stdlib.h>
#include <string.h>

static Formula intern(Logic *logic, struct FormulaNode node) {
  struct Tables *tables = logic->tables;
  logic_spend(logic, 1 + (int64_t)node.count / 8);
  uint64_t key = hash_mix(node.kind, node.term ? node.term->id : 0);
  for (size_t i = 0; i < node.count; i++) key = hash_mix(key, node.parts[i]->id);
  size_t size = node.count * sizeof *node.parts;
  for (Formula known; (known = map_get(&tables->formulas, key)); key++)
    if (known->kind == node.kind && known->term == node.term && known->count == node.count &&
        (size == 0 || memcmp((const void *)known->parts, (const void *)node.parts, size) == 0))
      return known;
  node.id = tables->formula_count++;
  Formula formula = arena_copy(logic->arena, &node, sizeof node);
  map_put(logic->arena, &tables->formulas, key, formula);
  return formula;
}

Formula formula_truth(Logic *logic, bool value) {
  return intern(logic, (struct FormulaNode){.kind = value ? FORMULA_AND : FORMULA_OR});
}

bool formula_is_true(Formula formula) { return formula->kind == FORMULA_AND && !formula->count; }
bool formula_is_false(Formula formula) { return formula->kind == FORMULA_OR && !formula->count; }

bool atom_holds(FormulaKind kind, int sign) {
  return kind == FORMULA_NONNEGATIVE ? sign >= 0 : (sign == 0) == (kind == FORMULA_ZERO);
}

// Every monomial is an integer, so the constant can be rounded once the rest has no common factor.
Formula formula_raw_atom(Logic *logic, FormulaKind kind, Term term) {
  Arena *arena = logic->arena;
  Rational constant = polynomial_constant_part(term->polynomial);
  Polynomial varying = polynomial_variable_part(term->polynomial);
  if (varying.count == 0) return formula_truth(logic, atom_holds(kind, rational_sign(constant)));
  Rational unit = polynomial_content(arena, varying);
  if (kind != FORMULA_NONNEGATIVE && rational_sign(varying.summands[0].coefficient) < 0)
    unit = rational_negate(arena, unit);
  constant = rational_divide(arena, constant, unit);
  if (kind != FORMULA_NONNEGATIVE && !rational_is_integer(constant))
    return formula_truth(logic, kind == FORMULA_NONZERO);
  if (!rational_is(unit, 1) || !rational_is_integer(constant)) {
    Polynomial rounded = polynomial_constant(arena, rational_floor(arena, constant));
    Rational scale = rational_divide(arena, rational(1), unit);
    term = term_of(logic, polynomial_add_scaled(arena, rounded, scale, varying));
  }
  return intern(logic, (struct FormulaNode){.kind = kind, .term = term});
}

// The choice with a constant branch that is all that varies in the term, or null.
static const Symbol *sole_choice(Logic *logic, Term term) {
  Polynomial varying = polynomial_variable_part(term->polynomial);
  if (varying.count != 1 || polynomial_degree(varying) != 1) return NULL;
  const Symbol *symbol = logic->symbols.items[varying.summands[0].monomial.factors[0]];
  bool has_constant = symbol->kind == SYMBOL_IF && (term_is_constant(symbol->operands[0], NULL) ||
                                                    term_is_constant(symbol->operands[1], NULL));
  return has_constant ? symbol : NULL;
}

static Formula atom_by_cases(Logic *logic, FormulaKind kind, Term term, const Symbol *choice) {
  Term constant = term_constant(logic, polynomial_constant_part(term->polynomial));
  Rational factor = term->polynomial.summands[0].coefficient;
  Formula cases[2];
  for (size_t i = 0; i < 2; i++)
    cases[i] =
        formula_atom(logic, kind, term_add_scaled(logic, constant, factor, choice->operands[i]));
  return formula_if(logic, choice->condition, cases[0], cases[1]);
}

Formula formula_atom(Logic *logic, FormulaKind kind, Term term) {
  Formula atom = formula_raw_atom(logic, kind, term);
  if (!atom->term) return atom;
  term = atom->term;
  Range range = term_range(logic, term);
  if (range_at_least(range, rational(1))) return formula_truth(logic, atom_holds(kind, 1));
  if (range_at_most(range, rational(-1))) return formula_truth(logic, atom_holds(kind, -1));
  bool is_nonnegative = range_at_least(range, rational(0));
  if (kind == FORMULA_NONNEGATIVE && is_nonnegative) return formula_truth(logic, true);
  const Symbol *choice = sole_choice(logic, term);
  if (choice) return atom_by_cases(logic, kind, term, choice);
  if (kind == FORMULA_NONNEGATIVE || !(is_nonnegative || range_at_most(range, rational(0))))
    return atom;
  // At the end of its range a term differs from zero in one direction only, which is convex.
  Term size = is_nonnegative ? term : term_negate(logic, term);
  return formula_raw_atom(logic, FORMULA_NONNEGATIVE,
                          kind == FORMULA_ZERO ? term_negate(logic, size)
                                               : term_plus(logic, size, -1));
}

Formula formula_at_most(Logic *logic, Term left, Term right) {
  return formula_atom(logic, FORMULA_NONNEGATIVE, term_subtract(logic, right, left));
}

Formula formula_at_least(Logic *logic, Term term, int64_t low) {
  return formula_at_most(logic, term_integer(logic, low), term);
}

Formula formula_less(Logic *logic, Term left, Term right) {
  return formula_not(logic, formula_at_most(logic, right, left));
}

Formula formula_equal(Logic *logic, Term left, Term right) {
  return formula_atom(logic, FORMULA_ZERO, term_subtract(logic, left, right));
}

Formula formula_in_range(Logic *logic, Term term, Range range) {
  Formula low = formula_truth(logic, true), high = low;
  if (range.has_low) low = formula_at_most(logic, term_constant(logic, range.low), term);
  if (range.has_high) high = formula_at_most(logic, term, term_constant(logic, range.high));
  return formula_and(logic, low, high);
}

static int by_id(const void *left, const void *right) {
  uint32_t first = (*(const Formula *)left)->id, second = (*(const Formula *)right)->id;
  return (first > second) - (first < second);
}

static FormulaKind dual(FormulaKind kind) { return kind == FORMULA_AND ? FORMULA_OR : FORMULA_AND; }

static Formula connect(Logic *logic, FormulaKind kind, const Formula *parts, size_t count) {
  size_t total = 0;
  for (size_t i = 0; i < count; i++) {
    if (parts[i]->kind == dual(kind) && parts[i]->count == 0) return parts[i];
    total += parts[i]->kind == kind ? parts[i]->count : 1;
  }
  Formula *flat = arena_array(logic->arena, Formula, total);
  total = 0;
  for (size_t i = 0; i < count; i++) {
    if (parts[i]->kind != kind)
      flat[total++] = parts[i];
    else
      for (size_t j = 0; j < parts[i]->count; j++) flat[total++] = parts[i]->parts[j];
  }
  if (total > 1) qsort((void *)flat, total, sizeof *flat, by_id);
  size_t kept = 0;
  for (size_t i = 0; i < total; i++)
    if (kept == 0 || flat[kept - 1] != flat[i]) flat[kept++] = flat[i];
  if (kept == 1) return flat[0];
  for (size_t i = 0; i < kept; i++) {
    Formula negation = flat[i]->term ? formula_not(logic, flat[i])
                                     : map_get(&logic->tables->negations, flat[i]->id);
    if (negation && bsearch((const void *)&negation, (const void *)flat, kept, sizeof *flat, by_id))
      return formula_truth(logic, kind == FORMULA_OR);
  }
  return intern(logic, (struct FormulaNode){.kind = kind, .count = kept, .parts = flat});
}

static Formula negate(Logic *logic, Formula formula) {
  switch (formula->kind) {
  case FORMULA_NONNEGATIVE:
    return formula_raw_atom(logic, FORMULA_NONNEGATIVE,
                            term_plus(logic, term_negate(logic, formula->term), -1));
  case FORMULA_ZERO: return formula_raw_atom(logic, FORMULA_NONZERO, formula->term);
  case FORMULA_NONZERO: return formula_raw_atom(logic, FORMULA_ZERO, formula->term);
  default: break;
  }
  Formula *parts = arena_array(logic->arena, Formula, formula->count);
  for (size_t i = 0; i < formula->count; i++) parts[i] = formula_not(logic, formula->parts[i]);
  return connect(logic, dual(formula->kind), parts, formula->count);
}

Formula formula_not(Logic *logic, Formula formula) {
  Map *negations = &logic->tables->negations;
  Formula negation = map_get(negations, formula->id);
  if (negation) return negation;
  negation = negate(logic, formula);
  map_put(logic->arena, negations, formula->id, negation);
  if (!map_get(negations, negation->id)) map_put(logic->arena, negations, negation->id, formula);
  return negation;
}

static Formula connect_two(Logic *logic, FormulaKind kind, Formula left, Formula right) {
  if (map_get(&logic->tables->negations, left->id) == right)
    return formula_truth(logic, kind == FORMULA_OR);
  return connect(logic, kind, (Formula[]){left, right}, 2);
}

Formula formula_and(Logic *logic, Formula left, Formula right) {
  return connect_two(logic, FORMULA_AND, left, right);
}

Formula formula_or(Logic *logic, Formula left, Formula right) {
  return connect_two(logic, FORMULA_OR, left, right);
}

Formula formula_implies(Logic *logic, Formula premise, Formula conclusion) {
  return formula_or(logic, formula_not(logic, premise), conclusion);
}

Formula formula_if(Logic *logic, Formula condition, Formula then, Formula otherwise) {
  if (then == otherwise) return then;
  if (formula_is_true(then)) return formula_or(logic, condition, otherwise);
  if (formula_is_true(otherwise)) return formula_implies(logic, condition, then);
  return formula_or(logic, formula_and(logic, condition, then),
                    formula_and(logic, formula_not(logic, condition), otherwise));
}

Formula formula_all(Logic *logic, Formulas parts) {
  return connect(logic, FORMULA_AND, parts.items, parts.count);
}

Formula formula_any(Logic *logic, Formulas parts) {
  return connect(logic, FORMULA_OR, parts.items, parts.count);
}

Formulas formula_conjuncts(Logic *logic, Formula formula) {
  Formulas parts = {0};
  if (formula->kind != FORMULA_AND)
    vector_push(logic->arena, &parts, formula);
  else
    for (size_t i = 0; i < formula->count; i++)
      vector_push(logic->arena, &parts, formula->parts[i]);
  return parts;
}

void formulas_include(Logic *logic, Formulas *formulas, Formula formula) {
  for (size_t i = 0; i < formulas->count; i++)
    if (formulas->items[i] == formula) return;
  vector_push(logic->arena, formulas, formula);
}
