"""Cost budgets, baselines and SARIF."""
import json
import os
import re
import subprocess
import unittest
from pathlib import Path

from project import PRELUDE, SUMMA, ProjectTest

LINEAR = "for (int i = 0; i < n; i++) total++;"
SQUARE = "for (int i = 0; i < n; i++) for (int j = 0; j < n; j++) total++;"
GRID = "for (int i = 0; i < n; i++) for (int j = 0; j < m; j++) total++;"
BOTH = LINEAR + "for (int j = 0; j < m; j++) total++;"
HALVING = "for (int i = n; i > 0; i /= 2) total++;"
N_LOG_N = "for (int j = 0; j < n; j++) " + HALVING
RISING = "for (int i = n; i < 0; i++) total++;"
RANGE = "for (int i = m; i < n; i++) total++;"
UNSIGNED_RANGE = "for (unsigned i = from; i < to; i++) total++;"
LESSER = "for (int i = 0; i < n && i < m; i++) total++;"
STRING = "while (*s) s++;"
MEMBER = "for (int i = 0; i < v->len; i++) total++;"
VISITING = "for (int i = 0; i < n; i++) visit();"
ENDLESS = "for (;;) total++;"
RECEIVED = "for (int i = 0, count = receive(); i < count; i++) total++;"
DECLARATIONS = "struct vector { int len, capacity; };\nvoid visit(void); int receive(void);\n"
LOGGING = """#include <stdio.h>
void say(char *to, size_t size, const char *format, int n) { %s snprintf(to, size, format, n); }
"""


def function(body, name="f"):
    return (f"void {name}(int n, int m, unsigned from, unsigned to, const char *s,"
            f" struct vector *v) {{\n  unsigned total = 0;\n  {body}\n}}\n")


