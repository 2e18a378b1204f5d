// Interning of nodes and cells.
#include "places.h"

#include "summa/hash.h"
#include "summa/memory.h"

#include <string.h>

#define INPUT_LINK "@"

enum { PATH_DEPTH_LIMIT = 3, UNKNOWN_LIMIT = 6, REGION_LIMIT = 256 };

Node *find_node(Places *places, NodeKind kind, NodeKey key, uint32_t birth) {
  uint64_t hash = kind;
  for (size_t i = 0; i < 5; i++) hash = hash_mix(hash, key.parts[i]);
  Node *first = map_get(&places->nodes_by_hash, hash);
  for (Node *node = first; node; node = node->next_with_hash)
    if (node->kind == kind && memcmp(&node->key, &key, sizeof key) == 0) return node;

  Node *node = arena_new(places->arena, Node);
  *node = (Node){.kind = kind,
                 .key = key,
                 .next_with_hash = first,
                 .id = (uint32_t)places->nodes.count,
                 .birth = birth,
                 .root = node,
                 .symbol_id = IR_NONE,
                 .variable = IR_NONE};
  if (kind >= NODE_PARAMETER) vector_push(places->arena, &node->regions, node);
  vector_push(places->arena, &places->nodes, node);
  map_put(places->arena, &places->nodes_by_hash, hash, node);
  return node;
}

Node *parameter_node(Places *places, IrVariableId parameter) {
  Node *node = find_node(places, NODE_PARAMETER, (NodeKey){{parameter}}, 0);
  const IrVariable *variable = &places->function->variables.items[parameter];
  node->name = variable->name;
  node->stride = variable->stride;
  node->target = variable->target;
  node->is_restrict = variable->is_restrict;
  node->is_record = variable->is_record;
  return node;
}

static Node *new_symbol_node(Places *places, NodeKey key, const IrSymbol *symbol) {
  Node *node = find_node(places, NODE_SYMBOL, key, 0);
  node->symbol = *symbol;
  node->unknown = unknown_value(places, NODE_UNKNOWN, NULL).node;
  node->name = symbol->name;
  node->target = symbol->target;
  return node;
}

static bool is_name_taken(const Places *places, const char *name) {
  for (size_t i = 0; i < places->function->parameter_count; i++) {
    const char *other = places->function->variables.items[i].name;
    if (other && strcmp(other, name) == 0) return true;
  }
  for (size_t i = 0; i < places->nodes.count; i++) {
    const Node *node = places->nodes.items[i];
    if (node->symbol.link && node->name && strcmp(node->name, name) == 0) return true;
  }
  return false;
}

// A global whose name means something else here is `::name`, as in a debugger.
static const char *global_name(const Places *places, const IrSymbol *symbol) {
  const char *name = symbol->name;
  while (name && symbol->kind == IR_GLOBAL && is_name_taken(places, name))
    name = string_format(places->arena, "::%s", name);
  return name;
}

Node *global_node(Places *places, const IrSymbol *symbol) {
  Node *node = name_map_get(&places->globals, symbol->link);
  if (node) return node;
  const char *name = global_name(places, symbol);
  node = new_symbol_node(places, (NodeKey){{IR_NONE, places->nodes.count}}, symbol);
  node->name = name;
  name_map_put(places->arena, &places->globals, symbol->link, node);
  return node;
}

Node *symbol_node(Places *places, IrSymbolId symbol) {
  const IrSymbol *own = &places->function->symbols.items[symbol];
  Node *node =
      own->link ? global_node(places, own) : new_symbol_node(places, (NodeKey){{symbol}}, own);
  node->symbol_id = symbol;
  return node;
}

Node *input_node(Places *places) {
  return global_node(
      places,
      &(IrSymbol){.kind = IR_GLOBAL, .name = INPUT_LENGTH_NAME, .link = INPUT_LINK, .size = 8});
}

Value value_of(Node *node) { return (Value){.node = node, .member = ""}; }

Value null_value(Places *places) {
  return value_of(find_node(places, NODE_ZERO, (NodeKey){{0}}, 0));
}

Value unknown_value(Places *places, NodeKind kind, const char *name) {
  Node *node = find_node(places, kind, (NodeKey){{0, name ? hash_string(name) : 0}}, 0);
  node->name = name;
  return (Value){.node = node, .is_vague = true};
}

Value new_value(Places *places, const char *name) {
  Node *node = find_node(places, NODE_UNKNOWN, (NodeKey){{0, name ? hash_string(name) : 0, 1}}, 0);
  node->name = name;
  node->is_new = true;
  return (Value){.node = node, .is_vague = true};
}

Value displaced(Places *places, Value value, int64_t offset) {
  IrType type = {IR_INTEGER, places->function->pointer_bits, true};
  value.offset = (int64_t)ir_wrap(type, (IrValue)value.offset + offset);
  if (offset) value.member = NULL;
  return value;
}

bool same_value(Value left, Value right) {
  return left.node == right.node && left.offset == right.offset && !left.is_vague &&
         !right.is_vague;
}

bool is_null(Value value) { return value.node && value.node->kind == NODE_ZERO && !value.offset; }

Nodes regions_of(Value value) { return value.node ? value.node->root->regions : (Nodes){0}; }

bool has_node(Nodes nodes, const Node *node) {
  for (size_t i = 0; i < nodes.count; i++)
    if (nodes.items[i] == node) return true;
  return false;
}

