// Filling in a sheet, and keeping the best of several.
#include "tariff.h"

static const Walk *walk_of(const CostSheet *sheet, const IrLoop *loop) {
  return &counting_regions(sheet->counting)[loop->index].walk;
}

static bool has_full_loops(const CostSheet *sheet) {
  IrLoopNest nest = sheet->model->nest;
  for (size_t i = 1; i < nest.loops.count; i++)
    if (!bound_is_full(loop_iterations(sheet->counting, nest.loops.items[i]))) return false;
  return true;
}

// Whether a run can get from a block out of its loop, and stay in `scope`, before the loop's head.
static bool may_break(const IrFunction *function, const IrLoop *loop, const IrLoop *scope,
                      IrBlockId from, Arena *arena) {
  bool *is_seen = arena_array(arena, bool, function->blocks.count);
  IrBlockIds open = {0};
  vector_push(arena, &open, from);
  while (open.count) {
    const IrBlock *block = &function->blocks.items[open.items[--open.count]];
    for (size_t i = 0; i < ir_successor_count(block); i++) {
      IrBlockId to = block->successors[i];
      if (to == loop->head || is_seen[to] || !bitset_has(scope->blocks, to)) continue;
      if (!bitset_has(loop->blocks, to)) return true;
      is_seen[to] = true;
      vector_push(arena, &open, to);
    }
  }
  return false;
}

// A sum of whole iterations does not cover what stands before a `break`. The rest runs in at most
// one more, in which the run stops or leaves the sum's scope.
static void cover_by_whole_iterations(CostSheet *sheet, Traffic *traffic, const IrLoop *loop) {
  Logic *logic = sheet->model->logic;
  const IrFunction *function = sheet->model->function;
  IrLoopNest nest = sheet->model->nest;
  LoopSum *sum = &traffic[loop->index].sum;
  bool covers = false;
  for (size_t i = 1; i < nest.loops.count; i++) {
    if (nest.loops.items[i]->parent != loop || !traffic[i].is_covered) continue;
    traffic[i].is_covered =
        !may_break(function, loop, sum->scope, nest.loops.items[i]->head, logic->arena);
    covers |= traffic[i].is_covered;
  }
  for (size_t i = 0; i < sheet->expenses.count; i++) {
    Expense *expense = &sheet->expenses.items[i];
    if (nest.innermost[expense->block] != loop || !expense->is_covered) continue;
    expense->is_covered = !may_break(function, loop, sum->scope, expense->block, logic->arena);
    covers |= expense->is_covered;
  }
  sum->iterations = bound_plus(logic, sum->iterations, covers);
}

static void find_traffic(CostSheet *sheet) {
  IrLoopNest nest = sheet->model->nest;
  Traffic *traffic = arena_array(sheet->model->logic->arena, Traffic, nest.loops.count);
  const LoopSum *sums = sum_loops(sheet->counting, logic_effort(sheet->model->logic));
  for (size_t i = 1; i < nest.loops.count; i++) {
    const IrLoop *loop = nest.loops.items[i];
    const LoopVisit *visit = loop->has_side_entry || !loop->parent->parent
                                 ? NULL
                                 : sole_loop_visit(walk_of(sheet, loop->parent), loop);
    traffic[i] =
        (Traffic){sums[i], visit && is_covered(sheet->counting, loop->parent, visit->entry.guard)};
  }
  for (size_t i = 1; i < nest.loops.count; i++)
    if (sums[i].is_of_whole) cover_by_whole_iterations(sheet, traffic, nest.loops.items[i]);
  sheet->traffic = traffic;
}

