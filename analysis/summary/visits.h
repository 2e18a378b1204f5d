// Finding a call or a loop in a walk.
#pragma once

#include "summa/walk.h"

// Null unless the walk has just one visit of it, whose state then covers every run that gets there.
const Visit *sole_visit(const Walk *walk, const IrInstruction *instruction);
const LoopVisit *sole_loop_visit(const Walk *walk, const IrLoop *loop);
