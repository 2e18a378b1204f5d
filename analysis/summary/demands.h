// Which assumptions about memory are worth making depends on which sizes the callees' costs name:
// their demands. A summary that reads them is made again when they change, so it does only if they
// can matter.
#pragma once

#include "analysis.h"

// VariantPrices, by each callee's id.
const NameMap *read_demands(Logic *logic, const SummaryRequest *request);

// Whether something is assumed only for the sake of an integer that is passed to a callee.
bool steering_matters(Arena *arena, PromotionRequest promotion);
void mark_idle_parameters(Logic *logic, PromotionRequest *promotion, const NameMap *demands);

// Whether an assumption could change what is known of the cost of a call in these plain analyses.
bool has_uncertain_call(Analysis *const *analyses, size_t count);
