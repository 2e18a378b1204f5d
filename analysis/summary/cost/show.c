// Bounds as the user sees them: pointers count elements, and what they rest on is spelled out.
#include "../explain/memory_assumptions.h"
#include "callbacks.h"
#include "cost.h"

#include <string.h>

// Pointers stand only in differences, and those of one array differ by whole elements.
static Bound in_elements(const FunctionModel *model, Bound bound) {
  Logic *logic = model->logic;
  Substitution elements = {.logic = logic};
  for (size_t i = 0; i < model->promoted->inputs.count; i++) {
    IrVariableId input = model->promoted->inputs.items[i];
    IrVariable variable = model->function->variables.items[input];
    if (variable.type.kind != IR_POINTER || variable.stride <= 1) continue;
    Term index = term_fresh(logic, (Origin){ORIGIN_VARIABLE, variable.name, IR_NONE}, (Range){0});
    substitution_bind(&elements, model->entry[input],
                      term_scale(logic, index, rational(variable.stride)));
  }
  return elements.symbols.count ? bound_shorten(logic, bound_substitute(&elements, bound)) : bound;
}

static Bound as_shown(const FunctionModel *model, Bound bound) {
  return in_elements(model, without_positions(model->logic, bound));
}

static void assume(Arena *arena, Assumptions *assumptions, const char *kind, const char *text) {
  for (size_t i = 0; i < assumptions->count; i++)
    if (strcmp(assumptions->items[i].text, text) == 0) return;
  vector_push(arena, assumptions, (Assumption){kind, text});
}

static bool counts_input(Logic *logic, Term size) {
  Survey survey = survey_of_term(logic, size);
  for (size_t i = 0; i < survey.symbols.count; i++) {
    const char *name = survey.symbols.items[i]->origin.text;
    if (name && strcmp(name, INPUT_LENGTH_NAME) == 0) return true;
  }
  return false;
}

// The factors that may be infinite.
static void assume_finite(Logic *logic, Assumptions *assumptions, Bound bound) {
  Arena *arena = logic->arena;
  for (size_t i = 0; i < bound->count; i++)
    for (size_t j = 0; j < bound->products[i].count; j++) {
      Factor factor = bound->products[i].factors[j];
      if (factor.kind == FACTOR_SIZE && counts_input(logic, factor.size))
        assume(arena, assumptions, "input", "the input that is read has an end");
      if (factor.kind == FACTOR_COST)
        assume(arena, assumptions, "callee",
               string_format(arena, "a call of `%s` costs at most cost(%s)", factor.name,
                             factor.name));
      for (size_t k = 0; k < 2 && factor.operands[k]; k++)
        assume_finite(logic, assumptions, factor.operands[k]);
    }
}

static bool names_size(Logic *logic, Bound bound, Strings premises, const char *size) {
  for (size_t i = 0; i < premises.count; i++)
    if (strstr(premises.items[i], size)) return true;
  return strstr(bound_string(logic, bound), size) != NULL;
}

static Assumptions assumptions_of(const FunctionModel *model, Bound bound) {
  Arena *arena = model->logic->arena;
  Assumptions assumptions = {0};
  Strings premises = premise_strings(model->logic, bound->premise);
  for (size_t i = 0; i < premises.count; i++)
    assume(arena, &assumptions, "input", premises.items[i]);
  MemoryAssumptions memory = model->promoted->assumptions;
  for (size_t i = 0; i < memory.count; i++)
    if (!memory.items[i].size || names_size(model->logic, bound, premises, memory.items[i].size)) {
      Assumption each = explain_memory_assumption(arena, &memory.items[i]);
      assume(arena, &assumptions, each.kind, each.text);
    }
  assume_finite(model->logic, &assumptions, bound);
  return assumptions;
}

static Reason reason_of(const FunctionModel *model, Bound bound) {
  Reason reason = *bound->unknown;
  if (!reason.text) reason.text = "no bound was found";
  if (!reason.place.function) reason.place = (Place){model->function->id, IR_NONE};
  return reason;
}

Cost shown_cost(const FunctionModel *model, Bound total) {
  Logic *logic = model->logic;
  total = as_shown(model, total);
  if (total->unknown) return (Cost){COST_UNKNOWN, .reason = reason_of(model, total)};
  Assumptions assumptions = assumptions_of(model, total);
  return (Cost){assumptions.count ? COST_CONDITIONAL : COST_BOUNDED, bound_string(logic, total),
                order_string(logic, total), bound_growth(total), .assumes = assumptions};
}

void show_portions(const FunctionModel *model, const Costs *costs, Cost *cost) {
  if (costs->portioned != costs->total || cost->status == COST_UNKNOWN) return;
  for (size_t i = 0; i < costs->portions.count; i++) {
    Portion portion = costs->portions.items[i];
    Bound shown = as_shown(model, portion.cost);
    const char *order = shown->unknown ? "O(1)" : order_string(model->logic, shown);
    if (strcmp(order, "O(1)") != 0)
      vector_push(model->logic->arena, &cost->parts,
                  (CostPart){portion.site, portion.is_loop, order});
  }
}

void show_iterations(const FunctionModel *model, const IrLoop *loop, Bound iterations,
                     LoopResult *result) {
  Logic *logic = model->logic;
  iterations =
      in_elements(model, bound_shorten(logic, bound_plus(logic, iterations, loop->has_side_entry)));
  if (iterations->unknown) {
    result->reason = reason_of(model, iterations);
    return;
  }
  result->reason = (Reason){0};
  result->iterations = bound_string(logic, iterations);
  result->assumes = assumptions_of(model, iterations);
}
