// The number of nodes that some links reach from a pointer, with a shared node counted once for
// each way to it. That they form no cycle and share no node is an assumption.
#include "gauges.h"

#include <string.h>

Strings link_names(Arena *arena, Measure measure) {
  Strings names = {0};
  for (size_t i = 0; i < measure.count; i++)
    vector_push(arena, &names, string_copy(arena, measure.items[i].access.member));
  return names;
}

bool leads_back(const char *link) {
  return strcasestr(link, "prev") || strcasestr(link, "parent") || strcmp(link, "up") == 0;
}

bool all_lead_back(Measure measure) {
  for (size_t i = 0; i < measure.count; i++)
    if (!leads_back(measure.items[i].access.member)) return false;
  return true;
}

static bool has_cell_at(const Promotion *promotion, Value node, const Link *link) {
  for (size_t i = 0; i < promotion->places.cells.count; i++) {
    const Cell *cell = promotion->places.cells.items[i];
    if (cell->uses && cell->node == node.node && cell->offset == node.offset + link->offset)
      return true;
  }
  return false;
}

// A function that takes only some links of its parameter, such as `child` but not `next`, is
// measured by those alone: its calls for a row of siblings then sum to no more than their parent.
static const IrExpression *partial_input(Sizer *sizer, Gauge *gauge, Branch branch) {
  if (!branch.cell || !branch.cell->at_entry || branch.node.node->kind != NODE_PARAMETER)
    return NULL;
  size_t taken = 0;
  for (size_t i = 0; i < gauge->measure.count; i++)
    taken += has_cell_at(sizer->promotion, branch.node, &gauge->measure.items[i]);
  if (taken == gauge->measure.count) return NULL;
  IrVariableId size = anchor_size(sizer, gauge, branch.node, branch.link);
  for (size_t i = 0; i < gauge->anchors.count; i++)
    if (gauge->anchors.items[i].size == size) gauge->anchors.items[i].cell = branch.cell;
  return read_variable(sizer->promotion, size);
}

// A lost size stands for an infinite one too, since a run takes only so many links at a time. But
// no sum may then tie it to itself, so a node that is met again splits its size afresh.
static void forget_split(Sizer *sizer, Gauge *gauge, Value node) {
  for (size_t i = 0; i < gauge->measure.count; i++)
    set_size(sizer, gauge, anchor_size(sizer, gauge, node, &gauge->measure.items[i]), NULL);
}

const IrExpression *size_below(Sizer *sizer, Gauge *gauge, Branch branch) {
  Promotion *promotion = sizer->promotion;
  Arena *arena = promotion->component->arena;
  const IrExpression *part = partial_input(sizer, gauge, branch);
  if (part || size_of(gauge, branch.holder) == IR_NONE) return part;
  const IrExpression *whole = read_variable(promotion, size_of(gauge, branch.holder));
  const IrExpression *fact = NULL;
  if (gauge->measure.count == 1 && branch.is_loaded) {
    part = calculate(arena, whole, IR_SUBTRACT, number(arena, 1));
    fact = compare(arena, number(arena, 1), IR_LESS_EQUAL, whole);
  } else if (!branch.cell || (gauge->measure.count > 1 && all_lead_back(gauge->measure))) {
    part = lost_size(sizer, gauge);
    fact = compare(arena, part, IR_LESS, whole);
  } else {
    if (gauge->may_be_cyclic || branch.cell->has_initial) forget_split(sizer, gauge, branch.node);
    const IrExpression *sum = number(arena, 1);
    for (size_t i = 0; i < gauge->measure.count; i++) {
      const Link *each = &gauge->measure.items[i];
      const IrExpression *subtree =
          read_variable(promotion, anchor_size(sizer, gauge, branch.node, each));
      sum = calculate(arena, subtree, IR_ADD, sum);
      if (each == branch.link) part = subtree;
    }
    fact = compare(arena, whole, IR_EQUAL, sum);
  }
  if (!branch.is_loaded) {
    const IrExpression *holder = read_variable(promotion, branch.holder);
    fact = either(arena, compare(arena, holder, IR_EQUAL, number(arena, 0)), fact);
  }
  add_draft(promotion, DRAFT_SOURCE,
            instruction_of(IR_ASSUME, promotion->site, IR_NONE, fact, NULL))
      ->steers = true;
  return part;
}

