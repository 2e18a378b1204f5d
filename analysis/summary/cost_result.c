// Which variant's bounds the user sees, and in what terms.
#include "variant.h"

#include <string.h>

static size_t endless_parts(Logic *logic, Bound bound) {
  Quantities quantities = bound_quantities(logic, bound);
  size_t count = 0;
  for (size_t i = 0; i < quantities.count; i++) count += quantities.items[i]->kind > QUANTITY_VALUE;
  return count;
}

bool is_gain(Logic *logic, Bound base, Bound other) {
  if (!bound_is_full(other)) return endless_parts(logic, other) < endless_parts(logic, base);
  return !bound_is_full(base) || (base->premise && !other->premise) ||
         growth_compare(bound_growth(other), bound_growth(base)) < 0;
}

// Promotion may add blocks, but adds no loop.
bool has_same_loops(const FunctionModel *left, const FunctionModel *right) {
  IrLoopNest first = left->nest, second = right->nest;
  bool is_same = first.loops.count == second.loops.count;
  for (size_t i = 0; is_same && i < first.loops.count; i++)
    is_same = first.loops.items[i]->head == second.loops.items[i]->head;
  return is_same;
}

// One variant, as it is shown.
typedef struct {
  Logic *logic;
  const MemberCost *cost;
  const FunctionModel *model;
  Substitution shown; // from its inputs to the result's
  bool has_strides;
} View;

static Term shown_input(Logic *logic, Terms *inputs, IrVariable variable, Term own) {
  for (size_t i = 0; i < inputs->count; i++)
    if (strcmp(term_symbol(logic, inputs->items[i])->origin.text, variable.name) == 0)
      return inputs->items[i];
  bool has_stride = variable.type.kind == IR_POINTER && variable.stride > 1;
  Term input = term_fresh(logic, (Origin){ORIGIN_VARIABLE, variable.name, .site = IR_NONE},
                          has_stride ? (Range){0} : term_range(logic, own));
  vector_push(logic->arena, inputs, input);
  return input;
}

// Pointers stand only in differences, and those of one array differ by whole elements.
static View view_of(const MemberCost *cost, Terms *inputs) {
  const FunctionModel *model = cost->bill.sheet.model;
  Logic *logic = model->logic;
  View view = {logic, cost, model, .shown = {.logic = logic}};
  for (size_t i = 0; i < model->promoted->inputs.count; i++) {
    IrVariableId input = model->promoted->inputs.items[i];
    IrVariable variable = model->function->variables.items[input];
    if (!variable.name) continue;
    uint32_t stride = variable.type.kind == IR_POINTER && variable.stride ? variable.stride : 1;
    view.has_strides |= stride > 1;
    substitution_bind(&view.shown, model->entry[input],
                      term_scale(logic, shown_input(logic, inputs, variable, model->entry[input]),
                                 rational(stride)));
  }
  return view;
}

// The user knows a callback by its name alone.
static Bound without_position(void *logic, const Quantity *quantity) {
  Quantity named = *quantity;
  named.position = 0;
  return bound_quantity(logic, named);
}

static Bound as_shown(View *view, Bound bound) {
  bound = bound_substitute(&view->shown,
                           bound_map_quantities(view->logic, bound, without_position, view->logic));
  return view->has_strides ? bound_shorten(view->logic, bound) : bound;
}

static Claim claim_of(View *view, Bound bound) {
  Claim claim = {.bound = as_shown(view, bound)};
  MemoryAssumptions memory = view->model->promoted->assumptions;
  for (size_t i = 0; i < memory.count; i++)
    if (!memory.items[i].size || bound_names(view->logic, claim.bound, memory.items[i].size))
      vector_push(view->logic->arena, &claim.memory, memory.items[i]);
  return claim;
}

// An assumption is shown only where there is less of a bound without it.
static bool replaces(const View *assuming, Bound plain, Bound other) {
  return (!bound_is_full(plain) || assuming->model->promoted->assumptions.count == 0) &&
         is_gain(assuming->logic, plain, other);
}

static Bound iterations_in(const View *view, size_t index) {
  return bill_iterations(&view->cost->bill, view->model->nest.loops.items[index]);
}

static LoopClaim loop_claim(View *view, size_t index) {
  Logic *logic = view->logic;
  const IrLoop *loop = view->model->nest.loops.items[index];
  Bound iterations = iterations_in(view, index);
  LoopClaim claim = {
      claim_of(view, bound_shorten(logic, bound_plus(logic, iterations, loop->has_side_entry))),
      .obstacle = loop_obstacle(view->cost->bill.sheet.counting, loop)};
  if (!bound_may_not_end(iterations)) return claim;
  claim.iterations = (Claim){.bound = iterations};
  claim.obstacle = bound_worst_unknown(iterations)->reason;
  Bound round = view->cost->bill.rounds[index];
  if (claim.obstacle.kind == REASON_WAITS && !round->failure)
    claim.round = claim_of(view, bound_shorten(logic, round));
  return claim;
}

static void add_total(View *view, CostResult *result) {
  const MemberCost *cost = view->cost;
  result->total = claim_of(view, cost->whole.total);
  result->obstacle = bill_obstacle(&cost->bill, cost->whole.total);
  result->parts = bill_parts(&cost->bill);
  for (size_t i = 0; i < result->parts.count; i++) {
    CostPart *part = &result->parts.items[i];
    part->each = as_shown(view, part->each);
    part->total = as_shown(view, part->total);
  }
  result->recurrence = cost->whole.recurrence;
}

CostResult choose_claims(const MemberCost *plain, const MemberCost *assuming,
                         const Sightings cycle[2]) {
  CostResult result = {.is_recursive = plain->whole.depth != NULL};
  View own = view_of(plain, &result.inputs),
       other = assuming ? view_of(assuming, &result.inputs) : own;
  add_total(replaces(&other, plain->whole.total, other.cost->whole.total) ? &other : &own, &result);
  bool has_same = has_same_loops(own.model, other.model);
  for (size_t i = 1; i < own.model->nest.loops.count; i++) {
    bool assumes = has_same && replaces(&other, iterations_in(&own, i), iterations_in(&other, i));
    vector_push(own.logic->arena, &result.loops, loop_claim(assumes ? &other : &own, i));
  }
  for (size_t i = 0; i < 2; i++)
    for (size_t j = 0; j < cycle[i].count; j++)
      vector_push(own.logic->arena, &result.sightings, cycle[i].items[j]);
  merge_namesakes(own.logic, &result);
  if (!plain->whole.depth) return result;
  View *deep = plain->whole.depth->failure ? &other : &own;
  Bound depth = deep->cost->whole.depth;
  if (depth && !depth->failure) result.depth = claim_of(deep, depth);
  if (!result.recurrence) result.recurrence = deep->cost->whole.recurrence;
  return result;
}
