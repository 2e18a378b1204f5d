// Watches the memory that `no-overlap` assumptions protect, in every call that is under way.
//
// A writer is judged by the bytes before and after it, so one that stores what was there is
// harmless.
#define _GNU_SOURCE
#include "runtime.h"

#include <dlfcn.h>
#include <malloc.h>
#include <string.h>

enum { MAX_RANGES = 2048 };

typedef struct {
  const SummaVictim *victim;
  size_t watch;
  uintptr_t start;
  size_t size; // at most that of `bytes`, and 0 once it is freed
  uint64_t bytes;
  SummaStanding if_changed; // by the store that is under way
} Range;

// The bytes that were stored, with no gap, from where a writer pointed on entry.
typedef struct {
  uintptr_t start, end;
} Reach;

typedef struct {
  const SummaWatch *plan;
  SummaStanding standing;
  size_t first_range, first_pointer, first_function; // the last two are in `reaches`
} Watch;

static _Thread_local LIST(Watch) watches;
static _Thread_local LIST(Range) ranges;
static _Thread_local LIST(Reach) reaches;
static _Thread_local bool is_store_pending;

static void worsen(size_t watch, SummaStanding standing) {
  if (watches.items[watch].standing < standing) watches.items[watch].standing = standing;
}

// True if its bytes are not those that it had when this was last asked.
static bool has_changed(Range *range) {
  uint64_t before = range->bytes;
  return range->size && probe(range->start, &range->bytes, range->size) && range->bytes != before;
}

// A store's hook runs before it, so the next hook sees what it did.
static void settle_store(void) {
  for (size_t i = 0; is_store_pending && i < ranges.count; i++) {
    Range *range = &ranges.items[i];
    if (range->if_changed && has_changed(range)) worsen(range->watch, range->if_changed);
    range->if_changed = SUMMA_KEPT;
  }
  is_store_pending = false;
}

static void add_range(const SummaVictim *victim, uintptr_t start) {
  Range range = {victim, watches.count - 1, start, (size_t)victim->size, 0, SUMMA_KEPT};
  if (ranges.count >= MAX_RANGES)
    worsen(range.watch, SUMMA_UNSURE);
  else if (probe(start, &range.bytes, range.size))
    PUSH(&ranges, range);
}

// What a bad pointer leads to is not there to be changed, though the call may yet make it.
static void add_victim(const SummaVictim *victim, const SummaFrame *frame) {
  bool is_links = victim->start->operation == SUMMA_NODES;
  Number start =
      evaluate(is_links ? victim->start->operands[0] : victim->start, frame, frame->roots);
  if (!is_whole(start)) {
    worsen(watches.count - 1, SUMMA_LIKELY);
    return;
  }
  if (!is_links) {
    add_range(victim, (uintptr_t)start.numerator);
    return;
  }
  const SummaTerm *links = victim->start->operands[1];
  Shape shape = walk_nodes((uintptr_t)start.numerator, links);
  if (!shape.is_whole) worsen(watches.count - 1, SUMMA_UNSURE);
  for (size_t i = 0; i < shape.nodes.count; i++)
    add_range(victim, shape.nodes.items[i] + (uintptr_t)links->value);
}

static size_t add_writers(SummaWriters writers, const SummaFrame *frame) {
  size_t first = reaches.count;
  for (const SummaWriter *const *each = writers.named; *each; each++) {
    uintptr_t start = (uintptr_t)evaluate((*each)->value, frame, frame->roots).numerator;
    PUSH(&reaches, ((Reach){start, start}));
  }
  return first;
}

void start_watches(SummaFrame *frame) {
  frame->first_watch = watches.count;
  for (const SummaWatch *const *plan = frame->function->watches; *plan; plan++) {
    Watch watch = {*plan, (*plan)->is_vague ? SUMMA_LIKELY : SUMMA_KEPT, ranges.count, 0, 0};
    watch.first_pointer = add_writers((*plan)->pointers, frame);
    watch.first_function = add_writers((*plan)->functions, frame);
    PUSH(&watches, watch);
    for (const SummaVictim *const *each = (*plan)->victims; *each; each++) add_victim(*each, frame);
  }
}

