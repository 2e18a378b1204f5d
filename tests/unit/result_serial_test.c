#include "summa/refute.h"
#include "unit.h"

static NamedValues some_inputs(Arena *arena) {
  NamedValues inputs = {0};
  vector_push(arena, &inputs, (NamedValue){"v->len", .value = "-3", true, 7, 1000});
  return inputs;
}

static Bytes some_result(Arena *arena) {
  Reason reason = reason_with_source(REASON_CHECK_SOURCE, (Place){"f@a.c", IR_NONE},
                                     (ValueSource){SOURCE_LOST, "a float", .site = 3});
  FunctionResult result = {.function = "f@a.c", .interface = {(const uint8_t *)"abc", 3}};
  vector_push(arena, &result.summary, "return == n");
  LoopResult loop = {.site = 4};
  vector_push(arena, &loop.invariants, (Invariant){"i <= n", result.summary, "i <= n"});
  vector_push(arena, &result.loops, loop);
  CheckResult check = {
      .place = {"f@a.c", 2}, .assertion = {"g@a.c", 1}, .state = CHECK_OPEN, .reason = reason};
  vector_push(arena, &check.hints, some_inputs(arena));
  vector_push(arena, &result.checks, check);
  Writer writer = {.arena = arena};
  function_result_write(&writer, &result);
  return writer_bytes(&writer);
}

static void results_survive_a_round_trip(void **state) {
  Bytes bytes = some_result(*state);
  const FunctionResult *result = function_result_read(&(Reader){.arena = *state, .bytes = bytes});
  assert_non_null(result);
  assert_string_equal(result->loops.items[0].invariants.items[0].text, "i <= n");
  assert_int_equal(result->checks.items[0].reason.place.site, IR_NONE);
  assert_string_equal(result->checks.items[0].reason.source.text, "a float");
  assert_string_equal(result->checks.items[0].hints.items[0].items[0].value, "-3");
  Writer again = {.arena = *state};
  function_result_write(&again, result);
  assert_int_equal(again.length, bytes.length);
  assert_memory_equal(again.data, bytes.data, bytes.length);
}

static void cut_results_are_refused(void **state) {
  for (Bytes bytes = some_result(*state); bytes.length-- > 0;)
    assert_null(function_result_read(&(Reader){.arena = *state, .bytes = bytes}));
}

static void refutations_survive_a_round_trip(void **state) {
  Refutations written = {.is_exhaustive = true};
  vector_push(*state, &written, (Refutation){{"f", 2}, {"g", 1}, some_inputs(*state)});
  Writer writer = {.arena = *state};
  refutations_write(&writer, &written);
  Bytes bytes = writer_bytes(&writer);
  Refutations read = refutations_read(&(Reader){.arena = *state, .bytes = bytes});
  assert_int_equal(read.count, 1);
  assert_true(read.is_exhaustive);
  assert_string_equal(read.items[0].assertion.function, "g");
  assert_string_equal(read.items[0].inputs.items[0].name, "v->len");
  bytes.length--;
  assert_int_equal(refutations_read(&(Reader){.arena = *state, .bytes = bytes}).count, 0);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      arena_test(results_survive_a_round_trip),
      arena_test(cut_results_are_refused),
      arena_test(refutations_survive_a_round_trip),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