class BudgetTest(ProjectTest):
    def budgets(self, cases, status):
        self.write("a.c", DECLARATIONS + "".join(
            f"// summa: cost {budget}\n" + function(body, f"f{number}")
            for number, (body, budget) in enumerate(cases)))
        budgets = self.check("a.c", status=status)["budgets"]
        self.assertEqual(len(budgets), len(cases))
        return budgets

    def assert_verdicts(self, verdict, status, cases):
        self.assertEqual([each["message"] for each in self.budgets(cases, status)
                          if each["verdict"] != verdict], [])

    def test_budgets_that_hold(self):
        self.assert_verdicts("holds", 0, [
            ("", "O(1)"), ("", "O(v->capacity)"), (LINEAR, "O(n)"), (LINEAR, "O( 2n + 1 )"),
            (LINEAR, "O(n log n), for now"), (LINEAR, "O(2^n)"), (LINEAR, "O(max(n, m))"),
            (SQUARE, "O(n^2)"), (SQUARE, "O(n²)"), (SQUARE, "O(n (n - 1) / 2)"),
            (SQUARE, "O(n**2)"), (SQUARE, "O(1.1^n)"), (GRID, "O(m*n)"), (GRID, "O(n × m)"),
            (GRID, "O((n + m)^2)"), (GRID, "O(n^2 + m^2)"), (BOTH, "O(n + m)"), (BOTH, "O(n m)"),
            (HALVING, "O(log n)"), (HALVING, "O(sqrt(n))"), (HALVING, "O(log2(n + m))"),
            (N_LOG_N, "O(n log(n))"), (N_LOG_N, "O(n log^2 n)"), (N_LOG_N, "O(n^1.01)"),
            (RANGE, "O(n - m)"), (RANGE, "O(-m + n + 1)"), (UNSIGNED_RANGE, "O(to)"),
            (LESSER, "O(n + m)"), (STRING, "O(strlen( s ))"), (MEMBER, "O(v->len)"),
            (VISITING, "O(n * cost(visit))"), (RISING, "O(|n|)"), (LINEAR, "O(|n| log |n|)"),
            (RANGE, "O(|m - n|)"), (GRID, "O(max(n, m)^2)"), (LESSER, "O(max(n, 1))"),
            (N_LOG_N, "O(max(n, m, to) log max(n, m))")])

    def test_budgets_that_are_broken(self):
        self.assert_verdicts("broken", 1, [
            (LINEAR, "O(1)"), (LINEAR, "O(m)"), (LINEAR, "O(log^9 n)"), (LINEAR, "O(n^0.99)"),
            (LINEAR, "O(min(n, m))"), (LINEAR, "O(n - m)"), (LINEAR, "O(2^m)"),
            (SQUARE, "O(n log n)"), (SQUARE, "O(n m)"), (GRID, "O(n)"), (GRID, "O(n^2)"),
            (GRID, "O(n + m)"), (GRID, "O(n^2 + m)"), (BOTH, "O(n^2)"), (HALVING, "O(1)"),
            (N_LOG_N, "O(n)"), (N_LOG_N, "O(n log m)"), (RANGE, "O(m - n)"),
            (MEMBER, "O(v->capacity)"), (STRING, "O(n)"), (VISITING, "O(log n)"),
            (RISING, "O(log |n|)")])

    def test_budgets_that_cannot_be_shown(self):
        cases = [(ENDLESS, "O(2^n)"), (VISITING, "O(n)"), (RANGE, "O(n)"), (RISING, "O(n)")]
        self.assert_verdicts("unknown", 0, cases)
        self.check("a.c", "--fail-on", "unknown", status=1)

    def test_the_known_part_of_a_partial_bound_can_break_a_budget_but_not_pass_it(self):
        looked_up = "for (int i = 0; i < n; i++) for (int j = 0; j < v[i].len; j++);"
        self.assert_verdicts("unknown", 0, [
            (SQUARE + ENDLESS, "O(n^2)"), (ENDLESS, "O(1)"), (RECEIVED, "O(1)"),
            (RECEIVED, "O(count + cost(receive))"), (SQUARE + ENDLESS, "O(misspelt^2)")])
        cases = [(LINEAR + RECEIVED + "\n" + SQUARE + ENDLESS, "O(n)"), (looked_up, "O(1)")]
        self.assert_verdicts("broken", 1, cases)
        broken = self.check("a.c", status=1)["budgets"][0]
        self.assertRegex(broken["message"], r"partial bound `O\(n\^2 .*iterations\(line 7\)\)`,"
                                            r" whose known part is `O\(n\^2 \+ cost\(receive\)\)`")
        self.assertEqual((broken["order"], broken["blame"]["line"]), (None, 7))
        self.assertIn("note: this loop adds up to `O(n^2)`", self.summa("check", "a.c").stdout)

    def test_the_part_that_exceeds_the_budget_is_blamed(self):
        [broken] = self.budgets([(SQUARE + "\n" + STRING, "O(n^2)")], 1)
        self.assertEqual(broken["blame"]["line"], 7)

    def test_a_cell_may_be_named_with_or_without_its_cast(self):
        for loop, budget, verdict in [
                ("((struct vector *)p)->len", "((struct vector *)p)->len", "holds"),
                ("((struct vector *)p)->len", "p->len", "holds"),
                ("((struct vector *)p)->len", "old(p->len)", "holds"),
                ("((struct vector *)p)->len", "p->capacity", "broken"),
                ("((struct vector *)&own)->len", "((struct vector *)&own)->len", "holds"),
                ("((struct vector *)&own)->len", "own.len", "holds"),
                ("*(int *)((char *)p + 6)", "*(int32_t *)((char *)p + 6)", "holds"),
                ("*(int *)((char *)p + 6)", "p[6]", "broken")]:
            self.write("a.c", f"{DECLARATIONS}struct other {{ int x, y; }} own;\n"
                              f"// summa: cost O({budget})\n"
                              f"void f(long *p) {{ for (int i = 0; i < {loop}; i++); }}")
            self.assertEqual(self.check()["budgets"][0]["verdict"], verdict, budget)

    def test_the_cost_of_a_function_with_a_model_breaks_no_budget(self):
        self.write("a.c", (LOGGING % "").replace("void", "// summa: cost O(cost(snprintf))\nvoid"))
        [budget] = self.check(status=0)["budgets"]
        self.assertEqual(budget["verdict"], "unknown")
        self.assertIn("replaced `cost(snprintf)`", budget["message"])

    def test_a_maximum_is_not_a_sum_in_an_exponent_or_a_difference(self):
        split = "void f(int n, int m) { if (n + m > 0) f(n - 1, m), f(n, m - 1); }"
        twice = "void f(int n, int m) { if (n > 0) f(n - 1, m), f(n - 1, m); }"
        span = "void f(int a, int b, int c) { for (int i = c; i < a + b; i++); }"
        for text, budget, verdict in [
                (split, "O(2^max(n, m))", "broken"), (split, "O(4^max(n, m))", "holds"),
                (twice, "O(2^max(n, m))", "holds"), (twice, "O(2^max(0, n))", "holds"),
                (span, "O(max(a, b) - c)", "unknown"), (span, "O(a + b - c)", "holds")]:
            self.write("a.c", f"// summa: cost {budget}\n{text}")
            self.assertEqual(self.check()["budgets"][0]["verdict"], verdict, budget)

    def test_a_malformed_budget_gets_a_message(self):
        causes = {"": "expected `O(`", "n": "expected `O(`", "O(n": "expected `)`",
                  "O()": "expected a name", "O(n +)": "expected a name", "O(n!)": "before `!)`",
                  "O(1/n)": "divided only by a number", "O(n) * m": "`* m` follows",
                  "O(size)": "`size` is not an input of", "O(total)": "it has `n`, `m`",
                  "O(strlen(s": "is missing", "O(" + "(" * 9000: "nested too deeply",
                  "O(n^" + "9" * 400 + ")": "too large",
                  "O(" + "(" * 30 + "m + from + to + 1" + ")^8" * 30 + ")": "too long"}
        budgets = self.budgets([(LINEAR, budget) for budget in causes], status=2)
        for budget, cause in zip(budgets, causes.values()):
            self.assertEqual(budget["verdict"], "malformed")
            self.assertIn(cause, budget["message"])
        self.assertIn("a.c:3:4: error: malformed budget", self.summa("check", "a.c").stderr)

    def test_where_a_budget_may_stand(self):
        self.write("a.c", "\ufeff" + """/* summa: cost O(1) */ void first(void) {}
#define API
/** Words.
 * summa: cost O(1)
 * Summa: proves things. */
API static inline
void second(void) {}
const char *text = "// summa: cost O(";
#if 0
// summa: cost O(1)
void absent(void) {}
#endif
// summa: cost O(1)
void declared(void);
void last(void) {
  // summa: cost O(1)
}
""".replace("\n", "\r\n"))
        self.assertEqual([(each["line"], each["function"], each["verdict"])
                          for each in self.check("a.c", status=2)["budgets"]],
                         [(1, "first", "holds"), (4, "second", "holds"),
                          (13, None, "malformed"), (16, None, "malformed")])

    def test_a_budget_in_a_header_is_reported_once_and_from_the_cache(self):
        self.write("a.h", DECLARATIONS + "// summa: cost O(n)\nstatic inline " + function(SQUARE))
        for name in ("a.c", "b.c"):
            self.write(name, '#include "a.h"\n')
        fresh, cached = self.check(status=1), self.check(status=1)
        self.assertEqual([each["file"] for each in fresh["budgets"]], ["a.h"])
        self.assertEqual((cached["budgets"], cached["stats"]["parsed"]), (fresh["budgets"], 0))

    def test_editing_a_budget_analyses_nothing(self):
        self.write("a.c", DECLARATIONS + "// summa: cost O(n)\n" + function(SQUARE))
        editor = self.start("--no-cache", capabilities={
            "textDocument": {"publishDiagnostics": {"relatedInformation": True}}})
        editor.open("a.c")
        editor.analyzed("a.c")
        [broken] = editor.diagnostics[editor.uri("a.c")]
        self.assertEqual((broken["code"], broken["severity"]), ("budget-broken", 1))
        self.assertEqual(broken["relatedInformation"][0]["location"]["range"]["start"],
                         {"line": 5, "character": 2 + SQUARE.index("for (int j")})
        for old, new, code in [("O(n)", "O(n^2)", "budget-holds"), ("^2", "^", "budget-malformed")]:
            editor.replace("a.c", old, new)
            self.assertEqual(editor.analyzed("a.c")["analyzed"], [])
            self.assertEqual(editor.verdicts("a.c"), [code])


