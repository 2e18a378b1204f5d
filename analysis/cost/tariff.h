// What the parts of the cost analysis share.
#pragma once

#include "summa/cost.h"

// What one resource spends. Nothing else in a sum knows which resource it is.
typedef struct {
  Bound per_call, per_iteration;
  const Amount *amounts; // for each expense
  // Null, or for each loop a condition without which it does not run. Paths are then added and not
  // compared, so that every condition stays a factor of its product.
  const Formula *conditions;
} Tariff;

// From total.c. `rounds` is null, or gets what one iteration of each loop spends.
Bound add_up(const CostSheet *sheet, Tariff tariff, Bound *rounds);
Tariff tariff_of_steps(const CostSheet *sheet);

// From amounts.c.

// What an expense takes at a price, over all its visits. Each may be a failure, unless values are
// named. `guarded` is null, or gets the same with the conditions that it rests on.
Amount amount_at_price(const CostSheet *sheet, Expense *expense, const Price *price,
                       Amount *guarded);
Amount amount_if_reached(const CostSheet *sheet, const Expense *expense); // its own, likewise
Price price_of_spending(Logic *logic); // of an IR_SPEND that has an operand
Bound unknown_step(const CostSheet *sheet, const Expense *expense, Reason reason);

// From callbacks.c.

Bound pointer_cost(const FunctionModel *model, const char *name);
Bound with_callbacks_passed(Passing passing, Bound cost);

// From waiting.c. `blocks` tells for each expense whether it can wait for the outside world.
void mark_waiting_loops(CostSheet *sheet, const bool *blocks);
bool is_blocking_function(const CostSheet *sheet, const bool *blocks); // as its callers see it
