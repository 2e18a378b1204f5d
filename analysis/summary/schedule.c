#include "schedule.h"

enum { MAX_PATHS = 4, MAX_BODY_SIZE = 120, ROUNDS = 2, MAX_STEPS = 16, MAX_STEPS_SIZE = 700 };

// Iterations along one path, all with the same constants for inputs.
typedef struct {
  Star star;
  Symbols inputs;
  Terms values;
} Routine;
typedef VECTOR(Routine) Routines;

static Symbols inputs_of(const Vocabulary *vocabulary, Transition transition) {
  Survey survey = survey_of_transition(vocabulary, transition);
  Symbols inputs = {0};
  for (size_t i = 0; i < survey.symbols.count; i++) {
    const Symbol *symbol = survey.symbols.items[i];
    if (symbol->kind == SYMBOL_FREE && symbol->origin.kind == ORIGIN_INPUT && symbol->origin.text)
      vector_push(vocabulary->logic->arena, &inputs, symbol);
  }
  return inputs;
}

// Inputs with which the path can be taken. One that is zero often leaves all as it was.
static Terms typical_values(Logic *logic, Transition path, Symbols inputs) {
  Solver *solver = solver_open(logic);
  solver_assert(solver, path.guard);
  for (size_t i = 0; i < inputs.count; i++) {
    Formula is_zero = formula_atom(logic, FORMULA_ZERO, inputs.items[i]->term);
    Formula is_one = formula_equal(logic, inputs.items[i]->term, term_integer(logic, 1));
    if (!solver_entails(solver, formula_not(logic, is_one)))
      solver_assert(solver, is_one);
    else if (!solver_entails(solver, is_zero))
      solver_assert(solver, formula_not(logic, is_zero));
  }
  Terms values = {0};
  bool has_model = solver_check(solver) == SATISFIABLE;
  for (size_t i = 0; has_model && i < inputs.count; i++)
    vector_push(logic->arena, &values,
                term_constant(logic, solver_value(solver, inputs.items[i]->term)));
  solver_close(solver);
  return values;
}

static Routines find_routines(const Vocabulary *vocabulary, Transition body, IrSite site) {
  Logic *logic = vocabulary->logic;
  Cases paths = transition_cases(vocabulary, body, MAX_PATHS);
  Routines routines = {0};
  for (size_t at = 0; at < paths.count; at++) {
    Transition path = paths.items[at].transition;
    Symbols inputs = inputs_of(vocabulary, path);
    Terms values = typical_values(logic, path, inputs);
    if (values.count < inputs.count) continue;
    Substitution fixed = {.logic = logic};
    for (size_t i = 0; i < inputs.count; i++)
      substitution_bind(&fixed, inputs.items[i]->term, values.items[i]);
    Star star = transition_star(vocabulary, substitute_transition(vocabulary, &fixed, path), site,
                                logic_effort(vocabulary->logic));
    vector_push(logic->arena, &routines, (Routine){star, inputs, values});
  }
  return routines;
}

// Takes the routine after what the schedule has so far, which ends in `state`.
static void add_stretch(const Vocabulary *vocabulary, Schedule *schedule, Transition *state,
                        Routine routine) {
  Logic *logic = vocabulary->logic;
  Substitution here = substitution_of_values(vocabulary, state->values, true);
  Stretch stretch = {substitute_term(&here, routine.star.count), routine.inputs, {0}};
  for (size_t i = 0; i < routine.values.count; i++)
    vector_push(logic->arena, &stretch.values, substitute_term(&here, routine.values.items[i]));
  vector_push(logic->arena, &schedule->stretches, stretch);
  Transition next = substitute_transition(vocabulary, &here, routine.star.transition);
  *state = (Transition){formula_and(logic, state->guard, next.guard), next.values};
}

// At most one iteration, with any inputs, makes up for what the constants cannot reach.
static Routine free_step(const Vocabulary *vocabulary, Transition body) {
  Logic *logic = vocabulary->logic;
  Term count = term_fresh(logic, (Origin){ORIGIN_AUXILIARY, NULL, .site = IR_NONE},
                          range_between(rational(0), rational(1)));
  Formula is_taken = formula_atom(logic, FORMULA_NONZERO, count);
  Term *values = arena_array(logic->arena, Term, vocabulary->count);
  for (size_t i = 0; i < vocabulary->count; i++)
    if (body.values[i])
      values[i] = term_if(logic, is_taken, body.values[i], vocabulary->symbols[i]);
  Routine routine = {{{formula_implies(logic, is_taken, body.guard), values}, count, true, NULL},
                     .inputs = inputs_of(vocabulary, body)};
  for (size_t i = 0; i < routine.inputs.count; i++)
    vector_push(logic->arena, &routine.values, routine.inputs.items[i]->term);
  return routine;
}

