// Why something is unknown, as data. Only analysis/explain puts it into words.
#pragma once

#include "summa/term.h"

// A site of a function.
typedef struct {
  const char *function; // its id; null for no place
  IrSite site;          // IR_NONE for the function as a whole
} Place;

bool same_place(Place left, Place right); // of two that are places
int place_compare(Place left, Place right);

typedef enum {
  SOURCE_NONE,
  SOURCE_LOST,      // a value that is not tracked; `text` says what it is
  SOURCE_INPUT,     // the input `text`, which may have any value
  SOURCE_CALL,      // what the callee `text` returns or changes
  SOURCE_LOOP,      // the variable `text` in a loop, or with no text that loop's count
  SOURCE_OPERATION, // an operation whose result has no known bound
  SOURCE_POINTER,   // where the pointer `text` points
  SOURCE_WRAPPED,   // an unsigned value that may have wrapped around
  SOURCE_TOO_LARGE, // a value that is computed in too many ways
  SOURCE_ANONYMOUS, // a value with no name in the source
  SOURCE_KIND_COUNT,
} SourceKind;

// A value of which too little is known.
typedef struct {
  SourceKind kind;
  const char *text; // may be null
  IrOrigin nature;
  bool tells_cause; // as in an IR_LOST
  IrSite site;      // where it arises, in the function of the reason's place; may be IR_NONE
  const char *name; // as C writes it, or null
} ValueSource;

// In the comments, "it" is names[0].
typedef enum {
  REASON_NONE,

  // Of a value.
  REASON_VALUE,    // the source has no bound over the inputs
  REASON_TOO_LONG, // its bound cannot be written down
  REASON_TOO_FAST,

  // Of a loop.
  REASON_LIMIT,         // it ends, but how far it has to go depends on the source
  REASON_NEXT_VALUE,    // its next value, which is tested, depends on the source
  REASON_WRAPS,         // it may wrap around; the source, if any, is tested too
  REASON_NO_PROGRESS,   // of the names; likewise
  REASON_EXIT,          // the tests read nothing that moves, but they read the source
  REASON_INNER_LOOP,    // they read what an inner loop leaves
  REASON_SPINS,         // they read nothing that changes
  REASON_UNSEEN_CHANGE, // or nothing but memory that is assumed not to
  REASON_NO_EXIT,
  REASON_LOOP_BUDGET,
  REASON_WAITS, // on the outside world: for the source, or else in calls of the names

  // Of a call, or of another step.
  REASON_CALLEE,    // it has no bound
  REASON_NO_RESULT, // it was not analysed
  REASON_ARGUMENT,  // its cost depends on the source
  REASON_PREMISE,   // the call may not meet what its bound assumes
  REASON_STEP,      // a step that is not modelled, which the source's text describes
  REASON_REENTRY,   // the function may be called again through a pointer
  REASON_CONFLICT,  // the premises of the function's loops and calls exclude each other

  // Of a recursion.
  REASON_RECURSION_SOURCE, // when it ends depends on the source
  REASON_RECURSION_IN_LOOP,
  REASON_RECURSION_TOO_FAST,
  REASON_RECURSION_SIZE, // the cost of a call of it depends on names[1], which has no limit
  REASON_RECURSION_BUDGET,
  REASON_NO_MEASURE,

  // Of a check.
  REASON_CHECK_SOURCE, // it depends on the source
  REASON_CHECK_BUDGET,
  REASON_NONLINEAR,
  REASON_MAY_FAIL,       // for some values of the names, which are inputs
  REASON_NOT_REACHED,    // the analysis did not come to it
  REASON_UNCALLED,       // it is not shown for every call, and nothing calls it
  REASON_CALLED_BY_NAME, // by the code that names[1] describes
  REASON_FAULT,          // the worker that analysed it ended as names[1] says

  REASON_KIND_COUNT,
} ReasonKind;

bool is_about_recursion(ReasonKind kind);

enum { REASON_NAMES = 3 };

typedef struct {
  ReasonKind kind;
  Place place;                     // where precision was lost
  const char *names[REASON_NAMES]; // from the source; null where unused
  ValueSource source;
  bool not_modelled; // it rests on something that the analysis does not model
} Reason;

ValueSource source_of(const Symbol *symbol);

// It is not modelled if the source is lost.
Reason reason_with_source(ReasonKind kind, Place place, ValueSource source);

void write_place(Writer *writer, Place place);
Place read_place(Reader *reader);
IrSite read_site(Reader *reader);
void write_reason(Writer *writer, Reason reason);
Reason read_reason(Reader *reader);
