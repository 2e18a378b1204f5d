// Why a recursion has no bound, in a C programmer's words.
#include "../cost/reason.h"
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

static Bound blame_step(const Component *component, const Step *step, bool not_modelled,
                        const char *text) {
  Place place = {component->members[step->caller].model->function->id, step->call->site};
  return bound_unknown(component->logic, (Reason){text, place, not_modelled});
}

// Null unless the survey holds a value that is not tracked.
static Bound blame_lost(const Component *component, const Step *step, const Survey *survey) {
  Logic *logic = component->logic;
  const Symbol *symbol = first_of_origin(survey, ORIGIN_LOST);
  if (!symbol) return NULL;
  return blame_step(component, step, true,
                    string_format(logic->arena, "when the recursion ends depends on %s",
                                  symbol_phrase(logic, symbol)));
}

// Null if nothing that the step passes is to blame.
static Bound explain_arguments(const Component *component, const Step *step) {
  Survey survey = tested_arguments(component, step);
  const Symbol *symbol = first_of_origin(&survey, ORIGIN_CALL);
  if (!symbol || !symbol->origin.text) return blame_lost(component, step, &survey);
  return blame_step(component, step, false,
                    string_format(component->logic->arena,
                                  "the recursion goes on with what `%s` returns or changes, "
                                  "for which no limit was found",
                                  symbol->origin.text));
}

// More work does not make up for an unknown argument, so the budget is blamed only after those.
Bound explain_recursion(const Component *component, size_t member, bool has_depth) {
  Steps steps = component->steps;
  const Step *own = NULL;
  for (size_t i = 0; i < steps.count; i++) {
    if (!own && steps.items[i].caller == member) own = &steps.items[i];
    if (has_depth && steps.items[i].is_repeated)
      return blame_step(
          component, &steps.items[i], false,
          "it recurses in a loop, and the number of calls that each call makes has no "
          "constant limit");
  }
  if (!own) own = steps.items;
  if (!own) return bound_unknown(component->logic, (Reason){0});
  for (size_t i = 0; i < steps.count && !has_depth; i++) {
    Bound reason = explain_arguments(component, &steps.items[i]);
    if (reason) return reason;
  }
  if (budget_exhausted(component->logic->budget))
    return blame_step(component, own, false,
                      "the search for the recursion's bound ran out of its work budget");
  for (size_t i = 0; i < steps.count && !has_depth; i++) {
    Survey guard = survey_of_formula(component->logic, steps.items[i].guard);
    Bound reason = blame_lost(component, &steps.items[i], &guard);
    if (reason) return reason;
  }
  return blame_step(component, own, false,
                    has_depth ? "the number of recursive calls grows too fast to write down"
                              : "no size of the arguments was found that shrinks towards a base "
                                "case in every recursive call");
}
