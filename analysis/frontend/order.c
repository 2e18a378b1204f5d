// Operands whose order of evaluation C leaves open.
//
// The order matters only where one operand calls a function or holds statements, and one writes
// what another touches; any other conflict is undefined, but in an initializer. Then the IR covers
// every order, in the most exact of three ways:
//   - operands that only read are read before and after a call, and are lost where that differs;
//   - two operands that each touch the contested memory once are evaluated in either order;
//   - otherwise the contested memory is lost before each access and call, and at the end.
// A local that one operand writes and another names is lost around each of them.
#include "lower.h"

enum { OVERTAKING_LIMIT = 2 };

static const char reason[] = "the order of evaluation";

static void lower_operand(Lowerer *lowerer, Operand *operand) {
  const Node *node = operand->node;
  if (operand->wanted == WANT_PLACE) {
    operand->place = lower_place(lowerer, node);
    operand->value = operand->place.address;
    return;
  }
  operand->value = lower_value(lowerer, node);
  if (operand->wanted != WANT_COPY || node->type->kind != TYPE_RECORD || node->kind == NODE_CALL)
    return;
  Place copy = place_at(lowerer, new_object(lowerer, node->type), node->type);
  operand->value = store_place(lowerer, copy, operand->value, node, SIZE_MAX);
}

static void set_value(Operand *operand, Value value) {
  if (operand->wanted == WANT_PLACE && operand->place.address != value) {
    operand->place.address = value;
    operand->place.access.member = NULL;
  }
  operand->value = value;
}

void lose_contested(Lowerer *lowerer, const Node *node) {
  if (lowerer->contested) put_clobber_set(lowerer, *lowerer->contested, node, reason);
}

static void lower_in_chaos(Lowerer *lowerer, Operand *operands, size_t count, Bitset contested) {
  const Bitset *outer = lowerer->contested;
  if (outer) bitset_unite(contested, *outer);
  lowerer->contested = &contested;
  for (size_t i = 0; i < count; i++) lower_operand(lowerer, &operands[i]);
  lose_contested(lowerer, operands[0].node);
  lowerer->contested = outer;
}

static void lower_both_ways(Lowerer *lowerer, Operand *pair[2]) {
  IrBlockId orders[2] = {new_block(lowerer), new_block(lowerer)}, after = new_block(lowerer);
  IrVariableId results[2] = {IR_NONE, IR_NONE};
  end_with_branch(lowerer, lost_value(lowerer, fold_boolean, pair[0]->node, reason), orders[0],
                  orders[1]);
  for (size_t order = 0; order < 2; order++) {
    lowerer->current = orders[order];
    for (size_t step = 0; step < 2; step++) {
      size_t i = order ^ step;
      lower_operand(lowerer, pair[i]);
      if (!pair[i]->value) continue;
      const Type *type = pair[i]->node->type;
      if (pair[i]->wanted == WANT_PLACE) type = type_pointer_to(lowerer->parser, type);
      if (results[i] == IR_NONE) results[i] = new_temporary(lowerer, type);
      put_assignment(lowerer, results[i], pair[i]->value);
    }
    continue_at(lowerer, after);
  }
  for (size_t i = 0; i < 2; i++)
    if (results[i] != IR_NONE) set_value(pair[i], value_of_variable(lowerer, results[i]));
}

// Lowers an operand that only reads, and lists its value and all that it loads on the way.
static IrExpressions read_operand(Lowerer *lowerer, Operand *operand) {
  IrExpressions seen = {0};
  IrBlockId block = lowerer->current;
  size_t first = current_block(lowerer)->instructions.count;
  lower_operand(lowerer, operand);
  if (!operand->value) return seen;
  vector_push(lowerer->scratch, &seen, operand->value);
  for (size_t i = first; i < lowerer->function->blocks.items[block].instructions.count; i++) {
    const IrInstruction *instruction =
        &lowerer->function->blocks.items[block].instructions.items[i];
    bool is_value =
        operand->value->op == IR_VARIABLE && operand->value->variable == instruction->target;
    if (instruction->opcode == IR_LOAD && !is_value && instruction->access->type.kind != IR_OPAQUE)
      vector_push(lowerer->scratch, &seen, value_of_variable(lowerer, instruction->target));
  }
  return seen;
}