static Expense find_expense(const CostSheet *sheet, IrBlockId block,
                            const IrInstruction *instruction) {
  Logic *logic = sheet->model->logic;
  const IrLoop *loop = sheet->model->nest.innermost[block];
  const Visit *own = sole_visit(walk_of(sheet, loop), instruction);
  Expense expense = {instruction, block,
                     .is_covered = own && loop->parent &&
                                   is_covered(sheet->counting, loop, own->state.guard)};
  if (instruction->opcode == IR_CALL) return expense;
  Reason unmodelled = {REASON_STEP,
                       {sheet->model->function->id, instruction->site},
                       .source = {SOURCE_LOST, instruction->text, .site = instruction->site},
                       true};
  Price price = instruction->operands[0]
                    ? price_of_spending(logic)
                    : (Price){.bound = unknown_step(sheet, &expense, unmodelled)};
  expense.amount = amount_at_price(sheet, &expense, &price, NULL);
  return expense;
}

// False as soon as one has no bound.
static bool find_expenses(CostSheet *sheet) {
  const IrFunction *function = sheet->model->function;
  for (IrBlockId id = 0; id < function->blocks.count; id++) {
    const IrBlock *block = &function->blocks.items[id];
    for (size_t i = 0; sheet->model->nest.innermost[id] && i < block->instructions.count; i++) {
      const IrInstruction *instruction = &block->instructions.items[i];
      if (instruction->opcode != IR_CALL && instruction->opcode != IR_SPEND) continue;
      Expense expense = find_expense(sheet, id, instruction);
      if (expense.amount.each && expense.amount.each->failure) return false;
      vector_push(sheet->model->logic->arena, &sheet->expenses, expense);
    }
  }
  return true;
}

static CostSheet filled(const CostSheet *sheet) {
  CostSheet fresh = {sheet->model, sheet->counting, .methods = sheet->methods};
  if (find_expenses(&fresh)) find_traffic(&fresh);
  return fresh;
}

static void probe_calls(const CostSheet *sheet) {
  const Walk *walk = walk_of(sheet, sheet->model->nest.loops.items[0]);
  for (size_t i = 0; walk->loops.count && i < walk->visits.count; i++)
    if (walk->visits.items[i].instruction->opcode == IR_CALL)
      probe_arguments(sheet->counting, &walk->visits.items[i]);
}

void sheet_improve(CostSheet *sheet, const Region *regions, bool is_thorough, Effort effort) {
  logic_enter(sheet->model->logic, effort);
  const Counting *earlier = sheet->counting;
  sheet->counting = counting_open(sheet->model, regions, is_thorough);
  sheet->methods = effort.methods;
  count_loops(sheet->counting, earlier, effort);
  CostSheet fresh = has_full_loops(sheet) ? filled(sheet) : (CostSheet){0};
  if (fresh.traffic) {
    probe_calls(&fresh);
    Bound old = sheet->traffic ? sheet_total(sheet) : NULL;
    if (bound_better(sheet_total(&fresh), old) != old) *sheet = fresh;
  }
  counting_close(sheet->counting);
  logic_leave(sheet->model->logic);
}

void sheet_finish(CostSheet *sheet, Effort effort) {
  logic_enter(sheet->model->logic, effort);
  name_values(sheet->counting, effort);
  if (!sheet->traffic) *sheet = filled(sheet);
  counting_close(sheet->counting);
  logic_leave(sheet->model->logic);
}

bool sheet_is_full(const CostSheet *sheet) { return bound_is_full(sheet_total(sheet)); }

CostSheet sheet_with_iterations(const CostSheet *sheet, const IrLoop *loop, Bound iterations) {
  Arena *arena = sheet->model->logic->arena;
  IrLoopNest nest = sheet->model->nest;
  CostSheet copy = *sheet;
  Traffic *traffic = arena_copy(arena, sheet->traffic, nest.loops.count * sizeof *traffic);
  traffic[loop->index].sum = (LoopSum){loop, .iterations = iterations};
  for (size_t i = 1; i < nest.loops.count; i++)
    traffic[i].is_covered &= nest.loops.items[i]->parent != loop;
  copy.traffic = traffic;
  vector_detach(arena, &copy.expenses);
  for (size_t i = 0; i < copy.expenses.count; i++)
    copy.expenses.items[i].is_covered &= nest.innermost[copy.expenses.items[i].block] != loop;
  return copy;
}
