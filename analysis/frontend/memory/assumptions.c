// Assumptions about memory: which are granted, where they are used, and what they are about.
//
// A grant protects a victim from every writer that is not likely to be its own. What is shown is
// made from the uses, so a promotion can rely on nothing that a user is not shown.
#include "promotion.h"

#include <string.h>

// Null if it cannot be named.
static const char *key_of(Promotion *promotion, const Reliance *reliance) {
  if (reliance->kind == ITEM_ASSUMES) return reliance->assumption->keys.items[0];
  if (!reliance->cell) return reliance->string ? "@strings" : "@links";
  const char *key = map_get(&promotion->keys, reliance->cell->id);
  if (key) return key;
  key = cell_path(promotion->arena, reliance->cell);
  if (key && reliance->cell->id != IR_NONE)
    map_put(promotion->arena, &promotion->keys, reliance->cell->id, key);
  return key;
}

bool may_reach(const Reliance *reliance, const Node *writer, Nodes holders) {
  if (reliance->kind == ITEM_SPARES_STRING && is_errno(writer)) return false;
  if (reliance->kind == ITEM_SPARES_LINK && writer->may_be_measured && !reliance->variables.count)
    return true;
  if (reliance->kind == ITEM_SPARES_LINK && !may_hold_links(writer, reliance->link)) return false;
  for (size_t i = 0; i < holders.count; i++)
    if (regions_may_share(writer, holders.items[i])) return true;
  return false;
}

static bool is_allowed(const Promotion *promotion, const char *key) {
  const Component *component = promotion->component;
  return key && (component->mode != MODE_ASSUMING || name_map_get(&component->granted, key));
}

const MemoryAssumption *keyed_assumption(Promotion *promotion, MemoryAssumption assumption) {
  Arena *arena = promotion->component->arena;
  assumption.keys = (Strings){0};
  vector_push(arena, &assumption.keys, memory_assumption_id(arena, &assumption));
  return arena_copy(arena, &assumption, sizeof assumption);
}

bool is_granted(const Promotion *promotion, const MemoryAssumption *keyed) {
  return is_allowed(promotion, keyed->keys.items[0]);
}

static bool is_refused(const Promotion *promotion, const Cell *cell) {
  const NameMap *refused = &promotion->component->refused;
  return cell && cell->access.member && refused->buckets.count &&
         name_map_get(refused, cell->access.member);
}

void note_intended(Promotion *promotion, const Reliance *reliance) {
  const char *key = promotion->is_drafting ? key_of(promotion, reliance) : NULL;
  if (key) name_map_put(promotion->arena, &promotion->intended, key, key);
}

bool rely_on(Promotion *promotion, Reliance reliance, Nodes holders) {
  Nodes writers = reliance.effect ? regions_of(reliance.effect->at) : (Nodes){0};
  for (size_t i = 0; i < (reliance.effect ? writers.count : 1); i++) {
    reliance.writer = reliance.effect ? writers.items[i] : NULL;
    if (reliance.effect && !may_reach(&reliance, reliance.writer, holders)) continue;
    const char *key = key_of(promotion, &reliance);
    if (is_refused(promotion, reliance.cell) || !is_allowed(promotion, key)) return false;
    if (is_invited(promotion, &reliance)) {
      note_intended(promotion, &reliance);
      return false;
    }
    if (promotion->is_drafting) vector_push(promotion->arena, &promotion->reliances, reliance);
  }
  return true;
}

void mark_reliances(Promotion *promotion, size_t first) {
  if (promotion->reliances.count == first) return;
  Draft *draft = add_draft(promotion, DRAFT_RELIANCE, ir_instruction(IR_ASSUME));
  draft->first = first;
  draft->count = promotion->reliances.count - first;
}

bool is_reported(const Promotion *promotion, const Reliance *reliance) {
  Mode mode = promotion->component->mode;
  return mode == MODE_ASSUMING || (mode == MODE_PROPOSING && reliance->is_needed);
}

bool is_private(const Reliance *reliance) {
  const Cell *cell = reliance->cell;
  return reliance->kind == ITEM_ASSUMES || !is_seen_by_callers(reliance->writer) ||
         (cell && (cell->id == IR_NONE || !is_known_at_entry(cell->node))) ||
         (reliance->string && !is_seen_by_callers(reliance->string));
}

const char *writer_name(Promotion *promotion, const Effect *effect, const Node *writer) {
  if (effect->array)
    return pointer_name(promotion->arena, (Value){effect->at.node->root, .member = effect->array});
  const char *region = node_name(promotion->arena, writer);
  if (region && regions_of(effect->at).count == 1) return region;
  const char *pointer = node_name(promotion->arena, effect->at.node->root);
  return pointer ? pointer : region;
}

// False if the name is null.
static bool list_name(Arena *arena, Strings *names, const char *name) {
  for (size_t i = 0; name && i < names->count; i++)
    if (strcmp(names->items[i], name) == 0) return true;
  if (name) vector_push(arena, names, string_copy(arena, name));
  return name != NULL;
}

