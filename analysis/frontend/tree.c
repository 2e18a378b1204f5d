// Copies a definition out of libclang, and names the constructs that libclang leaves unexposed.
#include "tree.h"

#include "comments.h"

#include <string.h>

typedef struct {
  Parser *parser;
  Arena *scratch; // for lists of cursors
  Entity *owner;
  size_t depth, node_count;
  Map labels; // their numbers, by location
  Nodes loops, assembly;
  bool needs_printing;
  const char *refusal;
  Entities statics; // that it has given an initializer
  // A comment whose loop is still to come, from the macro or the statement that starts at `under`.
  Comment *comment;
  CXCursor expression;
  Span under;
  Cursors repeated, declared; // the names that a marker declares, and those that its `for` does
} Builder;

static Node *build(Builder *builder, CXCursor cursor);

static Node *new_node(Builder *builder, NodeKind kind, CXCursor cursor, size_t capacity) {
  Parser *parser = builder->parser;
  if (++builder->node_count == MAX_NODES)
    builder->refusal = string_format(parser->arena, "has more than %d parts", MAX_NODES);
  Node *node = arena_new(parser->scratch, Node);
  node->kind = kind;
  node->cursor = cursor;
  node->type = type_of(parser, clang_getCursorType(cursor));
  if (capacity) node->children = arena_array(parser->scratch, Node *, capacity);
  node->has_call = kind == NODE_CALL || kind == NODE_ASSEMBLY;
  node->has_write = kind == NODE_ASSIGN || kind == NODE_UPDATE || kind == NODE_STEP ||
                    kind == NODE_ATOMIC || kind == NODE_NEXT_ARGUMENT;
  node->has_statement = kind >= NODE_BLOCK;
  node->has_name = kind == NODE_NAME || kind == NODE_LABEL_ADDRESS || kind >= NODE_BLOCK;
  return node;
}

static Node *adopt(Node *node, Node *child) {
  node->children[node->count++] = child;
  if (!child) return node;
  node->has_call |= child->has_call;
  node->has_write |= child->has_write;
  node->has_statement |= child->has_statement;
  node->has_name |= child->has_name;
  if (child->height >= node->height) node->height = child->height + 1;
  return node;
}

static Node *adopt_all(Builder *builder, Node *node, const CXCursor *children, size_t count) {
  for (size_t i = 0; i < count; i++) adopt(node, build(builder, children[i]));
  return node;
}

static Node *build_plain(Builder *builder, NodeKind kind, CXCursor cursor, Cursors children) {
  return adopt_all(builder, new_node(builder, kind, cursor, children.count), children.items,
                   children.count);
}

static Cursors code_among(Cursors children) {
  size_t kept = 0;
  for (size_t i = 0; i < children.count; i++)
    if (clang_isExpression(children.items[i].kind) || clang_isStatement(children.items[i].kind))
      children.items[kept++] = children.items[i];
  children.count = kept;
  return children;
}

static bool same_place(CXCursor left, CXCursor right) {
  return clang_equalLocations(clang_getCursorLocation(left), clang_getCursorLocation(right));
}

// Turns a node that has no effects into its value, if clang knows it. Clang truncates to 64 bits.
static Node *folded(Node *node) {
  IrValue value;
  if (node_has_effects(node) || !type_is(node->type, IR_INTEGER) || node->type->ir.bits > 64 ||
      !cursor_evaluate(node->cursor, &value))
    return node;
  *node =
      (Node){.kind = NODE_CONSTANT, .type = node->type, .cursor = node->cursor, .constant = value};
  return node;
}

static Node *build_name(Builder *builder, CXCursor cursor) {
  CXCursor declaration = clang_getCursorReferenced(cursor);
  for (size_t i = 0; i < builder->repeated.count && i < builder->declared.count; i++)
    if (clang_equalCursors(declaration, builder->repeated.items[i]))
      declaration = builder->declared.items[i];
  if (declaration.kind != CXCursor_VarDecl && declaration.kind != CXCursor_ParmDecl &&
      declaration.kind != CXCursor_FunctionDecl)
    return folded(new_node(builder, NODE_UNKNOWN, cursor, 0));
  Node *node = new_node(builder, NODE_NAME, cursor, 0);
  node->entity = entity_of(builder->parser, declaration, builder->owner);
  if (declaration.kind == CXCursor_ParmDecl) node->type = node->entity->type;
  return node;
}

