#include "describe.h"

#include "facts.h"
#include "scope.h"

#include <string.h>

enum {
  MAX_SUBJECTS = 8,
  MAX_NAMES = 14,
  MAX_COMPARED = 5,
  MAX_VALUE_SIZE = 150,
  SMALL_BITS = 16,
};

static Scene new_scene(const Analysis *analysis, Formula guard, Effort whole) {
  Logic *logic = analysis->logic;
  return (Scene){logic, analysis->options, whole, .values = {.logic = logic}, .guard = guard};
}

// A variable's name for its value now, or at entry.
static const char *current_name(const FunctionModel *model, size_t variable) {
  return model->promoted->later_names[variable].path;
}

static const char *entry_name(const FunctionModel *model, size_t variable, bool may_change) {
  const char *name = model->function->variables.items[variable].name;
  may_change |= model->promoted->later_names[variable].may_change;
  return name && may_change ? string_format(model->logic->arena, "old(%s)", name) : name;
}

// False if there is no room, or if the variable has no name of its own.
static bool add_name(Scene *scene, IrVariable variable, Term symbol, const char *text, Term value,
                     bool is_subject) {
  Logic *logic = scene->logic;
  if (!text || variable.type.kind == IR_OPAQUE || name_of(scene->names, symbol) ||
      scene->names.count >= (is_subject ? MAX_SUBJECTS : MAX_NAMES) ||
      survey_of_term(logic, value).size > MAX_VALUE_SIZE)
    return false;
  for (size_t i = 0; i < scene->names.count; i++)
    if (strcmp(scene->names.items[i].text, text) == 0) return false;
  uint32_t stride = variable.type.kind == IR_POINTER ? variable.stride : 0;
  vector_push(logic->arena, &scene->names,
              (Name){symbol, text, variable.name, stride, is_subject, NULL});
  substitution_bind(&scene->values, symbol, value);
  return true;
}

static void guess_both_ways(Scene *scene, Term left, Term right) {
  Logic *logic = scene->logic;
  formulas_include(logic, &scene->guesses, formula_at_most(logic, left, right));
  formulas_include(logic, &scene->guesses, formula_at_most(logic, right, left));
}

// A flag or a status code is not a quantity, and how it compares with one is an accident.
static bool is_flag(Scene *scene, Name name) {
  Logic *logic = scene->logic;
  Range range = term_range(logic, substitute_term(&scene->values, name.symbol));
  if (range_within(range, range_between(rational(-1), rational(1)))) return true;
  for (size_t i = 0; i < scene->known.count; i++)
    if (scene->known.items[i] == formula_at_most(logic, name.symbol, term_integer(logic, 1)))
      return true;
  return false;
}

// Whether each choice in `value` ends in a constant or in `other`, as after a check for null.
static bool is_constant_or(Logic *logic, Term value, Term other) {
  const Symbol *choice = term_symbol(logic, value);
  if (value == other || !choice || choice->kind != SYMBOL_IF)
    return value == other || term_is_constant(value, NULL);
  return is_constant_or(logic, choice->operands[0], other) &&
         is_constant_or(logic, choice->operands[1], other);
}

// In a summary, how the two compare would be an accident of their types or of the layout of memory.
static bool are_unrelated(Scene *scene, Name subject, Name other) {
  Logic *logic = scene->logic;
  Term value = substitute_term(&scene->values, subject.symbol);
  Term other_value = substitute_term(&scene->values, other.symbol);
  if (value == other_value) return false;
  return (subject.stride > 1 && other.is_subject) ||
         (!term_is_constant(value, NULL) && is_constant_or(logic, value, other_value));
}

