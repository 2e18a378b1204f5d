// What the definitions of globals tell: values at the start of a program, and constant tables.
#include "promotion.h"

#include <string.h>

// The definition, if the global holds its initial value whenever the function is entered.
static const IrGlobal *definition_at_entry(const Promotion *promotion, const Node *node) {
  if (node->kind != NODE_SYMBOL || node->symbol.kind != IR_GLOBAL || !node->symbol.link)
    return NULL;
  const IrGlobal *global = name_map_get(&promotion->component->globals, node->symbol.link);
  if (!global || global->is_lost) return NULL;
  return node->symbol.is_read_only || promotion->component->starts_program ? global : NULL;
}

static bool shares_bits(const IrInitializer *initializer, uint64_t offset, const IrAccess *access) {
  const IrAccess *own = &initializer->access;
  if (initializer->offset >= offset + access->size || offset >= initializer->offset + own->size)
    return false;
  if (!own->is_bit_field || !access->is_bit_field || initializer->offset != offset ||
      own->size != access->size)
    return true;
  return own->bit_offset < access->bit_offset + access->type.bits &&
         access->bit_offset < own->bit_offset + own->type.bits;
}

static bool has_shape(const IrInitializer *initializer, const IrAccess *access) {
  const IrAccess *own = &initializer->access;
  return !initializer->is_lost && own->type.kind == access->type.kind &&
         own->type.bits == access->type.bits && own->size == access->size &&
         own->bit_offset == access->bit_offset;
}

// False if the scalar at `offset` is not known. `found` is null if it is zero.
static bool find_initializer(const IrGlobal *global, int64_t offset, const IrAccess *access,
                             const IrInitializer **found) {
  *found = NULL;
  if (offset < 0 || (uint64_t)offset + access->size > global->symbol.size) return false;
  for (size_t i = 0; i < global->initializers.count; i++) {
    const IrInitializer *each = &global->initializers.items[i];
    if (!shares_bits(each, (uint64_t)offset, access)) continue;
    if (*found || each->offset != (uint64_t)offset || !has_shape(each, access)) return false;
    *found = each;
  }
  return true;
}

static Node *linked_node(Promotion *promotion, const char *link) {
  const IrFunction *function = promotion->source;
  for (IrSymbolId i = 0; i < function->symbols.count; i++)
    if (function->symbols.items[i].link && strcmp(function->symbols.items[i].link, link) == 0)
      return symbol_node(&promotion->places, i);
  const IrGlobal *global = name_map_get(&promotion->component->globals, link);
  return global ? global_node(&promotion->places, &global->symbol) : NULL;
}

void find_initial_value(Promotion *promotion, Cell *cell) {
  Places *places = &promotion->places;
  if (!is_known_at_entry(cell->node)) return;
  const IrGlobal *global = definition_at_entry(promotion, cell->node);
  const IrInitializer *initializer = NULL;
  Value value = {0};
  if (!global || !find_initializer(global, cell->offset, &cell->access, &initializer)) {
    value = value_of(entry_node(places, cell));
  } else if (initializer && initializer->link) {
    value = value_of(linked_node(promotion, initializer->link));
    value = displaced(places, value, (int64_t)initializer->value);
    cell->has_initial = value.node != NULL;
  } else {
    cell->has_initial = true;
    cell->initial = initializer ? ir_wrap(cell->access.type, initializer->value) : 0;
    if (cell->access.type.kind != IR_POINTER || !cell->initial)
      value = displaced(places, null_value(places), (int64_t)cell->initial);
  }
  if (value.node) cell->at_entry = kept_value(promotion, value, (Holder){0});
}

const IrExpression *initial_expression(Promotion *promotion, const Cell *cell) {
  Arena *arena = promotion->component->arena;
  if (!cell->has_initial) return NULL;
  const Value *value = cell->at_entry;
  if (!value || value->node->kind != NODE_SYMBOL)
    return ir_constant(arena, cell->access.type, cell->initial);
  const IrExpression *address = node_address(promotion, value->node);
  if (!value->offset) return address;
  return ir_operation(arena, IR_ADD, address->type, false, address, number(arena, value->offset),
                      NULL);
}

static void widen(IrValue range[2], IrValue value, bool *is_empty) {
  if (*is_empty || value < range[0]) range[0] = value;
  if (*is_empty || value > range[1]) range[1] = value;
  *is_empty = false;
}

// A load reads one whole scalar of its own type, unless it may alias anything and is wider than a
// byte: it could then straddle two.
bool table_range(Promotion *promotion, Value address, const IrAccess *access, IrValue range[2]) {
  if (access->type.kind != IR_INTEGER || access->type.bits > 64 || access->is_volatile ||
      (access->aliases_all && access->size > 1))
    return false;
  bool is_empty = true;
  Nodes regions = regions_of(address);
  for (size_t r = 0; r < regions.count; r++) {
    const IrGlobal *global = definition_at_entry(promotion, regions.items[r]);
    if (!global || !is_read_only(regions.items[r])) return false;
    uint64_t covered = 0; // the length of a prefix with no gap
    for (size_t i = 0; i < global->initializers.count; i++) {
      const IrInitializer *each = &global->initializers.items[i];
      if (each->offset == covered && !each->access.is_bit_field) covered += each->access.size;
      IrAccess typed = each->access;
      typed.aliases_all &= typed.size > 1;
      if (!types_may_alias(access, &typed)) continue;
      if (!has_shape(each, access) || each->link) return false;
      widen(range, ir_wrap(access->type, each->value), &is_empty);
    }
    if (covered < global->symbol.size || !covered) widen(range, 0, &is_empty);
  }
  return !is_empty;
}

bool constant_string_length(Promotion *promotion, Value address, IrValue *length) {
  const IrGlobal *global = definition_at_entry(promotion, address.node);
  if (!global || address.is_vague || address.offset < 0) return false;
  uint64_t end = (uint64_t)address.offset;
  uint64_t previous = 0;
  for (size_t i = 0; i < global->initializers.count; i++) {
    const IrInitializer *each = &global->initializers.items[i];
    if (each->is_lost || each->access.size != 1 || each->access.is_bit_field ||
        (i && each->offset <= previous))
      return false;
    previous = each->offset;
    end += each->offset == end && ir_wrap(each->access.type, each->value) != 0;
  }
  *length = end - (uint64_t)address.offset;
  return true;
}
