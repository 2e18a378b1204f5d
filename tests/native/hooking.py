"""The text that goes round a store, a string or a call of outside code, to tell the runtime."""
from library import EFFECTS, NAMES, effect_term
from notation import last_name
from paths import ARRAYS, integer_type, target_type
from syntax import Node, Type, Unit, direct_callee, kind_of
from tables import INDIRECT_CALLS, Tables, key, spelling_key

Wrapping = tuple[str, str]  # before a node, and after it
VALUE = "(const volatile void *)(long)"
# These are no calls to Summa, or do not bear being wrapped.
NOT_CALLS = ("__builtin_", "__sync_", "__atomic_", "__c11_", "__VERIFIER_")
RETURN_TWICE = ("setjmp", "_setjmp", "sigsetjmp", "__sigsetjmp", "vfork", "alloca")


def type_of(node: Node) -> str:
    return kind_of(node.cursor.type.get_canonical())


def unary_sign(unit: Unit, node: Node) -> str:
    if node.kind != "UNARY_OPERATOR":
        return ""
    operand = node.children[0]
    sign = unit.text[node.start:operand.start] + unit.text[operand.end:node.end]
    return sign.decode().strip()


def binary_sign(unit: Unit, node: Node) -> str:
    if node.kind not in ("BINARY_OPERATOR", "COMPOUND_ASSIGNMENT_OPERATOR"):
        return ""
    return unit.text[node.children[0].end:node.children[1].start].decode().strip()


def path_text(unit: Unit, node: Node) -> str:
    """As a report would write it: with no casts, and a pointer that moves by its name alone."""
    node = node.bare()
    sign = unary_sign(unit, node) or binary_sign(unit, node)
    if node.kind == "MEMBER_REF_EXPR" and node.children:
        whole = node.children[0]
        joint = "->" if type_of(whole) == "POINTER" else "."
        return path_text(unit, whole) + joint + str(node.cursor.spelling)
    if node.kind == "UNARY_OPERATOR" and sign in ("*", "&"):
        return sign + path_text(unit, node.children[0])
    return path_text(unit, node.children[0]) if sign in ("++", "--", "+", "-") else \
        unit.spelling(node)


def store_table(tables: Tables, unit: Unit, target: Node) -> str:
    node, array, member = target.bare(), "", ""
    while node.kind in ("MEMBER_REF_EXPR", "ARRAY_SUBSCRIPT_EXPR") or unary_sign(unit, node) == "*":
        member = member or (node.cursor.spelling if node.kind == "MEMBER_REF_EXPR" else "")
        node = node.children[0].bare()
        if type_of(node) in ARRAYS:
            array = array or path_text(unit, node)
        elif type_of(node) != "RECORD":
            break
    return tables.define("SummaStore", *map(spelling_key, (path_text(unit, node), array, member,
                                                           path_text(unit, target))))


def write_table(tables: Tables, unit: Unit, pointer: Node) -> str:
    """For the library to write at `&x`, or in an array `x`, is to store to `x`."""
    pointer = pointer.bare()
    if unary_sign(unit, pointer) == "&":
        return store_table(tables, unit, pointer.children[0])
    if type_of(pointer) in ARRAYS:
        return store_table(tables, unit, pointer)
    text = path_text(unit, pointer)
    return tables.define("SummaStore", spelling_key(text), 0, 0, spelling_key(f"*{text}"))


def with_address(action: str) -> Wrapping:
    """Keeps an lvalue one."""
    return "(*({ __auto_type summa_p = &(", f"); {action}; summa_p; }}))"


def with_value(action: str) -> Wrapping:
    return " ({ __auto_type summa_v = (", f"); {action}; summa_v; }})"


def can_be_pointed_at(node: Node) -> bool:
    """A literal would not outlive the hook."""
    node = node.bare()
    is_bit_field = node.kind == "MEMBER_REF_EXPR" and node.cursor.referenced.is_bitfield()
    while node.kind == "MEMBER_REF_EXPR" and type_of(node.children[0]) == "RECORD":
        node = node.children[0].bare()
    return not is_bit_field and not has_literal(node) and node.kind not in (
        "CALL_EXPR", "CONDITIONAL_OPERATOR", "StmtExpr", "UNEXPOSED_EXPR")


def has_literal(node: Node) -> bool:
    return any(each.kind == "COMPOUND_LITERAL_EXPR" for each in node.walk())


def is_store(unit: Unit, node: Node) -> bool:
    return (node.kind == "COMPOUND_ASSIGNMENT_OPERATOR" or binary_sign(unit, node) == "="
            or unary_sign(unit, node) in ("++", "--"))


def hook_store(tables: Tables, unit: Unit, node: Node) -> dict[Node, Wrapping]:
    if not is_store(unit, node):
        return {}
    target = node.children[0]
    if target.bare().kind == "DECL_REF_EXPR" or not can_be_pointed_at(target):
        return {}
    store = store_table(tables, unit, target)
    return {target: with_address(f"summa_store(summa_p, sizeof *summa_p, {store})")}


def hook_string(unit: Unit, node: Node, families: set[str]) -> Wrapping:
    """Notes the length of a string of one of the families, as in `strlen(*.name)`."""
    if not families:
        return "", ""
    family = "[*]" if node.kind == "ARRAY_SUBSCRIPT_EXPR" or unary_sign(unit, node) == "*" else \
        node.cursor.spelling if node.kind == "MEMBER_REF_EXPR" else ""
    if family not in families:
        return "", ""
    target = target_type(node.cursor.type.get_canonical())
    if target is None or not can_be_pointed_at(node):
        return "", ""
    return with_address(f"summa_string(summa_frame, {key('longest', family)}, summa_p, "
                        f"{int(type_of(node) in ARRAYS)})")


