"""A file's syntax, twice: as written, for the report's places, and preprocessed, for editing.

Both give the same tree, so a loop or a call inside a macro can be edited like any other.
"""
import ctypes
import os
import sys
from dataclasses import dataclass
from functools import cached_property
from typing import Any, Iterator

# Where Debian's python3-clang-19 is, for a Python that is not Debian's.
sys.path.append("/usr/lib/python3/dist-packages")
from clang import cindex  # type: ignore  # noqa: E402

Cursor = Any
Type = Any
Position = tuple[int, int]  # a line and a column

# A report may cast to these types, whether or not the file has them.
BASIC_TYPES = {
    **{name: name for name in ("void", "void *", "char", "signed char", "unsigned char", "short",
                               "unsigned short", "int", "unsigned", "unsigned int", "long",
                               "unsigned long", "long long", "unsigned long long")},
    **{f"{sign}int{bits}_t": f"{'unsigned' if sign else 'signed'} {name}" for sign in ("", "u")
       for bits, name in ((8, "char"), (16, "short"), (32, "int"), (64, "long"))}}


def own_name(type_name: str) -> str:
    return "summa_" + type_name.replace(" ", "_").replace("*", "pointer")


TYPEDEFS = "".join(f"typedef {type_} {own_name(name)};\n" for name, type_ in BASIC_TYPES.items())


class Unreadable(Exception):
    """libclang does not see what the compiler does."""


@dataclass(frozen=True)
class PointerTo:
    """A type that the file may never spell. libclang cannot make one."""
    target: Type
    any_pointer: Type

    def __getattr__(self, name: str) -> Any:
        return getattr(self.any_pointer, name)

    def get_pointee(self) -> Type:
        return self.target

    def get_canonical(self) -> Type:
        return self


@dataclass(eq=False)
class Node:
    kind: str
    cursor: Cursor  # in the preprocessed text, like `start` and `end`
    written: Cursor
    start: int
    end: int
    children: list["Node"]

    @cached_property
    def positions(self) -> set[Position]:
        """Where the report may place it."""
        return set(map(position_of, (self.written.location, self.written.extent.start)))

    def walk(self) -> Iterator["Node"]:
        yield self
        for child in self.children:
            yield from child.walk()

    def bare(self) -> "Node":
        """Without parentheses and casts."""
        is_wrapper = self.kind in ("PAREN_EXPR", "CSTYLE_CAST_EXPR") or (
            self.kind == "UNEXPOSED_EXPR" and len(self.children) == 1
            and (self.start, self.end) == (self.children[0].start, self.children[0].end))
        return self.children[-1].bare() if is_wrapper else self


def position_of(location: Any) -> Position:
    """What a macro's argument holds is where it is written, which the bindings do not tell."""
    line, column = ctypes.c_uint(), ctypes.c_uint()
    cindex.conf.lib.clang_getFileLocation(location, None, ctypes.byref(line), ctypes.byref(column),
                                          None)
    return line.value, column.value


def kind_of(thing: Cursor | Type) -> str:
    """The bindings have no name for some kinds."""
    try:
        return str(thing.kind.name)
    except ValueError:
        return ""


def pair(cursor: Cursor, written: Cursor) -> Node:
    kind, extent = kind_of(cursor), cursor.extent
    # The operand of `sizeof` is not run.
    children = [[] if kind == "CXX_UNARY_EXPR" else list(each.get_children())
                for each in (cursor, written)]
    if len(children[0]) != len(children[1]):
        raise Unreadable(f"line {written.location.line} differs once it is preprocessed")
    nodes = {(node.kind, node.start, node.end): node for node in map(pair, *children)}
    return Node(kind, cursor, written, extent.start.offset, extent.end.offset, list(nodes.values()))


def parse_file(path: str, flags: list[str]) -> Cursor:
    unit = cindex.Index.create().parse(path, [*flags, "-w"])
    for diagnostic in unit.diagnostics:
        if diagnostic.severity >= cindex.Diagnostic.Error:
            raise Unreadable(str(diagnostic))
    return unit.cursor


def is_function_body(cursor: Cursor) -> bool:
    return kind_of(cursor) == "FUNCTION_DECL" and bool(cursor.is_definition())


class Unit:
    def __init__(self, source: str, flags: list[str], preprocessed: str,
                 later_flags: list[str]) -> None:
        with open(preprocessed, "rb") as file:
            self.text = file.read()
        self.declarations = list(parse_file(preprocessed, later_flags).get_children())
        self.written = {each.spelling: each for each in parse_file(source, flags).get_children()
                        if is_function_body(each)}
        self.globals = {each.spelling: each for each in self.declarations
                        if kind_of(each) == "VAR_DECL"}

    @cached_property
    def functions(self) -> dict[str, Node]:
        """Those with a body, but for the system's."""
        return {each.spelling: pair(each, self.written[each.spelling]) for each in self.declarations
                if is_function_body(each) and each.spelling in self.written
                and not self.written[each.spelling].location.is_in_system_header}

    def file_of(self, name: str) -> str:
        return str(os.path.realpath(self.written[name].location.file.name))

    @cached_property
    def callees(self) -> dict[str, set[str]]:
        return {name: {callee for node in function.walk() if node.kind == "CALL_EXPR"
                       and (callee := direct_callee(node)) in self.functions}
                for name, function in self.functions.items()}

    def reachable(self, name: str) -> set[str]:
        """By one call or more, within this file."""
        found: set[str] = set()
        pending = list(self.callees[name])
        while pending:
            if (each := pending.pop()) not in found:
                found.add(each)
                pending += self.callees[each]
        return found

    def cycle_of(self, name: str) -> list[str]:
        return sorted(each for each in self.reachable(name) if name in self.reachable(each))

    @cached_property
    def types(self) -> dict[str, Type]:
        """By their names, as in `size_t` and `struct node`."""
        keywords = {"TYPEDEF_DECL": "", "STRUCT_DECL": "struct ", "UNION_DECL": "union "}
        return {keywords[kind_of(each)] + each.spelling: each.type.get_canonical()
                for each in self.declarations if kind_of(each) in keywords}

    def type_named(self, name: str) -> Type | None:
        name = name.strip().removeprefix("const ")
        if not name.endswith("*"):
            return self.types.get(name) or self.types.get(own_name(name))
        target = self.type_named(name[:-1])
        return None if target is None else PointerTo(target, self.types[own_name("void *")])

    def spelling(self, node: Node) -> str:
        return self.text[node.start:node.end].decode(errors="replace")


def direct_callee(call: Node) -> str:
    """Empty for a call through a pointer."""
    callee = call.children[0].bare()
    is_direct = (callee.kind == "DECL_REF_EXPR"
                 and kind_of(callee.cursor.referenced) == "FUNCTION_DECL")
    return str(callee.cursor.spelling) if is_direct else ""
