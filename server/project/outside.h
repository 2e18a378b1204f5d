// Where the program meets code that it does not hold: its libraries, and files that were not given.
#pragma once

#include "program.h"

// Whether it takes the place of a function on which others of the C library are built, as `malloc`.
bool replaces_library_base(const UnitFunction *function);

// Whether a call of this name may run the program's own code, so that no library model describes
// it.
bool program_overrides(const Program *program, const Linkage *symbol);

// Whether the C library or the compiler may call it with no call in the source.
bool library_may_call(const Function *function);

// The name of a function with no body and no model that `function` names. Null for none.
const char *unseen_function(const Function *function);

// The name of something with no definition that its globals are, or point to. Null for none.
const char *unseen_data(Program *program, const Function *function);

// Whether a run may enter code that could call any function that has an external name.
bool program_may_leave(const Program *program);
