"""The claims of one compiled file: those that became checks, and why the others did not."""
import json
import struct
from contextlib import contextmanager
from dataclasses import astuple, dataclass, field
from pathlib import Path
from typing import Iterator

from notation import Uncheckable
from reported import Claim
from tables import KEPT, Tables, Term

# A `SummaTally`.
OUTCOMES = ("held", "failed", "doubted", "excused", "undecided")
TALLY = struct.Struct("5q216s")


@dataclass
class Ledger:
    tables: Tables = field(default_factory=Tables)
    functions: list[tuple[str, str]] = field(default_factory=list)  # files and names
    # With the names of the values in a witness, and the keys of the unknowns that it needs.
    checks: list[tuple[Claim, list[str], list[int]]] = field(default_factory=list)
    refusals: list[tuple[Claim, str]] = field(default_factory=list)
    # For the key of each unknown whose place is here: why it is not measured, or nothing.
    unknowns: dict[int, str] = field(default_factory=dict)

    def check(self, claim: Claim, truth: Term, shown: dict[str, Term], standing: Term = KEPT,
              needs: list[int] | None = None) -> str:
        """Gives the address of its table."""
        self.checks.append((claim, list(shown), needs or []))
        tables = self.tables
        return tables.define("SummaClaim", "&summa_tallies", len(self.checks) - 1,
                             tables.term(truth), tables.term(standing),
                             tables.term_list(shown.values()))

    @contextmanager
    def attempt(self, claim: Claim) -> Iterator[None]:
        try:
            yield
        except Uncheckable as cause:
            self.refusals.append((claim, str(cause)))

    def save(self, stem: Path) -> None:
        """A file that is compiled again keeps its counts."""
        stem.with_suffix(".json").write_text(json.dumps({
            "functions": self.functions,
            "checks": [(astuple(claim), *rest) for claim, *rest in self.checks],
            "refusals": [(astuple(claim), cause) for claim, cause in self.refusals],
            "unknowns": list(self.unknowns.items())}))
        with stem.with_suffix(".counts").open("ab") as counts:
            counts.truncate(TALLY.size * (len(self.checks) + 1))
