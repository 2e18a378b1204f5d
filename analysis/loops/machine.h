// Abstract machines, after Kincaid, "Numerical Invariants via Abstract Machines". A machine is a
// class of transitions that can be raised to a power exactly. It abstracts a loop's body into that
// class, and the star is the product of all machines at one shared power.
#pragma once

#include "summa/hull.h"
#include "summa/transition.h"

typedef VECTOR(size_t) Indices;

// A loop's body, and what the machines so far have found out about it.
typedef struct {
  Logic *logic;
  const Vocabulary *vocabulary;
  Transition transition;
  Indices changed; // the variables that it may change
  Survey survey;   // of its guard and of their new values
  Term count;      // stands for the number of iterations in closed forms
  // For each changed variable, its value after `count` iterations in terms of the first state, or
  // null. A machine sets those that it finds, for the machines after it and for the star.
  Term *closed_forms;
  Solver *solver;
  Map constancy;
} Body;

typedef struct {
  Method method;
  const void *(*abstract)(Body *body); // null if it has nothing to say
  // How the state `after` relates to the first one, when `count` iterations lie between them. It
  // must hold for a count of 0 too.
  Formula (*power)(Body *body, const void *abstraction, Term count, const Term *after);
} Machine;

extern const Machine guard_machine, recurrence_machine, congruence_machine, period_machine,
    inequation_machine, matrix_machine, geometric_machine;

// Any number of iterations, as phases and nests of the body's paths. Its values are those of the
// changed variables, and then that number. Null if it would add nothing to the machines.
const Transition *refine_body(Body *body, uint32_t site);

// What that says of the state after `body->count` iterations.
Formula refined_power(Body *body, Transition refined, const Term *after);

Solver *body_solver(Body *body); // with the guard asserted
Term body_increment(Body *body, size_t variable);
Term body_growth(Body *body, Term quantity, const Term *after); // from the first state
Indices body_unsolved(Body *body); // the changed variables with no closed form

// Whether a term has the same value in every iteration.
bool body_keeps(Body *body, Term term);

// Whether a symbol is such a term, or a variable with a closed form.
bool body_has_solved(Body *body, const Symbol *symbol);

// Whether a term is a polynomial in terms that it keeps, and in variables whose closed forms are
// polynomials in the count.
bool body_knows(Body *body, Term term);

// The symbols and products in the body that it knows.
Terms body_known_terms(Body *body);

// The sum of a known term's values over the first `body->count` iterations. Null if too large.
Term body_sum(Body *body, Term known);

// A linear term over the vocabulary, and a bound on how it has grown after `body->count`
// iterations: the growth less the bound is zero, or is nonnegative.
typedef struct {
  Term quantity, growth;
  FormulaKind kind;
} Growing;
typedef VECTOR(Growing) Growings;

// The power of a machine whose abstraction is a Growings.
Formula growings_power(Body *body, const void *abstraction, Term count, const Term *after);
