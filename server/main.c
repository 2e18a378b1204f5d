#include "base/files.h"
#include "check.h"
#include "lsp/serve.h"
#include "workers/store.h"

#include <fcntl.h>
#include <inttypes.h>
#include <signal.h>
#include <stdio.h>
#include <unistd.h>

static int run_cache(Arena *arena, const Arguments *arguments) {
  if (!arguments->cache) {
    (void)fputs("summa: there is no cache folder: set HOME, or give --cache\n", stderr);
    return EXIT_TROUBLE;
  }
  Store *store = store_create(arguments->cache);
  const char *path = store_path(arena, arguments->cache);
  uint64_t entries, bytes;
  bool succeeded = arguments->action == ACTION_CACHE_CLEAR ? store_clear(store)
                                                           : store_measure(store, &entries, &bytes);
  if (!succeeded)
    (void)fprintf(stderr, "summa: cannot use %s\n", store_take_trouble(store));
  else if (arguments->action == ACTION_CACHE_CLEAR)
    (void)printf("cleared %s\n", path);
  else
    (void)printf("path: %s\nentries: %" PRIu64 "\nbytes: %" PRIu64 "\n", path, entries, bytes);
  store_destroy(store);
  return succeeded ? EXIT_CLEAN : EXIT_TROUBLE;
}

static int run(Arena *arena, const Arguments *arguments) {
  switch (arguments->action) {
  case ACTION_HELP: (void)fputs(usage_text(), stdout); break;
  case ACTION_VERSION: (void)puts("summa " SUMMA_VERSION); break;
  case ACTION_CHECK: return run_check(arguments);
  case ACTION_LSP: return run_language_server(arguments->jobs, arguments->cache);
  case ACTION_CACHE_STATS:
  case ACTION_CACHE_CLEAR: return run_cache(arena, arguments);
  }
  return EXIT_CLEAN;
}

// Otherwise a socket or the cache could take the number of a standard stream that is closed.
static void open_standard_streams(void) {
  int descriptor;
  do descriptor = open("/dev/null", O_RDWR);
  while (descriptor >= 0 && descriptor <= STDERR_FILENO);
  if (descriptor >= 0) close(descriptor);
}

int main(int count, char **words) {
  open_standard_streams();
  (void)signal(SIGPIPE, SIG_IGN);
  (void)signal(SIGXFSZ, SIG_IGN); // a cache that is too large for its quota is only full
  (void)signal(SIGCHLD, SIG_DFL);
  Arena *arena = arena_create();
  Arguments arguments;
  const char *error = parse_arguments(arena, count, words, &arguments);
  if (error) (void)fprintf(stderr, "summa: %s\nTry 'summa --help'.\n", error);
  int status = error ? EXIT_TROUBLE : run(arena, &arguments);
  arena_destroy(arena);
  return flush_output() ? status : EXIT_TROUBLE;
}
