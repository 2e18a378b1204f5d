#include "cost_checks.h"
#include "render.h"
#include "summa/unicode.h"

static void set_text(json_t *object, const char *key, const char *text) {
  json_object_set_new(object, key, json_text(text));
}

static void set_number(json_t *object, const char *key, uint64_t number) {
  json_object_set_new(object, key, json_integer((json_int_t)number));
}

static json_t *set_location(json_t *object, const Location *location) {
  set_text(object, "file", location->shown);
  set_number(object, "line", location->line);
  set_number(object, "column", location->column);
  return object;
}

static void set_reason(Arena *arena, json_t *object, const Explanation *reason,
                       const Location *from) {
  set_text(object, "reason", explanation_text(arena, reason, from));
  json_object_set_new(object, "blame", set_location(json_object(), &reason->location));
  if (reason->not_modelled) json_object_set_new(object, "not_modelled", json_true());
}

static json_t *render_strings(Strings strings) {
  json_t *array = json_array();
  for (size_t i = 0; i < strings.count; i++)
    json_array_append_new(array, json_text(strings.items[i]));
  return array;
}

static json_t *render_assumptions(const Assumption *assumptions, size_t count) {
  json_t *array = json_array();
  for (size_t i = 0; i < count; i++)
    json_array_append_new(array, json_pack("{s:o, s:o}", "kind", json_text(assumptions[i].kind),
                                           "text", json_text(assumptions[i].text)));
  return array;
}

static json_t *render_real(double value) {
  if (value > -1e15 && value < 1e15 && value == (double)(json_int_t)value)
    return json_integer((json_int_t)value);
  json_t *real = json_real(value);
  return real ? real : json_null();
}

static json_t *render_growth(Growth growth) {
  return json_pack("{s:o, s:o, s:o}", "base", render_real(growth.base), "degree",
                   render_real(growth.degree), "log", render_real(growth.log));
}

static json_t *render_unknown(const UnknownReport *unknown) {
  static const char *const kinds[] = {
      [QUANTITY_VALUE] = "value", [QUANTITY_CALLEE] = "callee", [QUANTITY_ITERATIONS] = "loop"};
  QuantityKind kind = unknown->result.kind;
  json_t *object =
      json_pack("{s:o, s:s}", "name", json_text(unknown->result.name), "kind", kinds[kind]);
  set_text(set_location(object, &unknown->location), "reason", unknown->result.reason);
  if (unknown->result.cause.kind == REASON_WAITS) json_object_set_new(object, "waits", json_true());
  if (kind == QUANTITY_CALLEE) set_text(object, "callee", unknown->result.source);
  if (kind != QUANTITY_VALUE) return object;
  set_text(object, "expression", unknown->result.source);
  json_t *places = json_array();
  for (size_t i = 0; i < unknown->read_at.count; i++) {
    json_t *place = set_location(json_object(), &unknown->read_at.items[i].location);
    set_text(place, "expression", unknown->read_at.items[i].text);
    json_array_append_new(places, place);
  }
  json_object_set_new(object, "read_at", places);
  return object;
}

static json_t *render_claim(const ClaimReport *claim) {
  json_t *unknowns = json_array();
  for (size_t i = 0; i < claim->unknowns.count; i++)
    json_array_append_new(unknowns, render_unknown(&claim->unknowns.items[i]));
  return json_pack("{s:o, s:o, s:o, s:o, s:o}", "order", json_text(claim->order), "bound",
                   json_text(claim->bound), "growth", render_growth(claim->growth), "assumes",
                   render_assumptions(claim->assumes.items, claim->assumes.count), "unknowns",
                   unknowns);
}

// As the keys that are older than partial bounds have it.
static const ClaimReport *if_full(const ClaimReport *claim) {
  static const ClaimReport none = {0};
  return claim_is_full(claim) ? claim : &none;
}

static void set_partial(json_t *object, const ClaimReport *claim) {
  if (claim->unknowns.count) json_object_set_new(object, "partial", render_claim(claim));
}

