// A program may give the name of a POSIX call to a function of its own.
#include <assert.h>

struct door {
  int is_open;
};

int close(struct door *door);
int dup(struct door *from, struct door *to);
int sleep(int hours, struct door *door);
int fsync(int descriptor);

void closes(void) {
  struct door door = {1};
  close(&door);
  assert(door.is_open); //= not proved
}

void copies(void) {
  struct door from = {1}, to = {0};
  dup(&from, &to);
  assert(!to.is_open); //= not proved
}

void sleeps(void) {
  struct door door = {1};
  sleep(8, &door);
  assert(door.is_open); //= not proved
}

void calls_the_library(struct door *door) {
  door->is_open = 1;
  fsync(1);
  assert(door->is_open); //= proved
}
