#include "arguments.h"

#include "base/files.h"
#include "configuration/settings.h"
#include "workers/store.h"

#include <sched.h>
#include <stdlib.h>
#include <string.h>

enum { MOST_JOBS = 256, MOST_EDITOR_JOBS = 4 };

const char *usage_text(void) {
  return "Summa proves cost bounds, assertions and loop invariants of C code.\n"
         "\n"
         "Usage:\n"
         "  summa check [PATH...] [OPTION...] [-- CLANG_FLAG...]\n"
         "      Analyse files and folders as one program. With no PATH, the whole project.\n"
         "  summa lsp [--cache DIR | --no-cache] [--jobs N] [--stdio]\n"
         "      Serve an editor on standard input and output.\n"
         "  summa cache stats|clear [--cache DIR]\n"
         "  summa --help | --version\n"
         "\n"
         "Options:\n"
         "  -p BUILD_DIR          Where compile_commands.json is\n"
         "  --entry NAME          Count only the runs that start at this function\n"
         "  --format FORMAT       Print the report as text (the default), json or sarif\n"
         "  --brief               Print only findings, the dearest functions, root causes, totals\n"
         "  --function NAME       Print that function's cost as a tree of its loops and calls\n"
         "  --baseline FILE       Fail if an order grew, or was lost, since this JSON report\n"
         "  --fail-on VERDICT     refuted (the default), or unknown as well\n"
         "  --disable METHOD,...  Do without these methods of analysis\n"
         "  --cache DIR           Keep results here, not in the user's cache folder\n"
         "  --no-cache            Keep no results\n"
         "  --jobs N              Use N worker processes\n"
         "\n"
         "A comment `// summa: cost O(n log n)` over a function is checked as its budget.\n"
         "Exit status: 0 clean, 1 findings, 2 bad usage or a file that does not compile.\n";
}

// Each gives null, or what is wrong with the value.
typedef const char *Setter(Arena *arena, Arguments *arguments, const char *value);

static const char *set_database(Arena *arena, Arguments *arguments, const char *value) {
  arguments->database = path_resolve(arena, value);
  return NULL;
}

static const char *set_entry(Arena *arena, Arguments *arguments, const char *value) {
  arguments->entry = string_copy(arena, value);
  return NULL;
}

static const char *set_function(Arena *arena, Arguments *arguments, const char *value) {
  arguments->function = string_copy(arena, value);
  return NULL;
}

static const char *set_brief(Arena *arena, Arguments *arguments, const char *value) {
  (void)arena, (void)value;
  arguments->is_brief = true;
  return NULL;
}

static const char *set_baseline(Arena *arena, Arguments *arguments, const char *value) {
  arguments->baseline = path_resolve(arena, value);
  return NULL;
}

static const char *set_cache(Arena *arena, Arguments *arguments, const char *value) {
  arguments->cache = value ? path_resolve(arena, value) : NULL;
  return NULL;
}

static const char *set_format(Arena *arena, Arguments *arguments, const char *value) {
  if (strcmp(value, "text") == 0)
    arguments->format = FORMAT_TEXT;
  else if (strcmp(value, "json") == 0)
    arguments->format = FORMAT_JSON;
  else if (strcmp(value, "sarif") == 0)
    arguments->format = FORMAT_SARIF;
  else
    return string_format(arena, "there is no format '%s'; use text, json or sarif", value);
  return NULL;
}

static const char *set_jobs(Arena *arena, Arguments *arguments, const char *value) {
  char *end;
  long jobs = strtol(value, &end, 10);
  if (*end || jobs < 1 || jobs > MOST_JOBS)
    return string_format(arena, "'%s' is not a number from 1 to %d", value, MOST_JOBS);
  arguments->jobs = (size_t)jobs;
  return NULL;
}

static const char *set_disabled(Arena *arena, Arguments *arguments, const char *value) {
  const char *error = NULL;
  for (char *rest = string_copy(arena, value); rest && !error;)
    error = disable_method(arena, &arguments->options, strsep(&rest, ","));
  return error;
}

static const char *set_fail_on(Arena *arena, Arguments *arguments, const char *value) {
  arguments->fails_on_unknown = strcmp(value, "unknown") == 0;
  if (arguments->fails_on_unknown || strcmp(value, "refuted") == 0) return NULL;
  return string_format(arena, "'%s' is neither refuted nor unknown", value);
}

enum {
  FOR_CHECK = 1 << ACTION_CHECK,
  FOR_LSP = 1 << ACTION_LSP,
  FOR_CACHE = 1 << ACTION_CACHE_STATS | 1 << ACTION_CACHE_CLEAR,
};

