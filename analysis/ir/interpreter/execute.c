// Instructions, jumps and calls. Frames are linked in the arena, so recursion takes no stack.
#include "objects.h"

#include <assert.h>
#include <string.h>

enum { DEFAULT_WORK = 10000000, DEFAULT_MEMORY = 64 << 20, WORK_BETWEEN_CHECKS = 256 };

static const IrFunction *running_function(const Machine *machine) {
  return machine->frame->routine->function;
}

// The instruction that the frame has begun and not finished.
static const IrInstruction *running_instruction(const Frame *frame) {
  return &frame->routine->function->blocks.items[frame->block].instructions.items[frame->next - 1];
}

static Value operand(Machine *machine, const IrInstruction *instruction, size_t index) {
  return evaluate_expression(machine, instruction->operands[index]);
}

static void assign(Machine *machine, IrVariableId target, Value value) {
  if (target != IR_NONE) machine->frame->variables[target] = value;
}

static bool decide(Machine *machine, const void *decision, Value condition) {
  Value truth = value_truth(machine, condition);
  if (truth.kind == VALUE_LOST) machine_end(machine, RUN_LOST, "a condition that is lost");
  machine_observe(machine, decision, truth);
  return truth.number != 0;
}

// What a library model assumes of a lost value is a fact about that value, and steers nothing.
static void assume(Machine *machine, const IrInstruction *instruction) {
  Value condition = operand(machine, instruction, 0);
  if (condition.kind == VALUE_LOST && instruction->origin == IR_ORIGIN_MODEL) return;
  if (!decide(machine, instruction, condition)) machine_end(machine, RUN_EXCLUDED, NULL);
}

// A signed shift wraps as compilers let it, but a run in which C leaves it undefined blames nobody.
static void fail_at(Machine *machine, IrSite site) {
  if (machine->has_undefined_shift)
    machine_end(machine, RUN_UNDEFINED, "a signed shift's overflow");
  if (machine->has_ended) return;
  machine_end(machine, RUN_FAILED, NULL);
  for (const Frame *frame = machine->frame; frame; frame = frame->caller)
    vector_push(machine->arena, &machine->run.failure,
                (RunSite){frame->routine->function,
                          frame == machine->frame ? site : running_instruction(frame)->site});
}

// A local that stands for its own input is left unset, since most are written before they are read.
static void set_to_input(Machine *machine, const IrInstruction *instruction, IrVariableId target,
                         const char *name) {
  if (target == IR_NONE) return;
  const IrVariable *variable = &running_function(machine)->variables.items[target];
  if (variable->role == IR_LOCAL && name && strcmp(name, variable->name) == 0)
    assign(machine, target, (Value){.kind = VALUE_UNSET});
  else
    assign(machine, target,
           machine_take_input(machine, name, instruction, instruction->site, variable->type,
                              variable->stride, variable->target));
}

static void set_to_lost(Machine *machine, const IrInstruction *instruction, IrVariableId target,
                        const char *name) {
  if (machine->request->invents_lost_values)
    set_to_input(machine, instruction, target, name);
  else
    assign(machine, target, lost_value());
}

static void evaluate_arguments(Machine *machine, const IrCall *call) {
  machine->arguments.count = 0;
  for (size_t i = 0; i < call->arguments.count; i++)
    vector_push(machine->arena, &machine->arguments,
                evaluate_expression(machine, call->arguments.items[i]));
}

static void let_arguments_escape(Machine *machine, size_t first) {
  for (size_t i = first; i < machine->arguments.count; i++)
    object_escape(machine, machine->arguments.items[i]);
}

static IrVariableId result_of(const IrInstruction *call) {
  return call->call.results.count ? call->call.results.items[0] : IR_NONE;
}

// Unknown code may be there to end the program, as `die()` and `require(x > 0)` are. The run goes
// on only past a direct call that is given nothing to object to, and that is made for its result.
static void call_unknown(Machine *machine, const IrInstruction *instruction, const char *name) {
  machine->leap.stage = LEAP_IDLE;
  machine->run.is_only_run = false;
  if (!machine->request->invents_lost_values) {
    if (machine->arguments.count || result_of(instruction) == IR_NONE ||
        instruction->call.callee == IR_NONE)
      machine_end(machine, RUN_LOST, "a call of a function with no body");
    objects_clobber_escaped(machine);
  }
  if (machine->has_ended) return;
  machine_add_steps(machine, 1);
  set_to_lost(machine, instruction, result_of(instruction), name);
}

