#!/usr/bin/env python3
"""Scores Summa on public suites. Exits with 1 if any result is wrong."""
import argparse
import sys
from pathlib import Path

from checking import Settings
from tasks import read_tasks, score_tasks


def make_parser(suites: list[str]) -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(description=__doc__)
    add = parser.add_argument
    add("checkouts", type=Path, help="the folder of checkouts that docs/testing.md lists")
    add("--summa", type=Path, default=Path(__file__).resolve().parents[2] / "build/summa")
    add("--suite", action="extend", type=lambda text: text.split(","), metavar="NAME,...",
        help="only these: " + ", ".join(suites))
    add("--task", action="append", metavar="TEXT", help="only tasks with this text in their path")
    add("--label", help="only tasks with this label: safe, unsafe or a degree")
    add("--jobs", type=int, default=1, metavar="N", help="how many tasks run at once")
    add("--disable", default="", metavar="METHOD,...", help="passed on to summa")
    add("--validate", action="store_true", help="hold each bound against runs on random inputs")
    add("-v", "--verbose", action="store_true", help="list each miss, with its reason and time")
    return parser


def main() -> int:
    tasks = read_tasks()
    suites = list(dict.fromkeys(task.suite for task in tasks))
    parser = make_parser(suites)
    options = parser.parse_args()
    chosen = options.suite or suites
    if strangers := [name for name in chosen if name not in suites]:
        parser.error(f"no suite is named {strangers[0]}")
    if options.jobs < 1:
        parser.error("--jobs needs a number above 0")
    tasks = [task for task in tasks if task.suite in chosen and options.label in (None, task.label)
             and any(text in task.path for text in options.task or [""])]
    if not tasks:
        parser.error("no task matches")
    counter = options.summa.parent / "tests/count_steps" if options.validate else None
    inputs = [options.checkouts / task.path for task in tasks]
    for path in (options.summa, counter, *inputs):
        if path and not path.exists():
            parser.error(f"{path} is missing")

    settings = Settings(options.summa.resolve(), options.checkouts.resolve(), options.disable,
                        options.jobs, options.verbose)
    return 0 if score_tasks(settings, tasks, counter) else 1


if __name__ == "__main__":
    sys.exit(main())
