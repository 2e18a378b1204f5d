// Lvalues: their addresses, and loads and stores through them.
#include "lower.h"

#include <inttypes.h>
#include <string.h>

static const IrType byte_count = {IR_INTEGER, 64, true};

// Gives a place the type of the whole object that it now names.
static Place retyped(Place place, const Type *type) {
  place.type = type;
  place.access =
      (IrAccess){.type = type->ir,
                 .size = (uint32_t)type->size,
                 .is_volatile = place.access.is_volatile || type->is_volatile,
                 .aliases_all = place.ignores_types || type->is_character || type->is_vector,
                 .stride = type_stride(type),
                 .member = place.access.member,
                 .view = place.access.view,
                 .target = type_target_name(type)};
  return place;
}

Place place_at(Lowerer *lowerer, Value address, const Type *type) {
  bool is_root = address->op == IR_VARIABLE || address->op == IR_ADDRESS;
  Place place = {.variable = IR_NONE,
                 .address = address,
                 .access.member = is_root ? "" : NULL,
                 .access.view = type->name,
                 .ignores_types = lowerer->parser->target.ignores_types};
  // `(&s->inner)->len`, as macros write it, is `s->inner.len`.
  if (!is_root && address->member && !strchr(address->member, '[') && address->target &&
      type->name && strcmp(address->target, type->name) == 0) {
    place.access.member = address->member;
    place.access.view = address->view;
  }
  return retyped(place, type);
}

Place place_of_local(Lowerer *lowerer, const Entity *local) {
  if (local->slot == IR_NONE && !local->is_indirect)
    return (Place){.type = local->type, .variable = local->variable};
  Value address = local->is_indirect ? value_of_variable(lowerer, local->variable)
                                     : ir_address(lowerer->arena, lowerer->function, local->slot);
  Place place = place_at(lowerer, address, local->type);
  place.access.is_volatile |= local->is_volatile;
  return place;
}

static void narrow_to_bit_field(Lowerer *lowerer, IrAccess *access, const Field *field) {
  unsigned skipped = field->first_bit % 8;
  access->is_bit_field = true;
  if (field->width < access->type.bits) access->type.bits = field->width;
  access->size = (skipped + field->width + 7) / 8;
  access->bit_offset =
      (uint8_t)(lowerer->parser->target.is_big_endian ? 8 * access->size - skipped - field->width
                                                      : skipped);
}

Place place_of_field(Lowerer *lowerer, Place record, const Field *field) {
  Arena *arena = lowerer->arena;
  record.ignores_types |= record.type->is_union;
  Place place = retyped(record, field->type);
  place.address = fold_offset(arena, record.address, fold_number(arena, field->first_bit / 8));
  if (field->width) narrow_to_bit_field(lowerer, &place.access, field);
  if (!place.ignores_types && !is_in_common_sequence(lowerer->parser, record.type, field)) {
    place.access.record = type_record(lowerer->parser, record.type)->name;
    place.access.record_offset = field->first_bit / 8;
  }
  place.access.field = field->name;
  place.access.owner = field->name ? record.type->name : NULL;
  place.access.field_offset = field->first_bit / 8;
  const char *path = record.access.member;
  if (path && field->name)
    place.access.member = *path ? string_format(arena, "%s.%s", path, field->name) : field->name;
  return place;
}

static Place indexed(Lowerer *lowerer, Place first, const Type *type, Value index,
                     const Node *node) {
  Place place = retyped(first, type);
  place.address = advance_pointer(lowerer, first.address, type, index, 1, node);
  const char *path = first.access.member;
  place.access.member =
      path && index->op == IR_CONSTANT && !type->is_varying
          ? string_format(lowerer->arena, "%s[%" PRId64 "]", path, (int64_t)index->constant)
          : NULL;
  return place;
}

// An array of one element may be the old way to write a flexible member, so it has no extent.
static bool has_extent(const Type *type) {
  return type->kind == TYPE_ARRAY && !type->is_varying && type->length > 1 &&
         type->length != UINT64_MAX && type->size < UINT32_MAX;
}

// An array that sticks out of the one that holds it, as `rows[2]` of two rows does, keeps the
// limits of the outer one.
static Value start_of(Lowerer *lowerer, Place place) {
  if (!place.address || !has_extent(place.type)) return place.address;
  IrArrayPosition outer = place.address->in_array, inner = {.size = (uint32_t)place.type->size};
  if (outer.size && (outer.offset < 0 || (int64_t)outer.offset + inner.size > outer.size))
    return place.address;
  return fold_in_array(lowerer->arena, place.address, inner);
}

