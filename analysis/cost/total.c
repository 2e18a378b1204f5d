// Adding up a sheet, from the inside out. One iteration of a loop costs its dearest path, and what
// was summed more tightly over the iterations is taken off that path and carried apart.
#include "tariff.h"

enum { LONGEST_ROUND = 120 };

// What is spent in all for one entry of `scope`.
typedef struct {
  const IrLoop *scope;
  Bound amount;
} Carried;

// What one entry of a loop spends: what it carries, and `once` more.
typedef struct {
  Bound once;
  VECTOR(Carried) carried;
} LoopCost;

// What one iteration spends on some path: in any iteration, and in a last one that the loop's count
// does not cover.
typedef struct {
  Bound any, last;
} PathCost;

typedef struct {
  Logic *logic;
  const CostSheet *sheet;
  Tariff tariff;
  Bound *rounds;
  size_t *first_expense; // of each block, and of the one after the last
} Adder;

static void spend(Logic *logic, PathCost *path, Bound cost, bool is_covered) {
  path->any = bound_add(logic, path->any, cost);
  if (!is_covered) path->last = bound_add(logic, path->last, cost);
}

static void spend_on_block(const Adder *adder, IrBlockId block, PathCost *path, LoopCost *cost) {
  const IrLoop *loop = adder->sheet->model->nest.innermost[block];
  for (size_t i = adder->first_expense[block]; i < adder->first_expense[block + 1]; i++) {
    Amount amount = adder->tariff.amounts[i];
    if (amount.per_entry)
      vector_push(adder->logic->arena, &cost->carried, (Carried){loop, amount.per_entry});
    else
      spend(adder->logic, path, amount.each, adder->sheet->expenses.items[i].is_covered);
  }
}

static LoopCost loop_cost(const Adder *adder, const IrLoop *loop);

static void spend_on_loop(const Adder *adder, const IrLoop *inner, PathCost *path, LoopCost *cost) {
  Logic *logic = adder->logic;
  LoopCost own = loop_cost(adder, inner);
  for (size_t i = 0; i < own.carried.count; i++) {
    Carried carried = own.carried.items[i];
    if (carried.scope == inner)
      own.once = bound_add(logic, own.once, carried.amount);
    else
      vector_push(logic->arena, &cost->carried, carried);
  }
  spend(logic, path, own.once, adder->sheet->traffic[inner->index].is_covered);
}

// The block itself, or the head of the loop directly inside `loop` that holds it.
static IrBlockId node_of(const IrLoopNest *nest, const IrLoop *loop, IrBlockId block) {
  const IrLoop *inner = nest->innermost[block];
  if (inner == loop) return block;
  while (inner->parent != loop) inner = inner->parent;
  return inner->head;
}

static void raise_to(Logic *logic, PathCost *path, PathCost other) {
  *path = path->any ? (PathCost){bound_maximum(logic, path->any, other.any),
                                 bound_maximum(logic, path->last, other.last)}
                    : other;
}

static IrBlockIds *successors_within(Arena *arena, const FunctionModel *model, const IrLoop *loop) {
  IrBlockIds *successors = arena_array(arena, IrBlockIds, model->function->blocks.count);
  for (IrBlockId id = 0; id < model->function->blocks.count; id++) {
    const IrBlock *block = &model->function->blocks.items[id];
    for (size_t i = 0; bitset_has(loop->blocks, id) && i < ir_successor_count(block); i++) {
      IrBlockId to = block->successors[i];
      if (to == loop->head || !bitset_has(loop->blocks, to)) continue;
      IrBlockId from = node_of(&model->nest, loop, id), node = node_of(&model->nest, loop, to);
      if (from != node) vector_push(arena, &successors[from], node);
    }
  }
  return successors;
}

static PathCost path_add(Logic *logic, PathCost left, PathCost right) {
  if (!left.any) return right;
  return (PathCost){bound_add(logic, left.any, right.any), bound_add(logic, left.last, right.last)};
}