static json_t *render_cost(Arena *arena, const FunctionReport *function) {
  static const char *const statuses[] = {
      [COST_BOUNDED] = "bounded", [COST_CONDITIONAL] = "conditional", [COST_UNKNOWN] = "unknown"};
  const ClaimReport *cost = if_full(&function->cost);
  json_t *object =
      json_pack("{s:s, s:o, s:o, s:o, s:o}", "status", statuses[function->status], "bound",
                json_text(cost->bound), "order", json_text(cost->order), "growth",
                cost->bound ? render_growth(cost->growth) : json_null(), "assumes",
                render_assumptions(cost->assumes.items, cost->assumes.count));
  set_text(object, "headline", headline_of(function));
  if (function->status == COST_UNKNOWN)
    set_reason(arena, object, &function->cost_reason, &function->location);
  set_partial(object, &function->cost);
  json_t *parts = json_array();
  for (size_t i = 0; i < function->parts.count; i++) {
    const PartReport *part = &function->parts.items[i];
    json_t *each =
        set_location(json_pack("{s:s}", "kind", part->callee ? "call" : "loop"), &part->location);
    if (part->callee) set_text(each, "callee", part->callee);
    set_text(each, "order", part->order);
    json_array_append_new(parts, each);
  }
  json_object_set_new(object, "parts", parts);
  return object;
}

static json_t *render_loop(Arena *arena, const LoopReport *loop) {
  json_t *object = json_object(), *invariants = json_array();
  const ClaimReport *iterations = if_full(&loop->iterations);
  set_number(object, "line", loop->location.line);
  set_number(object, "column", loop->location.column);
  set_text(object, "iterations", iterations->bound);
  json_object_set_new(object, "assumes",
                      render_assumptions(iterations->assumes.items, iterations->assumes.count));
  if (!iterations->bound) set_reason(arena, object, &loop->reason, &loop->location);
  set_partial(object, &loop->iterations);
  if (loop->round.bound) json_object_set_new(object, "round", render_claim(&loop->round));
  for (size_t i = 0; i < loop->result.invariants.count; i++)
    json_array_append_new(invariants, json_text(loop->result.invariants.items[i].text));
  json_object_set_new(object, "invariants", invariants);
  return object;
}

static json_t *render_recursion(const FunctionReport *function) {
  const ClaimReport *depth = if_full(&function->depth);
  json_t *object = json_pack("{s:o, s:o, s:o}", "depth", json_text(depth->bound), "assumes",
                             render_assumptions(depth->assumes.items, depth->assumes.count),
                             "recurrence", json_text(function->recurrence));
  set_partial(object, &function->depth);
  return object;
}

static json_t *render_function(Arena *arena, const FunctionReport *function) {
  json_t *object = json_object(), *loops = json_array();
  set_text(object, "name", function->name);
  set_location(object, &function->location);
  json_object_set_new(object, "cost", render_cost(arena, function));
  if (function->is_recursive) json_object_set_new(object, "recursion", render_recursion(function));
  json_object_set_new(object, "summary", render_strings(function->summary));
  json_object_set_new(object, "preconditions", render_strings(function->preconditions));
  for (size_t i = 0; i < function->loops.count; i++)
    json_array_append_new(loops, render_loop(arena, &function->loops.items[i]));
  json_object_set_new(object, "loops", loops);
  return object;
}

// A value outside the range of 64-bit signed integers is a string.
static json_t *render_inputs(NamedValues inputs) {
  json_t *object = json_object();
  for (size_t i = 0; i < inputs.count; i++) {
    json_t *name = json_text(inputs.items[i].name);
    json_t *number = json_loads(inputs.items[i].value, JSON_DECODE_ANY, NULL);
    json_object_set_new(object, json_string_value(name),
                        number ? number : json_text(inputs.items[i].value));
    json_decref(name);
  }
  return object;
}

