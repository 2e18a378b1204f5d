// The values that a plan gives to inputs.
#include "search.h"

#include "summa/hash.h"

#include <string.h>

enum { MOST_CONSTANTS = 256 };

uint64_t random_below(uint64_t *state, uint64_t limit) {
  *state += 0x9e3779b97f4a7c15u;
  return hash_mix(*state, *state >> 32) % limit;
}

static void collect_constants(Search *search, const IrExpression *expression) {
  if (!expression) return;
  for (size_t i = 0; i < ir_operand_count(expression->op); i++)
    collect_constants(search, expression->operands[i]);
  if (expression->op != IR_CONSTANT || search->constants.count == MOST_CONSTANTS ||
      map_get(&search->constants_seen, (uint64_t)expression->constant))
    return;
  map_put(search->arena, &search->constants_seen, (uint64_t)expression->constant, expression);
  vector_push(search->arena, &search->constants, expression->constant);
}

void search_collect_constants(Search *search, const IrFunction *function) {
  for (size_t b = 0; b < function->blocks.count; b++) {
    const IrBlock *block = &function->blocks.items[b];
    if (block->exit == IR_BRANCH) collect_constants(search, block->condition);
    for (size_t i = 0; i < block->instructions.count; i++) {
      const IrInstruction *instruction = &block->instructions.items[i];
      if (instruction->is_stated && !search->checks_limits) continue;
      // The address of a store holds only offsets.
      if (instruction->opcode != IR_LOAD)
        collect_constants(search, instruction->operands[instruction->opcode == IR_STORE]);
      for (size_t a = 0; a < instruction->call.arguments.count; a++)
        collect_constants(search, instruction->call.arguments.items[a]);
    }
  }
}

typedef enum {
  KIND_TINY,
  KIND_SMALL,
  KIND_SMALL_OR_NEGATIVE,
  KIND_NEAR_CONSTANT,
  KIND_NEAR_BOUNDARY,
  KIND_ANY_MAGNITUDE,
  KIND_COUNT,
} Kind;

static IrValue random_between(uint64_t *state, int low, int high) {
  return low + (IrValue)random_below(state, (uint64_t)high - low + 1);
}

// Next to where this type wraps, or a narrower one.
static IrValue near_boundary(uint64_t *state, IrType type) {
  unsigned bits = random_below(state, 2) ? type.bits : 8u << random_below(state, 4);
  if (bits > 64) bits = 64;
  IrValue boundary = (IrValue)1 << (bits - random_below(state, 2));
  return (random_below(state, 4) ? boundary : -boundary) + random_between(state, -2, 1);
}

static IrValue value_of_kind(const Search *search, uint64_t *state, IrType type, Kind kind) {
  if (kind == KIND_NEAR_CONSTANT && search->constants.count) {
    IrValue constant = search->constants.items[random_below(state, search->constants.count)];
    IrValue step = random_below(state, 2) ? 0 : random_between(state, -1, 1);
    return (IrValue)((unsigned __int128)constant + step);
  }
  switch (kind) {
  case KIND_TINY: return random_between(state, 0, 3);
  case KIND_SMALL: return random_between(state, 0, 20);
  case KIND_NEAR_BOUNDARY: return near_boundary(state, type);
  case KIND_ANY_MAGNITUDE: {
    unsigned bits = 1 + (unsigned)random_below(state, type.bits < 63 ? type.bits : 63);
    IrValue magnitude = random_below(state, UINT64_C(1) << bits);
    return random_below(state, 4) ? magnitude : -magnitude;
  }
  default: return random_between(state, -6, 6);
  }
}

IrValue random_value(const Search *search, uint64_t *state, IrType type) {
  return value_of_kind(search, state, type, (Kind)random_below(state, KIND_COUNT));
}

// How one source of inputs behaves in one run. A source inside a loop that always drew afresh would
// seldom let the loop go round more than a few times, or keep it on one path.
typedef enum {
  HABIT_CONSTANT,
  HABIT_ONE_KIND,
  HABIT_SELDOM_ZERO,
  HABIT_MOSTLY_ZERO,
  HABIT_COUNTING,
  HABIT_ECHO, // repeats the input before, of whatever source
  HABIT_COUNT,
} Habit;

typedef struct {
  size_t next_scripted; // an index into the script, plus one; 0 when there are no more
  uint64_t filled;      // how many values the filler has given
  uint64_t state;
  Habit habit;
  Kind kind;
  uint64_t rarity; // what is seldom comes once in so many times
  IrValue favourite;
} Source;

struct Chooser {
  Arena *arena;
  Search *search;
  const Plan *plan;
  Map sources;
  size_t *following; // for each scripted value, as `next_scripted` is once that value is taken
  uint64_t *hint_uses;
  IrValue previous;
};

