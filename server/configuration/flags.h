// Compiler flags. Those of a project are not trusted: some write files, and some run code.
#pragma once

#include "summa/vector.h"

#include <stdbool.h>

// The words of a command, as a POSIX shell splits them. Nothing is expanded.
Strings split_command(Arena *arena, const char *command);

typedef struct {
  Strings words;
  Strings files;     // that were read, or would be if they were there
  const char *error; // null, or why one of them could not be
} Expansion;

// Takes flags out of response files, and out of the wrappers that hand them to a compiler's stages,
// so that each is judged for what it is.
Expansion expand_flags(Arena *arena, Strings flags, const char *directory);

// Of expanded flags, appends to `safe` those that are known only to say how the source is read,
// with their paths made absolute against `directory`. See dialect.h for the way from there to
// clang. If `refused` is not null, it gets the others, except everyday ones that cannot matter,
// such as -Wall.
void keep_safe_flags(Arena *arena, Strings flags, const char *directory, Strings *safe,
                     Strings *refused);

bool has_value(const char *safe_flag); // in the next word

// `patterns` have the `*` and `[]` of a shell, and a space between each two.
bool matches_any(const char *patterns, const char *word);

// The first word that is several flags, such as "-DA -DB", which a compiler would take for one.
// Null if there is none.
const char *find_joined_flags(Strings flags);

const char *refusal_note(Arena *arena, const char *flag);

// The directories in which flags from keep_safe_flags have headers looked for.
Strings include_directories(Arena *arena, Strings safe);
