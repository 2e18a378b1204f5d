// Adding to the draft. Whatever ends up in the result lives in the component's arena.
#include "promotion.h"

#include <string.h>

enum { ADDRESS_LIMIT = 256 }; // of the symbols whose address has a variable of its own

Draft *add_draft(Promotion *promotion, DraftKind kind, IrInstruction instruction) {
  Drafts *drafts = promotion->draft_into;
  if (!promotion->is_drafting) drafts->count = 0;
  if (instruction.site == IR_NONE && instruction.opcode == IR_LOST)
    instruction.site = promotion->site;
  vector_push(promotion->arena, drafts, (Draft){.kind = kind, .instruction = instruction});
  return &drafts->items[drafts->count - 1];
}

void draft_assignment(Promotion *promotion, IrVariableId target, const IrExpression *value) {
  IrType type = promotion->function->variables.items[target].type;
  value = narrowed(promotion->component->arena, value, type);
  add_draft(promotion, DRAFT_ADDED,
            instruction_of(IR_ASSIGN, promotion->site, target, value, NULL));
}

Draft *draft_fact(Promotion *promotion, IrVariableId subject, const IrExpression *fact) {
  Draft *draft = add_draft(promotion, DRAFT_FACT,
                           instruction_of(IR_ASSUME, promotion->site, IR_NONE, fact, NULL));
  vector_push(promotion->arena, &draft->variables, subject);
  return draft;
}

void draft_loss(Promotion *promotion, IrVariableIds variables, const char *cause) {
  if (!variables.count) return;
  add_draft(promotion, DRAFT_LOSS, instruction_of(IR_LOST, IR_NONE, IR_NONE, NULL, cause))
      ->variables = variables;
}

const IrExpression *draft_lost(Promotion *promotion, IrType type, const char *text) {
  IrVariableId variable = add_temporary(promotion->component->arena, promotion->function, type);
  add_draft(promotion, DRAFT_ADDED, instruction_of(IR_LOST, IR_NONE, variable, NULL, text));
  return read_variable(promotion, variable);
}

IrVariableId add_labelled(Promotion *promotion, IrVariable variable, const char *label) {
  if (!variable.stride) variable.stride = 1;
  IrVariableId id = ir_add_variable(promotion->component->arena, promotion->function, variable);
  map_put(promotion->arena, &promotion->labels, id, label);
  return id;
}

const IrExpression *read_variable(Promotion *promotion, IrVariableId variable) {
  return ir_variable(promotion->component->arena, promotion->function, variable);
}

Cell *cell_of(const Promotion *promotion, IrVariableId variable) {
  return map_get(&promotion->cells, variable);
}

IrOrigin origin_of_place(const Node *node) {
  if (node->kind == NODE_INDEX && !node->name) return IR_ORIGIN_ELEMENT;
  bool is_errno =
      node->kind == NODE_SYMBOL && node->symbol.link && strcmp(node->symbol.link, ERRNO_LINK) == 0;
  return is_errno ? IR_ORIGIN_WORLD : IR_ORIGIN_NONE;
}

const char *describe_place(Promotion *promotion, const char *name, const Node *node) {
  if (origin_of_place(node) == IR_ORIGIN_ELEMENT) {
    const char *array = node_name(promotion->arena, node->root);
    return array ? string_format(promotion->component->arena, "an array element of `%s`", array)
                 : "an array element";
  }
  return name ? string_format(promotion->component->arena, "`%s`", name) : "a value in memory";
}

const IrExpression *node_address(Promotion *promotion, Node *node) {
  if (node->variable != IR_NONE) return read_variable(promotion, node->variable);
  Arena *arena = promotion->component->arena;
  IrType type = {IR_POINTER, promotion->source->pointer_bits, false};
  const char *label =
      node->name ? string_format(arena, "the address of `%s`", node->name) : "an address";
  const char *name = node->symbol.kind == IR_FUNCTION ? node->name : NULL; // for cost(name)
  node->variable = add_labelled(promotion, (IrVariable){name, type, .role = IR_TEMPORARY}, label);
  const IrExpression *address = read_variable(promotion, node->variable);

  Drafts *into = promotion->draft_into;
  promotion->draft_into = &promotion->entry;
  if (node->kind == NODE_PARAMETER) {
    draft_assignment(promotion, node->variable,
                     read_variable(promotion, (IrVariableId)node->key.parts[0]));
  } else {
    map_put(promotion->arena, &promotion->addressed, node->variable, node);
    if (!node->symbol.may_be_null)
      draft_fact(promotion, node->variable, compare(arena, number(arena, 0), IR_LESS, address));
  }
  promotion->draft_into = into;
  return address;
}

// Every path through the function carries every variable, so past the limit an address is a new
// number at each use, in a variable that the next instruction may use again.
static const IrExpression *symbol_address(Promotion *promotion, Node *node) {
  if (node->variable != IR_NONE || promotion->addressed.count < ADDRESS_LIMIT)
    return node_address(promotion, node);
  Arena *arena = promotion->component->arena;
  IrType type = {IR_POINTER, promotion->source->pointer_bits, false};
  if (promotion->spares_taken == promotion->spares.count)
    vector_push(promotion->arena, &promotion->spares,
                add_temporary(arena, promotion->function, type));
  IrVariableId spare = promotion->spares.items[promotion->spares_taken++];
  add_draft(promotion, DRAFT_ADDED,
            instruction_of(IR_LOST, IR_NONE, spare, NULL, "one of too many addresses to follow"));
  const IrExpression *address = read_variable(promotion, spare);
  if (!node->symbol.may_be_null)
    draft_fact(promotion, spare, compare(arena, number(arena, 0), IR_LESS, address));
  return address;
}

bool is_spare(const Promotion *promotion, IrVariableId variable) {
  for (size_t i = 0; i < promotion->spares.count; i++)
    if (promotion->spares.items[i] == variable) return true;
  return false;
}

const IrExpression *without_addresses(Promotion *promotion, const IrExpression *expression) {
  if (!expression || !promotion->is_drafting) return expression;
  if (expression->op == IR_ADDRESS)
    return symbol_address(promotion, symbol_node(&promotion->places, expression->symbol));
  IrExpression copy = *expression;
  bool differs = false;
  for (size_t i = 0; i < ir_operand_count(expression->op); i++) {
    copy.operands[i] = without_addresses(promotion, expression->operands[i]);
    differs |= copy.operands[i] != expression->operands[i];
  }
  return differs ? arena_copy(promotion->component->arena, &copy, sizeof copy) : expression;
}
