// The values and the effects of expressions.
//
// A value names variables, and is used after later operands have been evaluated. That is right,
// since a variable has no address, and so only a write that C leaves undefined could come between.
#include "lower.h"

enum { SPILL_HEIGHT = 64 }; // keeps the IR's expressions shallow

// A number may go where nothing follows it, such as into a float, and come back as a pointer.
void let_escape(Lowerer *lowerer, Value pointer) {
  if (pointer->op == IR_CONSTANT || lowerer->owner->kind != ENTITY_FUNCTION) return;
  IrInstruction clobber = ir_instruction(IR_CLOBBER);
  clobber.operands[0] = ir_constant(lowerer->arena, pointer->type, 0);
  clobber.text = "a pointer that became a number";
  vector_push(lowerer->arena, &clobber.call.arguments, pointer);
  put_instruction(lowerer, clobber);
}

Value convert_value(Lowerer *lowerer, Value value, const Type *type, const Node *node) {
  if (value && value->type.kind == IR_POINTER && type->ir.kind != IR_POINTER && type->ir.bits > 1)
    let_escape(lowerer, value);
  if (type->kind == TYPE_VOID || type_is(type, IR_OPAQUE)) {
    discard(lowerer, value);
    return NULL;
  }
  if (!value) return lost_value(lowerer, type->ir, node, "a float");
  if (type->ir.bits == 1) return fold_truth(lowerer->arena, value);
  return fold_convert(lowerer->arena, value, type->ir);
}

Value lower_converted(Lowerer *lowerer, const Node *node, const Type *type) {
  return convert_value(lowerer, lower_value(lowerer, node), type, node);
}

static bool overflow_wraps(const Lowerer *lowerer, IrType type) {
  return !type.is_signed || lowerer->parser->target.signed_wraps;
}

static Value integer_operation(Lowerer *lowerer, const Node *node, int op, IrType type, Value left,
                               Value right) {
  static const IrOperator operators[] = {
      [CXBinaryOperator_Mul] = IR_MULTIPLY,    [CXBinaryOperator_Div] = IR_DIVIDE,
      [CXBinaryOperator_Rem] = IR_REMAINDER,   [CXBinaryOperator_Add] = IR_ADD,
      [CXBinaryOperator_Sub] = IR_SUBTRACT,    [CXBinaryOperator_Shl] = IR_SHIFT_LEFT,
      [CXBinaryOperator_Shr] = IR_SHIFT_RIGHT, [CXBinaryOperator_And] = IR_BIT_AND,
      [CXBinaryOperator_Xor] = IR_BIT_XOR,     [CXBinaryOperator_Or] = IR_BIT_OR};
  IrOperator chosen = operators[op];
  bool can_overflow = chosen == IR_ADD || chosen == IR_SUBTRACT || chosen == IR_MULTIPLY ||
                      chosen == IR_SHIFT_LEFT || (chosen == IR_DIVIDE && type.is_signed);
  bool wraps = (can_overflow && overflow_wraps(lowerer, type)) ||
               (chosen == IR_SHIFT_LEFT && !node->is_doubling);
  return fold_binary(lowerer->arena, chosen, type, wraps, left, right);
}

static Value compare(Lowerer *lowerer, const Node *node, Value left, Value right) {
  Arena *arena = lowerer->arena;
  if (!left || !right) return lost_value(lowerer, fold_boolean, node, "a float");
  switch (node->op) {
  case CXBinaryOperator_LT: return fold_compare(arena, IR_LESS, left, right);
  case CXBinaryOperator_GT: return fold_compare(arena, IR_LESS, right, left);
  case CXBinaryOperator_LE: return fold_compare(arena, IR_LESS_EQUAL, left, right);
  case CXBinaryOperator_GE: return fold_compare(arena, IR_LESS_EQUAL, right, left);
  case CXBinaryOperator_EQ: return fold_compare(arena, IR_EQUAL, left, right);
  default: return fold_compare(arena, IR_NOT_EQUAL, left, right);
  }
}

static Value lower_binary(Lowerer *lowerer, const Node *node) {
  Arena *arena = lowerer->arena;
  Operand operands[2] = {{.node = node->children[0]}, {.node = node->children[1]}};
  lower_operands(lowerer, operands, 2);
  Value left = operands[0].value, right = operands[1].value;
  const Type *left_type = node->children[0]->type, *right_type = node->children[1]->type;
  if (type_is(node->type, IR_OPAQUE)) return NULL;
  if (node->op >= CXBinaryOperator_LT && node->op <= CXBinaryOperator_NE)
    return compare(lowerer, node, left, right);
  if (!left || !right) return lost_result(lowerer, node, "a float");
  if (left_type->target && right_type->target) {
    Value bytes = fold_binary(arena, IR_SUBTRACT, node->type->ir, false, left, right);
    return fold_binary(arena, IR_DIVIDE_EXACT, node->type->ir, false, bytes,
                       size_of_type(lowerer, left_type->target, node));
  }
  if (right_type->target) return advance_pointer(lowerer, right, right_type->target, left, 1, node);
  if (left_type->target)
    return advance_pointer(lowerer, left, left_type->target, right,
                           node->op == CXBinaryOperator_Add ? 1 : -1, node);
  return integer_operation(lowerer, node, node->op, node->type->ir, left, right);
}

