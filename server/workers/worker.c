#include "worker.h"

#include <errno.h>
#include <fcntl.h>
#include <link.h>
#include <malloc.h>
#include <pthread.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/prctl.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <sys/uio.h>
#include <unistd.h>

enum { SOCKET = 3, STACK_BYTES = 512 << 20 };

static bool write_build_id(Writer *writer, const uint8_t *at, size_t size, size_t alignment) {
  for (const uint8_t *end = at + size; at + sizeof(ElfW(Nhdr)) <= end;) {
    const ElfW(Nhdr) *note = (const void *)at;
    size_t start = (sizeof *note + note->n_namesz + alignment - 1) / alignment * alignment;
    if (note->n_type == NT_GNU_BUILD_ID && note->n_namesz == sizeof "GNU") {
      write_bytes(writer, (Bytes){at + start, note->n_descsz});
      return true;
    }
    at += start + (note->n_descsz + alignment - 1) / alignment * alignment;
  }
  return false;
}

static int identify_object(struct dl_phdr_info *object, size_t size, void *writer) {
  (void)size;
  bool is_program = !object->dlpi_name[0];
  if (!is_program && object->dlpi_name[0] != '/') return 0; // the kernel's
  for (size_t i = 0; i < object->dlpi_phnum; i++) {
    const ElfW(Phdr) *segment = &object->dlpi_phdr[i];
    const uint8_t *notes = (const uint8_t *)(object->dlpi_addr + segment->p_vaddr); // NOLINT
    if (segment->p_type == PT_NOTE &&
        write_build_id(writer, notes, segment->p_memsz, segment->p_align == 8 ? 8 : 4))
      return 0;
  }
  struct stat status = {0};
  stat(is_program ? "/proc/self/exe" : object->dlpi_name, &status);
  write_signed(writer, status.st_size);
  write_signed(writer, status.st_mtime);
  return 0;
}

// The linker's hashes of the program and of each library that it has loaded.
static Hash identify_build(void) {
  Writer writer = {.arena = arena_create()};
  dl_iterate_phdr(identify_object, &writer);
  Hash build = hash_bytes(writer_bytes(&writer));
  arena_destroy(writer.arena);
  return build;
}

Hash job_key(const JobContext *context, JobKind kind, Bytes content) {
  Hash parts[] = {context->build, {kind, 0}, hash_bytes(content)};
  return hash_bytes((Bytes){(const uint8_t *)parts, sizeof parts});
}

// A summary that did not read its callees' demands is kept under a key without them.
static Bytes summarize_or_recall(JobContext *context, Bytes request) {
  Hash keys[] = {job_key(context, JOB_SUMMARIZE, without_demands(request)),
                 job_key(context, JOB_SUMMARIZE, request)};
  Bytes result;
  context->was_cached = store_get(context->store, context->arena, keys[0], &result) ||
                        store_get(context->store, context->arena, keys[1], &result);
  if (context->was_cached) return result;
  bool reads_demands;
  result = run_summarize(context->arena, request, &reads_demands);
  store_put(context->store, keys[reads_demands], result, context->cache_bytes);
  return result;
}

static Bytes run_job(JobContext *context, JobKind kind, Bytes request) {
  if (kind == JOB_PARSE) return run_parse(context, request);
  if (kind == JOB_SUMMARIZE) return summarize_or_recall(context, request);
  Hash key = job_key(context, kind, request);
  Bytes result;
  context->was_cached = store_get(context->store, context->arena, key, &result);
  if (context->was_cached) return result;
  result = (kind == JOB_PRICE ? run_price : run_refute)(context->arena, request);
  store_put(context->store, key, result, context->cache_bytes);
  return result;
}

static bool receive(void *buffer, size_t length) {
  for (size_t done = 0; done < length;) {
    ssize_t count = read(SOCKET, (char *)buffer + done, length - done);
    if (count == 0 || (count < 0 && errno != EINTR)) return false;
    if (count > 0) done += (size_t)count;
  }
  return true;
}

static void send_parts(struct iovec *parts, int count) {
  while (count) {
    ssize_t sent = writev(SOCKET, parts, count);
    if (sent < 0 && errno != EINTR) return;
    size_t left = sent < 0 ? 0 : (size_t)sent;
    for (; count && left >= parts->iov_len; parts++, count--) left -= parts->iov_len;
    if (count) *parts = (struct iovec){(char *)parts->iov_base + left, parts->iov_len - left};
  }
}

static void reply(const JobContext *context, Bytes result) {
  const char *trouble = store_take_trouble(context->store);
  size_t trouble_length = trouble ? strlen(trouble) + 1 : 0;
  ReplyHeader header = {trouble_length + result.length, trouble_length, context->was_cached};
  struct iovec parts[] = {{&header, sizeof header},
                          {(void *)trouble, trouble_length},
                          {(void *)result.data, result.length}};
  send_parts(parts, 3);
}

static void *serve(void *cache_directory) {
  Store *store = store_create(cache_directory);
  Hash build = identify_build();
  for (RequestHeader header; receive(&header, sizeof header);) {
    JobContext context = {arena_create(), store, header.cache_bytes, build, false};
    uint8_t *request = arena_array(context.arena, uint8_t, header.length);
    if (receive(request, header.length))
      reply(&context, run_job(&context, (JobKind)header.kind, (Bytes){request, header.length}));
    arena_destroy(context.arena);
  }
  store_destroy(store);
  return NULL;
}

// Standard input and output belong to the editor, and nothing that a library prints may reach it.
static void keep_only(int socket) {
  dup2(socket, SOCKET);
  closefrom(SOCKET + 1);
  int nothing = open("/dev/null", O_RDONLY);
  if (nothing > SOCKET) {
    dup2(nothing, STDIN_FILENO);
    close(nothing);
  }
  dup2(STDERR_FILENO, STDOUT_FILENO);
}

void worker_main(int socket, int parent, const char *cache_directory) {
  prctl(PR_SET_PDEATHSIG, SIGKILL);
  if (getppid() != parent) _exit(0);
  prctl(PR_SET_NAME, "summa-worker");
  keep_only(socket);
  setrlimit(RLIMIT_CORE, &(struct rlimit){0, 0}); // a core would land in the user's project
  // A crash in libclang ends this process, and libclang's own thread would have a small stack.
  setenv("LIBCLANG_DISABLE_CRASH_RECOVERY", "1", 1);
  setenv("LIBCLANG_NOTHREADS", "1", 1);
  // Each job frees megabytes that the next one needs again.
  mallopt(M_MMAP_THRESHOLD, 32 << 20);
  mallopt(M_TRIM_THRESHOLD, 64 << 20);
  mallopt(M_ARENA_MAX, 1);

  pthread_attr_t attributes;
  pthread_t thread;
  pthread_attr_init(&attributes);
  pthread_attr_setstacksize(&attributes, STACK_BYTES);
  if (pthread_create(&thread, &attributes, serve, (void *)cache_directory) == 0)
    pthread_join(thread, NULL);
  else
    serve((void *)cache_directory);
  _exit(0);
}
