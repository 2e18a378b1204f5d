// The state of a run, which the parts of the interpreter share.
#pragma once

#include "summa/flow.h"
#include "summa/interpreter.h"
#include "summa/map.h"

typedef unsigned __int128 Bits;
typedef uint32_t ObjectId; // index into Machine.objects

typedef enum {
  VALUE_UNSET, // only in a variable, where reading it takes an input
  VALUE_NUMBER,
  VALUE_ADDRESS, // `number` bytes into `object`; it may have an integer's type
  VALUE_LOST,
} ValueKind;

// The offsets in its object to which an address is confined: those of the array that it came from.
typedef struct {
  uint32_t begin, end;
} Bounds;

typedef struct {
  IrValue number;
  union {
    int64_t gap;   // of a comparison's result: its left side less its right
    int64_t slope; // of any other number, during a probe: how much it grows with each iteration
    Bounds bounds; // of an address
  };
  ObjectId object;
  uint8_t kind;
  bool is_comparison;
} Value;

static inline Value number_value(IrValue number) {
  return (Value){.number = number, .kind = VALUE_NUMBER};
}
static inline Value address_value(ObjectId object, IrValue offset) {
  return (Value){
      .number = offset, .bounds.end = UINT32_MAX, .object = object, .kind = VALUE_ADDRESS};
}
static inline Value lost_value(void) { return (Value){.kind = VALUE_LOST}; }

// What going from a block to one of its successors means for the loops.
typedef struct {
  const IrLoop *innermost; // at the successor
  const IrLoop *common;    // the innermost loop that holds both ends; those inside it are entered
  bool jumps_back;         // to the head of `innermost`
} Edge;

// A function, made ready to run.
typedef struct {
  const IrFunction *function;
  IrLoopNest nest;
  Edge (*edges)[2]; // for each block; null until a run has entered it
  // The rest belongs to the run with this number.
  uint64_t run_number;
  uint64_t *most_iterations; // for each loop
  struct Frame *spare_frames;
} Routine;

struct Interpreter {
  Arena *arena;
  RunRewrite *rewrite;
  void *context;
  NameMap routines;         // by id
  NameMap routines_by_link; // a link with several definitions has a routine with no function
  NameMap globals;          // by link
  uint64_t run_count;
};

typedef struct {
  const IrInstruction *instruction; // null for no limit
  uint64_t most;
} LoopLimit;

typedef struct {
  LoopLimit limit;
  uint64_t jumps;          // since the loop was entered
  uint64_t next_try, wait; // when to look for a leap
} LoopCounter;

typedef struct Frame {
  Routine *routine;
  struct Frame *caller;
  IrBlockId block;
  size_t next; // the instruction after the one that is running
  Value *variables;
  ObjectId *objects; // for each symbol; 0 until it is used
  LoopCounter *loops;
} Frame;

// The search for a leap over many iterations of one loop.
typedef struct {
  enum { LEAP_IDLE, LEAP_MEASURING, LEAP_PROBING } stage;
  const LoopCounter *loop;
  uint64_t steps;       // when the stage began
  VECTOR(Value) before; // the variables then
  IrValue horizon;      // how many more iterations go the same way as the probed one
} Leap;

typedef struct {
  Arena *arena;
  Interpreter *interpreter;
  const RunRequest *request;
  Run run;
  bool has_undefined_shift;
  bool has_ended;
  uint64_t work_limit;
  size_t memory_limit; // on the size of the arena
  Frame *frame;
  const IrVariable *argument_count; // if the root is `main`
  VECTOR(Routine *) entered;
  VECTOR(Value) arguments;
  Leap leap;
  LoopLimit next_limit; // for the loop that is about to be entered

  VECTOR(struct Object *) objects;
  NameMap objects_by_link;
  VECTOR(struct Object *) escaped; // those that unknown code can reach
  bool has_run_unknown_code;
} Machine;

// machine.c

// The first ending stands. Callers carry on with lost values to the end of their instruction.
void machine_end(Machine *machine, RunEnding ending, const char *detail);
// False, and the run has ended, unless there is room for that much more.
bool machine_can_afford(Machine *machine, uint64_t work, uint64_t memory);
void machine_add_steps(Machine *machine, Bits steps);
void machine_observe(Machine *machine, const void *decision, Value truth);
// `stride` and `target` are the size and the type of what a pointer points to.
Value machine_take_input(Machine *machine, const char *name, const void *source, IrSite site,
                         IrType type, uint32_t stride, const char *target);

// routines.c

Routine *routine_with_id(const Interpreter *interpreter, const char *id); // null if there is none
void frame_push(Machine *machine, Routine *routine);                      // no variable is set
void frame_pop(Machine *machine);

// evaluate.c

Value evaluate_expression(Machine *machine, const IrExpression *expression);
// Narrows the bounds of a value, if it is an address, to an array.
Value value_in_array(Value value, IrArrayPosition position);
// What an argument or a result becomes where the other side of the call has another type.
Value value_passed_as(Machine *machine, Value value, IrType type);
// Whether a value is not zero, as a comparison's result, or else a lost value.
Value value_truth(Machine *machine, Value value);

// limits.c

void limit_state(Machine *machine, const IrInstruction *instruction);
bool limit_is_exceeded(Machine *machine, const LoopCounter *loop); // after a jump back

// leap.c

void leap_at_jump_back(Machine *machine, LoopCounter *loop);
// During a probe: the slope of an operation's result, and the truth of a number.
int64_t leap_follow(Machine *machine, const IrExpression *operation, Value left, Value right,
                    IrValue result);
void leap_keep_sign(Machine *machine, Value value);
