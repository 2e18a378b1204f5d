"""The checks of one function: what is saved on entry, and what is judged at each place.

Bounds and assumptions are judged on return, when it is known whether the assumptions held.
"""
from contextlib import suppress
from dataclasses import dataclass, field
from functools import reduce

from formulas import Formula, State, is_input_length
from ledger import Ledger
from notation import Tree, Uncheckable, last_name, parse, subtrees
from paths import RESULT, Scope
from reported import (Bound, Json, Report, assumption_claim, bounds_of, expression_of, family_of,
                      function_claim, loop_claim)
from sentences import (Built, Condition, Delegated, LocalCondition, NoOverlap, Shape, Stated,
                       Unseen, read_assumption)
from tables import (BROKEN, CALLED_BACK, CUT_SHORT, INDIRECT_CALLS, KEPT, LIKELY, ONE, UNKNOWN,
                    UNSURE, ZERO, Tables, Term, apply, greatest_of, key, noted)
from watching import Watcher


@dataclass
class Point:
    claims: list[str] = field(default_factory=list)
    notes: list[tuple[int, Term]] = field(default_factory=list)

    def table(self, tables: Tables) -> str:
        notes = [tables.define("SummaNote", under, tables.term(term)) for under, term in self.notes]
        return tables.define("SummaPoint", tables.list_of("SummaClaim", self.claims),
                             tables.list_of("SummaNote", notes))


def standing_of(truth: Term) -> Term:
    return apply("OR_ELSE", apply("CHOOSE", truth, KEPT, BROKEN), UNSURE)


def truth_of(standing: Term) -> Term:
    return apply("CHOOSE", apply("AT_MOST", standing, LIKELY), ONE,
                 apply("CHOOSE", apply("EQUAL", standing, BROKEN), ZERO, UNKNOWN))


