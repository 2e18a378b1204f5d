// No assumption denies what the program is seen to do. Beside each kind is a near miss that keeps
// its bound. `fetch`, `show` and the like have no body and no model.
#include <pthread.h>

struct list {
  int size;
  int limit;
};
struct node {
  struct node *next, *prev, *parent, *left, *right;
  int key;
};

void fetch(int *out);
void show(const int *in);
void load(struct list *list);
void print(const struct list *list);
void read_name(char *name);
void print_name(const char *name);

// Out-parameters.

void local_is_fetched(void) { //= cost none
  int size = 0;
  fetch(&size);
  while (size > 0) size--;
}

void member_is_fetched(struct list *list) { //= cost none
  for (int k = 0; k < list->size; k++) fetch(&list->size);
}

void another_member_is_fetched(struct list *list) { //= assumes `fetch` does not change `list->size`
  for (int k = 0; k < list->size; k++) fetch(&list->limit);
}

void member_is_shown(struct list *list) { //= assumes `show` does not change `list->size`
  for (int k = 0; k < list->size; k++) show(&list->size);
}

void parameter_is_fetched(int *size) { //= cost none
  for (int k = 0; k < *size; k++) fetch(size);
}

int total;
void global_is_fetched(void) { //= cost none
  fetch(&total);
  for (int k = 0; k < total; k++) {
  }
}

static void fetch_size(struct list *list) { fetch(&list->size); }
void fetched_by_a_helper(struct list *list) { //= cost none
  for (int k = 0; k < list->size; k++) fetch_size(list);
}

void struct_is_loaded(struct list *list) { //= cost none
  load(list);
  for (int k = 0; k < list->size; k++) {
  }
}

void struct_is_printed(struct list *list) { //= assumes `print` does not change `list->size`
  print(list);
  for (int k = 0; k < list->size; k++) {
  }
}

void string_is_read(char *name) { //= cost none
  read_name(name);
  while (*name) name++;
}

void string_is_printed(char *name) { //= cost n assuming callee no-overlap
  print_name(name);
  while (*name) name++;
}

void insert(struct node **link);
void link_is_handed_over(struct node *node) { //= cost none
  for (; node; node = node->next) insert(&node->next);
}

// One sentence for both members would deny what `fetch` is called for.
void tick(void);
void members_differ_in_writers(struct list *list) {
  //= assumes `tick` does not change `list->limit`
  for (int k = 0; k < list->limit; k++) tick();
  fetch(&list->limit);
  for (int k = 0; k < list->size; k++) {
  }
}

// Addresses that are stored.

struct setting {
  int *place;
};
static void reset(struct setting *settings, int count) {
  for (int k = 0; k < count; k++) *settings[k].place = 50;
}

void local_in_a_table(void) { //= cost none
  int depth = 0;
  struct setting settings[] = {{&depth}};
  reset(settings, 1);
  while (depth > 0) depth--;
}

static void bind(struct setting *setting, int *place) { setting->place = place; }
void member_in_a_table(struct list *list, struct setting *settings, int count) { //= cost none
  bind(&settings[count - 1], &list->size);
  reset(settings, count);
  for (int k = 0; k < list->size; k++) {
  }
}

struct page {
  int lines, margin;
};
void another_member_in_a_table(struct page *page, struct setting *settings, int count) {
  //= cost n assuming no-overlap
  bind(&settings[count - 1], &page->margin);
  reset(settings, count);
  for (int k = 0; k < page->lines; k++) {
  }
}

// A struct that is a member is registered as any other struct is, but its links are there to be set.
struct watcher {
  struct watcher *next;
  int fd;
};
struct socket {
  int id;
  struct watcher watcher;
};
void member_is_registered(struct socket *socket, struct watcher **table, int **counts) {
  //= cost n assuming no-overlap
  for (int k = 0; k < socket->watcher.fd; k++) ++*counts[k];
  table[0] = &socket->watcher;
}
void load_watcher(struct watcher *watcher);
void member_is_loaded(struct socket *socket) { //= cost none
  load_watcher(&socket->watcher);
  for (int k = 0; k < socket->watcher.fd; k++) {
  }
}

void parse_settings(const struct setting *settings);
void table_for_unknown_code(void) { //= cost none
  int depth = 0;
  struct setting settings[] = {{&depth}};
  parse_settings(settings);
  while (depth > 0) depth--;
}

// The function's own writes.