Value address_of_place(Lowerer *lowerer, Place place) {
  place.address = start_of(lowerer, place);
  const char *member = place.access.member;
  if (member && place.type->kind == TYPE_ARRAY)
    member = string_format(lowerer->arena, "%s[0]", member);
  if (!place.address || !member || !*member || place.address->op == IR_CONSTANT)
    return place.address;
  IrExpression *address = arena_copy(lowerer->arena, place.address, sizeof *address);
  address->member = member;
  address->view = place.access.view;
  address->target = (place.type->kind == TYPE_ARRAY ? place.type->target : place.type)->name;
  return address;
}

Place place_of_element(Lowerer *lowerer, Place array, Value index, const Node *node) {
  array.address =
      index->op == IR_CONSTANT ? start_of(lowerer, array) : address_of_place(lowerer, array);
  Place place = indexed(lowerer, array, array.type->target, index, node);
  place.access.field = array.access.field;
  place.access.record = array.access.record;
  place.access.record_offset = array.access.record_offset;
  if (index->op != IR_CONSTANT && place.address->op == IR_ADD &&
      place.address->operands[0] == array.address && has_extent(array.type)) {
    IrExpression *address = arena_copy(lowerer->arena, place.address, sizeof *address);
    address->extent = (uint32_t)array.type->size;
    place.address = address;
  }
  return place;
}

Value size_of_type(Lowerer *lowerer, const Type *type, const Node *node) {
  Arena *arena = lowerer->arena;
  if (type->kind == TYPE_VOID || type->kind == TYPE_FUNCTION) return fold_number(arena, 1);
  if (type->kind != TYPE_ARRAY || !type->is_varying) return fold_number(arena, type->size);
  Value length = type->has_varying_length ? map_get(&lowerer->lengths, type->identity)
                                          : fold_number(arena, type->length);
  if (!length) length = lost_value(lowerer, byte_count, node, "the length of an array");
  return fold_binary(arena, IR_MULTIPLY, byte_count, false, length,
                     size_of_type(lowerer, type->target, node));
}

Value advance_pointer(Lowerer *lowerer, Value pointer, const Type *target, Value count, int sign,
                      const Node *node) {
  Arena *arena = lowerer->arena;
  // An unsigned count that has wrapped goes backwards on the machine, and programs rely on it.
  IrType offset = {IR_INTEGER, pointer->type.bits, true};
  bool has_wrapped =
      count->op == IR_CONSTANT || (count->op == IR_CONVERT && count->operands[0]->type.is_signed);
  if (has_wrapped && count->type.bits >= offset.bits) count = fold_convert(arena, count, offset);
  Value stride = fold_binary(arena, IR_MULTIPLY, byte_count, false,
                             size_of_type(lowerer, target, node), fold_number(arena, sign));
  Value bytes = fold_is_constant(stride, 1)
                    ? count
                    : fold_binary(arena, IR_MULTIPLY, byte_count, false, count, stride);
  return fold_offset(arena, pointer, bytes);
}

// libclang lists the lengths that a type spells out from the innermost array to the outermost. If
// the count differs, some belong to a `typeof` or a prototype, and all stay unknown.
void bind_lengths(Lowerer *lowerer, const Node *node) {
  Parser *parser = lowerer->parser;
  if (node->count < 2) return;
  VECTOR(const Type *) arrays = {0};
  CXType written = node->cursor.kind == CXCursor_TypedefDecl
                       ? clang_getTypedefDeclUnderlyingType(node->cursor)
                       : clang_getCursorType(node->cursor);
  while (written.kind != CXType_Invalid) {
    if (written.kind == CXType_ConstantArray || written.kind == CXType_VariableArray)
      vector_push(parser->scratch, &arrays, type_of(parser, written));
    written = written.kind == CXType_Pointer ? clang_getPointeeType(written)
                                             : clang_getArrayElementType(written);
  }
  bool is_matched = arrays.count == node->count - 1;
  for (size_t i = 1; i < node->count; i++)
    is_matched &= type_is(node->children[i]->type, IR_INTEGER);
  for (size_t i = 0; i + 1 < node->count; i++) {
    const Node *length = node->children[node->count - 1 - i];
    if (!is_matched)
      lower_perhaps(lowerer, length);
    else if (arrays.items[i]->has_varying_length)
      map_put(parser->scratch, &lowerer->lengths, arrays.items[i]->identity,
              held(lowerer, lower_value(lowerer, length)));
  }
}