static const char *field_name(Builder *builder, CXCursor reference) {
  return cursor_proper_name(builder->parser->scratch, clang_getCursorReferenced(reference));
}

// libclang shows only some of the steps through anonymous members, so none is kept.
static Node *build_member(Builder *builder, CXCursor cursor, Cursors children) {
  const char *name = field_name(builder, cursor);
  if (!name) return build(builder, children.items[0]);
  Node *node = build_plain(builder, NODE_MEMBER, cursor, children);
  node->name = name;
  return node;
}

static Node *build_index(Builder *builder, CXCursor cursor, Cursors children) {
  Node *node = build_plain(builder, NODE_INDEX, cursor, children);
  Node *first = node->children[0], *second = node->children[1];
  if (type_is(second->type, IR_POINTER)) {
    node->children[0] = second;
    node->children[1] = first;
  }
  if (type_is(node->children[0]->type, IR_POINTER))
    node->type = node->children[0]->type->target;
  else
    node->kind = NODE_PART;
  return node;
}

static Node *build_unary(Builder *builder, CXCursor cursor, Cursors children) {
  enum CXUnaryOperatorKind op = clang_getCursorUnaryOperatorKind(cursor);
  if (op == CXUnaryOperator_Extension) return build(builder, children.items[0]);
  NodeKind kind = op <= CXUnaryOperator_PreDec                               ? NODE_STEP
                  : op == CXUnaryOperator_AddrOf                             ? NODE_ADDRESS
                  : op == CXUnaryOperator_Deref                              ? NODE_DEREFERENCE
                  : op == CXUnaryOperator_Real || op == CXUnaryOperator_Imag ? NODE_PART
                                                                             : NODE_UNARY;
  Node *node = build_plain(builder, kind, cursor, children);
  node->op = op;
  const Type *operand = node->children[0]->type;
  if (kind == NODE_DEREFERENCE && operand->target) node->type = operand->target;
  if (op == CXUnaryOperator_Real && !type_is(operand, IR_OPAQUE)) return node->children[0];
  return node;
}

static Node *build_binary(Builder *builder, CXCursor cursor, Cursors children) {
  enum CXBinaryOperatorKind op = clang_getCursorBinaryOperatorKind(cursor);
  NodeKind kind = op == CXBinaryOperator_LAnd     ? NODE_AND
                  : op == CXBinaryOperator_LOr    ? NODE_OR
                  : op == CXBinaryOperator_Comma  ? NODE_COMMA
                  : op == CXBinaryOperator_Assign ? NODE_ASSIGN
                  : op > CXBinaryOperator_Assign  ? NODE_UPDATE
                                                  : NODE_BINARY;
  Node *node = build_plain(builder, kind, cursor, children);
  node->op = op;
  return node;
}

// The children before the operand are the expressions in the type, evaluated only if it varies.
static Node *build_cast(Builder *builder, NodeKind kind, CXCursor cursor, Cursors children) {
  Node *node = new_node(builder, kind, cursor, children.count);
  adopt(node, build(builder, children.items[children.count - 1]));
  if (node->type->is_varying) adopt_all(builder, node, children.items, children.count - 1);
  if (kind == NODE_LITERAL) node->has_name = true;
  return node;
}

static Node *build_call(Builder *builder, CXCursor cursor, Cursors children) {
  Node *node = build_plain(builder, NODE_CALL, cursor, children);
  const Node *callee = node->children[0];
  while (callee->kind == NODE_ADDRESS || callee->kind == NODE_DEREFERENCE ||
         (callee->kind == NODE_CAST && callee->children[0]->type->kind == TYPE_FUNCTION))
    callee = callee->children[0];
  if (callee->kind == NODE_NAME && callee->entity->kind == ENTITY_FUNCTION) {
    node->entity = callee->entity;
    node->children[0] = (Node *)callee;
  }
  return node;
}

