// C as the lowering reads it: types, named things and syntax trees, free of libclang's traps.
#pragma once

#include "parser.h"

enum { MAX_NESTING = 4000, MAX_NODES = 1000000 }; // of one definition

typedef enum { TYPE_VOID, TYPE_SCALAR, TYPE_ARRAY, TYPE_RECORD, TYPE_FUNCTION } TypeKind;

typedef struct Type Type;

typedef struct {
  const char *name; // null for an anonymous struct or union
  const Type *type;
  uint64_t first_bit;
  uint8_t width; // 0 unless it is a bit-field
} Field;

typedef struct {
  const char *name; // the same for compatible types in any unit
  VECTOR(Field) fields;
} Record;

struct Type {
  TypeKind kind;
  IrType ir;          // of a scalar; a pointer for any other, whose value is its address
  uint64_t size;      // 0 if it is incomplete or varies
  uint64_t length;    // of an array; UINT64_MAX if it is incomplete or varies
  const Type *target; // of a pointer or an array
  bool is_const, is_volatile, is_character, is_union, is_vector;
  bool has_varying_length; // a variable-length array
  bool is_varying;         // it is, holds or points to one
  CXType clang;
  uintptr_t identity; // the same whatever the qualifiers
  Record *record;     // filled by `type_record`
  const char *name;   // as for the `target` of an IrVariable
};

// types.c
const Type *type_of(Parser *parser, CXType written);
const Type *type_pointer_to(Parser *parser, const Type *target);
const Type *type_decayed(Parser *parser, const Type *type);
const Record *type_record(Parser *parser, const Type *type);
// The field that has this name, or the anonymous one that holds it. Null if there is none.
const Field *type_field_toward(Parser *parser, const Type *type, const char *name);
uint32_t type_stride(const Type *type);
const char *type_target_name(const Type *type);                       // null unless it is a pointer
uint32_t type_const_parameters(Parser *parser, const Type *function); // as in an IrSymbol
bool type_is(const Type *type, IrTypeKind kind);                      // a scalar of that kind
bool type_never_returns(Parser *parser, const Type *function);
bool type_may_alias(Parser *parser, CXType written);

// unions.c
void find_common_sequences(Parser *parser);
// Whether C lets this member of a struct be read as a member of another struct.
bool is_in_common_sequence(const Parser *parser, const Type *record, const Field *field);

typedef enum {
  NODE_CONSTANT,
  NODE_OPAQUE, // a literal that is not an integer
  NODE_STRING,
  NODE_NAME,
  NODE_MEMBER, // of the child, or of what it points to
  NODE_INDEX,  // the pointer, then the index
  NODE_DEREFERENCE,
  NODE_PART,    // an element of a vector or a complex number, then any index
  NODE_LITERAL, // a compound literal
  NODE_ADDRESS,
  NODE_CAST, // the operand, then the lengths of the arrays in its type
  NODE_UNARY,
  NODE_STEP, // ++ and --
  NODE_BINARY,
  NODE_AND,
  NODE_OR,
  NODE_COMMA,
  NODE_ASSIGN,
  NODE_UPDATE, // += and its kin
  NODE_CONDITIONAL,
  NODE_ELVIS,  // a ?: b
  NODE_CHOICE, // one of the children, but libclang does not tell which
  NODE_CALL,   // the callee, then the arguments; `entity` is set if it is direct
  NODE_SIZE,   // of `measured`, which varies
  NODE_LABEL_ADDRESS,
  NODE_STATEMENTS,    // a statement expression
  NODE_NEXT_ARGUMENT, // va_arg
  NODE_ATOMIC,        // evaluates its children, and may change what they reach
  NODE_UNKNOWN,       // may or may not evaluate its children
  NODE_LIST,          // an initializer in braces
  NODE_DESIGNATED,    // designators, then the value
  NODE_FIELD,         // a designator

  NODE_BLOCK,       // the first of the statements
  NODE_SEQUENCE,    // opens no scope
  NODE_DECLARATION, // the initializer or null, then the lengths of the arrays in its type
  NODE_IF,
  NODE_LOOP, // for and while: the start, the condition, the step and the body, any of them null
  NODE_DO,
  NODE_SWITCH,
  NODE_CASE, // one bound or two, or none for `default`; then the statement
  NODE_LABEL,
  NODE_GOTO,
  NODE_COMPUTED_GOTO,
  NODE_BREAK,
  NODE_CONTINUE,
  NODE_RETURN,
  NODE_ASSEMBLY,
} NodeKind;

// What a comment states of the statement under it.
typedef struct {
  Comment *comment;
  const struct Node *expression;
} Stated;