static int walk(struct list *list) {
  int k = 0;
  while (k < list->size) k++;
  return k;
}
static int empty(struct list *list) { return list->size = 0; }
static int sum(int a, int b, int c) { return a + b + c; }
int in_any_order(struct list *list) { return sum(empty(list), walk(list), walk(list)); } //= cost none

// Other threads are not the function's own doing, unless it starts one that is known to write.
pthread_mutex_t lock;
void under_a_lock(struct list *list) {
  //= assumes `pthread_mutex_lock` and stores through `lock` do not change `list->size`
  for (int k = 0; k < list->size; k++) {
    pthread_mutex_lock(&lock);
    pthread_mutex_unlock(&lock);
  }
}

static void *lengthen_later(void *list) {
  ((struct list *)list)->size++;
  return 0;
}
void starts_writers(struct list *list) { //= cost none
  pthread_t thread;
  for (int k = 0; k < list->size; k++) pthread_create(&thread, 0, lengthen_later, list);
}

// Known callbacks.

static void lengthen(struct list *list) { list->size++; }
static void widen(struct list *list) { list->limit++; }
static void each(struct list *list, void (*action)(struct list *)) {
  //= assumes `action` does not change `list->size`
  for (int k = 0; k < list->size; k++) action(list);
}
void callback_writes(struct list *list) { each(list, lengthen); } //= cost none
void callback_writes_elsewhere(struct list *list) { each(list, widen); }
//= assumes `widen` does not change `list->size`

struct hooks {
  void (*action)(struct list *);
};
static void once(struct list *list, struct hooks *hooks) { hooks->action(list); }
static void hook_and_run(struct list *list, struct hooks *hooks) {
  hooks->action = lengthen;
  once(list, hooks);
}
void callback_further_down(struct list *list, struct hooks *hooks) { //= cost none
  for (int k = 0; k < list->size; k++) hook_and_run(list, hooks);
}

static void count_up(void) { total++; }
static void repeat(void (*action)(void)) {
  for (int k = 0; k < total; k++) action();
}
void callback_writes_a_global(void) { repeat(count_up); } //= cost none

static void loop_back(struct node *node) { node->next = node; }
static void each_node(struct node *node, void (*action)(struct node *)) {
  for (; node; node = node->next) action(node);
}
void callback_relinks(struct node *node) { each_node(node, loop_back); } //= cost none

// What the rest of the file aims a pointer at.

struct span {
  int low, high, width;
};
void either_end(struct span *span, int side, int **rows) { //= cost none
  int *end = side ? &span->low : &span->high;
  for (int k = 0; k < span->low; k++) *rows[k] = 0;
  *end = 9;
}
void neither_end(struct span *span, int side, int **rows) { //= cost n assuming no-overlap
  int *end = side ? &span->low : &span->high;
  for (int k = 0; k < span->width; k++) *rows[k] = 0;
  *end = 9;
}

int verbosity, retries, unlisted;
struct flag {
  const char *name;
  int *place;
};
struct flag flags[] = {{"verbose", &verbosity}, {0, 0}};
void add_flag(struct flag *flag, int *place) { flag->place = place; }
void add_retries(void) { add_flag(&flags[1], &retries); }
void set_by_an_initializer(struct flag *flag) { //= cost none
  for (int k = 0; k < verbosity; k++) *flag->place += 1;
}
void set_by_an_earlier_call(struct flag *flag) { //= cost none
  for (int k = 0; k < retries; k++) *flag->place += 1;
}
void set_by_nothing(struct flag *flag) {
  //= assumes stores through `flag->place` do not change `unlisted`
  for (int k = 0; k < unlisted; k++) *flag->place += 1;
}

void parse_flags(const struct flag *table);
void table_is_handed_over(void) { //= cost none
  parse_flags(flags);
  for (int k = 0; k < verbosity; k++) {
  }
}
void table_lacks_it(void) { //= assumes `parse_flags` does not change `unlisted`
  parse_flags(flags);
  for (int k = 0; k < unlisted; k++) {
  }
}

