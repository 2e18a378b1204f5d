#include "cost_checks.h"

#include "render.h"

static Explanation blame_part(const PartReport *part, const char *what) {
  return (Explanation){what, .location = part->location};
}

static Explanation blame_dearest(const PartReport *part) {
  return blame_part(part,
                    part->callee ? "this call dominates the cost" : "this loop dominates the cost");
}

CostCheck cost_check_of(const FunctionReport *function, const char *limit, Location location) {
  CostCheck check = {.location = location, .limit = limit};
  if (!function) return check;
  check.function = function->name;
  check.order = full_order(function);
  check.blame = check.order && function->parts.count ? blame_dearest(function->parts.items)
                                                     : function->cost_reason;
  return check;
}

// Of the parts that exceed the limit, the first whose known part grows fastest.
static const PartReport *worst_part(Logic *logic, const FunctionReport *function, PartReports parts,
                                    Limit limit) {
  Budget *budget = budget_create(logic->arena, COMPARISON_WORK);
  Growth total = bound_growth(bound_known_order(logic, function->cost.value)), fastest = {0};
  const PartReport *worst = NULL;
  for (size_t i = 0; i < parts.count && !budget_exhausted(budget); i++) {
    Bound known = bound_known_order(logic, parts.items[i].total);
    Growth growth = bound_growth(known);
    if (growth_compare(growth, fastest) <= 0 || growth_compare(growth, total) > 0 ||
        !order_exceeds(logic, budget, known, limit))
      continue;
    worst = &parts.items[i];
    fastest = growth;
  }
  return worst;
}

Explanation blame_excess(Logic *logic, const FunctionReport *function, Limit limit) {
  bool is_full = full_order(function);
  const PartReport *part = is_full ? worst_part(logic, function, function->parts, limit) : NULL;
  if (!part && !function->is_recursive)
    part = worst_part(logic, function, function->breakdown, limit);
  if (!part)
    return is_full ? cost_check_of(function, NULL, function->location).blame : (Explanation){0};
  if (is_full && function->parts.count && growth_compare(part->growth, function->cost.growth) == 0)
    return blame_dearest(part);
  return blame_part(part, string_format(logic->arena, "this %s adds up to `%s`",
                                        part->callee ? "call" : "loop", part->order));
}

const char *cost_clause(Arena *arena, const FunctionReport *function) {
  const ClaimReport *cost = &function->cost;
  if (function->status != COST_UNKNOWN)
    return string_format(arena, "`%s` costs `%s`%s", function->name, cost->order,
                         assuming_text(arena, cost->assumes.items, cost->assumes.count));
  const char *reason = explanation_text(arena, &function->cost_reason, &function->location);
  if (!cost->order) return string_format(arena, "`%s` has no bound: %s", function->name, reason);
  return string_format(arena, "`%s` has only the partial bound `%s`: %s", function->name,
                       cost->order, reason);
}

const char *excess_clause(Logic *logic, const FunctionReport *function) {
  if (full_order(function)) return cost_clause(logic->arena, function);
  return string_format(logic->arena, "`%s` has the partial bound `%s`, whose known part is `%s`",
                       function->name, function->cost.order,
                       order_string(logic, bound_known_order(logic, function->cost.value)));
}

static const struct {
  const char *name;
  Verdict verdict;
} outcomes[] = {
    [BUDGET_HOLDS] = {"holds", VERDICT_PROVED},
    [BUDGET_UNKNOWN] = {"unknown", VERDICT_UNKNOWN},
    [BUDGET_BROKEN] = {"broken", VERDICT_REFUTED},
    [BUDGET_MALFORMED] = {"malformed", VERDICT_REFUTED},
    [COMMENT_TRUSTED] = {"trusted", VERDICT_PRECONDITION},
    [COMMENT_IGNORED] = {"ignored", VERDICT_PROVED},
    [COMMENT_EXCEEDED] = {"exceeded", VERDICT_REFUTED},
    [COMMENT_MALFORMED] = {"malformed", VERDICT_REFUTED},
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
  for (size_t i = 0; i < report->comments.count; i++)
    count += outcome_verdict(report->comments.items[i].outcome) == verdict;
  for (size_t i = 0; i < report->changes.count; i++)
    count += outcome_verdict(report->changes.items[i].outcome) == verdict;
  return count;
}
