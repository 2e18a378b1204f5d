// Loads, stores, copies and fills. Arbitrary contents become inputs when they are first read, and
// a copy of them refers to the original, so that both read alike.
#include "objects.h"

enum { PAGE_SIZE = 64, WIDEST_SCALAR = sizeof(Bits), BYTES_FOR_ONE_WORK = 2 };

// Null if the page was never written.
static Byte *find_byte(Pages *pages, uint64_t offset) {
  uint64_t index = offset / PAGE_SIZE;
  if (index && index != pages->latest_index) {
    pages->latest = map_get(&pages->others, index);
    pages->latest_index = index;
  }
  Byte *page = index ? pages->latest : pages->first;
  return page ? &page[offset % PAGE_SIZE] : NULL;
}

static Byte *make_byte(Machine *machine, const Object *object, Pages *pages, uint64_t offset) {
  Byte *byte = find_byte(pages, offset);
  if (byte) return byte;
  Byte *page =
      arena_array(machine->arena, Byte, object->size < PAGE_SIZE ? object->size : PAGE_SIZE);
  if (offset < PAGE_SIZE) {
    pages->first = page;
  } else {
    pages->latest = page;
    map_put(machine->arena, &pages->others, offset / PAGE_SIZE, page);
  }
  machine->run.work += 4;
  return &page[offset % PAGE_SIZE];
}

static Byte stored_byte(Pages *pages, uint64_t offset) {
  const Byte *byte = find_byte(pages, offset);
  return byte ? *byte : (Byte){0};
}

// Fills in the bits of a pending byte that have been taken as inputs.
static Byte settle(Machine *machine, Byte byte) {
  Byte taken = stored_byte(&object_at(machine, byte.object)->initial, byte.offset);
  if (taken.kind == BYTE_UNWRITTEN) return byte;
  if (taken.kind == BYTE_ADDRESS) return byte.known ? (Byte){.kind = BYTE_PLAIN} : taken;
  if (!byte.known) byte.width = taken.width;
  byte.value |= taken.value & ~byte.known;
  byte.known |= taken.known;
  return byte;
}

static Byte current_byte(Machine *machine, Object *object, uint64_t offset) {
  Byte byte = stored_byte(&object->written, offset);
  if (byte.kind != BYTE_UNWRITTEN) return byte.kind == BYTE_PENDING ? settle(machine, byte) : byte;
  if (object->background == BACKGROUND_LOST) return (Byte){.kind = BYTE_PLAIN};
  if (object->background == BACKGROUND_ARBITRARY)
    return settle(machine,
                  (Byte){.kind = BYTE_PENDING, .object = object->id, .offset = (uint32_t)offset});
  if (object->may_start_otherwise) machine->run.is_only_run = false;
  byte = stored_byte(&object->initial, offset);
  return byte.kind == BYTE_UNWRITTEN ? (Byte){.kind = BYTE_PLAIN, .known = 0xff} : byte;
}

// The bits of an access's bytes, read as one number, that hold its value.
static Bits mask_of(const IrAccess *access) {
  unsigned width = access->is_bit_field ? access->type.bits : 8 * access->size;
  return (width >= 128 ? ~(Bits)0 : ((Bits)1 << width) - 1) << access->bit_offset;
}

static unsigned shift_of(const Machine *machine, const IrAccess *access, uint32_t byte) {
  return 8 * (machine->frame->routine->function->is_big_endian ? access->size - 1 - byte : byte);
}

// A value may not be read by a type of another width. Gives 0 for an access that any may meet.
static uint8_t width_of(const IrAccess *access) {
  return access->aliases_all || access->is_bit_field ? 0 : (uint8_t)access->size;
}

