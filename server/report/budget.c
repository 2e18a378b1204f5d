// Checks a cost budget against the order that the analysis proved.
#include "../base/lexer.h"
#include "cost_checks.h"
#include "order_names.h"

#include <string.h>

enum { MOST_INPUTS_SHOWN = 8 };

// The variable that a name starts from: `v` for `*v->items` and for `strlen(v->name)`.
static const char *root_of(Arena *arena, const char *name) {
  const char *start = is_word(name, "strlen") || is_word(name, "length") ? strchr(name, '(') : NULL;
  start = start ? start + 1 : name;
  while (*start == '*' || *start == '&' || *start == '(' ||
         strncmp(start, "old(", strlen("old(")) == 0) {
    const char *cast = pointer_cast_end(start);
    start = cast ? cast : *start == 'o' ? start + strlen("old(") : start + 1;
  }
  return string_format(arena, "%.*s", (int)(token_end(start) - start), start);
}

static bool is_unknown(const FunctionReport *function, const char *name) {
  for (size_t i = 0; i < function->cost.unknowns.count; i++)
    if (strcmp(function->cost.unknowns.items[i].result.name, name) == 0) return true;
  return false;
}

// A budget may name more than the order does, such as a member that the function never reads.
static const char *strange_name(const NameTable *names, const FunctionReport *function) {
  Arena *arena = names->logic->arena;
  NameMap roots = {0};
  for (size_t i = 0; i < names->own.count && names->foreign.count; i++)
    name_map_put(arena, &roots, root_of(arena, names->own.items[i].text), names);
  for (size_t i = 0; i < names->foreign.count; i++) {
    const char *name = names->foreign.items[i].text;
    if (cost_callee(arena, name) || strcmp(name, INPUT_LENGTH_NAME) == 0 ||
        is_unknown(function, name) || name_map_get(&roots, root_of(arena, name)))
      continue;
    Text text = {.arena = arena};
    text_print(&text, "`%s` is not an input of `%s`", name, function->name);
    for (size_t k = 0; k < names->own.count && k < MOST_INPUTS_SHOWN; k++)
      text_print(&text, "%s`%s`", k ? ", " : "; it has ", names->own.items[k].text);
    return text_string(&text);
  }
  return NULL;
}

static Bound meaning(void *names, const char *name) { return name_meaning(names, name); }

// A remark may follow the order, if nothing could take it for a part of it.
static const char *read_limit(NameTable *names, const char *text, CostCheck *check, Limit *limit) {
  Arena *arena = names->logic->arena;
  if (!is_word(text, "cost"))
    return "expected `cost` after `summa:`, as in `summa: cost O(n log n)`";
  text += strlen("cost");
  text += strspn(text, " \t");
  ParsedLimit parsed =
      limit_parse(names->logic, budget_create(names->logic->arena, COMPARISON_WORK), text,
                  (Lexicon){meaning, .context = names});
  if (parsed.error)
    return string_format(arena, "%s; a budget looks like `summa: cost O(n log n)`", parsed.error);
  const char *rest = text + parsed.length;
  rest += strspn(rest, " \t");
  if (*rest && !strchr(",;:.", *rest) && strncmp(rest, "--", 2) != 0)
    return string_format(arena, "`%.20s` follows the order; start a remark with a comma", rest);
  check->limit = string_format(arena, "%.*s", (int)parsed.length, text);
  *limit = parsed.limit;
  return NULL;
}

// A model has taken the place of such a cost, and the order does not say which part it is.
static const char *modelled_cost(const NameTable *names) {
  for (size_t i = 0; i < names->foreign.count; i++)
    if (is_modelled_cost(names->logic->arena, names->foreign.items[i].text))
      return names->foreign.items[i].text;
  return NULL;
}

static OrderComparison compare(Logic *logic, const FunctionReport *function, Limit limit) {
  if (!function->cost.value) return ORDER_UNDECIDED;
  OrderComparison comparison = order_compare(logic, budget_create(logic->arena, COMPARISON_WORK),
                                             bound_known_order(logic, function->cost.value), limit);
  return comparison == ORDER_WITHIN && !full_order(function) ? ORDER_UNDECIDED : comparison;
}

CostCheck check_budget(Logic *logic, const char *text, Location location,
                       const FunctionReport *function) {
  Arena *arena = logic->arena;
  NameTable names = name_table(logic, function);
  CostCheck check = cost_check_of(function, NULL, location);
  Limit limit = {0};
  const char *error = read_limit(&names, text, &check, &limit);
  if (!error && !function) error = "it must stand directly over a function's definition";
  const char *strange = error || !function->cost.value ? NULL : strange_name(&names, function);
  if (error || (strange && check.order)) {
    check.outcome = BUDGET_MALFORMED;
    check.message = string_format(arena, "malformed budget: %s", error ? error : strange);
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
  OrderComparison comparison = strange ? ORDER_UNDECIDED : compare(logic, function, limit);
  const char *remark = strange ? string_format(arena, "; also, %s", strange) : "";
  if (comparison == ORDER_EXCEEDS && modelled_cost(&names)) {
    comparison = ORDER_UNDECIDED;
    remark =
        string_format(arena, "; a model of the library has replaced `%s`", modelled_cost(&names));
  }
  bool exceeds = comparison == ORDER_EXCEEDS;
  check.outcome = verdicts[comparison].outcome;
  check.message = string_format(
      arena, "budget `%s` %s: %s%s", check.limit, verdicts[comparison].words,
      exceeds ? excess_clause(logic, function) : cost_clause(arena, function), remark);
  if (exceeds) check.blame = blame_excess(logic, function, limit);
  if (check.outcome == BUDGET_HOLDS) check.blame = (Explanation){0};
  return check;
}
