// What the ways to count share.
//
// A loop is reasoned about through its own walk, where the vocabulary stands for the state at its
// head. A term over that state is then bounded through the loop's visits in the function's walk.
#pragma once

#include "summa/iterations.h"
#include "summa/ranking.h"

// A term over a loop's state that falls by `step` or more in the iterations that it counts.
typedef struct {
  Term term;
  Rational step;
  bool counts_all;
} Potential;
typedef VECTOR(Potential) Potentials;

// Some of a loop's iterations, and how many of them there can be for one entry.
typedef struct {
  Formula members;
  Bound count;
} Group;
typedef VECTOR(Group) Groups;

typedef struct Loop {
  Counting *counting;
  Logic *logic;
  const IrLoop *shape;
  const Walk *walk;
  Transition body;
  VECTOR(const LoopVisit *) visits; // in the function's walk

  Bound iterations; // null until it is sought; a failure if the loop is not shown to end
  Reason obstacle;  // why the inputs do not bound them, once values are named
  size_t attempts;
  bool is_counting;
  bool is_settled; // stronger walks would not improve its count
  // No more arrivals at the head than `covered` satisfy `covers`, and each whole iteration does. So
  // what runs only under it does not run once more at the end. Both may be null.
  Formula covers;
  Bound covered;
  Potentials potentials;
  Groups groups;
  Terms peaks; // that are being sought

  Solver *solver; // see loop_solver
  Terms tested;   // see loop_tested
} Loop;

struct Counting {
  Logic *logic;
  FunctionModel *model;
  const Region *regions;
  Loop *loops;
  Map inputs, variables; // the variable for each entry symbol and each symbol of the vocabulary
  Map owners;            // the visit that made a symbol for its count or for a value at its head
  Map tests;             // the atoms that the function's walk branches on, and their negations
  Map uppers;            // the bounds that were found for terms at points
  uint32_t field_widths; // one bit for the width of each bit-field that it works with
  Map moduli;            // what the function does with each: see narrowing.c
  Terms pending;         // whose upper bounds are being sought
  size_t cuts;           // how often a search was cut short by another that was under way
  size_t steps;          // spent on the outermost of them
  bool is_thorough;
  bool is_doomed; // a loop has no bound, for a cause that stronger walks would not remove
  bool may_improve;
  bool has_partial_charge;
  bool names_values;
  bool names_all; // even those at a loop's head that the inputs bound
  bool is_local;  // all that has a value at one point counts as an input: see naming.c
  Sightings sightings;
};

// From counting.c.

bool is_over_inputs(Counting *counting, Term term); // a polynomial in them, with no operation
Terms inputs_in(Counting *counting, const Survey *survey);
Bound size_of_inputs(Counting *counting, Term term); // a failure if it is an address
Bound no_bound(Counting *counting);                  // a failure with no reason
Bound no_bound_for(Counting *counting, ValueSource source);
Place own_place(const Counting *counting, IrSite site);
Loop *loop_around(const Counting *counting, IrBlockId block);
Solver *solver_around(Counting *counting, Formula guard, Term focus, Survey *survey);

// From loop.c.

// The same loop with another body, which covers what is to be counted. Close it with loop_close.
Loop loop_with_body(Loop *loop, Transition body);
void loop_close(Loop *loop);

// The same loop, with about `limit` of its guard around the tests that each iteration passes.
Loop loop_narrowed(Loop *loop, size_t limit);

// The loop's guard, and what the function's walk knows at its head.
Solver *loop_solver(Loop *loop);
bool loop_implies(Loop *loop, Formula formula);
bool loop_excludes(Loop *loop, Formula formula);

size_t loop_size(Loop *loop); // of its guard and of the next values of what it tests
// Whether what runs under a guard of the loop's walk does so no more often than the loop iterates.
bool loop_covers(const Loop *loop, Formula guard);

Formulas passed_tests(Loop *loop); // the tests that each iteration passes, as it does
bool is_over_state(Loop *loop, Term term);
Term loop_next(Loop *loop, Term term);  // its value at the next arrival at the head
Term loop_fall(Loop *loop, Term term);  // how much lower it is then
bool loop_keeps(Loop *loop, Term term); // it is over the state, and never changes
Formula loop_next_formula(Loop *loop, Formula formula);
Formulas loop_tests(Loop *loop);                    // the atoms that it branches on
bool loop_passes(const Loop *loop, Formula atom);   // it is a conjunct of the guard
Terms loop_tested(Loop *loop);                      // the variables that reach a test
Terms loop_kept(Loop *loop, Terms terms);           // those of them that never change
Terms loop_variables_around(Loop *loop, Term term); // those that reach it, then the tested ones
Ranker loop_ranker(Loop *loop, Terms variables);

// The most by which a potential is shown to fall where `where` holds, given that it does by 1.
Rational least_fall(Loop *loop, Term potential, Formula where);

// On a term over the state: on entering the loop, at the start of any whole iteration, and at the
// end of any.
Bound at_entry(Loop *loop, Term term);
Bound before_iteration(Loop *loop, Term term);
Bound after_iteration(Loop *loop, Term term);
Bound require_at_entry(Loop *loop, Formula formula);

// From narrowing.c.