// Writes the value to `pages`, which are the object's written or initial ones.
static void encode(Machine *machine, Object *object, Pages *pages, uint64_t offset,
                   const IrAccess *access, Value value) {
  bool is_scalar = access->size <= WIDEST_SCALAR && access->type.kind != IR_OPAQUE;
  Bits mask = is_scalar ? mask_of(access) : 0, bits = (Bits)value.number << access->bit_offset;
  for (uint32_t i = 0; i < access->size; i++) {
    Byte byte = {.kind = BYTE_PLAIN, .width = width_of(access)};
    unsigned shift = is_scalar ? shift_of(machine, access, i) : 0;
    uint8_t covered = is_scalar ? (uint8_t)(mask >> shift) : 0xff;
    if (covered != 0xff) {
      bool holds_inputs = pages == &object->initial && !object->uninitialized;
      Byte old =
          holds_inputs ? stored_byte(pages, offset + i) : current_byte(machine, object, offset + i);
      if (old.kind == BYTE_PLAIN || old.kind == BYTE_PENDING) byte = old;
      byte.value &= ~covered;
      byte.known &= ~covered;
    }
    if (is_scalar && value.kind == VALUE_NUMBER) {
      byte.value |= (uint8_t)(bits >> shift) & covered;
      byte.known |= covered;
    } else if (is_scalar && value.kind == VALUE_ADDRESS && !access->is_bit_field) {
      byte.kind = BYTE_ADDRESS;
      byte.value = (uint8_t)(bits >> shift);
      byte.object = value.object;
      byte.position = i;
      byte.bound = i ? value.bounds.end : value.bounds.begin;
    } else if (covered) {
      byte.kind = BYTE_PLAIN;
    }
    *make_byte(machine, object, pages, offset + i) = byte;
  }
}

static void initialize(Machine *machine, Object *object) {
  const IrGlobal *global = object->uninitialized;
  for (size_t i = 0; i < global->initializers.count; i++) {
    const IrInitializer *each = &global->initializers.items[i];
    if (each->offset + each->access.size > object->size) continue;
    Value value = each->link ? address_of_link(machine, each->link) : number_value(0);
    value.number = each->value;
    encode(machine, object, &object->initial, each->offset, &each->access,
           each->is_lost ? lost_value() : value_in_array(value, each->in_array));
  }
  machine->run.work += global->initializers.count;
  object->uninitialized = NULL;
}

// The object that holds `size` bytes at the address. Null, and the run has ended, if there is none.
static Object *reach(Machine *machine, Value address, IrValue size, bool writes) {
  Object *object = address.kind == VALUE_ADDRESS ? object_at(machine, address.object) : NULL;
  if (address.kind == VALUE_NUMBER && address.number == 0)
    machine_end(machine, RUN_UNDEFINED, "an access through a null pointer");
  else if (!object)
    machine_end(machine, RUN_LOST, "an access at an address that is lost");
  else if (object->is_dead)
    machine_end(machine, RUN_UNDEFINED, "an access after the object's life");
  else if (address.number < 0 || size < 0 || size > (IrValue)object->size - address.number ||
           object->kind == OBJECT_FUNCTION)
    machine_end(machine, object->has_unknown_size ? RUN_LOST : RUN_UNDEFINED,
                "an access out of bounds");
  else if (address.number < address.bounds.begin || size > address.bounds.end - address.number)
    machine_end(machine, RUN_LOST, "an access outside the array that its pointer came from");
  else if (writes && object->is_read_only)
    machine_end(machine, RUN_UNDEFINED, "a write to a constant");
  if (!object || machine->has_ended) return NULL;
  if (object->uninitialized && object->background == BACKGROUND_INITIAL)
    initialize(machine, object);
  return object;
}

// Whether the bytes are all of one kind, and follow each other in what they refer to.
static bool is_one_piece(const Byte *bytes, uint32_t count, ByteKind kind) {
  for (uint32_t i = 0; i < count; i++)
    if (bytes[i].kind != kind || bytes[i].object != bytes[0].object ||
        (kind == BYTE_ADDRESS ? bytes[i].position != i : bytes[i].offset != bytes[0].offset + i))
      return false;
  return true;
}

static Value take_cell(Machine *machine, const IrInstruction *load, const IrAccess *access,
                       Byte first) {
  Object *origin = object_at(machine, first.object);
  Value value = machine_take_input(machine, cell_name(machine, load, access, origin, first.offset),
                                   load, IR_NONE, access->type, access->stride, access->target);
  if (origin->kind == OBJECT_INPUT) machine->run.inputs.items[origin->input].was_read = true;
  encode(machine, origin, &origin->initial, first.offset, access, value);
  return value;
}

