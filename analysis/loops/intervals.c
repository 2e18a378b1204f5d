// The forward pass: interval analysis with widening, and two rounds of narrowing.
#include "intervals.h"

#include <string.h>

enum { MAX_CELLS = 1500000, MAX_ROUNDS = 60, ROUNDS_BEFORE_WIDENING = 2, NARROWING_ROUNDS = 2 };

// Ends are kept within 2^30, and one that is not is open. So no bound comes from a wide type.
#define OPEN ((int64_t)1 << 30)

typedef struct {
  int32_t low, high;
} Interval;

typedef struct {
  const FunctionModel *model;
  size_t count;     // of variables
  Interval **start; // for each block; null until it is reached
  Interval **heads; // for each head, what has jumped back to it so far
  Bitset *written;  // for each head, the variables that its loop may change
  IrBlockIds order;
} Pass;

static Interval interval(int64_t low, int64_t high) {
  // A low end past the limit is weakened to the last closed value, and likewise a high one.
  return (Interval){(int32_t)(low <= -OPEN  ? -OPEN
                              : low >= OPEN ? OPEN - 1
                                            : low),
                    (int32_t)(high >= OPEN    ? OPEN
                              : high <= -OPEN ? 1 - OPEN
                                              : high)};
}

static bool is_closed(Interval value) { return value.low > -OPEN && value.high < OPEN; }
static int64_t least(int64_t left, int64_t right) { return left < right ? left : right; }
static int64_t most(int64_t left, int64_t right) { return left > right ? left : right; }

static Interval join(Interval left, Interval right) {
  return interval(least(left.low, right.low), most(left.high, right.high));
}

static Interval of_type(IrType type) {
  int64_t limit = type.bits > 30 || type.kind == IR_OPAQUE
                      ? 4 * OPEN
                      : (int64_t)1 << (type.bits - type.is_signed);
  return interval(type.is_signed || type.kind == IR_OPAQUE ? -limit : 0, limit - 1);
}

static Interval negated(Interval value) { return (Interval){-value.high, -value.low}; }

static Interval sum(Interval left, Interval right) {
  return interval(left.low == -OPEN || right.low == -OPEN ? -OPEN : (int64_t)left.low + right.low,
                  left.high == OPEN || right.high == OPEN ? OPEN : (int64_t)left.high + right.high);
}

static Interval product(Interval left, Interval right) {
  if (is_closed(left) && is_closed(right)) {
    int64_t a = (int64_t)left.low * right.low, b = (int64_t)left.low * right.high;
    int64_t c = (int64_t)left.high * right.low, d = (int64_t)left.high * right.high;
    return interval(least(least(a, b), least(c, d)), most(most(a, b), most(c, d)));
  }
  return interval(left.low >= 0 && right.low >= 0 ? (int64_t)left.low * right.low : -OPEN, OPEN);
}

static Interval operate(IrOperator op, Interval left, Interval right) {
  bool are_natural = left.low >= 0 && right.low >= 0;
  switch (op) {
  case IR_ADD: return sum(left, right);
  case IR_SUBTRACT: return sum(left, negated(right));
  case IR_MULTIPLY: return product(left, right);
  case IR_DIVIDE:
  case IR_DIVIDE_EXACT:
    if (are_natural && left.high < OPEN) return interval(0, left.high / most(right.low, 1));
    return interval(are_natural ? 0 : -OPEN, OPEN);
  case IR_SHIFT_RIGHT: return join(left, interval(0, 0));
  case IR_REMAINDER: {
    int64_t size = is_closed(right) ? most(most(right.high, -right.low) - 1, 0) : OPEN;
    return interval(left.low >= 0 ? 0 : -size, left.high <= 0 ? 0 : least(size, left.high));
  }
  case IR_BIT_AND:
    if (left.low < 0 && right.low < 0) return interval(-OPEN, OPEN);
    return interval(0, least(left.low >= 0 ? left.high : OPEN, right.low >= 0 ? right.high : OPEN));
  case IR_BIT_OR:
  case IR_BIT_XOR: return are_natural ? interval(0, sum(left, right).high) : interval(-OPEN, OPEN);
  case IR_SHIFT_LEFT:
    if (right.low < 0 || right.high >= 30) return interval(left.low >= 0 ? left.low : -OPEN, OPEN);
    return product(left, interval((int64_t)1 << right.low, (int64_t)1 << right.high));
  default: return interval(0, 1);
  }
}

