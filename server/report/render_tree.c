// A function's cost as a tree of its loops and calls, down to the root causes.
#include "printer.h"

#include <stdlib.h>
#include <string.h>

enum {
  DEEPEST_BOUNDED = 3, // calls, for a callee that has a full bound
  DEEPEST = 12,
  MOST_LINES = 300, // after which no callee is opened
  MOST_SITES = 3,   // that a line lists
};

typedef struct Branch {
  const char *text;
  VECTOR(struct Branch *) children;
} Branch;

typedef struct {
  Arena *arena;
  const Report *report;
  NameMap functions, opened, on_path; // by id
  size_t lines;
} Tree;

// One function, as it is being added.
typedef struct {
  const FunctionReport *function;
  PartReports parts;
  size_t *parents; // for each part: the loop around it, or SIZE_MAX
  bool *is_done;
  NameMap told; // the unknowns that a line has explained
  size_t depth;
} Frame;

static Branch *add_branch(Tree *tree, Branch *parent, const char *text) {
  Branch *branch = arena_new(tree->arena, Branch);
  branch->text = text;
  vector_push(tree->arena, &parent->children, branch);
  tree->lines++;
  return branch;
}

static const LoopReport *loop_around(const FunctionReport *function, const Location *at) {
  const LoopReport *inner = NULL;
  for (size_t i = 0; i < function->loops.count; i++) {
    const Location *extent = &function->loops.items[i].extent;
    if (extent->path == at->path && extent->begin <= at->begin && at->begin < extent->end)
      inner = &function->loops.items[i];
  }
  return inner;
}

// A bounded recursion is summed as a whole, so its calls are no parts. They get a null `each`.
static void add_recursive_calls(Tree *tree, Frame *frame) {
  const FunctionReport *function = frame->function;
  for (size_t i = 0; function->is_recursive && i < function->calls.count; i++) {
    CallReport call = function->calls.items[i];
    const FunctionReport *callee = name_map_get(&tree->functions, call.callee);
    bool is_new = callee && callee->is_recursive;
    for (size_t j = 0; j < function->breakdown.count; j++)
      is_new &= function->breakdown.items[j].location.begin != call.location.begin;
    const LoopReport *loop = is_new ? loop_around(function, &call.location) : NULL;
    if (is_new)
      vector_push(tree->arena, &frame->parts,
                  (PartReport){call.location, IR_NONE, loop ? loop->result.site : IR_NONE,
                               callee->name, .definition = callee->id});
  }
}

// Loops come before what is in them, so no part is its own ancestor.
static Frame frame_of(Tree *tree, const FunctionReport *function, size_t depth) {
  Frame frame = {function, function->breakdown, .depth = depth};
  vector_detach(tree->arena, &frame.parts);
  add_recursive_calls(tree, &frame);
  const PartReport *parts = frame.parts.items;
  frame.parents = arena_array(tree->arena, size_t, frame.parts.count);
  frame.is_done = arena_array(tree->arena, bool, frame.parts.count);
  for (size_t i = 0; i < frame.parts.count; i++) {
    frame.parents[i] = SIZE_MAX;
    for (size_t j = 0; j < i && !parts[j].callee; j++)
      if (parts[j].site == parts[i].within) frame.parents[i] = j;
  }
  return frame;
}

static const char *order_of(const Tree *tree, const Frame *frame, Bound bound) {
  Logic *logic = tree->report->logic;
  ShortOrder shorter = short_order(logic, bound, frame->function->inputs, HEADLINE_LENGTH);
  return shorter.text
             ? string_format(tree->arena, "%s%s", shorter.text, key_text(tree->arena, shorter))
             : order_string(logic, bound);
}

// The unknown that stands for the cost of this call, or null.
static const UnknownReport *unknown_callee(const Frame *frame, const PartReport *part) {
  const ClaimReport *cost = &frame->function->cost;
  const Quantity *worst = part->each ? bound_worst_unknown(part->each) : NULL;
  if (!part->definition || !worst || worst->kind != QUANTITY_CALLEE) return NULL;
  for (size_t i = 0; i < cost->unknowns.count; i++) {
    const char *callee = cost->unknowns.items[i].result.callee;
    if (callee && strcmp(callee, part->definition) == 0) return &cost->unknowns.items[i];
  }
  return NULL;
}

static bool is_constant_call(const PartReport *part) {
  return part->callee && part->each && bound_is_constant(part->each, NULL);
}

static bool is_same_call(const PartReport *left, const PartReport *right) {
  if (is_constant_call(left) || is_constant_call(right))
    return is_constant_call(left) && is_constant_call(right);
  return right->callee && strcmp(left->callee, right->callee) == 0 && !left->each == !right->each;
}

