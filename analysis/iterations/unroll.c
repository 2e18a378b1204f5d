// Loops that end after a few iterations, whatever their first state.
#include "counting.h"

enum { MAX_RUN = 130, MAX_UNROLLED_SIZE = 120 };

// Keeps the values that are constants, and forgets the others.
static Substitution constants_of(Loop *loop, Substitution *state, Terms variables, Terms values) {
  Substitution constants = {.logic = loop->logic};
  for (size_t i = 0; i < variables.count; i++) {
    Term value = substitute_term(state, values.items[i]);
    if (term_is_constant(value, NULL)) substitution_bind(&constants, variables.items[i], value);
  }
  return constants;
}

// Follows the tested variables from their first values, for as long as some are constants.
Bound count_by_running(Loop *loop) {
  Logic *logic = loop->logic;
  if (loop->visits.count != 1) return NULL;
  Terms variables = loop_tested(loop), next = {0}, kept = loop_kept(loop, variables);
  Formulas passed = passed_tests(loop);
  for (size_t i = 0; i < variables.count; i++)
    vector_push(logic->arena, &next, loop_next(loop, variables.items[i]));
  Substitution entry = substitution_of_values(&loop->counting->model->vocabulary,
                                              loop->visits.items[0]->entry.values, false);
  Substitution state = constants_of(loop, &entry, variables, variables);
  size_t fixed = constants_of(loop, &entry, kept, kept).symbols.count;
  for (int64_t count = 0; count <= MAX_RUN && state.symbols.count > fixed; count++) {
    bool is_decided = false;
    for (size_t i = 0; i < passed.count; i++) {
      Formula test = substitute_formula(&state, passed.items[i]);
      if (formula_is_false(test) &&
          term_is_constant(substitute_term(&state, passed.items[i]->term), NULL))
        return bound_integer(logic, count);
      is_decided |= formula_is_true(test);
    }
    if (!is_decided) break;
    state = constants_of(loop, &state, variables, next);
  }
  return NULL;
}

// If no state at the head starts so many iterations in a row, the first does not.
Bound count_by_unrolling(Loop *loop, size_t limit) {
  Logic *logic = loop->logic;
  const Vocabulary *vocabulary = &loop->counting->model->vocabulary;
  if (survey_of_formula(logic, loop->body.guard).size > MAX_UNROLLED_SIZE) return NULL;
  Transition run = loop->body;
  for (size_t count = 1; count <= limit && !logic_is_exhausted(logic); count++) {
    run = transition_sequence(vocabulary, run, loop->body);
    if (loop_excludes(loop, run.guard)) return bound_integer(logic, (int64_t)count);
  }
  return NULL;
}
