#include "source.h"
#include "summa/interpreter.h"
#include "summa/memory.h"
#include "unit.h"

#include <inttypes.h>

static IrValue count_up(void *context, const RunInput *input) {
  (void)input;
  return ++*(int *)context;
}

static const IrFunction *with_models(void *arena, const IrFunction *function) {
  return apply_library_models(arena, function, NULL);
}

// Runs `f` on the inputs 1, 2, 3 and so on.
static Run run_with(Arena *arena, const char *source, const char *flags, RunRequest request) {
  const Unit *unit = source_unit(arena, source, flags);
  if (unit->problems.count) fail_msg("%s in: %s", unit->problems.items[0].message, source);
  IrProgram program = source_link(arena, unit);
  int last_input = 0;
  request.root = source_function(&program, "f")->id;
  request.choose = count_up;
  request.context = &last_input;
  return interpret(arena, interpreter_create(arena, &program, with_models, arena), &request);
}

static Run run_of(Arena *arena, const char *source) {
  return run_with(arena, source, "", (RunRequest){0});
}

static Run run_body(Arena *arena, const char *body) {
  return run_of(arena, string_format(arena, "long f(void) { %s }", body));
}

static void expect_result(Arena *arena, const char *body, int64_t expected) {
  Run run = run_body(arena, body);
  if (run.ending != RUN_RETURNED || !run.has_result || run.result != expected)
    fail_msg("ending %d (%s), result %" PRId64 " of: %s", run.ending, run.detail ? run.detail : "",
             (int64_t)run.result, body);
}

static void expect_ending(Arena *arena, const char *body, RunEnding expected) {
  Run run = run_body(arena, body);
  if (run.ending != expected) fail_msg("ending %d, not %d, of: %s", run.ending, expected, body);
}

static const char *input_names(Arena *arena, Run run) {
  Text text = {.arena = arena};
  for (size_t i = 0; i < run.inputs.count; i++)
    text_print(&text, "%s%s", i ? " " : "", run.inputs.items[i].name);
  return text_string(&text);
}

static void computes_as_c_does(void **state) {
  expect_result(*state, "int x = -7; return x / 2 * 10 + x % 2;", -31);
  expect_result(*state, "unsigned x = 0; return x - 1;", UINT32_MAX);
  expect_result(*state, "int x = -8; return (x >> 1) + (x & 0xff);", 244);
  expect_result(*state, "unsigned long x = -1; return x * x;", 1);
  expect_result(*state, "unsigned __int128 x = -1, y = 2; return (x > y) + (x / y >> 126);", 2);
}

static void stops_at_undefined_behaviour(void **state) {
  static const char *const bodies[] = {
      "int x = 2147483647; return x + 1;",
      "int x = -2147483647 - 1, y = -1; return x % y;",
      "int x = 0; return 1 / x;",
      "int x = 32; return 1u << x;",
      "int a[2] = {0}, i = 2; return a[i];",
      "int a[2], i = 3, *p = a + i; return 0;",
      "struct { int a[2], m, n; } s; int i = 3; s.a[i] = 1; return 0;",
      "int m[3][3] = {0}, i = -1; return m[1][i];",
      "int *p = 0; return *p;",
      "int *p; { int x = 1; p = &x; } return *p;",
      "char *s = \"abc\"; *s = 0; return 0;",
      "void (*p)(void) = 0; p(); return 0;",
  };
  for (size_t i = 0; i < sizeof bodies / sizeof *bodies; i++)
    expect_ending(*state, bodies[i], RUN_UNDEFINED);
  Run run =
      run_of(*state, "int *g(void) { int x = 1, *p = &x; return p; } int f() { return *g(); }");
  assert_int_equal(run.ending, RUN_UNDEFINED);
}

static void runs_pointer_code(void **state) {
  expect_result(*state,
                "int a[4] = {1, 2, 3}, s = 0; for (int *p = a; p != a + 4; p++) s += *p;"
                "return s;",
                6);
  expect_result(*state,
                "struct s { struct s *next; int key; } a = {0, 5}, b = {&a, 7}, c = b;"
                "return c.next->key;",
                5);
  expect_result(*state, "struct { int a[2], n; } s = {1, 2}; int i = 2; return (&s.a[i])[-1];", 2);
  expect_result(*state, "unsigned x = 0x01020304; return ((unsigned char *)&x)[1];", 3);
  expect_result(*state,
                "struct { int a : 3; unsigned b : 9; } s; s.a = 7; s.b = 513;"
                "return s.a * 10 + s.b;",
                -9);
  expect_result(*state, "int a[2] = {4, 5}; return *(int *)((unsigned long)a + sizeof(int));", 5);
  Run run = run_of(*state, "static int g(int x) { return x + 1; } static int t[] = {3, 4};"
                           "static struct { int (*call)(int); int *at; } s = {g, t + 1};"
                           "int f(void) { return s.call(*s.at); }");
  assert_int_equal(run.result, 5);
}

