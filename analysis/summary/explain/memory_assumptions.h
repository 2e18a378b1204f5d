// Assumptions about memory, in English.
#pragma once

#include "summa/memory.h"
#include "summa/summary.h"

// Its kind and its text in a report. The text has every name, so it can be held against a run.
Assumption explain_memory_assumption(Arena *arena, const MemoryAssumption *assumption);

// A few clauses for a reader, each of which can follow "assuming". Assumptions that differ only in
// who writes, or only in what is kept, become one, and long lists of names are cut short.
Strings summarize_memory_assumptions(Arena *arena, MemoryAssumptions assumptions);
