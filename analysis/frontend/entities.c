// The variables and functions that a unit names, and how they link.
#include "tree.h"

#include <stdlib.h>
#include <string.h>

static Entity *entity_named(Parser *parser, const char *name, const Entity *owner);

static bool has_prefix(const char *name, const char *prefix) {
  return strncmp(name, prefix, strlen(prefix)) == 0;
}

// Programs have functions of their own that start like these, such as `__sync_blockdev`.
static bool is_atomic_builtin(const char *name) {
  if (has_prefix(name, "__sync_"))
    return strstr(name, "_fetch_and_") || strstr(name, "_and_fetch") ||
           strstr(name, "_compare_and_swap") || has_prefix(name, "__sync_lock_test_and_set") ||
           has_prefix(name, "__sync_lock_release") || has_prefix(name, "__sync_swap") ||
           strcmp(name, "__sync_synchronize") == 0;
  return has_prefix(name, "__c11_atomic_") ||
         is_among(name, "__atomic_test_and_set __atomic_clear __atomic_thread_fence "
                        "__atomic_signal_fence __atomic_is_lock_free __atomic_always_lock_free");
}

static Role role_of(const Parser *parser, const Entity *function) {
  const char *name = function->symbol.name;
  if (strcmp(name, ASSERTION_MARKER) == 0) return ROLE_MARKER;
  if (strcmp(name, UNREADABLE_MARKER) == 0) return ROLE_UNREADABLE;
  if (is_assertion_name(parser, name)) return ROLE_ASSERT;
  if (is_among(name, "__VERIFIER_error reach_error __assert_fail __assert_perror_fail "
                     "__assert_func __assert_rtn"))
    return ROLE_FAIL;
  if (strcmp(name, "__VERIFIER_assume") == 0) return ROLE_ASSUME;
  if (function->is_defined) return ROLE_ORDINARY;
  if (strcmp(name, "assume") == 0) return ROLE_ASSUME;
  if (has_prefix(name, "__VERIFIER_nondet_")) return ROLE_INPUT;
  if (is_among(name, "setjmp _setjmp sigsetjmp __sigsetjmp __builtin_setjmp savectx vfork "
                     "getcontext"))
    return ROLE_RETURNS_TWICE;
  if (has_prefix(name, "__builtin_") || is_atomic_builtin(name) || strcmp(name, "alloca") == 0)
    return ROLE_BUILTIN;
  return ROLE_ORDINARY;
}

Entity *entity_add(Parser *parser, EntityKind kind, const Type *type, const char *link) {
  Entity *entity = arena_new(parser->scratch, Entity);
  *entity = (Entity){.kind = kind,
                     .type = type,
                     .symbol = {.kind = kind == ENTITY_LOCAL    ? IR_STACK
                                        : kind == ENTITY_GLOBAL ? IR_GLOBAL
                                                                : IR_FUNCTION,
                                .link = link,
                                .size = type->size,
                                .target = kind == ENTITY_FUNCTION ? NULL : type->name},
                     .is_volatile = type->is_volatile,
                     .variable = IR_NONE,
                     .slot = IR_NONE};
  if (!link) return entity;
  name_map_put(parser->scratch, &parser->linked, link, entity);
  vector_push(parser->scratch, &parser->statics, entity);
  return entity;
}

static const char *assembler_name(Parser *parser, CXCursor declaration) {
  Cursors children = cursor_children(parser->scratch, declaration);
  for (size_t i = 0; i < children.count; i++)
    if (children.items[i].kind == CXCursor_AsmLabelAttr)
      return cursor_string(parser->arena, clang_getCursorSpelling(children.items[i]));
  return NULL;
}

