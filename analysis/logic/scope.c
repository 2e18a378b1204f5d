// The efforts under which a logic works, innermost last.
#include "tables.h"

#include <assert.h>

void scopes_start(Logic *logic) {
  static const WorkLimits none;
  logic_enter(logic, (Effort){budget_create(logic->arena, 0), .limits = &none});
}

bool scopes_are_closed(const Logic *logic) { return logic->tables->scopes.count == 1; }

void logic_enter(Logic *logic, Effort effort) {
  vector_push(logic->arena, &logic->tables->scopes, effort);
}

void logic_leave(Logic *logic) {
  assert(!scopes_are_closed(logic));
  logic->tables->scopes.count--;
}

static const Effort *innermost(const Logic *logic) {
  return &logic->tables->scopes.items[logic->tables->scopes.count - 1];
}

Effort logic_effort(const Logic *logic) { return *innermost(logic); }
const WorkLimits *logic_limits(const Logic *logic) { return innermost(logic)->limits; }

Effort logic_share(const Logic *logic, int64_t work) {
  return effort_within(logic->arena, *innermost(logic), work);
}

bool logic_uses(const Logic *logic, Method method) {
  return effort_uses(*innermost(logic), method);
}

bool logic_spend(Logic *logic, int64_t work) {
  return budget_spend(innermost(logic)->budget, work);
}

bool logic_is_exhausted(const Logic *logic) { return budget_exhausted(innermost(logic)->budget); }
int64_t logic_work_left(const Logic *logic) { return budget_left(innermost(logic)->budget); }
