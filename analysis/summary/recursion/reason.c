// Why a recursion has no bound.
#include "component.h"

// What a step passes for the inputs that the component's tests read.
static Survey tested_arguments(const Component *component, const Step *step) {
  Survey tested = {.logic = component->logic}, arguments = tested;
  for (size_t i = 0; i < component->steps.count; i++)
    survey_formula(&tested, component->steps.items[i].guard);
  for (size_t i = 0; i < step->arguments.count; i++)
    if (survey_has(&tested, component->members[step->callee].inputs.items[i]))
      survey_term(&arguments, step->arguments.items[i]);
  return arguments;
}

static Bound blame_step(const Component *component, const Step *step, ReasonKind kind,
                        const Symbol *source) {
  Place place = {component->members[step->caller].model->function->id, step->call->site};
  return bound_failure(
      component->logic,
      reason_with_source(kind, place, source ? source_of(source) : (ValueSource){0}));
}

// What a step passes that is to blame, or null.
static const Symbol *unknown_argument(const Component *component, const Step *step) {
  Survey survey = tested_arguments(component, step);
  const Symbol *symbol = first_of_origin(&survey, ORIGIN_CALL);
  return symbol && symbol->origin.text ? symbol : first_of_origin(&survey, ORIGIN_LOST);
}

// More work does not make up for an unknown argument, so the budget is blamed only after those.
Bound explain_recursion(const Component *component, size_t member, bool has_depth) {
  Steps steps = component->steps;
  const Step *own = NULL;
  for (size_t i = 0; i < steps.count; i++) {
    if (!own && steps.items[i].caller == member) own = &steps.items[i];
    if (has_depth && steps.items[i].is_repeated)
      return blame_step(component, &steps.items[i], REASON_RECURSION_IN_LOOP, NULL);
  }
  if (!own) own = steps.items;
  if (!own) return bound_failure(component->logic, (Reason){0});
  for (size_t i = 0; i < steps.count && !has_depth; i++) {
    const Symbol *source = unknown_argument(component, &steps.items[i]);
    if (source) return blame_step(component, &steps.items[i], REASON_RECURSION_SOURCE, source);
  }
  if (logic_is_exhausted(component->logic))
    return blame_step(component, own, REASON_RECURSION_BUDGET, NULL);
  for (size_t i = 0; i < steps.count && !has_depth; i++) {
    Survey guard = survey_of_formula(component->logic, steps.items[i].guard);
    const Symbol *source = first_of_origin(&guard, ORIGIN_LOST);
    if (source) return blame_step(component, &steps.items[i], REASON_RECURSION_SOURCE, source);
  }
  return blame_step(component, own, has_depth ? REASON_RECURSION_TOO_FAST : REASON_NO_MEASURE,
                    NULL);
}
