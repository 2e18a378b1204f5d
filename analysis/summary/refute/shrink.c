// From a failing run to one that a person would like to read. Only replayed runs are ever kept.
#include "search.h"

typedef struct {
  Search *search;
  const Witness *witness;
  RunInputs best;
  Arena *best_arena; // holds `best`, unless that is the witness's own
} Shrinker;

// Fewer inputs, or else a smaller one where they first differ.
static bool is_simpler(RunInputs inputs, RunInputs other) {
  if (inputs.count != other.count) return inputs.count < other.count;
  for (size_t i = 0; i < inputs.count; i++) {
    const RunInput *left = &inputs.items[i], *right = &other.items[i];
    if (input_magnitude(left) != input_magnitude(right))
      return input_magnitude(left) < input_magnitude(right);
    if (input_is_negative(left) != input_is_negative(right)) return input_is_negative(right);
  }
  return false;
}

static bool can_go_on(const Shrinker *shrinker) { return shrinker->search->work_left > 0; }

// Keeps the run if it fails in the same way and is simpler. Takes over `arena`.
static bool adopt(Shrinker *shrinker, Arena *arena, RunInputs script) {
  const Witness *witness = shrinker->witness;
  Plan plan = {.script = script, .work_limit = 2 * witness->work + 1000};
  Run run = search_replay(arena, shrinker->search, &plan);
  Place place;
  bool is_better = search_blame(shrinker->search, &run, &place) &&
                   same_place(place, witness->refutation.place) &&
                   same_place(place_of(run.failure.items[0]), witness->refutation.assertion) &&
                   is_simpler(run.inputs, shrinker->best);
  arena_destroy(is_better ? shrinker->best_arena : arena);
  if (!is_better) return false;
  shrinker->best = run.inputs;
  shrinker->best_arena = arena;
  return true;
}

static bool try_without(Shrinker *shrinker, size_t start, size_t length) {
  Arena *arena = arena_create();
  RunInputs script = {0};
  for (size_t i = 0; i < shrinker->best.count; i++)
    if (i < start || i >= start + length) vector_push(arena, &script, shrinker->best.items[i]);
  return adopt(shrinker, arena, script);
}

typedef enum { ONLY_THIS, WITH_EQUAL_VALUES, WITH_ITS_SOURCE } Company;

static bool try_value(Shrinker *shrinker, size_t at, Company company, IrValue value) {
  if (at >= shrinker->best.count || !can_go_on(shrinker)) return false;
  RunInput old = shrinker->best.items[at];
  Arena *arena = arena_create();
  RunInputs script = shrinker->best;
  vector_detach(arena, &script);
  for (size_t i = at; i < script.count; i++) {
    RunInput *each = &script.items[i];
    bool joins = company == WITH_ITS_SOURCE ? each->source == old.source && each->value
                 : company == WITH_EQUAL_VALUES
                     ? each->value == old.value && each->type.kind == old.type.kind
                     : false;
    if (joins || (company == ONLY_THIS && i == at)) each->value = value;
  }
  return adopt(shrinker, arena, script);
}

// Tries the smallest values, then searches between them and the present one by halving.
static bool shrink_value(Shrinker *shrinker, size_t at, Company company) {
  RunInput input = shrinker->best.items[at];
  if (input.value == 0) return false;
  Magnitude fails = input_magnitude(&input), passes = 0;
  for (IrValue small = 0; small <= 3 && (Magnitude)small <= fails; small++)
    if (small != input.value && try_value(shrinker, at, company, small)) return true;
  bool has_shrunk = false;
  while (fails - passes > 1 && can_go_on(shrinker)) {
    Magnitude middle = passes + (fails - passes) / 2;
    bool is_kept =
        try_value(shrinker, at, company, (IrValue)(input_is_negative(&input) ? -middle : middle));
    *(is_kept ? &fails : &passes) = middle;
    has_shrunk |= is_kept;
  }
  return has_shrunk;
}

static bool has_twin(RunInputs inputs, size_t at) {
  for (size_t i = at + 1; i < inputs.count; i++)
    if (inputs.items[i].value == inputs.items[at].value) return true;
  return false;
}

// Makes the values of a source 0, or else 0 and 1, which then read as a few series.
static void level_sources(Shrinker *shrinker) {
  Arena *scratch = arena_create();
  Map first_uses = {0};
  for (size_t at = shrinker->best.count; at-- > 0;)
    map_put_index(scratch, &first_uses, (uintptr_t)shrinker->best.items[at].source, at);
  for (size_t at = 0, first; at + 1 < shrinker->best.count; at++)
    if (map_get_index(&first_uses, (uintptr_t)shrinker->best.items[at].source, &first) &&
        first == at && !try_value(shrinker, at, WITH_ITS_SOURCE, 0))
      try_value(shrinker, at, WITH_ITS_SOURCE, 1);
  arena_destroy(scratch);
}

static bool shrink_once(Shrinker *shrinker) {
  bool has_shrunk = false;
  for (size_t length = shrinker->best.count / 2; length > 0; length /= 2)
    for (size_t start = 0, misses = 0;
         start < shrinker->best.count && misses < 16 && can_go_on(shrinker);)
      if (try_without(shrinker, start, length))
        has_shrunk = true;
      else
        start += length, misses++;
  for (size_t at = 0; at < shrinker->best.count && can_go_on(shrinker); at++) {
    if (shrinker->best.items[at].value && has_twin(shrinker->best, at))
      has_shrunk |= shrink_value(shrinker, at, WITH_EQUAL_VALUES);
    if (at < shrinker->best.count) has_shrunk |= shrink_value(shrinker, at, ONLY_THIS);
  }
  return has_shrunk;
}

NamedValues search_readable_inputs(Arena *arena, Search *search, const Witness *witness) {
  Shrinker shrinker = {search, witness, witness->inputs, NULL};
  level_sources(&shrinker);
  while (shrink_once(&shrinker)) continue;
  NamedValues named = name_inputs(arena, shrinker.best);
  arena_destroy(shrinker.best_arena);
  return named;
}
