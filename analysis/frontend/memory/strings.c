// The length of a string: the distance to its first zero byte, or to the end of its object if it
// has none. Reading at that distance gives zero or is undefined, and reading before it does not.
#include "gauges.h"

const IrExpression *step_along(Sizer *sizer, const Gauge *gauge, const IrExpression *size,
                               const IrExpression *bytes) {
  Promotion *promotion = sizer->promotion;
  Arena *arena = promotion->component->arena;
  if (bytes->op == IR_CONSTANT && bytes->constant == 0) return size;
  const IrExpression *rest = calculate(arena, size, IR_SUBTRACT, bytes);
  bool goes_back = bytes->op == IR_CONSTANT && bytes->constant < 0;
  if (goes_back && gauge->is_loose) return rest;
  const IrExpression *lost = lost_size(sizer, gauge);
  if (goes_back && !sizer->is_surveying)
    draft_fact(promotion, lost->variable, compare(arena, lost, IR_LESS_EQUAL, rest));
  if (goes_back) return lost;
  const IrExpression *stays = bytes->op == IR_CONSTANT || !bytes->type.is_signed
                                  ? compare(arena, bytes, IR_LESS_EQUAL, size)
                                  : between(arena, number(arena, 0), bytes, size);
  return choose(arena, stays, narrowed(arena, rest, sizer->size_type), lost);
}

void bound_by_object(Sizer *sizer, const IrExpression *size, Value at) {
  Arena *arena = sizer->promotion->component->arena;
  if (at.node && at.node->kind == NODE_FRESH && !at.is_vague && at.node->variable != IR_NONE) {
    const IrExpression *room = read_variable(sizer->promotion, at.node->variable);
    draft_fact(sizer->promotion, size->variable, compare(arena, size, IR_LESS_EQUAL, room));
    return;
  }
  Nodes regions = regions_of(at);
  uint64_t largest = 0;
  for (size_t i = 0; i < regions.count; i++) {
    const Node *region = regions.items[i];
    if (region->kind != NODE_SYMBOL || !region->symbol.size) return;
    if (region->symbol.size > largest) largest = region->symbol.size;
  }
  if (largest)
    draft_fact(sizer->promotion, size->variable,
               compare(arena, size, IR_LESS_EQUAL, number(arena, largest)));
}

// The variable that `e` differs from by `*offset`, modulo the range of a pointer; or IR_NONE.
static IrVariableId index_of(const Sizer *sizer, const IrExpression *e, int64_t *offset) {
  uint8_t width = sizer->promotion->source->pointer_bits;
  for (; e->op != IR_VARIABLE; e = e->operands[0]) {
    if (!ir_operand_count(e->op) || (e->wraps && e->type.bits != width)) return IR_NONE;
    if (e->op == IR_CONVERT) continue;
    if (e->operands[1]->op != IR_CONSTANT) return IR_NONE;
    IrValue constant = ir_wrap((IrType){IR_INTEGER, width, true}, e->operands[1]->constant);
    if (constant < INT16_MIN || constant > INT16_MAX) return IR_NONE;
    if (e->op == IR_ADD || e->op == IR_SUBTRACT)
      *offset += (int64_t)(e->op == IR_ADD ? constant : -constant);
    else if (e->op != IR_MULTIPLY || constant != 1)
      return IR_NONE;
  }
  return e->type.kind == IR_INTEGER ? e->variable : IR_NONE;
}

static const Cursor *find_cursor(const Gauge *gauge, IrVariableId base_size, IrVariableId index) {
  for (size_t i = 0; i < gauge->cursors.count; i++)
    if (gauge->cursors.items[i].base_size == base_size && gauge->cursors.items[i].index == index)
      return &gauge->cursors.items[i];
  return NULL;
}

static bool add_cursor(Sizer *sizer, Gauge *gauge, IrVariableId base_size, IrVariableId index) {
  if (index == IR_NONE || find_cursor(gauge, base_size, index)) return false;
  vector_push(sizer->promotion->arena, &gauge->cursors,
              (Cursor){base_size, index, add_size(sizer, gauge, NULL)});
  return true;
}

