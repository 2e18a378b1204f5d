// Orders that fit on a line. A bound grows with each of its leaves, so several leaves may give way
// to one name for the greatest of them, and the order is then no less than it was.
#include "summa/explain.h"

#include <string.h>

enum { SHORT_NAME = 6 };

// The ways to shorten an order, from the one that hides least.
enum {
  FOLD_EXTERNALS = 1 << 0, // cost(3 externals)
  JOIN_PLACES = 1 << 1,    // one name for a value at all its places
  LAST_MEMBERS = 1 << 2,   // `size` for `((array_t *)json)->size`
  FOLD_CALLEES = 1 << 3,   // cost(4 callees)
  FOLD_LOOPS = 1 << 4,     // iterations
  LETTERS = 1 << 5,        // for the names that are still long
  FOLD_CALLS = 1 << 6,     // cost(a call), for callees and externals alike
  ONE_SIZE = 1 << 7,       // one letter for all sizes and values
  ONE_LETTER = 1 << 8,     // and for all else
};
typedef unsigned Ways;

// A quantity of the order, whose sizes have been made values.
typedef struct {
  QuantityKind kind;
  const Quantity *quantity;
  const char *text;   // as the order writes it
  const char *family; // the same for one value at all its places
  Quantity stand_in;
} Leaf;

typedef struct {
  Logic *logic;
  Terms inputs;
  VECTOR(Leaf) leaves;
  NameMap symbols; // for the names of stand-ins
} Abbreviator;

// As in an order, -x stands for the magnitude of x.
static const char *size_text(Logic *logic, Term size) {
  Polynomial polynomial = size->polynomial;
  if (polynomial.count != 1 || rational_sign(polynomial.summands[0].coefficient) > 0)
    return term_string(logic, size);
  return string_format(logic->arena, "|%s|", term_string(logic, term_negate(logic, size)));
}

static Bound as_quantity(void *logic, Term size) {
  return bound_quantity(logic, (Quantity){QUANTITY_VALUE, .name = size_text(logic, size)});
}

static const char *without_primes(Arena *arena, const char *name) {
  size_t length = strlen(name);
  while (length && name[length - 1] == '\'') length--;
  return string_format(arena, "%.*s", (int)length, name);
}

static void find_leaves(Abbreviator *abbreviator, Bound order) {
  Logic *logic = abbreviator->logic;
  Quantities quantities = bound_quantities(logic, order);
  for (size_t i = 0; i < quantities.count; i++) {
    const Quantity *quantity = quantities.items[i];
    vector_push(logic->arena, &abbreviator->leaves,
                (Leaf){quantity->kind, quantity, quantity_string(logic, quantity),
                       .family = without_primes(logic->arena, quantity->name)});
  }
}

// "strlen(name)" of "strlen(entry->key.name)". An expression stays as it is.
static const char *last_member(Arena *arena, const char *name) {
  size_t end = strlen(name), opening = 0;
  while (is_name_character(name[opening])) opening++;
  bool is_call = opening && name[opening] == '(' && name[end - 1] == ')';
  int depth = is_call ? -1 : 0;
  for (const char *at = name; *at; at++) {
    depth += (*at == '(' || *at == '[') - (*at == ')' || *at == ']');
    if (*at == ' ' && depth == 0) return name;
  }
  size_t begin = end -= is_call;
  while (begin && is_name_character(name[begin - 1])) begin--;
  if (begin == end || begin == 0 || (name[begin - 1] != '>' && name[begin - 1] != '.')) return name;
  return string_format(arena, "%.*s%s", is_call ? (int)opening + 1 : 0, name, name + begin);
}

// Whether a reader could take the name for anything but `leaf`, which may be null.
static bool is_ambiguous(const Abbreviator *abbreviator, const Leaf *leaf, const char *name) {
  Logic *logic = abbreviator->logic;
  for (size_t i = 0; i < abbreviator->inputs.count; i++)
    if (strcmp(term_string(logic, abbreviator->inputs.items[i]), name) == 0) return true;
  for (size_t i = 0; i < abbreviator->leaves.count; i++) {
    const Leaf *other = &abbreviator->leaves.items[i];
    if (other->kind != QUANTITY_VALUE || (leaf && strcmp(other->family, leaf->family) == 0))
      continue;
    if (strcmp(last_member(logic->arena, other->family), name) == 0 ||
        (other->stand_in.name && strcmp(other->stand_in.name, name) == 0))
      return true;
  }
  return false;
}