static void keeps_a_pointer_in_its_array(void **state) {
  static const char setting[] =
      "struct s { int before, a[2], after; } s = {1, {2, 3}, 4}; int m[2][2] = {{5, 6}, {7, 8}};"
      "struct { int a[2], after; } t = {{9, 10}, 11}, *u[1] = {&t}; int *held[1] = {s.a}, i = 2;";
  static const char *const outside[] = {
      "return s.a[i];",
      "return s.a[2];",
      "return s.a[-1];",
      "return m[0][2];",
      "return held[0][i];",
      "return held[0][-1];",
      "int *p = u[0]->a; return p[i];",
      "int *p = u[0]->a + i; return *p;",
      "int *p = held[0] - 1; return 0;",
      "return *(int *)((long)held[0] + 2 * sizeof(int));",
      "int *p = s.a; for (long n = 0; n < 1000000000; n++) i = 2; return p[i];",
  };
  for (size_t i = 0; i < sizeof outside / sizeof *outside; i++)
    expect_ending(*state, string_format(*state, "%s %s", setting, outside[i]), RUN_LOST);
  static const struct {
    const char *body;
    int result;
  } inside[] = {
      {"return held[0][i - 1];", 3},
      {"held[0] += 2; return held[0][-2];", 2},
      {"int (*row)[2] = &m[0]; return row[1][1];", 8},
      {"int (*row)[2] = m; return (*++row)[0];", 7},
      {"return &m[2][0] - &m[0][0];", 4},
      {"int *p = s.a; for (long n = 0; n < 1000000000; n++) i = 1; return p[i];", 3},
  };
  for (size_t i = 0; i < sizeof inside / sizeof *inside; i++)
    expect_result(*state, string_format(*state, "%s %s", setting, inside[i].body),
                  inside[i].result);
}

static void is_never_steered_by_what_is_lost(void **state) {
  static const char *const bodies[] = {
      "double d = 1; if (d > 0) return 1; return 0;",
      "volatile int v = 0; int a[2] = {0}; return a[v];",
      "int x; if ((unsigned long)&x % 64) return 1; return 0;",
      "int x, y; if (&x + 1 == &y) return 1; return 0;",
      "int x = 1; if (*(short *)&x) return 1; return 0;",
      "void die(void); die(); return 0;",
      "int require(int); return require(0);",
      "int next(void); static int *kept; int x = 1; kept = &x; int y = next(); if (x) return y;",
  };
  for (size_t i = 0; i < sizeof bodies / sizeof *bodies; i++)
    expect_ending(*state, bodies[i], RUN_LOST);
  expect_result(*state, "int next(void); int a[1] = {3}; double d = next(); return a[0];", 3);
}

static void names_the_inputs_that_it_reads(void **state) {
  Run run = run_of(*state, "struct v { int len; struct v *next; };"
                           "int f(int unused, struct v *v, int *out, int *a) {"
                           "  int written, room[3]; written = v->len; written += v->next->len;"
                           "  written += *out; written += a[2]; return written + room[1]; }");
  assert_string_equal(input_names(*state, run),
                      "v v->len v->next v->next->len out *out a a[2] room[1]");
  assert_false(run.is_only_run);
}

static void copies_of_inputs_agree(void **state) {
  Run run = run_of(*state, "struct s { int x, y; }; int f(struct s *p) {"
                           "  struct s copy = *p; int y = p->y; p->y = 0; return copy.y == y; }");
  assert_int_equal(run.result, 1);
  assert_string_equal(input_names(*state, run), "p p->y");
}

static void starts_globals_as_asked(void **state) {
  const char *source =
      "int shared = 10; static int own = 20; int f(void) { return shared + own++; }";
  Run run = run_with(*state, source, "", (RunRequest){.globals = GLOBALS_INITIAL});
  assert_true(run.result == 30 && run.is_only_run);
  run = run_with(*state, source, "", (RunRequest){.globals = GLOBALS_POSSIBLE});
  assert_int_equal(run.result, 21);
  run = run_with(*state, source, "", (RunRequest){.globals = GLOBALS_ANY});
  assert_int_equal(run.result, 3);
  run = run_with(*state, "static int n; int f(void) { return n++; }", "",
                 (RunRequest){.globals = GLOBALS_POSSIBLE});
  assert_false(run.is_only_run);
}