static Interval value_of(const Interval *state, const IrExpression *expression) {
  Interval type = of_type(expression->type), value;
  switch (expression->op) {
  case IR_CONSTANT:
    if (expression->constant <= -OPEN || expression->constant >= OPEN)
      return expression->constant > 0 ? interval(OPEN, OPEN) : type;
    if (expression->constant < type.low) return type;
    return interval((int64_t)expression->constant, (int64_t)expression->constant);
  case IR_VARIABLE: return state[expression->variable];
  case IR_ADDRESS: return type;
  case IR_CONVERT: value = value_of(state, expression->operands[0]); break;
  case IR_SELECT:
    value =
        join(value_of(state, expression->operands[1]), value_of(state, expression->operands[2]));
    break;
  default:
    value = operate(expression->op, value_of(state, expression->operands[0]),
                    value_of(state, expression->operands[1]));
  }
  if (expression->type.kind == IR_OPAQUE) return type;
  if (expression->wraps)
    return is_closed(value) && value.low >= type.low && value.high <= type.high ? value : type;
  Interval met = {(int32_t)most(value.low, type.low), (int32_t)least(value.high, type.high)};
  return met.low <= met.high ? met : type;
}

// False if the expression cannot lie within the bounds.
static bool narrow(Interval *state, const IrExpression *expression, Interval bounds) {
  Interval value = value_of(state, expression);
  value = (Interval){(int32_t)most(value.low, bounds.low), (int32_t)least(value.high, bounds.high)};
  while (expression->op == IR_CONVERT && !expression->wraps) expression = expression->operands[0];
  if (expression->op == IR_VARIABLE) state[expression->variable] = value;
  return value.low <= value.high;
}

// left + gap <= right
static bool order_them(Interval *state, const IrExpression *left, int32_t gap,
                       const IrExpression *right) {
  Interval below = sum(value_of(state, right), interval(-gap, -gap));
  Interval above = sum(value_of(state, left), interval(gap, gap));
  return narrow(state, left, interval(-OPEN, below.high)) &&
         narrow(state, right, interval(above.low, OPEN));
}

static bool exclude(Interval *state, const IrExpression *expression, Interval point) {
  Interval value = value_of(state, expression);
  if (point.low != point.high) return true;
  if (value.low == point.low) return narrow(state, expression, interval(point.low + 1, OPEN));
  return value.high != point.low || narrow(state, expression, interval(-OPEN, point.low - 1));
}

static bool assume(Interval *state, const IrExpression *condition, bool holds) {
  if (condition->op < IR_EQUAL || condition->op > IR_LESS_EQUAL)
    return holds ? exclude(state, condition, interval(0, 0))
                 : narrow(state, condition, interval(0, 0));
  const IrExpression *left = condition->operands[0], *right = condition->operands[1];
  if (condition->op == IR_LESS)
    return holds ? order_them(state, left, 1, right) : order_them(state, right, 0, left);
  if (condition->op == IR_LESS_EQUAL)
    return holds ? order_them(state, left, 0, right) : order_them(state, right, 1, left);
  if (holds == (condition->op == IR_EQUAL))
    return order_them(state, left, 0, right) && order_them(state, right, 0, left);
  return exclude(state, left, value_of(state, right)) &&
         exclude(state, right, value_of(state, left));
}

static bool run(const IrFunction *function, Interval *state, const IrInstruction *instruction) {
  if (instruction->opcode == IR_ASSUME || instruction->opcode == IR_ASSERT)
    return assume(state, instruction->operands[0], true);
  if (instruction->opcode == IR_ASSIGN)
    state[instruction->target] = value_of(state, instruction->operands[0]);
  else if (instruction->target != IR_NONE)
    state[instruction->target] = of_type(function->variables.items[instruction->target].type);
  for (size_t i = 0; i < instruction->call.results.count; i++) {
    IrVariableId result = instruction->call.results.items[i];
    if (result != IR_NONE) state[result] = of_type(function->variables.items[result].type);
  }
  return true;
}

static void arrive(Pass *pass, Arena *arena, Interval **into, const Interval *state) {
  if (!*into) *into = arena_copy(arena, state, pass->count * sizeof *state);
  for (size_t i = 0; i < pass->count; i++) (*into)[i] = join((*into)[i], state[i]);
}

static Interval widened(Interval old, Interval next, IrType type) {
  Interval ends = of_type(type);
  if (next.low < old.low)
    old.low = next.low >= 1 ? 1 : next.low >= 0 ? 0 : next.low >= -1 ? -1 : ends.low;
  if (next.high > old.high)
    old.high = next.high <= -1 ? -1 : next.high <= 0 ? 0 : next.high <= 1 ? 1 : ends.high;
  return join(old, next);
}

// Takes in what reached a head in this round. True if that was more than it held.
static bool update_head(Pass *pass, IrBlockId head, const Interval *reached, bool widens) {
  const FunctionModel *model = pass->model;
  Interval *old = pass->heads[head];
  if (!reached) return false;
  if (!old) {
    arrive(pass, model->logic->arena, &pass->heads[head], reached);
    return true;
  }
  bool grew = false;
  for (size_t i = 0; i < pass->count; i++) {
    Interval next = widens ? widened(old[i], reached[i], model->function->variables.items[i].type)
                           : join(old[i], reached[i]);
    grew |=
        bitset_has(model->live[head], i) && (next.low != old[i].low || next.high != old[i].high);
    old[i] = next;
  }
  return grew;
}

static bool is_head(const Pass *pass, IrBlockId block) {
  return block && pass->model->nest.innermost[block]->head == block;
}

