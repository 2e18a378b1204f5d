// Billing the members of a component, callees first.
#include "variant.h"

typedef struct {
  Logic *logic;
  const Options *options;
  Sheets sheets;
  const NameMap *callees;
  NameMap members; // the price of each that is done, or that stands for a recursive call
  Price step;
  MemberCost *costs;
  int64_t work;
} Pricer;

static const Price *find_price(const void *context, const IrFunction *caller,
                               const IrInstruction *call) {
  const Pricer *pricer = context;
  const char *id = caller->symbols.items[call->call.callee].definition;
  const Price *member = name_map_get(&pricer->members, id);
  if (member || !pricer->callees) return member ? member : &pricer->step;
  const VariantPrices *prices = name_map_get(pricer->callees, id);
  if (!prices) return NULL;
  return call->call.is_assuming && prices->assuming.bound ? &prices->assuming : &prices->plain;
}

static void set_price(Pricer *pricer, size_t member, Price price) {
  Arena *arena = pricer->logic->arena;
  name_map_put(arena, &pricer->members, pricer->sheets.sheets[member].model->function->id,
               arena_copy(arena, &price, sizeof price));
}

static void bill_member(Pricer *pricer, size_t member) {
  Logic *logic = pricer->logic;
  const CostSheet *sheet = &pricer->sheets.sheets[member];
  Effort effort =
      effort_for_bill(logic->arena, pricer->options, sheet->model->function, sheet->methods);
  MemberCost *cost = &pricer->costs[member];
  cost->bill = bill_function(sheet, (Prices){find_price, pricer}, effort);
  cost->whole.total = cost->bill.total;
  pricer->work += budget_spent(effort.budget);
}

static RecursionCost *sum_recursion(Pricer *pricer, Group group) {
  Logic *logic = pricer->logic;
  Bill *frames = arena_array(logic->arena, Bill, group.positions.count);
  bool is_full = true;
  for (size_t i = 0; i < group.positions.count; i++) {
    frames[i] = pricer->costs[group.positions.items[i]].bill;
    is_full &= bound_is_full(frames[i].total);
  }
  Effort effort =
      effort_for_recursion(logic->arena, pricer->options, is_full ? TASK_TREES : TASK_PARTIAL_TREES,
                           group.members, group.positions.count, false);
  RecursionCost *costs = bound_recursion(group.component, frames, effort);
  pricer->work += budget_spent(effort.budget);
  return costs;
}

// The frames are billed with the recursive calls free. Where their sum has no bound, they are
// billed again, with each such call as an unknown.
static void bill_recursion(Pricer *pricer, Group group) {
  Logic *logic = pricer->logic;
  const size_t *positions = group.positions.items;
  size_t count = group.positions.count;
  for (size_t i = 0; i < count; i++)
    set_price(pricer, positions[i], (Price){.bound = bound_integer(logic, 0)});
  for (size_t i = 0; i < count; i++) bill_member(pricer, positions[i]);
  RecursionCost *costs = sum_recursion(pricer, group);
  bool may_block = false;
  for (size_t i = 0; i < count; i++) may_block |= pricer->costs[positions[i]].bill.may_block;
  for (size_t i = 0; i < count; i++) {
    MemberCost *cost = &pricer->costs[positions[i]];
    const IrFunction *function = cost->bill.sheet.model->function;
    const Reason *failure = costs[i].total->failure;
    cost->bill.may_block = may_block;
    set_price(pricer, positions[i],
              failure ? (Price){.bound = bound_quantity(logic, (Quantity){QUANTITY_CALLEE,
                                                                          function->name,
                                                                          {function->id, IR_NONE},
                                                                          .reason = *failure}),
                                .may_block = may_block}
                      : bill_price(&cost->bill, costs[i].total, true));
  }
  for (size_t i = 0; i < count; i++) {
    if (costs[i].total->failure) {
      bill_member(pricer, positions[i]);
      costs[i].total = pricer->costs[positions[i]].bill.total;
    }
    pricer->costs[positions[i]].whole = costs[i];
  }
}

MemberCost *price_sheets(Logic *logic, const Options *options, Sheets sheets,
                         const NameMap *callees, int64_t *work) {
  Pricer pricer = {logic,
                   options,
                   sheets,
                   callees,
                   .step = {.bound = bound_integer(logic, 1)},
                   arena_array(logic->arena, MemberCost, sheets.count)};
  for (size_t i = 0; i < sheets.groups.count; i++) {
    Group group = sheets.groups.items[i];
    if (group.component)
      bill_recursion(&pricer, group);
    else
      bill_member(&pricer, group.positions.items[0]);
    for (size_t j = 0; j < group.positions.count; j++) {
      MemberCost *cost = &pricer.costs[group.positions.items[j]];
      cost->price = bill_price(&cost->bill, cost->whole.total, group.component != NULL);
      set_price(&pricer, group.positions.items[j], cost->price);
    }
  }
  *work += pricer.work;
  return pricer.costs;
}

