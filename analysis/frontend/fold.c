#include "fold.h"

const IrType fold_boolean = {IR_INTEGER, 1, false};

enum { RANGE_DEPTH = 4 };

// Bounds on a value. They are known only while they are far from the ends of IrValue.
typedef struct {
  bool is_known;
  IrValue low, high;
} Range;

static Range between(IrValue low, IrValue high) {
  const IrValue limit = (IrValue)1 << 100;
  return (Range){-limit <= low && high <= limit, low, high};
}

static Range range_of_type(IrType type) {
  if (type.bits > 64) return (Range){0};
  IrValue count = (IrValue)1 << type.bits;
  return type.is_signed ? between(-count / 2, count / 2 - 1) : between(0, count - 1);
}

static bool fits(Range range, IrType type) {
  if (!range.is_known) return false;
  if (type.bits > 64) return type.bits == 128 && (type.is_signed || range.low >= 0);
  Range whole = range_of_type(type);
  return whole.low <= range.low && range.high <= whole.high;
}

static IrValue least(IrValue left, IrValue right) { return left < right ? left : right; }
static IrValue greatest(IrValue left, IrValue right) { return left > right ? left : right; }

static Range range_of_product(Range left, Range right) {
  Range range = {0};
  for (int corner = 0; corner < 4; corner++) {
    IrValue product;
    if (__builtin_mul_overflow(corner & 1 ? left.high : left.low,
                               corner & 2 ? right.high : right.low, &product))
      return (Range){0};
    range = corner ? between(least(range.low, product), greatest(range.high, product))
                   : between(product, product);
  }
  return range;
}

// Of the mathematical result.
static Range range_of_result(IrOperator op, Range left, Range right) {
  if (!left.is_known || !right.is_known) return (Range){0};
  bool is_small_count = right.low >= 0 && right.high < 64;
  switch (op) {
  case IR_ADD: return between(left.low + right.low, left.high + right.high);
  case IR_SUBTRACT: return between(left.low - right.high, left.high - right.low);
  case IR_MULTIPLY: return range_of_product(left, right);
  case IR_SHIFT_LEFT:
    if (!is_small_count) break;
    return range_of_product(left, between((IrValue)1 << right.low, (IrValue)1 << right.high));
  case IR_SHIFT_RIGHT: {
    int count = is_small_count ? (int)right.low : 0;
    return between(least(left.low >> count, 0), greatest(left.high >> count, 0));
  }
  case IR_DIVIDE: {
    if (right.low < 0) break;
    IrValue divisor = greatest(right.low, 1);
    return between(least(left.low / divisor, 0), greatest(left.high / divisor, 0));
  }
  case IR_REMAINDER: {
    IrValue most = greatest(greatest(right.high, -right.low) - 1, 0);
    return between(left.low < 0 ? -most : 0, most);
  }
  case IR_BIT_AND:
    if (left.low < 0 && right.low < 0) break;
    return between(0, left.low < 0    ? right.high
                      : right.low < 0 ? left.high
                                      : least(left.high, right.high));
  case IR_BIT_OR:
  case IR_BIT_XOR: {
    if (left.low < 0 || right.low < 0) break;
    IrValue ones = 0;
    while (ones < greatest(left.high, right.high)) ones = 2 * ones + 1;
    return between(0, ones);
  }
  default: break;
  }
  return (Range){0};
}

// The top half of the unsigned values of 128 bits has no IrValue.
static bool is_plain_constant(const IrExpression *value) {
  return value->op == IR_CONSTANT && (value->type.is_signed || value->constant >= 0);
}

