// The `effort` setting scales every amount of work.
#include "unit.h"

#include "analysis/summary/policy.h"

#include <string.h>

enum { LIMIT_COUNT = sizeof(WorkLimits) / sizeof(int64_t) };

static Options at_effort(unsigned effort, bool whole_program) {
  return (Options){.effort = effort, .whole_program = whole_program};
}

static void every_task_scales(void **state) {
  (void)state;
  for (int whole = 0; whole < 2; whole++) {
    Options least = at_effort(1, whole), usual = at_effort(100, whole);
    for (Task task = 0; task < TASK_COUNT; task++) {
      assert_true(work_for(&least, task) > 0);
      assert_int_equal(work_for(&usual, task), 100 * work_for(&least, task));
    }
  }
}

static void every_limit_scales(void **state) {
  Options least = at_effort(1, false), usual = at_effort(100, false);
  IrFunction function = {0};
  for (int is_for_checks = 0; is_for_checks < 2; is_for_checks++) {
    Effort low = effort_for_function(*state, &least, &function, is_for_checks),
           high = effort_for_function(*state, &usual, &function, is_for_checks);
    assert_int_equal(high.query_limit, 100 * low.query_limit);
    int64_t lows[LIMIT_COUNT], highs[LIMIT_COUNT];
    memcpy(lows, low.limits, sizeof lows);
    memcpy(highs, high.limits, sizeof highs);
    for (size_t i = 0; i < LIMIT_COUNT; i++) {
      assert_true(lows[i] > 0);
      assert_int_equal(highs[i], 100 * lows[i]);
    }
  }
}

static void no_effort_has_a_disabled_method(void **state) {
  Options options = at_effort(100, false);
  options.disabled = ALL_METHODS;
  IrFunction function = {0};
  Promoted member = {.function = &function};
  Effort first = effort_for_function(*state, &options, &function, true);
  Effort efforts[] = {first, effort_with(&options, first, METHOD_WEDGES),
                      effort_for_descent(&options, first),
                      effort_for_bill(*state, &options, &function, ALL_METHODS),
                      effort_for_recursion(*state, &options, TASK_TREES, &member, 1, false)};
  for (size_t i = 0; i < sizeof efforts / sizeof *efforts; i++)
    assert_int_equal(efforts[i].methods, 0);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(every_task_scales),
      arena_test(every_limit_scales),
      arena_test(no_effort_has_a_disabled_method),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
