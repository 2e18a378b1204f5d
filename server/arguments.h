// The command line.
#pragma once

#include "summa/options.h"

typedef enum {
  ACTION_HELP,
  ACTION_VERSION,
  ACTION_CHECK,
  ACTION_LSP,
  ACTION_CACHE_STATS,
  ACTION_CACHE_CLEAR,
} Action;

typedef enum { FORMAT_TEXT, FORMAT_JSON, FORMAT_SARIF } Format;

enum { EXIT_CLEAN = 0, EXIT_FINDINGS = 1, EXIT_TROUBLE = 2 };

typedef struct {
  Action action;
  Strings paths, flags;
  const char *database, *entry, *baseline;
  const char *function; // whose cost is to be printed as a tree, or null
  const char *cache;    // absolute; null for none
  Format format;
  size_t jobs;
  Options options; // only `disabled` is set
  bool fails_on_unknown, is_brief;
} Arguments;

// Gives null, or what is wrong.
const char *parse_arguments(Arena *arena, int count, char **words, Arguments *arguments);

const char *usage_text(void);
