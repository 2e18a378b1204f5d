// Weakening a formula by dropping atoms. It is sound because no atom stands under a negation.
#include "summa/rewrite.h"

typedef struct {
  Logic *logic;
  bool (*keeps)(void *context, Formula atom);
  void *context;
  Map done;
} Filter;

static Formula filter_formula(Filter *filter, Formula formula) {
  Logic *logic = filter->logic;
  Formula result = map_get(&filter->done, formula->id);
  if (result) return result;
  if (formula->term) {
    result = filter->keeps(filter->context, formula) ? formula : formula_truth(logic, true);
  } else {
    Formulas parts = {0};
    for (size_t i = 0; i < formula->count; i++)
      vector_push(logic->arena, &parts, filter_formula(filter, formula->parts[i]));
    result = formula->kind == FORMULA_AND ? formula_all(logic, parts) : formula_any(logic, parts);
  }
  map_put(logic->arena, &filter->done, formula->id, result);
  return result;
}

Formula formula_filter(Logic *logic, Formula formula, bool (*keeps)(void *context, Formula atom),
                       void *context) {
  return filter_formula(&(Filter){logic, keeps, context, {0}}, formula);
}

typedef struct {
  Survey kept;
  Map near, chosen; // symbols of earlier rounds, and atoms
} Slice;

static bool is_near(Slice *slice, Term term) {
  for (size_t i = 0; i < term->polynomial.count; i++) {
    Monomial monomial = term->polynomial.summands[i].monomial;
    for (size_t j = 0; j < monomial.degree; j++)
      if (map_get(&slice->near, monomial.factors[j])) return true;
  }
  return false;
}

static bool is_chosen(void *context, Formula atom) {
  return map_get(&((Slice *)context)->chosen, atom->id) != NULL;
}

Formula formula_around(Logic *logic, Formula formula, Terms focus, size_t limit) {
  Survey whole = survey_of_formula(logic, formula);
  Slice slice = {.kept = {.logic = logic}};
  for (size_t i = 0; i < focus.count; i++) survey_term(&slice.kept, focus.items[i]);
  limit += slice.kept.size;
  for (size_t marked = 0; marked < slice.kept.symbols.count && slice.kept.size < limit;) {
    for (; marked < slice.kept.symbols.count; marked++)
      map_put(logic->arena, &slice.near, slice.kept.symbols.items[marked]->id, logic);
    for (size_t i = 0; i < whole.symbols.count; i++) {
      const Symbol *symbol = whole.symbols.items[i];
      if (symbol->kind != SYMBOL_FREE &&
          (is_near(&slice, symbol->operands[0]) || is_near(&slice, symbol->operands[1])))
        map_put(logic->arena, &slice.near, symbol->id, logic);
    }
    logic_spend(logic, (int64_t)whole.size / 8);
    // The latest atoms come first, since they speak of the latest values.
    for (size_t i = whole.atoms.count; i-- > 0 && slice.kept.size < limit;) {
      Formula atom = whole.atoms.items[i];
      if (is_chosen(&slice, atom) || !is_near(&slice, atom->term)) continue;
      map_put(logic->arena, &slice.chosen, atom->id, atom);
      survey_formula(&slice.kept, atom);
    }
  }
  return formula_filter(logic, formula, is_chosen, &slice);
}

Formula formula_slice(Logic *logic, Formula formula, Terms focus, size_t limit) {
  if (survey_of_formula(logic, formula).size <= limit) return formula;
  return formula_around(logic, formula, focus, limit);
}
