// Keeps the part of the draft that can reach a branch, an assertion, a cost or an output.
//
// Dropping a dead assignment or a fact changes no run, and losing a value only adds runs.
#include "promotion.h"

#include <string.h>

enum { LIVE_CELL_LIMIT = 40, COUNTER_LIMIT = 6 };

typedef struct {
  Promotion *promotion;
  IrVariableIds outputs;
  Bitset *live;          // at the start of each block
  Bitset read;           // by some draft that is kept
  IrVariableIds dropped; // cells that are lost wherever they are read
  Bitset bases;          // pointer cells that count as read wherever tracing looked at them
  Bitset mentioned;      // named in the source, or read by an instruction that stays in any case
  Bitset relevant;
  bool marks_reliances;
  IrBlock *code; // receives the kept instructions, last first; may be null
} Pruner;

static void emit(Pruner *pruner, IrInstruction instruction) {
  instruction.access = NULL;
  const Cell *cell =
      instruction.opcode == IR_LOST ? cell_of(pruner->promotion, instruction.target) : NULL;
  if (cell) instruction.origin = origin_of_place(cell->node);
  if (instruction.opcode == IR_LOST && !instruction.name)
    instruction.name = pruner->promotion->function->variables.items[instruction.target].name;
  if (instruction.opcode == IR_LOST && !instruction.name)
    instruction.name = map_get(&pruner->promotion->size_names, instruction.target);
  if (pruner->code)
    vector_push(pruner->promotion->component->arena, &pruner->code->instructions, instruction);
}

static const char *label_of(const Promotion *promotion, IrVariableId variable) {
  const char *label = map_get(&promotion->labels, variable);
  return label ? label : "a value in memory";
}

static void emit_loss(Pruner *pruner, IrVariableId variable, IrSite site, const char *cause) {
  if (!pruner->code) return;
  const char *text = string_format(pruner->promotion->component->arena, "%s%s",
                                   label_of(pruner->promotion, variable), cause ? cause : "");
  IrInstruction loss = instruction_of(IR_LOST, site, variable, NULL, text);
  loss.tells_cause = cause != NULL;
  if (map_get(&pruner->promotion->addressed, variable)) loss.origin = IR_ORIGIN_ADDRESS;
  emit(pruner, loss);
}

static void keep(Pruner *pruner, const IrInstruction *instruction, Bitset live) {
  if (instruction->target != IR_NONE) bitset_remove(live, instruction->target);
  emit(pruner, *instruction);
  ir_instruction_reads(instruction, live);
  ir_instruction_reads(instruction, pruner->read);
  for (size_t i = 0; i < pruner->dropped.count; i++) {
    IrVariableId variable = pruner->dropped.items[i];
    if (!bitset_has(live, variable)) continue;
    bitset_remove(live, variable);
    emit_loss(pruner, variable, instruction->site, ", one of too many values in memory to follow");
  }
}

static void keep_call(Pruner *pruner, IrInstruction call, Bitset live) {
  Promotion *promotion = pruner->promotion;
  if (pruner->code) vector_detach(promotion->component->arena, &call.call.results);
  for (size_t i = 0; i < call.call.results.count; i++) {
    IrVariableId result = call.call.results.items[i];
    if (result == IR_NONE) continue;
    if (pruner->code && !bitset_has(live, result) && result >= promotion->source->variables.count)
      call.call.results.items[i] = IR_NONE;
    bitset_remove(live, result);
  }
  keep(pruner, &call, live);
}

// A cost cannot be stated in terms of what is only ever read from a place that no caller can name.
static bool can_bound(const Cell *cell) {
  return is_known_at_entry(cell->node) ? !cell->access.record || !is_element(&cell->access)
                                       : cell->is_written && cell->node->kind != NODE_INDEX &&
                                             cell->access.type.kind == IR_INTEGER;
}