// If every load gives the same before and after the one write, so does any mixture of them.
static void lower_around(Lowerer *lowerer, Operand **involved, size_t count, Operand *actor) {
  Arena *arena = lowerer->arena;
  IrExpressions *before = arena_array(lowerer->scratch, IrExpressions, count);
  for (size_t i = 0; i < count; i++)
    if (involved[i] != actor) before[i] = read_operand(lowerer, involved[i]);
  lower_operand(lowerer, actor);
  for (size_t i = 0; i < count; i++) {
    if (!before[i].count) continue;
    IrExpressions after = read_operand(lowerer, involved[i]);
    Value value = involved[i]->value;
    Value lost = lost_value(lowerer, value->type, involved[i]->node, reason);
    for (size_t k = 0; k < after.count; k++) {
      Value same = fold_compare(arena, IR_EQUAL, before[i].items[k], after.items[k]);
      value = held(lowerer, fold_select(arena, lost->type, same, value, lost));
    }
    set_value(involved[i], value);
  }
}

static bool only_reads(const Operand *operand) {
  const Node *node = operand->node;
  return !node_has_effects(node) &&
         (operand->wanted == WANT_PLACE || node->type->kind != TYPE_RECORD);
}

static Bitset find_contested(Parser *parser, const Operand *operands, size_t count) {
  Effects earlier = effects_create(parser);
  Bitset contested = bitset_create(parser->scratch, earlier.reads.limit);
  for (size_t i = 0; i < count; i++) {
    if (!operands[i].node->has_name) continue;
    Effects own = effects_create(parser);
    effects_add(parser, own, operands[i].node, operands[i].wanted == WANT_PLACE, (Bitset){0});
    for (size_t k = 0; k < contested.limit; k++)
      if ((bitset_has(own.writes, k) && bitset_has(earlier.reads, k)) ||
          (bitset_has(earlier.writes, k) &&
           (bitset_has(own.reads, k) || bitset_has(own.writes, k))))
        bitset_add(contested, k);
    bitset_unite(earlier.reads, own.reads);
    bitset_unite(earlier.writes, own.writes);
  }
  return contested;
}

// A statement expression runs as a whole before or after another operand, as a call does.
static bool writes_in_statements(const Node *node) {
  return node->has_statement && node->has_write;
}

static bool may_be_contested(const Lowerer *lowerer, const Operand *operands, size_t count) {
  size_t with_names = 0, with_calls = 0;
  for (size_t i = 0; i < count; i++) {
    const Node *node = operands[i].node;
    with_names += node->has_name && !(operands[i].wanted == WANT_PLACE && node->kind == NODE_NAME);
    with_calls += node->has_call || writes_in_statements(node);
  }
  return with_calls && with_names > 1 && !lowerer->parser->request->takes_first_order;
}

static void lower_in_any_order(Lowerer *lowerer, Operand *operands, size_t count) {
  Parser *parser = lowerer->parser;
  if (!may_be_contested(lowerer, operands, count)) {
    for (size_t i = 0; i < count; i++) lower_operand(lowerer, &operands[i]);
    return;
  }
  Bitset contested = find_contested(parser, operands, count);
  Operand **involved = arena_array(parser->scratch, Operand *, count), *actor = NULL;
  size_t involved_count = 0, actor_count = 0, touch_count = 0, actor_touches = 0;
  bool has_statement = false;
  Effects ignored = effects_create(parser);
  for (size_t i = 0; i < count; i++) {
    Operand *operand = &operands[i];
    size_t touches =
        effects_add(parser, ignored, operand->node, operand->wanted == WANT_PLACE, contested);
    if (!touches) continue;
    involved[involved_count++] = operand;
    touch_count += touches;
    has_statement |= operand->node->has_statement;
    if (only_reads(operand)) continue;
    actor = operand;
    actor_count++;
    actor_touches = effects_count_writers(parser, operand->node, contested);
  }
  bool reads_around = actor_count == 1 && actor_touches == 1;
  if (involved_count && !reads_around && (touch_count != 2 || has_statement)) {
    lower_in_chaos(lowerer, operands, count, contested);
    return;
  }
  for (size_t i = 0, next = 0; i < count; i++)
    if (next < involved_count && involved[next] == &operands[i])
      next++;
    else
      lower_operand(lowerer, &operands[i]);
  if (reads_around)
    lower_around(lowerer, involved, involved_count, actor);
  else if (involved_count)
    lower_both_ways(lowerer, involved);
}

typedef VECTOR(const Entity *) Locals;

// What an lvalue is a member or an element of, as far as no pointer lies between.
static const Node *whole_of(const Node *lvalue) {
  for (;;) {
    const Node *outer = NULL;
    if (lvalue->kind == NODE_INDEX || lvalue->kind == NODE_DEREFERENCE)
      outer = node_array_base(lvalue);
    else if (lvalue->kind == NODE_MEMBER)
      outer = type_is(lvalue->children[0]->type, IR_POINTER) ? node_array_base(lvalue)
                                                             : lvalue->children[0];
    if (!outer) return lvalue;
    lvalue = outer;
  }
}

