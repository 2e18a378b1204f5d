// Which names C code can read at a loop's head.
#pragma once

#include "wording.h"

#include "summa/walk.h"

// The parameters and locals whose name may mean something else at the loop's head.
Bitset hidden_variables(const FunctionModel *model, const IrLoop *loop);

// Gives a `type` to each name that means its variable at the loop's head, and is safe to read
// there. A path from a parameter that has moved gets `old` in its text.
void type_names(Names *names, const FunctionModel *model, const IrLoop *loop);
