// Notices changes in directories, and tells of them in batches, once the disk has been quiet for a
// moment: a file that is being written, or a branch that is being switched, is one change.
#pragma once

#include "summa/vector.h"

#include <stdbool.h>
#include <stdint.h>
#include <uv.h>

typedef struct Watcher Watcher;

// The paths last for the call.
typedef void PathsChanged(void *context, Strings paths);

Watcher *watcher_create(uv_loop_t *loop, PathsChanged *changed, void *context);

// The loop must then run, to close the handles.
void watcher_destroy(Watcher *watcher);

// Follows the directory that has this absolute name, whenever there is one. A change of a directory
// or a link on the way to it is told of too. False if the system refuses.
bool watcher_follow(Watcher *watcher, const char *directory);

// Whether a followed directory changed at this time of file_clock or later, and was not yet
// watched.
bool watcher_may_have_missed(const Watcher *watcher, const char *directory, uint64_t since);

// To be called for a path that has changed: watches what is now there and below it. False if
// nothing that is followed lies that way.
bool watcher_renew(Watcher *watcher, const char *path);

// Adds a change that was noticed some other way.
void watcher_add(Watcher *watcher, const char *path);

// Tells now of what has been noticed.
void watcher_flush(Watcher *watcher);
