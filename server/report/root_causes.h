// Which root causes keep most functions from having a full bound.
#pragma once

#include "report.h"

typedef struct {
  const UnknownReport *unknown; // has its place
  const char *text;
  size_t blocked; // the functions whose cost is partial through it, however far up
} RootCause;
typedef VECTOR(RootCause) RootCauses;

// All of them, from the one that blocks most. The unknown values of one function count as one.
RootCauses find_root_causes(Arena *arena, const Report *report);
