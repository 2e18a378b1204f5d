"""Writes a preprocessed file again, with the hooks that check a report's claims."""
import json
from pathlib import Path

from hooking import (Wrapping, followed_by, gives, has_literal, hook_call, hook_cost, hook_store,
                     hook_string, hook_value, is_store, result_hook)
from ledger import Ledger
from paths import RESULT, Scope
from planning import Plan, Point
from reported import Json, Report, assertion_claim, claims_of, expression_of, loop_claim
from syntax import Cursor, Node, Position, Unit, direct_callee
from tables import ONE, Term, key

HOOKS = Path(__file__).with_name("runtime") / "hooks.h"
LOOPS = ("WHILE_STMT", "FOR_STMT", "DO_STMT")
FAILURES = ("__assert_fail", "__assert", "__assert_func", "__assert_rtn")
Variables = dict[str, Cursor]


def position_of(place: Json) -> Position:
    return place["line"], place["column"]


def before_statement(action: str) -> str:
    """Leaves it one statement, and no `else` after it is captured."""
    return f" if ({action}, 0); else "


def addresses(scope: Scope) -> str:
    names = ["&summa_result" if name == RESULT else f"&{name}" for name in scope.roots]
    return f"{{{', '.join(names) or '0'}}}"


def is_entered_at_the_side(loop: Node, function: Node) -> bool:
    def has_loose_case(node: Node) -> bool:
        return node.kind in ("CASE_STMT", "DEFAULT_STMT") or (
            node.kind != "SWITCH_STMT" and any(map(has_loose_case, node.children)))
    labels = {each.cursor.spelling for each in loop.walk() if each.kind == "LABEL_STMT"}
    return has_loose_case(loop) or bool(labels) and any(
        each.kind == "LABEL_REF" and each.cursor.spelling in labels
        and not loop.start <= each.start < loop.end for each in function.walk())


