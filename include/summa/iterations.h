// How often a function's loops run, and how large its values get.
//
// Terms, guards and visits here are those of the walk of the whole function. Every bound is over
// the symbols of FunctionModel.entry, and holds for every prefix of every run. A search through all
// loops takes an Effort, and with no work left plain counted loops still get their bound. A single
// question is paid for in the scope of whoever asks it.
#pragma once

#include "summa/bound.h"
#include "summa/walk.h"

typedef struct Counting Counting;

// Deep searches are made only if it `is_thorough`. Closing frees its solvers; it stays usable.
Counting *counting_open(FunctionModel *model, const Region *regions, bool is_thorough);
void counting_close(Counting *counting);
const Region *counting_regions(const Counting *counting);

// Seeks a bound over the inputs for each loop. It keeps what `earlier`, a counting of the same
// model that may be null, found and it does not better.
void count_loops(Counting *counting, const Counting *earlier, Effort effort);

// A copy of one whose values are named, which takes a loop to run so often for each entry.
Counting *counting_with_iterations(const Counting *counting, const IrLoop *loop, Bound iterations);

// Whether stronger walks might improve on what has been found.
bool counting_may_improve(const Counting *counting);

// From now on, a value that the inputs do not bound is named, and the bound is partial. It counts
// anew the loops that had no bound.
void name_values(Counting *counting, Effort effort);
bool counting_names_values(const Counting *counting);

// On the jumps back to a loop's head, for one entry, once the run has been at that head. Never a
// failure: a loop that is not shown to end is its own quantity.
Bound loop_iterations(const Counting *counting, const IrLoop *loop);
Reason loop_obstacle(const Counting *counting, const IrLoop *loop); // why that is partial, if it is

// Whether what runs under a guard of the loop's own walk does so no more often than the loop
// iterates, and so not once more on the way out.
bool is_covered(Counting *counting, const IrLoop *loop, Formula guard);

// A loop's iterations in all, for one entry of `scope`: itself, or a loop around it.
typedef struct {
  const IrLoop *scope;
  Bound iterations;
  bool is_of_whole; // it counts only those that get back to the head, whatever is_covered says
} LoopSum;

// For each loop, at the outermost scope at which that is lower than a product.
LoopSum *sum_loops(Counting *counting, Effort effort);

// On max(0, term), whenever a run is at a point where the guard holds. It may be a failure.
Bound upper_bound(Counting *counting, Term term, Formula guard);
bool guard_shows(Counting *counting, Formula guard, Formula formula);

// A short formula over the inputs that holds wherever this one does. With `only_tests` it is made
// of what the function branches on.
Formula input_condition(Counting *counting, Formula formula, bool only_tests);
Formula premise_on_inputs(Counting *counting, Formula premise); // without what it says of values
bool rests_on_values(Counting *counting, Bound bound);          // by its premise; it may be null

// Whether a conjunct of a premise says that a comment is true.
bool is_stated(Logic *logic, Formula atom);
Formula stated_premise(Logic *logic, Bound bound); // all such conjuncts
// For a bound that rests on no comment, and on no premise on values.
Bound with_input_premise_alone(Counting *counting, Bound bound);

// What a call or an IR_SPEND takes, in terms of symbols that stand for its operands.
typedef struct {
  Terms operands;
  Bound bound;
} Charge;

// The charge at a visit, over the inputs. If they do not bound it, `obstacle` says why, and it is
// partial or a failure.
Bound charge_at(Counting *counting, const Visit *visit, Charge charge, Reason *obstacle);

// Its sum over one entry of the loop around the visit, where `once` bounds it each time. Null if
// that is no lower than a product.
Bound sum_of_charges(Counting *counting, const Visit *visit, Charge charge, Bound once);

// Notes it if stronger walks might bound an argument of the call, whatever the callee costs.
void probe_arguments(Counting *counting, const Visit *visit);

// A loop's head, or a call, at which the source can write a value.
typedef struct {
  Quantity value;
  Place place;
  const char *expression;
} Sighting;
typedef VECTOR(Sighting) Sightings;

Sightings counting_sightings(const Counting *counting);
void sightings_write(Writer *writer, Sightings sightings);
Sightings sightings_read(Reader *reader);

// The serial form holds the model, the walks and the counts, but no stars and no assertions. It
// comes back with values named, and with a model that has no procedures.
void counting_write(Writer *writer, const Counting *counting);
Counting *counting_read(Reader *reader, Logic *logic, const Promoted *promoted);
FunctionModel *counting_model(const Counting *counting);
