// Parses a model's script by recursive descent, and builds its IR on the way.
#include "script.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

enum { DEPTH_LIMIT = 64, TEXT_LIMIT = 1000 };

const IrExpression *script_fail(Script *script, const char *problem) {
  if (!script->problem) script->problem = problem;
  script->text = "";
  return number(script->arena, 0);
}

static const IrExpression *find_binding(const Script *script, const char *name) {
  for (size_t i = script->bindings.count; i-- > 0;)
    if (strcmp(script->bindings.items[i].name, name) == 0) return script->bindings.items[i].value;
  return NULL;
}

void script_bind_argument(Script *script, const char *name, size_t index) {
  IrExpressions arguments = script->call->call.arguments;
  if (index >= arguments.count) {
    script_fail(script, "the call has too few arguments");
    return;
  }
  vector_push(script->arena, &script->bindings, (Binding){name, arguments.items[index]});
  script->argument_count = index + 1;
}

const IrExpression *script_parameter(Script *script, const char *name) {
  const IrExpression *value = find_binding(script, name);
  if (!value)
    script_fail(script, string_format(script->arena, "`%s` is not among its parameters", name));
  return value;
}

IrType script_result_type(const Script *script) {
  IrVariableIds results = script->call->call.results;
  if (!results.count || results.items[0] == IR_NONE) return WIDE_TYPE;
  return script->function->variables.items[results.items[0]].type;
}

static bool accept(Script *script, const char *token) {
  script->text += strspn(script->text, " \t\n");
  size_t length = strlen(token);
  if (strncmp(script->text, token, length) != 0) return false;
  script->text += length;
  return true;
}

static const IrExpression *fail_here(Script *script, const char *wanted) {
  if (!*script->text)
    return script_fail(script, string_format(script->arena, "%s is missing at the end", wanted));
  return script_fail(script,
                     string_format(script->arena, "%s is missing at `%s`", wanted, script->text));
}

static void expect(Script *script, const char *token) {
  if (!accept(script, token)) fail_here(script, string_format(script->arena, "`%s`", token));
}

// Null if none comes next.
static const char *accept_name(Script *script) {
  accept(script, "");
  size_t length = 0;
  while (script->text[length] == '_' || isalpha((unsigned char)script->text[length]) ||
         (length && isdigit((unsigned char)script->text[length])))
    length++;
  script->text += length;
  return length ? string_format(script->arena, "%.*s", (int)length, script->text - length) : NULL;
}

static const IrExpression *conditional(Script *script);

static const IrExpression *call(Script *script, const char *name) {
  IrExpressions arguments = {0};
  if (!accept(script, ")")) {
    do vector_push(script->arena, &arguments, conditional(script));
    while (accept(script, ","));
    expect(script, ")");
  }
  return script->problem ? number(script->arena, 0) : script_act(script, name, arguments);
}

static const IrExpression *primary(Script *script) {
  if (accept(script, "(")) {
    const IrExpression *inner = conditional(script);
    expect(script, ")");
    return inner;
  }
  const char *text = script->text;
  if (isdigit((unsigned char)*text)) {
    char *end = NULL;
    IrValue value = strtoull(text, &end, 0);
    script->text = end;
    return number(script->arena, value);
  }
  if (text[0] == '\'' && text[1] && text[2] == '\'') {
    script->text += 3;
    return number(script->arena, text[1]);
  }
  const char *name = accept_name(script);
  if (!name) return fail_here(script, "a value");
  if (accept(script, "(")) return call(script, name);
  const IrExpression *value = script_parameter(script, name);
  if (value && value->type.kind == IR_OPAQUE) value = script_fail(script, "a value is no integer");
  return value ? value : number(script->arena, 0);
}

static const IrExpression *unary(Script *script) {
  Arena *arena = script->arena;
  if (++script->depth > DEPTH_LIMIT) script_fail(script, "it is nested too deeply");
  const IrExpression *value = NULL;
  if (accept(script, "-"))
    value = calculate(arena, number(arena, 0), IR_SUBTRACT, unary(script));
  else if (accept(script, "!"))
    value = compare(arena, unary(script), IR_EQUAL, number(arena, 0));
  else
    value = primary(script);
  script->depth--;
  return value;
}

typedef struct {
  const char *token;
  int precedence;
  IrOperator op;
  bool is_flipped;
} Infix;

// A token stands before those that are its prefixes.
static const Infix infixes[] = {
    {"||", 1, IR_BIT_OR, false},    {"&&", 2, IR_BIT_AND, false},    {"==", 3, IR_EQUAL, false},
    {"!=", 3, IR_NOT_EQUAL, false}, {"<=", 4, IR_LESS_EQUAL, false}, {">=", 4, IR_LESS_EQUAL, true},
    {"<", 4, IR_LESS, false},       {">", 4, IR_LESS, true},         {"+", 5, IR_ADD, false},
    {"-", 5, IR_SUBTRACT, false},   {"*", 6, IR_MULTIPLY, false},    {"/", 6, IR_DIVIDE, false},
};

