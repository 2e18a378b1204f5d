// What the front end makes of each construct. Results of runs are compared with the compiler's in
// tests/fuzz/programs; these tests cover what a run cannot show.
#include "source.h"
#include "unit.h"

#include <string.h>

// The printed IR of the function `f`.
static const char *lowered_with(void **state, const char *flags, const char *source) {
  const Unit *unit = source_unit(*state, source, flags);
  if (unit->problems.count) fail_msg("%s", unit->problems.items[0].message);
  IrProgram program = source_link(*state, unit);
  return source_print(*state, source_function(&program, "f"));
}

static const char *lowered(void **state, const char *source) {
  return lowered_with(state, "", source);
}

static void assert_has(const char *text, const char *part) {
  if (!strstr(text, part)) fail_msg("no `%s` in:\n%s", part, text);
}

static void assert_lacks(const char *text, const char *part) {
  if (strstr(text, part)) fail_msg("`%s` in:\n%s", part, text);
}

static void a_counted_loop_is_tidy(void **state) {
  assert_string_equal(lowered(state, "int f(int *a, int n) {"
                                     "  int i, sum = 0;"
                                     "  for (i = 0; i < n && sum != 2 * 5; i++)"
                                     "    do { sum += a[i]; } while (0);"
                                     "  return sum > 0 ? sum : -sum; }"),
                      "function f(pointer a, i32 n)\n"
                      "b0:\n  sum = 0\n  i = 0\n  goto b1\n"
                      "b1: head\n  if i < n goto b2 else b4\n"
                      "b2:\n  if sum != 10 goto b3 else b4\n"
                      "b3:\n  %5 = load a + (i * 4) as i32\n  sum = sum + %5\n  i = i + 1\n"
                      "  goto b1\n"
                      "b4:\n  return = (0 < sum) ? sum : (0 - sum)\n  return\n");
}

static void only_what_can_wrap_is_marked(void **state) {
  const char *source = "void f(int i, unsigned u, unsigned char c, short s) {"
                       "  i = i + 1; u = u + 1; u = c + 1u; s++; i = c << 8; i = c << 24; }";
  assert_has(lowered(state, source), "  i = i + 1\n  u = u +u32 1\n  u = c + 1\n  s = s +i16 1\n"
                                     "  i = c << 8\n  i = c <<i32 24\n");
  assert_has(lowered_with(state, "-fwrapv", source), "i = i +i32 1");
  assert_has(lowered_with(state, "-fwrapv -fno-wrapv", source), "i = i + 1");
  assert_has(lowered(state, "int f(void) { return 2147483647 + 1 + 1 / 0; }"),
             "(2147483647 + 1) + (1 / 0)");
}

static void a_signed_shift_wraps_unless_it_doubles_towards_a_limit(void **state) {
  const char *doubling = "void f(int n) { for (int i = 1; i < n; i <<= 1) {} }";
  assert_has(lowered(state, doubling), "i = i << 1");
  assert_has(lowered_with(state, "-fwrapv", doubling), "i = i <<i32 1");
  assert_has(lowered(state, "void f(int n, int k) { while (n > 1 << k) k++; }"), "(1 << k) < n");
  assert_has(lowered(state, "void f(int m) { while (m) m <<= 1; }"), "<<i32");
  assert_has(lowered(state, "void f(int m) { while (m < 0) m <<= 1; }"), "<<i32");
  assert_has(lowered(state, "void f(int i, int n) { for (; i < 256; i++) n = i << 24; }"), "<<i32");
}

static void the_target_decides_sizes_and_layout(void **state) {
  const char *source = "struct S { unsigned a : 3, b : 7; };"
                       "long f(struct S *s, char c, long *p) { return s->b + p[1]; }";
  assert_has(lowered(state, source), "load s as u7 at bit 3 of 16 .b");
  assert_has(lowered(state, source), "i8 c");
  const char *big = lowered_with(state, "--target=powerpc-none-eabi", source);
  assert_has(big, "load s as u7 at bit 6 of 16 .b");
  assert_has(big, "u8 c");
  assert_has(big, "load p + 4 as i32");
  assert_has(lowered_with(state, "--target=thumbv7m-none-eabi",
                          "#include <assert.h>\n#include <stdint.h>\n"
                          "void f(uintptr_t x) { assert(x); }"),
             "u32 x");
}