static Range range_of(const IrExpression *value, int depth) {
  if (is_plain_constant(value)) return between(value->constant, value->constant);
  Range range = {0};
  if (depth && value->op == IR_SELECT) {
    Range left = range_of(value->operands[1], depth - 1);
    Range right = range_of(value->operands[2], depth - 1);
    if (left.is_known && right.is_known)
      range = between(least(left.low, right.low), greatest(left.high, right.high));
  } else if (depth && ir_operand_count(value->op) == 2) {
    range = range_of_result(value->op, range_of(value->operands[0], depth - 1),
                            range_of(value->operands[1], depth - 1));
  }
  return fits(range, value->type) ? range : range_of_type(value->type);
}

static bool value_fits(const IrExpression *value, IrType type) {
  return (value->type.bits == type.bits && value->type.is_signed == type.is_signed) ||
         fits(range_of(value, RANGE_DEPTH), type);
}

static bool is_modular(IrOperator op) {
  return op == IR_ADD || op == IR_SUBTRACT || op == IR_MULTIPLY;
}

// A value that is congruent to this one modulo 2^bits, without the conversions that it can spare.
static const IrExpression *modulo(const IrExpression *value, uint8_t bits) {
  while (value->op == IR_CONVERT && value->type.kind == IR_INTEGER && value->type.bits >= bits &&
         value->operands[0]->type.kind == IR_INTEGER && value->operands[0]->type.bits <= 64)
    value = value->operands[0];
  return value;
}

bool fold_is_constant(const IrExpression *expression, IrValue value) {
  return expression->op == IR_CONSTANT && expression->constant == value;
}

const IrExpression *fold_number(Arena *arena, IrValue value) {
  return ir_constant(arena, (IrType){IR_INTEGER, value == (int64_t)value ? 64 : 128, true}, value);
}

// Whether an operation is defined whenever its operands are.
static bool is_total(const IrExpression *value) {
  if (ir_operand_count(value->op) != 2 || value->op >= IR_BIT_AND) return true;
  if (value->operands[0]->type.kind != IR_INTEGER) return false;
  Range left = range_of(value->operands[0], RANGE_DEPTH);
  Range right = range_of(value->operands[1], RANGE_DEPTH);
  bool result_fits = fits(range_of_result(value->op, left, right), value->type);
  if (is_modular(value->op)) return value->wraps || result_fits;
  if (!right.is_known) return false;
  if (value->op == IR_DIVIDE || value->op == IR_REMAINDER) return right.low > 0 || right.high < -1;
  if (value->op == IR_DIVIDE_EXACT || right.low < 0 || right.high >= value->type.bits) return false;
  return value->op == IR_SHIFT_RIGHT || (value->wraps && !value->type.is_signed) ||
         (result_fits && left.low >= 0);
}

bool fold_may_be_undefined(const IrExpression *value) {
  for (size_t i = 0; i < ir_operand_count(value->op); i++)
    if (fold_may_be_undefined(value->operands[i])) return true;
  return !is_total(value);
}

const IrExpression *fold_convert(Arena *arena, const IrExpression *value, IrType type) {
  if (ir_same_type(value->type, type)) return value;
  if (value->op == IR_CONSTANT) return ir_constant(arena, type, value->constant);
  if (value->type.kind != type.kind)
    return ir_operation(arena, IR_CONVERT, type, !value_fits(value, type), value, NULL, NULL);
  if (value_fits(value, type)) return value;
  value = modulo(value, type.bits);
  if (value_fits(value, type)) return value;
  if (value->type.bits > type.bits && value->type.bits <= 64 && is_modular(value->op) &&
      is_total(value))
    return fold_binary(arena, value->op, type, true, value->operands[0], value->operands[1]);
  return ir_operation(arena, IR_CONVERT, type, true, value, NULL, NULL);
}

