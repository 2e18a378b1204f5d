#!/usr/bin/env python3
"""The time of an assertion task beside that of Frama-C's Eva, with the two run in turn."""
import argparse
import shutil
import statistics
import subprocess
import sys
import time
from pathlib import Path

from checking import Settings, print_table
from tasks import SECONDS_FOR_A_TASK, Task, read_tasks, score


def time_eva(checkouts: Path, task: Task) -> float | None:
    """With its default precision. None if it rejects the task or runs out of time."""
    machine = "gcc_x86_32" if "-m32" in task.flags else "gcc_x86_64"
    start = time.monotonic()
    try:
        subprocess.run(["frama-c", "-machdep", machine, "-eva", checkouts / task.path], check=True,
                       capture_output=True, timeout=SECONDS_FOR_A_TASK)
    except subprocess.SubprocessError:
        return None
    return time.monotonic() - start


def cells(times: list[float]) -> list[str]:
    deciles = statistics.quantiles(times, n=10, method="inclusive")
    return [f"{seconds:.3f} s" for seconds in (deciles[4], deciles[8], max(times))]


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("checkouts", type=Path)
    parser.add_argument("--summa", type=Path, default=Path("build/summa"))
    options = parser.parse_args()
    if not shutil.which("frama-c"):
        parser.error("frama-c is missing; Debian has it in frama-c-base")
    settings = Settings(options.summa.resolve(), options.checkouts.resolve(), "", 1, False)
    tasks = [task for task in read_tasks() if task.is_about_assertions()]
    for path in (settings.summa, *(settings.checkouts / task.path for task in tasks)):
        if not path.exists():
            parser.error(f"{path} is missing")

    ours, theirs = [], []
    for task in tasks:
        if (seconds := time_eva(settings.checkouts, task)) is not None:
            theirs.append(seconds)
            ours.append(score(settings, task, None).seconds)
    if len(ours) < 2:
        sys.exit("Eva finished too few tasks to compare")
    print_table([["Tool", "Median", "Nine in ten within", "Longest"], ["Summa", *cells(ours)],
                 ["Eva", *cells(theirs)]])
    print(f"Over the {len(ours)} of {len(tasks)} tasks that Eva finishes, the ratio of the medians "
          f"is {statistics.median(ours) / statistics.median(theirs):.2f}.")
    return 0


if __name__ == "__main__":
    sys.exit(main())
