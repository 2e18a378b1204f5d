// Strengthening the wedge that a model picks out of a formula, after Kincaid, Cyphert, Breck and
// Reps, "Non-linear Reasoning for Invariant Synthesis". Symbols and monomials are its coordinates.
//
// Each inference becomes a lemma, premises implying conclusion, that is valid by itself. So the
// model only picks the premises, and no choice made here can make an answer wrong.
#pragma once

#include "solver.h"

#include "summa/ideal.h"

typedef struct {
  Solver *solver;
  Logic *logic;
  Arena *arena;       // for what does not outlive the round
  Formulas atoms;     // true in the model
  Symbols symbols;    // those in the atoms and in the watched terms
  Terms products;     // likewise
  Map noted;          // those two, by term id
  bool is_eager;      // it takes the lemmas that the model keeps too
  Formulas equations; // the atoms that generate the ideal
  Ideal ideal;
  Map values;           // by the hash of a monomial
  Formulas lemmas;      // that the model breaks
  Formulas supporting;  // that it keeps, and whose conclusions are among the atoms
  Formulas conclusions; // of all lemmas, when it is eager
} Saturation;

// Of the implicant of the solver's model.
Saturation saturation_open(Solver *solver, Arena *arena);
bool add_atom(Saturation *saturation, Formula atom); // false unless it is a new atom
void generate_ideal(Saturation *saturation, Bitset eliminated);

// A monomial that the solver does not know is given its true value.
Rational model_value(Saturation *saturation, Polynomial polynomial);

// Whether the model gives a product, or a function, the value that its operands call for.
bool is_exact(Saturation *saturation, Monomial monomial);
bool is_exact_function(Saturation *saturation, const Symbol *symbol);
Term true_value(Saturation *saturation, const Symbol *symbol); // of a function; null if too large
bool is_function(const Symbol *symbol);                        // a power, a logarithm or a sequence
bool has_functions(const Saturation *saturation); // or any operation whose axioms are not exact

// Whether all that an atom does is compare the term with some constant `end`.
bool bounds_by_constant(Saturation *saturation, Formula atom, Term term, Rational *end);

Term kept_term(Saturation *saturation, Polynomial polynomial); // that outlives the round
Formula premises_of(Saturation *saturation, Sources sources);

// Whether a lemma with this conclusion would be taken.
bool is_wanted(Saturation *saturation, FormulaKind kind, Polynomial conclusion);
void conclude(Saturation *saturation, Formula premises, Sources sources, FormulaKind kind,
              Polynomial conclusion);

// Applies a rule, if the model meets its premises.
void infer(Saturation *saturation, Formula premises, Formula conclusion);

// The rules, by what they are about. All but the first need the ideal.
void apply_function_rules(Saturation *saturation);
void apply_division_rules(Saturation *saturation);
void apply_product_rules(Saturation *saturation);

void apply_every_rule(Saturation *saturation); // once, eagerly

// These add atoms that follow from the others by linear arithmetic, at some cost. True if any.
bool add_implied_equations(Saturation *saturation);
bool add_implied_bounds(Saturation *saturation);

// A linear formula whose models meet the atoms, and have their products and functions right.
Formula exact_neighbours(Saturation *saturation);
