#!/usr/bin/env python3
"""Holds Summa's claims about seeded random programs against their native runs under UBSan."""
import json
import random
import subprocess
import sys
import tempfile
from collections import Counter
from concurrent.futures import ProcessPoolExecutor
from dataclasses import dataclass, field
from functools import partial
from pathlib import Path
from typing import Callable

from claims import Json, Judge
from generator import generate
from native import Batch, random_inputs
from options import read_options
from planting import plant

RUNS_PER_FUNCTION = 24
PROGRAMS_PER_BATCH = 10


@dataclass
class Outcome:
    checked: Counter[str] = field(default_factory=Counter)
    faults: list[str] = field(default_factory=list)


def check_batch(summa: list[str], seeds: range, keep: Path | None = None,
                tamper: Callable[[Json], None] | None = None) -> Outcome:
    """`tamper` changes the report before it is judged."""
    with tempfile.TemporaryDirectory() as name:
        programs = [generate(seed) for seed in seeds]
        batch = Batch(programs, Path(name))
        chances = {function.name: random.Random(function.name) for function in batch.functions}
        runs = batch.run([(function, random_inputs(chances[function.name], function))
                          for function in batch.functions for _ in range(RUNS_PER_FUNCTION)])
        planted = plant(chances, batch, runs)
        source = (keep or Path(name)) / f"program{seeds[0]}.c"
        source.write_text(batch.plain_source())
        report = json.loads(subprocess.run(
            [*summa, "--no-cache", "--jobs", "1", "--format", "json", source, "--", "-w"],
            capture_output=True, text=True, check=False).stdout)
        if tamper:
            tamper(report)
        judge = Judge(batch, planted, report)
        judge.check_analysis()
        if not judge.faults:
            judge.check_runs(runs)
            judge.check_counterexamples()
    checked = Counter({kind: len(claims) for kind, claims in judge.checked.items()})
    checked.update(program=len(seeds), run=sum(run.ending != "undefined" for run in runs))
    checked["claim about something unwatched"] = len(judge.unread)
    seed_of = {function.name: each.seed for each in programs for function in each.functions}
    return Outcome(checked, [f"seed {seed_of[function.name]}: {source.name}: {claim}: {detail}"
                             for claim, (function, detail) in judge.faults.items()])


def main() -> int:
    summa, options = read_options(__doc__)
    end = options.first + options.count
    batches = [range(at, min(end, at + PROGRAMS_PER_BATCH))
               for at in range(options.first, end, PROGRAMS_PER_BATCH)]
    total = Outcome()
    with ProcessPoolExecutor(options.jobs) as pool:
        for outcome in pool.map(partial(check_batch, summa, keep=options.keep), batches):
            total.checked += outcome.checked
            total.faults += outcome.faults
            for fault in outcome.faults:
                print(fault, flush=True)
    for kind, count in sorted(total.checked.items()):
        print(f"{count:8} {kind}")
    print(f"{len(total.faults):8} fault")
    return 1 if total.faults else 0


if __name__ == "__main__":
    sys.exit(main())
