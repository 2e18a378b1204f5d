// The serial form of an assumption about memory, and its identity.
#include "summa/memory.h"

void memory_assumption_write(Writer *writer, const MemoryAssumption *assumption) {
  write_unsigned(writer, assumption->form);
  write_string(writer, assumption->function);
  write_strings(writer, assumption->writers.pointers);
  write_strings(writer, assumption->writers.functions);
  write_unsigned(writer, assumption->writers.has_other_pointers);
  write_strings(writer, assumption->objects);
  write_strings(writer, assumption->links);
  write_unsigned(writer, assumption->has_sentinel);
  write_string(writer, assumption->size);
}

// Whether it has the names that its form speaks of.
static bool is_complete(const MemoryAssumption *assumption) {
  switch (assumption->form) {
  case MEMORY_KEEPS_VALUES: return assumption->objects.count;
  case MEMORY_KEEPS_STRINGS: return true;
  case MEMORY_KEEPS_LINKS: return assumption->links.count;
  case MEMORY_IS_ACYCLIC:
  case MEMORY_IS_TREE: return assumption->objects.count == 1 && assumption->links.count;
  case MEMORY_LONGEST_ELEMENT: return assumption->objects.count == 1 && assumption->size;
  case MEMORY_LONGEST_MEMBER: return assumption->links.count == 1 && assumption->size;
  case MEMORY_BUILDS_TREE:
  case MEMORY_AS_IN_CALLEE_SHAPES: return assumption->function && assumption->links.count;
  case MEMORY_AS_IN_CALLEE: break;
  }
  return assumption->function;
}

MemoryAssumption memory_assumption_read(Reader *reader) {
  MemoryAssumption assumption = {
      .form = (MemoryForm)read_below(reader, MEMORY_AS_IN_CALLEE_SHAPES + 1)};
  assumption.function = read_optional_string(reader);
  assumption.writers.pointers = read_strings(reader);
  assumption.writers.functions = read_strings(reader);
  assumption.writers.has_other_pointers = read_bool(reader);
  assumption.objects = read_strings(reader);
  assumption.links = read_strings(reader);
  assumption.has_sentinel = read_bool(reader);
  assumption.size = read_optional_string(reader);
  reader->failed |= !is_complete(&assumption);
  return assumption;
}

const char *memory_assumption_id(Arena *arena, const MemoryAssumption *assumption) {
  static const char digits[] = "0123456789abcdef";
  Writer writer = {.arena = arena};
  memory_assumption_write(&writer, assumption);
  char *id = arena_array(arena, char, (2 * writer.length) + 1);
  for (size_t i = 0; i < writer.length; i++) {
    id[2 * i] = digits[writer.data[i] / 16];
    id[(2 * i) + 1] = digits[writer.data[i] % 16];
  }
  return id;
}
