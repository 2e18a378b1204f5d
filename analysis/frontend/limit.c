// What a comment states of a loop's iterations, as an IR_LIMIT.
//
// Its arithmetic is kept apart from C's, which wraps. Only the values that it starts from are
// lowered as code, with no branch and no effect.
#include "comments.h"
#include "lower.h"

#include "summa/flow.h"

#include <string.h>

typedef struct {
  Lowerer *lowerer;
  IrExpressions values;
  const char *problem;
} Reading;

static const IrLimit *read_limit(Reading *reading, const Node *node);

static bool is_implicit_cast(const Node *node) {
  return node->kind == NODE_CAST && node->cursor.kind != CXCursor_CStyleCastExpr;
}

static const Node *as_written(const Node *node) {
  while (is_implicit_cast(node)) node = node->children[0];
  return node;
}

// Null unless it calls one of the functions that comments have.
static const char *function_of(const Node *node) {
  const char *name = node->kind == NODE_CALL && node->entity ? node->entity->symbol.name : "";
  size_t length = strlen(COMMENT_FUNCTION);
  return strncmp(name, COMMENT_FUNCTION, length) == 0 ? name + length : NULL;
}

// Why the node is not a plain reading of variables and memory, or null.
static const char *fault_in_reading(Arena *arena, const Node *node) {
  if (node->has_write) return "its expression must change nothing";
  bool is_plain = node->kind <= NODE_DEREFERENCE || node->kind == NODE_BINARY ||
                  (node->kind == NODE_UNARY && node->op != CXUnaryOperator_LNot);
  if (node->kind == NODE_CAST)
    is_plain = node->type->ir.kind == IR_POINTER || node->children[0]->type->ir.kind != IR_POINTER;
  if (node->kind == NODE_CALL && function_of(node))
    return string_format(arena, "`%s` cannot stand in a cast, an address, `%%` or a bit operation",
                         function_of(node));
  if (node->kind == NODE_CALL)
    return string_format(arena, COMMENT_CALLS,
                         node->entity ? node->entity->symbol.name : "a pointer");
  if (type_is(node->type, IR_OPAQUE)) return "its expression must have integers, not floats";
  if (!is_plain) return "its expression may only have values, arithmetic, `min`, `max` and `log2`";
  const char *fault = NULL;
  for (size_t i = 0; i < node->count && !fault; i++)
    fault = fault_in_reading(arena, node->children[i]);
  return fault;
}

static const IrLimit *limit_of(Reading *reading, IrLimit limit) {
  return arena_copy(reading->lowerer->arena, &limit, sizeof limit);
}

static const IrLimit *leaf(Reading *reading, Value value) {
  vector_push(reading->lowerer->arena, &reading->values, value);
  return limit_of(reading, (IrLimit){IR_LIMIT_VALUE, .argument = reading->values.count - 1});
}

static const IrLimit *number(Reading *reading, IrValue value) {
  return leaf(reading, fold_number(reading->lowerer->arena, value));
}

static const IrLimit *refused(Reading *reading, const char *problem) {
  if (!reading->problem) reading->problem = problem;
  return number(reading, 0);
}

static const IrLimit *combined(Reading *reading, IrLimitKind kind, const IrLimit *left,
                               const Node *right) {
  return limit_of(reading, (IrLimit){kind, .operands = {left, read_limit(reading, right)}});
}

static const IrLimit *read_value(Reading *reading, const Node *node) {
  const char *fault = fault_in_reading(reading->lowerer->scratch, node);
  if (!fault && !type_is(node->type, IR_INTEGER))
    fault = "its expression must be an integer; for a string, use `strlen`";
  return fault ? refused(reading, fault) : leaf(reading, lower_value(reading->lowerer, node));
}

static const IrLimit *read_length(Reading *reading, const Node *call) {
  Lowerer *lowerer = reading->lowerer;
  const Node *string = call->children[1];
  const Type *target = as_written(string)->type->target;
  const char *fault = fault_in_reading(lowerer->scratch, string);
  if (!fault && (!target || !target->is_character)) fault = "`strlen` needs a string";
  if (fault) return refused(reading, fault);
  IrInstruction length = ir_instruction(IR_STRLEN);
  length.operands[0] = lower_value(lowerer, as_written(string));
  length.site = new_site(lowerer, SITE_OTHER, string, NULL);
  length.target =
      new_temporary_of(lowerer, (IrType){IR_INTEGER, lowerer->function->pointer_bits, false});
  const char *name = spelling_of(lowerer, string);
  if (name) length.name = string_format(lowerer->arena, "strlen(%s)", name);
  put_instruction(lowerer, length);
  return leaf(reading, value_of_variable(lowerer, length.target));
}

