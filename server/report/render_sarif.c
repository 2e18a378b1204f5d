// A report's findings as a SARIF 2.1.0 log.
#include "../base/files.h"
#include "cost_checks.h"
#include "quoted_file.h"
#include "render.h"
#include "summa/unicode.h"
#include "summa/uri.h"

#include <string.h>

typedef enum {
  RULE_REFUTED,
  RULE_UNKNOWN,
  RULE_BUDGET_BROKEN,
  RULE_BUDGET_UNKNOWN,
  RULE_GREW,
  RULE_LOST,
  RULE_CHANGED,
  RULE_EXCEEDED,
  RULE_COUNT
} Rule;

static const struct {
  const char *id, *level, *description;
} rules[] = {
    [RULE_REFUTED] = {"refuted", "error", "A run fails this assertion or precondition."},
    [RULE_UNKNOWN] = {"unknown", "warning",
                      "This assertion or precondition is neither proved nor refuted."},
    [RULE_BUDGET_BROKEN] = {"budget-broken", "error",
                            "The function's proved order exceeds its budget."},
    [RULE_BUDGET_UNKNOWN] = {"budget-unknown", "warning",
                             "The function cannot be shown to keep its budget."},
    [RULE_GREW] = {"baseline-grew", "error", "The function's order exceeds the baseline's."},
    [RULE_LOST] = {"baseline-lost", "error",
                   "The function had a bound in the baseline, and has none."},
    [RULE_CHANGED] = {"baseline-changed", "warning",
                      "The function's order cannot be compared with the baseline's."},
    [RULE_EXCEEDED] = {"iterations-exceeded", "error",
                       "A run iterates more often than this comment states."},
};

typedef struct {
  Arena *arena;
  const char *root;
  json_t *results;
  QuotedFile source;
} Log;

// Brackets would start a link.
static json_t *message_of(Log *log, const char *message) {
  Text text = {.arena = log->arena};
  for (; *message; message++) text_print(&text, strchr("[]", *message) ? "\\%c" : "%c", *message);
  return json_pack("{s:o}", "text", json_text(text_string(&text)));
}

static json_t *artifact_of(Log *log, const char *path) {
  const char *relative = path_below(log->root, path);
  if (!relative || !*relative) return json_pack("{s:s}", "uri", uri_from_path(log->arena, path));
  const char *uri = uri_from_path(log->arena, string_format(log->arena, "/%s", relative));
  return json_pack("{s:s, s:s}", "uri", uri + strlen("file:///"), "uriBaseId", "SRCROOT");
}

// Columns count UTF-16 code units, from 1.
static void set_position(const Document *source, json_t *region, const char *line,
                         const char *column, size_t offset) {
  json_t *position = document_position(source, ENCODING_UTF16, offset);
  json_int_t row = json_integer_value(json_object_get(position, "line"));
  bool is_after_mark = row == 0 && offset && strncmp(source->text, "\xef\xbb\xbf", 3) == 0;
  json_object_set_new(region, line, json_integer(row + 1));
  json_object_set_new(
      region, column,
      json_integer(json_integer_value(json_object_get(position, "character")) + !is_after_mark));
  json_decref(position);
}

static json_t *region_of(Log *log, const Location *location) {
  if (!location->end)
    return location->line ? json_pack("{s:I}", "startLine", (json_int_t)location->line) : NULL;
  const Document *source = quoted_file_read(&log->source, location->path);
  json_t *region = json_object();
  set_position(source, region, "startLine", "startColumn", location->begin);
  set_position(source, region, "endLine", "endColumn", location->end);
  return region;
}

static json_t *location_of(Log *log, const Location *location) {
  return json_pack("{s:{s:o, s:o*}}", "physicalLocation", "artifactLocation",
                   artifact_of(log, location->path), "region", region_of(log, location));
}

static void add_result(Log *log, Rule rule, const Location *location, const char *function,
                       const char *message, Explanations related) {
  json_t *place = location_of(log, location), *others = json_array();
  json_object_set_new(place, "logicalLocations",
                      json_pack("[{s:o, s:s}]", "name", json_text(function), "kind", "function"));
  for (size_t i = 0; i < related.count; i++) {
    json_t *other = location_of(log, &related.items[i].location);
    json_object_set_new(other, "id", json_integer((json_int_t)i));
    json_object_set_new(other, "message", message_of(log, related.items[i].text));
    json_array_append_new(others, other);
  }
  json_array_append_new(log->results,
                        json_pack("{s:s, s:i, s:s, s:o, s:[o], s:o}", "ruleId", rules[rule].id,
                                  "ruleIndex", rule, "level", rules[rule].level, "message",
                                  message_of(log, message), "locations", place, "relatedLocations",
                                  others));
}

