#include "count.h"
#include "evaluate.h"

#include "summa/hash.h"

// An inner loop that the walk is in.
typedef struct {
  size_t visit; // in Walk.loops
  Path *entry;
} OpenLoop;

typedef struct {
  FunctionModel *model;
  Logic *logic;
  const Vocabulary *vocabulary;
  Region *regions;
  const IrLoop *start;
  const IrLoop *current; // around the block at hand
  uint64_t setting;
  Walk walk;
  States *arriving;  // for each block
  States *returning; // for each loop, its jumps back; for the first, the function's returns
  OpenLoop **open;   // for each loop; null outside it, and on the way from a side entry
  Effort proofs;
  bool remembers; // each point has one visit, so what is shown at it always holds
} Walker;

static Evaluator evaluator_at(Walker *walker, State *state, const void *place) {
  // A point is known best from the head of its own loop, and from the function's entry.
  bool is_leaf = walker->start == walker->current && walker->walk.loops.count == 0;
  size_t tries = is_leaf                                                         ? 1
                 : walker->start == walker->current || walker->start->index == 0 ? 2
                                                                                 : 0;
  return (Evaluator){walker->model,  state,           walker->remembers ? place : NULL,
                     walker->proofs, walker->setting, tries};
}

static Term fresh_value(Walker *walker, IrVariableId variable, Origin origin) {
  IrType type = walker->model->function->variables.items[variable].type;
  return term_fresh(walker->logic, origin, type_range(walker->logic, type));
}

static const char *callee_name(const IrFunction *function, const IrInstruction *call) {
  return call->call.callee == IR_NONE ? call->text
                                      : function->symbols.items[call->call.callee].name;
}

Substitution substitution_of_call(FunctionModel *model, const IrInstruction *call, Terms inputs,
                                  Terms arguments) {
  Origin origin = {ORIGIN_CALL, callee_name(model->function, call), .site = call->site};
  Substitution substitution = {model->logic, true,
                               .origin = arena_copy(model->logic->arena, &origin, sizeof origin)};
  for (size_t i = 0; i < inputs.count; i++)
    substitution_bind(&substitution, inputs.items[i], arguments.items[i]);
  return substitution;
}

Terms call_results(const Visit *visit, const Procedure *procedure) {
  Terms results = {0};
  for (size_t i = 0; i < procedure->outputs.count; i++)
    vector_push(visit->returning->logic->arena, &results,
                substitute_term(visit->returning, procedure->outputs.items[i]));
  return results;
}

static Substitution *run_call(Walker *walker, State *state, const IrInstruction *call,
                              Terms arguments) {
  FunctionModel *model = walker->model;
  const Procedure *procedure = model->procedures.find(model->procedures.context, call);
  IrVariableIds results = call->call.results;
  if (!procedure || procedure->inputs.count != arguments.count ||
      procedure->outputs.count != results.count) {
    Origin origin = {ORIGIN_CALL, callee_name(model->function, call), .site = call->site};
    for (size_t i = 0; i < results.count; i++)
      if (results.items[i] != IR_NONE)
        state->values[results.items[i]] = fresh_value(walker, results.items[i], origin);
    return NULL;
  }
  Substitution here = substitution_of_call(model, call, procedure->inputs, arguments);
  for (size_t i = 0; i < results.count; i++)
    if (results.items[i] != IR_NONE)
      state->values[results.items[i]] = substitute_term(&here, procedure->outputs.items[i]);
  state->path =
      path_assume(walker->logic, state->path, substitute_formula(&here, procedure->guard));
  return arena_copy(walker->logic->arena, &here, sizeof here);
}

static void visit(Walker *walker, State *state, IrBlockId block, const IrInstruction *instruction) {
  Arena *arena = walker->logic->arena;
  Evaluator evaluator = evaluator_at(walker, state, instruction);
  Visit visit = {.instruction = instruction, .block = block};
  if (instruction->opcode == IR_ASSERT)
    visit.condition = evaluate_condition(&evaluator, instruction->operands[0]);
  if (instruction->opcode == IR_SPEND && instruction->operands[0])
    vector_push(arena, &visit.operands, evaluate(&evaluator, instruction->operands[0]));
  for (size_t i = 0; i < instruction->call.arguments.count; i++)
    vector_push(arena, &visit.operands, evaluate(&evaluator, instruction->call.arguments.items[i]));
  visit.state = state_transition(walker->vocabulary, *state);
  if (visit.condition) state->path = path_assume(walker->logic, state->path, visit.condition);
  if (instruction->opcode == IR_CALL)
    visit.returning = run_call(walker, state, instruction, visit.operands);
  vector_push(arena, &walker->walk.visits, visit);
}

