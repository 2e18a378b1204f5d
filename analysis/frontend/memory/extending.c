// Finds the writes that may be there to lengthen a string or a list. To assume that such a write
// misses its end would be to assume what is false on most runs. No result's truth rests on this.
#include "promotion.h"

void note_found(Promotion *promotion, IrVariableId variable) {
  Node *node = promotion->values[variable]->node;
  node->may_be_end |= node->kind == NODE_MERGE && node->birth == promotion->now;
}

void note_scan(Promotion *promotion, const IrExpression *address) {
  for (size_t i = 0; i < ir_operand_count(address->op); i++)
    note_scan(promotion, address->operands[i]);
  if (address->op != IR_VARIABLE || !promotion->values[address->variable]) return;
  Node *node = promotion->values[address->variable]->node;
  if (promotion->loop_start)
    node->may_be_end |= node->kind == NODE_MERGE && node->birth >= promotion->loop_start;
  else if (promotion->component->is_recursive)
    node->may_be_end |= node->kind == NODE_PARAMETER;
}

// As `tail = &node->next` does.
void note_kept_address(Promotion *promotion, const IrExpression *address, uint32_t stride) {
  const IrExpression *root = address_root(address);
  if (!address->member || !*address->member || names_array(address->member) ||
      root->op != IR_VARIABLE || stride * 8 != promotion->source->pointer_bits)
    return;
  map_put(promotion->arena, &promotion->opened_nodes,
          promotion->source->variables.items[root->variable].stride, promotion);
}

static bool was_loaded(Value pointer) {
  Nodes regions = regions_of(pointer);
  for (size_t i = 0; i < regions.count; i++)
    if (regions.items[i]->kind == NODE_ENTRY || regions.items[i]->kind == NODE_UNKNOWN) return true;
  return false;
}

// A pointer to a link that a function keeps in memory is likely to be where it got this one.
bool may_extend(const Promotion *promotion, Value at, const IrAccess *access) {
  if (access->type.kind == IR_POINTER)
    return !access->record && map_get(&promotion->opened_nodes, access->stride) && was_loaded(at);
  return access->size == 1 && access->aliases_all && at.node->may_be_end;
}