// A static local is named by its function, and by how many of its name come before it there.
static const char *link_of(Parser *parser, CXCursor declaration, const char *name,
                           const Entity *owner) {
  const char *unit = parser->request->unit_name;
  enum CXLinkageKind linkage = clang_getCursorLinkage(declaration);
  if (linkage == CXLinkage_Internal) return string_format(parser->arena, "%s@%s", name, unit);
  if (linkage != CXLinkage_NoLinkage || !owner) {
    const char *label =
        clang_Cursor_hasAttrs(declaration) ? assembler_name(parser, declaration) : NULL;
    return label ? label : name;
  }
  for (unsigned earlier = 0;; earlier++) {
    const char *link =
        string_format(parser->arena, "%s.%s.%u@%s", owner->symbol.name, name, earlier, unit);
    if (!name_map_get(&parser->linked, link)) return link;
  }
}

static Entity *create_local(Parser *parser, CXCursor declaration, const char *name,
                            const Entity *owner) {
  const Type *type = type_of(parser, clang_getCursorType(declaration));
  if (declaration.kind == CXCursor_ParmDecl) type = type_decayed(parser, type);
  Entity *local = entity_add(parser, ENTITY_LOCAL, type, NULL);
  local->symbol.name = *name ? name : NULL;
  local->cursor = declaration;
  const char *attributes = cursor_attributes(parser, declaration);
  local->is_volatile |= is_among("asm", attributes);
  if (is_among("cleanup", attributes)) {
    const char *function = cursor_attribute_argument(parser, declaration, "cleanup");
    local->cleanup = function ? entity_named(parser, function, owner) : NULL;
    local->escapes = true;
  }
  return local;
}

// An external function that a system header defines inline is left to its library's model.
static void find_definition(Entity *entity, CXCursor declaration) {
  CXCursor definition = clang_getCursorDefinition(declaration);
  bool is_tentative = clang_Cursor_isNull(definition) && declaration.kind == CXCursor_VarDecl &&
                      clang_Cursor_getStorageClass(declaration) != CX_SC_Extern;
  if (is_tentative) definition = declaration;
  if (clang_Cursor_isNull(definition)) return;
  bool is_system = cursor_is_system(definition);
  if (is_system && entity->symbol.is_external && clang_Cursor_isFunctionInlined(definition)) return;
  entity->cursor = definition;
  entity->is_defined = true;
  entity->is_system = is_system;
}

static bool is_narrow(Parser *parser, CXType written) {
  const Type *type = type_of(parser, written);
  return type_is(type, IR_INTEGER) && type->ir.bits < parser->target.int_bits;
}

// Hardly any function of the library passes what is narrower than `int`.
static bool has_narrow_signature(Parser *parser, const char *name, CXType function) {
  bool has_narrow = is_narrow(parser, clang_getResultType(function));
  for (int i = 0; i < clang_getNumArgTypes(function); i++)
    has_narrow |= is_narrow(parser, clang_getArgType(function, (unsigned)i));
  return has_narrow && !is_among(name, "htons ntohs posix_spawnattr_setflags");
}

static IrLibrary library_of(Parser *parser, const char *name, CXCursor declaration) {
  if (has_narrow_signature(parser, name, clang_getCursorType(declaration))) return IR_LIBRARY_NONE;
  if (cursor_is_system(declaration) || cursor_is_system(clang_getCanonicalCursor(declaration)))
    return parser->target.is_hosted ? IR_LIBRARY_SYSTEM : IR_LIBRARY_ISO;
  Strings flags = parser->request->flags;
  for (size_t i = 0; i < flags.count; i++)
    if (has_prefix(flags.items[i], "-fno-builtin-") &&
        strcmp(flags.items[i] + strlen("-fno-builtin-"), name) == 0)
      return IR_LIBRARY_NONE;
  return parser->target.knows_library ? IR_LIBRARY_ISO : IR_LIBRARY_CORE;
}