static Node *build_size(Builder *builder, CXCursor cursor, Cursors all) {
  Node *node = folded(new_node(builder, NODE_SIZE, cursor, all.count));
  if (node->kind == NODE_CONSTANT) return node;
  // The lengths in a written type are integers, so one child of array type is the whole operand.
  node->measured =
      type_of(builder->parser, clang_getCursorType(all.count == 1 ? all.items[0] : cursor));
  node->has_name = true;
  Cursors children = code_among(all);
  return adopt_all(builder, node, children.items, children.count);
}

// The chosen arm of a _Generic is among those that have the type of the whole.
static Node *build_generic(Builder *builder, CXCursor cursor, Cursors children) {
  CXType type = clang_getCursorType(cursor);
  size_t kept = 0;
  for (size_t i = children.count > 1; i < children.count; i++)
    if (clang_equalTypes(clang_getCursorType(children.items[i]), type))
      children.items[kept++] = children.items[i];
  children.count = kept;
  if (kept == 1) return build(builder, children.items[0]);
  Node *node = build_plain(builder, kept ? NODE_CHOICE : NODE_UNKNOWN, cursor, children);
  if (kept) node->type = node->children[0]->type;
  return folded(node);
}

static Node *build_designated(Builder *builder, CXCursor cursor, Cursors all) {
  Node *node = new_node(builder, NODE_DESIGNATED, cursor, all.count);
  for (size_t i = 0; i < all.count; i++) {
    if (all.items[i].kind != CXCursor_MemberRef) {
      Node *child = build(builder, all.items[i]);
      CXCursor written = all.items[i];
      if (i + 1 < all.count) folded(child)->cursor = written;
      adopt(node, child);
    } else if (field_name(builder, all.items[i])) {
      Node *field = new_node(builder, NODE_FIELD, all.items[i], 0);
      field->name = field_name(builder, all.items[i]);
      adopt(node, field);
    }
  }
  return node;
}

static Node *build_list(Builder *builder, CXCursor cursor, Cursors children) {
  Node *node = new_node(builder, NODE_LIST, cursor, children.count);
  for (size_t i = 0; i < children.count; i++) {
    CXCursor child = children.items[i];
    bool is_designated =
        child.kind == CXCursor_UnexposedExpr && clang_getCursorType(child).kind == CXType_Void;
    adopt(node, is_designated
                    ? build_designated(builder, child, cursor_children(builder->scratch, child))
                    : build(builder, child));
  }
  return node;
}

static bool is_va_list(Builder *builder, CXCursor cursor) {
  Arena *arena = builder->parser->scratch;
  return strstr(cursor_string(arena, clang_getTypeSpelling(clang_getCursorType(cursor))),
                "va_list");
}

// An implicit cast is told from the rest by standing exactly where its one child stands.
static Node *build_unexposed(Builder *builder, CXCursor cursor, Cursors all) {
  Parser *parser = builder->parser;
  size_t written_count = all.count;
  bool names_member = false;
  for (size_t i = 0; i < all.count; i++) names_member |= all.items[i].kind == CXCursor_MemberRef;
  Cursors children = code_among(all);
  if (!children.count || names_member)
    return folded(build_plain(builder, NODE_UNKNOWN, cursor, children));
  CXCursor first = children.items[0], last = children.items[children.count - 1];
  const Type *first_type = type_of(parser, clang_getCursorType(first));
  const Type *type = type_of(parser, clang_getCursorType(cursor));
  if (written_count == 1 && same_place(cursor, first)) {
    if (first.kind == CXCursor_StringLiteral && type == first_type) return build(builder, first);
    bool is_part = first_type->is_vector;
    bool is_far_part = type_is(first_type, IR_POINTER) && first_type->target->is_vector &&
                       type->ir.kind != IR_POINTER && type->ir.bits > 1;
    return build_plain(builder, is_part || is_far_part ? NODE_PART : NODE_CAST, cursor, children);
  }
  if (children.count == 4 && same_place(first, children.items[1]))
    return adopt(adopt(new_node(builder, NODE_ELVIS, cursor, 2), build(builder, first)),
                 build(builder, last));
  IrValue choice;
  if (children.count == 3 && type_is(first_type, IR_INTEGER) && cursor_evaluate(first, &choice))
    return build(builder, children.items[choice ? 1 : 2]);
  if (is_va_list(builder, last))
    return adopt(new_node(builder, NODE_NEXT_ARGUMENT, cursor, 1), build(builder, last));
  Node *node = folded(build_plain(builder, NODE_UNKNOWN, cursor, children));
  if (node->kind == NODE_UNKNOWN && first_type->ir.kind == IR_POINTER) {
    node->kind = NODE_ATOMIC;
    node->has_write = true;
  }
  return node;
}

