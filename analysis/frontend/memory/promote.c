// Promotes a component: each member in turn, until their footprints settle.
#include "promotion.h"

#include <string.h>

enum { ROUND_LIMIT = 10, EXTRA_ROUND_LIMIT = 16 };

// Its instructions are still to come. Code that no run reaches keeps only its assertions.
static IrFunction *empty_copy(Promotion *promotion) {
  Arena *arena = promotion->component->arena;
  IrFunction *copy = arena_copy(arena, promotion->source, sizeof *copy);
  vector_detach(arena, &copy->variables);
  vector_detach(arena, &copy->blocks);
  const IrExpression *zero = ir_constant(arena, TRUTH_TYPE, 0);
  for (IrBlockId id = 0; id < copy->blocks.count; id++) {
    IrBlock *block = &copy->blocks.items[id];
    IrBlock old = *block;
    memset(&block->instructions, 0, sizeof block->instructions);
    if (promotion->nest.innermost[id]) continue;
    if (block->condition) block->condition = zero;
    for (size_t i = 0; i < old.instructions.count; i++) {
      IrInstruction each = old.instructions.items[i];
      each.operands[0] = zero;
      if (each.opcode == IR_ASSERT) vector_push(arena, &block->instructions, each);
    }
  }
  return copy;
}

static Promotion traced(Component *component, Arena *scratch, const IrFunction *source) {
  for (;;) {
    Promotion promotion = {.component = component, .arena = scratch, .source = source};
    promotion.nest = ir_find_loops(scratch, source);
    promotion.function = empty_copy(&promotion);
    trace_function(&promotion);
    if (!promotion.dispatches.count) return promotion;
    source = with_dispatches(&promotion);
  }
}

static bool could_assume(const Promotion *promotion) {
  bool could = promotion->could_assume;
  for (size_t i = 0; i < promotion->reliances.count; i++)
    could |= promotion->reliances.items[i].is_needed;
  return could;
}

static Promoted promote_function(Component *component, const IrFunction *source) {
  Arena *arena = component->arena;
  Arena *scratch = arena_create();
  Promotion promotion = traced(component, scratch, source);
  describe_new_node(&promotion);
  if (!component->is_recursive) promotion.descent = find_descent(&promotion);
  offer_cells(&promotion);
  add_sizes(&promotion);
  prune(&promotion);

  Promoted promoted = {.function = promotion.function};
  Usage usage = make_usage(&promotion);
  Bytes bytes = usage_write(scratch, &usage);
  promoted.footprint = (Bytes){arena_copy(arena, bytes.data, bytes.length), bytes.length};
  for (IrVariableId i = 0; i < source->parameter_count; i++)
    vector_push(arena, &promoted.inputs, i);
  if (usage.has_result) vector_push(arena, &promoted.outputs, source->result);
  for (size_t i = 0; i < usage.items.count && usage.items.items[i].kind <= ITEM_SIZE_OUT; i++)
    vector_push(arena,
                usage.items.items[i].kind < ITEM_CELL_OUT ? &promoted.inputs : &promoted.outputs,
                usage.items.items[i].variable);
  if (component->mode == MODE_PLAIN) {
    promoted.can_assume = could_assume(&promotion);
    promoted.later_names = find_later_names(&promotion);
  } else {
    promoted.assumptions = list_assumptions(&promotion);
  }
  arena_destroy(scratch);
  return promoted;
}

static bool set_footprint(Component *component, const IrFunction *member, Bytes bytes) {
  Callee *callee = name_map_get(&component->callees, member->id);
  Bytes old = callee->footprint.bytes;
  if (old.length == bytes.length && memcmp(old.data, bytes.data, bytes.length) == 0) return false;
  *callee = (Callee){{member->id, .bytes = bytes}, .is_member = true};
  if (component->mode != MODE_PLAIN) callee->footprint.assuming = bytes;
  return true;
}

static void start_members(Component *component, IrProgram members, bool may_do_anything) {
  for (size_t i = 0; i < members.functions.count; i++) {
    const IrFunction *member = members.functions.items[i];
    name_map_put(component->arena, &component->callees, member->id,
                 arena_new(component->arena, Callee));
    Usage usage = signature_of(component->arena, member, may_do_anything);
    set_footprint(component, member, usage_write(component->arena, &usage));
  }
}

// True if each member's footprint is the one that the calls of it were promoted with. By induction
// on the depth of calls, all are then right.
static bool promote_round(Component *component, IrProgram members, Promoted *all) {
  bool is_settled = true;
  component->is_refused = false;
  for (size_t i = 0; i < members.functions.count; i++) {
    all[i] = promote_function(component, members.functions.items[i]);
    is_settled &= !set_footprint(component, members.functions.items[i], all[i].footprint);
  }
  return is_settled || !component->is_recursive;
}

static bool settle(Component *component, IrProgram members, Promoted *all) {
  size_t count = members.functions.count;
  start_members(component, members, false);
  for (size_t left = ROUND_LIMIT + (count < EXTRA_ROUND_LIMIT ? count : EXTRA_ROUND_LIMIT); left--;)
    if (promote_round(component, members, all)) return !component->is_refused;
  return false;
}

// Each fallback asks less: no assumption on what was refused, no assumption at all, and no cells.
static Promoted *promote_members(Component *component, IrProgram members) {
  Promoted *all = arena_array(component->arena, Promoted, members.functions.count);
  component->is_coarse = false;
  if (settle(component, members, all)) return all;
  if (component->is_refused && settle(component, members, all)) return all;
  if (component->mode != MODE_PLAIN) {
    component->granted = (NameMap){0};
    component->mode = MODE_ASSUMING;
    if (settle(component, members, all)) return all;
  }
  component->is_coarse = true;
  start_members(component, members, true);
  promote_round(component, members, all);
  return all;
}

static void grant(Component *component, MemoryAssumptions assumptions) {
  for (size_t i = 0; i < assumptions.count; i++)
    for (size_t k = 0; k < assumptions.items[i].keys.count; k++) {
      const char *key = assumptions.items[i].keys.items[k];
      name_map_put(component->arena, &component->granted, key, key);
    }
}

Promoted *promote_memory(Arena *arena, const PromotionRequest *request) {
  IrProgram members = request->members;
  Component component = {.arena = arena,
                         .starts_program = request->starts_program,
                         .is_recursive = members.functions.count > 1};
  for (size_t i = 0; i < members.globals.count; i++)
    name_map_put(arena, &component.globals, members.globals.items[i]->symbol.link,
                 members.globals.items[i]);
  for (size_t i = 0; i < request->callees.count; i++) {
    Callee callee = {.footprint = request->callees.items[i]};
    name_map_put(arena, &component.callees, callee.footprint.function,
                 arena_copy(arena, &callee, sizeof callee));
  }
  if (request->is_assuming && request->granted) {
    grant(&component, *request->granted);
  } else if (request->is_assuming) {
    component.mode = MODE_PROPOSING;
    Promoted *proposals = promote_members(&component, members);
    for (size_t i = 0; i < members.functions.count; i++)
      grant(&component, proposals[i].assumptions);
  }
  component.mode = request->is_assuming ? MODE_ASSUMING : MODE_PLAIN;
  Promoted *all = promote_members(&component, members);
  for (size_t i = 0; i < members.functions.count; i++) {
    Usage *usage = usage_read(arena, all[i].footprint);
    if (!usage) continue;
    usage_set_idle(usage, 0);
    all[i].footprint = usage_write(arena, usage);
  }
  return all;
}