static void guess_orderings(Scene *scene, bool also_strict) {
  Logic *logic = scene->logic;
  for (size_t i = 0; i < scene->names.count && scene->names.items[i].is_subject; i++) {
    Name subject = scene->names.items[i];
    guess_both_ways(scene, term_integer(logic, 0), subject.symbol);
    for (size_t j = i + 1; j < scene->names.count && j <= i + MAX_COMPARED; j++) {
      Name other = scene->names.items[j];
      if (other.stride != subject.stride || is_flag(scene, subject) || is_flag(scene, other) ||
          term_is_constant(substitute_term(&scene->values, other.symbol), NULL) ||
          (also_strict && are_unrelated(scene, subject, other)))
        continue;
      guess_both_ways(scene, subject.symbol, other.symbol);
      if (also_strict)
        formulas_include(logic, &scene->guesses, formula_less(logic, subject.symbol, other.symbol));
      if (also_strict && !other.stride && !other.is_subject)
        formulas_include(
            logic, &scene->guesses,
            formula_at_most(logic, subject.symbol,
                            term_maximum(logic, other.symbol, term_integer(logic, 0))));
    }
  }
}

// A test that every iteration passes is, at the head, off by one step at most. Before the first
// iteration it may be off by more, if the loop never runs.
static void guess_from_tests(Scene *scene, const FunctionModel *model, const LoopVisit *visit,
                             Transition body) {
  Logic *logic = scene->logic;
  Formulas tests = formula_conjuncts(logic, body.guard), fallbacks = {0};
  Substitution next = substitution_of_values(&model->vocabulary, body.values, false);
  for (size_t i = 0; i < tests.count; i++) {
    Formula test = tests.items[i];
    if (test->kind == FORMULA_NONZERO) guess_both_ways(scene, term_integer(logic, 0), test->term);
    if (test->kind != FORMULA_NONNEGATIVE) continue;
    Range step =
        term_range(logic, term_subtract(logic, substitute_term(&next, test->term), test->term));
    bool is_small =
        step.has_low && rational_sign(step.low) < 0 && rational_bits(step.low) < SMALL_BITS;
    formulas_include(logic, &scene->guesses,
                     formula_atom(logic, FORMULA_NONNEGATIVE, term_plus(logic, test->term, 1)));
    Term slack =
        term_subtract(logic, test->term, term_constant(logic, is_small ? step.low : rational(-1)));
    formulas_include(logic, &scene->guesses, formula_atom(logic, FORMULA_NONNEGATIVE, slack));
    for (size_t j = 0; j < model->vocabulary.count; j++) {
      Term symbol = model->vocabulary.symbols[j];
      const Name *name = name_of(scene->names, symbol);
      Rational factor = term_coefficient(slack, symbol);
      Term first =
          name && name->is_subject && rational_is(rational_absolute(logic->arena, factor), 1)
              ? value_in_names(scene, visit->entry.values[j])
              : NULL;
      if (!first) continue;
      Term limit = term_add_scaled(logic, symbol, rational_negate(logic->arena, factor), slack);
      vector_push(logic->arena, &fallbacks,
                  rational_sign(factor) < 0
                      ? formula_at_most(logic, symbol, term_maximum(logic, limit, first))
                      : formula_at_most(logic, term_minimum(logic, limit, first), symbol));
    }
  }
  for (size_t i = 0; i < fallbacks.count; i++)
    formulas_include(logic, &scene->guesses, fallbacks.items[i]);
}

// Reads use up the input, as everyone knows.
static void note_input(Scene *scene) {
  const Name *now = NULL;
  for (size_t i = 0; i < scene->names.count; i++) {
    const Name *name = &scene->names.items[i];
    if (strcmp(name->variable, INPUT_LENGTH_NAME) != 0) continue;
    if (now)
      vector_push(scene->logic->arena, &scene->obvious,
                  formula_at_most(scene->logic, now->symbol, name->symbol));
    now = name;
  }
}

// So does a counter stay on one side of its start, and a tally of the constant that it starts at.
static void note_start(Scene *scene, Term symbol, Term first, Term next) {
  Logic *logic = scene->logic;
  Term step = term_subtract(logic, next, symbol);
  if (!term_is_constant(step, NULL) && !term_is_constant(first, NULL)) return;
  if (range_at_least(term_range(logic, step), rational(0)))
    vector_push(logic->arena, &scene->obvious, formula_at_most(logic, first, symbol));
  if (range_at_most(term_range(logic, step), rational(0)))
    vector_push(logic->arena, &scene->obvious, formula_at_most(logic, symbol, first));
}

