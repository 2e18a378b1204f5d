// The models that users state for their own external functions.
#include "script.h"

#include <string.h>

static void apply_to_parameters(Script *script, Strings names, const char *action) {
  for (size_t i = 0; i < names.count && !script->problem; i++) {
    if (strcmp(names.items[i], "*") == 0)
      script_run(script, "anything()");
    else if (script_parameter(script, names.items[i]))
      script_run(script, string_format(script->arena, "%s(%s)", action, names.items[i]));
  }
}

void run_external_model(Script *script, const ExternalModel *model) {
  Arena *arena = script->arena;
  script->origin = IR_ORIGIN_EXTERNAL;
  for (size_t i = 0; i < model->parameters.count; i++)
    script_bind_argument(script, model->parameters.items[i], i);
  if (model->cost) {
    const IrExpression *zero = number(arena, 0);
    const IrExpression *cost = script_formula(script, model->cost);
    bool has_sign = cost->op == IR_CONSTANT ? cost->constant < 0 : cost->type.is_signed;
    if (has_sign) cost = choose(arena, compare(arena, zero, IR_LESS, cost), cost, zero);
    script_add(script, IR_SPEND, IR_NONE, calculate(arena, cost, IR_ADD, number(arena, 1)))->text =
        script->name;
  } else {
    IrInstruction call = *script->call;
    call.call = (IrCall){.callee = call.call.callee, .is_modelled = true};
    vector_push(arena, &script->block->instructions, call);
  }
  apply_to_parameters(script, model->keeps, "keep");
  apply_to_parameters(script, model->writes, "write");
  script_run(script, "result = lost()");
  if (model->ensures) script_assume(script, script_formula(script, model->ensures));
}

// Runs the model on a call whose arguments will serve as integers and as pointers.
const char *external_model_problem(Arena *arena, const ExternalModel *model) {
  if (!model->name || !*model->name) return "it has no name";
  IrFunction function = {.pointer_bits = 64};
  IrInstruction call = ir_instruction(IR_CALL);
  for (size_t i = 0; i < model->parameters.count; i++)
    vector_push(arena, &call.call.arguments,
                ir_constant(arena, (IrType){IR_POINTER, 64, false}, 0));
  IrBlock block = {0};
  Script script = {
      .arena = arena, .function = &function, .block = &block, .call = &call, .name = model->name};
  run_external_model(&script, model);
  return script.problem;
}

void external_models_write(Writer *writer, const ExternalModels *models) {
  write_unsigned(writer, models->count);
  for (size_t i = 0; i < models->count; i++) {
    const ExternalModel *model = &models->items[i];
    write_string(writer, model->name);
    write_strings(writer, model->parameters);
    write_string(writer, model->cost);
    write_strings(writer, model->writes);
    write_strings(writer, model->keeps);
    write_string(writer, model->ensures);
  }
}

ExternalModels external_models_read(Reader *reader) {
  ExternalModels models = {0};
  for (size_t left = read_count(reader); left && !reader->failed; left--) {
    ExternalModel model = {.name = read_string(reader)};
    model.parameters = read_strings(reader);
    model.cost = read_optional_string(reader);
    model.writes = read_strings(reader);
    model.keeps = read_strings(reader);
    model.ensures = read_optional_string(reader);
    vector_push(reader->arena, &models, model);
  }
  return models;
}
