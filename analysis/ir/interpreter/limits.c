// Holds a loop's jumps back against what a comment states.
#include "machine.h"

#include <math.h>

// Past this, a `long double` may have rounded. No loop is followed so far.
#define LARGEST_EXACT 0x1p63L

// Not a number if it rests on a lost value, on a division by zero, or on a rounding.
static long double limit_value(Machine *machine, const IrInstruction *instruction,
                               const IrLimit *limit) {
  if (limit->kind == IR_LIMIT_VALUE) {
    const IrExpression *argument = instruction->call.arguments.items[limit->argument];
    Value value = evaluate_expression(machine, argument);
    if (value.kind != VALUE_NUMBER) return NAN;
    return argument->type.is_signed ? (long double)value.number : (long double)(Bits)value.number;
  }
  long double left = limit_value(machine, instruction, limit->operands[0]);
  if (limit->kind == IR_LIMIT_LOG) return left < 1 ? 0 : log2l(left);
  long double right = limit_value(machine, instruction, limit->operands[1]);
  if (isnan(left) || isnan(right)) return NAN;
  bool may_cancel = fabsl(left) > LARGEST_EXACT && fabsl(right) > LARGEST_EXACT;
  switch (limit->kind) {
  case IR_LIMIT_SUM: return may_cancel ? NAN : left + right;
  case IR_LIMIT_DIFFERENCE: return may_cancel ? NAN : left - right;
  case IR_LIMIT_PRODUCT: return left * right;
  case IR_LIMIT_MINIMUM: return fminl(left, right);
  case IR_LIMIT_MAXIMUM: return fmaxl(left, right);
  default:
    if (right == 0) return NAN;
    return ir_limit_is_whole(limit) ? truncl(left / right) : left / right;
  }
}

void limit_state(Machine *machine, const IrInstruction *instruction) {
  // The margin covers the rounding of logarithms.
  long double most = limit_value(machine, instruction, instruction->limit) + 0x1p-20L;
  machine->leap.stage = LEAP_IDLE;
  machine->next_limit = most < LARGEST_EXACT / 4
                            ? (LoopLimit){instruction, most < 0 ? 0 : (uint64_t)most}
                            : (LoopLimit){0};
}

// A leap that found the loop endless has ended the run, but has passed the limit on its way.
bool limit_is_exceeded(Machine *machine, const LoopCounter *loop) {
  if (!loop->limit.instruction) return false;
  bool holds = loop->jumps <= loop->limit.most;
  if (!holds && machine->run.ending == RUN_TOO_LONG) machine->has_ended = false;
  machine_observe(machine, loop->limit.instruction,
                  (Value){.number = holds, .gap = (int64_t)(loop->jumps - loop->limit.most - 1)});
  return !holds;
}
