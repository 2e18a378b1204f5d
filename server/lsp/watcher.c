#include "watcher.h"

#include "../base/files.h"
#include "../base/heap.h"
#include "summa/map.h"
#include "summa/text.h"

#include <stdlib.h>
#include <string.h>

enum { QUIET_MILLISECONDS = 40, LONGEST_WAIT_MILLISECONDS = 1000 };

// It stays while its directory is gone, so that a new one of that name is watched in turn.
typedef struct {
  char *directory; // with no link in it, but perhaps for its last part
  Watcher *watcher;
  uv_fs_event_t event;
  bool is_followed; // and not just on the way to one that is
  bool is_refused;
  uint64_t since; // its changes are told of
} Watch;

typedef struct {
  Arena *arena; // null while there is no change
  Strings paths;
  NameMap seen;
  uint64_t start;
} Batch;

struct Watcher {
  uv_timer_t timer;
  Table watches;
  Batch batch;
  PathsChanged *changed;
  void *context;
};

Watcher *watcher_create(uv_loop_t *loop, PathsChanged *changed, void *context) {
  Watcher *watcher = heap_allocate(sizeof *watcher);
  *watcher = (Watcher){.changed = changed, .context = context};
  uv_timer_init(loop, &watcher->timer);
  watcher->timer.data = watcher;
  return watcher;
}

void watcher_flush(Watcher *watcher) {
  Batch batch = watcher->batch;
  watcher->batch = (Batch){0};
  uv_timer_stop(&watcher->timer);
  if (batch.arena) watcher->changed(watcher->context, batch.paths);
  arena_destroy(batch.arena);
}

static void fall_quiet(uv_timer_t *timer) { watcher_flush(timer->data); }

void watcher_add(Watcher *watcher, const char *path) {
  Batch *batch = &watcher->batch;
  uint64_t now = uv_now(watcher->timer.loop);
  if (!batch->arena) *batch = (Batch){.arena = arena_create(), .start = now};
  if (!name_map_get(&batch->seen, path)) {
    path = string_copy(batch->arena, path);
    name_map_put(batch->arena, &batch->seen, path, path);
    vector_push(batch->arena, &batch->paths, path);
  }
  if (now - batch->start < LONGEST_WAIT_MILLISECONDS)
    uv_timer_start(&watcher->timer, fall_quiet, QUIET_MILLISECONDS, 0);
}

// What builds and editors write all the time, and no C file includes.
static bool is_by_product(const char *name) {
  static const char *const suffixes[] = {".o", ".a", ".so", ".d", ".lo", ".swp", ".log", "~"};
  for (size_t i = 0; i < sizeof suffixes / sizeof *suffixes; i++)
    if (path_has_suffix(name, suffixes[i])) return true;
  return false;
}

static void notice(uv_fs_event_t *event, const char *name, int kinds, int status) {
  (void)kinds;
  const Watch *watch = event->data;
  if (status < 0 || !name) return;
  Arena *arena = arena_create();
  const char *path = path_join(arena, watch->directory, name);
  if ((watch->is_followed && !is_by_product(name)) || table_find(&watch->watcher->watches, path))
    watcher_add(watch->watcher, path);
  arena_destroy(arena);
}

static void start_watch(Watch *watch) {
  uv_fs_event_stop(&watch->event);
  int outcome = is_directory(watch->directory) && !is_link(watch->directory)
                    ? uv_fs_event_start(&watch->event, notice, watch->directory, 0)
                    : 0;
  watch->is_refused = outcome != 0 && outcome != UV_EACCES && outcome != UV_ENOENT;
  watch->since = file_clock();
}

// Those above it come first, so a directory that appears meanwhile is noticed.
static Watch *watch_way_to(Arena *arena, Watcher *watcher, const char *path) {
  Watch *watch = table_find(&watcher->watches, path);
  if (watch) return watch;
  if (path_has_parent(path)) {
    const Watch *above = watch_way_to(arena, watcher, path_parent(arena, path));
    const char *parent = above->directory, *name = path_name(path);
    if (is_link(parent))
      parent = watch_way_to(arena, watcher, path_resolve(arena, parent))->directory;
    path = strcmp(name, "..") == 0 ? path_parent(arena, parent) : path_join(arena, parent, name);
    watch = table_find(&watcher->watches, path);
    if (watch) return watch;
  }
  watch = heap_allocate(sizeof *watch);
  *watch = (Watch){.directory = heap_string(path), .watcher = watcher};
  uv_fs_event_init(watcher->timer.loop, &watch->event);
  watch->event.data = watch;
  table_add(&watcher->watches, watch);
  start_watch(watch);
  return watch;
}

// Null unless `directory` is the very name under which it is watched.
static Watch *active_watch(const Watcher *watcher, const char *directory) {
  Watch *watch = table_find(&watcher->watches, directory);
  return watch && uv_is_active((uv_handle_t *)&watch->event) ? watch : NULL;
}

bool watcher_follow(Watcher *watcher, const char *directory) {
  Watch *watch = active_watch(watcher, directory);
  if (!watch) {
    Arena *arena = arena_create();
    watch_way_to(arena, watcher, directory);
    watch = watch_way_to(arena, watcher, path_resolve(arena, directory));
    arena_destroy(arena);
  }
  if (!watch->is_followed) watch->since = file_clock();
  watch->is_followed = true;
  return !watch->is_refused;
}

bool watcher_may_have_missed(const Watcher *watcher, const char *directory, uint64_t since) {
  const Watch *watch = active_watch(watcher, directory);
  if (!watch) {
    Arena *arena = arena_create();
    watch = active_watch(watcher, path_resolve(arena, directory));
    arena_destroy(arena);
  }
  return watch && watch->since >= since && has_changed_since(watch->directory, since);
}

// Sorted by name, a directory comes before those below it.
bool watcher_renew(Watcher *watcher, const char *path) {
  if (!table_find(&watcher->watches, path)) return false;
  List watches = table_entries(&watcher->watches);
  for (size_t i = 0; i < watches.count; i++)
    if (path_below(path, ((Watch *)watches.items[i])->directory)) start_watch(watches.items[i]);
  list_free(&watches);
  return true;
}

static void free_watch(uv_handle_t *handle) {
  Watch *watch = handle->data;
  free(watch->directory);
  free(watch);
}

static void free_watcher(uv_handle_t *timer) { free(timer->data); }

void watcher_destroy(Watcher *watcher) {
  List watches = table_entries(&watcher->watches);
  for (size_t i = 0; i < watches.count; i++) {
    Watch *watch = watches.items[i];
    table_remove(&watcher->watches, watch);
    uv_close((uv_handle_t *)&watch->event, free_watch);
  }
  list_free(&watches);
  arena_destroy(watcher->batch.arena);
  uv_close((uv_handle_t *)&watcher->timer, free_watcher);
}
