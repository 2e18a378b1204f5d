// The longest of the strings that an array, or one member of all nodes, points to. It is an input,
// `strlen(names[*])` or `strlen(*.name)`, and that each such string keeps within it is assumed.
//
// A function that stores such pointers itself gets none: that would only rename an unknown.
#include "gauges.h"

#include <string.h>

static bool is_in_new_objects(Value at) {
  Nodes regions = regions_of(at);
  for (size_t i = 0; i < regions.count; i++)
    if (!is_new_object(regions.items[i])) return false;
  return true;
}

static bool may_store_to(const Promotion *promotion, const IrAccess *access, const Node *array) {
  for (size_t i = 0; i < promotion->effects.count; i++) {
    const Effect *effect = &promotion->effects.items[i];
    if (array ? has_node(regions_of(effect->at), array)
              : same_record(&effect->access, access) && !sets_only_null(effect) &&
                    effect->access.record_offset == access->record_offset &&
                    !is_in_new_objects(effect->at))
      return true;
  }
  return false;
}

// New nodes hold strings that are no input.
static bool may_reach_new_nodes(Promotion *promotion, const IrExpression *pointer) {
  bool has_new_nodes = false;
  for (size_t i = 0; i < promotion->places.nodes.count; i++) {
    const Node *node = promotion->places.nodes.items[i];
    has_new_nodes |=
        node->is_new || node->may_be_measured || (node->kind == NODE_FRESH && node->escapes);
  }
  return has_new_nodes && !descends_from_parameter(promotion, root_variable(pointer));
}

static bool may_pass_new_nodes(Promotion *promotion, const Draft *call) {
  for (size_t i = 0; i < call->callee->parameters.count; i++) {
    const IrExpression *argument = call->instruction.call.arguments.items[i];
    if (root_variable(argument) != IR_NONE && may_reach_new_nodes(promotion, argument)) return true;
  }
  return false;
}

// Of the elements of `array`, or without one of the member in `access`. Null if there is none.
static const IrExpression *longest_string(Sizer *sizer, const IrAccess *access, Node *array) {
  Promotion *promotion = sizer->promotion;
  Arena *arena = promotion->component->arena;
  const char *holder = array ? node_name(promotion->arena, array) : access->member;
  if (!holder || promotion->component->is_coarse || may_store_to(promotion, access, array))
    return NULL;
  promotion->could_assume = true;
  const char *name = string_format(arena, array ? "strlen(%s[*])" : "strlen(*.%s)", holder);
  MemoryAssumption limit = {array ? MEMORY_LONGEST_ELEMENT : MEMORY_LONGEST_MEMBER, .size = name};
  vector_push(arena, array ? &limit.objects : &limit.links, string_copy(arena, holder));
  Item item = {ITEM_SIZE_IN, .assumption = keyed_assumption(promotion, limit), .is_longest = true};
  if (promotion->component->mode == MODE_PLAIN || !is_granted(promotion, item.assumption))
    return NULL;
  for (size_t i = 0; i < promotion->items.count; i++) {
    const Item *each = &promotion->items.items[i];
    if (each->is_longest && strcmp(each->assumption->size, name) == 0)
      return read_variable(promotion, each->variable);
  }
  if (array)
    item.at = location_of(promotion, array, 0);
  else
    item.at.base = arena_copy(promotion->arena, &(Path){.kind = PATH_UNKNOWN}, sizeof(Path));
  item.at.access = *access;
  item.variable =
      add_labelled(promotion, (IrVariable){name, sizer->size_type, .role = IR_CELL}, name);
  vector_push(promotion->arena, &promotion->items, item);
  return read_variable(promotion, item.variable);
}

static Node *given_array(Value at) {
  Nodes regions = regions_of(at);
  return regions.count == 1 && is_known_at_entry(regions.items[0]) ? regions.items[0] : NULL;
}

void bound_by_longest(Sizer *sizer, IrVariableId size, Pointer holder, const IrAccess *access) {
  Value at = holder.value;
  if (!at.node || (is_known_at_entry(at.node) && !at.is_vague) || access->is_volatile) return;
  bool is_member = access->record && !is_element(access);
  Nodes regions = regions_of(at);
  for (size_t i = 0; i < regions.count; i++)
    if (!is_seen_by_callers(regions.items[i]) || regions.items[i]->is_new) return;
  if (is_member && may_reach_new_nodes(sizer->promotion, holder.expression)) return;
  if (!is_member && (access->record || !given_array(at))) return;
  const IrExpression *longest = longest_string(sizer, access, is_member ? NULL : given_array(at));
  Promotion *promotion = sizer->promotion;
  if (longest)
    draft_fact(promotion, size,
               compare(promotion->component->arena, read_variable(promotion, size), IR_LESS_EQUAL,
                       longest));
}

const IrExpression *pass_longest(Sizer *sizer, const CallSize *size, const Draft *call) {
  const Location *at = &size->item->at;
  const IrExpression *longest = NULL;
  if (at->base->kind != PATH_UNKNOWN && given_array(size->pointer.value))
    longest = longest_string(sizer, &at->access, given_array(size->pointer.value));
  else if (at->base->kind == PATH_UNKNOWN && !may_pass_new_nodes(sizer->promotion, call))
    longest = longest_string(sizer, &at->access, NULL);
  return longest ? longest
                 : draft_lost(sizer->promotion, sizer->size_type,
                              "the length of the longest of several strings");
}
