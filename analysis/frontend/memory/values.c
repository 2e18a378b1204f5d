// Value numbering of expressions, variables and the contents of cells.
#include "promotion.h"

static const Value no_number = {0};

static bool is_pointer(const IrExpression *expression) {
  return expression->type.kind == IR_POINTER;
}

static Value anywhere(Promotion *promotion) {
  return unknown_value(&promotion->places, NODE_UNKNOWN, NULL);
}

static Node *computed(Places *places, NodeKind kind, NodeKey key, const Node *left,
                      const Node *right) {
  Node *node =
      find_node(places, kind, key, left->birth > right->birth ? left->birth : right->birth);
  node->may_be_end |= left->may_be_end || right->may_be_end;
  return node;
}

static uint64_t type_code(IrType type) { return (type.bits * 2U) + type.is_signed; }

static int64_t wrapped(IrValue value) { return (int64_t)(uint64_t)value; }

// `left + right` or `left - right`, for two numbers or for a pointer and a number.
static Value sum(Promotion *promotion, NodeKind kind, IrOperator op, Value left, Value right) {
  Places *places = &promotion->places;
  if (right.node->kind != NODE_ZERO && left.node->kind == NODE_ZERO && op == IR_ADD) {
    left.node = right.node;
  } else if (right.node->kind != NODE_ZERO) {
    Node *root = left.node->root;
    left.node = computed(places, kind, (NodeKey){{op, left.node->id, right.node->id}}, left.node,
                         right.node);
    if (kind == NODE_INDEX) left.node->root = root;
    left.member = NULL;
  }
  return displaced(places, left, wrapped(op == IR_ADD ? right.offset : -(IrValue)right.offset));
}

static Value multiple(Promotion *promotion, Value value, int64_t factor) {
  Value product = value_of(value.node);
  if (value.node->kind != NODE_ZERO && factor != 1)
    product.node =
        find_node(&promotion->places, NODE_OPERATION,
                  (NodeKey){{IR_MULTIPLY, value.node->id, (uint64_t)factor}}, value.node->birth);
  return displaced(&promotion->places, product, wrapped((IrValue)value.offset * factor));
}

// A pointer's origin survives in no comparison and in no difference of two pointers.
static void escape_operands(Promotion *promotion, const IrExpression *e, const Value *operands) {
  if ((e->op >= IR_EQUAL && e->op <= IR_LESS_EQUAL) || e->type.bits == 1) return;
  if (e->op == IR_SUBTRACT && is_pointer(e->operands[0]) && is_pointer(e->operands[1]) &&
      !is_null(operands[1]))
    return;
  for (size_t i = e->op == IR_SELECT; i < ir_operand_count(e->op); i++)
    if (is_pointer(e->operands[i])) escape(&promotion->places, operands[i]);
}

static Value integer_operation(Promotion *promotion, const IrExpression *e, const Value *operands) {
  escape_operands(promotion, e, operands);
  uint8_t width = promotion->source->pointer_bits;
  size_t count = ir_operand_count(e->op);
  if (e->op == IR_SELECT || e->type.kind != IR_INTEGER || e->type.bits > width) return no_number;
  for (size_t i = 0; i < count; i++)
    if (!operands[i].node || e->operands[i]->type.kind != IR_INTEGER ||
        e->operands[i]->type.bits > width)
      return no_number;

  Value left = operands[0];
  Value right = operands[count - 1];
  if (!e->wraps || e->type.bits == width) {
    if (e->op == IR_CONVERT) return left;
    if (e->op == IR_ADD || e->op == IR_SUBTRACT)
      return sum(promotion, NODE_OPERATION, e->op, left, right);
    if (e->op == IR_MULTIPLY && right.node->kind == NODE_ZERO)
      return multiple(promotion, left, right.offset);
    if (e->op == IR_MULTIPLY && left.node->kind == NODE_ZERO)
      return multiple(promotion, right, left.offset);
  }
  uint64_t code = e->op | type_code(e->type) << 8 | type_code(e->operands[0]->type) << 20 |
                  type_code(e->operands[count - 1]->type) << 32;
  NodeKey key = {
      {code, left.node->id, (uint64_t)left.offset, right.node->id, (uint64_t)right.offset}};
  return value_of(computed(&promotion->places, NODE_OPERATION, key, left.node, right.node));
}

static Value pointer_sum(Promotion *promotion, IrOperator op, Value pointer, Value count) {
  if (is_null(count)) return pointer;
  if (pointer.node->kind == NODE_ZERO) return anywhere(promotion);
  if (pointer.is_vague || !count.node) return (Value){.node = pointer.node, .is_vague = true};
  return sum(promotion, NODE_INDEX, op, pointer, count);
}

