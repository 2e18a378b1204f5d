// Runs each function of a program on seeded random inputs, and prints how each run ended.
//
// Half of the runs are tame: lists end, trees share nothing, no two inputs overlap, and outside
// code changes nothing. The others break some of that.
#include "heap.h"
#include "shapes.h"

#include <setjmp.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>

enum { RUNS = 48, MOST_STEPS = 600, MOST_NODES = 32 };

typedef enum { RETURNED = 1, CUT_SHORT, FAILED, UNDEFINED, ENDINGS } Ending;

void summa_limit_steps(long steps, void (*stop)(void));

int level;
volatile int port;
struct node *stack;

static sigjmp_buf escape;
static Inputs in;
static struct node *nodes[MOST_NODES];
static struct tree *trees[MOST_NODES];
static int node_count, tree_count, mischief, mischief_left;
static _Bool is_wild;

static int below(int limit) { return (int)(random() % limit); }
static int number(void) { return below(is_wild ? 14 : 11) - (is_wild ? 3 : 0); }
static _Bool is_odd_case(void) { return is_wild && !below(4); }

// More text may follow the terminator, so that to step over it is not always undefined.
static char *make_string(void) {
  static const char LETTERS[] = "aaab1  ,\\\\\"%";
  int length = below(10), size = length + 1 + (below(3) ? 24 : 0);
  char *string = heap_take((size_t)size);
  for (int i = 0; i < size - 1; i++) string[i] = LETTERS[below(sizeof LETTERS - 1)];
  string[length] = string[size - 1] = 0;
  return string;
}

static char **make_names(void) {
  int count = below(4), size = count + 1 + 2 * below(2);
  char **names = heap_take((size_t)size * sizeof *names);
  for (int i = 0; i < size; i++) names[i] = i == count || i == size - 1 ? NULL : make_string();
  return names;
}

static struct node *any_node(void) { return node_count ? nodes[below(node_count)] : NULL; }
static struct tree *any_tree(void) { return tree_count ? trees[below(tree_count)] : NULL; }

static struct node *make_node(struct node *next) {
  struct node *node = heap_take(sizeof *node);
  *node = (struct node){next, make_string(), number()};
  if (node_count < MOST_NODES) nodes[node_count++] = node;
  return node;
}

// An odd one joins an earlier list, or itself.
static struct node *make_list(void) {
  if (!below(8)) return NULL;
  struct node *last = make_node(NULL), *head = last;
  for (int i = below(6); i > 0; i--) head = make_node(head);
  if (is_odd_case()) last->next = any_node();
  return head;
}

static struct link *add_job(struct link *ring) {
  struct job *job = heap_take(sizeof *job);
  *job = (struct job){number(), {ring->prev, ring}};
  return ring->prev = ring->prev->next = &job->link;
}

// An odd one never gets back to its sentinel.
static void make_ring(struct link *ring) {
  ring->prev = ring->next = ring;
  for (int i = below(6); i > 0; i--) add_job(ring);
  if (is_odd_case()) ring->prev->next = ring->next;
}

static struct tree *make_subtree(struct tree *parent, int size, _Bool shares) {
  if (!size) return NULL;
  struct tree *tree = trees[tree_count++] = heap_take(sizeof *tree);
  int left = shares ? size - 1 : below(size);
  *tree = (struct tree){.parent = parent, .key = number()};
  tree->left = make_subtree(tree, left, shares);
  tree->right = shares ? tree->left : make_subtree(tree, size - 1 - left, shares);
  return tree;
}

static struct tree *make_tree(void) {
  struct tree *root = make_subtree(NULL, below(8), is_odd_case());
  if (root && is_odd_case()) *(below(2) ? &root->parent : &any_tree()->right) = any_tree();
  return root;
}

// Each run has one kind of change, and some make it for ever.
static void meddle(void) {
  if (mischief_left-- <= 0) return;
  struct node *node = any_node();
  struct tree *tree = any_tree();
  char *end = in.text;
  switch (mischief) {
  case 0: in.box->count++, in.box->length++, in.box->size++; break;
  case 1: level++, ++*in.cell; break;
  case 2: in.box->items[below(8)] += 3; break;
  case 3: in.box->head = stack = node; break;
  case 4: add_job(&in.box->idle.link); break;
  case 5: in.box->at = in.text; break;
  case 6:
    while (*end) end++;
    *end = 'a';
    break;
  case 7:
    if (heap_is_live(tree)) tree->left = any_tree();
    break;
  default:
    if (heap_is_live(node)) node->next = below(3) ? make_node(node->next) : any_node();
  }
}

