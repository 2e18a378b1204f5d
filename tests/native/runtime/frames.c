// The calls that are under way in instrumented code, their loops and their checks.
//
// Frames are the runtime's own memory, so that one which a `longjmp` left behind is safe to drop.
#include "runtime.h"

#include <errno.h>
#include <stdlib.h>

_Thread_local Wide steps_taken, bytes_consumed;
static _Thread_local SummaFrame *top, *spare;
static _Thread_local Wide last_step;
static _Thread_local void (*stop_run)(void); // null where there is no limit

void *with_room(void *items, size_t count, size_t *capacity, size_t item_size) {
  if (count < *capacity) return items;
  int before = errno;
  *capacity = 2 * *capacity + 8;
  void *grown = realloc(items, *capacity * item_size);
  if (!grown) abort();
  errno = before;
  return grown;
}

void note(SummaFrame *frame, long key, Number value) {
  for (size_t i = 0; i < frame->greatest.count; i++) {
    Greatest *each = &frame->greatest.items[i];
    if (each->key != key) continue;
    each->value = calculate(SUMMA_MAX, each->value, value);
    return;
  }
  PUSH(&frame->greatest, ((Greatest){key, value}));
}

static void pop(void) {
  SummaFrame *frame = top, *parent = frame->parent;
  stop_watches(frame);
  for (size_t i = 0; parent && i < frame->greatest.count; i++)
    note(parent, frame->greatest.items[i].key, frame->greatest.items[i].value);
  if (parent && parent->calling_out && !parent->calling_out->indirect_key)
    note(parent, SUMMA_CALLED_BACK, whole(steps_taken - frame->first_step));
  if (parent) parent->was_jumped_into |= frame->was_jumped_into;
  if (parent && !parent->calling_out && parent->function->cycle == frame->function->cycle &&
      parent->height_below <= frame->height_below)
    parent->height_below = frame->height_below + 1;
  top = parent;
  frame->parent = spare;
  spare = frame;
}

static void abandon(void) {
  top->was_jumped_into = true;
  pop();
}

void resume(SummaFrame *frame) {
  while (top && top != frame) abandon();
}

static void finish(void) {
  summa_at(top, top->function->exit, top->roots);
  summa_at(top, top->function->for_callers, top->roots);
  pop();
}

void summa_limit_steps(long steps, void (*stop)(void)) {
  resume(NULL);
  last_step = steps_taken + steps;
  stop_run = stop;
}

// A call through a pointer is measured only when it ends, so the calls below one are not judged.
static void keep_to_limit(void) {
  if (!stop_run || steps_taken <= last_step) return;
  note(top, SUMMA_CUT_SHORT, whole(1));
  while (top && !top->calling_out) finish();
  stop_run();
}

// The stack grows down. Only a function that is inlined shares its caller's address.
static bool is_left_behind(const SummaFrame *frame, const SummaFunction *entered, uintptr_t stack) {
  return frame->stack < stack || (frame->stack == stack && frame->function == entered);
}

SummaFrame *summa_enter(const SummaFunction *function, SummaRoots roots, void *stack) {
  while (top && is_left_behind(top, function, (uintptr_t)stack)) abandon();
  if (!top || top->calling_out) guard_probes();
  SummaFrame *frame = spare ? spare : calloc(1, sizeof *frame);
  if (!frame) abort();
  spare = frame->parent;
  *frame = (SummaFrame){.parent = top,
                        .function = function,
                        .roots = roots,
                        .stack = (uintptr_t)stack,
                        .first_step = steps_taken++,
                        .first_byte = bytes_consumed,
                        .is_foreign = function->is_static && (!top || top->is_foreign),
                        .saved = frame->saved,
                        .greatest = frame->greatest,
                        .loops = frame->loops};
  frame->saved.count = frame->greatest.count = frame->loops.count = 0;
  top = frame;
  for (long i = 0; i < function->loops; i++) PUSH(&frame->loops, ((LoopCount){.is_entry = true}));
  for (const SummaTerm *const *each = function->saved; *each; each++) {
    Number value = evaluate(*each, frame, roots);
    PUSH(&frame->saved, value);
  }
  start_watches(frame);
  keep_to_limit();
  return frame;
}

void summa_at(SummaFrame *frame, const SummaPoint *point, SummaRoots roots) {
  resume(frame);
  for (const SummaNote *const *each = point->notes; *each; each++)
    note(frame, (*each)->key, evaluate((*each)->value, frame, roots));
  for (const SummaClaim *const *each = point->claims; *each; each++) judge(*each, frame, roots);
}

void summa_leave(SummaFrame *const *frame) {
  // A call that began and never ended was left by a jump.
  (*frame)->was_jumped_into |= (*frame)->calling_out != NULL;
  summa_at(*frame, (*frame)->function->summary, (*frame)->roots);
  finish();
}

void summa_approach(SummaFrame *frame, long loop, int is_entry) {
  frame->loops.items[loop].is_entry = is_entry;
}

void summa_head(SummaFrame *frame, long loop, int is_label) {
  LoopCount *count = &frame->loops.items[loop];
  steps_taken += !count->is_entry;
  count->current = count->is_entry ? 0 : count->current + 1;
  if (count->current > count->most) count->most = count->current;
  count->is_entry = is_label;
  keep_to_limit();
}

Wide summa_steps(void) { return steps_taken; }

void summa_value(SummaFrame *frame, long key, Wide value) { note(frame, key, whole(value)); }

void summa_string(SummaFrame *frame, long key, const volatile void *address, int is_array) {
  uintptr_t string = (uintptr_t)address;
  if (!is_array && !probe(string, &string, sizeof string)) return;
  Number length = probe_strlen(string);
  if (is_known(length)) note(frame, key, length);
}

void summa_check(SummaFrame *frame, const SummaCheck *check) {
  frame->check = check;
  if (check->proved) count_outcome(check->proved, frame->is_foreign ? SUMMA_EXCUSED : SUMMA_HELD);
}

// A precondition that fails is the fault of the call, which may be a precondition in turn.
void summa_fail(SummaFrame *frame, const SummaCheck *check) {
  while (check->is_precondition && frame->parent && !frame->parent->calling_out &&
         frame->parent->check && frame->parent->check->callee == frame->function->key) {
    frame = frame->parent;
    check = frame->check;
  }
  if (check->proved && !frame->is_foreign) count_outcome(check->proved, SUMMA_FAILED);
}
