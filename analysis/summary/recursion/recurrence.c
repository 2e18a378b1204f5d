// A recursion's recurrence as a textbook would write it.
#include "tree.h"

#include <string.h>

enum { MAX_SHOWN_FANS = 3, MAX_SHOWN_PARTS = 4 };

typedef struct {
  const Tree *tree;
  Arena *arena;
  const char *letter; // for the size
  Rational unit;      // of the size: a difference of pointers is shown in elements
} Writing;

static const char *function_letter(const Writing *writing, size_t member) {
  const Component *component = writing->tree->component;
  if (component->count == 1) return "T";
  return string_format(writing->arena, "T_%s", component->members[member].model->function->name);
}

static const char *shrunk_size(const Writing *writing, Shrink shrink) {
  Arena *arena = writing->arena;
  if (rational_sign(shrink.decrement) == 0) return writing->letter;
  if (rational_sign(shrink.ratio) == 0) return "0";
  if (rational_is(shrink.ratio, 1))
    return string_format(
        arena, "%s - %s", writing->letter,
        rational_string(arena, rational_divide(arena, shrink.decrement, writing->unit)));
  Rational below = rational_denominator(arena, shrink.ratio);
  Rational above = rational_multiply(arena, shrink.ratio, below);
  return string_format(arena, "%s%s/%s", rational_is(above, 1) ? "" : rational_string(arena, above),
                       writing->letter, rational_string(arena, below));
}

static const char *call_text(const Writing *writing, size_t step) {
  const Tree *tree = writing->tree;
  return string_format(writing->arena, "%s(%s)",
                       function_letter(writing, tree->component->steps.items[step].callee),
                       shrunk_size(writing, tree->measure.shrinks[step]));
}

// Equal calls are counted together.
static const char *fan_text(const Writing *writing, Fan fan) {
  Arena *arena = writing->arena;
  size_t count = writing->tree->component->steps.count;
  Rational *left = arena_copy(arena, fan.counts, count * sizeof *left);
  Text text = {.arena = arena};
  for (size_t i = 0; i < count; i++) {
    if (rational_sign(left[i]) == 0) continue;
    const char *call = call_text(writing, i);
    for (size_t j = i + 1; j < count; j++)
      if (rational_sign(left[j]) != 0 && strcmp(call, call_text(writing, j)) == 0) {
        left[i] = rational_add(arena, left[i], left[j]);
        left[j] = rational(0);
      }
    if (text.length) text_append(&text, " + ");
    if (!rational_is(left[i], 1)) text_print(&text, "%s ", rational_string(arena, left[i]));
    text_append(&text, call);
  }
  return text_string(&text);
}

static const char *calls_by_fans(const Writing *writing, size_t member) {
  Strings sums = {0};
  for (size_t i = 0; i < writing->tree->fans.count; i++) {
    if (writing->tree->fans.items[i].member != member) continue;
    const char *sum = fan_text(writing, writing->tree->fans.items[i]);
    bool is_new = *sum;
    for (size_t j = 0; j < sums.count; j++) is_new &= strcmp(sum, sums.items[j]) != 0;
    if (is_new) vector_push(writing->arena, &sums, sum);
  }
  if (sums.count == 0 || sums.count > MAX_SHOWN_FANS) return NULL;
  if (sums.count == 1) return sums.items[0];
  Text text = {.arena = writing->arena};
  for (size_t i = 0; i < sums.count; i++) text_print(&text, i ? ", %s" : "max(%s", sums.items[i]);
  text_append(&text, ")");
  return text_string(&text);
}

// Without its constant, unless it counts up to that, and without the clamp at 0.
static const char *size_text(Logic *logic, Term size) {
  static const char clamp[] = "max(0, ";
  Polynomial varying = polynomial_variable_part(size->polynomial);
  for (size_t i = 0; i < varying.count; i++)
    if (rational_sign(varying.summands[i].coefficient) > 0) size = term_of(logic, varying);
  const char *text = bound_string(logic, bound_size(logic, size));
  if (strncmp(text, clamp, sizeof clamp - 1) != 0) return text;
  return string_format(logic->arena, "%.*s", (int)(strlen(text) - sizeof clamp),
                       text + sizeof clamp - 1);
}