// False if the result is undefined. With `wraps`, an overflow of IrValue keeps the low bits right.
static bool compute(IrOperator op, IrType type, bool wraps, IrValue left, IrValue right,
                    IrValue *result) {
  bool overflows = false;
  bool divides = op == IR_DIVIDE || op == IR_DIVIDE_EXACT || op == IR_REMAINDER;
  if (divides && (right == 0 || (right == -1 && type.bits > 64))) return false;
  if ((op == IR_SHIFT_LEFT || op == IR_SHIFT_RIGHT) && (right < 0 || right >= type.bits))
    return false;
  switch (op) {
  case IR_ADD: overflows = __builtin_add_overflow(left, right, result); break;
  case IR_SUBTRACT: overflows = __builtin_sub_overflow(left, right, result); break;
  case IR_MULTIPLY: overflows = __builtin_mul_overflow(left, right, result); break;
  case IR_SHIFT_LEFT:
    overflows = __builtin_mul_overflow(left, (unsigned __int128)1 << right, result);
    break;
  case IR_DIVIDE_EXACT:
    if (left % right) return false;
    *result = left / right;
    break;
  case IR_DIVIDE: *result = left / right; break;
  case IR_REMAINDER: *result = left % right; break;
  case IR_SHIFT_RIGHT: *result = left >> right; break;
  case IR_BIT_AND: *result = left & right; break;
  case IR_BIT_OR: *result = left | right; break;
  default: *result = left ^ right; break;
  }
  return wraps || (!overflows && ir_wrap(type, *result) == *result);
}

// The operand that the operation leaves as it is, or null.
static const IrExpression *unchanged_operand(IrOperator op, const IrExpression *left,
                                             const IrExpression *right) {
  if (op == IR_REMAINDER || op == IR_BIT_AND) return NULL;
  IrValue neutral = op == IR_MULTIPLY || op == IR_DIVIDE || op == IR_DIVIDE_EXACT;
  if (fold_is_constant(right, neutral)) return left;
  bool commutes = op == IR_ADD || op == IR_MULTIPLY || op == IR_BIT_OR || op == IR_BIT_XOR;
  return commutes && fold_is_constant(left, neutral) ? right : NULL;
}

const IrExpression *fold_binary(Arena *arena, IrOperator op, IrType type, bool wraps,
                                const IrExpression *left, const IrExpression *right) {
  IrValue result;
  if (is_plain_constant(left) && is_plain_constant(right) &&
      compute(op, type, wraps, left->constant, right->constant, &result))
    return ir_constant(arena, type, result);
  const IrExpression *unchanged = unchanged_operand(op, left, right);
  if (unchanged) return fold_convert(arena, unchanged, type);
  if (wraps && is_modular(op) && type.bits <= 64) {
    left = modulo(left, type.bits);
    right = modulo(right, type.bits);
    // Adding a constant near the top of an unsigned type is subtracting a small one.
    IrValue modulus = (IrValue)1 << type.bits;
    if (op == IR_ADD && right->op == IR_CONSTANT && right->constant < modulus &&
        right->constant > modulus / 2) {
      op = IR_SUBTRACT;
      right = ir_constant(arena, type, modulus - right->constant);
    }
  }
  wraps =
      wraps &&
      !fits(range_of_result(op, range_of(left, RANGE_DEPTH), range_of(right, RANGE_DEPTH)), type);
  return ir_operation(arena, op, type, wraps, left, right, NULL);
}

static bool is_boolean(const IrExpression *value) {
  return value->type.kind == IR_INTEGER && value_fits(value, fold_boolean);
}