void stop_watches(const SummaFrame *frame) {
  if (watches.count == frame->first_watch) return;
  ranges.count = watches.items[frame->first_watch].first_range;
  reaches.count = watches.items[frame->first_watch].first_pointer;
  watches.count = frame->first_watch;
}

SummaStanding watch_standing(const SummaFrame *frame, size_t index) {
  settle_store();
  return watches.items[frame->first_watch + index].standing;
}

static bool is_among(long key, const long *keys) {
  while (*keys && *keys != key) keys++;
  return *keys != 0;
}

static bool are_any(SummaWriters writers) { return writers.are_all || *writers.named; }

// What a store that hits the range says of its assumption. One that names the victim's member is
// most likely a change that the analysis knows of.
static SummaStanding blame_store(const Range *range, uintptr_t address, const SummaStore *store) {
  const Watch *watch = &watches.items[range->watch];
  const SummaVictim *victim = range->victim;
  SummaWriters writers = watch->plan->pointers;
  if (!are_any(writers) || is_among(store->spelling, victim->spellings)) return SUMMA_KEPT;
  bool is_reached = false;
  for (size_t i = 0; writers.named[i]; i++) {
    long spelling = writers.named[i]->spelling;
    if (spelling == store->pointer || spelling == store->array) return SUMMA_BROKEN;
    Reach reach = reaches.items[watch->first_pointer + i];
    is_reached |= reach.start && reach.start <= address && address <= reach.end;
  }
  if (is_among(store->member, victim->members)) return SUMMA_LIKELY;
  return is_reached || writers.are_all ? SUMMA_BROKEN : SUMMA_UNSURE;
}

void watch_store(uintptr_t address, size_t size, const SummaStore *store, bool is_done) {
  settle_store();
  for (size_t i = 0; size && i < ranges.count; i++) {
    Range *range = &ranges.items[i];
    if (address >= range->start + range->size || range->start >= address + size) continue;
    if (!is_done) has_changed(range);
    range->if_changed = blame_store(range, address, store);
    is_store_pending = true;
  }
  for (size_t i = 0; i < reaches.count; i++) {
    Reach *reach = &reaches.items[i];
    if (reach->start <= address && address <= reach->end && reach->end < address + size)
      reach->end = address + size;
  }
}

void summa_store(const volatile void *address, long size, const SummaStore *store) {
  watch_store((uintptr_t)address, (size_t)size, store, false);
}

void watch_before_code(void) {
  settle_store();
  for (size_t i = 0; i < ranges.count; i++) has_changed(&ranges.items[i]);
}

void watch_after_code(const SummaCall *call) {
  settle_store();
  for (size_t i = 0; i < ranges.count; i++) {
    Range *range = &ranges.items[i];
    const Watch *watch = &watches.items[range->watch];
    SummaWriters writers = watch->plan->functions;
    if (!are_any(writers) || !has_changed(range)) continue;
    bool is_named = writers.are_all;
    for (size_t j = 0; writers.named[j]; j++)
      is_named |= writers.named[j]->spelling == call->callee->name ||
                  (call->target &&
                   reaches.items[watch->first_function + j].start == (uintptr_t)call->target);
    worsen(range->watch, is_named ? SUMMA_BROKEN : SUMMA_UNSURE);
  }
}

// The allocator writes in what it is given back, and no run without undefined behaviour sees that.
void free(void *block) {
  static void (*release)(void *);
  static _Thread_local bool is_looking;
  if (!release && !is_looking) {
    is_looking = true;
    void *symbol = dlsym(RTLD_NEXT, "free");
    memcpy(&release, &symbol, sizeof release);
    is_looking = false;
  }
  settle_store();
  size_t size = ranges.count ? malloc_usable_size(block) : 0;
  for (size_t i = 0; size && i < ranges.count; i++)
    if (ranges.items[i].start - (uintptr_t)block < size) ranges.items[i].size = 0;
  if (release) release(block);
}
