// The serial form of results and refutations. Each writer stands beside its reader.
#include "result_serial.h"

#include "summa/refute.h"

static IrSite read_site(Reader *reader) {
  return (IrSite)read_below(reader, IR_NONE + UINT64_C(1));
}

void write_place(Writer *writer, Place place) {
  write_string(writer, place.function);
  write_unsigned(writer, place.site);
}

Place read_place(Reader *reader) {
  const char *function = read_optional_string(reader);
  return (Place){function, read_site(reader)};
}

void write_reason(Writer *writer, Reason reason) {
  write_string(writer, reason.text);
  write_place(writer, reason.place);
  write_unsigned(writer, reason.not_modelled);
}

Reason read_reason(Reader *reader) {
  Reason reason = {.text = read_optional_string(reader)};
  reason.place = read_place(reader);
  reason.not_modelled = read_bool(reader);
  return reason;
}

static void write_assumptions(Writer *writer, Assumptions assumptions) {
  write_unsigned(writer, assumptions.count);
  for (size_t i = 0; i < assumptions.count; i++) {
    write_string(writer, assumptions.items[i].kind);
    write_string(writer, assumptions.items[i].text);
  }
}

static Assumptions read_assumptions(Reader *reader) {
  Assumptions assumptions = {0};
  for (size_t left = read_count(reader); left > 0; left--) {
    const char *kind = read_string(reader);
    vector_push(reader->arena, &assumptions, (Assumption){kind, read_string(reader)});
  }
  return assumptions;
}

static void write_cost(Writer *writer, const Cost *cost) {
  write_unsigned(writer, cost->status);
  write_string(writer, cost->bound);
  write_string(writer, cost->order);
  write_double(writer, cost->growth.base);
  write_double(writer, cost->growth.degree);
  write_double(writer, cost->growth.log);
  write_assumptions(writer, cost->assumes);
  write_reason(writer, cost->reason);
  write_unsigned(writer, cost->parts.count);
  for (size_t i = 0; i < cost->parts.count; i++) {
    write_unsigned(writer, cost->parts.items[i].site);
    write_unsigned(writer, cost->parts.items[i].is_loop);
    write_string(writer, cost->parts.items[i].order);
  }
}

static Cost read_cost(Reader *reader) {
  Cost cost = {.status = (CostStatus)read_below(reader, COST_UNKNOWN + 1)};
  cost.bound = read_optional_string(reader);
  cost.order = read_optional_string(reader);
  cost.growth.base = read_double(reader);
  cost.growth.degree = read_double(reader);
  cost.growth.log = read_double(reader);
  cost.assumes = read_assumptions(reader);
  cost.reason = read_reason(reader);
  for (size_t left = read_count(reader); left > 0; left--) {
    CostPart part = {.site = read_site(reader)};
    part.is_loop = read_bool(reader);
    part.order = read_string(reader);
    vector_push(reader->arena, &cost.parts, part);
  }
  return cost;
}

static void write_inputs(Writer *writer, Inputs inputs) {
  write_unsigned(writer, inputs.count);
  for (size_t i = 0; i < inputs.count; i++) {
    write_string(writer, inputs.items[i].name);
    write_unsigned(writer, inputs.items[i].is_unsigned);
  }
}

static Inputs read_inputs(Reader *reader) {
  Inputs inputs = {0};
  for (size_t left = read_count(reader); left > 0; left--) {
    const char *name = read_string(reader);
    vector_push(reader->arena, &inputs, (Input){name, read_bool(reader)});
  }
  return inputs;
}

static void write_loop(Writer *writer, const LoopResult *loop) {
  write_unsigned(writer, loop->site);
  write_string(writer, loop->iterations);
  write_assumptions(writer, loop->assumes);
  write_reason(writer, loop->reason);
  write_unsigned(writer, loop->invariants.count);
  for (size_t i = 0; i < loop->invariants.count; i++) {
    write_string(writer, loop->invariants.items[i].text);
    write_strings(writer, loop->invariants.items[i].names);
    write_string(writer, loop->invariants.items[i].code);
  }
}

static LoopResult read_loop(Reader *reader) {
  LoopResult loop = {.site = read_site(reader)};
  loop.iterations = read_optional_string(reader);
  loop.assumes = read_assumptions(reader);
  loop.reason = read_reason(reader);
  for (size_t left = read_count(reader); left > 0; left--) {
    const char *text = read_string(reader);
    Strings names = read_strings(reader);
    vector_push(reader->arena, &loop.invariants,
                (Invariant){text, names, read_optional_string(reader)});
  }
  return loop;
}

