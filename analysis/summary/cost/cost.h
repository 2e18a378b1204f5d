// Bounds on the iterations of loops and on the cost of a function, over its inputs.
//
// Terms, guards and visits here are those of the walk of the whole function. Every bound is over
// the symbols of FunctionModel.entry, and holds for every prefix of every run.
#pragma once

#include "../interface.h"
#include "bound.h"

typedef struct Costing Costing;

// It draws on the logic's budget. With none left, it still bounds plain counted loops.
Costing *costing_open(FunctionModel *model, const Region *regions, const Callees *callees);
void costing_close(Costing *costing);

// On max(0, term), whenever a run is at a point where the guard holds.
Bound upper_bound(Costing *costing, Term term, Formula guard);

// The same for each size in a bound, whose premise is established or else assumed.
Bound bound_at(Costing *costing, Bound bound, Formula guard);

// Zero if the formula holds there, with a premise if that takes one. Otherwise unknown.
Bound require(Costing *costing, Formula formula, Formula guard);

// On the jumps back to a loop's head, for one entry, once the run has been at that head.
Bound loop_iterations(Costing *costing, const IrLoop *loop);

// Makes it take a loop's iterations to be a known bound, which may name symbols of the caller's
// own.
void costing_set_iterations(Costing *costing, const IrLoop *loop, Bound iterations);

// The cost of one call of the function, its own step included.
Bound function_cost(Costing *costing);

typedef struct {
  bool (*has)(const void *context, const IrInstruction *call);
  const void *context;
} CallSet;

// How often some calls run, all together, in one call of the function.
Bound count_calls(Costing *costing, CallSet calls);

// Deep searches for a bound pay in small functions, and a large one mostly fails for what is not
// tracked. This is the part of some work that a function gets for its size.
int64_t share_of_work(const IrFunction *function, int64_t work);

// What a loop's own iterations, or a call, add up to over one call of the function.
typedef struct {
  IrSite site;
  bool is_loop;
  Bound cost;
} Portion;
typedef VECTOR(Portion) Portions;

// The best that is known of a function.
typedef struct {
  Bound total;
  Portions portions;          // the dearest
  Bound portioned;            // the total that they belong to
  Bound *iterations;          // for each loop of the nest
  bool is_open;               // dearer methods might improve it
  const struct Loop *counted; // how the latest costing counted each loop
  int64_t work;               // spent on them so far
} Costs;

// Keeps the better of each bound so far, if there is one, and what these walks give.
void improve_costs(Costs *costs, FunctionModel *model, const Region *regions,
                   const Callees *callees);

// As the user sees them, with what the model's promotion assumed.
Cost shown_cost(const FunctionModel *model, Bound total);
void show_portions(const FunctionModel *model, const Costs *costs, Cost *cost);
void show_iterations(const FunctionModel *model, const IrLoop *loop, Bound iterations,
                     LoopResult *result);
