// A run's ending, its limits and its inputs.
#include "objects.h"

void machine_end(Machine *machine, RunEnding ending, const char *detail) {
  if (machine->has_ended) return;
  machine->has_ended = true;
  machine->run.ending = ending;
  machine->run.detail = detail;
}

bool machine_can_afford(Machine *machine, uint64_t work, uint64_t memory) {
  uint64_t limit = machine->work_limit;
  if (!machine->run.inputs.count && machine->request->opening_work_limit > limit)
    limit = machine->request->opening_work_limit;
  if (machine->run.work + work > limit)
    machine_end(machine, RUN_TOO_LONG, "more work than its limit");
  else if (arena_size(machine->arena) + memory > machine->memory_limit)
    machine_end(machine, RUN_TOO_LONG, "more memory than its limit");
  else
    machine->run.work += work;
  return !machine->has_ended;
}

void machine_add_steps(Machine *machine, Bits steps) {
  uint64_t room = UINT64_MAX - machine->run.steps;
  machine->run.steps += steps < room ? (uint64_t)steps : room;
}

void machine_observe(Machine *machine, const void *decision, Value truth) {
  const RunRequest *request = machine->request;
  if (request->observe && machine->run.inputs.count && !machine->has_ended)
    request->observe(request->context, decision, truth.number != 0, truth.gap);
}

Value machine_take_input(Machine *machine, const char *name, const void *source, IrSite site,
                         IrType type, uint32_t stride, const char *target) {
  enum { WORK_OF_AN_INPUT = 8 };
  if (type.kind == IR_OPAQUE || machine->has_ended) return lost_value();
  const RunRequest *request = machine->request;
  if (!machine->run.inputs.count) machine->work_limit += machine->run.work;
  machine->run.work += WORK_OF_AN_INPUT;
  machine->run.is_only_run = false;
  machine->leap.stage = LEAP_IDLE;

  bool is_pointer = type.kind == IR_POINTER;
  RunInput input = {name ? name : "input", source, type, is_pointer, .site = site};
  if (request->choose) input.value = request->choose(request->context, &input);
  input.value = is_pointer ? input.value != 0 : ir_wrap(type, input.value);
  if (source == machine->argument_count && input.value < 1) input.value = 1;
  vector_push(machine->arena, &machine->run.inputs, input);
  if (!is_pointer || !input.value) return number_value(input.value);
  return address_value(object_for_input(machine, input.name, stride, target), 0);
}