static void accesses_say_what_they_may_alias(void **state) {
  const char *source = "typedef int __attribute__((may_alias)) Any; union U { int i; };"
                       "void f(int *p, char *c, Any *a, union U *u, volatile int *v) {"
                       "  *p = 1; *c = 2; *a = 3; u->i = 4; *v = 5; }";
  assert_has(lowered(state, source),
             "store p, 1 as i32\n  store c, 2 as i8 aliasing\n"
             "  store a, 3 as i32 aliasing\n"
             "  store u, 4 as i32 aliasing .i\n  store v, 5 as i32 volatile");
  assert_has(lowered_with(state, "-fno-strict-aliasing", source), "store p, 1 as i32 aliasing");
}

static void unset_values_are_inputs(void **state) {
  assert_has(lowered(state, "int f(void) { int x; return x; }"), "x = input \"x\"");
  assert_has(lowered(state, "int f(void) { int x = x + 1; return x; }"), "x = input \"x\"");
  assert_has(lowered(state, "int f(int c) { if (c) goto end; int x = 1; end: return x; }"),
             "x = input \"x\"");
  assert_has(
      lowered(state, "int f(int c) { switch (c) { int x = 1; case 1: return x; } return 0; }"),
      "x = input \"x\"");
  assert_lacks(lowered(state, "int f(int c) { int x; if (c) x = 1; else x = 2; return x; }"),
               "input");
  assert_has(lowered(state, "int __VERIFIER_nondet_int(void);"
                            "int f(void) { int n = __VERIFIER_nondet_int(); return n; }"),
             "n = input \"__VERIFIER_nondet_int\"");
}

static void what_is_not_modelled_is_lost(void **state) {
  assert_has(lowered(state, "int f(double d) { return d * 2; }"), "return = lost \"a float\"");
  assert_has(lowered(state, "void f(float *p) { *p = 1; }"),
             "%1 = lost \"a float\"\n  store p, %1");
  assert_has(lowered(state, "#include <stdarg.h>\n"
                            "int f(int n, ...) { va_list list; va_start(list, n);"
                            "  return va_arg(list, int); }"),
             "return = lost \"a variadic argument\"");
  assert_has(lowered(state, "int f(int *p) { return __atomic_fetch_add(p, 1, 0); }"),
             "store p, %2 as i32 volatile");
  assert_has(lowered(state, "_Atomic int a; int f(void) { return a; }"), "as i32 volatile");
  assert_has(lowered(state, "typedef int V __attribute__((vector_size(16)));"
                            "void f(V *v) { (*v)[1] = 2; }"),
             "clobber v");
  assert_has(lowered(state, "typedef int V __attribute__((ext_vector_type(4)));"
                            "void f(V *v) { (*v).xy = v->zw; }"),
             "clobber v");
  assert_has(lowered(state, "int f(int *p, _BitInt(7) i) { return p[i]; }"), "lost \"a _BitInt\"");
  assert_has(lowered(state, "int f(int n) { return __builtin_constant_p(n++); }"), "lost");
  assert_has(lowered(state, "int f(int a, int b) { return _Generic(a, int: a, default: b); }"),
             "lost \"the choice of a _Generic\"");
  assert_has(lowered(state, "int f(int c) { if (c) return 1; }"), "a missing return value");
}

static void assembly_loses_what_it_can_change(void **state) {
  const char *text = lowered(state, "int f(int x, int y, int *p) {"
                                    "  __asm__(\"1: jmp 1b\" : \"+r\"(x) : \"r\"(y), \"r\"(p));"
                                    "  return x + y; }");
  assert_has(text, "spend \"inline assembly\"\n  clobber(p) \"inline assembly\"\n  x = lost");
  assert_lacks(text, "y = lost");
  assert_lacks(lowered(state, "void f(void) { __asm__ volatile(\"\" ::: \"memory\"); }"), "spend");
  assert_has(
      lowered(state, "int f(void) { __asm__ goto(\"\" :::: out); return 1; out: return 2; }"),
      "return = 2");
}

