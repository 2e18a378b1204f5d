// Putting callees' costs into the sheets of a component. It is a job of its own, and a pure
// function of its request, so a change of cost alone analyses no caller's loops or checks.
#pragma once

#include "summa/cost.h"
#include "summa/options.h"

typedef struct {
  const char *function; // its id
  Bytes prices;         // as in its Pricing; empty if it has none
} CalleePrices;

typedef struct {
  Bytes sheets;                 // as in the component's Summaries
  VECTOR(CalleePrices) callees; // as in its SummaryRequest
  Options options;
} PricingRequest;

// Each is in canonical form.
typedef struct {
  Bytes prices;  // all that a caller's pricing depends on
  Bytes demands; // see CalleeSummary
  Bytes result;  // a CostResult
} Pricing;

// One for each member, in `arena`.
Pricing *price_component(Arena *arena, const PricingRequest *request, size_t *count);

// A bound as the user is to see it: over the inputs of its CostResult, in which pointers count
// elements. It holds under its premise, and under these assumptions.
typedef struct {
  Bound bound;
  MemoryAssumptions memory;
} Claim;

typedef struct {
  Claim iterations;
  Reason obstacle; // why they are partial
  Claim round;     // the steps of one iteration of a loop that waits; otherwise a null bound
} LoopClaim;

typedef struct {
  Terms inputs; // named symbols: parameters, cells and sizes
  Claim total;
  Reason obstacle;         // why that is partial, as seen in the function
  CostParts parts;         // of one call, without what its recursive calls take
  VECTOR(LoopClaim) loops; // one for each of its FunctionResult's
  Sightings sightings;
  bool is_recursive;      // it can lead to a call of itself
  Claim depth;            // the most calls of its cycle under way at once; a null bound if unknown
  const char *recurrence; // "T(n) = 2 T(n/2) + O(n)"; may be null
} CostResult;

void cost_result_write(Writer *writer, Logic *logic, const CostResult *result);
CostResult *cost_result_read(Reader *reader, Logic *logic); // null for malformed input
