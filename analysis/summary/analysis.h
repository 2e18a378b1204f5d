// The analysis of one function, given summaries of those that it calls. Methods are taken up one
// after another, cheapest first, and only while something is still open.
#pragma once

#include "interface.h"

#include "summa/cost.h"

// An assertion of this function, a call with preconditions, or an open check of a callee.
typedef struct {
  CheckResult result;
  bool is_own;
  // From the latest walk in which it was open, over the values at entry.
  Formula reached;    // some run gets to it
  Formula failure;    // and fails it
  Formula broken;     // the same without the way there
  Reason inherited;   // a callee's reason
  const Visit *first; // at which it may fail
} Check;
typedef VECTOR(Check) Checks;

typedef struct {
  Logic *logic;
  const Options *options;
  const Callees *callees;
  FunctionModel *model;
  const Region *regions; // the latest that were walked in full
  Checks checks;
  CostSheet sheet;
  Budget budget;
  int64_t allowance; // what the budget began with
  Budget costing;    // for bounds, so that they and the checks do not starve each other
  int64_t work_on_bounds;
} Analysis;

// Leaves the logic drawing on the analysis's budget.
Analysis *analyze_function(Logic *logic, const Options *options, const Callees *callees,
                           const Promoted *promoted);

// Finds the checks in the latest walk, and decides those that are still open in the name of
// `method`. The first call also tells which are preconditions.
void decide_checks(Analysis *analysis, Method method);
bool has_open_check(const Analysis *analysis);
bool has_open_loop(Analysis *analysis); // one whose star is not closed

// Gives each open check its reason and its hints.
void explain_checks(Analysis *analysis);
void find_hints(Analysis *analysis, Check *check);

// Whether an assertion or a call stands before any loop or call, and `reads` holds nothing but
// inputs that are unwritten since entry, and temporaries made from those.
bool stands_at_entry(const FunctionModel *model, const Visit *visit, Bitset reads);
bool follows_a_loop(const FunctionModel *model, IrBlockId block); // or stands in one

// Strengthens the model's invariants by what is inductive over the whole function. True if it did.
bool infer_invariants(Analysis *analysis);
bool infer_polynomials(Analysis *analysis);

// Of the loops' bodies and the open checks.
Survey survey_of_open_work(Analysis *analysis);

// The rungs that tell paths apart. Each is false if its method can add nothing here.
bool prepare_congruences(Analysis *analysis);
bool prepare_phases(Analysis *analysis);
bool prepare_paths(Analysis *analysis);
bool prepare_partitions(Analysis *analysis);

// What callers are to know, cut down to a size that they can afford.
Summary export_summary(Analysis *analysis);
