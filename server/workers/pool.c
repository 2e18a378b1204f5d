#include "pool.h"

#include "../base/heap.h"

#include <errno.h>
#include <poll.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

enum {
  TICK_MILLISECONDS = 25,
  PREEMPT_MILLISECONDS = 50, // a younger job is likely to end before a new worker is warm
  CANCEL_MILLISECONDS = 100,
  FAREWELL_MILLISECONDS = 500, // for an idle worker to close the cache
  JOBS_BETWEEN_WEIGHINGS = 64,
  RETIRE_MEGABYTES = 192, // an idle worker that keeps more is replaced
  READ_BYTES = 1 << 16,
};

typedef struct {
  Pool *pool;
  pid_t pid;
  int socket;
  uv_pipe_t pipe;
  Job *job; // null while idle
  uint64_t started, job_count, inherited_bytes;
  // In milliseconds: its processor time at the job's first tick and at the last, and when that
  // rose.
  uint64_t first_work, last_work, last_worked;
  uint8_t *reply;
  size_t length, capacity;
} Worker;

struct Pool {
  uv_loop_t *loop;
  uv_timer_t watchdog;
  List workers;
  size_t size;
  char *cache_directory, *cache_trouble;
  Limits limits;
  JobFinished *finished;
  void *context;
  bool has_excused_bus_error;
};

// Resident memory that no file backs.
static uint64_t private_bytes(pid_t pid) {
  char path[64], text[128] = "";
  (void)snprintf(path, sizeof path, "/proc/%d/statm", pid);
  FILE *file = fopen(path, "re");
  if (!file) return 0;
  char *at = fgets(text, sizeof text, file);
  (void)fclose(file);
  uint64_t pages[3] = {0}; // all, resident, shared
  for (size_t i = 0; at && i < 3; i++) pages[i] = strtoull(at, &at, 10);
  return pages[1] > pages[2] ? (pages[1] - pages[2]) * (uint64_t)sysconf(_SC_PAGESIZE) : 0;
}

static bool weighs_over(const Worker *worker, uint64_t megabytes) {
  return private_bytes(worker->pid) > worker->inherited_bytes + (megabytes << 20);
}

static uint64_t age(const Worker *worker) { return uv_now(worker->pool->loop) - worker->started; }

static void free_worker(uv_handle_t *handle) {
  Worker *worker = handle->data;
  free(worker->reply);
  free(worker);
}

// Gives the status with which the process ended.
static int dismiss(Worker *worker) {
  int status = 0;
  kill(worker->pid, SIGKILL);
  while (waitpid(worker->pid, &status, 0) < 0 && errno == EINTR) continue;
  list_remove(&worker->pool->workers, worker);
  uv_close((uv_handle_t *)&worker->pipe, free_worker);
  return status;
}

static void finish(Worker *worker, Outcome outcome) {
  Job *job = worker->job;
  worker->job = NULL;
  if (job) worker->pool->finished(worker->pool->context, job, &outcome);
}

static void stop(Worker *worker, JobEnd end, const char *fault) {
  dismiss(worker);
  finish(worker, (Outcome){.end = end, .fault = fault});
}

static void bury(Worker *worker) {
  Pool *pool = worker->pool;
  int status = dismiss(worker);
  char fault[96];
  if (WIFSIGNALED(status))
    (void)snprintf(fault, sizeof fault, "crashed (%s)", strsignal(WTERMSIG(status)));
  else
    (void)snprintf(fault, sizeof fault, "crashed (exit status %d)", WEXITSTATUS(status));
  // A bus error comes from a mapped file that shrank, such as the cache's index.
  bool is_excused =
      WIFSIGNALED(status) && WTERMSIG(status) == SIGBUS && !pool->has_excused_bus_error;
  pool->has_excused_bus_error |= is_excused;
  finish(worker, (Outcome){.end = is_excused ? JOB_INTERRUPTED : JOB_FAULT, .fault = fault});
}