class BaselineTest(ProjectTest):
    def record(self, files):
        for name, text in files.items():
            self.write(name, DECLARATIONS + text)
        self.write("old.json", self.check())
        for name in files:
            (self.root / name).unlink()

    def regressions(self, files, status):
        for name, text in files.items():
            self.write(name, DECLARATIONS + text)
        report = self.check("--baseline", "old.json", status=status)
        return [(each["file"], each["function"], each["verdict"]) for each in report["regressions"]]

    def test_orders_that_grew_or_were_lost_are_reported_wherever_they_moved(self):
        before = {"same": SQUARE, "better": SQUARE, "found": ENDLESS, "square": LINEAR,
                  "grid": LINEAR, "other": LINEAR, "lost": LINEAR, "vague": LINEAR}
        after = {"new": SQUARE, "vague": VISITING, "lost": ENDLESS,
                 "other": LINEAR.replace("< n", "< m"), "grid": GRID, "square": SQUARE,
                 "found": SQUARE, "better": LINEAR, "same": SQUARE}
        self.record({"a.c": "".join(function(body, name) for name, body in before.items())})
        moved = {"src/b.c": "".join(function(body, name) for name, body in after.items())}
        self.assertEqual([each[1:] for each in self.regressions(moved, 1)],
                         [("vague", "changed"), ("lost", "lost"), ("other", "grew"),
                          ("grid", "grew"), ("square", "grew")])
        self.assertIn("it was `O(n)` in the baseline, and now `square` costs `O(n^2)`",
                      self.summa("check", "--baseline", "old.json").stdout)

    def test_a_renamed_input_is_no_growth(self):
        self.record({"a.c": function(GRID) + function(LINEAR, "g")})
        renamed = (function(GRID) + function(SQUARE, "g")).replace(" n,", " rows,")
        renamed = renamed.replace("< n", "< rows").replace(" m,", " cols,").replace("< m", "< cols")
        self.assertEqual(self.regressions({"a.c": renamed}, 1), [("a.c", "g", "grew")])

    def test_five_inputs_may_be_renamed_at_once(self):
        loops = "".join(f"for (int i{at} = 0; i{at} < {name}; i{at}++)"
                        for at, name in enumerate("abbcde"))
        text = f"void say(int a, int b, int c, int d, int e) {{ {loops}; }}"
        self.assertEqual(self.verdicts_since("O(p * q * r * s * t^2)", text), [])
        self.assertEqual(self.verdicts_since("O(p * q * r * s * t)", text), ["grew"])

    def test_the_known_part_of_a_partial_bound_can_grow(self):
        renamed = RECEIVED.replace("count", "size")
        pairs = {"moved": (LINEAR + RECEIVED + ENDLESS, LINEAR + renamed + ENDLESS),
                 "worse": (LINEAR + RECEIVED + ENDLESS, SQUARE + renamed + ENDLESS),
                 "better": (SQUARE + ENDLESS, LINEAR + ENDLESS),
                 "found": (LINEAR + ENDLESS, SQUARE),
                 "half_found": (RECEIVED + ENDLESS, SQUARE + ENDLESS),
                 "lost": (SQUARE, LINEAR + RECEIVED)}
        before, after = ("".join(function(each[at], name) for name, each in pairs.items())
                         for at in (0, 1))
        self.record({"a.c": before})
        self.assertEqual([each[1:] for each in self.regressions({"a.c": "\n\n" + after}, 1)],
                         [("worse", "grew"), ("lost", "lost")])

    def verdicts_since(self, order, text):
        self.write("old.json", {"functions": [{"name": "say", "cost": {"order": order}}]})
        self.write("a.c", DECLARATIONS + text)
        return [each["verdict"] for each in self.check("--baseline", "old.json")["regressions"]]

    def test_a_cost_that_is_gone_could_have_stood_for_anything(self):
        repeat, lookup = "for (int i = 0; i < n; i++)", "format = ((const char **)to)[n];"
        for order, body, verdicts in [
                ("O(cost(snprintf))", "", []), ("O(n * cost(snprintf))", repeat, []),
                ("O(cost(snprintf))", repeat, ["changed"]), ("O(size)", repeat, ["grew"]),
                ("O(cost(snprintf))", lookup, ["changed"]), ("O(cost(visit))", lookup, ["lost"]),
                ("O(cost(snprintf))", "for (;;)", ["lost"])]:
            self.assertEqual(self.verdicts_since(order, LOGGING % body), verdicts, (order, body))

    def test_names_that_gained_casts_are_no_growth(self):
        cells = [f"((struct vector *)p)[{at}].len" for at in range(7)]
        loops = "".join(f"for (int i = 0; i < {cell}; i++);" for cell in cells)
        text = f"void say(long *p) {{ {loops} }}"
        order = " + ".join(f"p[{at}].len" for at in range(7))
        self.assertEqual(self.verdicts_since(f"O({order})", text), [])
        self.assertEqual(self.verdicts_since("O(*(uint16_t *)((char *)p - 5))", text), ["grew"])

    def test_functions_of_one_name_are_told_apart_by_their_files(self):
        linear, square = "static " + function(LINEAR), "static " + function(SQUARE)
        self.record({"x/a.c": linear, "y/a.c": square})
        self.assertEqual(self.regressions({"x/a.c": linear, "y/a.c": square, "z.c": square}, 0), [])
        self.assertEqual(self.regressions({"x/a.c": square}, 1), [("x/a.c", "f", "grew")])

    def test_a_report_of_another_release_or_encoding_still_opens(self):
        text = json.dumps({"version": 7, "novelty": [], "functions": [
            {"name": "f", "file": "/elsewhere/a.c", "cost": {"order": "O(n)", "more": 1}}]})
        for encoding in ("utf-8", "utf-8-sig", "utf-16"):
            self.write("old.json", text.encode(encoding))
            self.assertEqual(self.regressions({"a.c": function(SQUARE)}, 1), [("a.c", "f", "grew")])

    def test_what_is_no_report_gets_a_message_and_the_rest_is_still_reported(self):
        self.write("a.c", DECLARATIONS + function(LINEAR))
        for content, cause in [
                (None, "cannot read"), ("", "not valid JSON"), ("a.c:1: O(n)", "not valid JSON"),
                ("[]", 'no array "functions"'), ({"runs": []}, "SARIF"),
                ({"functions": [3]}, 'function 1 has no "name"'),
                ({"functions": [{"name": "f", "cost": {"order": 2}}]}, '"order"')]:
            if content is not None:
                self.write("old.json", content)
            report = self.check("a.c", "--baseline", "old.json", status=2)
            self.assertIn(cause, report["problems"][0]["message"])
            self.assertIn("summa check --format json", report["problems"][0]["message"])
            self.assertEqual(len(report["functions"]), 1)

    def test_the_job_in_the_manual_catches_a_change_from_linear_to_quadratic(self):
        manual = (Path(__file__).parents[2] / "docs" / "ci.md").read_text()
        job, change, output = re.findall(r"(?s)```\w*\n(.*?)```", manual)[:3]
        environment = {**self.environment, "TMPDIR": str(self.top),
                       "PATH": f"{Path(SUMMA).parent}:{os.environ['PATH']}"}

        def shell(script):
            return subprocess.run(["sh", "-c", script], cwd=self.root, env=environment,
                                  capture_output=True, text=True, check=False)

        self.write("text.c", change.replace("i < strlen(s)", "s[i]"))
        shell("git init && git add . && git -c user.name=a -c user.email=a commit -m a &&"
              " git update-ref refs/remotes/origin/main HEAD").check_returncode()
        self.assertEqual(shell(job).returncode, 0)
        self.write("text.c", change)
        run = shell(job)
        self.assertEqual(run.returncode, 1, run.stderr)
        self.assertIn(output, run.stdout)


class SarifTest(ProjectTest):
    def test_findings_have_rules_and_places_below_the_root(self):
        self.write("my src/a.c", PRELUDE + "void f(int n) { /* é */ assert(n * 0); }\n"
                   "void g(int n) { assert(1); }\n")
        self.write("broken.c", "int h(void) { return missing; }\n")
        run = self.summa("check", "--format", "sarif")
        [log] = json.loads(run.stdout)["runs"]
        [result] = log["results"]
        self.assertEqual(log["tool"]["driver"]["rules"][result["ruleIndex"]]["id"], "refuted")
        self.assertEqual(result["locations"][0]["physicalLocation"], {
            "artifactLocation": {"uri": "my%20src/a.c", "uriBaseId": "SRCROOT"},
            "region": {"startLine": 2, "startColumn": 25, "endLine": 2, "endColumn": 38}})
        self.assertEqual((run.returncode, log["invocations"][0]["executionSuccessful"]), (2, False))
        [problem] = log["invocations"][0]["toolExecutionNotifications"]
        self.assertIn("missing", problem["message"]["text"])


if __name__ == "__main__":
    unittest.main()
