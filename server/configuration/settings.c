#include "settings.h"

#include "../base/files.h"

#include <stdlib.h>
#include <string.h>

Settings default_settings(void) {
  return (Settings){
      .options = default_options(),
      .limits = {.job_seconds = 60, .worker_megabytes = 2048, .cache_megabytes = 512},
      .debounce_milliseconds = 150,
  };
}

const char *disable_method(Arena *arena, Options *options, const char *name) {
  if (strcmp(name, "unrolling") == 0) return NULL; // no method, but stored settings may name it
  Method method;
  if (method_from_name(name, &method)) {
    options->disabled |= UINT64_C(1) << method;
    return NULL;
  }
  Text text = {.arena = arena};
  text_print(&text, "there is no method '%s'; the methods are", name);
  for (Method each = 0; each < METHOD_COUNT; each++)
    text_print(&text, "%s %s", each ? "," : "", method_name(each));
  return text_string(&text);
}

// Each `take` function gives null, or what is wrong with the value.

static const char *take_string(Arena *arena, json_t *value, const char **string) {
  if (!json_is_string(value)) return "must be a string";
  *string = json_string_length(value) ? string_copy(arena, json_string_value(value)) : NULL;
  return NULL;
}

static const char *take_strings(Arena *arena, json_t *value, Strings *strings) {
  Strings taken = {0};
  for (size_t i = 0; i < json_array_size(value); i++) {
    const char *string = json_string_value(json_array_get(value, i));
    if (string) vector_push(arena, &taken, string_copy(arena, string));
  }
  if (!json_is_array(value) || taken.count != json_array_size(value))
    return "must be an array of strings";
  *strings = taken;
  return NULL;
}

static const char *take_names(Arena *arena, json_t *value, Strings *names) {
  Strings taken = {0};
  const char *error = take_strings(arena, value, &taken);
  for (size_t i = 0; i < taken.count; i++) {
    const char *end = taken.items[i];
    while (is_name_character(*end)) end++;
    if (*end || end == taken.items[i])
      return string_format(arena, "holds '%s', which is not a name in C", taken.items[i]);
  }
  if (!error) *names = taken;
  return error;
}

static const char *take_patterns(Arena *arena, json_t *value, Strings *patterns) {
  Strings taken = {0};
  const char *error = take_strings(arena, value, &taken);
  for (size_t i = 0; i < taken.count; i++)
    if (taken.items[i][0] == '!')
      return string_format(arena, "holds '%s', but no pattern can take a file back in",
                           taken.items[i]);
  if (!error) *patterns = taken;
  return error;
}

static const char *take_number(Arena *arena, json_t *value, unsigned least, unsigned most,
                               unsigned *number) {
  double given = json_number_value(value);
  if (!json_is_number(value) || given < least || given > most || given != (unsigned)given)
    return string_format(arena, "must be a whole number from %u to %u", least, most);
  *number = (unsigned)given;
  return NULL;
}

static const char *take_methods(Arena *arena, json_t *value, Options *options) {
  Strings names = {0};
  const char *error = take_strings(arena, value, &names);
  if (error) return error;
  Options changed = *options;
  changed.disabled = 0;
  for (size_t i = 0; i < names.count && !error; i++)
    error = disable_method(arena, &changed, names.items[i]);
  if (error) return string_format(arena, "is wrong: %s", error);
  *options = changed;
  return NULL;
}

static const char *take_model_key(Arena *arena, ExternalModel *model, const char *key,
                                  json_t *value) {
  if (strcmp(key, "parameters") == 0) return take_strings(arena, value, &model->parameters);
  if (strcmp(key, "writes") == 0) return take_strings(arena, value, &model->writes);
  if (strcmp(key, "keeps") == 0) return take_strings(arena, value, &model->keeps);
  if (strcmp(key, "ensures") == 0) return take_string(arena, value, &model->ensures);
  if (strcmp(key, "cost") != 0)
    return "is not a key of a model; they are parameters, cost, writes, keeps and ensures";
  if (!json_is_integer(value)) return take_string(arena, value, &model->cost);
  model->cost = string_format(arena, "%lld", json_integer_value(value));
  return NULL;
}

static const char *take_model(Arena *arena, json_t *object, ExternalModel *model) {
  if (!json_is_object(object)) return "it must be an object";
  const char *key;
  json_t *value;
  json_object_foreach(object, key, value) {
    const char *error = take_model_key(arena, model, key, value);
    if (error) return string_format(arena, "\"%s\" %s", key, error);
  }
  return external_model_problem(arena, model);
}

