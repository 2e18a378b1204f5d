#include "cost_checks.h"
#include "printer.h"

#include <string.h>

const char *place_text(Arena *arena, const UnknownReport *unknown, const FunctionReport *function) {
  const Location *at = &unknown->location;
  if (strcmp(at->path, function->location.path) != 0)
    return string_format(arena, " (%s:%u, in `%s`)", at->shown, at->line, unknown->function);
  if (strcmp(unknown->function, function->name) != 0)
    return string_format(arena, " (line %u, in `%s`)", at->line, unknown->function);
  return string_format(arena, " (line %u)", at->line);
}

const char *key_text(Arena *arena, ShortOrder order) {
  Text text = {.arena = arena};
  for (size_t i = 0; i < order.abbreviations.count; i++)
    text_print(&text, "%s%s", i ? "; " : ", where ",
               unquoted(arena, abbreviation_text(arena, &order.abbreviations.items[i])));
  return text_string(&text);
}

// Prints what a claim assumes and is not yet in `told`, and adds it.
static void put_assumptions(Printer *printer, int indent, const ClaimReport *claim,
                            Assumptions *told) {
  Strings clauses = clauses_of(printer->arena, claim, *told).texts;
  for (size_t i = 0; i < clauses.count; i++)
    put_detail(printer, indent, "assuming", unquoted(printer->arena, clauses.items[i]));
  for (size_t i = 0; i < claim->assumes.count; i++)
    vector_push(printer->arena, told, claim->assumes.items[i]);
}

// A claim's own line, which says so if it rests on what was told before, and its assumptions.
static void put_claim(Printer *printer, int indent, const char *label, const char *text,
                      const ClaimReport *claim, Assumptions *told) {
  Arena *arena = printer->arena;
  bool has_told = clauses_of(arena, claim, *told).has_told;
  put_detail(printer, indent, label,
             string_format(arena, "%s%s", unquoted(arena, text),
                           has_told ? ", on assumptions above" : ""));
  put_assumptions(printer, indent + 2, claim, told);
}

static void put_abbreviations(Printer *printer, int indent, const ClaimReport *claim) {
  Abbreviations abbreviations = claim->glance.order.abbreviations;
  for (size_t i = 0; i < abbreviations.count; i++)
    put_detail(
        printer, indent, "where",
        unquoted(printer->arena, abbreviation_text(printer->arena, &abbreviations.items[i])));
}

// A loop has a line of its own. `told` has the texts of those that were printed before.
static void put_gaps(Printer *printer, int indent, const FunctionReport *function,
                     const ClaimReport *claim, NameMap *told) {
  Arena *arena = printer->arena;
  const char *rest;
  size_t shown = gaps_shown(arena, claim, &rest);
  for (size_t i = 0; i < shown; i++) {
    Gap gap = claim->glance.gaps.items[i];
    const UnknownReport *unknown = &claim->unknowns.items[gap.first];
    const char *text = string_format(arena, "%s%s", gap.text, place_text(arena, unknown, function));
    if (is_own_loop(function, unknown) || name_map_get(told, text)) continue;
    name_map_put(arena, told, text, text);
    put_detail(printer, indent, "unknown", text);
  }
  if (rest) put_detail(printer, indent, "unknown", string_format(arena, "... %s", rest));
}

static void print_loop(Printer *printer, const FunctionReport *function, const LoopReport *loop,
                       Assumptions *told, NameMap *gaps) {
  Arena *arena = printer->arena;
  const ClaimReport *iterations = &loop->iterations;
  const char *label = string_format(arena, "loop at line %u:", loop->location.line);
  if (loop_ends(loop)) {
    put_claim(printer, 4, label, iterations_text(arena, iterations), iterations, told);
    if (!iterations->glance.shows_bound) put_abbreviations(printer, 6, iterations);
    put_gaps(printer, 6, function, iterations, gaps);
  } else {
    put_detail(
        printer, 4, label,
        string_format(arena, "no bound: %s", placed_text(arena, &loop->reason, &loop->location)));
  }
  if (loop->round.bound) {
    put_claim(printer, 6, "one round costs", loop->round.glance.order.text, &loop->round, told);
    put_abbreviations(printer, 8, &loop->round);
  }
  for (size_t i = 0; i < loop->result.invariants.count; i++)
    put_detail(printer, 6, "invariant", loop->result.invariants.items[i].text);
}

