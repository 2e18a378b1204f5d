// Which variables of the draft can matter, and for what. These are estimates that guide choices:
// no result's truth rests on them.
#include "promotion.h"

enum { SCAN_BLOCK_LIMIT = 12 };

static bool leaves_loop(const Promotion *promotion, IrBlockId id) {
  const IrBlock *block = &promotion->function->blocks.items[id];
  const IrLoop *loop = promotion->nest.innermost[id];
  return loop->depth && !(bitset_has(loop->blocks, block->successors[0]) &&
                          bitset_has(loop->blocks, block->successors[1]));
}

// It does no more than hold values against constants.
static bool only_tests(const IrExpression *expression) {
  IrOperator op = expression->op;
  if (op == IR_SHIFT_LEFT ||
      (ir_operand_count(op) == 2 && expression->operands[0]->op != IR_CONSTANT &&
       expression->operands[1]->op != IR_CONSTANT))
    return false;
  for (size_t i = 0; i < ir_operand_count(op); i++)
    if (!only_tests(expression->operands[i])) return false;
  return true;
}

// No bound comes of it: a list is bounded by its size instead.
bool tests_for_null(const IrExpression *condition) {
  return (condition->op == IR_EQUAL || condition->op == IR_NOT_EQUAL) &&
         condition->operands[0]->type.kind == IR_POINTER &&
         condition->operands[1]->op == IR_CONSTANT;
}

static bool is_on_every_round(Promotion *promotion, const IrLoop *loop, IrBlockId id) {
  Bitset seen = bitset_create(promotion->arena, promotion->function->blocks.count);
  IrBlockIds pending = {0};
  if (id != loop->head) vector_push(promotion->arena, &pending, loop->head);
  while (pending.count) {
    const IrBlock *block = &promotion->function->blocks.items[pending.items[--pending.count]];
    for (size_t i = 0; i < ir_successor_count(block); i++) {
      IrBlockId next = block->successors[i];
      if (next == loop->head) return false;
      if (next == id || !bitset_has(loop->blocks, next) || bitset_has(seen, next)) continue;
      bitset_add(seen, next);
      vector_push(promotion->arena, &pending, next);
    }
  }
  return true;
}

static bool reads_any(const IrExpression *expression, Bitset variables) {
  if (expression->op == IR_VARIABLE) return bitset_has(variables, expression->variable);
  for (size_t i = 0; i < ir_operand_count(expression->op); i++)
    if (reads_any(expression->operands[i], variables)) return true;
  return false;
}

// The variables that a block sets from `variables`, or sets them from, by copies and loads.
static void add_copies(Drafts drafts, Bitset variables) {
  for (size_t i = 0; i < 2 * drafts.count; i++) {
    size_t at = i < drafts.count ? drafts.count - 1 - i : i - drafts.count;
    const IrInstruction *each = &drafts.items[at].instruction;
    if (each->opcode != IR_ASSIGN || each->operands[0]->op != IR_VARIABLE) continue;
    IrVariableId source = each->operands[0]->variable;
    if (!bitset_has(variables, source) && !bitset_has(variables, each->target)) continue;
    bitset_add(variables, source);
    bitset_add(variables, each->target);
  }
}

// Whether a loop holds one of `cursors`, or with none anything, against a limit on every round.
static bool tests_limit(Promotion *promotion, const IrLoop *loop, const Bitset *cursors) {
  for (size_t i = 0; i < loop->order.count; i++) {
    IrBlockId id = loop->order.items[i];
    const IrBlock *block = &promotion->function->blocks.items[id];
    if (block->exit != IR_BRANCH || promotion->nest.innermost[id] != loop ||
        !leaves_loop(promotion, id) ||
        (block->condition->op != IR_LESS && block->condition->op != IR_LESS_EQUAL))
      continue;
    if (cursors) add_copies(promotion->drafts[id], *cursors);
    if ((!cursors || reads_any(block->condition, *cursors)) &&
        is_on_every_round(promotion, loop, id))
      return true;
  }
  return false;
}

bool is_counted(Promotion *promotion, IrBlockId at, const IrExpression *address) {
  Bitset cursors = bitset_create(promotion->arena, promotion->function->variables.count);
  ir_expression_reads(address, cursors);
  add_copies(promotion->drafts[at], cursors);
  return tests_limit(promotion, promotion->nest.innermost[at], &cursors);
}

bool is_open_ended(Promotion *promotion, IrBlockId at) {
  const IrLoop *loop = promotion->nest.innermost[at];
  return loop->depth && loop->order.count <= SCAN_BLOCK_LIMIT &&
         !tests_limit(promotion, loop, NULL);
}