const Link *held_link(const CallSize *size, Measure measure) {
  const IrExpression *holder = size->holder.expression;
  if (!holder || holder->op != IR_VARIABLE || size->item->at.offset) return NULL;
  const Location *at = size->item->at.base->location;
  for (size_t i = 0; at->access.member && i < measure.count; i++)
    if (measure.items[i].offset == at->offset &&
        strcmp(measure.items[i].access.member, at->access.member) == 0)
      return &measure.items[i];
  return NULL;
}

// An object that is born in this call is in a list from before it only once a link to it has been
// stored, and that store has made the list's size lost unless the object was measured itself.
bool may_hold_links(const Node *region, const Link *link) {
  if (region->kind == NODE_FRESH) return region->may_be_measured;
  if (region->kind != NODE_SYMBOL) return true;
  uint64_t size = region->symbol.size;
  return region->symbol.kind == IR_GLOBAL &&
         (!size || (IrValue)link->offset + link->access.size <= (IrValue)size);
}

typedef enum { MISSES, MAY_HIT, HITS } Aim;

// A copy or a fill of a whole node, or of the link itself.
static bool covers(const Effect *effect, const Link *link) {
  return !effect->at.is_vague && effect->at.offset <= link->offset && !effect->access.record &&
         (IrValue)link->offset + link->access.size <= (IrValue)effect->at.offset + effect->size;
}

bool overwrites_link(const Effect *effect, const Link *link) {
  return (!effect->access.record && effect->access.type.kind == IR_POINTER) || covers(effect, link);
}

// The write is to the place of that link in what the function itself holds as a node.
static bool is_at_link(const Effect *effect, const Link *link) {
  const char *node = effect->at.node->target;
  return !effect->at.is_vague && effect->at.offset == link->offset && node && link->access.target &&
         strcmp(node, link->access.target) == 0;
}

// As `*pp = q` is after `pp = &p->next`.
bool is_through_link(const Effect *effect, const Link *link) {
  return !effect->access.record && effect->access.type.kind == IR_POINTER &&
         (effect->may_extend || is_at_link(effect, link) ||
          (effect->at.member && strcmp(effect->at.member, link->access.member) == 0));
}

static Aim aim_at(const Gauge *gauge, const Effect *effect, const Link *link) {
  const IrAccess *access = &effect->access;
  if (!types_may_alias(access, &link->access)) return MISSES;
  Nodes writers = regions_of(effect->at);
  Aim aim = MISSES;
  bool is_elsewhere = true; // in a new node that the gauge does not count
  for (size_t i = 0; i < writers.count; i++) {
    const Node *writer = writers.items[i];
    if (!may_hold_links(writer, link) || is_read_only(writer)) continue;
    if (writer->kind == NODE_FRESH && !gauge->takes_nodes) continue;
    if (writer->is_new && (effect->is_to_own_node || !gauge->takes_nodes)) {
      aim = MAY_HIT;
      continue;
    }
    is_elsewhere = false;
    bool is_in_list = writer->kind == NODE_FRESH || has_node(gauge->regions, writer);
    if ((is_in_list && overwrites_link(effect, link)) || is_through_link(effect, link)) return HITS;
    if (is_in_list || regions_may_share(writer, &(Node){.kind = NODE_UNKNOWN})) aim = MAY_HIT;
  }
  if (aim == MISSES || !same_record(access, &link->access)) return aim;
  // Two nodes are the same or apart, so a store to one member leaves the others alone.
  if (access->record_offset != link->access.record_offset) return MISSES;
  return is_elsewhere ? MAY_HIT : HITS;
}

