// One function, from its parameters to its last block.
#include "lower.h"

#include <string.h>

static void declare_signature(Lowerer *lowerer) {
  Arena *scratch = lowerer->scratch;
  const Entity *owner = lowerer->owner;
  IrFunction *function = lowerer->function;
  const Type *type = type_of(lowerer->parser, clang_getResultType(owner->type->clang));
  Entity result = {.type = type, .symbol.name = "return"};
  if (type->kind == TYPE_RECORD)
    lowerer->result_address = value_of_variable(
        lowerer, ir_add_variable(scratch, function, variable_for(&result, IR_PARAMETER)));
  size_t first = function->variables.count;
  for (size_t i = 0; i < owner->parameters.count; i++)
    ir_add_variable(scratch, function,
                    variable_for(owner->parameters.items[i]->entity, IR_PARAMETER));
  function->parameter_count = function->variables.count;
  if (type->kind == TYPE_SCALAR)
    function->result = ir_add_variable(scratch, function, variable_for(&result, IR_RESULT));
  for (size_t i = 0; i < owner->parameters.count; i++)
    lower_parameter(lowerer, owner->parameters.items[i], (IrVariableId)(first + i));
  for (size_t i = 0; i < owner->parameters.count && i < 64; i++) {
    if (!(owner->never_null >> i & 1) ||
        !type_is(owner->parameters.items[i]->entity->type, IR_POINTER))
      continue;
    Value pointer = value_of_variable(lowerer, (IrVariableId)(first + i));
    put_operation(lowerer, IR_ASSUME, fold_truth(lowerer->arena, pointer), NULL, NULL);
  }
}

static void lower_body(Lowerer *lowerer) {
  const Node *body = lowerer->owner->tree;
  IrFunction *function = lowerer->function;
  lowerer->labels = arena_array(lowerer->scratch, Destination, lowerer->owner->label_count + 1);
  open_block(lowerer);
  for (size_t i = 0; i < body->count; i++) lower_statement(lowerer, body->children[i]);
  if (function->result != IR_NONE) {
    IrType type = function->variables.items[function->result].type;
    if (strcmp(function->name, "main") == 0 && type.kind == IR_INTEGER)
      put_assignment(lowerer, function->result, ir_constant(lowerer->arena, type, 0));
    else
      put_unknown(lowerer, IR_LOST, function->result, body, "a missing return value");
  }
  leave_all_scopes(lowerer);
  end_with(lowerer, IR_RETURN);

  for (size_t i = 0; i < lowerer->jumps.count; i++) {
    PendingJump jump = lowerer->jumps.items[i];
    lowerer->current = jump.from.block;
    lowerer->scope = jump.from.scope;
    if (lowerer->labels[jump.label].scope) jump_across_scopes(lowerer, lowerer->labels[jump.label]);
  }
}

UnitFunction lower_function(Parser *parser, const Entity *function) {
  const IrSymbol *symbol = &function->symbol;
  CXCursor cursor = function->cursor;
  UnitFunction entry = {
      .name = symbol->name,
      .id = string_format(parser->arena, "%s@%s", symbol->name, parser->request->unit_name),
      .link = symbol->link,
      .span = span_of_name(parser, clang_getCursorLocation(cursor)),
      .extent = span_of_expansion(parser, clang_getCursorExtent(cursor)),
      .is_external = symbol->is_external,
      .is_weak =
          function->is_weak || (symbol->is_external && clang_Cursor_isFunctionInlined(cursor)),
      .runs_unasked = function->runs_unasked};
  if (!function->tree) return entry;

  Lowerer lowerer = lowerer_create(parser, function, &entry);
  IrFunction *ir = lowerer.function;
  ir->name = entry.name;
  ir->id = entry.id;
  ir->link = entry.link;
  ir->is_exposed = symbol->is_external || function->escapes || function->runs_unasked;
  CXType type = clang_getCanonicalType(clang_getCursorType(cursor));
  ir->is_variadic = type.kind == CXType_FunctionProto && clang_isFunctionTypeVariadic(type);
  declare_signature(&lowerer);
  lower_body(&lowerer);
  if (lowerer.refusal) {
    entity_refuse(parser, function, lowerer.refusal);
    entry.sites.count = 0;
  } else {
    tidy_function(parser->arena, lowerer.scratch, ir);
    settle_limits(&lowerer);
    if (parser->target.pointers_wrap) wrap_pointer_arithmetic(parser->arena, lowerer.scratch, ir);
    entry.ir = ir;
  }
  arena_destroy(lowerer.scratch);
  return entry;
}
