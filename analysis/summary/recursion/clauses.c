// A clause stands for the runs that make one set of calls. A call in a loop is no premise: the
// constraint has its summary, like that of every other call.
#include "clauses.h"

#include "component.h"

enum { MAX_CLAUSES = 24, MAX_CALLS = 8, MAX_SIZE = 900, MAX_ARITY = 12 };

typedef struct {
  Logic *logic;
  const Callees *callees;
  HornClauses *clauses;
  Map offsets; // of the predicates of each callee's clauses that are included, by their address
} Builder;

typedef struct {
  Formula guard;
  HornAtom atom;
} Premise;
typedef VECTOR(Premise) Premises;

static Builder new_builder(Logic *logic, const Callees *callees) {
  return (Builder){logic, callees, .clauses = arena_new(logic->arena, HornClauses)};
}

static size_t include_clauses(Builder *builder, const HornClauses *other) {
  Arena *arena = builder->logic->arena;
  size_t offset = builder->clauses->arities.count;
  if (map_get_index(&builder->offsets, (uintptr_t)other, &offset)) return offset;
  map_put_index(arena, &builder->offsets, (uintptr_t)other, offset);
  for (size_t i = 0; i < other->arities.count; i++)
    vector_push(arena, &builder->clauses->arities, other->arities.items[i]);
  for (size_t i = 0; i < other->count; i++) {
    HornClause clause = other->items[i];
    if (clause.premises.count) vector_detach(arena, &clause.premises);
    clause.conclusion.predicate += offset;
    for (size_t j = 0; j < clause.premises.count; j++) clause.premises.items[j].predicate += offset;
    vector_push(arena, builder->clauses, clause);
  }
  return offset;
}

static HornAtom atom_of(Logic *logic, size_t predicate, Terms inputs, Terms outputs) {
  HornAtom atom = {.predicate = predicate};
  for (size_t i = 0; i < inputs.count + outputs.count; i++)
    vector_push(logic->arena, &atom.arguments,
                i < inputs.count ? inputs.items[i] : outputs.items[i - inputs.count]);
  return atom;
}

// The summary of a call that can be a premise, or null.
static const Summary *defined_callee(const Callees *callees, const FunctionModel *model,
                                     const Visit *visit) {
  if (!visit->returning || model->nest.innermost[visit->block]->depth > 0) return NULL;
  const Summary *summary = callee_summary(callees, model->function, visit->instruction);
  return summary && summary->clauses &&
                 summary->clauses->arities.items[summary->predicate] ==
                     visit->operands.count + summary->procedure.outputs.count
             ? summary
             : NULL;
}

// Of the first `count` visits.
static Premises find_premises(Builder *builder, const FunctionModel *model, const Walk *walk,
                              size_t count) {
  Premises premises = {0};
  for (size_t i = count; i-- > 0 && premises.count < MAX_CALLS;) {
    const Visit *visit = &walk->visits.items[i];
    const Summary *summary = defined_callee(builder->callees, model, visit);
    if (!summary) continue;
    size_t predicate = include_clauses(builder, summary->clauses) + summary->predicate;
    HornAtom atom = atom_of(builder->logic, predicate, visit->operands,
                            call_results(visit, &summary->procedure));
    vector_push(builder->logic->arena, &premises, (Premise){visit->state.guard, atom});
  }
  return premises;
}

// A run that meets both a call's guard and that of a later point made that call, and it returned.
// False if the sets of calls are too many to list.
static bool add_clauses(Builder *builder, Formula guard, Premises premises, HornAtom conclusion) {
  Logic *logic = builder->logic;
  logic_enter(logic, effort_without(logic_effort(logic), ALL_METHODS));
  Solver *solver = solver_open(logic);
  solver_assert(solver, guard);
  for (size_t i = 0; i < premises.count; i++)
    solver_watch(solver, term_if(logic, premises.items[i].guard, term_integer(logic, 1),
                                 term_integer(logic, 0)));
  Answer answer;
  while ((answer = solver_check(solver)) == SATISFIABLE && builder->clauses->count < MAX_CLAUSES) {
    HornClause clause = {.conclusion = conclusion};
    Formula calls = formula_truth(logic, true);
    for (size_t i = premises.count; i-- > 0;) {
      Premise each = premises.items[i];
      bool is_made = solver_holds(solver, each.guard);
      if (is_made) vector_push(logic->arena, &clause.premises, each.atom);
      calls = formula_and(logic, calls, is_made ? each.guard : formula_not(logic, each.guard));
    }
    clause.constraint = without_functions(logic, formula_and(logic, guard, calls));
    vector_push(logic->arena, builder->clauses, clause);
    solver_assert(solver, formula_not(logic, calls));
  }
  solver_close(solver);
  logic_leave(logic);
  return answer == UNSATISFIABLE;
}

