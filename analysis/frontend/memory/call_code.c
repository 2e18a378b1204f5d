// The code that a call becomes: an argument for each input, and a result for each output.
#include "calls.h"

// A fact that two pointers differ, if they point into two objects that are both alive.
static const IrExpression *distinctness(Promotion *promotion, Pointer left, Pointer right) {
  Arena *arena = promotion->component->arena;
  const Pointer pair[2] = {left, right};
  if (!left.value.node || !right.value.node || left.value.node == right.value.node) return NULL;
  bool are_symbols = true;
  for (size_t i = 0; i < 2; i++) {
    const Node *node = pair[i].value.node;
    bool is_symbol = node->kind == NODE_SYMBOL && node->symbol.size && !is_read_only(node) &&
                     !node->symbol.may_be_null;
    if (pair[i].value.is_vague || !(is_symbol || node->kind == NODE_FRESH)) return NULL;
    are_symbols &= is_symbol;
  }
  if (!are_symbols) {
    if (left.value.offset || right.value.offset) return NULL;
    return either(arena, compare(arena, left.expression, IR_EQUAL, number(arena, 0)),
                  compare(arena, left.expression, IR_NOT_EQUAL, right.expression));
  }
  const IrExpression *before[2];
  for (size_t i = 0; i < 2; i++) {
    Node *node = pair[i].value.node;
    const IrExpression *end =
        calculate(arena, node_address(promotion, node), IR_ADD, number(arena, node->symbol.size));
    before[i] = compare(arena, end, IR_LESS_EQUAL, node_address(promotion, pair[1 - i].value.node));
  }
  return either(arena, before[0], before[1]);
}

typedef VECTOR(Pointer) Pointers;

static void draft_distinctness(Promotion *promotion, Pointers pointers) {
  for (size_t i = 0; i < pointers.count; i++) {
    Node *node = pointers.items[i].value.node;
    if (is_known_at_entry(node)) node->is_compared = promotion->compares_addresses = true;
    for (size_t j = 0; j < i; j++) {
      const IrExpression *fact = distinctness(promotion, pointers.items[i], pointers.items[j]);
      if (fact)
        add_draft(promotion, DRAFT_SOURCE,
                  instruction_of(IR_ASSUME, promotion->site, IR_NONE, fact, NULL));
    }
  }
}

static const IrExpression *parameter_argument(Call *call, size_t index) {
  Promotion *promotion = call->promotion;
  IrExpressions given = call->instruction->call.arguments;
  IrType type = call->usage->parameters.items[index].type;
  if (index >= given.count || given.items[index]->type.kind != type.kind)
    return draft_lost(promotion, type, "an argument that does not match its parameter");
  return converted(promotion->component->arena, without_addresses(promotion, given.items[index]),
                   type);
}

// The pointer to an input.
static Pointer pointer_to(Call *call, const Item *item, const Mapped *mapped,
                          IrExpressions arguments) {
  Promotion *promotion = call->promotion;
  const Path *base = item->at.base;
  Pointer pointer = {cell_expression(promotion, mapped->holder), mapped->value};
  if (base->kind == PATH_PARAMETER) pointer.expression = arguments.items[base->index];
  if (base->kind == PATH_GLOBAL) pointer.expression = node_address(promotion, pointer.value.node);
  if (pointer.expression && item->at.offset)
    pointer.expression = ir_operation(promotion->component->arena, IR_ADD, pointer.expression->type,
                                      false, pointer.expression,
                                      number(promotion->component->arena, item->at.offset), NULL);
  if (item->at.offset)
    pointer.value = with_member(promotion->arena, pointer.value, item->at.access.member,
                                item->at.access.view, item->at.access.target);
  if (!item->value.base || !pointer.expression) return pointer;
  const IrExpression *index = item->value.base->kind == PATH_PARAMETER
                                  ? arguments.items[item->value.base->index]
                                  : cell_expression(promotion, mapped->index);
  pointer.value = (Value){.node = pointer.value.node, .is_vague = true};
  pointer.expression =
      index ? ir_operation(promotion->component->arena, IR_ADD, pointer.expression->type, false,
                           pointer.expression, index, NULL)
            : NULL;
  return pointer;
}