// Each unknown region may be any escaped object, so further ones would add only their names. One of
// them also stands for the constants of a set that is too large, since nothing writes those.
bool add_nodes(Arena *arena, Nodes *nodes, Nodes more) {
  size_t count = nodes->count;
  size_t counts[2] = {0}; // of the unknown regions that are old, and new
  for (size_t i = 0; i < count; i++)
    counts[nodes->items[i]->is_new] += nodes->items[i]->kind == NODE_UNKNOWN;
  for (size_t i = 0; i < more.count; i++) {
    Node *region = more.items[i];
    if (nodes->count >= REGION_LIMIT && is_read_only(region) && !has_node(*nodes, region))
      region = region->unknown;
    bool is_unknown = region->kind == NODE_UNKNOWN;
    size_t *unknowns = &counts[region->is_new];
    if ((is_unknown && *unknowns >= UNKNOWN_LIMIT) || has_node(*nodes, region)) continue;
    *unknowns += is_unknown;
    vector_push(arena, nodes, region);
  }
  return nodes->count > count;
}

void add_regions(Places *places, Node *merge, Value value) {
  merge->may_be_end |= value.node && value.node->may_be_end;
  places->has_changed |= add_nodes(places->arena, &merge->regions, regions_of(value));
}

void escape(Places *places, Value value) {
  Nodes regions = regions_of(value);
  for (size_t i = 0; i < regions.count; i++) {
    places->has_changed |= !regions.items[i]->escapes;
    regions.items[i]->escapes = true;
  }
}

bool is_known_at_entry(const Node *node) {
  return node->kind == NODE_PARAMETER || node->kind == NODE_ENTRY ||
         (node->kind == NODE_SYMBOL && node->symbol.kind == IR_GLOBAL && node->symbol.link);
}

bool is_seen_by_callers(const Node *region) {
  return is_known_at_entry(region) || region->kind >= NODE_UNKNOWN;
}

bool is_read_only(const Node *region) {
  return region->kind == NODE_SYMBOL &&
         (region->symbol.is_read_only || region->symbol.kind == IR_FUNCTION);
}

bool is_one_object(const Node *region) { return region->kind < NODE_UNKNOWN || region->birth; }

bool is_new_object(const Node *region) { return region->kind == NODE_FRESH || region->is_new; }

bool is_errno(const Node *region) {
  return region->symbol.link && strcmp(region->symbol.link, ERRNO_LINK) == 0;
}

bool is_input_length(const Node *region) {
  return region->symbol.link && strcmp(region->symbol.link, INPUT_LINK) == 0;
}

bool same_record(const IrAccess *left, const IrAccess *right) {
  return left->record && right->record && strcmp(left->record, right->record) == 0;
}

// A cell must survive only the stores that none of its loads could see.
static void weaken(Places *places, Cell *cell, const IrAccess *access) {
  IrAccess *own = &cell->access;
  if (access->aliases_all && !own->aliases_all) own->aliases_all = places->has_changed = true;
  if (own->record && !(same_record(own, access) && own->record_offset == access->record_offset)) {
    own->record = NULL;
    places->has_changed = true;
  }
}

Cell *find_cell(Places *places, Value address, const IrAccess *access, CellUse use) {
  if (address.is_vague || address.node->kind == NODE_ZERO || access->is_volatile ||
      access->type.kind == IR_OPAQUE || is_errno(address.node))
    return NULL;
  uint64_t hash = hash_mix(address.node->id, (uint64_t)address.offset);
  Cell *first = map_get(&places->cells_by_hash, hash);
  Cell *cell = first;
  while (cell &&
         !(cell->node == address.node && cell->offset == address.offset &&
           ir_same_type(cell->access.type, access->type) && cell->access.size == access->size &&
           cell->access.bit_offset == access->bit_offset))
    cell = cell->next_with_hash;
  if (!cell) {
    if (use == CELL_IF_KNOWN || places->cells.count >= places->cell_limit) return NULL;
    cell = arena_new(places->arena, Cell);
    *cell = (Cell){.id = (uint32_t)places->cells.count,
                   .node = address.node,
                   .offset = address.offset,
                   .access = *access,
                   .next_with_hash = first,
                   .site = IR_NONE,
                   .variable = IR_NONE};
    cell->access.member = NULL;
    vector_push(places->arena, &places->cells, cell);
    map_put(places->arena, &places->cells_by_hash, hash, cell);
    places->has_changed = true;
  }
  if (!cell->access.member && address.member && access->member) {
    IrAccess from_node = access_from_node(places->arena, address, access);
    cell->access.member = from_node.member;
    cell->access.view = from_node.view;
    cell->access.target = access->target;
    places->has_named |= from_node.member != NULL;
  }
  if (!cell->access.field && access->field) {
    cell->access.field = access->field;
    cell->access.owner = access->owner;
    cell->access.field_offset = access->field_offset;
    places->has_named = true;
  }
  if (use != CELL_TO_WRITE) weaken(places, cell, access);
  cell->uses++;
  return cell;
}

// A path ends where it meets a struct for the second time, so that a list has few of them.
Node *entry_node(Places *places, Cell *cell) {
  size_t depth = 1;
  for (const Cell *above = cell->node->cell; above; above = above->node->cell)
    if (++depth > PATH_DEPTH_LIMIT || same_record(&above->access, &cell->access)) return NULL;
  Node *node = find_node(places, NODE_ENTRY, (NodeKey){{cell->id}}, 0);
  node->cell = cell;
  node->stride = cell->access.stride;
  node->target = cell->access.target;
  return node;
}

IrAccess byte_access(void) {
  return (IrAccess){.type = {IR_INTEGER, 8, false}, .size = 1, .aliases_all = true, .stride = 1};
}

bool is_element(const IrAccess *access) { return !access->member || strchr(access->member, '['); }