// Each declaration may add to what is known.
static void learn_from(Parser *parser, Entity *entity, CXCursor declaration) {
  if (!entity->is_defined) find_definition(entity, declaration);
  const Type *type = type_of(parser, clang_getCursorType(declaration));
  if (type->size > entity->symbol.size) {
    entity->type = type;
    entity->symbol.size = type->size;
  }
  const char *attributes = cursor_attributes(parser, declaration);
  entity->is_weak |= is_among("weak", attributes) || is_among("weakref", attributes) ||
                     is_among("weak_import", attributes);
  entity->runs_unasked |= is_among("constructor", attributes) || is_among("destructor", attributes);
  entity->escapes |= is_among("used", attributes) || is_among("section", attributes) ||
                     is_among("interrupt", attributes);
  if (entity->kind == ENTITY_GLOBAL) {
    entity->is_volatile |= clang_Cursor_getStorageClass(declaration) == CX_SC_Register;
    return;
  }
  IrLibrary library = library_of(parser, entity->symbol.name, declaration);
  if (library > entity->symbol.library) entity->symbol.library = library;
  entity->never_returns |= is_among("noreturn", attributes) || is_among("Noreturn", attributes) ||
                           type_never_returns(parser, type);
  if (entity->is_defined && !parser->target.keeps_null_checks)
    entity->never_null |= cursor_nonnull_parameters(parser, declaration);
  entity->symbol.const_parameters |= type_const_parameters(parser, type);
  entity->is_pure |= is_among("pure", attributes);
  entity->role =
      is_among("returns_twice", attributes) ? ROLE_RETURNS_TWICE : role_of(parser, entity);
}

// An alias is the entity that it names, which others can then reach by that name.
static Entity *aliased_entity(Parser *parser, CXCursor declaration, const char *name) {
  const char *attributes = cursor_attributes(parser, declaration);
  if (!is_among("alias", attributes) && !is_among("weakref", attributes)) return NULL;
  const char *target = cursor_attribute_argument(parser, declaration, "alias");
  if (!target || strcmp(target, name) == 0 || is_among("weak", attributes)) return NULL;
  Entity *entity = entity_named(parser, target, NULL);
  if (entity) entity->escapes = true;
  return entity;
}

static Entity *create_static(Parser *parser, CXCursor declaration, const char *name,
                             const Entity *owner) {
  Entity *entity = aliased_entity(parser, declaration, name);
  if (entity) return entity;
  const char *link = link_of(parser, declaration, name, owner);
  entity = name_map_get(&parser->linked, link);
  if (entity) return entity;
  EntityKind kind = declaration.kind == CXCursor_FunctionDecl ? ENTITY_FUNCTION : ENTITY_GLOBAL;
  entity = entity_add(parser, kind, type_of(parser, clang_getCursorType(declaration)), link);
  entity->symbol.name = name;
  entity->symbol.is_external = clang_getCursorLinkage(declaration) == CXLinkage_External;
  entity->cursor = declaration;
  entity->is_system = cursor_is_system(declaration);
  return entity;
}

// The first word of a declaration's cursor is what clang_equalCursors compares.
Entity *entity_of(Parser *parser, CXCursor declaration, const Entity *owner) {
  Entity *entity = map_get(&parser->declared, (uintptr_t)declaration.data[0]);
  if (entity) return entity;
  uintptr_t first = (uintptr_t)clang_getCanonicalCursor(declaration).data[0];
  const char *name = cursor_string(parser->arena, clang_getCursorSpelling(declaration));
  if (is_among("overloadable", cursor_attributes(parser, declaration)))
    name = cursor_string(parser->arena, clang_Cursor_getMangling(declaration));
  bool is_local = declaration.kind != CXCursor_FunctionDecl &&
                  clang_Cursor_hasVarDeclGlobalStorage(declaration) != 1;
  entity = map_get(&parser->declared, first);
  if (!entity)
    entity = is_local ? create_local(parser, declaration, name, owner)
                      : create_static(parser, declaration, name, owner);
  if (!is_local && strcmp(name, entity->symbol.name) == 0) learn_from(parser, entity, declaration);
  map_put(parser->scratch, &parser->declared, first, entity);
  map_put(parser->scratch, &parser->declared, (uintptr_t)declaration.data[0], entity);
  return entity;
}