static Source *source_for(Chooser *chooser, const RunInput *input) {
  uint64_t key = (uintptr_t)input->source;
  Source *source = map_get(&chooser->sources, key);
  if (source) return source;
  Search *search = chooser->search;
  size_t number = search->source_numbers.count;
  if (!map_get_index(&search->source_numbers, key, &number))
    map_put_index(search->arena, &search->source_numbers, key, number);

  source = arena_new(chooser->arena, Source);
  source->state = hash_mix(chooser->plan->seed, number);
  uint64_t *state = &source->state;
  source->habit = random_below(state, 4) ? (Habit)random_below(state, HABIT_COUNT) : HABIT_CONSTANT;
  // In half of all runs every value is small, since one large size is enough to spoil a run.
  source->kind =
      (Kind)random_below(state, chooser->plan->seed % 2 ? KIND_NEAR_CONSTANT : KIND_COUNT);
  source->rarity = UINT64_C(2) << random_below(state, 1 + random_below(state, 12));
  source->favourite = value_of_kind(search, state, input->type, source->kind);
  map_put(chooser->arena, &chooser->sources, key, source);
  return source;
}

Chooser *chooser_create(Arena *arena, Search *search, const Plan *plan) {
  Chooser *chooser = arena_new(arena, Chooser);
  *chooser = (Chooser){.arena = arena,
                       .search = search,
                       .plan = plan,
                       .following = arena_array(arena, size_t, plan->script.count),
                       .hint_uses = arena_array(arena, uint64_t, plan->hint.count)};
  for (size_t i = plan->script.count; i-- > 0;) {
    Source *source = source_for(chooser, &plan->script.items[i]);
    chooser->following[i] = source->next_scripted;
    source->next_scripted = i + 1;
  }
  return chooser;
}

static IrValue from_decimal(const char *text) {
  bool is_negative = *text == '-';
  unsigned __int128 magnitude = 0;
  for (text += is_negative; *text >= '0' && *text <= '9'; text++)
    magnitude = 10 * magnitude + (unsigned)(*text - '0');
  return (IrValue)(is_negative ? -magnitude : magnitude);
}

// Plans with an odd seed repeat the last value of a name, for a run that asks more often. Only they
// heed a hint for a pointer, since a solver makes null whatever it is free to choose.
static bool take_hint(Chooser *chooser, const RunInput *input, IrValue *value) {
  if (input->type.kind == IR_POINTER && chooser->plan->seed % 2 == 0) return false;
  NamedValues hint = chooser->plan->hint;
  const char *found = NULL;
  for (size_t i = 0; i < hint.count; i++) {
    const NamedValue *each = &hint.items[i];
    if ((each->has_site && input->site != IR_NONE && each->site != input->site) ||
        strcmp(each->name, input->name) != 0)
      continue;
    found = each->value;
    if (chooser->hint_uses[i] > each->repeats) continue;
    chooser->hint_uses[i]++;
    *value = from_decimal(found);
    return true;
  }
  if (found) *value = from_decimal(found);
  return found && chooser->plan->seed % 2;
}

// Lists and trees must end, but a null where a structure is expected mostly ends the run.
static bool fill_pointer(const Chooser *chooser, Source *source) {
  if (!chooser->plan->seed) return source->filled < 2;
  return source->filled < source->rarity && random_below(&source->state, 8);
}

static IrValue fill_integer(const Chooser *chooser, Source *source, IrType type) {
  if (!chooser->plan->seed) return chooser->plan->constant;
  IrValue fresh = value_of_kind(chooser->search, &source->state, type, source->kind);
  bool is_seldom = random_below(&source->state, source->rarity) == 0;
  switch (source->habit) {
  case HABIT_CONSTANT: return source->favourite;
  case HABIT_SELDOM_ZERO: return is_seldom ? 0 : ir_wrap(type, fresh) ? fresh : 1;
  case HABIT_MOSTLY_ZERO: return is_seldom ? fresh : 0;
  case HABIT_COUNTING:
    return (int64_t)source->favourite + (source->rarity > 2 ? 1 : -1) * (IrValue)source->filled;
  case HABIT_ECHO: return is_seldom ? fresh : chooser->previous;
  default: return fresh;
  }
}

IrValue chooser_next(Chooser *chooser, const RunInput *input) {
  Source *source = source_for(chooser, input);
  IrValue value;
  if (source->next_scripted) {
    value = chooser->plan->script.items[source->next_scripted - 1].value;
    source->next_scripted = chooser->following[source->next_scripted - 1];
  } else if (!take_hint(chooser, input, &value)) {
    value = input->type.kind == IR_POINTER ? fill_pointer(chooser, source)
                                           : fill_integer(chooser, source, input->type);
    source->filled++;
  }
  return chooser->previous = value;
}
