// What `.summa.json` and an editor's settings can say. docs/configuration.md describes each key.
#pragma once

#include "summa/frontend.h"
#include "summa/options.h"

#include <jansson.h>

typedef VECTOR(Problem) Problems;

typedef struct {
  unsigned job_seconds, worker_megabytes, cache_megabytes;
} Limits;

typedef struct {
  Strings flags, assertions, exclude;
  const char *compile_commands; // may be null
  Options options;
  Limits limits;
  unsigned debounce_milliseconds;
} Settings;

Settings default_settings(void);

// Overrides the settings that `object` names. A key that is unknown or has a wrong value changes
// nothing, and adds a problem that names `source`.
void settings_apply(Arena *arena, Settings *settings, json_t *object, const char *source,
                    Problems *problems);

// The caller releases the value. Null, with a problem, if the file is unreadable or malformed.
json_t *read_json_file(Arena *arena, const char *path, Problems *problems);

// Disables the method of this name. Gives null, or a message that lists the names.
const char *disable_method(Arena *arena, Options *options, const char *name);