// Null if undeclared. A name is out of the table while it is resolved, so a cycle of aliases ends.
static Entity *entity_named(Parser *parser, const char *name, const Entity *owner) {
  Arena *arena = parser->scratch;
  if (!parser->top_level.buckets.count) {
    Cursors all = cursor_children(arena, clang_getTranslationUnitCursor(parser->clang));
    for (size_t i = 0; i < all.count; i++)
      if (all.items[i].kind == CXCursor_FunctionDecl || all.items[i].kind == CXCursor_VarDecl)
        name_map_put(arena, &parser->top_level,
                     cursor_string(arena, clang_getCursorSpelling(all.items[i])), &all.items[i]);
  }
  const CXCursor *declaration = name_map_get(&parser->top_level, name);
  if (!declaration) return name_map_get(&parser->linked, name);
  name_map_put(arena, &parser->top_level, name, NULL);
  Entity *entity = entity_of(parser, *declaration, owner);
  name_map_put(arena, &parser->top_level, name, declaration);
  return entity;
}

bool entity_is_reported(const Entity *function) {
  return function->kind == ENTITY_FUNCTION && function->is_defined &&
         (function->role == ROLE_ORDINARY || function->role == ROLE_RETURNS_TWICE);
}

static int compare_links(const void *left, const void *right) {
  return strcmp((*(Entity *const *)left)->symbol.link, (*(Entity *const *)right)->symbol.link);
}

static bool ends_in_flexible_array(Parser *parser, const Type *type) {
  if (type->kind == TYPE_ARRAY) return !type->size;
  if (type->kind != TYPE_RECORD || !type->size) return false;
  const Record *record = type_record(parser, type);
  size_t count = record->fields.count;
  return count && ends_in_flexible_array(parser, record->fields.items[count - 1].type);
}

void entities_settle(Parser *parser) {
  bool suspects_all = name_map_get(&parser->suspects, "##") != NULL;
  for (size_t i = 0; i < parser->statics.count; i++) {
    Entity *entity = parser->statics.items[i];
    IrSymbol *symbol = &entity->symbol;
    if (suspects_all || (symbol->name && name_map_get(&parser->suspects, symbol->name)))
      entity->escapes = true;
    symbol->may_be_null = entity->is_weak && !entity->is_defined;
    if (entity->kind != ENTITY_GLOBAL) continue;
    // Its definition elsewhere may be larger than its type.
    if (!entity->is_defined && ends_in_flexible_array(parser, entity->type)) symbol->size = 0;
    symbol->may_escape = entity->escapes || symbol->is_external;
    symbol->is_read_only = !entity->is_volatile &&
                           (entity->type->is_const || (!symbol->may_escape && !entity->is_written));
    vector_push(parser->scratch, &parser->globals, entity);
  }
  if (parser->globals.count)
    qsort((void *)parser->globals.items, parser->globals.count, sizeof(Entity *), compare_links);
  for (size_t i = 0; i < parser->globals.count; i++) parser->globals.items[i]->index = i + 1;
}

bool entity_makes_memory_stream(const Entity *function, bool gets_buffer) {
  const char *link = function->symbol.link;
  return is_among(link, "fmemopen open_memstream open_wmemstream fopencookie funopen") ||
         (gets_buffer && is_among(link, "setbuf setvbuf setbuffer"));
}

bool entity_shares_memory(const Entity *function, bool gets_file) {
  const char *link = function->symbol.link;
  return is_among(link, "initstate setstate") || (gets_file && is_among(link, "mmap mmap64"));
}

void entity_refuse(Parser *parser, const Entity *definition, const char *why) {
  add_problem(
      parser, span_of_name(parser, clang_getCursorLocation(definition->cursor)),
      string_format(parser->arena, "'%s' is not analysed: it %s", definition->symbol.name, why));
}
