"""What a call of the library really spends, reads and writes, to hold its model against.

Each is worked out after the call, from the arguments `a` to `f` and the `result`. A function that
is not listed costs one step, and is judged by what it is seen to change.
"""
from dataclasses import dataclass

from formulas import Formula
from notation import Tree, parse
from tables import Term, apply

NAMES = [*"abcdef", "result"]


@dataclass(frozen=True)
class Effects:
    spent: str = "0"
    written: str = ""  # the argument that it writes through
    written_size: str = "0"
    consumed: str = "0"


FOUND = "result ? result - a : "
ROWS = {
    "memcpy memmove mempcpy memset strncpy": Effects("c", "a", "c"),
    "bcopy": Effects("c", "b", "c"),
    "bzero explicit_bzero": Effects("b", "a", "b"),
    "memcmp bcmp memrchr pwrite write send": Effects("c"),
    "memchr": Effects(FOUND + "c"),
    "strlen strnlen": Effects("result"),
    "strcmp strcasecmp strcoll": Effects("common(a, b)"),
    "strncmp strncasecmp": Effects("min(c, common(a, b))"),
    "strcpy stpcpy strcat strncat": Effects("strlen(a)", "a", "strlen(a) + 1"),
    "strchr index strchrnul strstr strcasestr": Effects(FOUND + "strlen(a)"),
    "strrchr rindex puts fputs perror sscanf": Effects("strlen(a)"),
    "strspn strcspn": Effects("result + strlen(b)"),
    "strpbrk": Effects(f"({FOUND}strlen(a)) + strlen(b)"),
    "strdup strndup": Effects("strlen(result)"),
    "calloc": Effects("a * b"),
    "realloc": Effects("b"),
    "reallocarray": Effects("b * c"),
    "strtol strtoul strtoll strtoull strtoimax strtoumax strtod strtof strtold":
        Effects("b ? pointer(b) - a : 0", "b", "b ? 8 : 0"),
    "getchar getc fgetc getchar_unlocked getc_unlocked": Effects(consumed="result >= 0"),
    "ungetc": Effects(consumed="-(result >= 0)"),
    "fgets": Effects("strlen(result)", "a", "strlen(result) + 1", "strlen(result)"),
    "fread": Effects("b * result", "a", "b * result", "b * result"),
    "getline getdelim": Effects("result", consumed="max(0, result)"),
    "scanf fscanf": Effects("result", consumed="max(0, result)"),
    "fwrite": Effects("b * c"),
    "printf fprintf dprintf": Effects("result"),
    "sprintf": Effects("result", "a", "result + 1"),
    "snprintf": Effects("result", "a", "min(b, result + 1)"),
    "read": Effects("result", "b", "result", "max(0, result)"),
    "recv pread": Effects("c", "b", "result"),
    "malloc free __errno_location __ctype_b_loc __ctype_tolower_loc __ctype_toupper_loc": Effects(),
}
EFFECTS = {name: effects for names, effects in ROWS.items() for name in names.split()}


def effect_term(text: str) -> Term:
    def operand(tree: Tree) -> Term:
        if tree.kind == "name":
            return Term("ROOT", value=NAMES.index(tree.word))
        arguments = tuple(map(operand, tree.parts))
        if tree.word == "pointer":
            return Term("UNSIGNED", (arguments[0], Term("CONSTANT")), 64)
        return apply(tree.word.upper(), *arguments)
    return Formula(operand).term(parse(text))