static Value decode(Machine *machine, const IrInstruction *load, const IrAccess *access,
                    Value address) {
  Object *object = reach(machine, address, access->size, false);
  if (!object || access->is_volatile || access->type.kind == IR_OPAQUE ||
      access->size > WIDEST_SCALAR || !access->size)
    return lost_value();
  Byte bytes[WIDEST_SCALAR];
  uint8_t width = width_of(access);
  Bits bits = 0, known = 0, mask = mask_of(access);
  for (uint32_t i = 0; i < access->size; i++) {
    bytes[i] = current_byte(machine, object, (uint64_t)address.number + i);
    if (width && bytes[i].width && bytes[i].width != width) return lost_value();
    bits |= (Bits)bytes[i].value << shift_of(machine, access, i);
    known |= (Bits)bytes[i].known << shift_of(machine, access, i);
  }
  if ((known & mask) == mask) {
    bits = (bits & mask) >> access->bit_offset;
    bool has_stray_bits = access->type.bits == 1 && bits > 1;
    return has_stray_bits ? lost_value() : number_value(ir_wrap(access->type, (IrValue)bits));
  }
  uint8_t pointer_bits = machine->frame->routine->function->pointer_bits;
  if (access->type.bits >= pointer_bits && is_one_piece(bytes, access->size, BYTE_ADDRESS)) {
    Value stored = address_value(bytes[0].object,
                                 ir_wrap((IrType){IR_INTEGER, pointer_bits, true}, (IrValue)bits));
    stored.bounds = (Bounds){bytes[0].bound, bytes[access->size - 1].bound};
    return stored;
  }
  if (!(known & mask) && is_one_piece(bytes, access->size, BYTE_PENDING))
    return take_cell(machine, load, access, bytes[0]);
  return lost_value();
}

Value memory_load(Machine *machine, const IrInstruction *load, Value address) {
  return decode(machine, load, load->access, address);
}

Value memory_string_length(Machine *machine, const IrInstruction *instruction, Value address) {
  static const IrAccess character = {.type = {IR_INTEGER, 8, true}, .size = 1, .aliases_all = true};
  if (address.kind == VALUE_LOST) return address;
  for (IrValue length = 0; machine_can_afford(machine, 1, 0); length++, address.number++) {
    Value byte = decode(machine, instruction, &character, address);
    if (byte.kind != VALUE_NUMBER) break;
    if (byte.number == 0) return number_value(length);
  }
  return lost_value();
}

void memory_store(Machine *machine, const IrAccess *access, Value address, Value value) {
  Object *object = reach(machine, address, access->size, true);
  if (!object) return;
  object_escape(machine, value);
  encode(machine, object, &object->written, (uint64_t)address.number, access, value);
}

// The object to write a range of. Null if the range is empty, or the run has ended.
static Object *reach_range(Machine *machine, Value to, Value size) {
  if (size.kind != VALUE_NUMBER) machine_end(machine, RUN_LOST, "a range whose size is lost");
  Object *object = size.number ? reach(machine, to, size.number, true) : NULL;
  uint64_t count = (uint64_t)size.number;
  return object && machine_can_afford(machine, count / BYTES_FOR_ONE_WORK, count * sizeof(Byte))
             ? object
             : NULL;
}

void memory_copy(Machine *machine, Value to, Value from, Value size, bool may_overlap) {
  Object *target = reach_range(machine, to, size);
  Object *source = target ? reach(machine, from, size.number, false) : NULL;
  uint64_t count = (uint64_t)size.number;
  if (source && source == target && !may_overlap && to.number < from.number + count &&
      from.number < to.number + count)
    machine_end(machine, RUN_UNDEFINED, "a copy between ranges that overlap");
  for (uint64_t done = 0; source && done < count; done++) {
    uint64_t i = to.number <= from.number ? done : count - 1 - done;
    Byte byte = current_byte(machine, source, (uint64_t)from.number + i);
    byte.width = 0; // a copy may be read by its own object's type
    *make_byte(machine, target, &target->written, (uint64_t)to.number + i) = byte;
  }
}

void memory_fill(Machine *machine, Value to, Value byte, Value size) {
  Object *target = reach_range(machine, to, size);
  Byte filler = {.kind = BYTE_PLAIN};
  if (byte.kind == VALUE_NUMBER) filler.value = (uint8_t)byte.number, filler.known = 0xff;
  for (uint64_t i = 0; target && i < (uint64_t)size.number; i++)
    *make_byte(machine, target, &target->written, (uint64_t)to.number + i) = filler;
}
