// Operators that evaluate only some of their operands. Where they steer control they become
// branches. As values they become IR_SELECT if no arm needs an instruction, and branches otherwise.
#include "lower.h"

// The operand whose truth is this node's, or null.
static const Node *same_truth(const Node *node) {
  if (node->kind != NODE_CAST || node->count > 1) return expected_operand(node);
  const Node *operand = node->children[0];
  IrType from = operand->type->ir, to = node->type->ir;
  bool keeps_zero = to.bits == 1 || (to.bits >= from.bits && to.kind != IR_OPAQUE &&
                                     from.kind != IR_OPAQUE && node->type->kind == TYPE_SCALAR);
  return keeps_zero ? operand : NULL;
}

Value lower_truth(Lowerer *lowerer, const Node *node) {
  while (same_truth(node)) node = same_truth(node);
  // As in `assert(n > 0 && "why")`.
  if (node->kind == NODE_STRING) return ir_constant(lowerer->arena, fold_boolean, 1);
  Value value = lower_value(lowerer, node);
  return value ? fold_truth(lowerer->arena, value)
               : lost_value(lowerer, fold_boolean, node, "a float");
}

void lower_branch(Lowerer *lowerer, const Node *node, IrBlockId if_true, IrBlockId if_false) {
  while (same_truth(node)) node = same_truth(node);
  if (node->kind == NODE_UNARY && node->op == CXUnaryOperator_LNot) {
    lower_branch(lowerer, node->children[0], if_false, if_true);
  } else if (node->kind == NODE_COMMA) {
    lower_effects(lowerer, node->children[0]);
    lower_branch(lowerer, node->children[1], if_true, if_false);
  } else if (node->kind == NODE_AND || node->kind == NODE_OR) {
    IrBlockId second = new_block(lowerer);
    lower_branch(lowerer, node->children[0], node->kind == NODE_AND ? second : if_true,
                 node->kind == NODE_AND ? if_false : second);
    lowerer->current = second;
    lower_branch(lowerer, node->children[1], if_true, if_false);
  } else if (node->kind == NODE_CONDITIONAL) {
    IrBlockId arms[2] = {new_block(lowerer), new_block(lowerer)};
    lower_branch(lowerer, node->children[0], arms[0], arms[1]);
    for (size_t i = 0; i < 2; i++) {
      lowerer->current = arms[i];
      lower_branch(lowerer, node->children[i + 1], if_true, if_false);
    }
  } else {
    end_with_branch(lowerer, lower_truth(lowerer, node), if_true, if_false);
  }
}

// Code that is lowered before it is known how control reaches it.
typedef struct {
  IrBlockId first, last;
  Value value;
} Arm;

typedef enum { ARM_VALUE, ARM_TRUTH, ARM_ADDRESS } ArmKind;

static Arm lower_arm(Lowerer *lowerer, const Node *node, const Type *type, ArmKind kind) {
  IrBlockId outside = lowerer->current;
  Arm arm = {.first = new_block(lowerer)};
  lowerer->current = arm.first;
  if (kind == ARM_ADDRESS) {
    arm.value = lower_place(lowerer, node).address;
    if (!arm.value) lowerer->refusal = "assigns to a _Generic whose choice cannot be told";
  } else {
    arm.value =
        kind == ARM_TRUTH ? lower_truth(lowerer, node) : lower_converted(lowerer, node, type);
  }
  arm.last = lowerer->current;
  lowerer->current = outside;
  return arm;
}

static Arm plain_arm(Lowerer *lowerer, Value value) {
  IrBlockId block = new_block(lowerer);
  return (Arm){block, block, value};
}

static bool is_empty(Lowerer *lowerer, Arm arm) {
  return arm.first == arm.last && !lowerer->function->blocks.items[arm.first].instructions.count;
}

// `result` is the temporary that takes the value, if one is needed.
static Value join(Lowerer *lowerer, Value condition, Arm chosen, Arm otherwise,
                  IrVariableId result) {
  Arm arms[2] = {chosen, otherwise};
  if (condition->op == IR_CONSTANT) {
    Arm taken = arms[!condition->constant];
    if (is_empty(lowerer, taken)) return taken.value;
    continue_at(lowerer, taken.first);
    lowerer->current = taken.last;
    return taken.value;
  }
  bool has_value = chosen.value && otherwise.value;
  IrType type = lowerer->function->variables.items[result].type;
  if (is_empty(lowerer, chosen) && is_empty(lowerer, otherwise)) {
    if (has_value)
      return fold_select(lowerer->arena, type, condition, chosen.value, otherwise.value);
    discard(lowerer, condition);
    return NULL;
  }
  IrBlockId after = new_block(lowerer);
  end_with_branch(lowerer, condition, chosen.first, otherwise.first);
  for (size_t i = 0; i < 2; i++) {
    lowerer->current = arms[i].last;
    if (has_value) put_assignment(lowerer, result, arms[i].value);
    continue_at(lowerer, after);
  }
  return has_value ? value_of_variable(lowerer, result) : NULL;
}

Value lower_logical(Lowerer *lowerer, const Node *node) {
  Value first = lower_truth(lowerer, node->children[0]);
  Arm second = lower_arm(lowerer, node->children[1], NULL, ARM_TRUTH);
  Arm decided =
      plain_arm(lowerer, ir_constant(lowerer->arena, fold_boolean, node->kind == NODE_OR));
  IrVariableId result = new_temporary_of(lowerer, fold_boolean);
  Value value = node->kind == NODE_AND ? join(lowerer, first, second, decided, result)
                                       : join(lowerer, first, decided, second, result);
  return type_is(node->type, IR_OPAQUE) ? NULL : value;
}

Value lower_conditional(Lowerer *lowerer, const Node *node) {
  Value condition;
  Arm chosen;
  if (node->kind == NODE_ELVIS) {
    Value first = held(lowerer, lower_value(lowerer, node->children[0]));
    condition = first ? fold_truth(lowerer->arena, first)
                      : lost_value(lowerer, fold_boolean, node, "a float");
    chosen = plain_arm(lowerer, convert_value(lowerer, first, node->type, node));
  } else {
    condition = lower_truth(lowerer, node->children[0]);
    chosen = lower_arm(lowerer, node->children[1], node->type, ARM_VALUE);
  }
  Arm otherwise = lower_arm(lowerer, node->children[node->count - 1], node->type, ARM_VALUE);
  return join(lowerer, condition, chosen, otherwise, new_temporary(lowerer, node->type));
}

Value lower_choice(Lowerer *lowerer, const Node *node, bool wants_address) {
  ArmKind kind = wants_address && node->type->kind == TYPE_SCALAR ? ARM_ADDRESS : ARM_VALUE;
  const Type *type =
      kind == ARM_ADDRESS ? type_pointer_to(lowerer->parser, node->type) : node->type;
  IrBlockId outside = lowerer->current;
  Arm rest = lower_arm(lowerer, node->children[0], type, kind);
  for (size_t i = 1; i < node->count; i++) {
    Arm arm = lower_arm(lowerer, node->children[i], type, kind);
    IrBlockId first = lowerer->current = new_block(lowerer);
    Value choice = lost_value(lowerer, fold_boolean, node, "the choice of a _Generic");
    Value value = join(lowerer, choice, arm, rest, new_temporary(lowerer, type));
    rest = (Arm){first, lowerer->current, value};
  }
  lowerer->current = outside;
  continue_at(lowerer, rest.first);
  lowerer->current = rest.last;
  return wants_address && !rest.value ? lost_value(lowerer, type->ir, node, "an unknown address")
                                      : rest.value;
}
