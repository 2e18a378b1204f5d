#include "cost_checks.h"
#include "quoted_file.h"
#include "render.h"
#include "summa/unicode.h"

#include <string.h>

enum { WIDEST_LINE = 160 };

#define BOLD "\033[1m"
#define FAINT "\033[2m"
#define RED "\033[1;31m"
#define GREEN "\033[1;32m"
#define MAGENTA "\033[1;35m"
#define CYAN "\033[1;36m"
#define PLAIN "\033[0m"

typedef struct {
  FILE *stream;
  bool has_colour;
  Arena *arena;
  QuotedFile source;
} Printer;

// Text from a source file must not steer the terminal.
static void put_bytes(Printer *printer, const char *text, size_t length) {
  for (size_t at = 0; at < length;) {
    uint32_t character;
    size_t size = utf8_decode(text + at, length - at, &character);
    bool is_control = character < ' ' || (character >= 0x7f && character < 0xa0);
    if (character == '\n' || character == '\r')
      (void)fputc(' ', printer->stream);
    else if (!size || (is_control && character != '\t'))
      (void)fputc('?', printer->stream);
    else
      (void)fwrite(text + at, 1, size, printer->stream);
    at += size ? size : 1;
  }
}

static void put(Printer *printer, const char *colour, const char *text) {
  if (colour && printer->has_colour) (void)fputs(colour, printer->stream);
  put_bytes(printer, text, strlen(text));
  if (colour && printer->has_colour) (void)fputs(PLAIN, printer->stream);
}

static void end_line(Printer *printer) { (void)fputc('\n', printer->stream); }

static void put_location(Printer *printer, const Location *location) {
  put(printer, BOLD,
      location->line ? string_format(printer->arena, "%s:%u:%u: ", location->shown, location->line,
                                     location->column)
                     : string_format(printer->arena, "%s: ", location->shown));
}

// The line of `location`, with `width` bytes underlined from there.
static void quote_source(Printer *printer, const Location *location, size_t width,
                         const char *colour) {
  const Document *source = quoted_file_read(&printer->source, location->path);
  if (!location->line || !location->column || location->line > source->line_count) return;
  size_t begin = source->line_starts[location->line - 1];
  size_t end = document_line_end(source, location->line - 1), at = begin + location->column - 1;
  if (at > end) return;
  if (!begin && at >= 3 && memcmp(source->text, "\xef\xbb\xbf", 3) == 0) begin = 3;
  if (at - begin > WIDEST_LINE / 2 && end - begin > WIDEST_LINE) begin = at - WIDEST_LINE / 4;
  if (end - begin > WIDEST_LINE) end = begin + WIDEST_LINE;
  put(printer, NULL, string_format(printer->arena, "%5u | ", location->line));
  put_bytes(printer, source->text + begin, end - begin);
  end_line(printer);
  Text marks = {.arena = printer->arena};
  for (size_t i = begin; i <= at || (i < at + width && i < end);) {
    text_append(&marks, i == at ? "^" : i > at ? "~" : source->text[i] == '\t' ? "\t" : " ");
    uint32_t character;
    size_t size = utf8_decode(source->text + i, end - i, &character);
    i += size ? size : 1;
  }
  int digits = snprintf(NULL, 0, "%5u", location->line);
  put(printer, NULL, string_format(printer->arena, "%*s | ", digits, ""));
  put(printer, colour, text_string(&marks));
  end_line(printer);
}

static void put_detail(Printer *printer, int indent, const char *label, const char *text) {
  put(printer, FAINT, string_format(printer->arena, "%*s%s ", indent, "", label));
  put(printer, NULL, text);
  end_line(printer);
}

static void put_assumptions(Printer *printer, int indent, const Assumption *items, size_t count) {
  for (size_t i = 0; i < count; i++)
    put_detail(printer, indent, "assuming",
               unquoted(printer->arena, assumption_text(printer->arena, &items[i])));
}

// With no line, where that is the one just named.
static const char *placed_text(Arena *arena, const Explanation *reason, const Location *from) {
  bool is_here = reason->location.path == from->path && reason->location.line == from->line;
  return is_here ? reason->text : explanation_text(arena, reason, from);
}

static void put_unknowns(Printer *printer, int indent, const ClaimReport *claim,
                         const Location *from) {
  for (size_t i = 0; i < claim->unknowns.count; i++)
    put_detail(printer, indent, "unknown",
               unknown_text(printer->arena, &claim->unknowns.items[i], from));
}

