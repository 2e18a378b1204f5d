// The values of expressions. An operation on a lost value is lost, and so is whatever would depend
// on where an object lies.
#include "objects.h"

static Value undefined(Machine *machine, const char *detail) {
  machine_end(machine, RUN_UNDEFINED, detail);
  return lost_value();
}

static bool is_comparison(IrOperator op) { return op >= IR_EQUAL && op <= IR_LESS_EQUAL; }

static bool fits(IrType type, IrValue number) {
  if (type.bits >= 128) return type.is_signed || number >= 0;
  IrValue above = number >> (type.bits - type.is_signed);
  return above == 0 || (above == -1 && type.is_signed);
}

// Of 2^127 or more, so that its `number` is negative.
static bool is_huge(IrType type, Value value) {
  return value.number < 0 && type.bits == 128 && !type.is_signed;
}

// `number` is the result modulo 2^128, and `overflowed` says that it is not the result itself.
static Value in_type(Machine *machine, const IrExpression *operation, IrValue number,
                     bool overflowed) {
  IrType type = operation->type;
  if (!overflowed && fits(type, number)) return number_value(number);
  if (operation->wraps) return number_value(ir_wrap(type, number));
  if (overflowed && type.bits == 128 && !type.is_signed) return lost_value();
  return undefined(machine, "an overflow");
}

static Value compare(IrOperator op, int order, int64_t gap) {
  bool holds = op == IR_EQUAL       ? order == 0
               : op == IR_NOT_EQUAL ? order != 0
               : op == IR_LESS      ? order < 0
                                    : order <= 0;
  return (Value){.number = holds, .gap = gap, .kind = VALUE_NUMBER, .is_comparison = true};
}

static Value compare_numbers(IrOperator op, Value left, Value right) {
  int order = (left.number > right.number) - (left.number < right.number);
  int64_t gap;
  if (left.is_comparison && !right.is_comparison)
    gap = left.gap;
  else if (__builtin_sub_overflow(left.number, right.number, &gap))
    gap = order * INT64_MAX;
  return compare(op, order, gap);
}

static Value divide(Machine *machine, const IrExpression *operation, IrValue left, IrValue right) {
  if (right == 0) return undefined(machine, "a division by zero");
  IrValue quotient;
  bool overflowed = false;
  if (right == -1)
    overflowed = __builtin_sub_overflow(0, left, &quotient);
  else if (left == (int64_t)left && right == (int64_t)right)
    quotient = (int64_t)left / (int64_t)right;
  else
    quotient = left / right;
  IrValue remainder = right == -1 ? 0 : left - quotient * right;
  if (operation->op == IR_DIVIDE_EXACT && remainder)
    return undefined(machine, "a difference of pointers that are not aligned");
  if (operation->op != IR_REMAINDER) return in_type(machine, operation, quotient, overflowed);
  if (right == -1 && (overflowed || !fits(operation->type, quotient)))
    return undefined(machine, "an overflow");
  return in_type(machine, operation, remainder, false);
}

static Value shift(Machine *machine, const IrExpression *operation, Value left, IrValue count) {
  if (count < 0 || count >= operation->type.bits)
    return undefined(machine, "a shift by a count out of range");
  if (operation->op == IR_SHIFT_RIGHT && is_huge(operation->operands[0]->type, left))
    return number_value(ir_wrap(operation->type, (IrValue)((Bits)left.number >> count)));
  if (operation->op == IR_SHIFT_RIGHT)
    return in_type(machine, operation, left.number >> count, false);
  IrValue shifted = (IrValue)((Bits)left.number << count);
  bool overflowed = shifted >> count != left.number;
  if (operation->type.is_signed && !machine->frame->routine->function->signed_wraps)
    machine->has_undefined_shift |= overflowed || shifted < 0 || !fits(operation->type, shifted);
  return in_type(machine, operation, shifted, overflowed);
}