class Instrumenter:
    """Of one function. Text is added in the order of a walk, so that hooks nest as nodes do."""

    def __init__(self, report: Report, ledger: Ledger, unit: Unit, function: Json) -> None:
        self.report, self.ledger, self.tables, self.unit = report, ledger, ledger.tables, unit
        self.name: str = function["name"]
        self.node, self.file = unit.functions[self.name], unit.file_of(self.name)
        self.parameters = {each.spelling: each for each in self.node.cursor.get_arguments()}
        self.plan = Plan(report, ledger, function, Scope(unit, self.name, self.parameters))
        self.verdicts = {(position_of(each), each.get("callee", "")): each
                         for each in report.assertions.get((self.file, self.name), [])}
        self.edits: list[tuple[int, str]] = []
        self.pending: dict[Node, list[Wrapping]] = {}
        self.loops = [each for each in self.node.walk() if self.is_loop(each)]
        self.reported = self.match_loops()
        self.result, self.returning = result_hook(self.node.cursor.result_type.get_canonical())

    def is_loop(self, node: Node) -> bool:
        if node.kind == "LABEL_STMT":
            return any(position_of(each) in node.positions for each in self.plan.function["loops"])
        return node.kind in LOOPS and not (
            node.kind == "DO_STMT" and self.unit.spelling(node.children[-1].bare()) == "0")

    def match_loops(self) -> dict[Node, int]:
        """The loops of one macro share a place, and are reported in their order."""
        loops, matched = self.plan.function["loops"], {}
        for position in set(map(position_of, loops)):
            indices = [index for index, each in enumerate(loops) if position_of(each) == position]
            nodes = [each for each in self.loops if position in each.positions]
            if len(nodes) == len(indices):
                matched.update({node: index for node, index in zip(nodes, indices)
                                if node.kind == "LABEL_STMT"
                                or not is_entered_at_the_side(node, self.node)})
        self.plan.counters = {index: self.loops.index(node) for node, index in matched.items()}
        for index in set(range(len(loops))) - set(matched.values()):
            self.ledger.refusals += [(loop_claim(self.plan.function, index, "invariant", text),
                                      "the loop has no one head in the source")
                                     for text in loops[index]["invariants"]]
        return matched

    def unknowns_at(self, node: Node, way: str) -> dict[int, Json]:
        if not self.report.unknowns:
            return {}
        found = [self.report.unknowns.get((self.file, *each, way), {}) for each in node.positions]
        return {under: unknown for each in found for under, unknown in each.items()}

    def point_at(self, node: Node, variables: Variables) -> str:
        """The hook for a loop's head or a call, with a comma after it; or nothing."""
        scope = Scope(self.unit, self.name, variables)
        claims = self.plan.invariants(self.reported[node], scope) if node in self.reported else []
        notes = self.plan.values(self.unknowns_at(node, "read"), scope)
        line = node.written.location.line
        if node in self.loops:
            notes += self.plan.values(self.unknowns_at(node, "value"), scope)
        if node in self.loops or all(each.written.location.line != line for each in self.loops):
            notes += self.plan.local_conditions(line, scope)
        return self.visit_point(Point(claims, notes), scope) + ", " if claims or notes else ""

    def visit_point(self, point: Point, scope: Scope) -> str:
        return (f"summa_at(summa_frame, {point.table(self.tables)}, "
                f"(const volatile void *const[]){addresses(scope)})")

    def header_marks(self, loop: Node) -> list[int]:
        """The offsets just past the `(` of a loop's header, and past its own semicolons."""
        marks: list[int] = []
        depth = 0
        for token in loop.cursor.get_tokens():
            depth += {"(": 1, ")": -1}.get(token.spelling, 0)
            if depth == 0 and marks:
                break
            if depth == 1 and token.spelling in ("(", ";"):
                marks.append(token.extent.end.offset)
        return marks

    def hook_loop(self, loop: Node, variables: Variables) -> None:
        counter, is_label = self.loops.index(loop), loop.kind == "LABEL_STMT"
        for under in self.unknowns_at(loop, "loop") if loop in self.reported else []:
            self.ledger.unknowns[under] = ""
            self.plan.exit.notes.append((under, Term("ITERATIONS", value=counter)))
        head = f"{self.point_at(loop, variables)}summa_head(summa_frame, {counter}, {+is_label})"
        if not is_label:
            self.edits.append((loop.start,
                               before_statement(f"summa_approach(summa_frame, {counter}, 1)")))
        if loop.kind in ("LABEL_STMT", "DO_STMT"):
            self.pending.setdefault(loop.children[0], []).append((before_statement(head), ""))
        elif loop.kind == "WHILE_STMT":
            self.edits.append((self.header_marks(loop)[0], f"{head}, "))
        else:
            _, start, end = self.header_marks(loop)
            has_test = self.unit.text[start:end - 1].strip()
            self.edits.append((start, f"{head}, " + ("" if has_test else "1")))

    def hook_goto(self, goto: Node) -> None:
        for counter, label in enumerate(self.loops):
            if (label.kind == "LABEL_STMT" and label.start < goto.start
                    and label.cursor.spelling == goto.children[0].cursor.spelling):
                self.edits.append((goto.start,
                                   before_statement(f"summa_approach(summa_frame, {counter}, 0)")))

    def check_table(self, verdict: Json) -> str:
        is_proved = verdict["verdict"] == "proved"
        return self.tables.define(
            "SummaCheck", key("function", verdict["callee"]) if "callee" in verdict else 0,
            self.ledger.check(assertion_claim(verdict), ONE, {}) if is_proved else 0,
            int(verdict["verdict"] == "precondition"))

    def verdict_at(self, node: Node, callee: str = "") -> Json:
        """A macro may put an assertion and a call at one place."""
        found = (self.verdicts.get((each, callee)) for each in node.positions)
        return next(filter(None, found), {})

    def hook_assertion(self, choice: Node) -> None:
        """`assert` expands to a choice that has a call of a failure as one of its arms."""
        for arm in choice.children[1:]:
            call = arm.bare()
            if call.kind == "CALL_EXPR" and direct_callee(call) in FAILURES:
                if verdict := self.verdict_at(call):
                    check = self.check_table(verdict)
                    self.wrap({choice.children[0]: (f"(summa_check(summa_frame, {check}), ", ")"),
                               call: (f"(summa_fail(summa_frame, {check}), ", ")")})

    def hook_any_call(self, call: Node, variables: Variables) -> Wrapping:
        before, callee = self.point_at(call, variables), direct_callee(call)
        if callee and (verdict := self.verdict_at(call, callee)):
            before += f"summa_check(summa_frame, {self.check_table(verdict)}), "
        hooks = {} if callee in self.report.names else hook_call(self.tables, self.unit, call)
        opening, closing = hooks.pop(call, ("", ""))
        self.wrap(hooks)
        return (f"({before}{opening}", f"{closing})") if before else (opening, closing)

    def hook_values(self, node: Node, variables: Variables) -> list[Wrapping]:
        """An unknown that arises here is what a load or a call gives, or what a write leaves."""
        hooks, scope, notes = [], Scope(self.unit, self.name, variables), []
        for under, unknown in self.unknowns_at(node, "value").items():
            if gives(self.unit, node, expression_of(unknown) or ""):
                self.ledger.unknowns[under] = ""
                hooks.append(hook_value(node, under))
            elif (node.kind == "CALL_EXPR" or is_store(self.unit, node)) and not has_literal(node):
                notes += self.plan.values({under: unknown}, scope)
        for under in self.unknowns_at(node, "callee") if node.kind == "CALL_EXPR" else []:
            self.ledger.unknowns[under] = ""
            hooks.append(hook_cost(node, under))
        if notes:
            hooks.append(followed_by(node, self.visit_point(Point([], notes), scope)))
        return hooks

    def wrap(self, hooks: dict[Node, Wrapping]) -> None:
        for node, wrapping in hooks.items():
            self.pending.setdefault(node, []).append(wrapping)

    def hook(self, node: Node, variables: Variables) -> Wrapping:
        if node in self.loops:
            first = node.children[0]
            is_declaring = node.kind == "FOR_STMT" and first.kind == "DECL_STMT"
            self.hook_loop(node, variables | (declared_by(first) if is_declaring else {}))
        elif node.kind == "GOTO_STMT":
            self.hook_goto(node)
        elif node.kind == "RETURN_STMT" and node.children:
            self.wrap({node.children[0]: self.returning})
        elif node.kind in ("IF_STMT", "CONDITIONAL_OPERATOR") and self.verdicts:
            self.hook_assertion(node)
        elif node.kind == "CALL_EXPR":
            return self.hook_any_call(node, variables)
        self.wrap(hook_store(self.tables, self.unit, node))
        return hook_string(self.unit, node, self.report.families)

    def visit(self, node: Node, variables: Variables) -> None:
        if is_constant_part(node):
            return
        outer = self.pending.pop(node, []) + self.hook_values(node, variables)
        self.edits += [(node.start, before) for before, _ in outer]
        before, after = self.hook(node, variables)
        self.edits.append((node.start, before))
        for child in node.children[-1:] if node.kind == "CASE_STMT" else node.children:
            self.visit(child, variables)
            if child.kind in ("DECL_STMT", "VAR_DECL"):
                variables = variables | declared_by(child)
        self.edits += [(node.end, text) for text in (after, *(each for _, each in outer[::-1]))]

    def instrument(self) -> list[tuple[int, str]]:
        body = self.node.children[-1]
        self.visit(body, self.parameters)
        cycle = self.unit.cycle_of(self.name)
        table = self.plan.table(key("cycle", cycle) if cycle else 0, len(self.loops))
        opening = (f"{{ {self.result}const volatile void *const summa_roots[] = "
                   f"{addresses(self.plan.scope)}; SummaFrame *const summa_frame "
                   f"__attribute__((cleanup(summa_leave))) = summa_enter({table}, summa_roots, "
                   "__builtin_frame_address(0)); ")
        return [(body.start, opening), *self.edits, (body.end, "}")]


