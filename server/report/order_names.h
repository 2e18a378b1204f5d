// What the names in a budget or a baseline mean for one function.
#pragma once

#include "report.h"
#include "summa/order.h"

typedef struct {
  const char *text;
  Bound value;
} OrderName;
typedef VECTOR(OrderName) OrderNames;

typedef struct {
  Logic *logic;
  OrderNames own;     // its inputs, and the externals that its cost names
  OrderNames foreign; // other names that were asked for, each with a new symbol or external
  NameMap exact, plain;
} NameTable;

NameTable name_table(Logic *logic, const FunctionReport *function); // which may be null

// A name means the same with other spaces, and with or without casts and `old`, unless another
// input is spelled so.
Bound name_meaning(NameTable *table, const char *name);

const char *cost_callee(Arena *arena, const char *name); // `f` for `cost(f)`, and otherwise null
// Whether it is the cost of a library function, which earlier versions could only name.
bool is_modelled_cost(Arena *arena, const char *name);
