"""Reads the sentences of assumptions. No other file knows how they are worded."""
import re
from dataclasses import dataclass

from notation import Uncheckable

QUOTED = re.compile(r"`([^`]*)`")
NO_OVERLAP = re.compile(r"(.*?) (?:do not |does not )?(?:change|overwrite)s? (.*)")


@dataclass(frozen=True)
class Condition:
    """Holds on entry."""
    text: str


@dataclass(frozen=True)
class Definition:
    """Gives a symbol its meaning. It holds of the value that is measured for that symbol."""


@dataclass(frozen=True)
class Unseen:
    """A run does not show it to hold or not, so the bounds that rest on it must hold outright."""


@dataclass(frozen=True)
class Stated:
    """A comment's bound on a loop."""


@dataclass(frozen=True)
class LocalCondition:
    """Holds where the loop on that line is entered, or before the call there."""
    text: str
    line: int


@dataclass(frozen=True)
class Shape:
    roots: list[str]
    links: list[str]
    forbids_sharing: bool


@dataclass(frozen=True)
class Built:
    """The nodes that a function links are a tree."""
    function: str


@dataclass(frozen=True)
class Writers:
    names: list[str]
    are_all: bool


@dataclass(frozen=True)
class NoOverlap:
    pointers: Writers
    functions: Writers
    kind: str  # of what is protected: `cell`, `string` or `link`
    victims: list[str]  # none for any string


@dataclass(frozen=True)
class Delegated:
    """Holds in each call of another function."""
    function: str
    text: str  # empty for all of that function's assumptions on memory


Meaning = (Condition | LocalCondition | Definition | Unseen | Stated | Shape | Built | NoOverlap
           | Delegated)


def read_no_overlap(writers: str, victims: str) -> NoOverlap:
    functions, _, pointers = writers.partition("stores through ")
    kind = "string" if victims.startswith("the end of") else \
        "link" if victims.endswith("links being walked") else "cell"
    return NoOverlap(Writers(QUOTED.findall(pointers), "another pointer" in writers),
                     Writers(QUOTED.findall(functions), "external function" in writers),
                     kind, QUOTED.findall(victims))


def read_assumption(kind: str, text: str) -> Meaning:
    if kind == "callee" or re.match(r"no string in .* longer than|the input .* has an end", text):
        return Definition()
    if text.endswith(("within one round of any cycle", "a sentinel whose links are not read")):
        return Unseen()
    if kind == "stated":
        return Stated()
    if kind == "input":
        return Condition(text)
    if match := re.fullmatch(r"`([^`]*)` on line (\d+)", text):
        return LocalCondition(match[1], int(match[2]))
    if match := re.fullmatch(r"in `(\w+)`, (.*)", text):
        return Delegated(match[1], "" if "what its loops depend on" in text else match[2])
    if match := re.fullmatch(r"the \w+ at (.*) ha(?:s|ve) no cycle (.*)", text):
        return Shape(QUOTED.findall(match[1]), QUOTED.findall(match[2]), "shared" in match[2])
    if match := re.match(r"what `(\w+)` builds", text):
        return Built(match[1])
    if kind == "no-overlap" and (match := NO_OVERLAP.fullmatch(text)):
        return read_no_overlap(match[1], match[2])
    raise Uncheckable(f"`{text}` is no sentence that is known")
