// Takes the scaffolding off a lowered function: empty and unreachable blocks, values that nothing
// reads, and the variables and symbols that nothing then names.
#include "lower.h"

#include <string.h>

enum { SEARCH_BUDGET = 4000000 }; // instructions looked at for unread inputs, in one function

typedef struct {
  Arena *arena, *scratch;
  IrFunction *function;
  IrBlockId *order; // the reachable blocks, in reverse postorder
  size_t count;
  uint32_t *reads;               // of each variable
  uint32_t *variables, *symbols; // their new numbers
} Tidier;

static IrBlockId past_empty_blocks(const IrFunction *function, IrBlockId id) {
  // Every cycle holds a block with a site, so this ends.
  for (;;) {
    const IrBlock *block = &function->blocks.items[id];
    if (block->exit != IR_JUMP || block->instructions.count || block->site != IR_NONE) return id;
    id = block->successors[0];
  }
}

// A branch that goes to one place either way becomes a jump.
static void drop_branch(Tidier *tidier, IrBlock *block) {
  if (fold_may_be_undefined(block->condition)) {
    IrInstruction evaluation = ir_instruction(IR_ASSIGN);
    IrVariable unread = {.type = block->condition->type, .role = IR_TEMPORARY};
    evaluation.target = ir_add_variable(tidier->scratch, tidier->function, unread);
    evaluation.operands[0] = block->condition;
    vector_push(tidier->scratch, &block->instructions, evaluation);
  }
  block->exit = IR_JUMP;
  block->condition = NULL;
  block->successors[1] = IR_NONE;
}

static void thread_jumps(Tidier *tidier) {
  IrFunction *function = tidier->function;
  for (size_t b = function->blocks.count; b-- > 0;) {
    IrBlock *block = &function->blocks.items[b];
    for (size_t i = 0; i < ir_successor_count(block); i++)
      block->successors[i] = past_empty_blocks(function, block->successors[i]);
    if (block->exit == IR_BRANCH && block->successors[0] == block->successors[1])
      drop_branch(tidier, block);
  }
}

// The false successor is searched first, so that blocks come out in the order of the source.
static Bitset order_blocks(Tidier *tidier) {
  const IrFunction *function = tidier->function;
  size_t total = function->blocks.count, depth = 1, first = total;
  Bitset seen = bitset_create(tidier->scratch, total);
  IrBlockId *stack = arena_array(tidier->scratch, IrBlockId, total);
  IrBlockId *order = arena_array(tidier->scratch, IrBlockId, total);
  bitset_add(seen, 0);
  while (depth) {
    const IrBlock *block = &function->blocks.items[stack[depth - 1]];
    size_t left = ir_successor_count(block);
    while (left && bitset_has(seen, block->successors[left - 1])) left--;
    if (left) {
      stack[depth++] = block->successors[left - 1];
      bitset_add(seen, block->successors[left - 1]);
    } else {
      order[--first] = stack[--depth];
    }
  }
  tidier->order = order + first;
  tidier->count = total - first;
  return seen;
}

static void merge_chains(Tidier *tidier) {
  IrBlock *blocks = tidier->function->blocks.items;
  uint32_t *entries = arena_array(tidier->scratch, uint32_t, tidier->function->blocks.count);
  for (size_t b = 0; b < tidier->count; b++)
    for (size_t i = 0; i < ir_successor_count(&blocks[tidier->order[b]]); i++)
      entries[blocks[tidier->order[b]].successors[i]]++;
  size_t kept = 0;
  for (size_t b = 0; b < tidier->count; b++) {
    IrBlock *block = &blocks[tidier->order[b]];
    if (b && !entries[tidier->order[b]]) continue;
    tidier->order[kept++] = tidier->order[b];
    while (block->exit == IR_JUMP && entries[block->successors[0]] == 1 &&
           blocks[block->successors[0]].site == IR_NONE) {
      const IrBlock *next = &blocks[block->successors[0]];
      entries[block->successors[0]] = 0;
      for (size_t i = 0; i < next->instructions.count; i++)
        vector_push(tidier->scratch, &block->instructions, next->instructions.items[i]);
      block->exit = next->exit;
      block->condition = next->condition;
      memcpy(block->successors, next->successors, sizeof block->successors);
    }
  }
  tidier->count = kept;
}

// Each assertion that no run reaches is kept in a block of its own, which nothing jumps to.
static void keep_reachable(Tidier *tidier, Bitset reachable) {
  IrFunction *function = tidier->function;
  const IrFunction old = *function;
  IrBlockId *numbers = arena_array(tidier->scratch, IrBlockId, old.blocks.count);
  function->blocks.items = NULL;
  function->blocks.count = function->blocks.capacity = 0;
  for (size_t b = 0; b < tidier->count; b++) numbers[tidier->order[b]] = (IrBlockId)b;
  for (size_t b = 0; b < tidier->count; b++) {
    IrBlock block = old.blocks.items[tidier->order[b]];
    for (size_t i = 0; i < ir_successor_count(&block); i++)
      block.successors[i] = numbers[block.successors[i]];
    vector_push(tidier->scratch, &function->blocks, block);
  }
  for (size_t b = 0; b < old.blocks.count; b++)
    for (size_t i = 0; !bitset_has(reachable, b) && i < old.blocks.items[b].instructions.count;
         i++) {
      IrInstruction assertion = old.blocks.items[b].instructions.items[i];
      if (assertion.opcode != IR_ASSERT) continue;
      assertion.operands[0] = ir_constant(tidier->arena, fold_boolean, 0);
      IrBlockId id = ir_add_block(tidier->scratch, function);
      vector_push(tidier->scratch, &function->blocks.items[id].instructions, assertion);
    }
}