struct driver {
  void (*open)(struct list *), (*poll)(struct list *), (*close)(struct list *);
};
static void lengthen_twice(struct list *list) {
  lengthen(list);
  lengthen(list);
}
struct driver default_driver = {lengthen_twice, widen, 0};
static void set_close(struct driver *driver, void (*close)(struct list *)) { driver->close = close; }
void install(struct driver *driver) { set_close(driver, lengthen); }
void callback_of_an_initializer(struct list *list, struct driver *driver) { //= cost none
  for (int k = 0; k < list->size; k++) driver->open(list);
}
void callback_of_an_earlier_call(struct list *list, struct driver *driver) { //= cost none
  for (int k = 0; k < list->size; k++) driver->close(list);
}
void callback_of_another_member(struct list *list, struct driver *driver) {
  //= assumes `driver->poll` does not change `list->size`
  for (int k = 0; k < list->size; k++) driver->poll(list);
}

static void (*on_step)(void) = count_up;
void set_step(void (*action)(void)) { on_step = action; }
static void step(void) { on_step(); }
void global_callback(void) { //= cost none
  for (int k = 0; k < total; k++) step();
}

// Writes ahead of a walk.

void one_ahead(char *from) { //= cost none
  char *to = from + 1;
  while (*from) *to++ = *from++;
}

void some_ahead(char *from, int gap) { //= cost none
  char *to = from + gap;
  while (*from) *to++ = *from++;
}

void index_ahead(char *text) { //= cost none
  for (int in = 0, out = 1; text[in]; in++, out++) text[out] = text[in];
}

void writes_faster(char *from) { //= cost none
  char *to = from;
  while (*from) {
    *to++ = *from++;
    *to++ = ' ';
  }
}

void one_behind(char *to) { //= cost n
  char *from = to + 1;
  if (*to)
    while (*from) *to++ = *from++;
}

// Links.

void ties_a_far_link(struct node *head) { //= cost none
  struct node **link = &head->next->next->next;
  *link = head;
  while (head) head = head->next;
}

void ring_with_a_head(struct node *head) { //= bound length(head->next, next) + 1
  //= assumes following `next` from `head->next` stops within one round of any cycle
  for (struct node *node = head->next; node != head; node = node->next) {
  }
}

// What looks ahead goes past the end of the round. Both loops run once for each node.
void ring_with_a_lookahead(struct node *start) { //= bound length(start, next) + 1
  struct node *node = start, *next = node->next;
  do {
    node = next;
    next = node->next;
  } while (node != start);
}

void ring_with_a_peek(struct node *start) { //= bound length(start, next) + 2
  struct node *node = start;
  do {
    node->key = node->next->next->next == start;
    node = node->next;
  } while (node != start);
}

void ring_from_any_node(struct node *start) {
  //= assumes following `next` from `start` stops within one round of any cycle
  struct node *node = start;
  do node = node->next;
  while (node != start);
}

struct owner {
  int id;
  struct node *ring;
};
void ring_of_a_callee(struct owner *owner) {
  //= assumes following `next` from `owner->ring` stops within one round of any cycle
  ring_from_any_node(owner->ring);
}

void list_up_to_a_node(struct node *node, struct node *end) {
  //= assumes the list at `node` has no cycle through `next`
  while (node && node != end) node = node->next;
}

// In a list, a store to `other` could not lengthen what is smaller. In a ring it can.
void ring_is_spliced(struct node *node, struct node *other, struct node *chain) { //= cost none
  node = other->next->next;
  other->next = chain;
  while (node->key) node = node->next;
}

int count_to_nil(struct node *tree, struct node *nil) {
  //= assumes the tree at `tree` has no cycle and no shared node through `left` and `right`, but for a sentinel whose links are not read
  return tree == nil ? 0 : 1 + count_to_nil(tree->left, nil) + count_to_nil(tree->right, nil);
}

// With shared children, 20 nodes take a million calls.
int count_nodes(struct node *tree) {
  //= assumes the tree at `tree` has no cycle and no shared node through `left` and `right`
  return tree ? 1 + count_nodes(tree->left) + count_nodes(tree->right) : 0;
}

// Siblings share their parent, so no more is assumed than that there is no cycle.
void back_to_the_root(struct node *node) {
  //= assumes the structure at `node` has no cycle through `prev` and `parent`
  while (node) node = node->prev ? node->prev : node->parent;
}

int all_ways_back(struct node *node) { //= cost 2^n assuming acyclic
  return node ? 1 + all_ways_back(node->prev) + all_ways_back(node->parent) : 0;
}

static struct node *neighbour(struct node *node, int key) {
  return key < node->key ? node->prev : node->next;
}
void both_ways(struct node *node, int key) { //= cost none
  while (node && node->key != key) node = neighbour(node, key);
}
