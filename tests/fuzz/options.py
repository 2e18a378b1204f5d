"""The command line that the testers of random programs share."""
import argparse
import shutil
from pathlib import Path


def read_options(description: str) -> tuple[list[str], argparse.Namespace]:
    """The command that checks a file, and the options. The folder for `--keep` is made."""
    parser = argparse.ArgumentParser(description=description)
    parser.add_argument("summa")
    parser.add_argument("--first", type=int, default=0, help="the first seed")
    parser.add_argument("--count", type=int, default=100, help="how many programs")
    parser.add_argument("--jobs", type=int, default=1)
    parser.add_argument("--keep", type=Path, help="a folder in which to leave the programs")
    parser.add_argument("--disable", help="methods, as for `summa check`")
    options = parser.parse_args()
    if not (binary := shutil.which(options.summa)):
        parser.error(f"{options.summa} is no program")
    if options.jobs < 1:
        parser.error("--jobs must be at least 1")
    if options.keep:
        options.keep.mkdir(parents=True, exist_ok=True)
    return [str(Path(binary).resolve()), "check",
            *(["--disable", options.disable] if options.disable else [])], options