static const struct {
  const char *name;
  bool has_value;
  unsigned actions;
  Setter *set; // null if it changes nothing
} known_options[] = {
    {"-p", true, FOR_CHECK, set_database},
    {"--entry", true, FOR_CHECK, set_entry},
    {"--format", true, FOR_CHECK, set_format},
    {"--brief", false, FOR_CHECK, set_brief},
    {"--function", true, FOR_CHECK, set_function},
    {"--baseline", true, FOR_CHECK, set_baseline},
    {"--fail-on", true, FOR_CHECK, set_fail_on},
    {"--disable", true, FOR_CHECK, set_disabled},
    {"--cache", true, FOR_CHECK | FOR_LSP | FOR_CACHE, set_cache},
    {"--no-cache", false, FOR_CHECK | FOR_LSP, set_cache},
    {"--jobs", true, FOR_CHECK | FOR_LSP, set_jobs},
    {"--stdio", false, FOR_LSP, NULL},
};

// Moves `*at` to the option's last word.
static const char *take_option(Arena *arena, int count, char **words, int *at,
                               Arguments *arguments) {
  const char *word = words[*at];
  size_t length = strcspn(word, "=");
  for (size_t i = 0; i < sizeof known_options / sizeof *known_options; i++) {
    const char *name = known_options[i].name, *value = word[length] ? word + length + 1 : NULL;
    if (strlen(name) != length || strncmp(name, word, length) != 0) continue;
    if (!(known_options[i].actions >> arguments->action & 1))
      return string_format(arena, "%s is not an option of 'summa %s'", name, words[1]);
    if (!known_options[i].has_value && value)
      return string_format(arena, "%s takes no value", name);
    if (known_options[i].has_value && !value && *at + 1 < count) value = words[++*at];
    if (known_options[i].has_value && (!value || !*value))
      return string_format(arena, "%s needs a value", name);
    const char *error = known_options[i].set ? known_options[i].set(arena, arguments, value) : NULL;
    return error ? string_format(arena, "%s: %s", name, error) : NULL;
  }
  return string_format(arena, "unknown option '%s'%s", word,
                       word[1] == '-' ? "" : "; flags for the compiler go after --");
}

static size_t default_jobs(Action action) {
  cpu_set_t processors;
  size_t count = sched_getaffinity(0, sizeof processors, &processors) == 0
                     ? (size_t)CPU_COUNT(&processors)
                     : 1;
  size_t most = action == ACTION_LSP ? MOST_EDITOR_JOBS : MOST_JOBS;
  return count < most ? count : most;
}

static const char *take_action(Arena *arena, int count, char **words, int *at, Action *action) {
  const char *word = words[(*at)++];
  if (strcmp(word, "check") == 0) {
    *action = ACTION_CHECK;
  } else if (strcmp(word, "lsp") == 0) {
    *action = ACTION_LSP;
  } else if (strcmp(word, "--version") == 0) {
    *action = ACTION_VERSION;
  } else if (strcmp(word, "cache") == 0) {
    word = *at < count ? words[(*at)++] : "";
    *action = strcmp(word, "clear") == 0 ? ACTION_CACHE_CLEAR : ACTION_CACHE_STATS;
    if (*action != ACTION_CACHE_CLEAR && strcmp(word, "stats") != 0)
      return "'summa cache' needs stats or clear";
  } else {
    return string_format(arena, "unknown command '%s'; the commands are check, lsp and cache",
                         word);
  }
  return NULL;
}

static const char *find_conflict(Arena *arena, const Arguments *arguments) {
  if (arguments->is_brief && arguments->function) return "use --brief or --function, but not both";
  if (arguments->format == FORMAT_TEXT || (!arguments->is_brief && !arguments->function))
    return NULL;
  return string_format(arena, "%s prints text, so it takes no other --format",
                       arguments->is_brief ? "--brief" : "--function");
}

const char *parse_arguments(Arena *arena, int count, char **words, Arguments *arguments) {
  *arguments = (Arguments){.action = ACTION_HELP, .cache = store_default_directory(arena)};
  if (count < 2) return "no command was given";
  if (strcmp(words[1], "help") == 0) return NULL;
  for (int at = 1; at < count && strcmp(words[at], "--") != 0; at++)
    if (strcmp(words[at], "--help") == 0 || strcmp(words[at], "-h") == 0) return NULL;
  int at = 1;
  const char *error = take_action(arena, count, words, &at, &arguments->action);
  arguments->jobs = default_jobs(arguments->action);
  for (; at < count && !error; at++) {
    const char *word = words[at];
    if (arguments->action == ACTION_CHECK && strcmp(word, "--") == 0)
      while (++at < count) vector_push(arena, &arguments->flags, words[at]);
    else if (word[0] == '-')
      error = take_option(arena, count, words, &at, arguments);
    else if (arguments->action == ACTION_CHECK && word[0])
      vector_push(arena, &arguments->paths, word);
    else
      error = string_format(arena, "unexpected argument '%s'", word);
  }
  return error ? error : find_conflict(arena, arguments);
}
