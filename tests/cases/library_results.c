// What library functions return and change.
#include <assert.h>
#include <ctype.h>
#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

struct reader {
  int fd;
  char buffer[32];
  int used;
};

void allocation(size_t n) {
  int *zeroes = calloc(4, sizeof *zeroes);
  if (zeroes) assert(zeroes[3] == 0); //= proved
  int *p = malloc(sizeof *p);
  if (p) assert(*p == 0); //= not proved
  assert(malloc(n) != NULL); //= not proved
}

void lengths(const char *s) {
  assert(strlen("four") == 4); //= proved
  assert(strlen(s) == strlen(s)); //= proved
  if (*s) assert(strlen(s + 1) + 1 == strlen(s)); //= proved
  assert(strnlen(s, 5) <= 5); //= proved
  assert(strlen(s + 1) + 1 == strlen(s)); //= not proved
}

void length_after_a_store(char *s, char *t) {
  size_t before = strlen(s);
  *t = 0;
  assert(strlen(s) == before); //= not proved
}

void copies(const char *s) {
  char buffer[64];
  size_t length = strlen(s);
  strcpy(buffer, s);
  assert(strlen(buffer) == length); //= proved
  strcat(buffer, "!");
  assert(strlen(buffer) == length); //= not proved
}

void searches(const char *s) {
  const char *colon = strchr(s, ':');
  if (colon) assert(colon >= s && (size_t)(colon - s) < strlen(s)); //= proved
  const char *end = strchr(s, 0);
  if (end) assert((size_t)(end - s) < strlen(s)); //= not proved
}

void numbers(const char *s) {
  char *end = NULL;
  strtol(s, &end, 10);
  assert(end >= s); //= proved
  assert(end > s); //= not proved
}

void characters(unsigned char c) {
  if (isdigit(c)) assert(c - '0' >= 0 && c - '0' <= 9); //= proved
  if (isspace(c)) assert(c != 0); //= proved
  if ((isalpha)(c)) assert(c >= 'A'); //= proved
  assert(tolower('Q') == 'q'); //= proved
  if (isalpha(c)) assert(c <= 'z'); //= not proved
}

void reading(struct reader *r) {
  r->used = 0;
  ssize_t got = read(r->fd, r->buffer, sizeof r->buffer);
  assert(got >= -1 && got <= 32 && r->used == 0); //= proved
  int c = getchar();
  assert(c >= -1 && c <= 255); //= proved
  assert(got > 0); //= not proved
}

void scanning(void) {
  int a = 0, untouched = 0;
  assert(scanf("%d", &a) <= 1); //= proved
  assert(untouched == 0); //= proved
  assert(a == 0); //= not proved
}

void printing(struct reader *r, const char *name) {
  int written = 0;
  r->used = 1;
  printf("%s: %5d\n", name, r->used);
  assert(r->used == 1); //= proved
  printf("abc%n", &written);
  assert(written == 0); //= not proved
}

void errors(int *error) {
  *error = 0;
  close(-1);
  assert(*error == 0); //= not proved
  errno = 0;
  close(-1);
  assert(errno == 0); //= not proved
}

void arithmetic(int x) {
  assert(abs(x) >= 0 && rand() >= 0); //= proved
  assert(abs(x) > 0); //= not proved
}

void looks_into_a_stream(FILE *stream) {
  int flags = stream->_flags;
  fgetc(stream);
  assert(stream->_flags == flags); //= not proved
}

void reports_an_error(int *error) {
  *error = 0;
  perror("summa");
  assert(*error == 0); //= not proved
}

void prints_a_long_double(long double x) {
  assert(snprintf(NULL, 0, "%lf", (double)x) < 2000); //= proved
  assert(snprintf(NULL, 0, "%llf", x) < 2000);        //= not proved
}