// Starts each head from what enters it and from its jumps back of earlier rounds, so that only
// what the loop itself changes is widened. Leaves this round's jumps back in `back`.
static void run_round(Pass *pass, Arena *arena, Interval **back) {
  const IrFunction *function = pass->model->function;
  size_t size = pass->count * sizeof(Interval);
  pass->start = arena_array(arena, Interval *, function->blocks.count);
  pass->start[0] = arena_allocate(arena, 1, size);
  for (size_t i = 0; i < pass->count; i++)
    pass->start[0][i] = of_type(function->variables.items[i].type);
  Interval *state = arena_allocate(arena, 1, size), *taken = arena_allocate(arena, 1, size);
  for (size_t at = 0; at < pass->order.count; at++) {
    IrBlockId id = pass->order.items[at];
    const IrBlock *block = &function->blocks.items[id];
    if (is_head(pass, id) && pass->heads[id]) {
      const Interval *entering = pass->start[id];
      memcpy(state, pass->heads[id], size);
      for (size_t i = 0; entering && i < pass->count; i++)
        if (!bitset_has(pass->written[id], i)) state[i] = entering[i];
      arrive(pass, arena, &pass->start[id], state);
    }
    if (!pass->start[id]) continue;
    memcpy(state, pass->start[id], size);
    bool goes_on = true;
    for (size_t i = 0; goes_on && i < block->instructions.count; i++)
      goes_on = run(function, state, &block->instructions.items[i]);
    for (size_t i = 0; goes_on && i < ir_successor_count(block); i++) {
      IrBlockId to = block->successors[i];
      memcpy(taken, state, size);
      if (block->exit == IR_BRANCH && !assume(taken, block->condition, i == 0)) continue;
      arrive(pass, arena,
             ir_is_jump_back(&pass->model->nest, id, to) ? &back[to] : &pass->start[to], taken);
    }
  }
}

// A loop with a side entry can bring any variable to its head with a value that did not enter
// there.
static void lay_out(Pass *pass, const IrLoop *loop) {
  const FunctionModel *model = pass->model;
  Arena *arena = model->logic->arena;
  Bitset written = pass->written[loop->head] = bitset_create(arena, pass->count);
  for (size_t i = 0; loop->has_side_entry && i < pass->count; i++) bitset_add(written, i);
  for (size_t at = 0; at < loop->order.count; at++) {
    IrBlockId id = loop->order.items[at];
    const IrBlock *block = &model->function->blocks.items[id];
    if (model->nest.innermost[id] != loop) {
      lay_out(pass, model->nest.innermost[id]);
      bitset_unite(written, pass->written[id]);
      continue;
    }
    vector_push(arena, &pass->order, id);
    for (size_t i = 0; i < block->instructions.count; i++)
      ir_instruction_writes(&block->instructions.items[i], written);
  }
}

static Range *ranges_at(Pass *pass, IrBlockId head) {
  if (!pass->start[head]) return NULL;
  Range *ranges = arena_array(pass->model->logic->arena, Range, pass->count);
  for (size_t i = 0; i < pass->count; i++) {
    Interval value = pass->start[head][i];
    ranges[i] = (Range){value.low > -OPEN && value.low < OPEN - 1,
                        value.high < OPEN && value.high > 1 - OPEN, rational(value.low),
                        rational(value.high)};
  }
  return ranges;
}

Range **find_head_ranges(const FunctionModel *model) {
  Arena *arena = model->logic->arena;
  size_t blocks = model->function->blocks.count, loops = model->nest.loops.count;
  Pass pass = {.model = model, .count = model->vocabulary.count};
  if (blocks * pass.count > MAX_CELLS) return NULL;
  pass.heads = arena_array(arena, Interval *, blocks);
  pass.written = arena_array(arena, Bitset, blocks);
  lay_out(&pass, model->nest.loops.items[0]);

  Range **ranges = NULL;
  for (size_t round = 0, narrowed = 0; !ranges && round < MAX_ROUNDS; round++) {
    Arena *scratch = arena_create();
    Interval **back = arena_array(scratch, Interval *, blocks);
    run_round(&pass, scratch, back);
    logic_spend(model->logic, (int64_t)(blocks * pass.count / 100));
    bool grew = false;
    for (size_t i = 1; i < loops; i++) {
      IrBlockId head = model->nest.loops.items[i]->head;
      grew |= update_head(&pass, head, back[head], round >= ROUNDS_BEFORE_WIDENING);
    }
    // Only a round in which nothing grew has covered every run.
    if (!grew && narrowed++ == NARROWING_ROUNDS) ranges = arena_array(arena, Range *, loops);
    for (size_t i = 1; !grew && i < loops; i++) {
      IrBlockId head = model->nest.loops.items[i]->head;
      if (ranges)
        ranges[i] = ranges_at(&pass, head);
      else
        pass.heads[head] =
            back[head] ? arena_copy(arena, back[head], pass.count * sizeof(Interval)) : NULL;
    }
    arena_destroy(scratch);
  }
  return ranges;
}