static Node *with_label(Builder *builder, Node *node, CXCursor label) {
  unsigned place = clang_getCursorLocation(label).int_data;
  if (!map_get_index(&builder->labels, place, &node->label)) {
    node->label = builder->owner->label_count++;
    map_put_index(builder->parser->scratch, &builder->labels, place, node->label);
  }
  return node;
}

static Node *build_label_use(Builder *builder, NodeKind kind, CXCursor cursor, Cursors all) {
  Node *node = with_label(builder, new_node(builder, kind, cursor, 0),
                          clang_getCursorReferenced(all.items[0]));
  Entity *owner = builder->owner;
  bool is_listed = kind != NODE_LABEL_ADDRESS;
  for (size_t i = 0; i < owner->taken_labels.count && !is_listed; i++)
    is_listed = owner->taken_labels.items[i] == node->label;
  if (!is_listed) vector_push(builder->parser->scratch, &owner->taken_labels, node->label);
  return node;
}

static Node *build_declaration(Builder *builder, CXCursor cursor) {
  Parser *parser = builder->parser;
  bool is_variable = cursor.kind == CXCursor_VarDecl || cursor.kind == CXCursor_ParmDecl;
  Entity *entity = is_variable ? entity_of(parser, cursor, builder->owner) : NULL;
  const Type *type = type_of(parser, clang_getCursorType(cursor));
  Cursors lengths = {0};
  if (type->is_varying) lengths = code_among(cursor_children(builder->scratch, cursor));
  CXCursor initializer = cursor.kind == CXCursor_VarDecl
                             ? clang_Cursor_getVarDeclInitializer(cursor)
                             : clang_getNullCursor();
  Node *value = clang_Cursor_isNull(initializer) ? NULL : build(builder, initializer);
  if (value && lengths.count) lengths.count--;
  if (entity && entity->kind != ENTITY_LOCAL) {
    if (value) entity->tree = value;
    if (value) vector_push(builder->scratch, &builder->statics, entity);
    value = NULL;
    entity = NULL;
  }
  if (entity && entity->escapes && !entity->cleanup && !builder->refusal)
    builder->refusal = "has a cleanup function that is not declared at file scope";
  Node *node = new_node(builder, NODE_DECLARATION, cursor, lengths.count + 1);
  node->entity = entity;
  node->has_call = entity && entity->cleanup;
  return adopt_all(builder, adopt(node, value), lengths.items, lengths.count);
}

static Node *build_declarations(Builder *builder, CXCursor cursor, Cursors all) {
  Node *node = new_node(builder, NODE_SEQUENCE, cursor, all.count);
  for (size_t i = 0; i < all.count; i++)
    if (all.items[i].kind == CXCursor_VarDecl || all.items[i].kind == CXCursor_TypedefDecl)
      adopt(node, build_declaration(builder, all.items[i]));
  return node;
}

