// What types and declarations promise, and what they do not.
#include <assert.h>
#include <stdint.h>
#include <string.h>

int measure(void);
static void nothing(void) {}

void up_to_a_short(int k) { //= cost n assuming input
  short s = k;
  for (int i = 0; i < s; i++) nothing();
}

static void up_to_a_byte(unsigned char n) { //= cost n
  while (n) n--;
}

void narrows_an_argument(int k) { //= cost n assuming input
  up_to_a_byte(k);
}

void up_to_a_bit_field(int k) { //= cost n assuming input
  struct {
    unsigned count : 10;
  } s = {k};
  for (int i = 0; i < s.count; i++) nothing();
}

void narrows_a_lost_value(void) { //= cost none
  short s = measure();
  for (int i = 0; i < s; i++) nothing();
}

void up_to_a_mask(int k) { //= cost 1
  for (int i = 0; i < (k & 255); i++) nothing();
}

void up_to_an_element(const unsigned char *lengths, int at) { //= cost 1
  unsigned char length = lengths[at] - 1;
  for (int i = 0; i < length; i++) nothing();
}

struct circle {
  int kind;
  int radius;
  int colour;
};

struct label {
  int kind;
  char letter;
  int colour;
};

struct stranger {
  int kind;
};

union shape {
  struct circle circle;
  struct label label;
};

void common_sequence(const struct circle *circle, struct label *label) {
  int kind = circle->kind;
  label->kind = 2;
  assert(circle->kind == kind); //= not proved
}

void past_the_common_sequence(struct circle *circle, struct label *label) {
  circle->colour = 1;
  label->colour = 2;
  assert(circle->colour == 1); //= proved
}

struct other_stranger {
  int kind;
};

void in_no_union(struct stranger *one, struct other_stranger *other) {
  one->kind = 1;
  other->kind = 2;
  assert(one->kind == 1); //= proved
}

void static_length(int a[static 2], int b[2]) {
  nothing();
  assert(a); //= proved
  assert(b); //= refuted
}

void second_is_nonnull(int *a, int *b) __attribute__((nonnull(2)));
void second_is_nonnull(int *a, int *b) {
  nothing();
  assert(b); //= proved
  assert(a); //= refuted
}

__attribute__((__nonnull__)) void all_are_nonnull(int *a, int n, int *b) {
  nothing();
  assert(a && b); //= proved
  assert(n);      //= refuted
}

void marked_parameter(int *a __attribute__((nonnull)), int *b, void visit(int c[static 1])) {
  nothing();
  assert(a);     //= proved
  assert(b);     //= refuted
  assert(visit); //= refuted
}

struct person {
  char name[4];
  char town[8];
};

void name_ends_in_its_array(struct person *person) {
  nothing();
  const char *name = person->name;
  assert(strlen(person->name) < 4);     //= not refuted
  assert(strlen(name) < 4);             //= not refuted
  assert(strlen(person->name + 1) < 3); //= not refuted
  assert(strlen(&person->name[2]) < 2); //= not refuted
}

void name_has_no_end(void) {
  struct person person = {"Anna", "Rome"};
  assert(strlen(person.name) < 4); //= not refuted
}

void name_fills_its_array(void) {
  struct person person = {"Ann", "Rome"};
  assert(strlen(person.name) < 3); //= refuted
}

void pointer_as_double(void) {
  int x = 1;
  uintptr_t number = (uintptr_t)&x;
  double real = number;
  *(int *)(uintptr_t)real = 2;
  assert(x == 1); //= not proved
}

static double as_real(int *p) { return (double)(uintptr_t)p; }

void pointer_as_double_in_a_callee(void) {
  int x = 1;
  *(int *)(uintptr_t)as_real(&x) = 2;
  assert(x == 1); //= not proved
}

void pointer_as_wide_integer(void) {
  int x = 1;
  unsigned _BitInt(100) number = (unsigned _BitInt(100)) & x;
  *(int *)(uintptr_t)number = 2;
  assert(x == 1); //= not proved
}

void pointer_through_a_builtin(void) {
  int x = 1;
  *(int *)__builtin_assume_aligned(&x, 4) = 2;
  assert(x == 1); //= not proved
}

void pointer_as_truth(int *p) {
  int x = 1;
  _Bool exists = &x;
  *p = exists;
  assert(x == 1); //= proved
}

struct three_bytes {
  char bytes[3];
};

void atomic_structs_are_padded(_Atomic struct three_bytes *items) {
  assert((char *)(items + 1) - (char *)items == sizeof *items); //= proved
}

extern struct flexible {
  int count;
  char text[];
} defined_elsewhere;

extern struct fixed {
  char text[4];
} fixed_elsewhere;

void reads_a_flexible_member(void) {
  nothing();
  assert(strlen(fixed_elsewhere.text) <= 4);   //= proved
  assert(strlen(defined_elsewhere.text) <= 4); //= not proved
}

void label_as_a_number(void) {
  void *place = &&here;
here:
  assert((long)place < 100); //= not proved
}

void label_as_a_number_beside_a_goto(int n) {
  void *next = n ? &&set : &&done;
  int x = 0;
  goto *next;
set:
  x = 1;
done:
  assert(x == (n != 0));      //= proved
  assert((long)&&done < 100); //= not proved
}
