#include "logic_fixture.h"

#include "summa/order.h"

#include <string.h>

enum { WORK = 200000 };

typedef struct {
  Logic *logic;
  NameMap values;
} Names;

// Names that start with `u` are unsigned, and one that is `loop` is an unknown.
static Bound meaning(void *context, const char *name) {
  Names *names = context;
  Logic *logic = names->logic;
  Bound value = name_map_get(&names->values, name);
  if (value) return value;
  if (strncmp(name, "cost(", strlen("cost(")) == 0)
    value = bound_quantity(
        logic, (Quantity){QUANTITY_EXTERNAL,
                          .name = string_format(logic->arena, "%c", name[strlen("cost(")])});
  else if (strcmp(name, "loop") == 0)
    value = bound_quantity(logic, (Quantity){QUANTITY_ITERATIONS, .name = "line 4"});
  else
    value = bound_size(logic, term_fresh(logic, (Origin){ORIGIN_VARIABLE, name, .site = IR_NONE},
                                         *name == 'u' ? range_from(rational(0)) : (Range){0}));
  name_map_put(logic->arena, &names->values, name, value);
  return value;
}

static ParsedLimit parse(Names *names, Budget *budget, const char *sum) {
  return limit_parse(names->logic, budget, string_format(names->logic->arena, "O(%s)", sum),
                     (Lexicon){meaning, .context = names});
}

static Limit limit_of(Names *names, const char *sum) {
  ParsedLimit parsed = parse(names, budget_create(names->logic->arena, WORK), sum);
  if (parsed.error) fail_msg("%s: %s", sum, parsed.error);
  return parsed.limit;
}

static void orders_are_compared(void **state) {
  static const struct {
    const char *order, *limit;
    OrderComparison expected;
  } cases[] = {
      {"n * m", "n^2 + m^2", ORDER_WITHIN},
      {"n * m", "n^2 + m^1.9", ORDER_UNDECIDED},
      {"n * m", "n^2 + m", ORDER_EXCEEDS},
      {"n", "min(n^2, n * m)", ORDER_WITHIN},
      {"n", "min(n^2, m)", ORDER_EXCEEDS},
      {"n - m", "|n| + |m|", ORDER_WITHIN},
      {"n - m", "n + m", ORDER_UNDECIDED},
      {"n - m - u", "n - m", ORDER_WITHIN},
      {"n - m - k", "n - m", ORDER_UNDECIDED},
      {"n - m", "2n - 2m + 7", ORDER_WITHIN},
      {"n", "-n", ORDER_EXCEEDS},
      {"n", "|n| - m", ORDER_EXCEEDS},
      {"n", "n log n - m^2", ORDER_EXCEEDS},
      {"n", "n log n - n", ORDER_UNDECIDED},
      {"n^3", "(n + m)^40", ORDER_WITHIN},
      {"log n", "log log n", ORDER_EXCEEDS},
      {"2^n", "2^(n / 2)", ORDER_EXCEEDS},
      {"4^n", "2^(2n - 1)", ORDER_WITHIN},
      {"n * 2^n", "2^n", ORDER_EXCEEDS},
      {"n * 2^n", "2^(n + sqrt(n))", ORDER_UNDECIDED},
      {"3^n", "n^n", ORDER_UNDECIDED},
      {"m", "n^n", ORDER_EXCEEDS},
      {"n * cost(f)", "n", ORDER_UNDECIDED},
      {"n * loop", "log n", ORDER_EXCEEDS},
  };
  Names names = {.logic = *state};
  for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
    Bound order = bound_order(*state, limit_of(&names, cases[i].order).bound);
    OrderComparison comparison = order_compare(*state, budget_create(names.logic->arena, WORK),
                                               order, limit_of(&names, cases[i].limit));
    if (comparison != cases[i].expected)
      fail_msg("%s against %s gives %d", cases[i].order, cases[i].limit, comparison);
  }
}

static void an_order_has_no_dominated_product(void **state) {
  static const char *const cases[][2] = {
      {"cost(f) + n * cost(f)", "O(n * cost(f))"},
      {"n + m + log(n + m)", "O(n + m)"},
      {"n + log(n + m)", "O(n + log(n + m))"},
      {"n + min(n, m)", "O(n)"},
      {"n * loop + min(n, m) * loop + min(k, m)", "O(n * iterations(line 4) + min(m, k))"},
      {"n^2 + n * m + m^2", "O(n^2 + m^2)"},
      {"n^2 + n * m", "O(n^2 + n * m)"},
      {"n + (n - u)", "O(n)"},
      {"n + (n - m)", "O(n + (n - m))"},
      {"(n - m) + (n - m - u)", "O(n - m)"},
      {"2^n + n^3 + 3^n", "O(3^n)"},
      {"cost(f) log n", "O(log(n) * cost(f))"},
      {"loop * (n + m + cost(f)) + k + cost(g)",
       "O((n + m + cost(f)) * iterations(line 4) + k + cost(g))"},
  };
  Names names = {.logic = *state};
  for (size_t i = 0; i < sizeof cases / sizeof *cases; i++)
    assert_string_equal(order_string(*state, limit_of(&names, cases[i][0]).bound), cases[i][1]);
}

// Each step doubles the cases of a proof, or the length of the limit.
static void work_is_bounded_and_running_out_proves_nothing(void **state) {
  Logic *logic = *state;
  Names names = {.logic = logic};
  Text minima = {.arena = logic->arena}, sums = {.arena = logic->arena};
  for (int i = 0; i < 200; i++) {
    text_print(&minima, "min(n * a%d, n * b%d) + ", i, i);
    text_print(&sums, "(a%d + b%d) ", i, i);
  }
  text_append(&minima, "1");
  Bound square = limit_of(&names, "n^2").bound;
  const char *texts[] = {text_string(&minima), text_string(&sums)};
  for (size_t i = 0; i < 2; i++) {
    Budget *budget = budget_create(logic->arena, WORK);
    ParsedLimit parsed = parse(&names, budget, texts[i]);
    assert_true(parsed.error || order_compare(logic, budget, square, parsed.limit) != ORDER_WITHIN);
    assert_true(budget_left(budget) > -WORK);
  }
  for (int64_t work = 0; work < 200; work++)
    assert_false(order_is_within(logic, budget_create(logic->arena, work), square,
                                 limit_of(&names, "n * m")));
}

int main(void) {
  const struct CMUnitTest tests[] = {
      logic_test(orders_are_compared),
      logic_test(an_order_has_no_dominated_product),
      logic_test(work_is_bounded_and_running_out_proves_nothing),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
