// The cost of a function, from the inside out. One iteration of a loop costs its dearest path, and
// what can be summed more tightly over the iterations is taken off that path and charged apart.
#include "../visits.h"
#include "callbacks.h"
#include "costing.h"

typedef struct {
  Bound once;
  VECTOR(Charge) charges;
} Bill;

typedef struct {
  Costing *costing;
  Logic *logic;
  const CallSet *counted; // the calls that alone are counted; null to count every step
} Accountant;

// The cost of a visit, with sizes in the terms of its walk.
static Bound stated_cost(const Accountant *accountant, const Visit *visit) {
  Logic *logic = accountant->logic;
  FunctionModel *model = accountant->costing->model;
  const IrInstruction *instruction = visit->instruction;
  bool is_call = instruction->opcode == IR_CALL;
  const CallSet *counted = accountant->counted;
  if (counted) return bound_integer(logic, is_call && counted->has(counted->context, instruction));
  if (instruction->opcode == IR_ASSERT) return bound_integer(logic, 0);
  if (!is_call)
    return visit->operands.count ? bound_size(logic, visit->operands.items[0])
                                 : no_bound(accountant->costing, NULL);
  if (instruction->call.callee == IR_NONE)
    return pointer_cost(model, instruction->text ? instruction->text : "callee");
  IrSymbol callee = model->function->symbols.items[instruction->call.callee];
  if (!callee.definition) return bound_cost(logic, callee.name);
  const Summary *summary =
      callee_summary(accountant->costing->callees, model->function, instruction);
  if (!summary || !summary->cost || summary->procedure.inputs.count != visit->operands.count)
    return no_bound(accountant->costing, NULL);
  Substitution here =
      substitution_of_call(model, instruction, summary->procedure.inputs, visit->operands);
  return with_callbacks_passed((Passing){model, &instruction->call, visit->operands},
                               bound_substitute(&here, summary->cost));
}

static Bound visit_cost(const Accountant *accountant, const Visit *visit) {
  Costing *costing = accountant->costing;
  Bound stated = stated_cost(accountant, visit),
        cost = bound_at(costing, stated, visit->state.guard);
  if (!cost->unknown && !cost->premise) return cost;
  if (cost->unknown &&
      guard_shows(costing, visit->state.guard, formula_truth(costing->logic, false)))
    return bound_integer(costing->logic, 0);
  if (!stated->unknown && costing->model->nest.loops.count > 1 &&
      !(cost->unknown && cost->unknown->not_modelled))
    costing->may_improve = true;
  return cost->unknown ? explain_call(costing, visit->instruction, stated, cost) : cost;
}

// What one iteration spends in a block or an inner loop: in any iteration, and in a last one that
// the loop's count does not cover.
typedef struct {
  Bound any, last;
} Expense;

static void spend(Loop *loop, Expense *expense, Bound cost, Formula guard) {
  expense->any = bound_add(loop->logic, expense->any, cost);
  if (loop->shape->parent && !bound_is_zero(cost) &&
      (cost->unknown || !guard || !loop_covers(loop, guard)))
    expense->last = bound_add(loop->logic, expense->last, cost);
}

static void spend_on_instruction(const Accountant *accountant, Loop *loop,
                                 const IrInstruction *instruction, Expense *expense, Bill *bill) {
  Logic *logic = accountant->logic;
  const Walk *whole = &accountant->costing->regions[0].walk;
  Bound cost = bound_integer(logic, 0);
  for (size_t i = 0; i < whole->visits.count; i++)
    if (whole->visits.items[i].instruction == instruction)
      cost = bound_maximum(logic, cost, visit_cost(accountant, &whole->visits.items[i]));
  const Visit *own = loop->shape->parent ? sole_visit(loop->walk, instruction) : NULL;
  const Visit *visit = own ? sole_visit(whole, instruction) : NULL;
  Bound sum = visit && !bound_is_zero(cost)
                  ? sum_visit(loop, own, stated_cost(accountant, own), visit, cost)
                  : NULL;
  Spending *spending = arena_new(logic->arena, Spending);
  *spending = (Spending){loop->shape, sum ? sum : cost, sum != NULL, instruction->site};
  vector_push(logic->arena, &accountant->costing->calls, spending);
  if (sum)
    vector_push(logic->arena, &bill->charges,
                (Charge){.times = sum, bound_integer(logic, 1), .spending = spending});
  else
    spend(loop, expense, cost, own ? own->state.guard : NULL);
}

static Bill loop_bill(const Accountant *accountant, Loop *loop);

