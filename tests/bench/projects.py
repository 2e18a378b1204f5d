"""How much of real code gets a bound, and why the rest does not."""
import re
from collections import Counter
from pathlib import Path

from checking import Checked, Json, Settings, check, print_table

# The pattern of each project's files, and its flags.
PROJECTS: dict[str, tuple[str, list[str]]] = {
    "zlib": ("*.c", ["-DHAVE_UNISTD_H"]), "cJSON": ("cJSON*.c", []),
}
SECONDS_FOR_A_PROJECT = 900


def cause_of(reason: str) -> str:
    """A reason without the names and the positions that set it apart from others of its kind."""
    reason = re.sub(r"`[^`]*`|(?<!\w)'[^']*'", "_", reason)
    return re.sub(r"(\S+\.[ch]:)?\b\d+\b", "N", reason)


def name_and_place(function: Json) -> str:
    return f"{Path(function['file']).name}:{function['line']} {function['name']}"


def print_causes(unbounded: list[Json], verbose: bool) -> None:
    causes: dict[str, list[Json]] = {}
    for function in unbounded:
        causes.setdefault(cause_of(function["cost"]["reason"]), []).append(function)
    for cause, functions in sorted(causes.items(), key=lambda item: -len(item[1])):
        print(f"{len(functions):4} {cause}")
        for function in functions if verbose else []:
            print(f"       {name_and_place(function)}: {function['cost']['reason']}")
    print()


def check_project(settings: Settings, name: str) -> Checked:
    pattern, flags = PROJECTS[name]
    paths = sorted(str(path) for path in (settings.checkouts / name).glob(pattern))
    return check(settings, [*paths, "--jobs", str(settings.jobs)], flags, SECONDS_FOR_A_PROJECT)


def score_project(settings: Settings, name: str) -> bool:
    """Prints the shares. True if the whole project was checked."""
    checked = check_project(settings, name)
    if checked.failure:
        print(f"{name}: {checked.failure}")
    functions = checked.report["functions"]
    looping = [each for each in functions if each["loops"]]
    statuses = Counter(each["cost"]["status"] for each in looping)
    shares = [f"{statuses[status]} ({statuses[status] / max(1, len(looping)):.0%})"
              for status in ("bounded", "conditional", "unknown")]
    print_table([
        ["Project", "Functions", "With a loop", "Bounded", "Conditional", "Unknown", "Time"],
        [name, str(len(functions)), str(len(looping)), *shares, f"{checked.seconds:.1f} s"]])
    print_causes([each for each in looping if each["cost"]["status"] == "unknown"],
                 settings.verbose)
    for each in checked.report["assertions"]:
        if each["verdict"] == "refuted":
            print(f"refuted: {each['file']}:{each['line']} by {each.get('inputs')}")
    return not checked.failure