static void mark_needed(Pruner *pruner, const Draft *draft, Bitset live) {
  for (size_t i = draft->first; i < draft->first + draft->count; i++) {
    Reliance *reliance = &pruner->promotion->reliances.items[i];
    if (reliance->cell && !can_bound(reliance->cell)) continue;
    for (size_t v = 0; v < reliance->variables.count; v++) {
      IrVariableId variable = reliance->variables.items[v];
      reliance->is_needed |=
          bitset_has(live, variable) &&
          (bitset_has(pruner->relevant, variable) || bitset_has(pruner->bases, variable));
    }
  }
}

static void mark_inherited(Pruner *pruner, const Draft *call, Bitset live) {
  IrVariableIds results = call->instruction.call.results;
  bool helps = call->calls_member || call->callee->assumes_for_cost;
  for (size_t i = call->callee->has_result; i < results.count; i++)
    helps |= bitset_has(live, results.items[i]) && bitset_has(pruner->relevant, results.items[i]);
  for (size_t i = 0; i < call->count; i++)
    pruner->promotion->reliances.items[call->first + i].is_needed |= helps;
}

static void pass_over(Pruner *pruner, const Draft *draft, Bitset live) {
  const IrInstruction *instruction = &draft->instruction;
  bool is_dead = instruction->target != IR_NONE && !bitset_has(live, instruction->target);
  switch (draft->kind) {
  case DRAFT_SOURCE:
  case DRAFT_STRLEN:
    if (draft->callee && pruner->marks_reliances) mark_inherited(pruner, draft, live);
    if (instruction->opcode == IR_CALL)
      keep_call(pruner, *instruction, live);
    else if (is_dead)
      emit(pruner, *instruction);
    else
      keep(pruner, instruction, live);
    break;
  case DRAFT_LOAD:
    if (is_dead && bitset_has(pruner->mentioned, instruction->target))
      emit(pruner, instruction_of(IR_LOST, instruction->site, instruction->target, NULL,
                                  "a value in memory"));
    // fall through
  case DRAFT_ADDED:
    if (!is_dead) keep(pruner, instruction, live);
    break;
  case DRAFT_FACT:
    if (bitset_has(live, draft->variables.items[0])) keep(pruner, instruction, live);
    break;
  case DRAFT_LOSS:
    for (size_t i = 0; i < draft->variables.count; i++) {
      IrVariableId variable = draft->variables.items[i];
      if (bitset_has(live, variable))
        emit_loss(pruner, variable, instruction->site, instruction->text);
      bitset_remove(live, variable);
    }
    break;
  case DRAFT_TOUCH:
    if (bitset_has(pruner->bases, draft->cell->variable)) bitset_add(live, draft->cell->variable);
    break;
  case DRAFT_RELIANCE:
    if (pruner->marks_reliances) mark_needed(pruner, draft, live);
    break;
  case DRAFT_BIRTH:
  case DRAFT_WRITE: break;
  }
}

static void pass_over_block(Pruner *pruner, IrBlockId id, Bitset live) {
  Promotion *promotion = pruner->promotion;
  const IrBlock *block = &promotion->function->blocks.items[id];
  memset(live.words, 0, (live.limit + 63) / 64 * sizeof *live.words);
  for (size_t i = 0; i < ir_successor_count(block); i++)
    bitset_unite(live, pruner->live[block->successors[i]]);
  if (block->exit == IR_BRANCH) ir_expression_reads(block->condition, live);
  for (size_t i = 0; block->exit == IR_RETURN && i < pruner->outputs.count; i++)
    bitset_add(live, pruner->outputs.items[i]);
  for (size_t i = promotion->drafts[id].count; i-- > 0;)
    pass_over(pruner, &promotion->drafts[id].items[i], live);
  for (size_t i = id ? 0 : promotion->entry.count; i-- > 0;)
    pass_over(pruner, &promotion->entry.items[i], live);
}

static Bitset variable_set(const Promotion *promotion) {
  return bitset_create(promotion->arena, promotion->function->variables.count);
}

