// Memory that the library owns, and may write again.
#include <assert.h>
#include <locale.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

void message(void) {
  char *text = strerror(1000);
  char last = text[17];
  strerror(1001);
  assert(text[17] == last); //= not proved
}

static void describe(int error) { strerror(error); }

void message_of_a_caller(const char *text, int *count) {
  char last = text[17];
  size_t length = strlen(text);
  describe(1001);
  assert(text[17] == last);       //= not proved
  assert(strlen(text) == length); //= not proved
}

struct counter {
  int count;
};

void numbers_stay(struct counter *counter) {
  char own[2] = "a";
  counter->count = 1;
  strerror(1);
  assert(counter->count == 1 && own[0] == 'a'); //= proved
}

void variable(void) {
  char *value = getenv("A");
  char first = *value;
  getenv("B");
  assert(*value == first); //= not proved
}

void conventions(void) {
  struct lconv *old = localeconv();
  setlocale(LC_ALL, "");
  char digits = old->frac_digits;
  localeconv();
  assert(old->frac_digits == digits); //= not proved
}

void calendar(time_t *one, time_t *other) {
  struct tm *parts = gmtime(one);
  int year = parts->tm_year;
  gmtime(other);
  assert(parts->tm_year == year); //= not proved
}

void any_base(const char *s, int base) {
  char *end = 0;
  strtol(s, &end, base);
  assert(end >= s); //= not proved
}

void valid_base(const char *s) {
  char *end = 0;
  strtol(s, &end, 10);
  assert(end >= s); //= proved
}
