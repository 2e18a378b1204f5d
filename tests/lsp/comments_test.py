"""Comments that state a loop's iterations: runs that exceed them, mistakes, and the editor."""
import json
import unittest

from client import position_in
from project import ProjectTest

HEADER = "volatile int busy;\nint other(int);\nstruct box { int size; };\n"
SPIN = "while (busy) continue;"


def function(body, name="f"):
    return f"void {name}(int n, const char *s, struct box *b, double x) {{\n{body}\n}}\n"


def over(expression, loop=SPIN):
    return f"  // summa: iterations {expression}\n  {loop}"


def costs(report):
    return {each["name"]: each["cost"] for each in report["functions"]}


class CommentsTest(ProjectTest):
    def report(self, bodies, status):
        self.write("a.c", HEADER + "".join(function(body, f"f{number}")
                                           for number, body in enumerate(bodies)))
        return self.check("a.c", status=status)

    def verdicts(self, bodies, status):
        return [each["verdict"] for each in self.report(bodies, status)["comments"]]

    def test_a_run_that_exceeds_it_is_an_error(self):
        report = self.report([over("100", "for (int i = 0; i < n; i++) continue;")], 1)
        [comment] = report["comments"]
        self.assertEqual(("exceeded", "100", {"n": 101}, "f0", 5),
                         tuple(comment[key] for key in
                               ("verdict", "expression", "inputs", "start", "line")))
        self.assertEqual(([], []), (report["problems"], report["budgets"]))
        self.assertIn("error: the loop iterates more than the stated `100` times when `n = 101`",
                      self.summa("check", "a.c").stdout)
        [run] = json.loads(self.summa("check", "--format", "sarif", "a.c").stdout)["runs"]
        self.assertEqual(["iterations-exceeded"], [each["ruleId"] for each in run["results"]])

    def test_true_comments_and_their_near_misses(self):
        cases = [("n", "n - 1", "for (int i = 0; i < n; i++) continue;"),
                 ("(n + 1) / 2", "n / 2", "for (int i = 0; i < n; i += 2) continue;"),
                 ("log2(n) + 1", "log2(n)", "for (; n > 0; n /= 2) continue;"),
                 ("min(n, 9)", "min(n, 8)", "for (int i = 0; i < n && i < 9; i++) continue;"),
                 ("strlen(s)", "strlen(s) - 1", "while (*s) s++;"),
                 ("b->size", "b->size / 2", "while (b->size > 0) b->size--;"),
                 ("k", "k - 1", "for (int k = n; k > 0; k--) continue;"),
                 ("n + 4294967295u + 1", "3u - 4u", "do continue; while (n-- > 0);"),
                 ("1000000000", "999999999", "for (int i = 0; i < 1000000000; i++) continue;")]
        self.assertEqual(["trusted"] * len(cases),
                         self.verdicts([over(true, loop) for true, _, loop in cases], 0))
        self.assertEqual(["exceeded"] * len(cases),
                         self.verdicts([over(false, loop) for _, false, loop in cases], 1))

    def test_a_loop_that_never_ends_exceeds_any_count(self):
        self.assertEqual(["exceeded"], self.verdicts([over("5000", "for (;;) continue;")], 1))

    def test_only_real_callers_count(self):
        helper = "static void spin(int n) {\n" + over("8", "while (n > 0) n--;") + "\n}\n"
        self.write("a.c", helper + "void f(void) { spin(8); }\n")
        self.assertEqual("trusted", self.check("a.c", status=0)["comments"][0]["verdict"])
        self.write("a.c", helper + "void f(void) { spin(9); }\n")
        self.assertIn("times in a call of `f`",
                      self.check("a.c", status=1)["comments"][0]["message"])

    def test_malformed_comments_name_the_cause_and_spoil_nothing(self):
        cases = [(over(""), "needs an expression"), (over("m"), "`m` is not declared here"),
                 (over("n +"), "`n +` is not an expression"), (over("(n"), "`)` is missing"),
                 (over("n)"), "closes nothing"), (over("10 times"), "a remark starts with a comma"),
                 (over("O(n)"), "not an order"), (over("1,000"), "cannot have a comma"),
                 (over("2^n"), "no power"), (over("n++"), "must change nothing"),
                 (over("other(n)"), "it calls `other`"), (over("sqrt(n)"), "it calls `sqrt`"),
                 (over("x"), "not floats"), (over("1.5 * n"), "not floats"),
                 (over("s"), "use `strlen`"), (over("strlen(b)"), "needs a string"),
                 (over("n < 3"), "not a comparison"), (over("n / 0"), "divides by zero"),
                 (over("min(n)"), "two arguments"), (over("b->len"), "no member named 'len'"),
                 (over("n ? 1 : 2"), "use `min` or `max`"), (over("n }"), "the character }"),
                 (over("+".join(["n"] * 200)), "too long"),
                 (over("n", "n++;"), "directly over a loop"),
                 (over("n", "do n++; while (0);"), "directly over a loop"),
                 (over("n", "done: n++;"), "no loop starts at its label"),
                 ("while (busy) // summa: iterations 3\n" + SPIN, "not behind it"),
                 ("#pragma unroll\n" + over("n"), "over the loop's `#pragma`"),
                 (over("n", "// summa: iterations 3\n" + SPIN), "another `iterations` comment"),
                 ("if (n) goto in;\n" + over("n", "while (busy) { in: n++; }"), "a jump enters")]
        counted = "\n  for (int i = 0; i < 7; i++) continue;"
        report = self.report([body + counted for body, _ in cases] + [over("n")], 2)
        messages = [each["message"] for each in report["problems"]]
        self.assertEqual(len(cases), len(messages), messages)
        for (_, cause), message in zip(cases, messages):
            self.assertIn(cause, message)
        self.assertEqual(len(cases) + 1, len(report["functions"]))
        self.assertTrue(all(each["loops"][-1]["iterations"] for each in report["functions"]))

    def test_a_comment_outside_any_function_is_misplaced(self):
        self.write("a.c", "#define T void\n// summa: iterations 3\nT f(void) {}\n"
                          "// summa: iterations 3\nvoid g(void) {}\n")
        report = self.check("a.c", status=2)
        self.assertEqual([(2, True), (4, True)],
                         [(each["line"], "directly over a loop" in each["message"])
                          for each in report["problems"]])
        self.assertEqual({"f", "g"}, set(costs(report)))

    def test_prose_and_dead_code_are_no_errors(self):
        self.assertEqual(["ignored"] * 2, self.verdicts([
            "// summa: iterations are few here\nn++;", "// summa: iterations: see below\nn++;",
            "// summa: iterations/second\nn++;", "// summa: fine\n" + SPIN,
            's = "// summa: iterations";', "#if 0\n" + over("(", "n++;") + "\n#endif",
            "#if 0\n" + over("m") + "\n#endif", over("at most 3"), over("n times")], 0))

    def test_a_remark_is_no_budget(self):
        report = self.report([over("3, so it is O(1)"), over("3 -- or less"), over("3.")], 0)
        self.assertEqual(([], ["3"] * 3),
                         (report["budgets"], [each["expression"] for each in report["comments"]]))

    def test_a_header_with_other_line_ends_and_assertions(self):
        for newline in ("\r\n", "\r"):
            self.write("a.h", (HEADER + "// spins\nstatic inline " + function(over("n"), "spin"))
                       .replace("\n", newline).encode())
            for name in "ab":
                self.write(f"{name}.c", '#include "a.h"\n#define assert(c) ((void)0)\n' + function(
                    "spin(7, s, b, x);\n" + over("2") + "\nassert(n > 0);", name))
            report = self.check("a.c", "b.c", status=0)
            self.assertEqual(["a.c", "a.h", "b.c"], [each["file"] for each in report["comments"]])
            self.assertEqual(("11", 2), (costs(report)["b"]["bound"], len(report["assertions"])))
            self.assertIn({"kind": "stated",
                           "text": "the loop on line 7 of `spin` iterates at most `n` times"},
                          costs(report)["b"]["assumes"])

    def test_its_expression_is_in_the_key_and_its_position_is_not(self):
        def run(text):
            self.write("a.c", HEADER + text + function("f(n, s, b, x);", "g"))
            report = self.check("a.c", status=0)
            return report["stats"]["analyzed"], costs(report)["g"]

        run(function(over("3")))
        analyzed, cost = run("\n" + function("  " + over("3, a remark")))
        self.assertEqual((0, "5"), (analyzed, cost["bound"]))
        self.assertIn("line 7", cost["assumes"][0]["text"])
        analyzed, cost = run(function(over("4")))
        self.assertEqual((1, "6"), (analyzed, cost["bound"]))

    def test_the_editor_starts_one_and_shows_what_is_wrong_with_it(self):
        text = function("  while (n > 1) n = n % 2 ? 3 * n + 1 : n / 2;")
        self.write("a.c", "struct box;\n" + text)
        editor = self.start()
        editor.open("a.c")
        editor.analyzed("a.c")

        def edits():
            at = position_in(editor.texts["a.c"], "while")
            actions = editor.request("textDocument/codeAction", {
                **editor.document("a.c"), "range": {"start": at, "end": at},
                "context": {"diagnostics": []}})
            return [(edit["range"]["start"], edit["newText"]) for each in actions
                    if each["title"] == "State how often the loop iterates"
                    for edit in each["edit"]["changes"][editor.uri("a.c")]]

        def shown(count):
            editor.set_text("a.c", "struct box;\n" + text.replace(
                "  while", f"  // summa: iterations {count}\n  while"))
            editor.analyzed("a.c")
            return [(each["code"], each["severity"], each["range"]["start"]["line"])
                    for each in editor.diagnostics[editor.uri("a.c")]]

        self.assertEqual([({"line": 2, "character": 0}, "  // summa: iterations COUNT\n")], edits())
        self.assertEqual([("iterations-malformed", 1, 2)], shown("COUNT"))
        self.assertEqual([], edits())
        self.assertEqual([("iterations-exceeded", 1, 2)], shown("10"))
        self.assertEqual([], shown("2000"))


if __name__ == "__main__":
    unittest.main()