// The locals that a node names, or only those that it assigns to.
static void find_locals(Arena *arena, const Node *node, bool written_only, Locals *locals) {
  if (!node) return;
  bool assigns = node->kind == NODE_ASSIGN || node->kind == NODE_UPDATE || node->kind == NODE_STEP;
  const Node *name = written_only && assigns ? whole_of(node->children[0]) : node;
  if ((assigns || !written_only) && name->kind == NODE_NAME && name->entity->kind == ENTITY_LOCAL)
    vector_push(arena, locals, name->entity);
  for (size_t i = 0; i < node->count; i++)
    find_locals(arena, node->children[i], written_only, locals);
}

// Those that one operand writes and another names.
static Locals find_shared_locals(Lowerer *lowerer, const Operand *operands, size_t count) {
  Arena *arena = lowerer->scratch;
  Locals written = {0}, shared = {0};
  if (lowerer->parser->request->takes_first_order) return shared;
  Map first_user = {0}, is_shared = {0};
  for (size_t i = 0; i < count; i++) {
    if (operands[i].wanted == WANT_PLACE && operands[i].node->kind == NODE_NAME) continue;
    Locals named = {0};
    find_locals(arena, operands[i].node, false, &named);
    find_locals(arena, operands[i].node, true, &written);
    for (size_t k = 0, user; k < named.count; k++)
      if (!map_get_index(&first_user, (uintptr_t)named.items[k], &user))
        map_put_index(arena, &first_user, (uintptr_t)named.items[k], i);
      else if (user != i)
        map_put(arena, &is_shared, (uintptr_t)named.items[k], named.items[k]);
  }
  for (size_t k = 0; k < written.count; k++)
    if (map_get(&is_shared, (uintptr_t)written.items[k]))
      vector_push(arena, &shared, written.items[k]);
  return shared;
}

static void lose_locals(Lowerer *lowerer, Locals locals, const Node *node) {
  for (size_t i = 0; i < locals.count; i++) {
    Place place = place_of_local(lowerer, locals.items[i]);
    if (place.address)
      put_clobber(lowerer, place.address, node, reason);
    else
      put_unknown(lowerer, IR_LOST, place.variable, node, reason);
  }
}

// Loses the shared locals before each operand, and after the last.
static void lower_one_by_one(Lowerer *lowerer, Operand *operands, size_t count, Locals shared) {
  Parser *parser = lowerer->parser;
  Bitset contested = parser->request->takes_first_order ? effects_create(parser).reads
                                                        : find_contested(parser, operands, count);
  for (size_t i = 0; i < count; i++) {
    lose_locals(lowerer, shared, operands[i].node);
    lower_in_chaos(lowerer, &operands[i], 1, contested);
    set_value(&operands[i], held(lowerer, operands[i].value));
  }
  lose_locals(lowerer, shared, operands[0].node);
}

// An operand that ends the program may come after those that follow it. A side road has their
// calls.
static void lower_overtaking(Lowerer *lowerer, const Operand *operands, size_t count) {
  size_t first = 0;
  while (first + 1 < count && !effects_may_stop(operands[first].node)) first++;
  Operand *later = arena_array(lowerer->scratch, Operand, count);
  size_t later_count = 0;
  for (size_t i = first + 1; i < count; i++)
    if (operands[i].node->has_call && !operands[i].node->has_statement)
      later[later_count++] = operands[i];
  if (!later_count) return;
  IrBlockId aside = new_block(lowerer), onward = new_block(lowerer);
  end_with_branch(lowerer, lost_value(lowerer, fold_boolean, later->node, reason), aside, onward);
  lowerer->current = aside;
  lowerer->overtakings++;
  lower_operands(lowerer, later, later_count);
  lowerer->overtakings--;
  end_with(lowerer, IR_STOP);
  lowerer->current = onward;
}

void lower_operands(Lowerer *lowerer, Operand *operands, size_t count) {
  size_t with_calls = 0;
  for (size_t i = 0; i < count; i++) with_calls += operands[i].node->has_call;
  if (with_calls > 1 && lowerer->overtakings < OVERTAKING_LIMIT &&
      !lowerer->parser->request->takes_first_order)
    lower_overtaking(lowerer, operands, count);
  bool may_share = false;
  for (size_t i = 0; count > 1 && i < count; i++)
    may_share |= writes_in_statements(operands[i].node);
  Locals shared = may_share ? find_shared_locals(lowerer, operands, count) : (Locals){0};
  if (shared.count)
    lower_one_by_one(lowerer, operands, count, shared);
  else
    lower_in_any_order(lowerer, operands, count);
}

void lower_sequenced_operands(Lowerer *lowerer, Operand *operands, size_t count) {
  lower_one_by_one(lowerer, operands, count, find_shared_locals(lowerer, operands, count));
}
