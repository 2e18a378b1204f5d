// From the tree of one definition to IR.
#pragma once

#include "fold.h"
#include "tree.h"

// The value of an expression. That of an array, a function or a record is its address. A value that
// is void or not tracked, such as a float, is null.
typedef const IrExpression *Value;

// What is in scope: a chain of locals, and of the starts of the blocks that hold them.
typedef struct Scope {
  const struct Scope *outer;
  const Node *declaration; // null at the start of a block
  size_t depth, block_depth;
} Scope;

typedef struct {
  IrBlockId block;
  const Scope *scope;
} Destination;

typedef struct {
  Destination from; // an empty block, which is to leave and enter scopes on the way
  size_t label;
} PendingJump;

typedef struct {
  Comment *comment;
  IrSite site; // of its loop
  bool is_on_label;
} LoweredLimit;

typedef struct {
  Parser *parser;
  Arena *arena;   // for the IR
  Arena *scratch; // the creator of the lowerer destroys it
  const Entity *owner;
  IrFunction *function;
  UnitFunction *entry; // gets the sites
  IrBlockId current;
  Map symbols;    // their ids, by entity
  Map call_sites; // by node: a call that is lowered for several orders has one
  Map lengths;    // of variable-length arrays, by the identity of their type
  const Scope *scope;
  Destination after_break, after_continue;
  struct Cases *cases; // of the innermost switch
  Destination *labels;
  VECTOR(PendingJump) jumps;
  VECTOR(LoweredLimit) limits;
  Value result_address;    // where a record is returned
  const Bitset *contested; // memory that may change at any moment: see order.c
  size_t overtakings;      // how many of the side roads of order.c it is on
  const char *refusal;     // why the function cannot be lowered
} Lowerer;

// What an lvalue names: a variable, memory, or with `is_lost` some part of either.
typedef struct {
  const Type *type;
  IrVariableId variable;
  Value address; // null for a variable
  IrAccess access;
  bool is_lost;
  bool ignores_types; // it lies in a union, or in something marked `may_alias`
} Place;

// emit.c
Lowerer lowerer_create(Parser *parser, const Entity *owner, UnitFunction *entry);
IrBlock *current_block(Lowerer *lowerer);
IrBlockId new_block(Lowerer *lowerer);
IrVariableId new_temporary(Lowerer *lowerer, const Type *type);
IrVariableId new_temporary_of(Lowerer *lowerer, IrType type);
Value value_of_variable(Lowerer *lowerer, IrVariableId variable);
IrSymbolId symbol_of(Lowerer *lowerer, const Entity *entity);
IrSymbolId new_slot(Lowerer *lowerer, const char *name, uint64_t size);
Value new_object(Lowerer *lowerer, const Type *type); // on the stack, until the function returns
IrSite new_site(Lowerer *lowerer, SiteKind kind, const Node *node, const char *text);

void put_instruction(Lowerer *lowerer, IrInstruction instruction);
void put_operation(Lowerer *lowerer, IrOpcode opcode, Value first, Value second, Value third);
void put_lifetime(Lowerer *lowerer, IrOpcode opcode, IrSymbolId slot);
void put_assignment(Lowerer *lowerer, IrVariableId target, Value value);
IrInstruction *last_instruction(Lowerer *lowerer); // of the current block, which has one
// IR_INPUT, IR_LOST or, with no target, IR_SPEND.
void put_unknown(Lowerer *lowerer, IrOpcode opcode, IrVariableId target, const Node *node,
                 const char *text);
void put_clobber(Lowerer *lowerer, Value address, const Node *node, const char *why);
void put_clobber_all(Lowerer *lowerer, IrExpressions pointers, const Node *node, const char *why);
// Loses all that unknown code can reach, and all that the variables in scope point to.
void put_clobber_scope(Lowerer *lowerer, const Node *node, const char *why);
void put_clobber_set(Lowerer *lowerer, Bitset memory, const Node *node, const char *why);
Value lost_value(Lowerer *lowerer, IrType type, const Node *node, const char *what);
Value lost_result(Lowerer *lowerer, const Node *node, const char *what); // of the node's type
Value tracked(Lowerer *lowerer, Value value, const Node *node);          // never null
Value held(Lowerer *lowerer, Value value);   // in a new temporary, unless it is constant
void discard(Lowerer *lowerer, Value value); // evaluates it if that may be undefined

// Each ends the current block. What follows is unreachable until `current` is set.
void end_with_jump(Lowerer *lowerer, IrBlockId target);
void end_with_branch(Lowerer *lowerer, Value condition, IrBlockId if_true, IrBlockId if_false);
void end_with(Lowerer *lowerer, IrExit exit);
void continue_at(Lowerer *lowerer, IrBlockId target); // jumps there, and makes it current

