// The models of the C standard library and of POSIX, in one table for each family.
//
// To add one, add a row: script.h and actions.c give the language. A model says all that the
// function may do to the program's memory. Its result is exact or lost, and a result that is not
// set is lost. The call itself costs one step more than the script spends.
//
// A name may have several rows, and a call gets the first that fits it. A name that ends in 64
// shares the rows of the name without.
#pragma once

#include "summa/ir.h"

enum {
  LOCAL = 0,          // it only computes
  WORLD = 1,          // the outside world decides its results
  BLOCKS = 2 | WORLD, // and it may wait for that
  STREAM = 4 | WORLD, // it uses a `FILE`
};

typedef struct {
  const char *names; // separated by spaces
  // Likewise. A pointer's starts with `*`, and one that may be a pointer with `?`. Further
  // arguments may be pointers only after "...".
  const char *parameters;
  const char *script;
  unsigned traits;
} Model;

// Each ends with an empty row.
extern const Model iso_models[], stream_models[], file_models[], process_models[];

const Model *model_at(size_t index); // of all tables; null past the last
// The first row for this name from `*index` on, past which it moves `*index`. Null if there is
// none.
const Model *next_model(const char *name, size_t *index);
const Model *find_model(const char *name); // the first
// How much a declaration must stand for to mean the library's function of this name.
IrLibrary library_needed(const char *name);

// Parts of scripts.
#define STATUS "may_fail(); result = lost(-1, 0)"
#define DESCRIPTOR "may_fail(); result = lost(-1, 2147483647)"
#define ERROR "may_fail(); result = lost(0)" // zero, or the number of an error
#define HANDLERS "anything(); may_fail(); "  // signal handlers may run
