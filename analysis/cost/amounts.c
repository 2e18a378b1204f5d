// What one call or IR_SPEND takes, at its price.
#include "tariff.h"

// The price of one visit, as it is being settled.
typedef struct {
  const CostSheet *sheet;
  Logic *logic;
  const Visit *visit;
  Terms inputs;
  bool rules_out; // some dear part of the callee cannot run
} Sale;

Price price_of_spending(Logic *logic) {
  Price price = {0};
  vector_push(logic->arena, &price.inputs, term_auxiliary(logic));
  price.bound = bound_size(logic, price.inputs.items[0]);
  return price;
}

Bound unknown_step(const CostSheet *sheet, const Expense *expense, Reason reason) {
  const IrFunction *function = sheet->model->function;
  const IrInstruction *instruction = expense->instruction;
  Quantity step = {QUANTITY_CALLEE, .place = {function->id, instruction->site}, .reason = reason};
  if (instruction->opcode == IR_CALL && instruction->call.callee != IR_NONE) {
    IrSymbol callee = function->symbols.items[instruction->call.callee];
    step.name = callee.name;
    step.place = (Place){callee.definition, IR_NONE};
  }
  return bound_quantity(sheet->model->logic, step);
}

static Charge charge_of(const Sale *sale, Bound bound) {
  const IrInstruction *instruction = sale->visit->instruction;
  if (instruction->opcode == IR_CALL && instruction->call.callee != IR_NONE &&
      sale->sheet->model->function->symbols.items[instruction->call.callee].definition)
    bound = with_callbacks_passed(
        (Passing){sale->sheet->model, &instruction->call, sale->visit->operands}, bound);
  return (Charge){sale->inputs, bound};
}

// A condition of the callee becomes 0, or what it asks of the caller's inputs.
static Bound decide(void *context, Formula condition) {
  Sale *sale = context;
  Logic *logic = sale->logic;
  Substitution passed = {.logic = logic};
  for (size_t i = 0; i < sale->inputs.count; i++)
    substitution_bind(&passed, sale->inputs.items[i], sale->visit->operands.items[i]);
  condition = substitute_formula(&passed, condition);
  Counting *counting = sale->sheet->counting;
  if (!guard_shows(counting, sale->visit->state.guard, formula_not(logic, condition)))
    return bound_condition(logic, input_condition(counting, condition, false));
  sale->rules_out = true;
  return bound_integer(logic, 0);
}

static Bound as_one(void *logic, Formula condition) {
  (void)condition;
  return bound_integer(logic, 1);
}

// With the condition as a factor of each product that is not constant.
static Bound only_if(Logic *logic, Formula condition, Bound bound) {
  if (!bound || bound->failure) return bound;
  Bound sum = bound_given(logic, bound_integer(logic, 0), bound->premise);
  for (size_t i = 0; i < bound->count; i++) {
    Bound product = bound_of_product(logic, bound->products[i]);
    if (bound->products[i].count)
      product = bound_multiply(logic, product, bound_condition(logic, condition));
    sum = bound_add(logic, sum, product);
  }
  return sum;
}

// Callers learn of no premise on values, so all that rests on one is unknown to them.
static Amount guarded_amount(const CostSheet *sheet, const Expense *expense, Formula reached,
                             Amount amount) {
  Logic *logic = sheet->model->logic;
  if (rests_on_values(sheet->counting, amount.each) ||
      rests_on_values(sheet->counting, amount.per_entry))
    amount = (Amount){.each = unknown_step(sheet, expense, expense->obstacle)};
  return (Amount){only_if(logic, reached, amount.each), only_if(logic, reached, amount.per_entry)};
}

typedef struct {
  Charge charge;
  Bound once;
  Bound guarded; // null if it has no conditions of its own
  Reason obstacle;
} Settlement;

static Settlement settle(Sale *sale, const Price *price) {
  Logic *logic = sale->logic;
  Counting *counting = sale->sheet->counting;
  Settlement best = {.charge = charge_of(sale, price->bound)};
  best.once = charge_at(counting, sale->visit, best.charge, &best.obstacle);
  if (!price->guarded || bound_is_constant(best.once, NULL)) return best;
  Charge left = charge_of(sale, bound_map_conditions(logic, price->guarded, decide, sale));
  Settlement cheaper = {
      .charge = {left.operands, bound_map_conditions(logic, left.bound, as_one, logic)}};
  if (sale->rules_out) {
    cheaper.once = charge_at(counting, sale->visit, cheaper.charge, &cheaper.obstacle);
    if (bound_is_full(cheaper.charge.bound) && bound_better(best.once, cheaper.once) != best.once)
      best = cheaper;
  }
  Bound guarded =
      bound_has_condition(left.bound) ? charge_at(counting, sale->visit, left, &(Reason){0}) : NULL;
  if (guarded && !guarded->failure) best.guarded = guarded;
  return best;
}

// A charge that is partial by itself has its root cause further down.
static Reason obstacle_of(const CostSheet *sheet, const Expense *expense, Settlement settlement) {
  const Quantity *unknown = bound_worst_unknown(settlement.charge.bound);
  if (!unknown || bound_is_full(settlement.once)) return settlement.obstacle;
  Place place = {sheet->model->function->id, expense->instruction->site};
  if (same_place(unknown->place, place)) return unknown->reason;
  if (unknown->reason.kind == REASON_PREMISE && same_place(unknown->reason.place, unknown->place))
    return (Reason){REASON_PREMISE, place, .names = {unknown->name}};
  return (Reason){
      REASON_CALLEE, place, {unknown->name}, .not_modelled = unknown->reason.not_modelled};
}

Amount amount_at_price(const CostSheet *sheet, Expense *expense, const Price *price,
                       Amount *guarded) {
  Logic *logic = sheet->model->logic;
  const Walk *walk = &counting_regions(sheet->counting)[0].walk;
  Amount amount = {.each = bound_integer(logic, 0)}, own = amount;
  const Visit *sole = sole_visit(walk, expense->instruction);
  for (size_t i = 0; i < walk->visits.count; i++) {
    const Visit *visit = &walk->visits.items[i];
    if (visit->instruction != expense->instruction) continue;
    Settlement settlement = settle(&(Sale){sheet, logic, visit, .inputs = price->inputs}, price);
    Reason obstacle = obstacle_of(sheet, expense, settlement);
    if (!bound_is_full(settlement.once)) expense->obstacle = obstacle;
    if (settlement.once->failure && counting_names_values(sheet->counting))
      settlement.once = unknown_step(sheet, expense, obstacle);
    else if (sole)
      amount.per_entry = sum_of_charges(sheet->counting, visit, settlement.charge, settlement.once);
    amount.each = bound_maximum(logic, amount.each, settlement.once);
    if (!guarded) continue;
    Formula reached = bound_is_constant(settlement.once, NULL)
                          ? formula_truth(logic, true)
                          : input_condition(sheet->counting, visit->state.guard, true);
    Amount told = {settlement.guarded ? settlement.guarded : settlement.once, amount.per_entry};
    told = guarded_amount(sheet, expense, reached, told);
    own = (Amount){bound_add(logic, own.each, told.each), told.per_entry};
  }
  if (guarded) *guarded = own;
  return amount;
}

Amount amount_if_reached(const CostSheet *sheet, const Expense *expense) {
  const Visit *visit = sole_visit(&counting_regions(sheet->counting)[0].walk, expense->instruction);
  if (!visit || bound_is_constant(expense->amount.each, NULL)) return expense->amount;
  Formula reached = input_condition(sheet->counting, visit->state.guard, true);
  return guarded_amount(sheet, expense, reached, expense->amount);
}
