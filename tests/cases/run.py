#!/usr/bin/env python3
"""Holds `summa check` against the expectations that stand after `//= ` in C files.

Usage: run.py SUMMA CASE.c...

docs/testing.md lists the expectations. Every assertion needs one.
"""
import json
import re
import shlex
import subprocess
import sys
from pathlib import Path

MARK = "//= "
VERDICTS = ("proved", "refuted", "precondition", "unknown")


class Unmet(Exception):
    """Says what was found in place of what was expected."""


def require(condition, found):
    if not condition:
        raise Unmet(found)


def read_expectations(source):
    """Gives the extra arguments, and (line, expectation) pairs."""
    arguments, expectations, code_line = [], [], 0
    for number, line in enumerate(source.split("\n"), 1):
        code, mark, comment = line.partition(MARK)
        if code.strip():
            code_line = number
        if comment.startswith("flags "):
            arguments += shlex.split(comment)[1:]
        elif mark:
            expectations += [(code_line, part.strip()) for part in comment.split(";")]
    return arguments, expectations


def growth_of(text):
    """Reads a product such as `n^2 log n`, `1.618^n` or `log^2 n`."""
    growth = {"base": 1.0, "degree": 0.0, "log": 0.0}
    for factor in re.findall(r"log\S* n|\S+", text):
        if match := re.fullmatch(r"(log|n)(?:\^([\d.]+))?(?: n)?", factor):
            growth["log" if match[1] == "log" else "degree"] += float(match[2] or 1)
        elif match := re.fullmatch(r"([\d.]+)\^n", factor):
            growth["base"] *= float(match[1])
        else:
            require(factor == "1", f"`{factor}`, which is no factor of a growth")
    return growth


def describe_cost(cost):
    if cost["status"] == "unknown":
        return f"no bound ({cost.get('reason')})"
    assumed = "".join(f", assuming {each['kind']} {each['text']}" for each in cost["assumes"])
    return f"{cost['order']}, at most {cost['bound']}{assumed}"


def describe_verdict(assertion):
    details = [assertion.get(key) for key in ("method", "inputs", "reason")]
    details += ["unreachable"] * bool(assertion.get("unreachable"))
    return f"{assertion['verdict']} ({', '.join(str(each) for each in details if each)})"


class Line:
    """What a report says about one line."""

    def __init__(self, report, number):
        def here(items):
            return [item for item in items if item["line"] == number]

        self.functions = here(report["functions"])
        self.loops = here(loop for each in report["functions"] for loop in each["loops"])
        self.assertions = here(report["assertions"])

    def function(self):
        require(self.functions, "no function on this line")
        return self.functions[0]

    def loop(self):
        require(self.loops, "no loop on this line")
        return self.loops[0]

    def expect_all(self, holds):
        require(self.assertions, "no assertion on this line")
        for assertion in self.assertions:
            require(holds(assertion), describe_verdict(assertion))

    def expect_cost(self, text):
        cost = self.function()["cost"]
        found = describe_cost(cost)
        if text == "none":
            require(cost["status"] == "unknown", found)
            return
        growth, assuming, kind = (part.strip() for part in text.partition("assuming"))
        require(cost["status"] == ("conditional" if assuming else "bounded"), found)
        require(bool(cost["assumes"]) == bool(assuming), found)
        require(not kind or {each["kind"] for each in cost["assumes"]} == set(kind.split()), found)
        for part, wanted in growth_of(growth).items():
            require(abs(cost["growth"][part] - wanted) < 0.005, found)

    def expect_reason(self, text):
        owners = self.assertions + self.loops + [each["cost"] for each in self.functions]
        reasons = [owner["reason"] for owner in owners if owner.get("reason")]
        require(any(text in reason for reason in reasons), reasons or "no reason")

    def claim(self):
        """The partial bound of the function or the loop on the line, or else its full one."""
        owner = self.function()["cost"] if self.functions else self.loop()
        return owner.get("partial", owner)

    def expect_partial(self, word, text):
        claim = self.claim()
        require("unknowns" in claim, "no partial bound")
        if word == "partial":
            found = [claim["order" if self.functions else "bound"]]
        else:
            found = [f"{each['kind']} {each['name']}" if word == "names" else str(each["line"])
                     for each in claim["unknowns"]]
        require(text in found, found)

    def expect(self, expectation):
        word, _, text = expectation.partition(" ")
        if expectation in VERDICTS:
            self.expect_all(lambda each: each["verdict"] == word)
        elif word in VERDICTS and text.startswith("by "):
            self.expect_all(lambda each: (each["verdict"], each.get("method")) == (word, text[3:]))
        elif expectation == "unreachable":
            self.expect_all(lambda each: each["verdict"] == "proved" and each.get("unreachable"))
        elif word == "not" and text in VERDICTS:
            self.expect_all(lambda each: each["verdict"] != text)
        elif word == "cost":
            self.expect_cost(text)
        elif word in ("bound", "order"):
            cost = self.function()["cost"]
            require(cost.get(word) == text, describe_cost(cost))
        elif word == "assumes":
            found = [each["text"] for each in self.claim()["assumes"]]
            require(text in found, found)
        elif word in ("partial", "names", "root"):
            self.expect_partial(word, text)
        elif word in ("depth", "recurrence"):
            found = self.function().get("recursion", {word: "no recursion"})[word] or "none"
            require(found == text, found)
        elif word == "summary":
            require(text in self.function()["summary"], self.function()["summary"])
        elif word == "iterations":
            iterations = self.loop()["iterations"] or "none"
            require(iterations == text, iterations)
        elif word == "invariant":
            require(text in self.loop()["invariants"], self.loop()["invariants"])
        elif word in ("summaries", "invariants"):
            facts = self.loop()[word] if word == "invariants" else self.function()["summary"]
            require((" and ".join(facts) or "none") == text, facts)
        elif word == "reason":
            self.expect_reason(text)
        else:
            raise Unmet("that this is no expectation that the runner knows")


def find_faults(expectations, report):
    """Gives (line, message) for each way in which the report differs from the expectations."""
    faults = [(problem.get("line") or 1, problem["message"]) for problem in report["problems"]]
    if not expectations:
        faults.append((1, "the file expects nothing"))
    for number, expectation in expectations:
        try:
            Line(report, number).expect(expectation)
        except Unmet as found:
            faults.append((number, f"expected `{expectation}`, but found {found}"))
    judged = {number for number, expectation in expectations
              if expectation.partition(" ")[0] in (*VERDICTS, "not", "unreachable")}
    faults += [(each["line"], f"no verdict is expected, but found {describe_verdict(each)}")
               for each in report["assertions"] if each["line"] not in judged]
    return sorted(faults)


def run_case(summa, case):
    arguments, expectations = read_expectations(case.read_text(errors="replace"))
    command = [summa, "check", "--no-cache", "--jobs", "1", "--format", "json", case, *arguments]
    run = subprocess.run(command, stdout=subprocess.PIPE, check=False)
    if run.returncode not in (0, 1, 2) or not run.stdout:
        return [(1, f"summa gave no report, and ended with status {run.returncode}")]
    return find_faults(expectations, json.loads(run.stdout))


def main(summa, cases):
    failed = 0
    for case in cases:
        faults = run_case(summa, Path(case))
        for number, message in faults:
            print(f"{case}:{number}: {message}")
        failed += bool(faults)
    print(f"{len(cases) - failed} passed, {failed} failed")
    return 1 if failed else 0


if __name__ == "__main__":
    sys.exit(main(sys.argv[1], sys.argv[2:]) if len(sys.argv) > 2 else __doc__)
