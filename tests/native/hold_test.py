"""Native runs pass Summa's claims about a sample, and catch each kind of planted false one."""
import json
import os
import signal
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path

HERE = Path(__file__).resolve().parent
SAMPLE = HERE / "sample"
LINES = (SAMPLE / "sample.c").read_text().splitlines()


def run(*command, **options):
    return subprocess.run(list(map(str, command)), cwd=SAMPLE, capture_output=True, text=True,
                          **options)


def hold(*arguments):
    return run(sys.executable, "-B", HERE / "hold.py", *arguments)


def place(line_text, word):
    line = next(index for index, text in enumerate(LINES) if line_text in text)
    return {"file": "sample.c", "line": line + 1, "column": LINES[line].index(word) + 1}


def assuming(*assumptions):
    return [{"kind": kind, "text": text} for kind, text in assumptions]


def unknown(kind, name, where, **more):
    return {"kind": kind, "name": name, "expression": name.rstrip("'"), **where, **more}


LIST = "acyclic", "the list at `head` has no cycle through `next`"
TREE = "acyclic", "the tree at `tree` has no cycle and no shared node through `next` and `child`"
DAG = "acyclic", "the structure at `tree` has no cycle through `next` and `child`"
BUILT = "acyclic", "what `build` builds has no cycle and no shared node"
APART = "no-overlap", "stores through `buffer->bytes` do not change `buffer->length`"
OWN = "no-overlap", "no store through another pointer changes `pair->low` or `buffer->length`"
LINKS = "no-overlap", "`visit` does not change the `next` links being walked"
DRAIN_LOOP = place("while (left > 0)", "while")
LEFT = unknown("value", "left", DRAIN_LOOP, read_at=[DRAIN_LOOP])
RESULT = unknown("value", "next()", place("int left = next()", "next()"), read_at=[])
COPIED = unknown("value", "strlen(to)", place("memcpy(to", "memcpy"), read_at=[])
ROUNDS = unknown("loop", f"iterations(line {DRAIN_LOOP['line']})", DRAIN_LOOP)
CALLEE = unknown("callee", "cost(drain)", DRAIN_LOOP, callee="drain")

# A function; a bound that is true, and one that is just too low; and its assumptions.
COSTS = [
    ("count", "max(0, n) + 1", "max(1, n)", []),
    ("count_to", "n + 1", "n + 0.99", [("input", "n >= 0")]),
    ("count_again", "max(1, n)", "max(1, n - 1)", []),
    ("grid", "max(0, rows) * (columns + 1) + 1", "max(0, rows) * columns + 1", []),
    ("wide", "2^log2(max(1, n))^0.5", "floor(log2(max(1, n)) / 65)", []),
    ("copy", "3 * strlen(from) + 5", "3 * strlen(from) + 4", []),
    ("skip", "end - at + 1", "end - at", []),
    ("list_length", "length(head, next) + 1", "length(head, next)", [LIST]),
    ("tree_size", "2 * length(tree, next, child) + 1", "2 * length(tree, next, child)", [TREE]),
    ("name_lengths", "length(head, next) * (strlen(*.name) + 2) + 1", "strlen(*.name) + 5", []),
    ("build", "1", "1", [BUILT]),
    ("fill", "buffer->length + 1", "buffer->length", [APART]),
    ("visit_all", "length(head, next) * (cost(visit) + 1) + 1", "length(head, next) * 6 + 2", []),
    ("flip", "7", "6", [OWN]),
    ("sort", "cost(compare) + 2", "cost(compare) + 1", []),
    ("read_line", "length(input) + 5", "length(input) + 4", []),
    ("level_of", "max(1, buffer->level)", "max(0, buffer->level)", []),
]
# A function, the index of a loop, and the two bounds.
LOOPS = [("count", 0, "max(0, n)", "max(0, n - 1)"), ("grid", 1, "columns", "columns - 1"),
         ("count_again", 0, "max(0, n - 1)", "max(0, n - 2)"),
         ("count_last", 0, "limit - 1", "::limit - 2")]