static void add_steering_arguments(const Draft *draft, Bitset variables) {
  const Usage *callee = draft->callee;
  IrExpressions arguments = draft->instruction.call.arguments;
  size_t count = callee->parameters.count;
  for (size_t i = 0; i < arguments.count; i++)
    if (i < count ? callee->parameters.items[i].steers : callee->items.items[i - count].steers)
      ir_expression_reads(arguments.items[i], variables);
}

Bitset find_seeds(Promotion *promotion, Seeds seeds) {
  Bitset variables = bitset_create(promotion->arena, promotion->function->variables.count);
  for (size_t b = 0; b < promotion->order.count; b++) {
    IrBlockId id = promotion->order.items[b];
    const IrBlock *block = &promotion->function->blocks.items[id];
    if (block->exit == IR_BRANCH && (seeds != SEEDS_EXITS || only_tests(block->condition)) &&
        (seeds == SEEDS_BRANCHES || !tests_for_null(block->condition)) &&
        (seeds == SEEDS_BRANCHES || leaves_loop(promotion, id) ||
         promotion->component->is_recursive))
      ir_expression_reads(block->condition, variables);
    for (size_t i = 0; seeds != SEEDS_EXITS && i < promotion->drafts[id].count; i++) {
      const Draft *draft = &promotion->drafts[id].items[i];
      IrOpcode opcode = draft->instruction.opcode;
      if (draft->callee) add_steering_arguments(draft, variables);
      if (draft->kind == DRAFT_SOURCE &&
          (opcode == IR_SPEND || opcode == IR_LIMIT || draft->steers ||
           (seeds == SEEDS_BRANCHES && opcode == IR_ASSERT)))
        ir_instruction_reads(&draft->instruction, variables);
    }
  }
  return variables;
}

static bool feeds(const Draft *draft, Bitset variables) {
  const IrInstruction *instruction = &draft->instruction;
  if (draft->kind == DRAFT_FACT) return bitset_has(variables, draft->variables.items[0]);
  for (size_t i = 0; i < instruction->call.results.count; i++)
    if (bitset_has(variables, instruction->call.results.items[i])) return true;
  return bitset_has(variables, instruction->target);
}

static void add_block_sources(Drafts drafts, Bitset variables, bool through_tests) {
  for (size_t i = drafts.count; i-- > 0;) {
    const Draft *draft = &drafts.items[i];
    const IrExpression *operand = draft->instruction.operands[0];
    if (!feeds(draft, variables)) continue;
    if (through_tests && draft->callee) {
      // A predicate such as `is_space(c)`, or a helper that looks at the next byte.
      IrExpressions arguments = draft->instruction.call.arguments;
      for (size_t a = 0; a < arguments.count; a++)
        if (arguments.count == 1 || arguments.items[a]->type.bits == 8)
          ir_expression_reads(arguments.items[a], variables);
    } else if (!through_tests || !operand || only_tests(operand)) {
      ir_instruction_reads(&draft->instruction, variables);
    }
  }
}

void add_sources(Promotion *promotion, Bitset variables, bool through_tests) {
  Bitset before = bitset_create(promotion->arena, variables.limit);
  while (bitset_unite(before, variables)) {
    for (size_t b = promotion->order.count; b-- > 0;)
      add_block_sources(promotion->drafts[promotion->order.items[b]], variables, through_tests);
    add_block_sources(promotion->entry, variables, through_tests);
  }
}

static bool steps(const Draft *draft, Bitset copies) {
  const IrInstruction *instruction = &draft->instruction;
  const IrExpression *value = instruction->operands[0];
  for (size_t i = 0; draft->callee && i < instruction->call.arguments.count; i++)
    if (feeds(draft, copies) && reads_any(instruction->call.arguments.items[i], copies))
      return true;
  return instruction->opcode == IR_ASSIGN && bitset_has(copies, instruction->target) &&
         (value->op == IR_ADD || value->op == IR_SUBTRACT) && reads_any(value, copies);
}

bool is_stepped(Promotion *promotion, IrVariableId cell) {
  Bitset copies = bitset_create(promotion->arena, promotion->function->variables.count);
  bitset_add(copies, cell);
  for (size_t b = 0; b < promotion->order.count; b++) {
    Drafts drafts = promotion->drafts[promotion->order.items[b]];
    add_copies(drafts, copies);
    for (size_t i = 0; i < drafts.count; i++)
      if (steps(&drafts.items[i], copies)) return true;
  }
  return false;
}
