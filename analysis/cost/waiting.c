// Loops that have no bound since they wait on the outside world: a retry, a poll, an event loop.
//
// Such a loop asks the world in every round, ends by the answer or never, and has no work of its
// own to get through. This chooses only the words for a loop: no bound rests on it.
#include "tariff.h"

// One loop, as it is looked at.
typedef struct {
  const CostSheet *sheet;
  Arena *arena;
  const IrFunction *function;
  const IrLoop *loop;
  Map blocking;          // for each site of a call that can wait, its expense
  Bitset reads, writes;  // of the instruction that was last opened
  Bitset tested;         // the variables that flow into its exits
  Bitset written, alive; // in it, and at its head
} Study;

typedef bool Property(Study *study, const IrInstruction *instruction);

static Bitset no_variables(const Study *study) {
  return bitset_create(study->arena, study->function->variables.count);
}

static bool meet(Bitset left, Bitset right) {
  for (size_t i = 0; i < (left.limit + 63) / 64; i++)
    if (left.words[i] & right.words[i]) return true;
  return false;
}

static void clear(Bitset set) {
  for (size_t i = 0; i < (set.limit + 63) / 64; i++) set.words[i] = 0;
}

static void open_instruction(Study *study, const IrInstruction *instruction) {
  clear(study->reads);
  clear(study->writes);
  ir_instruction_reads(instruction, study->reads);
  ir_instruction_writes(instruction, study->writes);
}

// What a call changes has the call's site too.
static bool asks_world(Study *study, const IrInstruction *instruction) {
  return instruction->origin == IR_ORIGIN_WORLD ||
         (instruction->site != IR_NONE && map_get(&study->blocking, instruction->site));
}

// Adds what flows into `variables` within the loop, as far back as the world's answers. Gives one
// of those, and of them a system call's own result before all else.
static const IrInstruction *trace_back(Study *study, Bitset variables) {
  const IrInstruction *answer = NULL;
  for (bool grew = true; grew;) {
    grew = false;
    for (size_t b = study->function->blocks.count; b--;) {
      const IrBlock *block = &study->function->blocks.items[b];
      for (size_t i = block->instructions.count; bitset_has(study->loop->blocks, b) && i--;) {
        const IrInstruction *instruction = &block->instructions.items[i];
        open_instruction(study, instruction);
        if (!meet(study->writes, variables)) continue;
        bool is_answer = instruction->opcode != IR_ASSIGN && asks_world(study, instruction);
        if (!is_answer)
          grew |= bitset_unite(variables, study->reads);
        else if (!answer || (instruction->origin == IR_ORIGIN_WORLD && !instruction->tells_cause))
          answer = instruction;
      }
    }
  }
  return answer;
}

// Whether no way from the head back to it avoids every instruction with the property.
static bool is_in_every_round(Study *study, Property *has) {
  const IrLoop *loop = study->loop;
  Bitset seen = bitset_create(study->arena, study->function->blocks.count);
  IrBlockIds open = {0};
  vector_push(study->arena, &open, loop->head);
  while (open.count) {
    const IrBlock *block = &study->function->blocks.items[open.items[--open.count]];
    size_t successors = ir_successor_count(block);
    for (size_t i = 0; i < block->instructions.count && successors; i++)
      if (has(study, &block->instructions.items[i])) successors = 0;
    for (size_t i = 0; i < successors; i++) {
      IrBlockId next = block->successors[i];
      if (next == loop->head) return false;
      if (!bitset_has(loop->blocks, next) || bitset_has(seen, next)) continue;
      bitset_add(seen, next);
      vector_push(study->arena, &open, next);
    }
  }
  return true;
}

