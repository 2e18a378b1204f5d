"""Which definition a call reaches, and where a run can start."""
import unittest

from project import PRELUDE, ProjectTest, names_in, verdicts_in

USER = PRELUDE + "int value(void);\nvoid user(void) { assert(value() == 1); }\n"
# The loop keeps the assertion from being a precondition.
HELPER = PRELUDE + "static void helper(int x) { while (x > 9) x--; assert(x > 0); }\n"


class Linking(ProjectTest):
    def verdicts(self, *arguments, status=None, **files):
        for name, text in files.items():
            self.write(f"{name}.c", text)
        return verdicts_in(self.check(*arguments, status=status))

    def test_a_call_reaches_another_file(self):
        self.assertEqual(self.verdicts(a=USER, b="int value(void) { return 1; }"), ["proved"])
        self.assertEqual(self.verdicts(b="int value(void) { return 2; }"), ["refuted"])

    def test_static_functions_stay_apart(self):
        text = PRELUDE + "static int value(void) { return %d; }\n" \
            "void user%d(void) { assert(value() == 1); }"
        self.assertEqual(self.verdicts(a=text % (1, 1), b=text % (2, 2), c=USER),
                         ["proved", "refuted", "unknown"])

    def test_two_definitions_are_not_guessed_between(self):
        one = "int value(void) { return 1; }"
        self.assertEqual(self.verdicts(a=USER, b=one, c=one.replace("1", "2")), ["unknown"])
        self.assertEqual(self.verdicts(a=USER + one), ["proved"])

    def test_an_ordinary_definition_beats_a_weak_one(self):
        weak = USER + "__attribute__((weak)) int value(void) { return 1; }"
        self.assertEqual(self.verdicts(a=weak), ["proved"])
        self.assertNotEqual(self.verdicts(b="int value(void) { return 2; }"), ["proved"])

    def test_a_function_in_a_header_is_reported_once_with_its_worst_verdict(self):
        self.write("shared.h", HELPER.replace("static", "static inline"))
        caller = '#include "shared.h"\nvoid caller%d(void) { helper(%d); }'
        self.assertEqual(self.verdicts(a=caller % (1, 5), b=caller % (2, 6)), ["proved"])
        self.assertEqual(self.verdicts(b=caller % (2, 0)), ["refuted"])
        self.assertEqual(names_in(self.check()), ["caller1", "caller2", "helper"])

    def test_copies_from_one_header_are_called_only_while_they_mean_the_same(self):
        user = PRELUDE + '#define N %d\n#include "value.h"\n' \
            "void user%d(void) { assert(value() == N); }"
        for kind in ("__attribute__((weak))", "inline"):
            self.write("value.h", kind + " int value(void) { return N; }")
            self.assertEqual(self.verdicts(a=user % (1, 1), b=user % (1, 2)), ["proved"] * 2)
            editor = self.start()
            editor.await_verdicts("a.c", "proved")
            self.assertEqual(self.verdicts(b=user % (2, 2)), ["unknown"] * 2)
            editor.await_verdicts("a.c", "unknown")
            self.finish(editor)

    def test_a_function_in_a_header_is_reported_for_each_result_that_it_has(self):
        self.write("sum.h", "static inline int sum(int n) {\n  int s = 0;\n"
                   "  for (int i = 0; i < n; i++) s += STEP;\n  return s;\n}\n")
        for name, step in (("a.c", 1), ("b.c", 2), ("c.c", 1)):
            self.write(name, f'#define STEP {step}\n#include "sum.h"\n')
        self.assertEqual(sorted(each["summary"] for each in self.check()["functions"]),
                         [["return == 2*max(0, n)"], ["return == max(0, n)"]])
        editor = self.start()
        editor.open("sum.h")
        editor.report()
        for place in ("sum", "for"):
            self.assertIn("results differ", editor.hover("sum.h", place))
        self.assertEqual(len(editor.request("textDocument/codeLens", editor.document("sum.h"))), 1)
        self.write("b.c", "")
        editor.tell_of_disk("b.c")
        editor.report()
        self.assertNotIn("results differ", editor.hover("sum.h", "sum"))

    def test_a_constant_of_another_file_is_known(self):
        self.assertEqual(self.verdicts(
            a=PRELUDE + "extern const int size; void f(void) { assert(size == 4); }",
            b="const int size = 4;"), ["proved"])
        self.assertEqual(self.verdicts(b="const int size = 5;"), ["refuted"])

    def test_a_precondition_is_judged_at_each_call(self):
        self.write("a.c", PRELUDE + "void take(int x) { assert(x > 0); }")
        self.write("b.c", "void take(int);\nvoid good(void) { take(1); }\n"
                          "void bad(void) { take(0); }")
        _, good, bad = self.check()["assertions"]
        self.assertEqual((good["file"], good["line"], good["verdict"]), ("b.c", 2, "proved"))
        self.assertEqual((bad["line"], bad["verdict"], bad["callee"], bad["condition"]),
                         (3, "refuted", "take", "x > 0"))
        self.assertEqual(bad["precondition"]["file"], "a.c")

    def test_a_static_function_is_judged_by_its_callers(self):
        safe = HELPER + "void caller(void) { helper(5); }\n"
        self.assertEqual(self.verdicts(a=safe), ["proved"])
        self.assertEqual(self.verdicts(a=safe + "void (*hook)(int) = helper;"), ["refuted"])

    def test_what_nothing_calls_must_hold_for_any_call(self):
        self.write("pool.h", HELPER.replace("static", "static inline") +
                   "static inline void never(void) { assert(0); }\n"
                   "static inline void always(int x) { while (x > 9) x--; assert(x < 10); }\n"
                   "static inline void take(int x) { assert(x > 0); }\n"
                   "static inline void give(void) { helper(5); take(0); }\n")
        assertions = self.check("pool.h")["assertions"]
        self.assertEqual([each["verdict"] for each in assertions],
                         ["unknown", "unknown", "proved", "precondition", "unknown"])
        self.assertEqual({(each["uncalled"], "unreachable" in each) for each in assertions},
                         {(True, False)})
        self.assertIn("never run `helper`", assertions[0]["reason"])

    def test_a_copy_that_is_called_counts_before_one_that_is_not(self):
        self.write("shared.h", HELPER.replace("static", "static inline"))
        self.assertEqual(self.verdicts(a='#include "shared.h"', c='#include "shared.h"'),
                         ["unknown"])
        editor = self.start()
        editor.await_verdicts("shared.h", "unknown")
        self.assertEqual(self.verdicts(b='#include "shared.h"\nvoid f(void) { helper(5); }'),
                         ["proved"])
        editor.await_verdicts("shared.h", "proved")
        self.write("b.c", '#include "shared.h"')
        editor.await_verdicts("shared.h", "unknown")

    def test_an_alias_lets_others_call_a_static_function(self):
        safe = HELPER + "void caller(void) { helper(5); }\n"
        for attribute in ('alias("helper")', 'weak, alias("helper")'):
            alias = f"void other(int) __attribute__(({attribute}));"
            self.assertEqual(self.verdicts(a=safe + alias), ["refuted"], attribute)

    def test_an_alias_may_replace_a_weak_definition(self):
        self.assertEqual(self.verdicts(
            a=USER, b="__attribute__((weak)) int value(void) { return 1; }",
            c='int two(void) { return 2; }\nint value(void) __attribute__((alias("two")));'),
            ["unknown"])

    def test_a_caller_that_does_not_compile_may_pass_anything(self):
        self.assertEqual(self.verdicts(a=HELPER + "void caller(void) { helper(0 +); }", status=2),
                         ["unknown"])

    def test_no_run_goes_through_a_callee_that_does_not_compile(self):
        self.assertEqual(self.verdicts(
            a=PRELUDE + "void stop(void) { oops; }\nvoid f(void) { stop(); assert(0); }",
            status=2), ["unknown"])

    def test_an_entry_starts_with_the_initial_globals(self):
        text = PRELUDE + "int level = 3;\nvoid unused(int x) { assert(x); }\n" \
            "int main(void) { assert(level == 3); }\n"
        self.assertEqual(self.verdicts("--entry", "main", a=text), ["proved", "proved"])
        self.assertNotIn("proved", self.verdicts())

    def test_a_constructor_runs_before_the_entry(self):
        text = PRELUDE + "int level = 3;\nint main(void) { assert(level == %d); }\n" \
            "__attribute__((constructor)) static void early(void) { level = 4; }\n"
        self.assertEqual(self.verdicts("--entry", "main", a=text % 3), ["unknown"])
        self.assertEqual(self.verdicts("--entry", "main", a=text % 4), ["unknown"])

    def test_a_constructor_in_another_file_reaches_a_running_server(self):
        text = PRELUDE + "static int level = 3;\nvoid set(void) { level = 4; }\n" \
            "void f(void) { int l = level; assert(l++ != 3); }\n"
        self.assertEqual(self.verdicts(a=text), ["refuted"])
        editor = self.start()
        editor.report()
        self.assertEqual(self.verdicts(b="void set(void); __attribute__((constructor))"
                                         " static void early(void) { set(); }"), ["unknown"])
        editor.tell_of_disk("b.c")
        self.assertEqual(verdicts_in(editor.report()), ["unknown"])

    def test_under_an_entry_unknown_code_may_call_what_it_was_given(self):
        self.assertEqual(self.verdicts(
            "--entry", "main",
            a=HELPER + "void on(void (*)(int));\nint main(void) { on(helper); }"), ["unknown"])

    def test_under_an_entry_either_of_two_definitions_may_run(self):
        step = PRELUDE + "void step(int x) { assert(x); }"
        self.assertEqual(self.verdicts("--entry", "main", b=step, c=step,
                                       a="void step(int); int main(void) { step(0); }"),
                         ["unknown", "unknown"])

    def test_a_long_chain_of_calls(self):
        chain = "".join(f"int f{i + 1}(void) {{ return f{i}() + 1; }}\n" for i in range(50))
        self.assertEqual(self.verdicts(a=PRELUDE + "int f0(void) { return 0; }\n" + chain
                                       + "void end(void) { assert(f50() == 50); }"), ["proved"])