// Nor does a pointer that steps through an array become null.
static void note_cursors(Scene *scene, const FunctionModel *model, Transition body) {
  Logic *logic = scene->logic;
  for (size_t i = 0; i < model->vocabulary.count; i++) {
    Term symbol = model->vocabulary.symbols[i];
    const Name *name = name_of(scene->names, symbol);
    if (name && name->is_subject && name->stride &&
        (name->stride == 1 || term_is_constant(term_subtract(logic, body.values[i], symbol), NULL)))
      vector_push(logic->arena, &scene->obvious,
                  formula_less(logic, term_integer(logic, 0), symbol));
  }
}

// Those that the loop's tests read come last, so that the others are given in terms of them.
static void name_loop_variables(Scene *scene, const FunctionModel *model, const LoopVisit *visit,
                                Transition body) {
  const IrVariable *variables = model->function->variables.items;
  const Term *symbols = model->vocabulary.symbols;
  Survey tests = {.logic = scene->logic}, entering = tests;
  Formulas parts = formula_conjuncts(scene->logic, body.guard),
           context = formula_conjuncts(scene->logic, model->invariants[visit->loop->index]);
  for (size_t i = 0; i < parts.count; i++) {
    bool is_test = parts.items[i]->term != NULL;
    for (size_t j = 0; j < context.count; j++) is_test &= context.items[j] != parts.items[i];
    if (is_test) survey_formula(&tests, parts.items[i]);
  }
  Survey read = survey_of_formula(scene->logic, body.guard);
  for (size_t pass = 0; pass < 3; pass++)
    for (size_t i = 0; i < model->vocabulary.count; i++) {
      if (!visit->head.values[i] || !body.values[i] || body.values[i] == symbols[i]) continue;
      bool counts = term_is_constant(term_subtract(scene->logic, body.values[i], symbols[i]), NULL);
      if ((size_t)counts + survey_has(&tests, symbols[i]) != pass ||
          !add_name(scene, variables[i], symbols[i], current_name(model, i), visit->head.values[i],
                    true))
        continue;
      survey_term(&read, body.values[i]);
      survey_term(&entering, visit->entry.values[i]);
    }
  Bitset hidden = hidden_variables(model, visit->loop);
  for (size_t i = 0; i < model->vocabulary.count; i++) {
    Term value = visit->head.values[i];
    if (!value || value != visit->entry.values[i] || bitset_has(hidden, i)) continue;
    Survey own = survey_of_term(scene->logic, value);
    bool is_related = survey_has(&read, symbols[i]);
    for (size_t j = 0; j < own.symbols.count; j++)
      is_related |= survey_has(&entering, own.symbols.items[j]->term);
    if (is_related) add_name(scene, variables[i], symbols[i], current_name(model, i), value, false);
  }
  for (size_t i = 0; i < model->vocabulary.count; i++)
    if (model->entry[i] && survey_has(&entering, model->entry[i]))
      add_name(scene, variables[i], model->entry[i],
               entry_name(model, i, model->entry[i] != symbols[i] || bitset_has(hidden, i)),
               model->entry[i], false);
}

static Facts loop_facts(Analysis *analysis, const LoopVisit *visit, Effort whole) {
  Logic *logic = analysis->logic;
  const FunctionModel *model = analysis->model;
  Transition body = analysis->regions[visit->loop->index].walk.end;
  Scene scene = new_scene(analysis, visit->head.guard, whole);
  name_loop_variables(&scene, model, visit, body);
  type_names(&scene.names, model, visit->loop);
  // Counters first, so that it is the others' bounds that go unsaid.
  for (size_t at = scene.names.count; at-- > 0;)
    for (size_t i = 0; scene.names.items[at].is_subject && i < model->vocabulary.count; i++) {
      Term first = model->vocabulary.symbols[i] == scene.names.items[at].symbol
                       ? value_in_names(&scene, visit->entry.values[i])
                       : NULL;
      if (!first) continue;
      guess_both_ways(&scene, first, model->vocabulary.symbols[i]);
      note_start(&scene, model->vocabulary.symbols[i], first, body.values[i]);
    }
  guess_from_tests(&scene, model, visit, body);
  scene.known = formula_conjuncts(logic, model->invariants[visit->loop->index]);
  guess_orderings(&scene, false);
  note_input(&scene);
  note_cursors(&scene, model, body);
  return find_facts(&scene);
}

