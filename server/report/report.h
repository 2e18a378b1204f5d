// What the user is told, with positions. A report holds all its own text, so it outlasts changes to
// the program. Text, JSON, hovers and diagnostics are renderings of it.
#pragma once

#include "../project/program.h"
#include "summa/explain.h"

typedef struct {
  const char *path;  // resolved; null for no location
  const char *shown; // as the user would write it
  uint32_t line, column;
  uint32_t begin, end; // as in a Span
} Location;

typedef struct {
  const char *text; // null for none
  Location location;
  bool not_modelled;
  ReasonKind kind;
} Explanation;
typedef VECTOR(Explanation) Explanations;

// From best to worst.
typedef enum { VERDICT_PROVED, VERDICT_PRECONDITION, VERDICT_UNKNOWN, VERDICT_REFUTED } Verdict;

// An assertion, or a call that must meet a precondition.
typedef struct {
  Location location, extent;
  IrSite site;
  const char *function;
  const char *callee;    // null unless it is a call
  const char *condition; // for a call, the precondition's; may be null
  Location precondition; // for a call
  Verdict verdict;
  bool unreachable;
  bool is_uncalled;   // no run of the checked files enters its function
  Method method;      // of a verdict that is not unknown
  Explanation reason; // of one that is
  NamedValues inputs; // of a refuted one
  const char *start;  // the function that took those inputs
  Location start_location;
  Location start_call; // its call of `function`, if it has exactly one
} AssertionReport;

typedef struct {
  Unknown result;
  Location location;
  const char *function; // the name of the one that holds that location
  Explanations read_at; // each with the value as the source writes it there
} UnknownReport;

// A bound, which is partial if it has unknowns. All is null where there is none.
typedef struct {
  const char *bound, *order;
  Bound value; // in the report's logic
  Growth growth;
  Assumptions assumes;
  MemoryAssumptions memory; // those of them that are about memory
  VECTOR(UnknownReport) unknowns;
  Glance glance;
} ClaimReport;

bool claim_is_full(const ClaimReport *claim);

typedef struct {
  Location location, extent;
  LoopResult result;
  ClaimReport iterations;
  ClaimReport round;  // the steps of one iteration, if the loop waits
  Explanation reason; // why its iterations have no full bound
} LoopReport;

bool loop_ends(const LoopReport *loop); // its iterations have a bound, which may be partial
const char *loop_label(Arena *arena, const LoopReport *loop); // "≤ len iterations"

typedef struct {
  Location location;
  const char *callee; // the id of its definition
} CallReport;

// A loop's own iterations, or a call, as in a CostPart.
typedef struct {
  Location location;
  IrSite site, within;
  const char *callee;     // null for a loop
  const char *definition; // the id of the callee, or null
  Bound each, total;
  const char *order; // of all that it adds up to
  Growth growth;
} PartReport;
typedef VECTOR(PartReport) PartReports;

typedef enum { COST_BOUNDED, COST_CONDITIONAL, COST_UNKNOWN } CostStatus;

typedef struct {
  const char *name, *id;
  Location location, extent;
  bool compiles;   // if not, it is as when it is pending
  bool is_pending; // its cost and summary are those of an earlier version, if there was one
  bool has_result;
  bool is_edited;    // since the report was made
  bool has_variants; // other units give it other results, which are listed next to these
  CostStatus status; // a partial cost is unknown
  ClaimReport cost;
  Explanation cost_reason;
  PartReports breakdown; // all the parts of its cost
  PartReports parts;     // the few that dominate it, dearest first
  Terms inputs;
  bool is_recursive;
  ClaimReport depth;
  const char *recurrence;
  Strings summary, preconditions;
  VECTOR(LoopReport) loops;
  VECTOR(CallReport) calls;
} FunctionReport;

const char *full_order(const FunctionReport *function); // null if its cost is unknown
const char *headline_of(const FunctionReport *function);
bool is_own_loop(const FunctionReport *function, const UnknownReport *unknown);

// Each kind from best to worst.
typedef enum {
  BUDGET_HOLDS,
  BUDGET_UNKNOWN,
  BUDGET_BROKEN,
  BUDGET_MALFORMED,
  COMMENT_TRUSTED,
  COMMENT_IGNORED,
  COMMENT_EXCEEDED,
  COMMENT_MALFORMED,
  BASELINE_CHANGED,
  BASELINE_GREW,
  BASELINE_LOST,
} CostOutcome;

// A function's order, held against its budget or a baseline; or a loop, against its comment.
typedef struct {
  Location location;    // of the budget, or else of the function's name
  const char *function; // null for a budget that stands over none
  const char *limit;    // null if it cannot be read
  const char *order;    // null when unknown
  CostOutcome outcome;
  const char *message;
  Explanation blame;  // the loop or the call that is dearest, or has no bound
  NamedValues inputs; // of the run that exceeds a comment
  const char *start;  // the function that took them
} CostCheck;
typedef VECTOR(CostCheck) CostChecks;

typedef struct {
  Location location; // may lack `begin` and `end`; its line is 0 if it concerns the whole file
  const char *message;
} ProblemReport;

typedef struct {
  size_t components, analyzed, reused, priced, files, parsed;
} Statistics;

// Each list is sorted by file and position. A function in a header is there once for each result
// that units give it, and its assertions have the worst of their verdicts. An assertion whose
// verdict is still being worked out is not there.
typedef struct {
  Arena *arena;
  Logic *logic; // of its bounds; it never asks a solver
  VECTOR(FunctionReport) functions;
  VECTOR(AssertionReport) assertions;
  CostChecks budgets;
  CostChecks comments; // that state the iterations of loops
  CostChecks changes;  // for the worse, if it has a baseline
  bool has_baseline;
  VECTOR(ProblemReport) problems;
  Statistics statistics; // of a whole program's report
} Report;

// With `problems` from elsewhere, such as the command line. So are malformed budgets and comments.
Report *report_program(Program *program, Problems problems);

// What some units say of one file. There must be no entry.
Report *report_file(Program *program, const SourceFile *file, SourceUnit *const *units,
                    size_t count);

// One function, with no verdicts.
Report *report_function(Program *program, Function *function);

// Keeps the offsets in a file's report true when the bytes from `begin` to `end` are replaced by
// `length` others. Lines and columns stay as they were.
void report_follow_edit(Report *report, size_t begin, size_t end, size_t length);

void report_destroy(Report *report);

// Of a function with several results, the first.
NameMap functions_by_id(Arena *arena, const Report *report);

size_t report_count(const Report *report, Verdict verdict);
