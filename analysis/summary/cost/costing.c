// Setting up a costing, and keeping the best of several.
#include "costing.h"

enum { MAX_SLICE_SIZE = 260, SMALL_FUNCTION = 120, LEAST_SHARE = 5 };

static int64_t size_of(const IrFunction *function) {
  size_t size = function->blocks.count;
  for (size_t i = 0; i < function->blocks.count; i++)
    size += function->blocks.items[i].instructions.count;
  return (int64_t)size;
}

int64_t share_of_work(const IrFunction *function, int64_t work) {
  int64_t size = size_of(function);
  if (size <= SMALL_FUNCTION) return work;
  return size > (int64_t)LEAST_SHARE * SMALL_FUNCTION ? work / LEAST_SHARE
                                                      : work * SMALL_FUNCTION / size;
}

static void note_owner(Costing *costing, Term term, const LoopVisit *visit) {
  const Symbol *symbol = term ? term_symbol(costing->logic, term) : NULL;
  if (symbol && symbol->kind == SYMBOL_FREE && symbol->origin.kind == ORIGIN_LOOP &&
      !map_get(&costing->owners, symbol->id))
    map_put(costing->logic->arena, &costing->owners, symbol->id, visit);
}

static bool calls_what_has_no_bound(const Costing *costing) {
  const Walk *walk = &costing->regions[0].walk;
  for (size_t i = 0; i < walk->visits.count; i++) {
    const IrInstruction *call = walk->visits.items[i].instruction;
    const Summary *summary = call->opcode == IR_CALL
                                 ? callee_summary(costing->callees, costing->model->function, call)
                                 : NULL;
    if (summary && summary->cost && summary->cost->unknown) return true;
  }
  return false;
}

static void note_visit(Costing *costing, const LoopVisit *visit) {
  vector_push(costing->logic->arena, &costing->loops[visit->loop->index].visits, visit);
  note_owner(costing, visit->count, visit);
  for (size_t i = 0; i < costing->model->vocabulary.count; i++)
    if (visit->head.values[i] != visit->entry.values[i])
      note_owner(costing, visit->head.values[i], visit);
}

Costing *costing_open(FunctionModel *model, const Region *regions, const Callees *callees) {
  Logic *logic = model->logic;
  Arena *arena = logic->arena;
  Costing *costing = arena_new(arena, Costing);
  *costing = (Costing){logic,
                       model,
                       regions,
                       callees,
                       .loops = arena_array(arena, Loop, model->nest.loops.count),
                       .is_thorough = size_of(model->function) <= SMALL_FUNCTION &&
                                      (callees->is_assuming || !model->promoted->can_assume)};
  for (size_t i = 0; i < model->nest.loops.count; i++)
    costing->loops[i] = (Loop){costing, logic, model->nest.loops.items[i], &regions[i].walk,
                               .body = regions[i].walk.end};
  for (size_t i = 0; i < model->vocabulary.count; i++) {
    map_put_index(arena, &costing->variables, model->vocabulary.symbols[i]->id, i);
    if (model->entry[i]) map_put_index(arena, &costing->inputs, model->entry[i]->id, i);
  }
  const Walk *walk = &regions[0].walk;
  for (size_t i = 0; i < walk->loops.count; i++) note_visit(costing, &walk->loops.items[i]);
  Formulas tests = loop_tests(&costing->loops[0]);
  for (size_t i = 0; i < tests.count; i++) {
    map_put(arena, &costing->tests, tests.items[i]->id, costing);
    map_put(arena, &costing->tests, formula_not(logic, tests.items[i])->id, costing);
  }
  return costing;
}

void costing_close(Costing *costing) {
  for (size_t i = 0; i < costing->model->nest.loops.count; i++) loop_close(&costing->loops[i]);
}

void costing_set_iterations(Costing *costing, const IrLoop *loop, Bound iterations) {
  costing->loops[loop->index].iterations = iterations;
}

Bound no_bound(Costing *costing, const char *why) {
  return bound_unknown(costing->logic, (Reason){.text = why});
}

// Null unless the symbol is the value at entry of an input that has a name.
static const IrVariable *input_of(Costing *costing, Dimension symbol) {
  size_t index;
  if (!map_get_index(&costing->inputs, costing->logic->symbols.items[symbol]->term->id, &index))
    return NULL;
  const IrVariable *variable = &costing->model->function->variables.items[index];
  return variable->name ? variable : NULL;
}

bool is_over_inputs(Costing *costing, Term term) {
  for (size_t i = 0; i < term->polynomial.count; i++) {
    Monomial monomial = term->polynomial.summands[i].monomial;
    for (size_t j = 0; j < monomial.degree; j++)
      if (!input_of(costing, monomial.factors[j])) return false;
  }
  return true;
}

Terms inputs_in(Costing *costing, const Survey *survey) {
  Terms inputs = {0};
  for (size_t i = 0; i < survey->symbols.count; i++)
    if (input_of(costing, survey->symbols.items[i]->id))
      vector_push(costing->logic->arena, &inputs, survey->symbols.items[i]->term);
  return inputs;
}

