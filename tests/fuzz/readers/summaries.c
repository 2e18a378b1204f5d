// A stored summary or pricing, down to the terms and bounds in it.
#include "target.h"

#include "analysis/summary/interface.h"
#include "summa/pricing.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
  Arena *arena = arena_create();
  Logic *logic = logic_create(arena);
  Reader stored = {.arena = arena, .bytes = {data, size}};
  read_bool(&stored);
  read_bytes(&stored); // the sheets
  const FunctionResult *result =
      function_result_read(&(Reader){.arena = arena, .bytes = read_bytes(&stored)});
  if (result) interface_read(logic, result->interface);
  Reader priced = {.arena = arena, .bytes = {data, size}};
  price_read(&(Reader){.arena = arena, .bytes = read_bytes(&priced)}, logic);
  read_bytes(&priced); // the demands
  cost_result_read(&(Reader){.arena = arena, .bytes = read_bytes(&priced)}, logic);
  logic_destroy(logic);
  arena_destroy(arena);
  return 0;
}
