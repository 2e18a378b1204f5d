// A parsed unit as the server holds it: positions and names to link by, with the IR left in serial
// form. Only workers ever decode IR.
#pragma once

#include "../budgets/budget_comments.h"
#include "summa/frontend.h"
#include "summa/hash.h"

typedef enum { REFERS_TO_FUNCTION, REFERS_TO_GLOBAL, REFERS_TO_EITHER } ReferenceKind;

typedef struct {
  const char *link;
  ReferenceKind kind;
  bool is_modelled; // a function: a library model fits each call of it, if it has no definition
} Reference;

// A function's IR, or a global's definition.
typedef struct {
  Bytes code;                   // empty for a function that holds a compile error
  VECTOR(Reference) references; // a function's are its symbols that have a link, in order
  const char *link;
  bool is_read_only; // of a global
  bool calls_through_pointer;
  bool has_unread_code; // such as assembly that may jump or call
  bool has_limit;       // a comment states the iterations of a loop
  uint64_t meaning;     // of an external function: the same for copies that do the same
} Body;

typedef struct {
  Unit *unit;         // with no IR and no globals, and with the paths of problems resolved
  Strings real_paths; // one for each of the unit's files: resolved, or null for the system's
  Body *functions;    // one for each of the unit's
  VECTOR(Body) globals;
  BudgetComments budgets;
  bool probes_headers; // a file asks whether a header exists
  bool lacks_header;   // an #include failed
  Strings sought;      // headers as they were asked for, where no path of a file may tell of it
  Strings folders;     // whose entries decide which files it reads; they need not exist
  bool embeds_files;   // a file has an #embed, and what that reads is not among the unit's files
} Outline;

// The unit and its bodies. The rest is left empty.
Outline outline_of(Arena *arena, const Unit *unit);

// For a file that could not be parsed at all.
Outline outline_of_failure(Arena *arena, const char *path, uint64_t content, const char *message);

void outline_write(Writer *writer, const Outline *outline);
bool outline_read(Reader *reader, Outline *outline);