// An allocation that may fail is the new object wherever it can be used. No other name for that
// object exists, so nothing can tell the difference.
static bool may_fail_to_allocate(Promotion *promotion, const IrExpression *e, const Value *arms) {
  const IrExpression *object = e->operands[2];
  return is_null(arms[1]) && object->op == IR_VARIABLE && arms[2].node->kind == NODE_FRESH &&
         arms[2].node->birth + 1 == promotion->now &&
         promotion->source->variables.items[object->variable].role == IR_TEMPORARY;
}

static Value pointer_operation(Promotion *promotion, const IrExpression *e, const Value *operands) {
  const IrExpression *const *parts = e->operands;
  if (e->op == IR_CONVERT && (is_pointer(parts[0]) || is_null(operands[0]))) return operands[0];
  if ((e->op == IR_ADD || e->op == IR_SUBTRACT) && is_pointer(parts[0]) && !is_pointer(parts[1]))
    return pointer_sum(promotion, e->op, operands[0], operands[1]);
  if (e->op == IR_ADD && is_pointer(parts[1]) && !is_pointer(parts[0]))
    return pointer_sum(promotion, e->op, operands[1], operands[0]);
  if (e->op != IR_SELECT || !is_pointer(parts[1]) || !is_pointer(parts[2])) {
    for (size_t i = 0; i < ir_operand_count(e->op); i++)
      if (is_pointer(parts[i])) escape(&promotion->places, operands[i]);
    return anywhere(promotion);
  }
  if (may_fail_to_allocate(promotion, e, operands)) return operands[2];
  NodeKey key = {{promotion->now, 0, ++promotion->choices}};
  Node *merge = find_node(&promotion->places, NODE_MERGE, key, promotion->now);
  add_regions(&promotion->places, merge, operands[1]);
  add_regions(&promotion->places, merge, operands[2]);
  return (Value){.node = merge, .is_vague = true};
}

static Value plain_leaf(Promotion *promotion, const IrExpression *e) {
  Places *places = &promotion->places;
  if (e->op == IR_ADDRESS) return value_of(symbol_node(places, e->symbol));
  if (e->op == IR_VARIABLE && promotion->values[e->variable])
    return *promotion->values[e->variable];
  if (e->op == IR_CONSTANT && !(is_pointer(e) && e->constant))
    return displaced(places, null_value(places), wrapped(e->constant));
  return is_pointer(e) ? anywhere(promotion) : no_number;
}

static Value evaluate_leaf(Promotion *promotion, const IrExpression *e) {
  Value value = plain_leaf(promotion, e);
  return e->member ? with_member(promotion->arena, value, e->member, e->view, e->target) : value;
}

// `value` as the source reaches it from its node, by way of the root of `e`.
static Value seen_from_root(Promotion *promotion, const IrExpression *e, Value value, Value *root) {
  e = address_root(e);
  *root = ir_operand_count(e->op) ? no_number : evaluate_leaf(promotion, e);
  value.member = root->node == value.node ? root->member : NULL;
  value.view = root->view;
  value.target = root->target;
  return value;
}

Value find_value(Promotion *promotion, const IrExpression *expression) {
  size_t count = ir_operand_count(expression->op);
  if (!count) return evaluate_leaf(promotion, expression);
  Value operands[3] = {0};
  for (size_t i = 0; i < count; i++) operands[i] = find_value(promotion, expression->operands[i]);
  if (!is_pointer(expression)) return integer_operation(promotion, expression, operands);
  Value value = pointer_operation(promotion, expression, operands);
  Value root;
  if (!expression->member) return value;
  return with_member(promotion->arena, seen_from_root(promotion, expression, value, &root),
                     expression->member, expression->view, expression->target);
}

// Its `member` leads to the root, from which an access's own goes on.
Value find_address(Promotion *promotion, const IrExpression *address, Value *root) {
  Value value = find_value(promotion, address);
  if (!is_pointer(address)) value = anywhere(promotion);
  return seen_from_root(promotion, address, value, root);
}

Value settled(Promotion *promotion, Value value, uint64_t tag) {
  if (value.node && !value.is_vague) return value;
  Node *node = find_node(&promotion->places, NODE_MERGE, (NodeKey){{promotion->now, tag + 1}},
                         promotion->now);
  add_regions(&promotion->places, node, value);
  return value_of(node);
}

