// Facts as a C programmer would write them.
#pragma once

#include "summa/ir.h"
#include "summa/rewrite.h"

// A symbol that the reader knows by name.
typedef struct {
  Term symbol;
  const char *text;     // "n", or "old(n)"
  const char *variable; // "n"
  uint32_t stride;      // of a pointer, and otherwise 0
  bool is_subject;      // facts are about it: it changes in the loop, or is a result
  const IrType *type;   // null unless C code can read it by this name: see scope.h
} Name;
typedef VECTOR(Name) Names;

const Name *name_of(Names names, Term symbol); // null if it has none

// Two bounds on one thing as "0 <= i < n", in either order. Null if they are not that, or if they
// are too long together.
const char *range_text(Logic *logic, Names names, Formula one, Formula other);

// Null if the fact holds a symbol with no name, is too long to read, or cannot be said in C.
const char *fact_text(Logic *logic, Names names, Formula fact);