static void count_in(uint32_t *reads, Value value, int step) {
  if (!value) return;
  if (value->op == IR_VARIABLE) reads[value->variable] += (uint32_t)step;
  for (size_t i = 0; i < ir_operand_count(value->op); i++)
    count_in(reads, value->operands[i], step);
}

static void count_reads(uint32_t *reads, const IrInstruction *instruction, int step) {
  for (size_t i = 0; i < 3; i++) count_in(reads, instruction->operands[i], step);
  for (size_t i = 0; i < instruction->call.arguments.count; i++)
    count_in(reads, instruction->call.arguments.items[i], step);
}

static bool names(Value value, IrVariableId variable) {
  if (!value) return false;
  for (size_t i = 0; i < ir_operand_count(value->op); i++)
    if (names(value->operands[i], variable)) return true;
  return value->op == IR_VARIABLE && value->variable == variable;
}

typedef enum { FATE_OPEN, FATE_READ, FATE_OVERWRITTEN } Fate;

static Fate fate_in(const IrBlock *block, size_t first, IrVariableId variable, long *budget) {
  for (size_t i = first; i < block->instructions.count; i++, --*budget) {
    const IrInstruction *instruction = &block->instructions.items[i];
    const IrCall *call = &instruction->call;
    for (size_t k = 0; k < 3 + call->arguments.count; k++)
      if (names(k < 3 ? instruction->operands[k] : call->arguments.items[k - 3], variable))
        return FATE_READ;
    if ((call->results.count ? call->results.items[0] : instruction->target) == variable)
      return FATE_OVERWRITTEN;
  }
  return --*budget < 0 || names(block->condition, variable) ? FATE_READ : FATE_OPEN;
}

// Whether the value that instruction `index` of block `start` gives may be read. `marks` holds no
// `mark` yet.
static bool may_be_read(Tidier *tidier, IrBlockId start, size_t index, uint32_t *marks,
                        uint32_t mark, long *budget) {
  const IrBlock *blocks = tidier->function->blocks.items;
  IrVariableId variable = blocks[start].instructions.items[index].target;
  IrBlockId *stack = tidier->order;
  size_t depth = 0;
  for (const IrBlock *block = &blocks[start];; block = &blocks[stack[--depth]]) {
    Fate fate = fate_in(block, index + 1, variable, budget);
    if (fate == FATE_READ) return true;
    index = SIZE_MAX;
    for (size_t i = 0; fate == FATE_OPEN && i < ir_successor_count(block); i++) {
      if (marks[block->successors[i]] != mark) stack[depth++] = block->successors[i];
      marks[block->successors[i]] = mark;
    }
    if (!depth) return false;
  }
}

// Such a value stays though nothing reads it, so that no counterexample runs through it.
static bool may_be_undefined(const IrInstruction *instruction) {
  Value operand = instruction->operands[0];
  if (instruction->opcode == IR_LOAD) return operand->op != IR_ADDRESS;
  return instruction->opcode == IR_ASSIGN && fold_may_be_undefined(operand);
}

// Going backwards, a temporary that only dead ones read is found dead in the same pass.
static void drop_unread_values(Tidier *tidier) {
  IrFunction *function = tidier->function;
  uint32_t *reads = tidier->reads =
      arena_array(tidier->scratch, uint32_t, function->variables.count);
  for (size_t b = 0; b < function->blocks.count; b++) {
    const IrBlock *block = &function->blocks.items[b];
    count_in(reads, block->condition, 1);
    for (size_t i = 0; i < block->instructions.count; i++)
      count_reads(reads, &block->instructions.items[i], 1);
  }
  uint32_t *marks = arena_array(tidier->scratch, uint32_t, function->blocks.count), mark = 0;
  long budget = SEARCH_BUDGET;
  for (IrBlockId b = (IrBlockId)function->blocks.count; b-- > 0;) {
    IrBlock *block = &function->blocks.items[b];
    IrInstruction *items = block->instructions.items;
    Bitset dead = bitset_create(tidier->scratch, block->instructions.count);
    for (size_t i = block->instructions.count; i-- > 0;) {
      if (items[i].target == IR_NONE || items[i].opcode == IR_ALLOCATE) continue;
      const IrVariable *target = &function->variables.items[items[i].target];
      bool is_uninitialized = items[i].origin == IR_ORIGIN_UNINITIALIZED;
      if (is_uninitialized ? may_be_read(tidier, b, i, marks, ++mark, &budget)
                           : target->role != IR_TEMPORARY || reads[items[i].target])
        continue;
      if (may_be_undefined(&items[i])) continue;
      bitset_add(dead, i);
      count_reads(reads, &items[i], -1);
    }
    size_t kept = 0;
    for (size_t i = 0; i < block->instructions.count; i++)
      if (!bitset_has(dead, i)) items[kept++] = items[i];
    block->instructions.count = kept;
  }
}

