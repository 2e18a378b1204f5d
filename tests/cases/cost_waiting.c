// A loop is said to wait on the outside world if it does, and not if it only does some output.
#include <errno.h>
#include <poll.h>
#include <pthread.h>
#include <sched.h>
#include <stdatomic.h>
#include <unistd.h>

struct node {
  struct node *next;
  int fd;
};
struct queue {
  struct node *head;
  pthread_mutex_t lock;
  pthread_cond_t filled;
  int stop, size;
};

static long put(int fd) { return write(fd, "x", 1); }

void retries(int fd) {
  while (write(fd, "x", 1) < 0 && errno == EINTR) continue; //= reason until the result of `write`
}

void retries_a_wrapper(int fd) {
  while (put(fd) < 0) continue; //= reason outside world, in `put`
}

void writes_all(int fd, const char *at, const char *end) {
  while (at < end) { //= reason outside world
    long sent = write(fd, at, end - at);
    if (sent < 0) return;
    at += sent;
  }
}

void spins(atomic_int *busy) {
  for (;;) { //= reason outside world
    for (int i = 0; i < 100; i++)
      if (!atomic_load(busy)) return;
    sched_yield();
  }
}

static int is_empty(const struct queue *queue) { return !queue->head; }
static void doze(struct queue *queue) { pthread_cond_wait(&queue->filled, &queue->lock); }

void awaits_work(struct queue *queue) {
  while (is_empty(queue)) doze(queue); //= reason outside world, in `doze`
}

void handle(struct queue *queue);
static void next_event(struct pollfd *fd) {
  while (poll(fd, 1, -1) < 0) continue;
}

void serves(struct queue *queue, struct pollfd *fd) {
  for (;;) { //= reason outside world, in `next_event`
    put(1);
    next_event(fd);
    handle(queue);
  }
}

struct link {
  struct link *next, *previous;
};
static int is_alone(const struct link *ring) { return ring->next == ring; }
static struct link *first_of(const struct link *ring) { return ring->next; }
static void take_out(struct link *link) {
  link->previous->next = link->next;
  link->next->previous = link->previous;
}
static void deliver(struct link *link, void (*callback)(struct link *)) {
  put(1);
  callback(link);
}

void drains(struct link *ring, void (*callback)(struct link *)) {
  while (!is_alone(ring)) { //= reason the loop tests `ring->next`
    struct link *link = first_of(ring);
    take_out(link);
    deliver(link, callback);
  }
}

void empties(struct link *ring) {
  while (!is_alone(ring)) take_out(first_of(ring)); //= reason `ring->next`
}

struct node *successor(struct node *node);
void notifies(struct node *node, int fd) {
  for (; node && node->fd == fd; node = successor(node)) //= reason the loop tests `node`
    put(fd);
}

void renumbers(int count) {
  for (int fd = 0; fd < count; fd++) //= reason the loop tests `fd`
    if (put(fd)) fd = dup2(0, fd);
}

static int is_alive(const struct queue *queue) { return queue->size > 0 || queue->head; }
static void dispatch(struct queue *queue, struct pollfd *fd) {
  next_event(fd);
  handle(queue);
}

void runs(struct queue *queue, struct pollfd *fd) {
  for (int alive = is_alive(queue); alive && !queue->stop;) { //= reason outside world, in `dispatch`
    handle(queue);
    dispatch(queue, fd);
    alive = is_alive(queue);
  }
}

int parse(void **reply);
void *awaits_reply(int fd) {
  void *reply = NULL;
  do { //= reason outside world, in `put`
    if (put(fd) < 0 || parse(&reply) < 0) return NULL;
  } while (!reply);
  return reply;
}

static long put_if_open(int fd) {
  if (fd < 0) return -1;
  return put(fd);
}

void retries_after_a_guard(int fd) {
  while (put_if_open(fd) == 0) continue; //= reason outside world, in `put_if_open`
}

static int is_seeded;
static int parse_item(void **item) {
  if (!is_seeded) is_seeded = put(3) > 0;
  return parse(item);
}

void parses_all(void **item) {
  while (parse_item(item)) continue; //= reason the loop's exit depends on the result of `parse`
}

void counts(int fd) {
  for (long i = 0;; i++) //= reason no steady progress of `i`
    if (put(fd) < 0 && i > 15) return;
}

void hangs(int fd, int verbose) {
  for (;;) //= reason no test that can end it
    if (verbose) put(fd);
}
