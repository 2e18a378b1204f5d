// Paths, and reading files and folders.
#pragma once

#include "summa/bytes.h"
#include "summa/vector.h"

enum { LARGEST_SOURCE = 32 << 20, LARGEST_DATABASE = 512 << 20 };

// `path` itself if it is absolute.
const char *path_join(Arena *arena, const char *directory, const char *path);
const char *path_parent(Arena *arena, const char *path);
// False at the top, and for a path that is too long to name anything, so a walk upwards is short.
bool path_has_parent(const char *path);
const char *path_name(const char *path);
bool path_has_suffix(const char *path, const char *suffix);

// The one absolute name of a file, with no symbolic links. It need not exist.
const char *path_resolve(Arena *arena, const char *path);

// The part of `path` below `directory`, which is empty for the directory itself. Null if it is not
// there.
const char *path_below(const char *directory, const char *path);

bool is_directory(const char *path);
bool is_file(const char *path);
bool is_link(const char *path);

// Now, in nanoseconds, by the clock that stamps files.
uint64_t file_clock(void);

// Whether an entry was made, renamed or changed at this time or later. A link is not followed.
bool has_changed_since(const char *path, uint64_t time);

// Reads a regular file of at most `limit` bytes, and puts a terminator after them. Gives null, or
// why it could not.
const char *read_file(Arena *arena, const char *path, size_t limit, Bytes *content);

// The same for text that a person may have saved with a byte-order mark, which is dropped, or as
// UTF-16, which becomes UTF-8.
const char *read_text_file(Arena *arena, const char *path, size_t limit, Bytes *content);

Bytes without_byte_order_mark(Bytes text);

// Stands for the content of a file, as UnitFile.content_hash does.
uint64_t content_hash(Bytes content);
uint64_t file_hash(const char *path); // 0 if it cannot be read

// Flushes standard output. False, with a message, if that fails and not for want of a reader.
bool flush_output(void);

// The names in a directory, sorted. None if it cannot be read.
Strings list_directory(Arena *arena, const char *path);
