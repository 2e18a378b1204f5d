// Walking the members of a component under hypotheses about their calls of each other.
#include "component.h"

#include <string.h>

enum { MAX_STEP_SIZE = 300, MAX_RELEVANT_INPUTS = 6, MAX_HULL_OUTPUTS = 4 };

typedef struct {
  const Component *component;
  const IrFunction *function;
  const Procedure *procedures;
} Hypotheses;

static bool is_call_of(const IrFunction *caller, const IrInstruction *instruction,
                       const IrFunction *callee) {
  if (instruction->opcode != IR_CALL || instruction->call.callee == IR_NONE) return false;
  const char *id = caller->symbols.items[instruction->call.callee].definition;
  return id && strcmp(id, callee->id) == 0;
}

size_t called_member(const Promoted *members, size_t count, const IrFunction *caller,
                     const IrInstruction *instruction) {
  size_t index = 0;
  while (index < count && !is_call_of(caller, instruction, members[index].function)) index++;
  return index;
}

size_t component_callee(const Component *component, const IrFunction *caller,
                        const IrInstruction *instruction) {
  return called_member(component->members[0].model->promoted, component->count, caller,
                       instruction);
}

static const Procedure *find_procedure(void *context, const IrInstruction *call) {
  const Hypotheses *hypotheses = context;
  const Component *component = hypotheses->component;
  size_t callee = component_callee(component, hypotheses->function, call);
  if (callee < component->count) return &hypotheses->procedures[callee];
  const Summary *summary = callee_summary(component->callees, hypotheses->function, call);
  return summary ? &summary->procedure : NULL;
}

static const Region *regions_under(const Component *component, const FunctionModel *model,
                                   const Procedure *procedures) {
  FunctionModel copy = *model;
  Hypotheses hypotheses = {component, model->function, procedures};
  copy.procedures = (Procedures){find_procedure, &hypotheses};
  copy.proved = copy.failures = (Map){0};
  return walk_function(&copy, logic_effort(copy.logic));
}

const Walk *walk_model(const Component *component, const FunctionModel *model,
                       const Procedure *procedures) {
  return &regions_under(component, model, procedures)[0].walk;
}

static const Procedure *known_procedures(const Component *component) {
  Procedure *procedures = arena_array(component->logic->arena, Procedure, component->count);
  for (size_t i = 0; i < component->count; i++)
    procedures[i] = known_procedure(component->logic, &component->members[i]);
  return procedures;
}

const Region *known_regions(const Component *component, size_t member) {
  return regions_under(component, component->members[member].model, known_procedures(component));
}

const Walk *walk_member(const Component *component, size_t member, const Procedure *procedures) {
  return walk_model(component, component->members[member].model, procedures);
}

void copy_invariants(const FunctionModel *from, FunctionModel *to) {
  Substitution renamed = {.logic = from->logic};
  for (size_t i = 0; i < from->vocabulary.count; i++) {
    substitution_bind(&renamed, from->vocabulary.symbols[i], to->vocabulary.symbols[i]);
    if (from->entry[i]) substitution_bind(&renamed, from->entry[i], to->entry[i]);
  }
  for (size_t i = 1; i < from->nest.loops.count; i++)
    for (size_t j = 1; j < to->nest.loops.count; j++)
      if (from->nest.loops.items[i]->head == to->nest.loops.items[j]->head)
        to->invariants[j] = formula_and(from->logic, to->invariants[j],
                                        substitute_formula(&renamed, from->invariants[i]));
}

Formula relation_of_end(Logic *logic, const Member *member, Transition end) {
  if (transition_is_none(end)) return end.guard;
  Formula relation = end.guard;
  for (size_t i = 0; i < member->outputs.count; i++) {
    Term value = end.values[member->model->promoted->outputs.items[i]];
    relation = formula_and(logic, relation, formula_equal(logic, member->outputs.items[i], value));
  }
  return relation;
}

static Procedure procedure_with_values(Logic *logic, const Member *member, Formula relation,
                                       const Term *values) {
  Procedure procedure = {.inputs = member->inputs};
  Origin origin = {ORIGIN_CALL, member->model->function->name, .site = IR_NONE};
  Substitution results = {.logic = logic};
  for (size_t i = 0; i < member->outputs.count; i++) {
    Term output = member->outputs.items[i];
    Term value =
        values && values[i] ? values[i] : term_fresh(logic, origin, term_range(logic, output));
    substitution_bind(&results, output, value);
    vector_push(logic->arena, &procedure.outputs, value);
  }
  procedure.guard = substitute_formula(&results, relation);
  return procedure;
}

Procedure procedure_of_relation(Logic *logic, const Member *member, Formula relation) {
  return procedure_with_values(logic, member, relation, NULL);
}

