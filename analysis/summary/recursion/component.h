// Functions that call each other, and what the methods for them share.
//
// A relation is a formula over a member's inputs and outputs that every call which returns
// satisfies. Its other symbols are read existentially.
#pragma once

#include "recursion.h"

#include "summa/hull.h"

// A call within the component, at any time that a run of its caller gets to it.
typedef struct {
  const IrInstruction *call;
  size_t caller, callee; // among the members
  Formula guard;         // over the caller's inputs
  Terms arguments;       // one for each input of the callee
  bool is_repeated;      // it stands in a loop
} Step;
typedef VECTOR(Step) Steps;

typedef struct {
  FunctionModel *model;  // never walked itself, so it rests on no hypothesis
  Terms inputs, outputs; // symbols of ORIGIN_VARIABLE
  Terms relevant;        // the first few inputs that can sway an output or a call
  Formula known;         // a relation
  Term *values;          // for each output, its value in terms of the inputs, or null
  bool is_exact;         // `known` leaves no output open
  Method method;         // the last that added to `known`, or METHOD_DIRECT
  bool has_invariants;   // its model has those of its analysis
} Member;

struct Component {
  Logic *logic;
  const Options *options;
  const Callees *callees; // outside the component
  Member *members;
  size_t count;
  Steps steps; // of all members, under what was known when they were found
  const struct Descent *descent;
  bool is_large; // too large for the methods that seldom pay on everyday code
  bool has_steps;
};

// It has no steps yet.
Component *component_create(Logic *logic, const Options *options, const Callees *callees,
                            const Promoted *members, size_t count, Effort effort);

// The position among `members` of the function that an instruction calls, or `count`.
size_t called_member(const Promoted *members, size_t count, const IrFunction *caller,
                     const IrInstruction *instruction);
size_t component_callee(const Component *component, const IrFunction *caller,
                        const IrInstruction *instruction);

// Finds the steps anew, under what is known now. Gives the size of all that the walks held.
size_t find_steps(Component *component);

// A walk of one member, in which each call of a member does what its procedure says.
const Walk *walk_member(const Component *component, size_t member, const Procedure *procedures);
const Region *known_regions(const Component *component, size_t member); // under what is known
const Walk *walk_model(const Component *component, const FunctionModel *model,
                       const Procedure *procedures);

// Between models of one function, the second of which may have more variables and blocks.
void copy_invariants(const FunctionModel *from, FunctionModel *to);

// The relation of one member's runs, where each call that they make of a member meets its
// hypothesis. There is one hypothesis for each member.
Formula unfold(const Component *component, size_t member, const Formula *hypotheses);
Formula *same_for_all(const Component *component, bool truth);

Formula relation_of_end(Logic *logic, const Member *member, Transition end);
Procedure procedure_of_relation(Logic *logic, const Member *member, Formula relation);
Procedure known_procedure(Logic *logic, const Member *member);

// A copy with existential symbols of its own, in which `symbols` are among them.
Formula formula_hiding(Logic *logic, Formula formula, Terms symbols);

// Powers, logarithms and implicit sequences are dear to reason about. A formula without the atoms
// that hold them is weaker.
bool has_function(const Survey *survey);
Formula without_functions(Logic *logic, Formula formula);

// Whether its only free symbols are among `symbols`.
bool is_over(const Survey *survey, Terms symbols);

// Between a member's symbols for its inputs and those of another model of the same function.
Substitution to_member(Logic *logic, const Member *member, const FunctionModel *model);
Substitution from_member(Logic *logic, const Member *member, const FunctionModel *model);

// The input whose variable an output is, or null.
Term input_of_output(const Member *member, size_t output);

// Whether a term over the inputs can be shown in a bound: it has names, and is no address.
bool is_quantity(const Member *member, Term term);

// The relevant inputs, then the first few outputs: the space in which hulls are taken.
Terms hull_coordinates(Logic *logic, const Member *member);

// A term over the member's inputs such that `count` is the greater of it and 0, or null.
Term determine_count(Logic *logic, const Member *member, Formula relation, Term count);

// The methods. Each gives a relation for each member, or null if it does not apply.
Formula *relations_by_tensor(Component *component);
Formula *relations_by_heights(Component *component);
Formula *relations_by_widening(Component *component);
Formula *relations_by_cases(Component *component);

// Finds the steps, and runs the methods, cheapest first, while some output is open.
void find_relations(Component *component, Effort effort);

// Gives each analysis the open checks of all members, failing where any nested call may.
void share_open_checks(Component *component, Analysis **analyses, Effort effort);

// Gives the members' provisional summaries, which `callees` must hold, the component's clauses.
void define_members(const Component *component, Summary **summaries, Effort effort);

// What a call of `member` spends anywhere below a call of `root`, with the callbacks that it may
// have been passed under the root's names.
Bound with_callbacks_of_root(const Component *component, size_t root, size_t member, Bound spent);

// A failure, with the reason why a member's recursion has none.
Bound explain_recursion(const Component *component, size_t member, bool has_depth);
