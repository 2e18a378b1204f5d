// A write that lengthens a string or a list is not assumed to miss it. One that keeps behind is.
#include <stdlib.h>
#include <string.h>

static void walk(const char *s) {
  while (*s) s++;
}

static void append(char *s) {
  size_t length = strlen(s);
  s[length] = 'x';
  s[length + 1] = 0;
}

static char *end_of(char *s) {
  while (*s) s++;
  return s;
}

static void copy(char *to, const char *from) {
  while (*from) *to++ = *from++;
  *to = 0;
}

void appends(char *s, const char *t) { //= assumes stores through `s` do not overwrite the end of the string `t`
  while (*s) s++;
  while (*t) *s++ = *t++;
  *s = 0;
}

void appends_and_walks(char *s, const char *t) { //= cost none
  char *end = s;
  while (*end) end++;
  while (*t) *end++ = *t++;
  *end = 0;
  walk(s);
}

void appends_to_an_element(char **all, int i, const char *t) { //= cost none
  char *s = all[i], *end = s;
  while (*end++) {
  }
  end--;
  while ((*end++ = *t++)) {
  }
  while (*s) s++;
}

void appends_again_and_again(char *s, int n) { //= cost none
  for (int i = 0; i < n; i++) {
    char *end = s;
    while (*end) end++;
    end[0] = 'x';
    end[1] = 0;
  }
}

struct text {
  char *bytes;
  int length;
};

void appends_at_a_kept_length(struct text *text, const char *t) { //= cost none
  while (*t) text->bytes[text->length++] = *t++;
  text->bytes[text->length] = 0;
  for (char *p = text->bytes; *p; p++) {
  }
}

void appends_as_it_walks(char *s) { //= cost none
  char *end = end_of(s);
  for (; *s; s++) {
    *end++ = 'x';
    *end = 0;
  }
}

void appends_by_index_as_it_walks(char *s) { //= cost none
  int length = strlen(s);
  for (int i = 0; s[i]; i++) {
    s[length++] = 'x';
    s[length] = 0;
  }
}

void recurses_after_a_helper_appends(char *s, int n) { //= cost none
  if (n <= 0) return;
  append(s);
  while (*s) s++;
  recurses_after_a_helper_appends(s, n - 1);
}

void appends_and_recurses(char *s, int n) { //= cost none
  if (n <= 0) return;
  char *end = s;
  while (*end) end++;
  end[0] = 'x';
  end[1] = 0;
  appends_and_recurses(s, n - 1);
}

void copies_to_its_own_end(char *s) { //= cost none
  copy(end_of(s), s);
}

void copies_ahead(char *s) { //= cost none
  copy(s + 1, s);
}

void copies_behind(char *s) { //= cost n assuming no-overlap
  copy(s, s + 1);
}

void squeezes(char *s, int c) { //= cost n assuming no-overlap
  int kept = 0;
  for (int i = 0; s[i]; i++)
    if (s[i] != c) s[kept++] = s[i];
  s[kept] = 0;
}

void joins_words(char *s) { //= cost n
  char *to = s;
  while (*s) {
    while (*s == ' ') s++;
    while (*s && *s != ' ') *to++ = *s++;
  }
  *to = 0;
}

struct node {
  int value;
  struct node *next;
};

struct queue {
  struct node *head, **tail;
};

static struct node *new_node(void) {
  struct node *node = malloc(sizeof *node);
  if (!node) abort();
  node->next = NULL;
  return node;
}

static void visit(struct node *p) {
  while (p) p = p->next;
}

void enqueues_and_walks(struct queue *queue, int n) { //= cost none; reason may not meet what its bound assumes
  for (int i = 0; i < n; i++) {
    struct node *node = new_node();
    *queue->tail = node;
    queue->tail = &node->next;
  }
  visit(queue->head);
}

static void enqueue(struct queue *queue) {
  struct node *node = new_node();
  *queue->tail = node;
  queue->tail = &node->next;
}

void enqueues_by_a_helper(struct queue *queue) { //= cost none
  enqueue(queue);
  visit(queue->head);
}

static void store_and_visit(struct node **to, struct node *node, struct node *list) {
  *to = node;
  visit(list);
}

void stores_in_a_link(struct node *list, struct node *more) { //= cost none
  store_and_visit(&list->next, more, list);
}

void stores_elsewhere(struct node **to, struct node *list) { //= cost n assuming acyclic no-overlap
  store_and_visit(to, list, list);
}

void builds_another(struct node *p, struct node **to) { //= cost n assuming acyclic no-overlap
  for (; p; p = p->next) {
    struct node *node = new_node();
    *to = node;
    to = &node->next;
  }
}
