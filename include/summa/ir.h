// The intermediate representation: one control-flow graph for each C function.
//
// It holds no source positions. A site is the number of a place in its function, and the front end
// keeps the table that maps sites back. Everything lives in the arena of whoever made it.
#pragma once

#include "summa/bytes.h"
#include "summa/text.h"
#include "summa/vector.h"

typedef uint32_t IrVariableId; // index into IrFunction.variables
typedef uint32_t IrSymbolId;   // index into IrFunction.symbols
typedef uint32_t IrBlockId;    // index into IrFunction.blocks
typedef uint32_t IrSite;
#define IR_NONE UINT32_MAX // for any of the four

// A value, sign-extended or zero-extended as its type says. An unsigned value of 128 bits keeps
// its bit pattern.
typedef __int128 IrValue;

typedef enum {
  IR_INTEGER, // `_Bool` is unsigned with one bit; a bit-field has its own width
  IR_POINTER, // an unsigned byte address; null is 0
  IR_OPAQUE,  // floats, vectors and the like: the value is always lost
} IrTypeKind;

typedef struct {
  IrTypeKind kind;
  uint8_t bits; // 1 to 128
  bool is_signed;
} IrType;

// An operator acts on the mathematical values of its operands, whatever their types.
typedef enum {
  IR_CONSTANT,
  IR_VARIABLE,
  IR_ADDRESS, // of a symbol
  IR_CONVERT, // its one operand
  IR_ADD,     // also a pointer plus a count of bytes
  IR_SUBTRACT,
  IR_MULTIPLY,
  IR_DIVIDE,       // truncates; undefined for a zero divisor
  IR_DIVIDE_EXACT, // undefined unless it leaves no remainder: the difference of two pointers
  IR_REMAINDER,    // has the sign of the dividend
  IR_SHIFT_LEFT,   // a * 2^b; both shifts are undefined unless 0 <= b < type.bits
  IR_SHIFT_RIGHT,  // floor(a / 2^b)
  IR_BIT_AND,      // the three bit operators act on two's complement
  IR_BIT_OR,
  IR_BIT_XOR,
  IR_EQUAL, // comparisons give 0 or 1
  IR_NOT_EQUAL,
  IR_LESS,
  IR_LESS_EQUAL,
  IR_SELECT, // `a ? b : c`; evaluates only the operand that it picks
} IrOperator;

// Where a pointer lies in the array that it comes from. A run that takes it outside that array
// refutes nothing.
typedef struct {
  uint32_t size;  // of the array, in bytes; 0 if no array is known
  int32_t offset; // from the array's start
} IrArrayPosition;

// An expression has no effects, reads no memory, and is never changed once it is made.
typedef struct IrExpression {
  IrOperator op;
  IrType type;
  bool wraps; // a result outside `type` is reduced modulo 2^bits; otherwise it is undefined
  // Of an IR_ADD that indexes an array: the array's size in bytes, or 0 if that is not known. It is
  // undefined to go outside the array, even within its object.
  uint32_t extent;
  IrArrayPosition in_array; // of a pointer
  union {
    IrValue constant;
    IrVariableId variable;
    IrSymbolId symbol;
    const struct IrExpression *operands[3];
  };
  // Of the address of a member, as in IrAccess: "inner" for `&s->inner`, and "name[0]" for the
  // array `s->name`. Null otherwise.
  const char *member;
  const char *view, *target; // with `member`: as in IrAccess, and the type of that member
} IrExpression;

typedef enum {
  IR_PARAMETER,
  IR_LOCAL,     // named in the source
  IR_TEMPORARY, // never shown to the user
  IR_RESULT,    // holds what the function returns; named "return"
  IR_CELL,      // stands for memory, after promotion; named by its access path, such as "v->len"
} IrRole;

// A scalar with no address.
typedef struct {
  const char *name; // null for a temporary
  IrType type;
  IrRole role;
  uint32_t stride;  // of a pointer: the size of what it points to, at least 1
  bool is_restrict; // of a pointer
  bool is_record;   // the source means the record that it points to
  // Of a pointer: the type that it is declared to point to, or null if that is not known. Such
  // names serve only to word results. Integers go by width and sign, as "uint8_t", and arrays end
  // in "[]".
  const char *target;
  bool counts_nodes; // after promotion: the size of a list or a tree, infinite if that has a cycle
} IrVariable;

