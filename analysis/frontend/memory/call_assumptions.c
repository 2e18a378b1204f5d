// What a callee assumes, in the caller's terms: there it holds, is assumed in turn, or is refused.
#include "calls.h"

// Whether one path goes on from the other.
static bool is_related(const Path *one, const Path *other) {
  for (int turn = 0; turn < 2; turn++)
    for (const Path *path = turn ? one : other; path;
         path = path->kind == PATH_CONTENT ? path->location->base : NULL)
      if (same_path(path, turn ? other : one)) return true;
  return false;
}

// The callee took such a write to hit its victim, and so assumed nothing of it.
static bool was_heeded(const Item *write, const Item *victim) {
  if (write->at.base->kind == PATH_CODE && !write->at.base->name) return !write->is_catch_all;
  if (victim->kind == ITEM_SPARES_STRING) return false;
  const IrAccess *access =
      victim->measure.count ? &victim->measure.items->access : &victim->at.access;
  if (!types_may_alias(&write->at.access, access)) return true;
  if (victim->kind == ITEM_SPARES_LINK)
    return same_record(&write->at.access, access) && !write->at.base->is_new;
  if (same_path(write->at.base, victim->at.base))
    return !is_beside(write->at.access.member, access->member);
  return (same_record(&write->at.access, access) && is_related(write->at.base, victim->at.base));
}

// Where the caller has no cell, one that is not tracked stands in.
static Cell *victim_cell(Call *call, const Location *location) {
  Arena *arena = call->promotion->arena;
  Cell *cell = locate_cell(call, location, CELL_TO_READ);
  if (cell) return cell;
  Value at = settled(call->promotion, locate(call, location), VICTIM_TAG + call->stand_ins++);
  cell = arena_new(arena, Cell);
  *cell = (Cell){.id = IR_NONE,
                 .node = at.node,
                 .offset = at.offset,
                 .access = access_from_node(arena, at, &location->access)};
  return cell;
}

static bool share_region(Value one, Value other) {
  Nodes regions = regions_of(one);
  for (size_t i = 0; i < regions.count; i++)
    if (is_one_object(regions.items[i]) && has_node(regions_of(other), regions.items[i]))
      return true;
  return false;
}

// The callee took for two strings what is one, and the write does not keep behind the walk.
static bool overruns_string(Call *call, const Item *write, const Effect *effect,
                            const Item *victim) {
  if (is_related(write->at.base, victim->at.base)) return false;
  Value writer = resolve_path(call, write->at.base);
  Value string = resolve_path(call, victim->at.base);
  if (effect->may_extend && share_region(writer, string)) return true;
  return !call->is_member && writer.node == string.node && !writer.is_vague && !string.is_vague &&
         writer.offset >= string.offset;
}

// The callee took the write to be to no node, and it is to one of a list that the callee is given.
static bool relinks_input(Call *call, const Effect *effect, const Link *link) {
  if (is_through_link(effect, link)) return true;
  for (size_t i = 0; overwrites_link(effect, link) && i < call->usage->items.count; i++) {
    const Item *size = &call->usage->items.items[i];
    if (size->kind == ITEM_SIZE_IN && size->measure.count &&
        share_region(effect->at, locate(call, &size->at)))
      return true;
  }
  return false;
}

static bool inherit(Call *call, const Item *victim, const Effect *effects) {
  Promotion *promotion = call->promotion;
  Reliance reliance = {.kind = victim->kind, .link = victim->measure.items};
  if (victim->kind == ITEM_ASSUMES) {
    reliance.assumption = keyed_assumption(promotion, *victim->assumption);
    return call->is_self || rely_on(promotion, reliance, (Nodes){0});
  }
  if (victim->kind == ITEM_SPARES_CELL) reliance.cell = victim_cell(call, &victim->at);
  Nodes holders =
      regions_of(victim->at.base ? locate(call, &victim->at)
                                 : unknown_value(&promotion->places, NODE_UNKNOWN, NULL));
  for (size_t i = 0; i < call->usage->items.count; i++) {
    const Item *write = &call->usage->items.items[i];
    if (write->kind != ITEM_WRITE || was_heeded(write, victim)) continue;
    reliance.effect = &effects[i];
    Overlap overlap = reliance.cell ? cell_overlap(&promotion->places, &effects[i], reliance.cell)
                                    : OVERLAP_POSSIBLE;
    if (overlap == OVERLAP_LIKELY ||
        (victim->kind == ITEM_SPARES_STRING && overruns_string(call, write, &effects[i], victim)) ||
        (victim->kind == ITEM_SPARES_LINK && relinks_input(call, &effects[i], reliance.link)))
      return false;
    for (size_t h = 0; overlap == OVERLAP_POSSIBLE && h < holders.count; h++) {
      if (victim->kind == ITEM_SPARES_STRING) reliance.string = holders.items[h];
      if (!rely_on(promotion, reliance, holders.items[h]->regions)) return false;
    }
  }
  return true;
}

bool take_on_assumptions(Call *call) {
  Promotion *promotion = call->promotion;
  const Usage *usage = call->usage;
  Effect *effects = arena_array(promotion->arena, Effect, usage->items.count);
  for (size_t i = 0; i < usage->items.count; i++) {
    const Item *item = &usage->items.items[i];
    if (item->kind == ITEM_WRITE) effects[i] = map_effect(call, &item->at);
    if (item->kind < ITEM_SPARES_CELL || inherit(call, item, effects)) continue;
    const char *member = item->at.access.member;
    if (call->is_member && promotion->is_drafting && member)
      name_map_put(promotion->component->arena, &promotion->component->refused, member, member);
    promotion->reliances.count = call->first_reliance;
    return false;
  }
  return true;
}