// A worker hangs if it has computed for the whole limit, or done nothing for that long. One that
// only gets little of a busy machine does not, so results do not depend on the load.
static bool hangs(Worker *worker) {
  uint64_t now = uv_now(worker->pool->loop), work = 0;
  clockid_t clock;
  struct timespec used;
  if (clock_getcpuclockid(worker->pid, &clock) == 0 && clock_gettime(clock, &used) == 0)
    work = (uint64_t)used.tv_sec * 1000 + (uint64_t)used.tv_nsec / 1000000;
  if (!worker->last_worked) worker->first_work = work;
  if (!worker->last_worked || work != worker->last_work) worker->last_worked = now;
  worker->last_work = work;
  uint64_t limit = worker->pool->limits.job_seconds * UINT64_C(1000);
  return work >= worker->first_work + limit || now >= worker->last_worked + limit;
}

static void watch(uv_timer_t *timer) {
  Pool *pool = timer->data;
  bool is_busy = false;
  for (size_t i = pool->workers.count; i--;) {
    Worker *worker = pool->workers.items[i];
    char fault[96];
    if (!worker->job) continue;
    is_busy = true;
    if (worker->job->is_cancelled && age(worker) >= CANCEL_MILLISECONDS) {
      stop(worker, JOB_INTERRUPTED, NULL);
    } else if (hangs(worker)) {
      (void)snprintf(fault, sizeof fault, "gave no answer within %u s", pool->limits.job_seconds);
      stop(worker, JOB_FAULT, fault);
    } else if (weighs_over(worker, pool->limits.worker_megabytes)) {
      (void)snprintf(fault, sizeof fault, "passed its memory cap of %u MB",
                     pool->limits.worker_megabytes);
      stop(worker, JOB_FAULT, fault);
    }
  }
  if (!is_busy) uv_timer_stop(timer);
}

static void offer_buffer(uv_handle_t *handle, size_t suggested, uv_buf_t *buffer) {
  (void)suggested;
  Worker *worker = handle->data;
  if (worker->capacity - worker->length < READ_BYTES) {
    worker->capacity = 2 * worker->length + READ_BYTES;
    worker->reply = heap_resize(worker->reply, worker->capacity);
  }
  *buffer = (uv_buf_t){(char *)worker->reply + worker->length, worker->capacity - worker->length};
}

// A job must not be blamed for what earlier ones left behind.
static bool should_retire(Worker *worker) {
  if (++worker->job_count % JOBS_BETWEEN_WEIGHINGS && age(worker) < TICK_MILLISECONDS) return false;
  uint64_t half = worker->pool->limits.worker_megabytes / 2;
  return weighs_over(worker, half < RETIRE_MEGABYTES ? half : RETIRE_MEGABYTES);
}

static void take_reply(uv_stream_t *stream, ssize_t count, const uv_buf_t *buffer) {
  (void)buffer;
  Worker *worker = stream->data;
  Pool *pool = worker->pool;
  if (count < 0) {
    bury(worker);
    return;
  }
  ReplyHeader header;
  worker->length += (size_t)count;
  if (worker->length < sizeof header) return;
  memcpy(&header, worker->reply, sizeof header);
  if (worker->length - sizeof header < header.length) return;
  const uint8_t *body = worker->reply + sizeof header;
  if (header.trouble_length && !pool->cache_trouble)
    pool->cache_trouble = heap_string((const char *)body);
  worker->length = 0;
  pool->has_excused_bus_error = false;
  if (should_retire(worker)) dismiss(worker);
  finish(worker,
         (Outcome){.end = JOB_DONE,
                   .result = {body + header.trouble_length, header.length - header.trouble_length},
                   .was_cached = header.was_cached});
}

// The server has one thread, so the child may go on without an exec, and libclang is loaded once.
static bool hire(Pool *pool) {
  int sockets[2];
  if (socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, sockets) != 0) return false;
  pid_t parent = getpid();
  uint64_t inherited = private_bytes(parent);
  pid_t pid = fork();
  if (pid == 0) worker_main(sockets[1], parent, pool->cache_directory);
  close(sockets[1]);
  if (pid < 0) {
    close(sockets[0]);
    return false;
  }
  Worker *worker = heap_allocate(sizeof *worker);
  *worker = (Worker){.pool = pool, .pid = pid, .socket = sockets[0], .inherited_bytes = inherited};
  uv_pipe_init(pool->loop, &worker->pipe, 0);
  worker->pipe.data = worker;
  uv_pipe_open(&worker->pipe, worker->socket);
  uv_read_start((uv_stream_t *)&worker->pipe, offer_buffer, take_reply);
  list_add(&pool->workers, worker);
  return true;
}

