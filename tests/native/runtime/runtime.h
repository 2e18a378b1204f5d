// What the files of the runtime share. No hook changes `errno` or the program's memory.
#pragma once

#include "hooks.h"

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

__extension__ typedef __int128 Wide;

// A fraction in lowest terms. A denominator of 0 means that it is unknown.
typedef struct {
  Wide numerator, denominator;
} Number;

static inline Number whole(Wide value) { return (Number){value, 1}; }
static inline Number unknown(void) { return (Number){0, 0}; }
static inline bool is_known(Number number) { return number.denominator != 0; }
static inline bool is_whole(Number number) { return number.denominator == 1; }

// For `SUMMA_ADD` and the operations after it. What does not fit is unknown, and never wraps.
Number calculate(SummaOperation operation, Number left, Number right);

#define LIST(Type)                                                                                 \
  struct {                                                                                         \
    Type *items;                                                                                   \
    size_t count, capacity;                                                                        \
  }
#define PUSH(list, item)                                                                           \
  ((list)->items =                                                                                 \
       with_room((list)->items, (list)->count, &(list)->capacity, sizeof *(list)->items),          \
   (list)->items[(list)->count++] = (item))
void *with_room(void *items, size_t count, size_t *capacity, size_t item_size);

// Reads of memory that may not be there.
void guard_probes(void);
bool probe(uintptr_t address, void *copy, size_t size);
// A string with no end ends with the memory that can be read.
Number probe_strlen(uintptr_t address);

typedef LIST(uintptr_t) Addresses;
typedef struct {
  bool is_whole; // or else there are too many nodes. One that cannot be read has no links.
  bool has_cycle, has_shared_node;
  Addresses nodes; // until the next walk
} Shape;
Shape walk_nodes(uintptr_t root, const SummaTerm *links);

typedef struct {
  long key;
  Number value;
} Greatest;

typedef struct {
  long current, most;
  bool is_entry;
} LoopCount;

struct SummaFrame {
  SummaFrame *parent;
  const SummaFunction *function;
  SummaRoots roots;
  uintptr_t stack;
  Wide first_step, first_byte;
  long height_below;
  const SummaCallee *calling_out;
  bool is_foreign;         // a static function that a test called, or one that such a call led to
  bool was_jumped_into;    // by `longjmp`, here or in a callee, so that a call went unmeasured
  const SummaCheck *check; // the last that it reached
  size_t first_watch;
  LIST(Number) saved;
  LIST(Greatest) greatest;
  LIST(LoopCount) loops;
};

extern _Thread_local Wide steps_taken, bytes_consumed;

Number evaluate(const SummaTerm *term, const SummaFrame *frame, SummaRoots roots);
void note(SummaFrame *frame, long key, Number value);
// Drops the calls above this one, which only a `longjmp` leaves there.
void resume(SummaFrame *frame);

void judge(const SummaClaim *claim, const SummaFrame *frame, SummaRoots roots);
void count_outcome(const SummaClaim *claim, SummaOutcome outcome);

void start_watches(SummaFrame *frame);
void stop_watches(const SummaFrame *frame);
SummaStanding watch_standing(const SummaFrame *frame, size_t index);
void watch_store(uintptr_t address, size_t size, const SummaStore *store, bool is_done);
void watch_before_code(void);
void watch_after_code(const SummaCall *call);
