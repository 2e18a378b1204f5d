"""A JSON report, indexed by place, and the list of the claims that it makes."""
import json
import os
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Iterator

from notation import Tree, Uncheckable, last_name, parse, subtrees
from sentences import Built, Delegated, Meaning, Shape, Stated, read_assumption
from tables import key

Json = dict[str, Any]


@dataclass(frozen=True)
class Claim:
    kind: str
    place: str
    function: str
    text: str
    subject: str = ""  # tells apart the loops, or the assertions, of one function


@dataclass(frozen=True)
class Bound:
    """Of a cost, a recursion's depth or a loop's iterations."""
    claim: Claim
    assumes: list[Json]
    unknowns: list[Json]
    loop: int | None = None

    @property
    def placed(self) -> dict[str, Json]:
        """The unknowns that are measured at their places. A named callee is measured by name."""
        return {each["name"]: each for each in self.unknowns if not each.get("callee")}

    def tree(self) -> Tree:
        return parse(self.claim.text, self.placed)

    def meanings(self) -> dict[str, Meaning]:
        """Of the assumptions that can be read, by their texts."""
        found = {}
        for each in self.assumes:
            with suppress(Uncheckable):
                found[each["text"]] = read_assumption(each["kind"], each["text"])
        return found


def assumption_claim(function: Json, assumption: Json) -> Claim:
    return function_claim(function, f"{assumption['kind']} assumption", assumption["text"])


def function_claim(function: Json, kind: str, text: str) -> Claim:
    return Claim(kind, f"{function['file']}:{function['line']}", function["name"], text)


def loop_claim(function: Json, index: int, kind: str, text: str) -> Claim:
    line = function["loops"][index]["line"]
    return Claim(kind, f"{function['file']}:{line}", function["name"], text, str(index))


def assertion_claim(assertion: Json) -> Claim:
    return Claim("proved call" if "callee" in assertion else "proved assertion",
                 f"{assertion['file']}:{assertion['line']}", assertion["function"],
                 assertion["condition"], f"{assertion['column']} {assertion.get('callee', '')}")


def bounds_of(function: Json) -> Iterator[Bound]:
    cost, recursion = function["cost"], function.get("recursion") or {}
    if cost["bound"] is not None:
        yield Bound(function_claim(function, "cost bound", cost["bound"]), cost["assumes"], [])
    if partial := cost.get("partial"):
        yield Bound(function_claim(function, "partial cost bound", partial["bound"]),
                    partial["assumes"], partial["unknowns"])
    if recursion.get("depth"):
        yield Bound(function_claim(function, "recursion depth", recursion["depth"]),
                    recursion["assumes"], [])
    for index, loop in enumerate(function["loops"]):
        if loop["iterations"] is not None:
            yield Bound(loop_claim(function, index, "loop bound", loop["iterations"]),
                        loop["assumes"], [], index)
        if partial := loop.get("partial"):
            yield Bound(loop_claim(function, index, "partial loop bound", partial["bound"]),
                        partial["assumes"], partial["unknowns"], index)


def claims_of(function: Json) -> Iterator[Claim]:
    for bound in bounds_of(function):
        yield bound.claim
        yield from (assumption_claim(function, each) for each in bound.assumes)
    yield from (function_claim(function, "summary fact", text) for text in function["summary"])
    for index, loop in enumerate(function["loops"]):
        yield from (loop_claim(function, index, "invariant", text) for text in loop["invariants"])


def family_of(text: str) -> str:
    """Of `*.name` it is `name`. All arrays of strings are one family."""
    return "[*]" if text.endswith("[*]") else last_name(text)


class Report:
    def __init__(self, path: Path, root: Path) -> None:
        self.json: Json = json.loads(path.read_text())
        self.root = root
        self.functions: dict[tuple[str, str], list[Json]] = {}
        self.assertions: dict[tuple[str, str], list[Json]] = {}
        # What one function's bounds need another to measure.
        # An unknown is a `loop`, a `callee`, a `value` that arises there, or one that is `read`.
        self.unknowns: dict[tuple[str, int, int, str], dict[int, Json]] = {}
        self.families: set[str] = set()
        self.measured: set[str] = set()
        self.delegated: dict[str, set[str]] = {}
        self.stated: set[str] = set()
        self.builders: set[str] = set()
        self.link_sets: set[tuple[str, ...]] = set()
        for each in self.json["assertions"]:
            self.assertions.setdefault((self.path_of(each), each["function"]), []).append(each)
        for each in self.json["functions"]:
            self.functions.setdefault((self.path_of(each), each["name"]), []).append(each)
            for bound in bounds_of(each):
                self.note_needs(bound)
        self.names = {name for _, name in self.functions}

    def path_of(self, place: Json) -> str:
        return os.path.realpath(self.root / str(place["file"]))

    def unknown_key(self, unknown: Json) -> int:
        return key(unknown["kind"], self.path_of(unknown), unknown["line"], unknown["column"],
                   expression_of(unknown) if unknown["kind"] == "value" else None,
                   unknown.get("read_at"))

    def note_needs(self, bound: Bound) -> None:
        for each in bound.placed.values():
            way = "read" if each.get("read_at") else each["kind"]
            for place in each.get("read_at") or [each]:
                site = self.path_of(place), place["line"], place["column"], way
                here = each | {"expression": place["expression"]} if "expression" in place else each
                self.unknowns.setdefault(site, {})[self.unknown_key(each)] = here
        with suppress(Uncheckable):
            tree = bound.tree()
            self.families |= {family_of(each.text) for each in subtrees(tree)
                              if each.kind in ("any member", "any element")}
            self.measured |= {each.word for each in subtrees(tree) if each.kind == "cost"}
        for text, meaning in bound.meanings().items():
            if isinstance(meaning, Delegated):
                self.delegated.setdefault(meaning.function, set()).add(meaning.text)
            if isinstance(meaning, Built):
                self.builders.add(meaning.function)
            if isinstance(meaning, Shape):
                self.link_sets.add(tuple(meaning.links))
            if isinstance(meaning, Stated) and bound.loop is not None:
                self.stated.add(text)

    def claims(self) -> list[Claim]:
        return list(dict.fromkeys([
            *(claim for each in self.json["functions"] for claim in claims_of(each)),
            *(assertion_claim(each) for each in self.json["assertions"]
              if each["verdict"] == "proved")]))


def expression_of(unknown: Json) -> str | None:
    expression: str | None = unknown.get("expression", unknown["name"])
    return expression