static json_t *render_assertion(Arena *arena, const AssertionReport *assertion) {
  json_t *object = set_location(json_object(), &assertion->location);
  set_text(object, "function", assertion->function);
  set_text(object, "condition", assertion->condition);
  if (assertion->callee) set_text(object, "callee", assertion->callee);
  if (assertion->precondition.path)
    json_object_set_new(object, "precondition",
                        set_location(json_object(), &assertion->precondition));
  set_text(object, "verdict", verdict_name(assertion->verdict));
  if (assertion->unreachable) json_object_set_new(object, "unreachable", json_true());
  if (assertion->is_uncalled) json_object_set_new(object, "uncalled", json_true());
  if (assertion->verdict == VERDICT_REFUTED) {
    json_object_set_new(object, "inputs", render_inputs(assertion->inputs));
    set_text(object, "start", assertion->start);
  }
  if (assertion->verdict == VERDICT_UNKNOWN)
    set_reason(arena, object, &assertion->reason, &assertion->location);
  else
    set_text(object, "method", method_name(assertion->method));
  return object;
}

static json_t *render_cost_checks(CostChecks checks, const char *limit_key) {
  json_t *array = json_array();
  for (size_t i = 0; i < checks.count; i++) {
    const CostCheck *check = &checks.items[i];
    json_t *object = set_location(json_object(), &check->location);
    set_text(object, "function", check->function);
    set_text(object, limit_key, check->limit);
    set_text(object, "order", check->order);
    set_text(object, "verdict", outcome_name(check->outcome));
    set_text(object, "message", check->message);
    if (check->blame.location.path)
      json_object_set_new(object, "blame", set_location(json_object(), &check->blame.location));
    json_array_append_new(array, object);
  }
  return array;
}

static json_t *render_comments(CostChecks checks) {
  json_t *array = json_array();
  for (size_t i = 0; i < checks.count; i++) {
    const CostCheck *check = &checks.items[i];
    json_t *object = set_location(json_pack("{s:s}", "kind", "iterations"), &check->location);
    set_text(object, "function", check->function);
    set_text(object, "expression", check->limit);
    set_text(object, "verdict", outcome_name(check->outcome));
    set_text(object, "message", check->message);
    if (check->start) json_object_set_new(object, "inputs", render_inputs(check->inputs));
    if (check->start) set_text(object, "start", check->start);
    json_array_append_new(array, object);
  }
  return array;
}

json_t *render_json(const Report *report) {
  Arena *arena = arena_create();
  json_t *functions = json_array(), *assertions = json_array(), *problems = json_array();
  for (size_t i = 0; i < report->functions.count; i++)
    if (report->functions.items[i].compiles)
      json_array_append_new(functions, render_function(arena, &report->functions.items[i]));
  for (size_t i = 0; i < report->assertions.count; i++)
    json_array_append_new(assertions, render_assertion(arena, &report->assertions.items[i]));
  for (size_t i = 0; i < report->problems.count; i++) {
    json_t *problem = set_location(json_object(), &report->problems.items[i].location);
    set_text(problem, "message", report->problems.items[i].message);
    json_array_append_new(problems, problem);
  }
  arena_destroy(arena);
  json_t *statistics = json_object();
  set_number(statistics, "components", report->statistics.components);
  set_number(statistics, "analyzed", report->statistics.analyzed);
  set_number(statistics, "reused", report->statistics.reused);
  set_number(statistics, "priced", report->statistics.priced);
  set_number(statistics, "files", report->statistics.files);
  set_number(statistics, "parsed", report->statistics.parsed);
  return json_pack(
      "{s:i, s:o, s:o, s:o, s:o*, s:o, s:o, s:o}", "version", 1, "functions", functions,
      "assertions", assertions, "budgets", render_cost_checks(report->budgets, "budget"),
      "regressions", report->has_baseline ? render_cost_checks(report->changes, "baseline") : NULL,
      "comments", render_comments(report->comments), "problems", problems, "stats", statistics);
}