def declared_by(statement: Node) -> Variables:
    nodes = statement.children if statement.kind == "DECL_STMT" else [statement]
    return {each.cursor.spelling: each.cursor for each in nodes if each.kind == "VAR_DECL"}


def is_constant_part(node: Node) -> bool:
    """Code that is never run, where a hook would not compile."""
    if node.kind == "VAR_DECL":
        return bool(node.cursor.storage_class.name == "STATIC")
    if node.kind == "CALL_EXPR":
        return direct_callee(node) in ("__builtin_constant_p", "__builtin_object_size")
    return node.kind.endswith("_DECL") or node.kind == "STATIC_ASSERT"


def without_registers(unit: Unit, names: list[str]) -> bytearray:
    """A hook takes the address of a variable."""
    text = bytearray(unit.text)
    for node in (each for name in names for each in unit.functions[name].walk()):
        if node.kind in ("VAR_DECL", "PARM_DECL") and node.cursor.storage_class.name == "REGISTER":
            for token in node.cursor.get_tokens():
                if token.spelling == "register":
                    text[token.extent.start.offset:token.extent.end.offset] = b" " * len("register")
    return text


def instrument(report: Report, unit: Unit, stem: Path) -> bytes:
    """Also saves the file's ledger, and makes its counts, under the name of `stem`."""
    ledger, edits = Ledger(), []
    names = [name for name in unit.functions if (unit.file_of(name), name) in report.functions]
    for name in names:
        function, *others = report.functions[unit.file_of(name), name]
        ledger.functions.append((function["file"], name))
        if others:
            ledger.refusals += [(claim, "its function has other results in other files")
                                for each in (function, *others) for claim in claims_of(each)]
            function = function | {"cost": {"bound": None}, "recursion": None, "summary": [],
                                   "loops": []}
        edits += Instrumenter(report, ledger, unit, function).instrument()
    ledger.save(stem)
    opening = f"static SummaTally *summa_tallies;\n{ledger.tables.declarations()}"
    text, pieces, done = without_registers(unit, names), [HOOKS.read_bytes(), opening.encode()], 0
    for offset, addition in sorted(edits, key=lambda edit: edit[0]):
        pieces += [bytes(text[done:offset]), addition.encode()]
        done = offset
    counts = json.dumps(str(stem.with_suffix(".counts")), ensure_ascii=False)
    ending = (f"\n{ledger.tables.definitions()}"
              "__attribute__((constructor(101))) static void summa_start(void) {\n"
              f"  summa_tallies = summa_open({counts}, {len(ledger.checks)});\n}}\n")
    return b"".join([*pieces, bytes(text[done:]), ending.encode()])