// A `for` with only some of its three parts is completed from the printed function.
static Node *build_loop(Builder *builder, CXCursor cursor, Cursors children) {
  Node *node = new_node(builder, NODE_LOOP, cursor, 4);
  if (cursor.kind == CXCursor_WhileStmt) {
    adopt(adopt(node, NULL), build(builder, children.items[0]));
    return adopt(adopt(node, NULL), build(builder, children.items[1]));
  }
  vector_push(builder->parser->scratch, &builder->loops, node);
  builder->needs_printing |= children.count == 2 || children.count == 3;
  adopt_all(builder, node, children.items, children.count - 1);
  while (node->count < 3) adopt(node, NULL);
  return adopt(node, build(builder, children.items[children.count - 1]));
}

static Node *build_case(Builder *builder, CXCursor cursor, Cursors children) {
  Node *node = build_plain(builder, NODE_CASE, cursor, children);
  for (size_t i = 0; i + 1 < node->count; i++)
    if (node->children[i]->kind != NODE_CONSTANT) folded(node->children[i]);
  return node;
}

static Node *build_statement(Builder *builder, CXCursor cursor, Cursors all) {
  if (cursor.kind == CXCursor_DeclStmt) return build_declarations(builder, cursor, all);
  if (cursor.kind == CXCursor_GotoStmt) return build_label_use(builder, NODE_GOTO, cursor, all);
  Cursors children = code_among(all);
  switch (cursor.kind) {
  case CXCursor_CompoundStmt: return build_plain(builder, NODE_BLOCK, cursor, children);
  case CXCursor_IfStmt: return build_plain(builder, NODE_IF, cursor, children);
  case CXCursor_WhileStmt:
  case CXCursor_ForStmt: return build_loop(builder, cursor, children);
  case CXCursor_DoStmt: return build_plain(builder, NODE_DO, cursor, children);
  case CXCursor_SwitchStmt: return build_plain(builder, NODE_SWITCH, cursor, children);
  case CXCursor_CaseStmt:
  case CXCursor_DefaultStmt: return build_case(builder, cursor, children);
  case CXCursor_LabelStmt:
    return with_label(builder, build_plain(builder, NODE_LABEL, cursor, children), cursor);
  case CXCursor_IndirectGotoStmt: return build_plain(builder, NODE_COMPUTED_GOTO, cursor, children);
  case CXCursor_BreakStmt: return new_node(builder, NODE_BREAK, cursor, 0);
  case CXCursor_ContinueStmt: return new_node(builder, NODE_CONTINUE, cursor, 0);
  case CXCursor_ReturnStmt: return build_plain(builder, NODE_RETURN, cursor, children);
  case CXCursor_GCCAsmStmt:
  case CXCursor_MSAsmStmt: {
    Node *node = build_plain(builder, NODE_ASSEMBLY, cursor, children);
    vector_push(builder->parser->scratch, &builder->assembly, node);
    builder->needs_printing = true;
    return node;
  }
  case CXCursor_NullStmt: return new_node(builder, NODE_SEQUENCE, cursor, 0);
  default:
    // What is unexposed and has one child is a statement with an attribute.
    if (cursor.kind == CXCursor_UnexposedStmt && children.count == 1)
      return build(builder, children.items[0]);
    builder->refusal = "holds a statement that is not C, such as an OpenMP directive";
    return new_node(builder, NODE_SEQUENCE, cursor, 0);
  }
}

