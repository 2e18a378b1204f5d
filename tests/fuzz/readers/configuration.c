// Whatever is accepted of a configuration reaches a worker whole.
#include "target.h"

#include "server/configuration/settings.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
  json_t *value = json_loadb((const char *)data, size, JSON_DECODE_ANY, NULL);
  if (!value) return 0;
  Arena *arena = arena_create();
  Settings settings = default_settings();
  settings_apply(arena, &settings, value, ".summa.json", &(Problems){0});
  Writer writer = {.arena = arena};
  options_write(&writer, &settings.options);
  Reader reader = {.arena = arena, .bytes = writer_bytes(&writer)};
  options_read(&reader);
  assert(!reader.failed && reader.position == writer.length);
  json_decref(value);
  arena_destroy(arena);
  return 0;
}