// A byte, as a distance from a place whose size is kept.
typedef struct {
  IrVariableId size; // IR_NONE if there is no such place
  const IrExpression *distance;
} Position;

static Position position_of(Sizer *sizer, Gauge *gauge, const Draft *draft, bool needs_cursor) {
  Promotion *promotion = sizer->promotion;
  Arena *arena = promotion->component->arena;
  Terms terms = terms_of(draft->address.expression);
  Position position = {.size = IR_NONE};
  if (terms.base == IR_NONE) return position;
  position.size = size_of(gauge, terms.base);
  Value root = draft->root;
  bool is_fixed = root.node && !root.is_vague &&
                  (is_known_at_entry(root.node) || root.node->kind == NODE_SYMBOL);
  bool is_named = promotion->function->variables.items[terms.base].role <= IR_LOCAL;
  const IrExpression *array = draft->address.expression->operands[0];
  if (draft->address.expression->op == IR_ADD && terms.scaled && terms.offset && array->member &&
      terms_of(array).offset == terms.offset) {
    position.size = IR_NONE;
    root = displaced(&promotion->places, root, terms.offset);
    root.member = draft->root.member;
    root = with_member(promotion->arena, root, array->member, array->view, array->target);
    terms.offset = 0;
  }
  if (!measures(sizer, gauge, terms.base)) return (Position){.size = IR_NONE};
  if (is_fixed && (position.size == IR_NONE || (terms.scaled && !is_named)))
    position.size = anchor_size(sizer, gauge, root, NULL);
  position.distance = number(arena, terms.offset);
  if (position.size == IR_NONE || !terms.scaled) return position;

  int64_t offset = terms.offset;
  IrVariableId index = index_of(sizer, terms.scaled, &offset);
  if (needs_cursor) add_cursor(sizer, gauge, position.size, index);
  const Cursor *cursor = find_cursor(gauge, position.size, index);
  if (cursor) return (Position){cursor->size, number(arena, offset)};
  position.distance = calculate(arena, terms.scaled, IR_ADD, position.distance);
  return position;
}

void link_byte(Sizer *sizer, Gauge *gauge, const Draft *load) {
  Promotion *promotion = sizer->promotion;
  Arena *arena = promotion->component->arena;
  IrVariableId target = load->instruction.target;
  if (!bitset_has(sizer->tested, target)) return;
  Bitset reads = bitset_create(promotion->arena, promotion->function->variables.count);
  ir_expression_reads(load->address.expression, reads);
  if (bitset_has(reads, target)) return;
  gauge->was_tested = true;
  Position at =
      position_of(sizer, gauge, load, gauge->is_walked && bitset_has(sizer->exits, target));
  if (at.size == IR_NONE) return;

  const IrExpression *zero = number(arena, 0);
  const IrExpression *size = read_variable(promotion, at.size);
  const IrExpression *byte = read_variable(promotion, target);
  const IrExpression *elsewhere = compare(arena, byte, IR_NOT_EQUAL, zero);
  if (gauge->is_loose || (at.distance->op == IR_CONSTANT && at.distance->constant < 0))
    elsewhere = ir_constant(arena, TRUTH_TYPE, 1);
  else if (at.distance->op != IR_CONSTANT || at.distance->constant)
    elsewhere = either(arena, compare(arena, size, IR_LESS, at.distance),
                       either(arena, compare(arena, at.distance, IR_LESS, zero), elsewhere));
  if (!gauge->is_loose) bound_by_object(sizer, size, load->address.value);
  const IrExpression *is_end = compare(arena, size, IR_EQUAL, at.distance);
  draft_fact(promotion, target,
             choose(arena, is_end, compare(arena, byte, IR_EQUAL, zero), elsewhere))
      ->end_test = is_end;
  if (gauge->is_walked) recall_byte(sizer, gauge, load, at.size);
}

