// A call: the callee's footprint, mapped onto the caller's values and cells.
#include "calls.h"

#include <string.h>

enum { TARGET_LIMIT = 8 }; // of a call through a pointer

Value locate(Call *call, const Location *location) {
  Value base = resolve_path(call, location->base);
  Value at = displaced(&call->promotion->places, base, location->offset);
  at.member = base.member;
  at.is_vague |= location->is_vague;
  return at;
}

// A recursion that moves a pointer must not give rise to new offsets without end.
Cell *locate_cell(Call *call, const Location *location, CellUse use) {
  Places *places = &call->promotion->places;
  Value at = locate(call, location);
  bool leads_further = at.offset != location->offset ||
                       (at.node->kind == NODE_ENTRY && location->base->kind != PATH_CONTENT);
  if (call->is_member && leads_further && is_known_at_entry(at.node) &&
      !find_cell(places, at, &location->access, CELL_IF_KNOWN))
    return NULL;
  return find_cell(places, at, &location->access, use);
}

// A callback is called by the name of what is passed for it.
static const char *code_name(const Call *call, const Path *path) {
  if (!path->index || path->index > call->usage->parameters.count) return path->name;
  const Node *passed = call->arguments[path->index - 1].node;
  return passed->name ? passed->name : path->name;
}

static bool gives_nodes(const Usage *usage) {
  for (size_t i = 0; i < usage->items.count; i++)
    if (usage->items.items[i].kind == ITEM_SIZE_OUT && usage->items.items[i].measure.count)
      return true;
  return usage->returns_new;
}

Value resolve_path(Call *call, const Path *path) {
  Promotion *promotion = call->promotion;
  Places *places = &promotion->places;
  switch (path->kind) {
  case PATH_PARAMETER:
    if (path->index < call->usage->parameters.count) return call->arguments[path->index];
    break;
  case PATH_GLOBAL: return value_of(global_node(places, &path->symbol));
  case PATH_RESULT: return call->result;
  case PATH_CONTENT: {
    Cell *cell = locate_cell(call, path->location, CELL_TO_READ);
    if (cell) return read_cell(promotion, cell);
    return unknown_value(
        places, NODE_UNKNOWN,
        place_name(promotion->arena, locate(call, path->location), &path->location->access));
  }
  case PATH_FRESH: {
    Node *node =
        find_node(places, NODE_FRESH, (NodeKey){{promotion->now, path->index}}, promotion->now);
    node->may_be_measured |= gives_nodes(call->usage);
    Value value = {.node = node, .is_vague = true};
    if (path->escapes) escape(places, value);
    return value;
  }
  case PATH_CODE: return unknown_value(places, NODE_CODE, code_name(call, path));
  case PATH_UNKNOWN:
    if (path->is_new) return new_value(places, path->name);
    break;
  }
  return unknown_value(places, NODE_UNKNOWN, path->name);
}

Effect map_effect(Call *call, const Location *location) {
  Effect effect = {locate(call, location), location->size, .access = location->access};
  effect.sets_only_null = location->sets_only_null;
  effect.may_extend =
      location->may_extend || may_extend(call->promotion, effect.at, &effect.access);
  effect.is_to_own_node = location->base->is_new;
  const char *outer = effect.at.member;
  const char *inner = location->access.member;
  if (names_array(outer))
    effect.array = outer;
  else if (inner && outer && (!*outer || !call->is_member))
    effect.array = join_members(call->promotion->arena, outer, inner);
  effect.at.is_vague |= call->is_member && effect.at.offset != location->offset;
  return effect;
}

static Value map_pointer(Call *call, const Item *item, size_t index) {
  Promotion *promotion = call->promotion;
  Value value = item->value.base ? locate(call, &item->value) : (Value){0};
  if (value.node && !value.is_vague && value.node->kind != NODE_ZERO &&
      !(call->is_member && value.offset)) {
    const IrAccess *path = &item->value.access;
    return with_member(promotion->arena, value, path->member, path->view, path->target);
  }
  value = settled(promotion, (Value){0}, OUTPUT_TAG + index);
  value.node->may_be_end |= item->may_be_end;
  for (size_t i = 0; i < item->regions.count; i++)
    add_regions(&promotion->places, value.node, resolve_path(call, item->regions.items[i]));
  return value;
}

