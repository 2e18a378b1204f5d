// Statements, as blocks and the edges between them.
#include "lower.h"

static Destination here_after(Lowerer *lowerer) {
  return (Destination){new_block(lowerer), lowerer->scope};
}

static IrBlockId start_head(Lowerer *lowerer, const Node *node) {
  IrBlockId head = new_block(lowerer);
  IrSite site = new_site(lowerer, SITE_LOOP, node, NULL);
  if (node->stated) lower_limit(lowerer, node, site);
  continue_at(lowerer, head);
  current_block(lowerer)->site = site;
  return head;
}

static void lower_if(Lowerer *lowerer, const Node *node) {
  IrBlockId arms[2] = {new_block(lowerer), new_block(lowerer)}, after = new_block(lowerer);
  lower_branch(lowerer, node->children[0], arms[0], arms[1]);
  for (size_t i = 0; i < 2; i++) {
    lowerer->current = arms[i];
    if (i + 1 < node->count) lower_statement(lowerer, node->children[i + 1]);
    continue_at(lowerer, after);
  }
}

static void lower_loop(Lowerer *lowerer, const Node *node) {
  const Scope *outer = lowerer->scope;
  Destination outer_break = lowerer->after_break, outer_continue = lowerer->after_continue;
  mark_doubling(node, node->children[1]);
  open_block(lowerer);
  lower_statement(lowerer, node->children[0]);
  Destination after = lowerer->after_break = here_after(lowerer);
  Destination step = lowerer->after_continue = here_after(lowerer);
  IrBlockId head = start_head(lowerer, node), body = new_block(lowerer);
  if (node->children[1])
    lower_branch(lowerer, node->children[1], body, after.block);
  else
    end_with_jump(lowerer, body);
  lowerer->current = body;
  lower_statement(lowerer, node->children[3]);
  continue_at(lowerer, step.block);
  lower_statement(lowerer, node->children[2]);
  continue_at(lowerer, head);
  lowerer->current = after.block;
  lowerer->after_break = outer_break;
  lowerer->after_continue = outer_continue;
  close_block(lowerer, outer);
}

static void lower_do(Lowerer *lowerer, const Node *node) {
  Destination outer_break = lowerer->after_break, outer_continue = lowerer->after_continue;
  Destination after = lowerer->after_break = here_after(lowerer);
  Destination test = lowerer->after_continue = here_after(lowerer);
  mark_doubling(node, node->children[1]);
  const Node *condition = node_without_casts(node->children[1]);
  bool runs_once = condition->kind == NODE_CONSTANT && !condition->constant;
  IrBlockId head = runs_once ? after.block : start_head(lowerer, node);
  lower_statement(lowerer, node->children[0]);
  continue_at(lowerer, test.block);
  lower_branch(lowerer, node->children[1], head, after.block);
  lowerer->current = after.block;
  lowerer->after_break = outer_break;
  lowerer->after_continue = outer_continue;
}

IrBlockId jump_to_label(Lowerer *lowerer, size_t label) {
  PendingJump jump = {here_after(lowerer), label};
  vector_push(lowerer->scratch, &lowerer->jumps, jump);
  return jump.from.block;
}

static void place_label(Lowerer *lowerer, const Node *node) {
  lowerer->labels[node->label] = (Destination){start_head(lowerer, node), lowerer->scope};
}

// The address of a label is its number plus one. One that is lost may lead to any.
static void lower_computed_goto(Lowerer *lowerer, const Node *node) {
  Value address = held(lowerer, lower_value(lowerer, node->children[0]));
  size_t count = lowerer->owner->taken_labels.count;
  for (size_t i = 0; i < (lowerer->owner->shows_labels ? 2 * count : count); i++) {
    size_t label = lowerer->owner->taken_labels.items[i % count];
    IrBlockId next = new_block(lowerer);
    Value matches = i >= count
                        ? lost_value(lowerer, fold_boolean, node, "the address of a label")
                        : fold_compare(lowerer->arena, IR_EQUAL, address,
                                       ir_constant(lowerer->arena, address->type, label + 1));
    end_with_branch(lowerer, matches, jump_to_label(lowerer, label), next);
    lowerer->current = next;
  }
  end_with(lowerer, IR_STOP);
}

