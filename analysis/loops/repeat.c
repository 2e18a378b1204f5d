// Other ways to write the star of one path p: as 1 + p p*, where the later iterations know what an
// earlier one leaves behind, and as (p p)* (1 + p), which undoes a swap or a change of sign.
#include "refine.h"

enum { MAX_PAIRED_SIZE = 60, MAX_PEELED_TERMS = 12 };

Transition transition_optional(const Vocabulary *vocabulary, Transition transition) {
  return transition_choice(vocabulary, transition, transition_identity(vocabulary));
}

// How many of the variables that the body reads are left with no closed form.
static size_t count_unsolved(const Vocabulary *vocabulary, const Survey *read, Star star) {
  size_t count = 0;
  for (size_t i = 0; i < vocabulary->count; i++) {
    const Symbol *symbol = term_symbol(vocabulary->logic, star.transition.values[i]);
    count += symbol && symbol->kind == SYMBOL_FREE && symbol->origin.kind == ORIGIN_LOOP &&
             survey_has(read, vocabulary->symbols[i]);
  }
  return count;
}

// The affine equations that hold of the state after the body.
static Formula aftermath(const Vocabulary *vocabulary, Transition body, const Survey *read) {
  Logic *logic = vocabulary->logic;
  Substitution after = substitution_of_values(vocabulary, body.values, false);
  Terms symbols = survey_variables(read, MAX_PEELED_TERMS), values = {0};
  for (size_t i = 0; i < symbols.count; i++)
    vector_push(logic->arena, &values, substitute_term(&after, symbols.items[i]));
  Solver *solver = solver_open(logic);
  solver_assert(solver, body.guard);
  Formula equations = constraints_formula(logic, affine_hull(logic, solver, values), symbols);
  if (solver_entails(solver, equations)) equations = formula_truth(logic, true);
  solver_close(solver);
  return equations;
}

Transition repeat_path(const Vocabulary *vocabulary, Transition body, uint32_t site,
                       bool *is_rewritten) {
  Logic *logic = vocabulary->logic;
  Effort effort = logic_effort(logic);
  Survey read = survey_of_transition(vocabulary, body);
  Star plain = transition_star(vocabulary, body, site, effort);
  size_t unsolved = count_unsolved(vocabulary, &read, plain);
  if (unsolved == 0) return plain.transition;

  Formula settled = aftermath(vocabulary, body, &read);
  Transition later = {formula_and(logic, body.guard, settled), body.values};
  Star rest = formula_is_true(settled) ? plain : transition_star(vocabulary, later, site, effort);
  if (count_unsolved(vocabulary, &read, rest) < unsolved) {
    *is_rewritten = true;
    return transition_optional(vocabulary, transition_sequence(vocabulary, body, rest.transition));
  }
  if (read.size > MAX_PAIRED_SIZE) return plain.transition;
  Star pairs =
      transition_star(vocabulary, transition_sequence(vocabulary, body, body), site, effort);
  if (count_unsolved(vocabulary, &read, pairs) >= unsolved) return plain.transition;
  *is_rewritten = true;
  return transition_sequence(vocabulary, pairs.transition, transition_optional(vocabulary, body));
}
