// What a function's callers must know of it, in terms that they can map onto their own.
#include "promotion.h"

#include "summa/hash.h"

#include <string.h>

enum {
  OUTPUT_LIMIT = 16,
  FRESH_LIMIT = 4,    // new objects that are told apart
  CONSTANT_LIMIT = 4, // read-only objects that a pointer is said to point into
  WRITE_LIMIT = 256,
  LOAN_LIMIT = 24, // of addresses, and of callbacks' writes
};

static const Path *keep_path(Arena *arena, Path path) {
  return arena_copy(arena, &path, sizeof path);
}

// The new object that the function returns whenever it does not return null.
static bool is_returned_object(const Promotion *promotion, const Node *node) {
  const Outcome *returned = &promotion->returned;
  return returned->is_seen && !returned->varies && returned->value.node == node &&
         !returned->value.offset && returned->regions.count == 1 &&
         returned->regions.items[0]->kind == NODE_FRESH;
}

// Of a region, or of the returned object.
static const Path *path_of(Promotion *promotion, Node *node) {
  Arena *arena = promotion->arena;
  if (node->kind == NODE_PARAMETER)
    return keep_path(arena, (Path){PATH_PARAMETER, .index = (uint32_t)node->key.parts[0]});
  if (node->kind == NODE_ENTRY) {
    Location location = cell_location(promotion, node->cell);
    return keep_path(
        arena, (Path){PATH_CONTENT, .location = arena_copy(arena, &location, sizeof location)});
  }
  if (is_known_at_entry(node)) return keep_path(arena, (Path){PATH_GLOBAL, .symbol = node->symbol});
  Path path = {node->kind == NODE_CODE ? PATH_CODE : PATH_UNKNOWN, .is_new = node->is_new,
               .name = node->kind >= NODE_UNKNOWN ? node->name : NULL};
  for (uint32_t i = 0; path.kind == PATH_CODE && i < promotion->source->parameter_count; i++) {
    const char *name = promotion->source->variables.items[i].name;
    if (name && path.name && strcmp(name, path.name) == 0) path.index = i + 1;
  }
  return keep_path(arena, path);
}

Location location_of(Promotion *promotion, Node *node, int64_t offset) {
  return (Location){.base = path_of(promotion, node), .offset = offset};
}

Location pointer_location(Promotion *promotion, Value pointer) {
  Location location = location_of(promotion, pointer.node, pointer.offset);
  location.access.member = pointer.member;
  if (!pointer.member || !*pointer.member) return location;
  location.access.view = pointer.view;
  location.access.target = pointer.target;
  return location;
}

Location cell_location(Promotion *promotion, const Cell *cell) {
  Location location = location_of(promotion, cell->node, cell->offset);
  if (!is_known_at_entry(cell->node))
    location.base = keep_path(promotion->arena, (Path){.kind = PATH_RESULT});
  location.access = cell->access;
  return location;
}

static Location effect_location(Promotion *promotion, const Effect *effect, Node *region) {
  Location location = location_of(promotion, region, 0);
  location.is_vague =
      effect->at.is_vague || effect->at.node != region || !is_known_at_entry(region);
  location.offset = location.is_vague ? 0 : effect->at.offset;
  location.size = location.is_vague ? 0 : effect->size;
  location.sets_only_null = sets_only_null(effect);
  location.may_extend = effect->may_extend;
  location.access = effect->access;
  location.access.member =
      location.is_vague && effect->at.node->root == region ? effect->array : NULL;
  location.access.stride = 0;
  location.access.view = location.access.target = NULL;
  location.access.field = location.access.owner = NULL;
  if (location.base->kind == PATH_UNKNOWN) {
    const char *name = writer_name(promotion, effect, region);
    location.base =
        keep_path(promotion->arena, (Path){PATH_UNKNOWN, .is_new = region->is_new, .name = name});
  }
  return location;
}

static void describe_pointer(Promotion *promotion, const Outcome *outcome, Nodes *fresh,
                             Item *item) {
  Value value = outcome->value;
  item->may_be_end = outcome->may_be_end;
  if (outcome->is_seen && !outcome->varies && is_known_at_entry(value.node))
    item->value = pointer_location(promotion, value);
  for (size_t i = 0; i < outcome->regions.count; i++) {
    Node *region = outcome->regions.items[i];
    Path path = *path_of(promotion, region);
    if (region->kind == NODE_FRESH) {
      add_nodes(promotion->arena, fresh, region->regions);
      path = (Path){PATH_FRESH, .escapes = region->escapes};
      while (fresh->items[path.index] != region) path.index++;
      path.index %= FRESH_LIMIT;
    } else if (is_read_only(region) && outcome->regions.count > CONSTANT_LIMIT) {
      path = (Path){.kind = PATH_UNKNOWN};
    }
    vector_push(promotion->arena, &item->regions, keep_path(promotion->arena, path));
  }
}

