// Library models and the promotion of memory to variables. After both, a function is a pure
// relation between integers: its inputs and its outputs.
#pragma once

#include "summa/ir.h"

// What the user says of a function that has no body. It does nothing else. `cost` and `ensures`
// are C expressions over integers, the parameters and `strlen(parameter)`.
typedef struct {
  const char *name;
  Strings parameters;  // names for its first parameters
  const char *cost;    // steps beyond the call's own; null leaves it as cost(name)
  Strings writes;      // the parameters whose object it may change; "*" for all that it can reach
  Strings keeps;       // the parameters that it may remember, store or return
  const char *ensures; // what holds of `result` when it returns; may be null
} ExternalModel;
typedef VECTOR(ExternalModel) ExternalModels;

// Null if the model is well formed, and otherwise a clause that says what is wrong. A model that is
// not well formed is ignored.
const char *external_model_problem(Arena *arena, const ExternalModel *model);

void external_models_write(Writer *writer, const ExternalModels *models);
ExternalModels external_models_read(Reader *reader);

bool library_has_model(const char *name);

// A copy in which each call of a library function that has a model, and no definition in the
// program, is replaced by what the model does. `externals` may be null; they beat built-in models.
IrFunction *apply_library_models(Arena *arena, const IrFunction *function,
                                 const ExternalModels *externals);

// The name of the hidden cell that holds how many bytes reads will still deliver.
#define INPUT_LENGTH_NAME "length(input)"

// What an assumption says, in terms of its fields.
typedef enum {
  // Nothing among `writers` changes:
  MEMORY_KEEPS_VALUES,  // the scalars `objects`,
  MEMORY_KEEPS_STRINGS, // the zero that ends each of the strings `objects`, or with none any
                        // string,
  MEMORY_KEEPS_LINKS,   // or the members `links` of the nodes that are walked.

  MEMORY_IS_ACYCLIC,      // from the one of `objects`, `links` lead round no cycle
  MEMORY_IS_TREE,         // nor to any node in two ways
  MEMORY_BUILDS_TREE,     // the `links` that `function` sets make no cycle and no shared node
  MEMORY_LONGEST_ELEMENT, // `size` bounds each string in the array that is the one of `objects`
  MEMORY_LONGEST_MEMBER,  // `size` bounds the string in the one of `links`, in each struct
  // Several assumptions of `function` hold, which are about memory that its callers cannot name:
  MEMORY_AS_IN_CALLEE,        // all of them that something is kept,
  MEMORY_AS_IN_CALLEE_SHAPES, // or some of them that what it builds by `links` is a tree.
} MemoryForm;

// The pointers that are stored through, and the functions with no body that are called.
typedef struct {
  Strings pointers, functions;
  bool has_other_pointers; // that have no name of their own
} MemoryWriters;

// Something about memory that a cost bound may rest on, and an assertion's proof never. Names are
// as in the source. A pointer that the function moves is written as `old(s->at)`.
typedef struct {
  MemoryForm form;
  const char *function; // the callee whose names these are, or null if they are the function's own
  MemoryWriters writers;
  Strings objects, links;
  // Of a shape: the walks end at a node, and not at null. A list may then be a ring, of which they
  // take one round at most, and a tree may share leaves whose links they do not read.
  bool has_sentinel;
  // The input that it makes a limit, or null. A bound that does not name that input holds however
  // large it is, and so does not rest on this.
  const char *size;
  Strings keys; // what it grants, in promotion's own terms; no part of the serial form
} MemoryAssumption;
typedef VECTOR(MemoryAssumption) MemoryAssumptions;

void memory_assumption_write(Writer *writer, const MemoryAssumption *assumption);
MemoryAssumption memory_assumption_read(Reader *reader);
// A string that is equal for two assumptions just if they say the same.
const char *memory_assumption_id(Arena *arena, const MemoryAssumption *assumption);

// What a caller must know of a function's parameters and its use of memory, in serial form. Equal
// uses give equal bytes.
typedef struct {
  const char *function; // its id
  Bytes bytes;          // of its plain promotion; empty if it has none, and so may do anything
  Bytes assuming;       // of an assuming promotion; empty if callers are to use the plain one
  // A bit for each integer parameter that its cost does not depend on, for which callers assume
  // nothing. The bytes do not tell, so that they stay the same when only the cost changes.
  uint64_t idle_parameters;
} Footprint;

// A cell's name is its path at entry. This is how to speak of it at any later time.
typedef struct {
  const char *path; // for the same memory: "old(c->at)->count" if `c->at` may have moved
  bool may_change;  // so its name alone does not mean its value at entry
} LaterName;

// A function with only IR_ASSIGN, IR_INPUT, IR_LOST, IR_ASSUME, IR_ASSERT, IR_CALL and IR_SPEND,
// and no IR_ADDRESS. Its sites, first blocks and first variables are the original's.
//
// A call whose callee has a `definition` and a footprint has one argument for each input of the
// callee, and one result for each output, which is IR_NONE where it is not wanted. Each has the
// type of its input or output, and `call.is_assuming` says which of the callee's promotions is
// meant. Any other call has no arguments and no results, and stands for its cost alone: its effects
// are spelled out after it.
typedef struct {
  IrFunction *function;
  IrVariableIds inputs;  // the parameters, then the cells whose value at entry matters
  IrVariableIds outputs; // the result if there is one, then the cells that it may change
  Bytes footprint;
  const LaterName *later_names; // for each variable; only of a plain promotion

  // Of a plain promotion: an assuming one may know more.
  bool can_assume;
  // Of an assuming promotion: all that it rests on, its callees' assumptions included. It is empty
  // where this function establishes whatever its callees assume.
  MemoryAssumptions assumptions;
} Promoted;

typedef struct {
  // A component of the call graph, after its library models, and the globals that its members name
  // and that are read-only. With `starts_program`, all globals.
  IrProgram members;
  VECTOR(Footprint) callees; // a callee that is neither here nor a member has no body
  bool starts_program;       // the one member runs first, so globals hold their initial values

  // An assuming promotion serves cost bounds alone. With `granted` null it grants itself whatever
  // may help this component or its callers, so its `assumptions` are the candidates. To learn if
  // some are needed, promote again with the others as `granted` (those of all members together).
  bool is_assuming;
  const MemoryAssumptions *granted;
} PromotionRequest;

// One for each member.
Promoted *promote_memory(Arena *arena, const PromotionRequest *request);