static Bytes variant_prices_write(Logic *logic, VariantPrices prices) {
  Writer writer = {.arena = logic->arena};
  price_write(&writer, logic, &prices.plain);
  if (prices.assuming.bound) price_write(&writer, logic, &prices.assuming);
  return writer_bytes(&writer);
}

VariantPrices *variant_prices_read(Logic *logic, Bytes bytes) {
  Reader reader = {.arena = logic->arena, .bytes = bytes};
  VariantPrices *prices = arena_new(logic->arena, VariantPrices);
  prices->plain = price_read(&reader, logic);
  if (reader.position < bytes.length) prices->assuming = price_read(&reader, logic);
  return reader.failed ? NULL : prices;
}

// What is in the way even under assumptions is the better reason why a loop has no bound.
static void take_better_reasons(CostSheet *plain, const CostSheet *assuming) {
  if (!has_same_loops(plain->model, assuming->model)) return;
  for (size_t i = 1; i < plain->model->nest.loops.count; i++) {
    const IrLoop *loop = plain->model->nest.loops.items[i];
    Bound other = loop_iterations(assuming->counting, assuming->model->nest.loops.items[i]);
    if (bound_may_not_end(loop_iterations(plain->counting, loop)) && bound_may_not_end(other) &&
        bound_worst_unknown(other)->reason.kind != REASON_UNSEEN_CHANGE)
      *plain = sheet_with_iterations(plain, loop, other);
  }
}

static Sightings all_sightings(Arena *arena, Sheets sheets) {
  Sightings all = {0};
  for (size_t i = 0; i < sheets.count; i++) {
    Sightings own = counting_sightings(sheets.sheets[i].counting);
    for (size_t j = 0; j < own.count; j++) vector_push(arena, &all, own.items[j]);
  }
  return all;
}

static Bound with_assumptions_blamed(void *logic, const Quantity *quantity) {
  Quantity blamed = *quantity;
  if (blamed.kind == QUANTITY_CALLEE)
    blamed.reason = (Reason){REASON_PREMISE, blamed.place, .names = {blamed.name}};
  return bound_quantity(logic, blamed);
}

// The function is shown with a full bound, so what a caller lacks is what that assumes.
static void blame_assumptions(Logic *logic, Price *plain) {
  plain->bound = bound_map_quantities(logic, plain->bound, with_assumptions_blamed, logic);
  if (plain->guarded)
    plain->guarded = bound_map_quantities(logic, plain->guarded, with_assumptions_blamed, logic);
}

static Pricing pricing_of(Logic *logic, const MemberCost *plain, const MemberCost *assuming,
                          const Sightings sightings[2]) {
  VariantPrices prices = {.plain = plain->price};
  VariantPrices demands = {.plain = price_demands(logic, &plain->price)};
  if (assuming) {
    prices.assuming = assuming->price;
    if (bound_is_full(assuming->price.bound)) blame_assumptions(logic, &prices.plain);
    demands.assuming = price_demands(logic, &assuming->price);
  }
  CostResult result = choose_claims(plain, assuming, sightings);
  Writer writer = {.arena = logic->arena};
  cost_result_write(&writer, logic, &result);
  return (Pricing){variant_prices_write(logic, prices), variant_prices_write(logic, demands),
                   writer_bytes(&writer)};
}

Pricing *price_component(Arena *arena, const PricingRequest *request, size_t *count) {
  Logic *logic = logic_create(arena);
  Sheets variants[2] = {0};
  *count = sheets_read(logic, &request->options, request->sheets, variants) ? variants[0].count : 0;
  NameMap callees = {0};
  for (size_t i = 0; i < request->callees.count; i++) {
    const VariantPrices *prices = variant_prices_read(logic, request->callees.items[i].prices);
    if (prices) name_map_put(arena, &callees, request->callees.items[i].function, prices);
  }
  for (size_t i = 0; *count && i < variants[1].count; i++)
    take_better_reasons(&variants[0].sheets[i], &variants[1].sheets[i]);
  MemberCost *costs[2] = {0};
  Sightings sightings[2] = {0};
  for (size_t i = 0; *count && i < 2 && variants[i].count; i++) {
    costs[i] = price_sheets(logic, &request->options, variants[i], &callees, &(int64_t){0});
    sightings[i] = all_sightings(arena, variants[i]);
  }
  Pricing *pricings = arena_array(arena, Pricing, *count);
  for (size_t i = 0; costs[0] && i < *count; i++)
    pricings[i] = pricing_of(logic, &costs[0][i], costs[1] ? &costs[1][i] : NULL, sightings);
  logic_destroy(logic);
  return pricings;
}
