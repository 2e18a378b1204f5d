// What the file aims a pointer at is seen also where types do not tell members apart.
//= flags -- -fno-strict-aliasing
struct span {
  int low, high, width;
};

void either_end(struct span *span, int side, int **rows) { //= cost none
  int *end = side ? &span->low : &span->high;
  for (int k = 0; k < span->low; k++) *rows[k] = 0;
  *end = 9;
}

void beside_an_end(struct span *span, int side, int **rows, int (*more)(void)) {
  //= assumes `more` does not change `span->low`
  //= assumes no store through another pointer and no call of `more` changes `span->width`
  int *end = side ? &span->low : &span->high;
  for (int k = 0; k < span->low; k++) more();
  for (int k = 0; k < span->width; k++) *rows[k] = 0;
  *end = 9;
}

struct list {
  int size, limit;
};
struct driver {
  void (*open)(struct list *), (*poll)(struct list *);
};
static void lengthen(struct list *list) { list->size++; }
static void widen(struct list *list) { list->limit++; }
struct driver drivers[] = {{lengthen, widen}};

void callback_writes(struct list *list, struct driver *driver) { //= cost none
  for (int k = 0; k < list->size; k++) driver->open(list);
}
void callback_writes_elsewhere(struct list *list, struct driver *driver) {
  //= assumes `driver->poll` does not change `list->size`
  for (int k = 0; k < list->size; k++) driver->poll(list);
}

void tick(void);
struct coder {
  int *tree;
  int codes[8], spare[8];
  int count;
};
void start_coder(struct coder *coder) { coder->tree = coder->codes; }
void own_array_by_a_pointer(struct coder *coder) { //= cost none
  for (int k = 0; k < coder->codes[0]; k++) coder->tree[k] = 1;
}
void other_array_by_a_pointer(struct coder *coder) {
  //= cost n assuming no-overlap
  for (int k = 0; k < coder->spare[0]; k++) coder->tree[k] = 1;
}

// An array is no writer that spares its own element.
static void blank(int *row, int at) { row[at] = 0; }
struct form {
  int widths[8];
  int count;
};
void element_and_member(struct form *form, int at) {
  //= assumes `tick` does not change `form->widths[0]`
  for (int k = 0; k < form->widths[0]; k++) tick();
  for (int k = 0; k < form->count; k++) blank(form->widths, at);
}
