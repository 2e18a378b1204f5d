// What callers learn of a bill: its price, and the root cause of what is unknown in it.
#include "tariff.h"

enum { LONGEST_GUARDED = 60 };

// A part of the function that makes its cost partial.
typedef struct {
  const Quantity *unknown;
  Reason obstacle;
} Culprit;

// A value weighs least, then a callee whose root cause is one, and what may not end most.
static int gravity(const Quantity *unknown) {
  if (unknown->kind == QUANTITY_VALUE) return 0;
  ReasonKind root = unknown->reason.kind;
  return unknown->kind == QUANTITY_CALLEE && (root == REASON_LIMIT || root == REASON_ARGUMENT) ? 1
                                                                                               : 2;
}

// The most unknown, and of those the first in the source.
static void accuse(Culprit *culprit, Bound bound, Reason obstacle) {
  const Quantity *unknown = bound_worst_unknown(bound);
  if (!unknown) return;
  if (unknown->kind == QUANTITY_ITERATIONS || !obstacle.kind) obstacle = unknown->reason;
  int order = culprit->unknown ? gravity(unknown) - gravity(culprit->unknown) : 1;
  if (order > 0 || (order == 0 && obstacle.place.site < culprit->obstacle.place.site))
    *culprit = (Culprit){unknown, obstacle};
}

static Culprit find_culprit(const Bill *bill, Bound total) {
  const CostSheet *sheet = &bill->sheet;
  Culprit culprit = {0};
  if (bound_is_full(total)) return culprit;
  IrLoopNest nest = sheet->model->nest;
  for (size_t i = 1; i < nest.loops.count; i++)
    accuse(&culprit, sheet->traffic[i].sum.iterations,
           loop_obstacle(sheet->counting, nest.loops.items[i]));
  for (size_t i = 0; i < sheet->expenses.count; i++)
    accuse(&culprit, sheet->expenses.items[i].amount.each, sheet->expenses.items[i].obstacle);
  const Quantity *worst = bound_worst_unknown(total);
  if (!culprit.unknown ||
      (culprit.unknown->kind == QUANTITY_VALUE && worst->kind != QUANTITY_VALUE))
    culprit = (Culprit){worst, worst->reason};
  return culprit;
}

static Reason root_cause(Culprit culprit) {
  return culprit.obstacle.kind == REASON_CALLEE ? culprit.unknown->reason : culprit.obstacle;
}

// A call within a recursion is to blame only for what the recursion is.
Reason bill_obstacle(const Bill *bill, Bound total) {
  Culprit culprit = find_culprit(bill, total);
  if (!culprit.unknown) return culprit.obstacle;
  Reason root = root_cause(culprit);
  return same_place(root.place, (Place){bill->sheet.model->function->id, root.place.site})
             ? root
             : culprit.obstacle;
}

// Each product with an unknown in it becomes `whole`, under its conditions. Null if one has none.
static Bound guarded_price(const Bill *bill, Bound whole) {
  Logic *logic = bill->sheet.model->logic;
  Bound guarded = bill->guarded;
  if (!guarded || !bound_has_condition(guarded)) return NULL;
  Bound sum = bound_integer(logic, 0), unknown = sum;
  for (size_t i = 0; i < guarded->count; i++) {
    Product product = guarded->products[i];
    Bound part = bound_of_product(logic, product), conditions = bound_integer(logic, 1);
    if (bound_is_full(part)) {
      sum = bound_add(logic, sum, part);
      continue;
    }
    for (size_t j = 0; j < product.count; j++)
      if (product.factors[j].kind == FACTOR_CONDITION)
        conditions = bound_multiply(logic, conditions, bound_of_factor(logic, product.factors[j]));
    if (!bound_has_condition(conditions)) return NULL;
    if (!bound_at_most(logic, conditions, unknown)) unknown = bound_add(logic, unknown, conditions);
  }
  sum = bound_add(logic, sum, bound_multiply(logic, unknown, whole));
  // What a premise says of values serves only the parts that are now `whole`.
  if (guarded->premise)
    sum = bound_given(logic, sum, premise_on_inputs(bill->sheet.counting, guarded->premise));
  return sum->failure || bound_length(sum) > LONGEST_GUARDED ? NULL : sum;
}

Price bill_price(const Bill *bill, Bound total, bool is_recursive) {
  const FunctionModel *model = bill->sheet.model;
  Price price = {entry_symbols(model), total, .may_block = bill->may_block};
  if (!bound_is_full(total))
    price.bound =
        bound_quantity(model->logic, (Quantity){QUANTITY_CALLEE,
                                                model->function->name,
                                                {model->function->id, IR_NONE},
                                                .reason = root_cause(find_culprit(bill, total))});
  if (!is_recursive) price.guarded = guarded_price(bill, price.bound);
  return price;
}

typedef struct {
  Logic *logic;
  Terms sizes;
} Demands;

static Bound note_demand(void *context, Term size) {
  Demands *demands = context;
  Logic *logic = demands->logic;
  terms_include(logic, &demands->sizes, term_of(logic, polynomial_variable_part(size->polynomial)));
  return bound_size(logic, size);
}

Price price_demands(Logic *logic, const Price *price) {
  const Quantity *unknown = bound_worst_unknown(price->bound);
  if (unknown)
    return (Price){.bound = bound_quantity(
                       logic, (Quantity){unknown->kind, unknown->name, .place = unknown->place})};
  Demands demands = {.logic = logic};
  bound_map(logic, price->bound, note_demand, &demands);
  Bound sum = bound_given(logic, bound_integer(logic, 1), price->bound->premise);
  for (size_t i = 0; i < demands.sizes.count; i++)
    sum = bound_add(logic, sum, bound_size(logic, demands.sizes.items[i]));
  return (Price){price->inputs, .bound = sum};
}