static const char *free_letter(const Abbreviator *abbreviator) {
  static const char letters[] = "nmkpqrst";
  Arena *arena = abbreviator->logic->arena;
  for (size_t i = 0;; i++) {
    const char *name = i < strlen(letters) ? string_format(arena, "%c", letters[i])
                                           : string_format(arena, "n%zu", i);
    if (!is_ambiguous(abbreviator, NULL, name)) return name;
  }
}

static const char *value_name(const Abbreviator *abbreviator, const Leaf *leaf, Ways ways) {
  bool is_shared = false;
  for (size_t i = 0; i < abbreviator->leaves.count; i++) {
    const Leaf *other = &abbreviator->leaves.items[i];
    if (other == leaf || other->kind != QUANTITY_VALUE || strcmp(other->family, leaf->family) != 0)
      continue;
    if (ways & JOIN_PLACES && other->stand_in.name) return other->stand_in.name;
    is_shared = true;
  }
  const char *name = is_shared && ways & JOIN_PLACES ? leaf->family : leaf->text;
  const char *member = last_member(abbreviator->logic->arena, leaf->family);
  if (ways & LAST_MEMBERS && (!is_shared || ways & JOIN_PLACES) && member != leaf->family &&
      !is_ambiguous(abbreviator, leaf, member))
    name = member;
  return ways & LETTERS && strlen(name) > SHORT_NAME ? free_letter(abbreviator) : name;
}

static Quantity cost_stand_in(const Abbreviator *abbreviator, const Leaf *leaf, Ways ways) {
  if (ways & FOLD_CALLS) return (Quantity){QUANTITY_CALLEE, .name = "a call"};
  bool is_external = leaf->kind == QUANTITY_EXTERNAL;
  size_t count = 0;
  for (size_t i = 0; i < abbreviator->leaves.count; i++)
    count += abbreviator->leaves.items[i].kind == leaf->kind;
  if (count < 2 || !(ways & (is_external ? FOLD_EXTERNALS : FOLD_CALLEES))) return *leaf->quantity;
  return (Quantity){leaf->kind, .name = string_format(abbreviator->logic->arena, "%zu %s", count,
                                                      is_external ? "externals" : "callees")};
}

static void choose_stand_ins(Abbreviator *abbreviator, Ways ways) {
  for (size_t i = 0; i < abbreviator->leaves.count; i++)
    abbreviator->leaves.items[i].stand_in = (Quantity){0};
  Quantity letter = {QUANTITY_VALUE, .name = free_letter(abbreviator)};
  Quantity loops = {QUANTITY_VALUE, .name = "iterations"};
  if (is_ambiguous(abbreviator, NULL, loops.name)) ways &= ~(Ways)FOLD_LOOPS;
  for (size_t i = 0; i < abbreviator->leaves.count; i++) {
    Leaf *leaf = &abbreviator->leaves.items[i];
    if (ways & ONE_LETTER || (ways & ONE_SIZE && leaf->kind == QUANTITY_VALUE))
      leaf->stand_in = letter;
    else if (leaf->kind == QUANTITY_VALUE)
      leaf->stand_in = (Quantity){QUANTITY_VALUE, .name = value_name(abbreviator, leaf, ways)};
    else if (leaf->kind == QUANTITY_ITERATIONS)
      leaf->stand_in = ways & FOLD_LOOPS ? loops : *leaf->quantity;
    else
      leaf->stand_in = cost_stand_in(abbreviator, leaf, ways);
  }
}

// A value with a plain name becomes a size, so that it is written before the costs.
static Bound bound_of_stand_in(Abbreviator *abbreviator, Quantity stand_in) {
  Logic *logic = abbreviator->logic;
  if (stand_in.kind != QUANTITY_VALUE || strchr(stand_in.name, ' '))
    return bound_quantity(logic, stand_in);
  Term symbol = name_map_get(&abbreviator->symbols, stand_in.name);
  if (!symbol) {
    symbol =
        term_fresh(logic, (Origin){ORIGIN_VARIABLE, stand_in.name, .site = IR_NONE}, (Range){0});
    name_map_put(logic->arena, &abbreviator->symbols, stand_in.name, symbol);
  }
  return bound_size(logic, symbol);
}

