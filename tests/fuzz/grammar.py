r"""Seeded random programs from shapes/grammar.txt.

There `== RULE THEME` heads some texts of a rule, one to a line. A program draws a few themes, and
uses their texts and those with no theme. In a text:

  <<a ~ b>>            one of these
  @i                   a new name, the same throughout the text
  $rule                one of the rule's texts
  $rule{here: @p}      the same, and within it `$here` is that name. A text that needs a `$here`
                       is not drawn where there is none.
  $block, $inner       a statement or two; those of `$inner` may leave the loop
  $call                a call of an earlier function
  $self{n: n - 1}      a recursive call, which passes on its other parameters
  \n                   the end of a comment or a directive

A function's parameters are the members of `Inputs` that it names.
"""
import random
import re
from dataclasses import dataclass
from itertools import count
from pathlib import Path

FOLDER = Path(__file__).resolve().with_name("shapes")
FUNCTIONS = 4
DEEPEST = 2
# Each one's declaration, and what a caller passes.
PARAMETERS = {
    "box": ("struct box *", "<<box ~ box ~ box ~ other>>"),
    "other": ("struct box *", "<<other ~ box>>"),
    "list": ("struct node *", "$list"), "second": ("struct node *", "$list"),
    "slot": ("struct node **", "$slot"), "ring": ("struct link *", "$ring"),
    "tree": ("struct tree *", "$tree"), "text": ("char *", "$string"),
    "out": ("char *", "<<out ~ out ~ text>>"), "names": ("char **", "<<names ~ box->names>>"),
    "visit": ("Visit *", "$visitor"), "cell": ("int *", "<<cell ~ &box->count ~ &level>>"),
    "n": ("int ", "$number"), "m": ("$type ", "$number"), "mode": ("int ", "<<mode ~ 0 ~ 1 ~ 2>>")}
LOCALS = {"first": "const long first = a;", "b": "$type b = <<0 ~ m ~ get()>>;",
          "a": "$type a = <<n ~ box->count ~ get()>>;", "done": "int done = 0;",
          "total": "int total = 0;"}
LEAVE = "if ($test) <<break ~ break ~ return total>>;"
CHOICE = re.compile(r"<<((?:(?!<<).)*?)>>")
HOLE = re.compile(r"\$(\w+)(?:\{(.*?)\})?")
SELF = re.compile(r"SELF\{(.*?)\}")
Scope = dict[str, str]


@dataclass
class Program:
    source: str
    calls: str  # defines `call_function`, for the driver


def read_grammar() -> dict[tuple[str, str], list[str]]:
    sections: dict[tuple[str, str], list[str]] = {}
    for line in re.sub(r"\\\n *", "", (FOLDER / "grammar.txt").read_text()).splitlines():
        if line.startswith("== "):
            rule, _, theme = line[3:].partition(" ")
            texts = sections.setdefault((rule, theme), [])
        elif line and not line.startswith("#"):
            texts.append(line.strip())
    return sections


SECTIONS = read_grammar()
THEMES = sorted({theme for rule, theme in SECTIONS if theme and rule != "define"})


def mentions(text: str, name: str) -> bool:
    """As a variable or a function, and not as a member, a tag or a call's binding."""
    return bool(re.search(rf"(?<!->)(?<!\.)(?<!struct )\b{name}\b(?!:)", text))


def bindings(text: str) -> Scope:
    return dict(re.findall(r"(\w+): (.*?)(?=, \w+: |$)", text))


def lay_out(text: str) -> str:
    """A statement to a line, since a report tells places apart by their lines."""
    lines, line, depth, parentheses = [], "", 0, 0
    for piece in re.findall(r"'\\?.'|\\n|.", text):
        line += "" if piece == r"\n" else piece
        parentheses += {"(": 1, ")": -1}.get(piece, 0)
        if piece in (r"\n", "{", "}", ";") and not parentheses:
            depth -= piece == "}"
            lines.append("  " * depth + " ".join(line.split()))
            line, depth = "", depth + (piece == "{")
    return "\n".join(lines) + "\n"


