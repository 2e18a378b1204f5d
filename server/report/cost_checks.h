// Holds a function's order against a limit: its budget, or its order in an earlier report.
#pragma once

#include "report.h"
#include "summa/order.h"

// To read one limit, or to hold one function against it. The event loop does this work.
enum { COMPARISON_WORK = 200000 };

// budget.c. `text` is as in a BudgetComment, and `function` is null if it stands over none.
CostCheck check_budget(Logic *logic, const char *text, Location location,
                       const FunctionReport *function);

// baseline.c

typedef struct Baseline Baseline;

// Null, with a problem, if the file is no report.
Baseline *baseline_read(Arena *arena, const char *path, Problems *problems);

// Adds a check for each function whose order is not within the one that it had.
void check_baseline(Report *report, const Baseline *baseline);

// cost_checks.c

CostCheck cost_check_of(const FunctionReport *function, const char *limit, Location location);

// "`sort` costs `O(n^2)`", with what that assumes.
const char *cost_clause(Arena *arena, const FunctionReport *function);

// The same for a function that exceeds a limit, which for a partial cost its known part does.
const char *excess_clause(Logic *logic, const FunctionReport *function);

// The loop or the call whose known part exceeds the limit, or else the dearest.
Explanation blame_excess(Logic *logic, const FunctionReport *function, Limit limit);

const char *outcome_name(CostOutcome outcome);
Verdict outcome_verdict(CostOutcome outcome); // of an assertion that is as good or bad
size_t count_cost_checks(const Report *report, Verdict verdict);
