// What the parts that make a report share.
#pragma once

#include "verdicts.h"

typedef struct {
  Arena *arena;
  Program *program;
  Report *report;
  const Function *function; // that is being reported
} Reporter;

// places.c

const char *shorten_path(Arena *arena, const char *path);
Location locate_span(Reporter *reporter, const SourceUnit *unit, Span span);
Location locate_place(Reporter *reporter, Place place);
const Site *site_of(const Function *function, IrSite site); // or null
Explanation explain(Reporter *reporter, Reason reason, Location otherwise);

// The function with that id, or null. A report that shows a position in another unit must be made
// again when that moves, so this notes who asked.
Function *cite(Reporter *reporter, const char *id);

// costs.c. `result` is null if the function has none.

void add_costs(Reporter *reporter, FunctionReport *entry, const FunctionResult *result);

// comments.c. Adds those of the unit that are in `file`, or in any if that is null.

void add_comments(Reporter *reporter, const Court *court, const SourceUnit *unit,
                  const SourceFile *file);