static void print_loop(Printer *printer, const LoopReport *loop) {
  Arena *arena = printer->arena;
  const LoopResult *result = &loop->result;
  const ClaimReport *iterations = &loop->iterations;
  bool ends = iterations->bound && !bound_may_not_end(iterations->value);
  const char *text =
      ends ? unquoted(printer->arena, bound_text(arena, iterations->bound, "iteration"))
           : string_format(arena, "no bound: %s",
                           placed_text(arena, &loop->reason, &loop->location));
  put_detail(printer, 4, string_format(arena, "loop at line %u:", loop->location.line), text);
  put_assumptions(printer, 6, iterations->assumes.items, iterations->assumes.count);
  if (ends) put_unknowns(printer, 6, iterations, &loop->location);
  if (loop->round.bound) put_detail(printer, 6, "each round", loop->round.order);
  for (size_t i = 0; i < result->invariants.count; i++)
    put_detail(printer, 6, "invariant", result->invariants.items[i].text);
}

static void print_function(Printer *printer, const FunctionReport *function) {
  Arena *arena = printer->arena;
  const ClaimReport *cost = &function->cost;
  put_location(printer, &function->location);
  put(printer, BOLD, function->name);
  put(printer, NULL, ": ");
  if (!cost->bound) {
    put(printer, MAGENTA, "no bound: ");
    put(printer, NULL, placed_text(arena, &function->cost_reason, &function->location));
  } else {
    put(printer, CYAN, cost->order);
    put(printer, NULL, ", ");
    put(printer, NULL, unquoted(printer->arena, bound_text(arena, cost->bound, "step")));
  }
  end_line(printer);
  put_assumptions(printer, 4, cost->assumes.items, cost->assumes.count);
  put_unknowns(printer, 4, cost, &function->location);
  const ClaimReport *depth = &function->depth;
  if (function->recurrence) put_detail(printer, 4, "recurrence", function->recurrence);
  if (depth->bound) put_detail(printer, 4, "recursion depth at most", depth->bound);
  if (function->status == COST_UNKNOWN)
    put_assumptions(printer, 6, depth->assumes.items, depth->assumes.count);
  for (size_t i = 0; i < function->summary.count; i++)
    put_detail(printer, 4, "ensures", function->summary.items[i]);
  for (size_t i = 0; i < function->loops.count; i++) print_loop(printer, &function->loops.items[i]);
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

// A malformed budget is among the problems.
static void print_cost_checks(Printer *printer, CostChecks checks) {
  for (size_t i = 0; i < checks.count; i++) {
    const CostCheck *check = &checks.items[i];
    if (check->outcome == BUDGET_MALFORMED) continue;
    print_verdict(printer, outcome_verdict(check->outcome), check->location, check->message);
    if (check->order) print_note(printer, &check->blame.location, check->blame.text);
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

static void finish(Printer *printer) {
  document_free(&printer->source.text);
  arena_destroy(printer->arena);
}

void render_text(FILE *stream, const Report *report, bool has_colour) {
  Printer printer = {.stream = stream, .has_colour = has_colour, .arena = arena_create()};
  size_t costs[COST_UNKNOWN + 1] = {0}, next = 0;
  for (size_t i = 0; i < report->functions.count; i++) {
    const FunctionReport *function = &report->functions.items[i];
    while (next < report->assertions.count &&
           comes_before(&report->assertions.items[next].location, &function->location))
      print_assertion(&printer, &report->assertions.items[next++]);
    if (!function->compiles) continue;
    costs[function->status]++;
    print_function(&printer, function);
  }
  while (next < report->assertions.count)
    print_assertion(&printer, &report->assertions.items[next++]);
  print_cost_checks(&printer, report->budgets);
  print_cost_checks(&printer, report->changes);

  size_t verdicts[VERDICT_REFUTED + 1];
  const char *verdict_names[VERDICT_REFUTED + 1];
  for (Verdict verdict = 0; verdict <= VERDICT_REFUTED; verdict++) {
    verdicts[verdict] = report_count(report, verdict);
    verdict_names[verdict] = verdict_name(verdict);
  }
  static const char *const cost_names[] = {"bounded", "conditional", "unknown"};
  if (report->functions.count) end_line(&printer);
  if (report->functions.count || !report->problems.count) {
    print_tally(&printer, "function", costs, cost_names, COST_UNKNOWN + 1);
    print_tally(&printer, "assertion", verdicts, verdict_names, VERDICT_REFUTED + 1);
    if (report->budgets.count) tally_cost_checks(&printer, "budget", report->budgets);
    if (report->has_baseline) tally_cost_checks(&printer, "regression", report->changes);
  }
  finish(&printer);
}

void render_problems(FILE *stream, const Report *report, bool has_colour) {
  Printer printer = {.stream = stream, .has_colour = has_colour, .arena = arena_create()};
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
  finish(&printer);
}
