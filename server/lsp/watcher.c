#include "watcher.h"

#include "../base/files.h"
#include "../base/heap.h"
#include "summa/map.h"
#include "summa/text.h"

#include <stdlib.h>
#include <string.h>

enum { QUIET_MILLISECONDS = 40, LONGEST_WAIT_MILLISECONDS = 1000 };

typedef struct {
  char *directory;
  Watcher *watcher;
  uv_fs_event_t event;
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
  if (status < 0 || !name || is_by_product(name)) return;
  Arena *arena = arena_create();
  const char *path = path_join(arena, watch->directory, name);
  watcher_add(watch->watcher, path);
  // An event of the directory itself carries the directory's name.
  if (strcmp(name, path_name(watch->directory)) == 0 && !is_file(path) && !is_directory(path))
    watcher_add(watch->watcher, watch->directory);
  arena_destroy(arena);
}

static void free_watch(uv_handle_t *handle) {
  Watch *watch = handle->data;
  free(watch->directory);
  free(watch);
}

bool watcher_follow(Watcher *watcher, const char *directory) {
  if (table_find(&watcher->watches, directory)) return true;
  if (!is_directory(directory)) {
    Arena *arena = arena_create();
    bool is_followed =
        !path_has_parent(directory) || watcher_follow(watcher, path_parent(arena, directory));
    arena_destroy(arena);
    return is_followed;
  }
  Watch *watch = heap_allocate(sizeof *watch);
  *watch = (Watch){.directory = heap_string(directory), .watcher = watcher};
  uv_fs_event_init(watcher->timer.loop, &watch->event);
  watch->event.data = watch;
  int status = uv_fs_event_start(&watch->event, notice, directory, 0);
  if (status == 0)
    table_add(&watcher->watches, watch);
  else
    uv_close((uv_handle_t *)&watch->event, free_watch);
  return status == 0 || status == UV_EACCES || status == UV_ENOENT;
}

static void forget_below(Watcher *watcher, const char *directory) {
  List watches = table_entries(&watcher->watches);
  for (size_t i = 0; i < watches.count; i++) {
    Watch *watch = watches.items[i];
    if (!path_below(directory, watch->directory)) continue;
    table_remove(&watcher->watches, watch);
    uv_close((uv_handle_t *)&watch->event, free_watch);
  }
  list_free(&watches);
}

bool watcher_forget(Watcher *watcher, const char *directory) {
  if (!table_find(&watcher->watches, directory)) return false;
  forget_below(watcher, directory);
  return true;
}

static void free_watcher(uv_handle_t *timer) { free(timer->data); }

void watcher_destroy(Watcher *watcher) {
  forget_below(watcher, "/");
  arena_destroy(watcher->batch.arena);
  uv_close((uv_handle_t *)&watcher->timer, free_watcher);
}
