// The lives of objects, and which of them unknown code can change.
#include "objects.h"

static Object *new_object(Machine *machine, ObjectKind kind, const char *name, uint64_t size) {
  if (!machine->objects.count) vector_push(machine->arena, &machine->objects, NULL);
  Object *object = arena_new(machine->arena, Object);
  object->id = (ObjectId)machine->objects.count;
  object->kind = kind;
  object->name = name;
  object->has_unknown_size = size > LARGEST_OBJECT;
  object->size = object->has_unknown_size ? LARGEST_OBJECT : size;
  vector_push(machine->arena, &machine->objects, object);
  machine->run.work += 4;
  return object;
}

static void lose_contents(Object *object) {
  if (object->is_read_only) return;
  object->background = BACKGROUND_LOST;
  object->written = (Pages){0};
}

// For an object that was there before the run: unknown code may already have changed it.
static void share_with_outside(Machine *machine, Object *object) {
  object_escape(machine, address_value(object->id, 0));
  if (machine->has_run_unknown_code) lose_contents(object);
}

ObjectId object_for_input(Machine *machine, const char *name, uint32_t stride, const char *target) {
  Object *object = new_object(machine, OBJECT_INPUT, name, UINT64_MAX);
  object->stride = stride ? stride : 1;
  object->target = target;
  object->input = machine->run.inputs.count - 1;
  share_with_outside(machine, object);
  return object->id;
}

// A call that is the first thing to run finds the initial values, but for what its caller can set.
static Background background_of_global(const Machine *machine, const IrGlobal *global) {
  RunGlobals start = machine->request->globals;
  if (!global) return start == GLOBALS_ANY ? BACKGROUND_ARBITRARY : BACKGROUND_LOST;
  if (start != GLOBALS_INITIAL && !global->symbol.is_read_only) {
    if (start == GLOBALS_ANY || global->symbol.is_external) return BACKGROUND_ARBITRARY;
    if (start == GLOBALS_CHANGED) return BACKGROUND_LOST;
  }
  return global->is_lost ? BACKGROUND_LOST : BACKGROUND_INITIAL;
}

static Object *new_global(Machine *machine, const IrSymbol *symbol, const IrGlobal *global) {
  if (global) symbol = &global->symbol;
  Object *object =
      new_object(machine, OBJECT_GLOBAL, symbol->name, symbol->size ? symbol->size : UINT64_MAX);
  object->target = symbol->target;
  object->is_read_only = symbol->is_read_only;
  object->may_start_otherwise =
      !symbol->is_read_only && machine->request->globals != GLOBALS_INITIAL;
  object->background = background_of_global(machine, global);
  if (object->background == BACKGROUND_INITIAL) object->uninitialized = global;
  // Unknown code can change even a static one, by calling back.
  share_with_outside(machine, object);
  return object;
}

static Object *new_function(Machine *machine, Routine *routine) {
  Object *object = new_object(machine, OBJECT_FUNCTION, NULL, 1);
  object->routine = routine && routine->function ? routine : NULL;
  return object;
}

static ObjectId linked_object(Machine *machine, const IrSymbol *symbol) {
  Object *object = name_map_get(&machine->objects_by_link, symbol->link);
  if (object) return object->id;
  const Interpreter *interpreter = machine->interpreter;
  object = symbol->kind == IR_FUNCTION
               ? new_function(machine, name_map_get(&interpreter->routines_by_link, symbol->link))
               : new_global(machine, symbol, name_map_get(&interpreter->globals, symbol->link));
  name_map_put(machine->arena, &machine->objects_by_link, symbol->link, object);
  return object->id;
}

Value address_of_link(Machine *machine, const char *link) {
  bool is_function = name_map_get(&machine->interpreter->routines_by_link, link);
  if (!is_function && !name_map_get(&machine->interpreter->globals, link)) return lost_value();
  IrSymbol symbol = {.kind = is_function ? IR_FUNCTION : IR_GLOBAL, .link = link};
  return address_value(linked_object(machine, &symbol), 0);
}

Value address_of_symbol(Machine *machine, IrSymbolId symbol) {
  Frame *frame = machine->frame;
  if (!frame->objects[symbol]) {
    const IrSymbol *named = &frame->routine->function->symbols.items[symbol];
    if (named->may_be_null) return lost_value();
    if (named->kind == IR_STACK)
      object_declare(machine, symbol);
    else
      frame->objects[symbol] = linked_object(machine, named);
  }
  return address_value(frame->objects[symbol], 0);
}

void object_declare(Machine *machine, IrSymbolId symbol) {
  const IrSymbol *named = &machine->frame->routine->function->symbols.items[symbol];
  object_retire(machine, symbol);
  machine->frame->objects[symbol] = new_object(machine, OBJECT_STACK, named->name, named->size)->id;
}

void object_retire(Machine *machine, IrSymbolId symbol) {
  ObjectId *id = &machine->frame->objects[symbol];
  if (*id) object_at(machine, *id)->is_dead = true;
  *id = 0;
}

Value object_allocate(Machine *machine, Value size) {
  if (size.kind != VALUE_NUMBER)
    machine_end(machine, RUN_LOST, "an allocation whose size is lost");
  else if (size.number < 0 || size.number > LARGEST_OBJECT)
    machine_end(machine, RUN_TOO_LONG, "an allocation that may not fit");
  if (machine->has_ended) return lost_value();
  return address_value(new_object(machine, OBJECT_HEAP, NULL, (uint64_t)size.number)->id, 0);
}

void object_release(Machine *machine, Value address) {
  if (address.kind == VALUE_NUMBER && address.number == 0) return;
  if (address.kind != VALUE_ADDRESS) {
    machine_end(machine, RUN_LOST, "a release of an address that is lost");
    return;
  }
  Object *object = object_at(machine, address.object);
  if (object->is_dead || address.number != 0 ||
      (object->kind != OBJECT_HEAP && object->kind != OBJECT_INPUT))
    machine_end(machine, RUN_UNDEFINED, "a release of what is not allocated");
  object->is_dead = true;
}

void object_escape(Machine *machine, Value value) {
  if (value.kind != VALUE_ADDRESS) return;
  Object *object = object_at(machine, value.object);
  if (!object->has_escaped) vector_push(machine->arena, &machine->escaped, object);
  object->has_escaped = true;
}

// An address escapes when it is lost, so a lost address points into an escaped object.
void object_clobber(Machine *machine, Value address) {
  if (address.kind == VALUE_ADDRESS)
    lose_contents(object_at(machine, address.object));
  else if (address.kind == VALUE_LOST || address.number != 0)
    objects_clobber_escaped(machine);
}

void objects_clobber_escaped(Machine *machine) {
  machine->has_run_unknown_code = true;
  machine->run.is_only_run = false;
  machine->run.work += machine->escaped.count;
  for (size_t i = 0; i < machine->escaped.count; i++) lose_contents(machine->escaped.items[i]);
}
