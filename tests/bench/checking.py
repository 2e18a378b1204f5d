"""One run of `summa check`, and the options that all benchmarks share."""
import json
import os
import resource
import signal
import subprocess
import time
from dataclasses import dataclass
from pathlib import Path
from typing import Any

Json = dict[str, Any]

# The listed tasks are old C.
OLD_C = ["-x", "c", "-std=gnu11", "-ffreestanding", "-w", "-Wno-implicit-function-declaration",
         "-Wno-implicit-int", "-Wno-int-conversion", "-Wno-return-mismatch",
         "-Wno-incompatible-function-pointer-types"]


@dataclass(frozen=True)
class Settings:
    summa: Path
    checkouts: Path
    disable: str
    jobs: int
    verbose: bool


@dataclass(frozen=True)
class Checked:
    report: Json  # with empty lists after a failure
    seconds: float
    failure: str  # why there is no whole report; empty if there is one


def processor_seconds() -> float:
    """Spent so far by the children that have ended, and by theirs."""
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def check(settings: Settings, arguments: list[str], flags: list[str], limit: float,
          folder: Path | None = None) -> Checked:
    command = [str(settings.summa), "check", "--no-cache", "--format", "json", *arguments]
    if settings.disable:
        command += ["--disable", settings.disable]
    nothing: Json = {"functions": [], "assertions": [], "problems": []}
    start = time.monotonic()
    # In a group of its own, so that its workers can be stopped with it.
    with subprocess.Popen([*command, "--", *flags], stdout=subprocess.PIPE, stderr=subprocess.PIPE,
                          cwd=folder, start_new_session=True) as process:
        try:
            output, errors = process.communicate(timeout=limit)
        except subprocess.TimeoutExpired:
            return Checked(nothing, limit, "out of time")
        finally:
            if process.returncode is None:
                os.killpg(process.pid, signal.SIGKILL)
    seconds = time.monotonic() - start
    try:
        report = json.loads(output)
    except ValueError:
        last_words = errors.decode(errors="replace").strip()[-200:]
        return Checked(nothing, seconds, f"no report, status {process.returncode}: {last_words}")
    return Checked(report, seconds, "; ".join(each["message"] for each in report["problems"][:3]))


def print_table(rows: list[list[str]]) -> None:
    """Prints Markdown. The first row is the heading."""
    widths = [max(len(cell) for cell in column) for column in zip(*rows)]
    rule = ["-" * width for width in widths]
    for row in [rows[0], rule, *rows[1:]]:
        print("| " + " | ".join(cell.ljust(width) for cell, width in zip(row, widths)) + " |")
    print(flush=True)
