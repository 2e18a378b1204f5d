// A loop that ends within a few iterations is those iterations, one after another.
#include "count.h"

#include "summa/smt.h"

enum { MAX_ITERATIONS = 64, MAX_UNROLLED_SIZE = 700, MAX_CONTEXT_SIZE = 300, MAX_PRODUCTS = 16 };

typedef VECTOR(Transition) Steps;

// The solver is asked after 1, 2, 4, ... iterations whether there can be another.
static bool is_checkpoint(size_t iterations) { return (iterations & (iterations - 1)) == 0; }

// Where products feed divisions or wrap around, the solver's numbers grow without end, and it does
// not count that work.
static bool is_intractable(const Survey *survey) {
  bool divides = false;
  for (size_t i = 0; i < survey->symbols.count; i++)
    divides |= survey->symbols.items[i]->kind > SYMBOL_IF;
  return survey->products.count > (divides ? 1 : MAX_PRODUCTS);
}

// Step i has the state after i iterations, and the guard of the last of them. Empty if the loop may
// go on past the last step.
static Steps all_steps(const Vocabulary *vocabulary, Transition body, Transition entry) {
  Logic *logic = vocabulary->logic;
  Formula truth = formula_truth(logic, true);
  Terms focus = {0};
  for (size_t i = 0; i < vocabulary->count; i++)
    if (entry.values[i]) vector_push(logic->arena, &focus, entry.values[i]);
  Solver *solver = solver_open(logic);
  solver_assert(solver, formula_slice(logic, entry.guard, focus, MAX_CONTEXT_SIZE));
  Steps steps = {0};
  Survey whole = {.logic = logic};
  Transition step = {truth, entry.values};
  bool has_ended = false, is_last = false;
  while (!has_ended && !is_last) {
    vector_push(logic->arena, &steps, step);
    step = transition_sequence(vocabulary, (Transition){truth, step.values}, body);
    survey_formula(&whole, step.guard);
    survey_values(&whole, vocabulary, step.values);
    if (is_intractable(&whole)) break;
    is_last = steps.count > MAX_ITERATIONS || whole.size > MAX_UNROLLED_SIZE ||
              budget_exhausted(logic->budget);
    solver_assert(solver, step.guard);
    has_ended = transition_is_none(step) || ((is_last || is_checkpoint(steps.count - 1)) &&
                                             solver_check(solver) == UNSATISFIABLE);
  }
  solver_close(solver);
  return has_ended ? steps : (Steps){0};
}

bool loop_ends_soon(const Vocabulary *vocabulary, Transition body, Transition entry) {
  return all_steps(vocabulary, body, entry).count > 0;
}

Formula unroll_loop(const Vocabulary *vocabulary, Transition body, Transition entry,
                    const Term *head, Term count) {
  Logic *logic = vocabulary->logic;
  Steps steps = all_steps(vocabulary, body, entry);
  Formula later = formula_truth(logic, steps.count == 0);
  for (size_t done = steps.count; done-- > 0;) {
    Transition step = steps.items[done];
    Term now = term_integer(logic, (int64_t)done);
    Substitution at_count = {.logic = logic};
    substitution_bind(&at_count, count, now);
    Formula stops = formula_equal(logic, count, now);
    for (size_t i = 0; i < vocabulary->count; i++)
      if (head[i] && step.values[i] && substitute_term(&at_count, head[i]) != step.values[i])
        stops = formula_and(logic, stops, formula_equal(logic, head[i], step.values[i]));
    later = formula_and(logic, step.guard, formula_or(logic, stops, later));
  }
  return later;
}