// For the operators that see more of a huge operand than its bits.
static Value operate_on_huge(Machine *machine, const IrExpression *operation, Value left,
                             Value right) {
  if (!ir_same_type(operation->operands[0]->type, operation->operands[1]->type))
    return lost_value();
  Bits first = (Bits)left.number, second = (Bits)right.number;
  if (is_comparison(operation->op))
    return compare(operation->op, (first > second) - (first < second), INT64_MAX);
  if (!second) return undefined(machine, "a division by zero");
  Bits result = operation->op == IR_REMAINDER ? first % second : first / second;
  return number_value(ir_wrap(operation->type, (IrValue)result));
}

static Value operate_on_numbers(Machine *machine, const IrExpression *operation, Value left,
                                Value right) {
  bool huge = is_huge(operation->operands[0]->type, left) ||
              (right.number < 0 && is_huge(operation->operands[1]->type, right));
  IrValue result;
  bool overflowed = false;
  switch (operation->op) {
  case IR_CONVERT: result = left.number; break;
  case IR_ADD: overflowed = __builtin_add_overflow(left.number, right.number, &result); break;
  case IR_SUBTRACT: overflowed = __builtin_sub_overflow(left.number, right.number, &result); break;
  case IR_MULTIPLY: overflowed = __builtin_mul_overflow(left.number, right.number, &result); break;
  case IR_BIT_AND: return number_value(ir_wrap(operation->type, left.number & right.number));
  case IR_BIT_OR: return number_value(ir_wrap(operation->type, left.number | right.number));
  case IR_BIT_XOR: return number_value(ir_wrap(operation->type, left.number ^ right.number));
  case IR_SHIFT_LEFT:
  case IR_SHIFT_RIGHT: return shift(machine, operation, left, right.number);
  default:
    if (huge) return operate_on_huge(machine, operation, left, right);
    return is_comparison(operation->op) ? compare_numbers(operation->op, left, right)
                                        : divide(machine, operation, left.number, right.number);
  }
  return in_type(machine, operation, result, overflowed || huge);
}

static bool is_within(const Machine *machine, Value address, bool or_at_end) {
  const Object *object = object_at(machine, address.object);
  return !object->is_dead && address.number >= 0 &&
         address.number < (IrValue)object->size + or_at_end;
}

// The end of one object may be the start of another, and constants may share their bytes.
static bool surely_differ(const Machine *machine, Value address, Value other) {
  if (other.kind == VALUE_NUMBER) return other.number == 0 && is_within(machine, address, true);
  return is_within(machine, address, false) && is_within(machine, other, false) &&
         !(object_at(machine, address.object)->is_read_only &&
           object_at(machine, other.object)->is_read_only);
}

static uint8_t pointer_bits(const Machine *machine) {
  return machine->frame->routine->function->pointer_bits;
}

// A pointer that leaves its array may be on its way to the record around it, as programs allow
// themselves, so the run is not called undefined.
static Value kept_in_bounds(Machine *machine, Value address) {
  if (address.number >= address.bounds.begin && address.number <= address.bounds.end)
    return address;
  machine_end(machine, RUN_LOST, "a pointer that leaves its array");
  return lost_value();
}

static Value moved_address(Machine *machine, const IrExpression *operation, Value address,
                           Bits distance) {
  if (operation->extent && distance > operation->extent)
    return undefined(machine, "an index out of bounds");
  address.number = (IrValue)((Bits)address.number + distance);
  if (operation->wraps || operation->type.kind != IR_POINTER)
    address.number = ir_wrap((IrType){IR_INTEGER, pointer_bits(machine), true}, address.number);
  if (operation->type.kind != IR_POINTER || !distance) return address;
  if (is_within(machine, address, true)) return kept_in_bounds(machine, address);
  machine_end(machine,
              object_at(machine, address.object)->has_unknown_size ? RUN_LOST : RUN_UNDEFINED,
              "a pointer that leaves its object");
  return lost_value();
}

