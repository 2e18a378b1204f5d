// Putting the callees' prices on a sheet.
#include "tariff.h"

#include "summa/smt.h"

static Price price_of_call(const CostSheet *sheet, const Expense *expense, Prices prices) {
  const FunctionModel *model = sheet->model;
  const IrInstruction *call = expense->instruction;
  if (call->call.callee == IR_NONE)
    return (Price){.bound = pointer_cost(model, call->text ? call->text : "callee")};
  IrSymbol callee = model->function->symbols.items[call->call.callee];
  if (!callee.definition)
    return (Price){
        .bound = bound_quantity(model->logic, (Quantity){QUANTITY_EXTERNAL, .name = callee.name})};
  const Price *price = prices.find(prices.context, model->function, call);
  if (price && (price->inputs.count == 0 || price->inputs.count == call->call.arguments.count))
    return *price;
  Reason reason = {REASON_NO_RESULT, {callee.definition, IR_NONE}, .names = {callee.name}};
  return (Price){.bound = unknown_step(sheet, expense, reason)};
}

static const Formula *loop_conditions(const CostSheet *sheet) {
  Logic *logic = sheet->model->logic;
  IrLoopNest nest = sheet->model->nest;
  Formula *conditions = arena_array(logic->arena, Formula, nest.loops.count);
  for (size_t i = 1; i < nest.loops.count; i++) {
    const IrLoop *loop = nest.loops.items[i];
    const LoopVisit *visit = sole_loop_visit(&counting_regions(sheet->counting)[0].walk, loop);
    conditions[i] = visit && !loop->has_side_entry
                        ? input_condition(sheet->counting, visit->entry.guard, true)
                        : formula_truth(logic, true);
  }
  return conditions;
}

// A bound that holds for no input says nothing, and one that is too long cannot be kept. The
// function's cost is then all unknown.
static Bound finished(const CostSheet *sheet, Bound total) {
  Logic *logic = sheet->model->logic;
  const IrFunction *function = sheet->model->function;
  if (!total->failure && !(total->premise && formula_is_unsatisfiable(logic, total->premise)))
    return bound_shorten(logic, total);
  Place place = {function->id, IR_NONE};
  Reason reason = {total->failure ? total->failure->kind : REASON_CONFLICT, .place = place};
  return bound_quantity(logic,
                        (Quantity){QUANTITY_CALLEE, function->name, place, .reason = reason});
}

Bill bill_function(const CostSheet *sheet, Prices prices, Effort effort) {
  Logic *logic = sheet->model->logic;
  logic_enter(logic, effort);
  Bill bill = {*sheet, .rounds = arena_array(logic->arena, Bound, sheet->model->nest.loops.count)};
  bill.prices = prices;
  vector_detach(logic->arena, &bill.sheet.expenses);
  size_t count = sheet->expenses.count;
  Amount *guarded = arena_array(logic->arena, Amount, count);
  bool *blocks = arena_array(logic->arena, bool, count);
  for (size_t i = 0; i < count; i++) {
    Expense *expense = &bill.sheet.expenses.items[i];
    blocks[i] = expense->instruction->may_block;
    if (expense->instruction->opcode == IR_CALL) {
      Price price = price_of_call(sheet, expense, prices);
      expense->amount = amount_at_price(sheet, expense, &price, &guarded[i]);
      blocks[i] |= price.may_block;
    } else {
      guarded[i] = amount_if_reached(sheet, expense);
    }
  }
  bill.may_block = is_blocking_function(&bill.sheet, blocks);
  mark_waiting_loops(&bill.sheet, blocks);
  Tariff tariff = tariff_of_steps(&bill.sheet);
  bill.total = finished(sheet, add_up(&bill.sheet, tariff, bill.rounds));
  if (!bound_is_constant(bill.total, NULL)) {
    tariff.amounts = guarded;
    tariff.conditions = loop_conditions(sheet);
    bill.guarded = add_up(&bill.sheet, tariff, NULL);
  }
  counting_close(sheet->counting);
  logic_leave(logic);
  return bill;
}