static int compare_models(const void *left, const void *right) {
  return strcmp(((const ExternalModel *)left)->name, ((const ExternalModel *)right)->name);
}

// Keeps the models that are well formed, and tells of the first that is not.
static const char *take_models(Arena *arena, json_t *object, ExternalModels *models) {
  if (!json_is_object(object)) return "must be an object with a member for each function";
  *models = (ExternalModels){0};
  const char *name, *first_error = NULL;
  json_t *value;
  json_object_foreach(object, name, value) {
    ExternalModel model = {.name = string_copy(arena, name)};
    const char *error = take_model(arena, value, &model);
    if (!error) vector_push(arena, models, model);
    if (error && !first_error)
      first_error = string_format(arena, "has a wrong model of %s: %s", name, error);
  }
  if (models->count) qsort(models->items, models->count, sizeof(ExternalModel), compare_models);
  return first_error;
}

static const char *take(Arena *arena, Settings *settings, const char *key, json_t *value) {
  Limits *limits = &settings->limits;
  if (strcmp(key, "flags") == 0) return take_strings(arena, value, &settings->flags);
  if (strcmp(key, "assertions") == 0) return take_names(arena, value, &settings->assertions);
  if (strcmp(key, "exclude") == 0) return take_patterns(arena, value, &settings->exclude);
  if (strcmp(key, "compileCommands") == 0)
    return take_string(arena, value, &settings->compile_commands);
  if (strcmp(key, "effort") == 0)
    return take_number(arena, value, 1, 10000, &settings->options.effort);
  if (strcmp(key, "disable") == 0) return take_methods(arena, value, &settings->options);
  if (strcmp(key, "functions") == 0) return take_models(arena, value, &settings->options.externals);
  if (strcmp(key, "jobSeconds") == 0)
    return take_number(arena, value, 1, 86400, &limits->job_seconds);
  if (strcmp(key, "workerMegabytes") == 0)
    return take_number(arena, value, 1, 1 << 20, &limits->worker_megabytes);
  if (strcmp(key, "cacheMegabytes") == 0)
    return take_number(arena, value, 1, 1 << 20, &limits->cache_megabytes);
  if (strcmp(key, "debounceMilliseconds") == 0)
    return take_number(arena, value, 0, 600000, &settings->debounce_milliseconds);
  if (strcmp(key, "$schema") == 0) return NULL;
  return "is not a setting; the settings are flags, assertions, exclude, compileCommands, effort, "
         "disable, functions, jobSeconds, workerMegabytes, cacheMegabytes and debounceMilliseconds";
}

void settings_apply(Arena *arena, Settings *settings, json_t *object, const char *source,
                    Problems *problems) {
  if (!json_is_object(object)) {
    vector_push(arena, problems, (Problem){source, 0, 0, "the settings must be a JSON object"});
    return;
  }
  const char *key;
  json_t *value;
  json_object_foreach(object, key, value) {
    const char *error = json_is_null(value) ? NULL : take(arena, settings, key, value);
    if (error)
      vector_push(arena, problems,
                  (Problem){source, 0, 0, string_format(arena, "\"%s\" %s", key, error)});
  }
}

json_t *read_json_file(Arena *arena, const char *path, Problems *problems) {
  Arena *scratch = arena_create();
  Problem problem = {.path = path};
  json_error_t error;
  Bytes text;
  const char *unreadable = read_text_file(scratch, path, LARGEST_DATABASE, &text);
  json_t *value = unreadable ? NULL
                             : json_loadb((const char *)text.data, text.length,
                                          JSON_DECODE_ANY | JSON_REJECT_DUPLICATES, &error);
  if (unreadable) {
    problem.message = string_format(arena, "cannot read the file: %s", unreadable);
  } else if (!value) {
    bool is_encoding = json_error_code(&error) == json_error_invalid_utf8;
    problem.line = error.line > 0 ? (uint32_t)error.line : 1;
    problem.column = error.column > 0 ? (uint32_t)error.column : 1;
    problem.message = string_format(arena, "not valid JSON: %s%s", error.text,
                                    is_encoding ? "; save the file as UTF-8" : "");
  }
  if (!value) vector_push(arena, problems, problem);
  arena_destroy(scratch);
  return value;
}