int get(void) {
  meddle();
  port = number();
  return number();
}

void notify(struct box *box) {
  (void)box;
  meddle();
}

static void *allocate(size_t size) {
  meddle();
  return malloc(size);
}

static void release(void *block) {
  meddle();
  free(block);
}

static struct box *make_box(void) {
  struct box *box = heap_take(sizeof *box);
  *box = (struct box){.visit = notify, .allocate = allocate, .release = release};
  box->head = make_list();
  box->tail = &box->head;
  for (int i = 0; i < MOST_NODES && *box->tail; i++) box->tail = &(*box->tail)->next;
  make_ring(&box->idle.link);
  box->root = make_tree();
  box->at = make_string();
  box->names = make_names();
  box->cell = heap_take(sizeof *box->cell);
  for (int i = 0; i < 8; i++) box->items[i] = number();
  *box->cell = number();
  box->size = number();
  box->length = (unsigned)below(9);
  box->count = number();
  return box;
}

static void overlap_inputs(void) {
  struct box *box = in.box;
  struct node *node = any_node();
  int *cells[] = {&box->count, &level, &box->items[below(8)], node ? &node->key : box->cell};
  char *bytes[] = {in.text, in.text + 1, box->at, (char *)&box->count};
  if (is_odd_case()) in.other = box;
  if (is_odd_case()) in.list = box->head;
  if (is_odd_case()) in.second = below(2) ? in.list : node;
  if (is_odd_case()) in.slot = node && below(2) ? &node->next : &box->head;
  if (is_odd_case()) in.ring = below(2) ? &box->idle.link : box->idle.link.next;
  if (is_odd_case()) in.tree = any_tree();
  if (is_odd_case()) in.cell = cells[below(4)];
  if (is_odd_case()) box->cell = cells[below(4)];
  if (is_odd_case()) box->at = in.text;
  if (is_odd_case()) in.out = bytes[below(4)];
}

static void make_inputs(void) {
  heap_reset();
  node_count = tree_count = 0;
  is_wild = below(2);
  mischief = below(10);
  mischief_left = !is_wild || below(2) ? 0 : below(4) ? below(12) : MOST_STEPS;
  in.box = make_box();
  in.other = make_box();
  in.list = make_list();
  in.second = make_list();
  in.slot = &make_node(make_list())->next;
  in.ring = &((struct job *)heap_take(sizeof(struct job)))->link;
  make_ring(in.ring);
  in.tree = make_tree();
  in.text = make_string();
  in.out = heap_take(64);
  in.names = make_names();
  in.visit = notify;
  in.cell = heap_take(sizeof *in.cell);
  int *numbers[] = {in.cell, &in.n, &in.m, &level};
  for (int i = 0; i < 4; i++) *numbers[i] = number();
  in.mode = below(4);
  port = number();
  stack = make_list();
  overlap_inputs();
}

static void cut_short(void) { siglongjmp(escape, CUT_SHORT); }

static void on_trap(int signal) {
  (void)signal;
  siglongjmp(escape, UNDEFINED);
}

// NOLINTNEXTLINE: the C library's name, which `assert` calls
void __assert_fail(const char *text, const char *file, unsigned line, const char *function) {
  (void)text, (void)file, (void)line, (void)function;
  siglongjmp(escape, FAILED);
}

// Zero if there is no such function.
static int run(int function) {
  make_inputs();
  int ending = sigsetjmp(escape, 0);
  if (ending) return ending;
  summa_limit_steps(MOST_STEPS, cut_short);
  return call_function(function, &in) ? RETURNED : 0;
}

int main(int count, char **arguments) {
  const struct sigaction trap = {.sa_handler = on_trap, .sa_flags = SA_NODEFER};
  const int traps[] = {SIGSEGV, SIGILL, SIGTRAP};
  for (int i = 0; i < 3; i++) sigaction(traps[i], &trap, NULL);
  srandom(count > 1 ? (unsigned)strtoul(arguments[1], NULL, 10) : 0);
  int endings[ENDINGS] = {0};
  for (int i = 0, ending; (ending = run(i / RUNS)); i++) endings[ending]++;
  printf("%d %d %d %d\n", endings[RETURNED], endings[CUT_SHORT], endings[FAILED],
         endings[UNDEFINED]);
}
