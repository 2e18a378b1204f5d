// What an instrumented file calls, and the tables in which it states its claims.
//
// This is put before the first line of every such file, so it includes nothing, and all its names
// have a prefix. A key is the hash of a name or of a place, and is the same in every file.
#ifndef SUMMA_HOOKS_H
#define SUMMA_HOOKS_H

typedef enum {
  SUMMA_UNKNOWN,
  SUMMA_CONSTANT, // `value`
  SUMMA_ADDRESS,  // `address`
  SUMMA_ROOT,     // the hook's argument number `value`: a variable's address, or a call's argument
  SUMMA_SAVED,    // the function's saved term number `value`, as it was on entry
  SUMMA_UNSIGNED, // `value` bits, at the second operand's bit past the first one's address
  SUMMA_SIGNED,
  SUMMA_STRLEN,
  SUMMA_COMMON, // the length of the longest prefix that two strings share
  SUMMA_LINK,   // a list of offsets: `value`, and then those of the first operand
  SUMMA_NODES,  // how many nodes an address leads to, through a list of links
  SUMMA_IS_ACYCLIC,
  SUMMA_IS_UNSHARED,
  SUMMA_STEPS,      // of this call so far
  SUMMA_CONSUMED,   // the bytes that this call has read
  SUMMA_HEIGHT,     // the most calls of its cycle that were under way at once
  SUMMA_ITERATIONS, // the most in one entry of its loop number `value`
  SUMMA_WATCHED,    // the `SummaStanding` of its watch number `value`
  SUMMA_GREATEST,   // the greatest noted under a key during this call, or else the second operand
  SUMMA_OR_ELSE,    // the second operand where the first is unknown
  SUMMA_CHOOSE,
  SUMMA_AND,
  SUMMA_OR,
  SUMMA_ADD,
  SUMMA_SUBTRACT,
  SUMMA_MULTIPLY,
  SUMMA_DIVIDE,
  SUMMA_FLOOR,
  SUMMA_TRUNCATE,
  SUMMA_POWER,     // rounded up where it is not rational
  SUMMA_LOG,       // of the second operand, to the base of the first; rounded up likewise
  SUMMA_WHOLE_LOG, // rounded down, and 0 below 1
  SUMMA_FIBONACCI,
  SUMMA_BIT_AND,
  SUMMA_MAX,
  SUMMA_MIN,
  SUMMA_LESS,
  SUMMA_AT_MOST,
  SUMMA_EQUAL
} SummaOperation;

typedef struct SummaTerm {
  SummaOperation operation;
  long value;
  const struct SummaTerm *operands[3];
  const volatile void *address;
} SummaTerm;

// How an assumption fared in one call. It is likely if all that may have broken it looked harmless.
typedef enum { SUMMA_KEPT, SUMMA_LIKELY, SUMMA_UNSURE, SUMMA_BROKEN } SummaStanding;

// The columns of a claim's counts.
typedef enum {
  SUMMA_HELD,
  SUMMA_FAILED,
  SUMMA_DOUBTED,   // false, in a call where an assumption may have been false too
  SUMMA_EXCUSED,   // an assumption was false, or the call was not the program's own
  SUMMA_UNDECIDED, // it has no value: a pointer is bad, or a number is too large
  SUMMA_OUTCOMES
} SummaOutcome;

enum { SUMMA_WITNESS_SIZE = 216 };

typedef struct {
  long counts[SUMMA_OUTCOMES];
  char witness[SUMMA_WITNESS_SIZE]; // the shown values, when it first failed or else was doubted
} SummaTally;

// Every list of pointers below ends with a null one.
typedef struct {
  SummaTally *const *tallies;
  long index;
  const SummaTerm *truth;
  const SummaTerm *standing; // the worst of its assumptions
  const SummaTerm *const *shown;
} SummaClaim;

typedef struct {
  long key;
  const SummaTerm *value;
} SummaNote;

// What happens at one place in the code. The notes are taken first.
typedef struct {
  const SummaClaim *const *claims;
  const SummaNote *const *notes;
} SummaPoint;

