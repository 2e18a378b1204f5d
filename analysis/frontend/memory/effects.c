// What a write does to the cells that it may touch.
#include "promotion.h"

enum { COMPARISON_LIMIT = 4 }; // for one store

Effect byte_effect(Value at, uint64_t size) {
  return (Effect){at, size, .access = byte_access(), .may_extend = at.node->may_be_end};
}

bool sets_only_null(const Effect *effect) {
  return effect->access.record && (effect->clears || effect->sets_only_null);
}

static bool is_whole_scalar(const IrAccess *access) {
  return !access->is_bit_field && access->type.kind != IR_OPAQUE;
}

static bool has_same_bits(const Write *write, const Cell *cell) {
  const Effect *effect = write->effects;
  return write->cell && effect->size == effect->access.size && is_whole_scalar(&effect->access) &&
         is_whole_scalar(&cell->access) && effect->access.size == cell->access.size &&
         effect->access.type.bits == cell->access.type.bits;
}

// Callers can tell whether such a pointer equals another.
static bool has_known_address(const Node *node) {
  return node->kind != NODE_ENTRY && is_known_at_entry(node);
}

// Two scalars of one effective type are either the same object or apart, so their addresses tell.
static bool hits_by_address(const Write *write, const Cell *cell) {
  return has_same_bits(write, cell) && has_known_address(write->cell->node) &&
         has_known_address(cell->node) && write->cell->node != cell->node &&
         (cell->access.size == 1 ||
          (!cell->access.aliases_all && !write->effects->access.aliases_all));
}

// The new value of `cell` after a store that may hit it, or null if that is lost.
static const IrExpression *after_store(Promotion *promotion, const Write *write, Cell *cell,
                                       size_t *comparisons) {
  Arena *arena = promotion->component->arena;
  if (!has_same_bits(write, cell)) return NULL;
  const IrExpression *stored = converted(arena, write->stored, cell->access.type);
  if (write->cell->node == cell->node && write->cell->offset == cell->offset) return stored;
  if (!hits_by_address(write, cell) || ++*comparisons > COMPARISON_LIMIT) return NULL;
  cell->node->is_compared = write->cell->node->is_compared = promotion->compares_addresses = true;
  const IrExpression *hit = calculate(arena, node_address(promotion, write->cell->node), IR_ADD,
                                      number(arena, write->cell->offset - cell->offset));
  return choose(arena, compare(arena, hit, IR_EQUAL, node_address(promotion, cell->node)), stored,
                read_variable(promotion, cell->variable));
}

// Whether the write leaves the cell alone, by the rules of C or by a granted assumption.
static bool survives(Promotion *promotion, const Write *write, Cell *cell) {
  size_t first = promotion->reliances.count;
  bool is_spared = true;
  for (size_t i = 0; i < write->count; i++) {
    Overlap overlap = cell_overlap(&promotion->places, &write->effects[i], cell);
    if (overlap == OVERLAP_NONE) continue;
    Reliance reliance = {.kind = ITEM_SPARES_CELL, .cell = cell, .effect = &write->effects[i]};
    if (promotion->is_drafting) vector_push(promotion->arena, &reliance.variables, cell->variable);
    if (overlap == OVERLAP_LIKELY && write->effects[i].array) note_intended(promotion, &reliance);
    is_spared = promotion->component->mode != MODE_PLAIN;
    if (overlap == OVERLAP_LIKELY || (!is_spared && !promotion->is_drafting) ||
        !rely_on(promotion, reliance, cell->node->root->regions)) {
      promotion->reliances.count = first;
      return false;
    }
  }
  return is_spared;
}

void apply_write(Promotion *promotion, Write write) {
  meet_new_cells(promotion);
  bool is_drafting = promotion->is_drafting;
  if (is_drafting) {
    write.effects = arena_copy(promotion->arena, write.effects, write.count * sizeof(Effect));
    for (size_t i = 0; i < write.count; i++)
      vector_push(promotion->arena, &promotion->effects, write.effects[i]);
    Draft *draft = add_draft(promotion, DRAFT_WRITE,
                             instruction_of(IR_LOST, IR_NONE, IR_NONE, NULL, write.cause));
    draft->effects = write.effects;
    draft->count = write.count;
    draft->address = (Pointer){write.address, write.at};
    draft->made = write.made;
    draft->root = write.root;
    draft->stored = write.stored;
  }
  size_t first_reliance = promotion->reliances.count;
  size_t comparisons = 0;
  IrVariableIds lost = {0};
  for (size_t i = 0; i < promotion->places.cells.count; i++) {
    Cell *cell = promotion->places.cells.items[i];
    bool is_tracked = is_drafting && cell->variable != IR_NONE;
    if (cell == write.cell || (!promotion->contents[i] && !is_tracked)) continue;
    if (survives(promotion, &write, cell)) continue;
    promotion->contents[i] = NULL;
    if (!is_tracked) continue;
    const IrExpression *value = after_store(promotion, &write, cell, &comparisons);
    if (value)
      draft_assignment(promotion, cell->variable, value);
    else
      vector_push(promotion->arena, &lost, cell->variable);
  }
  draft_loss(promotion, lost, write.cause);
  mark_reliances(promotion, first_reliance);
}
