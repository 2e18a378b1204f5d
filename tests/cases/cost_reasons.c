// The reason for an unknown cost names what is in the way, and not what merely stands near it.
#include <stddef.h>

void *allocate(void);
int fails(void);
size_t next_offset(void);
float weight(void);

void leaves_early(size_t length) { //= cost none; reason `next_offset`
  size_t offset;
  do {
    if (!allocate()) return;
    offset = next_offset();
  } while (offset < length);
}

void steps_by_a_choice(int n) { //= cost none; reason `fails`
  for (int i = 0; i < n;) {
    if (weight() > 1)
      i++;
    else
      i = fails();
  }
}

void may_not_step(int n) { //= cost none; reason float
  for (int i = 0; i < n;)
    if (weight() > 1) i++;
}

void recurses_on_a_result(int n) { //= cost none; reason the result of `fails`, which is not tracked
  if (n > 0) recurses_on_a_result(fails());
}
