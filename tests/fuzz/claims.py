"""Holds every claim of a report against native runs."""
import sys
from collections import Counter
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from generator import ARRAY_LENGTH, Function
from native import CHOICE, INPUTS, Batch, Run
from planting import Planted, State

sys.path.append(str(Path(__file__).parent.parent / "bench"))
from expression import translate  # noqa: E402

Json = dict[str, Any]


@dataclass
class Frame:
    function: Function
    entry: dict[str, int]
    call_line: int
    steps_before: int
    iterations: dict[int, int] = field(default_factory=dict)


class Judge:
    def __init__(self, batch: Batch, planted: dict[int, Planted], report: Json) -> None:
        self.batch, self.planted, self.report = batch, planted, report
        self.results = {each["name"]: each for each in report["functions"]}
        self.loops = {loop["line"]: loop for each in report["functions"] for loop in each["loops"]}
        self.verdicts = {each["line"]: each["verdict"] for each in report["assertions"]}
        self.faults: dict[str, tuple[Function, str]] = {}
        self.checked: dict[str, set[tuple[str, int, str]]] = {}
        self.unread: Counter[str] = Counter()

    def fault(self, run: Run, line: int, claim: str, detail: object) -> None:
        inputs = {name: value for name, value in run.inputs.items() if value and CHOICE not in name}
        self.faults.setdefault(f"line {line}: {claim}",
                               (run.function, f"{detail}, from {run.function.name} on {inputs}"))

    def value(self, text: str, state: State, is_fact: bool) -> Any:
        """None if it names something that the harness does not watch."""
        try:
            return translate(text, is_fact)(state)
        except (KeyError, ValueError):
            self.unread[text] += 1
        except (ZeroDivisionError, OverflowError):
            if not is_fact:
                return -1
        return None

    def check_fact(self, run: Run, kind: str, line: int, text: str, state: State) -> None:
        holds = False if text == "never returns" else self.value(text, state, True)
        if holds is not None:
            self.checked.setdefault(kind, set()).add((kind, line, text))
            if not holds:
                self.fault(run, line, f"the {kind} `{text}` is false",
                           {name: value for name, value in state.items() if name in text})

    def check_bound(self, run: Run, frame: Frame, claim: Json, key: str, count: int) -> None:
        if not claim.get(key) or any(each.is_irreducible for each in self.program_of(run)):
            return
        for each in claim.get("assumes", []):
            if each["kind"] == "no-overlap" and (run.inputs["overlap"] or frame.call_line):
                return
            if each["kind"] == "input" and not self.value(each["text"], frame.entry, False):
                return
        bound = self.value(claim[key], frame.entry, False)
        line = claim.get("line", self.results[frame.function.name]["line"])
        if bound is not None:
            self.checked.setdefault(key, set()).add((key, line, claim[key]))
            if count - 1e-6 > bound:
                self.fault(run, line, f"`{claim[key]}` is no bound", f"{count} at {frame.entry}")

    def program_of(self, run: Run) -> list[Function]:
        return next(each.functions for each in self.batch.programs
                    if run.function in each.functions)

    def blamed_line(self, line: int, frames: list[Frame]) -> int:
        """Where a failure counts: 0 if it breaks a precondition of the first function."""
        for frame in reversed(frames):
            if self.verdicts.get(line) != "precondition":
                break
            line = frame.call_line
        return line

    def at_head(self, run: Run, frame: Frame, line: int, state: dict[str, int]) -> None:
        loop = self.loops.get(line, {"invariants": []})
        for text in loop["invariants"]:
            self.check_fact(run, "invariant", line, text, state)
        self.check_bound(run, frame, loop, "iterations", frame.iterations[line])

    def at_return(self, run: Run, frame: Frame, state: dict[str, int]) -> None:
        result = self.results[frame.function.name]
        # A summary names a parameter for its value at entry.
        state |= {name: frame.entry[name] for name in frame.function.numbers}
        for text in result["summary"]:
            self.check_fact(run, "summary", result["line"], text, state)

    def follow(self, run: Run) -> int | None:
        """Checks a run up to its first failing assertion, and gives the line to blame for that."""
        frames: list[Frame] = []
        steps = call_line = 0
        failure = None
        for kind, line, values in run.events:
            if kind == "b":
                function = self.batch.functions[values[0]]
                entry = dict(zip(function.watched, values[1:]))
                frames.append(Frame(function, entry, call_line, steps))
            frame = frames[-1]
            state = dict(zip(frame.function.watched, values[kind == "r":]))
            state |= {f"old({name})": value for name, value in frame.entry.items() if kind in "hr"}
            call_line = line if kind == "c" else call_line
            if kind in "eh":
                frame.iterations[line] = -1 if kind == "e" else frame.iterations.get(line, -1) + 1
            steps += kind in "bs" or (kind == "h" and frame.iterations[line] > 0)
            if kind == "h":
                self.at_head(run, frame, line, state)
            elif kind == "r":
                self.at_return(run, frame, state | {"return": values[0]})
                self.check_cost(run, frames.pop(), steps)
            elif kind == "p" and not self.planted[line].holds(state):
                failure = self.blamed_line(line, frames)
                break
        for frame in frames:
            self.check_cost(run, frame, steps)
        return failure

    def check_cost(self, run: Run, frame: Frame, steps: int) -> None:
        self.check_bound(run, frame, self.results[frame.function.name]["cost"], "bound",
                         steps - frame.steps_before)

    def check_runs(self, runs: list[Run]) -> None:
        for run in runs:
            line = self.follow(run) if run.ending != "undefined" else None
            if line and not run.function.is_static:
                self.checked.setdefault("failing assertion", set()).add(("", line, ""))
                if self.verdicts.get(line, "proved") == "proved":
                    self.fault(run, line, "a run fails what is proved",
                               self.batch.lines[line].plain)
        self.checked["proof"] = {("", line, "") for line, verdict in self.verdicts.items()
                                 if verdict == "proved"}

    def native_inputs(self, refuted: Json) -> dict[str, int] | None:
        """None if the harness cannot give a run these inputs."""
        inputs = {"overlap": 0, "nodes": 1}
        for name, value in refuted["inputs"].items():
            name = "global" if name[0] == "g" else {"*a": "a[0]", "*s": "s[0]"}.get(name, name)
            if name == CHOICE:
                inputs |= {each: value for each in INPUTS if CHOICE in each}
            elif name.startswith("list") and value == 0 and name.count("->") <= ARRAY_LENGTH:
                inputs["nodes"] = name.count("->")
            elif name.endswith(" != NULL)"):
                inputs["nodes"] = max(inputs["nodes"], name.count("->") + 1)
            elif name in INPUTS:
                inputs[name] = value
            else:
                return None
        return inputs

    def check_counterexamples(self) -> None:
        functions = {function.name: function for function in self.batch.functions}
        claims = [(each, inputs) for each in self.report["assertions"]
                  if each["verdict"] == "refuted" and (inputs := self.native_inputs(each))]
        starts = [(functions[each.get("start", each["function"])], inputs)
                  for each, inputs in claims]
        for (claim, _), run in zip(claims, self.batch.run(starts)):
            line = self.follow(run)
            if line is None and run.ending == "cut":
                continue
            self.checked.setdefault("counterexample", set()).add(("", claim["line"], ""))
            if line != claim["line"]:
                self.fault(run, claim["line"], "the counterexample does not fail it",
                           f"it ends {run.ending}, and fails {line}, on {claim['inputs']}")

    def check_analysis(self) -> None:
        """Summa must take every program, with no worker lost."""
        for function in self.batch.functions:
            result = self.results.get(function.name)
            reason = result["cost"].get("reason", "") if result else "no result"
            if "worker" in reason or not result:
                self.faults[f"{function.name}: {reason}"] = (function, "")
