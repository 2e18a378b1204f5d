// Whether a call shares its size out among the calls that it makes. A ghost variable adds up their
// sizes, so that the loop analysis can sum over calls that stand in loops.
#include "measure.h"

enum { MAX_GUARD_SIZE = 900 };

static const IrType GHOST_TYPE = {IR_INTEGER, 128, true};

typedef struct {
  const Component *component;
  const Measure *measure;
  size_t member;
  bool pays;
  Promoted promoted;
  IrVariableId ghost;
  Procedure *procedures;
} Tallying;

bool is_paid_loop(const Component *component, size_t member, const IrLoop *loop) {
  const IrFunction *function = component->members[member].model->function;
  if (loop->depth != 1 || loop->has_side_entry) return false;
  for (size_t id = 0; id < function->blocks.count; id++)
    for (size_t i = 0; i < function->blocks.items[id].instructions.count; i++)
      if (bitset_has(loop->blocks, id) &&
          component_callee(component, function, &function->blocks.items[id].instructions.items[i]) <
              component->count)
        return true;
  return false;
}

// Each jump back goes through a new block, which counts it.
static void count_jumps_back(Tallying *tallying, const IrLoop *loop) {
  Arena *arena = tallying->component->logic->arena;
  IrFunction *function = tallying->promoted.function;
  IrBlockId counting = ir_add_block(arena, function);
  for (IrBlockId id = 0; id < counting; id++)
    for (size_t i = 0; i < ir_successor_count(&function->blocks.items[id]); i++)
      if (bitset_has(loop->blocks, id) && function->blocks.items[id].successors[i] == loop->head)
        function->blocks.items[id].successors[i] = counting;
  IrInstruction increment = ir_instruction(IR_ASSIGN);
  increment.target = tallying->ghost;
  increment.operands[0] =
      ir_operation(arena, IR_ADD, GHOST_TYPE, false, ir_variable(arena, function, tallying->ghost),
                   ir_constant(arena, GHOST_TYPE, 1), NULL);
  IrBlock *block = &function->blocks.items[counting];
  vector_push(arena, &block->instructions, increment);
  block->exit = IR_JUMP;
  block->successors[0] = loop->head;
}

static void add_ghost(Tallying *tallying) {
  const Component *component = tallying->component;
  Arena *arena = component->logic->arena;
  const FunctionModel *model = component->members[tallying->member].model;
  Promoted *promoted = &tallying->promoted;
  *promoted = *model->promoted;
  IrFunction *function = promoted->function = ir_copy_function(arena, model->function);
  tallying->ghost =
      ir_add_variable(arena, function, (IrVariable){.type = GHOST_TYPE, IR_TEMPORARY});
  vector_detach(arena, &promoted->inputs);
  vector_detach(arena, &promoted->outputs);
  vector_push(arena, &promoted->inputs, tallying->ghost);
  vector_push(arena, &promoted->outputs, tallying->ghost);
  for (size_t id = 0; id < function->blocks.count; id++)
    for (size_t i = 0; i < function->blocks.items[id].instructions.count; i++) {
      IrInstruction *instruction = &function->blocks.items[id].instructions.items[i];
      if (component_callee(component, function, instruction) == component->count) continue;
      vector_detach(arena, &instruction->call.arguments);
      vector_detach(arena, &instruction->call.results);
      vector_push(arena, &instruction->call.arguments,
                  ir_variable(arena, function, tallying->ghost));
      vector_push(arena, &instruction->call.results, tallying->ghost);
    }
  for (size_t i = 1; tallying->pays && i < model->nest.loops.count; i++)
    if (is_paid_loop(component, tallying->member, model->nest.loops.items[i]))
      count_jumps_back(tallying, model->nest.loops.items[i]);
}