static Rational size_unit(const Member *member, Term size) {
  const FunctionModel *model = member->model;
  Survey survey = survey_of_term(model->logic, size);
  for (size_t i = 0; i < member->inputs.count; i++) {
    IrVariable input = model->function->variables.items[model->promoted->inputs.items[i]];
    if (input.type.kind == IR_POINTER && survey_has(&survey, member->inputs.items[i]))
      return rational(input.stride);
  }
  return rational(1);
}

// "n1 + n2", with each between `before` and `after`, for as many as one call makes.
static const char *parts_text(const Writing *writing, const char *before, const char *after) {
  const Tree *tree = writing->tree;
  Rational *ones = arena_array(writing->arena, Rational, tree->component->steps.count);
  for (size_t i = 0; i < tree->component->steps.count; i++) ones[i] = rational(1);
  int64_t count = 0;
  rational_to_int(widest_fan(tree->component, tree->fans, ones), &count);
  bool is_listed = count > 0 && count <= MAX_SHOWN_PARTS;
  Text text = {.arena = writing->arena};
  for (int part = 1; part <= (is_listed ? count : 2); part++)
    text_print(&text, "%s%s%s%d%s", part > 1 ? " + " : "", before, writing->letter, part, after);
  if (!is_listed) text_append(&text, " + ...");
  return text_string(&text);
}

static const char *free_letter(const Member *member, const char *size) {
  static const char *const letters[] = {"n", "m", "k", "s", "N"};
  enum { LETTERS = sizeof letters / sizeof *letters };
  for (size_t at = 0; at + 1 < LETTERS; at++) {
    bool is_taken = false;
    for (size_t i = 0; i < member->inputs.count; i++) {
      const char *name = term_symbol(member->model->logic, member->inputs.items[i])->origin.text;
      is_taken |= name && strcmp(name, letters[at]) == 0;
    }
    if (!is_taken || strcmp(size, letters[at]) == 0) return letters[at];
  }
  return letters[LETTERS - 1];
}

const char *recurrence_text(const Tree *tree, size_t member, Bound frame) {
  Logic *logic = tree->logic;
  Arena *arena = logic->arena;
  if (!tree->measure.sizes || !bound_is_full(frame)) return NULL;
  const Member *owner = &tree->component->members[member];
  const char *size = size_text(logic, tree->measure.sizes[member]);
  Writing writing = {tree, arena, free_letter(owner, size),
                     size_unit(owner, tree->measure.sizes[member])};
  const char *calls = tree->shares == SHARES_UNKNOWN ? calls_by_fans(&writing, member) : NULL;
  if (!calls && tree->shares == SHARES_UNKNOWN) return NULL;

  Substitution named = {.logic = logic};
  Range natural = range_from(rational(0));
  substitution_bind(
      &named, tree->size,
      term_fresh(logic, (Origin){ORIGIN_VARIABLE, writing.letter, .site = IR_NONE}, natural));
  substitution_bind(&named, tree->paid,
                    term_fresh(logic, (Origin){ORIGIN_VARIABLE, "j", .site = IR_NONE}, natural));
  Text text = {.arena = arena};
  text_print(&text, "%s(%s) = %s + %s", calls ? function_letter(&writing, member) : "T",
             writing.letter, calls ? calls : parts_text(&writing, "T(", ")"),
             order_string(logic, bound_substitute(&named, frame)));
  bool is_named = strcmp(size, writing.letter) == 0;
  if (!is_named) text_print(&text, ", where %s = %s", writing.letter, size);
  if (!calls)
    text_print(&text, "%s %s%s %s %s", is_named ? ", where" : " and", parts_text(&writing, "", ""),
               tree->shares == SHARES_PAY ? " + j" : "",
               tree->shares == SHARES_BELOW ? "<" : "<=", writing.letter);
  return text_string(&text);
}