static void add_cost_checks(Log *log, CostChecks checks) {
  static const Rule rule_of[] = {
      [BUDGET_HOLDS] = RULE_COUNT,          [BUDGET_UNKNOWN] = RULE_BUDGET_UNKNOWN,
      [BUDGET_BROKEN] = RULE_BUDGET_BROKEN, [BUDGET_MALFORMED] = RULE_COUNT,
      [BASELINE_CHANGED] = RULE_CHANGED,    [BASELINE_GREW] = RULE_GREW,
      [BASELINE_LOST] = RULE_LOST,          [COMMENT_TRUSTED] = RULE_COUNT,
      [COMMENT_IGNORED] = RULE_COUNT,       [COMMENT_EXCEEDED] = RULE_EXCEEDED,
      [COMMENT_MALFORMED] = RULE_COUNT,
  };
  for (size_t i = 0; i < checks.count; i++) {
    CostCheck *check = &checks.items[i];
    if (rule_of[check->outcome] != RULE_COUNT)
      add_result(log, rule_of[check->outcome], &check->location, check->function, check->message,
                 (Explanations){&check->blame, check->blame.location.path != NULL, 1});
  }
}

static json_t *invocation_of(Log *log, const Report *report) {
  json_t *notifications = json_array();
  for (size_t i = 0; i < report->problems.count; i++) {
    const ProblemReport *problem = &report->problems.items[i];
    const Location *at = &problem->location;
    json_t *locations = at->path[0] == '/' ? json_pack("[o]", location_of(log, at)) : NULL;
    const char *message = locations
                              ? problem->message
                              : string_format(log->arena, "%s: %s", at->shown, problem->message);
    json_array_append_new(notifications,
                          json_pack("{s:s, s:o, s:o*}", "level", "error", "message",
                                    message_of(log, message), "locations", locations));
  }
  return json_pack("{s:b, s:o}", "executionSuccessful", !report->problems.count,
                   "toolExecutionNotifications", notifications);
}

static json_t *tool(void) {
  json_t *all = json_array();
  for (Rule rule = 0; rule < RULE_COUNT; rule++)
    json_array_append_new(all, json_pack("{s:s, s:{s:s}, s:{s:s}}", "id", rules[rule].id,
                                         "shortDescription", "text", rules[rule].description,
                                         "defaultConfiguration", "level", rules[rule].level));
  return json_pack("{s:{s:s, s:s, s:o}}", "driver", "name", "Summa", "semanticVersion",
                   SUMMA_VERSION, "rules", all);
}

json_t *render_sarif(const Report *report, const char *root) {
  Log log = {.arena = arena_create(), .root = root, .results = json_array()};
  for (size_t i = 0; i < report->assertions.count; i++) {
    const AssertionReport *assertion = &report->assertions.items[i];
    Location place = assertion_place(assertion);
    if (assertion->verdict >= VERDICT_UNKNOWN)
      add_result(&log, assertion->verdict == VERDICT_REFUTED ? RULE_REFUTED : RULE_UNKNOWN, &place,
                 assertion->function, verdict_message(log.arena, assertion),
                 related_places(log.arena, report, assertion));
  }
  add_cost_checks(&log, report->budgets);
  add_cost_checks(&log, report->comments);
  add_cost_checks(&log, report->changes);
  const char *base =
      string_format(log.arena, "%s%s", uri_from_path(log.arena, root), root[1] ? "/" : "");
  json_t *run = json_pack("{s:o, s:[o], s:{s:{s:s}}, s:s, s:o}", "tool", tool(), "invocations",
                          invocation_of(&log, report), "originalUriBaseIds", "SRCROOT", "uri", base,
                          "columnKind", "utf16CodeUnits", "results", log.results);
  document_free(&log.source.text);
  arena_destroy(log.arena);
  return json_pack("{s:s, s:s, s:[o]}", "$schema", "https://json.schemastore.org/sarif-2.1.0.json",
                   "version", "2.1.0", "runs", run);
}
