// What the parts of the search for failing runs share.
#pragma once

#include "summa/interpreter.h"
#include "summa/map.h"
#include "summa/refute.h"

// How the inputs of one run are chosen: from the hint, else from the script, else by the filler.
typedef struct {
  NamedValues hint;
  RunInputs script; // each source takes its own values in turn; names do not count
  uint64_t seed;    // of the filler's habits; with 0 it always gives `constant`
  IrValue constant;
  uint64_t work_limit;
} Plan;

// A decision that runs have met, and how near they came to turning it.
typedef struct {
  bool was_seen[2];   // failing, and holding
  int64_t best_gap;   // the smallest of all runs
  const Plan *best;   // repeats the run with that gap
  uint64_t attempts;  // to turn it, since `best` was found
  int64_t latest_gap; // the smallest of the run with `latest_run` as its number
  uint64_t latest_run;
} Decision;

// The first run found that fails a check.
typedef struct {
  Refutation refutation; // with no inputs yet
  RunInputs inputs;
  uint64_t work;
} Witness;

typedef struct {
  Arena *arena;
  const RefutationRequest *request;
  bool checks_limits; // the checks of the request are the loops that have a comment
  Interpreter *interpreter;
  int64_t work_left;
  uint64_t opening_work_limit;
  uint64_t run_count, last_useful_run;
  uint64_t random_state;

  VECTOR(IrValue) constants; // of the functions that runs have entered
  Map constants_seen;
  Map source_numbers; // in the order in which they were met, since no address may steer the search
  Map decisions_by_key;
  VECTOR(Decision *) decisions;
  VECTOR(const Plan *) corpus; // runs that went some new way

  VECTOR(Witness) witnesses;
  size_t place_count; // the distinct places among the open checks
} Search;

// What is left of a run when its memory is gone.
typedef struct {
  RunEnding ending;
  bool took_inputs, is_only_run;
  bool fails_open_check;
  uint64_t work;
} Outcome;

static inline Place place_of(RunSite site) { return (Place){site.function->id, site.site}; }

// trial.c

// A RunRewrite whose context is the search.
const IrFunction *search_prepare_function(void *context, const IrFunction *function);
// The run's memory is in `arena`. Nothing is learnt from it, but its work is paid for.
Run search_replay(Arena *arena, Search *search, const Plan *plan);
// Runs the plan, and records its decisions and the check that it fails.
Outcome search_try(Search *search, const Plan *plan);
// The check to which a run's failure is charged. False if there is none.
bool search_blame(const Search *search, const Run *run, Place *place);

// choices.c

typedef struct Chooser Chooser;
Chooser *chooser_create(Arena *arena, Search *search, const Plan *plan);
IrValue chooser_next(Chooser *chooser, const RunInput *input);
void search_collect_constants(Search *search, const IrFunction *function);
uint64_t random_below(uint64_t *state, uint64_t limit);
// A value of one of the kinds that tend to break programs.
IrValue random_value(const Search *search, uint64_t *state, IrType type);

// guided.c

// Each makes a few runs: to turn a decision that has gone only one way, or to vary a useful run.
void search_approach_decision(Search *search);
void search_mutate_run(Search *search);

// names.c

typedef unsigned __int128 Magnitude;
bool input_is_negative(const RunInput *input);
Magnitude input_magnitude(const RunInput *input);
NamedValues name_inputs(Arena *arena, RunInputs inputs);

// shrink.c

// Inputs for the same failure that are as few and as small as the work allows, ready to show.
NamedValues search_readable_inputs(Arena *arena, Search *search, const Witness *witness);