// A byte is passed by way of a load, so that it is tied to the length of its string.
static const IrExpression *cell_argument(Call *call, const Item *item, const Mapped *mapped,
                                         IrExpressions arguments) {
  Promotion *promotion = call->promotion;
  Arena *arena = promotion->component->arena;
  const IrAccess *access = &item->at.access;
  const IrExpression *content = cell_expression(promotion, mapped->cell);
  if (!content) {
    const char *name = place_name(promotion->arena, mapped->value, access);
    content =
        draft_lost(promotion, access->type, describe_place(promotion, name, mapped->value.node));
    Drafts *drafts = promotion->draft_into;
    drafts->items[drafts->count - 1].instruction.origin = origin_of_place(mapped->value.node);
  }
  if (access->size != 1 || access->record || item->at.base->kind == PATH_GLOBAL) return content;
  Pointer address = pointer_to(call, item, mapped, arguments);
  if (!address.expression) return content;
  IrVariableId byte = add_temporary(arena, promotion->function, access->type);
  IrInstruction load = instruction_of(IR_ASSIGN, promotion->site, byte, content, NULL);
  load.access = access;
  add_draft(promotion, DRAFT_LOAD, load)->address = address;
  return read_variable(promotion, byte);
}

// The variable that receives the pointer whose size `item` gives.
static IrVariableId sized_output(const Call *call, const Item *item, const Mapped *mapped,
                                 IrVariableId result) {
  if (item->at.base->kind != PATH_CONTENT) return result;
  const Location *wanted = item->at.base->location;
  for (size_t i = 0; i < call->usage->items.count; i++) {
    const Item *each = &call->usage->items.items[i];
    if (each->kind == ITEM_CELL_OUT && each->at.access.type.kind == IR_POINTER &&
        each->at.offset == wanted->offset && same_path(each->at.base, wanted->base))
      return mapped[i].variable;
  }
  return IR_NONE;
}

static bool gives_size(const Call *call, const Mapped *mapped, IrVariableId output,
                       IrVariableId result) {
  for (size_t i = 0; i < call->usage->items.count; i++) {
    const Item *item = &call->usage->items.items[i];
    if (item->kind == ITEM_SIZE_OUT && sized_output(call, item, mapped, result) == output)
      return true;
  }
  return false;
}

// The pointer to bytes that an output has moved on from, such as `l->p` for `l->p++`; or null.
static const IrExpression *find_origin(Call *call, const Item *item, const Mapped *mapped,
                                       IrExpressions arguments) {
  Promotion *promotion = call->promotion;
  const Path *region = item->regions.count == 1 ? item->regions.items[0] : NULL;
  if (!region) return NULL;
  if (item->kind == ITEM_RESULT) {
    if (region->kind != PATH_PARAMETER) return NULL;
    const IrExpression *root = address_root(arguments.items[region->index]);
    bool is_bytes =
        root->op == IR_VARIABLE && promotion->function->variables.items[root->variable].stride == 1;
    return is_bytes ? arguments.items[region->index] : NULL;
  }
  bool is_own = region->kind == PATH_CONTENT && region->location->offset == item->at.offset &&
                same_path(region->location->base, item->at.base);
  return is_own && item->at.access.stride == 1 ? cell_expression(promotion, mapped->cell) : NULL;
}