static Place lost_place(const Type *type, Value address) {
  return (Place){.type = type, .variable = IR_NONE, .address = address, .is_lost = true};
}

// Where a pointer points.
static Place place_through(Lowerer *lowerer, const Node *access, Value pointer) {
  Parser *parser = lowerer->parser;
  const Node *base = access->children[0];
  Place place = place_at(lowerer, pointer, base->type->target);
  CXType written = access->kind == NODE_MEMBER
                       ? clang_getPointeeType(clang_getCursorType(base->cursor))
                       : clang_getCursorType(access->cursor);
  place.ignores_types |= type_may_alias(parser, written);
  return retyped(place, place.type);
}

static Place lower_member(Lowerer *lowerer, const Node *node) {
  const Node *base = node->children[0];
  Place place = type_is(base->type, IR_POINTER)
                    ? place_through(lowerer, node, lower_value(lowerer, base))
                    : lower_place(lowerer, base);
  for (;;) {
    const Field *field = type_field_toward(lowerer->parser, place.type, node->name);
    if (!field || place.is_lost) return lost_place(node->type, place.address);
    place = place_of_field(lowerer, place, field);
    if (field->name) return place;
  }
}

static Place lower_element(Lowerer *lowerer, const Node *node) {
  const Node *array = node_array_base(node);
  Operand operands[2] = {{.node = array ? array : node->children[0], .wanted = array != NULL},
                         {.node = node->count > 1 ? node->children[1] : NULL}};
  lower_operands(lowerer, operands, node->count);
  Value index = node->count > 1 ? operands[1].value : fold_number(lowerer->arena, 0);
  if (!index) index = lost_value(lowerer, byte_count, node, "a _BitInt");
  if (array && operands[0].place.is_lost) return lost_place(node->type, operands[0].place.address);
  if (array) return place_of_element(lowerer, operands[0].place, index, node);
  Place first = place_through(lowerer, node, operands[0].value);
  bool has_index = node->count > 1 || node->type->kind == TYPE_ARRAY; // `(*m)[2]` is `m[0][2]`
  return has_index ? indexed(lowerer, first, node->type, index, node) : first;
}

static Place lower_part(Lowerer *lowerer, const Node *node) {
  const Node *base = node->children[0];
  Value address = NULL;
  if (node_is_lvalue(base))
    address = lower_place(lowerer, base).address;
  else
    address = lower_value(lowerer, base);
  if (node->count > 1) lower_effects(lowerer, node->children[1]);
  return lost_place(node->type, address && address->type.kind == IR_POINTER ? address : NULL);
}

// Outside a function a compound literal is a global, named by the one whose initializer holds it.
static Place lower_literal(Lowerer *lowerer, const Node *node) {
  Parser *parser = lowerer->parser;
  if (lowerer->owner->kind == ENTITY_FUNCTION) {
    bind_lengths(lowerer, node);
    Place place = place_at(lowerer, new_object(lowerer, node->type), node->type);
    lower_initializer(lowerer, place, node->children[0]);
    return place;
  }
  const char *link = string_format(lowerer->arena, "%s.%zu@%s", lowerer->owner->symbol.link,
                                   lowerer->function->symbols.count, parser->request->unit_name);
  Entity *global = entity_add(parser, ENTITY_GLOBAL, node->type, link);
  global->tree = node->children[0];
  global->is_defined = global->symbol.may_escape = true;
  global->symbol.is_read_only = node->type->is_const;
  Value address = ir_address(lowerer->arena, lowerer->function, symbol_of(lowerer, global));
  return place_at(lowerer, address, node->type);
}

static Place place_of_static(Lowerer *lowerer, const Entity *entity, const Type *type) {
  Value address = ir_address(lowerer->arena, lowerer->function, symbol_of(lowerer, entity));
  Place place = place_at(lowerer, address, type);
  place.access.is_volatile |= entity->is_volatile;
  return place;
}

