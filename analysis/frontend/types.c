// libclang's types, as sizes, layouts and IR types.
#include "tree.h"

#include <string.h>

static IrType pointer_type(const Parser *parser) {
  return (IrType){IR_POINTER, parser->target.pointer_bits, false};
}

static void describe_integer(Type *type, enum CXTypeKind kind) {
  type->ir = (IrType){IR_INTEGER, kind == CXType_Bool ? 1 : (uint8_t)(8 * type->size),
                      kind >= CXType_Char_S};
  type->is_character = kind == CXType_Char_U || kind == CXType_UChar || kind == CXType_Char_S ||
                       kind == CXType_SChar;
}

static void describe_array(Parser *parser, Type *type) {
  type->kind = TYPE_ARRAY;
  type->target = type_of(parser, clang_getArrayElementType(type->clang));
  type->length = (uint64_t)clang_getArraySize(type->clang);
  type->has_varying_length = type->clang.kind == CXType_VariableArray;
  type->is_varying = type->has_varying_length || type->target->is_varying;
  type->is_const |= type->target->is_const;
  type->is_volatile |= type->target->is_volatile;
  type->size = type->length == UINT64_MAX ? 0 : type->length * type->target->size;
}

// An enumeration and an atomic type are the type that they hold.
static void describe_as(Parser *parser, Type *type, CXType held) {
  Type outer = *type;
  *type = *type_of(parser, held);
  type->is_const = outer.is_const;
  type->is_volatile = outer.is_volatile || outer.clang.kind == CXType_Atomic;
  // An atomic struct may be padded.
  if (type->kind == TYPE_RECORD && clang_Type_getSizeOf(outer.clang) > 0)
    type->size = (uint64_t)clang_Type_getSizeOf(outer.clang);
}

static void describe(Parser *parser, Type *type) {
  CXType clang = type->clang;
  switch (clang.kind) {
  case CXType_Invalid:
  case CXType_Void: type->kind = TYPE_VOID; return;
  case CXType_FunctionProto:
  case CXType_FunctionNoProto: type->kind = TYPE_FUNCTION; return;
  case CXType_ConstantArray:
  case CXType_IncompleteArray:
  case CXType_VariableArray: describe_array(parser, type); return;
  case CXType_Enum:
    describe_as(parser, type, clang_getEnumDeclIntegerType(clang_getTypeDeclaration(clang)));
    return;
  case CXType_Atomic: describe_as(parser, type, clang_Type_getValueType(clang)); return;
  default: break;
  }
  // Asking for the size of the placeholder type of a builtin function crashes libclang.
  bool is_placeholder = clang.kind == CXType_Unexposed &&
                        *cursor_string(parser->scratch, clang_getTypeSpelling(clang)) == '<';
  long long size = is_placeholder ? 0 : clang_Type_getSizeOf(clang);
  type->size = size > 0 ? (uint64_t)size : 0;
  type->kind = is_placeholder ? TYPE_FUNCTION : TYPE_SCALAR;
  if (clang.kind == CXType_Record) {
    type->kind = TYPE_RECORD;
    type->is_union = clang_getTypeDeclaration(clang).kind == CXCursor_UnionDecl;
    type->record = arena_new(parser->scratch, Record);
  } else if (clang.kind == CXType_Pointer) {
    type->target = type_of(parser, clang_getPointeeType(clang));
    type->is_varying = type->target->is_varying;
  } else if (clang.kind >= CXType_Bool && clang.kind <= CXType_Int128) {
    describe_integer(type, clang.kind);
  } else if (!is_placeholder) {
    type->ir = (IrType){IR_OPAQUE, size > 0 && size < 16 ? (uint8_t)(8 * size) : 128, false};
    type->is_vector = clang.kind == CXType_Vector || clang.kind == CXType_ExtVector;
  }
}

// The spelling of a struct with no name holds a position, which the IR must not.
static const char *name_of_type(Parser *parser, const Type *type) {
  Arena *arena = parser->arena;
  if (type->kind == TYPE_VOID || type->kind == TYPE_FUNCTION) return "void";
  if (type->kind == TYPE_ARRAY) return string_format(arena, "%s[]", type->target->name);
  if (type_is(type, IR_POINTER))
    return string_format(arena, strchr(type->target->name, '*') ? "%s*" : "%s *",
                         type->target->name);
  if (type_is(type, IR_INTEGER))
    return type->ir.bits == 1
               ? "_Bool"
               : string_format(arena, "%sint%u_t", type->ir.is_signed ? "" : "u", type->ir.bits);
  const char *spelling =
      cursor_string(parser->scratch, clang_getTypeSpelling(clang_getUnqualifiedType(type->clang)));
  return strchr(spelling, '(') ? "struct {}" : string_copy(arena, spelling);
}

// The first word of a CXType is what clang_equalTypes compares.
const Type *type_of(Parser *parser, CXType written) {
  Type *type = map_get(&parser->types, (uintptr_t)written.data[0]);
  if (type) return type;
  CXType clang = clang_getCanonicalType(written);
  type = map_get(&parser->types, (uintptr_t)clang.data[0]);
  if (!type) {
    type = arena_new(parser->scratch, Type);
    *type = (Type){.ir = pointer_type(parser), .clang = clang};
    if (clang.kind != CXType_Invalid) {
      type->is_const = clang_isConstQualifiedType(clang);
      type->is_volatile = clang_isVolatileQualifiedType(clang);
      type->identity = (uintptr_t)clang_getUnqualifiedType(clang).data[0];
    }
    describe(parser, type);
    type->name = name_of_type(parser, type);
    map_put(parser->scratch, &parser->types, (uintptr_t)clang.data[0], type);
  }
  map_put(parser->scratch, &parser->types, (uintptr_t)written.data[0], type);
  return type;
}

