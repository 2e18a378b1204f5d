"""Evaluates the bounds, assumptions and facts of a report."""
import functools
import math
import re
from fractions import Fraction
from typing import Any, Callable, Mapping

Number = Fraction | float
Formula = Callable[[Mapping[str, int]], Any]
PATH = r"[A-Za-z_]\w*(?:(?:->|\.)\w+|\[-?\d+\])*"
NAME = rf"(?:old|cost|strlen|length|nodes)\((?:[^()]|\([^()]*\))*\)|{PATH}"
TOKEN = re.compile(rf"\(u?int\d+_t\)|{NAME}|\d+(?:\.\d+)?|[<>=!]=|&&|\|\||\S")


def power(base: Number, exponent: Number) -> Number:
    if base > 1 and not -1000 < exponent < 1000:
        return math.inf if exponent > 0 else Fraction(0)
    result: Number = Fraction(base) ** exponent
    return result


def quotient(dividend: int, divisor: int) -> int:
    return math.trunc(Fraction(dividend) / divisor)


def rounded(direction: Callable[[Number], int]) -> Callable[[Number], Number]:
    return lambda value: value if value == math.inf else direction(value)


def whole_log(base: int, value: int) -> int:
    return 0 if value < base else 1 + whole_log(base, value // base)


HELPERS: dict[str, Any] = {
    "Fraction": Fraction, "power": power, "quotient": quotient, "whole_log": whole_log,
    "max": max, "min": min, "floor": rounded(math.floor), "ceil": rounded(math.ceil),
    "log2": math.log2, "mod": lambda dividend, divisor: dividend % divisor,
    "remainder": lambda dividend, divisor: dividend - divisor * quotient(dividend, divisor),
}
# By how tightly they bind.
OPERATORS = {
    "||": (1, "({} or {})"), "&&": (2, "({} and {})"), "&": (3, "(int({}) & int({}))"),
    **{sign: (4, f"({{}} {sign} {{}})") for sign in ("==", "!=", "<", "<=", ">", ">=")},
    "+": (5, "({} + {})"), "-": (5, "({} - {})"), "*": (6, "({} * {})"),
    "/": (6, "(Fraction(1) * {} / {})"), "%": (6, "remainder({}, {})"), "^": (7, "power({}, {})"),
}
FACT_OPERATORS = {"/": "quotient({}, {})", "^": "power({}, max(0, {}))"}


class Translator:
    """Into Python. A fact is about integers: `/` is C's outside `floor`, and logarithms round."""

    def __init__(self, text: str, is_fact: bool) -> None:
        self.tokens: list[str] = ["", *reversed(TOKEN.findall(text))]
        self.is_fact = is_fact

    def accept(self, token: str) -> bool:
        found = self.tokens[-1] == token
        if found and token:
            self.tokens.pop()
        return found

    def expect(self, token: str) -> None:
        if not self.accept(token):
            raise ValueError(f"`{self.tokens[-1]}` stands where `{token}` should")

    def call(self, function: str) -> str:
        arguments = [self.conditional()]
        while self.accept(","):
            arguments.append(self.conditional())
        self.expect(")")
        if self.is_fact and function == "floor":
            return arguments[0].replace("quotient(", "floor(Fraction(", 1) + ")"
        if self.is_fact and function.startswith("log"):
            return f"whole_log({function[3:]}, {arguments[0]})"
        return f"{function}({', '.join(arguments)})"

    def operand(self) -> str:
        if self.accept("-"):
            return f"(-{self.expression(OPERATORS['^'][0])})"
        if self.accept("("):
            inner = self.conditional()
            self.expect(")")
            return inner
        stars = ""
        while self.accept("*"):
            stars += "*"
        token = self.tokens.pop()
        if cast := re.fullmatch(r"\((u?)int(\d+)_t\)", token):
            low = 0 if cast[1] else -2 ** (int(cast[2]) - 1)
            return f"({low} + mod({self.operand()} - {low}, 2 ** {cast[2]}))"
        if re.fullmatch(r"max|min|floor|ceil|mod|log\d+", token) and self.accept("("):
            return self.call(token)
        if token.startswith("cost("):
            return "1"
        if re.fullmatch(NAME, token):
            return "0" if token == "NULL" else f"values[{stars + token!r}]"
        return token if token.isdigit() else repr(Fraction(token))

    def expression(self, weakest: int = 1) -> str:
        """`a <= b < c` means both halves."""
        text, middle = self.operand(), ""
        while self.tokens[-1] in OPERATORS and OPERATORS[self.tokens[-1]][0] >= weakest:
            token = self.tokens.pop()
            strength, form = OPERATORS[token]
            form = FACT_OPERATORS.get(token, form) if self.is_fact else form
            right = self.expression(strength + (token != "^"))
            is_ordering = token in ("<", "<=")
            text = (f"({text} and {form.format(middle, right)})" if middle and is_ordering
                    else form.format(text, right))
            middle = right if is_ordering else ""
        return text

    def conditional(self) -> str:
        condition = self.expression()
        if not self.accept("?"):
            return condition
        then = self.conditional()
        self.expect(":")
        return f"({then} if {condition} else {self.conditional()})"


@functools.lru_cache(maxsize=4096)
def translate(text: str, is_fact: bool = False) -> Formula:
    """A function of the names' values, in which `cost(f)` is 1. Raises ValueError on bad text."""
    translator = Translator(text, is_fact)
    source = translator.conditional()
    translator.expect("")
    formula: Formula = eval(f"lambda values: {source}", dict(HELPERS))
    return formula


class Inputs(dict[str, int]):
    def __missing__(self, name: str) -> int:
        """A run does not depend on an input that it never read, so any value will do."""
        if "(" in name:
            raise ValueError(f"`{name}` is not known")
        return 0


def evaluate(text: str, inputs: Mapping[str, int]) -> Number:
    """Raises ValueError or ArithmeticError if the text has no value."""
    value: Number = translate(text)(Inputs(inputs))
    return value
