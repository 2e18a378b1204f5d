// Calls, and the functions whose calls are assertions, assumptions or inputs.
#include "lower.h"

#include <string.h>

// How the source names a pointer to a function, or null.
static const char *pointer_name(Lowerer *lowerer, const Node *node) {
  node = node_without_casts(node);
  if (node->kind == NODE_NAME) return node->entity->symbol.name;
  if (node->kind != NODE_DEREFERENCE && node->kind != NODE_MEMBER && node->kind != NODE_INDEX)
    return NULL;
  const char *base = pointer_name(lowerer, node->children[0]);
  if (!base || node->kind == NODE_DEREFERENCE) return base;
  if (node->kind == NODE_INDEX) return string_format(lowerer->arena, "%s[]", base);
  return string_format(lowerer->arena, "%s%s%s", base,
                       type_is(node->children[0]->type, IR_POINTER) ? "->" : ".", node->name);
}

static IrInstruction call_of(Lowerer *lowerer, const Node *node, const Entity *callee) {
  IrInstruction call = ir_instruction(IR_CALL);
  if (callee) {
    call.call.callee = symbol_of(lowerer, callee);
  } else {
    call.text = pointer_name(lowerer, node->children[0]);
    if (!call.text) call.text = "a function pointer";
  }
  call.site = new_site(lowerer, SITE_CALL, node, callee ? callee->symbol.name : call.text);
  if (callee) lowerer->entry->sites.items[call.site].link = callee->symbol.link;
  return call;
}

// A library takes a transparent union as the pointer that it holds.
static const Node *argument_of(const Entity *callee, const Node *argument) {
  const Node *literal = node_without_casts(argument);
  if (!callee || !callee->is_system || callee->is_defined || !argument->type->is_union ||
      literal->kind != NODE_LITERAL || literal->children[0]->count != 1)
    return argument;
  const Node *member = literal->children[0]->children[0];
  return type_is(member->type, IR_POINTER) ? member : argument;
}

// An old-style definition converts each argument to its parameter's type.
static Value passed(Lowerer *lowerer, const Entity *callee, size_t index, Operand argument) {
  Value value = argument.value;
  if (callee && callee->tree && index < callee->parameters.count) {
    const Type *type = callee->parameters.items[index]->entity->type;
    if (type->kind == TYPE_SCALAR) value = convert_value(lowerer, value, type, argument.node);
  }
  return tracked(lowerer, value, argument.node);
}

// Whether the operand at `index` may be other than `none`.
static bool is_given(const Operand *operands, size_t count, size_t index, IrValue none) {
  return index < count && operands[index].value && !fold_is_constant(operands[index].value, none);
}

Value lower_plain_call(Lowerer *lowerer, const Node *node, const Entity *callee) {
  Arena *arena = lowerer->arena;
  Operand *operands = arena_array(lowerer->scratch, Operand, node->count);
  for (size_t i = 0; i < node->count; i++)
    operands[i] = (Operand){.node = argument_of(callee, node->children[i]), .wanted = WANT_COPY};
  lower_operands(lowerer, operands + (callee != NULL), node->count - (callee != NULL));

  if (callee && entity_makes_memory_stream(callee, is_given(operands, node->count, 2, 0)))
    lowerer->parser->unit->makes_memory_stream = true;
  if (callee && entity_shares_memory(callee, is_given(operands, node->count, 5, -1)))
    lowerer->parser->unit->shares_memory = true;

  IrInstruction call = call_of(lowerer, node, callee);
  call.operands[0] = operands[0].value;
  call.name = spelling_of(lowerer, node);
  Value result = NULL;
  if (node->type->kind == TYPE_RECORD) {
    result = new_object(lowerer, node->type);
    vector_push(arena, &call.call.arguments, result);
  }
  for (size_t i = 1; i < node->count; i++)
    vector_push(arena, &call.call.arguments, passed(lowerer, callee, i - 1, operands[i]));
  if (node->type->kind == TYPE_SCALAR) {
    vector_push(arena, &call.call.results, new_temporary(lowerer, node->type));
    result = value_of_variable(lowerer, call.call.results.items[0]);
  }
  lose_contested(lowerer, node);
  put_instruction(lowerer, call);
  const Type *function = node->children[0]->type->target;
  if (callee ? callee->never_returns : function && type_never_returns(lowerer->parser, function))
    end_with(lowerer, IR_STOP);
  return result;
}

void lower_cleanup(Lowerer *lowerer, const Node *declaration) {
  const Entity *local = declaration->entity;
  IrInstruction call = call_of(lowerer, declaration, local->cleanup);
  vector_push(lowerer->arena, &call.call.arguments, place_of_local(lowerer, local).address);
  put_instruction(lowerer, call);
}

static void put_assertion(Lowerer *lowerer, const Node *call, Value condition, const char *text) {
  IrInstruction assertion = ir_instruction(IR_ASSERT);
  assertion.site = new_site(lowerer, SITE_ASSERTION, call, text);
  assertion.operands[0] = condition;
  put_instruction(lowerer, assertion);
  if (fold_is_constant(condition, 0)) end_with(lowerer, IR_STOP);
}

