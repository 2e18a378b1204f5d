// Adds variables, symbols, sites, instructions and blocks to the function under construction.
#include "lower.h"

Lowerer lowerer_create(Parser *parser, const Entity *owner, UnitFunction *entry) {
  IrFunction *function = arena_new(parser->arena, IrFunction);
  function->result = IR_NONE;
  function->pointer_bits = parser->target.pointer_bits;
  function->is_big_endian = parser->target.is_big_endian;
  function->signed_wraps = parser->target.signed_wraps;
  Lowerer lowerer = {.parser = parser,
                     .arena = parser->arena,
                     .scratch = arena_create(),
                     .owner = owner,
                     .function = function,
                     .entry = entry,
                     .scope = arena_new(parser->scratch, Scope)};
  lowerer.current = new_block(&lowerer);
  return lowerer;
}

IrBlock *current_block(Lowerer *lowerer) {
  return &lowerer->function->blocks.items[lowerer->current];
}

// Blocks live in the scratch arena until they are tidied.
IrBlockId new_block(Lowerer *lowerer) { return ir_add_block(lowerer->scratch, lowerer->function); }

IrVariableId new_temporary_of(Lowerer *lowerer, IrType type) {
  IrVariable variable = {.type = type, .role = IR_TEMPORARY, .stride = type.kind == IR_POINTER};
  return ir_add_variable(lowerer->scratch, lowerer->function, variable);
}

IrVariableId new_temporary(Lowerer *lowerer, const Type *type) {
  IrVariableId id = new_temporary_of(lowerer, type->ir);
  lowerer->function->variables.items[id].stride = type_stride(type);
  return id;
}

Value value_of_variable(Lowerer *lowerer, IrVariableId variable) {
  if (lowerer->function->variables.items[variable].type.kind == IR_OPAQUE) return NULL;
  return ir_variable(lowerer->arena, lowerer->function, variable);
}

static IrSymbolId add_symbol(Lowerer *lowerer, IrSymbol symbol) {
  vector_push(lowerer->scratch, &lowerer->function->symbols, symbol);
  return (IrSymbolId)(lowerer->function->symbols.count - 1);
}

IrSymbolId symbol_of(Lowerer *lowerer, const Entity *entity) {
  size_t id;
  if (!map_get_index(&lowerer->symbols, (uintptr_t)entity, &id)) {
    id = add_symbol(lowerer, entity->symbol);
    map_put_index(lowerer->scratch, &lowerer->symbols, (uintptr_t)entity, id);
  }
  return (IrSymbolId)id;
}

IrSymbolId new_slot(Lowerer *lowerer, const char *name, uint64_t size) {
  return add_symbol(lowerer, (IrSymbol){.kind = IR_STACK, .name = name, .size = size});
}

Value new_object(Lowerer *lowerer, const Type *type) {
  IrSymbolId slot = new_slot(lowerer, NULL, type->size);
  put_lifetime(lowerer, IR_DECLARE, slot);
  return ir_address(lowerer->arena, lowerer->function, slot);
}

IrSite new_site(Lowerer *lowerer, SiteKind kind, const Node *node, const char *text) {
  Parser *parser = lowerer->parser;
  size_t known;
  if (kind == SITE_CALL && node->kind == NODE_CALL) {
    if (map_get_index(&lowerer->call_sites, (uintptr_t)node, &known)) return (IrSite)known;
    map_put_index(lowerer->scratch, &lowerer->call_sites, (uintptr_t)node,
                  lowerer->entry->sites.count);
  }
  const Node *named = node;
  if (node->kind == NODE_CALL) named = node_without_casts(node->children[0]);
  Site site = {.kind = kind,
               .span = span_of_name(parser, clang_getCursorLocation(named->cursor)),
               .extent = span_of_extent(parser, node->cursor),
               .text = text};
  if (site.extent.file != site.span.file || site.extent.end < site.span.end ||
      site.extent.begin > site.span.begin)
    site.extent = site.span;
  vector_push(lowerer->arena, &lowerer->entry->sites, site);
  return (IrSite)(lowerer->entry->sites.count - 1);
}

void put_instruction(Lowerer *lowerer, IrInstruction instruction) {
  vector_push(lowerer->scratch, &current_block(lowerer)->instructions, instruction);
}

IrInstruction *last_instruction(Lowerer *lowerer) {
  IrBlock *block = current_block(lowerer);
  return &block->instructions.items[block->instructions.count - 1];
}

void put_operation(Lowerer *lowerer, IrOpcode opcode, Value first, Value second, Value third) {
  IrInstruction instruction = ir_instruction(opcode);
  instruction.operands[0] = first;
  instruction.operands[1] = second;
  instruction.operands[2] = third;
  put_instruction(lowerer, instruction);
}

void put_lifetime(Lowerer *lowerer, IrOpcode opcode, IrSymbolId slot) {
  IrInstruction instruction = ir_instruction(opcode);
  instruction.symbol = slot;
  put_instruction(lowerer, instruction);
}