static const IrLimit *read_call(Reading *reading, const Node *call, const char *function) {
  if (strcmp(function, "strlen") == 0) return read_length(reading, call);
  const IrLimit *limit = read_limit(reading, call->children[1]);
  if (strcmp(function, "log2") == 0)
    return limit_of(reading, (IrLimit){IR_LIMIT_LOG, .operands = {limit}});
  for (size_t i = 2; i < call->count; i++)
    limit = combined(reading, strcmp(function, "min") == 0 ? IR_LIMIT_MINIMUM : IR_LIMIT_MAXIMUM,
                     limit, call->children[i]);
  return limit;
}

static bool is_same(const Node *left, const Node *right) {
  left = as_written(left);
  right = as_written(right);
  bool is = left->kind == right->kind && left->op == right->op && left->count == right->count;
  if (is && left->kind == NODE_CONSTANT) return left->constant == right->constant;
  if (is && left->kind == NODE_NAME) return left->entity == right->entity;
  if (is && left->kind == NODE_MEMBER) is = strcmp(left->name, right->name) == 0;
  for (size_t i = 0; is && i < left->count; i++)
    is = !left->has_statement && is_same(left->children[i], right->children[i]);
  return is;
}

// What the usual `MIN` and `MAX` macros give.
static const IrLimit *read_choice(Reading *reading, const Node *node) {
  const Node *test = as_written(node->children[0]), *first = node->children[1];
  bool is_less = test->op == CXBinaryOperator_LT || test->op == CXBinaryOperator_LE;
  bool is_greater = test->op == CXBinaryOperator_GT || test->op == CXBinaryOperator_GE;
  for (size_t i = 0; test->kind == NODE_BINARY && (is_less || is_greater) && i < 2; i++)
    if (is_same(test->children[i], first) && is_same(test->children[!i], node->children[2]))
      return combined(reading, is_less == !i ? IR_LIMIT_MINIMUM : IR_LIMIT_MAXIMUM,
                      read_limit(reading, first), node->children[2]);
  return refused(reading, "it cannot choose with `?:`; use `min` or `max`");
}

static const IrLimit *read_shift(Reading *reading, const Node *node) {
  IrValue count;
  if (node_has_effects(node) || !cursor_evaluate(node->children[1]->cursor, &count) || count < 0 ||
      count > 100)
    return read_value(reading, node);
  const IrLimit *left = read_limit(reading, node->children[0]);
  return limit_of(reading,
                  (IrLimit){node->op == CXBinaryOperator_Shl ? IR_LIMIT_PRODUCT : IR_LIMIT_QUOTIENT,
                            .operands = {left, number(reading, (IrValue)1 << count)}});
}

static const IrLimit *read_quotient(Reading *reading, const Node *node) {
  const IrLimit *limit = combined(reading, IR_LIMIT_QUOTIENT,
                                  read_limit(reading, node->children[0]), node->children[1]);
  IrValue divisor;
  if (!ir_limit_is_whole(limit->operands[1])) return refused(reading, "it divides by a logarithm");
  if (!reading->problem && cursor_evaluate(node->children[1]->cursor, &divisor) && !divisor)
    return refused(reading, "it divides by zero");
  return limit;
}

static const IrLimit *read_binary(Reading *reading, const Node *node) {
  if (node->children[0]->type->target || node->children[1]->type->target)
    return read_value(reading, node);
  IrLimitKind kind;
  switch (node->op) {
  case CXBinaryOperator_Add: kind = IR_LIMIT_SUM; break;
  case CXBinaryOperator_Sub: kind = IR_LIMIT_DIFFERENCE; break;
  case CXBinaryOperator_Mul: kind = IR_LIMIT_PRODUCT; break;
  case CXBinaryOperator_Div: return read_quotient(reading, node);
  case CXBinaryOperator_Shl:
  case CXBinaryOperator_Shr: return read_shift(reading, node);
  case CXBinaryOperator_Rem:
  case CXBinaryOperator_And:
  case CXBinaryOperator_Or: return read_value(reading, node);
  case CXBinaryOperator_Xor: return refused(reading, "`^` is no power in C; write a product");
  default: return refused(reading, "its expression must be a count, not a comparison");
  }
  return combined(reading, kind, read_limit(reading, node->children[0]), node->children[1]);
}

