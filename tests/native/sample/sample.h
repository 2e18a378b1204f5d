// A small library with one function for each kind of claim.
#pragma once
#include <stdio.h>

struct node {
  struct node *next, *child;
  const char *name;
};

struct buffer {
  char *bytes;
  int length;
  unsigned kind : 3;
  int level : 5;
};

struct pair {
  int low, high;
};

extern int limit;

int count(int n);
int count_to(int n);
int count_again(int n);
int count_last(int n);
int grid(int rows, int columns);
unsigned long wide(unsigned long n);
size_t copy(char *to, const char *from);
const char *skip(const char *at, const char *end);
int list_length(const struct node *head);
int tree_size(const struct node *tree);
size_t name_lengths(const struct node *head);
struct node *build(struct node *nodes, int is_shared);
void fill(struct buffer *buffer);
int visit_all(struct node *head, void (*visit)(struct node *));
int level_of(const struct buffer *buffer, int is_valid);
struct pair split(int n);
int flip(struct pair *pair, struct buffer *buffer);
int drain(int (*next)(void));
int drain_twice(int (*next)(void));
void sort(int *numbers, size_t count, int (*compare)(const void *, const void *));
int read_line(FILE *file);
int positive(int n);
int halve(int n);
int relay(int n);
int relay_less(int n);
