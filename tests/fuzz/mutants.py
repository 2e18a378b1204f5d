#!/usr/bin/env python3
"""Breaks one rule of the analysis after another in a copy of the tree, and expects the random
tester of its kind to notice each. Exits with 1 if it misses one."""
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import Iterator

from shapes import Tester
from soundness import PROGRAMS_PER_BATCH, check_batch

ROOT = Path(__file__).parents[2]
MOST_PROGRAMS = 300
# The rule, its file under analysis/, and the text that breaks it.
NUMBER_MUTANTS = [
    ("unsigned arithmetic wraps", "loops/evaluate.c", "if (expression->wraps) {", "if (false) {"),
    ("division truncates", "logic/operation.c",
     "if (is_nonnegative(logic, dividend)) return upward;", "if (upward) return upward;"),
    ("a loop may not iterate at all", "loops/count.c",
     "if (!is_provably_nonnegative(", "if (false && !is_provably_nonnegative("),
    ("a join keeps both branches", "loops/path.c",
     "formula_or(logic, first.fact, second.fact)", "first.fact"),
    ("an invariant is inductive", "summary/invariants/invariants.c",
     "changed |= settle(inference, i, true);", ""),
]
SHAPE_MUTANTS = [
    ("a store to a link changes a list", "frontend/memory/lists.c",
     "if (is_spared && !hit_count) {", "if (true) {"),
    ("a step may pass the terminator", "frontend/memory/strings.c",
     "choose(arena, stays, narrowed(", "choose(arena, stays ? number(arena, 1) : stays, narrowed("),
]
MUTANTS = NUMBER_MUTANTS + SHAPE_MUTANTS
Trials = Iterator[tuple[int, list[str]]]  # how many programs so far, and the faults of the last


def number_trials(summa: list[str]) -> Trials:
    for first in range(0, MOST_PROGRAMS, PROGRAMS_PER_BATCH):
        seeds = range(first, first + PROGRAMS_PER_BATCH)
        yield seeds.stop, check_batch(summa, seeds).faults


def shape_trials(summa: list[str]) -> Trials:
    with tempfile.TemporaryDirectory() as tools:
        tester = Tester(summa, Path(tools))
        tester.build_tools()
        for seed in range(MOST_PROGRAMS):
            yield seed + 1, tester.check(seed).faults


def first_fault(tree: Path, is_of_shapes: bool) -> tuple[int, str] | None:
    subprocess.run(["./dev", "build"], cwd=tree, check=True, stdout=subprocess.DEVNULL)
    trials = shape_trials if is_of_shapes else number_trials
    return next(((count, faults[0]) for count, faults
                 in trials([str(tree / "build" / "summa"), "check"]) if faults), None)


def main() -> int:
    missed = 0
    with tempfile.TemporaryDirectory() as folder:
        tree = Path(shutil.copytree(ROOT, Path(folder) / "tree", ignore=shutil.ignore_patterns(
            ".git", "build", "build-*", "node_modules")))
        for rule, name, sound, broken in MUTANTS:
            path = tree / "analysis" / name
            source = path.read_text()
            if source.count(sound) != 1:
                sys.exit(f"{name} no longer holds `{sound}` exactly once")
            path.write_text(source.replace(sound, broken))
            found = first_fault(tree, (rule, name, sound, broken) in SHAPE_MUTANTS)
            path.write_text(source)
            print(f"{rule}: seen within {found[0]} programs: {found[1][:100]}" if found
                  else f"{rule}: MISSED", flush=True)
            missed += not found
    return 1 if missed else 0


if __name__ == "__main__":
    sys.exit(main())