typedef enum {
  IR_STACK,    // a local aggregate, or a local whose address is taken
  IR_GLOBAL,   // static storage: globals, static locals and string literals
  IR_FUNCTION, // called, or named for its address
} IrSymbolKind;

// How much of the library a function's name can stand for, by where and how it is declared. Each
// includes those before it.
typedef enum {
  IR_LIBRARY_NONE,
  IR_LIBRARY_CORE,   // what even a program with no library means by `memcpy`, `malloc` or `abort`
  IR_LIBRARY_ISO,    // the names that ISO C reserves
  IR_LIBRARY_SYSTEM, // also those of POSIX and the system
} IrLibrary;

// Something with an address that a function names.
typedef struct {
  IrSymbolKind kind;
  const char *name; // as in the source; null where it has none
  // The same for the same global or function throughout a program: the linker's name where linkage
  // is external, and otherwise a name that ends in "@" and the unit's. Null on the stack.
  const char *link;
  // The `id` of the function that defines it, or null if there is none. The front end leaves it
  // null, and linking sets it.
  const char *definition;
  uint64_t size;      // in bytes; 0 if unknown
  bool is_external;   // other units can name it
  bool is_read_only;  // always holds its initial value
  bool may_escape;    // a global that some pointer may reach; true whenever it is external
  bool may_be_null;   // weak
  const char *text;   // of a string literal of bytes, up to its first zero
  IrLibrary library;  // of a function
  const char *target; // of an object: its type, named as for a variable
  // Of a function: a bit for each of the first arguments of a call that it takes as a pointer to
  // const.
  uint32_t const_parameters;
} IrSymbol;

// How a load or a store sees memory.
typedef struct {
  IrType type;        // of the value
  uint32_t size;      // of the bytes touched
  uint8_t bit_offset; // of a bit-field, from the lowest bit of those bytes
  bool is_bit_field;
  bool is_volatile; // or atomic: a load gives a lost value
  bool aliases_all; // a character type, through a union, `may_alias`, or -fno-strict-aliasing
  uint32_t stride;  // as for a variable
  // The innermost struct of which this is a member, and the member's byte offset there. Null when
  // the access is not to a member. An element of an array member counts as that member.
  const char *record;
  uint64_t record_offset;
  // How the source reaches it from the pointer or symbol at the root of its address: "len",
  // "header.size", "slots[2]", or "" for the thing itself. Null if an index is not constant.
  const char *member;
  const char *view;   // the type that `member` takes that root to point to; null if it is not known
  const char *target; // as for a variable
  // For names alone, whatever may alias: the innermost member that this is or lies in, or null.
  // Unless this is an element of it, also its struct's type and its byte offset there.
  const char *field, *owner;
  uint64_t field_offset;
} IrAccess;

typedef enum {
  IR_ASSIGN,   // target = operands[0]
  IR_INPUT,    // target = any value, each of which can really occur; `text` names it
  IR_LOST,     // target = a value that is not tracked; `text` says what it is: "a float"
  IR_ASSUME,   // runs in which operands[0] is zero do not count. With IR_ORIGIN_MODEL it is a
               // fact about the result of a library function, and steers no run if that is lost.
  IR_ASSERT,   // fails, and ends the run, if operands[0] is zero
  IR_CALL,     // see `call`; costs what the callee costs
  IR_SPEND,    // costs operands[0] steps; with no operand has no bound, and `text` says why
  IR_LOAD,     // target = *operands[0], by `access`
  IR_STORE,    // *operands[0] = operands[1], by `access`
  IR_COPY,     // moves operands[2] bytes from operands[1] to operands[0]; with `text`, which
               // names a function, it is undefined if they overlap
  IR_FILL,     // sets operands[2] bytes at operands[0] to the byte operands[1]
  IR_DECLARE,  // the stack symbol `symbol` begins a life, with arbitrary contents
  IR_RETIRE,   // the stack symbol `symbol` ends its life
  IR_ALLOCATE, // target = a new object of operands[0] bytes, with arbitrary contents
  IR_RELEASE,  // ends the life of the allocated object at operands[0], unless that is null
  IR_STRLEN,   // target = the number of bytes from operands[0] up to the first zero byte
  IR_CONSUME,  // operands[0] bytes of input were read, or put back if that is negative; with no
               // operand, input may be read again. It changes nothing that a run can see.
  IR_LIMIT,    // the loop at `site`, which is entered next, jumps back at most `limit` times. A
               // comment states that, in the words of `text`. It changes nothing, and is no fact.
  IR_CLOBBER,  // the object that operands[0] points into is lost, or just operands[1] bytes
               // there if that is given; with no operand, all memory that unknown code can reach,
               // `call.arguments` included. At null nothing is lost, and those only escape.
               // `text` says why.
} IrOpcode;

