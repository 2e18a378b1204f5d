// Names for the values of pointers and for the memory that they reach, within one function.
//
// A node is a value number. A cell is a scalar at a fixed offset from a node, so two accesses of
// one cell surely touch the same bytes. A region is a node that stands for an object, and a node's
// regions are all the objects that it may point into.
#pragma once

#include "summa/ir.h"
#include "summa/map.h"

typedef enum {
  NODE_ZERO,      // a constant is an offset from it
  NODE_MERGE,     // one of several values
  NODE_INDEX,     // a pointer plus an integer that is not constant
  NODE_OPERATION, // on integers
  // The regions:
  NODE_PARAMETER, // its value at entry
  NODE_ENTRY,     // a cell's value at entry
  NODE_SYMBOL,
  NODE_FRESH,   // allocated during this call
  NODE_UNKNOWN, // points into any object that has escaped
  NODE_CODE,    // all that unknown code can reach: it may also call back and so name any global
} NodeKind;

typedef struct Node Node;
typedef struct Cell Cell;
typedef VECTOR(Node *) Nodes;

// What tells a node from the others of its kind.
typedef struct {
  uint64_t parts[5];
} NodeKey;

// A node means the value from the latest time that control passed its birth.
struct Node {
  NodeKind kind;
  NodeKey key;
  Node *next_with_hash;
  uint32_t id;
  uint32_t birth; // a time: 0 at entry, and greater at each instruction than at its dominators
  Node *root;     // the pointer of an index, and otherwise the node itself
  Nodes regions;  // those of `root` count
  const char *name;
  uint32_t stride;
  const char *target;   // the type that `name` points to, as in the IR
  bool escapes;         // a pointer into it may be in memory, in an integer or with unknown code
  bool may_be_measured; // a fresh object that may be in a list of known size
  bool is_new; // an unknown region from an allocator: only an assumption sets it apart from others
  bool may_be_end; // it comes of a search, which may have stopped at the end of a string
  bool is_lent;    // the address of something in it is given away
  bool is_restrict, is_record; // of a parameter
  IrSymbol symbol;
  IrSymbolId symbol_id; // IR_NONE if only callees name it
  Node *unknown;        // of a symbol: the region that has no name
  Cell *cell;           // whose value at entry it is
  // Holds a symbol's address, a parameter's first value or an allocation's size; or IR_NONE.
  IrVariableId variable;
  bool is_compared; // its address decides whether a store hits a cell

  // Of a merge at a loop's head. These guide the choice of assumptions, and no truth rests on them.
  const Node *first; // its first value is `first + first_offset`
  int64_t first_offset;
  int64_t step; // that each round adds; 0 if that is not known
};

// Equal to `node + offset` modulo the range of a pointer.
typedef struct {
  Node *node; // null for an integer that has no number
  int64_t offset;
  bool is_vague;             // only the regions of `node` are known
  const char *member;        // how the source reaches it from `node`; null if that is not known
  const char *view, *target; // as for the `member` of an expression
} Value;

struct Cell {
  uint32_t id;
  Node *node;
  int64_t offset;
  // The weakest claims of all its loads, with `member` counted from `node`.
  IrAccess access;
  Cell *next_with_hash;
  const Value *at_entry; // null if it is lost
  bool has_initial;      // at entry it holds `initial`, or the symbol's address in `at_entry`
  IrValue initial;

  // From the latest pass over the function:
  uint32_t uses;
  IrSite site;
  bool is_written;
  bool rests_on_restrict;

  IrVariableId variable; // IR_NONE if it is not tracked
};

// A write to `size` bytes at `at`, or to any after it if `size` is 0.
typedef struct {
  Value at;
  uint64_t size;
  IrAccess access;
  // The array member of `at`'s root from which the pointer came, as "name[0]"; or null. Only an
  // assumption keeps the write within it, since programs do step from a member to its struct.
  const char *array;
  bool sets_only_null; // of a callee's write, which need not take place
  bool is_to_own_node; // a callee writes a node that it has made itself
  bool may_extend;     // it may be there to lengthen a string or a list
  bool clears;         // all `size` bytes become zero
  Value stored;        // the pointer that ends up there; it has no node if that is not known
} Effect;