static void mark_symbols(uint32_t *used, Value value) {
  if (!value) return;
  if (value->op == IR_ADDRESS) used[value->symbol] = 1;
  for (size_t i = 0; i < ir_operand_count(value->op); i++) mark_symbols(used, value->operands[i]);
}

static void mark_used(Tidier *tidier, const IrInstruction *instruction) {
  const IrCall *call = &instruction->call;
  if (instruction->target != IR_NONE) tidier->variables[instruction->target] = 1;
  if (call->results.count) tidier->variables[call->results.items[0]] = 1;
  if (instruction->symbol != IR_NONE) tidier->symbols[instruction->symbol] = 1;
  if (call->callee != IR_NONE) tidier->symbols[call->callee] = 1;
  for (size_t i = 0; i < 3; i++) mark_symbols(tidier->symbols, instruction->operands[i]);
  for (size_t i = 0; i < call->arguments.count; i++)
    mark_symbols(tidier->symbols, call->arguments.items[i]);
}

static void choose_numbers(Tidier *tidier) {
  IrFunction *function = tidier->function;
  tidier->variables = arena_array(tidier->scratch, uint32_t, function->variables.count);
  tidier->symbols = arena_array(tidier->scratch, uint32_t, function->symbols.count);
  for (size_t b = 0; b < function->blocks.count; b++) {
    const IrBlock *block = &function->blocks.items[b];
    mark_symbols(tidier->symbols, block->condition);
    for (size_t i = 0; i < block->instructions.count; i++)
      mark_used(tidier, &block->instructions.items[i]);
  }
  uint32_t kept = 0;
  for (size_t i = 0; i < function->variables.count; i++) {
    IrVariable variable = function->variables.items[i];
    bool is_signature = variable.role == IR_PARAMETER || variable.role == IR_RESULT;
    if (!is_signature && !tidier->variables[i] && !tidier->reads[i]) continue;
    function->variables.items[tidier->variables[i] = kept++] = variable;
  }
  function->variables.count = kept;
  kept = 0;
  for (size_t i = 0; i < function->symbols.count; i++)
    if (tidier->symbols[i])
      function->symbols.items[tidier->symbols[i] = kept++] = function->symbols.items[i];
  function->symbols.count = kept;
}

static Value renumbered(Tidier *tidier, Value value) {
  if (!value) return NULL;
  IrExpression copy = *value;
  bool differs = false;
  if (value->op == IR_VARIABLE)
    differs = (copy.variable = tidier->variables[value->variable]) != value->variable;
  if (value->op == IR_ADDRESS)
    differs = (copy.symbol = tidier->symbols[value->symbol]) != value->symbol;
  for (size_t i = 0; i < ir_operand_count(value->op); i++) {
    copy.operands[i] = renumbered(tidier, value->operands[i]);
    differs |= copy.operands[i] != value->operands[i];
  }
  return differs ? arena_copy(tidier->arena, &copy, sizeof copy) : value;
}

static void renumber(const uint32_t *numbers, uint32_t *id) {
  if (*id != IR_NONE) *id = numbers[*id];
}

static void renumber_instruction(Tidier *tidier, IrInstruction *instruction) {
  IrCall *call = &instruction->call;
  renumber(tidier->variables, &instruction->target);
  renumber(tidier->symbols, &instruction->symbol);
  renumber(tidier->symbols, &call->callee);
  if (call->results.count) renumber(tidier->variables, call->results.items);
  for (size_t i = 0; i < 3; i++)
    instruction->operands[i] = renumbered(tidier, instruction->operands[i]);
  for (size_t i = 0; i < call->arguments.count; i++)
    call->arguments.items[i] = renumbered(tidier, call->arguments.items[i]);
}

// Also moves the function out of the scratch arena.
void tidy_function(Arena *arena, Arena *scratch, IrFunction *function) {
  Tidier tidier = {.arena = arena, .scratch = scratch, .function = function};
  thread_jumps(&tidier);
  Bitset reachable = order_blocks(&tidier);
  merge_chains(&tidier);
  keep_reachable(&tidier, reachable);
  drop_unread_values(&tidier);
  choose_numbers(&tidier);
  vector_detach(arena, &function->variables);
  vector_detach(arena, &function->symbols);
  vector_detach(arena, &function->blocks);
  for (size_t b = 0; b < function->blocks.count; b++) {
    IrBlock *block = &function->blocks.items[b];
    vector_detach(arena, &block->instructions);
    block->condition = renumbered(&tidier, block->condition);
    for (size_t i = 0; i < block->instructions.count; i++)
      renumber_instruction(&tidier, &block->instructions.items[i]);
  }
}
