// Checks inside a recursion. One that is open in a member may fail in any call of that member that
// a chain of calls leads to.
#include "descent.h"

enum { MAX_TRACED_CHECKS = 16, MAX_FAILURE_SIZE = 400 };

typedef struct {
  size_t owner;
  Check check;
} OpenCheck;
typedef VECTOR(OpenCheck) OpenChecks;

static Check *listed(Logic *logic, Checks *checks, const Check *like) {
  for (size_t i = 0; i < checks->count; i++)
    if (same_place(checks->items[i].result.place, like->result.place)) return &checks->items[i];
  Check check = {like->result, .inherited = like->result.reason};
  check.result.state = CHECK_SAFE;
  check.result.hints.count = 0;
  vector_push(logic->arena, checks, check);
  return &checks->items[checks->count - 1];
}

static void add_nested_failure(Logic *logic, Analysis *analysis, const Check *open,
                               Formula failure) {
  if (formula_is_unsatisfiable(logic, failure)) return;
  Check *check = listed(logic, &analysis->checks, open);
  if (check->result.state != CHECK_OPEN) {
    check->result.reason = open->result.reason;
    check->result.unreachable = false;
    check->failure = formula_truth(logic, false);
  }
  check->result.state = CHECK_OPEN;
  check->failure = formula_or(logic, check->failure, failure);
  check->reached = check->broken = formula_truth(logic, true);
}

void share_open_checks(Component *component, Analysis **analyses, Effort effort) {
  Logic *logic = component->logic;
  logic_enter(logic, effort);
  OpenChecks open = {0};
  for (size_t i = 0; i < component->count; i++)
    for (size_t j = 0; j < analyses[i]->checks.count; j++) {
      Check *check = &analyses[i]->checks.items[j];
      if (check->result.state != CHECK_OPEN) continue;
      vector_push(logic->arena, &open, (OpenCheck){i, *check});
      // The empty chain brings its own failure back.
      check->failure = formula_truth(logic, false);
    }
  for (size_t at = 0; at < open.count; at++) {
    OpenCheck each = open.items[at];
    Formula *failures = same_for_all(component, true);
    if (at < MAX_TRACED_CHECKS && !logic_is_exhausted(logic)) {
      Formula *endings = same_for_all(component, false);
      const Member *owner = &component->members[each.owner];
      Substitution renamed = to_member(logic, owner, analyses[each.owner]->model);
      endings[each.owner] = formula_slice(logic, substitute_formula(&renamed, each.check.failure),
                                          owner->inputs, MAX_FAILURE_SIZE);
      failures = descent_reaches(descent_of_steps(component), endings);
    }
    for (size_t i = 0; i < component->count; i++) {
      Substitution renamed = from_member(logic, &component->members[i], analyses[i]->model);
      add_nested_failure(logic, analyses[i], &each.check,
                         substitute_formula(&renamed, failures[i]));
    }
  }
  logic_leave(logic);
}