// What kind of thing an instruction stands for. Its `text` is only for people.
typedef enum {
  IR_ORIGIN_NONE,
  // The outside world decides it: the result of a system call or of a stream function, `errno`, a
  // volatile or an atomic value. Also on the IR_SPEND of one step that stands for such a call.
  IR_ORIGIN_WORLD,
  IR_ORIGIN_EXTERNAL,      // after promotion: a call of code with no body, or its result
  IR_ORIGIN_MODEL,         // a fact that a library model states, or a value that it leaves open
  IR_ORIGIN_ELEMENT,       // after promotion: an element of an array, at an index with no name
  IR_ORIGIN_ADDRESS,       // after promotion: where an object lies, which seldom matters
  IR_ORIGIN_UNINITIALIZED, // the input that a local holds until it is set
} IrOrigin;

typedef VECTOR(IrVariableId) IrVariableIds;
typedef VECTOR(const IrExpression *) IrExpressions;

// An aggregate is passed as the address of a copy that the callee owns, and is returned through
// an address that is passed before the other arguments.
typedef struct {
  IrSymbolId callee; // IR_NONE for a call through the pointer operands[0], which `text` names
  IrExpressions arguments;
  IrVariableIds results; // at most one until promotion
  bool is_modelled;      // it stands for its cost alone: a model's effects follow it
  bool is_assuming;      // after promotion: it calls the callee's assuming variant
} IrCall;

typedef enum {
  IR_LIMIT_VALUE,
  IR_LIMIT_SUM,
  IR_LIMIT_DIFFERENCE,
  IR_LIMIT_PRODUCT,
  IR_LIMIT_QUOTIENT, // truncates if the dividend is whole, as the divisor always is
  IR_LIMIT_MINIMUM,
  IR_LIMIT_MAXIMUM,
  IR_LIMIT_LOG, // log2(max(1, operands[0])), not rounded
} IrLimitKind;

enum { IR_LIMIT_DEPTH = 64 }; // no limit is deeper

// Exact arithmetic on the `call.arguments` of an IR_LIMIT.
typedef struct IrLimit {
  IrLimitKind kind;
  size_t argument; // of a value
  const struct IrLimit *operands[2];
} IrLimit;

typedef struct {
  IrOpcode opcode;
  IrSite site; // always there on an assertion, a call, an input and whatever loses a value
  IrVariableId target;
  IrSymbolId symbol;
  const IrExpression *operands[3]; // null where unused
  const char *text;
  // Of a load, a call, an input or a lost value: the value as C writes it, such as "rows[j].size"
  // or "strlen(word)". Null if that is long, has a cast or a side effect, or is in a macro's body.
  // A load keeps it where promotion makes it an assignment.
  const char *name;
  IrOrigin origin;
  bool tells_cause; // of an IR_LOST: `text` ends with why, as in "`n`, which the call may change"
  // Of the IR_SPEND of one step that stands for a modelled call, which `text` names: the call may
  // wait until the outside world or another thread acts.
  bool may_block;
  bool is_stated; // it only evaluates a comment, and is no part of a run
  const IrAccess *access;
  const IrLimit *limit;
  // Of a store or a call: some of what the rest of the unit shows that it may write through a
  // pointer or a callback. Each is a global's link or is made by an `ir_aim` function.
  Strings aims;
  IrCall call;
} IrInstruction;

typedef enum {
  IR_JUMP,   // to successors[0]
  IR_BRANCH, // to successors[0] if `condition` is not zero, else to successors[1]
  IR_RETURN,
  IR_STOP, // the run does not go on from here: `exit`, `longjmp`, `__builtin_unreachable`
} IrExit;

