#include "logic_fixture.h"

#include "analysis/summary/policy.h"

Effort unit_effort(Arena *arena, int64_t work) {
  Options options = default_options();
  Effort effort = effort_for_function(arena, &options, &(IrFunction){0}, true);
  effort.methods = ALL_METHODS;
  return effort_apart(arena, effort, work);
}

int unit_create_logic(void **state) {
  Arena *arena = arena_create();
  *state = logic_create(arena);
  logic_enter(*state, unit_effort(arena, 100000000));
  return 0;
}

int unit_destroy_logic(void **state) {
  Logic *logic = *state;
  logic_leave(logic);
  logic_destroy(logic);
  arena_destroy(logic->arena);
  return 0;
}

Term unit_variable(Logic *logic, const char *name) {
  return term_fresh(logic, (Origin){ORIGIN_VARIABLE, name, .site = UINT32_MAX}, (Range){0});
}
