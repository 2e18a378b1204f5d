"""Why results are unknown: each reason followed to its root, and the roots grouped by kind."""
import re
from dataclasses import dataclass

from checking import Json

CALLEE_TO_BLAME = re.compile(r"it calls `([^`]+)`, whose cost has no bound")


@dataclass(frozen=True)
class Root:
    cause: str
    place: str
    reason: str


def cause_of(reason: str) -> str:
    """A reason without the names and the positions that set it apart from others of its kind."""
    reason = re.sub(r" \((line |\S+:)\d+\)$", "", reason)
    reason = re.sub(r"`[^`]*`|(?<!\w)'[^']*'", "_", reason)
    return re.sub(r"(\S+\.[ch]:)?\b\d+\b", "N", reason)


def root_at(place: Json, reason: str, prefix: str = "") -> Root:
    return Root(prefix + cause_of(reason), f"{place.get('file')}:{place.get('line')}", reason)


class Tracer:
    """Follows the reasons of one report."""

    def __init__(self, report: Json) -> None:
        self.unbounded: dict[str, list[Json]] = {}
        for function in report["functions"]:
            if function["cost"]["status"] == "unknown":
                self.unbounded.setdefault(function["name"], []).append(function)

    def callee_to_blame(self, result: Json) -> Json | None:
        named = CALLEE_TO_BLAME.match(result["reason"])
        namesakes = self.unbounded.get(named[1], []) if named else []
        file = result.get("blame", {}).get("file")
        return next(iter([each for each in namesakes if each["file"] == file] + namesakes), None)

    def roots(self, result: Json, place: Json) -> set[Root]:
        """Of a cost, a loop or an assertion that is unknown, and that stands at `place`."""
        if unknowns := (result.get("partial") or {}).get("unknowns"):
            return {root_at(each, each["reason"], f"{each['kind']}: ") for each in unknowns}
        seen: list[Json] = []
        while (callee := self.callee_to_blame(result)) and callee not in seen:
            seen.append(callee)
            result, place = callee["cost"], callee
        return {root_at(result.get("blame") or place, result["reason"])}


def unknown_roots(report: Json) -> dict[str, list[set[Root]]]:
    """For functions, loops and assertions: the roots of each one that is unknown."""
    tracer, functions = Tracer(report), report["functions"]
    return {
        "functions": [tracer.roots(each["cost"], each) for each in functions
                      if each["cost"]["status"] == "unknown"],
        "loops": [tracer.roots(loop, each | loop) for each in functions for loop in each["loops"]
                  if loop["iterations"] is None],
        "assertions": [tracer.roots(each, each) for each in report["assertions"]
                       if each["verdict"] == "unknown"],
    }