// The variable that `e` is most plainly a step from.
static IrVariableId stepped_variable(const IrExpression *e) {
  while (e->op == IR_CONVERT || e->op == IR_ADD || e->op == IR_SUBTRACT) e = e->operands[0];
  return e->op == IR_VARIABLE && e->type.kind == IR_INTEGER ? e->variable : IR_NONE;
}

void spread_cursors(Sizer *sizer, Gauge *gauge) {
  Promotion *promotion = sizer->promotion;
  for (size_t c = 0; c < gauge->cursors.count; c++)
    for (size_t b = 0; b < promotion->order.count; b++) {
      Drafts drafts = promotion->drafts[promotion->order.items[b]];
      for (size_t i = 0; i < drafts.count; i++) {
        const IrInstruction *each = &drafts.items[i].instruction;
        if (each->opcode == IR_ASSIGN && each->target == gauge->cursors.items[c].index)
          add_cursor(sizer, gauge, gauge->cursors.items[c].base_size,
                     stepped_variable(each->operands[0]));
      }
    }
}

void move_cursors(Sizer *sizer, Gauge *gauge, const IrInstruction *assignment) {
  Promotion *promotion = sizer->promotion;
  Arena *arena = promotion->component->arena;
  const IrExpression *value = assignment->operands[0];
  for (size_t i = 0; i < gauge->cursors.count; i++) {
    Cursor cursor = gauge->cursors.items[i];
    if (cursor.index != assignment->target) continue;
    const Cursor *from = find_cursor(gauge, cursor.base_size, stepped_variable(value));
    const IrExpression *bytes = value;
    int64_t offset = 0;
    if (from && index_of(sizer, value, &offset) == from->index)
      bytes = number(arena, offset);
    else if (from)
      bytes = calculate(arena, value, IR_SUBTRACT, read_variable(promotion, from->index));
    const IrExpression *size = read_variable(promotion, from ? from->size : cursor.base_size);
    draft_assignment(promotion, cursor.size, step_along(sizer, gauge, size, bytes));
  }
}

void reset_cursors(Sizer *sizer, Gauge *gauge, IrVariableId changed) {
  Promotion *promotion = sizer->promotion;
  for (size_t i = 0; i < gauge->cursors.count; i++) {
    Cursor cursor = gauge->cursors.items[i];
    if (cursor.base_size == changed || cursor.index == changed)
      draft_assignment(promotion, cursor.size,
                       step_along(sizer, gauge, read_variable(promotion, cursor.base_size),
                                  read_variable(promotion, cursor.index)));
  }
}

// A store of zero takes no zero byte away, and is itself an end, unless a walk may go past it.
static void store_zero(Sizer *sizer, Gauge *gauge, const Draft *write) {
  Promotion *promotion = sizer->promotion;
  Arena *arena = promotion->component->arena;
  gauge->is_loose = true;
  Position at = position_of(sizer, gauge, write, false);
  if (at.size == IR_NONE || (gauge->is_walked && at.distance->op == IR_CONSTANT)) return;
  const IrExpression *is_ahead = compare(arena, number(arena, 0), IR_LESS_EQUAL, at.distance);
  set_size(sizer, gauge, at.size,
           choose(arena, is_ahead, at.distance, read_variable(promotion, at.size)));
}

// A store of one byte leaves a zero byte in place unless it hits that very byte.
static void store_byte(Sizer *sizer, Gauge *gauge, const Draft *write) {
  Promotion *promotion = sizer->promotion;
  Arena *arena = promotion->component->arena;
  gauge->is_loose = true;
  Position at = position_of(sizer, gauge, write, false);
  IrVariableIds lost = all_sizes(sizer, gauge);
  IrVariableIds sizes = lost;
  lost.count = 0;
  for (size_t i = 0; i < sizes.count; i++) {
    IrVariableId size = sizes.items[i];
    const IrExpression *distance = size == at.size ? at.distance : NULL;
    if (!distance && i < gauge->pointers.count)
      distance = calculate(arena, write->address.expression, IR_SUBTRACT,
                           read_variable(promotion, gauge->pointers.items[i]));
    if (!distance) {
      lost.items[lost.count++] = size;
      continue;
    }
    const IrExpression *old = read_variable(promotion, size);
    draft_assignment(
        promotion, size,
        choose(arena, compare(arena, distance, IR_EQUAL, old), lost_size(sizer, gauge), old));
  }
  draft_loss(promotion, lost, write->instruction.text);
}