class Plan:
    def __init__(self, report: Report, ledger: Ledger, function: Json, scope: Scope) -> None:
        self.report, self.ledger, self.function, self.scope = report, ledger, function, scope
        self.entry = State(scope)
        self.bounds = list(bounds_of(function))
        self.watches: list[str] = []
        self.standings: dict[str, Term] = {}
        self.counters: dict[int, int] = {}  # the runtime's number for each loop of the report
        self.exit, self.for_callers, self.summary = Point(), Point(), Point()

    def cost_of(self, name: str) -> Term:
        """The dearest call by that name or of that target; with no target, through any pointer.
        Which pointer the library calls back cannot be seen."""
        try:
            target = self.entry.save(self.entry.reader.target(parse(name)).start)
        except Uncheckable:
            target = UNKNOWN
        by_target = apply("CHOOSE", apply("OR_ELSE", target, ZERO), apply("GREATEST", target, ONE),
                          ONE if name in self.report.names else noted(INDIRECT_CALLS, ONE))
        called_back = ONE if name in self.report.names else noted(CALLED_BACK)
        return greatest_of([noted(key("cost", last_name(name)), ONE), by_target, called_back])

    def symbol(self, tree: Tree, bound: Bound) -> Term:
        """An input that cannot be read was not read, so any value will do for it."""
        if tree.kind == "unknown":
            unknown = bound.placed[tree.word]
            if unknown["kind"] == "value" and expression_of(unknown) is None:
                raise Uncheckable("a value has no name in the source")
            return apply("MAX", ZERO, noted(self.report.unknown_key(unknown)))
        if tree.kind == "cost":
            return self.cost_of(tree.word)
        if is_input_length(tree):
            return Term("CONSUMED")
        if tree.word == "strlen" and tree.parts and tree.parts[0].kind.startswith("any "):
            return noted(key("longest", family_of(tree.parts[0].text)))
        value = self.entry.operand(tree)
        if value.operation == "NODES":
            root, links = value.operands
            return self.entry.save(apply("NODES", apply("OR_ELSE", root, ZERO), links))
        return self.entry.save(apply("OR_ELSE", value, ZERO))

    def measure(self, bound: Bound) -> Term:
        if bound.loop is None:
            return Term("HEIGHT" if bound.claim.kind == "recursion depth" else "STEPS")
        if bound.loop not in self.counters:
            raise Uncheckable("the loop has no one head in the source")
        return Term("ITERATIONS", value=self.counters[bound.loop])

    def comparison(self, bound: Bound) -> tuple[Term, dict[str, Term]]:
        formula = Formula(lambda tree: self.symbol(tree, bound), is_bound=True)
        limit, measure = formula.term(bound.tree()), self.measure(bound)
        return (apply("AT_MOST", measure, limit),
                {"counted": measure, "bound": limit, **formula.operands})

    def sizes(self) -> list[Tree]:
        found = []
        for bound in self.bounds:
            try:
                found += subtrees(bound.tree())
            except Uncheckable:
                continue
        return [each for each in found if each.kind == "call"]

    def comment_standing(self, bound: Bound) -> Term:
        """A loop's bound says what its comment does only where its other assumptions hold."""
        others = greatest_of(self.standing(each) for each in bound.assumes
                             if each["kind"] != "stated")
        own = standing_of(self.comparison(bound)[0])
        return apply("CHOOSE", others, apply("CHOOSE", own, UNSURE, KEPT), own)

    def stated_standing(self, text: str) -> Term:
        """It is about the loops that assume it, here and in callees."""
        if text not in self.report.stated:
            raise Uncheckable("no loop is known to have that comment")
        own = [self.comment_standing(bound) for bound in self.bounds if bound.loop is not None
               and any(each["text"] == text for each in bound.assumes)]
        standing = greatest_of([noted(key("stated", text)), *own])
        self.exit.notes.append((key("stated", text), standing))
        return standing

    def observe(self, kind: str, text: str) -> Term | None:
        meaning = read_assumption(kind, text)
        if isinstance(meaning, Condition):
            return standing_of(self.entry.old(parse(meaning.text)))
        if isinstance(meaning, LocalCondition):
            return noted(key("local", meaning.line, meaning.text))
        if isinstance(meaning, Shape):
            test = "IS_UNSHARED" if meaning.forbids_sharing else "IS_ACYCLIC"
            shapes = [self.entry.reader.nodes(test, parse(root), list(map(parse, meaning.links)))
                      for root in meaning.roots]
            return greatest_of(standing_of(self.entry.save(each)) for each in shapes)
        if isinstance(meaning, Unseen):
            return None
        if isinstance(meaning, Built):
            return noted(key("built", meaning.function))
        if isinstance(meaning, NoOverlap):
            watcher = Watcher(self.ledger.tables, self.entry, self.sizes())
            self.watches.append(watcher.watch(meaning))
            return Term("WATCHED", value=len(self.watches) - 1)
        if isinstance(meaning, Delegated):
            return noted(key("assumed", meaning.function, meaning.text))
        return self.stated_standing(text) if isinstance(meaning, Stated) else KEPT

    def standing(self, assumption: Json) -> Term:
        text, claim = assumption["text"], assumption_claim(self.function, assumption)
        if text not in self.standings:
            self.standings[text] = UNSURE
            with self.ledger.attempt(claim):
                observed = self.observe(assumption["kind"], text)
                self.standings[text] = observed or apply("CHOOSE", noted(CUT_SHORT), BROKEN, KEPT)
                if not observed:
                    raise Uncheckable("no run shows it, so its bounds are checked at every return")
                truth = truth_of(self.standings[text])
                self.exit.claims.append(self.ledger.check(claim, truth, {}))
        return self.standings[text]

    def plan_bounds(self) -> None:
        for bound in self.bounds:
            standing = greatest_of(map(self.standing, bound.assumes))
            needs = list(map(self.report.unknown_key, bound.placed.values()))
            with self.ledger.attempt(bound.claim):
                self.exit.claims.append(
                    self.ledger.check(bound.claim, *self.comparison(bound), standing, needs))

    def built_standing(self) -> Term:
        """Only what it returns can be walked, through the links that the report has for it."""
        reader, shapes = State(self.scope, self.entry).reader, []
        for links in sorted(self.report.link_sets):
            with suppress(Uncheckable):
                shapes.append(reader.nodes("IS_UNSHARED", parse(RESULT), list(map(parse, links))))
        return greatest_of([LIKELY if shapes else UNSURE, *map(standing_of, shapes)])

    def tell_callers(self) -> None:
        name = self.function["name"]
        if name in self.report.measured:
            self.for_callers.notes.append((key("cost", name), Term("STEPS")))
        if name in self.report.builders:
            self.exit.notes.append((key("built", name), self.built_standing()))
        on_memory = [each for bound in self.bounds for each in bound.assumes
                     if each["kind"] in ("no-overlap", "acyclic")]
        for text in sorted(self.report.delegated.get(name, ())):
            meant = [{"kind": "no-overlap", "text": text}] if text else on_memory
            standing = greatest_of(map(self.standing, meant)) if meant else UNSURE
            self.for_callers.notes.append((key("assumed", name, text), standing))

    def plan_summary(self) -> None:
        """A summary that shows no change of memory may give the result by what was there before."""
        facts = self.function["summary"]
        now = State(self.scope, self.entry, is_summary=True)
        shows_change = any("old(" in each or RESULT not in each.partition(" == ")[0]
                           for each in facts)

        def before(tree: Tree) -> Term:
            return now.operand(tree) if RESULT in tree.text else self.entry.old(tree)
        for text in facts:
            with self.ledger.attempt(claim := function_claim(self.function, "summary fact", text)):
                tree = parse("0" if text == "never returns" else text)
                formula = Formula(now.operand)
                readings = [formula.term(tree)]
                if not shows_change:
                    readings.append(Formula(before).term(tree))
                truth = reduce(lambda left, right: apply("OR", left, right), readings)
                self.summary.claims.append(self.ledger.check(claim, truth, formula.operands))

    def invariants(self, index: int, scope: Scope) -> list[str]:
        state, checks = State(scope, self.entry), []
        for text in self.function["loops"][index]["invariants"]:
            with self.ledger.attempt(claim := loop_claim(self.function, index, "invariant", text)):
                formula = Formula(state.operand)
                checks.append(self.ledger.check(claim, formula.term(parse(text)), formula.operands))
        return checks

    def values(self, unknowns: dict[int, Json], scope: Scope) -> list[tuple[int, Term]]:
        """The notes for the unknowns of kind `value` that stand at one place."""
        state, notes = State(scope, self.entry), []
        for under, unknown in unknowns.items():
            try:
                term = state.fact(parse(expression_of(unknown) or ""))
            except Uncheckable as cause:
                self.ledger.unknowns[under] = str(cause)
            else:
                self.ledger.unknowns.setdefault(under, "")
                notes.append((under, apply("OR_ELSE", term, ZERO)))
        return notes

    def conditions_on(self, line: int) -> list[str]:
        meanings = [meaning for bound in self.bounds for meaning in bound.meanings().values()]
        return sorted({each.text for each in meanings
                       if isinstance(each, LocalCondition) and each.line == line})

    def local_conditions(self, line: int, scope: Scope) -> list[tuple[int, Term]]:
        """The notes for the assumptions on the locals at a loop's head or a call."""
        notes = []
        for condition in self.conditions_on(line):
            try:
                standing = standing_of(State(scope, self.entry).fact(parse(condition)))
            except Uncheckable:
                standing = UNSURE
            notes.append((key("local", line, condition), standing))
        return notes

    def table(self, cycle: int, loops: int) -> str:
        """Comes last, when every place has said what it needs to be saved."""
        self.plan_bounds()
        self.tell_callers()
        self.plan_summary()
        tables = self.ledger.tables
        name = self.function["name"]
        is_static = self.scope.unit.functions[name].cursor.linkage.name == "INTERNAL"
        return tables.define("SummaFunction", key("function", name), cycle, loops, int(is_static),
                             tables.term_list(self.entry.saved),
                             tables.list_of("SummaWatch", self.watches), self.exit.table(tables),
                             self.for_callers.table(tables), self.summary.table(tables))