static Value lower_unary(Lowerer *lowerer, const Node *node) {
  Arena *arena = lowerer->arena;
  IrType type = node->type->ir;
  if (node->op == CXUnaryOperator_LNot && type.kind == IR_INTEGER)
    return fold_not(arena, lower_truth(lowerer, node->children[0]));
  Value operand = lower_converted(lowerer, node->children[0], node->type);
  if (!operand || node->op == CXUnaryOperator_Plus) return operand;
  if (node->op == CXUnaryOperator_Minus)
    return integer_operation(lowerer, node, CXBinaryOperator_Sub, type, ir_constant(arena, type, 0),
                             operand);
  return fold_binary(arena, IR_SUBTRACT, type, false, ir_constant(arena, type, -1), operand);
}

static IrType promoted(const Lowerer *lowerer, Place place) {
  IrType type = place.type->ir;
  uint8_t int_bits = lowerer->parser->target.int_bits;
  uint8_t bits = place.access.is_bit_field ? place.access.type.bits : type.bits;
  if (bits < int_bits) return (IrType){IR_INTEGER, int_bits, true};
  if (bits == int_bits) type.bits = bits;
  return type;
}

// `old op operand`, computed in `type` and converted back.
static Value updated(Lowerer *lowerer, const Node *node, Place place, int op, IrType type,
                     Value old, Value operand) {
  if (!old || !operand) return convert_value(lowerer, NULL, place.type, node);
  if (place.type->target)
    return advance_pointer(lowerer, old, place.type->target, operand,
                           op == CXBinaryOperator_Add ? 1 : -1, node);
  // Atomic arithmetic has no undefined results.
  if (place.access.is_volatile && (op == CXBinaryOperator_Add || op == CXBinaryOperator_Sub))
    type.is_signed = false;
  Value result =
      integer_operation(lowerer, node, op, type, fold_convert(lowerer->arena, old, type), operand);
  return convert_value(lowerer, result, place.type, node);
}

static Value lower_step(Lowerer *lowerer, const Node *node, bool is_used) {
  Place place = lower_place(lowerer, node->children[0]);
  Value old = load_place(lowerer, place, node);
  bool gives_old = is_used && node->op <= CXUnaryOperator_PostDec;
  if (gives_old && !place.address) old = held(lowerer, old);
  bool is_up = node->op == CXUnaryOperator_PostInc || node->op == CXUnaryOperator_PreInc;
  IrType type =
      place.type->target ? fold_number(lowerer->arena, 1)->type : promoted(lowerer, place);
  Value result = updated(lowerer, node, place, is_up ? CXBinaryOperator_Add : CXBinaryOperator_Sub,
                         type, old, ir_constant(lowerer->arena, type, 1));
  result = store_place(lowerer, place, result, node, SIZE_MAX);
  return gives_old ? old : result;
}

static int operator_of_update(int op) {
  if (op <= CXBinaryOperator_ShrAssign)
    return op - CXBinaryOperator_MulAssign + CXBinaryOperator_Mul;
  return op - CXBinaryOperator_AndAssign + CXBinaryOperator_And;
}

// The load and the store of an update are one step to any call, so they follow both operands.
static Value lower_assignment(Lowerer *lowerer, const Node *node) {
  size_t first_spare = lowerer->function->variables.count;
  Operand operands[2] = {{.node = node->children[1]},
                         {.node = node->children[0], .wanted = WANT_PLACE}};
  lower_operands(lowerer, operands, 2);
  Place place = operands[1].place;
  Value value = operands[0].value;
  if (node->kind == NODE_ASSIGN)
    return store_place(lowerer, place, convert_value(lowerer, value, place.type, node), node,
                       first_spare);
  int op = operator_of_update(node->op);
  bool is_shift = op == CXBinaryOperator_Shl || op == CXBinaryOperator_Shr;
  IrType type = is_shift ? promoted(lowerer, place) : node->children[1]->type->ir;
  if (type.kind == IR_POINTER) value = NULL;
  value = updated(lowerer, node, place, op, type, load_place(lowerer, place, node), value);
  return store_place(lowerer, place, value, node, first_spare);
}

// A cast to a union makes one whose member of the operand's type holds it.
static Value lower_cast(Lowerer *lowerer, const Node *node) {
  const Node *operand = node->children[0];
  bind_lengths(lowerer, node);
  if (node->type->kind == TYPE_VOID) {
    lower_effects(lowerer, operand);
    return NULL;
  }
  if (!node->type->is_union || operand->type->record == node->type->record ||
      operand->type->identity == node->type->identity)
    return lower_converted(lowerer, operand, node->type);
  Value value = lower_value(lowerer, operand);
  Place member = place_at(lowerer, new_object(lowerer, node->type), operand->type);
  member.access.aliases_all = true;
  store_place(lowerer, member, value, node, SIZE_MAX);
  return member.address;
}