# A function; and facts that are true, and false.
SUMMARIES = [
    ("count", ["return == max(0, n)", "0 <= return <= 7"], ["0 < return <= 7", "never returns"]),
    ("wide", ["return == (uint64_t)(n - 1)", "(int64_t)return < 0"],
     ["return == n - 1", "return == 18446744073709551615"]),
    ("skip", ["return == end"], ["return == at"]),
    ("copy", ["strlen(to) == return", "((uint8_t *)to)[0] == 115"], ["old(strlen(to)) == 9"]),
    ("level_of", ["return == (is_valid != 0 ? buffer->level : 0)"], ["buffer->level >= 0"]),
    ("build", ["*(struct node **)((char *)nodes + 0) == return + 1"],
     ["((const struct node **)nodes)[1] == return + 2"]),
    ("visit_all", ["return == length(head, next)"], ["return < length(head, next)"]),
    ("split", ["return.low == n % 4", "return.high == n / 4"],
     ["return.low == mod(n, 4)", "return.high == floor(n / 4)"]),
    ("fill", ["buffer->length >= old(buffer->length)"], ["buffer->length == old(buffer->length)"]),
]
INVARIANTS = [
    ("count", ["i <= max(0, n)"], ["i < max(1, n)"]),
    ("read_line", ["length + length(input) == old(length(input))"],
     ["length(input) == old(length(input))"]),
    ("count_to", ["total == i"], ["i > 0"]),
    ("count_last", ["i < limit"], ["i >= 1"]),
    ("skip", ["at >= old(at)", "*old(at) == 115"], ["at == old(at)"]),
    ("name_lengths", ["length(head, next) <= 2"], ["head != NULL"]),
]


def function_named(report, name):
    return next(each for each in report["functions"] if each["name"] == name)


def plant_partial_bounds(report, is_true):
    def partial(true, false, unknowns, *assumptions):
        return {"bound": true if is_true else false, "unknowns": unknowns,
                "assumes": assuming(*assumptions)}
    drain, twice = function_named(report, "drain"), function_named(report, "drain_twice")
    drain["cost"]["partial"] = partial("next() + cost(next) + 1", "next() + cost(next)", [RESULT])
    drain["loops"][0]["partial"] = partial(
        "left'", "left' - 1", [LEFT | {"name": "left'"}],
        ("value", f"`left <= 3` on line {DRAIN_LOOP['line']}"))
    function_named(report, "copy")["cost"]["partial"] = partial(
        "3 * strlen(to) + 5", "3 * strlen(to) + 4", [COPIED])
    function_named(report, "flip")["cost"]["partial"] = partial(
        "cost(line 1) + 2", "cost(line 1) + 1",
        [unknown("callee", "cost(line 1)", place("memset(&", "memset"), callee=None)])
    twice["cost"]["partial"] = partial(f"cost(drain) + {ROUNDS['name']} - 1",
                                       f"cost(drain) + {ROUNDS['name']} - 2", [CALLEE, ROUNDS])


def planted(summa_report, is_true):
    """Keeps only the places of the report."""
    report = json.loads(json.dumps(summa_report))
    for each in report["functions"]:
        each.update(cost={"bound": None}, summary=[], recursion=None)
        for loop in each["loops"]:
            loop.update(iterations=None, partial=None, assumes=[], invariants=[])
    for name, true, false, assumptions in COSTS:
        function_named(report, name)["cost"] = {"bound": true if is_true else false,
                                                "assumes": assuming(*assumptions)}
    for name, index, true, false in LOOPS:
        function_named(report, name)["loops"][index]["iterations"] = true if is_true else false
    for name, true, false in SUMMARIES:
        function_named(report, name)["summary"] = true if is_true else false
    for name, true, false in INVARIANTS:
        function_named(report, name)["loops"][0]["invariants"] = true if is_true else false
    function_named(report, "tree_size")["recursion"] = {"depth": "3" if is_true else "2",
                                                        "assumes": assuming(DAG)}
    plant_partial_bounds(report, is_true)
    return report


def plant_verdicts(report, *verdicts):
    report["assertions"] = [
        {**place(line, word), "function": function, "condition": "", "verdict": verdict,
         **({} if word == "assert" else {"callee": word.rstrip("(")})}
        for (function, line, word), verdict in zip(
            [("positive", "assert(n > 0)", "assert"), ("relay", "int relay(", "positive("),
             ("relay_less", "int relay_less(", "relay(")], verdicts)]


