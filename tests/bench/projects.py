#!/usr/bin/env python3
"""How much of eight real projects gets a bound or a verdict, how fast, and why the rest does not.

Exits with 1 if a project could not be checked whole.
"""
import argparse
import json
import subprocess
import sys
import tempfile
from collections import Counter
from dataclasses import dataclass
from pathlib import Path
from statistics import mean

from causes import Root, unknown_roots
from checking import Json, Settings, print_table, processor_seconds
from corpus import COMPILER, PROJECTS, Sources, Unconfigured, check_sources, find_sources

VERDICTS = ("proved", "precondition", "refuted", "unknown")
Share = tuple[int, int]  # so many, of so many


@dataclass(frozen=True)
class Measured:
    name: str
    report: Json
    seconds: float | None  # of CPU; None where it was not measured
    compiler_seconds: float | None


def is_proved_to_end(loop: Json) -> bool:
    if loop["iterations"] is not None:
        return True
    partial = loop.get("partial")
    return partial is not None and all(each["kind"] == "value" for each in partial["unknowns"])


def share(marks: list[bool]) -> Share:
    return sum(marks), len(marks)


def bound_shares(report: Json) -> dict[str, Share]:
    functions = report["functions"]
    loops = [loop for each in functions for loop in each["loops"]]
    costs = [each["cost"] for each in functions]
    return {
        "Loops bounded": share([loop["iterations"] is not None for loop in loops]),
        "Loops that end": share([is_proved_to_end(loop) for loop in loops]),
        "Looping functions bounded": share([each["cost"]["status"] != "unknown"
                                            for each in functions if each["loops"]]),
        "Functions bounded": share([cost["status"] != "unknown" for cost in costs]),
        "Bounded or partial": share([cost["status"] != "unknown" or bool(cost.get("partial"))
                                     for cost in costs]),
    }


def mean_percentage(shares: list[Share]) -> str:
    """A project that has nothing to count is left out."""
    ratios = [part / whole for part, whole in shares if whole]
    return f"{mean(ratios):.1%}" if ratios else ""


def print_bounds(projects: list[Measured]) -> None:
    shares = [bound_shares(each.report) for each in projects]
    print_table([["Project", *shares[0]],
                 *([each.name, *(f"{part} of {whole}" for part, whole in row.values())]
                   for each, row in zip(projects, shares)),
                 ["Mean", *(mean_percentage([row[key] for row in shares]) for key in shares[0])]])


def time_cells(project: Measured) -> list[str]:
    own, compiler = project.seconds, project.compiler_seconds
    return [f"{own:.1f} s" if own else "", f"{compiler:.2f} s" if compiler else "",
            f"{own / compiler:.1f}" if own and compiler else ""]


def print_verdicts_and_times(projects: list[Measured]) -> None:
    counts = [Counter(each["verdict"] for each in project.report["assertions"])
              for project in projects]
    means = [mean_percentage([(count[verdict], count.total()) for count in counts])
             for verdict in VERDICTS]
    print_table([
        ["Project", "Verdicts", *map(str.capitalize, VERDICTS), "Cold CPU", "`clang -O2`", "Ratio"],
        *([project.name, str(count.total()),
           *(str(count[verdict]) if count else "" for verdict in VERDICTS), *time_cells(project)]
          for project, count in zip(projects, counts)),
        ["Mean", "", *means, "", "", ""]])


def print_causes(projects: list[Measured], limit: int, verbose: bool) -> None:
    """A result with roots of several kinds counts once for each kind."""
    found = {each.name: unknown_roots(each.report) for each in projects}
    for subject in ("functions", "loops", "assertions"):
        results: Counter[str] = Counter()
        places: dict[str, Counter[tuple[str, Root]]] = {}
        for name, subjects in found.items():
            for roots in subjects[subject]:
                results.update(sorted({root.cause for root in roots}))
                for root in sorted(roots, key=repr):
                    places.setdefault(root.cause, Counter())[name, root] += 1
        if not results or not limit:
            continue
        print(f"Root causes of unknown {subject}: how many, from how many places")
        for cause, count in results.most_common(limit):
            print(f"{count:5} {len(places[cause]):4}  {cause}")
            for (name, root), times in places[cause].most_common() if verbose else []:
                print(f"{times:16}  {name}/{root.place}: {root.reason}")
        print()