static void run(Walker *walker, State *state, IrBlockId block, const IrInstruction *instruction) {
  Evaluator evaluator = evaluator_at(walker, state, instruction);
  switch (instruction->opcode) {
  case IR_ASSIGN: {
    Term value = evaluate(&evaluator, instruction->operands[0]);
    state->values[instruction->target] = value;
    break;
  }
  case IR_ASSUME: {
    Formula fact = evaluate_condition(&evaluator, instruction->operands[0]);
    state->path = path_assume(walker->logic, state->path, fact);
    break;
  }
  case IR_ASSERT:
  case IR_CALL:
  case IR_LIMIT:
  case IR_SPEND: visit(walker, state, block, instruction); break;
  default: {
    Origin origin = {instruction->opcode == IR_INPUT ? ORIGIN_INPUT : ORIGIN_LOST,
                     instruction->text,
                     instruction->site,
                     instruction->origin,
                     instruction->tells_cause,
                     instruction->name};
    if (instruction->target != IR_NONE)
      state->values[instruction->target] = fresh_value(walker, instruction->target, origin);
  }
  }
}

static size_t exit_edge_count(const IrFunction *function, const IrLoop *loop) {
  size_t count = 0;
  for (size_t block = 0; block < function->blocks.count; block++) {
    const IrBlock *each = &function->blocks.items[block];
    for (size_t i = 0; bitset_has(loop->blocks, block) && i < ir_successor_count(each); i++)
      count += !bitset_has(loop->blocks, each->successors[i]);
  }
  return count;
}

// Whether the loop does nothing but count up to its test, so that its closed forms say everything.
static bool only_counts(Walker *walker, const IrLoop *loop, Formula test) {
  const Region *region = &walker->regions[loop->index];
  Formula expected = formula_and(walker->logic, walker->model->invariants[loop->index], test);
  return region->star.is_closed && !loop->has_side_entry && region->walk.end.guard == expected &&
         exit_edge_count(walker->model->function, loop) == 1;
}

static void leave_loop(Walker *walker, State *state, const IrLoop *loop, Formula decision) {
  Logic *logic = walker->logic;
  const OpenLoop *open = walker->open[loop->index];
  if (!open || !logic_uses(logic, METHOD_GUARDS)) return;
  LoopVisit *visit = &walker->walk.loops.items[open->visit];
  ExitCount count = exit_count(walker->model, &walker->regions[loop->index], visit, open->entry,
                               decision, walker->proofs);
  if (!count.value) return;
  if (count.is_limit && !visit->limit) visit->limit = count.value;
  Substitution fixed = {.logic = logic};
  substitution_bind(&fixed, visit->count, count.value);
  for (size_t i = 0; i < walker->vocabulary->count; i++)
    if (state->values[i]) state->values[i] = substitute_term(&fixed, state->values[i]);
  bool is_first_test =
      state->path->before && path_guard(logic, state->path->before) == visit->head.guard;
  if (count.is_limit && is_first_test && only_counts(walker, loop, count.test))
    state->path = open->entry;
  else
    state->path = path_assume(logic, state->path, formula_equal(logic, visit->count, count.value));
}

static void follow(Walker *walker, State state, IrBlockId from, IrBlockId to, Formula decision) {
  const IrLoopNest *nest = &walker->model->nest;
  if (!state.path || !bitset_has(walker->start->blocks, to)) return;
  if (decision && !bitset_has(nest->innermost[from]->blocks, to))
    leave_loop(walker, &state, nest->innermost[from], decision);
  if (!state.path) return;
  States *into = ir_is_jump_back(nest, from, to) ? &walker->returning[nest->innermost[to]->index]
                                                 : &walker->arriving[to];
  vector_push(walker->logic->arena, into, state);
}

