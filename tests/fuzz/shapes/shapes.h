// What the programs of shapes.py share with their driver.
#pragma once

#include <assert.h>
#include <stddef.h>

struct node {
  struct node *next;
  char *name;
  int key;
};

struct link {
  struct link *prev, *next;
};

// Every link of a ring is in one, the sentinel too.
struct job {
  int tries;
  struct link link;
};

struct tree {
  struct tree *left, *right, *parent;
  int key;
};

struct box;
typedef void Visit(struct box *box);

struct box {
  struct node *head, **tail;
  struct job idle;
  struct tree *root;
  char *at, **names;
  Visit *visit;
  void *(*allocate)(size_t size);
  void (*release)(void *block);
  int *cell, items[8];
  long size;
  unsigned length;
  int count; // last, so that bytes which are written from here on change no pointer
};

// A function takes those of these that it names.
typedef struct {
  struct box *box, *other;
  struct node *list, *second, **slot;
  struct link *ring;
  struct tree *tree;
  char *text, *out, **names;
  Visit *visit;
  int *cell, n, m, mode;
} Inputs;

extern int level;
extern volatile int port;
extern struct node *stack;

// The driver's. Each may change anything that the inputs lead to.
int get(void);
void notify(struct box *box);

// The program's. It calls one of its functions, and is false if there are not so many.
_Bool call_function(int index, const Inputs *in);
