"""A quick run of the random tester of shapes, and proof that it sees each kind of false claim."""
import os
import tempfile
import unittest
from dataclasses import replace
from pathlib import Path

from grammar import Program, generate
from shapes import Findings, Tester

WALK = """int f(struct node *list) {
  int total = 0;
  for (; list; list = list->next) total++;
  assert(total != 2);
  return total;
}"""


def program(source, call):
    return Program(f'#include "shapes.h"\nvoid free(void *);\n{source}\n',
                   f'#include "shapes.h"\n{source.partition(" {")[0]};\n'
                   "_Bool call_function(int index, const Inputs *in) {\n"
                   f"  if (!index) {call};\n  return !index;\n}}\n")


class Shapes(unittest.TestCase):
    @classmethod
    def setUpClass(cls):
        tools = tempfile.TemporaryDirectory()
        cls.addClassCleanup(tools.cleanup)
        cls.tester = Tester([str(Path(os.environ["SUMMA"]).resolve()), "check"], Path(tools.name))
        cls.tester.build_tools()

    def check(self, source, call, tamper=None):
        return replace(self.tester, tamper=tamper).check(0, program(source, call))

    def test_no_claim_is_false(self):
        total = Findings()
        for seed in range(8):
            total.add(self.tester.check(seed))
        self.assertEqual(total.faults, [])
        for kind in ("cost bound", "loop bound", "partial cost bound", "invariant", "summary fact",
                     "proved assertion", "acyclic assumption", "no-overlap assumption"):
            self.assertGreater(total.claims[kind, "held"], 0, kind)

    def test_a_seed_gives_one_program(self):
        self.assertEqual(generate(7), generate(7))
        self.assertNotEqual(generate(7), generate(8))

    def test_false_claims_are_seen(self):
        def falsify(report):
            function, = report["functions"]
            function["cost"]["bound"] = "length(list, next)"
            function["summary"] = ["return >= 1"]
            function["loops"][0].update(iterations="5", invariants=["total <= 5"])
            report["assertions"][0]["verdict"] = "proved"
        faults = "\n".join(self.check(WALK, "f(in->list)", falsify).faults)
        for kind in ("cost bound", "loop bound", "summary fact", "invariant", "proved assertion"):
            self.assertIn(f"f: {kind}: ", faults)

    def test_an_endless_run_breaks_a_bound_unless_it_is_excused(self):
        def drop_assumptions(report):
            report["functions"][0]["cost"]["assumes"] = []
        findings = self.check(WALK, "f(in->list)")
        self.assertGreater(findings.runs["cut short"], 0)
        self.assertEqual(findings.faults, [])
        fault, = self.check(WALK, "f(in->list)", drop_assumptions).faults
        self.assertIn("cost bound", fault)

    def test_a_comment_is_judged_where_its_bound_applies(self):
        source = ("void f(int n) {\n  unsigned x = n;\n  // summa: iterations %s\n"
                  "  for (unsigned y = x; y; y &= y - 1) get();\n}")
        self.assertEqual(self.check(source % "log2(x) + 1", "f(in->n - 4)").faults, [])
        self.assertIn("stated assumption", "".join(self.check(source % "1", "f(in->n)").faults))

    def test_the_longest_string_is_measured_through_a_moving_pointer(self):
        source = ("void f(char **names) {\n  for (char **v = names; *v; v++)\n"
                  "    for (char *s = *v; *s; s++) {}\n}")

        def state(report):
            report["functions"][0]["loops"][1].update(iterations="strlen(names[*])", assumes=[])
        self.assertEqual(self.check(source, "f(in->names)", state).faults, [])

    def test_undefined_behaviour_stops_a_run(self):
        for body in ("free(in->cell); return *in->cell;", "return in->text[64];",
                     "free(in->box); free(in->box); return 0;", "return in->n + 9 + 0x7fffffff;"):
            findings = self.check(f"int f(const Inputs *in) {{ {body} }}", "f(in)")
            self.assertEqual(list(+findings.runs), ["stopped before undefined behaviour"], body)


if __name__ == "__main__":
    unittest.main()