// Pointers count only in differences, which stay the same when all of one stride move together.
Bound size_of_inputs(Costing *costing, Term term) {
  Logic *logic = costing->logic;
  Survey survey = survey_of_term(logic, term);
  for (size_t i = 0; i < survey.symbols.count; i++) {
    const IrVariable *pointer = input_of(costing, survey.symbols.items[i]->id);
    if (pointer->type.kind != IR_POINTER) continue;
    Substitution moved = {.logic = logic};
    for (size_t j = 0; j < survey.symbols.count; j++) {
      const Symbol *other = survey.symbols.items[j];
      const IrVariable *variable = input_of(costing, other->id);
      if (variable->type.kind == IR_POINTER && variable->stride == pointer->stride)
        substitution_bind(&moved, other->term, term_plus(logic, other->term, 1));
    }
    if (substitute_term(&moved, term) != term)
      return no_bound(costing, string_format(logic->arena, "where `%s` points", pointer->name));
  }
  return bound_size(logic, term);
}

// With what is known of the counts in it: a star may not know that one stays below a constant. The
// count of a loop that a run does not reach can be taken as 0.
static Formula with_counts(Costing *costing, Formula formula, const Survey *survey) {
  Logic *logic = costing->logic;
  for (size_t i = 0; i < survey->symbols.count; i++) {
    const Symbol *symbol = survey->symbols.items[i];
    const LoopVisit *visit = map_get(&costing->owners, symbol->id);
    Bound count = visit && visit->count == symbol->term
                      ? costing->loops[visit->loop->index].iterations
                      : NULL;
    Rational most;
    if (count && !count->premise && bound_is_capped(count, &most))
      formula = formula_and(logic, formula,
                            formula_at_most(logic, symbol->term, term_constant(logic, most)));
  }
  return formula;
}

Solver *solver_around(Costing *costing, Formula guard, Term focus, Survey *survey) {
  Logic *logic = costing->logic;
  Formula near = formula_around(logic, guard, (Terms){&focus, 1, 1}, MAX_SLICE_SIZE);
  *survey = survey_of_term(logic, focus);
  survey_formula(survey, near);
  Solver *solver = solver_open(logic);
  solver_assert(solver, with_counts(costing, near, survey));
  return solver;
}

bool guard_shows(Costing *costing, Formula guard, Formula formula) {
  Logic *logic = costing->logic;
  if (formula_is_true(formula) || formula_and(logic, guard, formula) == guard) return true;
  if (budget_exhausted(logic->budget)) return false;
  Survey survey = survey_of_formula(logic, formula);
  if (survey.size > MAX_SLICE_SIZE) return false;
  Terms focus = {0};
  for (size_t i = 0; i < survey.atoms.count; i++)
    vector_push(logic->arena, &focus, survey.atoms.items[i]->term);
  Formula near = formula_slice(logic, guard, focus, MAX_SLICE_SIZE);
  return formula_entails(logic, with_counts(costing, near, &survey), formula);
}

// A bound that holds for no input says nothing.
static Bound finished(Costing *costing, Bound bound) {
  Logic *logic = costing->logic;
  if (!bound->premise || !formula_is_unsatisfiable(logic, bound->premise))
    return bound_shorten(logic, bound);
  return bound_unknown(logic, (Reason){"its loops and calls need assumptions that conflict",
                                       {costing->model->function->id, IR_NONE},
                                       false});
}

// Of two reasons, the later one comes from stronger walks.
static Bound improved(Bound old, Bound new) {
  return old && old->unknown ? new : bound_better(old, new);
}

// What is over the vocabulary alone holds for the new walks too.
static void take_over(Loop *loop, const Loop *earlier) {
  loop->iterations = earlier->iterations;
  loop->attempts = earlier->attempts;
  loop->is_settled = true;
  loop->covers = earlier->covers;
  loop->covered = earlier->covered;
  loop->potentials = earlier->potentials;
}

void improve_costs(Costs *costs, FunctionModel *model, const Region *regions,
                   const Callees *callees) {
  size_t count = model->nest.loops.count;
  int64_t left = model->logic->budget->left;
  Costing *costing = costing_open(model, regions, callees);
  if (!costs->iterations) costs->iterations = arena_array(model->logic->arena, Bound, count);
  for (size_t i = 1; costs->counted && i < count; i++)
    if (costs->counted[i].is_settled) take_over(&costing->loops[i], &costs->counted[i]);
  costs->counted = costing->loops;
  costing->is_doomed = calls_what_has_no_bound(costing);
  for (size_t i = 1; i < count; i++) {
    Loop *loop = &costing->loops[i];
    costs->iterations[i] = loop->iterations =
        improved(costs->iterations[i], count_iterations(loop));
    costing->is_doomed |= loop->is_settled && loop->iterations->unknown;
  }
  Bound before = costs->total;
  costs->total = improved(before, finished(costing, function_cost(costing)));
  if (costs->total != before) {
    costs->portions = dearest_portions(costing, costs->total);
    costs->portioned = costs->total;
  }
  costs->is_open = costing->may_improve && !costing->is_doomed;
  costs->work += left - model->logic->budget->left;
  costing_close(costing);
}