static void counts_calls_and_jumps_back(void **state) {
  Run run = run_of(*state, "static void g(void) {} void f(void) {"
                           "  for (int i = 0; i < 3; i++) for (int j = i; j < 3; j++) g(); }");
  assert_int_equal(run.steps, 1 + 3 + 2 * 6);
  assert_int_equal(run.loops.count, 2);
  assert_int_equal(run.loops.items[0].iterations, 3);
  assert_int_equal(run.loops.items[1].iterations, 3);
}

static void keeps_to_its_limits(void **state) {
  const char *source = "int g(int n) { return n ? g(n - 1) + 1 : 0; } int f() { return g(50000); }";
  assert_int_equal(run_of(*state, source).result, 50000);
  assert_int_equal(run_with(*state, source, "", (RunRequest){.work_limit = 1000}).ending,
                   RUN_TOO_LONG);
  assert_int_equal(run_with(*state, source, "", (RunRequest){.memory_limit = 100000}).ending,
                   RUN_TOO_LONG);
  expect_ending(*state, "for (;;);", RUN_TOO_LONG);
}

static void leaps_over_long_loops(void **state) {
  Run run = run_of(*state, "static long g(long x) { return x + 3; } long f(void) { long x = 0;"
                           "  for (long i = 0; i < 5000000000; i++) x = i < 1000 ? x + 1 : g(x);"
                           "  return x; }");
  assert_int_equal(run.result, 1000 + 3 * (INT64_C(5000000000) - 1000));
  assert_int_equal(run.steps, 1 + 2 * INT64_C(5000000000) - 1000);
  assert_int_equal(run.loops.items[0].iterations, INT64_C(5000000000));
  expect_result(*state, "unsigned x = 4; long n = 0; while (x) x += 4, n++; return n;",
                (1 << 30) - 1);
  expect_ending(*state, "int x = 1; while (x > 0) x++; return 0;", RUN_UNDEFINED);
}

// A store in the body rules a leap out, which gives the plain run to compare with.
static void leaps_change_nothing(void **state) {
  static const char *const steps[] = {
      "x += i",
      "x += i / 100",
      "x += i % 7 == 0",
      "c += 3; x += c > 200",
      "x += i == 1234",
      "x += (i & 3) + (2 * i & 1)",
      "x += (4 * i - 3000) % 4",
      "x = (6 * i - 999) / 3",
      "x += i * i > 90000",
      "x = y; y = i",
      "if (i - 700) x++; else y = x",
      "x += narrow(i) < 0",
      "for (int j = 0; j < 3; j++) x += j + (i > 99)",
      "x += i >> 9",
      "y = i < 500; x += y",
  };
  for (size_t i = 0; i < sizeof steps / sizeof *steps; i++) {
    Run runs[2];
    for (int stores = 0; stores < 2; stores++)
      runs[stores] = run_of(
          *state, string_format(
                      *state,
                      "static int g; static int narrow(signed char c) { return c; } long f(void) {"
                      "  long x = 0, y = 0; unsigned char c = 0;"
                      "  for (int i = 0; i < 2000; i++) { %s; %s } return x + 7 * y + c; }",
                      steps[i], stores ? "g = 1;" : ""));
    assert_true(runs[0].has_result && runs[1].has_result);
    if (runs[0].result != runs[1].result || runs[0].steps != runs[1].steps)
      fail_msg("a leap changes: %s", steps[i]);
  }
}

static void follows_the_target(void **state) {
  Run run = run_with(*state, "int f(void) { unsigned x = 0x01020304; return *(char *)&x; }",
                     "--target=powerpc-linux-gnu", (RunRequest){0});
  assert_int_equal(run.result, 1);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      arena_test(computes_as_c_does),
      arena_test(stops_at_undefined_behaviour),
      arena_test(runs_pointer_code),
      arena_test(keeps_a_pointer_in_its_array),
      arena_test(is_never_steered_by_what_is_lost),
      arena_test(names_the_inputs_that_it_reads),
      arena_test(copies_of_inputs_agree),
      arena_test(starts_globals_as_asked),
      arena_test(counts_calls_and_jumps_back),
      arena_test(keeps_to_its_limits),
      arena_test(leaps_over_long_loops),
      arena_test(leaps_change_nothing),
      arena_test(follows_the_target),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
