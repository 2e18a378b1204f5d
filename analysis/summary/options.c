#include "summa/options.h"

#include <string.h>

static const char *const method_names[METHOD_COUNT] = {
    [METHOD_DIRECT] = "direct",
    [METHOD_CONTEXT] = "context",
    [METHOD_GUARDS] = "guards",
    [METHOD_RECURRENCES] = "recurrences",
    [METHOD_INEQUATIONS] = "inequations",
    [METHOD_LINEARIZATION] = "linearization",
    [METHOD_WEDGES] = "wedges",
    [METHOD_MATRICES] = "matrices",
    [METHOD_GEOMETRIC] = "geometric",
    [METHOD_POLYNOMIALS] = "polynomials",
    [METHOD_CONGRUENCES] = "congruences",
    [METHOD_PHASES] = "phases",
    [METHOD_PATHS] = "paths",
    [METHOD_PARTITIONS] = "partitions",
    [METHOD_TENSOR] = "tensor",
    [METHOD_HEIGHTS] = "heights",
    [METHOD_WIDENING] = "widening",
    [METHOD_CASES] = "cases",
    [METHOD_SIZES] = "sizes",
    [METHOD_HORN] = "horn",
    [METHOD_RANKING] = "ranking",
    [METHOD_AMORTIZATION] = "amortization",
    [METHOD_REPLAY] = "replay",
    [METHOD_RUNNING] = "running",
};

const char *method_name(Method method) { return method_names[method]; }

bool method_from_name(const char *name, Method *method) {
  for (Method each = 0; each < METHOD_COUNT; each++)
    if (strcmp(name, method_names[each]) == 0) {
      *method = each;
      return true;
    }
  return false;
}

Options default_options(void) { return (Options){.effort = 100}; }

bool method_enabled(const Options *options, Method method) {
  return !(options->disabled >> method & 1);
}

void options_write(Writer *writer, const Options *options) {
  write_unsigned(writer, options->disabled);
  write_unsigned(writer, options->effort);
  write_unsigned(writer, options->whole_program);
  external_models_write(writer, &options->externals);
}

Options options_read(Reader *reader) {
  Options options;
  options.disabled = read_unsigned(reader);
  options.effort = (unsigned)read_below(reader, UINT32_MAX);
  options.whole_program = read_bool(reader);
  options.externals = external_models_read(reader);
  return options;
}