// The callee kept its output across its own writes by rules that the caller's cell may not enjoy.
static bool can_take_output(Call *call, const Item *output, const Mapped *mapped, Cell *cell) {
  for (size_t i = 0; i < call->usage->items.count; i++) {
    const Item *item = &call->usage->items.items[i];
    if (item->kind != ITEM_WRITE) continue;
    bool was_ignored = !types_may_alias(&item->at.access, &output->at.access) ||
                       (output->rests_on_restrict && !same_path(item->at.base, output->at.base));
    if (was_ignored &&
        cell_overlap(&call->promotion->places, &mapped[i].effect, cell) != OVERLAP_NONE)
      return false;
  }
  return true;
}

static Mapped *map_items(Call *call) {
  const Usage *usage = call->usage;
  Mapped *mapped = arena_array(call->promotion->arena, Mapped, usage->items.count);
  for (size_t i = 0; i < usage->items.count; i++)
    if (usage->items.items[i].kind == ITEM_RESULT)
      call->result = map_pointer(call, &usage->items.items[i], usage->items.count);
  for (size_t i = 0; i < usage->items.count; i++) {
    const Item *item = &usage->items.items[i];
    mapped[i].variable = IR_NONE;
    if (item->kind == ITEM_WRITE) mapped[i].effect = map_effect(call, &item->at);
    if (item->kind <= ITEM_SIZE_IN) mapped[i].value = locate(call, &item->at);
    if (item->kind <= ITEM_SIZE_IN && item->at.base->kind == PATH_CONTENT)
      mapped[i].holder = locate_cell(call, item->at.base->location, CELL_TO_READ);
    if (item->kind == ITEM_SIZE_IN && item->value.base && item->value.base->location)
      mapped[i].index = locate_cell(call, item->value.base->location, CELL_TO_READ);
    if (item->kind == ITEM_CELL_IN) mapped[i].cell = locate_cell(call, &item->at, CELL_TO_READ);
    if (item->kind == ITEM_CELL_IN && mapped[i].cell) read_cell(call->promotion, mapped[i].cell);
    if (item->kind != ITEM_CELL_OUT) continue;
    mapped[i].cell = locate_cell(call, &item->at, CELL_TO_WRITE);
    if (item->at.access.type.kind == IR_POINTER) mapped[i].value = map_pointer(call, item, i);
  }
  for (size_t i = 0; i < usage->items.count; i++)
    if (usage->items.items[i].kind == ITEM_CELL_OUT && mapped[i].cell &&
        !can_take_output(call, &usage->items.items[i], mapped, mapped[i].cell))
      mapped[i].cell = NULL;
  return mapped;
}

static const char *call_cause(const Call *call) {
  if (!call->promotion->is_drafting) return NULL;
  return string_format(call->promotion->arena, ", which the call of `%s` may change", call->name);
}

static IrVariableId result_of(const IrInstruction *call) {
  return call->call.results.count ? call->call.results.items[0] : IR_NONE;
}

static void lose_result(Call *call) {
  Promotion *promotion = call->promotion;
  IrVariableId result = result_of(call->instruction);
  if (result == IR_NONE) return;
  const char *text = NULL;
  if (promotion->is_drafting)
    text = string_format(promotion->component->arena, "the result of `%s`", call->name);
  IrInstruction loss = instruction_of(IR_LOST, promotion->site, result, NULL, text);
  loss.name = call->instruction->name;
  if (!call->usage) loss.origin = IR_ORIGIN_EXTERNAL;
  trace_instruction(promotion, &loss);
}

// The pointer that a write leaves behind, if an output tells.
static Value stored_by(const Usage *usage, const Mapped *mapped, const Location *write) {
  for (size_t i = 0; !write->is_vague && i < usage->items.count; i++) {
    const Item *item = &usage->items.items[i];
    if (item->kind == ITEM_CELL_OUT && mapped[i].cell && item->at.offset == write->offset &&
        item->at.access.size == write->size && same_path(item->at.base, write->base))
      return mapped[i].value;
  }
  return (Value){0};
}