static void add_writer(Promotion *promotion, MemoryWriters *writers, const Reliance *reliance) {
  Arena *arena = promotion->component->arena;
  if (reliance->writer->kind == NODE_CODE) {
    list_name(arena, &writers->functions, reliance->writer->name);
    return;
  }
  // An unknown region that is not born here has its name from a callee, where it means another
  // thing.
  const Node *pointer = reliance->effect->at.node->root;
  bool names_pointer = reliance->writer == reliance->string || !is_one_object(reliance->writer);
  const char *name = !is_one_object(pointer) ? NULL
                     : names_pointer         ? node_name(promotion->arena, pointer)
                                     : writer_name(promotion, reliance->effect, reliance->writer);
  writers->has_other_pointers |= !list_name(arena, &writers->pointers, name);
}

// The function itself gives a new value to a pointer on the path by which the node is named.
static bool is_moved(const Node *node) {
  for (const Cell *cell = node->cell; cell; cell = cell->node->cell)
    if (cell->is_written) return true;
  return false;
}

// Null for a struct that only holds the string, and for a callee's pointer.
static const char *string_name(Arena *arena, const Node *string) {
  if (!is_one_object(string) || string->stride > 1) return NULL;
  const char *name = node_name(arena, string);
  return name && is_moved(string) ? string_format(arena, "old(%s)", name) : name;
}

static void add_reliance(Promotion *promotion, MemoryAssumption *assumption,
                         const Reliance *reliance) {
  Arena *arena = promotion->component->arena;
  if (reliance->kind == ITEM_ASSUMES) {
    *assumption = *reliance->assumption;
    return;
  }
  const char *key = key_of(promotion, reliance);
  list_name(arena, &assumption->keys, key);
  add_writer(promotion, &assumption->writers, reliance);
  if (reliance->cell) {
    assumption->form = MEMORY_KEEPS_VALUES;
    list_name(arena, &assumption->objects,
              is_moved(reliance->cell->node) ? moved_cell_path(promotion->arena, reliance->cell)
                                             : key);
  } else if (reliance->string) {
    // One string with no name makes it an assumption about all.
    bool is_about_all = assumption->form == MEMORY_KEEPS_STRINGS && !assumption->objects.count;
    assumption->form = MEMORY_KEEPS_STRINGS;
    if (is_about_all ||
        !list_name(arena, &assumption->objects, string_name(promotion->arena, reliance->string)))
      assumption->objects.count = 0;
  } else {
    assumption->form = MEMORY_KEEPS_LINKS;
    list_name(arena, &assumption->links, reliance->link->access.member);
  }
}

// One assumption for the reliances that protect each object, which are granted or refused together.
// It says that none of its writers changes any of its cells, so a cell that some write is meant for
// stands alone.
static MemoryAssumptions group_reliances(Promotion *promotion, bool only_private) {
  Arena *arena = promotion->arena;
  VECTOR(MemoryAssumption *) groups = {0};
  NameMap by_name = {0};
  Map by_node = {0};
  for (size_t i = 0; i < promotion->reliances.count; i++) {
    const Reliance *reliance = &promotion->reliances.items[i];
    if (!is_reported(promotion, reliance) || (only_private && !is_private(reliance))) continue;
    bool is_shared = reliance->cell && !is_an_aim(promotion, reliance->cell) &&
                     !name_map_get(&promotion->intended, key_of(promotion, reliance));
    const Node *object = is_shared ? reliance->cell->node->root : NULL;
    MemoryAssumption *group = object ? map_get(&by_node, object->id) : NULL;
    const char *name = NULL;
    if (!group) {
      name = object ? object_name(arena, object) : NULL;
      if (!name) name = key_of(promotion, reliance);
      group = name_map_get(&by_name, name);
    }
    if (!group) {
      group = arena_new(arena, MemoryAssumption);
      name_map_put(arena, &by_name, name, group);
      vector_push(arena, &groups, group);
    }
    if (object) map_put(arena, &by_node, object->id, group);
    add_reliance(promotion, group, reliance);
  }
  MemoryAssumptions assumptions = {0};
  for (size_t i = 0; i < groups.count; i++) vector_push(arena, &assumptions, *groups.items[i]);
  return assumptions;
}

const MemoryAssumption *private_assumption(Promotion *promotion) {
  MemoryAssumptions all = group_reliances(promotion, true);
  if (!all.count) return NULL;
  MemoryAssumption whole = all.count == 1 ? all.items[0] : (MemoryAssumption){0};
  if (all.count > 1) whole.form = MEMORY_AS_IN_CALLEE;
  for (size_t i = 0; all.count > 1 && i < all.count; i++) {
    const MemoryAssumption *each = &all.items[i];
    if (each->form != MEMORY_BUILDS_TREE && each->form != MEMORY_AS_IN_CALLEE_SHAPES) continue;
    whole.form = MEMORY_AS_IN_CALLEE_SHAPES;
    for (size_t k = 0; k < each->links.count; k++)
      list_name(promotion->arena, &whole.links, each->links.items[k]);
  }
  if (!whole.function) whole.function = promotion->source->name;
  return arena_copy(promotion->arena, &whole, sizeof whole);
}

MemoryAssumptions list_assumptions(Promotion *promotion) {
  Arena *arena = promotion->component->arena;
  MemoryAssumptions assumptions = {0};
  for (size_t i = 0; i < promotion->items.count; i++) {
    const Item *item = &promotion->items.items[i];
    if (item->assumption && bitset_has(promotion->inputs, item->variable))
      vector_push(arena, &assumptions, *item->assumption);
  }
  MemoryAssumptions groups = group_reliances(promotion, false);
  for (size_t i = 0; i < groups.count; i++) vector_push(arena, &assumptions, groups.items[i]);
  return assumptions;
}
