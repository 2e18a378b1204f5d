// A fact, a bound or an assumption is true of what its names mean in the source.
#include <assert.h>
#include <string.h>

void unknown(void);

struct queue {
  long *tail;
  int count;
};
struct job {
  struct job *next;
  int tries;
};
struct pool {
  struct job *active;
};

// What a moved pointer led to.

void enqueue(struct queue *q, long item) { *q->tail++ = item; } //= summary *old(q->tail) == item

void retry(struct pool *pool, int times) { //= summary old(pool->active)->tries == max(0, times)
  struct job *job = pool->active;
  pool->active = job->next;
  job->tries = 0;
  for (int k = 0; k < times; k++) job->tries++; //= invariant old(pool->active)->tries == k
}

void moved_by_unknown_code(struct pool *pool) { //= summary old(pool->active)->tries == 7
  struct job *job = pool->active;
  unknown();
  job->tries = 7;
}

void moved_by_an_alias(struct pool *a, struct pool *b) { //= summary old(a->active)->tries == 7
  struct job *job = a->active;
  b->active = 0;
  job->tries = 7;
}

void not_moved(struct pool *pool) { pool->active->tries = 7; } //= summary pool->active->tries == 7

long *cursor;
void moved_global(long item) { *cursor++ = item; } //= summary *old(cursor) == item

int read_before_a_change(struct queue *q) { //= summary return == old(q->count)
  int count = q->count;
  unknown();
  return count;
}

unsigned long measured_before_a_change(char *s) { //= summary return == old(strlen(s))
  unsigned long length = strlen(s);
  unknown();
  return length;
}

void drain(struct pool *pool, char *marks) {
  //= assumes stores through `marks` do not change `old(pool->active)->tries`
  struct job *job = pool->active;
  pool->active = 0;
  for (int k = 0; k < job->tries; k++) marks[k] = 1;
}

// A cell that is seen as another type.

int spin(const char *header) { //= bound ((uint8_t *)header)[1] + 1
  const unsigned char *raw = (const unsigned char *)header;
  int spins = 0;
  while (spins < raw[1]) spins++;
  return spins;
}

int both_signs(const char *p) { //= summary return == ((uint8_t *)p)[0] - p[0]
  return ((const unsigned char *)p)[0] - p[0];
}

int from_void(const void *p) { return *(const short *)p; } //= summary return == *(int16_t *)p
int field_of_void(void *p) { return ((struct queue *)p)->count; }
//= summary return == ((struct queue *)p)->count

int level;
char digits[4];
unsigned whole_global(void) { return *(unsigned *)&level; } //= summary return == *(uint32_t *)&level
int global_byte(void) { return ((unsigned char *)digits)[2]; } //= summary return == ((uint8_t *)digits)[2]
int own_byte(void) { //= summary return == digits[2]
  char *p = digits;
  return p[2];
}

unsigned field_by_pointer(struct queue *q) { //= summary return == ((uint32_t *)q)[2]
  unsigned *count = (unsigned *)&q->count;
  return *count;
}

struct tally {
  int count;
};
int other_struct(struct queue *q) { //= summary return == ((struct tally *)q)->count
  return ((struct tally *)q)->count;
}

static int first_byte(const unsigned char *p) { return p[0]; }
int by_a_callee(const char *s) { //= summary return == ((uint8_t *)s)[0]
  return first_byte((const unsigned char *)s);
}

static int value_at(const int *p) { return *p; }
int same_type(struct queue *q) { return value_at(&q->count); } //= summary return == q->count

int row(int (*rows)[3]) { return (*rows)[2]; } //= summary return == rows[0][2]

// A hint reaches the run under the same name.
void hinted(const char *text, const void *word) {
  const unsigned char *raw = (const unsigned char *)text;
  const int *number = word;
  for (int k = 0; k < 2; k++)
    assert(raw[1] * 256 + raw[2] != 45678 || *number * 3 != 370371); //= refuted
}

// The source has no path to it, however often promotion looks for one.
struct pair {
  char tag;
  char rest;
};
int past_a_member(struct pair *p) { //= summary return == ((int8_t *)p)[1]
  const char *bytes = &p->tag;
  return bytes[1];
}

// A member of type `void *` that is used as a struct.

struct request {
  void *context;
};
void count_up(struct request *r) { //= order O(((struct queue *)r->context)->count)
  struct queue *q = r->context;
  for (int k = 0; k < q->count; k++) {
  }
}

void walk_jobs(struct request *r) { //= order O(length((struct job *)r->context, next))
  for (struct job *job = r->context; job; job = job->next) {
  }
}

void walk_own_type(struct pool *pool) { //= order O(length(pool->active, next))
  for (struct job *job = pool->active; job; job = job->next) {
  }
}

// The struct around a member.

struct link {
  struct link *next;
};
struct task {
  long id;
  struct link link;
  int parts;
};
#define TASK_OF(at) ((struct task *)((char *)(at) - __builtin_offsetof(struct task, link)))
int parts_of(struct link *at) { return TASK_OF(at)->parts; }
//= summary return == ((struct task *)((char *)at - 8))->parts

static int parts_in(struct task *task) { return task->parts; }
int parts_of_first(struct link *head) { return parts_in(TASK_OF(head->next)); }
//= summary return == ((struct task *)((char *)head->next - 8))->parts

void by_a_macro(struct task *task) { //= order O(length(task->link.next, next))
  for (struct link *at = (&task->link)->next; at; at = at->next) {
  }
}