class Writer:
    def __init__(self, seed: int) -> None:
        self.chance, self.serials = random.Random(seed), count()
        themes = self.chance.sample(THEMES, self.chance.randint(1, 3))
        self.rules: dict[str, list[str]] = {}
        for (rule, theme), texts in SECTIONS.items():
            if theme in ("", *themes):
                self.rules.setdefault(rule, []).extend(texts)
        self.functions: dict[str, list[str]] = {}  # with their parameters

    def can_fill(self, text: str, scope: Scope) -> bool:
        known = {"statement", "block", "inner", "self", *self.rules, *scope,
                 *re.findall(r"(\w+): ", text), *(["call"] if self.functions else [])}
        return all(name in known for name in re.findall(r"\$(\w+)", text))

    def draw(self, rule: str, scope: Scope, depth: int) -> str:
        if rule in scope:
            return scope[rule]
        if rule in ("block", "inner"):
            return " ".join(["$statement"] * self.chance.choice([1, 1, 2]))
        if rule == "statement":
            is_compound = depth < DEEPEST and self.chance.random() < (0.3 if depth else 0.7)
            return "$compound" if is_compound else "$simple"
        if rule == "call":
            name = self.chance.choice(list(self.functions))
            return f"{name}({', '.join(PARAMETERS[each][1] for each in self.functions[name])})"
        return self.chance.choice([each for each in self.rules[rule] if self.can_fill(each, scope)])

    def choose(self, choice: re.Match[str]) -> str:
        options: list[str] = choice[1].split("~")
        return self.chance.choice(options).strip()

    def expand(self, text: str, scope: Scope, depth: int = 0) -> str:
        def fill(hole: re.Match[str]) -> str:
            rule, bound = hole[1], hole[2] or ""
            if rule == "self":
                return f"SELF{{{self.expand(bound, scope, depth)}}}"
            inner = scope | bindings(bound) | ({"leave": LEAVE} if rule == "inner" else {})
            return self.expand(self.draw(rule, inner, depth), inner,
                               depth + (rule in ("block", "inner")))
        while CHOICE.search(text):
            text = CHOICE.sub(self.choose, text)
        if "@" in text:
            text = re.sub(r"@(\w+)", rf"\g<1>{next(self.serials)}", text)
        return HOLE.sub(fill, text)

    def function(self, name: str) -> tuple[str, str]:
        """Its head and its body."""
        body = self.expand("$body", {})
        for local, declaration in LOCALS.items():
            if mentions(body.replace("'a'", ""), local):
                body = f"{self.expand(declaration, {})} {body}"
        parameters = self.functions[name] = [each for each in PARAMETERS if mentions(body, each)]

        def recursive_call(call: re.Match[str]) -> str:
            return f"{name}({', '.join(bindings(call[1]).get(each, each) for each in parameters)})"
        declared = ", ".join(self.expand(PARAMETERS[each][0], {}) + each for each in parameters)
        return f"int {name}({declared or 'void'})", SELF.sub(recursive_call, body)

    def program(self) -> Program:
        functions = [self.function(f"f{index}") for index in range(FUNCTIONS)]
        text = " ".join(f"{head} {{ {body} }}" for head, body in functions)
        for (rule, name), texts in SECTIONS.items():
            if rule == "define" and mentions(text, name):
                text = f"{self.expand(self.chance.choice(texts), {})} {text}"
        heads = "".join(f"{head};" for head, _ in functions)
        cases = "".join(f"if (index == {index}) {name}({', '.join(f'in->{p}' for p in names)});"
                        for index, (name, names) in enumerate(self.functions.items()))
        calls = (f"{heads} _Bool call_function(int index, const Inputs *in) {{ {cases} "
                 f"return index < {FUNCTIONS}; }}")
        return Program(*(f'#include "shapes.h"\n{lay_out(each)}' for each in (text, calls)))


def generate(seed: int) -> Program:
    return Writer(seed).program()