// Whether it comes from a pointer that the exits test, and that one round leaves to the next.
static bool is_from_tested_structure(Study *study, IrVariableId pointer) {
  Bitset sources = no_variables(study);
  bitset_add(sources, pointer);
  trace_back(study, sources);
  for (size_t i = 0; i < sources.limit; i++)
    if (study->function->variables.items[i].type.kind == IR_POINTER && bitset_has(sources, i) &&
        bitset_has(study->tested, i) && bitset_has(study->written, i) &&
        bitset_has(study->alive, i))
      return true;
  return false;
}

// A step of a counter that is tested, or the taking of an item from a structure whose end is.
static bool is_own_work(Study *study, const IrInstruction *instruction) {
  IrVariableId target = instruction->target;
  if (instruction->opcode == IR_CALL)
    target = instruction->call.results.count ? instruction->call.results.items[0] : IR_NONE;
  if (target == IR_NONE) return false;
  open_instruction(study, instruction);
  if (instruction->opcode == IR_ASSIGN && bitset_has(study->reads, target)) {
    bitset_remove(study->reads, target);
    return bitset_has(study->tested, target) && !meet(study->reads, study->written);
  }
  IrVariable variable = study->function->variables.items[target];
  return variable.type.kind == IR_POINTER && variable.role <= IR_LOCAL &&
         is_from_tested_structure(study, target);
}

// False if it has no exit.
static bool find_tested(Study *study) {
  const IrLoop *loop = study->loop;
  bool has_exit = false;
  study->tested = no_variables(study);
  study->written = no_variables(study);
  for (size_t b = 0; b < study->function->blocks.count; b++) {
    const IrBlock *block = &study->function->blocks.items[b];
    if (!bitset_has(loop->blocks, b)) continue;
    for (size_t i = 0; i < block->instructions.count; i++)
      ir_instruction_writes(&block->instructions.items[i], study->written);
    if (block->exit != IR_BRANCH || (bitset_has(loop->blocks, block->successors[0]) &&
                                     bitset_has(loop->blocks, block->successors[1])))
      continue;
    ir_expression_reads(block->condition, study->tested);
    has_exit = true;
  }
  return has_exit;
}

static const char *name_of(const IrFunction *function, const IrInstruction *instruction) {
  bool is_direct = instruction->opcode == IR_CALL && instruction->call.callee != IR_NONE;
  return is_direct ? function->symbols.items[instruction->call.callee].name : instruction->text;
}

// A call that has a waiting loop of its own is the likeliest, and then any that is no mere lock.
static int likelihood(const Expense *expense) {
  const Quantity *unknown = bound_worst_unknown(expense->amount.each);
  if (unknown && unknown->reason.kind == REASON_WAITS) return 2;
  return !bound_is_constant(expense->amount.each, NULL);
}

// The calls in which the loop may wait: those that write what it tests, if there are any.
static void name_calls(Study *study, Reason *reason) {
  Map deciding = {0};
  for (size_t b = 0; b < study->function->blocks.count; b++) {
    const IrBlock *block = &study->function->blocks.items[b];
    for (size_t i = 0; bitset_has(study->loop->blocks, b) && i < block->instructions.count; i++) {
      open_instruction(study, &block->instructions.items[i]);
      if (meet(study->writes, study->tested))
        map_put(study->arena, &deciding, block->instructions.items[i].site, block);
    }
  }
  NameMap named = {0};
  size_t count = 0;
  for (int rank = 5; rank >= 0 && (!count || rank % 3); rank--)
    for (size_t i = 0; i < study->sheet->expenses.count && count < REASON_NAMES; i++) {
      const Expense *expense = &study->sheet->expenses.items[i];
      IrSite site = expense->instruction->site;
      const char *name = name_of(study->function, expense->instruction);
      if (!bitset_has(study->loop->blocks, expense->block) || !name ||
          map_get(&study->blocking, site) != expense || name_map_get(&named, name) ||
          (map_get(&deciding, site) ? 3 : 0) + likelihood(expense) != rank)
        continue;
      name_map_put(study->arena, &named, name, name);
      reason->names[count++] = name;
    }
}