static void apply_callee(Call *call, IrInstruction code) {
  Promotion *promotion = call->promotion;
  const Usage *usage = call->usage;
  Mapped *mapped = map_items(call);
  IrVariableId result = result_of(call->instruction);
  bool takes_result = result != IR_NONE && usage->has_result &&
                      ir_same_type(usage->result, promotion->source->variables.items[result].type);
  if (promotion->is_drafting) draft_call(call, code, mapped, takes_result ? result : IR_NONE);

  VECTOR(Effect) effects = {0};
  for (size_t i = 0; i < usage->items.count; i++) {
    if (usage->items.items[i].kind != ITEM_WRITE) continue;
    mapped[i].effect.stored = stored_by(usage, mapped, &usage->items.items[i].at);
    vector_push(promotion->arena, &effects, mapped[i].effect);
  }
  Write write = {effects.items, effects.count, .cause = call_cause(call)};
  if (takes_result && usage->returns_new && !call->result.is_vague)
    write.made = (NewNode){call->result.node, result, usage->blanks};
  apply_write(promotion, write);
  for (size_t i = 0; i < usage->items.count; i++)
    if (usage->items.items[i].kind == ITEM_CELL_OUT && mapped[i].cell)
      write_cell(promotion, mapped[i].cell, mapped[i].value, received_value(call, &mapped[i]));
  if (!takes_result) {
    if (result != IR_NONE) escape(&promotion->places, call->result);
    lose_result(call);
    return;
  }
  set_variable(promotion, result, usage->result.kind == IR_POINTER ? call->result : (Value){0});
  if (usage->result.kind != IR_POINTER) note_found(promotion, result);
  for (size_t i = 0; i < usage->items.count; i++)
    if (usage->items.items[i].kind == ITEM_RESULT && mapped[i].origin)
      add_draft(promotion, DRAFT_LOAD,
                instruction_of(IR_ASSIGN, promotion->site, result, received_value(call, &mapped[i]),
                               NULL));
}

// The one function that a pointer can hold, or IR_NONE. A few are noted for a dispatch.
static IrSymbolId known_target(Promotion *promotion, const IrExpression *pointer) {
  Nodes targets = regions_of(find_value(promotion, pointer));
  if (!targets.count || targets.count > TARGET_LIMIT) return IR_NONE;
  for (size_t i = 0; i < targets.count; i++)
    if (targets.items[i]->symbol_id == IR_NONE || targets.items[i]->symbol.kind != IR_FUNCTION)
      return IR_NONE;
  if (targets.count == 1) return targets.items[0]->symbol_id;
  if (promotion->is_drafting)
    vector_push(promotion->arena, &promotion->dispatches,
                (Dispatch){promotion->block, promotion->index, targets});
  return IR_NONE;
}

static void evaluate_arguments(Call *call) {
  Promotion *promotion = call->promotion;
  IrExpressions given = call->instruction->call.arguments;
  size_t count = call->usage->parameters.count;
  call->result = unknown_value(&promotion->places, NODE_UNKNOWN, NULL);
  call->arguments = arena_array(promotion->arena, Value, count);
  for (size_t i = 0; i < count; i++) call->arguments[i] = call->result;
  for (size_t i = 0; i < given.count; i++) {
    Value value = find_value(promotion, given.items[i]);
    if (given.items[i]->type.kind != IR_POINTER) continue;
    note_callback(promotion, value);
    if (i < count && call->usage->parameters.items[i].type.kind == IR_POINTER) {
      call->arguments[i] = settled(promotion, value, ARGUMENT_TAG + i);
    } else {
      escape(&promotion->places, value);
      lend_pointer(promotion, LOAN_STORED, given.items[i], NULL);
    }
  }
}