Pool *pool_create(uv_loop_t *loop, size_t size, const char *cache_directory, JobFinished *finished,
                  void *context) {
  Pool *pool = heap_allocate(sizeof *pool);
  *pool = (Pool){.loop = loop,
                 .size = size,
                 .cache_directory = heap_string(cache_directory),
                 .limits = default_settings().limits,
                 .finished = finished,
                 .context = context};
  uv_timer_init(loop, &pool->watchdog);
  pool->watchdog.data = pool;
  return pool;
}

static void free_pool(uv_handle_t *handle) {
  Pool *pool = handle->data;
  list_free(&pool->workers);
  free(pool->cache_directory);
  free(pool->cache_trouble);
  free(pool);
}

// One at a time, so that the last one finds the cache unused, and folds its log into it.
void pool_destroy(Pool *pool) {
  while (pool->workers.count) {
    Worker *worker = pool->workers.items[0];
    if (!worker->job && pool->cache_directory && shutdown(worker->socket, SHUT_WR) == 0)
      poll(&(struct pollfd){.fd = worker->socket, .events = POLLIN}, 1, FAREWELL_MILLISECONDS);
    stop(worker, JOB_INTERRUPTED, NULL);
  }
  uv_close((uv_handle_t *)&pool->watchdog, free_pool);
}

void pool_set_limits(Pool *pool, Limits limits) { pool->limits = limits; }

const char *pool_cache_trouble(const Pool *pool) { return pool->cache_trouble; }

static Worker *idle_worker(const Pool *pool) {
  for (size_t i = 0; i < pool->workers.count; i++) {
    Worker *worker = pool->workers.items[i];
    if (!worker->job) return worker;
  }
  return NULL;
}

static bool has_died(const Worker *worker) {
  siginfo_t child = {0};
  return waitid(P_PID, (id_t)worker->pid, &child, WEXITED | WNOHANG | WNOWAIT) == 0 && child.si_pid;
}

// Of the least pressing jobs, the one that loses the least work.
static Worker *choose_victim(const Pool *pool, Priority priority) {
  Worker *victim = NULL;
  for (size_t i = 0; i < pool->workers.count; i++) {
    Worker *worker = pool->workers.items[i];
    if (worker->job->is_cancelled) return NULL; // room is coming anyway
    if (!victim || worker->job->priority > victim->job->priority ||
        (worker->job->priority == victim->job->priority && age(worker) < age(victim)))
      victim = worker;
  }
  bool yields = victim && victim->job->priority > priority && age(victim) >= PREEMPT_MILLISECONDS;
  return yields ? victim : NULL;
}

bool pool_make_room(Pool *pool, Priority priority) {
  for (Worker *worker; (worker = idle_worker(pool)); dismiss(worker))
    if (!has_died(worker)) return true;
  if (pool->workers.count == pool->size) {
    Worker *victim = choose_victim(pool, priority);
    if (!victim) return false;
    stop(victim, JOB_INTERRUPTED, NULL);
  }
  return hire(pool) || !pool->workers.count; // with no worker at all, the job fails
}

static void free_write(uv_write_t *write, int status) {
  (void)status; // a worker that is gone is noticed by the reader
  free(write);
}

void pool_start(Pool *pool, Job *job, Bytes request) {
  Worker *worker = idle_worker(pool);
  if (!worker) {
    pool->finished(pool->context, job, &(Outcome){.end = JOB_FAULT, .fault = "could not start"});
    return;
  }
  uv_update_time(pool->loop);
  worker->job = job;
  worker->started = uv_now(pool->loop);
  worker->last_worked = 0;
  RequestHeader header = {request.length, job->kind,
                          pool->cache_directory ? (uint64_t)pool->limits.cache_megabytes << 20 : 0};
  uv_write_t *write = heap_resize(NULL, sizeof *write + sizeof header + request.length);
  uv_buf_t buffer = {(char *)(write + 1), sizeof header + request.length};
  memcpy(buffer.base, &header, sizeof header);
  memcpy(buffer.base + sizeof header, request.data, request.length);
  if (uv_write(write, (uv_stream_t *)&worker->pipe, &buffer, 1, free_write) != 0) free(write);
  if (!uv_is_active((uv_handle_t *)&pool->watchdog))
    uv_timer_start(&pool->watchdog, watch, TICK_MILLISECONDS, TICK_MILLISECONDS);
}
