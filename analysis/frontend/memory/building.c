// The size of a list or a tree that the function builds from new nodes.
//
// A new node has an anchor, which holds its size until it is first linked to an older node, in
// either direction, and is lost from then on. So a ring gets no size, nor does a node linked twice.
#include "gauges.h"

static IrVariableId unlinked_size(const Gauge *gauge, Value node) {
  for (size_t i = 0; node.node && node.node->birth && i < gauge->anchors.count; i++)
    if (!gauge->anchors.items[i].link && same_value(gauge->anchors.items[i].at, node))
      return gauge->anchors.items[i].size;
  return IR_NONE;
}

void measure_new_node(Sizer *sizer, Gauge *gauge, NewNode made) {
  Promotion *promotion = sizer->promotion;
  Arena *arena = promotion->component->arena;
  IrVariableId size = size_of(gauge, made.pointer);
  if (!gauge->measure.count || size == IR_NONE) return;
  gauge->takes_nodes = true;
  add_nodes(promotion->arena, &gauge->regions, made.node->regions);
  if (are_blank(promotion, made.blanks, gauge->measure)) {
    const IrExpression *has_failed =
        compare(arena, read_variable(promotion, made.pointer), IR_EQUAL, number(arena, 0));
    set_size(sizer, gauge, size, choose(arena, has_failed, number(arena, 0), number(arena, 1)));
  }
  set_size(sizer, gauge, anchor_size(sizer, gauge, value_of(made.node), NULL),
           read_variable(promotion, size));
}

// Each size rises by at most `growth`, and `replaced` becomes at most that. Subtrees are lost.
static void grow(Sizer *sizer, Gauge *gauge, const IrExpression *growth, IrVariableId replaced) {
  Promotion *promotion = sizer->promotion;
  Arena *arena = promotion->component->arena;
  IrVariableId held = add_temporary(arena, promotion->function, WIDE_TYPE);
  draft_assignment(promotion, held, growth);
  IrVariableIds sizes = all_sizes(sizer, gauge);
  for (size_t i = 0; !sizer->is_surveying && i < sizes.count; i++) {
    const IrExpression *size = lost_size(sizer, gauge);
    const IrExpression *limit = read_variable(promotion, held);
    if (sizes.items[i] != replaced)
      limit = calculate(arena, read_variable(promotion, sizes.items[i]), IR_ADD, limit);
    if (i < gauge->pointers.count || !gauge->anchors.items[i - gauge->pointers.count].link)
      draft_fact(promotion, size->variable, compare(arena, size, IR_LESS_EQUAL, limit));
    draft_assignment(promotion, sizes.items[i], size);
  }
}

// If there is at most one way to the holder, and none from the stored node, then whatever reaches
// the holder gains no more than the stored node's size.
bool link_new_node(Sizer *sizer, Gauge *gauge, const Draft *write, const Effect *effect,
                   const Link *link) {
  Promotion *promotion = sizer->promotion;
  Arena *arena = promotion->component->arena;
  Value holder = displaced(&promotion->places, effect->at, -link->offset);
  Value stored = effect->stored;
  if (!gauge->takes_nodes || !stored.node || stored.is_vague || holder.is_vague) return false;
  const IrVariableId unlinked[] = {unlinked_size(gauge, holder), unlinked_size(gauge, stored)};
  if (is_null(stored) && unlinked[0] != IR_NONE) {
    grow(sizer, gauge, number(arena, 0), IR_NONE);
    return true;
  }
  const IrExpression *growth = NULL;
  IrVariableId replaced = IR_NONE;
  if (unlinked[1] != IR_NONE && stored.node->birth > holder.node->birth) {
    growth = read_variable(promotion, unlinked[1]);
  } else if (unlinked[0] != IR_NONE && holder.node->birth > stored.node->birth && write->stored &&
             write->stored->op == IR_VARIABLE &&
             size_of(gauge, write->stored->variable) != IR_NONE) {
    growth = calculate(arena, read_variable(promotion, unlinked[0]), IR_ADD,
                       read_variable(promotion, size_of(gauge, write->stored->variable)));
    Terms terms = terms_of(write->address.expression);
    if (!terms.scaled && terms.offset == link->offset) replaced = size_of(gauge, terms.base);
  }
  Reliance reliance = {ITEM_ASSUMES, .variables = all_sizes(sizer, gauge)};
  MemoryAssumption shape = {MEMORY_BUILDS_TREE, .function = promotion->source->name,
                            .links = link_names(arena, gauge->measure)};
  reliance.assumption = keyed_assumption(promotion, shape);
  if (!growth || !rely_on(promotion, reliance, (Nodes){0})) return false;
  grow(sizer, gauge, growth, replaced);
  if (unlinked[0] != IR_NONE && holder.node->birth > stored.node->birth)
    set_size(sizer, gauge, unlinked[0], NULL);
  if (unlinked[1] != IR_NONE) set_size(sizer, gauge, unlinked[1], NULL);
  return true;
}
