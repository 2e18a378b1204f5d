//= flags -- -ffreestanding -fno-builtin-abs
// With no library, only a few names keep their meaning.
#include <assert.h>

int close(int channel);
int putchar(int c);
int rand(void);
int abs(int x);
void abort(void);
unsigned long strlen(const char *text);

int sent;

void own_meanings(int x) {
  assert(close(0) != 1); //= not proved
  assert(rand() >= 0);   //= not proved
  assert(abs(x) >= 0);   //= not proved
  sent = 0;
  putchar('x');
  assert(sent == 0); //= not proved
}

void usual_meanings(int x) {
  if (x < 0) abort();
  assert(x >= 0);              //= proved
  assert(strlen("door") == 4); //= proved
}