static void setjmp_returns_again_with_anything_changed(void **state) {
  const char *text = lowered(state, "#include <setjmp.h>\n"
                                    "static jmp_buf back; static int count;"
                                    "static void fail(void) { count++; longjmp(back, 1); }"
                                    "int f(int kept) { int changed = 0;"
                                    "  if (setjmp(back)) return changed + kept + count;"
                                    "  changed = 1; fail(); return 0; }");
  assert_has(text, "spend");
  assert_has(text, "clobber &count");
  assert_has(text, "changed = lost");
  assert_lacks(text, "kept = lost");
}

static void a_call_that_cannot_return_stops(void **state) {
  static const char *const declarations[] = {
      "_Noreturn void end(void); void end(void);",
      "void end(void) __attribute__((__noreturn__));",
      "#include <stdnoreturn.h>\nnoreturn void end(void);",
      "void (*end)(void) __attribute__((noreturn));",
      "#define end __builtin_unreachable\n",
  };
  for (size_t i = 0; i < sizeof declarations / sizeof *declarations; i++)
    assert_lacks(lowered(state, string_format(*state, "%s int f(void) { end(); return 7; }",
                                              declarations[i])),
                 "7");
  assert_has(lowered(state, "typedef void (*End)(void) __attribute__((noreturn)); End get(void);"
                            "int f(void) { get(); return 7; }"),
             "return = 7");
}

static void a_switch_is_a_balanced_tree(void **state) {
  Text source = {.arena = *state};
  text_append(&source, "int f(int x) { switch (x) {");
  for (int i = 0; i < 64; i++) text_print(&source, "case %d: return %d;", 3 * i, i);
  text_append(&source, "} return -1; }");
  assert_has(lowered(state, text_string(&source)), "b0:\n  if x < 96 goto b1 else");
}

#define COUNTER "static int g, h; static int next(void) { return ++g; } int use(int, int, int);"

static void every_order_of_evaluation_is_covered(void **state) {
  assert_has(lowered(state, COUNTER "int f(void) { return g - next(); }"),
             "%1 = load &g as i32\n  %2 = call next()\n  %3 = load &g as i32\n"
             "  %4 = lost \"the order of evaluation\"\n  %5 = (%1 == %3) ? %3 : %4\n");
  const char *both = lowered(state, COUNTER "int f(void) { return next() - next(); }");
  assert_has(both, "lost \"the order of evaluation\"\n  if %1");
  assert_has(lowered(state, COUNTER "int f(void) { return use(next(), next(), next()); }"),
             "clobber &g \"the order of evaluation\"");
  assert_has(lowered(state, COUNTER "int a[9]; void f(void) { a[g] = next(); }"), "the order");
  assert_has(lowered(state, "int f(int i) { int a[2] = {i++, i++}; return a[0]; }"), "the order");
}

static void an_order_that_cannot_matter_loses_nothing(void **state) {
  assert_lacks(lowered(state, COUNTER "int f(void) { h++; return h - next(); }"), "the order");
  assert_lacks(lowered(state, COUNTER "void f(void) { g += next(); g = next(); }"), "the order");
  assert_lacks(lowered(state, "struct T { struct T *l, *r; };"
                              "int f(struct T *t) { return t ? f(t->l) + f(t->r) : 1; }"),
               "the order");
  assert_lacks(lowered(state, "#include <string.h>\n"
                              "size_t f(size_t *n, char *s) { return *n + strlen(s); }"),
               "the order");
}

static const IrSymbol *global_named(const Unit *unit, const char *name) {
  for (size_t i = 0; i < unit->globals.count; i++) {
    const IrSymbol *symbol = &unit->globals.items[i]->symbol;
    if (symbol->name && strcmp(symbol->name, name) == 0) return symbol;
  }
  fail_msg("no global %s", name);
  return NULL;
}

