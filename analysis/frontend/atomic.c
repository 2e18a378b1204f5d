// The atomic builtins. Each loses the object that it is given, even if it only loads: that is where
// another thread's store shows.
#include "lower.h"

static const char why[] = "an atomic operation";

// The operand without the conversions that only change what its target is qualified with.
static const Node *as_written(const Node *pointer) {
  while (pointer->kind == NODE_CAST && type_is(pointer->children[0]->type, IR_POINTER) &&
         pointer->cursor.kind != CXCursor_CStyleCastExpr)
    pointer = pointer->children[0];
  return pointer;
}

static void lose_object(Lowerer *lowerer, const Node *node, const Operand *operand) {
  Place place = operand->wanted == WANT_PLACE
                    ? operand->place
                    : place_at(lowerer, operand->value, operand->node->type->target);
  if (place.is_lost || place.type->kind != TYPE_SCALAR) {
    if (place.address) put_clobber(lowerer, place.address, node, why);
    return;
  }
  place.access.is_volatile = true;
  place.access.aliases_all |= operand->node->cursor.kind == CXCursor_CStyleCastExpr;
  Value value = lost_value(lowerer, place.access.type, node, why);
  last_instruction(lowerer)->origin = IR_ORIGIN_WORLD;
  store_place(lowerer, place, type_is(place.type, IR_OPAQUE) ? NULL : value, node, SIZE_MAX);
}

// A further pointer is a value if the object holds such pointers. Otherwise it leads to a value, as
// `expected` does.
static bool leads_to_value(const Type *object, const Type *operand) {
  if (!type_is(operand, IR_POINTER)) return false;
  size_t depths[2] = {0};
  for (const Type *each = object; type_is(each, IR_POINTER); each = each->target) depths[0]++;
  for (const Type *each = operand; type_is(each, IR_POINTER); each = each->target) depths[1]++;
  return depths[1] != depths[0];
}

Value lower_atomic(Lowerer *lowerer, const Node *node, size_t first) {
  size_t count = node->count - first;
  if (!count || !type_is(node->children[first]->type, IR_POINTER))
    return lower_opaque_operation(lowerer, node, first, why);
  const Type *object = as_written(node->children[first])->type->target;
  Operand *operands = arena_array(lowerer->scratch, Operand, count);
  bool *is_written = arena_array(lowerer->scratch, bool, count);
  for (size_t i = 0; i < count; i++) {
    const Node *child = node->children[first + i];
    is_written[i] = !i || leads_to_value(object, child->type);
    if (is_written[i]) child = as_written(child);
    operands[i] = is_written[i] && child->kind == NODE_ADDRESS
                      ? (Operand){.node = child->children[0], .wanted = WANT_PLACE}
                      : (Operand){.node = child};
  }
  lower_operands(lowerer, operands, count);
  for (size_t i = 0; i < count; i++) {
    Value value = operands[i].value;
    if (i && value && value->type.kind == IR_POINTER && type_is(object, IR_POINTER))
      let_escape(lowerer, value);
    if (is_written[i]) lose_object(lowerer, node, &operands[i]);
  }
  Value result = lost_result(lowerer, node, why);
  if (result) last_instruction(lowerer)->origin = IR_ORIGIN_WORLD;
  return result;
}
