// The factors that have no operands: listing them, and putting other bounds in their place.
#include "summa/bound.h"

#include <string.h>

int quantity_compare(const Quantity *left, const Quantity *right) {
  if (left->kind != right->kind) return left->kind < right->kind ? -1 : 1;
  int order = strcmp(left->name ? left->name : "", right->name ? right->name : "");
  if (order == 0) order = place_compare(left->place, right->place);
  return order ? order : (left->position > right->position) - (left->position < right->position);
}

bool quantity_is_cost(const Quantity *quantity) {
  return quantity->kind == QUANTITY_EXTERNAL || quantity->kind == QUANTITY_CALLEE;
}

static void each_leaf(Bound bound, void (*visit)(void *context, const Factor *leaf),
                      void *context) {
  for (size_t i = 0; i < bound->count; i++)
    for (size_t j = 0; j < bound->products[i].count; j++) {
      const Factor *factor = &bound->products[i].factors[j];
      if (!factor->operands[0]) visit(context, factor);
      for (size_t k = 0; k < 2 && factor->operands[k]; k++)
        each_leaf(factor->operands[k], visit, context);
    }
}

typedef struct {
  Arena *arena;
  Quantities found;
} Collector;

static void collect_quantity(void *context, const Factor *leaf) {
  Collector *collector = context;
  Quantities *found = &collector->found;
  if (leaf->kind != FACTOR_QUANTITY) return;
  size_t at = 0;
  while (at < found->count && quantity_compare(found->items[at], leaf->quantity) < 0) at++;
  if (at < found->count && quantity_compare(found->items[at], leaf->quantity) == 0) return;
  vector_push(collector->arena, found, leaf->quantity);
  for (size_t i = found->count - 1; i > at; i--) found->items[i] = found->items[i - 1];
  found->items[at] = leaf->quantity;
}

Quantities bound_quantities(Logic *logic, Bound bound) {
  Collector collector = {.arena = logic->arena};
  each_leaf(bound, collect_quantity, &collector);
  return collector.found;
}

static void keep_worst(void *context, const Factor *leaf) {
  const Quantity **worst = context;
  if (leaf->kind == FACTOR_QUANTITY &&
      leaf->quantity->kind > (*worst ? (*worst)->kind : QUANTITY_EXTERNAL))
    *worst = leaf->quantity;
}

const Quantity *bound_worst_unknown(Bound bound) {
  const Quantity *worst = NULL;
  each_leaf(bound, keep_worst, (void *)&worst);
  return worst;
}

bool bound_is_full(Bound bound) { return !bound->failure && !bound_worst_unknown(bound); }

bool bound_may_not_end(Bound bound) {
  const Quantity *worst = bound_worst_unknown(bound);
  return worst && worst->kind == QUANTITY_ITERATIONS;
}

static void note_kind(void *context, const Factor *leaf) {
  *(unsigned *)context |= 1U << leaf->kind;
}

static bool has_leaf(Bound bound, FactorKind kind) {
  unsigned kinds = 0;
  each_leaf(bound, note_kind, &kinds);
  return kinds >> kind & 1;
}

bool bound_has_condition(Bound bound) { return has_leaf(bound, FACTOR_CONDITION); }

static void survey_size(void *survey, const Factor *leaf) {
  if (leaf->kind == FACTOR_SIZE) survey_term(survey, leaf->size);
}

Survey survey_of_bound(Logic *logic, Bound bound) {
  Survey survey = {.logic = logic};
  each_leaf(bound, survey_size, &survey);
  if (bound->premise) survey_formula(&survey, bound->premise);
  return survey;
}

bool bound_names(Logic *logic, Bound bound, const char *name) {
  Survey survey = survey_of_bound(logic, bound);
  for (size_t i = 0; i < survey.symbols.count; i++) {
    const char *own = survey.symbols.items[i]->origin.text;
    if (own && strcmp(own, name) == 0) return true;
  }
  return false;
}

// A null function keeps the leaves of its kind.
typedef struct {
  Bound (*size)(void *context, Term size);
  Bound (*quantity)(void *context, const Quantity *quantity);
  Bound (*condition)(void *context, Formula condition);
  void *context;
} Replacements;

static Bound map_leaves(Logic *logic, Bound bound, const Replacements *by);

static Bound map_factor(Logic *logic, Factor factor, const Replacements *by) {
  if (factor.kind == FACTOR_SIZE && by->size) return by->size(by->context, factor.size);
  if (factor.kind == FACTOR_QUANTITY && by->quantity)
    return by->quantity(by->context, factor.quantity);
  if (factor.kind == FACTOR_CONDITION && by->condition)
    return by->condition(by->context, factor.condition);
  Bound operands[2] = {0};
  for (size_t i = 0; i < 2 && factor.operands[i]; i++)
    operands[i] = map_leaves(logic, factor.operands[i], by);
  return bound_operation(logic, factor, operands[0], operands[1]);
}

static Bound map_leaves(Logic *logic, Bound bound, const Replacements *by) {
  if (bound->failure) return bound;
  Bound sum = bound_integer(logic, 0);
  for (size_t i = 0; i < bound->count && !sum->failure; i++) {
    Product each = bound->products[i];
    Bound product = bound_constant(logic, each.coefficient);
    for (size_t j = 0; j < each.count && !bound_is_zero(product); j++)
      product = bound_multiply(logic, product, map_factor(logic, each.factors[j], by));
    sum = bound_add(logic, sum, product);
  }
  return sum;
}

Bound bound_map(Logic *logic, Bound bound, Bound (*replace)(void *context, Term size),
                void *context) {
  return map_leaves(logic, bound, &(Replacements){.size = replace, .context = context});
}

Bound bound_map_quantities(Logic *logic, Bound bound,
                           Bound (*replace)(void *context, const Quantity *quantity),
                           void *context) {
  if (!has_leaf(bound, FACTOR_QUANTITY)) return bound;
  Replacements by = {.quantity = replace, .context = context};
  return bound_given(logic, map_leaves(logic, bound, &by), bound->premise);
}

Bound bound_map_conditions(Logic *logic, Bound bound,
                           Bound (*replace)(void *context, Formula condition), void *context) {
  if (!bound_has_condition(bound)) return bound;
  Replacements by = {.condition = replace, .context = context};
  return bound_given(logic, map_leaves(logic, bound, &by), bound->premise);
}

static Bound substituted_size(void *context, Term size) {
  Substitution *substitution = context;
  return bound_size(substitution->logic, substitute_term(substitution, size));
}

static Bound substituted_condition(void *context, Formula condition) {
  Substitution *substitution = context;
  return bound_condition(substitution->logic, substitute_formula(substitution, condition));
}

Bound bound_substitute(Substitution *substitution, Bound bound) {
  Logic *logic = substitution->logic;
  Replacements by = {substituted_size, NULL, substituted_condition, substitution};
  return bound_given(logic, map_leaves(logic, bound, &by),
                     bound->premise ? substitute_formula(substitution, bound->premise) : NULL);
}
