// What the parts of the cost analysis share.
//
// A loop is reasoned about through its own walk, where the vocabulary stands for the state at its
// head. A term over that state is then bounded through the loop's visits in the function's walk.
#pragma once

#include "cost.h"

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

// What function_cost last charged for a loop's iterations or for a call.
typedef struct {
  const IrLoop *scope;
  Bound amount;
  bool is_per_entry; // of the scope, and not for one pass through its body
  IrSite site;
} Spending;

typedef struct Loop {
  Costing *costing;
  Logic *logic;
  const IrLoop *shape;
  const Walk *walk;
  Transition body;
  VECTOR(const LoopVisit *) visits; // in the function's walk

  Bound iterations; // null until known, and unknown while it is being sought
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
  Spending spending;

  Solver *solver; // see loop_solver
  Terms tested;   // see loop_tested
} Loop;

struct Costing {
  Logic *logic;
  FunctionModel *model;
  const Region *regions;
  const Callees *callees;
  Loop *loops;
  Map inputs, variables; // the variable for each entry symbol and each symbol of the vocabulary
  Map owners;            // the visit that made a symbol for its count or for a value at its head
  Map tests;             // the atoms that the function's walk branches on, and their negations
  Map uppers;            // the bounds that were found for terms at points
  Map moduli;            // what the function does with each: see narrowing.c
  Terms pending;         // whose upper bounds are being sought
  size_t cuts;           // how often a search was cut short by another that was under way
  size_t steps;          // spent on the outermost of them
  // Deep searches are worth their price: the function is small, and its bounds are not waiting for
  // assumptions about memory.
  bool is_thorough;
  bool is_doomed; // its cost is unknown for a cause that stronger walks would not remove
  bool may_improve;
  VECTOR(const Spending *) calls;
};

// From costing.c.

bool is_over_inputs(Costing *costing, Term term); // a polynomial in them, with no operation
Terms inputs_in(Costing *costing, const Survey *survey);
Bound size_of_inputs(Costing *costing, Term term); // unknown if it is an address
Bound no_bound(Costing *costing, const char *why);

// Whether the guard of a point in the function's walk shows the formula.
bool guard_shows(Costing *costing, Formula guard, Formula formula);
Solver *solver_around(Costing *costing, Formula guard, Term focus, Survey *survey);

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
Term loop_next(Loop *loop, Term term); // its value at the next arrival at the head
Term loop_fall(Loop *loop, Term term); // how much lower it is then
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
// Whether it is a value cut down to a narrow type, whose range is then no bound on it.
bool is_narrowing(Costing *costing, const Symbol *symbol);
bool has_narrowing(Costing *costing, Term term);

// Whether each iteration tests such a value, and does not change it. The loop's invariants and the
// solver's paths then hold its range, which would pass for a limit.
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

// The term as it would be if no operation wrapped around, and what keeps those from wrapping.
Term unwrapped(Logic *logic, Term term, Formulas *fits);

// From upper.c, parts.c and peak.c.

// The solver's answer, as terms over the inputs of which max(0, term) is at most one, or 0.
bool input_ceilings(Costing *costing, Term term, Formula guard, bool must_vary, Terms *found);

Bound upper_by_parts(Costing *costing, Term term, Formula guard);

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
Terms candidate_potentials(Loop *loop);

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

// From charge.c.

// Something that happens `times` times, at a cost of `each`, for one entry of a loop.
typedef struct {
  Loop *source;              // whose iterations it is, or null
  const struct Payer *payer; // the loops that it was summed over, outermost first
  Bound times, each;
  Bound most; // times in one iteration of the loop that it was last summed over; may be null
  Spending *spending; // follows it
} Charge;

// Makes a charge for one entry of an inner loop into one for an entry of `loop`. False, with the
// charge as it was, if that is no better than a product. `arrivals` is null, or bounds those at the
// inner loop's head for an entry of `loop`.
bool sum_charge(Loop *loop, Charge *charge, Bound arrivals);

// The sum over one entry of a call's cost, which is `stated` in the loop's own walk, and at most
// `once` at `visit`. Null if it is no better than a product.
Bound sum_visit(Loop *loop, const Visit *own, Bound stated, const Visit *visit, Bound once);

// From portions.c. It follows function_cost, which gave `total`.

Portions dearest_portions(Costing *costing, Bound total);

// From reason.c.

// That a value is not bounded, because of a symbol in it. The text is what it depends on.
Bound blame_symbol(Costing *costing, const Symbol *symbol);
Bound explain_loop(Loop *loop, Bound attempt); // the attempt is unknown, or null
Bound explain_call(Costing *costing, const IrInstruction *instruction, Bound cost, Bound here);
