// The callbacks of a recursion. A call deep in the tree may have been passed any of several.
#include "component.h"

// A callback of some member, as it is known in a member above.
typedef struct {
  size_t member;
  Quantity cost;
} Alias;
typedef VECTOR(Alias) Aliases;

typedef struct {
  const Component *component;
  size_t root, member;
} Ancestry;

static void include_alias(Arena *arena, Aliases *aliases, Alias alias) {
  for (size_t i = 0; i < aliases->count; i++)
    if (aliases->items[i].member == alias.member &&
        quantity_compare(&aliases->items[i].cost, &alias.cost) == 0)
      return;
  vector_push(arena, aliases, alias);
}

// Follows the steps backwards, and takes the dearest of all that the root knows it as.
static Bound in_root(void *context, const Quantity *cost) {
  const Ancestry *ancestry = context;
  const Component *component = ancestry->component;
  Logic *logic = component->logic;
  if (cost->kind != QUANTITY_EXTERNAL) return bound_quantity(logic, *cost);
  Aliases aliases = {0};
  include_alias(logic->arena, &aliases, (Alias){ancestry->member, *cost});
  Bound dearest = bound_integer(logic, 0);
  for (size_t at = 0; at < aliases.count; at++) {
    Alias alias = aliases.items[at];
    if (alias.member == ancestry->root)
      dearest = bound_maximum(logic, dearest,
                              callback_cost(component->members[alias.member].model, alias.cost));
    for (size_t i = 0; i < component->steps.count; i++) {
      const Step *step = &component->steps.items[i];
      if (step->callee != alias.member) continue;
      Passing passing = {component->members[step->caller].model, &step->call->call,
                         step->arguments};
      include_alias(logic->arena, &aliases,
                    (Alias){step->caller, callback_passed(passing, alias.cost)});
    }
  }
  return dearest;
}

Bound with_callbacks_of_root(const Component *component, size_t root, size_t member, Bound spent) {
  return bound_map_quantities(component->logic, spent, in_root,
                              &(Ancestry){component, root, member});
}