void put_assignment(Lowerer *lowerer, IrVariableId target, Value value) {
  if (!value || (value->op == IR_VARIABLE && value->variable == target && !value->in_array.size))
    return;
  IrInstruction instruction = ir_instruction(IR_ASSIGN);
  instruction.target = target;
  instruction.operands[0] = value;
  put_instruction(lowerer, instruction);
}

static IrInstruction explained(Lowerer *lowerer, IrOpcode opcode, const Node *node,
                               const char *text) {
  IrInstruction instruction = ir_instruction(opcode);
  instruction.site = new_site(lowerer, SITE_OTHER, node, NULL);
  instruction.text = text;
  return instruction;
}

void put_unknown(Lowerer *lowerer, IrOpcode opcode, IrVariableId target, const Node *node,
                 const char *text) {
  IrInstruction instruction = explained(lowerer, opcode, node, text);
  instruction.target = target;
  put_instruction(lowerer, instruction);
}

void put_clobber(Lowerer *lowerer, Value address, const Node *node, const char *why) {
  IrInstruction instruction = explained(lowerer, IR_CLOBBER, node, why);
  instruction.operands[0] = address;
  put_instruction(lowerer, instruction);
}

void put_clobber_all(Lowerer *lowerer, IrExpressions pointers, const Node *node, const char *why) {
  IrInstruction instruction = explained(lowerer, IR_CLOBBER, node, why);
  instruction.call.arguments = pointers;
  put_instruction(lowerer, instruction);
}

void put_clobber_scope(Lowerer *lowerer, const Node *node, const char *why) {
  IrExpressions pointers = {0};
  for (const Scope *scope = lowerer->scope; scope; scope = scope->outer) {
    if (!scope->declaration) continue;
    Place place = place_of_local(lowerer, scope->declaration->entity);
    Value pointer = place.address ? place.address : value_of_variable(lowerer, place.variable);
    if (pointer && pointer->type.kind == IR_POINTER)
      vector_push(lowerer->arena, &pointers, pointer);
  }
  put_clobber_all(lowerer, pointers, node, why);
}

void put_clobber_set(Lowerer *lowerer, Bitset memory, const Node *node, const char *why) {
  bool loses_reachable = bitset_has(memory, 0);
  if (loses_reachable) put_clobber_scope(lowerer, node, why);
  for (size_t i = 0; i < lowerer->parser->globals.count; i++) {
    const Entity *global = lowerer->parser->globals.items[i];
    if (bitset_has(memory, global->index) && !(loses_reachable && global->symbol.may_escape))
      put_clobber(lowerer,
                  ir_address(lowerer->arena, lowerer->function, symbol_of(lowerer, global)), node,
                  why);
  }
}

Value lost_value(Lowerer *lowerer, IrType type, const Node *node, const char *what) {
  IrVariableId variable = new_temporary_of(lowerer, type);
  put_unknown(lowerer, IR_LOST, variable, node, what);
  return ir_variable(lowerer->arena, lowerer->function, variable);
}

Value lost_result(Lowerer *lowerer, const Node *node, const char *what) {
  const Type *type = node->type;
  if (type->kind == TYPE_VOID || type_is(type, IR_OPAQUE)) return NULL;
  if (type->kind != TYPE_RECORD) return lost_value(lowerer, type->ir, node, what);
  Value object = new_object(lowerer, type);
  put_clobber(lowerer, object, node, what);
  return object;
}

Value tracked(Lowerer *lowerer, Value value, const Node *node) {
  if (value) return value;
  IrType type = type_is(node->type, IR_OPAQUE) ? node->type->ir : (IrType){IR_OPAQUE, 64, false};
  return lost_value(lowerer, type, node, "a float");
}

Value held(Lowerer *lowerer, Value value) {
  if (!value || value->op == IR_CONSTANT || value->op == IR_ADDRESS) return value;
  IrVariableId variable = new_temporary_of(lowerer, value->type);
  if (value->op == IR_VARIABLE)
    lowerer->function->variables.items[variable].stride =
        lowerer->function->variables.items[value->variable].stride;
  put_assignment(lowerer, variable, value);
  return value_of_variable(lowerer, variable);
}

void discard(Lowerer *lowerer, Value value) {
  if (value && fold_may_be_undefined(value)) held(lowerer, value);
}

void end_with(Lowerer *lowerer, IrExit exit) {
  current_block(lowerer)->exit = exit;
  lowerer->current = new_block(lowerer);
}

void continue_at(Lowerer *lowerer, IrBlockId target) {
  IrBlock *block = current_block(lowerer);
  block->exit = IR_JUMP;
  block->successors[0] = target;
  lowerer->current = target;
}

void end_with_jump(Lowerer *lowerer, IrBlockId target) {
  continue_at(lowerer, target);
  lowerer->current = new_block(lowerer);
}

void end_with_branch(Lowerer *lowerer, Value condition, IrBlockId if_true, IrBlockId if_false) {
  if (condition->op == IR_CONSTANT) {
    end_with_jump(lowerer, condition->constant ? if_true : if_false);
    return;
  }
  IrBlock *block = current_block(lowerer);
  block->condition = condition;
  block->successors[0] = if_true;
  block->successors[1] = if_false;
  end_with(lowerer, IR_BRANCH);
}