// One operand at least is an address, and neither is lost.
static Value operate_on_addresses(Machine *machine, const IrExpression *operation, Value left,
                                  Value right) {
  IrOperator op = operation->op;
  Value address = left.kind == VALUE_ADDRESS ? left : right;
  Value other = left.kind == VALUE_ADDRESS ? right : left;
  if (other.kind == VALUE_ADDRESS && other.object == address.object) {
    if (!is_within(machine, left, true) || !is_within(machine, right, true)) return lost_value();
    if (is_comparison(op)) return compare_numbers(op, left, right);
    if (op == IR_SUBTRACT) return in_type(machine, operation, left.number - right.number, false);
  }
  if ((op == IR_EQUAL || op == IR_NOT_EQUAL) && surely_differ(machine, address, other))
    return compare(op, 1, 1);
  if (other.kind == VALUE_ADDRESS || operation->type.bits < pointer_bits(machine))
    return lost_value();
  if (op == IR_CONVERT) return address;
  if (op == IR_ADD) return moved_address(machine, operation, address, (Bits)other.number);
  if (op == IR_SUBTRACT && left.kind == VALUE_ADDRESS)
    return moved_address(machine, operation, address, -(Bits)other.number);
  return lost_value();
}

// Only the constant null may be moved, as the old way to write `offsetof` does.
static bool moves_null(const IrExpression *operation, Value left, Value right) {
  if (operation->type.kind != IR_POINTER || operation->op == IR_CONVERT) return false;
  const IrExpression *base = operation->operands[0];
  if (base->type.kind != IR_POINTER) return false;
  while (base->op == IR_CONVERT) base = base->operands[0];
  return left.number == 0 && right.number != 0 && base->op != IR_CONSTANT;
}

static Value operate(Machine *machine, const IrExpression *operation, Value left, Value right) {
  IrOperator op = operation->op;
  if (operation->type.kind == IR_OPAQUE) left = lost_value();
  if (left.kind == VALUE_NUMBER && right.kind == VALUE_NUMBER) {
    if (moves_null(operation, left, right)) return undefined(machine, "a move of a null pointer");
    if (op == IR_CONVERT && left.is_comparison && fits(operation->type, 1)) return left;
    if (left.is_comparison && !is_comparison(op))
      machine_observe(machine, &operation->operands[0], left);
    if (right.is_comparison) machine_observe(machine, &operation->operands[1], right);
    Value result = operate_on_numbers(machine, operation, left, right);
    if (machine->leap.stage == LEAP_PROBING) {
      int64_t slope = leap_follow(machine, operation, left, right, result.number);
      if (!result.is_comparison) result.slope = slope;
    }
    return result;
  }
  if (op >= IR_DIVIDE && op <= IR_REMAINDER && right.kind != VALUE_NUMBER)
    machine_end(machine, RUN_LOST, "a divisor that is lost");
  else if (op >= IR_DIVIDE && op <= IR_REMAINDER && right.number == 0)
    return undefined(machine, "a division by zero");
  Value result = lost_value();
  if (left.kind != VALUE_LOST && right.kind != VALUE_LOST) {
    machine->leap.stage = LEAP_IDLE;
    result = operate_on_addresses(machine, operation, left, right);
  }
  if (result.kind == VALUE_LOST && !is_comparison(op)) {
    object_escape(machine, left);
    object_escape(machine, right);
  }
  return result;
}

Value value_truth(Machine *machine, Value value) {
  if (value.is_comparison || value.kind == VALUE_LOST) return value;
  if (value.kind == VALUE_ADDRESS)
    return is_within(machine, value, true) ? compare(IR_NOT_EQUAL, 1, 1) : lost_value();
  if (machine->leap.stage == LEAP_PROBING) leap_keep_sign(machine, value);
  return compare_numbers(IR_NOT_EQUAL, value, number_value(0));
}

