// The iterations that a comment states for a loop.
//
// Such a count rests on a premise of its own, an atom over a symbol that stands for the comment.
// Nothing can establish it, so it reaches every bound that is made from that count.
#include "counting.h"

bool is_stated(Logic *logic, Formula atom) {
  const Symbol *symbol = atom->term ? term_symbol(logic, atom->term) : NULL;
  return symbol && symbol->origin.kind == ORIGIN_STATED;
}

static Formula conjuncts_where(Logic *logic, Formula premise, bool wanted) {
  Formulas parts = premise ? formula_conjuncts(logic, premise) : (Formulas){0}, kept = {0};
  for (size_t i = 0; i < parts.count; i++)
    if (is_stated(logic, parts.items[i]) == wanted)
      vector_push(logic->arena, &kept, parts.items[i]);
  return formula_all(logic, kept);
}

Formula stated_premise(Logic *logic, Bound bound) {
  return conjuncts_where(logic, bound->premise, true);
}

Bound with_input_premise_alone(Counting *counting, Bound bound) {
  Logic *logic = counting->logic;
  if (!bound->premise) return bound;
  struct BoundNode *plain = arena_copy(logic->arena, bound, sizeof *bound);
  plain->premise = NULL;
  return bound_given(logic, plain,
                     conjuncts_where(logic, premise_on_inputs(counting, bound->premise), false));
}

// Null unless it is a polynomial. Bounds have a better form for other operations.
static Term term_of_limit(Logic *logic, const IrLimit *limit, Terms values) {
  if (limit->kind == IR_LIMIT_VALUE) return values.items[limit->argument];
  if (limit->kind > IR_LIMIT_QUOTIENT) return NULL;
  Term left = term_of_limit(logic, limit->operands[0], values);
  Term right = term_of_limit(logic, limit->operands[1], values);
  if (!left || !right) return NULL;
  if (limit->kind == IR_LIMIT_SUM) return term_add(logic, left, right);
  if (limit->kind == IR_LIMIT_DIFFERENCE) return term_subtract(logic, left, right);
  if (limit->kind == IR_LIMIT_PRODUCT) return term_multiply(logic, left, right);
  return term_is_constant(left, NULL) && term_is_constant(right, NULL)
             ? term_quotient(logic, left, right)
             : NULL;
}

static Bound part_of(Logic *logic, const IrLimit *limit, Terms values, int sign);

// A divisor is whole, so a quotient is no larger than its dividend.
static Bound part_of_quotient(Logic *logic, const IrLimit *limit, Terms values, int sign) {
  Term divisor = term_of_limit(logic, limit->operands[1], values);
  Range range = divisor ? term_range(logic, divisor) : (Range){0};
  Bound bound = part_of(logic, limit->operands[0], values, sign);
  if (!range_at_least(range, rational(0)))
    return bound_maximum(logic, bound, part_of(logic, limit->operands[0], values, -sign));
  if (!range_at_least(range, rational(2))) return bound;
  bound = bound_divide(logic, bound, range.low);
  return ir_limit_is_whole(limit) ? bound_floor(logic, bound) : bound;
}

// On max(0, sign * limit).
static Bound part_of(Logic *logic, const IrLimit *limit, Terms values, int sign) {
  Term term = term_of_limit(logic, limit, values);
  if (term) return bound_size(logic, term_scale(logic, term, rational(sign)));
  const IrLimit *first = limit->operands[0], *second = limit->operands[1];
  if (limit->kind == IR_LIMIT_QUOTIENT) return part_of_quotient(logic, limit, values, sign);
  if (limit->kind == IR_LIMIT_LOG)
    return sign < 0 ? bound_integer(logic, 0) : bound_log(logic, part_of(logic, first, values, 1));
  if (limit->kind == IR_LIMIT_PRODUCT)
    return bound_add(logic,
                     bound_multiply(logic, part_of(logic, first, values, 1),
                                    part_of(logic, second, values, sign)),
                     bound_multiply(logic, part_of(logic, first, values, -1),
                                    part_of(logic, second, values, -sign)));
  Bound left = part_of(logic, first, values, sign);
  Bound right = part_of(logic, second, values, limit->kind == IR_LIMIT_DIFFERENCE ? -sign : sign);
  if (limit->kind <= IR_LIMIT_DIFFERENCE) return bound_add(logic, left, right);
  return (limit->kind == IR_LIMIT_MINIMUM) == (sign > 0) ? bound_minimum(logic, left, right)
                                                         : bound_maximum(logic, left, right);
}

static Bound limit_at(Counting *counting, const Visit *visit) {
  Logic *logic = counting->logic;
  Terms symbols = {0}, values = {0};
  // Constants and operands that are the same stay so, which lets parts cancel.
  for (size_t i = 0; i < visit->operands.count; i++) {
    Term operand = visit->operands.items[i];
    Origin origin = {ORIGIN_AUXILIARY, .site = IR_NONE};
    vector_push(logic->arena, &symbols, term_fresh(logic, origin, term_range(logic, operand)));
    size_t first = 0;
    while (visit->operands.items[first] != operand) first++;
    vector_push(logic->arena, &values,
                term_is_constant(operand, NULL) ? operand : symbols.items[first]);
  }
  Charge charge = {symbols, part_of(logic, visit->instruction->limit, values, 1)};
  return charge_at(counting, visit, charge, &(Reason){0});
}

// Null if the loop has no comment. The front end sees to it that each entry passes that.
static Bound stated_iterations(Loop *loop) {
  Counting *counting = loop->counting;
  Logic *logic = loop->logic;
  const Walk *walk = &counting->regions[0].walk;
  Bound most = NULL;
  Origin origin = {ORIGIN_STATED, .site = loop->shape->site, .name = counting->model->function->id};
  for (size_t i = 0; i < walk->visits.count; i++) {
    const Visit *visit = &walk->visits.items[i];
    if (visit->instruction->opcode != IR_LIMIT || visit->instruction->site != origin.site) continue;
    Bound each = limit_at(counting, visit);
    most = most ? bound_maximum(logic, most, each) : each;
    origin.text = visit->instruction->text;
  }
  if (!most || most->failure) return most;
  return bound_given(
      logic, most, formula_atom(logic, FORMULA_NONNEGATIVE, term_fresh(logic, origin, (Range){0})));
}

// A constant factor is not worth an assumption, unless the constant is all there is.
static bool is_as_good(Logic *logic, Bound proved, Bound stated) {
  if (proved->premise || (bound_is_full(stated) && !bound_is_full(proved))) return false;
  if (bound_is_full(proved) && !bound_is_full(stated)) return true;
  struct BoundNode plain = {stated->count, .products = stated->products};
  if (bound_is_constant(&plain, NULL)) return bound_at_most(logic, proved, &plain);
  return growth_compare(bound_growth(proved), bound_growth(&plain)) < 0 ||
         bound_at_most(logic, proved, &plain) ||
         bound_at_most(logic, bound_order(logic, proved), bound_order(logic, &plain));
}

Bound with_stated_iterations(Loop *loop, Bound proved) {
  Bound stated = stated_iterations(loop);
  bool is_proved = proved && !proved->failure;
  if (!stated || stated->failure || (is_proved && is_as_good(loop->logic, proved, stated)))
    return proved;
  const Quantity *unknown = bound_worst_unknown(stated);
  if (unknown)
    loop->obstacle = reason_with_source(REASON_LIMIT, own_place(loop->counting, loop->shape->site),
                                        unknown->reason.source);
  return stated;
}
