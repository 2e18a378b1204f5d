// Ghost sizes. A gauge gives each pointer of a family a variable that holds one measure of what the
// pointer leads to: the length of its string, or the number of nodes that some links reach.
#pragma once

#include "promotion.h"

// The size at a place that no pointer variable stands for: the string at `node + offset`, or with a
// link the subtree that hangs there.
typedef struct {
  Value at;
  const Link *link;
  IrVariableId size;
  const Cell *cell; // of the link, if its subtree's size is an input
} Anchor;

// The length of the string at a pointer plus an integer variable.
typedef struct {
  IrVariableId base_size; // the length at the pointer
  IrVariableId index;
  IrVariableId size;
} Cursor;

// The byte that a walk has read last, and its address; null after a write.
typedef struct {
  bool is_kept;
  IrVariableId address, value;
  IrVariableId place; // the size at the pointer or the cursor that reads it
  const IrLoop *loop; // the outer one
} LastByte;

typedef struct {
  Measure measure;
  IrVariableId family;
  Nodes regions;       // in which the family reads
  bool is_walked;      // a loop goes on until it meets certain bytes
  Bitset walk_blocks;  // of those loops
  VECTOR(Value) reads; // of bytes
  // The string is written while it is measured. A size is then the distance to some zero byte,
  // which need not be the first.
  bool is_loose;
  bool was_tested; // a byte of the string has been looked at, earlier in the function
  // Links may have been set so that they form a cycle: `has_relinking` anywhere in the function,
  // and `may_be_cyclic` before the draft at hand.
  bool has_relinking, may_be_cyclic;
  // No walk looks for null, here or in a callee. On a ring a size is then what is left of one
  // round.
  bool has_sentinel;
  bool is_given;    // it sees new nodes only once a store has hit one of its links
  bool takes_nodes; // a call gives it a size, which may count nodes that are born in this function
  LastByte last;
  // Those that a write must look after: all that outlive a block, which are the first
  // `lasting_count`, and the temporaries that the block at hand has set lately.
  IrVariableIds pointers;
  size_t lasting_count;
  Map sizes; // of the pointers
  VECTOR(Anchor) anchors;
  VECTOR(Cursor) cursors;
} Gauge;

typedef struct {
  Promotion *promotion;
  IrVariableId *families; // for each variable, one of those that pointers flow to or from
  size_t variable_count;
  Bitset lasting;       // the variables whose value may pass from one block to another
  Bitset tested, exits; // the values that branches test, and that end loops
  VECTOR(Gauge *) gauges;
  IrType size_type;
  size_t lead; // the links by which a walk round a ring may look ahead of the node that it tests
  // The draft is rewritten twice. The first time only finds the anchors, cursors and loose gauges.
  bool is_surveying;
} Sizer;

// An address as `base + index + offset`, with variables for the first two.
typedef struct {
  IrVariableId base;          // IR_NONE if the address has no such form
  const IrExpression *scaled; // the term that is not constant, or null
  int64_t offset;
} Terms;

// gauges.c
void find_gauges(Sizer *sizer);
Terms terms_of(const IrExpression *address);
bool is_byte_load(const Draft *draft);
bool may_load_link(const Draft *draft);
const Link *loaded_link(const Draft *draft, Measure measure); // null unless it loads one
bool measures(const Sizer *sizer, const Gauge *gauge, IrVariableId pointer);
IrVariableId size_of(const Gauge *gauge, IrVariableId pointer);
IrVariableId root_variable(const IrExpression *pointer); // IR_NONE if there is none
// `pointer` says where it is measured, and may be null.
const char *size_label(Sizer *sizer, const Gauge *gauge, const char *pointer);
IrVariableId add_size(Sizer *sizer, const Gauge *gauge, const char *pointer);
const char *quoted(Sizer *sizer, const char *name); // null stays null

// entry_sizes.c: sets the sizes at entry, from inputs where callers can supply them.
void start_gauge(Sizer *sizer, Gauge *gauge);
// The name of a pointer to `target`, with a cast if that is not the type which has the links.
const char *as_node(Arena *arena, const char *pointer, const char *target, Measure measure);
const char *size_name(Arena *arena, const char *pointer, Measure measure); // "length(p, next)"

// sizes.c
void set_size(Sizer *sizer, Gauge *gauge, IrVariableId size, const IrExpression *value);
const IrExpression *lost_size(Sizer *sizer, const Gauge *gauge);
IrVariableId anchor_size(Sizer *sizer, Gauge *gauge, Value at, const Link *link);
IrVariableIds all_sizes(Sizer *sizer, const Gauge *gauge);

// strings.c
const IrExpression *step_along(Sizer *sizer, const Gauge *gauge, const IrExpression *size,
                               const IrExpression *bytes);
void bound_by_object(Sizer *sizer, const IrExpression *size, Value at);
void link_byte(Sizer *sizer, Gauge *gauge, const Draft *load);
void spread_cursors(Sizer *sizer, Gauge *gauge);
void move_cursors(Sizer *sizer, Gauge *gauge, const IrInstruction *assignment);
void reset_cursors(Sizer *sizer, Gauge *gauge, IrVariableId changed);
void write_to_strings(Sizer *sizer, Gauge *gauge, const Draft *write);

// longest.c
// `size` is the length of the string that the pointer stored at `holder` leads to.
void bound_by_longest(Sizer *sizer, IrVariableId size, Pointer holder, const IrAccess *access);
const IrExpression *pass_longest(Sizer *sizer, const CallSize *size, const Draft *call);

// descents.c
bool descends_from_parameter(Promotion *promotion, IrVariableId variable);
bool walks_only_given_nodes(Sizer *sizer, const Gauge *gauge); // those under its parameters
// The most that the size of a call's result can be, in the sizes before it; or null.
const IrExpression *descent_limit(Sizer *sizer, const Gauge *gauge, const Draft *call);

// safe_steps.c
void simplify_safe_steps(Sizer *sizer);

// rereads.c
void recall_byte(Sizer *sizer, Gauge *gauge, const Draft *load, IrVariableId place);
void forget_last_byte(Sizer *sizer, const Gauge *gauge);

// lists.c
Strings link_names(Arena *arena, Measure measure);
bool leads_back(const char *link); // by custom, so that it forms a cycle with those that do not
// Such links share nodes, as siblings do their parent. Their size counts each node just once.
bool all_lead_back(Measure measure);
// A link of the node that a pointer variable points to.
typedef struct {
  IrVariableId holder;
  Value node;
  const Link *link;
  const Cell *cell; // null if the node has no number
  bool is_loaded;   // so the holder is not null
} Branch;
const IrExpression *size_below(Sizer *sizer, Gauge *gauge, Branch branch); // null if it is lost
const Link *held_link(const CallSize *size, Measure measure); // null unless the size lies below one
void write_to_links(Sizer *sizer, Gauge *gauge, const Draft *write);

// building.c
void measure_new_node(Sizer *sizer, Gauge *gauge, NewNode made);
// Follows the one effect of a write that sets a link. False if it does not link a new node.
bool link_new_node(Sizer *sizer, Gauge *gauge, const Draft *write, const Effect *effect,
                   const Link *link);
