// What runs in a worker process, and the messages between it and the pool. project/requests.c
// writes the requests that the jobs read.
#pragma once

#include "store.h"

typedef enum { JOB_PARSE, JOB_SUMMARIZE, JOB_PRICE, JOB_REFUTE } JobKind;

// Each is followed by `length` bytes.
typedef struct {
  uint64_t length, kind, cache_bytes;
} RequestHeader;

// The first `trouble_length` bytes that follow say what is wrong with the cache.
typedef struct {
  uint64_t length, trouble_length, was_cached;
} ReplyHeader;

typedef struct {
  Arena *arena; // dies with the job
  Store *store;
  uint64_t cache_bytes;
  Hash build; // stands for the code of the analyser and its libraries
  bool was_cached;
} JobContext;

// Makes a freshly forked process into a worker that serves `socket` until that is closed.
_Noreturn void worker_main(int socket, int parent, const char *cache_directory);

// The key in the store of a job that depends on `content` alone.
Hash job_key(const JobContext *context, JobKind kind, Bytes content);

// Gives an outline, from the store if no file that it depends on has changed.
Bytes run_parse(JobContext *context, Bytes request);

// A request to summarise ends with the callees' demands. This is the part before them.
Bytes without_demands(Bytes request);

// Gives whether it read the demands, then as by write_bytes the component's sheets and each
// member's result.
Bytes run_summarize(Arena *arena, Bytes bytes, bool *reads_demands);

// Gives the three parts of each member's Pricing, as by write_bytes.
Bytes run_price(Arena *arena, Bytes bytes);

Bytes run_refute(Arena *arena, Bytes bytes);
