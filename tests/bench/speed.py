#!/usr/bin/env python3
"""The time and memory of `summa check` on zlib: beside the compiler, warm, and with two jobs."""
import argparse
import json
import subprocess
import sys
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path

from checking import print_table, processor_seconds
from corpus import PROJECTS
from memory import Peak


@dataclass
class Measured:
    output: bytes
    wall: float
    processor: float
    megabytes: float  # the most that a process and its children had at once


def measure(command: list[str], folder: str) -> Measured:
    start, spent = time.perf_counter(), processor_seconds()
    with tempfile.TemporaryFile() as output, subprocess.Popen(
            command, cwd=folder, stdout=output, stderr=subprocess.DEVNULL) as process:
        with Peak(process.pid) as peak:
            process.wait()
        wall = time.perf_counter() - start
        if process.returncode:
            sys.exit(f"{command[0]} ended with status {process.returncode}")
        output.seek(0)
        return Measured(output.read(), wall, processor_seconds() - spent, peak.megabytes)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("checkouts", type=Path)
    parser.add_argument("--summa", type=Path, default=Path("build/summa"))
    options = parser.parse_args()
    pattern, flags = PROJECTS["zlib"].patterns, PROJECTS["zlib"].flags.split()
    paths = sorted(str(path.resolve()) for path in (options.checkouts / "zlib").glob(pattern))
    with tempfile.TemporaryDirectory() as folder:
        def check(jobs: str, cache: str) -> Measured:
            return measure([str(options.summa.resolve()), "check", "--format", "json", "--jobs",
                            jobs, "--cache", f"{folder}/{cache}", *paths, "--", *flags], folder)
        compiler = measure(["clang-19", "-O2", "-S", "-w", *flags, *paths], folder)
        runs = {"clang-19 -O2 -S": compiler, "cold, 1 job": check("1", "one"),
                "cold, 2 jobs": check("2", "two"), "warm, 2 jobs": check("2", "two")}
    rows = [[name, f"{run.wall:.2f} s", f"{run.processor:.2f} s",
             f"{run.processor / compiler.processor:.2f}",
             f"{run.megabytes:.0f} MB" if run.megabytes else "-"] for name, run in runs.items()]
    print_table([["Run", "Wall", "CPU", "CPU over the compiler's", "Memory"], *rows])
    reports = [json.loads(run.output) | {"stats": None} for run in list(runs.values())[1:]]
    are_same = all(report == reports[0] for report in reports)
    print(f"Two jobs are {runs['cold, 1 job'].wall / runs['cold, 2 jobs'].wall:.2f} times as fast "
          f"as one. The reports {'are the same' if are_same else 'DIFFER'}.")
    return 0 if are_same else 1


if __name__ == "__main__":
    sys.exit(main())