const Type *type_pointer_to(Parser *parser, const Type *target) {
  Type *type = arena_new(parser->scratch, Type);
  *type = (Type){.kind = TYPE_SCALAR,
                 .ir = pointer_type(parser),
                 .size = parser->target.pointer_bits / 8,
                 .target = target,
                 .is_varying = target->is_varying};
  type->name = name_of_type(parser, type);
  return type;
}

const Type *type_decayed(Parser *parser, const Type *type) {
  if (type->kind == TYPE_ARRAY) return type_pointer_to(parser, type->target);
  return type->kind == TYPE_FUNCTION ? type_pointer_to(parser, type) : type;
}

typedef struct {
  Parser *parser;
  Record *record;
} FieldCollector;

static enum CXVisitorResult collect_field(CXCursor cursor, CXClientData data) {
  FieldCollector *collector = data;
  Parser *parser = collector->parser;
  bool is_bit_field = clang_Cursor_isBitField(cursor);
  Field field = {cursor_proper_name(parser->arena, cursor),
                 type_of(parser, clang_getCursorType(cursor)),
                 (uint64_t)clang_Cursor_getOffsetOfField(cursor),
                 is_bit_field ? (uint8_t)clang_getFieldDeclBitWidth(cursor) : 0};
  if (field.name || !is_bit_field) vector_push(parser->scratch, &collector->record->fields, field);
  return CXVisit_Continue;
}

// A struct with no tag is named by its members, since each unit may give it another typedef.
const Record *type_record(Parser *parser, const Type *type) {
  Record *record = type->record;
  if (record->name) return record;
  clang_Type_visitFields(type->clang, collect_field, &(FieldCollector){parser, record});
  const char *spelling =
      cursor_string(parser->scratch, clang_getTypeSpelling(clang_getUnqualifiedType(type->clang)));
  if (strchr(spelling, ' ') && !strchr(spelling, '(')) {
    record->name = string_copy(parser->arena, strchr(spelling, ' ') + 1);
    return record;
  }
  Text name = {.arena = parser->arena};
  for (size_t i = 0; i < record->fields.count; i++) {
    const char *field = record->fields.items[i].name;
    text_print(&name, "%s;", field ? field : "");
  }
  record->name = text_string(&name);
  return record;
}

const Field *type_field_toward(Parser *parser, const Type *type, const char *name) {
  if (type->kind != TYPE_RECORD) return NULL;
  const Record *record = type_record(parser, type);
  for (size_t i = 0; i < record->fields.count; i++) {
    const Field *field = &record->fields.items[i];
    if (field->name ? strcmp(field->name, name) == 0
                    : type_field_toward(parser, field->type, name) != NULL)
      return field;
  }
  return NULL;
}

uint32_t type_stride(const Type *type) {
  if (type->ir.kind != IR_POINTER) return 0;
  uint64_t size = type->target ? type->target->size : 0;
  return size && size <= UINT32_MAX ? (uint32_t)size : 1;
}

const char *type_target_name(const Type *type) {
  return type_is(type, IR_POINTER) && type->target ? type->target->name : NULL;
}

// A record is returned through an address that comes first.
uint32_t type_const_parameters(Parser *parser, const Type *function) {
  int count = clang_getNumArgTypes(function->clang);
  unsigned first = type_of(parser, clang_getResultType(function->clang))->kind == TYPE_RECORD;
  uint32_t bits = 0;
  for (int i = 0; i < count && i + first < 32; i++) {
    const Type *type = type_of(parser, clang_getArgType(function->clang, (unsigned)i));
    if (type->target && type->target->is_const) bits |= UINT32_C(1) << (i + first);
  }
  return bits;
}

bool type_is(const Type *type, IrTypeKind kind) {
  return type->kind == TYPE_SCALAR && type->ir.kind == kind;
}

// The attribute ends the spelling also where it belongs to a function pointer that is returned.
bool type_never_returns(Parser *parser, const Type *function) {
  static const char attribute[] = "__attribute__((noreturn))";
  if (function->clang.kind != CXType_FunctionProto &&
      function->clang.kind != CXType_FunctionNoProto)
    return false;
  const char *spelling = cursor_string(parser->scratch, clang_getTypeSpelling(function->clang));
  size_t length = strlen(spelling), wanted = strlen(attribute);
  if (length < wanted || strcmp(spelling + length - wanted, attribute) != 0) return false;
  CXType result = clang_getResultType(function->clang);
  return !strstr(cursor_string(parser->scratch, clang_getTypeSpelling(result)), attribute);
}

bool type_may_alias(Parser *parser, CXType written) {
  for (;;) {
    CXCursor declaration = clang_getTypeDeclaration(written);
    if (!clang_isDeclaration(declaration.kind)) return false;
    if (is_among("may_alias", cursor_attributes(parser, declaration))) return true;
    if (declaration.kind != CXCursor_TypedefDecl) return false;
    written = clang_getTypedefDeclUnderlyingType(declaration);
  }
}
