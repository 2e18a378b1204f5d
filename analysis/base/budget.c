#include "summa/budget.h"

struct Budget {
  int64_t granted, left;
  Budget *parent; // may be null
};

Budget *budget_create(Arena *arena, int64_t work) {
  return arena_copy(arena, &(Budget){.granted = work, .left = work}, sizeof(Budget));
}

Budget *budget_within(Arena *arena, Budget *parent, int64_t limit) {
  Budget *budget = budget_create(arena, limit < parent->left ? limit : parent->left);
  budget->parent = parent;
  return budget;
}

bool budget_spend(Budget *budget, int64_t work) {
  for (Budget *payer = budget; payer; payer = payer->parent) payer->left -= work;
  return !budget_exhausted(budget);
}

bool budget_exhausted(const Budget *budget) {
  for (; budget; budget = budget->parent)
    if (budget->left <= 0) return true;
  return false;
}

int64_t budget_left(const Budget *budget) { return budget->left; }
int64_t budget_spent(const Budget *budget) { return budget->granted - budget->left; }
