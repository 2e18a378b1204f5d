// Lists and trees that a function builds, and the strings that nodes and arrays hold.
#include <stdlib.h>
#include <string.h>

struct entry {
  struct entry *next;
  char *name;
  int value;
};

static struct entry *new_entry(int value) {
  struct entry *made = calloc(1, sizeof *made);
  if (!made) return NULL;
  made->value = value;
  return made;
}

static struct entry *new_knot(void) {
  struct entry *made = calloc(1, sizeof *made);
  if (made) made->next = made;
  return made;
}

static void join(struct entry *first, struct entry *second) { first->next = second; }

int total(const struct entry *e) { //= cost n assuming acyclic
  int sum = 0;
  for (; e; e = e->next) sum |= e->value;
  return sum;
}

int one_node(void) { //= cost 1
  return total(new_entry(1));
}

int one_knot(void) { //= cost none
  return total(new_knot());
}

int appends(int n) { //= cost n assuming acyclic; order O(n)
  struct entry *head = new_entry(0), *tail = head;
  for (int i = 0; head && i < n; i++) {
    struct entry *made = new_entry(i);
    if (!made) break;
    join(tail, made);
    tail = made;
  }
  return total(head);
}

int prepends(int n) { //= cost n assuming acyclic; order O(n)
  struct entry *head = NULL;
  for (int i = 0; i < n; i++) {
    struct entry *made = new_entry(i);
    if (!made) break;
    made->next = head;
    head = made;
  }
  return total(head);
}

int ties_two(void) { //= cost none
  struct entry *first = new_entry(1), *second = new_entry(2);
  if (!first || !second) return 0;
  first->next = second;
  second->next = first;
  return total(first);
}

int ties_two_backwards(void) { //= cost none
  struct entry *first = new_entry(1), *second = new_entry(2);
  if (!first || !second) return 0;
  second->next = first;
  join(first, second);
  return total(first);
}

int ties_to_itself(void) { //= cost none
  struct entry *only = new_entry(1);
  if (!only) return 0;
  join(only, only);
  return total(only);
}

void outruns_its_walk(void) { //= cost none
  for (struct entry *e = new_entry(0); e; e = e->next) e->next = new_entry(1);
}

size_t all_names(const struct entry *e) { //= order O(length(e, next) * strlen(*.name))
  size_t sum = 0;
  for (; e; e = e->next) sum += strlen(e->name);
  return sum;
}

size_t passes_them_on(const struct entry *list) { //= cost n^2 assuming acyclic input
  return all_names(list);
}

char *next_line(void);

size_t renames(struct entry *e, char *other) { //= cost none
  size_t sum = 0;
  for (struct entry *each = e; each; each = each->next) each->name = other;
  for (; e; e = e->next) sum += strlen(e->name);
  return sum;
}

size_t all_words(char **words, int n) { //= order O(n * strlen(words[*]))
  size_t sum = 0;
  for (int i = 0; i < n; i++) sum += strlen(words[i]);
  return sum;
}

size_t reads_its_words(char **words, int n) { //= cost none
  for (int i = 0; i < n; i++) words[i] = next_line();
  return all_words(words, n);
}

struct item {
  struct item *next, *child;
};

static struct item *child_at(const struct item *parent, size_t index) {
  struct item *child = parent->child;
  for (; child && index > 0; index--) child = child->next;
  return child;
}

static struct item *child_or_self(struct item *parent) {
  return parent->child ? parent->child : parent;
}

struct item *by_any_index(struct item *parent, const size_t *indices, int i) { //= cost n assuming acyclic
  return child_at(parent, indices[i]);
}

void descends(struct item *at) { //= cost n assuming acyclic
  while (at) at = at->next ? at->next : child_at(at, 0);
}

void may_stay(struct item *at) { //= cost none
  while (at) at = at->next ? at->next : child_or_self(at);
}

void *pool_take(size_t size);

static struct item *new_item(void) {
  struct item *made = pool_take(sizeof *made);
  if (made) memset(made, 0, sizeof *made);
  return made;
}

static void drop(struct item *at) {
  for (; at; at = at->next)
    if (at->child) drop(at->child);
}

// Each level may drop all that it has copied.
struct item *clone(const struct item *from) { //= cost n^2 assuming acyclic callee no-overlap
  struct item *copy = new_item(), *last = NULL;
  if (!copy) return NULL;
  for (const struct item *each = from->child; each; each = each->next) {
    struct item *part = clone(each);
    if (!part) {
      drop(copy);
      return NULL;
    }
    if (last)
      last->next = part;
    else
      copy->child = part;
    last = part;
  }
  return copy;
}

static void note(void) {}
#define FOUR(call) call, call, call, call

// The same in a function that is too large for deep searches.
struct item *long_clone(const struct item *from) { //= cost n^2 assuming acyclic callee no-overlap
  struct item *copy = new_item(), *last = NULL;
  if (!copy) return NULL;
  FOUR((FOUR((FOUR((note(), note()))))));
  for (const struct item *each = from->child; each; each = each->next) {
    struct item *part = long_clone(each);
    if (!part) {
      drop(copy);
      return NULL;
    }
    if (last)
      last->next = part;
    else
      copy->child = part;
    last = part;
  }
  return copy;
}

void grows_what_it_walks(struct item *at) { //= cost none
  for (; at; at = at->next) at->next = new_item();
}

void shares_each_node(int n) { //= cost none
  struct item *root = new_item(), *last = root;
  for (int i = 0; root && i < n; i++) {
    struct item *made = new_item();
    if (!made) return;
    last->next = made;
    last->child = made;
    last = made;
  }
  drop(root);
}

size_t measures_its_own(char *(*read)(void), int n) { //= cost none
  struct entry *head = NULL;
  for (int i = 0; i < n; i++) {
    struct entry *made = new_entry(i);
    if (!made) break;
    made->name = read();
    made->next = head;
    head = made;
  }
  return all_names(head);
}
