// A footprint in the form in which promotion reads and makes it: all that a caller must know of a
// function's use of memory, in terms of its parameters and of globals.
#pragma once

#include "summa/memory.h"

typedef enum {
  PATH_PARAMETER, // the value of the parameter `index`
  PATH_GLOBAL,    // the address of `symbol`
  PATH_CONTENT,   // the pointer that `location` holds at entry
  PATH_RESULT,
  PATH_FRESH,   // into one of the objects that the call allocates, which `index` tells apart
  PATH_UNKNOWN, // into any object that has escaped, by a pointer that the source calls `name`
  PATH_CODE,    // all that the unknown code `name` can reach; parameter `index` - 1, if any
} PathKind;

typedef struct Location Location;

typedef struct {
  PathKind kind;
  uint32_t index;
  bool escapes; // of a fresh object
  bool is_new;  // of an unknown one: the call has got it from an allocator
  IrSymbol symbol;
  const Location *location;
  const char *name;
} Path;
typedef VECTOR(const Path *) Paths;

struct Location {
  const Path *base; // null where an item has no use for the location
  int64_t offset;
  bool is_vague;                   // anywhere in the object
  bool sets_only_null, may_extend; // of a write, as for an effect
  uint64_t size;                   // as for an effect
  IrAccess access;
};

// A pointer member that leads to the next node of a list or a tree.
typedef struct {
  int64_t offset;
  IrAccess access;
} Link;

// What a size counts: the nodes that these links reach, or with none the bytes of a string.
typedef VECTOR(Link) Measure;

// The result is null, or a node that `links` lead to from a parameter.
typedef struct {
  Measure links; // none if that is not known
  uint32_t parameter;
  bool is_strict; // by at least one of them
} Descent;

// How a function gives an address away, or lets a known callback at memory.
typedef enum {
  LOAN_STORED,   // any unknown pointer or code may get it from memory
  LOAN_PASSED,   // to unknown code, which may well only look at a struct behind it
  LOAN_TO_FILL,  // to a function with no body, outside any loop: an out-parameter
  LOAN_CALLBACK, // a function whose address is given away writes there
  LOAN_AIM,      // one of an instruction's `aims`, which stands in place of the `member`
} LoanKind;

// In this order they are a function's further inputs, then its further outputs, then the rest.
typedef enum {
  ITEM_CELL_IN,
  ITEM_ADDRESS_IN, // of the global at `at`
  ITEM_SIZE_IN, // `measure` of what the pointer `at`, plus the integer `value` if given, leads to
  ITEM_CELL_OUT,
  ITEM_SIZE_OUT,      // `measure` of the result, or of the last value of the cell in `at.base`
  ITEM_RESULT,        // where a pointer result leads
  ITEM_WRITE,         // `at` may change
  ITEM_LOAN,          // of `at`, to the code `value` if that is given
  ITEM_SPARES_CELL,   // it is assumed that no write by another path changes the cell `at`,
  ITEM_SPARES_STRING, // and that none changes the end of a string in the object `at`,
  ITEM_SPARES_LINK,   // or any link like the one in `measure`
  ITEM_ASSUMES,       // `assumption`, of memory that no caller can name
} ItemKind;

typedef struct {
  ItemKind kind;
  Location at;
  Measure measure;

  const MemoryAssumption *assumption; // also what makes a size finite, until it is in a footprint
  LoanKind loan;
  bool is_catch_all; // this write stands for others that are not listed
  bool steers;       // the cost may depend on this input
  bool is_loose;     // this length may be the distance to any zero byte, not just the first
  bool has_sentinel; // of a list or a tree, as in its assumption
  bool is_longest; // of the strings in the array `at`, or with PATH_UNKNOWN in a member of any node
  bool rests_on_restrict; // this output holds only if other pointers kept away from it
  bool may_be_end;        // of a pointer output, as for a node
  Location value; // of a pointer output, if it is the same at every return; or a size's index
  Paths regions;  // into which a pointer output may point
  IrVariableId variable; // while a footprint is being made; no part of the serial form
} Item;

typedef struct {
  IrType type;
  bool escapes, steers;
} Parameter;

typedef struct {
  VECTOR(Parameter) parameters;
  bool has_result;
  IrType result;
  bool compares_addresses; // it knows more where its pointer inputs are known to differ
  bool assumes_for_cost;   // its assumptions serve its own cost, and not just its outputs
  bool returns_new;        // the result is null, or a node that the call has made
  uint64_t blanks;         // a bit for each pointer-sized slot of that node which holds null
  Descent descent;
  VECTOR(Item) items;
} Usage;

// Sorts the items and drops repeated ones, so that equal uses give equal bytes.
Bytes usage_write(Arena *arena, Usage *usage);
Usage *usage_read(Arena *arena, Bytes bytes); // null if they are empty or malformed
// Makes each integer parameter steer, but for those whose bit is set.
void usage_set_idle(Usage *usage, uint64_t idle);

bool same_path(const Path *left, const Path *right);
bool measure_includes(Measure whole, Measure part);
bool same_measure(Measure left, Measure right);
void add_links(Arena *arena, Measure *measure, Measure more); // those that it lacks