static void give_name(Promotion *promotion, Node *node, Holder holder) {
  if (node->name || !node->birth) return;
  node->name = holder.name;
  node->stride = holder.stride;
  node->target = holder.target;
  promotion->places.has_named = true;
}

static Holder cell_holder(Promotion *promotion, const Cell *cell, bool needs_name) {
  return (Holder){needs_name ? cell_path(promotion->arena, cell) : NULL, cell->access.stride,
                  cell->access.target};
}

// A pointer is called by the first name that holds it.
const Value *kept_value(Promotion *promotion, Value value, Holder holder) {
  if (holder.name && !value.offset) {
    give_name(promotion, value.node, holder);
    Nodes regions = regions_of(value);
    for (size_t i = 0; i < regions.count; i++) give_name(promotion, regions.items[i], holder);
    if (value.node->name == holder.name) value.member = "";
  }
  return arena_copy(promotion->arena, &value, sizeof value);
}

void add_outcome(Promotion *promotion, Outcome *outcome, Value value) {
  outcome->varies |= value.is_vague || (outcome->is_seen && !same_value(outcome->value, value));
  outcome->is_seen = true;
  outcome->may_be_end |= value.node->may_be_end;
  outcome->value = value;
  add_nodes(promotion->arena, &outcome->regions, regions_of(value));
}

void set_variable(Promotion *promotion, IrVariableId variable, Value value) {
  const IrVariable *target = &promotion->source->variables.items[variable];
  bool holds_pointer = target->type.kind == IR_POINTER;
  if (holds_pointer && (!value.node || (value.node->kind == NODE_ZERO && value.offset)))
    value = anywhere(promotion);
  value = settled(promotion, value, 0);
  bool is_named = holds_pointer && target->role != IR_RESULT;
  promotion->values[variable] = kept_value(
      promotion, value, (Holder){is_named ? target->name : NULL, target->stride, target->target});
  if (promotion->is_drafting && holds_pointer && target->role == IR_RESULT && !is_null(value))
    add_outcome(promotion, &promotion->returned, value);
}

// A new cell starts out as if nothing had touched it. The next pass puts that right.
void meet_new_cells(Promotion *promotion) {
  while (promotion->content_count < promotion->places.cells.count) {
    Cell *cell = promotion->places.cells.items[promotion->content_count];
    find_initial_value(promotion, cell);
    promotion->contents[promotion->content_count++] = cell->at_entry;
  }
}

Value read_cell(Promotion *promotion, Cell *cell) {
  meet_new_cells(promotion);
  if (cell->site == IR_NONE) cell->site = promotion->site;
  bool holds_pointer = cell->access.type.kind == IR_POINTER;
  if (!promotion->contents[cell->id]) {
    Node *node = find_node(&promotion->places, holds_pointer ? NODE_UNKNOWN : NODE_MERGE,
                           (NodeKey){{promotion->now, 0, 0, cell->id + 1}}, promotion->now);
    bool needs_name = holds_pointer && !node->name && cell->node->kind != NODE_INDEX;
    promotion->contents[cell->id] =
        kept_value(promotion, value_of(node), cell_holder(promotion, cell, needs_name));
  }
  if (holds_pointer && promotion->is_drafting && cell->variable != IR_NONE)
    add_draft(promotion, DRAFT_TOUCH, ir_instruction(IR_ASSUME))->cell = cell;
  return *promotion->contents[cell->id];
}

const IrExpression *cell_expression(Promotion *promotion, const Cell *cell) {
  if (!cell || !promotion->is_drafting) return NULL;
  if (cell->has_initial && is_read_only(cell->node)) return initial_expression(promotion, cell);
  return cell->variable == IR_NONE ? NULL : read_variable(promotion, cell->variable);
}

void write_cell(Promotion *promotion, Cell *cell, Value value, const IrExpression *expression) {
  meet_new_cells(promotion);
  cell->is_written = true;
  if (cell->site == IR_NONE) cell->site = promotion->site;
  bool needs_name = false;
  if (cell->access.type.kind == IR_POINTER && value.node) {
    value = settled(promotion, value, cell->id + UINT64_C(1));
    needs_name = !value.node->name && value.node->birth;
  }
  promotion->contents[cell->id] =
      value.node ? kept_value(promotion, value, cell_holder(promotion, cell, needs_name)) : NULL;
  if (!promotion->is_drafting || cell->variable == IR_NONE) return;
  draft_assignment(promotion, cell->variable, expression);
  promotion->draft_into->items[promotion->draft_into->count - 1].address.value = value;
}