// A condition that has effects, and that the compiler may not evaluate, is checked on a side road.
static void lower_marker(Lowerer *lowerer, const Node *call) {
  const Node *condition = call->children[3];
  AssertionMode mode = (AssertionMode)call->children[1]->constant;
  const char *text = string_text(lowerer->parser, node_without_casts(call->children[2]));
  bool is_unreadable = condition->kind == NODE_CALL;
  if (mode == ASSERTION_EVALUATED || !node_has_effects(condition) || is_unreadable) {
    put_assertion(lowerer, call, lower_truth(lowerer, condition), text);
    return;
  }
  IrBlockId check = new_block(lowerer), after = new_block(lowerer);
  IrVariableId skips = new_temporary_of(lowerer, fold_boolean);
  if (mode == ASSERTION_COMPILED_OUT)
    put_unknown(lowerer, IR_INPUT, skips, call, "NDEBUG");
  else
    put_unknown(lowerer, IR_LOST, skips, call, "whether the macro evaluates its condition");
  end_with_branch(lowerer, value_of_variable(lowerer, skips), after, check);
  lowerer->current = check;
  put_assertion(lowerer, call, lower_truth(lowerer, condition), text);
  if (mode == ASSERTION_COMPILED_OUT) end_with(lowerer, IR_STOP);
  continue_at(lowerer, after);
}

// The first argument as the user wrote it. Within a macro, that is the macro's own arguments.
static const char *condition_text(Lowerer *lowerer, const Node *call) {
  Parser *parser = lowerer->parser;
  const char *whole = span_text(parser, span_of_extent(parser, call->cursor));
  const char *open = strchr(whole, '(');
  if (!open) return span_text(parser, span_of_extent(parser, call->children[1]->cursor));
  const char *begin = open + 1 + (open[1] == ' '), *end = begin;
  for (int depth = 0; *end && (depth || (*end != ')' && (*end != ',' || call->count == 2))); end++)
    depth += (*end == '(') - (*end == ')');
  return string_format(lowerer->arena, "%.*s", (int)(end - begin - (end[-1] == ' ' && end > begin)),
                       begin);
}

static void lower_other_arguments(Lowerer *lowerer, const Node *call, size_t first) {
  for (size_t i = first; i < call->count; i++) lower_effects(lowerer, call->children[i]);
}

// Runs that come back by longjmp have done anything at all in between, any number of times.
static Value lower_returns_twice(Lowerer *lowerer, const Node *call) {
  const char *why = call->entity->symbol.name;
  for (size_t i = 1; i < call->count; i++) {
    Value argument = lower_value(lowerer, call->children[i]);
    if (argument && argument->type.kind == IR_POINTER) put_clobber(lowerer, argument, call, why);
  }
  bool is_setjmp = strstr(why, "setjmp") && type_is(call->type, IR_INTEGER);
  Value result = lost_result(lowerer, call, why);
  IrBlockId again = new_block(lowerer), after = new_block(lowerer);
  if (is_setjmp)
    end_with_branch(lowerer, fold_truth(lowerer->arena, result), again, after);
  else
    end_with_jump(lowerer, again);
  lowerer->current = again;
  put_unknown(lowerer, IR_SPEND, IR_NONE, call,
              string_format(lowerer->arena, "%s can return any number of times", why));
  Effects everything = effects_create(lowerer->parser);
  effects_add(lowerer->parser, everything, lowerer->owner->tree, false, (Bitset){0});
  bitset_add(everything.writes, 0);
  put_clobber_set(lowerer, everything.writes, call, why);
  for (const Scope *scope = lowerer->scope; scope; scope = scope->outer) {
    const Entity *local = scope->declaration ? scope->declaration->entity : NULL;
    if (local && local->is_written && !place_of_local(lowerer, local).address)
      put_unknown(lowerer, IR_LOST, local->variable, call, why);
  }
  continue_at(lowerer, after);
  return result;
}

static Value lower_input(Lowerer *lowerer, const Node *call) {
  lower_other_arguments(lowerer, call, 1);
  if (call->type->kind != TYPE_SCALAR || type_is(call->type, IR_OPAQUE))
    return lost_result(lowerer, call, call->entity->symbol.name);
  IrVariableId input = new_temporary(lowerer, call->type);
  put_unknown(lowerer, IR_INPUT, input, call, call->entity->symbol.name);
  last_instruction(lowerer)->name = spelling_of(lowerer, call);
  return value_of_variable(lowerer, input);
}

Value lower_call(Lowerer *lowerer, const Node *call) {
  const Entity *callee = call->entity;
  Role role = callee ? callee->role : ROLE_ORDINARY;
  if ((role == ROLE_ASSERT || role == ROLE_ASSUME) && call->count < 2) role = ROLE_ORDINARY;
  if (role == ROLE_MARKER &&
      (call->count != 4 || node_without_casts(call->children[2])->kind != NODE_STRING))
    role = ROLE_ORDINARY;
  switch (role) {
  case ROLE_ORDINARY: return lower_plain_call(lowerer, call, callee);
  case ROLE_BUILTIN: return lower_builtin(lowerer, call);
  case ROLE_INPUT: return lower_input(lowerer, call);
  case ROLE_RETURNS_TWICE: return lower_returns_twice(lowerer, call);
  case ROLE_UNREADABLE: return lost_result(lowerer, call, "a condition that does not compile");
  case ROLE_MARKER: lower_marker(lowerer, call); break;
  case ROLE_FAIL:
    lower_other_arguments(lowerer, call, 1);
    put_assertion(lowerer, call, ir_constant(lowerer->arena, fold_boolean, 0), "0");
    break;
  case ROLE_ASSERT:
  case ROLE_ASSUME: {
    Value condition = lower_truth(lowerer, call->children[1]);
    lower_other_arguments(lowerer, call, 2);
    if (role == ROLE_ASSERT)
      put_assertion(lowerer, call, condition, condition_text(lowerer, call));
    else
      put_operation(lowerer, IR_ASSUME, condition, NULL, NULL);
    break;
  }
  }
  return lost_result(lowerer, call, "the result of an assertion");
}
