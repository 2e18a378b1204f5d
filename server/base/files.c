#include "files.h"

#include "heap.h"
#include "summa/hash.h"
#include "summa/text.h"

#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <iconv.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <time.h>
#include <unistd.h>

const char *path_join(Arena *arena, const char *directory, const char *path) {
  while (path[0] == '.' && path[1] == '/') path += 1 + strspn(path + 1, "/");
  if (path[0] == '/' || strcmp(directory, ".") == 0) return string_copy(arena, path);
  if (!path[0] || strcmp(path, ".") == 0) return string_copy(arena, directory);
  return string_format(arena, "%s%s%s", directory, path_has_suffix(directory, "/") ? "" : "/",
                       path);
}

const char *path_parent(Arena *arena, const char *path) {
  const char *slash = strrchr(path, '/');
  if (!slash) return ".";
  return slash == path ? "/" : string_format(arena, "%.*s", (int)(slash - path), path);
}

bool path_has_parent(const char *path) { return strlen(path) > 1 && strlen(path) < PATH_MAX; }

const char *path_name(const char *path) {
  const char *slash = strrchr(path, '/');
  return slash ? slash + 1 : path;
}

bool path_has_suffix(const char *path, const char *suffix) {
  size_t length = strlen(path), wanted = strlen(suffix);
  return length >= wanted && strcmp(path + length - wanted, suffix) == 0;
}

const char *path_resolve(Arena *arena, const char *path) {
  char *real = realpath(path, NULL); // not on the stack, since this recurses for each missing part
  const char *resolved = string_copy(arena, real);
  free(real);
  if (resolved) return resolved;
  const char *parent = path_parent(arena, path);
  if (strlen(path) >= PATH_MAX || strcmp(parent, path) == 0) return string_copy(arena, path);
  parent = path_resolve(arena, parent);
  if (strcmp(path_name(path), "..") == 0) return path_parent(arena, parent);
  return path_join(arena, parent, path_name(path));
}

const char *path_below(const char *directory, const char *path) {
  size_t length = strcmp(directory, "/") == 0 ? 0 : strlen(directory);
  if (strncmp(directory, path, length) != 0) return NULL;
  if (!path[length]) return path + length;
  return path[length] == '/' ? path + length + 1 : NULL;
}

bool is_directory(const char *path) {
  struct stat status;
  return stat(path, &status) == 0 && S_ISDIR(status.st_mode);
}

bool is_file(const char *path) {
  struct stat status;
  return stat(path, &status) == 0 && S_ISREG(status.st_mode);
}

bool is_link(const char *path) {
  struct stat status;
  return lstat(path, &status) == 0 && S_ISLNK(status.st_mode);
}

static uint64_t nanoseconds(struct timespec time) {
  return (uint64_t)time.tv_sec * 1000000000 + (uint64_t)time.tv_nsec;
}

uint64_t file_clock(void) {
  struct timespec now = {0};
  clock_gettime(CLOCK_REALTIME_COARSE, &now);
  return nanoseconds(now);
}

bool has_changed_since(const char *path, uint64_t time) {
  struct stat status;
  return lstat(path, &status) == 0 && nanoseconds(status.st_ctim) >= time;
}

static const char *read_descriptor(Arena *arena, int descriptor, size_t limit, Bytes *content) {
  struct stat status;
  if (fstat(descriptor, &status) != 0) return strerror(errno);
  if (!S_ISREG(status.st_mode)) return "it is not a regular file";
  size_t size = (size_t)status.st_size, length = 0;
  if (size > limit) return string_format(arena, "it is over the limit of %zu MB", limit >> 20);
  uint8_t *data = arena_array(arena, uint8_t, size + 1);
  while (length < size) {
    ssize_t count = read(descriptor, data + length, size - length);
    if (count == 0) break;
    if (count > 0) length += (size_t)count;
    if (count < 0 && errno != EINTR) return strerror(errno);
  }
  *content = (Bytes){data, length};
  return NULL;
}

const char *read_file(Arena *arena, const char *path, size_t limit, Bytes *content) {
  *content = (Bytes){(const uint8_t *)"", 0};
  int descriptor = open(path, O_RDONLY | O_NONBLOCK | O_CLOEXEC); // a pipe must not block us
  if (descriptor < 0) return strerror(errno);
  const char *error = read_descriptor(arena, descriptor, limit, content);
  close(descriptor);
  return error;
}

static const char *decode_utf16(Arena *arena, const char *encoding, Bytes *content) {
  iconv_t converter = iconv_open("UTF-8", encoding);
  if ((intptr_t)converter == -1) return "it is UTF-16; save it as UTF-8";
  size_t left = content->length, room = 2 * left;
  char *start = arena_array(arena, char, room + 1), *to = start, *from = (char *)content->data;
  size_t outcome = iconv(converter, &from, &left, &to, &room);
  iconv_close(converter);
  *content = (Bytes){(const uint8_t *)start, (size_t)(to - start)};
  return outcome == (size_t)-1 ? "it is neither UTF-8 nor UTF-16" : NULL;
}

const char *read_text_file(Arena *arena, const char *path, size_t limit, Bytes *content) {
  const char *error = read_file(arena, path, limit, content);
  if (error || content->length < 2) return error;
  uint8_t first = content->data[0], second = content->data[1];
  if ((first == 0xff && second == 0xfe) || (first && !second))
    error = decode_utf16(arena, "UTF-16LE", content);
  else if ((first == 0xfe && second == 0xff) || (!first && second))
    error = decode_utf16(arena, "UTF-16BE", content);
  *content = without_byte_order_mark(*content);
  return error;
}

Bytes without_byte_order_mark(Bytes text) {
  if (text.length < 3 || memcmp(text.data, "\xef\xbb\xbf", 3) != 0) return text;
  return (Bytes){text.data + 3, text.length - 3};
}

uint64_t content_hash(Bytes content) { return hash_bytes(content).low; }

uint64_t file_hash(const char *path) {
  Arena *arena = arena_create();
  Bytes content;
  uint64_t hash = read_file(arena, path, LARGEST_SOURCE, &content) ? 0 : content_hash(content);
  arena_destroy(arena);
  return hash;
}

bool flush_output(void) {
  bool has_failed = (fflush(stdout) != 0 || ferror(stdout)) && errno != EPIPE;
  if (has_failed) (void)fprintf(stderr, "summa: cannot write the output: %s\n", strerror(errno));
  clearerr(stdout);
  return !has_failed;
}

Strings list_directory(Arena *arena, const char *path) {
  Strings names = {0};
  DIR *directory = opendir(path);
  if (!directory) return names;
  for (struct dirent *entry; (entry = readdir(directory));)
    if (strcmp(entry->d_name, ".") != 0 && strcmp(entry->d_name, "..") != 0)
      vector_push(arena, &names, string_copy(arena, entry->d_name));
  closedir(directory);
  sort_strings(names.items, names.count);
  return names;
}
