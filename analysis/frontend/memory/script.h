// The small language in which library models are written. Running a script appends IR to a block.
//
// A script is a list of C expressions and assignments, separated by semicolons, over the call's
// arguments and names of its own. Arithmetic on integers is exact. What it assigns to `result` is
// the call's result. actions.c lists its functions.
#pragma once

#include "formulas.h"
#include "models.h"
#include "summa/memory.h"

typedef struct {
  const char *name;
  const IrExpression *value;
} Binding;

// The instructions of a block from `begin` to before `end` run while `left` is positive, or less.
typedef struct {
  size_t begin, end;               // `end` is 0 if nothing is repeated
  const IrExpression *left, *next; // a variable, and its value after a round
} Repetition;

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
  Repetition repetition;
  bool stops; // the call does not return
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
typedef const IrExpression *const *Arguments; // ends with a null
const IrExpression *script_define(Script *script, IrOpcode opcode, IrType type,
                                  const IrExpression *operand);
const IrExpression *script_choice(Script *script); // a lost truth value
IrInstruction *script_add(Script *script, IrOpcode opcode, IrVariableId target,
                          const IrExpression *operand);
void script_assume(Script *script, const IrExpression *fact);
const IrExpression *script_act(Script *script, const char *name, IrExpressions arguments);

// callbacks.c: the actions for models that call the program.
const IrExpression *callback_is_function(Script *script, Arguments pointer);
const IrExpression *callback_repeat(Script *script, Arguments count);
const IrExpression *callback_bisect(Script *script, Arguments count);
const IrExpression *callback_done(Script *script, Arguments none);
const IrExpression *callback_call(Script *script, Arguments call);
// Makes a loop of the script's repetition. Its block ends there, and `rest` follows the model.
void expand_repetition(Script *script, IrBlock rest);

// formats.c: the steps and the most characters of a `printf` format with a literal text.
const IrExpression *printed_length(Script *script, const IrExpression *literal);

// externals.c
void run_external_model(Script *script, const ExternalModel *model);

// library.c. Appends what the model does, at the cost of one step more than it spends.
void run_model(Script *script, const Model *model);

// ctype.c: rewrites glibc's table look-ups for `isdigit`, `tolower` and the like.
void expand_character_tables(Arena *arena, IrFunction *function);
