// The stages of promoting one function, and what they share.
//
//   trace.c      numbers the pointers until nothing changes, then drafts code over cells
//   steps.c      what each instruction does to values and cells; calls.c does so for a call
//   sizes.c      adds the ghost sizes of strings, lists and trees to the draft
//   prune.c      keeps what can matter, and turns the draft into IR
//   footprint.c  says what callers must know
#pragma once

#include "formulas.h"
#include "places.h"
#include "summa/flow.h"
#include "summa/memory.h"
#include "usage.h"

typedef enum {
  MODE_PLAIN,
  MODE_PROPOSING, // grants itself everything, only to learn which assumptions would help
  MODE_ASSUMING,
} Mode;

typedef struct {
  Footprint footprint;
  const Usage *plain, *assuming; // read on first use
  bool is_member;
} Callee;

typedef struct {
  Arena *arena;
  bool starts_program;
  Mode mode;
  bool is_recursive;
  bool is_coarse;  // the footprints did not settle, so the members keep their cells to themselves
  bool is_refused; // a call of a member could not grant what that member assumes
  NameMap callees; // by id
  NameMap globals; // definitions, by link
  NameMap refused; // the members of structs of which that was so, and nothing more is assumed
  NameMap granted; // the keys of assumptions
} Component;

// One use of the assumption that `effect`, where it goes through `writer`, misses its victim.
typedef struct {
  ItemKind kind; // from ITEM_SPARES_CELL on; it says which of the next four is the victim
  Cell *cell;
  Node *string;
  const Link *link;
  const MemoryAssumption *assumption;
  const Effect *effect;
  Node *writer;
  IrVariableIds variables; // that would otherwise be lost; none if a callee relies on it
  bool is_needed;
} Reliance;

typedef struct {
  LoanKind kind;
  Value at;        // without a node for a callback's write to whatever it is given
  Node *code;      // that is passed the address
  IrAccess access; // of a callback's write
} Loan;
typedef VECTOR(Loan) Loans;

// A pointer in the draft, with what tracing knows of it.
typedef struct {
  const IrExpression *expression; // null if the draft has no name for it
  Value value;
} Pointer;

// A size that a callee takes or gives.
typedef struct {
  const Item *item;
  Pointer pointer;
  Pointer holder; // the argument that holds that pointer as a member, if one does
  Cell *cell;     // that member
} CallSize;
typedef VECTOR(CallSize) CallSizes;

// A node that a call has just made.
typedef struct {
  Node *node; // null if there is none
  IrVariableId pointer;
  uint64_t blanks; // as in a footprint
} NewNode;

// A branch that takes the successor `way` only if `node` is null.
typedef struct {
  const Node *node; // null for any other exit
  size_t way;
} NullTest;

typedef enum {
  DRAFT_SOURCE, // an instruction that stays; a call inherits `count` reliances from `first` on
  DRAFT_ADDED,  // an assignment or a loss that goes if its target is dead
  DRAFT_LOAD,   // likewise, of the value at `address`; a dead target is lost
  DRAFT_STRLEN, // a loss of the length of the string at `address`
  DRAFT_FACT,   // an assumption that is always true, and goes if `variables` are dead
  DRAFT_LOSS,   // of `variables`; the instruction's text ends the sentence that says why
  // These leave no code:
  DRAFT_BIRTH,    // the nodes born at the time `first` get new values
  DRAFT_WRITE,    // `count` effects take place; a store's is at `address`, of `stored`
  DRAFT_RELIANCE, // the `count` reliances from `first` on are used here
  DRAFT_TOUCH,    // tracing looked at the pointer in `cell`
} DraftKind;

typedef struct {
  DraftKind kind;
  IrInstruction instruction;
  IrVariableIds variables;
  Pointer address; // also the value that an assignment gives to a pointer
  Value root;      // of a load's or a store's address
  const IrExpression *stored;
  const IrExpression *end_test; // of a fact about a byte: `size == distance` makes it zero
  Cell *cell;
  const Effect *effects;
  NewNode made; // by the call whose write this is
  size_t first, count;
  const Usage *callee;
  CallSizes sizes;
  bool calls_member;
  bool steers; // it makes a size fall, which may bound a loop
} Draft;
typedef VECTOR(Draft) Drafts;

// What a pointer may be when the function returns.
typedef struct {
  bool is_seen, varies, may_be_end;
  Value value;
  Nodes regions;
} Outcome;

// A call through a pointer that has several known targets.
typedef struct {
  IrBlockId block;
  size_t index;
  Nodes targets;
} Dispatch;

