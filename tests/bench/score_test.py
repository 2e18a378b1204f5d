"""The benchmark runner judges as docs/testing.md says."""
import unittest

from expression import evaluate
from tasks import judge_assertions, judge_bound, read_tasks
from validation import first_excess


def cost(degree, log=0, kind=None):
    return {"status": "conditional" if kind else "bounded", "bound": "n + 1", "order": "O(n)",
            "growth": {"base": 1, "degree": degree, "log": log},
            "assumes": [{"kind": kind, "text": "n >= 0"}] if kind else []}


class ScoreTest(unittest.TestCase):
    def test_reads_both_lists(self):
        labels = [task.label for task in read_tasks()]
        self.assertEqual((58, 77), (labels.count("unsafe"), labels.count("-")))

    def test_judges_assertions(self):
        for label, verdicts, outcome in (
                ("safe", ["proved"], "proved"), ("safe", [], "unknown"),
                ("safe", ["proved", "unknown"], "unknown"), ("safe", ["refuted"], "wrong"),
                ("unsafe", ["unknown", "refuted"], "refuted"), ("unsafe", ["proved"], "wrong")):
            assertions = [{"verdict": verdict, "line": 1} for verdict in verdicts]
            self.assertEqual(outcome, judge_assertions(label, assertions)[0])

    def test_judges_bounds(self):
        self.assertEqual("tight", judge_bound("1", cost(1, kind="callee"))[0])
        self.assertEqual("bounded", judge_bound("1", cost(1, log=1))[0])
        self.assertEqual("unknown", judge_bound("1", cost(1, kind="input"))[0])

    def test_evaluates_expressions(self):
        inputs = {"n": 5, "v->len": 8, "*out": -3, "max": 1}
        for text, value in (("max(0, n - 7) + 1", 1), ("n/2 - 1 - 1", 0.5), ("-n^2", -25),
                            ("2^3^2", 512), ("floor(n/2)*ceil(n/2)", 6), ("n * *out", -15),
                            ("2^n & 48", 32), ("0 <= n < 3", False), ("2 < n <= 5", True),
                            ("log2(v->len)*cost(f)", 3), ("*out % 2 == -1 && max > 0", True)):
            self.assertEqual(value, evaluate(text, inputs), text)
        for text in ("n +", "(n", "n n", "log2(0)", "strlen(s)"):
            self.assertRaises(ValueError, evaluate, text, inputs)

    def test_finds_runs_that_break_bounds(self):
        def excess(kind, n, steps, iterations):
            loops = [{"line": 2, "iterations": "max(0, n)"}]
            run = {"inputs": {"n": n}, "steps": steps,
                   "loops": [{"line": 2, "iterations": iterations}]}
            return first_excess({"name": "f", "cost": cost(1, kind=kind), "loops": loops}, [run])

        self.assertEqual("", excess(None, 3, 4, 3))
        self.assertEqual("", excess("input", -3, 1, 0))
        self.assertIn("cost of 1", excess(None, -3, 1, 0))
        self.assertIn("count of 4", excess(None, 3, 4, 4))


if __name__ == "__main__":
    unittest.main()
