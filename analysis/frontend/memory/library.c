// Replaces calls of library functions by their models. A call that its model does not fit stays.
#include "script.h"

#include <string.h>

static bool hides_pointer(const IrExpression *number) {
  while (number->op == IR_CONVERT) number = number->operands[0];
  return number->type.kind == IR_POINTER;
}

// A row need not list the last integers of a function that a system header declares, or whose name
// no program may use.
static bool takes_further_integers(const Script *script) {
  IrSymbolId callee = script->call->call.callee;
  const IrSymbol *symbol = callee == IR_NONE ? NULL : &script->function->symbols.items[callee];
  return symbol && (symbol->library == IR_LIBRARY_SYSTEM || strncmp(symbol->link, "__", 2) == 0);
}

static void bind_parameters(Script *script, const char *at) {
  IrExpressions arguments = script->call->call.arguments;
  for (size_t i = 0; (*at || i < arguments.count) && *at != '.' && !script->problem; i++) {
    bool is_pointer = *at == '*', is_either = *at == '?';
    at += is_pointer || is_either;
    size_t length = strcspn(at, " ");
    if (length)
      script_bind_argument(script, string_format(script->arena, "%.*s", (int)length, at), i);
    else if (arguments.items[i]->type.kind == IR_INTEGER && !takes_further_integers(script))
      script_fail(script, "the call has too many arguments");
    if (!script->problem && !is_either &&
        (is_pointer ? arguments.items[i]->type.kind != IR_POINTER
                    : hides_pointer(arguments.items[i])))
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
  if (!script->problem && (model->traits & STREAM) == STREAM) script_run(script, "write_shared()");
}

static const ExternalModel *find_external(const ExternalModels *externals, const char *name) {
  for (size_t i = 0; externals && i < externals->count; i++)
    if (strcmp(externals->items[i].name, name) == 0) return &externals->items[i];
  return NULL;
}

// False, with the script and its block as they were, if the model does not fit the call.
static bool try_model(Script *script, const ExternalModel *external, const Model *model) {
  Script before = *script;
  size_t count = script->block->instructions.count;
  if (external)
    run_external_model(script, external);
  else
    run_model(script, model);
  if (!script->problem) script_finish(script);
  if (!script->problem) return true;
  *script = before;
  script->block->instructions.count = count;
  return false;
}

static bool append_model(Script *script, const ExternalModels *externals) {
  IrSymbolId callee = script->call->call.callee;
  if (script->call->opcode != IR_CALL || callee == IR_NONE) return false;
  IrSymbol symbol = script->function->symbols.items[callee];
  if (symbol.definition || !symbol.name || !symbol.link) return false;
  script->name = symbol.name;
  const ExternalModel *external = find_external(externals, symbol.name);
  if (external) return try_model(script, external, NULL);
  if (symbol.library < library_needed(symbol.link)) return false;
  size_t index = 0;
  for (const Model *model; (model = next_model(symbol.link, &index));) {
    bool may_call_back = (model->traits & STREAM) == STREAM && script->function->has_memory_streams;
    if (!may_call_back && try_model(script, NULL, model)) return true;
  }
  return false;
}

// The models change a `FILE` and the result of `localeconv` without saying so.
static IrInstruction without_library_contents(IrInstruction instruction) {
  const char *record = instruction.opcode == IR_LOAD ? instruction.access->record : NULL;
  if (!record) return instruction;
  bool is_stream = strcmp(record, "_IO_FILE") == 0 || strcmp(record, "__sFILE") == 0;
  if (!is_stream && strcmp(record, "lconv") != 0) return instruction;
  IrInstruction loss =
      instruction_of(IR_LOST, instruction.site, instruction.target, NULL,
                     is_stream ? "a member of a `FILE`" : "a member of a `struct lconv`");
  loss.name = instruction.name;
  return loss;
}

// What follows the instruction at `index`, as a block of its own.
static IrBlock rest_of(IrBlock block, size_t index) {
  block.instructions.items += index + 1;
  block.instructions.capacity = block.instructions.count -= index + 1;
  block.site = IR_NONE;
  return block;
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
      vector_push(arena, &block.instructions, without_library_contents(old.instructions.items[i]));
    } else if (script.repetition.end) {
      expand_repetition(&script, rest_of(old, i));
      break;
    } else if (script.stops && (old.exit != IR_STOP || i + 1 < old.instructions.count)) {
      // What follows moves to a block that nothing reaches, where its assertions are still seen.
      vector_push(arena, &function->blocks, rest_of(old, i));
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