// A loop that has a limit or a counter is not waiting, whatever else it does.
static bool may_be_waiting(ReasonKind kind) {
  return kind != REASON_LIMIT && kind != REASON_WRAPS && kind != REASON_WAITS;
}

static bool find_wait(Study *study, Reason *reason) {
  bool has_exit = find_tested(study);
  const IrInstruction *answer = trace_back(study, study->tested);
  if ((has_exit && !answer) || is_in_every_round(study, is_own_work)) return false;
  Reason waits = {REASON_WAITS, reason->place, .not_modelled = reason->not_modelled};
  name_calls(study, &waits);
  if (answer && answer->origin == IR_ORIGIN_WORLD && !answer->tells_cause)
    waits.source = (ValueSource){SOURCE_LOST, answer->text, IR_ORIGIN_WORLD, .site = answer->site};
  if (!waits.names[0] && !waits.source.kind) return false;
  *reason = waits;
  return true;
}

void mark_waiting_loops(CostSheet *sheet, const bool *blocks) {
  const FunctionModel *model = sheet->model;
  Study study = {sheet, model->logic->arena, .function = model->function};
  const Bitset *alive = NULL;
  for (size_t i = 0; i < sheet->expenses.count; i++)
    if (blocks[i])
      map_put(study.arena, &study.blocking, sheet->expenses.items[i].instruction->site,
              &sheet->expenses.items[i]);
  for (size_t i = 1; i < model->nest.loops.count; i++) {
    if (!bound_may_not_end(sheet->traffic[i].sum.iterations)) continue;
    Quantity iterations = *bound_worst_unknown(sheet->traffic[i].sum.iterations);
    study.loop = model->nest.loops.items[i];
    if (!may_be_waiting(iterations.reason.kind) || !is_in_every_round(&study, asks_world)) continue;
    if (!alive) {
      alive = ir_live_variables(study.arena, model->function, (IrVariableIds){0});
      study.reads = no_variables(&study);
      study.writes = no_variables(&study);
    }
    study.alive = alive[study.loop->head];
    if (find_wait(&study, &iterations.reason))
      *sheet = sheet_with_iterations(sheet, study.loop, bound_quantity(model->logic, iterations));
  }
}

// A function that seeds a table on its first call, or logs in one branch, does its work without
// waiting. One that only bails out before it blocks does not.
bool is_blocking_function(const CostSheet *sheet, const bool *blocks) {
  const IrFunction *function = sheet->model->function;
  Arena *arena = sheet->model->logic->arena;
  Bitset blocking = bitset_create(arena, function->blocks.count);
  Bitset working = bitset_copy(arena, blocking);
  bool can_block = false;
  for (size_t i = 0; i < sheet->expenses.count; i++) {
    const Expense *expense = &sheet->expenses.items[i];
    can_block |= blocks[i];
    if (blocks[i]) bitset_add(blocking, expense->block);
    if (!bound_is_constant(expense->amount.each, NULL)) bitset_add(working, expense->block);
  }
  if (!can_block) return false;
  // A state is twice a block, and one more after some work.
  Bitset seen = bitset_create(arena, 2 * function->blocks.count);
  VECTOR(size_t) open = {0};
  vector_push(arena, &open, 2 * (size_t)sheet->model->nest.loops.items[0]->head);
  while (open.count) {
    size_t state = open.items[--open.count], id = state / 2;
    if (bitset_has(seen, state) || bitset_has(blocking, id)) continue;
    bitset_add(seen, state);
    bool has_worked = state % 2 || bitset_has(working, id);
    const IrBlock *block = &function->blocks.items[id];
    if (block->exit == IR_RETURN && has_worked) return false;
    for (size_t i = 0; i < ir_successor_count(block); i++)
      vector_push(arena, &open, 2 * (size_t)block->successors[i] + has_worked);
  }
  return true;
}
