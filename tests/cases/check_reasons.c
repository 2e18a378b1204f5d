// The reason for an unknown assertion names what is in the way, and not an address that is near.
//= flags --disable replay,running
#include <assert.h>
#include <stdint.h>

int draw(void);

static void skip(int *at, int size) {
  assert(at && size > 0); //= precondition
  ++*at;
}

int lacks_a_precondition(int size) {
  int at = 0;
  skip(&at, size); //= unknown; reason a precondition on `size`
  return at;
}

int passes_a_result(void) {
  int size = draw(), at = 0;
  skip(&at, size); //= unknown; reason `draw`
  return at;
}

void asks_of_an_address(void) {
  char byte;
  assert((uintptr_t)&byte % 8 != 3); //= unknown; reason the address of `byte`
}