// A record that is passed by value, unlike the one that is returned, is of no use to the caller.
static bool is_own_copy(const Node *node) {
  return node->is_record && !(node->name && strcmp(node->name, "return") == 0);
}

static void offer_outputs(Promotion *promotion) {
  Bitset steering = find_seeds(promotion, SEEDS_COST);
  Bitset tested = find_seeds(promotion, SEEDS_BRANCHES);
  if (promotion->places.cells.count > OUTPUT_LIMIT) {
    add_sources(promotion, steering, false);
    add_sources(promotion, tested, false);
  }
  size_t count = 0;
  for (int rank = 0; rank < 4; rank++)
    for (size_t i = 0; i < promotion->places.cells.count && count < OUTPUT_LIMIT; i++) {
      const Cell *cell = promotion->places.cells.items[i];
      if (cell->variable == IR_NONE || !cell->is_written || is_own_copy(cell->node)) continue;
      bool steers = bitset_has(steering, cell->variable) || is_input_length(cell->node);
      int own_rank = steers ? 0 : 2 - bitset_has(tested, cell->variable);
      if (is_element(&cell->access)) own_rank = 3;
      if (own_rank != rank ||
          !(is_known_at_entry(cell->node) || is_returned_object(promotion, cell->node)))
        continue;
      count++;
      vector_push(promotion->arena, &promotion->items,
                  (Item){.kind = ITEM_CELL_OUT,
                         .at = cell_location(promotion, cell),
                         .rests_on_restrict = cell->rests_on_restrict,
                         .variable = cell->variable});
    }
}

void offer_cells(Promotion *promotion) {
  Arena *arena = promotion->component->arena;
  if (promotion->component->is_coarse) return;
  for (size_t i = 0; i < promotion->places.cells.count; i++) {
    const Cell *cell = promotion->places.cells.items[i];
    if (cell->variable != IR_NONE && is_known_at_entry(cell->node) && !cell->has_initial &&
        promotion->function->variables.items[cell->variable].name)
      vector_push(promotion->arena, &promotion->items,
                  (Item){ITEM_CELL_IN, cell_location(promotion, cell), .variable = cell->variable});
  }
  for (size_t i = 0; i < promotion->places.nodes.count; i++) {
    Node *node = promotion->places.nodes.items[i];
    if (node->kind != NODE_SYMBOL || !node->is_compared || node->variable == IR_NONE ||
        !node->name || !is_known_at_entry(node) || is_read_only(node))
      continue;
    IrVariable *variable = &promotion->function->variables.items[node->variable];
    variable->name = string_format(arena, "&%s", node->name);
    variable->role = IR_CELL;
    vector_push(
        promotion->arena, &promotion->items,
        (Item){ITEM_ADDRESS_IN, location_of(promotion, node, 0), .variable = node->variable});
  }
  if (!promotion->component->starts_program) offer_outputs(promotion);
}

static Item write_of_everything(Arena *arena) {
  Location at = {keep_path(arena, (Path){.kind = PATH_CODE}), .is_vague = true,
                 .access = byte_access()};
  return (Item){.kind = ITEM_WRITE, .at = at, .is_catch_all = true};
}

Usage signature_of(Arena *arena, const IrFunction *function, bool may_do_anything) {
  Usage usage = {.has_result = function->result != IR_NONE};
  for (size_t i = 0; i < function->parameter_count; i++)
    vector_push(arena, &usage.parameters,
                (Parameter){function->variables.items[i].type, may_do_anything, may_do_anything});
  if (usage.has_result) usage.result = function->variables.items[function->result].type;
  if (may_do_anything)
    vector_push(arena, &usage.items, write_of_everything(arena));
  else if (usage.has_result && usage.result.kind == IR_POINTER)
    vector_push(arena, &usage.items, (Item){.kind = ITEM_RESULT});
  return usage;
}

static uint64_t effect_hash(const Effect *effect, const Node *region) {
  const IrAccess *access = &effect->access;
  bool is_exact = effect->at.node == region && !effect->at.is_vague;
  const uint64_t parts[] = {is_exact,
                            sets_only_null(effect),
                            effect->may_extend,
                            is_exact ? (uint64_t)effect->at.offset : 0,
                            effect->size,
                            access->size,
                            access->bit_offset,
                            access->type.bits,
                            access->type.kind,
                            access->aliases_all,
                            access->record_offset,
                            access->record ? hash_string(access->record) : 0,
                            effect->array ? hash_string(effect->array) : 0};
  uint64_t hash = region->id;
  for (size_t i = 0; i < sizeof parts / sizeof *parts; i++) hash = hash_mix(hash, parts[i]);
  return hash;
}

