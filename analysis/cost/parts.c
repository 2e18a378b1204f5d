// Where a function's cost goes: how often each loop iterates, and what each call costs, in all.
#include "tariff.h"

// Over one call of the function.
typedef struct {
  Bound entries, iterations;
} Totals;

// What stands in a loop runs in each whole iteration, and unless the count covers it, in a last one
// for each entry.
static Bound passes(Logic *logic, Totals totals, bool is_covered) {
  return bound_shorten(logic, is_covered ? totals.iterations
                                         : bound_add(logic, totals.iterations, totals.entries));
}

static Totals *totals_of(const CostSheet *sheet) {
  Logic *logic = sheet->model->logic;
  IrLoopNest nest = sheet->model->nest;
  Totals *totals = arena_array(logic->arena, Totals, nest.loops.count);
  totals[0] = (Totals){bound_integer(logic, 1), bound_integer(logic, 0)};
  for (size_t i = 1; i < nest.loops.count; i++) {
    Traffic traffic = sheet->traffic[i];
    totals[i].entries =
        passes(logic, totals[nest.loops.items[i]->parent->index], traffic.is_covered);
    totals[i].iterations =
        bound_multiply(logic, totals[traffic.sum.scope->index].entries, traffic.sum.iterations);
    if (nest.loops.items[i]->has_side_entry)
      totals[i].iterations = bound_add(logic, totals[i].iterations, totals[i].entries);
  }
  return totals;
}

static IrSite site_of(const IrLoop *loop) { return loop->parent ? loop->site : IR_NONE; }

static void add_part(Logic *logic, CostParts *parts, CostPart part) {
  if (part.site == IR_NONE || part.total->failure || bound_is_zero(part.total)) return;
  part.each = bound_shorten(logic, part.each);
  part.total = bound_shorten(logic, part.total);
  vector_push(logic->arena, parts, part);
}

CostParts bill_parts(const Bill *bill) {
  const CostSheet *sheet = &bill->sheet;
  Logic *logic = sheet->model->logic;
  IrLoopNest nest = sheet->model->nest;
  const Totals *totals = totals_of(sheet);
  CostParts parts = {0};
  for (size_t i = 1; i < nest.loops.count; i++) {
    const IrLoop *loop = nest.loops.items[i];
    add_part(logic, &parts,
             (CostPart){loop->site, true, site_of(loop->parent), bill_iterations(bill, loop),
                        totals[i].iterations});
  }
  for (size_t i = 0; i < sheet->expenses.count; i++) {
    Expense expense = sheet->expenses.items[i];
    Amount amount = expense.amount;
    if (expense.instruction->opcode == IR_SPEND && bound_is_constant(amount.each, NULL)) continue;
    const IrLoop *loop = nest.innermost[expense.block];
    Totals around = totals[loop->index];
    Bound total =
        amount.per_entry
            ? bound_multiply(logic, around.entries, amount.per_entry)
            : bound_multiply(logic, passes(logic, around, expense.is_covered), amount.each);
    add_part(logic, &parts,
             (CostPart){expense.instruction->site, false, site_of(loop), amount.each, total});
  }
  return parts;
}

Bound bill_iterations(const Bill *bill, const IrLoop *loop) {
  Bound counted = loop_iterations(bill->sheet.counting, loop);
  LoopSum sum = bill->sheet.traffic[loop->index].sum;
  return bound_may_not_end(counted) && sum.scope == loop ? sum.iterations : counted;
}
