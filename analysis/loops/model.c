// What every walk of one function starts from.
#include "intervals.h"

static Bitset written_variables(Arena *arena, const IrFunction *function) {
  Bitset written = bitset_create(arena, function->variables.count);
  for (size_t block = 0; block < function->blocks.count; block++) {
    const IrBlock *each = &function->blocks.items[block];
    for (size_t i = 0; i < each->instructions.count; i++)
      ir_instruction_writes(&each->instructions.items[i], written);
  }
  return written;
}

static void name_variables(FunctionModel *model) {
  Logic *logic = model->logic;
  size_t count = model->function->variables.count;
  Term *symbols = arena_array(logic->arena, Term, count),
       *entry = arena_array(logic->arena, Term, count);
  for (size_t i = 0; i < count; i++) {
    IrVariable variable = model->function->variables.items[i];
    symbols[i] = term_fresh(logic, (Origin){ORIGIN_VARIABLE, variable.name, .site = IR_NONE},
                            type_range(logic, variable.type));
  }
  Bitset written = written_variables(logic->arena, model->function);
  for (size_t i = 0; i < model->promoted->inputs.count; i++) {
    IrVariableId input = model->promoted->inputs.items[i];
    entry[input] =
        bitset_has(written, input) ? term_fresh_like(logic, symbols[input]) : symbols[input];
  }
  model->vocabulary = (Vocabulary){logic, count, symbols};
  model->entry = entry;
}

static void add_context(FunctionModel *model, size_t index, const Range *ranges) {
  Logic *logic = model->logic;
  Bitset live = model->live[model->nest.loops.items[index]->head];
  Term *constants = (Term *)model->constants[index];
  Formulas facts = {0};
  for (size_t i = 0; i < model->vocabulary.count; i++) {
    if (!bitset_has(live, i)) continue;
    if (range_is_point(ranges[i]))
      constants[i] = term_constant(logic, ranges[i].low);
    else
      vector_push(logic->arena, &facts,
                  formula_in_range(logic, model->vocabulary.symbols[i], ranges[i]));
  }
  model->invariants[index] = formula_all(logic, facts);
}

FunctionModel *model_function(Logic *logic, const Promoted *promoted, Procedures procedures,
                              Effort effort) {
  Arena *arena = logic->arena;
  const IrFunction *function = promoted->function;
  FunctionModel *model = arena_new(arena, FunctionModel);
  *model = (FunctionModel){logic,
                           promoted,
                           function,
                           procedures,
                           .nest = ir_find_loops(arena, function),
                           .live = ir_live_variables(arena, function, promoted->outputs)};
  logic_enter(logic, effort);
  name_variables(model);
  size_t count = model->nest.loops.count;
  model->invariants = arena_array(arena, Formula, count);
  model->constants = arena_array(arena, const Term *, count);
  Range **ranges = count > 1 && logic_uses(logic, METHOD_CONTEXT) ? find_head_ranges(model) : NULL;
  for (size_t i = 0; i < count; i++) {
    model->constants[i] = arena_array(arena, Term, model->vocabulary.count);
    model->invariants[i] = formula_truth(logic, i == 0 || !ranges || ranges[i]);
    if (i > 0 && ranges && ranges[i]) add_context(model, i, ranges[i]);
  }
  logic_leave(logic);
  return model;
}

Terms entry_symbols(const FunctionModel *model) {
  Terms inputs = {0};
  for (size_t i = 0; i < model->promoted->inputs.count; i++)
    vector_push(model->logic->arena, &inputs, model->entry[model->promoted->inputs.items[i]]);
  return inputs;
}
