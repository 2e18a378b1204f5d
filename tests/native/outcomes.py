"""Adds up how each claim fared in all the runs so far, and prints it."""
import json
import re
from collections import Counter
from dataclasses import asdict, dataclass, field
from pathlib import Path

from ledger import OUTCOMES, TALLY
from reported import Claim, Json, Report

COLUMNS = ("held", "failed", "doubtful", "not judged", "not reached", "not checkable")


@dataclass
class Outcome:
    claim: Claim
    counts: Counter[str] = field(default_factory=Counter)
    witness: str = ""
    is_placed: bool = False
    cause: str = ""  # why it has no check

    @property
    def is_assumption(self) -> bool:
        return self.claim.kind.endswith("assumption")

    @property
    def status(self) -> str:
        """An assumption may be false in some calls. It fails if it was false in all."""
        counts = self.counts
        if not self.is_placed:
            return "not checkable"
        if counts["failed"] and not (self.is_assumption and counts["held"]):
            return "doubtful" if self.is_assumption and counts["undecided"] else "failed"
        if counts["doubted"]:
            return "doubtful"
        return "held" if counts["held"] else "not judged" if counts.total() else "not reached"

    def describe(self) -> str:
        claim = self.claim
        counts = ", ".join(f"{name} {self.counts[name]}" for name in OUTCOMES if self.counts[name])
        notes = "; ".join(filter(None, (counts, self.witness))) if self.is_placed else self.cause
        return (f"{claim.place}: {claim.function}: {claim.kind}: {claim.text}"
                + (f"  [{notes}]" if notes else ""))

    def to_json(self) -> Json:
        return asdict(self.claim) | {"status": self.status, "counts": dict(+self.counts),
                                     "witness": self.witness,
                                     "cause": "" if self.is_placed else self.cause}


def gather(folder: Path, report: Report) -> list[Outcome]:
    ledgers = {path: json.loads(path.read_text()) for path in sorted(folder.glob("units/*/*.json"))}
    compiled = {tuple(each) for ledger in ledgers.values() for each in ledger["functions"]}
    unknowns = {under: cause for ledger in ledgers.values() for under, cause in ledger["unknowns"]}
    outcomes = {claim: Outcome(claim, cause="its place was not found in the source"
                               if (claim.place.rpartition(":")[0], claim.function) in compiled
                               else "its function was not compiled") for claim in report.claims()}
    for path, ledger in ledgers.items():
        for fields, cause in ledger["refusals"]:
            outcomes.get(claim := Claim(*fields), Outcome(claim)).cause = cause
        tallies = TALLY.iter_unpack(path.with_suffix(".counts").read_bytes())
        for (fields, names, needs), (*counts, witness) in zip(ledger["checks"], tallies):
            outcome = outcomes.get(claim := Claim(*fields), Outcome(claim))
            causes = [unknowns.get(each, "an unknown's place was not found") for each in needs]
            if any(causes):
                outcome.cause = max(causes)
                continue
            outcome.is_placed = True
            outcome.counts.update(dict(zip(OUTCOMES, counts)))
            values = witness.partition(b"\0")[0].decode().split()
            if values and (not outcome.witness or counts[OUTCOMES.index("failed")]):
                outcome.witness = ", ".join(map(" = ".join, zip(names, values)))
    return list(outcomes.values())


def print_table(outcomes: list[Outcome]) -> None:
    def row(name: str, members: list[Outcome]) -> list[str]:
        statuses = Counter(each.status for each in members)
        judged = sum(each.counts["held"] + each.counts["failed"] for each in members)
        return [name, str(len(members)), *(str(statuses[each]) for each in COLUMNS), f"{judged:,}"]
    kinds = sorted({(each.is_assumption, each.claim.kind) for each in outcomes})
    rows = [["Kind", "Claims", *map(str.capitalize, COLUMNS), "Checks run"],
            *(row(kind, [each for each in outcomes if each.claim.kind == kind])
              for _, kind in kinds), row("all", outcomes)]
    widths = [max(map(len, column)) for column in zip(*rows)]
    for cells in [rows[0], ["-" * width for width in widths], *rows[1:]]:
        print("| " + " | ".join(cell.ljust(width) for cell, width in zip(cells, widths)) + " |")


def print_section(title: str, lines: list[str]) -> None:
    if lines:
        print(f"\n{title}:", *(f"  {line}" for line in lines), sep="\n")


def print_outcomes(outcomes: list[Outcome], verbose: bool) -> None:
    def having(status: str) -> list[str]:
        return [each.describe() for each in outcomes if each.status == status]
    print_table(outcomes)
    causes = Counter(re.sub(r"`[^`]*`", "_", each.cause) for each in outcomes if not each.is_placed)
    print_section("Why claims cannot be checked",
                  [f"{count:4} {cause}" for cause, count in causes.most_common()])
    if verbose:
        for status in ("not checkable", "not reached", "not judged"):
            print_section(status.capitalize(), having(status))
    print_section("Assumptions that held" + ("" if verbose else " in only some calls"),
                  [each.describe() for each in outcomes if each.is_assumption
                   and each.status == "held" and (verbose or each.counts["failed"])])
    print_section("Doubtful, since an assumption could not be watched in full", having("doubtful"))
    print_section("FAILED", having("failed"))
