// The costs of a component's members under one promotion: the plain one, or one that assumes.
#pragma once

#include "recursion/recursion.h"

#include "summa/pricing.h"

typedef struct {
  size_t count; // of members; 0 if there is no such variant
  CostSheet *sheets;
  Groups groups;
} Sheets;

// From sheets.c. The second of the two variants assumes.

Bytes sheets_write(Logic *logic, const Sheets variants[2]);
bool sheets_read(Logic *logic, const Options *options, Bytes bytes, Sheets variants[2]);

// From pricing.c.

typedef struct {
  Bill bill;
  RecursionCost whole; // with no recursion, only its total, which is the bill's
  Price price;
} MemberCost;

// The prices of one callee's two variants, as a NameMap holds them by its id.
typedef struct {
  Price plain, assuming; // the second has a null bound if there is none
} VariantPrices;

VariantPrices *variant_prices_read(Logic *logic, Bytes bytes); // null if empty or malformed

// One for each member. With null `callees`, each function outside costs one step. Adds to `work`.
MemberCost *price_sheets(Logic *logic, const Options *options, Sheets sheets,
                         const NameMap *callees, int64_t *work);

// From cost_result.c.

// Whether `other` is full where `base` is not, has fewer parts that may not end, or is better by a
// premise or in growth.
bool is_gain(Logic *logic, Bound base, Bound other);
bool has_same_loops(const FunctionModel *left, const FunctionModel *right);

// Each claim is that of the plain variant, unless `assuming`, which may be null, gains on it.
// `cycle` gives the sightings of all members.
CostResult choose_claims(const MemberCost *plain, const MemberCost *assuming,
                         const Sightings cycle[2]);

// From namesakes.c.

void merge_namesakes(Logic *logic, CostResult *result);