// A recursion must not give rise to longer paths without end.
static void take_on_loans(Call *call) {
  Promotion *promotion = call->promotion;
  for (size_t i = 0; i < call->usage->items.count; i++) {
    const Item *item = &call->usage->items.items[i];
    if (item->kind != ITEM_LOAN) continue;
    const IrAccess *access = &item->at.access;
    Loan loan = {.kind = item->loan};
    if (item->at.base->kind < PATH_RESULT) loan.at = resolve_path(call, item->at.base);
    if (item->loan == LOAN_CALLBACK)
      loan.access = *access;
    else if (item->loan == LOAN_AIM)
      loan.at.member = access->member;
    else if (!call->is_member || !loan.at.member || !*loan.at.member)
      loan.at.member = join_members(promotion->arena, loan.at.member, access->member);
    if (item->value.base) loan.code = resolve_path(call, item->value.base).node;
    lend(promotion, loan);
  }
}

static const Usage *usage_of(Component *component, const Callee *callee, Bytes bytes) {
  Usage *usage = usage_read(component->arena, bytes);
  if (usage && !callee->is_member) usage_set_idle(usage, callee->footprint.idle_parameters);
  return usage;
}

const Callee *find_callee(Promotion *promotion, IrSymbolId symbol) {
  Component *component = promotion->component;
  const char *id = symbol == IR_NONE ? NULL : promotion->source->symbols.items[symbol].definition;
  Callee *callee = id ? name_map_get(&component->callees, id) : NULL;
  if (!callee) return NULL;
  if (!callee->plain) callee->plain = usage_of(component, callee, callee->footprint.bytes);
  if (!callee->assuming && component->mode != MODE_PLAIN)
    callee->assuming = usage_of(component, callee, callee->footprint.assuming);
  promotion->could_assume |= callee->footprint.assuming.length != 0;
  return callee->plain ? callee : NULL;
}

void trace_call(Promotion *promotion, const IrInstruction *instruction) {
  IrInstruction code = *instruction;
  code.operands[0] = NULL;
  code.call = (IrCall){.callee = instruction->call.callee};
  if (code.call.callee == IR_NONE && instruction->operands[0]) {
    code.call.callee = known_target(promotion, instruction->operands[0]);
    const Node *pointer = find_value(promotion, instruction->operands[0]).node;
    if (pointer && pointer->kind == NODE_PARAMETER && pointer->name) code.text = pointer->name;
  }
  Call call = {.promotion = promotion, .instruction = instruction, .name = code.text};
  if (code.call.callee != IR_NONE)
    call.name = promotion->source->symbols.items[code.call.callee].name;
  if (!call.name) call.name = "a function";

  const Callee *callee = find_callee(promotion, code.call.callee);
  if (!callee) {
    code.origin = IR_ORIGIN_EXTERNAL;
    add_draft(promotion, DRAFT_SOURCE, code);
    if (!instruction->call.is_modelled) {
      Node *unknown = unknown_value(&promotion->places, NODE_CODE, call.name).node;
      lend_arguments(promotion, &instruction->call, code.call.callee, unknown);
      note_aims(promotion, instruction->aims, unknown);
      run_unknown_code(promotion, instruction->call.arguments, call.name, call_cause(&call));
    }
    lose_result(&call);
    return;
  }
  call.is_member = callee->is_member;
  call.is_self = strcmp(callee->footprint.function, promotion->source->id) == 0;
  call.first_reliance = promotion->reliances.count;
  promotion->component->is_recursive |= callee->is_member;
  call.usage = callee->assuming ? callee->assuming : callee->plain;
  evaluate_arguments(&call);
  take_on_loans(&call);
  if (instruction->call.callee != IR_NONE) note_aims(promotion, instruction->aims, NULL);
  code.call.is_assuming = callee->assuming && take_on_assumptions(&call);
  promotion->component->is_refused |=
      callee->is_member && callee->assuming && !code.call.is_assuming && promotion->is_drafting;
  if (!code.call.is_assuming) call.usage = callee->plain;
  for (size_t i = 0; i < call.usage->parameters.count; i++)
    if (call.usage->parameters.items[i].escapes) escape(&promotion->places, call.arguments[i]);
  apply_callee(&call, code);
}
