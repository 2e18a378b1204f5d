// What the parts of the solver share. Only the files named z3* know Z3.
#pragma once

#include "summa/smt.h"

// An end of a range with more bits comes from a wide type, and is kept out of generalisations.
enum { SMALL_END_BITS = 17 };

typedef struct Backend Backend;

// One of Z3's solvers, for linear integer arithmetic over monomials.
Backend *backend_open(Logic *logic);
void backend_close(Backend *backend);
void backend_assert(Backend *backend, Formula formula);
void backend_push(Backend *backend);
void backend_pop(Backend *backend);
Answer backend_check(Backend *backend);
Rational backend_value(Backend *backend, Term monomial);

typedef struct {
  size_t asserted, watched, declared, lemmas, told;
} Scope;

struct Solver {
  Logic *logic;
  Backend *backend; // null until a check needs it
  Formulas asserted, lemmas;
  Formulas told;      // those two, and the axioms, in order
  size_t sent, depth; // how many of them and of the scopes the backend has
  Terms watched;
  Terms declared; // the monomials whose axioms were told
  Map positions;  // in `declared`, by term id; stale past a pop
  VECTOR(Scope) scopes;
  bool is_linear;     // it takes no lemmas
  int64_t patience;   // the work after which one check adds no more lemmas
  Map values, truths; // of the model, by term and formula id
  bool is_searched;   // the model came from local search, and `values` holds all of it
};

// Whether the model gives each of the term's monomials a value.
bool solver_knows(Solver *solver, Term term);

// The implicant of what was asserted, without the lemmas.
Formulas solver_bare_implicant(Solver *solver);

// Valid formulas about products and functions that the model breaks. None if it cannot be faulted.
// If there are some, `neighbours`, unless null, gets a formula whose models cannot be faulted.
Formulas broken_lemmas(Solver *solver, size_t round, Formula *neighbours);

bool solver_has_lemma(const Solver *solver, Formula lemma);
void solver_add_lemmas(Solver *solver, Formulas lemmas);
