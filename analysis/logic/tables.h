// The tables behind hash-consing, what is remembered about each node, and the ways to make nodes
// that only this folder may use.
#pragma once

#include "summa/term.h"

struct Tables {
  Map terms, formulas, operations; // from a hash, or the first free key after it, to the node
  Map ranges;                      // by term id
  Map negations;                   // by formula id
  Map axioms;                      // by symbol id
  NameMap comments;                // their symbols
  struct Point *point;
  uint32_t term_count, formula_count;
  VECTOR(Effort) scopes; // only scope.c uses them
};

void scopes_start(Logic *logic);
bool scopes_are_closed(const Logic *logic);

Term find_term(Logic *logic, Polynomial polynomial); // null unless it has been made

// Gives the symbol its id and its term.
const Symbol *add_symbol(Logic *logic, Symbol symbol);

// The one symbol for an operation, which is not simplified.
Term intern_operation(Logic *logic, SymbolKind kind, Formula condition, Term first, Term second,
                      Range range);

// An atom in normal form, with no use made of what its symbols mean.
Formula formula_raw_atom(Logic *logic, FormulaKind kind, Term term);

// What linear arithmetic can say of an operation, which is all unless it is non-linear. It is true
// for a free symbol, and leaves out the range.
Formula symbol_axiom(Logic *logic, const Symbol *symbol);

// A closed form such as (n*n + n) / 2 is whole on every run, but a solver that takes n*n for a
// symbol may give it any value. Axioms and lemmas claim nothing for such an operand.
Formula has_whole_value(Logic *logic, Term term);
Formula has_whole_operands(Logic *logic, const Symbol *symbol);

void smt_destroy(struct Smt *smt);
