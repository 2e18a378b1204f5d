// What a call or an IR_SPEND takes at one visit.
#include "counting.h"

Bound charge_for(Counting *counting, Charge charge, Terms operands) {
  Substitution passed = {.logic = counting->logic};
  for (size_t i = 0; i < charge.operands.count; i++)
    substitution_bind(&passed, charge.operands.items[i], operands.items[i]);
  return bound_substitute(&passed, charge.bound);
}

typedef struct {
  Counting *counting;
  Moment moment;
  Substitution values, expressions; // of the operands: in the walk, and over the vocabulary
} Naming;

static Naming start_naming(Counting *counting, const Visit *visit, Terms operands) {
  FunctionModel *model = counting->model;
  const IrInstruction *instruction = visit->instruction;
  Loop *around = loop_around(counting, visit->block);
  const Visit *inside = sole_visit(around->walk, instruction);
  Naming naming = {counting,
                   {instruction->site, visit->state, NULL, around, inside ? &inside->state : NULL},
                   {.logic = counting->logic},
                   {.logic = counting->logic}};
  for (size_t i = 0; i < operands.count; i++) {
    const IrExpression *operand = instruction->opcode != IR_SPEND
                                      ? instruction->call.arguments.items[i]
                                      : instruction->operands[0];
    substitution_bind(&naming.values, operands.items[i], visit->operands.items[i]);
    substitution_bind(&naming.expressions, operands.items[i],
                      expression_term(model, model->vocabulary.symbols, operand));
  }
  return naming;
}

// Then a premise on a size buys no full bound, and shuts out the runs that never make that call.
static bool is_partial_anyway(const Counting *counting) {
  for (size_t i = 1; counting->names_values && i < counting->model->nest.loops.count; i++)
    if (counting->loops[i].iterations && counting->loops[i].iterations->failure) return true;
  return false;
}

static Bound named_size(void *context, Term size) {
  Naming *naming = context;
  Bound bound = upper_bound(naming->counting, substitute_term(&naming->values, size),
                            naming->moment.state.guard);
  if (!bound->failure && !(bound->premise && is_partial_anyway(naming->counting))) return bound;
  Bound named =
      name_term(naming->counting, &naming->moment, substitute_term(&naming->expressions, size));
  return bound->failure || !(named->failure || named->premise) ? named : bound;
}

static Bound named_charge(Counting *counting, const Visit *visit, Charge charge) {
  Logic *logic = counting->logic;
  Naming naming = start_naming(counting, visit, charge.operands);
  Bound bound = bound_map(logic, charge.bound, named_size, &naming);
  Formulas parts =
      charge.bound->premise ? formula_conjuncts(logic, charge.bound->premise) : (Formulas){0};
  for (size_t i = 0; i < parts.count; i++) {
    Bound premise =
        require(counting, substitute_formula(&naming.values, parts.items[i]), visit->state.guard);
    if (premise->failure)
      premise = name_premise(counting, &naming.moment,
                             substitute_formula(&naming.expressions, parts.items[i]));
    bound = bound_add(logic, bound, premise);
  }
  return without_stray_premise(counting, bound);
}

static Reason obstacle_at(Counting *counting, const IrInstruction *instruction, Bound bound) {
  const Quantity *unknown = bound_worst_unknown(bound);
  Reason cause = unknown ? unknown->reason : *bound->failure;
  bool is_direct = instruction->opcode == IR_CALL && instruction->call.callee != IR_NONE;
  return (Reason){cause.kind ? REASON_ARGUMENT : REASON_PREMISE,
                  own_place(counting, instruction->site),
                  {is_direct
                       ? counting->model->function->symbols.items[instruction->call.callee].name
                       : instruction->text},
                  cause.kind ? source_of_failure(cause) : (ValueSource){0},
                  cause.not_modelled};
}

Bound charge_at(Counting *counting, const Visit *visit, Charge charge, Reason *obstacle) {
  Logic *logic = counting->logic;
  Formula guard = visit->state.guard;
  Bound bound = bound_at(counting, charge_for(counting, charge, visit->operands), guard);
  if (bound_is_full(bound) && !bound->premise) return bound;
  // That no run gets here is worth asking only while the rest may still have a full bound.
  if (!bound_is_full(bound) && !counting->has_partial_charge &&
      guard_shows(counting, guard, formula_truth(logic, false)))
    return bound_integer(logic, 0);
  counting->has_partial_charge |= !bound_is_full(bound);
  if (counting->model->nest.loops.count > 1 && !(bound->failure && bound->failure->not_modelled))
    counting->may_improve = true;
  if (!bound_is_full(bound)) *obstacle = obstacle_at(counting, visit->instruction, bound);
  if (bound->failure) return counting->names_values ? named_charge(counting, visit, charge) : bound;
  if (!bound->premise || !is_partial_anyway(counting)) return bound;
  Bound named = named_charge(counting, visit, charge);
  if (named->failure || named->premise == bound->premise) return bound;
  if (!bound_is_full(named)) *obstacle = obstacle_at(counting, visit->instruction, named);
  return named;
}

void probe_arguments(Counting *counting, const Visit *visit) {
  const IrCall *call = &visit->instruction->call;
  if (!counting->is_thorough) return;
  for (size_t i = 0; i < visit->operands.count && !counting->may_improve; i++) {
    if (call->arguments.items[i]->type.kind != IR_INTEGER) continue;
    Survey survey = survey_of_term(counting->logic, visit->operands.items[i]);
    if (!survey_has_origin(&survey, ORIGIN_LOOP) || survey_has_origin(&survey, ORIGIN_LOST))
      continue;
    Bound bound = upper_bound(counting, visit->operands.items[i], visit->state.guard);
    counting->may_improve |=
        bound->failure ? !bound->failure->not_modelled : bound->premise || !bound_is_linear(bound);
  }
}
