// Setting up a counting, and what a bound may name.
#include "counting.h"

enum { MAX_SLICE_SIZE = 260, MAX_CONDITION_SIZE = 16 };

static void note_owner(Counting *counting, Term term, const LoopVisit *visit) {
  const Symbol *symbol = term ? term_symbol(counting->logic, term) : NULL;
  if (symbol && symbol->kind == SYMBOL_FREE && symbol->origin.kind == ORIGIN_LOOP &&
      !map_get(&counting->owners, symbol->id))
    map_put(counting->logic->arena, &counting->owners, symbol->id, visit);
}

static void note_visit(Counting *counting, const LoopVisit *visit) {
  vector_push(counting->logic->arena, &counting->loops[visit->loop->index].visits, visit);
  note_owner(counting, visit->count, visit);
  for (size_t i = 0; i < counting->model->vocabulary.count; i++)
    if (visit->head.values[i] != visit->entry.values[i])
      note_owner(counting, visit->head.values[i], visit);
}

Counting *counting_open(FunctionModel *model, const Region *regions, bool is_thorough) {
  Logic *logic = model->logic;
  Arena *arena = logic->arena;
  Counting *counting = arena_new(arena, Counting);
  *counting = (Counting){logic,
                         model,
                         regions,
                         arena_array(arena, Loop, model->nest.loops.count),
                         .field_widths = field_widths_of(model->function),
                         .is_thorough = is_thorough};
  for (size_t i = 0; i < model->nest.loops.count; i++)
    counting->loops[i] = (Loop){counting, logic, model->nest.loops.items[i], &regions[i].walk,
                                .body = regions[i].walk.end};
  for (size_t i = 0; i < model->vocabulary.count; i++) {
    map_put_index(arena, &counting->variables, model->vocabulary.symbols[i]->id, i);
    if (model->entry[i]) map_put_index(arena, &counting->inputs, model->entry[i]->id, i);
  }
  const Walk *walk = &regions[0].walk;
  for (size_t i = 0; i < walk->loops.count; i++) note_visit(counting, &walk->loops.items[i]);
  Formulas tests = loop_tests(&counting->loops[0]);
  for (size_t i = 0; i < tests.count; i++) {
    map_put(arena, &counting->tests, tests.items[i]->id, counting);
    map_put(arena, &counting->tests, formula_not(logic, tests.items[i])->id, counting);
  }
  return counting;
}

void counting_close(Counting *counting) {
  for (size_t i = 0; i < counting->model->nest.loops.count; i++) loop_close(&counting->loops[i]);
}

FunctionModel *counting_model(const Counting *counting) { return counting->model; }
const Region *counting_regions(const Counting *counting) { return counting->regions; }
Sightings counting_sightings(const Counting *counting) { return counting->sightings; }

bool counting_names_values(const Counting *counting) { return counting->names_values; }

bool counting_may_improve(const Counting *counting) {
  return counting->may_improve && !counting->is_doomed;
}

Place own_place(const Counting *counting, IrSite site) {
  return (Place){counting->model->function->id, site};
}

Loop *loop_around(const Counting *counting, IrBlockId block) {
  return &counting->loops[counting->model->nest.innermost[block]->index];
}

Bound no_bound(Counting *counting) { return bound_failure(counting->logic, (Reason){0}); }

Bound no_bound_for(Counting *counting, ValueSource source) {
  return bound_failure(counting->logic, reason_with_source(REASON_VALUE, (Place){0}, source));
}

// Null unless the symbol is the value at entry of an input that has a name.
static const IrVariable *input_of(Counting *counting, Dimension id) {
  static const IrVariable number = {.type = {.kind = IR_INTEGER}};
  const Symbol *symbol = counting->logic->symbols.items[id];
  size_t index;
  if (map_get_index(&counting->inputs, symbol->term->id, &index) ||
      (counting->is_local && map_get_index(&counting->variables, symbol->term->id, &index))) {
    const IrVariable *variable = &counting->model->function->variables.items[index];
    return variable->name || counting->is_local ? variable : NULL;
  }
  return counting->is_local && symbol->kind == SYMBOL_FREE && symbol->origin.site != IR_NONE
             ? &number
             : NULL;
}

bool is_over_inputs(Counting *counting, Term term) {
  for (size_t i = 0; i < term->polynomial.count; i++) {
    Monomial monomial = term->polynomial.summands[i].monomial;
    for (size_t j = 0; j < monomial.degree; j++)
      if (!input_of(counting, monomial.factors[j])) return false;
  }
  return true;
}

