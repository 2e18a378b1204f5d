// Makes a function's pointer arithmetic wrap, as it does under -fwrapv and -fno-strict-overflow.
//
// Two kinds of sum cannot wrap, and stay as they are, so that walks keep their bounds: the address
// of an access, and a step no further than the end of what was accessed through the same pointer.
#include "lower.h"

#include <string.h>

enum { TABLE_LIMIT = 1 << 22 }; // blocks times variables

typedef struct {
  Arena *arena;
  IrFunction *function;
  uint32_t *known; // for each variable: how many bytes from where it points are surely in an object
} Wrapper;

static bool is_safe_step(const Wrapper *wrapper, Value sum) {
  Value pointer = sum->operands[0], step = sum->operands[1];
  if (step->op != IR_CONSTANT || step->constant < 0) return false;
  if (pointer->op == IR_ADDRESS) {
    const IrSymbol *symbol = &wrapper->function->symbols.items[pointer->symbol];
    return step->constant <= symbol->size;
  }
  return pointer->op == IR_VARIABLE && step->constant <= wrapper->known[pointer->variable];
}

// A count times a stride, with room for any result, so that the sum alone wraps.
static Value exact_bytes(Arena *arena, Value bytes) {
  if (bytes->op != IR_MULTIPLY || bytes->wraps || !fold_may_be_undefined(bytes)) return bytes;
  return ir_operation(arena, IR_MULTIPLY, (IrType){IR_INTEGER, 128, true}, false,
                      bytes->operands[0], bytes->operands[1], NULL);
}

static Value wrapped(const Wrapper *wrapper, Value value, bool is_accessed) {
  if (!value || !ir_operand_count(value->op)) return value;
  IrExpression copy = *value;
  bool moves = (value->op == IR_ADD || value->op == IR_SUBTRACT) &&
               value->operands[0]->type.kind == IR_POINTER;
  for (size_t i = 0; i < ir_operand_count(value->op); i++)
    copy.operands[i] = wrapped(wrapper, value->operands[i], is_accessed && moves && !i);
  if (moves && !is_accessed && !(value->op == IR_ADD && is_safe_step(wrapper, value))) {
    copy.wraps = true;
    copy.operands[1] = exact_bytes(wrapper->arena, copy.operands[1]);
  }
  return arena_copy(wrapper->arena, &copy, sizeof copy);
}

// An access to a member is one to its whole struct.
static void note_access(Wrapper *wrapper, Value address, const IrAccess *access) {
  IrValue offset = 0;
  if (address->op == IR_ADD && address->operands[1]->op == IR_CONSTANT) {
    offset = address->operands[1]->constant;
    address = address->operands[0];
  }
  if (address->op != IR_VARIABLE || offset < 0 || offset > INT32_MAX) return;
  uint32_t stride = wrapper->function->variables.items[address->variable].stride;
  uint32_t size = (uint32_t)offset + access->size;
  if (access->record && size < stride) size = stride;
  if (size > wrapper->known[address->variable]) wrapper->known[address->variable] = size;
}

static void pass_over(Wrapper *wrapper, const IrInstruction *instruction) {
  Value operand = instruction->operands[0];
  if (instruction->access) note_access(wrapper, operand, instruction->access);
  bool copies = instruction->opcode == IR_ASSIGN && operand->op == IR_VARIABLE;
  if (instruction->target != IR_NONE)
    wrapper->known[instruction->target] = copies ? wrapper->known[operand->variable] : 0;
  for (size_t i = 0; i < instruction->call.results.count; i++)
    wrapper->known[instruction->call.results.items[i]] = 0;
}

// What is known at the start of each block, on every path to it. A null row knows nothing.
static uint32_t **find_known(Wrapper *wrapper, Arena *scratch) {
  const IrFunction *function = wrapper->function;
  size_t count = function->variables.count, size = count * sizeof(uint32_t);
  uint32_t **at_start = arena_array(scratch, uint32_t *, function->blocks.count);
  if (count * function->blocks.count > TABLE_LIMIT) return at_start;
  at_start[0] = arena_array(scratch, uint32_t, count + 1);
  for (bool has_changed = true; has_changed;) {
    has_changed = false;
    for (size_t b = 0; b < function->blocks.count; b++) {
      const IrBlock *block = &function->blocks.items[b];
      if (!at_start[b]) continue;
      memcpy(wrapper->known, at_start[b], size);
      for (size_t i = 0; i < block->instructions.count; i++)
        pass_over(wrapper, &block->instructions.items[i]);
      for (size_t s = 0; s < ir_successor_count(block); s++) {
        uint32_t **next = &at_start[block->successors[s]];
        has_changed |= !*next;
        if (!*next) *next = arena_copy(scratch, wrapper->known, size + sizeof(uint32_t));
        for (size_t v = 0; v < count; v++) {
          if (wrapper->known[v] >= (*next)[v]) continue;
          (*next)[v] = wrapper->known[v];
          has_changed = true;
        }
      }
    }
  }
  return at_start;
}

// `*p++` steps before it accesses the old value, so the step looks ahead for that access.
static void look_ahead(Wrapper *wrapper, const IrBlock *block, size_t at) {
  const IrInstruction *items = block->instructions.items;
  Value step = items[at].operands[0];
  if (!at || items[at].opcode != IR_ASSIGN || step->op != IR_ADD ||
      step->operands[0]->op != IR_VARIABLE || items[at - 1].opcode != IR_ASSIGN)
    return;
  Value copied = items[at - 1].operands[0];
  if (copied->op != IR_VARIABLE || (copied->variable != items[at].target) ||
      (step->operands[0]->variable != items[at].target &&
       step->operands[0]->variable != items[at - 1].target))
    return;
  IrVariableId old = items[at - 1].target;
  for (size_t i = at + 1; i < block->instructions.count; i++) {
    Value address = items[i].operands[0];
    if (items[i].access && address->op == IR_VARIABLE && address->variable == old) {
      note_access(wrapper, step->operands[0], items[i].access);
      return;
    }
    if (items[i].target == old || !(items[i].opcode == IR_ASSIGN || items[i].access)) return;
  }
}

void wrap_pointer_arithmetic(Arena *arena, Arena *scratch, IrFunction *function) {
  size_t size = function->variables.count * sizeof(uint32_t);
  Wrapper wrapper = {arena, function,
                     arena_array(scratch, uint32_t, function->variables.count + 1)};
  uint32_t **at_start = find_known(&wrapper, scratch);
  for (size_t b = 0; b < function->blocks.count; b++) {
    IrBlock *block = &function->blocks.items[b];
    if (at_start[b])
      memcpy(wrapper.known, at_start[b], size);
    else
      memset(wrapper.known, 0, size);
    for (size_t i = 0; i < block->instructions.count; i++) {
      IrInstruction *each = &block->instructions.items[i];
      look_ahead(&wrapper, block, i);
      for (size_t k = 0; k < 3; k++) {
        bool is_accessed = each->opcode == IR_COPY ? k < 2 : !k && each->access;
        each->operands[k] = wrapped(&wrapper, each->operands[k], is_accessed);
      }
      for (size_t k = 0; k < each->call.arguments.count; k++)
        each->call.arguments.items[k] = wrapped(&wrapper, each->call.arguments.items[k], false);
      pass_over(&wrapper, each);
    }
    block->condition = wrapped(&wrapper, block->condition, false);
  }
}
