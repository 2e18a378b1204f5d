// What an expression or a function may read and write, roughly. It serves one question: whether the
// order in which two operands are evaluated can matter.
#include "tree.h"

typedef struct {
  Parser *parser;
  Effects effects;
  Bitset watched;
  size_t touches, writers; // of what is watched
  bool is_summary;         // of a whole function, whose own locals no caller sees
  bool grew;
} Survey;

Effects effects_create(Parser *parser) {
  size_t limit = parser->globals.count + 1;
  return (Effects){bitset_create(parser->scratch, limit), bitset_create(parser->scratch, limit)};
}

static void add_effects(Survey *survey, Effects more, bool writes) {
  survey->grew |= bitset_unite(survey->effects.reads, more.reads);
  if (writes) survey->grew |= bitset_unite(survey->effects.writes, more.writes);
  bool reads_watched = false, writes_watched = false;
  for (size_t i = 0; i < survey->watched.limit && !writes_watched; i++) {
    if (!bitset_has(survey->watched, i)) continue;
    reads_watched |= bitset_has(more.reads, i);
    writes_watched = writes && bitset_has(more.writes, i);
  }
  survey->touches += reads_watched || writes_watched;
  survey->writers += writes_watched;
}

static void add_variable(Survey *survey, const Entity *entity, bool writes) {
  if (entity->kind == ENTITY_LOCAL ? survey->is_summary || !entity->escapes
                                   : entity->kind == ENTITY_FUNCTION || entity->symbol.is_read_only)
    return;
  Bitset set = writes ? survey->effects.writes : survey->effects.reads;
  survey->grew |= !bitset_has(set, entity->index);
  survey->touches += bitset_has(survey->watched, entity->index);
  survey->writers += writes && bitset_has(survey->watched, entity->index);
  bitset_add(set, entity->index);
}

static void survey_value(Survey *survey, const Node *node);

static void survey_children(Survey *survey, const Node *node, size_t first) {
  for (size_t i = first; i < node->count; i++) survey_value(survey, node->children[i]);
}

typedef enum { ACCESS_NONE, ACCESS_READ, ACCESS_WRITE } AccessKind;

static void survey_place(Survey *survey, const Node *node, AccessKind kind) {
  if (node->kind == NODE_NAME) {
    if (kind != ACCESS_NONE) add_variable(survey, node->entity, kind == ACCESS_WRITE);
    return;
  }
  if (node->kind == NODE_CHOICE) {
    for (size_t i = 0; i < node->count; i++) survey_place(survey, node->children[i], kind);
    return;
  }
  if (!node_is_lvalue(node) || node->kind == NODE_LITERAL || node->kind == NODE_STRING) {
    if (node_is_lvalue(node))
      survey_children(survey, node, 0);
    else
      survey_value(survey, node);
    return;
  }
  const Node *base = node->children[0];
  if (type_is(base->type, IR_POINTER) && !node_array_base(node)) {
    survey_value(survey, base);
    if (kind != ACCESS_NONE) add_effects(survey, survey->parser->indirect, kind == ACCESS_WRITE);
  } else {
    survey_place(survey, type_is(base->type, IR_POINTER) ? node_array_base(node) : base, kind);
  }
  survey_children(survey, node, 1);
}

// A function of the system changes the program's memory only by way of the pointers that it gets.
static void survey_call(Survey *survey, const Node *call) {
  const Entity *callee = call->entity;
  survey_children(survey, call, callee != NULL);
  if (callee && callee->role >= ROLE_ASSERT && callee->role <= ROLE_UNREADABLE) return;
  if (callee && callee->tree && !callee->is_weak) {
    add_effects(survey, callee->effects, true);
    return;
  }
  if (callee && (callee->is_system || callee->role == ROLE_BUILTIN)) {
    bool gets_pointer = false;
    for (size_t i = 1; i < call->count; i++)
      gets_pointer |= call->children[i]->type->ir.kind == IR_POINTER;
    if (!gets_pointer) return;
  }
  add_effects(survey, survey->parser->unknown, !callee || !callee->is_pure);
}

