"""Stands in for a C compiler: it instruments each source, and links the runtime."""
import hashlib
import os
import subprocess
import sys
from pathlib import Path

from instrumenting import instrument
from reported import Report
from syntax import TYPEDEFS, Unit, Unreadable

COMPILER = "clang-19"
WITH_A_VALUE = {"-o", "-I", "-D", "-U", "-include", "-imacros", "-isystem", "-iquote", "-idirafter",
                "-isysroot", "--sysroot", "-target", "-x", "-MF", "-MT", "-MQ", "-L", "-l", "-u",
                "-z", "-Xlinker", "-Xclang", "-Xassembler"}
# The options that bear on what a file means.
OF_MEANING = ("-I", "-D", "-U", "-i", "--sysroot", "-target", "--target", "-std", "-ansi", "-f",
              "-m", "-O", "-pthread", "-nostdinc", "-Wno-")
# These have had their effect once a file is preprocessed.
SPENT = ("-D", "-include", "-imacros", "-pedantic")
# Summa judges assertions under NDEBUG too. A hook's own code may not be to a project's taste.
ADDED = ["-UNDEBUG", "-w", "-Qunused-arguments"]


def options_of(arguments: list[str]) -> list[list[str]]:
    """Each option with its value, and each file alone."""
    options: list[list[str]] = []
    for word in arguments:
        if options and len(options[-1]) == 1 and options[-1][0] in WITH_A_VALUE:
            options[-1].append(word)
        else:
            options.append([word])
    return options


def is_source(option: list[str]) -> bool:
    return option[0].endswith(".c") and not option[0].startswith("-")


def instrumented(folder: Path, report: Report, source: str, flags: list[str]) -> Path:
    """The same text has the same name and the same counts, however often it is compiled."""
    text = subprocess.run([COMPILER, "-E", "-P", *flags, source], stdout=subprocess.PIPE,
                          check=True).stdout
    digest = hashlib.sha256(os.path.realpath(source).encode() + text).hexdigest()[:16]
    place = folder / "units" / digest
    result = place / Path(source).name
    if not result.exists():
        place.mkdir(parents=True, exist_ok=True)
        plain, draft = place / f"{os.getpid()}.c", place / f"{os.getpid()}.draft"
        plain.write_bytes(text + TYPEDEFS.encode())
        again = [word for option in options_of(flags) if not option[0].startswith(SPENT)
                 for word in option]
        unit = Unit(source, flags, str(plain), again)
        draft.write_bytes(instrument(report, unit, place / "ledger"))
        draft.replace(result)
        plain.unlink()
    return result


def compile_with_checks(folder: Path, report: Report, arguments: list[str]) -> int:
    options = options_of(arguments)
    words = {option[0] for option in options}
    if words & {"-E", "-M", "-MM", "-fsyntax-only"} or all(word[0] == "-" for word in words):
        return subprocess.call([COMPILER, *arguments])
    flags = [word for option in options if option[0].startswith(OF_MEANING) for word in option]
    command = [COMPILER]
    for option in options:
        if not is_source(option):
            command += [] if option[0].startswith(SPENT) else option
            continue
        try:
            command.append(str(instrumented(folder, report, option[0], flags + ADDED)))
        except subprocess.CalledProcessError as error:
            return error.returncode
        except Unreadable as error:
            print(f"{option[0]} cannot be instrumented: {error}", file=sys.stderr)
            return 1
    if not words & {"-c", "-S"}:
        command += [f"-L{folder}", f"-Wl,-rpath,{folder}", "-lsumma_runtime"]
    return subprocess.call([*command, *ADDED, "-fno-inline"])
