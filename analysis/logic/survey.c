#include "summa/rewrite.h"

enum { SEEN_SYMBOL, SEEN_TERM, SEEN_FORMULA, SEEN_PRODUCT, SEEN_KINDS };

static bool is_new(Survey *survey, uint64_t id, unsigned kind) {
  if (map_get(&survey->seen, id * SEEN_KINDS + kind)) return false;
  map_put(survey->logic->arena, &survey->seen, id * SEEN_KINDS + kind, survey->logic);
  return true;
}

static void survey_symbol(Survey *survey, const Symbol *symbol) {
  if (!is_new(survey, symbol->id, SEEN_SYMBOL)) return;
  if (symbol->condition) survey_formula(survey, symbol->condition);
  for (size_t i = 0; i < 2 && symbol->operands[i]; i++) survey_term(survey, symbol->operands[i]);
  survey->size++;
  vector_push(survey->logic->arena, &survey->symbols, symbol);
}

void survey_term(Survey *survey, Term term) {
  Logic *logic = survey->logic;
  if (!is_new(survey, term->id, SEEN_TERM)) return;
  for (size_t i = 0; i < term->polynomial.count; i++) {
    Monomial monomial = term->polynomial.summands[i].monomial;
    for (size_t j = 0; j < monomial.degree; j++)
      survey_symbol(survey, logic->symbols.items[monomial.factors[j]]);
    if (monomial.degree < 2) continue;
    Term product = term_of_monomial(logic, monomial);
    if (is_new(survey, product->id, SEEN_PRODUCT))
      vector_push(logic->arena, &survey->products, product);
  }
  survey->size += term->polynomial.count / 4;
}

void survey_formula(Survey *survey, Formula formula) {
  if (!is_new(survey, formula->id, SEEN_FORMULA)) return;
  logic_spend(survey->logic, 1);
  survey->size++;
  for (size_t i = 0; i < formula->count; i++) survey_formula(survey, formula->parts[i]);
  if (!formula->term) return;
  survey_term(survey, formula->term);
  vector_push(survey->logic->arena, &survey->atoms, formula);
}

bool survey_has(const Survey *survey, Term symbol) {
  uint64_t id = term_symbol(survey->logic, symbol)->id;
  return map_get(&survey->seen, id * SEEN_KINDS + SEEN_SYMBOL) != NULL;
}

const Symbol *first_of_origin(const Survey *survey, OriginKind kind) {
  for (size_t i = 0; i < survey->symbols.count; i++) {
    const Symbol *symbol = survey->symbols.items[i];
    if (symbol->kind == SYMBOL_FREE && symbol->origin.kind == kind) return symbol;
  }
  return NULL;
}

bool survey_has_origin(const Survey *survey, OriginKind kind) {
  return first_of_origin(survey, kind) != NULL;
}

bool survey_is_nonlinear(const Survey *survey) {
  for (size_t i = 0; i < survey->symbols.count; i++)
    if (symbol_is_nonlinear(survey->symbols.items[i])) return true;
  return survey->products.count > 0;
}

Terms survey_terms(const Survey *survey) {
  Terms terms = {0};
  for (size_t i = 0; i < survey->symbols.count; i++)
    vector_push(survey->logic->arena, &terms, survey->symbols.items[i]->term);
  return terms;
}

Terms survey_variables(const Survey *survey, size_t limit) {
  Terms variables = {0};
  for (size_t i = 0; i < survey->symbols.count && variables.count < limit; i++) {
    const Symbol *symbol = survey->symbols.items[i];
    if (symbol->kind == SYMBOL_FREE && symbol->origin.kind == ORIGIN_VARIABLE)
      vector_push(survey->logic->arena, &variables, symbol->term);
  }
  return variables;
}

Survey survey_of_term(Logic *logic, Term term) {
  Survey survey = {.logic = logic};
  survey_term(&survey, term);
  return survey;
}

Survey survey_of_formula(Logic *logic, Formula formula) {
  Survey survey = {.logic = logic};
  survey_formula(&survey, formula);
  return survey;
}
