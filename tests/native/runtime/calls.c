// Calls that leave the instrumented code: of the library, of other bodiless functions, and through
// pointers.
#include "runtime.h"

// A size that is no whole number of a sane magnitude counts for nothing.
static long amount(const SummaTerm *term, const SummaCall *call) {
  Number number = term ? evaluate(term, call->frame, call->values) : unknown();
  bool is_sane = is_whole(number) && number.numerator > 0 && number.numerator <= INTPTR_MAX;
  return is_sane ? (long)number.numerator : 0;
}

void summa_begin_call(SummaCall *call) {
  resume(call->frame);
  call->frame->calling_out = call->callee;
  call->start = steps_taken;
  if (!call->callee->spent || call->callee->written) watch_before_code();
}

SummaCall *summa_suspend_call(SummaCall *call) {
  call->frame->calling_out = NULL;
  return call;
}

void summa_resume_call(SummaCall *const *call) { summa_begin_call(*call); }

void summa_end_call(SummaCall *call) {
  const SummaCallee *callee = call->callee;
  SummaFrame *frame = call->frame;
  resume(frame);
  frame->calling_out = NULL;
  // A pointer's target has counted its own call, if it is instrumented.
  if (!callee->indirect_key || steps_taken == call->start) steps_taken++;
  if (callee->spent) {
    steps_taken += amount(callee->spent, call);
    bytes_consumed += evaluate(callee->consumed, frame, call->values).numerator;
    watch_store((uintptr_t)amount(callee->written, call),
                (size_t)amount(callee->written_size, call), callee->store, true);
  } else {
    watch_after_code(call);
  }
  Number cost = whole(steps_taken - call->start);
  note(frame, callee->cost_key, cost);
  if (!callee->indirect_key) return;
  note(frame, callee->indirect_key, cost);
  note(frame, (long)(uintptr_t)call->target, cost);
}