class LibraryNames(ProjectTest):
    """A model of the library never stands for what the program may define."""

    def expect_loss(self, call, *definitions):
        self.write("a.c", "#include <stdio.h>\n#include <stdlib.h>\n#include <string.h>\n"
                   f"#include <unistd.h>\n{PRELUDE}int count;\n"
                   f"void f(const char *s) {{ count = 0; {call}; assert(count == 0); }}")
        editor = self.start()
        self.assertEqual(verdicts_in(editor.report()), ["proved"])
        names = [f"defining{number}.c" for number in range(len(definitions))]
        for name, text in zip(names, definitions):
            self.write(name, "extern int count;\n" + text)
        editor.tell_of_disk(*names)
        self.assertEqual(verdicts_in(editor.report()), ["unknown"])
        self.assertEqual(verdicts_in(self.check()), ["unknown"])
        for name in names:
            (self.root / name).unlink()
        editor.tell_of_disk(*names)
        self.assertEqual(verdicts_in(editor.report()), ["proved"])
        self.finish(editor)

    def test_several_definitions(self):
        counting = "int usleep(unsigned n) { return count++; }"
        self.expect_loss("usleep(1)", counting, "int usleep(unsigned n) { return 0; }")
        self.expect_loss("usleep(1)", *["__attribute__((weak)) " + counting] * 2)
        self.expect_loss("__builtin_strlen(s)",
                         *["__SIZE_TYPE__ strlen(const char *s) { return count++; }"] * 2)

    def test_an_alias(self):
        counting = "static int nap(unsigned n) { return count++; }\n"
        for text in ('int usleep(unsigned) __attribute__((alias("nap")));',
                     'int usleep(unsigned) __attribute__((weak, alias("nap")));',
                     "static void *pick(void) { return nap; }\n"
                     'int usleep(unsigned) __attribute__((ifunc("pick")));'):
            self.expect_loss("usleep(1)", counting + text)

    def test_a_function_that_the_library_is_built_on(self):
        allocator = "void *malloc(__SIZE_TYPE__ n) { count++; return 0; }"
        self.expect_loss("strdup(s)", allocator)
        self.expect_loss("puts(s)", "int _write(int f, char *p, int n) { return count++; }")
        self.write("b.c", "extern int count;\n" + allocator)
        self.write("a.c", f"#include <string.h>\n{PRELUDE}int count;\n"
                   "void f(char *s) { count = 0; strlen(s); assert(count == 0); }")
        self.assertEqual(verdicts_in(self.check()), ["proved"])


