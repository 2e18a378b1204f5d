"""The runtime's terms and tables, written as C. runtime/hooks.h says what each means."""
import hashlib
from dataclasses import dataclass
from fractions import Fraction
from functools import reduce
from typing import Iterable


@dataclass(frozen=True)
class Term:
    operation: str
    operands: tuple["Term", ...] = ()
    value: int = 0
    address: str = "0"


def apply(operation: str, *operands: Term) -> Term:
    return Term(operation, operands)


def constant(number: int | Fraction) -> Term:
    if number.denominator != 1:
        return apply("DIVIDE", constant(number.numerator), constant(number.denominator))
    if abs(int(number)) < 2 ** 63:
        return Term("CONSTANT", value=int(number))
    high, low = divmod(int(number), 2 ** 62)
    return apply("ADD", apply("MULTIPLY", constant(high), constant(2 ** 62)), constant(low))


UNKNOWN, ZERO, ONE = Term("UNKNOWN"), constant(0), constant(1)
KEPT, LIKELY, UNSURE, BROKEN = map(constant, range(4))


def greatest_of(terms: Iterable[Term]) -> Term:
    """Or 0, of none."""
    listed = list(terms) or [ZERO]
    return reduce(lambda left, right: apply("MAX", left, right), listed)


def key(*parts: object) -> int:
    """Above every address, which can be a key too."""
    digest = hashlib.sha256(repr(parts).encode()).digest()
    return int.from_bytes(digest[:7], "big") | 1 << 62


def spelling_key(text: str) -> int:
    return key("spelling", "".join(text.split())) if text else 0


def noted(under: int, otherwise: Term = ZERO) -> Term:
    return apply("GREATEST", constant(under), otherwise)


INDIRECT_CALLS = key("indirect calls")
CALLED_BACK, CUT_SHORT = 1, 2


class Tables:
    """Static constants. They are declared above the code, and defined below all that they name."""

    def __init__(self) -> None:
        self.names: dict[tuple[str, str], str] = {}
        self.terms: dict[Term, str] = {}

    def define(self, struct: str, *fields: object) -> str:
        """Gives its address."""
        content = ", ".join(map(str, fields))
        return "&" + self.names.setdefault((struct, content), f"summa_{len(self.names)}")

    @staticmethod
    def list_of(struct: str, addresses: Iterable[str]) -> str:
        return f"(const {struct} *const[]){{{', '.join([*addresses, '0'])}}}"

    def term(self, term: Term | None) -> str:
        if term is None:
            return "0"
        if term not in self.terms:
            operands = ", ".join(map(self.term, term.operands)) or "0"
            self.terms[term] = self.define("SummaTerm", f"SUMMA_{term.operation}", term.value,
                                           f"{{{operands}}}", term.address)
        return self.terms[term]

    def term_list(self, terms: Iterable[Term]) -> str:
        return self.list_of("SummaTerm", map(self.term, terms))

    def declarations(self) -> str:
        return "".join(f"static const {struct} {name};\n"
                       for (struct, _), name in self.names.items() if struct != "SummaTerm")

    def definitions(self) -> str:
        return "".join(f"static const {struct} {name} = {{{content}}};\n"
                       for (struct, content), name in self.names.items())