static void find_live(Pruner *pruner) {
  Promotion *promotion = pruner->promotion;
  IrBlockIds order = promotion->order;
  pruner->read = variable_set(promotion);
  pruner->live = arena_array(promotion->arena, Bitset, promotion->function->blocks.count);
  for (size_t i = 0; i < order.count; i++) pruner->live[order.items[i]] = variable_set(promotion);
  Bitset live = variable_set(promotion);
  for (bool grew = true; grew;) {
    grew = false;
    for (size_t i = order.count; i-- > 0;) {
      pass_over_block(pruner, order.items[i], live);
      grew |= bitset_unite(pruner->live[order.items[i]], live);
    }
    grew &= promotion->nest.loops.count > 1;
  }
}

// Outputs stay, then the cells that steer the cost, then those that reach any branch.
// Elements of arrays come last.
static void drop_surplus_cells(Pruner *pruner) {
  Promotion *promotion = pruner->promotion;
  if (promotion->places.cells.count <= LIVE_CELL_LIMIT) return;
  Bitset outputs = variable_set(promotion);
  for (size_t i = 0; i < pruner->outputs.count; i++) bitset_add(outputs, pruner->outputs.items[i]);
  Bitset tested = find_seeds(promotion, SEEDS_BRANCHES);
  add_sources(promotion, tested, false);
  const Bitset ranks[] = {outputs, promotion->steering, tested, pruner->read};
  Bitset seen = variable_set(promotion);
  size_t count = 0;
  const size_t rank_count = sizeof ranks / sizeof *ranks;
  for (size_t rank = 0; rank < rank_count; rank++)
    for (size_t i = 0; i < promotion->places.cells.count; i++) {
      IrVariableId variable = promotion->places.cells.items[i]->variable;
      if (!bitset_has(ranks[rank], variable) || bitset_has(seen, variable) ||
          (rank && !bitset_has(pruner->read, variable)) ||
          (rank && rank + 1 < rank_count && is_element(&promotion->places.cells.items[i]->access)))
        continue;
      bitset_add(seen, variable);
      if (++count > LIVE_CELL_LIMIT && rank)
        vector_push(promotion->arena, &pruner->dropped, variable);
    }
  if (pruner->dropped.count) find_live(pruner);
}

static void write_blocks(Pruner *pruner) {
  Promotion *promotion = pruner->promotion;
  Bitset live = variable_set(promotion);
  for (size_t b = 0; b < promotion->order.count; b++) {
    IrBlockId id = promotion->order.items[b];
    IrBlock *block = pruner->code = &promotion->function->blocks.items[id];
    pass_over_block(pruner, id, live);
    IrInstruction *code = block->instructions.items;
    for (size_t i = 0, count = block->instructions.count; i < count / 2; i++) {
      IrInstruction late = code[i];
      code[i] = code[count - 1 - i];
      code[count - 1 - i] = late;
    }
  }
  pruner->code = NULL;
}

// An added variable that is read before it is set is an input if it can be, and lost otherwise.
static void settle_entry(Pruner *pruner) {
  Promotion *promotion = pruner->promotion;
  IrFunction *function = promotion->function;
  Bitset unset = ir_live_variables(promotion->arena, function, pruner->outputs)[0];
  promotion->inputs = variable_set(promotion);
  for (size_t i = 0; i < promotion->items.count; i++) {
    const Item *item = &promotion->items.items[i];
    if (item->kind < ITEM_CELL_OUT && bitset_has(unset, item->variable))
      bitset_add(promotion->inputs, item->variable);
  }
  IrBlock rest = function->blocks.items[0];
  pruner->code = &function->blocks.items[0];
  memset(&pruner->code->instructions, 0, sizeof rest.instructions);
  for (IrVariableId i = promotion->source->variables.count; i < function->variables.count; i++) {
    if (!bitset_has(unset, i) || bitset_has(promotion->inputs, i)) continue;
    const Cell *cell = cell_of(promotion, i);
    emit_loss(pruner, i, cell ? cell->site : IR_NONE, NULL);
  }
  for (size_t i = 0; i < rest.instructions.count; i++) emit(pruner, rest.instructions.items[i]);
  pruner->code = NULL;
}

static void add_bases(Pruner *pruner, const Node *node) {
  for (const Cell *cell = node->root->cell; cell; cell = cell->node->cell)
    if (cell->variable != IR_NONE) bitset_add(pruner->bases, cell->variable);
}