// A walk has not yet looked at such a byte, so no user can vouch that it is not the string's end.
static bool writes_ahead(Sizer *sizer, Gauge *gauge, const Draft *write) {
  Position at = position_of(sizer, gauge, write, false);
  return at.size != IR_NONE && at.distance->op == IR_CONSTANT && at.distance->constant > 0;
}

static bool overtakes_walk(const Promotion *promotion, const Gauge *gauge, const Draft *write) {
  bool is_ahead = false;
  for (size_t i = 0; i < gauge->reads.count; i++) {
    bool are_related;
    if (runs_ahead(promotion, write->address.value, gauge->reads.items[i], &are_related))
      is_ahead = true;
    else if (are_related)
      return false;
  }
  return is_ahead;
}

// A write into the string itself is taken to miss its end only if it is at a fixed place, or if it
// can keep behind a walk that is under way. A local holds only what such writes put there.
static bool may_append(const Promotion *promotion, const Gauge *gauge, const Draft *write,
                       const Effect *effect, const Node *string) {
  if (overtakes_walk(promotion, gauge, write)) return true;
  if (!is_one_object(string)) return false;
  if (effect->may_extend) return true;
  if (effect->at.node == string && !effect->at.is_vague && effect->size)
    return string->kind == NODE_SYMBOL && string->symbol.kind == IR_STACK;
  return !bitset_has(gauge->walk_blocks, promotion->block) ||
         (!write->stored && !promotion->component->is_recursive);
}

void write_to_strings(Sizer *sizer, Gauge *gauge, const Draft *write) {
  Promotion *promotion = sizer->promotion;
  size_t first = promotion->reliances.count;
  bool is_plain = promotion->component->mode == MODE_PLAIN;
  bool is_touched = false;
  bool is_own = false;
  bool is_spared = true;
  IrVariableIds sizes = {0};
  for (size_t e = 0; e < write->count; e++)
    for (size_t r = 0; r < gauge->regions.count; r++) {
      Node *region = gauge->regions.items[r];
      Nodes writers = regions_of(write->effects[e].at);
      Reliance reliance = {ITEM_SPARES_STRING, .string = region, .effect = &write->effects[e]};
      bool shares = false;
      for (size_t w = 0; w < writers.count; w++)
        shares |= may_reach(&reliance, writers.items[w], region->regions);
      if (!shares) continue;
      if (!is_touched) sizes = all_sizes(sizer, gauge);
      is_touched = true;
      is_own |= has_node(writers, region);
      is_spared &= !has_node(writers, region) ||
                   !may_append(promotion, gauge, write, reliance.effect, region);
      reliance.variables = sizes;
      is_spared &= rely_on(promotion, reliance, region->regions);
    }
  if (!is_touched) return;
  forget_last_byte(sizer, gauge);
  bool is_byte = write->stored && write->effects->access.size == 1 &&
                 !write->effects->access.is_bit_field && !write->effects->access.is_volatile;
  if (is_byte && write->stored->op == IR_CONSTANT && write->stored->constant == 0 &&
      (is_own || gauge->is_walked)) {
    promotion->reliances.count = first;
    store_zero(sizer, gauge, write);
    return;
  }
  is_spared &= !is_own || (gauge->is_walked && !(is_byte && writes_ahead(sizer, gauge, write)));
  if (!is_spared) promotion->reliances.count = first;
  if (is_spared && !is_plain)
    gauge->is_loose = true;
  else if (is_own && is_byte && (gauge->is_walked || gauge->is_loose))
    store_byte(sizer, gauge, write);
  else
    draft_loss(promotion, sizes, write->instruction.text);
  mark_reliances(promotion, first);
}