static const IrLimit *read_limit(Reading *reading, const Node *node) {
  node = as_written(node);
  if (function_of(node)) return read_call(reading, node, function_of(node));
  if (node->kind == NODE_BINARY) return read_binary(reading, node);
  if (node->kind == NODE_CONDITIONAL) return read_choice(reading, node);
  if (node->kind == NODE_UNARY && node->op == CXUnaryOperator_Minus)
    return combined(reading, IR_LIMIT_DIFFERENCE, number(reading, 0), node->children[0]);
  return read_value(reading, node);
}

void lower_limit(Lowerer *lowerer, const Node *loop, IrSite site) {
  const Stated *stated = loop->stated;
  Reading reading = {.lowerer = lowerer};
  size_t first = current_block(lowerer)->instructions.count;
  IrInstruction limit = ir_instruction(IR_LIMIT);
  limit.site = site;
  limit.text = stated->comment->shown.text;
  limit.limit = stated->expression->height < IR_LIMIT_DEPTH / 2
                    ? read_limit(&reading, stated->expression)
                    : refused(&reading, "its expression is too long");
  if (reading.values.count >= IR_LIMIT_DEPTH / 2) refused(&reading, "its expression is too long");
  limit.call.arguments = reading.values;
  put_instruction(lowerer, limit);
  IrBlock *code = current_block(lowerer);
  for (size_t i = first; i < code->instructions.count; i++)
    code->instructions.items[i].is_stated = true;
  if (reading.problem) {
    code->instructions.count = first;
    refuse_comment(lowerer->parser, stated->comment, reading.problem);
  } else {
    vector_push(lowerer->scratch, &lowerer->limits,
                (LoweredLimit){stated->comment, site, loop->kind == NODE_LABEL});
  }
}

static bool has_limit(const IrBlock *block, IrSite site) {
  size_t count = block->instructions.count;
  return count && block->instructions.items[count - 1].opcode == IR_LIMIT &&
         block->instructions.items[count - 1].site == site;
}

static bool is_entered_past_limit(const IrFunction *function, IrLoopNest nest, const IrLoop *loop) {
  for (IrBlockId id = 0; id < function->blocks.count; id++) {
    const IrBlock *block = &function->blocks.items[id];
    if (!nest.innermost[id] || bitset_has(loop->blocks, id)) continue;
    for (size_t i = 0; i < ir_successor_count(block); i++)
      if (bitset_has(loop->blocks, block->successors[i]) && !has_limit(block, loop->site))
        return true;
  }
  return false;
}

static void remove_limit(IrFunction *function, IrSite site) {
  for (IrBlockId id = 0; id < function->blocks.count; id++) {
    IrBlock *block = &function->blocks.items[id];
    if (!has_limit(block, site)) continue;
    while (block->instructions.count &&
           block->instructions.items[block->instructions.count - 1].is_stated)
      block->instructions.count--;
  }
}

// A loop that cannot repeat under this configuration is no mistake.
void settle_limits(Lowerer *lowerer) {
  if (!lowerer->limits.count) return;
  Parser *parser = lowerer->parser;
  IrLoopNest nest = ir_find_loops(lowerer->scratch, lowerer->function);
  for (size_t i = 0; i < lowerer->limits.count; i++) {
    LoweredLimit limit = lowerer->limits.items[i];
    const IrLoop *loop = NULL;
    for (size_t k = 1; k < nest.loops.count; k++)
      if (nest.loops.items[k]->site == limit.site) loop = nest.loops.items[k];
    if (loop && !is_entered_past_limit(lowerer->function, nest, loop)) {
      UnitComment shown = limit.comment->shown;
      shown.problem = NULL;
      shown.function = (uint32_t)parser->unit->functions.count;
      shown.site = limit.site;
      vector_push(parser->arena, &parser->unit->comments, shown);
      continue;
    }
    remove_limit(lowerer->function, limit.site);
    if (loop) refuse_comment(parser, limit.comment, "a jump enters its loop without passing it");
    if (limit.is_on_label) refuse_comment(parser, limit.comment, "no loop starts at its label");
  }
}