static void branch(Walker *walker, State state, IrBlockId id, const IrBlock *block) {
  Logic *logic = walker->logic;
  Evaluator evaluator = evaluator_at(walker, &state, block);
  Formula condition = evaluate_condition(&evaluator, block->condition);
  Formula decisions[] = {condition, formula_not(logic, condition)};
  vector_push(logic->arena, &walker->walk.tests, condition);
  for (size_t i = 0; i < 2; i++)
    if (path_shows(logic, state.path, decisions[i])) {
      follow(walker, state, id, block->successors[i], NULL);
      return;
    }
  for (size_t i = 0; i < 2; i++) {
    State taken = i ? state : state_copy(walker->vocabulary, state);
    taken.path = path_decide(logic, state.path, decisions[i]);
    follow(walker, taken, id, block->successors[i], decisions[i]);
  }
}

static State take_states(Walker *walker, States *states, Bitset live) {
  State state = states_join(walker->vocabulary, *states, live);
  *states = (States){0};
  return state;
}

static void walk_block(Walker *walker, IrBlockId id) {
  const IrBlock *block = &walker->model->function->blocks.items[id];
  State state = take_states(walker, &walker->arriving[id], walker->model->live[id]);
  for (size_t i = 0; state.path && i < block->instructions.count; i++)
    run(walker, &state, id, &block->instructions.items[i]);
  if (!state.path) return;
  if (block->exit == IR_JUMP) follow(walker, state, id, block->successors[0], NULL);
  if (block->exit == IR_BRANCH) branch(walker, state, id, block);
  if (block->exit == IR_RETURN) vector_push(walker->logic->arena, &walker->returning[0], state);
}

static void walk_loop(Walker *walker, const IrLoop *loop);

static void walk_body(Walker *walker, const IrLoop *loop) {
  for (size_t i = 0; i < loop->order.count; i++) {
    IrBlockId block = loop->order.items[i];
    const IrLoop *inner = walker->model->nest.innermost[block];
    if (inner != loop) {
      walk_loop(walker, inner);
      continue;
    }
    size_t proved = walker->model->proved.count;
    walker->current = loop;
    walk_block(walker, block);
    if (walker->model->proved.count > proved && loop != walker->start)
      walker->regions[loop->index].is_stale = true;
  }
}

// Runs that enter at the side go through the body once, and join the others when they jump back.
static void walk_side_entries(Walker *walker, const IrLoop *loop) {
  States at_head = walker->arriving[loop->head];
  walker->arriving[loop->head] = (States){0};
  walk_body(walker, loop);
  States *back = &walker->returning[loop->index];
  for (size_t i = 0; i < back->count; i++)
    vector_push(walker->logic->arena, &at_head, back->items[i]);
  *back = (States){0};
  walker->arriving[loop->head] = at_head;
}

static void walk_loop(Walker *walker, const IrLoop *loop) {
  Logic *logic = walker->logic;
  const Vocabulary *vocabulary = walker->vocabulary;
  Bitset live = walker->model->live[loop->head];
  if (loop->has_side_entry) walk_side_entries(walker, loop);
  State state = take_states(walker, &walker->arriving[loop->head], live);
  if (!state.path) return;
  for (size_t i = 0; i < vocabulary->count; i++)
    if (bitset_has(live, i) && !state.values[i])
      state.values[i] =
          fresh_value(walker, (IrVariableId)i,
                      (Origin){ORIGIN_LOST, "an uninitialised value", .site = IR_NONE});
  LoopVisit visit = {.loop = loop, .entry = state_transition(vocabulary, state)};
  OpenLoop open = {walker->walk.loops.count, state.path};

  Star star = walker->regions[loop->index].star;
  Substitution from_entry = substitution_of_values(vocabulary, visit.entry.values, true);
  visit.count = substitute_term(&from_entry, star.count);
  for (size_t i = 0; i < vocabulary->count; i++)
    if (state.values[i]) state.values[i] = substitute_term(&from_entry, star.transition.values[i]);
  state.path =
      path_assume(logic, state.path, substitute_formula(&from_entry, star.transition.guard));
  Substitution at_head = substitution_of_values(vocabulary, state.values, true);
  state.path = path_assume(logic, state.path,
                           substitute_formula(&at_head, walker->model->invariants[loop->index]));
  if (!state.path) return;
  visit.head = state_transition(vocabulary, state);
  visit.reached = path_decisions(logic, state.path);
  vector_push(logic->arena, &walker->walk.loops, visit);

  vector_push(logic->arena, &walker->arriving[loop->head], state);
  walker->open[loop->index] = &open;
  walk_body(walker, loop);
  walker->open[loop->index] = NULL;
  walker->walk.loops.items[open.visit].back =
      state_transition(vocabulary, take_states(walker, &walker->returning[loop->index], live));
}