// The calls beside one part that a line stands for: those of one callee, or all constant ones.
typedef struct {
  const char *lines; // "lines 3, 5, 8 and 2 more"
  Strings callees;
  Bound each; // one call at each site
  const UnknownReport *unknown;
} Calls;

static int compare_lines(const void *left, const void *right) {
  uint32_t first = *(const uint32_t *)left, second = *(const uint32_t *)right;
  return (first > second) - (first < second);
}

static const char *lines_text(Arena *arena, uint32_t *lines, size_t count) {
  qsort(lines, count, sizeof *lines, compare_lines);
  size_t distinct = 0;
  for (size_t i = 0; i < count; i++)
    if (!distinct || lines[distinct - 1] != lines[i]) lines[distinct++] = lines[i];
  Text text = {.arena = arena};
  text_append(&text, distinct > 1 ? "lines" : "line");
  for (size_t i = 0; i < distinct && i < MOST_SITES; i++)
    text_print(&text, "%s %u", i ? "," : "", lines[i]);
  if (distinct > MOST_SITES) text_print(&text, " and %zu more", distinct - MOST_SITES);
  return text_string(&text);
}

static Calls take_calls(Tree *tree, Frame *frame, size_t first) {
  const PartReport *parts = frame->parts.items;
  Calls calls = {.each = parts[first].each};
  VECTOR(uint32_t) lines = {0};
  NameMap named = {0};
  for (size_t i = 0; i < frame->parts.count; i++) {
    if (frame->is_done[i] || frame->parents[i] != frame->parents[first] ||
        !is_same_call(&parts[first], &parts[i]))
      continue;
    if (calls.each && i != first) {
      Bound sum = bound_add(tree->report->logic, calls.each, parts[i].each);
      if (sum->failure) continue;
      calls.each = sum;
    }
    frame->is_done[i] = true;
    vector_push(tree->arena, &lines, parts[i].location.line);
    if (!name_map_get(&named, parts[i].callee))
      vector_push(tree->arena, &calls.callees, parts[i].callee);
    name_map_put(tree->arena, &named, parts[i].callee, &parts[i]);
    if (!calls.unknown) calls.unknown = unknown_callee(frame, &parts[i]);
  }
  calls.lines = lines_text(tree->arena, lines.items, lines.count);
  return calls;
}

static void add_function(Tree *tree, Branch *parent, const FunctionReport *function, size_t depth);

static bool has_more_to_show(const FunctionReport *function) {
  return function->cost.unknowns.count ||
         growth_compare(function->cost.growth, (Growth){1, 0, 0}) > 0;
}

static const char *cause_text(Tree *tree, const Frame *frame, const UnknownReport *unknown) {
  return string_format(tree->arena, "%s%s", unknown->result.reason,
                       place_text(tree->arena, unknown, frame->function));
}

// An order that needs a key is left to the lines below it.
static const char *partial_cost(Arena *arena, const FunctionReport *callee) {
  const ClaimReport *cost = &callee->cost;
  return string_format(arena, "%s%s",
                       strlen(cost->order) <= LONGEST_ORDER ? cost->order : "a long bound",
                       cost->glance.status);
}

// A callee with no bound is given by its own order. One that is not opened gives its root cause.
static void add_calls(Tree *tree, Branch *parent, Frame *frame, size_t index) {
  Arena *arena = tree->arena;
  const PartReport *part = &frame->parts.items[index];
  Calls calls = take_calls(tree, frame, index);
  const char *label = string_format(arena, "%s: %s", calls.lines,
                                    unquoted(arena, names_text(arena, calls.callees, " and ")));
  const FunctionReport *callee = part->definition && !is_constant_call(part)
                                     ? name_map_get(&tree->functions, part->definition)
                                     : NULL;
  if (callee && name_map_get(&tree->on_path, callee->id) == callee) {
    add_branch(tree, parent, string_format(arena, "%s: a recursive call", label));
    return;
  }
  bool is_partial = callee && calls.unknown && callee->cost.unknowns.count;
  bool has_more =
      callee && has_more_to_show(callee) && (is_partial || claim_is_full(&callee->cost));
  bool is_above = has_more && name_map_get(&tree->opened, callee->id);
  bool opens = has_more && !is_above && tree->lines < MOST_LINES &&
               frame->depth < (is_partial ? DEEPEST : DEEPEST_BOUNDED);
  const char *cost = is_partial   ? partial_cost(arena, callee)
                     : calls.each ? order_of(tree, frame, calls.each)
                                  : "a recursive call";
  Branch *branch =
      add_branch(tree, parent,
                 string_format(arena, "%s: %s%s%s", label, cost, is_above ? " (see above)" : "",
                               opens && callee->location.path != frame->function->location.path
                                   ? string_format(arena, " (in %s)", callee->location.shown)
                                   : ""));
  if (calls.unknown) name_map_put(arena, &frame->told, calls.unknown->result.name, calls.unknown);
  if (opens) add_function(tree, branch, callee, frame->depth + 1);
  if (calls.unknown && !(is_partial && (opens || is_above)))
    add_branch(tree, branch,
               string_format(arena, "unknown: %s", cause_text(tree, frame, calls.unknown)));
}

