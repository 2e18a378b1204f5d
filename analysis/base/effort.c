#include "summa/effort.h"

Effort effort_within(Arena *arena, Effort effort, int64_t work) {
  effort.budget = budget_within(arena, effort.budget, work);
  return effort;
}

Effort effort_part(Arena *arena, Effort effort, int64_t parts) {
  return effort_within(arena, effort, budget_left(effort.budget) / parts);
}

Effort effort_without(Effort effort, MethodSet methods) {
  effort.methods &= ~methods;
  return effort;
}

bool effort_uses(Effort effort, Method method) { return effort.methods & METHOD_BIT(method); }