static const IrExpression *truth(Arena *arena, const IrExpression *value) {
  bool is_truth =
      (value->op >= IR_EQUAL && value->op <= IR_SELECT && ir_same_type(value->type, TRUTH_TYPE));
  return is_truth ? value : compare(arena, value, IR_NOT_EQUAL, number(arena, 0));
}

static bool holds(IrOperator op, IrValue left, IrValue right) {
  switch (op) {
  case IR_BIT_AND: return left && right;
  case IR_BIT_OR: return left || right;
  case IR_EQUAL: return left == right;
  case IR_NOT_EQUAL: return left != right;
  case IR_LESS: return left < right;
  default: return left <= right;
  }
}

static const IrExpression *combine(Script *script, const Infix *infix, const IrExpression *left,
                                   const IrExpression *right) {
  Arena *arena = script->arena;
  IrOperator op = infix->op;
  if (op >= IR_BIT_AND && left->op == IR_CONSTANT && right->op == IR_CONSTANT)
    return number(arena, infix->is_flipped ? holds(op, right->constant, left->constant)
                                           : holds(op, left->constant, right->constant));
  if (op == IR_BIT_OR) return either(arena, left, truth(arena, right));
  if (op == IR_BIT_AND) return both(arena, left, truth(arena, right));
  if (op >= IR_EQUAL)
    return infix->is_flipped ? compare(arena, right, op, left) : compare(arena, left, op, right);
  if (op == IR_DIVIDE && (right->op != IR_CONSTANT || right->constant <= 0))
    return script_fail(script, "a divisor must be a positive number");
  if (op == IR_ADD && left->type.kind == IR_POINTER)
    return ir_operation(arena, op, left->type, false, left, right, NULL);
  IrValue product = 0;
  if (op == IR_MULTIPLY && left->op == IR_CONSTANT && right->op == IR_CONSTANT &&
      !__builtin_mul_overflow(left->constant, right->constant, &product))
    return number(arena, product);
  return calculate(arena, left, op, right);
}

static const IrExpression *binary(Script *script, int lowest) {
  const IrExpression *left = unary(script);
  for (;;) {
    const Infix *infix = NULL;
    for (size_t i = 0; !infix && i < sizeof infixes / sizeof *infixes; i++)
      if (infixes[i].precedence >= lowest && accept(script, infixes[i].token)) infix = &infixes[i];
    if (!infix) return left;
    left = combine(script, infix, left, binary(script, infix->precedence + 1));
  }
}

static const IrExpression *conditional(Script *script) {
  const IrExpression *condition = binary(script, 1);
  if (!accept(script, "?")) return condition;
  const IrExpression *then = conditional(script);
  expect(script, ":");
  const IrExpression *otherwise = conditional(script);
  if (then->type.kind == IR_POINTER) otherwise = converted(script->arena, otherwise, then->type);
  return choose(script->arena, condition, then, otherwise);
}

static void statement(Script *script) {
  const char *start = script->text;
  const char *name = accept_name(script);
  if (!name || !accept(script, "=")) {
    script->text = start;
    conditional(script);
    return;
  }
  script->sets_result = strcmp(name, "result") == 0;
  const IrExpression *value = conditional(script);
  script->sets_result = false;
  vector_push(script->arena, &script->bindings, (Binding){name, value});
}

void script_run(Script *script, const char *text) {
  script->text = text;
  while (accept(script, "") && *script->text) {
    statement(script);
    if (*script->text) expect(script, ";");
  }
}

const IrExpression *script_formula(Script *script, const char *text) {
  if (strlen(text) > TEXT_LIMIT) return script_fail(script, "a formula is too long");
  script->text = text;
  script->is_formula = true;
  const IrExpression *value = conditional(script);
  script->is_formula = false;
  return *script->text ? fail_here(script, "an operator") : value;
}

void script_finish(Script *script) {
  IrVariableIds results = script->call->call.results;
  if (!results.count || results.items[0] == IR_NONE) return;
  if (!find_binding(script, "result")) script_run(script, "result = lost()");
  const IrExpression *value = find_binding(script, "result");
  for (size_t i = script->block->instructions.count; value->op == IR_VARIABLE && i-- > 0;) {
    IrInstruction *each = &script->block->instructions.items[i];
    if (each->site != script->call->site) break;
    if (each->target == value->variable) each->name = script->call->name;
  }
  IrType type = script_result_type(script);
  if (value->type.kind != type.kind) script_fail(script, "the result has another type");
  // Under -fwrapv compilers let `abs` wrap too.
  bool is_exact = ir_same_type(value->type, WIDE_TYPE) && !script->function->signed_wraps;
  script_add(script, IR_ASSIGN, results.items[0],
             (is_exact ? narrowed : converted)(script->arena, value, type));
}
