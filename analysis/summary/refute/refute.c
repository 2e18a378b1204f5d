// The order in which runs are tried. A refutation is sound whatever chose its inputs, since all
// that counts is the interpreter's run.
#include "../policy.h"
#include "search.h"

#include <string.h>

enum { SHORTEST_WORK_LIMIT = 4000 };

static size_t count_places(const RefutationRequest *request) {
  size_t count = 0;
  for (size_t i = 0; i < request->checks.count; i++) {
    size_t first = 0;
    while (!same_place(request->checks.items[first].place, request->checks.items[i].place)) first++;
    count += first == i;
  }
  return count;
}

static bool is_unfinished(const Search *search) {
  return search->work_left > 0 && search->witnesses.count < search->place_count;
}

// What a hint leaves open is first zero, then random.
static void try_hints(Search *search) {
  const RefutationRequest *request = search->request;
  for (uint64_t seed = 0; seed < 4; seed++)
    for (size_t c = 0; c < request->checks.count; c++)
      for (size_t h = 0; h < request->checks.items[c].hints.count && is_unfinished(search); h++)
        search_try(search, &(Plan){.hint = request->checks.items[c].hints.items[h],
                                   .seed = seed,
                                   .work_limit = (uint64_t)search->work_left / 3 + 1});
}

// Every second run may be twice as long, every fourth four times, and so on: no length of run can
// take most of the work, and none is left out.
static void try_fresh_run(Search *search, uint64_t number, uint64_t usual_limit) {
  static const int constants[] = {1, 2, -1, 3};
  Plan plan = {.work_limit = usual_limit << __builtin_ctzll(number)};
  if (number <= sizeof constants / sizeof *constants)
    plan.constant = constants[number - 1];
  else
    plan.seed = 1 + random_below(&search->random_state, UINT32_MAX);
  if (plan.work_limit > (uint64_t)search->work_left) plan.work_limit = (uint64_t)search->work_left;
  search_try(search, &plan);
}

static void explore(Search *search, Outcome first, uint64_t patience) {
  // Where even the run on zeros is long, all runs may be.
  uint64_t usual_limit = SHORTEST_WORK_LIMIT + (first.ending == RUN_TOO_LONG ? 0 : 3 * first.work);
  for (uint64_t number = 1;
       is_unfinished(search) && search->run_count - search->last_useful_run < patience; number++) {
    try_fresh_run(search, number, usual_limit);
    if (number > 4 && is_unfinished(search)) search_mutate_run(search);
    if (number > 4 && is_unfinished(search)) search_approach_decision(search);
  }
}

// Gives whether the run on zeros showed all that the root can do.
static bool find_witnesses(Search *search) {
  const Options *options = &search->request->options;
  bool replays = method_enabled(options, METHOD_REPLAY);
  Outcome first = search_try(
      search,
      &(Plan){.work_limit = replays ? (uint64_t)work_for(options, TASK_EXPLORING) / 4 + 1 : 1});
  if (replays && first.took_inputs) {
    search->work_left = work_for(options, TASK_FOLLOWING_HINTS);
    try_hints(search);
    search->work_left = work_for(options, TASK_EXPLORING);
    explore(search, first, (uint64_t)work_for(options, TASK_PATIENCE));
  }
  if (!replays) search->witnesses.count = 0;
  return method_enabled(options, METHOD_RUNNING) && first.is_only_run &&
         (first.ending == RUN_RETURNED || (replays && first.fails_open_check));
}

static Place copy_place(Arena *arena, Place place) {
  return (Place){string_copy(arena, place.function), place.site};
}

// Adds to the refutations, and gives whether they are exhaustive.
static bool search_for(Arena *arena, const RefutationRequest *request, bool checks_limits,
                       Refutations *refutations) {
  if (!request->checks.count) return false;
  Search search = {.arena = arena_create(),
                   .request = request,
                   .checks_limits = checks_limits,
                   .opening_work_limit = (uint64_t)work_for(&request->options, TASK_OPENING),
                   .place_count = count_places(request)};
  search.interpreter =
      interpreter_create(search.arena, &request->program, search_prepare_function, &search);

  bool is_exhaustive = find_witnesses(&search);
  for (size_t i = 0; i < search.witnesses.count; i++) {
    const Witness *witness = &search.witnesses.items[i];
    search.work_left = work_for(&request->options, TASK_SHRINKING);
    vector_push(arena, refutations,
                (Refutation){copy_place(arena, witness->refutation.place),
                             copy_place(arena, witness->refutation.assertion),
                             search_readable_inputs(arena, &search, witness)});
  }
  arena_destroy(search.arena);
  return is_exhaustive;
}

// A function that is exposed is a root itself, unless the whole program has only one.
static RefutationRequest request_for_limits(Arena *arena, RefutationRequest request) {
  memset(&request.checks, 0, sizeof request.checks);
  for (size_t f = 0; f < request.program.functions.count; f++) {
    const IrFunction *function = request.program.functions.items[f];
    if (function->is_exposed && !request.options.whole_program &&
        strcmp(function->id, request.root) != 0)
      continue;
    for (size_t b = 0; b < function->blocks.count; b++)
      for (size_t i = 0; i < function->blocks.items[b].instructions.count; i++) {
        const IrInstruction *each = &function->blocks.items[b].instructions.items[i];
        if (each->opcode == IR_LIMIT)
          vector_push(arena, &request.checks, (CheckResult){.place = {function->id, each->site}});
      }
  }
  return request;
}

// Comments have a search of their own, so that they change no run of the search for checks.
Refutations refute(Arena *arena, const RefutationRequest *request) {
  const Options *options = &request->options;
  Refutations refutations = {0};
  if (method_enabled(options, METHOD_REPLAY) || method_enabled(options, METHOD_RUNNING))
    refutations.is_exhaustive = search_for(arena, request, false, &refutations);
  if (method_enabled(options, METHOD_REPLAY)) {
    RefutationRequest limits = request_for_limits(arena, *request);
    search_for(arena, &limits, true, &refutations);
  }
  return refutations;
}