static Node *build_operation(Builder *builder, CXCursor cursor, Cursors all) {
  if (cursor.kind == CXCursor_UnexposedExpr) return build_unexposed(builder, cursor, all);
  if (cursor.kind == CXCursor_UnaryExpr) return build_size(builder, cursor, all);
  if (cursor.kind == CXCursor_AddrLabelExpr)
    return build_label_use(builder, NODE_LABEL_ADDRESS, cursor, all);
  Cursors children = code_among(all);
  if (cursor.kind == CXCursor_InitListExpr) return build_list(builder, cursor, children);
  if (!children.count) return folded(new_node(builder, NODE_UNKNOWN, cursor, 0));
  switch (cursor.kind) {
  case CXCursor_ParenExpr: return build(builder, children.items[0]);
  case CXCursor_MemberRefExpr: return build_member(builder, cursor, children);
  case CXCursor_ArraySubscriptExpr: return build_index(builder, cursor, children);
  case CXCursor_UnaryOperator: return build_unary(builder, cursor, children);
  case CXCursor_BinaryOperator:
  case CXCursor_CompoundAssignOperator: return build_binary(builder, cursor, children);
  case CXCursor_ConditionalOperator:
    return build_plain(builder, NODE_CONDITIONAL, cursor, children);
  case CXCursor_CStyleCastExpr: return build_cast(builder, NODE_CAST, cursor, children);
  case CXCursor_CompoundLiteralExpr: return build_cast(builder, NODE_LITERAL, cursor, children);
  case CXCursor_CallExpr: return build_call(builder, cursor, children);
  case CXCursor_StmtExpr: return build_plain(builder, NODE_STATEMENTS, cursor, children);
  case CXCursor_GenericSelectionExpr: return build_generic(builder, cursor, children);
  default: return build_plain(builder, NODE_UNKNOWN, cursor, children);
  }
}

static Node *build_expression(Builder *builder, CXCursor cursor) {
  switch (cursor.kind) {
  case CXCursor_IntegerLiteral:
  case CXCursor_CharacterLiteral: return folded(new_node(builder, NODE_UNKNOWN, cursor, 0));
  case CXCursor_FloatingLiteral:
  case CXCursor_ImaginaryLiteral: return new_node(builder, NODE_OPAQUE, cursor, 0);
  case CXCursor_StringLiteral: return new_node(builder, NODE_STRING, cursor, 0);
  case CXCursor_DeclRefExpr: return build_name(builder, cursor);
  default: break;
  }
  Node *node = build_operation(builder, cursor, cursor_children(builder->scratch, cursor));
  // libclang gives a parameter that was written as an array, and each value computed from it, the
  // array's type. Only an lvalue can really be an array.
  if (!node_is_lvalue(node) && node->kind != NODE_CHOICE && node->kind != NODE_LIST)
    node->type = type_decayed(builder->parser, node->type);
  // Arithmetic on floats that are all constants gives a known integer.
  if (!node->has_name && node->count && type_is(node->children[0]->type, IR_OPAQUE)) folded(node);
  return node;
}

static CXCursor child_of(Builder *builder, CXCursor cursor, bool is_last) {
  Cursors children = cursor_children(builder->scratch, cursor);
  return children.count ? children.items[is_last ? children.count - 1 : 0] : clang_getNullCursor();
}

static Span start_of(Builder *builder, CXCursor cursor) {
  return span_of_expansion(builder->parser, clang_getCursorExtent(cursor));
}

static void drop_comment(Builder *builder, const char *problem) {
  if (builder->comment) refuse_comment(builder->parser, builder->comment, problem);
  builder->comment = NULL;
}

// Takes the comment out of a marker, and gives the statement under it. Other cursors stay.
static CXCursor past_marker(Builder *builder, CXCursor cursor) {
  if (cursor.kind != CXCursor_IfStmt) return cursor;
  CXCursor block = child_of(builder, cursor, false);
  while (clang_isExpression(block.kind)) block = child_of(builder, block, true);
  CXCursor call = child_of(builder, block, true);
  IrValue number;
  if (block.kind != CXCursor_CompoundStmt || call.kind != CXCursor_CallExpr ||
      strcmp(cursor_string(builder->scratch, clang_getCursorSpelling(call)), COMMENT_MARKER) != 0 ||
      !cursor_evaluate(clang_Cursor_getArgument(call, 0), &number) || number < 0 ||
      number >= builder->parser->comments.count)
    return cursor;
  CXCursor statement = child_of(builder, cursor, true), start = child_of(builder, block, false);
  drop_comment(builder, "its loop has another `iterations` comment");
  builder->comment = builder->parser->comments.items[number];
  builder->comment->is_compiled = true;
  builder->expression = clang_Cursor_getArgument(call, 1);
  // A pragma makes a statement around its loop.
  builder->under = start_of(builder, statement.kind == CXCursor_UnexposedStmt
                                         ? child_of(builder, statement, true)
                                         : statement);
  builder->repeated =
      start.kind == CXCursor_DeclStmt ? cursor_children(builder->scratch, start) : (Cursors){0};
  return past_marker(builder, statement);
}

