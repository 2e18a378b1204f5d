// The compiler's own functions.
#include "lower.h"

#include <string.h>

static const char *builtin_name(const Node *call) {
  const char *name = call->entity->symbol.name;
  return strncmp(name, "__builtin_", 10) == 0 ? name + 10 : name;
}

const Node *expected_operand(const Node *node) {
  if (node->kind != NODE_CALL || !node->entity || node->entity->role != ROLE_BUILTIN ||
      !is_among(builtin_name(node), "expect expect_with_probability unpredictable"))
    return NULL;
  for (size_t i = 2; i < node->count; i++)
    if (node_has_effects(node->children[i])) return NULL;
  return node->children[1];
}

static Operand *lower_children(Lowerer *lowerer, const Node *node, size_t first) {
  Operand *operands = arena_array(lowerer->scratch, Operand, node->count + 1);
  for (size_t i = first; i < node->count; i++) operands[i - first].node = node->children[i];
  lower_operands(lowerer, operands, node->count - first);
  return operands;
}

Value lower_opaque_operation(Lowerer *lowerer, const Node *node, size_t first, const char *why) {
  const Operand *operands = lower_children(lowerer, node, first);
  IrExpressions pointers = {0};
  for (size_t i = 0; first + i < node->count; i++)
    if (operands[i].value && operands[i].value->type.kind == IR_POINTER)
      vector_push(lowerer->arena, &pointers, operands[i].value);
  if (pointers.count) put_clobber_all(lowerer, pointers, node, why);
  return lost_result(lowerer, node, why);
}

static bool is_overflow_check(const char *name, IrOperator *op) {
  if (strlen(name) < 12 || strcmp(name + strlen(name) - 9, "_overflow") != 0) return false;
  *op = strstr(name, "add") ? IR_ADD : strstr(name, "sub") ? IR_SUBTRACT : IR_MULTIPLY;
  return true;
}

// The exact result of operands of up to 64 bits fits into 128.
static Value lower_overflow_check(Lowerer *lowerer, const Node *call, IrOperator op) {
  Arena *arena = lowerer->arena;
  IrType first = call->children[1]->type->ir, second = call->children[2]->type->ir;
  const Type *type = call->children[3]->type->target;
  if (first.kind != IR_INTEGER || second.kind != IR_INTEGER || first.bits > 64 ||
      second.bits > 64 || !type_is(type, IR_INTEGER))
    return lower_opaque_operation(lowerer, call, 1, "arithmetic on more than 64 bits");
  const Operand *operands = lower_children(lowerer, call, 1);
  IrType wide = {IR_INTEGER, 128, op != IR_MULTIPLY || first.is_signed || second.is_signed};
  Value exact =
      held(lowerer, fold_binary(arena, op, wide, false, operands[0].value, operands[1].value));
  Value stored = store_place(lowerer, place_at(lowerer, operands[2].value, type),
                             fold_convert(arena, exact, type->ir), call, SIZE_MAX);
  return fold_compare(arena, IR_NOT_EQUAL, stored, exact);
}

static Value lower_byte_swap(Lowerer *lowerer, const Node *call) {
  Arena *arena = lowerer->arena;
  IrType type = call->type->ir;
  Value value = held(lowerer, lower_value(lowerer, call->children[1]));
  Value swapped = ir_constant(arena, type, 0);
  for (int bit = 0; bit < type.bits; bit += 8) {
    Value byte = fold_binary(arena, IR_SHIFT_RIGHT, type, false, value, fold_number(arena, bit));
    byte = fold_binary(arena, IR_BIT_AND, type, false, byte, ir_constant(arena, type, 0xff));
    byte = fold_binary(arena, IR_SHIFT_LEFT, type, false, byte,
                       fold_number(arena, type.bits - 8 - bit));
    swapped = fold_binary(arena, IR_ADD, type, false, swapped, byte);
  }
  return swapped;
}

static bool is_bit_count(const char *name) {
  return is_among(name, "popcount popcountl popcountll clz clzl clzll ctz ctzl ctzll ffs ffsl "
                        "ffsll clrsb clrsbl clrsbll parity parityl parityll");
}

static Value lower_bit_count(Lowerer *lowerer, const Node *call) {
  Arena *arena = lowerer->arena;
  lower_effects(lowerer, call->children[1]);
  Value count = lost_value(lowerer, (IrType){IR_INTEGER, 8, false}, call, "a count of bits");
  Value most = fold_number(arena, call->children[1]->type->ir.bits);
  put_operation(lowerer, IR_ASSUME, fold_compare(arena, IR_LESS_EQUAL, count, most), NULL, NULL);
  return count;
}

