// A function's cost and its loops, with positions.
#include "reporter.h"

#include <string.h>

enum { MOST_PARTS = 4 };

bool claim_is_full(const ClaimReport *claim) { return claim->bound && !claim->unknowns.count; }

const char *full_order(const FunctionReport *function) {
  return function->status == COST_UNKNOWN ? NULL : function->cost.order;
}

const char *headline_of(const FunctionReport *function) {
  return function->cost.bound ? function->cost.glance.headline : "no bound";
}

bool is_own_loop(const FunctionReport *function, const UnknownReport *unknown) {
  const char *holder = unknown->result.place.function;
  return unknown->result.kind == QUANTITY_ITERATIONS && holder && strcmp(holder, function->id) == 0;
}

NameMap functions_by_id(Arena *arena, const Report *report) {
  NameMap functions = {0};
  for (size_t i = report->functions.count; i--;)
    name_map_put(arena, &functions, report->functions.items[i].id, &report->functions.items[i]);
  return functions;
}

bool loop_ends(const LoopReport *loop) {
  return loop->iterations.bound && !bound_may_not_end(loop->iterations.value);
}

const char *loop_label(Arena *arena, const LoopReport *loop) {
  return loop_ends(loop) ? loop->iterations.glance.count
                         : endless_label(arena, loop->reason.kind, &loop->round.glance);
}

static uint32_t line_of(void *reporter, Place place) { return locate_place(reporter, place).line; }

static UnknownReport unknown_report(Reporter *reporter, Unknown unknown,
                                    const FunctionReport *entry) {
  UnknownReport report = {unknown, .location = locate_place(reporter, unknown.place)};
  report.function =
      report.location.path
          ? string_copy(reporter->arena, cite(reporter, unknown.place.function)->source->name)
          : entry->name;
  if (!report.location.path) report.location = entry->location;
  for (size_t i = 0; i < unknown.read_at.count; i++) {
    Sighting each = unknown.read_at.items[i];
    Explanation read = {each.expression, .location = locate_place(reporter, each.place)};
    if (read.location.path) vector_push(reporter->arena, &report.read_at, read);
  }
  return report;
}

static ClaimReport claim_report(Reporter *reporter, const FunctionReport *entry,
                                const CostResult *costs, Claim claim) {
  ShownClaim shown = show_claim(reporter->report->logic, costs, claim, (Lines){line_of, reporter});
  ClaimReport report = {shown.text,
                        shown.order,
                        shown.bound,
                        shown.growth,
                        shown.assumes,
                        .memory = shown.memory,
                        .glance = glance_at(reporter->report->logic, &shown, costs->inputs)};
  for (size_t i = 0; i < shown.unknowns.count; i++)
    vector_push(reporter->arena, &report.unknowns,
                unknown_report(reporter, shown.unknowns.items[i], entry));
  return report;
}

static void add_loop(Reporter *reporter, FunctionReport *entry, const CostResult *costs,
                     LoopResult result, LoopClaim claim) {
  const Function *function = reporter->function;
  const Site *site = site_of(function, result.site);
  if (!site) return; // a library model's own
  LoopReport loop = {.result = result,
                     .iterations = claim_report(reporter, entry, costs, claim.iterations),
                     .round = claim_report(reporter, entry, costs, claim.round)};
  loop.location = locate_span(reporter, function->unit, site->span);
  loop.extent = locate_span(reporter, function->unit, site->extent);
  if (!loop.location.path) loop.location = loop.extent = entry->location;
  if (!claim_is_full(&loop.iterations))
    loop.reason = explain(reporter, claim.obstacle, loop.location);
  vector_push(reporter->arena, &entry->loops, loop);
}

// A part that outgrows the total is only a looser bound, and would mislead. Of a constant call, the
// loop around it says as much.
static void rank_part(Reporter *reporter, FunctionReport *entry, CostPart result, PartReport part) {
  if (entry->is_recursive || growth_compare(part.growth, entry->cost.growth) > 0 ||
      (!result.is_loop && bound_is_constant(result.each, NULL)) ||
      bound_is_constant(bound_order(reporter->report->logic, result.total), NULL))
    return;
  vector_push(reporter->arena, &entry->parts, part);
  size_t at = entry->parts.count - 1;
  for (; at > 0 && growth_compare(part.growth, entry->parts.items[at - 1].growth) > 0; at--)
    entry->parts.items[at] = entry->parts.items[at - 1];
  entry->parts.items[at] = part;
  if (entry->parts.count > MOST_PARTS) entry->parts.count--;
}

static void add_part(Reporter *reporter, FunctionReport *entry, const CostResult *costs,
                     CostPart result) {
  Logic *logic = reporter->report->logic;
  const Site *site = site_of(reporter->function, result.site);
  if (!site) return;
  const Function *definition = function_callee_at(reporter->function, site);
  const char *callee = result.is_loop ? NULL : site->text ? site->text : "a function";
  Lines lines = {line_of, reporter};
  Bound total = show_part(logic, costs, result.total, lines);
  PartReport part = {locate_span(reporter, reporter->function->unit, site->span),
                     result.site,
                     result.within,
                     string_copy(reporter->arena, callee),
                     definition ? string_copy(reporter->arena, definition->id) : NULL,
                     show_part(logic, costs, result.each, lines),
                     total,
                     order_string(logic, total),
                     bound_growth(total)};
  if (!part.location.path) return;
  vector_push(reporter->arena, &entry->breakdown, part);
  rank_part(reporter, entry, result, part);
}

// With no cost, a loop has only its place and its invariants.
void add_costs(Reporter *reporter, FunctionReport *entry, const FunctionResult *result) {
  const Function *function = reporter->function;
  Reader reader = {.arena = reporter->arena, .bytes = function->cost};
  const CostResult *costs =
      function->cost.length ? cost_result_read(&reader, reporter->report->logic) : NULL;
  bool is_current = entry->compiles && !entry->is_pending;
  Reason obstacle = costs ? costs->obstacle : fault_reason(function);
  entry->status = COST_UNKNOWN;
  if (costs) {
    entry->inputs = costs->inputs;
    entry->cost = claim_report(reporter, entry, costs, costs->total);
    if (claim_is_full(&entry->cost))
      entry->status = entry->cost.assumes.count ? COST_CONDITIONAL : COST_BOUNDED;
    entry->is_recursive = costs->is_recursive;
    entry->depth = claim_report(reporter, entry, costs, costs->depth);
    entry->recurrence = costs->recurrence;
  }
  if (entry->status == COST_UNKNOWN) {
    Reason shown = obstacle;
    if (!is_current) shown.place = (Place){0};
    entry->cost_reason = explain(reporter, shown, entry->location);
  }
  for (size_t i = 0; result && is_current && i < result->loops.count; i++)
    add_loop(reporter, entry, costs, result->loops.items[i],
             costs && i < costs->loops.count ? costs->loops.items[i]
                                             : (LoopClaim){.obstacle = obstacle});
  for (size_t i = 0; costs && is_current && i < costs->parts.count; i++)
    add_part(reporter, entry, costs, costs->parts.items[i]);
}