static void add_parts(Tree *tree, Branch *parent, Frame *frame, size_t within);

static void add_loop(Tree *tree, Branch *parent, Frame *frame, size_t index) {
  Arena *arena = tree->arena;
  const PartReport *part = &frame->parts.items[index];
  const LoopReport *loop = NULL;
  for (size_t i = 0; i < frame->function->loops.count && !loop; i++)
    if (frame->function->loops.items[i].result.site == part->site)
      loop = &frame->function->loops.items[i];
  const char *text = !loop || (!loop_ends(loop) && !bound_may_not_end(part->each))
                         ? string_format(arena, "%s iterations", order_of(tree, frame, part->each))
                     : loop_ends(loop)
                         ? loop_label(arena, loop)
                         : string_format(arena, "no bound: %s",
                                         placed_text(arena, &loop->reason, &loop->location));
  frame->is_done[index] = true;
  add_parts(tree,
            add_branch(tree, parent,
                       string_format(arena, "line %u: loop: %s", part->location.line, text)),
            frame, index);
}

// In the order of the source.
static void add_parts(Tree *tree, Branch *parent, Frame *frame, size_t within) {
  const PartReport *parts = frame->parts.items;
  for (;;) {
    size_t next = SIZE_MAX;
    for (size_t i = 0; i < frame->parts.count; i++)
      if (frame->parents[i] == within && !frame->is_done[i] &&
          (next == SIZE_MAX || parts[i].location.begin < parts[next].location.begin))
        next = i;
    if (next == SIZE_MAX) return;
    (parts[next].callee ? add_calls : add_loop)(tree, parent, frame, next);
  }
}

static void add_function(Tree *tree, Branch *parent, const FunctionReport *function, size_t depth) {
  Arena *arena = tree->arena;
  const ClaimReport *cost = &function->cost;
  Frame frame = frame_of(tree, function, depth);
  name_map_put(arena, &tree->opened, function->id, function);
  name_map_put(arena, &tree->on_path, function->id, function);
  add_parts(tree, parent, &frame, SIZE_MAX);
  name_map_put(arena, &tree->on_path, function->id, tree); // any other value takes it off
  if (function->recurrence)
    add_branch(tree, parent, string_format(arena, "recurrence: %s", function->recurrence));
  for (size_t i = 0; i < cost->glance.gaps.count; i++) {
    Gap gap = cost->glance.gaps.items[i];
    const UnknownReport *unknown = &cost->unknowns.items[gap.first];
    if (is_own_loop(function, unknown) || name_map_get(&frame.told, unknown->result.name)) continue;
    add_branch(
        tree, parent,
        string_format(arena, "unknown %s%s", gap.text, place_text(arena, unknown, function)));
  }
}

static void print_branches(Printer *printer, const Branch *parent, const char *margin) {
  for (size_t i = 0; i < parent->children.count; i++) {
    bool is_last = i + 1 == parent->children.count;
    put(printer, FAINT, string_format(printer->arena, "%s%s", margin, is_last ? "└─ " : "├─ "));
    put(printer, NULL, parent->children.items[i]->text);
    end_line(printer);
    print_branches(printer, parent->children.items[i],
                   string_format(printer->arena, "%s%s", margin, is_last ? "   " : "│  "));
  }
}

void render_trees(FILE *stream, const Report *report, const char *name, bool has_colour) {
  Printer printer = printer_start(stream, has_colour);
  NameMap functions = functions_by_id(printer.arena, report);
  for (size_t i = 0; i < report->functions.count; i++) {
    const FunctionReport *function = &report->functions.items[i];
    if (!function->compiles || strcmp(function->name, name) != 0) continue;
    Tree tree = {printer.arena, report, .functions = functions};
    Branch root = {0};
    print_cost(&printer, function);
    add_function(&tree, &root, function, 0);
    print_branches(&printer, &root, "");
    end_line(&printer);
  }
  print_totals(&printer, report);
  printer_finish(&printer);
}
