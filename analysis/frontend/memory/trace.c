// Optimistic value numbering over the control-flow graph, and the pass that drafts the code.
//
// A pass takes the blocks in reverse postorder, and assumes that a loop leaves a variable or a cell
// alone until a jump back has shown otherwise. A pass that learns nothing has checked every edge,
// so what it saw holds on all runs. The passes end: after the first few no cell is added and no
// name counts, and all else that can be learned only grows, within finite sets.
#include "promotion.h"

#include <string.h>

enum {
  PATIENCE = 12,         // passes, after which no loop is taken to leave anything alone
  CELL_LIMIT = 768,      // before pruning
  STATE_LIMIT = 1 << 21, // cells times blocks
};

// What a jump back has shown of a variable or a cell.
typedef enum { STEADY, MERGED, LOST } Change;

// At the start of a block.
typedef struct {
  uint32_t time;
  uint32_t pass; // that last reached it
  bool is_traced;
  IrVariableIds live;
  const Value **values;   // of the live variables
  const Value **contents; // of the first `content_count` cells; the others are untouched
  size_t content_count, content_capacity;
  uint8_t *changes; // the live variables, then the cells; null unless something jumps back here
} State;

typedef VECTOR(Cell *) Cells;

typedef struct {
  Promotion *promotion;
  State *states;
  uint32_t pass;
  Map births; // the cells whose node is born at each time
} Tracer;

static IrBlockIds reverse_postorder(Arena *arena, const IrFunction *function) {
  size_t *next = arena_array(arena, size_t, function->blocks.count); // successors tried, plus 1
  IrBlockIds stack = {0};
  IrBlockIds order = {0};
  vector_push(arena, &stack, 0);
  next[0] = 1;
  while (stack.count) {
    IrBlockId id = stack.items[stack.count - 1];
    const IrBlock *block = &function->blocks.items[id];
    size_t count = ir_successor_count(block);
    if (next[id] > count) {
      vector_push(arena, &order, id);
      stack.count--;
      continue;
    }
    IrBlockId successor = block->successors[count - next[id]++];
    if (next[successor]) continue;
    next[successor] = 1;
    vector_push(arena, &stack, successor);
  }
  for (size_t i = 0; i < order.count / 2; i++) {
    IrBlockId early = order.items[i];
    order.items[i] = order.items[order.count - 1 - i];
    order.items[order.count - 1 - i] = early;
  }
  return order;
}

static State *create_states(Promotion *promotion) {
  Arena *arena = promotion->arena;
  const IrFunction *source = promotion->source;
  IrVariableIds outputs = {0};
  if (source->result != IR_NONE) vector_push(arena, &outputs, source->result);
  Bitset *live = ir_live_variables(arena, source, outputs);
  State *states = arena_array(arena, State, source->blocks.count);
  uint32_t time = 1;
  for (size_t i = 0; i < promotion->order.count; i++) {
    IrBlockId block = promotion->order.items[i];
    State *state = &states[block];
    state->time = time;
    time += (uint32_t)source->blocks.items[block].instructions.count + 2;
    for (size_t word = 0; word * 64 < live[block].limit; word++)
      for (uint64_t bits = live[block].words[word]; bits; bits &= bits - 1)
        vector_push(arena, &state->live, (IrVariableId)((word * 64) + __builtin_ctzll(bits)));
    state->values = arena_array(arena, const Value *, state->live.count);
  }
  return states;
}

// Makes room for the cells that were found since the state was last written.
static void extend_contents(Promotion *promotion, State *state) {
  size_t count = promotion->content_count;
  if (count > state->content_capacity) {
    const Value **larger = arena_array(promotion->arena, const Value *, count + (count / 2));
    for (size_t i = 0; i < state->content_count; i++) larger[i] = state->contents[i];
    state->contents = larger;
    state->content_capacity = count + (count / 2);
  }
  for (; state->content_count < count; state->content_count++)
    state->contents[state->content_count] =
        promotion->places.cells.items[state->content_count]->at_entry;
}

