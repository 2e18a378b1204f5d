// The serial forms of sheets and prices. Each writer stands beside its reader.
#include "tariff.h"

static void write_ids(Writer *writer, IrVariableIds ids) {
  write_unsigned(writer, ids.count);
  for (size_t i = 0; i < ids.count; i++) write_unsigned(writer, ids.items[i]);
}

static IrVariableIds read_ids(Reader *reader, const IrFunction *function) {
  IrVariableIds ids = {0};
  for (size_t left = read_count(reader); left > 0; left--)
    vector_push(reader->arena, &ids, (IrVariableId)read_below(reader, function->variables.count));
  return ids;
}

void promoted_write(Writer *writer, const Promoted *promoted) {
  ir_write_function(writer, promoted->function);
  write_ids(writer, promoted->inputs);
  write_ids(writer, promoted->outputs);
  write_unsigned(writer, promoted->assumptions.count);
  for (size_t i = 0; i < promoted->assumptions.count; i++)
    memory_assumption_write(writer, &promoted->assumptions.items[i]);
}

Promoted promoted_read(Reader *reader) {
  Promoted promoted = {.function = ir_read_function(reader)};
  if (!promoted.function) return promoted;
  promoted.inputs = read_ids(reader, promoted.function);
  promoted.outputs = read_ids(reader, promoted.function);
  for (size_t left = read_count(reader); left > 0; left--)
    vector_push(reader->arena, &promoted.assumptions, memory_assumption_read(reader));
  return promoted;
}

static void write_expense(Writer *writer, const CostSheet *sheet, Terms inputs, Expense expense) {
  const IrBlock *block = &sheet->model->function->blocks.items[expense.block];
  write_unsigned(writer, expense.block);
  write_unsigned(writer, (size_t)(expense.instruction - block->instructions.items));
  write_unsigned(writer, expense.is_covered);
  bound_write(writer, sheet->model->logic, inputs, expense.amount.each);
  bound_write(writer, sheet->model->logic, inputs, expense.amount.per_entry);
  write_reason(writer, expense.obstacle);
}

static Expense read_expense(Reader *reader, const FunctionModel *model, Terms inputs) {
  Expense expense = {.block = (IrBlockId)read_below(reader, model->function->blocks.count)};
  const IrBlock *block = &model->function->blocks.items[expense.block];
  expense.instruction = block->instructions.items + read_below(reader, block->instructions.count);
  expense.is_covered = read_bool(reader);
  expense.amount.each = bound_read(reader, model->logic, inputs);
  expense.amount.per_entry = bound_read(reader, model->logic, inputs);
  expense.obstacle = read_reason(reader);
  return expense;
}

void sheet_write(Writer *writer, const CostSheet *sheet) {
  Terms inputs = entry_symbols(sheet->model);
  counting_write(writer, sheet->counting);
  write_unsigned(writer, sheet->methods);
  for (size_t i = 1; i < sheet->model->nest.loops.count; i++) {
    write_unsigned(writer, sheet->traffic[i].sum.scope->index);
    bound_write(writer, sheet->model->logic, inputs, sheet->traffic[i].sum.iterations);
    write_unsigned(writer, sheet->traffic[i].is_covered);
  }
  write_unsigned(writer, sheet->expenses.count);
  for (size_t i = 0; i < sheet->expenses.count; i++)
    write_expense(writer, sheet, inputs, sheet->expenses.items[i]);
}

CostSheet sheet_read(Reader *reader, Logic *logic, const Promoted *promoted) {
  CostSheet sheet = {.counting = counting_read(reader, logic, promoted)};
  if (!sheet.counting) return sheet;
  sheet.model = counting_model(sheet.counting);
  sheet.methods = read_unsigned(reader);
  Terms inputs = entry_symbols(sheet.model);
  IrLoopNest nest = sheet.model->nest;
  Traffic *traffic = arena_array(logic->arena, Traffic, nest.loops.count);
  for (size_t i = 1; i < nest.loops.count; i++) {
    traffic[i].sum.scope = nest.loops.items[read_below(reader, nest.loops.count)];
    traffic[i].sum.iterations = bound_read(reader, logic, inputs);
    traffic[i].is_covered = read_bool(reader);
  }
  sheet.traffic = traffic;
  for (size_t left = read_count(reader); left > 0; left--)
    vector_push(logic->arena, &sheet.expenses, read_expense(reader, sheet.model, inputs));
  return sheet;
}

void price_write(Writer *writer, Logic *logic, const Price *price) {
  write_unsigned(writer, price->inputs.count);
  bound_write(writer, logic, price->inputs, price->bound);
  bound_write(writer, logic, price->inputs, price->guarded);
  write_unsigned(writer, price->may_block);
}

Price price_read(Reader *reader, Logic *logic) {
  Price price = {0};
  for (size_t left = read_below(reader, UINT16_MAX); left > 0; left--)
    vector_push(logic->arena, &price.inputs,
                term_fresh(logic, (Origin){ORIGIN_VARIABLE, .site = IR_NONE}, (Range){0}));
  price.bound = bound_read(reader, logic, price.inputs);
  price.guarded = bound_read(reader, logic, price.inputs);
  price.may_block = read_bool(reader);
  reader->failed |= !price.bound;
  return price;
}
