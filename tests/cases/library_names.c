// A program may give the name of a POSIX call to a function of its own.
#include <assert.h>

struct door {
  int is_open;
};

int close(struct door *door);
int dup(struct door *from, struct door *to);
int sleep(int hours, struct door *door);
int fsync(int door);
signed char send(unsigned char channel, char *bytes, unsigned short count);
int rand(int limit);
int __sync_blockdev(int *device);
unsigned long strlen(const char *text);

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

void declares_what_iso_c_leaves_free(struct door *door) {
  door->is_open = 1;
  fsync(1);
  assert(door->is_open); //= not proved
}

void has_other_integers(char *bytes) {
  assert(send(0, bytes, 4) != -13); //= not proved
  assert(rand(5) >= 0); //= not proved
}

int starts_like_a_builtin(int *device) { //= cost 1 assuming callee
  return __sync_blockdev(device);
}

void declares_what_iso_c_reserves(void) {
  assert(strlen("door") == 4); //= proved
}