// The value that a slot takes at the start of a block, where `one` and `other` flow together.
static const Value *merged(Promotion *promotion, const State *state, size_t slot, const Value *one,
                           const Value *other) {
  Places *places = &promotion->places;
  Node *node = find_node(places, NODE_MERGE, (NodeKey){{state->time, slot + 1}}, state->time);
  bool holds_pointer = true;
  if (slot < state->live.count) {
    const IrVariable *variable = &promotion->source->variables.items[state->live.items[slot]];
    holds_pointer = variable->type.kind == IR_POINTER;
    if (variable->name && variable->role != IR_RESULT) {
      node->name = variable->name;
      node->stride = variable->stride;
      node->target = variable->target;
    }
  } else if (!node->name) {
    const Cell *cell = places->cells.items[slot - state->live.count];
    node->name = cell_path(promotion->arena, cell);
    node->stride = cell->access.stride;
    node->target = cell->access.target;
  }
  if (holds_pointer) {
    add_regions(places, node, one ? *one : unknown_value(places, NODE_UNKNOWN, NULL));
    add_regions(places, node, other ? *other : unknown_value(places, NODE_UNKNOWN, NULL));
  }
  if (one && one->node != node) {
    node->first = state->changes ? one->node : NULL;
    node->first_offset = one->offset;
  } else if (other) {
    node->step = other->node == node ? other->offset : 0;
  }
  node->may_be_end |= (one && one->node->may_be_end) || (other && other->node->may_be_end);
  return one && one->node == node ? one : kept_value(promotion, value_of(node), (Holder){0});
}

static Change difference(const Promotion *promotion, const State *state, size_t slot,
                         const Value *one, const Value *other) {
  if (one == other || (one && other && same_value(*one, *other))) return STEADY;
  if (slot < state->live.count) return MERGED;
  const Cell *cell = promotion->places.cells.items[slot - state->live.count];
  return one && other && cell->access.type.kind == IR_POINTER ? MERGED : LOST;
}

static const Value **slot_in(State *state, size_t slot) {
  size_t live = state->live.count;
  return slot < live ? &state->values[slot] : &state->contents[slot - live];
}

static const Value **slot_now(Promotion *promotion, const State *state, size_t slot) {
  size_t live = state->live.count;
  return slot < live ? &promotion->values[state->live.items[slot]]
                     : &promotion->contents[slot - live];
}

static void flow_into(Tracer *tracer, State *state) {
  Promotion *promotion = tracer->promotion;
  bool is_first = state->pass != tracer->pass;
  if (is_first) state->is_traced = false;
  state->pass = tracer->pass;
  extend_contents(promotion, state);
  if (state->is_traced && !state->changes)
    state->changes =
        arena_array(promotion->arena, uint8_t, state->live.count + promotion->places.cell_limit);
  for (size_t slot = 0; slot < state->live.count + state->content_count; slot++) {
    const Value **there = slot_in(state, slot);
    const Value *here = *slot_now(promotion, state, slot);
    Change change = is_first ? STEADY : difference(promotion, state, slot, *there, here);
    if (is_first) *there = here;
    if (change == STEADY || (change == LOST && !*there)) continue;
    const Value *value = change == MERGED ? merged(promotion, state, slot, *there, here) : NULL;
    if (!state->is_traced) {
      *there = value;
    } else if (change > state->changes[slot]) {
      state->changes[slot] = change;
      promotion->places.has_changed = true;
    }
  }
}

static void enter(Tracer *tracer, State *state) {
  Promotion *promotion = tracer->promotion;
  extend_contents(promotion, state);
  state->is_traced = true;
  for (size_t slot = 0; slot < state->live.count + state->content_count; slot++) {
    const Value **value = slot_in(state, slot);
    bool is_variable = slot < state->live.count;
    if (state->changes && tracer->pass > PATIENCE)
      state->changes[slot] = is_variable ? MERGED : LOST;
    Change change = state->changes ? state->changes[slot] : STEADY;
    if (change == LOST) *value = NULL;
    if (change == MERGED && (is_variable || *value))
      *value = merged(promotion, state, slot, *value, *value);
    *slot_now(promotion, state, slot) = *value;
  }
}

