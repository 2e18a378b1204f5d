// Which variables code reads and writes, and where their values may still be read.
#include "predecessors.h"

#include <string.h>

// Long chains of C operators lean left, so the first operand takes no stack.
void ir_expression_reads(const IrExpression *expression, Bitset variables) {
  while (expression) {
    if (expression->op == IR_VARIABLE) bitset_add(variables, expression->variable);
    size_t count = ir_operand_count(expression->op);
    for (size_t i = 1; i < count; i++) ir_expression_reads(expression->operands[i], variables);
    expression = count ? expression->operands[0] : NULL;
  }
}

void ir_instruction_reads(const IrInstruction *instruction, Bitset variables) {
  for (size_t i = 0; i < 3; i++) ir_expression_reads(instruction->operands[i], variables);
  for (size_t i = 0; i < instruction->call.arguments.count; i++)
    ir_expression_reads(instruction->call.arguments.items[i], variables);
}

static void mark_writes(const IrInstruction *instruction, Bitset variables,
                        void (*mark)(Bitset, size_t)) {
  if (instruction->target != IR_NONE) mark(variables, instruction->target);
  IrVariableIds results = instruction->call.results;
  for (size_t i = 0; i < results.count; i++)
    if (results.items[i] != IR_NONE) mark(variables, results.items[i]);
}

void ir_instruction_writes(const IrInstruction *instruction, Bitset variables) {
  mark_writes(instruction, variables, bitset_add);
}

static void find_live_at_start(const IrBlock *block, const Bitset *live, IrVariableIds outputs,
                               Bitset variables) {
  memset(variables.words, 0, (variables.limit + 63) / 64 * sizeof *variables.words);
  for (size_t i = 0; i < ir_successor_count(block); i++)
    bitset_unite(variables, live[block->successors[i]]);
  if (block->exit == IR_BRANCH) ir_expression_reads(block->condition, variables);
  for (size_t i = 0; block->exit == IR_RETURN && i < outputs.count; i++)
    bitset_add(variables, outputs.items[i]);
  for (size_t i = block->instructions.count; i-- > 0;) {
    mark_writes(&block->instructions.items[i], variables, bitset_remove);
    ir_instruction_reads(&block->instructions.items[i], variables);
  }
}

Bitset *ir_live_variables(Arena *arena, const IrFunction *function, IrVariableIds outputs) {
  Arena *scratch = arena_create();
  size_t count = function->blocks.count;
  IrBlockIds *predecessors = ir_find_predecessors(scratch, function);
  Bitset *live = arena_array(arena, Bitset, count);
  Bitset is_pending = bitset_create(scratch, count);
  IrBlockIds pending = {0};
  for (IrBlockId block = 0; block < count; block++) {
    live[block] = bitset_create(arena, function->variables.count);
    bitset_add(is_pending, block);
    vector_push(scratch, &pending, block);
  }
  Bitset found = bitset_create(scratch, function->variables.count);
  while (pending.count) {
    IrBlockId block = pending.items[--pending.count];
    bitset_remove(is_pending, block);
    find_live_at_start(&function->blocks.items[block], live, outputs, found);
    if (!bitset_unite(live[block], found)) continue;
    for (size_t i = 0; i < predecessors[block].count; i++) {
      IrBlockId source = predecessors[block].items[i];
      if (bitset_has(is_pending, source)) continue;
      bitset_add(is_pending, source);
      vector_push(scratch, &pending, source);
    }
  }
  arena_destroy(scratch);
  return live;
}

const IrInstruction *ir_sole_writer(const IrFunction *function, IrVariableId variable) {
  const IrInstruction *writer = NULL;
  for (size_t id = 0; id < function->blocks.count; id++)
    for (size_t i = 0; i < function->blocks.items[id].instructions.count; i++) {
      const IrInstruction *each = &function->blocks.items[id].instructions.items[i];
      bool writes = each->target == variable;
      for (size_t j = 0; j < each->call.results.count; j++)
        writes |= each->call.results.items[j] == variable;
      if (writes && writer) return NULL;
      if (writes) writer = each;
    }
  return writer;
}