static void survey_value(Survey *survey, const Node *node) {
  if (!node) return;
  if (node_is_lvalue(node)) {
    bool is_address = node->type->kind == TYPE_ARRAY || node->type->kind == TYPE_FUNCTION;
    survey_place(survey, node, is_address ? ACCESS_NONE : ACCESS_READ);
    return;
  }
  switch (node->kind) {
  case NODE_ADDRESS: survey_place(survey, node->children[0], ACCESS_NONE); return;
  case NODE_STEP:
  case NODE_ASSIGN:
  case NODE_UPDATE:
    survey_place(survey, node->children[0], ACCESS_WRITE);
    survey_children(survey, node, 1);
    return;
  case NODE_CALL: survey_call(survey, node); return;
  case NODE_ASSEMBLY:
    for (size_t i = 0; i < node->count; i++) survey_place(survey, node->children[i], ACCESS_WRITE);
    add_effects(survey, survey->parser->unknown, true);
    return;
  case NODE_ATOMIC:
  case NODE_NEXT_ARGUMENT: add_effects(survey, survey->parser->indirect, true); break;
  case NODE_DECLARATION:
    if (node->entity && node->entity->cleanup) {
      const Entity *cleanup = node->entity->cleanup;
      add_effects(survey, cleanup->tree ? cleanup->effects : survey->parser->unknown, true);
    }
    break;
  default: break;
  }
  survey_children(survey, node, 0);
}

size_t effects_add(Parser *parser, Effects effects, const Node *node, bool address_only,
                   Bitset watched) {
  Survey survey = {.parser = parser, .effects = effects, .watched = watched};
  if (address_only)
    survey_place(&survey, node, ACCESS_NONE);
  else
    survey_value(&survey, node);
  return survey.touches;
}

size_t effects_count_writers(Parser *parser, const Node *node, Bitset watched) {
  Survey survey = {.parser = parser, .effects = effects_create(parser), .watched = watched};
  survey_value(&survey, node);
  return survey.writers;
}

bool effects_may_stop(const Node *node) {
  if (!node || !node->has_call) return false;
  const Entity *callee = node->kind == NODE_CALL ? node->entity : NULL;
  if (callee && (callee->may_stop || (callee->never_returns && callee->role != ROLE_FAIL)))
    return true;
  for (size_t i = 0; i < node->count; i++)
    if (effects_may_stop(node->children[i])) return true;
  return false;
}

// Unknown code can do what a pointer can, and call any function that is exposed.
void effects_compute(Parser *parser) {
  parser->indirect = effects_create(parser);
  parser->unknown = effects_create(parser);
  bitset_add(parser->indirect.reads, 0);
  for (size_t i = 0; i < parser->globals.count; i++) {
    const Entity *global = parser->globals.items[i];
    if (global->symbol.may_escape && !global->symbol.is_read_only)
      bitset_add(parser->indirect.reads, global->index);
  }
  bitset_unite(parser->indirect.writes, parser->indirect.reads);
  Survey outside = {.parser = parser, .effects = parser->unknown};
  add_effects(&outside, parser->indirect, true);

  Entities functions = {0};
  for (size_t i = 0; i < parser->statics.count; i++) {
    Entity *function = parser->statics.items[i];
    if (function->kind != ENTITY_FUNCTION || !function->tree) continue;
    function->effects = effects_create(parser);
    vector_push(parser->scratch, &functions, function);
  }
  do {
    outside.grew = false;
    for (size_t i = 0; i < functions.count; i++) {
      Entity *function = functions.items[i];
      if (!function->may_stop && effects_may_stop(function->tree))
        function->may_stop = outside.grew = true;
      Survey survey = {.parser = parser, .effects = function->effects, .is_summary = true};
      survey_value(&survey, function->tree);
      outside.grew |= survey.grew;
      if (function->escapes || function->symbol.is_external)
        add_effects(&outside, function->effects, true);
    }
  } while (outside.grew);
}