// A cell under a node that gets a new value is other memory from then on.
static void advance(Tracer *tracer, uint32_t time, IrSite site) {
  Promotion *promotion = tracer->promotion;
  promotion->now = time;
  promotion->choices = 0;
  promotion->spares_taken = 0;
  promotion->site = site;
  const Cells *born = promotion->is_drafting ? map_get(&tracer->births, time) : NULL;
  if (!born) return;
  add_draft(promotion, DRAFT_BIRTH, instruction_of(IR_LOST, IR_NONE, IR_NONE, NULL, NULL))->first =
      time;
  for (size_t i = 0; i < born->count; i++) {
    const Cell *cell = born->items[i];
    if (cell->variable == IR_NONE) continue;
    add_draft(promotion, DRAFT_ADDED,
              instruction_of(IR_LOST, cell->site, cell->variable, NULL,
                             map_get(&promotion->labels, cell->variable)));
  }
}

static void note_outcomes(Promotion *promotion) {
  Places *places = &promotion->places;
  IrVariableId result = promotion->source->result;
  if (result != IR_NONE && promotion->source->variables.items[result].type.kind == IR_POINTER)
    add_outcome(promotion, &promotion->result,
                promotion->values[result] ? *promotion->values[result]
                                          : unknown_value(places, NODE_UNKNOWN, NULL));
  for (size_t i = 0; i < promotion->content_count; i++) {
    const Cell *cell = places->cells.items[i];
    if (cell->variable == IR_NONE || cell->access.type.kind != IR_POINTER) continue;
    add_outcome(promotion, &promotion->outcomes[i],
                promotion->contents[i] ? *promotion->contents[i]
                                       : unknown_value(places, NODE_UNKNOWN, NULL));
  }
}

static void trace_block(Tracer *tracer, IrBlockId id) {
  Promotion *promotion = tracer->promotion;
  const IrBlock *block = &promotion->source->blocks.items[id];
  State *state = &tracer->states[id];
  const IrLoop *loop = promotion->nest.innermost[id];
  promotion->block = id;
  promotion->loop_start = loop->depth ? tracer->states[loop->head].time : 0;
  promotion->draft_into = promotion->is_drafting ? &promotion->drafts[id] : &promotion->entry;
  enter(tracer, state);
  advance(tracer, state->time, block->site);
  for (size_t i = 0; i < block->instructions.count; i++) {
    promotion->index = i;
    advance(tracer, promotion->now + 1, block->instructions.items[i].site);
    trace_instruction(promotion, &block->instructions.items[i]);
  }
  advance(tracer, promotion->now + 1, IR_NONE);
  meet_new_cells(promotion);
  if (block->exit == IR_BRANCH) {
    find_value(promotion, block->condition);
    if (promotion->is_drafting)
      promotion->null_tests[id] = find_null_test(promotion, block->condition);
    promotion->function->blocks.items[id].condition =
        without_addresses(promotion, block->condition);
  }
  if (block->exit == IR_RETURN && promotion->is_drafting) note_outcomes(promotion);
  for (size_t i = 0; i < ir_successor_count(block); i++)
    flow_into(tracer, &tracer->states[block->successors[i]]);
}

static void run_pass(Tracer *tracer) {
  Promotion *promotion = tracer->promotion;
  Places *places = &promotion->places;
  tracer->pass++;
  places->has_changed = places->has_named = false;
  promotion->keys = (Map){0};
  if (tracer->pass > PATIENCE) places->cell_limit = places->cells.count;
  for (IrVariableId i = 0; i < promotion->source->variables.count; i++)
    promotion->values[i] =
        i < promotion->source->parameter_count
            ? kept_value(promotion, value_of(parameter_node(places, i)), (Holder){0})
            : NULL;
  for (size_t i = 0; i < places->cells.count; i++) {
    Cell *cell = places->cells.items[i];
    promotion->contents[i] = cell->at_entry;
    cell->uses = 0;
    cell->is_written = cell->rests_on_restrict = false;
  }
  flow_into(tracer, &tracer->states[0]);
  for (size_t i = 0; i < promotion->order.count; i++)
    trace_block(tracer, promotion->order.items[i]);
  places->has_changed |= places->has_named && tracer->pass <= PATIENCE;
}