Place lower_place(Lowerer *lowerer, const Node *node) {
  switch (node->kind) {
  case NODE_NAME: {
    const Entity *entity = node->entity;
    if (entity->kind != ENTITY_LOCAL) return place_of_static(lowerer, entity, node->type);
    bool is_declared = entity->variable != IR_NONE || entity->slot != IR_NONE;
    if (is_declared && lowerer->owner->kind == ENTITY_FUNCTION)
      return place_of_local(lowerer, entity);
    return lost_place(node->type, NULL);
  }
  case NODE_STRING:
    return place_of_static(lowerer, string_entity(lowerer->parser, node), node->type);
  case NODE_MEMBER: return lower_member(lowerer, node);
  case NODE_INDEX:
  case NODE_DEREFERENCE: return lower_element(lowerer, node);
  case NODE_PART: return lower_part(lowerer, node);
  case NODE_LITERAL: return lower_literal(lowerer, node);
  case NODE_CHOICE: return place_at(lowerer, lower_choice(lowerer, node, true), node->type);
  default: break;
  }
  // What is not an lvalue has a place only if it is a record, which lies where its value points.
  Value value = lower_value(lowerer, node);
  if (node->type->kind != TYPE_RECORD)
    value = lost_value(lowerer, (IrType){IR_POINTER, lowerer->function->pointer_bits, false}, node,
                       "an unknown construct");
  return place_at(lowerer, value, node->type);
}

static IrInstruction access_to(Lowerer *lowerer, IrOpcode opcode, Place place, const Node *node) {
  lose_contested(lowerer, node);
  IrInstruction instruction = ir_instruction(opcode);
  instruction.site = new_site(lowerer, SITE_OTHER, node, NULL);
  instruction.operands[0] = place.address;
  instruction.access = arena_copy(lowerer->arena, &place.access, sizeof place.access);
  return instruction;
}

Value load_place(Lowerer *lowerer, Place place, const Node *node) {
  const Type *type = place.type;
  if (type->kind == TYPE_VOID || (place.is_lost && type_is(type, IR_OPAQUE))) return NULL;
  if (place.is_lost) return lost_value(lowerer, type->ir, node, "a part of a vector");
  if (!place.address) return value_of_variable(lowerer, place.variable);
  if (type->kind == TYPE_RECORD && place.access.is_volatile)
    return lost_result(lowerer, &(Node){.type = type, .cursor = node->cursor}, "a volatile value");
  if (type->kind == TYPE_RECORD) lose_contested(lowerer, node);
  if (type->kind == TYPE_ARRAY) return address_of_place(lowerer, place);
  if (type->kind != TYPE_SCALAR) return place.address;
  IrInstruction load = access_to(lowerer, IR_LOAD, place, node);
  load.name = spelling_of(lowerer, node);
  load.target = new_temporary(lowerer, type);
  lowerer->function->variables.items[load.target].type = place.access.type;
  put_instruction(lowerer, load);
  return value_of_variable(lowerer, load.target);
}

// Lets the instruction that has just computed `value` write to `target` itself.
static bool retarget(Lowerer *lowerer, Value value, IrVariableId target, size_t first_spare) {
  IrBlock *block = current_block(lowerer);
  const IrVariable *variables = lowerer->function->variables.items;
  if (value->op != IR_VARIABLE || value->variable < first_spare || value->in_array.size ||
      !block->instructions.count || variables[value->variable].role != IR_TEMPORARY ||
      !ir_same_type(value->type, variables[target].type))
    return false;
  IrInstruction *last = &block->instructions.items[block->instructions.count - 1];
  IrVariableId *written = last->call.results.count ? last->call.results.items : &last->target;
  if (*written != value->variable) return false;
  *written = target;
  return true;
}

Value store_place(Lowerer *lowerer, Place place, Value value, const Node *node,
                  size_t first_spare) {
  if (place.is_lost) {
    if (place.address) put_clobber(lowerer, place.address, node, "a part of a vector");
    return value;
  }
  if (!place.address) {
    if (value && !retarget(lowerer, value, place.variable, first_spare))
      put_assignment(lowerer, place.variable, value);
    return value_of_variable(lowerer, place.variable);
  }
  if (place.type->kind != TYPE_SCALAR) {
    put_operation(lowerer, IR_COPY, place.address, value, size_of_type(lowerer, place.type, node));
    return place.address;
  }
  if (value) value = fold_convert(lowerer->arena, value, place.access.type);
  Value stored = value ? value : lost_value(lowerer, place.access.type, node, "a float");
  IrInstruction store = access_to(lowerer, IR_STORE, place, node);
  store.operands[1] = stored;
  put_instruction(lowerer, store);
  return value;
}
