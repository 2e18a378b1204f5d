// The choices that a result depends on.
#pragma once

#include "summa/memory.h"
#include "summa/method.h"

const char *method_name(Method method);
bool method_from_name(const char *name, Method *method);

typedef struct {
  MethodSet disabled;
  unsigned effort;    // scales every work budget; 100 is the usual
  bool whole_program; // only runs from one entry count, so nothing is a precondition
  ExternalModels externals;
} Options;

Options default_options(void);
bool method_enabled(const Options *options, Method method);

void options_write(Writer *writer, const Options *options);
Options options_read(Reader *reader);
