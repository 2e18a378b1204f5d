#!/usr/bin/env python3
"""Holds the claims in a JSON report of `summa check` against native runs of the same code."""
import argparse
import json
import shlex
import shutil
import subprocess
import sys
from pathlib import Path

from outcomes import gather, print_outcomes
from reported import Report
from wrapper import COMPILER, compile_with_checks

HERE = Path(__file__).resolve()
RUNTIME = "libsumma_runtime.so"


def report_in(folder: Path) -> Report:
    return Report(folder / "report.json", (folder / "root").resolve())


def build_runtime(folder: Path) -> None:
    subprocess.run([COMPILER, "-O2", "-shared", "-fPIC", "-flto", "-ftls-model=initial-exec",
                    *sorted(HERE.parent.glob("runtime/*.c")), "-lm", "-o", folder / RUNTIME],
                   check=True)


def prepare(folder: Path, report: Path, root: Path, built_in: Path | None = None) -> None:
    """`built_in` is a folder that has the runtime already."""
    folder.mkdir(parents=True, exist_ok=True)
    shutil.copy(report, folder / "report.json")
    (folder / "root").symlink_to(root.resolve())
    if built_in:
        (folder / RUNTIME).symlink_to(built_in / RUNTIME)
    else:
        build_runtime(folder)
    command = shlex.join([sys.executable, "-B", str(HERE), "cc", str(folder)])
    (folder / "cc").write_text(f'#!/bin/sh\nexec {command} "$@"\n')
    (folder / "cc").chmod(0o755)


def fault_in(report: Path, root: Path) -> str:
    """Why no claim of this report could be checked; or nothing."""
    try:
        files = sorted({file for file, _ in Report(report, root).functions})
    except OSError as error:
        return f"{report} cannot be read: {error.strerror}"
    except (ValueError, KeyError, TypeError):
        return f"{report} is no JSON report of `summa check`"
    missing = [file for file in files if not Path(file).exists()]
    return f"{missing[0]} is missing; --root is where summa ran" if missing else ""


def make_parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(description=__doc__)
    commands = parser.add_subparsers(dest="command", required=True)
    add = commands.add_parser("prepare", help="make FOLDER, with a compiler FOLDER/cc").add_argument
    add("folder", type=Path)
    add("report", type=Path)
    add("--root", type=Path, default=Path(), help="where the report's relative paths start")
    add = commands.add_parser("report", help="say how the claims fared in the runs so far; "
                              "exit with 1 if one failed, or none was checked").add_argument
    add("folder", type=Path)
    add("--json", action="store_true", help="list every claim, with its status and counts")
    add("-v", "--verbose", action="store_true", help="list every assumption and unchecked claim")
    return parser


def main() -> int:
    if sys.argv[1:2] == ["cc"]:
        return compile_with_checks(Path(sys.argv[2]), report_in(Path(sys.argv[2])), sys.argv[3:])
    parser = make_parser()
    options = parser.parse_args()
    folder = options.folder.resolve()
    if options.command == "prepare":
        if folder.exists() and (not folder.is_dir() or any(folder.iterdir())):
            parser.error(f"{folder} is not an empty folder")
        if fault := fault_in(options.report, options.root):
            parser.error(fault)
        prepare(folder, options.report, options.root)
        return 0
    if not (folder / "cc").exists():
        parser.error(f"{folder} has not been prepared")
    outcomes = gather(folder, report_in(folder))
    if options.json:
        print(json.dumps([each.to_json() for each in outcomes], indent=1))
    else:
        print_outcomes(outcomes, options.verbose)
    statuses = {each.status for each in outcomes}
    if not statuses & {"held", "failed"}:
        print(f"No claim was checked. Build with CC={folder}/cc, and run.", file=sys.stderr)
    return 0 if "held" in statuses and "failed" not in statuses else 1


if __name__ == "__main__":
    sys.exit(main())