Terms inputs_in(Counting *counting, const Survey *survey) {
  Terms inputs = {0};
  for (size_t i = 0; i < survey->symbols.count; i++)
    if (input_of(counting, survey->symbols.items[i]->id))
      vector_push(counting->logic->arena, &inputs, survey->symbols.items[i]->term);
  return inputs;
}

// Pointers count only in differences, which stay the same when all of one stride move together.
Bound size_of_inputs(Counting *counting, Term term) {
  Logic *logic = counting->logic;
  Survey survey = survey_of_term(logic, term);
  for (size_t i = 0; i < survey.symbols.count; i++) {
    const IrVariable *pointer = input_of(counting, survey.symbols.items[i]->id);
    if (pointer->type.kind != IR_POINTER) continue;
    Substitution moved = {.logic = logic};
    for (size_t j = 0; j < survey.symbols.count; j++) {
      const Symbol *other = survey.symbols.items[j];
      const IrVariable *variable = input_of(counting, other->id);
      if (variable->type.kind == IR_POINTER && variable->stride == pointer->stride)
        substitution_bind(&moved, other->term, term_plus(logic, other->term, 1));
    }
    if (substitute_term(&moved, term) != term)
      return no_bound_for(counting, (ValueSource){SOURCE_POINTER, pointer->name, .site = IR_NONE});
  }
  return bound_size(logic, term);
}

// With what is known of the counts in it: a star may not know that one stays below a constant. The
// count of a loop that a run does not reach can be taken as 0.
static Formula with_counts(Counting *counting, Formula formula, const Survey *survey) {
  Logic *logic = counting->logic;
  for (size_t i = 0; i < survey->symbols.count; i++) {
    const Symbol *symbol = survey->symbols.items[i];
    const LoopVisit *visit = map_get(&counting->owners, symbol->id);
    Bound count = visit && visit->count == symbol->term
                      ? counting->loops[visit->loop->index].iterations
                      : NULL;
    Rational most;
    if (count && !count->premise && bound_is_capped(count, &most))
      formula = formula_and(logic, formula,
                            formula_at_most(logic, symbol->term, term_constant(logic, most)));
  }
  return formula;
}

Solver *solver_around(Counting *counting, Formula guard, Term focus, Survey *survey) {
  Logic *logic = counting->logic;
  Formula near = formula_around(logic, guard, (Terms){&focus, 1, 1}, MAX_SLICE_SIZE);
  *survey = survey_of_term(logic, focus);
  survey_formula(survey, near);
  Solver *solver = solver_open(logic);
  solver_assert(solver, with_counts(counting, near, survey));
  return solver;
}

bool guard_shows(Counting *counting, Formula guard, Formula formula) {
  Logic *logic = counting->logic;
  if (formula_is_true(formula) || formula_and(logic, guard, formula) == guard) return true;
  if (logic_is_exhausted(logic)) return false;
  Survey survey = survey_of_formula(logic, formula);
  if (survey.size > MAX_SLICE_SIZE) return false;
  Terms focus = {0};
  for (size_t i = 0; i < survey.atoms.count; i++)
    vector_push(logic->arena, &focus, survey.atoms.items[i]->term);
  Formula near = formula_slice(logic, guard, focus, MAX_SLICE_SIZE);
  return formula_entails(logic, with_counts(counting, near, &survey), formula);
}

static bool is_on_inputs(void *context, Formula atom) {
  Counting *counting = context;
  if (is_stated(counting->logic, atom)) return true;
  Survey survey = survey_of_formula(counting->logic, atom);
  for (size_t i = 0; i < survey.symbols.count; i++)
    if (survey.symbols.items[i]->kind == SYMBOL_FREE &&
        !map_get_index(&counting->inputs, survey.symbols.items[i]->term->id, &(size_t){0}))
      return false;
  return true;
}

bool rests_on_values(Counting *counting, Bound bound) {
  return bound && bound->premise && premise_on_inputs(counting, bound->premise) != bound->premise;
}

static bool is_test_on_inputs(void *context, Formula atom) {
  return map_get(&((Counting *)context)->tests, atom->id) && is_on_inputs(context, atom);
}

Formula premise_on_inputs(Counting *counting, Formula premise) {
  return formula_filter(counting->logic, premise, is_on_inputs, counting);
}

Formula input_condition(Counting *counting, Formula formula, bool only_tests) {
  Logic *logic = counting->logic;
  formula = formula_filter(logic, formula, only_tests ? is_test_on_inputs : is_on_inputs, counting);
  Formulas parts = formula_conjuncts(logic, formula), kept = {0};
  for (size_t i = 0; i < parts.count; i++)
    if (survey_of_formula(logic, parts.items[i]).size <= MAX_CONDITION_SIZE)
      vector_push(logic->arena, &kept, parts.items[i]);
  return formula_all(logic, kept);
}