def gives(unit: Unit, node: Node, expression: str) -> bool:
    """Whether it is the load or the call of that integer. A call may be named without its
    arguments, or by a macro. A call that returns a string gives its length."""
    if node.kind == "CALL_EXPR" and type_of(node) == "POINTER":
        return expression.startswith(f"strlen({direct_callee(node)}(")
    if node.kind not in ("CALL_EXPR", "MEMBER_REF_EXPR", "ARRAY_SUBSCRIPT_EXPR", "UNARY_OPERATOR",
                         "DECL_REF_EXPR") or integer_type(node.cursor.type) is None:
        return False
    if node.kind == "CALL_EXPR":
        function = expression.partition("(")[0]
        return expression.endswith(")") and (function not in ("strlen", "length")
                                             or function == direct_callee(node))
    is_load = node.kind != "UNARY_OPERATOR" or unary_sign(unit, node) == "*"
    return is_load and can_be_pointed_at(node) and spelling_key(expression) in (
        spelling_key(unit.spelling(node)), spelling_key(path_text(unit, node)))


def hook_cost(call: Node, under: int) -> Wrapping:
    before, after = followed_by(call, f"summa_value(summa_frame, {under}, summa_steps() - summa_s)")
    return f"({{ __int128 summa_s = summa_steps(); {before}", f"{after}; }})"


def followed_by(node: Node, action: str) -> Wrapping:
    if type_of(node) == "VOID":
        return "(", f", {action})"
    before, after = with_value(action)
    # The type of a bit-field cannot be a variable's.
    return (f"{before}+(", f"){after}") if integer_type(node.cursor.type) else (before, after)


def result_hook(result: Type) -> tuple[str, Wrapping]:
    """The declaration of a variable for a function's result, and what sets it at a `return`."""
    if kind_of(result) == "RECORD":
        return (f"char summa_result[{result.get_size()}] = {{0}}; ",
                with_value("__builtin_memcpy(summa_result, &summa_v, sizeof summa_v)"))
    integer = integer_type(result)
    name = integer.spelling if integer else "void *" if kind_of(result) == "POINTER" else ""
    if not name:
        return "", ("", "")
    return f"{name} summa_result = 0; ", (f" summa_result = ({name})(", ")")


def hook_value(node: Node, under: int) -> Wrapping:
    if type_of(node) == "POINTER":
        return with_value(f"summa_string(summa_frame, {under}, summa_v, 1)")
    if node.kind != "CALL_EXPR":
        return with_address(f"summa_value(summa_frame, {under}, *summa_p)")
    return with_value(f"summa_value(summa_frame, {under}, summa_v)")


def library_name(name: str) -> str:
    plain = name.removeprefix("__builtin_")
    return plain if plain in EFFECTS else name


def is_hooked_call(call: Node, name: str) -> bool:
    """A result that is a pointer may point into a literal, which would not outlive the hook."""
    return not (name.startswith(NOT_CALLS) or name in RETURN_TWICE
                or (type_of(call) == "POINTER" and has_literal(call)))


def callee_table(tables: Tables, unit: Unit, call: Node, name: str) -> str:
    effects, arguments = EFFECTS.get(name), call.children[1:]
    if effects and effects.written and NAMES.index(effects.written) >= len(arguments):
        effects = None  # another function of the same name
    shown = name or last_name(path_text(unit, call.children[0]))
    fields: list[object] = [spelling_key(shown), key("cost", shown), 0 if name else INDIRECT_CALLS]
    if effects:
        fields += [tables.term(effect_term(text) if text else None) for text in (
            effects.spent, effects.consumed, effects.written, effects.written_size)]
    if effects and effects.written:
        fields.append(write_table(tables, unit, arguments[NAMES.index(effects.written)]))
    return tables.define("SummaCallee", *fields)


def kept_as(slot: str, node: Node) -> Wrapping:
    """Records an argument, and hands it on as the parameter's type."""
    if type_of(node) == "POINTER":
        return f"(void *)({slot} = {VALUE}(", "))"
    integer = integer_type(node.cursor.type)
    if integer is None:
        return "", ""
    return f"({integer.spelling})(long)({slot} = {VALUE}({integer.spelling})(", "))"


def hook_call(tables: Tables, unit: Unit, call: Node) -> dict[Node, Wrapping]:
    name, state = library_name(direct_callee(call)), f"summa_call_{call.start}_{call.end}"
    if not is_hooked_call(call, name):
        return {}
    opening = (f"({{ SummaCall {state} = {{summa_frame, {callee_table(tables, unit, call, name)}}};"
               f" summa_begin_call(&{state}); ")
    ending = f"; summa_end_call(&{state}); "
    if type_of(call) == "VOID":
        hooks = {call: (opening, ending + "})")}
    else:
        is_scalar = type_of(call) == "POINTER" or integer_type(call.cursor.type)
        result = f"; {state}.values[SUMMA_ARGUMENTS] = {VALUE}summa_r" if is_scalar else ""
        hooks = {call: (opening + "__auto_type summa_r = ", result + ending + "summa_r; })")}
    if not name:
        hooks[call.children[0]] = ("({ __auto_type summa_f = (",
                                   f"); {state}.target = {VALUE}summa_f; summa_f; }})")
    for index, argument in enumerate(call.children[1:]):
        before, after = "", ""
        if name in EFFECTS and index < len(NAMES) - 1:
            before, after = kept_as(f"{state}.values[{index}]", argument)
        if any(each.kind == "CALL_EXPR" for each in argument.walk()) and not has_literal(argument):
            before += ("({ SummaCall *summa_c __attribute__((cleanup(summa_resume_call))) = "
                       f"summa_suspend_call(&{state}); (")
            after = "); })" + after
        hooks[argument] = before, after
    return hooks