typedef struct {
  Component *component;
  Arena *arena; // dies with this promotion, unlike the component's
  const IrFunction *source;
  IrFunction *function; // the result
  IrLoopNest nest;
  IrBlockIds order; // the blocks that can be reached, in reverse postorder
  Places places;

  // Where tracing stands.
  const Value **values;   // of variables; null if unset
  const Value **contents; // of the first `content_count` cells; null if lost
  size_t content_count;
  IrBlockId block;
  size_t index;
  uint32_t now;
  uint32_t loop_start; // the time at the head of the innermost loop, or 0
  uint32_t choices;    // made by the instruction at hand
  IrSite site;
  bool is_drafting;
  Map keys;         // the names of cells, as this pass has seen them
  NameMap intended; // the names of cells that some writer is meant to change
  Map opened_nodes; // the sizes of the structs of which the address of a link may be kept

  Drafts *drafts;       // for each block
  NullTest *null_tests; // likewise
  Drafts entry;         // comes before them all
  Drafts *draft_into;   // where new drafts go
  Map labels;           // what to call an added variable when it is lost
  Map size_names;       // "strlen(p)", for the size at a named pointer
  Map cells;            // by variable
  Map addressed;        // the node whose address a variable holds
  IrVariableIds spares; // for addresses past the limit
  size_t spares_taken;  // by the instruction at hand
  VECTOR(Effect) effects;
  VECTOR(Reliance) reliances;
  VECTOR(Dispatch) dispatches;
  Loans loans, callback_writes, aims;
  Outcome result, *outcomes; // the latter for each cell
  Outcome returned;          // over the assignments of the result that are not null
  bool returns_new;          // this and the next two are as in the footprint
  uint64_t blanks;
  Descent descent;
  bool compares_addresses;
  bool assumes_for_cost;
  bool could_assume; // a callee has an assuming variant, or a list is walked

  // Inputs that are taken if they turn out to be read, and outputs.
  VECTOR(Item) items;
  Bitset steering; // the variables on which the cost may depend
  Bitset inputs;
} Promotion;

// drafts.c. Outside the drafting pass nothing is added, and the draft that is given is a dummy.
Draft *add_draft(Promotion *promotion, DraftKind kind, IrInstruction instruction);
void draft_assignment(Promotion *promotion, IrVariableId target, const IrExpression *value);
Draft *draft_fact(Promotion *promotion, IrVariableId subject, const IrExpression *fact);
void draft_loss(Promotion *promotion, IrVariableIds variables, const char *cause);
const IrExpression *draft_lost(Promotion *promotion, IrType type, const char *text);
IrVariableId add_labelled(Promotion *promotion, IrVariable variable, const char *label);
const IrExpression *read_variable(Promotion *promotion, IrVariableId variable);
const IrExpression *node_address(Promotion *promotion, Node *node); // a symbol or a parameter
const IrExpression *without_addresses(Promotion *promotion, const IrExpression *expression);
bool is_spare(const Promotion *promotion, IrVariableId variable); // it holds many addresses in turn
Cell *cell_of(const Promotion *promotion, IrVariableId variable); // null if it is none
IrOrigin origin_of_place(const Node *node);
const char *describe_place(Promotion *promotion, const char *name, const Node *node);

// initial.c: what is known from the definitions of globals.
void find_initial_value(Promotion *promotion, Cell *cell);
const IrExpression *initial_expression(Promotion *promotion, const Cell *cell); // or null
bool table_range(Promotion *promotion, Value address, const IrAccess *access, IrValue range[2]);
bool constant_string_length(Promotion *promotion, Value address, IrValue *length);

// values.c
Value find_value(Promotion *promotion, const IrExpression *expression);
Value find_address(Promotion *promotion, const IrExpression *address, Value *root);
Value settled(Promotion *promotion, Value value, uint64_t tag); // a vague value gets a node
typedef struct {
  const char *name; // null if it has none
  uint32_t stride;
  const char *target;
} Holder; // a variable or a cell that holds a pointer
const Value *kept_value(Promotion *promotion, Value value, Holder holder);
void set_variable(Promotion *promotion, IrVariableId variable, Value value);
void meet_new_cells(Promotion *promotion);
Value read_cell(Promotion *promotion, Cell *cell);
const IrExpression *cell_expression(Promotion *promotion, const Cell *cell); // or null
void write_cell(Promotion *promotion, Cell *cell, Value value, const IrExpression *expression);
void add_outcome(Promotion *promotion, Outcome *outcome, Value value);

// effects.c
typedef struct {
  const Effect *effects;
  size_t count;
  const char *cause; // "the call of `f`"; only when drafting
  // Of a single store:
  Cell *cell;
  const IrExpression *address, *stored;
  Value at, root;
  NewNode made; // of a call
} Write;
void apply_write(Promotion *promotion, Write write);
Effect byte_effect(Value at, uint64_t size);
bool sets_only_null(const Effect *effect); // in a member of a struct