// A run may stop anywhere, but nothing spent is negative, so the ends of paths are enough.
static PathCost dearest_path(const Adder *adder, const IrLoop *loop, const PathCost *own) {
  Logic *logic = adder->logic;
  const FunctionModel *model = adder->sheet->model;
  PathCost dearest = {0};
  if (adder->tariff.conditions) {
    for (size_t i = 0; i < loop->order.count; i++) dearest = path_add(logic, dearest, own[i]);
    return dearest;
  }
  const IrBlockIds *successors = successors_within(logic->arena, model, loop);
  PathCost *reaching = arena_array(logic->arena, PathCost, model->function->blocks.count);
  for (size_t i = 0; i < loop->order.count; i++) {
    IrBlockId node = loop->order.items[i];
    PathCost sum = path_add(logic, reaching[node], own[i]);
    for (size_t j = 0; j < successors[node].count; j++)
      raise_to(logic, &reaching[successors[node].items[j]], sum);
    if (successors[node].count == 0) raise_to(logic, &dearest, sum);
  }
  return dearest;
}

// For the function as a whole, all is in `once`.
static LoopCost loop_cost(const Adder *adder, const IrLoop *loop) {
  Logic *logic = adder->logic;
  LoopCost cost = {0};
  PathCost *own = arena_array(logic->arena, PathCost, loop->order.count);
  for (size_t i = 0; i < loop->order.count; i++) {
    const IrLoop *inner = adder->sheet->model->nest.innermost[loop->order.items[i]];
    own[i].any = own[i].last = bound_integer(logic, 0);
    if (inner == loop)
      spend_on_block(adder, loop->order.items[i], &own[i], &cost);
    else
      spend_on_loop(adder, inner, &own[i], &cost);
  }
  PathCost dearest = dearest_path(adder, loop, own);
  if (!loop->parent)
    return (LoopCost){.once = bound_add(logic, dearest.any, adder->tariff.per_call)};
  Bound round = bound_add(logic, dearest.any, adder->tariff.per_iteration);
  if (bound_length(round) > LONGEST_ROUND) round = bound_shorten(logic, round);
  if (adder->rounds) adder->rounds[loop->index] = round;
  cost.once = loop->has_side_entry ? bound_add(logic, dearest.last, round) : dearest.last;
  LoopSum sum = adder->sheet->traffic[loop->index].sum;
  if (adder->tariff.conditions && !bound_is_constant(sum.iterations, NULL))
    round =
        bound_multiply(logic, round, bound_condition(logic, adder->tariff.conditions[loop->index]));
  vector_push(logic->arena, &cost.carried,
              (Carried){sum.scope, bound_multiply(logic, sum.iterations, round)});
  return cost;
}

Bound add_up(const CostSheet *sheet, Tariff tariff, Bound *rounds) {
  Logic *logic = sheet->model->logic;
  size_t blocks = sheet->model->function->blocks.count;
  Adder adder = {logic, sheet, tariff, rounds, arena_array(logic->arena, size_t, blocks + 1)};
  for (size_t block = 0, at = 0; block <= blocks; block++) {
    while (at < sheet->expenses.count && sheet->expenses.items[at].block < block) at++;
    adder.first_expense[block] = at;
  }
  return loop_cost(&adder, sheet->model->nest.loops.items[0]).once;
}

// Until it is billed, a call counts as its own step alone.
Tariff tariff_of_steps(const CostSheet *sheet) {
  Logic *logic = sheet->model->logic;
  Bound one = bound_integer(logic, 1);
  Amount *amounts = arena_array(logic->arena, Amount, sheet->expenses.count);
  for (size_t i = 0; i < sheet->expenses.count; i++) {
    amounts[i] = sheet->expenses.items[i].amount;
    if (!amounts[i].each) amounts[i].each = one;
  }
  return (Tariff){one, one, .amounts = amounts};
}

Bound sheet_total(const CostSheet *sheet) { return add_up(sheet, tariff_of_steps(sheet), NULL); }

Bound count_calls(const CostSheet *sheet, CallSet calls) {
  Logic *logic = sheet->model->logic;
  Bound zero = bound_integer(logic, 0);
  Amount *amounts = arena_array(logic->arena, Amount, sheet->expenses.count);
  for (size_t i = 0; i < sheet->expenses.count; i++) {
    Expense expense = sheet->expenses.items[i];
    amounts[i] =
        expense.instruction->opcode == IR_CALL && calls.has(calls.context, expense.instruction)
            ? amount_at_price(sheet, &expense, &(Price){.bound = bound_integer(logic, 1)}, NULL)
            : (Amount){.each = zero};
  }
  return add_up(sheet, (Tariff){zero, zero, .amounts = amounts}, NULL);
}
