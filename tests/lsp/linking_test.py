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

    def test_a_static_function_that_nothing_calls_is_unreachable(self):
        self.write("a.c", HELPER)
        self.assertTrue(self.check()["assertions"][0]["unreachable"])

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


if __name__ == "__main__":
    unittest.main()