static void lower_return(Lowerer *lowerer, const Node *node) {
  const Type *type = type_of(lowerer->parser, clang_getResultType(lowerer->owner->type->clang));
  IrVariableId result = lowerer->function->result;
  const Node *value = node->count ? node->children[0] : NULL;
  if (value && lowerer->result_address) {
    lower_initializer(lowerer, place_at(lowerer, lowerer->result_address, type), value);
  } else if (value && type->kind == TYPE_SCALAR && !type_is(type, IR_OPAQUE)) {
    lower_initializer(lowerer, (Place){.type = type, .variable = result}, value);
  } else {
    // A float may be made from an address, which then escapes.
    if (value && result != IR_NONE)
      lower_value(lowerer, value);
    else if (value)
      lower_effects(lowerer, value);
    if (result != IR_NONE)
      put_unknown(lowerer, IR_LOST, result, node, value ? "a float" : "a missing return value");
  }
  leave_all_scopes(lowerer);
  end_with(lowerer, IR_RETURN);
}

static void lower_all(Lowerer *lowerer, const Node *node, size_t count) {
  for (size_t i = 0; i < count; i++) lower_statement(lowerer, node->children[i]);
}

// The value is that of the last statement that is not empty, and outlives the block's own objects.
Value lower_statements(Lowerer *lowerer, const Node *node) {
  const Node *block = node->children[0];
  size_t count = block->count;
  while (count && block->children[count - 1]->cursor.kind == CXCursor_NullStmt) count--;
  if (node->type->kind == TYPE_VOID || !count) {
    lower_statement(lowerer, block);
    return NULL;
  }
  const Scope *outer = lowerer->scope;
  open_block(lowerer);
  lower_all(lowerer, block, count - 1);
  const Node *last = block->children[count - 1];
  for (; last->kind == NODE_LABEL; last = last->children[0]) place_label(lowerer, last);
  Operand result = {.node = last, .wanted = WANT_COPY};
  lower_operands(lowerer, &result, 1);
  Value value = convert_value(lowerer, result.value, node->type, node);
  close_block(lowerer, outer);
  return value;
}

void lower_statement(Lowerer *lowerer, const Node *node) {
  if (!node) return;
  const Scope *outer = lowerer->scope;
  switch (node->kind) {
  case NODE_BLOCK:
    open_block(lowerer);
    lower_all(lowerer, node, node->count);
    close_block(lowerer, outer);
    break;
  case NODE_SEQUENCE: lower_all(lowerer, node, node->count); break;
  case NODE_DECLARATION: lower_declaration(lowerer, node); break;
  case NODE_IF: lower_if(lowerer, node); break;
  case NODE_LOOP: lower_loop(lowerer, node); break;
  case NODE_DO: lower_do(lowerer, node); break;
  case NODE_SWITCH: lower_switch(lowerer, node); break;
  case NODE_CASE: lower_case(lowerer, node); break;
  case NODE_LABEL:
    place_label(lowerer, node);
    lower_all(lowerer, node, node->count);
    break;
  case NODE_GOTO: end_with_jump(lowerer, jump_to_label(lowerer, node->label)); break;
  case NODE_COMPUTED_GOTO: lower_computed_goto(lowerer, node); break;
  case NODE_BREAK: jump_across_scopes(lowerer, lowerer->after_break); break;
  case NODE_CONTINUE: jump_across_scopes(lowerer, lowerer->after_continue); break;
  case NODE_RETURN: lower_return(lowerer, node); break;
  case NODE_ASSEMBLY: lower_assembly(lowerer, node); break;
  default: lower_effects(lowerer, node);
  }
}