static void put_cost(Printer *printer, const FunctionReport *function, Assumptions *told) {
  Arena *arena = printer->arena;
  const ClaimReport *cost = &function->cost;
  put_location(printer, &function->location);
  put(printer, BOLD, function->name);
  put(printer, NULL, ": ");
  if (!cost->bound) {
    put(printer, MAGENTA, "no bound: ");
    put(printer, NULL, placed_text(arena, &function->cost_reason, &function->location));
  } else {
    put(printer, CYAN, cost->glance.order.text);
    if (cost->unknowns.count) put(printer, MAGENTA, ", partial");
  }
  if (cost->glance.shows_bound) {
    put(printer, NULL, ", ");
    put(printer, NULL, unquoted(arena, bound_text(arena, cost->bound, "step")));
  }
  end_line(printer);
  put_abbreviations(printer, 4, cost);
  put_assumptions(printer, 4, cost, told);
}

void print_cost(Printer *printer, const FunctionReport *function) {
  put_cost(printer, function, &(Assumptions){0});
}

static void print_function(Printer *printer, const FunctionReport *function) {
  Assumptions told = {0};
  NameMap gaps = {0};
  const ClaimReport *depth = &function->depth;
  put_cost(printer, function, &told);
  put_gaps(printer, 4, function, &function->cost, &gaps);
  if (function->recurrence) put_detail(printer, 4, "recurrence", function->recurrence);
  if (depth->bound) put_claim(printer, 4, "recursion depth at most", depth->bound, depth, &told);
  for (size_t i = 0; i < function->summary.count; i++)
    put_detail(printer, 4, "ensures", function->summary.items[i]);
  for (size_t i = 0; i < function->loops.count; i++)
    print_loop(printer, function, &function->loops.items[i], &told, &gaps);
}

static void print_verdict(Printer *printer, Verdict verdict, Location at, const char *message) {
  bool is_refuted = verdict == VERDICT_REFUTED, is_finding = verdict >= VERDICT_UNKNOWN;
  const char *colour = is_refuted ? RED : is_finding ? MAGENTA : GREEN;
  put_location(printer, &at);
  put(printer, colour, is_refuted ? "error: " : is_finding ? "warning: " : "note: ");
  put(printer, is_finding ? BOLD : NULL, message);
  end_line(printer);
  if (is_finding) quote_source(printer, &at, at.end - at.begin, colour);
}

static void print_note(Printer *printer, const Location *location, const char *text) {
  if (!location->path) return;
  put_location(printer, location);
  put(printer, CYAN, "note: ");
  put(printer, NULL, text);
  end_line(printer);
}

static void print_assertion(Printer *printer, const AssertionReport *assertion) {
  print_verdict(printer, assertion->verdict, assertion_place(assertion),
                verdict_message(printer->arena, assertion));
  if (assertion->verdict >= VERDICT_UNKNOWN)
    print_note(printer, &assertion->precondition, "the precondition is here");
}

// What is malformed is among the problems.
static void print_cost_checks(Printer *printer, CostChecks checks, Verdict least) {
  for (size_t i = 0; i < checks.count; i++) {
    const CostCheck *check = &checks.items[i];
    if (check->outcome == COMMENT_TRUSTED || check->outcome == COMMENT_MALFORMED) continue;
    if (check->outcome == BUDGET_MALFORMED || outcome_verdict(check->outcome) < least) continue;
    print_verdict(printer, outcome_verdict(check->outcome), check->location, check->message);
    if (check->order || check->outcome == BUDGET_BROKEN || check->outcome == BASELINE_GREW)
      print_note(printer, &check->blame.location, check->blame.text);
  }
}

static void print_tally(Printer *printer, const char *noun, const size_t *counts,
                        const char *const *names, size_t kinds) {
  size_t total = 0;
  for (size_t i = 0; i < kinds; i++) total += counts[i];
  Text text = {.arena = printer->arena};
  text_print(&text, "%zu %s%s", total, noun, total == 1 ? "" : "s");
  for (size_t i = 0, shown = 0; i < kinds; i++)
    if (counts[i]) text_print(&text, "%s %zu %s", shown++ ? "," : ":", counts[i], names[i]);
  put(printer, BOLD, text_string(&text));
  end_line(printer);
}