// Past the limit, only parameters keep their own writes: the rest is all that code can reach.
static void add_writes(Promotion *promotion, Usage *usage) {
  Map seen = {0};
  size_t count = 0;
  for (size_t i = 0; i < promotion->effects.count; i++) {
    const Effect *effect = &promotion->effects.items[i];
    Nodes regions = regions_of(effect->at);
    for (size_t r = 0; r < regions.count; r++) {
      Node *region = regions.items[r];
      if (is_read_only(region) || !is_seen_by_callers(region)) continue;
      uint64_t hash = effect_hash(effect, region);
      if (map_get(&seen, hash)) continue;
      map_put(promotion->arena, &seen, hash, region);
      bool is_listed =
          ++count <= WRITE_LIMIT || region->kind == NODE_PARAMETER || is_input_length(region);
      vector_push(promotion->arena, &usage->items,
                  is_listed ? (Item){ITEM_WRITE, .at = effect_location(promotion, effect, region)}
                            : write_of_everything(promotion->arena));
    }
  }
}

static void add_loans(Promotion *promotion, Usage *usage, Loans loans) {
  for (size_t i = 0, count = 0; i < loans.count && count < LOAN_LIMIT; i++) {
    const Loan *loan = &loans.items[i];
    Node *node = loan->at.node ? loan->at.node->root : NULL;
    if (node && !is_known_at_entry(node)) continue;
    Item item = {ITEM_LOAN, .loan = loan->kind};
    // A callback's write with no place is to whatever it is given.
    item.at.base =
        node ? path_of(promotion, node) : keep_path(promotion->arena, (Path){.kind = PATH_UNKNOWN});
    item.at.access = (IrAccess){.record = loan->access.record,
                                .record_offset = loan->access.record_offset,
                                .member = node == loan->at.node ? loan->at.member : NULL};
    if (loan->code) item.value = location_of(promotion, loan->code, 0);
    vector_push(promotion->arena, &usage->items, item);
    count++;
  }
}

// The writers need no listing: they are among the function's writes.
static void add_reliances(Promotion *promotion, Usage *usage) {
  Map seen = {0};
  for (size_t i = 0; i < promotion->reliances.count; i++) {
    const Reliance *reliance = &promotion->reliances.items[i];
    if (!is_reported(promotion, reliance) || is_private(reliance)) continue;
    Item item = {.kind = reliance->kind};
    uint64_t victim = reliance->cell     ? reliance->cell->id
                      : reliance->string ? reliance->string->id
                                         : hash_string(reliance->link->access.member) +
                                               (uint64_t)reliance->link->offset;
    if (map_get(&seen, hash_mix(item.kind, victim))) continue;
    map_put(promotion->arena, &seen, hash_mix(item.kind, victim), reliance);
    if (reliance->cell)
      item.at = cell_location(promotion, reliance->cell);
    else if (reliance->string)
      item.at = location_of(promotion, reliance->string, 0);
    else
      vector_push(promotion->arena, &item.measure, *reliance->link);
    vector_push(promotion->arena, &usage->items, item);
  }
  const MemoryAssumption *rest = private_assumption(promotion);
  if (rest) vector_push(promotion->arena, &usage->items, (Item){ITEM_ASSUMES, .assumption = rest});
}

Usage make_usage(Promotion *promotion) {
  Usage usage = signature_of(promotion->arena, promotion->source, promotion->component->is_coarse);
  add_reliances(promotion, &usage);
  if (promotion->component->is_coarse) return usage;
  Nodes fresh = {0};
  if (usage.items.count && usage.items.items[0].kind == ITEM_RESULT)
    describe_pointer(promotion, &promotion->result, &fresh, &usage.items.items[0]);
  for (IrVariableId i = 0; i < usage.parameters.count; i++) {
    usage.parameters.items[i].escapes = parameter_node(&promotion->places, i)->escapes;
    usage.parameters.items[i].steers = bitset_has(promotion->steering, i);
  }
  usage.descent = promotion->descent;
  usage.returns_new = promotion->returns_new;
  usage.blanks = promotion->blanks;
  usage.assumes_for_cost = promotion->assumes_for_cost;
  usage.compares_addresses = promotion->compares_addresses;
  for (size_t i = 0; i < promotion->items.count; i++) {
    Item item = promotion->items.items[i];
    bool is_input = item.kind < ITEM_CELL_OUT;
    if (is_input && !bitset_has(promotion->inputs, item.variable)) continue;
    item.steers = is_input && bitset_has(promotion->steering, item.variable);
    if (item.kind == ITEM_CELL_OUT && item.at.access.type.kind == IR_POINTER)
      describe_pointer(promotion, &promotion->outcomes[cell_of(promotion, item.variable)->id],
                       &fresh, &item);
    vector_push(promotion->arena, &usage.items, item);
  }
  add_writes(promotion, &usage);
  add_loans(promotion, &usage, promotion->loans);
  add_loans(promotion, &usage, promotion->callback_writes);
  add_loans(promotion, &usage, promotion->aims);
  return usage;
}
