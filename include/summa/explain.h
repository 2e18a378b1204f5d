// All the English that results are told in. Source text stands between backticks.
#pragma once

#include "summa/pricing.h"

// reasons.c

// A clause with no position in it: "the loop has no test that can end it".
const char *reason_text(Arena *arena, Reason reason);
// What a value is: "the result of `read`".
const char *source_text(Arena *arena, ValueSource source);

// memory_assumptions.c

typedef struct {
  const char *kind; // "input", "value", "no-overlap", "acyclic" or "callee"
  const char *text;
  bool is_code; // all of the text is an expression, and has no backticks
} Assumption;
typedef VECTOR(Assumption) Assumptions;

// Its kind and its text in a report. The text has every name, so it can be held against a run.
Assumption explain_memory_assumption(Arena *arena, const MemoryAssumption *assumption);

// A few clauses for a reader, each of which can follow "assuming". Assumptions that differ only in
// who writes, or only in what is kept, become one, and long lists of names are cut short.
Strings summarize_memory_assumptions(Arena *arena, MemoryAssumptions assumptions);

// claims.c

// Results hold no positions, so whoever shows them says where their places are.
typedef struct {
  uint32_t (*line_of)(void *context, Place place);
  void *context;
} Lines;

// A quantity that makes a bound partial.
typedef struct {
  QuantityKind kind;
  const char *name;   // as the bound writes it
  const char *source; // the value, or the callee, as the source writes it; may be null
  const char *callee; // the id of that
  Place place;        // where a value arises, the loop, or a callee's root cause
  Reason cause;
  const char *reason;    // what a value is, or why the others have no bound
  VECTOR(Place) read_at; // where a value has its name
} Unknown;
typedef VECTOR(Unknown) Unknowns;

typedef struct {
  Bound bound;              // with a name for each quantity
  const char *text, *order; // "max(0, n) + 1" and "O(n)"; null for no claim
  Growth growth;
  Assumptions assumes;
  MemoryAssumptions memory; // those of them that are about memory
  Unknowns unknowns;        // none unless it is partial
} ShownClaim;

ShownClaim show_claim(Logic *logic, const CostResult *result, Claim claim, Lines lines);

// A part of the total, with the names that the total has.
Bound show_part(Logic *logic, const CostResult *result, Bound part, Lines lines);
