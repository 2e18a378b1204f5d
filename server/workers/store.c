#include "store.h"

#include "../base/files.h"
#include "../base/heap.h"
#include "summa/text.h"

#include <sqlite3.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <time.h>
#include <unistd.h>

enum {
  PATIENCE_MILLISECONDS = 1000, // for a lock, unless the last wait was in vain
  REOPEN_SECONDS = 10,
  TOUCH_SECONDS = 3600, // a hit writes nothing if the entry was used this recently
};

typedef enum { GET, PUT, TOUCH, SIZE, EVICT, COUNT, STATEMENT_COUNT } Statement;

static const char *const statement_texts[STATEMENT_COUNT] = {
    [GET] = "SELECT value, checksum, used FROM entries WHERE key = ?1",
    [PUT] = "REPLACE INTO entries (key, used, checksum, value) VALUES (?1, ?2, ?3, ?4)",
    [TOUCH] = "UPDATE entries SET used = ?2 WHERE key = ?1",
    [SIZE] = "PRAGMA page_count",
    [EVICT] = ("DELETE FROM entries WHERE rowid IN (SELECT rowid FROM entries ORDER BY used, rowid"
               " LIMIT (SELECT count(*) / 8 + 1 FROM entries))"),
    [COUNT] = "SELECT count(*) FROM entries",
};

// Nothing is synced: a database that a power cut breaks is made anew.
enum { PAGE_BYTES = 4096 };
static const char connection_setup[] = "PRAGMA synchronous = OFF;"
                                       "PRAGMA journal_size_limit = 1048576;"
                                       "PRAGMA wal_autocheckpoint = 256;";
static const char schema[] =
    "PRAGMA page_size = 4096; PRAGMA auto_vacuum = FULL; PRAGMA journal_mode = WAL;"
    "CREATE TABLE IF NOT EXISTS entries (key BLOB UNIQUE, used INT, checksum INT, value BLOB);"
    "CREATE INDEX IF NOT EXISTS by_use ON entries (used);";

struct Store {
  Arena *arena;
  const char *directory, *path;
  sqlite3 *database; // null while closed
  sqlite3_stmt *statements[STATEMENT_COUNT];
  time_t next_opening;
  bool is_impatient, has_trouble;
  char trouble[512];
};

const char *store_default_directory(Arena *arena) {
  const char *cache = getenv("XDG_CACHE_HOME"), *home = getenv("HOME");
  if (cache && cache[0] == '/') return path_join(arena, cache, "summa");
  return home && home[0] == '/' ? path_join(arena, home, ".cache/summa") : NULL;
}

const char *store_path(Arena *arena, const char *directory) {
  return path_join(arena, directory, "cache.sqlite");
}

Store *store_create(const char *directory) {
  Arena *arena = arena_create();
  Store *store = arena_new(arena, Store);
  store->arena = arena;
  store->directory = string_copy(arena, directory);
  store->path = directory ? store_path(arena, directory) : NULL;
  return store;
}

static void close_database(Store *store) {
  for (size_t i = 0; i < STATEMENT_COUNT; i++) {
    sqlite3_finalize(store->statements[i]);
    store->statements[i] = NULL;
  }
  sqlite3_close(store->database);
  store->database = NULL;
}

void store_destroy(Store *store) {
  close_database(store);
  arena_destroy(store->arena);
}

static void make_directories(Arena *arena, const char *path) {
  if (is_directory(path) || !path_has_parent(path)) return;
  make_directories(arena, path_parent(arena, path));
  mkdir(path, 0700);
}

// SQLITE_ERROR is a schema that is not ours.
static bool is_damage(int status) {
  return status == SQLITE_CORRUPT || status == SQLITE_NOTADB || status == SQLITE_ERROR;
}

static bool has_moved(const Store *store) {
  int moved = 0;
  if (store->database)
    sqlite3_file_control(store->database, "main", SQLITE_FCNTL_HAS_MOVED, &moved);
  return moved;
}

// Leaves the files alone if another process has replaced them already.
static void discard_database(Store *store) {
  static const char *const suffixes[] = {"-wal", "-shm", "-journal", ""};
  bool is_replaced = has_moved(store);
  close_database(store);
  Arena *arena = arena_create();
  for (size_t i = 0; i < sizeof suffixes / sizeof *suffixes && !is_replaced; i++)
    unlink(string_format(arena, "%s%s", store->path, suffixes[i]));
  arena_destroy(arena);
}

static void note_trouble(Store *store, int status) {
  (void)snprintf(store->trouble, sizeof store->trouble, "the cache in %s: %s", store->directory,
                 sqlite3_errstr(status));
  store->has_trouble = true;
}

static int prepare_statements(Store *store) {
  int status = SQLITE_OK;
  for (size_t i = 0; i < STATEMENT_COUNT && status == SQLITE_OK; i++)
    if (!store->statements[i])
      status =
          sqlite3_prepare_v2(store->database, statement_texts[i], -1, &store->statements[i], NULL);
  return status;
}

static int connect_to(Store *store, const char *name, int mode) {
  close_database(store);
  int status = sqlite3_open_v2(name, &store->database, mode, NULL);
  if (status != SQLITE_OK) return status;
  sqlite3_busy_timeout(store->database, store->is_impatient ? 0 : PATIENCE_MILLISECONDS / 10);
  status = sqlite3_exec(store->database, connection_setup, NULL, NULL, NULL);
  if (status == SQLITE_OK) status = prepare_statements(store);
  if (status != SQLITE_ERROR) return status;
  status = sqlite3_exec(store->database, schema, NULL, NULL, NULL);
  return status == SQLITE_OK ? prepare_statements(store) : status;
}

