// Path expressions over a function's control-flow graph.
//
// A walk starts at a loop's head, or at the function's entry, and follows every edge but the jumps
// back, joining where paths meet. At the head of an inner loop it takes that loop's star, and goes
// on through its body. So what it knows at a point covers every time that a run gets there before
// it is back at the start, and one walk of the whole function covers every prefix of every run.
#pragma once

#include "summa/flow.h"
#include "summa/memory.h"
#include "summa/transition.h"

// What a call does if it returns.
typedef struct {
  Terms inputs; // symbols of ORIGIN_VARIABLE
  Formula guard;
  Terms outputs;
} Procedure;

// An assertion, a call, an IR_SPEND or an IR_LIMIT, just before it runs. In an irreducible graph
// one may have several visits.
typedef struct {
  const IrInstruction *instruction;
  IrBlockId block;
  Transition state;
  Terms operands;    // its arguments, or the steps spent
  Formula condition; // of an assertion
  // Of a call whose procedure was used: what that procedure's symbols stand for here.
  Substitution *returning;
} Visit;

// An inner loop, at any depth.
typedef struct {
  const IrLoop *loop;
  Transition entry; // on first getting to its head; through a side entry that is a jump back too
  Transition head;  // after `count` iterations from there
  Transition back;  // at the next jump back
  Term count;
  Formula reached; // holds exactly when the run of the walk's symbols passes this head
  // In terms of the state at entry, the count at which a test that every iteration must pass
  // fails, so the most that there can be. Null if none was seen.
  Term limit;
} LoopVisit;

// All its transitions start from the same state and share their symbols. Guards of points that no
// one path passes exclude each other. What has no visit is not reached.
typedef struct {
  VECTOR(Visit) visits;    // in the order of the graph
  VECTOR(LoopVisit) loops; // outer before inner, and earlier before later
  Formulas tests;          // the conditions of its branches
  Transition end;          // at the jump back to the start, or for the function at its return
} Walk;

typedef struct {
  // For the function it starts from FunctionModel.entry, and for a loop from the vocabulary.
  Walk walk;
  Star star; // of the walk's end; not for the function

  // What the walk rests on, to tell whether another would differ.
  Formula invariant;
  bool is_stale; // a loop in it has changed, or a later walk has shown one of its side conditions
} Region;

typedef struct {
  const Procedure *(*find)(void *context, const IrInstruction *call); // null if it may do anything
  void *context;
} Procedures;

typedef struct {
  Logic *logic;
  const Promoted *promoted;
  const IrFunction *function;
  Procedures procedures;
  IrLoopNest nest;
  Bitset *live; // at the start of each block
  Vocabulary vocabulary;
  // Each input's value at entry, as a symbol of ORIGIN_VARIABLE; null for other variables. It is
  // the vocabulary's own symbol if the input is never written.
  const Term *entry;
  // For each loop, what holds whenever a run is at its head, over the vocabulary and `entry`. It
  // starts from the forward pass, and may be strengthened between walks.
  Formula *invariants;
  const Term **constants; // for each loop, the values of the variables that are constant there
  Map proved;             // the side conditions that earlier walks have shown
  Map failures;           // and how often the solver has failed to show the others
} FunctionModel;

FunctionModel *model_function(Logic *logic, const Promoted *promoted, Procedures procedures,
                              Effort effort);

Terms entry_symbols(const FunctionModel *model); // their values at entry

// One region for each loop of the nest, so the first is the whole function. Past the budget it
// is weaker.
const Region *walk_function(FunctionModel *model, Effort effort);

// The same, after new methods or stronger invariants, but with the same procedures. It keeps what
// those do not touch, and gives `earlier` itself if that is everything.
const Region *walk_again(FunctionModel *model, const Region *earlier, Effort effort);

// The value of an expression, or whether it is not zero, with nothing known of the path.
Term expression_term(FunctionModel *model, const Term *values, const IrExpression *expression);
Formula expression_formula(FunctionModel *model, const Term *values,
                           const IrExpression *expression);

// Replaces a callee's inputs by a call's arguments, and its other symbols by fresh ones.
Substitution substitution_of_call(FunctionModel *model, const IrInstruction *call, Terms inputs,
                                  Terms arguments);

// What a call that has `returning` gives for each output of its procedure.
Terms call_results(const Visit *visit, const Procedure *procedure);

// Null unless the walk has exactly one.
const Visit *sole_visit(const Walk *walk, const IrInstruction *instruction);
const LoopVisit *sole_loop_visit(const Walk *walk, const IrLoop *loop);

Range type_range(Logic *logic, IrType type);
