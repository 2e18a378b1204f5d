// Deciding formulas. The solver sees linear integer arithmetic, in which each product of symbols
// is one more integer, and operations are known by their axioms. What else it knows of them comes
// as lemmas, where the effort's methods allow. So "unsatisfiable" is always right, but a model may
// give a product or a power a value that it cannot have.
#pragma once

#include "summa/term.h"

typedef struct Solver Solver;
typedef enum { UNSATISFIABLE, SATISFIABLE, UNDECIDED } Answer;

// Several may be open at once.
Solver *solver_open(Logic *logic);
void solver_close(Solver *solver);

void solver_assert(Solver *solver, Formula formula);
void solver_watch(Solver *solver, Term term); // so that models respect what its symbols mean
void solver_push(Solver *solver);
void solver_pop(Solver *solver);

// Lets each check work much longer on lemmas, where a proof is expected and not a model.
void solver_insist(Solver *solver);

// Undecided when the effort's query limit is reached, or its budget runs out.
Answer solver_check(Solver *solver);

// Whether what is asserted is shown to imply the formula. Leaves no model.
bool solver_entails(Solver *solver, Formula formula);

// These read the model of the last check, which was satisfiable, with no pop since. They are
// meaningful for what was asserted or watched.
Rational solver_value(Solver *solver, Term term);
bool solver_holds(Solver *solver, Formula formula);

// Atoms that the model satisfies, and that imply all that is asserted, and fix the branch of each
// choice in it and in the watched terms. None is FORMULA_NONZERO. The ends of symbols' ranges are
// among them where they are small, so the ends of wide types stay out of polyhedra.
Formulas solver_implicant(Solver *solver);

// The two commonest questions, on a solver of their own.
bool formula_is_unsatisfiable(Logic *logic, Formula formula);
bool formula_entails(Logic *logic, Formula premise, Formula conclusion);