static void write_values(Writer *writer, NamedValues values) {
  write_unsigned(writer, values.count);
  for (size_t i = 0; i < values.count; i++) {
    write_string(writer, values.items[i].name);
    write_string(writer, values.items[i].value);
    write_unsigned(writer, values.items[i].has_site);
    write_unsigned(writer, values.items[i].site);
    write_unsigned(writer, values.items[i].repeats);
  }
}

static NamedValues read_values(Reader *reader) {
  NamedValues values = {0};
  for (size_t left = read_count(reader); left > 0; left--) {
    NamedValue each = {.name = read_string(reader)};
    each.value = read_string(reader);
    each.has_site = read_bool(reader);
    each.site = read_site(reader);
    each.repeats = read_unsigned(reader);
    vector_push(reader->arena, &values, each);
  }
  return values;
}

static void write_check(Writer *writer, const CheckResult *check) {
  write_place(writer, check->place);
  write_place(writer, check->assertion);
  write_unsigned(writer, check->state);
  write_unsigned(writer, check->unreachable);
  write_unsigned(writer, check->method);
  write_reason(writer, check->reason);
  write_unsigned(writer, check->hints.count);
  for (size_t i = 0; i < check->hints.count; i++) write_values(writer, check->hints.items[i]);
}

static CheckResult read_check(Reader *reader) {
  CheckResult check = {.place = read_place(reader)};
  check.assertion = read_place(reader);
  check.state = (CheckState)read_below(reader, CHECK_OPEN + 1);
  check.unreachable = read_bool(reader);
  check.method = (Method)read_below(reader, METHOD_COUNT);
  check.reason = read_reason(reader);
  for (size_t left = read_count(reader); left > 0; left--)
    vector_push(reader->arena, &check.hints, read_values(reader));
  return check;
}

static void write_recursion(Writer *writer, const Recursion *recursion) {
  write_unsigned(writer, recursion->is_recursive);
  write_string(writer, recursion->depth);
  write_assumptions(writer, recursion->assumes);
  write_string(writer, recursion->recurrence);
}

static Recursion read_recursion(Reader *reader) {
  Recursion recursion = {.is_recursive = read_bool(reader)};
  recursion.depth = read_optional_string(reader);
  recursion.assumes = read_assumptions(reader);
  recursion.recurrence = read_optional_string(reader);
  return recursion;
}

void function_result_write(Writer *writer, const FunctionResult *result) {
  write_string(writer, result->function);
  write_bytes(writer, result->interface);
  write_inputs(writer, result->inputs);
  write_cost(writer, &result->cost);
  write_recursion(writer, &result->recursion);
  write_strings(writer, result->summary);
  write_unsigned(writer, result->loops.count);
  for (size_t i = 0; i < result->loops.count; i++) write_loop(writer, &result->loops.items[i]);
  write_unsigned(writer, result->checks.count);
  for (size_t i = 0; i < result->checks.count; i++) write_check(writer, &result->checks.items[i]);
}

FunctionResult *function_result_read(Reader *reader) {
  FunctionResult *result = arena_new(reader->arena, FunctionResult);
  result->function = read_string(reader);
  result->interface = read_bytes(reader);
  result->inputs = read_inputs(reader);
  result->cost = read_cost(reader);
  result->recursion = read_recursion(reader);
  result->summary = read_strings(reader);
  for (size_t left = read_count(reader); left > 0; left--)
    vector_push(reader->arena, &result->loops, read_loop(reader));
  for (size_t left = read_count(reader); left > 0; left--)
    vector_push(reader->arena, &result->checks, read_check(reader));
  return reader->failed ? NULL : result;
}

void refutations_write(Writer *writer, const Refutations *refutations) {
  write_unsigned(writer, refutations->count);
  for (size_t i = 0; i < refutations->count; i++) {
    write_place(writer, refutations->items[i].place);
    write_place(writer, refutations->items[i].assertion);
    write_values(writer, refutations->items[i].inputs);
  }
  write_unsigned(writer, refutations->is_exhaustive);
}

Refutations refutations_read(Reader *reader) {
  Refutations refutations = {0};
  for (size_t left = read_count(reader); left > 0; left--) {
    Refutation refutation = {.place = read_place(reader)};
    refutation.assertion = read_place(reader);
    refutation.inputs = read_values(reader);
    vector_push(reader->arena, &refutations, refutation);
  }
  refutations.is_exhaustive = read_bool(reader);
  return reader->failed ? (Refutations){0} : refutations;
}
