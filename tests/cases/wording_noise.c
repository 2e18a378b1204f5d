// Facts that say nothing are left out, and the two ends of a range are one fact.
#include <stdio.h>

int more(void);
void touch(int *);

void counts_without_end(void) {
  for (int j = 0; more(); j++) { //= invariants none
  }
}

void counts_from_a_parameter(int first) {
  for (int j = first; more(); j++) { //= invariants none
  }
}

void counts_to_a_limit(void) {
  for (int j = 0; j < 12; j++) more(); //= invariants 0 <= j <= 12
}

void the_type_gives_the_start(unsigned n) {
  for (unsigned j = 0; j < n; j++) more(); //= invariants j <= n
}

// It goes both ways, so its sign is worth knowing.
int nesting(void) {
  int depth = 0;
  while (more()) { //= invariants depth >= 0
    if (more())
      depth++;
    else if (depth > 0)
      depth--;
  }
  return depth;
}

void skips_blanks(const char *at) {
  if (!at) return;
  while (*at == ' ') at++; //= invariants none
}

int status(void) { return more() ? 0 : -1; } //= summaries -1 <= return <= 0

void reads(FILE *file) { getc(file); } //= summaries none

// How a null or a zero compares with the other outcome is an accident of its type.
struct text {
  unsigned long length;
  char *bytes;
};
unsigned long length_or_zero(struct text *text) { //= summaries none
  return more() ? text->length : 0;
}
char *bytes_or_null(struct text *text) { return more() ? text->bytes : NULL; } //= summaries none

char *past_header(char *packet) { //= summaries return == (packet != NULL ? packet + 4 : NULL)
  return packet ? packet + 4 : NULL;
}

char *take(struct text *text, int may) {
  //= summaries return == (may == 0 ? NULL : old(text->bytes)) and text->bytes == (may == 0 ? old(text->bytes) : NULL)
  char *bytes = NULL;
  if (may) bytes = text->bytes, text->bytes = NULL;
  return bytes;
}

// Here `n` is not the parameter.
int hidden(unsigned n) {
  int sum = 0;
  unsigned left = n;
  {
    int n = 3;
    for (; left > 0; left--) sum += n; //= invariants sum + 3*left == 3*old(n)
  }
  return sum;
}

int changed_through_its_address(unsigned n) {
  int sum = 0;
  unsigned left = n;
  touch((int *)&n);
  for (; left > 0; left--) sum++; //= invariants sum + left == old(n)
  return sum;
}
