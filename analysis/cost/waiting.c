// Loops that have no bound since they wait on the outside world: a retry, a poll, an event loop.
#include "tariff.h"

static const char *name_of(const IrFunction *function, const IrInstruction *instruction) {
  bool is_direct = instruction->opcode == IR_CALL && instruction->call.callee != IR_NONE;
  return is_direct ? function->symbols.items[instruction->call.callee].name : instruction->text;
}

// A call in the loop that can block, if the loop's end rests on no progress of its own: it has no
// exit, or a call decides. The call that decides is preferred.
static const IrInstruction *blocking_call(const CostSheet *sheet, const IrLoop *loop,
                                          const bool *blocks, Reason reason) {
  const IrInstruction *blocking = NULL;
  bool rests_on_call = reason.kind == REASON_NO_EXIT || reason.kind == REASON_SPINS;
  for (size_t i = 0; i < sheet->expenses.count; i++) {
    const Expense *expense = &sheet->expenses.items[i];
    if (!bitset_has(loop->blocks, expense->block)) continue;
    bool decides = reason.source.kind && reason.source.site == expense->instruction->site &&
                   (reason.kind == REASON_EXIT || reason.kind == REASON_NEXT_VALUE);
    if (blocks[i] && (!blocking || decides)) blocking = expense->instruction;
    rests_on_call |= decides && (blocks[i] || reason.kind == REASON_EXIT);
  }
  return rests_on_call ? blocking : NULL;
}

void mark_waiting_loops(CostSheet *sheet, const bool *blocks) {
  const FunctionModel *model = sheet->model;
  for (size_t i = 1; i < model->nest.loops.count; i++) {
    const IrLoop *loop = model->nest.loops.items[i];
    if (!bound_may_not_end(sheet->traffic[i].sum.iterations)) continue;
    Quantity iterations = *bound_worst_unknown(sheet->traffic[i].sum.iterations);
    Reason *reason = &iterations.reason;
    const IrInstruction *call = blocking_call(sheet, loop, blocks, *reason);
    bool asks_world = reason->source.nature == IR_ORIGIN_WORLD &&
                      (reason->kind == REASON_EXIT || reason->kind == REASON_NEXT_VALUE);
    if (!asks_world && !call) continue;
    *reason = (Reason){REASON_WAITS,
                       reason->place,
                       {call ? name_of(model->function, call) : NULL},
                       asks_world ? reason->source : (ValueSource){0},
                       reason->not_modelled};
    *sheet = sheet_with_iterations(sheet, loop, bound_quantity(model->logic, iterations));
  }
}
