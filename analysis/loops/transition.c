#include "summa/transition.h"

Transition transition_identity(const Vocabulary *vocabulary) {
  return (Transition){formula_truth(vocabulary->logic, true), vocabulary->symbols};
}

Transition transition_none(const Vocabulary *vocabulary) {
  Logic *logic = vocabulary->logic;
  return (Transition){formula_truth(logic, false),
                      arena_array(logic->arena, Term, vocabulary->count)};
}

bool transition_is_none(Transition transition) { return formula_is_false(transition.guard); }

Substitution substitution_of_values(const Vocabulary *vocabulary, const Term *values,
                                    bool renames) {
  Substitution substitution = {.logic = vocabulary->logic, .renames = renames};
  for (size_t i = 0; i < vocabulary->count; i++)
    if (values[i] && values[i] != vocabulary->symbols[i])
      substitution_bind(&substitution, vocabulary->symbols[i], values[i]);
  return substitution;
}

Transition substitute_transition(const Vocabulary *vocabulary, Substitution *substitution,
                                 Transition transition) {
  Term *values = arena_array(vocabulary->logic->arena, Term, vocabulary->count);
  for (size_t i = 0; i < vocabulary->count; i++)
    if (transition.values[i]) values[i] = substitute_term(substitution, transition.values[i]);
  return (Transition){substitute_formula(substitution, transition.guard), values};
}

void survey_values(Survey *survey, const Vocabulary *vocabulary, const Term *values) {
  for (size_t i = 0; i < vocabulary->count; i++)
    if (values[i]) survey_term(survey, values[i]);
}

Survey survey_of_transition(const Vocabulary *vocabulary, Transition transition) {
  Survey survey = survey_of_formula(vocabulary->logic, transition.guard);
  survey_values(&survey, vocabulary, transition.values);
  return survey;
}

Transition transition_sequence(const Vocabulary *vocabulary, Transition first, Transition second) {
  Logic *logic = vocabulary->logic;
  if (transition_is_none(first)) return first;
  Substitution after = substitution_of_values(vocabulary, first.values, true);
  for (size_t i = 0; i < vocabulary->count; i++)
    if (!first.values[i]) {
      Origin origin = {ORIGIN_AUXILIARY, NULL, .site = UINT32_MAX};
      Term symbol = vocabulary->symbols[i];
      substitution_bind(&after, symbol, term_fresh(logic, origin, term_range(logic, symbol)));
    }
  Term *values = arena_array(logic->arena, Term, vocabulary->count);
  for (size_t i = 0; i < vocabulary->count; i++)
    if (second.values[i] && (first.values[i] || second.values[i] != vocabulary->symbols[i]))
      values[i] = substitute_term(&after, second.values[i]);
  return (Transition){formula_and(logic, first.guard, substitute_formula(&after, second.guard)),
                      values};
}

Transition transition_choice(const Vocabulary *vocabulary, Transition left, Transition right) {
  Logic *logic = vocabulary->logic;
  if (transition_is_none(left)) return right;
  if (transition_is_none(right)) return left;
  Term coin = term_fresh(logic, (Origin){ORIGIN_AUXILIARY, NULL, .site = UINT32_MAX},
                         range_between(rational(0), rational(1)));
  Formula goes_left = formula_atom(logic, FORMULA_NONZERO, coin);
  Term *values = arena_array(logic->arena, Term, vocabulary->count);
  for (size_t i = 0; i < vocabulary->count; i++)
    if (left.values[i] && right.values[i])
      values[i] = term_if(logic, goes_left, left.values[i], right.values[i]);
  return (Transition){formula_if(logic, goes_left, left.guard, right.guard), values};
}
