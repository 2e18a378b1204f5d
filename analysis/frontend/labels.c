// Whether a function can see the value of a label's address.
//
// It cannot if each such address only goes to a computed `goto`, by way of local pointers and
// arrays of them that serve nothing else. A number may then stand for it. Otherwise it is lost.
#include "tree.h"

typedef enum { OBSERVED, CARRIED, DISCARDED } Fate;

typedef struct {
  Arena *arena;
  Map holders; // the variables that may hold a label's address, or point to a table of them
  bool has_grown;
  bool is_seen; // the value of such a variable
  bool has_lost;
} Tracker;

static bool track(Tracker *tracker, Node *node, Fate fate);

static bool holds_pointers(const Type *type) {
  while (type->kind == TYPE_ARRAY) type = type->target;
  return type_is(type, IR_POINTER);
}

static void track_store(Tracker *tracker, const Entity *variable, Node *value) {
  bool can_hold = variable && holds_pointers(variable->type) && !variable->cleanup &&
                  clang_getCursorLinkage(variable->cursor) == CXLinkage_NoLinkage;
  if (!track(tracker, value, can_hold ? CARRIED : OBSERVED) || !can_hold ||
      map_get(&tracker->holders, (uintptr_t)variable))
    return;
  map_put(tracker->arena, &tracker->holders, (uintptr_t)variable, variable);
  tracker->has_grown = true;
}

static void track_assignment(Tracker *tracker, const Node *node) {
  const Node *target = node->children[0];
  while (target->kind == NODE_INDEX && node_array_base(target)) target = node_array_base(target);
  bool is_variable = target->kind == NODE_NAME;
  track(tracker, node->children[0], is_variable ? CARRIED : OBSERVED);
  track_store(tracker, is_variable ? target->entity : NULL, node->children[1]);
}

static Fate fate_of_child(const Node *node, size_t index, Fate fate) {
  Fate passed = fate == OBSERVED ? OBSERVED : CARRIED;
  switch (node->kind) {
  case NODE_CAST:
  case NODE_INDEX:
  case NODE_DEREFERENCE: return !index && holds_pointers(node->type) ? passed : OBSERVED;
  case NODE_CONDITIONAL: return index ? passed : OBSERVED;
  case NODE_LIST:
  case NODE_DESIGNATED: return passed;
  case NODE_COMPUTED_GOTO: return CARRIED;
  case NODE_BLOCK:
  case NODE_SEQUENCE:
  case NODE_LABEL:
  case NODE_CASE: return fate == DISCARDED ? DISCARDED : OBSERVED;
  case NODE_IF:
  case NODE_SWITCH: return index ? DISCARDED : OBSERVED;
  default:
    return node->children[index] && node->children[index]->kind >= NODE_BLOCK &&
                   node->kind >= NODE_BLOCK
               ? DISCARDED
               : OBSERVED;
  }
}

// True if the node's value may be, or lead to, the address of a label.
static bool track(Tracker *tracker, Node *node, Fate fate) {
  if (!node) return false;
  if (node->kind == NODE_LABEL_ADDRESS && fate == OBSERVED) {
    node->label = SIZE_MAX;
    tracker->has_lost = true;
    return false;
  }
  bool is_label = node->kind == NODE_LABEL_ADDRESS ||
                  (node->kind == NODE_NAME && map_get(&tracker->holders, (uintptr_t)node->entity));
  tracker->is_seen |= is_label && fate == OBSERVED;
  if (node->kind == NODE_ASSIGN && fate == DISCARDED) {
    track_assignment(tracker, node);
    return false;
  }
  if (node->kind == NODE_DECLARATION) track_store(tracker, node->entity, node->children[0]);
  for (size_t i = node->kind == NODE_DECLARATION; i < node->count; i++)
    is_label |= track(tracker, node->children[i], fate_of_child(node, i, fate));
  return is_label;
}

static void lose_addresses(Node *node) {
  if (!node) return;
  if (node->kind == NODE_LABEL_ADDRESS) node->label = SIZE_MAX;
  for (size_t i = 0; i < node->count; i++) lose_addresses(node->children[i]);
}

void settle_labels(Arena *scratch, Entity *function, Entities statics) {
  Tracker tracker = {.arena = scratch, .has_grown = true};
  while (tracker.has_grown && !tracker.is_seen) {
    tracker.has_grown = false;
    for (size_t i = 0; i < statics.count; i++)
      track_store(&tracker, statics.items[i], statics.items[i]->tree);
    track(&tracker, function->tree, DISCARDED);
  }
  function->shows_labels = tracker.is_seen || tracker.has_lost;
  if (!tracker.is_seen) return;
  lose_addresses(function->tree);
  for (size_t i = 0; i < statics.count; i++) lose_addresses(statics.items[i]->tree);
}
