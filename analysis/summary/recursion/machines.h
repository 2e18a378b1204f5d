// What widening keeps of a star's body for each kind of machine: the coordinates of its wedge.
#pragma once

#include "abstraction.h"
#include "component.h"

// Whether it is an integer wider than a character. Hulls over addresses, or over the ranges of
// characters, are dear and say little.
bool is_number(const FunctionModel *model, IrVariableId variable);

// For the machine of guards. The slots are the member's inputs, then its outputs.
Abstraction abstraction_of_states(const Member *member);

// For the machines of recurrences and their inequations, where `body` is that of a loop whatever
// its calls return. The slots are each variable before an iteration, then each after it. In a
// large component it has only candidates, about the member's outputs.
Abstraction abstraction_of_increments(const Member *member, Transition body, bool is_large);
