// A function that names more objects than it has variables for their addresses.
#include <assert.h>
#include <string.h>

#define TEN(each, n) each(n##0) each(n##1) each(n##2) each(n##3) each(n##4) each(n##5) each(n##6) each(n##7) each(n##8) each(n##9)
#define HUNDRED(each, n) TEN(each, n##0) TEN(each, n##1) TEN(each, n##2) TEN(each, n##3) TEN(each, n##4) TEN(each, n##5) TEN(each, n##6) TEN(each, n##7) TEN(each, n##8) TEN(each, n##9)
#define MANY(each) HUNDRED(each, 1) HUNDRED(each, 2) HUNDRED(each, 3)

void say(const char *text);
#define SAY(n) say(#n);
int first, second;

static int same(const int *one, const int *other) { return one == other; }
static unsigned long measure(const char *text) { return strlen(text); }

void past_the_limit(void) {
  MANY(SAY)
  int *one = &first, *other = &second;
  assert(one); //= proved
  *one = 1;
  *other = 2;
  assert(first == 1); //= proved
  assert(measure("four") == 4); //= proved
}

void addresses_are_not_confused(int way) {
  MANY(SAY)
  int *one = &first, *other = &second;
  if (way) assert(one == other); //= not proved
  assert(same(&first, &second)); //= not proved
}

// Past the limit of objects that a pointer is known to point into, it may point into any.
#define CASE(n) \
  case n: text = #n; break;
void first_byte(int code) {
  const char *text = "1";
  switch (code) {
    MANY(CASE)
  default: text = "z";
  }
  assert(text[0] <= '9'); //= not proved
}