static Value lower_allocation(Lowerer *lowerer, const Node *call) {
  IrInstruction allocate = ir_instruction(IR_ALLOCATE);
  allocate.operands[0] = lower_children(lowerer, call, 1)[0].value;
  allocate.site = new_site(lowerer, SITE_OTHER, call, NULL);
  allocate.target = new_temporary(lowerer, call->type);
  put_instruction(lowerer, allocate);
  return value_of_variable(lowerer, allocate.target);
}

// The list is passed by reference, or as the array that it is.
void clobber_argument_list(Lowerer *lowerer, const Node *list, const Node *node) {
  Value address =
      node_is_lvalue(list) ? lower_place(lowerer, list).address : lower_value(lowerer, list);
  if (address) put_clobber(lowerer, address, node, "a variadic argument");
}

// A builtin with a library function's name is that function.
static Value lower_library_call(Lowerer *lowerer, const Node *call, const char *name) {
  Entity *function = name_map_get(&lowerer->parser->linked, name);
  if (!function) {
    function = entity_add(lowerer->parser, ENTITY_FUNCTION, call->entity->type, name);
    function->symbol.name = name;
    function->symbol.is_external = true;
    function->symbol.library =
        lowerer->parser->target.is_hosted ? IR_LIBRARY_SYSTEM : IR_LIBRARY_CORE;
  }
  Value result = lower_plain_call(lowerer, call, function);
  if (call->entity->never_returns) end_with(lowerer, IR_STOP);
  return result;
}

static bool has_constant_arguments(const Node *call) {
  for (size_t i = 1; i < call->count; i++)
    if (call->children[i]->has_name || node_has_effects(call->children[i])) return false;
  return true;
}

static bool takes_pointer(const Node *call) {
  for (size_t i = 1; i < call->count; i++)
    if (call->children[i]->type->ir.kind == IR_POINTER) return true;
  return false;
}

Value lower_builtin(Lowerer *lowerer, const Node *call) {
  const char *name = builtin_name(call);
  IrValue constant;
  IrOperator op;
  if (type_is(call->type, IR_INTEGER) && call->type->ir.bits <= 64 &&
      has_constant_arguments(call) && cursor_evaluate(call->cursor, &constant))
    return ir_constant(lowerer->arena, call->type->ir, constant);
  if (is_among(name, "unreachable trap")) {
    end_with(lowerer, IR_STOP);
    return NULL;
  }
  if (call->count < 2 && is_among(name, "alloca"))
    return lower_plain_call(lowerer, call, call->entity);
  if (is_among(name, "expect expect_with_probability unpredictable assume_aligned"))
    return lower_children(lowerer, call, 1)[0].value;
  if (is_among(name, "assume")) {
    if (!node_has_effects(call->children[1]))
      put_operation(lowerer, IR_ASSUME, lower_truth(lowerer, call->children[1]), NULL, NULL);
    return NULL;
  }
  // These do not evaluate their operands, and the first three depend on the optimiser.
  if (is_among(name, "constant_p"))
    return lost_value(lowerer, fold_boolean, call, "what the compiler knows");
  if (is_among(name, "object_size dynamic_object_size classify_type"))
    return lost_result(lowerer, call, "what the compiler knows");
  if (is_among(name, "prefetch")) {
    lower_effects(lowerer, call->children[1]);
    return NULL;
  }
  if (is_among(name, "va_start va_end va_copy")) {
    clobber_argument_list(lowerer, call->children[1], call);
    for (size_t i = 2; i < call->count; i++) lower_perhaps(lowerer, call->children[i]);
    return NULL;
  }
  if (is_among(name, "alloca alloca_with_align") && type_is(call->type, IR_POINTER))
    return lower_allocation(lowerer, call);
  if (is_among(name, "bswap16 bswap32 bswap64")) return lower_byte_swap(lowerer, call);
  if (is_bit_count(name)) return lower_bit_count(lowerer, call);
  if (is_overflow_check(name, &op) && call->count == 4)
    return lower_overflow_check(lowerer, call, op);
  if (name == call->entity->symbol.name) return lower_atomic(lowerer, call, 1);
  if (takes_pointer(call) || is_among(name, "abs labs llabs malloc calloc exit _exit _Exit abort"))
    return lower_library_call(lowerer, call, name);
  return lower_opaque_operation(lowerer, call, 1, call->entity->symbol.name);
}