static Formula arrives(const Vocabulary *vocabulary, const Schedule *schedule, Transition state) {
  Logic *logic = vocabulary->logic;
  const LoopVisit *visit = schedule->visit;
  Term total = term_integer(logic, 0);
  for (size_t i = 0; i < schedule->stretches.count; i++)
    total = term_add(logic, total, schedule->stretches.items[i].iterations);
  Formula same = formula_equal(logic, total, visit->count);
  for (size_t i = 0; i < vocabulary->count; i++)
    if (state.values[i] && visit->head.values[i])
      same = formula_and(logic, same, formula_equal(logic, state.values[i], visit->head.values[i]));
  return formula_if(logic, visit->reached, formula_and(logic, state.guard, same),
                    formula_atom(logic, FORMULA_ZERO, total));
}

static void add_stretches(const Vocabulary *vocabulary, Schedule *schedule, Transition *state,
                          Transition body) {
  Routines routines = find_routines(vocabulary, body, schedule->visit->loop->site);
  for (size_t round = 0; round < (routines.count > 1 ? ROUNDS : 1); round++)
    for (size_t i = 0; i < routines.count; i++)
      add_stretch(vocabulary, schedule, state, routines.items[i]);
  add_stretch(vocabulary, schedule, state, free_step(vocabulary, body));
}

// The steps that are taken come first, so that a run has one model and not many.
static void add_steps(const Vocabulary *vocabulary, Schedule *schedule, Transition *state,
                      Transition body, size_t count) {
  Logic *logic = vocabulary->logic;
  Routine step = free_step(vocabulary, body);
  for (size_t i = 0; i < count; i++) {
    add_stretch(vocabulary, schedule, state, step);
    const Stretch *steps = schedule->stretches.items;
    if (i > 0)
      state->guard =
          formula_and(logic, state->guard,
                      formula_at_most(logic, steps[i].iterations, steps[i - 1].iterations));
  }
}

bool schedule_loop(Analysis *analysis, const LoopVisit *visit, Pace pace, Schedule *schedule) {
  Logic *logic = analysis->logic;
  const Vocabulary *vocabulary = &analysis->model->vocabulary;
  const Region *region = &analysis->regions[visit->loop->index];
  Transition body = region->walk.end;
  Survey survey = survey_of_transition(vocabulary, body);
  bool helps = pace == IN_STRETCHES ? inputs_of(vocabulary, body).count > 0
                                    : !region->star.is_closed && survey.products.count == 0;
  if (!helps || survey.size > MAX_BODY_SIZE) return false;
  *schedule = (Schedule){.visit = visit, .before = survey_of_transition(vocabulary, visit->entry)};
  Transition state = {formula_truth(logic, true), visit->entry.values};
  size_t steps = MAX_STEPS_SIZE / survey.size;
  if (pace == IN_STRETCHES)
    add_stretches(vocabulary, schedule, &state, body);
  else
    add_steps(vocabulary, schedule, &state, body, steps < MAX_STEPS ? steps : MAX_STEPS);
  schedule->formula = arrives(vocabulary, schedule, state);
  schedule->own =
      survey_of_formula(logic, formula_and(logic, visit->head.guard, schedule->formula));
  return true;
}

bool schedule_covers(const Schedule *schedule, const Symbol *symbol) {
  return symbol->origin.kind == ORIGIN_INPUT && survey_has(&schedule->own, symbol->term) &&
         !survey_has(&schedule->before, symbol->term);
}

// An input of a callee has the site of the call, which is not where a run takes it.
static bool is_own_input(const IrFunction *function, IrSite site) {
  for (size_t block = 0; block < function->blocks.count; block++)
    for (size_t i = 0; i < function->blocks.items[block].instructions.count; i++) {
      const IrInstruction *instruction = &function->blocks.items[block].instructions.items[i];
      if (instruction->opcode == IR_INPUT && instruction->site == site) return true;
    }
  return false;
}

NamedValue hinted_value(Analysis *analysis, const Symbol *input, Rational value) {
  return (NamedValue){.name = input->origin.text,
                      .value = rational_string(analysis->logic->arena, value),
                      .has_site = input->origin.kind == ORIGIN_INPUT &&
                                  is_own_input(analysis->model->function, input->origin.site),
                      .site = input->origin.site};
}

void schedule_inputs(Analysis *analysis, const Schedule *schedule, Solver *solver,
                     NamedValues *inputs) {
  for (size_t at = 0; at < schedule->stretches.count; at++) {
    Stretch stretch = schedule->stretches.items[at];
    int64_t iterations;
    if (!rational_to_int(solver_value(solver, stretch.iterations), &iterations)) return;
    for (size_t i = 0; iterations > 0 && i < stretch.inputs.count; i++) {
      NamedValue input = hinted_value(analysis, stretch.inputs.items[i],
                                      solver_value(solver, stretch.values.items[i]));
      input.repeats = (uint64_t)iterations - 1;
      vector_push(analysis->logic->arena, inputs, input);
    }
  }
}