Procedure known_procedure(Logic *logic, const Member *member) {
  return procedure_with_values(logic, member, member->known, member->values);
}

Formula unfold(const Component *component, size_t member, const Formula *hypotheses) {
  Logic *logic = component->logic;
  Procedure *procedures = arena_array(logic->arena, Procedure, component->count);
  for (size_t i = 0; i < component->count; i++)
    procedures[i] = procedure_of_relation(logic, &component->members[i], hypotheses[i]);
  return relation_of_end(logic, &component->members[member],
                         walk_member(component, member, procedures)->end);
}

Formula *same_for_all(const Component *component, bool truth) {
  Formula *formulas = arena_array(component->logic->arena, Formula, component->count);
  for (size_t i = 0; i < component->count; i++)
    formulas[i] = formula_truth(component->logic, truth);
  return formulas;
}

static Term hidden_like(Logic *logic, Term symbol) {
  return term_fresh(logic, (Origin){ORIGIN_AUXILIARY, NULL, .site = IR_NONE},
                    term_range(logic, symbol));
}

Formula formula_hiding(Logic *logic, Formula formula, Terms symbols) {
  Substitution hidden = {.logic = logic, .renames = true};
  for (size_t i = 0; i < symbols.count; i++)
    substitution_bind(&hidden, symbols.items[i], hidden_like(logic, symbols.items[i]));
  return substitute_formula(&hidden, formula);
}

bool has_function(const Survey *survey) {
  for (size_t i = 0; i < survey->symbols.count; i++)
    if (survey->symbols.items[i]->kind >= SYMBOL_POWER) return true;
  return false;
}

static bool has_no_function(void *logic, Formula atom) {
  Survey survey = survey_of_formula(logic, atom);
  return !has_function(&survey);
}

Formula without_functions(Logic *logic, Formula formula) {
  return formula_filter(logic, formula, has_no_function, logic);
}

bool is_over(const Survey *survey, Terms symbols) {
  for (size_t i = 0; i < survey->symbols.count; i++) {
    bool is_allowed = survey->symbols.items[i]->kind != SYMBOL_FREE;
    for (size_t j = 0; j < symbols.count; j++)
      is_allowed |= symbols.items[j] == survey->symbols.items[i]->term;
    if (!is_allowed) return false;
  }
  return true;
}

Substitution to_member(Logic *logic, const Member *member, const FunctionModel *model) {
  Substitution renamed = {.logic = logic};
  for (size_t i = 0; i < member->inputs.count; i++)
    substitution_bind(&renamed, model->entry[model->promoted->inputs.items[i]],
                      member->inputs.items[i]);
  return renamed;
}

Substitution from_member(Logic *logic, const Member *member, const FunctionModel *model) {
  Substitution renamed = {.logic = logic};
  for (size_t i = 0; i < member->inputs.count; i++)
    substitution_bind(&renamed, member->inputs.items[i],
                      model->entry[model->promoted->inputs.items[i]]);
  return renamed;
}

Term input_of_output(const Member *member, size_t output) {
  return member->model->entry[member->model->promoted->outputs.items[output]];
}

// Pointers count only in differences within one stride.
bool is_quantity(const Member *member, Term term) {
  const FunctionModel *model = member->model;
  Logic *logic = model->logic;
  Survey survey = survey_of_term(logic, term);
  Rational moved = rational(0);
  uint32_t stride = 0;
  for (size_t i = 0; i < member->inputs.count; i++) {
    IrVariable input = model->function->variables.items[model->promoted->inputs.items[i]];
    if (!survey_has(&survey, member->inputs.items[i])) continue;
    if (!input.name || input.type.kind == IR_OPAQUE) return false;
    if (input.type.kind != IR_POINTER) continue;
    if (stride && stride != input.stride) return false;
    stride = input.stride;
    Monomial monomial = member->inputs.items[i]->polynomial.summands[0].monomial;
    moved = rational_add(logic->arena, moved, polynomial_coefficient(term->polynomial, monomial));
  }
  return rational_sign(moved) == 0;
}

Terms hull_coordinates(Logic *logic, const Member *member) {
  Terms coordinates = {0};
  for (size_t i = 0; i < member->relevant.count; i++)
    vector_push(logic->arena, &coordinates, member->relevant.items[i]);
  for (size_t i = 0; i < member->outputs.count && i < MAX_HULL_OUTPUTS; i++)
    vector_push(logic->arena, &coordinates, member->outputs.items[i]);
  return coordinates;
}