class HoldTest(unittest.TestCase):
    @classmethod
    def setUpClass(cls):
        scratch = tempfile.TemporaryDirectory()
        cls.addClassCleanup(scratch.cleanup)
        cls.scratch = Path(scratch.name)
        cls.report = json.loads(run(os.environ["SUMMA"], "check", "--no-cache", "--format", "json",
                                    "sample.c").stdout)
        run("clang-19", "-c", "driver.c", "-o", cls.scratch / "driver.o", check=True)
        run("clang-19", "sample.c", cls.scratch / "driver.o", "-o", cls.scratch / "plain",
            check=True)
        cls.output = run(cls.scratch / "plain", check=True).stdout

    def outcomes(self, report, status):
        """Builds the sample, runs it, and gives the claims by their function, kind and text."""
        self.folder = self.scratch / self.id()
        path = self.scratch / "report.json"
        path.write_text(json.dumps(report))
        self.assertEqual("", hold("prepare", self.folder, path).stderr)
        self.assertEqual("", run(self.folder / "cc", "-O2", "-Werror", "sample.c", "driver.c",
                                 "-o", self.folder / "program").stderr)
        self.assertEqual(self.output, run(self.folder / "program", check=True).stdout)
        result = hold("report", self.folder, "--json")
        self.assertEqual(status, result.returncode, hold("report", self.folder).stdout)
        return {(each["function"], each["kind"], each["text"]): each
                for each in json.loads(result.stdout)}

    def test_what_summa_claims_holds(self):
        statuses = [each["status"] for each in self.outcomes(self.report, 0).values()]
        self.assertGreater(statuses.count("held"), 50)
        self.assertEqual({"held"}, set(statuses))

    def test_true_claims_hold_where_their_assumptions_do(self):
        report = planted(self.report, True)
        plant_verdicts(report, "precondition", "precondition", "refuted")
        function_named(report, "visit_all")["cost"]["assumes"] = assuming(LINKS)
        found = self.outcomes(report, 0)
        self.assertEqual([], [each for each in found.values() if each["status"] != "held"])
        counts = {text: each["counts"] for (_, _, text), each in found.items()}
        for text, held, failed in (("n >= 0", 8, 3), (LIST[1], 1, 1), (TREE[1], 13, 1),
                                   (BUILT[1], 1, 1), (APART[1], 1, 1), (LINKS[1], 2, 1),
                                   (f"`left <= 3` on line {DRAIN_LOOP['line']}", 1, 1)):
            self.assertEqual({"held": held, "failed": failed}, counts[text], text)
        self.assertEqual({"held": 14}, counts[DAG[1]])
        self.assertEqual({"held": 8, "excused": 3}, counts["n + 1"])
        self.assertEqual(-signal.SIGSEGV, run(self.folder / "program", "crash").returncode)

    def test_each_false_claim_fails(self):
        report = planted(self.report, False)
        plant_verdicts(report, "precondition", "precondition", "proved")
        function_named(report, "halve")["cost"] = {
            "bound": "1", "assumes": assuming(("input", "n > 100"))}
        found = self.outcomes(report, 1)
        self.assertEqual([("build", "cost bound", "1"), ("halve", "cost bound", "1")],
                         [claim for claim, each in found.items()
                          if each["status"] != "failed" and "assumption" not in claim[1]])
        self.assertEqual("failed", found["halve", "input assumption", "n > 100"]["status"])
        self.assertEqual("counted = 2, bound = 1, n = 1",
                         found["count", "cost bound", "max(1, n)"]["witness"])

    def test_says_what_it_could_not_judge(self):
        report = planted(self.report, True)
        plant_verdicts(report, "proved")
        function_named(report, "wide")["summary"] = ["n*n*n > 1", "m > 0", "n +"]
        function_named(report, "halve")["cost"] = {
            "bound": "0", "assumes": assuming(("no-overlap", "all is well"))}
        function_named(report, "drain")["cost"]["partial"]["unknowns"] = [RESULT | {"line": 1}]
        function_named(report, "count_last")["loops"][0].update(
            iterations="1", assumes=assuming(("stated", "it ends at once")))
        found = self.outcomes(report, 1)
        self.assertEqual({"failed": 1, "undecided": 1},
                         found["wide", "summary fact", "n*n*n > 1"]["counts"])
        self.assertIn("not in scope", found["wide", "summary fact", "m > 0"]["cause"])
        self.assertIn("notation", found["wide", "summary fact", "n +"]["cause"])
        self.assertEqual("doubtful", found["halve", "cost bound", "0"]["status"])
        self.assertIn("not found",
                      found["drain", "partial cost bound", "next() + cost(next) + 1"]["cause"])
        self.assertEqual({"held": 6, "failed": 5},
                         found["count_last", "stated assumption", "it ends at once"]["counts"])
        self.assertEqual({"held": 12, "failed": 1},
                         found["positive", "proved assertion", ""]["counts"])

    def test_names_what_is_wrong_with_its_input(self):
        path = self.scratch / "moved.json"
        path.write_text(json.dumps(self.report))
        for arguments, message in (
                (["prepare", self.scratch / "a", "sample.c"], "no JSON report"),
                (["prepare", self.scratch / "a", path, "--root", HERE], "sample.c is missing"),
                (["prepare", self.scratch, path], "not an empty folder"),
                (["report", self.scratch], "not been prepared")):
            result = hold(*arguments)
            self.assertEqual(2, result.returncode)
            self.assertIn(message, result.stderr)


if __name__ == "__main__":
    unittest.main()
