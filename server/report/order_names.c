#include "order_names.h"

#include "summa/memory.h"

#include <string.h>

enum { DEEPEST = 64 };

// As reports space the arguments of `length`.
static const char *without_blanks(Arena *arena, const char *name) {
  Text text = {.arena = arena};
  for (; *name; name++) {
    if (*name != ' ' && *name != '\t') text_append_bytes(&text, name, 1);
    if (*name == ',') text_append(&text, " ");
  }
  return text_string(&text);
}

// `p->len` for `((struct list *)old(p))->len`.
static const char *without_casts(Arena *arena, const char *name) {
  Text text = {.arena = arena};
  bool is_dropped[DEEPEST];
  size_t depth = 0;
  for (const char *at = name; *at; at++) {
    bool starts_word = at == name || !is_name_character(at[-1]);
    bool is_old = starts_word && strncmp(at, "old(", strlen("old(")) == 0;
    if (starts_word && pointer_cast_end(at)) {
      at = pointer_cast_end(at) - 1;
      continue;
    }
    if (is_old) at += strlen("old");
    if (*at == '(') {
      if (depth == DEEPEST) return name;
      is_dropped[depth] = is_old || (starts_word && pointer_cast_end(at + 1));
      if (is_dropped[depth++]) continue;
    }
    bool closes = *at == ')' && depth > 0;
    depth -= closes;
    if (!closes || !is_dropped[depth]) text_append_bytes(&text, at, 1);
  }
  return text_string(&text);
}

// An element is written as `*p+2`, which is what is left of a byte at an offset. The offset of
// anything wider is no index. A member behind `&s` is one of `s`.
static const char *plain_name(Arena *arena, const char *name) {
  const char *plain = without_blanks(arena, without_casts(arena, name));
  const char *index = strrchr(plain, '[');
  const char *arrow = strstr(plain, "->");
  if (*plain == '&' && arrow)
    return string_format(arena, "%.*s.%s", (int)(arrow - plain - 1), plain + 1, arrow + 2);
  if (strstr(name, ")((char *)") && !strstr(name, "int8_t *)((char *)")) return name;
  if (!index || strcmp(index + 1 + strspn(index + 1, "-0123456789"), "]") != 0) return plain;
  int digits = strcmp(index, "[0]") == 0 ? 0 : (int)strlen(index) - 2;
  return string_format(arena, "*%.*s%s%.*s", (int)(index - plain), plain,
                       digits && index[1] != '-' ? "+" : "", digits, index + 1);
}

static void add_own(NameTable *table, const char *text, Bound value) {
  Arena *arena = table->logic->arena;
  const char *exact = without_blanks(arena, text), *plain = plain_name(arena, text);
  if (name_map_get(&table->exact, exact)) return;
  vector_push(arena, &table->own, (OrderName){text, value});
  name_map_put(arena, &table->exact, exact, value);
  if (!name_map_get(&table->plain, plain)) name_map_put(arena, &table->plain, plain, value);
}

static void add_symbol(NameTable *table, const Symbol *symbol) {
  if (symbol && symbol->origin.text)
    add_own(table, symbol->origin.text,
            bound_of_factor(table->logic, (Factor){FACTOR_SIZE, .size = symbol->term}));
}

// Of two inputs that are spelled alike, the name means the one that the cost has.
NameTable name_table(Logic *logic, const FunctionReport *function) {
  NameTable table = {.logic = logic};
  if (!function) return table;
  Bound cost = function->cost.value ? function->cost.value : bound_integer(logic, 0);
  for (size_t i = 0; i < function->inputs.count; i++)
    add_symbol(&table, term_symbol(logic, function->inputs.items[i]));
  Symbols used =
      survey_of_bound(logic, &(struct BoundNode){cost->count, .products = cost->products}).symbols;
  for (size_t i = 0; i < used.count; i++)
    if (used.items[i]->origin.text)
      name_map_put(logic->arena, &table.exact,
                   without_blanks(logic->arena, used.items[i]->origin.text),
                   bound_of_factor(logic, (Factor){FACTOR_SIZE, .size = used.items[i]->term}));
  Quantities quantities = bound_quantities(logic, cost);
  for (size_t i = 0; i < quantities.count; i++)
    if (quantities.items[i]->kind == QUANTITY_EXTERNAL)
      add_own(&table, quantity_string(logic, quantities.items[i]),
              bound_quantity(logic, *quantities.items[i]));
  return table;
}

const char *cost_callee(Arena *arena, const char *name) {
  size_t opening = strlen("cost(");
  if (strncmp(name, "cost(", opening) != 0 || !name[opening]) return NULL;
  return string_format(arena, "%.*s", (int)(strlen(name) - opening - 1), name + opening);
}

bool is_modelled_cost(Arena *arena, const char *name) {
  const char *callee = cost_callee(arena, name);
  return callee && library_has_model(callee);
}

Bound name_meaning(NameTable *table, const char *name) {
  Logic *logic = table->logic;
  const char *exact = without_blanks(logic->arena, name);
  Bound value = name_map_get(&table->exact, exact);
  if (!value) value = name_map_get(&table->plain, plain_name(logic->arena, name));
  if (value) return value;
  const char *callee = cost_callee(logic->arena, exact);
  value = callee ? bound_quantity(logic, (Quantity){QUANTITY_EXTERNAL, .name = callee})
                 : bound_size(logic, term_auxiliary(logic));
  name_map_put(logic->arena, &table->exact, exact, value);
  vector_push(logic->arena, &table->foreign, (OrderName){strstr(name, "*)") ? name : exact, value});
  return value;
}