static bool is_loop(Builder *builder, CXCursor cursor) {
  IrValue test;
  if (cursor.kind == CXCursor_DoStmt)
    return !cursor_evaluate(child_of(builder, cursor, true), &test) || test;
  return cursor.kind == CXCursor_ForStmt || cursor.kind == CXCursor_WhileStmt;
}

// What the comment at hand states, if the statement is its loop.
static const Stated *take_comment(Builder *builder, CXCursor cursor) {
  bool is_label = cursor.kind == CXCursor_LabelStmt;
  if (!builder->comment || !(is_label || is_loop(builder, cursor))) return NULL;
  Span start = start_of(builder, cursor);
  if (start.file != builder->under.file || start.begin != builder->under.begin) {
    drop_comment(builder, "it must stand directly over a loop");
    return NULL;
  }
  if (is_label && is_loop(builder, child_of(builder, cursor, true))) {
    builder->under = start_of(builder, child_of(builder, cursor, true));
    return NULL;
  }
  Stated *stated = arena_new(builder->parser->scratch, Stated);
  stated->comment = builder->comment;
  builder->comment = NULL;
  builder->declared = cursor_children(builder->scratch, child_of(builder, cursor, false));
  stated->expression = build(builder, builder->expression);
  builder->repeated.count = 0;
  return stated;
}

static Node *build(Builder *builder, CXCursor cursor) {
  if (builder->depth == MAX_NESTING)
    builder->refusal =
        string_format(builder->parser->arena, "is nested more than %d levels deep", MAX_NESTING);
  if (builder->refusal) return new_node(builder, NODE_UNKNOWN, cursor, 0);
  builder->depth++;
  if (builder->parser->comments.count) cursor = past_marker(builder, cursor);
  const Stated *stated = take_comment(builder, cursor);
  Node *node = clang_isExpression(cursor.kind)
                   ? build_expression(builder, cursor)
                   : build_statement(builder, cursor, cursor_children(builder->scratch, cursor));
  if (stated) node->stated = stated;
  builder->depth--;
  return node;
}

static void build_function(Builder *builder, Entity *function) {
  Parser *parser = builder->parser;
  int count = clang_Cursor_getNumArguments(function->cursor);
  for (int i = 0; i < count; i++)
    vector_push(parser->scratch, &function->parameters,
                build_declaration(builder, clang_Cursor_getArgument(function->cursor, i)));
  Cursors children = cursor_children(builder->scratch, function->cursor);
  if (!children.count || children.items[children.count - 1].kind != CXCursor_CompoundStmt) {
    builder->refusal = "has no body that can be read";
    return;
  }
  function->tree = build(builder, children.items[children.count - 1]);
  drop_comment(builder, "it must stand directly over a loop");
  if (!builder->refusal && builder->needs_printing &&
      !read_printed_statements(parser, function->cursor, builder->loops, builder->assembly))
    builder->refusal = "has a `for` whose parts cannot be told apart";
  if (!builder->refusal && function->taken_labels.count)
    settle_labels(builder->scratch, function, builder->statics);
}

void tree_build(Parser *parser, Entity *definition) {
  Builder builder = {.parser = parser, .scratch = arena_create(), .owner = definition};
  if (definition->kind == ENTITY_FUNCTION)
    build_function(&builder, definition);
  else
    build_declaration(&builder, definition->cursor);
  arena_destroy(builder.scratch);
  if (!builder.refusal) return;
  definition->tree = NULL;
  definition->is_spoiled = true;
  suspect_names_in(parser, definition->cursor);
  entity_refuse(parser, definition, builder.refusal);
}
