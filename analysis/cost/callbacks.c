#include "tariff.h"

#include <string.h>

static Quantity external_named(const char *name, size_t position) {
  return (Quantity){QUANTITY_EXTERNAL, name, .position = position};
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
  return bound_quantity(model->logic, external_named(name, position));
}

Quantity callback_passed(Passing passing, Quantity external) {
  const IrFunction *caller = passing.caller->function;
  size_t position = external.position;
  if (position < 1 || position > passing.arguments.count ||
      position > passing.call->arguments.count)
    return external_named(external.name, 0);
  for (size_t i = 0; i < caller->parameter_count; i++)
    if (caller->variables.items[i].name &&
        passing.caller->entry[i] == passing.arguments.items[position - 1])
      return external_named(caller->variables.items[i].name, i + 1);
  const IrExpression *argument = passing.call->arguments.items[position - 1];
  while (argument->op == IR_CONVERT) argument = argument->operands[0];
  const char *name =
      argument->op == IR_VARIABLE ? caller->variables.items[argument->variable].name : NULL;
  return external_named(name ? name : external.name, 0);
}

// No function is bounded by its own cost.
Bound callback_cost(const FunctionModel *model, Quantity external) {
  if (strcmp(external.name, model->function->name) != 0)
    return bound_quantity(model->logic, external);
  Place place = {model->function->id, IR_NONE};
  return bound_quantity(model->logic, (Quantity){QUANTITY_CALLEE, external.name, place,
                                                 .reason = {REASON_REENTRY, .place = place}});
}

static Bound in_caller(void *context, const Quantity *quantity) {
  const Passing *passing = context;
  if (quantity->kind != QUANTITY_EXTERNAL) return bound_quantity(passing->caller->logic, *quantity);
  return callback_cost(passing->caller, callback_passed(*passing, *quantity));
}

Bound with_callbacks_passed(Passing passing, Bound cost) {
  return bound_map_quantities(passing.caller->logic, cost, in_caller, &passing);
}
