"""The table by which the runtime watches a `no-overlap` assumption."""
from formulas import State
from notation import Tree, Uncheckable, last_name, parse, subtrees
from sentences import NoOverlap, Writers
from tables import UNKNOWN, Tables, Term, apply, spelling_key


class Watcher:
    """A sentence does not always name what it protects. Then the `sizes` in the function's bounds
    say which strings and which nodes are meant."""

    def __init__(self, tables: Tables, entry: State, sizes: list[Tree]) -> None:
        self.tables, self.entry, self.sizes = tables, entry, sizes

    def victim(self, start: Term, size: int, spellings: list[str], members: list[str]) -> str:
        lists = (f"(const long[]){{{', '.join(str(spelling_key(each)) for each in [*names, ''])}}}"
                 for names in (spellings, members))
        return self.tables.define("SummaVictim", self.tables.term(start), size, *lists)

    def cell(self, path: Tree) -> str:
        cell, holders = self.entry.reader.locate(path), [path]
        while holders[-1].kind == "member" or (
                holders[-1].kind == "element" and self.is_array(holders[-1].parts[0])):
            holders.append(holders[-1].parts[0])
        return self.victim(cell.start, min(8, (cell.offset % 8 + cell.bits + 7) // 8),
                           [each.text for each in holders],
                           [each.word for each in holders if each.kind == "member"])

    def is_array(self, path: Tree) -> bool:
        is_named = path.kind in ("name", "member", "element")
        return is_named and self.entry.reader.locate(path).is_array

    def string_end(self, string: Tree) -> str:
        start = self.entry.reader.target(string).start
        return self.victim(apply("ADD", start, apply("STRLEN", start)), 1, [], [])

    def links(self, size: Tree, link: Tree) -> str:
        """The first of the links is the one that is watched."""
        nodes = self.entry.reader.nodes("NODES", size.parts[0],
                                        [*(each for each in size.parts[1:] if each != link), link])
        return self.victim(nodes, 8, [], [last_name(link.text)])

    def sizes_named(self, function: str) -> list[Tree]:
        return [each for each in self.sizes if each.word == function
                and not any(part.kind.startswith("any ") for part in subtrees(each))]

    def victims(self, sentence: NoOverlap) -> list[str]:
        if sentence.kind == "link":
            return [self.links(size, link) for size in self.sizes_named("length")
                    for link in size.parts[1:] if link.text in sentence.victims]
        paths = list(map(parse, sentence.victims))
        if sentence.kind == "cell":
            return list(map(self.cell, paths))
        return list(map(self.string_end,
                        paths or [size.parts[0] for size in self.sizes_named("strlen")]))

    def writer(self, name: str, spelling: str) -> str:
        try:
            value = self.entry.reader.target(parse(name)).start
        except Uncheckable:
            value = UNKNOWN  # a local or a function, which is known by its name alone
        return self.tables.define("SummaWriter", spelling_key(spelling), self.tables.term(value))

    def writers(self, writers: Writers, spellings: list[str]) -> str:
        listed = self.tables.list_of("SummaWriter", map(self.writer, writers.names, spellings))
        return f"{{{listed}, {int(writers.are_all)}}}"

    def watch(self, sentence: NoOverlap) -> str:
        victims = dict.fromkeys(self.victims(sentence))
        if not victims:
            raise Uncheckable("what it protects has no name on entry")
        is_vague = sentence.kind == "link" or not sentence.victims
        return self.tables.define(
            "SummaWatch", self.tables.list_of("SummaVictim", victims),
            self.writers(sentence.pointers, sentence.pointers.names),
            self.writers(sentence.functions, list(map(last_name, sentence.functions.names))),
            int(is_vague))
