// Compiler flags. Those of a project are not trusted: some write files, and some run code.
#pragma once

#include "summa/vector.h"

// The words of a command, as a POSIX shell splits them. Nothing is expanded.
Strings split_command(Arena *arena, const char *command);

// Appends to `safe` the flags that are known only to say how the source is read, with their paths
// made absolute against `directory`. Response files are read. If `refused` is not null, it gets the
// other flags, except everyday ones that cannot matter, such as -O2 and -Wall. Gives null, or why a
// response file could not be read.
const char *keep_safe_flags(Arena *arena, Strings flags, const char *directory, Strings *safe,
                            Strings *refused);

// The first word that is several flags, such as "-DA -DB", which a compiler would take for one.
// Null if there is none.
const char *find_joined_flags(Strings flags);

const char *refusal_note(Arena *arena, const char *flag);

// The --target flag that the name of a cross compiler implies, or null.
const char *target_of_compiler(Arena *arena, const char *compiler);

// The directories in which flags from keep_safe_flags have headers looked for.
Strings include_directories(Arena *arena, Strings safe);