// A cell that is touched once, and that no caller can name, has nothing to carry.
static bool deserves_variable(const Cell *cell) {
  if (cell->has_initial && is_read_only(cell->node)) return false;
  return cell->uses > 1 || (cell->uses && cell->node->kind != NODE_INDEX);
}

static void give_variable(Promotion *promotion, Cell *cell) {
  const char *name = string_copy(promotion->component->arena, cell_path(promotion->arena, cell));
  // Only these names mean the same memory throughout the function.
  bool is_shown = name && (is_known_at_entry(cell->node) || cell->node->kind == NODE_SYMBOL);
  IrVariable variable = {.name = is_shown ? name : NULL,
                         .type = cell->access.type,
                         .role = is_shown ? IR_CELL : IR_TEMPORARY,
                         .stride = cell->access.stride,
                         .target = cell->access.target};
  cell->variable = add_labelled(promotion, variable, describe_place(promotion, name, cell->node));
  map_put(promotion->arena, &promotion->cells, cell->variable, cell);
  const IrExpression *initial = initial_expression(promotion, cell);
  if (initial) draft_assignment(promotion, cell->variable, initial);
}

static void begin_draft(Tracer *tracer) {
  Promotion *promotion = tracer->promotion;
  Arena *arena = promotion->arena;
  Places *places = &promotion->places;
  promotion->is_drafting = true;
  promotion->drafts = arena_array(arena, Drafts, promotion->source->blocks.count);
  promotion->null_tests = arena_array(arena, NullTest, promotion->source->blocks.count);
  promotion->outcomes = arena_array(arena, Outcome, places->cell_limit);
  promotion->result = promotion->returned = (Outcome){0};
  promotion->entry.count = promotion->effects.count = 0;
  promotion->reliances.count = promotion->dispatches.count = 0;
  promotion->draft_into = &promotion->entry;
  promotion->site = IR_NONE;
  promotion->addressed = tracer->births = (Map){0};
  for (size_t i = 0; i < places->nodes.count; i++) places->nodes.items[i]->variable = IR_NONE;
  for (size_t i = 0; i < places->cells.count; i++) {
    Cell *cell = places->cells.items[i];
    cell->variable = IR_NONE;
    if (deserves_variable(cell)) give_variable(promotion, cell);
    if (!cell->uses || !cell->node->birth) continue;
    Cells *born = map_get(&tracer->births, cell->node->birth);
    if (!born) map_put(arena, &tracer->births, cell->node->birth, born = arena_new(arena, Cells));
    vector_push(arena, born, cell);
  }
}

void trace_function(Promotion *promotion) {
  Arena *arena = promotion->arena;
  const IrFunction *source = promotion->source;
  size_t limit = STATE_LIMIT / source->blocks.count;
  promotion->places = (Places){
      .arena = arena, .function = source, .cell_limit = limit < CELL_LIMIT ? limit : CELL_LIMIT};
  promotion->order = reverse_postorder(arena, source);
  promotion->values = arena_array(arena, const Value *, source->variables.count);
  promotion->contents = arena_array(arena, const Value *, promotion->places.cell_limit);
  for (IrSymbolId i = 0; i < source->symbols.count; i++) symbol_node(&promotion->places, i);
  Tracer tracer = {.promotion = promotion, .states = create_states(promotion)};
  do {
    promotion->is_drafting = false;
    do run_pass(&tracer);
    while (promotion->places.has_changed);
    begin_draft(&tracer);
    run_pass(&tracer);
  } while (promotion->places.has_changed);
}