static Value lower_address(Lowerer *lowerer, const Node *node) {
  Place place = lower_place(lowerer, node->children[0]);
  // `&rows[0]` may move on to the other rows, which `rows[0]` may not.
  NodeKind kind = node->children[0]->kind;
  if (!place.is_lost && place.type->kind == TYPE_ARRAY &&
      (kind == NODE_INDEX || kind == NODE_DEREFERENCE))
    return fold_in_array(lowerer->arena, address_of_place(lowerer, place), place.address->in_array);
  if (!place.is_lost) return address_of_place(lowerer, place);
  if (!place.address) return lost_result(lowerer, node, "an unknown address");
  Value offset = lost_value(lowerer, (IrType){IR_INTEGER, 32, false}, node, "a part of a vector");
  return fold_offset(lowerer->arena, place.address, offset);
}

// The number that stands for it serves a computed `goto` alone.
static Value lower_label_address(Lowerer *lowerer, const Node *node) {
  if (node->label == SIZE_MAX) return lost_result(lowerer, node, "the address of a label");
  return ir_constant(lowerer->arena, node->type->ir, node->label + 1);
}

static Value lower_size(Lowerer *lowerer, const Node *node) {
  for (size_t i = 0; i < node->count; i++) lower_perhaps(lowerer, node->children[i]);
  if (node->measured->kind != TYPE_ARRAY) return lost_result(lowerer, node, "the size of an array");
  return fold_convert(lowerer->arena, size_of_type(lowerer, node->measured, node), node->type->ir);
}

static Value lower_operation(Lowerer *lowerer, const Node *node) {
  switch (node->kind) {
  case NODE_CONSTANT: return ir_constant(lowerer->arena, node->type->ir, node->constant);
  case NODE_OPAQUE: return NULL;
  case NODE_ADDRESS: return lower_address(lowerer, node);
  case NODE_CAST: return lower_cast(lowerer, node);
  case NODE_UNARY: return lower_unary(lowerer, node);
  case NODE_STEP: return lower_step(lowerer, node, true);
  case NODE_BINARY: return lower_binary(lowerer, node);
  case NODE_AND:
  case NODE_OR: return lower_logical(lowerer, node);
  case NODE_COMMA:
    lower_effects(lowerer, node->children[0]);
    return lower_value(lowerer, node->children[1]);
  case NODE_ASSIGN:
  case NODE_UPDATE: return lower_assignment(lowerer, node);
  case NODE_CONDITIONAL:
  case NODE_ELVIS: return lower_conditional(lowerer, node);
  case NODE_CHOICE: return lower_choice(lowerer, node, false);
  case NODE_CALL: return lower_call(lowerer, node);
  case NODE_SIZE: return lower_size(lowerer, node);
  case NODE_LABEL_ADDRESS: return lower_label_address(lowerer, node);
  case NODE_STATEMENTS: return lower_statements(lowerer, node);
  case NODE_NEXT_ARGUMENT:
    clobber_argument_list(lowerer, node->children[0], node);
    return lost_result(lowerer, node, "a variadic argument");
  case NODE_ATOMIC: return lower_atomic(lowerer, node, 0);
  default:
    for (size_t i = 0; i < node->count; i++) lower_perhaps(lowerer, node->children[i]);
    return lost_result(lowerer, node, "an unknown construct");
  }
}

Value lower_value(Lowerer *lowerer, const Node *node) {
  Value value = node_is_lvalue(node) ? load_place(lowerer, lower_place(lowerer, node), node)
                                     : lower_operation(lowerer, node);
  return node->height % SPILL_HEIGHT == SPILL_HEIGHT - 1 ? held(lowerer, value) : value;
}

// Undefined behaviour counts as an effect: a run that has it refutes nothing.
void lower_effects(Lowerer *lowerer, const Node *node) {
  bool is_conditional = node->kind == NODE_CONDITIONAL;
  if (node->kind == NODE_STEP) {
    lower_step(lowerer, node, false);
  } else if (node->kind == NODE_COMMA) {
    lower_effects(lowerer, node->children[0]);
    lower_effects(lowerer, node->children[1]);
  } else if (is_conditional || node->kind == NODE_AND || node->kind == NODE_OR) {
    IrBlockId arms[2] = {new_block(lowerer), new_block(lowerer)}, after = new_block(lowerer);
    bool swaps = node->kind == NODE_OR;
    lower_branch(lowerer, node->children[0], arms[swaps], arms[!swaps]);
    for (size_t i = 0; i < 2; i++) {
      lowerer->current = arms[i];
      if (i + 1 < node->count) lower_effects(lowerer, node->children[i + 1]);
      continue_at(lowerer, after);
    }
  } else {
    discard(lowerer, lower_value(lowerer, node));
  }
}

void lower_perhaps(Lowerer *lowerer, const Node *node) {
  if (!node_has_effects(node)) return;
  IrBlockId evaluate = new_block(lowerer), after = new_block(lowerer);
  Value choice = lost_value(lowerer, fold_boolean, node, "whether an operand is evaluated");
  end_with_branch(lowerer, choice, evaluate, after);
  lowerer->current = evaluate;
  lower_effects(lowerer, node);
  continue_at(lowerer, after);
}
