// A program that maps a file, and also writes it.
#include <assert.h>
#include <stdio.h>
#include <sys/mman.h>
#include <unistd.h>

char *map(int fd) { return mmap(0, 4096, PROT_READ, MAP_SHARED, fd, 0); }

void by_descriptor(int fd, const char *view) {
  char old = *view;
  pwrite(fd, "x", 1, 0);
  assert(*view == old); //= not proved
}

void by_stream(FILE *file, const char *view) { //= cost 1
  char old = *view;
  fflush(file);
  assert(*view == old); //= not proved
}

void by_size(int fd, const char *view) {
  char old = *view;
  ftruncate(fd, 0);
  assert(*view == old); //= not proved
}