static Step step_of_visit(const Component *component, size_t caller, size_t callee,
                          const Visit *visit) {
  Logic *logic = component->logic;
  const Member *from = &component->members[caller];
  Terms inputs = component->members[callee].inputs, focus = {0};
  Step step = {visit->instruction, caller, callee,
               .is_repeated = from->model->nest.innermost[visit->block]->depth > 0};
  for (size_t i = 0; i < inputs.count; i++) {
    Term argument = visit->operands.count == inputs.count ? visit->operands.items[i] : NULL;
    if (!argument || survey_of_term(logic, argument).size > MAX_STEP_SIZE)
      argument = hidden_like(logic, inputs.items[i]);
    vector_push(logic->arena, &step.arguments, argument);
    vector_push(logic->arena, &focus, argument);
  }
  for (size_t i = 0; i < from->inputs.count; i++)
    vector_push(logic->arena, &focus, from->inputs.items[i]);
  step.guard = formula_slice(logic, visit->state.guard, focus, MAX_STEP_SIZE);
  return step;
}

static bool is_pointer_input(const Member *member, size_t input) {
  const FunctionModel *model = member->model;
  return model->function->variables.items[model->promoted->inputs.items[input]].type.kind ==
         IR_POINTER;
}

// `read` holds what decides an output or a call. So does what is passed for such an input.
static void find_relevant_inputs(Component *component, Survey *read) {
  for (size_t before = SIZE_MAX; before != read->symbols.count;) {
    before = read->symbols.count;
    for (size_t i = 0; i < component->steps.count; i++) {
      const Step *step = &component->steps.items[i];
      for (size_t j = 0; j < step->arguments.count; j++)
        if (survey_has(read, component->members[step->callee].inputs.items[j]))
          survey_term(read, step->arguments.items[j]);
    }
  }
  for (size_t i = 0; i < component->count; i++) {
    Member *member = &component->members[i];
    member->relevant = (Terms){0};
    size_t integers = 0; // that are still to come, and that a pointer leaves room for
    for (size_t j = 0; j < member->inputs.count; j++)
      integers += survey_has(read, member->inputs.items[j]) && !is_pointer_input(member, j);
    for (size_t j = 0; j < member->inputs.count; j++) {
      if (!survey_has(read, member->inputs.items[j])) continue;
      bool is_pointer = is_pointer_input(member, j);
      integers -= !is_pointer;
      if (member->relevant.count + (is_pointer ? integers : 0) < MAX_RELEVANT_INPUTS)
        vector_push(component->logic->arena, &member->relevant, member->inputs.items[j]);
    }
  }
}

size_t find_steps(Component *component) {
  Logic *logic = component->logic;
  const Procedure *procedures = known_procedures(component);
  component->has_steps = true;
  component->steps = (Steps){0};
  component->descent = NULL;
  Survey read = {.logic = logic};
  for (size_t i = 0; i < component->count; i++) {
    const Member *member = &component->members[i];
    const Walk *walk = walk_member(component, i, procedures);
    survey_formula(&read, relation_of_end(logic, member, walk->end));
    for (size_t j = 0; j < walk->visits.count; j++) {
      const Visit *visit = &walk->visits.items[j];
      size_t callee = component_callee(component, member->model->function, visit->instruction);
      if (callee == component->count) continue;
      Step step = step_of_visit(component, i, callee, visit);
      if (formula_is_unsatisfiable(logic, step.guard)) continue;
      vector_push(logic->arena, &component->steps, step);
      survey_formula(&read, visit->state.guard);
    }
  }
  find_relevant_inputs(component, &read);
  return read.size;
}

static Member new_member(Logic *logic, const Promoted *promoted, Effort effort) {
  Member member = {.model = model_function(logic, promoted, (Procedures){0}, effort),
                   .known = formula_truth(logic, true),
                   .values = arena_array(logic->arena, Term, promoted->outputs.count),
                   .is_exact = promoted->outputs.count == 0};
  for (size_t i = 0; i < promoted->inputs.count; i++)
    vector_push(logic->arena, &member.inputs, member.model->entry[promoted->inputs.items[i]]);
  for (size_t i = 0; i < promoted->outputs.count; i++)
    vector_push(
        logic->arena, &member.outputs,
        term_fresh_like(logic, member.model->vocabulary.symbols[promoted->outputs.items[i]]));
  return member;
}

Component *component_create(Logic *logic, const Options *options, const Callees *callees,
                            const Promoted *members, size_t count, Effort effort) {
  Component *component = arena_new(logic->arena, Component);
  *component = (Component){logic, options, callees, arena_array(logic->arena, Member, count),
                           .count = count};
  logic_enter(logic, effort);
  for (size_t i = 0; i < count; i++) component->members[i] = new_member(logic, &members[i], effort);
  logic_leave(logic);
  return component;
}
