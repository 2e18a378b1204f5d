// The concrete interpreter: one run of a program's IR, on inputs that the caller chooses.
//
// A run can really occur, as far as it goes. It ends where that would be in doubt: at undefined
// behaviour, and where a lost value would steer it. Where objects lie in memory is lost too.
#pragma once

#include "summa/ir.h"

// A value that the run needed and that nothing had set: a parameter of the root, an IR_INPUT, or
// memory with arbitrary contents. One that is never read is never asked for.
typedef struct {
  const char *name;   // "n", "v->len", "a[2]", or an IR_INPUT's text; may be repeated
  const void *source; // the same for all inputs that one piece of code asks for, in all runs
  IrType type;
  IrValue value; // for a pointer: 0 for null, or 1 for a new object whose contents are inputs
  IrSite site;   // of the IR_INPUT that asks for it; otherwise IR_NONE
  bool was_read; // of a pointer, when the run is over: some input lies in its object
} RunInput;
typedef VECTOR(RunInput) RunInputs;

// What writable globals hold when a run starts.
typedef enum {
  GLOBALS_INITIAL,  // their initial values
  GLOBALS_POSSIBLE, // the same, but those that other units can name are inputs
  GLOBALS_CHANGED,  // those that other units can name are inputs, and the others are lost
  GLOBALS_ANY,      // all are inputs, although the program may never give them such values
} RunGlobals;

typedef struct {
  const char *root; // the id of a function of the program
  RunGlobals globals;
  // Takes IR_LOST and the results of functions with no body as inputs, and lets such functions
  // change nothing. Every claim must still hold of such a run, but it refutes nothing.
  bool invents_lost_values;
  bool checks_limits; // evaluates what comments state, and fails at a loop that exceeds it

  // Work is counted in instructions, of about 10 ns each. Zero stands for a default.
  uint64_t work_limit;
  uint64_t opening_work_limit; // holds instead until the first input, if it is larger
  size_t memory_limit;         // in bytes of the arena

  // Gives an input's value, which is then wrapped to its type. Without it, integers are 0 and
  // pointers are not null.
  IrValue (*choose)(void *context, const RunInput *input);
  // If set, hears of each decision after the first input: a branch, an assumption, an assertion, or
  // a comparison used as a number. `decision` stands for its place in the code, and `gap` is the
  // left side less the right of the comparison behind it.
  void (*observe)(void *context, const void *decision, bool holds, int64_t gap);
  void *context;
} RunRequest;

typedef enum {
  RUN_RETURNED,
  RUN_STOPPED,   // at IR_STOP
  RUN_FAILED,    // an assertion, or a limit
  RUN_EXCLUDED,  // by an assumption
  RUN_UNDEFINED, // its next step has undefined behaviour
  RUN_LOST,      // its next step depends on a lost value, or on code that is not known
  RUN_TOO_LONG,  // for its work or memory, or it provably never ends
} RunEnding;

typedef struct {
  const IrFunction *function;
  IrSite site;
} RunSite;

typedef struct {
  RunSite loop;
  uint64_t iterations; // the most jumps back for one entry
} RunLoop;

typedef struct {
  RunEnding ending;
  // It took no input, ran no unknown code, and read no global that could have held something else.
  bool is_only_run;
  bool has_result;    // the root returned an integer that is not lost
  const char *detail; // for the last three endings: "a division by zero"
  IrValue result;
  VECTOR(RunSite) failure; // the assertion that failed, then the calls that led there, outwards
  RunInputs inputs;        // in the order in which they were taken
  uint64_t steps;          // its cost so far, less what is lost of it; stays at UINT64_MAX
  VECTOR(RunLoop) loops;   // of the functions that it entered
  uint64_t work;
} Run;

typedef struct Interpreter Interpreter;

// Gives what to run in place of a function, when a run first enters it. That is the place for
// `apply_library_models`.
typedef const IrFunction *RunRewrite(void *context, const IrFunction *function);

// Keeps what all runs of a linked program share. `rewrite` may be null.
Interpreter *interpreter_create(Arena *arena, const IrProgram *program, RunRewrite *rewrite,
                                void *context);

// All of the run's memory is taken from `arena`, so give each of many runs its own.
Run interpret(Arena *arena, Interpreter *interpreter, const RunRequest *request);
