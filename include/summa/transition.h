// Transitions between states of some variables, and the three operations of a path expression.
#pragma once

#include "summa/rewrite.h"

// One symbol of ORIGIN_VARIABLE for each variable, which stands for its value before a transition.
typedef struct {
  Logic *logic;
  size_t count;
  const Term *symbols;
} Vocabulary;

// Where the guard holds, each variable gets its term. All other symbols are read existentially,
// but for those of ORIGIN_VARIABLE outside the vocabulary, which are constants. A transition may
// allow more than the program does, never less.
typedef struct {
  Formula guard;
  const Term *values; // null for a variable that does not matter, and all null if there is no run
} Transition;

Transition transition_identity(const Vocabulary *vocabulary);
Transition transition_none(const Vocabulary *vocabulary);
bool transition_is_none(Transition transition);

// Replaces each variable's symbol by its value, where it has one.
Substitution substitution_of_values(const Vocabulary *vocabulary, const Term *values, bool renames);

Transition substitute_transition(const Vocabulary *vocabulary, Substitution *substitution,
                                 Transition transition);
void survey_values(Survey *survey, const Vocabulary *vocabulary, const Term *values);
Survey survey_of_transition(const Vocabulary *vocabulary, Transition transition);

Transition transition_sequence(const Vocabulary *vocabulary, Transition first, Transition second);
Transition transition_choice(const Vocabulary *vocabulary, Transition left, Transition right);

// One way through a transition, and the condition on the transition's symbols that picks it.
typedef struct {
  Transition transition;
  Formula condition;
} Case;
typedef VECTOR(Case) Cases;

// At most `limit` cases that exclude each other, and together allow just what the transition does.
// They part at its choices, those that the state decides first, and at `!=` in its guard. A case
// that is shown to have no run is left out, and one keeps no choice that its guard decides.
Cases transition_cases(const Vocabulary *vocabulary, Transition transition, size_t limit);

// Whether a step does more to a variable than add what does not change: it multiplies or divides
// it, or mixes in other variables.
bool transition_scales(const Vocabulary *vocabulary, Transition body, size_t variable);

// Whether a body is small enough for its star to tell its paths apart.
bool transition_is_refinable(const Vocabulary *vocabulary, Transition body);

// Any number of iterations of a body.
typedef struct {
  Transition transition;
  Term count;     // the symbol for that number
  bool is_closed; // each value is a term in the count and the first state, so none is lost
  struct Findings *findings;
} Star;

// The product of the machines whose methods the effort has. New symbols get `site`. A variable that
// the body gives no value has none afterwards.
Star transition_star(const Vocabulary *vocabulary, Transition transition, uint32_t site,
                     Effort effort);

// Adds what the methods that are new to the star can find. False if that is nothing.
bool star_improve(Star *star, Effort effort);
