// Which cells a function may change, and so which paths may come to lead elsewhere.
#include "promotion.h"

static bool may_be_written(Promotion *promotion, Cell *cell) {
  for (size_t i = 0; !cell->is_written && i < promotion->effects.count; i++)
    if (cell_overlap(&promotion->places, &promotion->effects.items[i], cell) != OVERLAP_NONE)
      return true;
  return cell->is_written;
}

// A size rests on bytes that are no cells, so any write that a caller could see counts.
static bool writes_older_memory(const Promotion *promotion) {
  for (size_t i = 0; i < promotion->effects.count; i++) {
    Nodes regions = regions_of(promotion->effects.items[i].at);
    for (size_t r = 0; r < regions.count; r++)
      if (is_seen_by_callers(regions.items[r]) && !is_errno(regions.items[r]) &&
          !is_input_length(regions.items[r]))
        return true;
  }
  return false;
}

const LaterName *find_later_names(Promotion *promotion) {
  Arena *arena = promotion->component->arena;
  const IrFunction *function = promotion->function;
  LaterName *names = arena_array(arena, LaterName, function->variables.count);
  for (size_t i = 0; i < function->variables.count; i++)
    names[i].path = function->variables.items[i].name;
  bool sizes_may_change = writes_older_memory(promotion);
  for (size_t i = 0; i < promotion->items.count; i++)
    if (promotion->items.items[i].kind == ITEM_SIZE_IN)
      names[promotion->items.items[i].variable].may_change = sizes_may_change;

  // The cell that holds a pointer is older than those under it.
  bool *may_change = arena_array(promotion->arena, bool, promotion->places.cells.count);
  for (size_t i = 0; i < promotion->places.cells.count; i++) {
    Cell *cell = promotion->places.cells.items[i];
    if (!is_known_at_entry(cell->node) && cell->node->kind != NODE_SYMBOL) continue;
    bool has_moved = cell->node->cell && may_change[cell->node->cell->id];
    may_change[i] = has_moved || may_be_written(promotion, cell);
    if (cell->variable == IR_NONE) continue;
    names[cell->variable].may_change = may_change[i];
    if (has_moved)
      names[cell->variable].path = string_copy(arena, moved_cell_path(promotion->arena, cell));
  }
  return names;
}
