// The initial values of globals. Each scalar is lowered like any expression, and is known if that
// takes no instruction and gives a constant, or an address plus a constant.
#include "lower.h"

static bool read_constant(Lowerer *lowerer, Value value, IrInitializer *initializer) {
  if (!value || lowerer->current || current_block(lowerer)->instructions.count) return false;
  if (value->op == IR_CONVERT && value->type.bits == value->operands[0]->type.bits)
    value = value->operands[0];
  if (value->op == IR_CONSTANT) {
    initializer->value = ir_wrap(initializer->access.type, value->constant);
    return true;
  }
  IrArrayPosition in_array = value->in_array;
  if (value->op == IR_ADD && value->operands[1]->op == IR_CONSTANT) {
    initializer->value = value->operands[1]->constant;
    value = value->operands[0];
  }
  if (value->op != IR_ADDRESS) return false;
  initializer->link = lowerer->function->symbols.items[value->symbol].link;
  initializer->in_array = in_array;
  return true;
}

// Clang also accepts the value of a constant variable as a constant.
static IrInitializer lower_part(Lowerer *lowerer, const Part *part) {
  const Type *type = part->place.type;
  IrInitializer initializer = {.offset = (uint64_t)part->place.address->constant,
                               .access = part->place.access,
                               .value = ir_wrap(part->place.access.type, part->character)};
  if (!part->value) return initializer;
  lowerer->current = 0;
  current_block(lowerer)->instructions.count = 0;
  if (read_constant(lowerer, lower_converted(lowerer, part->value, type), &initializer))
    return initializer;
  IrValue value = 0;
  initializer.is_lost = !type_is(type, IR_INTEGER) || part->value->type->ir.bits > 64 ||
                        !cursor_evaluate(part->value->cursor, &value);
  initializer.value = ir_wrap(initializer.access.type, type->ir.bits == 1 ? value != 0 : value);
  return initializer;
}

IrGlobal *lower_global(Parser *parser, Entity *entity) {
  IrGlobal *global = arena_new(parser->arena, IrGlobal);
  // Another unit's definition may take the place of a weak or a common one.
  global->is_lost =
      entity->is_spoiled || entity->is_weak ||
      (parser->target.merges_tentative && entity->symbol.is_external && !entity->tree);
  Parts parts = {0};
  UnitFunction unused = {0};
  Lowerer lowerer = lowerer_create(parser, entity, &unused);
  if (entity->tree && !global->is_lost)
    parts = initializer_parts(&lowerer, entity->type, entity->tree);
  global->is_lost |= parts.is_lost;
  for (size_t i = 0; i < parts.parts.count && !global->is_lost; i++) {
    const Part *part = &parts.parts.items[i];
    if (part->is_overridden) continue;
    global->is_lost |= part->place.type->kind != TYPE_SCALAR;
    IrInitializer initializer = lower_part(&lowerer, part);
    // A flexible array member makes the object larger than its type.
    if (initializer.offset + initializer.access.size > entity->symbol.size)
      entity->symbol.size = initializer.offset + initializer.access.size;
    if (initializer.value || initializer.link || initializer.is_lost)
      vector_push(parser->arena, &global->initializers, initializer);
  }
  if (global->is_lost) global->initializers.count = 0;
  global->symbol = entity->symbol;
  arena_destroy(lowerer.scratch);
  return global;
}
