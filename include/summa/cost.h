// What one call of a function spends, added up over its loops and calls.
//
// A sheet says how often each part of the function runs. It rests on no callee's cost, so it is
// made once, with the function's analysis. A bill puts the callees' prices on a sheet.
#pragma once

#include "summa/iterations.h"

// What one call or IR_SPEND takes: each time, and in all for one entry of the loop around it. The
// second is null unless it is lower than a product.
typedef struct {
  Bound each, per_entry;
} Amount;

// A call or an IR_SPEND that a run can get to.
typedef struct {
  const IrInstruction *instruction;
  IrBlockId block;
  bool is_covered; // see is_covered
  Amount amount;   // of an IR_SPEND
  Reason obstacle; // why that is partial
} Expense;

typedef struct {
  LoopSum sum;
  bool is_covered; // its entry, by the loop around it
} Traffic;

typedef struct {
  FunctionModel *model;
  Counting *counting;
  MethodSet methods;        // with which it was counted
  const Traffic *traffic;   // for each loop; null until the sheet has a bound
  VECTOR(Expense) expenses; // in the order of their blocks
} CostSheet;

// Keeps the better of what the sheet has, and what these walks give. It starts with only its model.
void sheet_improve(CostSheet *sheet, const Region *regions, bool is_thorough, Effort effort);
// Names what the inputs do not bound. Only then can it be billed or written.
void sheet_finish(CostSheet *sheet, Effort effort);
bool sheet_is_full(const CostSheet *sheet); // the inputs bound all that it does itself

// A copy in which a loop runs so often for each entry.
CostSheet sheet_with_iterations(const CostSheet *sheet, const IrLoop *loop, Bound iterations);

void sheet_write(Writer *writer, const CostSheet *sheet);
// It must be read for the same promotion, as promoted_write keeps it.
CostSheet sheet_read(Reader *reader, Logic *logic, const Promoted *promoted);
void promoted_write(Writer *writer, const Promoted *promoted);
Promoted promoted_read(Reader *reader);

// What callers pay for a call. A partial cost is one quantity to them, which has its root cause.
typedef struct {
  Terms inputs; // none if it names none
  Bound bound;
  Bound guarded;  // null, or the same with conditions on its dear parts
  bool may_block; // whenever it does any work, it can wait for the outside world
} Price;

void price_write(Writer *writer, Logic *logic, const Price *price);
Price price_read(Reader *reader, Logic *logic);

// Only which sizes a price names, what it assumes, and whether it is partial.
Price price_demands(Logic *logic, const Price *price);

typedef struct {
  // For a call of a function that the program defines. Null if that was not analysed.
  const Price *(*find)(const void *context, const IrFunction *caller, const IrInstruction *call);
  const void *context;
} Prices;

typedef struct {
  CostSheet sheet; // with the amounts of its calls, and with its waiting loops known as such
  Bound total;     // the function's own step included
  Bound guarded;   // as in a price
  Bound *rounds;   // for each loop, one iteration without what is summed apart
  bool may_block;
  Prices prices;
} Bill;

Bill bill_function(const CostSheet *sheet, Prices prices, Effort effort);

// The total of a bill's sheet, or of one that was made from that.
Bound sheet_total(const CostSheet *sheet);

typedef struct {
  bool (*has)(const void *context, const IrInstruction *call);
  const void *context;
} CallSet;

// How often some calls run, all together, in one call of the function.
Bound count_calls(const CostSheet *sheet, CallSet calls);

// Why `total`, which is the bill's or that of its whole recursion, is partial, as seen in the
// function. None if it is full.
Reason bill_obstacle(const Bill *bill, Bound total);
Price bill_price(const Bill *bill, Bound total, bool is_recursive);

// A loop's own iterations, or a call, and what they add up to over one call of the function.
typedef struct {
  IrSite site;
  bool is_loop;
  IrSite within;     // the loop around it, or IR_NONE
  Bound each, total; // `each` is for one entry of a loop
} CostPart;
typedef VECTOR(CostPart) CostParts;

CostParts bill_parts(const Bill *bill); // but for steps of the library that are constant
Bound bill_iterations(const Bill *bill, const IrLoop *loop); // for one entry

// callbacks.c: the cost of a call through a parameter, which each caller names by what it passes.
// An external with a position is the cost of that parameter's value at entry. One without covers
// every call by its name, so callers leave it as it is.

// A call, with the values of its arguments in a walk of the caller.
typedef struct {
  const FunctionModel *caller;
  const IrCall *call;
  Terms arguments;
} Passing;

// A callee's external, as the caller knows it.
Quantity callback_passed(Passing passing, Quantity external);
// As a bound on a cost within the function, which is partial if it names that function itself.
Bound callback_cost(const FunctionModel *model, Quantity external);
