// The serial form of results and refutations. Each writer stands beside its reader.
#include "summa/refute.h"

static void write_loop(Writer *writer, const LoopResult *loop) {
  write_unsigned(writer, loop->site);
  write_unsigned(writer, loop->invariants.count);
  for (size_t i = 0; i < loop->invariants.count; i++) {
    write_string(writer, loop->invariants.items[i].text);
    write_strings(writer, loop->invariants.items[i].names);
    write_string(writer, loop->invariants.items[i].code);
  }
}

static LoopResult read_loop(Reader *reader) {
  LoopResult loop = {.site = read_site(reader)};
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

void function_result_write(Writer *writer, const FunctionResult *result) {
  write_string(writer, result->function);
  write_bytes(writer, result->interface);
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
