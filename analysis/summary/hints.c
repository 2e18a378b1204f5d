// Inputs that may fail a check, read off a model of its failure. The closed forms in that formula
// say how long each loop must run, however long that is. A hint need not be right: it is replayed.
#include "schedule.h"

#include <stdlib.h>

enum { MAX_FAILURE_SIZE = 1500, MAX_SCHEDULED_LOOPS = 4 };

// A run with small values and few iterations is the easiest to replay and to read.
typedef struct {
  int64_t limit; // 0 for none
  bool is_for_counts_alone;
} Tier;
static const Tier tiers[] = {{16, false}, {16, true}, {2000, true}, {300000, true}, {0, true}};

static Formula within_tier(Logic *logic, const Survey *survey, Tier tier) {
  Range small = range_between(rational(-tier.limit), rational(tier.limit));
  Formulas bounds = {0};
  for (size_t i = 0; tier.limit && i < survey->symbols.count; i++) {
    const Symbol *symbol = survey->symbols.items[i];
    bool is_count = symbol->origin.kind == ORIGIN_LOOP && !symbol->range.has_high;
    if (symbol->kind == SYMBOL_FREE && symbol->origin.kind != ORIGIN_LOST &&
        (is_count || !tier.is_for_counts_alone))
      vector_push(logic->arena, &bounds, formula_in_range(logic, symbol->term, small));
  }
  return formula_all(logic, bounds);
}

static int by_id(const void *left, const void *right) {
  Dimension first = (*(const Symbol *const *)left)->id,
            second = (*(const Symbol *const *)right)->id;
  return (first > second) - (first < second);
}

static bool is_scheduled(const Schedules *schedules, const Symbol *symbol) {
  for (size_t i = 0; i < schedules->count; i++)
    if (schedule_covers(&schedules->items[i], symbol)) return true;
  return false;
}

// A walk makes its symbols in the order of the run.
static NamedValues model_inputs(Analysis *analysis, Solver *solver, const Schedules *schedules) {
  Logic *logic = analysis->logic;
  Formulas atoms = solver_implicant(solver);
  Survey survey = {.logic = logic};
  for (size_t i = 0; i < atoms.count; i++) survey_formula(&survey, atoms.items[i]);
  for (size_t i = 0; i < schedules->count; i++)
    survey_term(&survey, schedules->items[i].visit->count);
  if (survey.symbols.count > 1)
    qsort((void *)survey.symbols.items, survey.symbols.count, sizeof *survey.symbols.items, by_id);
  NamedValues inputs = {0};
  for (size_t i = 0; i < survey.symbols.count; i++) {
    const Symbol *symbol = survey.symbols.items[i];
    for (size_t j = 0; j < schedules->count; j++)
      if (schedules->items[j].visit->count == symbol->term)
        schedule_inputs(analysis, &schedules->items[j], solver, &inputs);
    bool is_input = symbol->origin.kind == ORIGIN_VARIABLE || symbol->origin.kind == ORIGIN_INPUT;
    if (symbol->kind == SYMBOL_FREE && is_input && symbol->origin.text &&
        !is_scheduled(schedules, symbol))
      vector_push(logic->arena, &inputs,
                  hinted_value(analysis, symbol, solver_value(solver, symbol->term)));
  }
  return inputs;
}

static void add_hint(Analysis *analysis, Check *check, Schedules schedules) {
  Logic *logic = analysis->logic;
  Formula failure = check->failure;
  for (size_t i = 0; i < schedules.count; i++)
    failure = formula_and(logic, failure, schedules.items[i].formula);
  Survey survey = survey_of_formula(logic, failure);
  Solver *solver = solver_open(logic);
  solver_assert(solver, failure);
  Answer answer = UNSATISFIABLE;
  for (size_t i = 0; i < sizeof tiers / sizeof *tiers && answer != SATISFIABLE; i++) {
    solver_push(solver);
    solver_assert(solver, within_tier(logic, &survey, tiers[i]));
    answer = solver_check(solver);
    if (answer == SATISFIABLE)
      vector_push(logic->arena, &check->result.hints, model_inputs(analysis, solver, &schedules));
    solver_pop(solver);
  }
  solver_close(solver);
}

static Schedules schedule_loops(Analysis *analysis, const Survey *failure, Pace pace) {
  Schedules schedules = {0};
  const Walk *walk = &analysis->regions[0].walk;
  for (size_t i = 0; i < walk->loops.count && schedules.count < MAX_SCHEDULED_LOOPS; i++) {
    Schedule schedule;
    if (survey_has(failure, walk->loops.items[i].count) &&
        schedule_loop(analysis, &walk->loops.items[i], pace, &schedule))
      vector_push(analysis->logic->arena, &schedules, schedule);
  }
  return schedules;
}

void find_hints(Analysis *analysis, Check *check, Effort effort) {
  Logic *logic = analysis->logic;
  logic_enter(logic, effort);
  Survey survey = survey_of_formula(logic, check->failure);
  logic_leave(logic);
  if (survey.size > MAX_FAILURE_SIZE) return;
  // Each kind of hint has as much work, since one that is hard to find says nothing of the next.
  int64_t work = budget_left(effort.budget);
  logic_enter(logic, effort_apart(logic->arena, effort, work));
  add_hint(analysis, check, (Schedules){0});
  logic_leave(logic);
  for (Pace pace = IN_STRETCHES; pace <= STEP_BY_STEP; pace++) {
    logic_enter(logic, effort_apart(logic->arena, effort, work));
    Schedules schedules = schedule_loops(analysis, &survey, pace);
    if (schedules.count) add_hint(analysis, check, schedules);
    logic_leave(logic);
  }
}
