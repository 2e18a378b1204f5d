// The alias analysis: which cells a write may change, in a run that has no undefined behaviour.
#include "places.h"

#include <string.h>

// C's effective types, with all pointers taken as one type and all integers of a size as another.
// Two members of structs are the same scalar only if they are the same member.
bool types_may_alias(const IrAccess *left, const IrAccess *right) {
  if (left->aliases_all || right->aliases_all) return true;
  if (left->record && right->record)
    return left->record_offset == right->record_offset && same_record(left, right);
  return left->type.kind == right->type.kind &&
         (left->size == right->size || left->type.kind == IR_OPAQUE);
}

static bool is_anywhere(const Node *region) { return region->kind >= NODE_UNKNOWN; }

// Born during this call, so no pointer from before it leads there.
static bool is_local(const Node *region) {
  return region->kind == NODE_FRESH ||
         (region->kind == NODE_SYMBOL && region->symbol.kind == IR_STACK);
}

static bool may_share_but_for_restrict(const Node *one, const Node *other) {
  if (is_local(one)) return is_anywhere(other) && one->escapes;
  if (is_local(other)) return is_anywhere(one) && other->escapes;
  if (other->kind == NODE_SYMBOL)
    return one->kind != NODE_SYMBOL && may_share_but_for_restrict(other, one);
  if (one->kind != NODE_SYMBOL) return true;
  // What is left to read can only shrink behind our back, and an upper bound on it serves.
  if (is_input_length(one)) return false;
  return one->symbol.may_escape || one->escapes || other->kind == NODE_CODE;
}

// Only an unknown pointer can be based on a `restrict` parameter without showing it.
static bool is_shielded(const Node *region, const Node *from) {
  return region->is_restrict && !(region->escapes && is_anywhere(from));
}

bool regions_may_share(const Node *written, const Node *read) {
  if (is_read_only(written) || is_read_only(read)) return false;
  return written == read || (may_share_but_for_restrict(written, read) &&
                             !is_shielded(written, read) && !is_shielded(read, written));
}

typedef struct {
  IrValue begin, end; // in bits
} Extent;

static Extent extent(int64_t offset, uint64_t size, const IrAccess *access, bool counts_bits) {
  Extent bytes = {(IrValue)offset * 8, size ? ((IrValue)offset + size) * 8 : (IrValue)1 << 100};
  if (!counts_bits || !access->is_bit_field || size != access->size) return bytes;
  return (Extent){bytes.begin + access->bit_offset,
                  bytes.begin + access->bit_offset + access->type.bits};
}

static bool extents_meet(const Places *places, const Effect *effect, const Cell *cell) {
  bool counts_bits = !places->function->is_big_endian ||
                     (effect->at.offset == cell->offset && effect->size == cell->access.size);
  Extent written = extent(effect->at.offset, effect->size, &effect->access, counts_bits);
  Extent read = extent(cell->offset, cell->access.size, &cell->access, counts_bits);
  return written.begin < read.end && read.begin < written.end;
}

// A struct's member does not start past the end of its object. A flexible one may start at it.
static bool fits_in(const IrAccess *access, const Node *region) {
  if (is_errno(region)) return !access->record && access->size == region->symbol.size;
  return region->kind != NODE_SYMBOL || !region->symbol.size || !access->record ||
         access->aliases_all || access->record_offset <= region->symbol.size;
}

// A path that comes round to the struct that it started from is mostly a way back.
static bool leads_to(const Node *start, const Node *end) {
  while (end != start && end->cell) end = end->cell->node;
  return end == start;
}

bool is_beside(const char *array, const char *member) {
  return array && member && !strchr(member, '[');
}

Overlap cell_overlap(const Places *places, const Effect *effect, Cell *cell) {
  if (effect->at.node == cell->node && !effect->at.is_vague)
    return extents_meet(places, effect, cell) ? OVERLAP_LIKELY : OVERLAP_NONE;
  if (!types_may_alias(&effect->access, &cell->access)) return OVERLAP_NONE;
  Overlap overlap = OVERLAP_NONE;
  Nodes writers = regions_of(effect->at);
  Nodes holders = cell->node->root->regions;
  for (size_t w = 0; w < writers.count; w++)
    for (size_t h = 0; h < holders.count; h++) {
      const Node *writer = writers.items[w];
      const Node *holder = holders.items[h];
      if (!fits_in(&effect->access, holder) || !fits_in(&cell->access, writer)) continue;
      if (!regions_may_share(writer, holder)) {
        cell->rests_on_restrict |= writer->is_restrict || holder->is_restrict;
        continue;
      }
      bool is_own = writer == holder || (same_record(&effect->access, &cell->access) &&
                                         (leads_to(writer, holder) || leads_to(holder, writer)));
      bool is_in_array =
          effect->at.node->root == cell->node && is_beside(effect->array, cell->access.member);
      if (is_own && !is_in_array) return OVERLAP_LIKELY;
      overlap = OVERLAP_POSSIBLE;
    }
  return overlap;
}
