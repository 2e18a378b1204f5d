// System calls take a step, and lose what they write.
#define _GNU_SOURCE
#include <assert.h>
#include <fcntl.h>
#include <glob.h>
#include <poll.h>
#include <pthread.h>
#include <pwd.h>
#include <signal.h>
#include <stdarg.h>
#include <stdio.h>
#include <sys/ioctl.h>
#include <sys/mman.h>
#include <sys/socket.h>
#include <sys/uio.h>
#include <termios.h>
#include <unistd.h>

static int shared;

void raw_mode(int fd) { //= cost 1
  struct termios modes;
  shared = 1;
  tcgetattr(fd, &modes);
  cfmakeraw(&modes);
  tcsetattr(fd, TCSAFLUSH, &modes);
  assert(shared == 1); //= proved
}

void anonymous_mapping(const char *text) {
  mmap(0, 4096, PROT_READ, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
  char old = *text;
  write(1, "x", 1);
  assert(*text == old); //= proved
}

void out_parameters(int fd) { //= cost 1
  struct winsize window = {0};
  ioctl(fd, TIOCGWINSZ, &window);
  assert(window.ws_row == 0); //= not proved
  struct sockaddr peer;
  socklen_t size = sizeof peer;
  accept(fd, &peer, &size);
  assert(size == sizeof peer); //= not proved
  struct pollfd one = {fd, POLLIN, 0};
  int ready = poll(&one, 1, -1);
  assert(ready <= 1);       //= proved
  assert(one.revents == 0); //= not proved
  glob_t found = {0};
  glob("*", 0, 0, &found);
  assert(found.gl_pathc == 0); //= not proved
}

void pointer_as_a_number(int fd) {
  struct flock lock = {F_WRLCK};
  fcntl(fd, F_GETLK, (long)&lock);
  assert(lock.l_type == F_WRLCK); //= not proved
}

void through_a_vector(int fd) {
  char byte = 0;
  struct iovec part = {&byte, 1};
  readv(fd, &part, 1);
  assert(byte == 0); //= not proved
}

void result_in_a_buffer(void) {
  char path[64];
  char *same = getcwd(path, sizeof path);
  path[0] = 0;
  *same = 1;
  assert(path[0] == 0); //= not proved
}

void kept_for_later(pthread_key_t key) {
  int own = 0;
  pthread_setspecific(key, &own);
  own = 0;
  *(int *)pthread_getspecific(key) = 1;
  assert(own == 0); //= not proved
}

static void *worker(void *count) {
  shared = *(int *)count = 2;
  return 0;
}

void joins(void) { //= cost 1
  pthread_t thread;
  int count = 0;
  pthread_create(&thread, 0, worker, &count);
  pthread_join(thread, 0);
  assert(count == 0); //= not proved
}

void locks_again(pthread_mutex_t *mutex) { //= cost 1
  shared = 0;
  pthread_mutex_unlock(mutex);
  pthread_mutex_lock(mutex);
  assert(shared == 0); //= not proved
}

void waits(pthread_cond_t *changed, pthread_mutex_t *mutex) { //= cost none
  shared = 0;
  while (!shared) pthread_cond_wait(changed, mutex);
}

static void handler(int number) { shared = number; }

void raises(void) { //= cost 1
  signal(SIGUSR1, handler);
  shared = 0;
  raise(SIGUSR1);
  assert(shared == 0); //= not proved
}

void does_not_come_back(void) {
  kill(getpid(), SIGKILL);
  assert(0); //= not refuted
}

void is_replaced(void) {
  execl("/bin/true", "true", (char *)0);
  assert(0); //= not refuted
}

void formats(char *to, size_t size, const char *format, ...) { //= bound size + strlen(format) + 2
  va_list list;
  va_start(list, format);
  vsnprintf(to, size, format, list);
  va_end(list);
}

void counts_through_a_list(void) {
  char text[8];
  int count = 0;
  formats(text, sizeof text, "ab%n", &count);
  assert(count == 0); //= not proved
}

void counts_by_any_format(const char *format) { //= cost n
  int count = 0;
  printf(format, &count);
  assert(count == 0); //= not proved
}

// A raw system call may seek, unless it has too few arguments for that.
long syscall(long number, ...);
void reads_after_a_raw_close(int fd) { //= cost n assuming input
  syscall(3, fd);
  while (getchar() != EOF) {
  }
}
void reads_after_a_raw_seek(int fd) { //= cost none
  syscall(8, fd, 0L, SEEK_SET);
  while (getchar() != EOF) {
  }
}

// The kernel works on a ring that it shares with the program, though no argument points to it.
struct ring {
  unsigned *head, *tail;
  int fd;
};
void drains_after_a_raw_call(struct ring *ring) { //= cost none
  ++*ring->tail;
  syscall(426, ring->fd, 1, 1, 1);
  while (*ring->head < *ring->tail) ++*ring->head;
}
void drains_after_a_raw_close(struct ring *ring) { //= cost n assuming no-overlap
  ++*ring->tail;
  syscall(3, ring->fd);
  while (*ring->head < *ring->tail) ++*ring->head;
}