typedef struct {
  Arena *arena;
  const IrFunction *function;
  Map nodes_by_hash, cells_by_hash;
  NameMap globals; // nodes by link
  Nodes nodes;
  VECTOR(Cell *) cells;
  size_t cell_limit;
  // Something was learned that an earlier instruction must see. Only what is never unlearned, and
  // is one of finitely many facts, may set this.
  bool has_changed;
  bool has_named; // a node or a cell has got a name, on which no truth rests
} Places;

Node *find_node(Places *places, NodeKind kind, NodeKey key, uint32_t birth);
Node *parameter_node(Places *places, IrVariableId parameter);
Node *symbol_node(Places *places, IrSymbolId symbol);
Node *global_node(Places *places, const IrSymbol *symbol);
Node *input_node(Places *places);         // the hidden global that counts the input left to read
bool is_input_length(const Node *region); // it is that global

Value value_of(Node *node);
Value null_value(Places *places);
Value unknown_value(Places *places, NodeKind kind, const char *name); // vague
Value new_value(Places *places, const char *name); // likewise, in a region that `is_new`
Value displaced(Places *places, Value value, int64_t offset);
bool same_value(Value left, Value right);
bool is_null(Value value);

Nodes regions_of(Value value);
bool has_node(Nodes nodes, const Node *node);
bool add_nodes(Arena *arena, Nodes *nodes, Nodes more); // true if it grew
void add_regions(Places *places, Node *merge, Value value);
void escape(Places *places, Value value);

// True if a caller can name it: a parameter, a global, or the value at entry of a cell under one.
bool is_known_at_entry(const Node *node);
bool is_seen_by_callers(const Node *region); // that, or it is unknown
bool is_read_only(const Node *region);
bool is_one_object(const Node *region); // it is not one of the names for any unknown object
bool is_new_object(const Node *region); // it is fresh, or `is_new`

// The symbol that library models give `errno`. Only a plain `int` lvalue is taken to reach it.
#define ERRNO_LINK "errno@"
bool is_errno(const Node *region);

typedef enum { CELL_IF_KNOWN, CELL_TO_WRITE, CELL_TO_READ } CellUse;

// Null where the address is vague, the access is not of a plain scalar, or cells have run out.
Cell *find_cell(Places *places, Value address, const IrAccess *access, CellUse use);
// The node for a pointer cell's value at entry; null if its path would be too long.
Node *entry_node(Places *places, Cell *cell);

// An access of bytes, which may touch an object of any type.
IrAccess byte_access(void);
bool same_record(const IrAccess *left, const IrAccess *right); // false if either has none
bool is_element(const IrAccess *access);                       // it lies in an array

// names.c: as the source would write them. Null where there is no name.
const char *join_members(Arena *arena, const char *outer, const char *inner);
// `outer` with a member that is reached from it. The `view` is empty if their types do not fit.
Value with_member(Arena *arena, Value outer, const char *member, const char *view,
                  const char *target);
IrAccess access_from_node(Arena *arena, Value address, const IrAccess *access);
bool names_array(const char *member); // it is the first element of an array member
const char *node_name(Arena *arena, const Node *node);
const char *pointer_name(Arena *arena, Value value);
const char *cell_path(Arena *arena, const Cell *cell);
// The same memory, where the pointer that is the cell's node has since got another value.
const char *moved_cell_path(Arena *arena, const Cell *cell);
const char *object_name(Arena *arena, const Node *node); // "*p", or a symbol's name
const char *place_name(Arena *arena, Value address, const IrAccess *access);

// overlap.c: the alias analysis.
typedef enum {
  OVERLAP_NONE,
  OVERLAP_POSSIBLE, // only between different regions, so a user may vouch that there is none
  OVERLAP_LIKELY,
} Overlap;

bool types_may_alias(const IrAccess *left, const IrAccess *right);
// Whether a write that came from the member `array` is for some other member than this one.
bool is_beside(const char *array, const char *member);
bool regions_may_share(const Node *written, const Node *read);
Overlap cell_overlap(const Places *places, const Effect *effect, Cell *cell);
