// What a hover says of each part of a report.
#pragma once

#include "markup.h"
#include "report.h"

void hover_on_function(Markup *markup, const FunctionReport *function);
void hover_on_loop(Markup *markup, const FunctionReport *function, const LoopReport *loop);
void hover_on_assertion(Markup *markup, const AssertionReport *assertion);

// The loop's invariants that name a variable or a member. False, with nothing added, if none does.
bool hover_on_variable(Markup *markup, const LoopReport *loop, const char *name);
