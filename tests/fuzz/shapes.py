#!/usr/bin/env python3
"""Holds Summa's claims about seeded random programs with lists, trees, strings and callbacks
against their native runs, by way of tests/native."""
import json
import shutil
import subprocess
import sys
import tempfile
from collections import Counter
from concurrent.futures import ProcessPoolExecutor
from dataclasses import dataclass, field
from pathlib import Path
from typing import Callable

from grammar import FOLDER, Program, generate
from options import read_options

sys.path.append(str(Path(__file__).resolve().parents[1] / "native"))
from hold import build_runtime, prepare, report_in  # noqa: E402
from outcomes import COLUMNS, Outcome, gather  # noqa: E402
from reported import Json  # noqa: E402
from wrapper import COMPILER, compile_with_checks  # noqa: E402

DRIVER = ("driver", "heap")
ENDINGS = ("returned", "cut short", "failed an assertion", "stopped before undefined behaviour")
FLAGS = ["-w", f"-I{FOLDER}"]
TRAPS = ["-fsanitize=signed-integer-overflow,null,bounds", "-fsanitize-trap=all"]
MOST_SECONDS = 600  # only a hang takes so long


@dataclass
class Findings:
    claims: Counter[tuple[str, str]] = field(default_factory=Counter)  # by kind and status
    runs: Counter[str] = field(default_factory=Counter)
    faults: list[str] = field(default_factory=list)
    doubts: list[str] = field(default_factory=list)

    def add(self, other: "Findings") -> None:
        self.claims += other.claims
        self.runs += other.runs
        self.faults += other.faults
        self.doubts += other.doubts

    def judge(self, outcome: Outcome) -> None:
        """A driver need not meet an assumption, but every comment is true."""
        self.claims[outcome.claim.kind, outcome.status] += 1
        if outcome.claim.kind == "stated assumption" and outcome.counts["failed"]:
            self.faults.append(outcome.describe())
        elif not outcome.is_assumption and outcome.status in ("failed", "doubtful"):
            (self.faults if outcome.status == "failed" else self.doubts).append(outcome.describe())


def complaints(report: Json) -> list[str]:
    return [*(f"a problem: {each}" for each in report["problems"]),
            *(f"{each['file']}:{each['line']}: a true comment is {each['verdict']}"
              for each in report["comments"] if each["verdict"] != "trusted")]


@dataclass
class Tester:
    summa: list[str]
    tools: Path  # a folder for what all programs share
    keep: Path | None = None
    tamper: Callable[[Json], None] | None = None  # changes a report before it is judged

    def build_tools(self) -> None:
        build_runtime(self.tools)
        subprocess.run([COMPILER, "-O1", "-c", *(FOLDER / f"{name}.c" for name in DRIVER)],
                       cwd=self.tools, check=True)

    def analyse(self, source: Path) -> Json:
        report: Json = json.loads(subprocess.run(
            [*self.summa, "--no-cache", "--jobs", "1", "--format", "json", source.name, "--",
             *FLAGS], cwd=source.parent, capture_output=True, timeout=MOST_SECONDS).stdout)
        if self.tamper:
            self.tamper(report)
        return report

    def run(self, seed: int, program: Program, source: Path, held: Path) -> Counter[str]:
        calls, binary = held / "calls.i", held / "program"
        calls.write_text(program.calls)
        if compile_with_checks(held, report_in(held), [
                *FLAGS, *TRAPS, str(source), *(str(self.tools / f"{name}.o") for name in DRIVER),
                "-x", "c", str(calls), "-Wl,--wrap=malloc,--wrap=free", "-o", str(binary)]):
            raise ValueError("it does not compile")
        counts = subprocess.check_output([binary, str(seed)], timeout=MOST_SECONDS).split()
        return Counter(dict(zip(ENDINGS, map(int, counts))))

    def check(self, seed: int, program: Program | None = None) -> Findings:
        program, findings = program or generate(seed), Findings()
        with tempfile.TemporaryDirectory() as name:
            source, held = Path(name) / f"shapes{seed}.c", Path(name) / "held"
            source.write_text(program.source)
            try:
                report = self.analyse(source)
                findings.faults += [f"{source.name}: {each}" for each in complaints(report)]
                source.with_suffix(".json").write_text(json.dumps(report, indent=1))
                prepare(held, source.with_suffix(".json"), source.parent, self.tools)
                findings.runs = self.run(seed, program, source, held)
                for outcome in gather(held, report_in(held)):
                    findings.judge(outcome)
            except (ValueError, subprocess.SubprocessError) as error:
                findings.faults.append(f"{source.name} could not be checked: {error}")
            for path in Path(name).glob("shapes*") if self.keep else []:
                shutil.copy(path, str(self.keep))
        return findings


def print_totals(total: Findings) -> None:
    print(" " * 22, *(f"{status:>13}" for status in COLUMNS))
    for kind in sorted({kind for kind, _ in total.claims}):
        print(f"{kind:22}", *(f"{total.claims[kind, status]:13}" for status in COLUMNS))
    print("Runs:", ", ".join(f"{total.runs[ending]} {ending}" for ending in ENDINGS))
    print(f"{len(total.faults)} faults, {len(total.doubts)} doubts")


def main() -> int:
    summa, options = read_options(__doc__)
    if options.keep:
        shutil.copy(FOLDER / "shapes.h", options.keep)
    total = Findings()
    with tempfile.TemporaryDirectory() as tools, ProcessPoolExecutor(options.jobs) as pool:
        tester = Tester(summa, Path(tools), options.keep)
        tester.build_tools()
        for findings in pool.map(tester.check, range(options.first, options.first + options.count)):
            total.add(findings)
            for title, lines in (("FAULT", findings.faults), ("doubt", findings.doubts)):
                for line in lines:
                    print(f"{title} {line}", flush=True)
    print_totals(total)
    return 1 if total.faults else 0


if __name__ == "__main__":
    sys.exit(main())
