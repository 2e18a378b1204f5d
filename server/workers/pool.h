// Long-lived worker processes. One that crashes, hangs or grows too large is killed and replaced,
// and only its job fails.
#pragma once

#include "../configuration/settings.h"
#include "worker.h"

#include <uv.h>

typedef struct Pool Pool;

// Most pressing first.
typedef enum { PRIORITY_OPEN_PARSE, PRIORITY_OPEN_ANALYSIS, PRIORITY_BACKGROUND } Priority;

typedef struct {
  JobKind kind;
  Priority priority;
  bool is_cancelled; // the owner may set this at any time; the job is stopped unless it ends soon
} Job;

typedef enum {
  JOB_DONE,
  JOB_FAULT,
  JOB_INTERRUPTED, // by no fault of its own: it can be started again
} JobEnd;

// What it points to lasts only for the call.
typedef struct {
  JobEnd end;
  Bytes result;
  bool was_cached;
  const char *fault; // what happened to the worker: "crashed (Segmentation fault)"
} Outcome;

// Called once for each job that was started, perhaps from within any call below.
typedef void JobFinished(void *context, Job *job, const Outcome *outcome);

// `cache_directory` is absolute, or null for no cache.
Pool *pool_create(uv_loop_t *loop, size_t size, const char *cache_directory, JobFinished *finished,
                  void *context);

// Ends every worker, and waits for it. The loop must then run, to close the handles.
void pool_destroy(Pool *pool);

void pool_set_limits(Pool *pool, Limits limits);

// Whether a job can start now. To make room, it may interrupt a long job that is less pressing.
bool pool_make_room(Pool *pool, Priority priority);

// Only right after pool_make_room has said yes.
void pool_start(Pool *pool, Job *job, Bytes request);

// The first trouble that a worker had with the cache, or null.
const char *pool_cache_trouble(const Pool *pool);
