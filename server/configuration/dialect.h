// Where a build's compiler reads C otherwise than clang does by default.
#pragma once

#include "summa/vector.h"

#include <stdbool.h>

// Appends what the compiler of a command does unasked, as flags that the command's own may undo.
void add_compiler_defaults(Arena *arena, Strings command, Strings *flags);

// Whether the command's compiler reads a .c file as C++.
bool compiler_reads_cplusplus(Strings command);

// If `flag` changes what a program means and clang does not know it by that name, appends what
// stands for it and gives true. That may be an obstacle.
bool translate_flag(Arena *arena, const char *flag, Strings *flags);

// Null, or why a file with these flags can have no result.
const char *find_obstacle(Arena *arena, Strings flags);

// What libclang gets for flags that hold no obstacle. With -O, system headers put macros in the
// place of functions that have models, so it is left out unless the project's own code asks for it.
Strings flags_for_clang(Arena *arena, Strings flags, bool with_optimization);

bool asks_about_optimization(const char *source);
