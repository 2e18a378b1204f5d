// What a parse depends on beside the files that it read. A new file can hide a header that was
// found later on the search path, be the one that was missing, or change what __has_include says.
#pragma once

#include "outline.h"

typedef struct {
  Strings folders;  // in which such a file could appear; they need not exist
  uint64_t hash;    // of the entries there that could be such a file, or lead to one
  bool has_changed; // one of those came while the unit was parsed, and was not read
} Surroundings;

// Notes what the text of a file asks of the disk that the paths of the unit's files may not show.
void find_probes(Arena *arena, const char *text, Outline *outline);
void find_missing_headers(Arena *arena, Outline *outline);

// `parse_start` is by file_clock, or 0 for an outline from the store.
Surroundings survey_surroundings(Arena *arena, const ParseRequest *request, const Outline *outline,
                                 uint64_t parse_start);
