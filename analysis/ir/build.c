// Making and copying IR.
#include "summa/ir.h"

size_t ir_operand_count(IrOperator op) {
  switch (op) {
  case IR_CONSTANT:
  case IR_VARIABLE:
  case IR_ADDRESS: return 0;
  case IR_CONVERT: return 1;
  case IR_SELECT: return 3;
  default: return 2;
  }
}

size_t ir_successor_count(const IrBlock *block) {
  return block->exit == IR_BRANCH ? 2 : block->exit == IR_JUMP;
}

bool ir_same_type(IrType left, IrType right) {
  return left.kind == right.kind && left.bits == right.bits && left.is_signed == right.is_signed;
}

IrValue ir_wrap(IrType type, IrValue value) {
  if (type.bits >= 128) return value;
  unsigned __int128 modulus = (unsigned __int128)1 << type.bits;
  unsigned __int128 low = (unsigned __int128)value & (modulus - 1);
  return (IrValue)(type.is_signed && low >= modulus / 2 ? low - modulus : low);
}

static const IrExpression *keep(Arena *arena, IrExpression expression) {
  return arena_copy(arena, &expression, sizeof expression);
}

const IrExpression *ir_constant(Arena *arena, IrType type, IrValue value) {
  return keep(arena,
              (IrExpression){.op = IR_CONSTANT, .type = type, .constant = ir_wrap(type, value)});
}

const IrExpression *ir_variable(Arena *arena, const IrFunction *function, IrVariableId variable) {
  IrType type = function->variables.items[variable].type;
  return keep(arena, (IrExpression){.op = IR_VARIABLE, .type = type, .variable = variable});
}

const IrExpression *ir_address(Arena *arena, const IrFunction *function, IrSymbolId symbol) {
  IrType type = {IR_POINTER, function->pointer_bits, false};
  return keep(arena, (IrExpression){.op = IR_ADDRESS, .type = type, .symbol = symbol});
}

const IrExpression *ir_operation(Arena *arena, IrOperator op, IrType type, bool wraps,
                                 const IrExpression *first, const IrExpression *second,
                                 const IrExpression *third) {
  return keep(
      arena,
      (IrExpression){.op = op, .type = type, .wraps = wraps, .operands = {first, second, third}});
}

IrInstruction ir_instruction(IrOpcode opcode) {
  return (IrInstruction){.opcode = opcode,
                         .site = IR_NONE,
                         .target = IR_NONE,
                         .symbol = IR_NONE,
                         .call.callee = IR_NONE};
}

IrVariableId ir_add_variable(Arena *arena, IrFunction *function, IrVariable variable) {
  vector_push(arena, &function->variables, variable);
  return (IrVariableId)(function->variables.count - 1);
}

IrBlockId ir_add_block(Arena *arena, IrFunction *function) {
  vector_push(arena, &function->blocks,
              (IrBlock){.exit = IR_STOP, .successors = {IR_NONE, IR_NONE}, .site = IR_NONE});
  return (IrBlockId)(function->blocks.count - 1);
}

IrFunction *ir_copy_function(Arena *arena, const IrFunction *function) {
  IrFunction *copy = arena_copy(arena, function, sizeof *function);
  vector_detach(arena, &copy->variables);
  vector_detach(arena, &copy->symbols);
  vector_detach(arena, &copy->blocks);
  for (size_t b = 0; b < copy->blocks.count; b++) {
    IrBlock *block = &copy->blocks.items[b];
    vector_detach(arena, &block->instructions);
    for (size_t i = 0; i < block->instructions.count; i++) {
      vector_detach(arena, &block->instructions.items[i].call.arguments);
      vector_detach(arena, &block->instructions.items[i].call.results);
    }
  }
  return copy;
}

bool ir_limit_is_whole(const IrLimit *limit) {
  return limit->kind == IR_LIMIT_VALUE ||
         (limit->kind != IR_LIMIT_LOG && ir_limit_is_whole(limit->operands[0]) &&
          ir_limit_is_whole(limit->operands[1]));
}
