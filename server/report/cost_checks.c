#include "cost_checks.h"

#include "render.h"

CostCheck cost_check_of(const FunctionReport *function, const char *limit, Location location) {
  CostCheck check = {.location = location, .limit = limit};
  if (!function) return check;
  check.function = function->name;
  check.order = full_order(function);
  check.blame = function->cost_reason;
  if (check.order && function->parts.count)
    check.blame = (Explanation){function->parts.items[0].callee ? "this call dominates the cost"
                                                                : "this loop dominates the cost",
                                .location = function->parts.items[0].location};
  return check;
}

const char *cost_clause(Arena *arena, const FunctionReport *function) {
  const ClaimReport *cost = &function->cost;
  if (function->status == COST_UNKNOWN)
    return string_format(arena, "`%s` has no bound: %s", function->name,
                         explanation_text(arena, &function->cost_reason, &function->location));
  return string_format(arena, "`%s` costs `%s`%s", function->name, cost->order,
                       assuming_text(arena, cost->assumes.items, cost->assumes.count));
}

static const struct {
  const char *name;
  Verdict verdict;
} outcomes[] = {
    [BUDGET_HOLDS] = {"holds", VERDICT_PROVED},
    [BUDGET_UNKNOWN] = {"unknown", VERDICT_UNKNOWN},
    [BUDGET_BROKEN] = {"broken", VERDICT_REFUTED},
    [BUDGET_MALFORMED] = {"malformed", VERDICT_REFUTED},
    [BASELINE_CHANGED] = {"changed", VERDICT_UNKNOWN},
    [BASELINE_GREW] = {"grew", VERDICT_REFUTED},
    [BASELINE_LOST] = {"lost", VERDICT_REFUTED},
};

const char *outcome_name(CostOutcome outcome) { return outcomes[outcome].name; }
Verdict outcome_verdict(CostOutcome outcome) { return outcomes[outcome].verdict; }

size_t count_cost_checks(const Report *report, Verdict verdict) {
  size_t count = 0;
  for (size_t i = 0; i < report->budgets.count; i++)
    count += outcome_verdict(report->budgets.items[i].outcome) == verdict;
  for (size_t i = 0; i < report->changes.count; i++)
    count += outcome_verdict(report->changes.items[i].outcome) == verdict;
  return count;
}
