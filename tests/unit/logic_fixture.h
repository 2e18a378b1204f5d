// A logic for each test, with every method and a generous budget.
#pragma once

#include "unit.h"

#include "summa/term.h"

// Every method, the usual limits for checks, and a new budget.
Effort unit_effort(Arena *arena, int64_t work);

int unit_create_logic(void **state);
int unit_destroy_logic(void **state);

// A test whose `*state` is a new logic.
#define logic_test(test)                                                                           \
  cmocka_unit_test_setup_teardown(test, unit_create_logic, unit_destroy_logic)

// A symbol of ORIGIN_VARIABLE that may be any integer.
Term unit_variable(Logic *logic, const char *name);
