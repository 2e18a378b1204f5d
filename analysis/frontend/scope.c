// The lives of locals: their declarations, and what happens when control enters or leaves a scope.
#include "lower.h"

static void push_scope(Lowerer *lowerer, const Node *declaration) {
  const Scope *outer = lowerer->scope;
  Scope *scope = arena_new(lowerer->scratch, Scope);
  *scope = (Scope){outer, declaration, outer->depth + 1,
                   declaration ? outer->block_depth : outer->depth + 1};
  lowerer->scope = scope;
}

void open_block(Lowerer *lowerer) { push_scope(lowerer, NULL); }

// An object lives until its block is left, even if a jump back leaves the scope of its name.
static void leave_scopes(Lowerer *lowerer, const Scope *outer, bool returns) {
  for (const Scope *scope = lowerer->scope; scope != outer; scope = scope->outer) {
    if (!scope->declaration) continue;
    const Entity *local = scope->declaration->entity;
    if (local->cleanup) lower_cleanup(lowerer, scope->declaration);
    if (local->is_indirect && local->type->kind == TYPE_ARRAY)
      put_operation(lowerer, IR_RELEASE, value_of_variable(lowerer, local->variable), NULL, NULL);
    if (local->slot != IR_NONE && !returns && scope->block_depth > outer->depth)
      put_lifetime(lowerer, IR_RETIRE, local->slot);
  }
}

void close_block(Lowerer *lowerer, const Scope *outer) {
  leave_scopes(lowerer, outer, false);
  lowerer->scope = outer;
}

void leave_all_scopes(Lowerer *lowerer) { leave_scopes(lowerer, NULL, true); }

static void begin_life(Lowerer *lowerer, const Node *declaration, bool is_arbitrary) {
  const Entity *local = declaration->entity;
  if (local->slot != IR_NONE) put_lifetime(lowerer, IR_DECLARE, local->slot);
  if (!is_arbitrary || local->slot != IR_NONE || local->is_indirect ||
      type_is(local->type, IR_OPAQUE))
    return;
  put_unknown(lowerer, IR_INPUT, local->variable, declaration, local->symbol.name);
  last_instruction(lowerer)->origin = IR_ORIGIN_UNINITIALIZED;
  last_instruction(lowerer)->name = local->symbol.name;
}

void jump_across_scopes(Lowerer *lowerer, Destination target) {
  VECTOR(const Node *) entered = {0};
  const Scope *common = lowerer->scope;
  for (const Scope *other = target.scope; other != common;) {
    if (common->depth > other->depth) {
      common = common->outer;
      continue;
    }
    if (other->declaration) vector_push(lowerer->scratch, &entered, other->declaration);
    other = other->outer;
  }
  leave_scopes(lowerer, common, false);
  while (entered.count) begin_life(lowerer, entered.items[--entered.count], true);
  end_with_jump(lowerer, target.block);
}

// A record or an array is reached through the pointer that the variable holds.
IrVariable variable_for(const Entity *local, IrRole role) {
  const Type *type = local->type;
  IrVariable variable = {local->symbol.name, type->ir, role, .stride = type_stride(type)};
  variable.target = type->kind == TYPE_SCALAR ? type_target_name(type) : type->name;
  if (type->kind == TYPE_RECORD) {
    variable.stride = type->size ? (uint32_t)type->size : 1;
    variable.is_restrict = variable.is_record = true;
  } else if (role == IR_PARAMETER && type->clang.kind == CXType_Pointer) {
    variable.is_restrict = clang_isRestrictQualifiedType(type->clang);
  }
  return variable;
}

static bool needs_slot(const Entity *local) {
  return local->type->kind != TYPE_SCALAR || local->escapes || local->is_volatile;
}

void lower_parameter(Lowerer *lowerer, const Node *declaration, IrVariableId variable) {
  Entity *local = declaration->entity;
  bind_lengths(lowerer, declaration);
  local->variable = variable;
  local->is_indirect = local->type->kind == TYPE_RECORD;
  if (!local->is_indirect && needs_slot(local)) {
    local->slot = new_slot(lowerer, local->symbol.name, local->type->size);
    put_lifetime(lowerer, IR_DECLARE, local->slot);
    store_place(lowerer, place_of_local(lowerer, local), value_of_variable(lowerer, variable),
                declaration, SIZE_MAX);
  }
  push_scope(lowerer, declaration);
}

static void allocate_array(Lowerer *lowerer, const Node *declaration) {
  IrInstruction allocate = ir_instruction(IR_ALLOCATE);
  allocate.operands[0] = size_of_type(lowerer, declaration->entity->type, declaration);
  allocate.site = new_site(lowerer, SITE_OTHER, declaration, NULL);
  allocate.target = declaration->entity->variable;
  put_instruction(lowerer, allocate);
}

void lower_declaration(Lowerer *lowerer, const Node *declaration) {
  Entity *local = declaration->entity;
  bind_lengths(lowerer, declaration);
  if (!local) return;
  local->is_indirect = local->type->kind == TYPE_ARRAY && local->type->is_varying;
  if (needs_slot(local) && !local->is_indirect)
    local->slot = new_slot(lowerer, local->symbol.name, local->type->size);
  else
    local->variable =
        ir_add_variable(lowerer->scratch, lowerer->function, variable_for(local, IR_LOCAL));
  if (local->is_indirect) allocate_array(lowerer, declaration);
  const Node *initializer = declaration->children[0];
  begin_life(lowerer, declaration, !initializer || local->is_read_uninitialized);
  if (initializer) lower_initializer(lowerer, place_of_local(lowerer, local), initializer);
  push_scope(lowerer, declaration);
}
