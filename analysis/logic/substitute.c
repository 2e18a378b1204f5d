#include "summa/rewrite.h"

void substitution_bind(Substitution *substitution, Term symbol, Term value) {
  Logic *logic = substitution->logic;
  map_put(logic->arena, &substitution->symbols, term_symbol(logic, symbol)->id, value);
}

void substitution_decide(Substitution *substitution, Formula formula, bool value) {
  Logic *logic = substitution->logic;
  map_put(logic->arena, &substitution->formulas, formula->id, formula_truth(logic, value));
  map_put(logic->arena, &substitution->formulas, formula_not(logic, formula)->id,
          formula_truth(logic, !value));
}

static Term replace_free(Substitution *substitution, const Symbol *symbol) {
  Origin origin = symbol->origin;
  if (!substitution->renames || origin.kind == ORIGIN_VARIABLE || origin.kind == ORIGIN_STATED)
    return symbol->term;
  if (substitution->origin &&
      (origin.kind == ORIGIN_LOOP || (origin.kind == ORIGIN_CALL && !origin.text)))
    origin = *substitution->origin;
  else if (substitution->origin)
    origin.site = substitution->origin->site;
  if (substitution->origin) origin.name = NULL;
  return term_fresh(substitution->logic, origin, symbol->range);
}

static Term replace_operation(Substitution *substitution, const Symbol *symbol) {
  Formula condition = NULL;
  if (symbol->condition) {
    condition = substitute_formula(substitution, symbol->condition);
    if (formula_is_true(condition) || formula_is_false(condition))
      return substitute_term(substitution, symbol->operands[formula_is_false(condition)]);
  }
  Term first = substitute_term(substitution, symbol->operands[0]);
  Term second = substitute_term(substitution, symbol->operands[1]);
  if (condition == symbol->condition && first == symbol->operands[0] &&
      second == symbol->operands[1])
    return symbol->term;
  return term_operation(substitution->logic, symbol->kind, condition, first, second);
}

static Term substitute_symbol(Substitution *substitution, Dimension id) {
  Term value = map_get(&substitution->symbols, id);
  if (value) return value;
  const Symbol *symbol = substitution->logic->symbols.items[id];
  value = symbol->kind == SYMBOL_FREE ? replace_free(substitution, symbol)
                                      : replace_operation(substitution, symbol);
  map_put(substitution->logic->arena, &substitution->symbols, id, value);
  return value;
}

Term substitute_term(Substitution *substitution, Term term) {
  Logic *logic = substitution->logic;
  Term result = map_get(&substitution->terms, term->id);
  if (result) return result;
  VECTOR(Summand) summands = {0};
  for (size_t i = 0; i < term->polynomial.count; i++) {
    Summand each = term->polynomial.summands[i];
    if (each.monomial.degree == 0) {
      vector_push(logic->arena, &summands, each);
      continue;
    }
    Term product = substitute_symbol(substitution, each.monomial.factors[0]);
    for (size_t j = 1; j < each.monomial.degree; j++)
      product =
          term_multiply(logic, product, substitute_symbol(substitution, each.monomial.factors[j]));
    for (size_t j = 0; j < product->polynomial.count; j++) {
      Summand part = product->polynomial.summands[j];
      part.coefficient = rational_multiply(logic->arena, part.coefficient, each.coefficient);
      vector_push(logic->arena, &summands, part);
    }
  }
  result = term_of(logic, polynomial_collect(logic->arena, summands.items, summands.count));
  map_put(logic->arena, &substitution->terms, term->id, result);
  return result;
}

Formula substitute_formula(Substitution *substitution, Formula formula) {
  Logic *logic = substitution->logic;
  Formula result = map_get(&substitution->formulas, formula->id);
  if (result) return result;
  if (formula->term) {
    Term term = substitute_term(substitution, formula->term);
    result = term == formula->term ? formula : formula_atom(logic, formula->kind, term);
  } else {
    Formulas parts = {0};
    for (size_t i = 0; i < formula->count; i++)
      vector_push(logic->arena, &parts, substitute_formula(substitution, formula->parts[i]));
    result = formula->kind == FORMULA_AND ? formula_all(logic, parts) : formula_any(logic, parts);
  }
  map_put(logic->arena, &substitution->formulas, formula->id, result);
  return result;
}

Term term_replace(Logic *logic, Term term, Term symbol, Term value) {
  Substitution substitution = {.logic = logic};
  substitution_bind(&substitution, symbol, value);
  return substitute_term(&substitution, term);
}
