// How much work each part of the analysis gets, and with which methods. All amounts are in
// policy.c, and the `effort` setting scales every one.
#pragma once

#include "summa/effort.h"
#include "summa/options.h"

typedef enum {
  // For one function.
  TASK_FUNCTION,    // its walks, invariants and checks
  TASK_FOR_CALLERS, // past this, one with nothing open of its own goes no deeper
  TASK_FOR_COSTS,   // nor, past this, one with only its cost open
  TASK_MODES,       // invariants that tell its states apart
  TASK_SAMPLES,     // runs from which polynomial invariants are guessed
  TASK_LEAST_CHECK, // what a check gets even when the function's work is used up
  TASK_HORN_CHECK,  // one check, by Horn clauses
  TASK_HINT,        // one kind of hint for one open check
  TASK_EXPORT,      // its interface
  TASK_BOUNDS,      // its bounds, apart so that they and the checks do not starve each other
  TASK_NAMES,       // naming what its inputs do not bound
  TASK_BILL,        // putting its callees' prices on its sheet
  TASK_DESCRIPTION, // all the facts that are shown of it
  TASK_SCENE,       // those of one loop, or of its return
  TASK_LOGARITHM,   // one of them with a logarithm
  TASK_LOGARITHMS,  // all such of one scene
  TASK_REPEATS,     // dropping those of one scene that others imply
  // For one component.
  TASK_RELATIONS,     // what its recursive calls return
  TASK_NESTED_CHECKS, // its clauses, and the checks of nested calls
  TASK_ARGUMENTS,     // invariants for the arguments of its recursive calls
  TASK_TREES,         // the sum over its recursion
  TASK_PARTIAL_TREES, // the same where a frame's cost is partial
  TASK_TRIALS,        // analysing it again with fewer assumptions
  // For one root, in the interpreter's units of work.
  TASK_EXPLORING,
  TASK_FOLLOWING_HINTS,
  TASK_SHRINKING, // one failing run
  TASK_OPENING,   // a run that has taken no input yet
  TASK_PATIENCE,  // no work, but how many runs in a row may find nothing new
  TASK_COUNT,
} Task;

int64_t work_for(const Options *options, Task task);
// For work on bounds, of which a large function gets less.
int64_t work_by_size(const Options *options, Task task, const IrFunction *function);

// Deep searches for a bound pay in small functions, and a large one mostly fails for what is not
// tracked.
bool is_small(const IrFunction *function);
// Whether a recursion whose walks hold so much is too large for the methods that seldom pay.
bool is_large_recursion(const Options *options, size_t size);

// Each of these has a new budget, and no method that is disabled.

// For TASK_FUNCTION, with the methods of a first walk.
Effort effort_for_function(Arena *arena, const Options *options, const IrFunction *function,
                           bool is_for_checks);
// For TASK_BOUNDS.
Budget *budget_for_bounds(Arena *arena, const Options *options, const IrFunction *function);
// For TASK_BILL, with the methods by which the function's sheet was counted.
Effort effort_for_bill(Arena *arena, const Options *options, const IrFunction *function,
                       MethodSet methods);
// With the methods of a recursion's own walks.
Effort effort_for_recursion(Arena *arena, const Options *options, Task task,
                            const Promoted *members, size_t count, bool is_for_checks);

// Each of these is like the effort that it is given.

// With the query limit for checks, or else for the function's bounds.
Effort effort_aimed(const Options *options, Effort effort, const IrFunction *function,
                    bool is_for_checks);
// With another budget.
Effort effort_drawing_on(Effort effort, Budget *budget);
// With a new budget that draws on no other.
Effort effort_apart(Arena *arena, Effort effort, int64_t work);
// With one more method, unless it is disabled.
Effort effort_with(const Options *options, Effort effort, Method method);
// With the other's methods in place of its own.
Effort effort_with_methods_of(Effort effort, Effort other);
// With the methods that follow a recursion down.
Effort effort_for_descent(const Options *options, Effort effort);
