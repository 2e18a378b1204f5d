// A call of a function that has a footprint.
#pragma once

#include "promotion.h"

// Tags that set apart the nodes which one call gives birth to; cells have those below.
#define ARGUMENT_TAG (UINT64_C(1) << 32)
#define OUTPUT_TAG (UINT64_C(2) << 32)
#define VICTIM_TAG (UINT64_C(3) << 32)

typedef struct {
  Promotion *promotion;
  const IrInstruction *instruction;
  const char *name;
  const Usage *usage;
  bool is_member, is_self;
  size_t stand_ins;
  Value *arguments;
  Value result;
  size_t first_reliance; // of those that it inherits
} Call;

// An item of the callee's footprint, in the caller's terms just before the call.
typedef struct {
  Cell *cell;
  Cell *holder; // of the pointer from which the item is located, if a cell holds it
  Cell *index;  // that a size adds to that pointer, if it adds a cell
  Value value;
  Effect effect;
  IrVariableId variable;      // that receives an output
  const IrExpression *origin; // the pointer from which that output is a step; may be null
} Mapped;

// calls.c: the parts of the callee's footprint, in the caller's terms just before the call.
Value resolve_path(Call *call, const Path *path);
Value locate(Call *call, const Location *location);
Cell *locate_cell(Call *call, const Location *location, CellUse use); // null if it is not followed
Effect map_effect(Call *call, const Location *location);

// call_assumptions.c
// Whether all that the callee assumes either holds here or is granted. If so, it is relied on.
bool take_on_assumptions(Call *call);

// call_code.c
void draft_call(Call *call, IrInstruction code, Mapped *mapped, IrVariableId result);
// The value of the output that `mapped` has received. Null if there is none.
const IrExpression *received_value(Call *call, const Mapped *mapped);
