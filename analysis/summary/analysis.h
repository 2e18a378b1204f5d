// The analysis of one function, given summaries of those that it calls. Methods are taken up one
// after another, cheapest first, and only while something is still open.
#pragma once

#include "interface.h"
#include "policy.h"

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
  // Its own budget, with the methods that it has taken up. What is done for it afterwards, such as
  // its interface, has a budget apart but the same methods.
  Effort effort;
  Budget *costing; // for its bounds
  int64_t work_on_bounds;
} Analysis;

Analysis *analyze_function(Logic *logic, const Options *options, const Callees *callees,
                           const Promoted *promoted);

// For what is done for an analysis once it is over.
Effort effort_after(const Analysis *analysis, Task task);

// Finds the checks in the latest walk, and decides those that are still open in the name of
// `method`. The first call also tells which are preconditions.
void decide_checks(Analysis *analysis, Method method, Effort effort);
bool has_open_check(const Analysis *analysis);
bool has_open_loop(Analysis *analysis); // one whose star is not closed

// Gives each open check its reason and its hints.
void explain_checks(Analysis *analysis);
void find_hints(Analysis *analysis, Check *check, Effort effort);

// Whether an assertion or a call stands before any loop or call, and `reads` holds nothing but
// inputs that are unwritten since entry, and temporaries made from those.
bool stands_at_entry(const FunctionModel *model, const Visit *visit, Bitset reads);
bool follows_a_loop(const FunctionModel *model, IrBlockId block); // or stands in one

// Strengthens the model's invariants by what is inductive over the whole function. True if it did.
bool infer_invariants(Analysis *analysis, Effort effort);
bool infer_polynomials(Analysis *analysis, Effort effort);

// Of the loops' bodies and the open checks.
Survey survey_of_open_work(Analysis *analysis);

// For the stages that tell paths apart. Each is false if its method can add nothing here.
bool serves_checks(Analysis *analysis);
bool may_have_phases(Analysis *analysis);
bool may_have_paths(Analysis *analysis);
bool prepare_congruences(Analysis *analysis, Effort effort);
bool prepare_partitions(Analysis *analysis, Effort effort);

// What callers are to know, cut down to a size that they can afford.
Summary export_summary(Analysis *analysis);
