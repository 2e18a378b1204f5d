// A budget's text is read, and held against an order.
#include "target.h"

#include "server/report/cost_checks.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
  Arena *arena = arena_create();
  Text text = {.arena = arena};
  text_append_bytes(&text, (const char *)data, size);
  FunctionReport function = {.name = "f",
                             .status = COST_BOUNDED,
                             .cost = {.order = "O(n * (hi - lo) log(hi - lo) + 2^v->len)"}};
  check_budget(logic_create(arena, &(Budget){.left = INT64_MAX}), text_string(&text), (Location){0},
               &function);
  arena_destroy(arena);
  return 0;
}
