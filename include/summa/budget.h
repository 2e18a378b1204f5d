// Budgets count work, not time, so that a result does not depend on the machine or its load.
// One unit is about a microsecond.
#pragma once

#include "summa/arena.h"

#include <stdbool.h>
#include <stdint.h>

// It lives in an arena, so that whatever keeps a pointer to one may outlast the search it was for.
typedef struct Budget Budget;

Budget *budget_create(Arena *arena, int64_t work);
// A budget of at most `limit`. What is spent from it is spent from `parent` too.
Budget *budget_within(Arena *arena, Budget *parent, int64_t limit);

// Records the work. False once the budget has run out.
bool budget_spend(Budget *budget, int64_t work);
bool budget_exhausted(const Budget *budget); // it has run out, or one that it draws on has
int64_t budget_left(const Budget *budget);   // below 0 if the last step cost more than there was
int64_t budget_spent(const Budget *budget);