Rational modulus_of(const Symbol *symbol); // a SYMBOL_MODULO or a SYMBOL_FLOOR
bool is_array_element(const Symbol *symbol);
uint32_t field_widths_of(const IrFunction *function);
// Like is_type_limit, with the function's bit-fields among the types.
bool is_type_range(const Counting *counting, Rational value);
// Whether it is a value cut down to a narrow type, whose range is then no bound on it.
bool is_narrowing(Counting *counting, const Symbol *symbol);
bool has_narrowing(Counting *counting, Term term);
bool has_narrow_unknown(Counting *counting, Term term); // a free symbol that only its type limits

// Whether each iteration tests such a value, or an unknown one of a narrow type, and does not
// change it. The loop's invariants and the solver's paths then hold its range, which would pass for
// a limit.
bool tests_narrowed_limit(Loop *loop);

// From ceiling.c.

// Linear terms over `coordinates` that `term` may stay below.
typedef struct {
  Term term;
  Terms coordinates;
  bool must_vary; // no constant will do
  Terms found;
} Ceilings;

// True if, wherever `where` holds, the term of some attempt is at most one that was found for it.
// Earlier attempts are preferred.
bool find_ceilings(Logic *logic, Solver *solver, Formula where, Ceilings *attempts, size_t count);
Formula under_ceilings(Logic *logic, Ceilings attempt);
bool is_type_limit(Rational value); // it may well come from the range of a type
bool is_huge(Rational value);       // it comes from the range of a wide type, or might as well

// From premise.c.

// Zero if the formula holds there, with a premise if that takes one. Otherwise a failure.
Bound require(Counting *counting, Formula formula, Formula guard);
bool is_assumable(Counting *counting, Formula atom); // it can be shown as a premise

// The term as it would be if no operation wrapped around, and what keeps those from wrapping.
Term unwrapped(Logic *logic, Term term, Formulas *fits);

// From upper.c, parts.c and peak.c.

// The solver's answer, as terms over the inputs of which max(0, term) is at most one, or 0.
bool input_ceilings(Counting *counting, Term term, Formula guard, bool must_vary, Terms *found);

// The same for each size in a bound, whose premise is established or else assumed.
Bound bound_at(Counting *counting, Bound bound, Formula guard);

Bound upper_by_parts(Counting *counting, Term term, Formula guard);

// On a term of the loop's walk, in the iterations where `where` holds.
Bound highest(Loop *loop, Term term, Formula where);

// On a term over the state, at any arrival at the head.
Bound peak(Loop *loop, Term term);

// From the ways to count iterations. Each gives null if it does not apply.

Bound count_iterations(Loop *loop);
Bound count_where(Loop *loop, Formula where);
Bound count_by_groups(Loop *loop, bool synthesizes);
Bound count_by_potential(Loop *loop, Term potential); // which falls in each iteration
Bound count_by_growth(Loop *loop);
Bound count_by_support(Loop *loop);
Bound count_by_unrolling(Loop *loop, size_t limit);
Bound count_by_running(Loop *loop);
Bound count_by_moving_limit(Loop *loop);
Bound count_passes(Loop *loop, Formula guard); // through a point of its walk, for one entry
Terms candidate_potentials(Loop *loop);

// From stated.c.

// What a comment states for the loop, unless `proved`, which may be null, is as good.
Bound with_stated_iterations(Loop *loop, Bound proved);

// From amortize.c.

// How many times something happens in one iteration of a loop, be that whole or the last. The
// definition, with the iteration's guard, allows the weight to be that number.
typedef struct {
  Term weight;
  Formula definition;
} Tally;

Tally tally_at(Logic *logic, Term weight, Formula guard); // max(0, weight), if the run gets there
Tally tally_add(Logic *logic, Tally left, Tally right);   // `left` may be zeroed

// On the sum of a tally for one entry of the loop. `leak` is null unless the tally is always at
// most the potential's fall plus that constant.
typedef struct {
  Bound total;
  Potential potential;
  Term leak;
} Amortized;

// `once` bounds the tally in one iteration. The total is null if no potential was found.
Amortized amortize(Loop *loop, Tally tally, Potentials candidates, Bound once);

// On the sum of max(0, term) over the arrivals at the head, for a term over the state that is at
// most `top` wherever it counts. Null unless it moves steadily.
Bound triangular_sum(Loop *loop, Term term, Bound top);

// From naming.c.

// A loop's head, or the moment before a call.
typedef struct {
  IrSite site;
  Transition state; // in the function's walk
  Loop *moving;     // null, or the loop at whose head it is in any iteration, from that state on
  Loop *around;     // the loop that it stands in, which may be the function
  const Transition *inside; // the state in that loop's own walk; may be null
} Moment;

Moment moment_of_loop(Loop *loop, const LoopVisit *visit, bool is_entry);

// On a term over the vocabulary at that moment, with names for what the inputs do not bound. It may
// hold symbols of a loop's own walk. It is a failure only if the term may be infinite.
Bound name_term(Counting *counting, const Moment *moment, Term term);

// Like require, but the premise may speak of values at that moment.
Bound name_premise(Counting *counting, const Moment *moment, Formula formula);

// A premise about values is shown only with a partial bound, so a full one with it is a failure.
Bound without_stray_premise(Counting *counting, Bound bound);

// From charges.c.

Bound charge_for(Counting *counting, Charge charge, Terms operands);

// From blame.c.

// What a term may be that is known least, or null.
const Symbol *unknown_source(Logic *logic, Term term);
ValueSource source_of_failure(Reason failure); // of a search for a value's bound
Bound explain_loop(Loop *loop, Bound attempt); // the attempt is a failure, or null
