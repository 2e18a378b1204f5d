#!/usr/bin/env python3
"""How the server's times and memory grow with the size of a project, and over many edits."""
import argparse
import shutil
import statistics
import tempfile
import time
from functools import partial
from pathlib import Path
from typing import Callable

from checking import print_table
from corpus import PROJECTS
from editing import Session, write_project
from memory import Peak, megabytes

FUNCTIONS_PER_FILE = 100


def write_generated(functions: int, root: Path) -> None:
    write_project(root, functions // FUNCTIONS_PER_FILE, FUNCTIONS_PER_FILE)


def write_zlib(checkouts: Path, root: Path) -> None:
    """With one generated file beside it, which takes the edits."""
    write_generated(FUNCTIONS_PER_FILE, root)
    (root / "compile_commands.json").unlink()
    (root / "compile_flags.txt").write_text("\n".join(PROJECTS["zlib"].flags.split()))
    for path in (checkouts / "zlib").glob("*.[ch]"):
        shutil.copy(path, root)


def measure(summa: str, write: Callable[[Path], None], edits: int) -> list[str]:
    with tempfile.TemporaryDirectory() as folder:
        root = Path(folder, "project")
        root.mkdir()
        write(root)
        command = [summa, "lsp", "--cache", f"{folder}/cache"]

        start = time.perf_counter()
        session = Session(command, root)
        first = time.perf_counter() - start
        with Peak(session.editor.process.pid) as peak:
            functions = len(session.editor.report()["functions"])
        cold = time.perf_counter() - start
        saves = [session.time_save(7 * index % FUNCTIONS_PER_FILE) for index in range(20)]
        at_rest = megabytes(peak.pid)
        for index in range(edits):
            session.time_save(7 * index % FUNCTIONS_PER_FILE)
        edited = megabytes(peak.pid)
        session.close()

        start = time.perf_counter()
        session = Session(command, root)
        session.editor.report()
        warm = time.perf_counter() - start
        session.close()
    return [str(functions), *(f"{each:.1f} s" for each in (first, cold, warm)),
            f"{statistics.median(saves) * 1000:.0f} ms",
            *(f"{each:.0f} MB" for each in (max(peak.megabytes, at_rest), at_rest, edited))]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("checkouts", type=Path, nargs="?", help="if given, zlib is measured too")
    parser.add_argument("--summa", default="build/summa")
    parser.add_argument("--functions", type=int, nargs="*", default=[1000, 10000])
    parser.add_argument("--edits", type=int, default=1000)
    options = parser.parse_args()
    projects = [("Generated", partial(write_generated, each)) for each in options.functions]
    if options.checkouts:
        if not (options.checkouts / "zlib").is_dir():
            parser.error(f"{options.checkouts / 'zlib'} is missing")
        projects.append(("zlib", partial(write_zlib, options.checkouts)))
    print_table([["Project", "Functions", "First diagnostics", "Cold", "Warm", "Save",
                  "Peak memory", "At rest", f"After {options.edits} edits"],
                 *([name, *measure(options.summa, write, options.edits)]
                   for name, write in projects)])


if __name__ == "__main__":
    main()