static bool are_small(Logic *logic, const HornClauses *clauses) {
  Survey survey = {.logic = logic};
  for (size_t i = 0; i < clauses->count; i++) survey_formula(&survey, clauses->items[i].constraint);
  return clauses->count <= MAX_CLAUSES && survey.size <= MAX_SIZE;
}

static bool define(Builder *builder, size_t predicate, const FunctionModel *model,
                   const Walk *walk) {
  Logic *logic = builder->logic;
  if (transition_is_none(walk->end)) return true;
  Terms inputs = {0}, outputs = {0};
  Formula guard = walk->end.guard;
  for (size_t i = 0; i < model->promoted->inputs.count; i++)
    vector_push(logic->arena, &inputs, model->entry[model->promoted->inputs.items[i]]);
  for (size_t i = 0; i < model->promoted->outputs.count; i++) {
    vector_push(logic->arena, &outputs, term_auxiliary(logic));
    guard = formula_and(logic, guard,
                        formula_equal(logic, outputs.items[i],
                                      walk->end.values[model->promoted->outputs.items[i]]));
  }
  return inputs.count + outputs.count <= MAX_ARITY &&
         survey_of_formula(logic, guard).size <= MAX_SIZE &&
         add_clauses(builder, guard, find_premises(builder, model, walk, walk->visits.count),
                     atom_of(logic, predicate, inputs, outputs)) &&
         are_small(logic, builder->clauses);
}

static size_t arity_of(const FunctionModel *model) {
  return model->promoted->inputs.count + model->promoted->outputs.count;
}

void define_members(const Component *component, Summary **summaries, Effort effort) {
  Logic *logic = component->logic;
  logic_enter(logic, effort);
  Builder builder = new_builder(logic, component->callees);
  map_put_index(logic->arena, &builder.offsets, (uintptr_t)builder.clauses, 0);
  Procedure *procedures = arena_array(logic->arena, Procedure, component->count);
  for (size_t i = 0; i < component->count; i++) {
    vector_push(logic->arena, &builder.clauses->arities, arity_of(component->members[i].model));
    summaries[i]->clauses = builder.clauses;
    summaries[i]->predicate = i;
    procedures[i] = summaries[i]->procedure;
  }
  bool is_defined = true;
  for (size_t i = 0; is_defined && i < component->count; i++)
    is_defined =
        define(&builder, i, component->members[i].model, walk_member(component, i, procedures));
  for (size_t i = 0; i < component->count; i++)
    if (!is_defined || component->members[i].is_exact) summaries[i]->clauses = NULL;
  logic_leave(logic);
}

bool has_call_with_clauses(Analysis *analysis) {
  const Walk *walk = &analysis->regions[0].walk;
  for (size_t i = 0; has_open_check(analysis) && i < walk->visits.count; i++)
    if (defined_callee(analysis->callees, analysis->model, &walk->visits.items[i])) return true;
  return false;
}

bool clauses_exclude(Analysis *analysis, const Check *check) {
  Logic *logic = analysis->logic;
  const Walk *walk = &analysis->regions[0].walk;
  Survey failure = survey_of_formula(logic, check->failure);
  if (!check->first || check->result.state != CHECK_OPEN || failure.size > MAX_SIZE ||
      !survey_has_origin(&failure, ORIGIN_CALL))
    return false;
  Builder builder = new_builder(logic, analysis->callees);
  Premises premises =
      find_premises(&builder, analysis->model, walk, (size_t)(check->first - walk->visits.items));
  logic_enter(logic, logic_share(logic, work_for(analysis->options, TASK_HORN_CHECK)));
  bool excludes =
      premises.count > 0 &&
      add_clauses(&builder, check->failure, premises, (HornAtom){.predicate = HORN_FALSE}) &&
      horn_is_solvable(logic, builder.clauses);
  logic_leave(logic);
  return excludes;
}

void inherit_from_recursion(Analysis *analysis, Summary *summary) {
  Logic *logic = analysis->logic;
  const FunctionModel *model = analysis->model;
  const Walk *walk = &analysis->regions[0].walk;
  bool has_clauses = false;
  for (size_t i = 0; summary->procedure.outputs.count > 0 && i < walk->visits.count; i++) {
    const Visit *visit = &walk->visits.items[i];
    if (!visit->returning) continue;
    const Summary *callee = callee_summary(analysis->callees, model->function, visit->instruction);
    if (!callee || callee->is_provisional) return;
    if (callee->method > summary->method) summary->method = callee->method;
    has_clauses |= defined_callee(analysis->callees, model, visit) != NULL;
  }
  Builder builder = new_builder(logic, analysis->callees);
  vector_push(logic->arena, &builder.clauses->arities, arity_of(model));
  if (has_clauses && define(&builder, 0, model, walk)) summary->clauses = builder.clauses;
}
