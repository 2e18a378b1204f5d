#include "callbacks.h"

#include <string.h>

static Factor cost_factor(const char *name, size_t position) {
  return (Factor){FACTOR_COST, .name = name, .number = rational((int64_t)position)};
}

static size_t bearers_of(const IrFunction *function, const char *name) {
  size_t count = 0;
  for (size_t i = 0; i < function->variables.count; i++)
    count += function->variables.items[i].name && !strcmp(function->variables.items[i].name, name);
  for (size_t i = 0; i < function->symbols.count; i++)
    count += function->symbols.items[i].name && !strcmp(function->symbols.items[i].name, name);
  return count;
}

// A name means a parameter's value at entry if nothing writes it, hides it or takes its address.
Bound pointer_cost(const FunctionModel *model, const char *name) {
  const IrFunction *function = model->function;
  size_t position = 0;
  for (size_t i = 0; i < function->parameter_count; i++) {
    const char *parameter = function->variables.items[i].name;
    if (parameter && strcmp(parameter, name) == 0 &&
        model->entry[i] == model->vocabulary.symbols[i] && bearers_of(function, name) == 1)
      position = i + 1;
  }
  return bound_of_factor(model->logic, cost_factor(name, position));
}

Factor callback_passed(Passing passing, Factor cost) {
  const IrFunction *caller = passing.caller->function;
  int64_t position = 0;
  rational_to_int(cost.number, &position);
  if (position < 1 || (size_t)position > passing.arguments.count ||
      (size_t)position > passing.call->arguments.count)
    return cost_factor(cost.name, 0);
  for (size_t i = 0; i < caller->parameter_count; i++)
    if (caller->variables.items[i].name &&
        passing.caller->entry[i] == passing.arguments.items[position - 1])
      return cost_factor(caller->variables.items[i].name, i + 1);
  const IrExpression *argument = passing.call->arguments.items[position - 1];
  while (argument->op == IR_CONVERT) argument = argument->operands[0];
  const char *name =
      argument->op == IR_VARIABLE ? caller->variables.items[argument->variable].name : NULL;
  return cost_factor(name ? name : cost.name, 0);
}

// No function is bounded by its own cost.
Bound callback_cost(const FunctionModel *model, Factor cost) {
  if (strcmp(cost.name, model->function->name) != 0) return bound_of_factor(model->logic, cost);
  return bound_unknown(model->logic, (Reason){.text = "it may be called again through a pointer",
                                              .place = {model->function->id, IR_NONE}});
}

static Bound in_caller(void *context, Factor cost) {
  const Passing *passing = context;
  return callback_cost(passing->caller, callback_passed(*passing, cost));
}

Bound with_callbacks_passed(Passing passing, Bound cost) {
  return bound_map_costs(passing.caller->logic, cost, in_caller, &passing);
}

static Bound by_name(void *logic, Factor cost) { return bound_cost(logic, cost.name); }

Bound without_positions(Logic *logic, Bound bound) {
  return bound_map_costs(logic, bound, by_name, logic);
}