static void mark_all(Pruner *pruner) {
  Promotion *promotion = pruner->promotion;
  Bitset live = variable_set(promotion);
  pruner->marks_reliances = true;
  for (size_t i = 0; i < promotion->order.count; i++)
    pass_over_block(pruner, promotion->order.items[i], live);
  pruner->marks_reliances = false;
}

// The outputs that a caller's loop may count on: sizes, and the few cells that a helper updates.
static void add_counters(Pruner *pruner) {
  Promotion *promotion = pruner->promotion;
  IrVariableIds counters = {0};
  for (size_t i = 0; i < promotion->items.count; i++) {
    const Item *item = &promotion->items.items[i];
    if (item->kind == ITEM_SIZE_OUT) bitset_add(pruner->relevant, item->variable);
    if (item->kind == ITEM_CELL_OUT && !is_element(&item->at.access) &&
        (item->at.base->kind == PATH_RESULT ? item->at.access.type.kind == IR_INTEGER
                                            : is_stepped(promotion, item->variable)))
      vector_push(promotion->arena, &counters, item->variable);
  }
  for (size_t i = 0; counters.count <= COUNTER_LIMIT && i < counters.count; i++)
    bitset_add(pruner->relevant, counters.items[i]);
  add_sources(promotion, pruner->relevant, false);
}

// An assumption helps if it keeps a relevant value, or a pointer on the way to one or to the
// writer of another assumption.
static void find_needed_reliances(Pruner *pruner) {
  Promotion *promotion = pruner->promotion;
  bool is_plain = promotion->component->mode == MODE_PLAIN;
  pruner->relevant = bitset_copy(promotion->arena, promotion->steering);
  if (!is_plain) mark_all(pruner);
  for (size_t i = 0; i < promotion->reliances.count; i++)
    promotion->assumes_for_cost |= promotion->reliances.items[i].is_needed;
  if (promotion->component->mode == MODE_ASSUMING) return;
  add_counters(pruner);
  mark_all(pruner);
  for (size_t i = 0; i < promotion->places.cells.count; i++)
    if (bitset_has(pruner->relevant, promotion->places.cells.items[i]->variable))
      add_bases(pruner, promotion->places.cells.items[i]->node);
  for (size_t i = 0; i < promotion->reliances.count; i++) {
    const Reliance *reliance = &promotion->reliances.items[i];
    if (reliance->is_needed && reliance->writer) add_bases(pruner, reliance->writer);
  }
  find_live(pruner);
  mark_all(pruner);
}

static Bitset find_mentioned(const Promotion *promotion) {
  Bitset mentioned = variable_set(promotion);
  for (size_t i = 0; i < promotion->source->variables.count; i++)
    if (promotion->source->variables.items[i].role != IR_TEMPORARY) bitset_add(mentioned, i);
  for (size_t b = 0; b < promotion->order.count; b++) {
    Drafts drafts = promotion->drafts[promotion->order.items[b]];
    for (size_t i = 0; i < drafts.count; i++)
      if (drafts.items[i].kind == DRAFT_SOURCE)
        ir_instruction_reads(&drafts.items[i].instruction, mentioned);
  }
  return mentioned;
}

void prune(Promotion *promotion) {
  Pruner pruner = {.promotion = promotion,
                   .bases = variable_set(promotion),
                   .mentioned = find_mentioned(promotion)};
  if (promotion->source->result != IR_NONE)
    vector_push(promotion->arena, &pruner.outputs, promotion->source->result);
  for (size_t i = 0; i < promotion->items.count; i++)
    if (promotion->items.items[i].kind >= ITEM_CELL_OUT)
      vector_push(promotion->arena, &pruner.outputs, promotion->items.items[i].variable);
  promotion->steering = find_seeds(promotion, SEEDS_COST);
  add_sources(promotion, promotion->steering, false);
  find_live(&pruner);
  drop_surplus_cells(&pruner);
  write_blocks(&pruner);
  settle_entry(&pruner);
  if (promotion->reliances.count) find_needed_reliances(&pruner);
}
