// Looking through terms and formulas, and making new ones from them.
#pragma once

#include "summa/term.h"

// What some terms and formulas are made of, through every operation. Start with
// `(Survey){.logic = logic}`. Each list is in the order of first meeting, operands first.
typedef struct {
  Logic *logic;
  Symbols symbols;
  Formulas atoms;
  Terms products; // the monomials of degree 2 and more
  size_t size;    // counts each shared node once
  Map seen;
} Survey;

void survey_term(Survey *survey, Term term);
void survey_formula(Survey *survey, Formula formula);
bool survey_has(const Survey *survey, Term symbol);
bool survey_has_origin(const Survey *survey, OriginKind kind); // among its free symbols
bool survey_is_nonlinear(const Survey *survey); // it holds what axioms alone do not define
const Symbol *first_of_origin(const Survey *survey, OriginKind kind); // or null
Terms survey_terms(const Survey *survey);                             // its symbols, each as a term
Terms survey_variables(const Survey *survey, size_t limit); // the first of ORIGIN_VARIABLE
Survey survey_of_term(Logic *logic, Term term);
Survey survey_of_formula(Logic *logic, Formula formula);

// Replaces symbols, all at once. Start with `(Substitution){.logic = logic}`, and bind before use.
// A term must be whole and in the range of the symbol that it replaces, on every run that matters.
typedef struct {
  Logic *logic;
  // Each free symbol that is not bound, nor of ORIGIN_VARIABLE, is replaced by a fresh copy.
  bool renames;
  // If set, the copies move to this site, and those of ORIGIN_LOOP, or of a call with no name,
  // take this origin whole.
  const Origin *origin;
  Map symbols, terms, formulas;
} Substitution;

void substitution_bind(Substitution *substitution, Term symbol, Term value);
void substitution_decide(Substitution *substitution, Formula formula, bool value);
Term substitute_term(Substitution *substitution, Term term);
Formula substitute_formula(Substitution *substitution, Formula formula);
Term term_replace(Logic *logic, Term term, Term symbol, Term value);

// A weaker formula, in which the atoms that `keeps` rejects are true.
Formula formula_filter(Logic *logic, Formula formula, bool (*keeps)(void *context, Formula atom),
                       void *context);

// A weaker formula of about the size `limit` at most, with the atoms that are nearest to `focus`
// through shared symbols. A slice is the same, but leaves a formula within the limit whole.
Formula formula_around(Logic *logic, Formula formula, Terms focus, size_t limit);
Formula formula_slice(Logic *logic, Formula formula, Terms focus, size_t limit);

// The serial form of terms and formulas that share parts. `known` symbols are written by their
// position, and the reader puts its own terms in their place. Other free symbols come back fresh,
// with no site.
void terms_write(Writer *writer, Logic *logic, Terms known, Terms terms, Formulas formulas);
// The same, but free symbols come back with all of their origin, and symbols in their order.
void terms_write_exactly(Writer *writer, Logic *logic, Terms known, Terms terms, Formulas formulas);
bool terms_read(Reader *reader, Logic *logic, Terms known, Terms *terms, Formulas *formulas);

// In full, with every symbol numbered: for tests and debugging, not for users.
const char *term_dump(Logic *logic, Term term);
const char *formula_dump(Logic *logic, Formula formula);