static void statics_are_known_by_their_uses(void **state) {
  const Unit *unit = source_unit(
      *state,
      "static struct { int a[2][2]; } read, written, decayed;"
      "static int taken, in_table, *table[] = {&in_table}, named __attribute__((used));"
      "static const int constant = 1; static const volatile int port; int open; void use(const "
      "void *);"
      "int f(int i) { written.a[i][0]++; use(decayed.a[1]); use(&taken); use(&constant);"
      "  return read.a[i][1] + sizeof &read; }",
      "");
  static const struct {
    const char *name;
    bool is_read_only, may_escape;
  } expected[] = {{"read", true, false},  {"written", false, false}, {"decayed", false, true},
                  {"taken", false, true}, {"in_table", false, true}, {"table", true, false},
                  {"named", false, true}, {"constant", true, true},  {"port", false, false},
                  {"open", false, true}};
  for (size_t i = 0; i < sizeof expected / sizeof *expected; i++) {
    const IrSymbol *symbol = global_named(unit, expected[i].name);
    assert_int_equal(symbol->is_read_only, expected[i].is_read_only);
    assert_int_equal(symbol->may_escape, expected[i].may_escape);
  }
}

static void functions_know_who_may_call_them(void **state) {
  const Unit *unit = source_unit(*state,
                                 "#include <byteswap.h>\n"
                                 "static void hidden(void) {} static void kept(void) {}"
                                 "__attribute__((constructor)) static void first(void) {}"
                                 "__attribute__((weak)) void replaceable(void) {}"
                                 "void (*f(int x))(void) { hidden(); bswap_32(x); return kept; }",
                                 "");
  IrProgram program = source_link(*state, unit);
  assert_int_equal(program.functions.count, 6);
  assert_false(source_function(&program, "__bswap_32")->is_exposed);
  assert_false(source_function(&program, "hidden")->is_exposed);
  assert_string_equal(source_function(&program, "hidden")->link, "hidden@test.c");
  assert_true(source_function(&program, "kept")->is_exposed);
  assert_true(unit->functions.items[2].runs_unasked);
  assert_true(unit->functions.items[3].is_weak);
  assert_int_equal(unit->address_taken.count, 1);
  assert_string_equal(unit->address_taken.items[0], "kept@test.c");
  assert_has(lowered(state, "int a; extern int b __attribute__((alias(\"a\")));"
                            "void f(void) { b = 1; }"),
             "store &a");
  assert_has(lowered(state, "#define MANY static __attribute__((overloadable))\n"
                            "MANY void g(int x) {} MANY void g(long x) {} void f(void) { g(1L); }"),
             "call _ZL1gl(1)");
}

static void a_weak_name_may_be_null(void **state) {
  IrProgram program = source_program(
      *state, "#pragma weak a\nvoid a(void), b(void), d(void);\n#pragma weak b\n"
              "void c(void) __attribute__((weak)); void f(void) { a(); b(); c(); d(); }");
  const IrFunction *function = source_function(&program, "f");
  for (size_t i = 0; i < 4; i++) assert_int_equal(function->symbols.items[i].may_be_null, i < 3);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      arena_test(a_counted_loop_is_tidy),
      arena_test(only_what_can_wrap_is_marked),
      arena_test(a_signed_shift_wraps_unless_it_doubles_towards_a_limit),
      arena_test(the_target_decides_sizes_and_layout),
      arena_test(accesses_say_what_they_may_alias),
      arena_test(unset_values_are_inputs),
      arena_test(what_is_not_modelled_is_lost),
      arena_test(assembly_loses_what_it_can_change),
      arena_test(setjmp_returns_again_with_anything_changed),
      arena_test(a_call_that_cannot_return_stops),
      arena_test(a_switch_is_a_balanced_tree),
      arena_test(every_order_of_evaluation_is_covered),
      arena_test(an_order_that_cannot_matter_loses_nothing),
      arena_test(statics_are_known_by_their_uses),
      arena_test(functions_know_who_may_call_them),
      arena_test(a_weak_name_may_be_null),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