static State first_state(Walker *walker) {
  FunctionModel *model = walker->model;
  size_t index = walker->start->index;
  State state = {path_start(walker->logic),
                 (Term *)(index ? model->vocabulary.symbols : model->entry)};
  state = state_copy(walker->vocabulary, state);
  for (size_t i = 0; index && i < model->vocabulary.count; i++)
    if (model->constants[index][i]) state.values[i] = model->constants[index][i];
  if (index) state.path = path_assume(walker->logic, state.path, model->invariants[index]);
  return state;
}

static Walk walk_region(FunctionModel *model, Region *regions, const IrLoop *start) {
  Logic *logic = model->logic;
  size_t loop_count = model->nest.loops.count;
  Walker walker = {model,
                   logic,
                   &model->vocabulary,
                   regions,
                   start,
                   .arriving = arena_array(logic->arena, States, model->function->blocks.count),
                   .returning = arena_array(logic->arena, States, loop_count),
                   .open = arena_array(logic->arena, OpenLoop *, loop_count),
                   .proofs = logic_share(logic, logic_limits(logic)->side_conditions),
                   .remembers = true};
  for (size_t i = 0; i < loop_count; i++)
    walker.remembers &= !model->nest.loops.items[i]->has_side_entry;
  walker.setting = start->index;
  for (size_t i = start->index; i < loop_count; i++)
    if (bitset_has(start->blocks, model->nest.loops.items[i]->head))
      walker.setting = hash_mix(walker.setting, model->invariants[i]->id);
  State state = first_state(&walker);
  if (state.path) vector_push(logic->arena, &walker.arriving[start->head], state);
  walk_body(&walker, start);

  Bitset kept = model->live[start->head];
  if (start->index == 0) {
    kept = bitset_create(logic->arena, model->vocabulary.count);
    for (size_t i = 0; i < model->promoted->outputs.count; i++)
      bitset_add(kept, model->promoted->outputs.items[i]);
  }
  State end = take_states(&walker, &walker.returning[start->index], kept);
  for (size_t i = 0; end.path && i < model->vocabulary.count; i++) {
    if (start->index && model->entry[i] == model->vocabulary.symbols[i])
      end.values[i] = model->entry[i];
    if (!bitset_has(kept, i)) continue;
    if (start->index && model->constants[start->index][i])
      end.values[i] = model->vocabulary.symbols[i];
    if (!end.values[i])
      end.values[i] = fresh_value(&walker, (IrVariableId)i,
                                  (Origin){ORIGIN_LOST, "an uninitialised value", .site = IR_NONE});
  }
  walker.walk.end = state_transition(&model->vocabulary, end);
  return walker.walk;
}

// True if the region is not what it was.
static bool update_region(FunctionModel *model, Region *regions, size_t index) {
  Logic *logic = model->logic;
  const IrLoop *loop = model->nest.loops.items[index];
  bool is_kept = !regions[index].is_stale && regions[index].invariant == model->invariants[index];
  if (!is_kept)
    regions[index] =
        (Region){walk_region(model, regions, loop), .invariant = model->invariants[index]};
  if (index == 0) return !is_kept;
  // No loop may use up what the others need.
  int64_t share = logic_work_left(logic) / (int64_t)(index + 2), most = logic_limits(logic)->star;
  Effort effort = logic_share(logic, share < most ? share : most);
  if (is_kept) return star_improve(&regions[index].star, effort);
  regions[index].star =
      transition_star(&model->vocabulary, regions[index].walk.end, loop->site, effort);
  return true;
}

const Region *walk_again(FunctionModel *model, const Region *earlier, Effort effort) {
  size_t count = model->nest.loops.count;
  Region *regions = arena_copy(model->logic->arena, earlier, count * sizeof *regions);
  logic_enter(model->logic, effort);
  for (size_t i = count; i-- > 1;)
    if (update_region(model, regions, i))
      regions[model->nest.loops.items[i]->parent->index].is_stale = true;
  bool is_changed = update_region(model, regions, 0);
  logic_leave(model->logic);
  return is_changed ? regions : earlier;
}

const Region *walk_function(FunctionModel *model, Effort effort) {
  return walk_again(model, arena_array(model->logic->arena, Region, model->nest.loops.count),
                    effort);
}