// Null if it has no body.
static Routine *routine_at(Machine *machine, Value pointer) {
  const Object *object = pointer.kind == VALUE_ADDRESS ? object_at(machine, pointer.object) : NULL;
  if (object && object->kind == OBJECT_FUNCTION && pointer.number == 0) return object->routine;
  if (object ? object->kind != OBJECT_INPUT : pointer.kind == VALUE_NUMBER)
    machine_end(machine, RUN_UNDEFINED, "a call of what is not a function");
  else if (!machine->request->invents_lost_values)
    machine_end(machine, RUN_LOST, "a call through a pointer that is lost");
  return NULL;
}

static void call(Machine *machine, const IrInstruction *instruction) {
  const IrSymbol *symbol =
      instruction->call.callee == IR_NONE
          ? NULL
          : &running_function(machine)->symbols.items[instruction->call.callee];
  Routine *routine = symbol ? routine_with_id(machine->interpreter, symbol->definition)
                            : routine_at(machine, operand(machine, instruction, 0));
  evaluate_arguments(machine, &instruction->call);
  if (symbol && symbol->definition && !routine)
    machine_end(machine, RUN_LOST, "a call of a function whose body is missing");
  if (!routine) {
    call_unknown(machine, instruction, symbol ? symbol->name : instruction->text);
    return;
  }
  size_t given = machine->arguments.count, wanted = routine->function->parameter_count;
  if (given < wanted || (given > wanted && !routine->function->is_variadic))
    machine_end(machine, RUN_UNDEFINED, "a call with the wrong number of arguments");
  if (machine->has_ended) return;
  let_arguments_escape(machine, wanted);
  frame_push(machine, routine);
  for (IrVariableId i = 0; i < wanted; i++)
    assign(machine, i,
           value_passed_as(machine, machine->arguments.items[i],
                           routine->function->variables.items[i].type));
}

static void return_to_caller(Machine *machine) {
  IrVariableId result = running_function(machine)->result;
  Value value = result == IR_NONE ? lost_value() : machine->frame->variables[result];
  if (value.kind == VALUE_UNSET) value = lost_value();
  if (!machine->frame->caller) {
    machine->run.has_result = value.kind == VALUE_NUMBER;
    machine->run.result = value.number;
    machine_end(machine, RUN_RETURNED, NULL);
    return;
  }
  frame_pop(machine);
  IrVariableId target = result_of(running_instruction(machine->frame));
  if (target == IR_NONE) return;
  IrType type = running_function(machine)->variables.items[target].type;
  assign(machine, target, value_passed_as(machine, value, type));
}

static void spend(Machine *machine, Value cost) {
  if (cost.kind == VALUE_NUMBER && cost.number > 0) machine_add_steps(machine, (Bits)cost.number);
}

static void clobber(Machine *machine, const IrInstruction *instruction, Value address) {
  evaluate_arguments(machine, &instruction->call);
  let_arguments_escape(machine, 0);
  if (instruction->operands[0])
    object_clobber(machine, address);
  else
    objects_clobber_escaped(machine);
}

// For the instructions that a leap cannot repeat.
static void execute_effect(Machine *machine, const IrInstruction *instruction) {
  machine->leap.stage = LEAP_IDLE;
  machine->run.work += 2;
  Value values[3] = {0};
  for (size_t i = 0; i < 3 && instruction->operands[i]; i++)
    values[i] = operand(machine, instruction, i);
  IrVariableId target = instruction->target;
  switch (instruction->opcode) {
  case IR_SPEND: spend(machine, values[0]); break;
  case IR_LOAD: assign(machine, target, memory_load(machine, instruction, values[0])); break;
  case IR_STORE: memory_store(machine, instruction->access, values[0], values[1]); break;
  case IR_COPY: memory_copy(machine, values[0], values[1], values[2], !instruction->text); break;
  case IR_FILL: memory_fill(machine, values[0], values[1], values[2]); break;
  case IR_DECLARE: object_declare(machine, instruction->symbol); break;
  case IR_RETIRE: object_retire(machine, instruction->symbol); break;
  case IR_ALLOCATE: assign(machine, target, object_allocate(machine, values[0])); break;
  case IR_RELEASE: object_release(machine, values[0]); break;
  case IR_STRLEN:
    assign(machine, target, memory_string_length(machine, instruction, values[0]));
    break;
  case IR_CLOBBER: clobber(machine, instruction, values[0]); break;
  default: assert(instruction->opcode == IR_CONSUME); break;
  }
}