static void guess_ends(Scene *scene, Name name) {
  Logic *logic = scene->logic;
  Range range = term_range(logic, substitute_term(&scene->values, name.symbol));
  range.has_low &= rational_bits(range.low) <= SMALL_BITS;
  range.has_high &= rational_bits(range.high) <= SMALL_BITS;
  Formulas ends = formula_conjuncts(logic, formula_in_range(logic, name.symbol, range));
  for (size_t i = 0; i < ends.count; i++) formulas_include(logic, &scene->guesses, ends.items[i]);
  formulas_include(logic, &scene->guesses,
                   formula_less(logic, term_integer(logic, 0), name.symbol));
}

static Facts summary_facts(Analysis *analysis, Effort whole) {
  Logic *logic = analysis->logic;
  const FunctionModel *model = analysis->model;
  const IrVariable *variables = model->function->variables.items;
  Transition end = analysis->regions[0].walk.end;
  Scene scene = new_scene(analysis, end.guard, whole);
  Survey used = {.logic = logic};
  for (size_t i = 0; i < model->promoted->outputs.count; i++) {
    IrVariableId output = model->promoted->outputs.items[i];
    Term value = end.values[output], symbol = model->vocabulary.symbols[output];
    if (value != model->entry[output] &&
        add_name(&scene, variables[output], symbol, current_name(model, output), value, true))
      survey_term(&used, value);
  }
  size_t subjects = scene.names.count;
  if (survey_has_origin(&used, ORIGIN_LOOP) || survey_has_origin(&used, ORIGIN_CALL))
    survey_formula(&used, end.guard);
  for (size_t i = 0; i < model->promoted->inputs.count; i++) {
    IrVariableId input = model->promoted->inputs.items[i];
    Term entry = model->entry[input];
    if (survey_has(&used, entry))
      add_name(&scene, variables[input], entry, entry_name(model, input, false), entry, false);
  }
  for (size_t i = 0; i < subjects; i++) guess_ends(&scene, scene.names.items[i]);
  guess_orderings(&scene, true);
  note_input(&scene);
  return find_facts(&scene);
}

void describe_function(Analysis *analysis, FunctionResult *result) {
  Logic *logic = analysis->logic;
  Effort whole = effort_after(analysis, TASK_DESCRIPTION);
  int64_t per_scene = work_for(analysis->options, TASK_SCENE);
  if (transition_is_none(analysis->regions[0].walk.end)) {
    vector_push(logic->arena, &result->summary, "never returns");
  } else {
    logic_enter(logic, effort_within(logic->arena, whole, per_scene));
    Facts facts = summary_facts(analysis, whole);
    logic_leave(logic);
    for (size_t i = 0; i < facts.count; i++)
      vector_push(logic->arena, &result->summary, facts.items[i].text);
  }
  for (size_t i = 0; i < result->loops.count && !budget_exhausted(whole.budget); i++) {
    const LoopVisit *visit =
        sole_loop_visit(&analysis->regions[0].walk, analysis->model->nest.loops.items[i + 1]);
    logic_enter(logic, effort_within(logic->arena, whole, per_scene));
    Facts facts = visit ? loop_facts(analysis, visit, whole) : (Facts){0};
    logic_leave(logic);
    for (size_t j = 0; j < facts.count; j++)
      vector_push(logic->arena, &result->loops.items[i].invariants, facts.items[j]);
  }
}
