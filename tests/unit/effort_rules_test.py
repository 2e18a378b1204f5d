"""The analysis keeps to the contract in include/summa/effort.h."""
import re
import unittest
from pathlib import Path

ANALYSIS = Path(__file__).resolve().parents[2] / "analysis"
POLICY = "summary/policy.c"
# It fixes how an order is written, which must not vary with the effort.
ORDERS = "bounds/within.c"
# The interpreter has units of its own, and these say what a step costs in them.
RUNS = ("ir/interpreter/", "summary/refute/")


def sources():
    for path in sorted(ANALYSIS.rglob("*.[ch]")):
        yield str(path.relative_to(ANALYSIS)), re.sub(r"//.*", "", path.read_text())


def files_with(pattern):
    return {name for name, text in sources() if re.search(pattern, text)}


def scope_faults(text):
    """The lines at which a scope outlasts the block that entered it, or none is there to leave."""
    faults, scopes, depth = [], [], 0
    text = re.sub(r"""'(\\.|[^'\\])'|"(\\.|[^"\\])*\"""", "", text)
    for token in re.finditer(r"[{}]|\breturn\b|(?<= )(?<!void )logic_(enter|leave)\(", text):
        is_fault = False
        if token[0] == "{":
            depth += 1
        elif token[0] == "}":
            is_fault = depth in scopes
            scopes = [each for each in scopes if each != depth]
            depth -= 1
        elif token[0] == "return":
            is_fault = bool(scopes)
        elif token[1] == "enter":
            scopes.append(depth)
        else:
            is_fault = not scopes or scopes.pop() != depth
        if is_fault:
            faults.append(text.count("\n", 0, token.start()) + 1)
    return faults


class EffortRules(unittest.TestCase):
    def test_only_its_owners_change_an_effort(self):
        changes = r"(effort|Effort)\w*(\.|->)(budget|methods|query_limit|limits) *[|&^]?=[^=]"
        self.assertEqual({"base/effort.c", POLICY}, files_with(changes))
        self.assertEqual({"logic/scope.c", POLICY}, files_with(r"\(Effort\)\{|Effort \w+ = \{"))
        self.assertEqual({"logic/scope.c"}, files_with(r"tables->scopes"))

    def test_only_the_policy_makes_a_budget_from_nothing(self):
        self.assertEqual({"base/budget.c", "logic/scope.c", ORDERS, POLICY},
                         files_with(r"\bbudget_create\("))

    def test_only_the_policy_has_amounts_and_scales_them(self):
        self.assertEqual({ORDERS, POLICY}, {name for name in files_with(r"\bWORK_\w+ = \d")
                                            if not name.startswith(RUNS)})
        self.assertEqual(set(), files_with(r"\b(logic_share|effort_within|effort_apart|"
                                           r"budget_within)\([^;]*, \d+\)[;)]"))
        self.assertEqual({"summary/options.c", POLICY}, files_with(r"options(\.|->)effort"))

    def test_a_scope_ends_in_the_block_that_entered_it(self):
        self.assertEqual([], [f"{name}:{line}" for name, text in sources()
                              if name != "logic/scope.c" for line in scope_faults(text)])

    def test_a_scope_that_leaks_is_seen(self):
        self.assertEqual([], scope_faults("{ logic_enter(l, e); { } logic_leave(l); return; }"))
        for leak in ("{ logic_enter(l, e); }", "{ logic_leave(l); }",
                     "{ logic_enter(l, e); if (x) return; logic_leave(l); }",
                     "{ logic_enter(l, e); if (x) { logic_leave(l); } }"):
            self.assertEqual([1], scope_faults(leak), leak)


if __name__ == "__main__":
    unittest.main()
