#include "logic_fixture.h"

int unit_create_logic(void **state) {
  Arena *arena = arena_create();
  Budget *budget = arena_new(arena, Budget);
  budget->left = 100000000;
  *state = logic_create(arena, budget);
  return 0;
}

int unit_destroy_logic(void **state) {
  Logic *logic = *state;
  logic_destroy(logic);
  arena_destroy(logic->arena);
  return 0;
}

Term unit_variable(Logic *logic, const char *name) {
  return term_fresh(logic, (Origin){ORIGIN_VARIABLE, name, .site = UINT32_MAX}, (Range){0});
}