def time_compiler(sources: Sources) -> float:
    start = processor_seconds()
    for unit in sources.units:
        subprocess.run([COMPILER, *unit, "-O2", "-S", "-w", "-o", "-"], cwd=sources.root,
                       stdout=subprocess.DEVNULL, check=True)
    return processor_seconds() - start


def measure(settings: Settings, name: str, folder: Path, with_compiler: bool) -> str:
    """Leaves the report and the times in `folder`. Returns what went wrong, if anything did."""
    for stale in (f"{name}.json", f"{name}.times.json"):
        (folder / stale).unlink(missing_ok=True)
    try:
        sources = find_sources(settings.checkouts, name, folder)
        compiler = time_compiler(sources) if with_compiler else None
    except (Unconfigured, subprocess.CalledProcessError, OSError) as error:
        return str(error)
    start = processor_seconds()
    checked = check_sources(settings, sources)
    times = {"summa": processor_seconds() - start, "compiler": compiler}
    if checked.report["functions"]:
        (folder / f"{name}.json").write_text(json.dumps(checked.report, indent=1))
        (folder / f"{name}.times.json").write_text(json.dumps(times))
    return checked.failure


def load(name: str, folder: Path) -> Measured:
    path = folder / f"{name}.times.json"
    times = json.loads(path.read_text()) if path.exists() else {}
    return Measured(name, json.loads((folder / f"{name}.json").read_text()), times.get("summa"),
                    times.get("compiler"))


def parse_options() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__)
    add = parser.add_argument
    add("checkouts", type=Path, help="the folder of checkouts that docs/testing.md lists")
    add("--project", action="extend", type=lambda text: text.split(","), metavar="NAME,...",
        help="only these: " + ", ".join(PROJECTS))
    add("--summa", type=Path, default=Path(__file__).resolve().parents[2] / "build/summa")
    add("--jobs", type=int, default=1, metavar="N", help="passed on to summa")
    add("--disable", default="", metavar="METHOD,...", help="passed on to summa")
    add("--no-compiler", action="store_true", help="do not time the compiler")
    add("--reports", type=Path, metavar="DIR", help="keep each report there, as NAME.json")
    add("--reuse", action="store_true", help="check only the projects with no report there yet")
    add("--causes", type=int, default=10, metavar="N", help="how many root causes to list")
    add("-v", "--verbose", action="store_true", help="list each cause's places, and refutations")
    options = parser.parse_args()
    options.project = list(dict.fromkeys(options.project or PROJECTS))
    if strangers := [name for name in options.project if name not in PROJECTS]:
        parser.error(f"no project is named {strangers[0]}")
    if options.reuse and not options.reports:
        parser.error("--reuse needs --reports")
    if options.jobs < 1:
        parser.error("--jobs needs a number above 0")
    options.fresh = [name for name in options.project
                     if not (options.reuse and (options.reports / f"{name}.json").exists())]
    for name in options.fresh:
        for path in (options.summa, options.checkouts / name):
            if not path.exists():
                parser.error(f"{path} is missing")
    return options


def main() -> int:
    options = parse_options()
    settings = Settings(options.summa.resolve(), options.checkouts.resolve(), options.disable,
                        options.jobs, options.verbose)
    is_whole = True
    with tempfile.TemporaryDirectory() as scratch:
        folder = (options.reports or Path(scratch)).resolve()
        folder.mkdir(parents=True, exist_ok=True)
        for name in options.fresh:
            if failure := measure(settings, name, folder, not options.no_compiler):
                print(f"{name}: {failure}", file=sys.stderr)
                is_whole = False
        projects = [load(name, folder) for name in options.project
                    if (folder / f"{name}.json").exists()]
    if projects:
        print_bounds(projects)
        print_verdicts_and_times(projects)
        print_causes(projects, options.causes, options.verbose)
    for project in projects if options.verbose else []:
        for each in project.report["assertions"]:
            if each["verdict"] == "refuted":
                print(f"refuted: {project.name}/{each['file']}:{each['line']} by {each['inputs']}")
    return 0 if is_whole else 1


if __name__ == "__main__":
    sys.exit(main())