// A call of a member does what is known, and adds its size to the ghost.
static Procedure *tallying_procedures(const Component *component, const Measure *measure) {
  Logic *logic = component->logic;
  Procedure *procedures = arena_array(logic->arena, Procedure, component->count);
  for (size_t i = 0; i < component->count; i++) {
    Term total = term_fresh(logic, (Origin){ORIGIN_VARIABLE, NULL, .site = IR_NONE}, (Range){0});
    procedures[i] = known_procedure(logic, &component->members[i]);
    vector_detach(logic->arena, &procedures[i].inputs);
    vector_push(logic->arena, &procedures[i].inputs, total);
    vector_push(
        logic->arena, &procedures[i].outputs,
        term_add(logic, total, term_maximum(logic, measure->sizes[i], term_integer(logic, 0))));
  }
  return procedures;
}

// Where the total may have just grown, and what it is then.
typedef struct {
  Formula guard;
  Term total;
} Mark;
typedef VECTOR(Mark) Marks;

// False if a call has no sum.
static bool find_marks(const Tallying *tallying, const FunctionModel *model, Marks *marks) {
  const Component *component = tallying->component;
  Arena *arena = component->logic->arena;
  const Walk *walk = walk_model(component, model, tallying->procedures);
  for (size_t i = 0; i < walk->visits.count; i++) {
    const Visit *visit = &walk->visits.items[i];
    size_t callee = component_callee(component, model->function, visit->instruction);
    if (callee == component->count) continue;
    if (!visit->returning) return false;
    Terms results = call_results(visit, &tallying->procedures[callee]);
    vector_push(arena, marks, (Mark){visit->state.guard, results.items[results.count - 1]});
  }
  for (size_t i = 0; tallying->pays && i < walk->loops.count; i++) {
    Transition back = walk->loops.items[i].back;
    if (walk->loops.items[i].loop->depth > 1 || transition_is_none(back)) continue;
    if (back.values[tallying->ghost])
      vector_push(arena, marks, (Mark){back.guard, back.values[tallying->ghost]});
  }
  return true;
}

static bool stays_under(Logic *logic, Marks marks, Formula domain, Term limit) {
  for (size_t i = 0; i < marks.count; i++) {
    Term focus[] = {marks.items[i].total, limit};
    Formula guard =
        formula_slice(logic, marks.items[i].guard, (Terms){focus, 2, 2}, MAX_GUARD_SIZE);
    if (!formula_entails(logic, formula_and(logic, guard, domain),
                         formula_at_most(logic, marks.items[i].total, limit)))
      return false;
  }
  return true;
}

static Shares shares_of_member(const Component *component, const Measure *measure, size_t index,
                               bool pays) {
  Logic *logic = component->logic;
  const Member *member = &component->members[index];
  Tallying tallying = {component, measure, index, pays,
                       .procedures = tallying_procedures(component, measure)};
  add_ghost(&tallying);
  FunctionModel *model =
      model_function(logic, &tallying.promoted, (Procedures){0}, logic_effort(logic));
  copy_invariants(member->model, model);
  Marks marks = {0};
  if (!find_marks(&tallying, model, &marks)) return SHARES_UNKNOWN;
  Substitution here = from_member(logic, member, model);
  Formula domain = substitute_formula(&here, measure->domains[index]);
  Term size =
      term_maximum(logic, substitute_term(&here, measure->sizes[index]), term_integer(logic, 0));
  Term limit = term_add(logic, model->entry[tallying.ghost], size);
  if (!stays_under(logic, marks, domain, limit)) return SHARES_UNKNOWN;
  if (pays) return SHARES_PAY;
  return stays_under(logic, marks, domain, term_plus(logic, limit, -1)) ? SHARES_BELOW
                                                                        : SHARES_WITHIN;
}

static Shares shares_of_all(const Component *component, const Measure *measure, bool pays) {
  Shares weakest = SHARES_PAY;
  for (size_t i = 0; i < component->count && weakest != SHARES_UNKNOWN; i++) {
    Shares shares = shares_of_member(component, measure, i, pays);
    if (shares < weakest) weakest = shares;
  }
  return weakest;
}

Shares find_shares(const Component *component, const Measure *measure) {
  bool has_loop = false;
  for (size_t i = 0; i < component->steps.count; i++)
    has_loop |= component->steps.items[i].is_repeated;
  if (has_loop && shares_of_all(component, measure, true) == SHARES_PAY) return SHARES_PAY;
  return shares_of_all(component, measure, false);
}
