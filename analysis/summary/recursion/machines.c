#include "machines.h"

enum { MAX_OUTPUTS = 4, MAX_FACTORS = 2, MAX_INCREMENTS = 5, CHARACTER_BITS = 8 };

bool is_number(const FunctionModel *model, IrVariableId variable) {
  IrType type = model->function->variables.items[variable].type;
  return type.kind == IR_INTEGER && type.bits > CHARACTER_BITS;
}

static size_t tracked_outputs(const Member *member) {
  return member->outputs.count < MAX_OUTPUTS ? member->outputs.count : MAX_OUTPUTS;
}

static bool is_tracked_input(const Member *member, size_t input) {
  Term symbol = member->inputs.items[input];
  bool is_relevant = false, is_changed = false;
  for (size_t i = 0; i < member->relevant.count; i++)
    is_relevant |= member->relevant.items[i] == symbol;
  for (size_t i = 0; i < tracked_outputs(member); i++)
    is_changed |= input_of_output(member, i) == symbol;
  return is_relevant &&
         (is_changed || is_number(member->model, member->model->promoted->inputs.items[input]));
}

static void compare_with_small_numbers(Abstraction *abstraction, Term value) {
  abstraction_compare(abstraction, value, term_integer(abstraction->logic, 0));
  abstraction_compare(abstraction, value, term_integer(abstraction->logic, 1));
}

Abstraction abstraction_of_states(const Member *member) {
  Logic *logic = member->model->logic;
  Abstraction abstraction = abstraction_create(logic, member->inputs.count + member->outputs.count);
  const Term *slots = abstraction.slots.items;
  for (size_t i = 0; i < member->inputs.count; i++)
    if (is_tracked_input(member, i)) vector_push(logic->arena, &abstraction.coordinates, slots[i]);
  size_t factors = abstraction.coordinates.count;
  for (size_t i = 0; i < factors && factors <= MAX_FACTORS; i++)
    for (size_t j = 0; j <= i; j++)
      vector_push(
          logic->arena, &abstraction.products,
          term_multiply(logic, abstraction.coordinates.items[i], abstraction.coordinates.items[j]));
  for (size_t i = 0; i < tracked_outputs(member); i++) {
    Term value = slots[member->inputs.count + i], own = input_of_output(member, i);
    vector_push(logic->arena, &abstraction.coordinates, value);
    compare_with_small_numbers(&abstraction, value);
    for (size_t j = 0; j < member->inputs.count; j++)
      if (own ? member->inputs.items[j] == own : is_tracked_input(member, j))
        abstraction_compare(&abstraction, value, slots[j]);
  }
  return abstraction;
}

static bool rests_on_calls(Logic *logic, Term value) {
  Survey survey = survey_of_term(logic, value);
  return survey_has_origin(&survey, ORIGIN_CALL) || survey_has_origin(&survey, ORIGIN_LOOP);
}

static bool is_output(const Promoted *promoted, IrVariableId variable) {
  for (size_t i = 0; i < promoted->outputs.count; i++)
    if (promoted->outputs.items[i] == variable) return true;
  return false;
}

// The variables whose new values rest on calls come first. The guard may tie the others to calls.
Abstraction abstraction_of_increments(const Member *member, Transition body, bool is_large) {
  const FunctionModel *model = member->model;
  Logic *logic = model->logic;
  const Vocabulary *vocabulary = &model->vocabulary;
  Abstraction abstraction = abstraction_create(logic, 2 * vocabulary->count);
  const Term *before = abstraction.slots.items, *after = before + vocabulary->count;
  size_t compared = 0;
  for (size_t pass = 0; pass < 2; pass++)
    for (IrVariableId i = 0; i < vocabulary->count; i++) {
      if (!body.values[i] || rests_on_calls(logic, body.values[i]) == (pass == 1) ||
          term_is_constant(term_subtract(logic, body.values[i], vocabulary->symbols[i]), NULL))
        continue;
      if (is_large && !is_output(model->promoted, i)) continue;
      if (pass == 0 && compared++ < MAX_INCREMENTS) {
        abstraction_compare(&abstraction, after[i], before[i]);
        compare_with_small_numbers(&abstraction, after[i]);
      }
      if (!is_large && is_number(model, i) && abstraction.coordinates.count < MAX_INCREMENTS)
        vector_push(logic->arena, &abstraction.coordinates,
                    term_subtract(logic, after[i], before[i]));
    }
  return abstraction;
}
