// The requests that workers get. Those for summaries, prices and refutations hold all that the
// result depends on, and nothing else, so their hash is their key.
#pragma once

#include "program.h"

Bytes parse_request(Arena *arena, const Program *program, const SourceUnit *unit);

// The members are sorted by id, they compile, and their callees are settled.
Bytes summary_request(Arena *arena, Program *program, Function *const *members, size_t count);

// The same, once they have been summarised.
Bytes price_request(Arena *arena, Program *program, Function *const *members, size_t count);

// Empty while a function that a run can reach is unsettled.
Bytes refutation_request(Arena *arena, Program *program, Function *root);
