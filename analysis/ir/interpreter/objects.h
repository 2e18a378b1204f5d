// The memory of a run: objects of bytes, which an address can never leave.
#pragma once

#include "machine.h"

typedef enum {
  BYTE_UNWRITTEN, // see the object's background
  BYTE_PLAIN,     // the bits that are not known are lost
  BYTE_PENDING,   // they are those that `object` began with at `offset`, which are inputs
  BYTE_ADDRESS, // byte number `position` of an address in `object`; `value` is of its offset there
} ByteKind;

typedef struct {
  uint8_t kind : 4, position : 4;
  uint8_t value, known;
  uint8_t width; // of the access that set it, where that limits how it may be read; otherwise 0
  ObjectId object;
  union {
    uint32_t offset;
    uint32_t bound; // of an address: the begin of its bounds in its first byte, and else the end
  };
} Byte;

// Bytes that take room only where they were written.
typedef struct {
  Byte *first, *latest;
  uint64_t latest_index;
  Map others;
} Pages;

typedef enum { OBJECT_STACK, OBJECT_HEAP, OBJECT_GLOBAL, OBJECT_INPUT, OBJECT_FUNCTION } ObjectKind;
typedef enum { BACKGROUND_ARBITRARY, BACKGROUND_INITIAL, BACKGROUND_LOST } Background;

// Offsets fit in 32 bits, and an allocation of this size can be trusted to succeed.
enum { LARGEST_OBJECT = 1 << 28 };

typedef struct Object {
  ObjectId id;
  ObjectKind kind;
  const char *name;   // of its symbol, or of the pointer that it was made for; may be null
  uint32_t stride;    // of that pointer
  const char *target; // of that pointer, or of a global
  size_t input;       // that pointer's index among the inputs
  uint64_t size;
  bool has_unknown_size; // then `size` is a limit of ours
  bool is_dead, is_read_only, has_escaped;
  bool may_start_otherwise; // another run could find other values than its initial ones
  Background background;
  Pages written;
  Pages initial;                 // of a global, or the inputs taken so far
  const IrGlobal *uninitialized; // whose initializers are not yet in `initial`
  Routine *routine;              // of a function with a body
} Object;

// objects.c

static inline Object *object_at(const Machine *machine, ObjectId id) {
  return machine->objects.items[id];
}
ObjectId object_for_input(Machine *machine, const char *name, uint32_t stride,
                          const char *target); // the latest one
Value address_of_symbol(Machine *machine, IrSymbolId symbol);
Value address_of_link(Machine *machine, const char *link);
void object_declare(Machine *machine, IrSymbolId symbol);
void object_retire(Machine *machine, IrSymbolId symbol);
Value object_allocate(Machine *machine, Value size);
void object_release(Machine *machine, Value address);

// Unknown code can reach the object from now on, if the value is an address.
void object_escape(Machine *machine, Value value);
void object_clobber(Machine *machine, Value address);
void objects_clobber_escaped(Machine *machine);

// contents.c

Value memory_load(Machine *machine, const IrInstruction *load, Value address);
Value memory_string_length(Machine *machine, const IrInstruction *instruction, Value address);
void memory_store(Machine *machine, const IrAccess *access, Value address, Value value);
void memory_copy(Machine *machine, Value to, Value from, Value size, bool may_overlap);
void memory_fill(Machine *machine, Value to, Value byte, Value size);

// cell_names.c

// The access path of what `load` reads at `offset` of `object`.
const char *cell_name(Machine *machine, const IrInstruction *load, const IrAccess *access,
                      const Object *object, uint64_t offset);