const IrExpression *fold_compare(Arena *arena, IrOperator op, const IrExpression *left,
                                 const IrExpression *right) {
  Range first = range_of(left, RANGE_DEPTH), second = range_of(right, RANGE_DEPTH);
  if (first.is_known && second.is_known) {
    bool can_be_less = first.low<second.high, can_be_greater = first.high> second.low;
    bool can_be_equal = first.low <= second.high && second.low <= first.high;
    bool holds_if_less = op != IR_EQUAL, holds_if_greater = op == IR_NOT_EQUAL;
    bool holds_if_equal = op == IR_EQUAL || op == IR_LESS_EQUAL;
    bool can_hold = (can_be_less && holds_if_less) || (can_be_equal && holds_if_equal) ||
                    (can_be_greater && holds_if_greater);
    bool can_fail = (can_be_less && !holds_if_less) || (can_be_equal && !holds_if_equal) ||
                    (can_be_greater && !holds_if_greater);
    if (can_hold != can_fail && !fold_may_be_undefined(left) && !fold_may_be_undefined(right))
      return ir_constant(arena, fold_boolean, can_hold);
  }
  if (fold_is_constant(right, 0) && left->op >= IR_EQUAL && is_boolean(left)) {
    if (op == IR_NOT_EQUAL) return left;
    if (op == IR_EQUAL && left->op != IR_SELECT) return fold_not(arena, left);
  }
  return ir_operation(arena, op, fold_boolean, false, left, right, NULL);
}

const IrExpression *fold_truth(Arena *arena, const IrExpression *value) {
  if (value->op == IR_CONSTANT) return ir_constant(arena, fold_boolean, value->constant != 0);
  if (is_boolean(value)) return value;
  return fold_compare(arena, IR_NOT_EQUAL, value, ir_constant(arena, value->type, 0));
}

const IrExpression *fold_not(Arena *arena, const IrExpression *value) {
  const IrExpression *const *operands = value->operands;
  switch (value->op) {
  case IR_EQUAL: return fold_compare(arena, IR_NOT_EQUAL, operands[0], operands[1]);
  case IR_NOT_EQUAL: return fold_compare(arena, IR_EQUAL, operands[0], operands[1]);
  case IR_LESS: return fold_compare(arena, IR_LESS_EQUAL, operands[1], operands[0]);
  case IR_LESS_EQUAL: return fold_compare(arena, IR_LESS, operands[1], operands[0]);
  default: return fold_compare(arena, IR_EQUAL, value, ir_constant(arena, value->type, 0));
  }
}

const IrExpression *fold_select(Arena *arena, IrType type, const IrExpression *condition,
                                const IrExpression *chosen, const IrExpression *otherwise) {
  if (condition->op == IR_CONSTANT) return condition->constant ? chosen : otherwise;
  if (type.kind == IR_INTEGER && fold_is_constant(chosen, 1) && fold_is_constant(otherwise, 0))
    return fold_truth(arena, condition);
  return ir_operation(arena, IR_SELECT, type, false, condition, chosen, otherwise);
}

const IrExpression *fold_in_array(Arena *arena, const IrExpression *pointer,
                                  IrArrayPosition position) {
  if (pointer->op == IR_CONSTANT) return pointer;
  IrExpression *copy = arena_copy(arena, pointer, sizeof *copy);
  copy->in_array = position;
  return copy;
}

const IrExpression *fold_offset(Arena *arena, const IrExpression *pointer,
                                const IrExpression *bytes) {
  if (bytes->op != IR_CONSTANT || bytes->type.bits > 64)
    return ir_operation(arena, IR_ADD, pointer->type, false, pointer, bytes, NULL);
  // A constant too large for any object counts backwards, as it does on the machine.
  IrValue offset = ir_wrap((IrType){IR_INTEGER, pointer->type.bits, true}, bytes->constant);
  if (pointer->op == IR_CONSTANT)
    return ir_constant(arena, pointer->type, pointer->constant + offset);
  uint32_t array_size = pointer->in_array.size;
  IrValue in_array = pointer->in_array.offset + offset;
  if (pointer->op == IR_ADD && pointer->operands[1]->op == IR_CONSTANT) {
    offset += pointer->operands[1]->constant;
    pointer = pointer->operands[0];
  }
  if (offset)
    pointer = ir_operation(arena, IR_ADD, pointer->type, false, pointer, fold_number(arena, offset),
                           NULL);
  if (!array_size || in_array != (int32_t)in_array) return pointer;
  return fold_in_array(arena, pointer, (IrArrayPosition){array_size, (int32_t)in_array});
}
