// Analysing the members of a component of the call graph, whether they recurse or not.
#pragma once

#include "../analysis.h"

typedef struct Component Component;

// Members that all lead to each other, or one that leads to no recursion through itself.
typedef struct {
  VECTOR(size_t) positions; // among the members
  const Promoted *members;  // one for each position
  Component *component;     // null for no recursion
} Group;
typedef VECTOR(Group) Groups;

// An analysis and a summary for each member, and their groups, callees first. `callees` holds the
// functions outside the component, and gets the members too.
Groups analyze_members(Logic *logic, const Options *options, Callees *callees,
                       const Promoted *members, size_t count, Analysis **analyses,
                       Summary *summaries);

typedef struct {
  Bound total, depth;     // each may be a failure
  const char *recurrence; // may be null
} RecursionCost;

// The cost of each member's whole recursion, from `frames`: what one call of each takes, without
// its calls within the component.
RecursionCost *bound_recursion(Component *component, const Bill *frames, Effort effort);

// What bound_recursion needs. It is read for the models of the members' sheets, whose promotions
// must stand in one array.
void component_write(Writer *writer, const Component *component);
Component *component_read(Reader *reader, const Options *options,
                          const FunctionModel *const *models, size_t count);