// extending.c
void note_found(Promotion *promotion, IrVariableId variable); // a call has just given it its value
void note_scan(Promotion *promotion, const IrExpression *address); // a byte is read there
// `address` goes to a pointer whose target has `stride` bytes.
void note_kept_address(Promotion *promotion, const IrExpression *address, uint32_t stride);
bool may_extend(const Promotion *promotion, Value at, const IrAccess *access); // of a write

// loans.c
void lend(Promotion *promotion, Loan loan);
void lend_pointer(Promotion *promotion, LoanKind kind, const IrExpression *pointer, Node *code);
void lend_arguments(Promotion *promotion, const IrCall *call, IrSymbolId callee, Node *code);
void note_aims(Promotion *promotion, Strings aims, Node *code); // null for a pointer's
bool is_an_aim(const Promotion *promotion, const Cell *cell);
void note_callback(Promotion *promotion, Value pointer); // it may be the address of a function
// Whether the function is seen to invite the very write that the reliance would deny.
bool is_invited(const Promotion *promotion, const Reliance *reliance);

// overtaking.c
// Whether a loop that reads at `read` starts to write further on, or writes faster than it reads.
// `*are_related` is false if the two addresses cannot be compared.
bool runs_ahead(const Promotion *promotion, Value write, Value read, bool *are_related);

// steps.c, calls.c, trace.c and dispatch.c
void trace_instruction(Promotion *promotion, const IrInstruction *instruction);
const Callee *find_callee(Promotion *promotion, IrSymbolId symbol); // null without a footprint
void trace_call(Promotion *promotion, const IrInstruction *instruction);
void run_unknown_code(Promotion *promotion, IrExpressions arguments, const char *name,
                      const char *cause);
void trace_function(Promotion *promotion);
const IrFunction *with_dispatches(const Promotion *promotion);

// assumptions.c. `reliance` has no writer: each region of its effect that may share memory with one
// of `holders` is one.
bool may_reach(const Reliance *reliance, const Node *writer, Nodes holders);
void note_intended(Promotion *promotion, const Reliance *reliance); // its write is meant to hit
// False if that is not granted. A plain promotion only notes that it could be.
bool rely_on(Promotion *promotion, Reliance reliance, Nodes holders);
// A lasting copy that is granted as a whole, and so has its identity as its one key.
const MemoryAssumption *keyed_assumption(Promotion *promotion, MemoryAssumption assumption);
bool is_granted(const Promotion *promotion, const MemoryAssumption *keyed);
void mark_reliances(Promotion *promotion, size_t first);
const char *writer_name(Promotion *promotion, const Effect *effect, const Node *writer);
bool is_private(const Reliance *reliance);                        // no caller can name it
const MemoryAssumption *private_assumption(Promotion *promotion); // one for all such, or null
bool is_reported(const Promotion *promotion, const Reliance *reliance);

MemoryAssumptions list_assumptions(Promotion *promotion);

// later_names.c
const LaterName *find_later_names(Promotion *promotion);

// blanks.c
NullTest find_null_test(Promotion *promotion, const IrExpression *condition);
void describe_new_node(Promotion *promotion); // while the draft still has its writes
bool are_blank(const Promotion *promotion, uint64_t blanks, Measure measure);

// descents.c
Descent find_descent(Promotion *promotion);

// sizes.c
void add_sizes(Promotion *promotion);

// lists.c
bool may_hold_links(const Node *region, const Link *link);
bool overwrites_link(const Effect *effect, const Link *link); // given that it is to a node
bool is_through_link(const Effect *effect, const Link *link); // whatever node it is to

// relevance.c
typedef enum {
  SEEDS_EXITS,    // what a loop or a recursion holds against a constant, to decide if it goes on
  SEEDS_COST,     // all that they test, and whatever else a cost depends on
  SEEDS_BRANCHES, // those, every branch and every assertion
} Seeds;
bool tests_for_null(const IrExpression *condition);
Bitset find_seeds(Promotion *promotion, Seeds seeds);
// Adds the variables that `variables` are computed from; `through_tests` stops at arithmetic.
void add_sources(Promotion *promotion, Bitset variables, bool through_tests);
// Whether something is added to a cell's own value, here or by a callee.
bool is_stepped(Promotion *promotion, IrVariableId cell);
// Whether the loop around a block holds some part of `address` against a limit on every round.
bool is_counted(Promotion *promotion, IrBlockId at, const IrExpression *address);
bool is_open_ended(Promotion *promotion, IrBlockId at); // a small loop there tests no limit at all

// prune.c
void prune(Promotion *promotion);

// footprint.c
Location location_of(Promotion *promotion, Node *node, int64_t offset);
Location pointer_location(Promotion *promotion, Value pointer); // with its member
Location cell_location(Promotion *promotion, const Cell *cell);
void offer_cells(Promotion *promotion);
Usage signature_of(Arena *arena, const IrFunction *function, bool may_do_anything);
Usage make_usage(Promotion *promotion);
