// The sizes that a function takes as inputs, and their names.
#include "gauges.h"

#include <string.h>

// A size counts a node once for each way to it, which is the number of nodes only in a tree.
static const MemoryAssumption *shape_of(Promotion *promotion, const char *pointer,
                                        const Gauge *gauge) {
  Arena *arena = promotion->component->arena;
  Measure measure = gauge->measure;
  bool is_tree = measure.count > 1 && !all_lead_back(measure);
  MemoryAssumption shape = {is_tree ? MEMORY_IS_TREE : MEMORY_IS_ACYCLIC,
                            .links = link_names(arena, measure),
                            .has_sentinel = gauge->has_sentinel};
  vector_push(arena, &shape.objects, string_copy(arena, pointer));
  return keyed_assumption(promotion, shape);
}

const char *as_node(Arena *arena, const char *pointer, const char *target, Measure measure) {
  const char *view = measure.count ? measure.items[0].access.view : NULL;
  if (!pointer || !target || !view || !*view || strpbrk(view, "[{") || strcmp(target, view) == 0)
    return pointer;
  return ir_cast_name(arena, (IrRoot){.name = pointer}, view);
}

const char *size_name(Arena *arena, const char *pointer, Measure measure) {
  Text text = {.arena = arena};
  text_print(&text, measure.count ? "length(%s" : "strlen(%s", pointer);
  for (size_t i = 0; i < measure.count; i++)
    text_print(&text, ", %s", measure.items[i].access.member);
  text_append(&text, ")");
  return text_string(&text);
}

static Location start_location(Promotion *promotion, Value at) {
  return at.offset ? pointer_location(promotion, at) : location_of(promotion, at.node, 0);
}

// The size at entry, if a caller can supply it; otherwise null.
static const IrExpression *entry_size(Sizer *sizer, const Gauge *gauge, Value at) {
  Promotion *promotion = sizer->promotion;
  Measure measure = gauge->measure;
  Arena *arena = promotion->component->arena;
  IrValue length = 0;
  if (!measure.count && constant_string_length(promotion, at, &length))
    return ir_constant(arena, sizer->size_type, length);
  const char *target = at.member && *at.member ? at.target : at.node->target;
  if (at.offset ? !at.member : at.node->kind == NODE_SYMBOL) target = NULL;
  const char *pointer =
      as_node(promotion->arena, pointer_name(promotion->arena, at), target, measure);
  if (!pointer || !is_known_at_entry(at.node) || promotion->component->is_coarse) return NULL;
  Item item = {ITEM_SIZE_IN, start_location(promotion, at), .measure = measure,
               .is_loose = gauge->is_loose, .has_sentinel = gauge->has_sentinel};
  for (size_t i = 0; i < promotion->items.count; i++) {
    Item *each = &promotion->items.items[i];
    if (each->kind != ITEM_SIZE_IN || each->is_longest || !same_path(each->at.base, item.at.base) ||
        each->value.base || each->at.offset != at.offset || !same_measure(each->measure, measure) ||
        each->has_sentinel != item.has_sentinel)
      continue;
    each->is_loose &= gauge->is_loose;
    return read_variable(promotion, each->variable);
  }
  if (measure.count) item.assumption = shape_of(promotion, pointer, gauge);
  if (item.assumption && !is_granted(promotion, item.assumption)) return NULL;
  IrVariable variable = {size_name(arena, pointer, measure), sizer->size_type, .role = IR_CELL};
  item.variable = add_labelled(promotion, variable, variable.name);
  vector_push(promotion->arena, &promotion->items, item);
  return read_variable(promotion, item.variable);
}

// The value of a parameter or a cell at entry; it has no node if there is none.
static Value entry_value(Promotion *promotion, IrVariableId variable) {
  const Cell *cell = cell_of(promotion, variable);
  if (variable < promotion->source->parameter_count)
    return value_of(parameter_node(&promotion->places, variable));
  return cell && cell->at_entry && !cell->has_initial ? *cell->at_entry : (Value){0};
}

// A walk that starts at an index which is an input is measured from there.
static void start_cursors(Sizer *sizer, const Gauge *gauge, IrVariableId base_size, Value base) {
  Promotion *promotion = sizer->promotion;
  if (!is_known_at_entry(base.node) || promotion->component->is_coarse) return;
  for (size_t i = 0; i < gauge->cursors.count; i++) {
    Cursor cursor = gauge->cursors.items[i];
    Value index = entry_value(promotion, cursor.index);
    if (cursor.base_size != base_size || !index.node) continue;
    const char *pointer = pointer_name(promotion->arena, base);
    const char *offset = node_name(promotion->arena, index.node);
    if (!pointer || !offset || promotion->component->is_recursive) continue;
    const char *name =
        string_format(promotion->component->arena, "strlen(%s + %s)", pointer, offset);
    Item item = {ITEM_SIZE_IN, start_location(promotion, base),
                 .value = location_of(promotion, index.node, 0), .is_loose = gauge->is_loose};
    item.variable =
        add_labelled(promotion, (IrVariable){name, sizer->size_type, .role = IR_CELL}, name);
    vector_push(promotion->arena, &promotion->items, item);
    draft_assignment(promotion, cursor.size, read_variable(promotion, item.variable));
  }
}

static void start_size(Sizer *sizer, Gauge *gauge, IrVariableId size, Value at) {
  Arena *arena = sizer->promotion->component->arena;
  const IrExpression *value = entry_size(sizer, gauge, at);
  bool may_be_ring = gauge->measure.count == 1 || all_lead_back(gauge->measure);
  if (value && sizer->lead && gauge->has_sentinel && may_be_ring)
    value = calculate(arena, value, IR_ADD, number(arena, sizer->lead));
  set_size(sizer, gauge, size, value);
  start_cursors(sizer, gauge, size, at);
}

void start_gauge(Sizer *sizer, Gauge *gauge) {
  forget_last_byte(sizer, gauge);
  for (size_t i = 0; i < gauge->lasting_count; i++) {
    IrVariableId pointer = gauge->pointers.items[i];
    Value at = entry_value(sizer->promotion, pointer);
    if (at.node) start_size(sizer, gauge, size_of(gauge, pointer), at);
  }
  for (size_t i = 0; i < gauge->anchors.count; i++) {
    Anchor anchor = gauge->anchors.items[i];
    if (anchor.cell) anchor.at = *anchor.cell->at_entry;
    if (anchor.cell || !anchor.link) start_size(sizer, gauge, anchor.size, anchor.at);
  }
}