static void execute(Machine *machine, const IrInstruction *instruction) {
  switch (instruction->opcode) {
  case IR_ASSIGN: assign(machine, instruction->target, operand(machine, instruction, 0)); break;
  case IR_INPUT: set_to_input(machine, instruction, instruction->target, instruction->text); break;
  case IR_LOST: set_to_lost(machine, instruction, instruction->target, instruction->text); break;
  case IR_ASSUME: assume(machine, instruction); break;
  case IR_ASSERT:
    if (!decide(machine, instruction, operand(machine, instruction, 0)))
      fail_at(machine, instruction->site);
    break;
  case IR_LIMIT: limit_state(machine, instruction); break;
  case IR_CALL: call(machine, instruction); break;
  default: execute_effect(machine, instruction); break;
  }
}

static void follow_edge(Machine *machine, const IrBlock *block, size_t which) {
  Frame *frame = machine->frame;
  const Edge *edge = &frame->routine->edges[frame->block][which];
  frame->block = block->successors[which];
  frame->next = 0;
  for (const IrLoop *entered = edge->innermost; entered != edge->common;
       entered = entered->parent) {
    frame->loops[entered->index] = (LoopCounter){.limit = machine->next_limit};
    machine->next_limit = (LoopLimit){0};
    if (machine->leap.loop == &frame->loops[entered->index]) machine->leap.stage = LEAP_IDLE;
  }
  if (!edge->jumps_back || machine->has_ended) return;
  LoopCounter *loop = &frame->loops[edge->innermost->index];
  loop->jumps++;
  machine_add_steps(machine, 1);
  leap_at_jump_back(machine, loop);
  if (limit_is_exceeded(machine, loop)) fail_at(machine, loop->limit.instruction->site);
  uint64_t *most = &frame->routine->most_iterations[edge->innermost->index];
  if (loop->jumps > *most) *most = loop->jumps;
}

static void step(Machine *machine) {
  Frame *frame = machine->frame;
  const IrBlock *block = &frame->routine->function->blocks.items[frame->block];
  machine->run.work++;
  while (frame->next < block->instructions.count &&
         block->instructions.items[frame->next].is_stated && !machine->request->checks_limits)
    frame->next++;
  if (frame->next < block->instructions.count) {
    execute(machine, &block->instructions.items[frame->next++]);
    return;
  }
  switch (block->exit) {
  case IR_JUMP: follow_edge(machine, block, 0); break;
  case IR_BRANCH:
    follow_edge(machine, block,
                !decide(machine, block, evaluate_expression(machine, block->condition)));
    break;
  case IR_RETURN: return_to_caller(machine); break;
  case IR_STOP: machine_end(machine, RUN_STOPPED, NULL); break;
  }
}

// The system passes `main` a positive count, and strings that agree with it as inputs would not.
static void lose_command_line(Machine *machine) {
  const IrFunction *root = running_function(machine);
  if (strcmp(root->link, "main") != 0 || machine->request->invents_lost_values) return;
  if (root->parameter_count) machine->argument_count = &root->variables.items[0];
  for (IrVariableId i = 1; i < root->parameter_count; i++) assign(machine, i, lost_value());
}

static void report_loops(Machine *machine) {
  for (size_t i = 0; i < machine->entered.count; i++) {
    const Routine *routine = machine->entered.items[i];
    for (size_t loop = 1; loop < routine->nest.loops.count; loop++)
      vector_push(machine->arena, &machine->run.loops,
                  (RunLoop){{routine->function, routine->nest.loops.items[loop]->site},
                            routine->most_iterations[loop]});
  }
}

Run interpret(Arena *arena, Interpreter *interpreter, const RunRequest *request) {
  size_t memory = request->memory_limit ? request->memory_limit : DEFAULT_MEMORY;
  Machine machine = {.arena = arena,
                     .interpreter = interpreter,
                     .request = request,
                     .run.is_only_run = true,
                     .work_limit = request->work_limit ? request->work_limit : DEFAULT_WORK,
                     .memory_limit = arena_size(arena) + memory};
  Routine *root = routine_with_id(interpreter, request->root);
  assert(root);
  interpreter->run_count++;
  frame_push(&machine, root);
  lose_command_line(&machine);
  while (machine_can_afford(&machine, 0, 0))
    for (uint64_t until = machine.run.work + WORK_BETWEEN_CHECKS;
         machine.run.work < until && !machine.has_ended;)
      step(&machine);
  report_loops(&machine);
  return machine.run;
}