// Parentheses are gone, and so is whatever is never evaluated.
typedef struct Node {
  NodeKind kind;
  int op; // a CXUnaryOperatorKind or a CXBinaryOperatorKind
  const Type *type;
  CXCursor cursor;
  struct Node **children;
  size_t count;
  union {
    IrValue constant;
    Entity *entity;
    const char *name; // of a member or a field; the text of assembly, or null if unknown
    const Type *measured;
    size_t label; // numbered from 0 in each function; SIZE_MAX for an address that is lost
  };
  const Stated *stated; // of a loop or a label; may be null
  uint16_t height;
  bool has_call, has_write, has_statement; // here or below
  bool has_name;                           // likewise: it is not made of constants alone
  bool is_doubling;                        // a left shift that does not wrap
} Node;

typedef VECTOR(Node *) Nodes;

typedef enum { ENTITY_LOCAL, ENTITY_GLOBAL, ENTITY_FUNCTION } EntityKind;

typedef enum {
  ROLE_ORDINARY,
  ROLE_ASSERT,
  ROLE_MARKER,
  ROLE_FAIL,
  ROLE_ASSUME,
  ROLE_INPUT,
  ROLE_UNREADABLE,
  ROLE_RETURNS_TWICE,
  ROLE_BUILTIN,
} Role;

struct Entity {
  EntityKind kind;
  const Type *type;
  IrSymbol symbol;
  CXCursor cursor; // the definition, if there is one
  bool is_defined, is_spoiled, is_system, is_weak;
  bool is_written, escapes; // apart from its initializer; its address is kept or passed on
  bool is_volatile;
  Node *tree; // a function's body, or a global's initializer

  // Of a local.
  bool is_being_initialized, is_read_uninitialized;
  Entity *cleanup;
  IrVariableId variable; // holds it, or with `is_indirect` its address
  IrSymbolId slot;       // holds it, if no variable does
  bool is_indirect;

  // Of a global.
  size_t index;

  // Of a function.
  Role role;
  bool may_stop; // it calls, however indirectly within the unit, what never returns
  bool never_returns, is_pure, runs_unasked;
  Nodes parameters;
  uint64_t never_null; // a bit for each of the first parameters, if a declaration says so
  size_t label_count;
  VECTOR(size_t) taken_labels; // whose address is taken
  bool shows_labels;           // it may use their addresses for more than a computed `goto`
  Effects effects;
};

// entities.c
Entity *entity_of(Parser *parser, CXCursor declaration, const Entity *owner);
Entity *entity_add(Parser *parser, EntityKind kind, const Type *type, const char *link);
bool entity_is_reported(const Entity *function);                   // its body is part of the unit
bool entity_shares_memory(const Entity *function, bool gets_file); // see Unit.shares_memory
// Whether it gives a stream the program's memory or code, if it gets a buffer or if it does not.
bool entity_makes_memory_stream(const Entity *function, bool gets_buffer);
// Reports that a definition is not analysed. `why` follows the word "it".
void entity_refuse(Parser *parser, const Entity *definition, const char *why);
void entities_settle(Parser *parser); // once all uses are known

// tree.c: fills `tree`, or reports why not and spoils the entity.
void tree_build(Parser *parser, Entity *definition);

// node.c
bool node_has_effects(const Node *node);
bool node_is_lvalue(const Node *node);
const Node *node_without_casts(const Node *node);
// The array whose element a subscript or a dereference names, or null if it goes by a pointer.
Node *node_array_base(const Node *access);

// printed.c: what only the printed form of a function tells. `loops` are its `for` statements with
// the parts that they have, and `assembly` its asm statements, in order. False if they do not
// match.
bool read_printed_statements(Parser *parser, CXCursor function, Nodes loops, Nodes assembly);

// labels.c. `statics` are the function's static locals that have an initializer.
void settle_labels(Arena *scratch, Entity *function, Entities statics);

// doubling.c
void mark_doubling(const Node *loop, Node *condition);

// strings.c
typedef VECTOR(uint32_t) CodeUnits;
CodeUnits string_units(Parser *parser, const Node *literal);  // without the terminator
const char *string_text(Parser *parser, const Node *literal); // of a literal of bytes
Entity *string_entity(Parser *parser, const Node *literal);

// usage.c: marks what a definition writes, and what it lets escape.
void usage_scan(Entity *definition);

// effects.c
void effects_compute(Parser *parser);
Effects effects_create(Parser *parser);
// Adds what evaluating `node` may do, or only finding its address. Returns how many of its accesses
// and calls touch `watched`.
size_t effects_add(Parser *parser, Effects effects, const Node *node, bool address_only,
                   Bitset watched);
bool effects_may_stop(const Node *node);
size_t effects_count_writers(Parser *parser, const Node *node, Bitset watched);
