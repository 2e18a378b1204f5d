"""Where a path such as `s->strm->avail_in` is in memory, as a term that is safe to evaluate."""
from dataclasses import dataclass, replace
from typing import Callable, Iterator

from notation import Tree, Uncheckable
from syntax import Cursor, Type, Unit, kind_of
from tables import Term, apply, constant

ARRAYS = ("CONSTANTARRAY", "INCOMPLETEARRAY", "VARIABLEARRAY")
SIGNED = ("CHAR_S", "SCHAR", "SHORT", "INT", "LONG", "LONGLONG", "WCHAR")
UNSIGNED = ("BOOL", "CHAR_U", "UCHAR", "USHORT", "UINT", "ULONG", "ULONGLONG")
POINTER_BITS = 64
RESULT = "return"


@dataclass(frozen=True)
class Location:
    address: Term
    type: Type  # canonical
    offset: int = 0  # in bits
    width: int = 0  # of a bit-field
    is_parameter: bool = False  # or a part of one
    is_decayed: bool = False  # a parameter that is declared as an array

    @property
    def start(self) -> Term:
        return apply("ADD", self.address, constant(self.offset // 8))

    @property
    def is_array(self) -> bool:
        return kind_of(self.type) in ARRAYS and not self.is_decayed

    @property
    def bits(self) -> int:
        return self.width or (POINTER_BITS if self.is_decayed else 8 * int(self.type.get_size()))


def integer_type(type_: Type) -> Type | None:
    type_ = type_.get_canonical()
    if kind_of(type_) == "ENUM":
        type_ = type_.get_declaration().enum_type.get_canonical()
    return type_ if kind_of(type_) in SIGNED + UNSIGNED else None


def target_type(type_: Type) -> Type | None:
    """Of a pointer or an array."""
    if kind_of(type_) in ARRAYS:
        return type_.get_array_element_type().get_canonical()
    return type_.get_pointee().get_canonical() if kind_of(type_) == "POINTER" else None


def stride(target: Type) -> int:
    return max(1, int(target.get_size())) if kind_of(target) != "FUNCTIONPROTO" else 1


def fields(record: Type, offset: int = 0) -> Iterator[tuple[Cursor, int]]:
    """With their offsets in bits. Those of an anonymous member count as the record's own."""
    for field in record.get_fields() if kind_of(record) == "RECORD" else []:
        place = offset + field.get_field_offsetof()
        if field.spelling.isidentifier():
            yield field, place
        else:
            yield from fields(field.type.get_canonical(), place)


def member(whole: Location, name: str) -> Location:
    for field, offset in fields(whole.type):
        if field.spelling == name:
            return replace(whole, type=field.type.get_canonical(), offset=whole.offset + offset,
                           width=field.get_bitfield_width() if field.is_bitfield() else 0)
    raise Uncheckable(f"`{whole.type.spelling}` has no member `{name}` there")


class Scope:
    """The variables in sight at one hook. `roots` are those whose addresses it must pass."""

    def __init__(self, unit: Unit, function: str, variables: dict[str, Cursor]) -> None:
        self.unit, self.function, self.variables = unit, function, variables
        self.roots: list[str] = []

    def root(self, name: str) -> Term:
        if name not in self.roots:
            self.roots.append(name)
        return Term("ROOT", value=self.roots.index(name))

    def variable(self, name: str, is_global: bool) -> Location:
        local = self.variables.get(name)
        if name == RESULT:
            result = self.unit.functions[self.function].cursor.result_type.get_canonical()
            if not integer_type(result) and kind_of(result) not in ("POINTER", "RECORD"):
                raise Uncheckable("the result is of a type that is not kept")
            return Location(self.root(name), result)
        if local is not None and (not is_global or local.storage_class.name == "STATIC"):
            type_, is_parameter = local.type.get_canonical(), kind_of(local) == "PARM_DECL"
            return Location(self.root(name), type_, is_parameter=is_parameter,
                            is_decayed=is_parameter and kind_of(type_) in ARRAYS)
        declaration = self.unit.globals.get(name)
        if declaration is None or declaration.tls_kind.name != "NONE":
            raise Uncheckable(f"`{name}` is not in scope there")
        return Location(Term("ADDRESS", address=f"&{name}"), declaration.type.get_canonical())

    def cast_target(self, name: str) -> Type:
        pointer = self.unit.type_named(name)
        if pointer is None or (target := target_type(pointer)) is None:
            raise Uncheckable(f"the pointer type `{name}` is not known there")
        return target


class Reader:
    """Reads paths in one scope. `on_entry` turns a parameter into the value that it came with."""

    def __init__(self, scope: Scope, number: Callable[[Tree], Term],
                 old_target: Callable[[Tree], Location], on_entry: Callable[[Term], Term]) -> None:
        self.scope, self.number = scope, number
        self.old_target, self.on_entry = old_target, on_entry

    def load(self, location: Location) -> Term:
        integer = integer_type(location.type)
        if not integer and (location.is_array or not target_type(location.type)):
            raise Uncheckable(f"a `{location.type.spelling}` is no integer and no pointer")
        term = Term("SIGNED" if integer and kind_of(integer) in SIGNED else "UNSIGNED",
                    (location.address, constant(location.offset)), location.bits)
        return self.on_entry(term) if location.is_parameter else term

    def target(self, pointer: Tree) -> Location:
        if pointer.kind == "address":
            return self.locate(pointer.parts[0])
        if pointer.kind == "pointer cast":
            return replace(self.target(pointer.parts[0]), type=self.scope.cast_target(pointer.word))
        if pointer.kind == "call" and pointer.word == "old":
            return self.old_target(pointer.parts[0])
        if pointer.kind in ("+", "-"):
            return self.step(self.target(pointer.parts[0]), pointer.parts[1], pointer.kind == "+")
        holder = self.locate(pointer)
        type_ = target_type(holder.type)
        if type_ is None:
            raise Uncheckable(f"`{pointer.text}` is no pointer")
        if holder.is_array:
            return replace(holder, type=type_)
        return Location(self.load(holder), type_)

    def step(self, first: Location, count: Tree, is_forward: bool = True) -> Location:
        distance = apply("MULTIPLY", self.number(count), constant(stride(first.type)))
        return replace(first, address=apply("ADD" if is_forward else "SUBTRACT", first.address,
                                            distance))

    def locate(self, path: Tree) -> Location:
        if path.kind in ("name", "global"):
            return self.scope.variable(path.word, path.kind == "global")
        if path.kind == "member":
            return member(self.locate(path.parts[0]), path.word)
        if path.kind == "target":
            return self.target(path.parts[0])
        if path.kind == "element":
            return self.step(self.target(path.parts[0]), path.parts[1])
        raise Uncheckable(f"`{path.text}` is no path")

    def value(self, path: Tree) -> Term:
        """A pointer is counted in elements."""
        is_pointer = path.kind in ("address", "pointer cast")
        if not is_pointer and not target_type((location := self.locate(path)).type):
            return self.load(location)
        target = self.target(path)
        return apply("DIVIDE", target.start, constant(stride(target.type)))

    def within(self, node: Location, link: Tree) -> Location:
        if link.kind == "name":
            return member(node, link.word)
        if link.kind == "member":
            return member(self.within(node, link.parts[0]), link.word)
        if link.kind == "element" and link.parts[1].kind == "number":
            array = self.within(node, link.parts[0])
            if array.is_array:
                element = target_type(array.type)
                return replace(array, type=element, offset=array.offset
                               + 8 * stride(element) * int(link.parts[1].word))
        raise Uncheckable(f"`{link.text}` is no link")

    def nodes(self, operation: str, root: Tree, links: list[Tree]) -> Term:
        first = self.target(root)
        chain: tuple[Term, ...] = ()
        for link in links:
            chain = (Term("LINK", chain, (self.within(first, link).offset - first.offset) // 8),)
        if not chain:
            raise Uncheckable(f"the nodes at `{root.text}` have no links")
        return apply(operation, first.start, *chain)
