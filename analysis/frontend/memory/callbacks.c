// Models that call the program, as `qsort` calls its comparator. The calls are those of a loop
// that may end at any time. Its head has no site, since it is no loop of the source.
#include "script.h"

const IrExpression *callback_is_function(Script *script, Arguments pointer) {
  const IrExpression *root = address_root(pointer[0]);
  bool is_function =
      root->op == IR_ADDRESS && script->function->symbols.items[root->symbol].kind == IR_FUNCTION;
  return is_function ? NULL : script_fail(script, "an argument is not a function");
}

static void start_repetition(Script *script, const IrExpression *count, IrOperator op, IrValue by) {
  Repetition *repetition = &script->repetition;
  repetition->left = script_define(script, IR_ASSIGN, count->type, count);
  repetition->next = ir_operation(script->arena, op, count->type, false, repetition->left,
                                  number(script->arena, by), NULL);
  repetition->begin = script->block->instructions.count;
}

const IrExpression *callback_repeat(Script *script, Arguments count) {
  start_repetition(script, count[0], IR_SUBTRACT, 1);
  return NULL;
}

const IrExpression *callback_bisect(Script *script, Arguments count) {
  start_repetition(script, count[0], IR_DIVIDE, 2);
  return NULL;
}

const IrExpression *callback_done(Script *script, Arguments none) {
  (void)none;
  script_add(script, IR_ASSIGN, script->repetition.left->variable, script->repetition.next);
  script->repetition.end = script->block->instructions.count;
  return NULL;
}

const IrExpression *callback_call(Script *script, Arguments call) {
  const IrFunction *function = script->function;
  const IrExpression *pointer = call[0];
  IrInstruction *instruction = script_add(script, IR_CALL, IR_NONE, pointer);
  for (size_t i = 1; call[i]; i++)
    vector_push(script->arena, &instruction->call.arguments, call[i]);
  if (pointer->op == IR_ADDRESS && function->symbols.items[pointer->symbol].kind == IR_FUNCTION) {
    instruction->call.callee = pointer->symbol;
    instruction->operands[0] = NULL;
    return NULL;
  }
  if (pointer->op == IR_VARIABLE)
    instruction->text = function->variables.items[pointer->variable].name;
  for (size_t i = 0; !instruction->text && i < script->bindings.count; i++)
    if (script->bindings.items[i].value == pointer)
      instruction->text = script->bindings.items[i].name;
  return NULL;
}

static void append(Arena *arena, IrBlock *block, const IrInstruction *items, size_t count) {
  for (size_t i = 0; i < count; i++) vector_push(arena, &block->instructions, items[i]);
}

static void end_block(IrBlock *block, const IrExpression *condition, IrBlockId first,
                      IrBlockId second) {
  block->exit = condition ? IR_BRANCH : IR_JUMP;
  block->condition = condition;
  block->successors[0] = first;
  block->successors[1] = second;
}

void expand_repetition(Script *script, IrBlock rest) {
  Arena *arena = script->arena;
  IrFunction *function = script->function;
  Repetition repetition = script->repetition;
  IrBlock *start = script->block;
  const IrInstruction *items = start->instructions.items;
  IrBlockId head = ir_add_block(arena, function), test = ir_add_block(arena, function);
  IrBlockId body = ir_add_block(arena, function), after = ir_add_block(arena, function);
  IrBlock *blocks = function->blocks.items;

  end_block(&blocks[head], compare(arena, number(arena, 0), IR_LESS, repetition.left), test, after);
  script->block = &blocks[test];
  end_block(&blocks[test], script_choice(script), body, after);
  script->block = start;
  append(arena, &blocks[body], items + repetition.begin, repetition.end - repetition.begin);
  end_block(&blocks[body], NULL, head, IR_NONE);
  append(arena, &blocks[after], items + repetition.end, start->instructions.count - repetition.end);
  append(arena, &blocks[after], rest.instructions.items, rest.instructions.count);
  rest.instructions = blocks[after].instructions;
  blocks[after] = rest;
  start->instructions.count = repetition.begin;
  end_block(start, NULL, head, IR_NONE);
}
