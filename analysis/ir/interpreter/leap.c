// Leaps over the iterations of a loop in which every variable grows by a constant.
//
// One iteration measures how much each variable grows: its slope. The next is a probe, in which
// each value v with slope s stands for v + k*s, its value k iterations later. Every operation
// lowers the horizon to the last k for which it stays linear and in its type, and for which it
// compares the same way. If the probe ends with each variable grown by its slope, and with that
// slope again, then by induction on k so does every iteration up to the horizon.
#include "machine.h"

#define NO_HORIZON ((IrValue)1 << 100)
enum { FIRST_WAIT = 32 };

static IrValue slope_of(Value value) {
  return value.kind == VALUE_NUMBER && !value.is_comparison ? value.slope : 0;
}
static IrValue magnitude(IrValue number) { return number < 0 ? -number : number; }
static bool is_modest(IrValue slope) { return slope > -INT64_MAX && slope < INT64_MAX; }

// Values of up to 64 bits leave room for all the arithmetic here.
static bool is_narrow(IrValue number) { return number >= INT64_MIN && number <= UINT64_MAX; }

static void keep_within(Leap *leap, IrValue room, IrValue slope) {
  IrValue last = room / magnitude(slope);
  if (last < leap->horizon) leap->horizon = last;
}

static void keep_sign(Leap *leap, IrValue number, IrValue slope) {
  if (slope && (number == 0 || (number < 0) != (slope < 0)))
    keep_within(leap, number ? magnitude(number) - 1 : 0, slope);
}

void leap_keep_sign(Machine *machine, Value value) {
  if (!is_narrow(value.number)) machine->leap.horizon = 0;
  if (machine->leap.horizon) keep_sign(&machine->leap, value.number, slope_of(value));
}

static void keep_in_type(Leap *leap, IrType type, IrValue number, IrValue slope) {
  IrValue limit = (IrValue)1 << (type.bits - type.is_signed);
  if (slope > 0) keep_within(leap, limit - 1 - number, slope);
  if (slope < 0) keep_within(leap, type.is_signed ? number + limit : number, slope);
}

// False if the result is not linear in k.
static bool find_slope(Leap *leap, IrOperator op, Value left, Value right, IrValue *slope) {
  IrValue first = slope_of(left), second = slope_of(right);
  switch (op) {
  case IR_CONVERT:
  case IR_ADD: *slope = first + second; return true;
  case IR_SUBTRACT: *slope = first - second; return true;
  case IR_MULTIPLY:
    *slope = first ? first * right.number : second * left.number;
    return !first || !second;
  case IR_DIVIDE:
  case IR_REMAINDER:
    if (second || !right.number || first % right.number) return false;
    keep_sign(leap, left.number, first);
    *slope = op == IR_DIVIDE ? first / right.number : 0;
    return right.number != -1;
  case IR_BIT_AND: // with a mask of low bits that the slope leaves alone
    return !second && right.number >= 0 && !(right.number & (right.number + 1)) &&
           !(first & right.number);
  case IR_EQUAL:
  case IR_NOT_EQUAL:
  case IR_LESS:
  case IR_LESS_EQUAL: keep_sign(leap, left.number - right.number, first - second); return true;
  default: return false;
  }
}

int64_t leap_follow(Machine *machine, const IrExpression *operation, Value left, Value right,
                    IrValue result) {
  Leap *leap = &machine->leap;
  if (!slope_of(left) && !slope_of(right)) return 0;
  IrValue slope = 0;
  if (operation->type.bits > 64 || operation->type.kind != IR_INTEGER || !is_narrow(left.number) ||
      !is_narrow(right.number) || !find_slope(leap, operation->op, left, right, &slope) ||
      !is_modest(slope)) {
    leap->stage = LEAP_IDLE;
    return 0;
  }
  keep_in_type(leap, operation->type, result, slope);
  return (int64_t)slope;
}

static void begin_stage(Machine *machine, const LoopCounter *loop, int stage) {
  Leap *leap = &machine->leap;
  leap->stage = stage;
  leap->loop = loop;
  leap->steps = machine->run.steps;
  leap->horizon = NO_HORIZON;
  leap->before.count = 0;
  size_t count = machine->frame->routine->function->variables.count;
  for (size_t i = 0; i < count; i++)
    vector_push(machine->arena, &leap->before, machine->frame->variables[i]);
  machine->run.work += count;
}

// How much a variable has grown since the stage began. False if that is no slope.
static bool find_growth(Value before, Value now, int64_t *growth) {
  *growth = 0;
  if (before.kind != now.kind) return false;
  if (now.kind == VALUE_ADDRESS)
    return before.object == now.object && before.number == now.number &&
           before.bounds.begin == now.bounds.begin && before.bounds.end == now.bounds.end;
  if (now.kind != VALUE_NUMBER) return true;
  if (!is_narrow(before.number) || !is_narrow(now.number) || !is_modest(now.number - before.number))
    return false;
  *growth = (int64_t)(now.number - before.number);
  return true;
}

static bool set_slopes(Machine *machine) {
  for (size_t i = 0; i < machine->leap.before.count; i++) {
    Value *variable = &machine->frame->variables[i];
    int64_t growth;
    if (!find_growth(machine->leap.before.items[i], *variable, &growth)) return false;
    if (variable->kind != VALUE_NUMBER) continue;
    variable->is_comparison = false;
    variable->slope = growth;
  }
  return true;
}

static bool slopes_are_kept(const Machine *machine) {
  for (size_t i = 0; i < machine->leap.before.count; i++) {
    Value before = machine->leap.before.items[i], now = machine->frame->variables[i];
    int64_t growth;
    if (!find_growth(before, now, &growth) || growth != slope_of(before) || growth != slope_of(now))
      return false;
  }
  return true;
}

static void take_leap(Machine *machine, LoopCounter *loop) {
  const Leap *leap = &machine->leap;
  bool is_endless = leap->horizon == NO_HORIZON;
  uint64_t room = UINT64_MAX / 2 - loop->jumps;
  uint64_t count = leap->horizon < room ? (uint64_t)leap->horizon : room;
  for (size_t i = 0; i < leap->before.count; i++)
    machine->frame->variables[i].number += count * slope_of(machine->frame->variables[i]);
  machine_add_steps(machine, (Bits)count * (machine->run.steps - leap->steps));
  loop->jumps += count;
  if (count == room)
    machine_end(machine, RUN_TOO_LONG, is_endless ? "a loop that never ends" : "too many steps");
  if (count > loop->wait) loop->wait = 0;
}

// A try that comes to nothing doubles the wait, so that loops with no leaps pay little for them.
void leap_at_jump_back(Machine *machine, LoopCounter *loop) {
  Leap *leap = &machine->leap;
  if (leap->stage != LEAP_IDLE && leap->loop == loop) {
    if (leap->stage == LEAP_MEASURING && set_slopes(machine)) {
      begin_stage(machine, loop, LEAP_PROBING);
      return;
    }
    if (leap->stage == LEAP_PROBING && slopes_are_kept(machine)) take_leap(machine, loop);
    leap->stage = LEAP_IDLE;
    loop->next_try = loop->jumps + loop->wait;
  } else if (loop->jumps >= loop->next_try + FIRST_WAIT) {
    loop->wait = 2 * loop->wait + FIRST_WAIT;
    loop->next_try = loop->jumps + loop->wait;
    begin_stage(machine, loop, LEAP_MEASURING);
  }
}