static void tally_cost_checks(Printer *printer, const char *noun, CostChecks checks) {
  size_t counts[BASELINE_LOST + 1] = {0};
  const char *names[BASELINE_LOST + 1];
  for (CostOutcome each = 0; each <= BASELINE_LOST; each++) names[each] = outcome_name(each);
  for (size_t i = 0; i < checks.count; i++) counts[checks.items[i].outcome]++;
  names[BUDGET_HOLDS] = "kept";
  print_tally(printer, noun, counts, names, BASELINE_LOST + 1);
}

static bool comes_before(const Location *left, const Location *right) {
  int order = strcmp(left->path, right->path);
  return order ? order < 0 : left->begin < right->begin;
}

bool print_findings(Printer *printer, const Report *report) {
  for (size_t i = 0; i < report->assertions.count; i++)
    if (report->assertions.items[i].verdict >= VERDICT_UNKNOWN)
      print_assertion(printer, &report->assertions.items[i]);
  print_cost_checks(printer, report->budgets, VERDICT_UNKNOWN);
  print_cost_checks(printer, report->comments, VERDICT_UNKNOWN);
  print_cost_checks(printer, report->changes, VERDICT_UNKNOWN);
  size_t count = 0;
  for (Verdict verdict = VERDICT_UNKNOWN; verdict <= VERDICT_REFUTED; verdict++)
    count += report_count(report, verdict) + count_cost_checks(report, verdict);
  return count > 0;
}

// A partial cost is counted apart from one of which nothing is known.
void print_totals(Printer *printer, const Report *report) {
  static const char *const cost_names[] = {"bounded", "conditional", "partial", "unknown"};
  size_t costs[COST_UNKNOWN + 2] = {0}, verdicts[VERDICT_REFUTED + 1];
  const char *verdict_names[VERDICT_REFUTED + 1];
  if (!report->functions.count && report->problems.count) return;
  for (size_t i = 0; i < report->functions.count; i++) {
    const FunctionReport *function = &report->functions.items[i];
    costs[function->cost.bound ? function->status : COST_UNKNOWN + 1] += function->compiles;
  }
  for (Verdict verdict = 0; verdict <= VERDICT_REFUTED; verdict++) {
    verdicts[verdict] = report_count(report, verdict);
    verdict_names[verdict] = verdict_name(verdict);
  }
  print_tally(printer, "function", costs, cost_names, COST_UNKNOWN + 2);
  print_tally(printer, "assertion", verdicts, verdict_names, VERDICT_REFUTED + 1);
  if (report->budgets.count) tally_cost_checks(printer, "budget", report->budgets);
  if (report->comments.count) tally_cost_checks(printer, "stated bound", report->comments);
  if (report->has_baseline) tally_cost_checks(printer, "regression", report->changes);
}

void render_text(FILE *stream, const Report *report, bool has_colour) {
  Printer printer = printer_start(stream, has_colour);
  size_t next = 0;
  for (size_t i = 0; i < report->functions.count; i++) {
    const FunctionReport *function = &report->functions.items[i];
    while (next < report->assertions.count &&
           comes_before(&report->assertions.items[next].location, &function->location))
      print_assertion(&printer, &report->assertions.items[next++]);
    if (function->compiles) print_function(&printer, function);
  }
  while (next < report->assertions.count)
    print_assertion(&printer, &report->assertions.items[next++]);
  print_cost_checks(&printer, report->budgets, VERDICT_PROVED);
  print_cost_checks(&printer, report->comments, VERDICT_PROVED);
  print_cost_checks(&printer, report->changes, VERDICT_PROVED);
  if (report->functions.count) end_line(&printer);
  print_totals(&printer, report);
  printer_finish(&printer);
}

void render_problems(FILE *stream, const Report *report, bool has_colour) {
  Printer printer = printer_start(stream, has_colour);
  for (size_t i = 0; i < report->problems.count; i++) {
    const ProblemReport *problem = &report->problems.items[i];
    put_location(&printer, &problem->location);
    put(&printer, RED, "error: ");
    put(&printer, BOLD, problem->message);
    end_line(&printer);
    if (problem->location.line) quote_source(&printer, &problem->location, 1, RED);
  }
  for (size_t i = 0; i < report->functions.count; i++) {
    const FunctionReport *function = &report->functions.items[i];
    if (!function->compiles)
      print_note(&printer, &function->location,
                 string_format(printer.arena, "`%s` does not compile, so it has no results",
                               function->name));
  }
  printer_finish(&printer);
}