// A store to a link of one node leaves alone whatever is smaller, since that cannot reach the node.
static void relink(Sizer *sizer, Gauge *gauge, const Draft *write, IrVariableId holder) {
  Promotion *promotion = sizer->promotion;
  Arena *arena = promotion->component->arena;
  IrVariableIds lost = {0};
  vector_push(promotion->arena, &lost, holder);
  for (size_t i = 0; i < gauge->anchors.count; i++)
    vector_push(promotion->arena, &lost, gauge->anchors.items[i].size);
  for (size_t i = 0; i < gauge->pointers.count; i++) {
    IrVariableId size = size_of(gauge, gauge->pointers.items[i]);
    if (size == holder) continue;
    const IrExpression *old = read_variable(promotion, size);
    const IrExpression *is_smaller = compare(arena, old, IR_LESS, read_variable(promotion, holder));
    draft_assignment(promotion, size, choose(arena, is_smaller, old, lost_size(sizer, gauge)));
  }
  draft_loss(promotion, lost, write->instruction.text);
}

// On a ring, every node reaches every other.
static IrVariableId relinked_size(const Gauge *gauge, const Draft *write) {
  if (!write->stored || gauge->has_sentinel) return IR_NONE;
  Terms terms = terms_of(write->address.expression);
  for (size_t i = 0; !terms.scaled && i < gauge->measure.count; i++)
    if (terms.offset == gauge->measure.items[i].offset) return size_of(gauge, terms.base);
  return IR_NONE;
}

// Such a write changes no size that is known, but may tie the function's own nodes in a cycle.
static bool may_tie_cycle(const Effect *effect, const Link *link) {
  Nodes writers = regions_of(effect->at);
  for (size_t i = 0; i < writers.count; i++)
    if ((writers.items[i]->kind == NODE_FRESH || !may_hold_links(writers.items[i], link)) &&
        effect->access.type.kind == IR_POINTER)
      return types_may_alias(&effect->access, &link->access);
  return false;
}

void write_to_links(Sizer *sizer, Gauge *gauge, const Draft *write) {
  Promotion *promotion = sizer->promotion;
  size_t first = promotion->reliances.count;
  Nodes anywhere = regions_of(unknown_value(&promotion->places, NODE_UNKNOWN, NULL));
  Nodes holders = {0};
  add_nodes(promotion->arena, &holders, anywhere);
  add_nodes(promotion->arena, &holders, gauge->regions);
  for (size_t i = 0; gauge->takes_nodes && i < promotion->places.nodes.count; i++)
    if (promotion->places.nodes.items[i]->may_be_measured)
      add_nodes(promotion->arena, &holders, promotion->places.nodes.items[i]->regions);
  IrVariableIds sizes = all_sizes(sizer, gauge);
  bool is_spared = true;
  size_t hit_count = 0;
  Reliance hit = {0};
  for (size_t e = 0; e < write->count; e++)
    for (size_t i = 0; i < gauge->measure.count; i++) {
      Reliance reliance = {ITEM_SPARES_LINK, .link = &gauge->measure.items[i],
                           .effect = &write->effects[e], .variables = sizes};
      Aim aim = aim_at(gauge, reliance.effect, reliance.link);
      if (!gauge->is_given && may_tie_cycle(reliance.effect, reliance.link))
        gauge->may_be_cyclic = gauge->has_relinking = true;
      if (aim == MAY_HIT) is_spared &= rely_on(promotion, reliance, holders);
      if (aim != HITS) continue;
      hit = reliance;
      hit_count++;
    }
  if (is_spared && !hit_count) {
    mark_reliances(promotion, first);
    return;
  }
  gauge->may_be_cyclic = gauge->has_relinking = true;
  if (is_spared && hit_count == 1 && link_new_node(sizer, gauge, write, hit.effect, hit.link)) {
    mark_reliances(promotion, first);
    return;
  }
  promotion->reliances.count = first;
  IrVariableId holder = relinked_size(gauge, write);
  if (holder == IR_NONE)
    draft_loss(promotion, sizes, write->instruction.text);
  else
    relink(sizer, gauge, write, holder);
}