// In a folder that cannot be written, SQLite reads a database only if told that it never changes.
static int connect_read_only(Store *store, Arena *arena) {
  Text uri = {.arena = arena};
  text_append(&uri, "file:");
  for (const char *at = store->path; *at; at++)
    text_print(&uri, strchr("%?#", *at) ? "%%%02x" : "%c", *at);
  text_append(&uri, "?immutable=1");
  return connect_to(store, text_string(&uri), SQLITE_OPEN_READONLY | SQLITE_OPEN_URI);
}

static bool is_open(Store *store) {
  if (has_moved(store)) close_database(store);
  if (store->database) return true;
  if (!store->path || time(NULL) < store->next_opening) return false;
  Arena *arena = arena_create();
  make_directories(arena, store->directory);
  // Processes that create the database at once can each be told that it is busy, with no wait.
  int status = SQLITE_BUSY;
  for (int tries = store->is_impatient ? 2 : 10; tries--;) {
    status = connect_to(store, store->path, SQLITE_OPEN_READWRITE | SQLITE_OPEN_CREATE);
    if (is_damage(status))
      discard_database(store);
    else if (status == SQLITE_BUSY || has_moved(store))
      sqlite3_sleep(5 + getpid() % 7);
    else
      break;
  }
  if (status != SQLITE_OK) note_trouble(store, status);
  if (status != SQLITE_OK && status != SQLITE_BUSY) status = connect_read_only(store, arena);
  arena_destroy(arena);
  store->is_impatient = status == SQLITE_BUSY;
  if (status == SQLITE_OK) {
    sqlite3_busy_timeout(store->database, PATIENCE_MILLISECONDS);
    return true;
  }
  close_database(store);
  store->next_opening = time(NULL) + REOPEN_SECONDS;
  return false;
}

// Ends a statement whose last step gave `status`. After a failure the store may be closed.
static bool finish(Store *store, Statement statement, int status) {
  sqlite3_reset(store->statements[statement]);
  bool succeeded = status == SQLITE_ROW || status == SQLITE_DONE;
  if (status == SQLITE_BUSY || (succeeded && statement == PUT))
    sqlite3_busy_timeout(store->database, succeeded ? PATIENCE_MILLISECONDS : 0);
  if (is_damage(status))
    discard_database(store);
  else if (!succeeded)
    note_trouble(store, status);
  return succeeded;
}

static sqlite3_stmt *with_key(Store *store, Statement statement, Hash key) {
  sqlite3_stmt *prepared = store->statements[statement];
  sqlite3_bind_blob(prepared, 1, &key, sizeof key, (sqlite3_destructor_type)-1); // NOLINT
  if (statement != GET) sqlite3_bind_int64(prepared, 2, time(NULL));
  return prepared;
}

// It covers the key too, so that a damaged index cannot give another entry's value.
static int64_t checksum(Hash key, Bytes value) {
  return (int64_t)hash_mix(hash_bytes(value).low, key.low);
}

bool store_get(Store *store, Arena *arena, Hash key, Bytes *value) {
  if (!is_open(store)) return false;
  sqlite3_stmt *get = with_key(store, GET, key);
  int status = sqlite3_step(get);
  bool is_hit = false, is_old = false;
  if (status == SQLITE_ROW) {
    const void *data = sqlite3_column_blob(get, 0);
    size_t length = data ? (size_t)sqlite3_column_bytes(get, 0) : 0;
    *value = (Bytes){arena_copy(arena, data, length), length};
    is_hit = checksum(key, *value) == sqlite3_column_int64(get, 1);
    is_old = sqlite3_column_int64(get, 2) < time(NULL) - TOUCH_SECONDS;
  }
  finish(store, GET, status);
  if (is_hit && is_old) finish(store, TOUCH, sqlite3_step(with_key(store, TOUCH, key)));
  return is_hit;
}

static bool query_number(Store *store, Statement statement, uint64_t *number) {
  int status = sqlite3_step(store->statements[statement]);
  *number = (uint64_t)sqlite3_column_int64(store->statements[statement], 0);
  return finish(store, statement, status);
}

void store_put(Store *store, Hash key, Bytes value, uint64_t capacity) {
  if (value.length > capacity / 2 || !is_open(store)) return;
  sqlite3_stmt *put = with_key(store, PUT, key);
  sqlite3_bind_int64(put, 3, checksum(key, value));
  sqlite3_bind_blob64(put, 4, value.data, value.length, SQLITE_STATIC);
  if (!finish(store, PUT, sqlite3_step(put))) return;
  for (uint64_t pages; query_number(store, SIZE, &pages) && pages * PAGE_BYTES > capacity;)
    if (!finish(store, EVICT, sqlite3_step(store->statements[EVICT])) ||
        !sqlite3_changes(store->database))
      return;
}

const char *store_take_trouble(Store *store) {
  bool had_trouble = store->has_trouble;
  store->has_trouble = false;
  return had_trouble ? store->trouble : NULL;
}

bool store_measure(Store *store, uint64_t *entries, uint64_t *bytes) {
  *entries = *bytes = 0;
  if (!is_file(store->path)) return true;
  if (!is_open(store) || !query_number(store, COUNT, entries) || !query_number(store, SIZE, bytes))
    return !store->has_trouble; // a damaged one is gone by now
  *bytes *= PAGE_BYTES;
  return true;
}

bool store_clear(Store *store) {
  if (!is_file(store->path)) return true;
  if (!is_open(store)) return false;
  int status = sqlite3_exec(store->database, "DELETE FROM entries", NULL, NULL, NULL);
  if (is_damage(status))
    discard_database(store);
  else if (status != SQLITE_OK)
    note_trouble(store, status);
  return status == SQLITE_OK || is_damage(status);
}