// Memory that an assumption protects.
typedef struct {
  const SummaTerm *start; // a `SUMMA_NODES` stands for the first of its links, in each node
  long size;
  // The keys of its path and of those of the structs that hold it, and of their members' names.
  // Each list ends with 0.
  const long *spellings, *members;
} SummaVictim;

// A pointer, by its path, or a function, by its last name.
typedef struct {
  long spelling;
  const SummaTerm *value;
} SummaWriter;

typedef struct {
  const SummaWriter *const *named;
  int are_all;
} SummaWriters;

// An assumption that these writers leave the victims alone.
typedef struct {
  const SummaVictim *const *victims;
  SummaWriters pointers, functions;
  int is_vague; // it may mean other memory too
} SummaWatch;

typedef struct {
  long key, cycle; // the second is 0 outside a recursion
  long loops;
  int is_static;
  const SummaTerm *const *saved;
  const SummaWatch *const *watches;
  const SummaPoint *exit, *for_callers, *summary; // the last is not for a call that is cut short
} SummaFunction;

// The keys of how a store is written: `p->a.b[i]` has the pointer `p`, the array `p->a.b` and the
// member `b`.
typedef struct {
  long pointer, array, member, spelling;
} SummaStore;

// A function that has no body, or a pointer to one. The terms are over the arguments and the
// result, and are evaluated after the call.
typedef struct {
  long name, cost_key, indirect_key; // the last is 0 for a direct call
  const SummaTerm *spent;            // null if it has no model
  const SummaTerm *consumed, *written, *written_size;
  const SummaStore *store;
} SummaCallee;

enum {
  SUMMA_ARGUMENTS = 6,
  SUMMA_CALLED_BACK = 1, // the key of the cost of a call that code with no body makes
  SUMMA_CUT_SHORT = 2    // the key of a note that is 1 in a call that is cut short
};

typedef struct SummaFrame SummaFrame;

typedef struct {
  SummaFrame *frame;
  const SummaCallee *callee;
  const volatile void *values[SUMMA_ARGUMENTS + 1]; // the last is the result
  const volatile void *target;
  __extension__ __int128 start;
} SummaCall;

// An assertion, or a call that must meet its callee's preconditions.
typedef struct {
  long callee;              // 0 for an assertion
  const SummaClaim *proved; // null unless it is
  int is_precondition;
} SummaCheck;

typedef const volatile void *const *SummaRoots;

// The counts are a file that is mapped, so that they outlast a crash and are shared with children.
SummaTally *summa_open(const char *path, long claims);

// The roots are the addresses of the result and of the parameters. They must last until the exit.
SummaFrame *summa_enter(const SummaFunction *function, SummaRoots roots, void *stack);
void summa_leave(SummaFrame *const *frame);
// For a driver, before each run. After so many more steps the bounds of the calls under way are
// judged, since a bound holds of every prefix of a run. Then `stop` is called, and must not return.
void summa_limit_steps(long steps, void (*stop)(void));

void summa_at(SummaFrame *frame, const SummaPoint *point, SummaRoots roots);
// The next arrival at the loop's head is an entry, or else a jump back.
void summa_approach(SummaFrame *frame, long loop, int is_entry);
// Unless it is told otherwise, the next arrival at a label is an entry, and at a loop a jump back.
void summa_head(SummaFrame *frame, long loop, int is_label);

void summa_begin_call(SummaCall *call);
// Round an argument that makes calls of its own, which are no part of this one.
SummaCall *summa_suspend_call(SummaCall *call);
void summa_resume_call(SummaCall *const *call);
void summa_end_call(SummaCall *call);

void summa_store(const volatile void *address, long size, const SummaStore *store);
__extension__ __int128 summa_steps(void);
__extension__ void summa_value(SummaFrame *frame, long key, __int128 value);
void summa_string(SummaFrame *frame, long key, const volatile void *address, int is_array);

void summa_check(SummaFrame *frame, const SummaCheck *check);
void summa_fail(SummaFrame *frame, const SummaCheck *check);

#endif
