#include "report.h"

#include "cost_checks.h"
#include "merge.h"
#include "reporter.h"
#include "verdicts.h"

#include <stdlib.h>
#include <string.h>

static Reporter start_report(Program *program) {
  Arena *arena = arena_create();
  Report *report = arena_new(arena, Report);
  report->arena = arena;
  report->logic = logic_create(arena);
  return (Reporter){.arena = arena, .program = program, .report = report};
}

void report_destroy(Report *report) {
  if (report) arena_destroy(report->arena);
}

static Location sole_call(Reporter *reporter, const Function *caller, const Function *callee) {
  Place call = {0};
  for (IrSite i = 0; i < caller->source->sites.count; i++) {
    if (function_callee_at(caller, &caller->source->sites.items[i]) != callee) continue;
    if (call.function) return (Location){0};
    call = (Place){caller->id, i};
  }
  return locate_place(reporter, call);
}

static void add_assertion(Reporter *reporter, const Ruling *ruling) {
  Arena *arena = reporter->arena;
  const Function *function = reporter->function;
  const Site *site = site_of(function, ruling->place.site);
  AssertionReport assertion = {
      .location = locate_span(reporter, function->unit, site->span),
      .extent = locate_span(reporter, function->unit, site->extent),
      .site = ruling->place.site,
      .function = string_copy(arena, function->source->name),
      .condition = string_copy(arena, site->text),
      .verdict = ruling->verdict,
      .unreachable = ruling->unreachable,
      .is_uncalled = ruling->is_uncalled,
      .method = ruling->method,
  };
  if (!assertion.location.path) return;
  if (site->kind != SITE_ASSERTION) {
    const Site *blamed =
        site_of(cite(reporter, ruling->assertion.function), ruling->assertion.site);
    bool is_assertion = blamed && blamed->kind == SITE_ASSERTION;
    assertion.callee = string_copy(arena, site->text ? site->text : "the callee");
    assertion.condition = is_assertion ? string_copy(arena, blamed->text) : NULL;
    if (is_assertion) assertion.precondition = locate_place(reporter, ruling->assertion);
  }
  if (ruling->verdict == VERDICT_UNKNOWN)
    assertion.reason = explain(reporter, ruling->reason, assertion.location);
  if (ruling->verdict == VERDICT_REFUTED) {
    assertion.inputs = ruling->inputs;
    assertion.start = string_copy(arena, ruling->start->source->name);
    assertion.start_location = locate_place(reporter, (Place){ruling->start->id, IR_NONE});
    assertion.start_call = sole_call(reporter, ruling->start, function);
  }
  vector_push(arena, &reporter->report->assertions, assertion);
}

static void add_sites(Reporter *reporter, FunctionReport *entry) {
  Arena *arena = reporter->arena;
  const Function *function = reporter->function;
  for (size_t i = 0; i < function->source->sites.count; i++) {
    const Site *site = &function->source->sites.items[i];
    const Function *callee = function_callee_at(function, site);
    if (callee)
      vector_push(arena, &entry->calls,
                  (CallReport){locate_span(reporter, function->unit, site->span),
                               string_copy(arena, callee->id)});
  }
  Reader sites = {.bytes = entry->is_pending ? (Bytes){0} : function->preconditions};
  while (sites.position < sites.bytes.length) {
    const Site *site = site_of(function, (IrSite)read_unsigned(&sites));
    if (site && site->kind == SITE_ASSERTION && site->text)
      vector_push(arena, &entry->preconditions, string_copy(arena, site->text));
  }
}

// `result` is the function's if that has been read already.
static void add_function(Reporter *reporter, const Function *function,
                         const FunctionResult *result) {
  Arena *arena = reporter->arena;
  reporter->function = function;
  FunctionReport entry = {
      .name = string_copy(arena, function->source->name),
      .id = string_copy(arena, function->id),
      .location = locate_span(reporter, function->unit, function->source->span),
      .extent = locate_span(reporter, function->unit, function->source->extent),
      .compiles = function_compiles(function),
      .is_pending = function->progress == UNSETTLED,
  };
  if (!result && function->result.length)
    result = function_result_read(&(Reader){.arena = arena, .bytes = function->result});
  entry.has_result = function->cost.length || fault_reason(function).kind;
  if (result) entry.summary = result->summary;
  add_costs(reporter, &entry, result);
  if (entry.compiles) add_sites(reporter, &entry);
  vector_push(arena, &reporter->report->functions, entry);
}

