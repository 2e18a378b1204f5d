// The order of work: the components of the call graph among the unsettled functions. A plan is good
// until the program says that it needs another.
#pragma once

#include "program.h"

typedef struct Component {
  VECTOR(Function *) members;            // sorted by id
  VECTOR(struct Component *) dependents; // once for each edge
  size_t waiting;                        // edges to components that have not settled
  bool is_urgent;                        // an open file waits for it
  bool is_summarized;                    // so the job that it needs is its pricing
  bool awaits_task;                      // the task of its members is the one that it needs
} Component;

typedef struct {
  Arena *arena;
  uint64_t stamp;
  VECTOR(Component *) components; // callees first
} Plan;

Plan plan_create(Program *program, bool only_urgent);

// Null if the function is not in the plan.
Component *plan_component(const Plan *plan, const Function *function);