class CallsByName(ProjectTest):
    """Under an entry, code that is not given may call what has an external name."""

    def judge(self, head, body, entry="main", name="hook"):
        self.write("a.c", f"{HELPER}{head}\nvoid {name}(void) {{ helper(0); }}\n"
                   f"int {entry}(void) {{ helper(1); {body}; return 0; }}")
        [assertion] = self.check("--entry", entry)["assertions"]
        return assertion.get("reason", assertion["verdict"])

    def test_code_that_may_call(self):
        for head, body, caller in [
                ("int parse(void);", "parse()", "`parse`"),
                ("int parse(void);", "int (*volatile p)(void) = parse; p()", "`parse`"),
                ("void parse(void), (*table[])(void) = {parse};", "table[0]()", "`parse`"),
                ("extern void (*driver)(void);", "driver()", "`driver`"),
                ("void close(int *door);", "int door; close(&door)", "`close`"),
                ("", '__asm__("call hook")', "`main`")]:
            self.assertRegex(self.judge(head, body), f"{caller}.* may call `hook` by name")

    def test_code_that_may_not(self):
        for head, body in [
                ("", ""), ("#include <stdio.h>", 'fputs("a", stdout)'),
                ("int __VERIFIER_nondet_int(void);", "__VERIFIER_nondet_int()"),
                ("int parse(void); void unused(void) { parse(); }", ""),
                ("static void own(void) {}", "void (*volatile p)(void) = own; p()")]:
            self.assertEqual(self.judge(head, body), "proved", head)
        self.assertEqual(self.judge("int parse(void); static void hook(void);", "parse()"),
                         "proved")

    def test_the_library_calls_what_replaces_a_part_of_it(self):
        for name in ("_sbrk", "__stack_chk_fail"):
            self.assertIn(f"the library may call `{name}`", self.judge("", "", name=name))

    def test_an_entry_may_be_entered_again_unless_it_is_main(self):
        text = PRELUDE + "static int depth;\nvoid outside(void);\n" \
            "int %s(void) { assert(depth == 0); depth++; outside(); return 0; }"
        for entry, verdict in (("main", "proved"), ("run", "unknown")):
            self.write("a.c", text % entry)
            self.assertEqual(verdicts_in(self.check("--entry", entry)), [verdict])


if __name__ == "__main__":
    unittest.main()
