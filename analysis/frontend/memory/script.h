// The small language in which library models are written. Running a script appends IR to a block.
//
// A script is a list of C expressions and assignments, separated by semicolons, over the call's
// arguments and names of its own. Arithmetic on integers is exact. What it assigns to `result` is
// the call's result. actions.c lists its functions.
#pragma once

#include "formulas.h"
#include "summa/memory.h"

typedef struct {
  const char *name;
  const IrExpression *value;
} Binding;

typedef struct {
  Arena *arena;
  IrFunction *function;
  IrBlock *block;
  const IrInstruction *call;
  const char *name; // of the callee
  VECTOR(Binding) bindings;
  size_t argument_count; // of those that have names

  const char *text; // what is left to parse
  size_t depth;
  bool is_formula; // only `strlen`, `min` and `max` may be called
  bool sets_result;
  IrOrigin origin; // of the values that it leaves open

  const char *problem; // the model does not parse, or does not fit the call
  bool stops;          // the call does not return
} Script;

// script.c. After a problem each goes on with some harmless value.
void script_bind_argument(Script *script, const char *name, size_t index);
const IrExpression *script_parameter(Script *script, const char *name); // null if it has none
void script_run(Script *script, const char *text);
const IrExpression *script_formula(Script *script, const char *text);
void script_finish(Script *script); // sets the call's result
const IrExpression *script_fail(Script *script, const char *problem);
IrType script_result_type(const Script *script);

// actions.c
IrInstruction *script_add(Script *script, IrOpcode opcode, IrVariableId target,
                          const IrExpression *operand);
void script_assume(Script *script, const IrExpression *fact);
const IrExpression *script_act(Script *script, const char *name, IrExpressions arguments);

// formats.c: the steps and the most characters of a `printf` format with a literal text.
const IrExpression *printed_length(Script *script, const IrExpression *literal);

// externals.c
void run_external_model(Script *script, const ExternalModel *model);

// models.c
enum {
  LOCAL = 0,          // it only computes
  WORLD = 1,          // the outside world decides its results
  BLOCKS = 2 | WORLD, // and it may wait for that
  STREAM = 4 | WORLD, // it uses a `FILE`
};
typedef struct {
  const char *names; // separated by spaces
  // Likewise. A pointer's starts with `*`. Further arguments may be pointers only after "...".
  const char *parameters;
  const char *script;
  unsigned traits;
} Model;
const Model *find_model(const char *name);
const Model *model_at(size_t index); // null past the last

// library.c. Appends what the model does, at the cost of one step more than it spends.
void run_model(Script *script, const Model *model);

// ctype.c: rewrites glibc's table look-ups for `isdigit`, `tolower` and the like.
void expand_character_tables(Arena *arena, IrFunction *function);