Value value_passed_as(Machine *machine, Value value, IrType type) {
  if (type.kind != IR_OPAQUE && value.kind == VALUE_NUMBER) {
    IrValue wrapped = ir_wrap(type, value.number);
    if (machine->leap.stage == LEAP_PROBING) {
      IrExpression conversion = {.op = IR_CONVERT, .type = type};
      leap_follow(machine, &conversion, value, number_value(0), wrapped);
    }
    value.number = wrapped;
    return value;
  }
  if (type.kind != IR_OPAQUE && type.bits >= pointer_bits(machine)) return value;
  object_escape(machine, value);
  return lost_value();
}

static Value read_unset(Machine *machine, IrVariableId id) {
  const IrVariable *variable = &machine->frame->routine->function->variables.items[id];
  if (variable->role == IR_TEMPORARY || variable->role == IR_RESULT) return lost_value();
  return machine->frame->variables[id] =
             machine_take_input(machine, variable->name, variable, IR_NONE, variable->type,
                                variable->stride, variable->target);
}

// The operand that is picked could be undefined, or be an address, if the condition is lost.
static Value select_operand(Machine *machine, const IrExpression *selection) {
  Value condition = value_truth(machine, evaluate_expression(machine, selection->operands[0]));
  if (condition.kind == VALUE_LOST) {
    for (size_t i = 1; i <= 2; i++)
      object_escape(machine, evaluate_expression(machine, selection->operands[i]));
    return condition;
  }
  machine_observe(machine, selection, condition);
  const IrExpression *picked = selection->operands[condition.number ? 1 : 2];
  Value value = evaluate_expression(machine, picked);
  if (ir_same_type(picked->type, selection->type)) return value;
  IrExpression conversion = *selection;
  conversion.op = IR_CONVERT;
  conversion.operands[0] = picked;
  return operate(machine, &conversion, value, number_value(0));
}

// Most operands are leaves, which need no call.
static inline Value evaluate_operand(Machine *machine, const IrExpression *operand) {
  if (operand->op == IR_CONSTANT && operand->type.kind != IR_OPAQUE)
    return number_value(operand->constant);
  if (operand->op == IR_VARIABLE && !operand->in_array.size &&
      machine->frame->variables[operand->variable].kind)
    return machine->frame->variables[operand->variable];
  return evaluate_expression(machine, operand);
}

static Value evaluate_by_operator(Machine *machine, const IrExpression *expression) {
  switch (expression->op) {
  case IR_CONSTANT:
    return expression->type.kind == IR_OPAQUE ? lost_value() : number_value(expression->constant);
  case IR_VARIABLE: {
    Value value = machine->frame->variables[expression->variable];
    return value.kind == VALUE_UNSET ? read_unset(machine, expression->variable) : value;
  }
  case IR_ADDRESS: return address_of_symbol(machine, expression->symbol);
  case IR_SELECT: return select_operand(machine, expression);
  default: {
    machine->run.work++;
    Value left = evaluate_operand(machine, expression->operands[0]);
    Value right = expression->op == IR_CONVERT ? number_value(0)
                                               : evaluate_operand(machine, expression->operands[1]);
    return operate(machine, expression, left, right);
  }
  }
}

static uint32_t clamped(IrValue offset, Bounds bounds) {
  return offset < bounds.begin ? bounds.begin : offset > bounds.end ? bounds.end : (uint32_t)offset;
}

Value value_in_array(Value value, IrArrayPosition position) {
  if (value.kind != VALUE_ADDRESS || !position.size) return value;
  IrValue begin = value.number - position.offset;
  value.bounds =
      (Bounds){clamped(begin, value.bounds), clamped(begin + position.size, value.bounds)};
  return value;
}

Value evaluate_expression(Machine *machine, const IrExpression *expression) {
  if (!expression->in_array.size) return evaluate_by_operator(machine, expression);
  Value value = value_in_array(evaluate_by_operator(machine, expression), expression->in_array);
  return value.kind == VALUE_ADDRESS ? kept_in_bounds(machine, value) : value;
}