// place.c
Place lower_place(Lowerer *lowerer, const Node *node);
Place place_at(Lowerer *lowerer, Value address, const Type *type);
Place place_of_local(Lowerer *lowerer, const Entity *local);
Place place_of_field(Lowerer *lowerer, Place record, const Field *field);
Value address_of_place(Lowerer *lowerer, Place place); // which remembers the member's name
Place place_of_element(Lowerer *lowerer, Place array, Value index, const Node *node);
Value load_place(Lowerer *lowerer, Place place, const Node *node);
// Returns what the place then holds. `value` has the place's type. Temporaries from `first_spare`
// on serve only to compute it.
Value store_place(Lowerer *lowerer, Place place, Value value, const Node *node, size_t first_spare);
Value size_of_type(Lowerer *lowerer, const Type *type, const Node *node);
Value advance_pointer(Lowerer *lowerer, Value pointer, const Type *target, Value count, int sign,
                      const Node *node);
void bind_lengths(Lowerer *lowerer, const Node *node); // of a declaration or a cast

// expression.c
void let_escape(Lowerer *lowerer, Value pointer);
Value lower_value(Lowerer *lowerer, const Node *node);
Value lower_converted(Lowerer *lowerer, const Node *node, const Type *type);
Value convert_value(Lowerer *lowerer, Value value, const Type *type, const Node *node);
void lower_effects(Lowerer *lowerer, const Node *node);
void lower_perhaps(Lowerer *lowerer, const Node *node); // its effects, or none

// condition.c
void lower_branch(Lowerer *lowerer, const Node *node, IrBlockId if_true, IrBlockId if_false);
Value lower_truth(Lowerer *lowerer, const Node *node);
Value lower_logical(Lowerer *lowerer, const Node *node);
Value lower_conditional(Lowerer *lowerer, const Node *node);
Value lower_choice(Lowerer *lowerer, const Node *node, bool wants_address);

// order.c
typedef struct {
  const Node *node;
  enum { WANT_VALUE, WANT_PLACE, WANT_COPY } wanted; // a copy only of a record
  Value value;
  Place place;
} Operand;
void lower_operands(Lowerer *lowerer, Operand *operands, size_t count); // in any order C allows
// The same for the expressions of an initializer, which may write what others read.
void lower_sequenced_operands(Lowerer *lowerer, Operand *operands, size_t count);
void lose_contested(Lowerer *lowerer, const Node *node);

// call.c, builtin.c, atomic.c and assembly.c
Value lower_call(Lowerer *lowerer, const Node *call);
Value lower_plain_call(Lowerer *lowerer, const Node *node, const Entity *callee);
void lower_cleanup(Lowerer *lowerer, const Node *declaration);
Value lower_builtin(Lowerer *lowerer, const Node *call);
const Node *expected_operand(const Node *node); // of __builtin_expect; otherwise null
Value lower_opaque_operation(Lowerer *lowerer, const Node *node, size_t first, const char *why);
Value lower_atomic(Lowerer *lowerer, const Node *node, size_t first);
void clobber_argument_list(Lowerer *lowerer, const Node *list, const Node *node); // a va_list
void lower_assembly(Lowerer *lowerer, const Node *node);

// spelling.c: the `name` of an instruction.
const char *spelling_of(Lowerer *lowerer, const Node *node);

// initializer.c
typedef struct {
  Place place; // its address is its offset in the whole
  uint64_t first_bit, bits;
  const Node *value; // null for a character of a string
  uint32_t character;
  bool is_overridden;
} Part;
typedef struct {
  VECTOR(Part) parts; // later ones win where they overlap
  bool is_lost;
} Parts;
Parts initializer_parts(Lowerer *lowerer, const Type *type, const Node *initializer);
void lower_initializer(Lowerer *lowerer, Place place, const Node *initializer);

// scope.c
void open_block(Lowerer *lowerer);
void close_block(Lowerer *lowerer, const Scope *outer);
void lower_declaration(Lowerer *lowerer, const Node *declaration);
void lower_parameter(Lowerer *lowerer, const Node *declaration, IrVariableId variable);
IrVariable variable_for(const Entity *local, IrRole role);
void leave_all_scopes(Lowerer *lowerer);
void jump_across_scopes(Lowerer *lowerer, Destination target);

// statement.c and switch.c
void lower_statement(Lowerer *lowerer, const Node *node);
Value lower_statements(Lowerer *lowerer, const Node *node);
IrBlockId jump_to_label(Lowerer *lowerer, size_t label); // a block that goes there from here
void lower_switch(Lowerer *lowerer, const Node *node);
void lower_case(Lowerer *lowerer, const Node *node);

// limit.c
void lower_limit(Lowerer *lowerer, const Node *loop, IrSite site); // just before its head
void settle_limits(Lowerer *lowerer); // keeps those that every entry of their loop passes

// function.c, global.c, tidy.c and wrapping.c
UnitFunction lower_function(Parser *parser, const Entity *function);
IrGlobal *lower_global(Parser *parser, Entity *entity);
void tidy_function(Arena *arena, Arena *scratch, IrFunction *function);
void wrap_pointer_arithmetic(Arena *arena, Arena *scratch, IrFunction *function);
