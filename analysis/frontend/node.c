// Questions about the nodes of a tree.
#include "tree.h"

bool node_has_effects(const Node *node) {
  return node->has_call || node->has_write || node->has_statement;
}

bool node_is_lvalue(const Node *node) {
  return node->kind >= NODE_STRING && node->kind <= NODE_LITERAL;
}

const Node *node_without_casts(const Node *node) {
  while (node->kind == NODE_CAST) node = node->children[0];
  return node;
}

Node *node_array_base(const Node *access) {
  Node *pointer = access->children[0];
  if (pointer->kind != NODE_CAST || pointer->children[0]->type->kind != TYPE_ARRAY) return NULL;
  return pointer->children[0];
}
