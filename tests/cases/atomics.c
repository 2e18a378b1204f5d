// An atomic operation loses its object, and nothing else.
#include <assert.h>
#include <stdatomic.h>

struct queue {
  int size, users;
  atomic_long hits;
  int *slot;
};

int grows(struct queue *q) { //= cost none
  int i = 0;
  for (; i < q->size; i++) __atomic_fetch_add(&q->size, 1, __ATOMIC_RELAXED);
  return i;
}

int grows_the_old_way(struct queue *q) { //= cost none
  int i = 0;
  for (; i < q->size; i++) __sync_fetch_and_add(&q->size, 1);
  return i;
}

int grows_through_a_cast(struct queue *q) { //= cost none
  int i = 0;
  for (; i < q->size; i++) atomic_fetch_add((atomic_int *)&q->size, 1);
  return i;
}

void counts(struct queue *q) { //= cost n
  for (int i = 0; i < q->size; i++) {
    __sync_fetch_and_add(&q->users, 1);
    atomic_fetch_add(&q->hits, 1);
    atomic_thread_fence(memory_order_seq_cst);
  }
}

void spins(struct queue *q) { //= cost none
  q->users = 1;
  while (__atomic_load_n(&q->users, __ATOMIC_ACQUIRE)) continue;
  assert(q->users == 1); //= not proved
}

void expects(atomic_long *p, int *q) {
  long expected = 0;
  atomic_compare_exchange_strong(p, &expected, 1);
  assert(expected == 0); //= not proved
  int copy = 0;
  __atomic_load(q, &copy, __ATOMIC_RELAXED);
  assert(copy == 0); //= not proved
}

void publishes(struct queue *q) {
  int own = 0;
  __atomic_store_n(&q->slot, &own, __ATOMIC_RELEASE);
  assert(own == 0); //= proved
  *q->slot = 1;
  assert(own == 0); //= not proved
}

void expects_a_pointer(_Atomic(int *) *p) {
  int *expected = 0;
  atomic_compare_exchange_strong(p, &expected, 0);
  assert(!expected); //= not proved
}

void sets_a_byte(struct queue *q) {
  q->users = 0;
  __atomic_test_and_set(&q->users, __ATOMIC_ACQUIRE);
  assert(q->users == 0); //= not proved
}
