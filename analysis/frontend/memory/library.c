// Replaces calls of library functions by their models. A call that its model does not fit stays.
#include "script.h"

#include <string.h>

static void bind_parameters(Script *script, const char *at) {
  IrExpressions arguments = script->call->call.arguments;
  for (size_t i = 0; (*at || i < arguments.count) && *at != '.' && !script->problem; i++) {
    bool is_pointer = *at == '*';
    at += is_pointer;
    size_t length = strcspn(at, " ");
    if (length)
      script_bind_argument(script, string_format(script->arena, "%.*s", (int)length, at), i);
    if (!script->problem && is_pointer != (arguments.items[i]->type.kind == IR_POINTER))
      script_fail(script, "an argument is of another kind");
    at += length + (at[length] == ' ');
  }
}

void run_model(Script *script, const Model *model) {
  bind_parameters(script, model->parameters);
  script->origin = model->traits & WORLD ? IR_ORIGIN_WORLD : IR_ORIGIN_MODEL;
  IrInstruction *step = script_add(script, IR_SPEND, IR_NONE, number(script->arena, 1));
  step->text = script->name;
  step->origin = script->origin;
  step->may_block = (model->traits & BLOCKS) == BLOCKS;
  if (!script->problem) script_run(script, model->script);
}

static const ExternalModel *find_external(const ExternalModels *externals, const char *name) {
  for (size_t i = 0; externals && i < externals->count; i++)
    if (strcmp(externals->items[i].name, name) == 0) return &externals->items[i];
  return NULL;
}

// False, with nothing appended, if the call has no model that fits.
static bool append_model(Script *script, const ExternalModels *externals) {
  IrSymbolId callee = script->call->call.callee;
  if (script->call->opcode != IR_CALL || callee == IR_NONE) return false;
  IrSymbol symbol = script->function->symbols.items[callee];
  if (symbol.definition || !symbol.name || !symbol.link) return false;
  script->name = symbol.name;
  const ExternalModel *external = find_external(externals, symbol.name);
  const Model *model = external ? NULL : find_model(symbol.link);
  if (!external &&
      (!model || ((model->traits & STREAM) == STREAM && script->function->has_memory_streams)))
    return false;

  size_t count = script->block->instructions.count;
  if (external)
    run_external_model(script, external);
  else
    run_model(script, model);
  if (!script->problem) script_finish(script);
  if (script->problem) script->block->instructions.count = count;
  return !script->problem;
}

// The models of streams change a `FILE` without saying so, and some macros look inside one.
static IrInstruction without_stream_contents(IrInstruction instruction) {
  const char *record = instruction.opcode == IR_LOAD ? instruction.access->record : NULL;
  if (!record || (strcmp(record, "_IO_FILE") != 0 && strcmp(record, "__sFILE") != 0))
    return instruction;
  return instruction_of(IR_LOST, instruction.site, instruction.target, NULL,
                        "a member of a `FILE`");
}

static void apply_to_block(Arena *arena, IrFunction *function, IrBlockId id,
                           const ExternalModels *externals) {
  IrBlock old = function->blocks.items[id];
  IrBlock block = old;
  memset(&block.instructions, 0, sizeof block.instructions);
  for (size_t i = 0; i < old.instructions.count; i++) {
    Script script = {
        .arena = arena, .function = function, .block = &block, .call = &old.instructions.items[i]};
    if (!append_model(&script, externals)) {
      vector_push(arena, &block.instructions, without_stream_contents(old.instructions.items[i]));
    } else if (script.stops && (old.exit != IR_STOP || i + 1 < old.instructions.count)) {
      // What follows moves to a block that nothing reaches, where its assertions are still seen.
      old.instructions.items += i + 1;
      old.instructions.capacity = old.instructions.count -= i + 1;
      old.site = IR_NONE;
      vector_push(arena, &function->blocks, old);
      block.exit = IR_STOP;
      block.condition = NULL;
      block.successors[0] = block.successors[1] = IR_NONE;
      break;
    }
  }
  function->blocks.items[id] = block;
}

IrFunction *apply_library_models(Arena *arena, const IrFunction *function,
                                 const ExternalModels *externals) {
  IrFunction *copy = ir_copy_function(arena, function);
  expand_character_tables(arena, copy);
  for (IrBlockId id = 0; id < copy->blocks.count; id++) apply_to_block(arena, copy, id, externals);
  return copy;
}