typedef struct {
  VECTOR(IrInstruction) instructions;
  IrExit exit;
  const IrExpression *condition;
  IrBlockId successors[2];
  // The loop statement or the label that starts here, or IR_NONE. No two loop statements start at
  // one block.
  IrSite site;
} IrBlock;

typedef struct {
  const char *name;
  const char *id;          // unique in a program: the name, "@" and the unit's name
  const char *link;        // as for a symbol
  bool is_exposed;         // externally visible, or its address is taken
  bool has_memory_streams; // some unit of its program makes one; linking sets it
  bool shares_memory;      // likewise: with a mapped file, or with `random`
  bool is_variadic;
  bool is_big_endian;
  bool signed_wraps; // -fwrapv
  uint8_t pointer_bits;
  size_t parameter_count; // the first variables are the parameters
  IrVariableId result;    // IR_NONE if it returns no scalar
  VECTOR(IrVariable) variables;
  VECTOR(IrSymbol) symbols;
  VECTOR(IrBlock) blocks; // the first is the entry, and nothing jumps to it
} IrFunction;

// One scalar in a global's initial value.
typedef struct {
  uint64_t offset;
  IrAccess access;
  IrValue value;            // or, with `link`, the offset from that symbol's address
  const char *link;         // null unless the value is an address
  IrArrayPosition in_array; // of that address
  bool is_lost;
} IrInitializer;

// The definition of a global. Bytes that no initializer covers are zero.
typedef struct {
  IrSymbol symbol;
  bool is_lost; // nothing is known of its initial value
  VECTOR(IrInitializer) initializers;
} IrGlobal;

// Linked functions, and the globals that they name.
typedef struct {
  VECTOR(const IrFunction *) functions;
  VECTOR(const IrGlobal *) globals;
} IrProgram;

size_t ir_operand_count(IrOperator op);
size_t ir_successor_count(const IrBlock *block);
bool ir_same_type(IrType left, IrType right);
bool ir_limit_is_whole(const IrLimit *limit); // it has no logarithm

// `value` reduced modulo 2^bits into the range of `type`.
IrValue ir_wrap(IrType type, IrValue value);

const IrExpression *ir_constant(Arena *arena, IrType type, IrValue value);
const IrExpression *ir_variable(Arena *arena, const IrFunction *function, IrVariableId variable);
const IrExpression *ir_address(Arena *arena, const IrFunction *function, IrSymbolId symbol);
const IrExpression *ir_operation(Arena *arena, IrOperator op, IrType type, bool wraps,
                                 const IrExpression *first, const IrExpression *second,
                                 const IrExpression *third);

// An instruction with no site, target, symbol, callee or operands.
IrInstruction ir_instruction(IrOpcode opcode);
IrVariableId ir_add_variable(Arena *arena, IrFunction *function, IrVariable variable);
IrBlockId ir_add_block(Arena *arena, IrFunction *function); // empty, and ends in IR_STOP

// A copy whose variables, symbols, blocks and instructions can be changed.
IrFunction *ir_copy_function(Arena *arena, const IrFunction *function);

// The serial form. Equal functions give equal bytes. It leaves out `has_memory_streams` and
// `shares_memory`. A reader checks every index, and gives null for malformed input.
void ir_write_function(Writer *writer, const IrFunction *function);
IrFunction *ir_read_function(Reader *reader);
void ir_write_global(Writer *writer, const IrGlobal *global);
IrGlobal *ir_read_global(Reader *reader);

// The pointer or the object at which a path starts.
typedef struct {
  const char *name;
  const char *target; // as for a variable or a symbol
  bool is_object;
} IrRoot;

// "p->len", or "((uint8_t *)p)[1]" where the root is viewed as another type than its own. `member`
// and `view` are as in an access. Null if that cast cannot be written.
const char *ir_path_name(Arena *arena, IrRoot root, const char *member, const char *view);
const char *ir_cast_name(Arena *arena, IrRoot root, const char *target); // "(char *)&root"

const char *ir_aim_at_member(Arena *arena, const IrAccess *access); // null if it is to none
// ".len" is that member of any struct, and ".items[" whatever lies in that array. Null if the path
// has no name.
const char *ir_aim_by_name(Arena *arena, const char *member);
bool ir_aims_at_member(const char *aim, const IrAccess *access);

void ir_print_function(Text *text, const IrFunction *function);