// Those over the function that was last added, or with `is_stray` those over none.
static void add_budgets(Reporter *reporter, const SourceUnit *unit, const SourceFile *file,
                        bool is_stray) {
  Report *report = reporter->report;
  const FunctionReport *entry =
      is_stray ? NULL : &report->functions.items[report->functions.count - 1];
  if (entry && (!entry->compiles || entry->is_pending)) return;
  size_t index = is_stray
                     ? IR_NONE
                     : (size_t)(reporter->function->source - unit->outline.unit->functions.items);
  for (size_t i = 0; i < unit->outline.budgets.count; i++) {
    const BudgetComment *comment = &unit->outline.budgets.items[i];
    if (comment->function != index) continue;
    Location location = locate_span(reporter, unit, comment->span);
    if (location.path && (!file || location.path == file->path))
      vector_push(reporter->arena, &report->budgets,
                  check_budget(report->logic, comment->text, location, entry));
  }
}

static void add_problem(Reporter *reporter, Problem problem) {
  Arena *arena = reporter->arena;
  const SourceFile *file = table_find(&reporter->program->files, problem.path);
  const char *path = string_copy(arena, problem.path);
  const char *shown = file && file->shown ? file->shown : shorten_path(arena, path);
  vector_push(arena, &reporter->report->problems,
              (ProblemReport){{path, shown, problem.line, problem.column, 0, 0},
                              string_copy(arena, problem.message)});
}

static int compare_units(const void *left, const void *right) {
  return strcmp((*(SourceUnit *const *)left)->file->path,
                (*(SourceUnit *const *)right)->file->path);
}

// With a null file, of all files.
static void add_units(Reporter *reporter, const SourceFile *file, SourceUnit *const *given,
                      size_t count) {
  SourceUnit **units = arena_copy(reporter->arena, given, count * sizeof *units);
  qsort(units, count, sizeof *units, compare_units);
  const Court *court = court_hear(reporter->arena, reporter->program, units, count);
  for (size_t i = 0; i < count; i++) {
    for (size_t k = 0; k < units[i]->functions.count; k++) {
      const Function *function = units[i]->functions.items[k];
      if (!function->file || (file && function->file != file)) continue;
      add_function(reporter, function, court_result(court, function));
      add_budgets(reporter, units[i], file, false);
      Rulings rulings = court_rulings(court, function);
      for (size_t r = 0; r < rulings.count; r++)
        if (!rulings.items[r].is_pending) add_assertion(reporter, &rulings.items[r]);
    }
    add_budgets(reporter, units[i], file, true);
    add_comments(reporter, court, units[i], file);
    const Unit *parsed = units[i]->outline.unit;
    for (size_t k = 0; parsed && k < parsed->problems.count; k++)
      if (!file || file == units[i]->file ||
          strcmp(parsed->problems.items[k].path, file->path) == 0)
        add_problem(reporter, parsed->problems.items[k]);
  }
}

Report *report_program(Program *program, Problems problems) {
  Reporter reporter = start_report(program);
  add_units(&reporter, NULL, (SourceUnit *const *)program->units.items, program->units.count);
  for (size_t i = 0; i < problems.count; i++) add_problem(&reporter, problems.items[i]);
  for (size_t i = 0; i < reporter.report->budgets.count; i++) {
    const CostCheck *budget = &reporter.report->budgets.items[i];
    if (budget->outcome == BUDGET_MALFORMED)
      vector_push(reporter.arena, &reporter.report->problems,
                  (ProblemReport){budget->location, budget->message});
  }
  for (size_t i = 0; i < reporter.report->comments.count; i++) {
    const CostCheck *comment = &reporter.report->comments.items[i];
    if (comment->outcome == COMMENT_MALFORMED)
      vector_push(reporter.arena, &reporter.report->problems,
                  (ProblemReport){comment->location, comment->message});
  }
  Statistics *statistics = &reporter.report->statistics;
  statistics->files = program->units.count;
  for (size_t i = 0; i < program->units.count; i++) {
    const SourceUnit *unit = program->units.items[i];
    for (size_t k = 0; k < unit->functions.count; k++) {
      const Function *function = unit->functions.items[k];
      if (!function->leads_component || !function_compiles(function)) continue;
      statistics->components++;
      statistics->analyzed += function->is_analyzed_anew;
      statistics->priced += function->is_priced_anew;
    }
  }
  statistics->reused = statistics->components - statistics->analyzed;
  return report_merge(reporter.report);
}

Report *report_file(Program *program, const SourceFile *file, SourceUnit *const *units,
                    size_t count) {
  Reporter reporter = start_report(program);
  add_units(&reporter, file, units, count);
  return report_merge(reporter.report);
}

Report *report_function(Program *program, Function *function) {
  Reporter reporter = start_report(program);
  if (function->file) add_function(&reporter, function, NULL);
  return report_merge(reporter.report);
}

size_t report_count(const Report *report, Verdict verdict) {
  size_t count = 0;
  for (size_t i = 0; i < report->assertions.count; i++)
    count += report->assertions.items[i].verdict == verdict;
  return count;
}