static Bound stand_in_for(void *context, const Quantity *quantity) {
  Abbreviator *abbreviator = context;
  const Leaf *leaf = abbreviator->leaves.items;
  while (quantity_compare(leaf->quantity, quantity) != 0) leaf++;
  return bound_of_stand_in(abbreviator, leaf->stand_in);
}

// What each name stands for, unless that is just what it says.
static Abbreviations abbreviations_of(const Abbreviator *abbreviator) {
  Arena *arena = abbreviator->logic->arena;
  Abbreviations all = {0}, needed = {0};
  NameMap is_needed = {0};
  for (size_t i = 0; i < abbreviator->leaves.count; i++) {
    const Leaf *leaf = &abbreviator->leaves.items[i];
    const char *name = quantity_string(abbreviator->logic, &leaf->stand_in);
    size_t at = 0;
    while (at < all.count && strcmp(all.items[at].name, name) != 0) at++;
    if (at == all.count)
      vector_push(arena, &all, (Abbreviation){name, .is_call = quantity_is_cost(&leaf->stand_in)});
    Abbreviation *each = &all.items[at];
    const char *meaning = each->is_call                  ? leaf->quantity->name
                          : leaf->kind == QUANTITY_VALUE ? leaf->family
                                                         : leaf->text;
    bool is_new = true;
    for (size_t j = 0; j < each->meanings.count; j++)
      is_new &= strcmp(each->meanings.items[j], meaning) != 0;
    if (is_new) vector_push(arena, &each->meanings, meaning);
    each->count++;
    if (each->count > 1 || strcmp(name, leaf->text) != 0)
      name_map_put(arena, &is_needed, name, name);
  }
  for (size_t i = 0; i < all.count; i++)
    if (name_map_get(&is_needed, all.items[i].name)) vector_push(arena, &needed, all.items[i]);
  return needed;
}

// Null if it does not fit.
static const char *shortened(Abbreviator *abbreviator, Bound order, Ways ways, size_t room) {
  Logic *logic = abbreviator->logic;
  choose_stand_ins(abbreviator, ways);
  Bound shorter = bound_map_quantities(logic, order, stand_in_for, abbreviator);
  const char *text = shorter->failure ? NULL : order_string(logic, shorter);
  return text && strlen(text) <= room ? text : NULL;
}

// Takes one way after another until the order fits, and then gives back those that it can.
ShortOrder short_order(Logic *logic, Bound bound, Terms inputs, size_t room) {
  const char *text = order_string(logic, bound);
  if (strlen(text) <= room) return (ShortOrder){.text = text};
  Bound order = bound_map(logic, bound_order(logic, bound), as_quantity, logic);
  if (order->failure) return (ShortOrder){0};
  Abbreviator abbreviator = {logic, .inputs = inputs};
  find_leaves(&abbreviator, order);
  Ways ways = FOLD_EXTERNALS, last = FOLD_EXTERNALS;
  while (!shortened(&abbreviator, order, ways, room)) {
    if (last == ONE_LETTER) return (ShortOrder){0};
    last <<= 1;
    ways |= last;
  }
  for (Ways way = last >> 1; way && last != ONE_LETTER; way >>= 1)
    if (shortened(&abbreviator, order, ways & ~way, room)) ways &= ~way;
  text = shortened(&abbreviator, order, ways, room);
  return (ShortOrder){text, abbreviations_of(&abbreviator)};
}

const char *abbreviation_text(Arena *arena, const Abbreviation *abbreviation) {
  const char *name = abbreviation->name;
  Strings meanings = abbreviation->meanings;
  const char *list = names_text(arena, meanings, " and ");
  if (abbreviation->is_call)
    return string_format(arena, "`%s` is the dearest call of %s", name,
                         names_text(arena, meanings, " or "));
  if (meanings.count > 1)
    return string_format(arena, "`%s` is the %s of %s", name,
                         meanings.count > 2 ? "greatest" : "greater", list);
  if (strcmp(name, meanings.items[0]) == 0)
    return string_format(arena, "`%s` is taken where it is greatest", name);
  return string_format(arena, "`%s` is %s%s", name, list,
                       abbreviation->count > 1 ? " where that is greatest" : "");
}
