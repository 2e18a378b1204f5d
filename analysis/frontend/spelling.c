// Writes a short expression with no side effects as C, with normal spacing. It goes by the tree, so
// the layout of the source reaches no IR.
#include "lower.h"

#include <inttypes.h>

enum { LENGTH_LIMIT = 40, HEIGHT_LIMIT = 12 };

// How tightly an expression binds.
typedef enum { SUM, PRODUCT, PREFIX, POSTFIX } Binding;

static bool spell(Text *text, const Node *node, Binding least);

static const char *infix_of(const Node *node) {
  switch (node->op) {
  case CXBinaryOperator_Add: return " + ";
  case CXBinaryOperator_Sub: return " - ";
  case CXBinaryOperator_Mul: return " * ";
  case CXBinaryOperator_Div: return " / ";
  case CXBinaryOperator_Rem: return " % ";
  default: return NULL;
  }
}

static Binding binding_of(const Node *node) {
  if (node->kind == NODE_BINARY)
    return node->op == CXBinaryOperator_Add || node->op == CXBinaryOperator_Sub ? SUM : PRODUCT;
  return node->kind == NODE_DEREFERENCE || node->kind == NODE_ADDRESS ? PREFIX : POSTFIX;
}

static bool spell_call(Text *text, const Node *call) {
  if (!spell(text, call->children[0], POSTFIX)) return false;
  text_append(text, "(");
  for (size_t i = 1; i < call->count; i++) {
    if (i > 1) text_append(text, ", ");
    if (!spell(text, call->children[i], SUM)) return false;
  }
  text_append(text, ")");
  return true;
}

static bool spell_bare(Text *text, const Node *node) {
  switch (node->kind) {
  case NODE_CONSTANT:
    text_print(text, "%" PRId64, (int64_t)node->constant);
    return node->constant == (int64_t)node->constant;
  case NODE_NAME:
    if (node->entity->symbol.name) text_append(text, node->entity->symbol.name);
    return node->entity->symbol.name != NULL;
  case NODE_MEMBER:
    if (!node->name || !spell(text, node->children[0], POSTFIX)) return false;
    text_print(text, "%s%s", type_is(node->children[0]->type, IR_POINTER) ? "->" : ".", node->name);
    return true;
  case NODE_INDEX:
    if (!spell(text, node->children[0], POSTFIX)) return false;
    text_append(text, "[");
    if (!spell(text, node->children[1], SUM)) return false;
    text_append(text, "]");
    return true;
  case NODE_DEREFERENCE:
  case NODE_ADDRESS:
    text_append(text, node->kind == NODE_ADDRESS ? "&" : "*");
    return spell(text, node->children[0], PREFIX);
  case NODE_BINARY:
    if (!infix_of(node) || !spell(text, node->children[0], binding_of(node))) return false;
    text_append(text, infix_of(node));
    return spell(text, node->children[1], binding_of(node) + 1);
  case NODE_CALL: return spell_call(text, node);
  default: return false;
  }
}

static bool spell(Text *text, const Node *node, Binding least) {
  while (node->kind == NODE_CAST && node->cursor.kind != CXCursor_CStyleCastExpr)
    node = node->children[0];
  bool needs_brackets = binding_of(node) < least;
  if (needs_brackets) text_append(text, "(");
  if (!spell_bare(text, node)) return false;
  if (needs_brackets) text_append(text, ")");
  return text->length <= LENGTH_LIMIT;
}

const char *spelling_of(Lowerer *lowerer, const Node *node) {
  Text text = {.arena = lowerer->scratch};
  if (node->height > HEIGHT_LIMIT || !spell(&text, node, SUM)) return NULL;
  Span written = span_of_spelling(lowerer->parser, node->cursor);
  Span shown = span_of_extent(lowerer->parser, node->cursor);
  if (written.file != shown.file || written.begin != shown.begin) return NULL; // a macro's body
  return string_copy(lowerer->arena, text_string(&text));
}
