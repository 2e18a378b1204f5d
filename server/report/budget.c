// Checks a cost budget against the order that the analysis proved.
#include "../base/lexer.h"
#include "../budgets/order.h"
#include "cost_checks.h"

#include <string.h>

enum { MOST_INPUTS_SHOWN = 8 };

// The variable that a name starts from: `v` for `*v->items` and for `strlen(v->name)`.
static const char *root_of(Arena *arena, const char *name) {
  const char *start = is_word(name, "strlen") || is_word(name, "length") ? strchr(name, '(') : NULL;
  if (!start) start = name;
  start += strspn(start, "*(");
  return string_format(arena, "%.*s", (int)(token_end(start) - start), start);
}

// A budget may name more than the order does, such as a member that the function never reads.
static bool is_known(Arena *arena, const char *name, Strings known) {
  const char *root = root_of(arena, name);
  if (strncmp(name, "cost(", strlen("cost(")) == 0 || strcmp(name, "length(input)") == 0)
    return true;
  for (size_t i = 0; i < known.count; i++)
    if (strcmp(root, root_of(arena, known.items[i])) == 0) return true;
  return false;
}

static const char *strange_name(Arena *arena, const FunctionReport *function, Inputs inputs,
                                Order limit, Order order) {
  Strings names = {0}, known = {0};
  order_names(arena, limit, &names);
  for (size_t i = 0; i < inputs.count; i++) vector_push(arena, &known, inputs.items[i].name);
  order_names(arena, order, &known);
  for (size_t i = 0; i < names.count; i++) {
    if (is_known(arena, names.items[i], known)) continue;
    Text text = {.arena = arena};
    text_print(&text, "`%s` is not an input of `%s`", names.items[i], function->name);
    for (size_t k = 0; k < known.count && k < MOST_INPUTS_SHOWN; k++)
      text_print(&text, "%s`%s`", k ? ", " : "; it has ", known.items[k]);
    return text_string(&text);
  }
  return NULL;
}

// A remark may follow the order, if nothing could take it for a part of it.
static const char *read_limit(Arena *arena, const char *text, CostCheck *check, Order *limit) {
  if (!is_word(text, "cost"))
    return "expected `cost` after `summa:`, as in `summa: cost O(n log n)`";
  text += strlen("cost");
  text += strspn(text, " \t");
  ParsedOrder parsed = order_parse(arena, text, (Renaming){0});
  if (parsed.error)
    return string_format(arena, "%s; a budget looks like `summa: cost O(n log n)`", parsed.error);
  const char *rest = text + parsed.length;
  rest += strspn(rest, " \t");
  if (*rest && !strchr(",;:.", *rest) && strncmp(rest, "--", 2) != 0)
    return string_format(arena, "`%.20s` follows the order; start a remark with a comma", rest);
  check->limit = string_format(arena, "%.*s", (int)parsed.length, text);
  *limit = parsed.order;
  return NULL;
}

CostCheck check_budget(Logic *logic, const char *text, Location location,
                       const FunctionReport *function) {
  Arena *arena = logic->arena;
  Inputs inputs = function ? inputs_of(logic, function->inputs) : (Inputs){0};
  CostCheck check = cost_check_of(function, NULL, location);
  Order limit = {0};
  ParsedOrder own = order_parse(arena, check.order ? check.order : "", (Renaming){0});
  const char *error = read_limit(arena, text, &check, &limit);
  if (!error && !function) error = "it must stand directly over a function's definition";
  if (!error && check.order) error = strange_name(arena, function, inputs, limit, own.order);
  if (error) {
    check.outcome = BUDGET_MALFORMED;
    check.message = string_format(arena, "malformed budget: %s", error);
    check.blame = (Explanation){0};
    return check;
  }
  static const struct {
    CostOutcome outcome;
    const char *words;
  } verdicts[] = {
      [ORDER_WITHIN] = {BUDGET_HOLDS, "holds"},
      [ORDER_EXCEEDS] = {BUDGET_BROKEN, "is broken"},
      [ORDER_UNDECIDED] = {BUDGET_UNKNOWN, "cannot be shown"},
  };
  OrderComparison comparison =
      own.error ? ORDER_UNDECIDED : order_compare(arena, own.order, limit, inputs);
  check.outcome = verdicts[comparison].outcome;
  check.message = string_format(arena, "budget `%s` %s: %s", check.limit,
                                verdicts[comparison].words, cost_clause(arena, function));
  if (check.outcome == BUDGET_HOLDS) check.blame = (Explanation){0};
  return check;
}
