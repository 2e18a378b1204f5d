"""Turns a bound or a fact into a term. The two differ in how they divide and round."""
import re
from dataclasses import replace
from fractions import Fraction
from functools import reduce
from typing import Callable

from notation import Tree, Uncheckable
from paths import Location, Reader, Scope
from tables import ONE, ZERO, Term, apply, constant

DIRECT = {"+": "ADD", "-": "SUBTRACT", "*": "MULTIPLY", "&": "BIT_AND", "&&": "AND", "||": "OR",
          "<": "LESS", "<=": "AT_MOST", "==": "EQUAL", "?": "CHOOSE"}
MIRRORED = {">": "LESS", ">=": "AT_MOST"}
LONG_INPUT = 2 ** 62  # no run can tell how much more there was than it read
FUNCTIONS = re.compile(r"max|min|floor|ceil|mod|log\d+|fibonacci")


def negative(term: Term) -> Term:
    return apply("SUBTRACT", ZERO, term)


def remainder(rounding: str, dividend: Term, divisor: Term) -> Term:
    quotient = apply(rounding, apply("DIVIDE", dividend, divisor))
    return apply("SUBTRACT", dividend, apply("MULTIPLY", quotient, divisor))


def wrapped(type_name: str, term: Term) -> Term:
    size = 2 ** int(type_name.strip("uint_"))
    low = constant(0 if type_name.startswith("u") else -size // 2)
    return apply("ADD", low, remainder("FLOOR", apply("SUBTRACT", term, low), constant(size)))


class Formula:
    """`operand` gives the terms for paths, sizes and other symbols, which `operands` collects."""

    def __init__(self, operand: Callable[[Tree], Term], is_bound: bool = False) -> None:
        self.operand, self.is_bound = operand, is_bound
        self.operands: dict[str, Term] = {}

    def function(self, name: str, arguments: tuple[Tree, ...]) -> Term:
        if name == "floor" and arguments[0].kind == "/":
            return apply("FLOOR", apply("DIVIDE", *map(self.term, arguments[0].parts)))
        terms = list(map(self.term, arguments))
        if name in ("max", "min"):
            return reduce(lambda left, right: apply(name.upper(), left, right), terms)
        if len(terms) != (2 if name == "mod" else 1):
            raise Uncheckable(f"`{name}` has the wrong number of arguments")
        if name == "mod":
            return remainder("FLOOR", *terms)
        if name == "ceil":
            return negative(apply("FLOOR", negative(terms[0])))
        if name.startswith("log"):
            return apply("LOG" if self.is_bound else "WHOLE_LOG", constant(int(name[3:])), terms[0])
        return apply(name.upper(), terms[0])

    def arithmetic(self, sign: str, left: Term, right: Term) -> Term:
        if sign == "/":
            exact = apply("DIVIDE", left, right)
            return exact if self.is_bound else apply("TRUNCATE", exact)
        if sign == "%":
            return remainder("TRUNCATE", left, right)
        if sign == "^":
            return apply("POWER", left, right if self.is_bound else apply("MAX", ZERO, right))
        if sign == "!=":
            return apply("EQUAL", apply("EQUAL", left, right), ZERO)
        if sign in MIRRORED:
            return apply(MIRRORED[sign], right, left)
        scale = apply("POWER", constant(2), right)
        return (apply("MULTIPLY", left, scale) if sign == "<<"
                else apply("FLOOR", apply("DIVIDE", left, scale)))

    def term(self, tree: Tree) -> Term:
        kind, parts = tree.kind, tree.parts
        if kind == "number":
            return constant(int(tree.word, 16) if "x" in tree.word.lower() else Fraction(tree.word))
        if kind == "name" and tree.word == "NULL":
            return ZERO
        if kind in DIRECT:
            return apply(DIRECT[kind], *map(self.term, parts))
        if kind in ("/", "%", "^", "!=", "<<", ">>", *MIRRORED):
            return self.arithmetic(kind, *map(self.term, parts))
        if kind == "negative":
            return negative(self.term(parts[0]))
        if kind == "not":
            return apply("CHOOSE", self.term(parts[0]), ZERO, ONE)
        if kind == "cast":
            return wrapped(tree.word, self.term(parts[0]))
        if kind == "call" and FUNCTIONS.fullmatch(tree.word):
            return self.function(tree.word, parts)
        self.operands[tree.text] = self.operand(tree)
        return self.operands[tree.text]


def is_input_length(tree: Tree) -> bool:
    return tree.text == "length(input)"


class State:
    """What names stand for at one moment of a call. With no `entry`, this is the entry, whose
    values are kept for later in `saved`. In a summary, a parameter stands for its first value."""

    def __init__(self, scope: Scope, entry: "State | None" = None,
                 is_summary: bool = False) -> None:
        self.entry = entry
        self.saved: list[Term] = []
        self.reader = Reader(scope, self.fact, self.old_target,
                             self.save if is_summary else lambda term: term)

    def save(self, term: Term) -> Term:
        """Of a term over the entry's scope."""
        saved = (self.entry or self).saved
        if term not in saved:
            saved.append(term)
        return Term("SAVED", value=saved.index(term))

    def old(self, tree: Tree) -> Term:
        return self.save((self.entry or self).fact(tree))

    def old_target(self, pointer: Tree) -> Location:
        target = (self.entry or self).reader.target(pointer)
        return replace(target, address=self.save(target.address), is_parameter=False)

    def fact(self, tree: Tree) -> Term:
        return Formula(self.operand).term(tree)

    def operand(self, tree: Tree) -> Term:
        if tree.kind != "call":
            return self.reader.value(tree)
        if is_input_length(tree):
            return apply("SUBTRACT", constant(LONG_INPUT), Term("CONSUMED"))
        if tree.word == "old":
            return self.old(tree.parts[0])
        if tree.word == "strlen":
            return apply("STRLEN", self.reader.target(tree.parts[0]).start)
        if tree.word == "length":
            return self.reader.nodes("NODES", tree.parts[0], list(tree.parts[1:]))
        raise Uncheckable(f"`{tree.word}` is no size, and a check calls no function")
