// All the English that results are told in. Source text stands between backticks.
#pragma once

#include "summa/pricing.h"

// reasons.c

// A clause with no position in it: "the loop has no test that can end it".
const char *reason_text(Arena *arena, Reason reason);
// What a value is: "the result of `read`".
const char *source_text(Arena *arena, ValueSource source);

// memory_assumptions.c

typedef enum {
  ABOUT_OTHER,
  ABOUT_MEMORY,
  ABOUT_VALUE,    // a condition on locals at one place
  ABOUT_EXTERNAL, // it only says what cost(f) means, which a reader need not be told
} AssumptionTopic;

typedef struct {
  const char *kind; // "input", "value", "no-overlap", "acyclic", "callee" or "stated"
  const char *text;
  bool is_code; // all of the text is an expression, and has no backticks
  AssumptionTopic topic;
} Assumption;
typedef VECTOR(Assumption) Assumptions;

// Its kind and its text in a report. The text has every name, so it can be held against a run.
Assumption explain_memory_assumption(Arena *arena, const MemoryAssumption *assumption);

// A few clauses for a reader, each of which can follow "assuming". Assumptions that differ only in
// who writes, or only in what is kept, become one, and long lists of names are cut short.
Strings summarize_memory_assumptions(Arena *arena, MemoryAssumptions assumptions);

// remedies.c

enum { REMEDY_ITERATIONS = 1, REMEDY_LOCAL = 2, REMEDY_MODEL = 4, REMEDY_EFFORT = 8 };
typedef unsigned Remedies; // a set of them

Remedies remedies_for(Reason cause, bool limits_loop);      // the second is asked of a value
const char *remedies_text(Arena *arena, Remedies remedies); // null for none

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
  const char *reason; // what a value is, or why the others have no bound
  Remedies remedies;
  Sightings read_at; // of a value, each once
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

// abbreviate.c

typedef struct {
  const char *name; // as the short order writes it
  Strings meanings; // it stands for the greatest of these
  size_t count;     // of what it replaces: a value counts once for each of its places
  bool is_call;     // they are functions, and it is a cost
} Abbreviation;
typedef VECTOR(Abbreviation) Abbreviations;

typedef struct {
  const char *text;
  Abbreviations abbreviations;
} ShortOrder;

// An order of at most `room` bytes that is no less than the bound's, or a null text. No new name is
// that of one of `inputs`. Each quantity must have a name.
ShortOrder short_order(Logic *logic, Bound bound, Terms inputs, size_t room);
const char *abbreviation_text(Arena *arena, const Abbreviation *abbreviation); // "`n` is `v->len`"

// glance.c

enum { HEADLINE_LENGTH = 60, LONGEST_ORDER = 90 }; // in bytes

// Unknowns that a reader takes as one: they have one cause, or are one value at several places.
typedef struct {
  size_t first;     // the index of the unknown whose place and remedies stand for all
  const char *text; // "`count`: the result of `receive_count`"
} Gap;
typedef VECTOR(Gap) Gaps;

typedef struct {
  const char *headline; // "O(n), partial, assuming n >= 0", with no backticks
  const char *count;    // likewise, if the claim is a loop's: "≤ len iterations"
  const char *status;   // ", partial, conditional", or less; it follows an order
  ShortOrder shortest;  // as in the headline
  ShortOrder order;     // where there is more room: the same, or the order as it is
  bool counts_exactly;  // the count has the bound, and not just its order
  bool shows_bound;     // the exact bound helps, and is short
  Gaps gaps;            // those that matter most come first
} Glance;

Glance glance_at(Logic *logic, const ShownClaim *claim, Terms inputs);

// Of a loop that may not end. `round` is all null unless the cost of one is known.
const char *endless_label(Arena *arena, ReasonKind why, const Glance *round);

typedef struct {
  Strings texts; // each can follow "assuming"
  bool has_told; // some were left out
} Clauses;

// All that a claim rests on, in a few clauses, but for what the reader has been `told`.
Clauses summarize_assumptions(Arena *arena, Assumptions assumes, MemoryAssumptions memory,
                              Assumptions told);
bool has_assumption(Assumptions assumptions, const char *text);
const char *assumption_text(Arena *arena, const Assumption *assumption); // code is in backticks

// "`a`, `b` and `c`", with " and " as the conjunction. A long list ends in a count.
const char *names_text(Arena *arena, Strings names, const char *conjunction);
// For text that is mostly expressions, or cannot be marked up, where backticks would be noise.
const char *unquoted(Arena *arena, const char *text);
