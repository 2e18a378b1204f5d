"""The benchmark of real projects counts as docs/testing.md says."""
import os
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path

from causes import cause_of, unknown_roots
from projects import bound_shares, mean_percentage

PROGRAM = """
int ready(void);
void spin(void) { while (!ready()) {} }
void middle(void) { spin(); }
void top(void) { middle(); }
int count(int n) { int i = 0; while (i < n) i++; return i; }
"""


def unknown(name, reason, file="a.c", **more):
    cost = {"status": "unknown", "reason": reason, "blame": {"file": file, "line": 7}, **more}
    return {"name": name, "file": file, "line": 1, "cost": cost, "loops": []}


def partial(*kinds):
    return {"unknowns": [{"kind": kind, "file": "a.c", "line": 3, "reason": "the result of `g`"}
                         for kind in kinds]}


def causes(*functions):
    found = unknown_roots({"functions": functions, "assertions": []})["functions"]
    return [sorted(root.cause for root in roots) for roots in found]


class ProjectsTest(unittest.TestCase):
    def test_groups_reasons(self):
        self.assertEqual(cause_of("`f` at a.c:3 may spin"), cause_of("`g` at b.c:14 may spin"))

    def test_follows_a_call_to_the_callee_in_its_own_file(self):
        found = causes(unknown("f", "it calls `g`, whose cost has no bound (line 2)"),
                       unknown("g", "other", file="b.c"), unknown("g", "`x` may wrap (line 7)"))
        self.assertEqual(["_ may wrap"], found[0])

    def test_stops_at_a_circle_of_reasons(self):
        self.assertEqual([["it calls _, whose cost has no bound"]],
                         causes(unknown("f", "it calls `f`, whose cost has no bound")))

    def test_prefers_the_unknowns_of_a_partial_bound(self):
        self.assertEqual([["loop: the result of _", "value: the result of _"]],
                         causes(unknown("f", "other", partial=partial("value", "loop"))))

    def test_only_values_leave_a_loop_proved_to_end(self):
        function = unknown("f", "other", partial=partial("loop"))
        function["loops"] = [{"iterations": "n"}, {"iterations": None},
                             {"iterations": None, "partial": partial("value")},
                             {"iterations": None, "partial": partial("value", "loop")}]
        self.assertEqual([(1, 4), (2, 4), (0, 1), (0, 2), (1, 2)],
                         list(bound_shares({"functions": [function, unknown("g", "")]}).values()))

    def test_each_project_weighs_the_same(self):
        self.assertEqual("30.0%", mean_percentage([(1, 2), (100, 1000), (0, 0)]))

    def test_checks_a_project_and_reuses_its_report(self):
        with tempfile.TemporaryDirectory() as folder:
            source = Path(folder, "kilo/kilo.c")
            source.parent.mkdir()
            source.write_text(PROGRAM)
            command = [sys.executable, "-B", Path(__file__).with_name("projects.py"), folder,
                       "--summa", os.environ["SUMMA"], "--project", "kilo", "--reports", folder]
            first = subprocess.check_output(command, text=True)
            source.unlink()
            self.assertEqual(first, subprocess.check_output([*command, "--reuse"], text=True))
        self.assertRegex(first, r"kilo +\| 1 of 2 +\| 1 of 2 +\| 1 of 2 +\| 1 of 4 ")


if __name__ == "__main__":
    unittest.main()
