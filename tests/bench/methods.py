#!/usr/bin/env python3
"""What each method adds: the results of the public suites that are lost when it is disabled."""
import argparse
import re
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from pathlib import Path

from checking import Settings, print_table
from corpus import check_sources, find_sources
from tasks import Task, read_tasks, score

ROOT = Path(__file__).resolve().parents[2]
# The columns in which a task with each outcome counts.
COLUMNS_OF = {"proved": ["Proved"], "refuted": ["Refuted"], "bounded": ["Bounded"],
              "tight": ["Bounded", "Tight"], "wrong": ["Wrong"]}
PROJECTS = ["zlib", "cJSON"]  # the quickest to check, since each is checked once for each method
COLUMNS = ["Proved", "Refuted", "Bounded", "Tight", *PROJECTS]
Results = set[tuple[str, str]]  # a column, and the task or function that counts in it


def method_names() -> list[str]:
    source = (ROOT / "analysis/summary/options.c").read_text()
    return re.findall(r'\[METHOD_\w+\] = "(\w+)"', source)


def collect(settings: Settings, tasks: list[Task]) -> Results:
    with ThreadPoolExecutor(settings.jobs) as pool:
        scores = list(pool.map(lambda task: score(settings, task, None), tasks))
    results = {(column, each.task.path) for each in scores
               for column in COLUMNS_OF.get(each.outcome, [])}
    for name in PROJECTS:
        with tempfile.TemporaryDirectory() as scratch:
            checked = check_sources(settings, find_sources(settings.checkouts, name, Path(scratch)))
        results |= {(name, f"{each['file']}:{each['line']} {each['name']}")
                    for each in checked.report["functions"]
                    if each["loops"] and each["cost"]["status"] != "unknown"}
    return results


def cells(results: Results) -> list[str]:
    return [str(sum(column == wanted for column, _ in results) or "") for wanted in COLUMNS]


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("checkouts", type=Path)
    parser.add_argument("methods", nargs="*", metavar="METHOD[,...]",
                        help="a row for each of these, and not for every method")
    parser.add_argument("--summa", type=Path, default=ROOT / "build/summa")
    parser.add_argument("--jobs", type=int, default=1)
    parser.add_argument("-v", "--verbose", action="store_true", help="list what is lost")
    options = parser.parse_intermixed_args()
    known = method_names()
    for name in ",".join(options.methods or known).split(","):
        if name not in known:
            parser.error(f"no method is named {name}")
    settings = Settings(options.summa.resolve(), options.checkouts.resolve(), "", options.jobs,
                        options.verbose)
    tasks = read_tasks()
    for path in (settings.summa, *(settings.checkouts / task.path for task in tasks)):
        if not path.exists():
            parser.error(f"{path} is missing")

    whole = collect(settings, tasks)
    # What is not solved with every method cannot be lost.
    solved = {name for _, name in whole}
    tasks = [task for task in tasks if task.path in solved]
    rows = [["Lost without", *COLUMNS], ["Of", *cells(whole)]]
    wrong = {name for column, name in whole if column == "Wrong"}
    for method in options.methods or known:
        results = collect(replace(settings, disable=method), tasks)
        wrong |= {f"{name} without {method}" for column, name in results if column == "Wrong"}
        rows.append([f"`{method}`", *cells(whole - results)])
        for column, name in sorted(whole - results) if options.verbose else []:
            print(f"without {method}: {column}: {name}", flush=True)
    print_table(rows)
    for name in sorted(wrong):
        print(f"wrong: {name}")
    return 1 if wrong else 0


if __name__ == "__main__":
    sys.exit(main())
