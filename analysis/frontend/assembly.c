// Inline assembly, which loses all that it can change.
#include "lower.h"

#include <string.h>

// Each operand that is an lvalue may be an output.
void lower_assembly(Lowerer *lowerer, const Node *node) {
  static const char why[] = "inline assembly";
  IrExpressions pointers = {0};
  IrVariableIds outputs = {0};
  for (size_t i = 0; i < node->count; i++) {
    const Node *operand = node->children[i];
    Value value = NULL;
    if (node_is_lvalue(operand)) {
      Place place = lower_place(lowerer, operand);
      if (place.variable != IR_NONE) vector_push(lowerer->scratch, &outputs, place.variable);
      value = place.variable != IR_NONE ? load_place(lowerer, place, operand) : place.address;
    } else {
      value = lower_value(lowerer, operand);
    }
    if (value && value->type.kind == IR_POINTER) vector_push(lowerer->arena, &pointers, value);
  }
  if (!assembly_runs_through(lowerer->scratch, lowerer->parser->target.architecture, node->name))
    put_unknown(lowerer, IR_SPEND, IR_NONE, node, why);
  put_clobber_all(lowerer, pointers, node, why);
  for (size_t i = 0; i < outputs.count; i++)
    put_unknown(lowerer, IR_LOST, outputs.items[i], node, why);

  // libclang does not list the labels of an `asm goto`, so it may go to any that it names or, if
  // its text is unknown, to any at all.
  if (node->name && !strstr(node->name, "goto ")) return;
  for (size_t label = 0; label < lowerer->owner->label_count; label++) {
    IrBlockId next = new_block(lowerer);
    end_with_branch(lowerer, lost_value(lowerer, fold_boolean, node, why),
                    jump_to_label(lowerer, label), next);
    lowerer->current = next;
  }
}
