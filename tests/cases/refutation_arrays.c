// A run that leaves an array inside a larger object is undefined, however its pointer got there.
#include <assert.h>
#include <string.h>

struct packet {
  int before;
  int body[4];
  int after;
};

struct cursor {
  int *at;
};

static void put(const struct cursor *cursor, int index) { cursor->at[index] = 1; }

void through_memory(int index) {
  struct packet packet = {0};
  struct cursor cursor = {packet.body};
  put(&cursor, index);
  assert(index < 4); //= not refuted
}

void through_memory_near_miss(int index) {
  struct packet packet = {0};
  struct cursor cursor = {packet.body};
  put(&cursor, index);
  assert(index < 3); //= refuted
}

void through_a_copy(int index) {
  struct packet packet = {0};
  struct cursor cursor = {packet.body}, copy;
  memcpy(&copy, &cursor, sizeof copy);
  put(&copy, index);
  assert(index < 4); //= not refuted
}

static struct packet kept;
static const struct cursor kept_cursor = {&kept.body[1]};

void through_an_initial_value(int index) {
  put(&kept_cursor, index);
  assert(index >= -1 && index < 3); //= not refuted
}

void through_an_initial_value_near_miss(int index) {
  put(&kept_cursor, index);
  assert(index >= 0); //= refuted
}

static void set(int *at, int index) { at[index] = 1; }

void before_the_start(int index) {
  struct packet packet = {0};
  set(packet.body, index);
  assert(index >= 0); //= not refuted
}

void from_the_end(int index) {
  struct packet packet = {0};
  set(packet.body + 4, index);
  assert(index < 0); //= not refuted
}

void from_the_end_near_miss(int index) {
  struct packet packet = {0};
  set(packet.body + 4, index);
  assert(index > -4); //= refuted
}

struct large {
  char padding[70000];
  int body[4];
  int after;
};

void far_into_the_object(struct large *large, int index) {
  set(large->body, index);
  assert(index < 4); //= not refuted
}

void far_into_the_object_near_miss(struct large *large, int index) {
  set(large->body, index);
  assert(index < 3); //= refuted
}

struct row {
  int cells[2];
};

void first_member(struct row *row, int index) {
  set(row->cells + index, 0);
  assert(index < 2); //= not refuted
}

struct table {
  struct row rows[2];
  struct row spare;
};

static void set_row(struct row *rows, int index) { set(rows[index].cells, 0); }

void inner_array_of_no_element(struct table *table, int index) {
  set_row(table->rows, index);
  assert(index < 2); //= not refuted
}

void inner_array_near_miss(struct table *table, int index) {
  set_row(table->rows, index);
  assert(index < 1); //= refuted
}

static int *moved(int *at, int index) { return at + index; }

void moved_but_not_used(struct packet *packet, int index) {
  moved(packet->body, index);
  assert(index <= 4); //= not refuted
}

void moved_to_the_end(struct packet *packet, int index) {
  moved(packet->body, index);
  assert(index < 4); //= refuted
}

void copy_that_overlaps(unsigned gap) {
  char line[8] = "abcdefg";
  if (gap > 4) return;
  memcpy(line, line + gap, 4);
  assert(gap == 4); //= not refuted
  assert(gap != 4); //= refuted
}

void move_that_overlaps(unsigned gap) {
  char line[8] = "abcdefg";
  if (gap > 4) return;
  memmove(line, line + gap, 4);
  assert(gap == 4); //= refuted
}

void string_copy_that_overlaps(void) {
  char line[8] = " abc";
  strcpy(line, line + 1);
  assert(line[0] == ' '); //= not refuted
}
