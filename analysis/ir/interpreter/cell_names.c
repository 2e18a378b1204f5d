// The names of inputs in memory, as the source would write them.
#include "objects.h"

#include <inttypes.h>

// The variable or symbol that an address is computed from.
static const IrExpression *root_of(const IrExpression *address) {
  while (address->op == IR_ADD || address->op == IR_SUBTRACT || address->op == IR_CONVERT)
    address = address->operands[0];
  return address;
}

// Where in `object` that root points, or -1 if it points elsewhere.
static IrValue offset_of_root(const Frame *frame, const IrExpression *root, const Object *object) {
  if (root->op == IR_ADDRESS) return frame->objects[root->symbol] == object->id ? 0 : -1;
  if (root->op != IR_VARIABLE) return -1;
  Value pointer = frame->variables[root->variable];
  return pointer.kind == VALUE_ADDRESS && pointer.object == object->id ? pointer.number : -1;
}

static const char *path_name(Arena *arena, IrRoot root, const char *member, const char *view) {
  const char *name = ir_path_name(arena, root, member, view);
  return name ? name : ir_path_name(arena, root, member, NULL);
}

const char *cell_name(Machine *machine, const IrInstruction *load, const IrAccess *access,
                      const Object *object, uint64_t offset) {
  Arena *arena = machine->arena;

  const IrExpression *root = root_of(load->operands[0]);
  IrValue start = offset_of_root(machine->frame, root, object);
  const char *name = object->name;
  uint64_t stride = object->stride;
  const char *target = object->target;
  if (!name && start == 0 && root->op == IR_VARIABLE) {
    const IrVariable *pointer = &machine->frame->routine->function->variables.items[root->variable];
    name = pointer->name;
    stride = pointer->stride;
    target = pointer->target;
  }
  if (!name) name = "memory";
  const char *base = *name == '*' ? string_format(arena, "(%s)", name) : name;
  IrRoot whole = {name, target, .is_object = !stride};
  machine->run.work += 16;

  bool is_first_element = !stride && !access->record && object->size > access->size;
  if (access->member && start == 0 && (*access->member || !is_first_element))
    return path_name(arena, whole, access->member, access->view);
  if (access->member && access->record && *access->member != '[' && stride && start > 0 &&
      start % stride == 0)
    return string_format(arena, "%s[%" PRIu64 "].%s", base, (uint64_t)start / stride,
                         access->member);
  if ((stride ? stride == access->size : !access->record) && offset % access->size == 0)
    return path_name(arena, whole, string_format(arena, "[%" PRIu64 "]", offset / access->size),
                     access->record ? NULL : access->view);
  return string_format(arena, "%s at byte %" PRIu64, base, offset);
}
