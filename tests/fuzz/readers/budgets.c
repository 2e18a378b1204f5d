// A budget's text is read, and held against an order.
#include "target.h"

#include "server/report/cost_checks.h"

static Term input(Logic *logic, FunctionReport *function, const char *name) {
  Term symbol = term_fresh(logic, (Origin){ORIGIN_VARIABLE, name, .site = IR_NONE}, (Range){0});
  vector_push(logic->arena, &function->inputs, symbol);
  return symbol;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
  Arena *arena = arena_create();
  Logic *logic = logic_create(arena);
  Text text = {.arena = arena};
  text_append_bytes(&text, (const char *)data, size);
  FunctionReport function = {.name = "f", .status = COST_BOUNDED};
  Term low = input(logic, &function, "lo"), high = input(logic, &function, "hi");
  Bound span = bound_size(logic, term_subtract(logic, high, low));
  Bound n = bound_size(logic, input(logic, &function, "n"));
  Bound length = bound_size(logic, input(logic, &function, "v->len"));
  Bound sorting = bound_multiply(logic, span, bound_log(logic, span));
  function.cost.value =
      bound_add(logic, bound_multiply(logic, bound_minimum(logic, n, length), sorting),
                bound_power(logic, rational(2), length));
  function.cost.order = order_string(logic, function.cost.value);
  check_budget(logic, text_string(&text), (Location){0}, &function);
  arena_destroy(arena);
  return 0;
}
