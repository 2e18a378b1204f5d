"""The eight real projects: which of their files are checked, and with which flags."""
import json
import shlex
import subprocess
from dataclasses import dataclass
from pathlib import Path

from checking import Checked, Settings, check

COMPILER = "clang-19"
SECONDS_FOR_A_PROJECT = 1800


@dataclass(frozen=True)
class Project:
    patterns: str = ""  # of its files; with none, CMake lists the files and their flags
    flags: str = ""
    cmake_options: str = ""


PROJECTS = {
    "zlib": Project("*.c", "-DHAVE_UNISTD_H"),
    "cJSON": Project("cJSON.c cJSON_Utils.c"),
    "jansson": Project(cmake_options="-DJANSSON_WITHOUT_TESTS=ON -DJANSSON_EXAMPLES=OFF "
                                     "-DJANSSON_BUILD_DOCS=OFF"),
    "hiredis": Project("alloc.c async.c hiredis.c net.c read.c sds.c sockcompat.c"),
    "coreJSON": Project("source/core_json.c", "-Isource/include"),
    "kilo": Project("kilo.c"),
    "libuv": Project(cmake_options="-DBUILD_TESTING=OFF -DLIBUV_BUILD_SHARED=OFF"),
    "littlefs": Project("lfs.c lfs_util.c"),
}


@dataclass(frozen=True)
class Sources:
    root: Path
    arguments: list[str]  # for `summa check`, run in `root`
    flags: list[str]
    units: list[list[str]]  # for each file its flags and its name, for a compiler run in `root`


class Unconfigured(Exception):
    """CMake gave no compilation database."""


def unit_of(command: str) -> list[str]:
    """A compile command without its compiler and its output."""
    words = shlex.split(command)[1:]
    output = words.index("-o")
    return [word for word in words[:output] + words[output + 2:] if word != "-c"]


def find_sources(checkouts: Path, name: str, scratch: Path) -> Sources:
    """CMake writes only under `scratch`, which must last as long as the sources are used."""
    project, root = PROJECTS[name], checkouts / name
    if project.patterns:
        files = sorted(str(path.relative_to(root)) for pattern in project.patterns.split()
                       for path in root.glob(pattern))
        flags = project.flags.split()
        return Sources(root, files, flags, [[*flags, file] for file in files])
    folder = scratch / f"{name}.cmake"
    made = subprocess.run(["cmake", "-S", str(root), "-B", str(folder),
                           "-DCMAKE_EXPORT_COMPILE_COMMANDS=ON", *project.cmake_options.split()],
                          capture_output=True, text=True, check=False)
    if made.returncode:
        raise Unconfigured(f"CMake failed: {made.stderr.strip()[-300:]}")
    database = json.loads((folder / "compile_commands.json").read_text())
    return Sources(root, [".", "-p", str(folder)], [],
                   [unit_of(entry["command"]) for entry in database])


def check_sources(settings: Settings, sources: Sources) -> Checked:
    return check(settings, [*sources.arguments, "--jobs", str(settings.jobs)], sources.flags,
                 SECONDS_FOR_A_PROJECT, sources.root)
