// Finds a write that keeps ahead of the walk that it is in, and so is bound to hit the string's
// end.
#include "promotion.h"

enum { CHAIN_LIMIT = 16, TERM_LIMIT = 4 };

// An address in the first round of the loops around it, as a sum.
typedef struct {
  const Node *terms[TERM_LIMIT];
  size_t count; // more than the limit if there are too many
  IrValue offset;
  const Node *cursor; // that the innermost of those loops moves
} Start;

static void add_term(const Places *places, Start *start, const Node *node, size_t depth) {
  if (node->kind == NODE_ZERO) return;
  bool is_sum =
      (node->kind == NODE_INDEX || node->kind == NODE_OPERATION) && node->key.parts[0] == IR_ADD;
  if (depth < CHAIN_LIMIT && node->first) {
    if (!start->cursor || node->birth > start->cursor->birth) start->cursor = node;
    start->offset += node->first_offset;
    add_term(places, start, node->first, depth + 1);
  } else if (depth < TERM_LIMIT && is_sum) {
    for (size_t i = 1; i <= 2; i++)
      add_term(places, start, places->nodes.items[node->key.parts[i]], depth + 1);
  } else if (start->count++ < TERM_LIMIT) {
    start->terms[start->count - 1] = node;
  }
}

static Start start_of(const Places *places, Value address) {
  Start start = {.offset = address.offset};
  add_term(places, &start, address.node, 0);
  return start;
}

static bool has_terms_of(const Start *whole, const Start *part) {
  size_t found = 0;
  for (size_t p = 0; p < part->count; p++)
    for (size_t w = 0; w < whole->count; w++) found += whole->terms[w] == part->terms[p];
  return found >= part->count;
}

bool runs_ahead(const Promotion *promotion, Value write, Value read, bool *are_related) {
  *are_related = false;
  if (!write.node || !read.node || write.is_vague || read.is_vague) return false;
  Start to = start_of(&promotion->places, write);
  Start from = start_of(&promotion->places, read);
  *are_related = to.cursor && from.cursor && to.count <= TERM_LIMIT && from.count <= TERM_LIMIT &&
                 has_terms_of(&to, &from);
  if (!*are_related) return false;
  bool is_faster = to.cursor->birth == from.cursor->birth && from.cursor->step > 0 &&
                   to.cursor->step > from.cursor->step;
  return is_faster || to.count > from.count || to.offset > from.offset;
}