static void spend_on_loop(const Accountant *accountant, Loop *loop, Loop *inner, Expense *expense,
                          Bill *bill) {
  Logic *logic = accountant->logic;
  Bill own = loop_bill(accountant, inner);
  Bound cost = bound_integer(logic, 0), arrivals = NULL;
  for (size_t i = own.charges.count; i-- > 0;) {
    Charge charge = own.charges.items[i];
    if (bound_is_zero(charge.each)) continue;
    bool is_summed = loop->shape->parent && sum_charge(loop, &charge, arrivals);
    if (is_summed && charge.source == inner)
      arrivals = bound_plus(logic, bound_add(logic, charge.times, loop->iterations), 1);
    if (is_summed) {
      vector_push(logic->arena, &bill->charges, charge);
      *charge.spending = (Spending){loop->shape, charge.times, true, charge.spending->site};
    } else {
      cost = bound_add(logic, bound_multiply(logic, charge.times, charge.each), cost);
    }
  }
  const LoopVisit *visit =
      inner->shape->has_side_entry ? NULL : sole_loop_visit(loop->walk, inner->shape);
  spend(loop, expense, bound_add(logic, cost, own.once), visit ? visit->entry.guard : NULL);
}

// The block itself, or the head of the loop directly inside `loop` that holds it.
static IrBlockId node_of(const IrLoopNest *nest, const IrLoop *loop, IrBlockId block) {
  const IrLoop *inner = nest->innermost[block];
  if (inner == loop) return block;
  while (inner->parent != loop) inner = inner->parent;
  return inner->head;
}

static void raise_to(Logic *logic, Expense *expense, Expense other) {
  *expense = expense->any ? (Expense){bound_maximum(logic, expense->any, other.any),
                                      bound_maximum(logic, expense->last, other.last)}
                          : other;
}

// A run may stop anywhere, but expenses are not negative, so the ends of paths are enough.
static Expense dearest_path(const Costing *costing, const IrLoop *loop, const Expense *own) {
  Logic *logic = costing->logic;
  const FunctionModel *model = costing->model;
  size_t count = model->function->blocks.count;
  IrBlockIds *successors = arena_array(logic->arena, IrBlockIds, count);
  for (IrBlockId id = 0; id < count; id++) {
    const IrBlock *block = &model->function->blocks.items[id];
    for (size_t i = 0; bitset_has(loop->blocks, id) && i < ir_successor_count(block); i++) {
      IrBlockId to = block->successors[i];
      if (to == loop->head || !bitset_has(loop->blocks, to)) continue;
      IrBlockId from = node_of(&model->nest, loop, id), node = node_of(&model->nest, loop, to);
      if (from != node) vector_push(logic->arena, &successors[from], node);
    }
  }
  Expense *reaching = arena_array(logic->arena, Expense, count), dearest = {0};
  for (size_t i = 0; i < loop->order.count; i++) {
    IrBlockId node = loop->order.items[i];
    Expense sum = own[i], before = reaching[node];
    if (before.any)
      sum =
          (Expense){bound_add(logic, before.any, sum.any), bound_add(logic, before.last, sum.last)};
    for (size_t j = 0; j < successors[node].count; j++)
      raise_to(logic, &reaching[successors[node].items[j]], sum);
    if (successors[node].count == 0) raise_to(logic, &dearest, sum);
  }
  return dearest;
}

// For the function as a whole, all is in `once`.
static Bill loop_bill(const Accountant *accountant, Loop *loop) {
  Costing *costing = accountant->costing;
  Logic *logic = accountant->logic;
  const IrLoop *shape = loop->shape;
  Bill bill = {0};
  if (shape->parent && count_iterations(loop)->unknown && !accountant->counted)
    return (Bill){.once = loop->iterations};
  Expense *own = arena_array(logic->arena, Expense, shape->order.count);
  for (size_t i = 0; i < shape->order.count; i++) {
    const IrBlock *block = &costing->model->function->blocks.items[shape->order.items[i]];
    const IrLoop *inner = costing->model->nest.innermost[shape->order.items[i]];
    own[i].any = own[i].last = bound_integer(logic, 0);
    if (inner != shape)
      spend_on_loop(accountant, loop, &costing->loops[inner->index], &own[i], &bill);
    for (size_t j = 0; inner == shape && j < block->instructions.count; j++) {
      const IrInstruction *instruction = &block->instructions.items[j];
      if (instruction->opcode == IR_CALL || instruction->opcode == IR_SPEND)
        spend_on_instruction(accountant, loop, instruction, &own[i], &bill);
    }
    if (own[i].any->unknown) return (Bill){.once = own[i].any};
  }
  Expense dearest = dearest_path(costing, shape, own);
  Bound each = bound_plus(logic, dearest.any, !accountant->counted);
  if (!shape->parent) return (Bill){.once = each};
  bill.once = shape->has_side_entry ? bound_add(logic, dearest.last, each) : dearest.last;
  loop->spending = (Spending){shape, loop->iterations, true, IR_NONE};
  vector_push(logic->arena, &bill.charges,
              (Charge){loop, .times = loop->iterations, each, .spending = &loop->spending});
  return bill;
}

Bound function_cost(Costing *costing) {
  return loop_bill(&(Accountant){costing, costing->logic, NULL}, &costing->loops[0]).once;
}

Bound count_calls(Costing *costing, CallSet calls) {
  return loop_bill(&(Accountant){costing, costing->logic, &calls}, &costing->loops[0]).once;
}
