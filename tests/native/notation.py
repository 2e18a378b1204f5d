"""Parses the notation of bounds and facts, as docs/cost.md and docs/results.md give it."""
import re
from dataclasses import dataclass, replace
from typing import Iterable

TOKEN = re.compile(r"[A-Za-z_]\w*|0[xX][\da-fA-F]+|\d+(?:\.\d+)?|->|::|<<|>>|[<>=!]=|&&|\|\||\S")
NAME = re.compile(r"[A-Za-z_]\w*")
CAST = re.compile(r"\((u?int\d+_t|[A-Za-z_][\w ]*\*+|[A-Za-z_]\w*(?=\)[\w(]))\)")
# From the loosest to the tightest.
LEVELS = ["||", "&&", "&", "== != < <= > >=", "<< >>", "+ -", "* / %", "^"]
ORDERINGS = ("<", "<=")
STRENGTH = {sign: level for level, signs in enumerate(LEVELS) for sign in signs.split()}


class Uncheckable(Exception):
    """Why a claim cannot become a check. What is particular to the claim stands in backticks."""


@dataclass(frozen=True)
class Tree:
    kind: str  # an operator, or one of the words that `Parser` gives
    word: str = ""
    parts: tuple["Tree", ...] = ()
    text: str = ""


class Parser:
    def __init__(self, text: str, unknowns: Iterable[str]) -> None:
        self.text, self.position = text, 0
        self.matches = list(TOKEN.finditer(text))
        self.tokens = [match[0] for match in self.matches]
        self.unknowns = sorted(((TOKEN.findall(name), name) for name in unknowns),
                               key=lambda each: -len(each[0]))

    def peek(self, ahead: int = 0) -> str:
        index = self.position + ahead
        return self.tokens[index] if index < len(self.tokens) else ""

    def take(self) -> str:
        self.require(bool(self.peek()))
        self.position += 1
        return self.tokens[self.position - 1]

    def accept(self, *tokens: str) -> bool:
        found = all(self.peek(ahead) == token for ahead, token in enumerate(tokens))
        self.position += len(tokens) if found else 0
        return found

    def require(self, condition: bool) -> None:
        if not condition:
            raise Uncheckable(f"`{self.text}` is not in the documented notation")

    def name(self) -> str:
        self.require(bool(NAME.fullmatch(self.peek())))
        return self.take()

    def text_since(self, start: int) -> str:
        self.require(start < self.position)
        return self.text[self.matches[start].start():self.matches[self.position - 1].end()]

    def spelled(self, start: int, tree: Tree) -> Tree:
        return replace(tree, text=self.text_since(start))

    def unknown(self) -> Tree | None:
        for tokens, name in self.unknowns:
            if self.peek(len(tokens)) not in ("->", ".", "[", "'", "(") and self.accept(*tokens):
                return Tree("unknown", name, text=name)
        return None

    def raw_argument(self) -> str:
        start, depth = self.position, 0
        while depth or self.peek() != ")":
            depth += {"(": 1, ")": -1}.get(self.take(), 0)
        text = self.text_since(start)
        self.take()
        return text

    def call(self, function: str) -> Tree:
        if function == "cost":
            return Tree("cost", self.raw_argument())
        # What a size is the size of is a path, and no unknown.
        unknowns = self.unknowns
        self.unknowns = [] if function in ("strlen", "length") else unknowns
        arguments = [self.conditional()]
        while self.accept(","):
            arguments.append(self.conditional())
        self.require(self.accept(")"))
        self.unknowns = unknowns
        return Tree("call", function, tuple(arguments))

    def primary(self) -> Tree:
        if self.accept("("):
            inner = self.conditional()
            self.require(self.accept(")"))
            return inner
        if self.accept("::"):
            return Tree("global", self.name())
        if self.peek()[:1].isdigit():
            return Tree("number", self.take())
        name = self.name()
        return self.call(name) if self.accept("(") else Tree("name", name)

    def postfix(self) -> Tree:
        start = self.position
        tree = self.primary()
        while True:
            tree = tree if tree.text else self.spelled(start, tree)
            if self.accept("->"):
                tree = Tree("member", self.name(), (Tree("target", "", (tree,), f"*{tree.text}"),))
            elif self.accept("."):
                tree = Tree("member", self.name(), (tree,))
            elif self.accept("[", "*", "]"):
                tree = Tree("any element", "", (tree,))
            elif self.accept("["):
                tree = Tree("element", "", (tree, self.conditional()))
                self.require(self.accept("]"))
            else:
                return tree

    def cast(self) -> str:
        """Takes the name of a type in parentheses, if one is next."""
        match = CAST.match(self.text, self.matches[self.position].start()) if self.peek() else None
        if match:
            self.accept(*TOKEN.findall(match[0]))
        return match[1] if match else ""

    def operand(self) -> Tree:
        start = self.position
        if tree := self.unknown():
            return tree
        if type_name := self.cast():
            kind = "cast" if re.fullmatch(r"u?int\d+_t", type_name) else "pointer cast"
            tree = Tree(kind, type_name, (self.operand(),))
        elif self.accept("-"):
            tree = Tree("negative", "", (self.expression(STRENGTH["^"]),))
        elif self.accept("*", "."):
            tree = Tree("any member", self.name())
        elif self.peek() in ("*", "&", "!"):
            kind = {"*": "target", "&": "address", "!": "not"}[self.take()]
            tree = Tree(kind, "", (self.operand(),))
        else:
            return self.postfix()
        return self.spelled(start, tree)

    def expression(self, weakest: int = 0) -> Tree:
        """`a <= b < c` means both halves."""
        start, last_compared = self.position, None
        tree = self.operand()
        while STRENGTH.get(self.peek(), -1) >= weakest:
            sign = self.take()
            right = self.expression(STRENGTH[sign] + (sign != "^"))
            if sign in ORDERINGS and last_compared:
                tree = Tree("&&", "", (tree, Tree(sign, "", (last_compared, right))))
            else:
                tree = Tree(sign, "", (tree, right))
            tree, last_compared = self.spelled(start, tree), right if sign in ORDERINGS else None
        return tree

    def conditional(self) -> Tree:
        start = self.position
        condition = self.expression()
        if not self.accept("?"):
            return condition
        then = self.conditional()
        self.require(self.accept(":"))
        return self.spelled(start, Tree("?", "", (condition, then, self.conditional())))


def parse(text: str, unknowns: Iterable[str] = ()) -> Tree:
    """Each of a partial bound's `unknowns` is one operand, whatever it is made of."""
    parser = Parser(text, unknowns)
    tree = parser.conditional()
    parser.require(not parser.peek())
    return tree


def subtrees(tree: Tree) -> list[Tree]:
    return [tree, *(each for part in tree.parts for each in subtrees(part))]


def last_name(text: str) -> str:
    """`free` of `s->hooks.free`, and `table` of `table[i]`."""
    names: list[str] = NAME.findall(re.sub(r"\[.*\]", "", text))
    return names[-1] if names else text