// Writing an output as a step from its origin carries the length of a string along with it.
static void keep_origins(Call *call, IrInstruction *code, Mapped *mapped, IrVariableId result) {
  Promotion *promotion = call->promotion;
  Arena *arena = promotion->component->arena;
  for (size_t i = 0; i < call->usage->items.count; i++) {
    const Item *item = &call->usage->items.items[i];
    IrVariableId output = item->kind == ITEM_RESULT ? result : mapped[i].variable;
    if (output == IR_NONE || gives_size(call, mapped, output, result)) continue;
    const IrExpression *origin = find_origin(call, item, &mapped[i], code->call.arguments);
    if (!origin) continue;
    IrVariableId kept = add_temporary(arena, promotion->function, origin->type);
    draft_assignment(promotion, kept, origin);
    mapped[i].origin = read_variable(promotion, kept);
    if (item->kind == ITEM_RESULT)
      code->call.results.items[0] = mapped[i].variable =
          add_temporary(arena, promotion->function, origin->type);
  }
}

const IrExpression *received_value(Call *call, const Mapped *mapped) {
  Arena *arena = call->promotion->component->arena;
  if (mapped->variable == IR_NONE) return NULL;
  const IrExpression *value = read_variable(call->promotion, mapped->variable);
  if (!mapped->origin) return value;
  return ir_operation(arena, IR_ADD, value->type, false, mapped->origin,
                      calculate(arena, value, IR_SUBTRACT, mapped->origin), NULL);
}

// The arguments and results for sizes are left to be appended.
void draft_call(Call *call, IrInstruction code, Mapped *mapped, IrVariableId result) {
  Promotion *promotion = call->promotion;
  Arena *arena = promotion->component->arena;
  const Usage *usage = call->usage;
  Pointers addresses = {0};
  CallSizes sizes = {0};
  for (size_t i = 0; i < usage->parameters.count; i++) {
    vector_push(arena, &code.call.arguments, parameter_argument(call, i));
    if (usage->parameters.items[i].type.kind == IR_POINTER)
      vector_push(promotion->arena, &addresses,
                  (Pointer){code.call.arguments.items[i], call->arguments[i]});
  }
  if (usage->has_result) vector_push(arena, &code.call.results, result);
  for (size_t i = 0; i < usage->items.count; i++) {
    const Item *item = &usage->items.items[i];
    if (item->kind == ITEM_CELL_IN) {
      vector_push(arena, &code.call.arguments,
                  cell_argument(call, item, &mapped[i], code.call.arguments));
    } else if (item->kind == ITEM_ADDRESS_IN) {
      Pointer address = {node_address(promotion, mapped[i].value.node), mapped[i].value};
      vector_push(arena, &code.call.arguments, address.expression);
      vector_push(promotion->arena, &addresses, address);
    } else if (item->kind == ITEM_SIZE_IN) {
      CallSize size = {item, pointer_to(call, item, &mapped[i], code.call.arguments),
                       .cell = mapped[i].holder};
      const Path *holder = item->at.base->location ? item->at.base->location->base : NULL;
      if (holder && holder->kind == PATH_PARAMETER)
        size.holder =
            (Pointer){code.call.arguments.items[holder->index], resolve_path(call, holder)};
      vector_push(promotion->arena, &sizes, size);
    } else if (item->kind == ITEM_CELL_OUT) {
      if (mapped[i].cell && mapped[i].cell->variable != IR_NONE)
        mapped[i].variable = add_temporary(arena, promotion->function, item->at.access.type);
      vector_push(arena, &code.call.results, mapped[i].variable);
    } else if (item->kind == ITEM_SIZE_OUT) {
      IrVariableId output = sized_output(call, item, mapped, result);
      const IrExpression *pointer = output == IR_NONE ? NULL : read_variable(promotion, output);
      vector_push(promotion->arena, &sizes, (CallSize){item, .pointer.expression = pointer});
    }
  }
  keep_origins(call, &code, mapped, result);
  if (usage->compares_addresses) draft_distinctness(promotion, addresses);
  Draft *draft = add_draft(promotion, DRAFT_SOURCE, code);
  draft->callee = usage;
  draft->sizes = sizes;
  draft->first = call->first_reliance;
  draft->count = promotion->reliances.count - draft->first;
  draft->calls_member = call->is_member;
}
