#include "policy.h"

enum {
  SMALL_FUNCTION = 120,
  SMALL_RECURSION = 400,
  LEAST_SHARE = 5,
  WORK_PER_QUERY = 100000,
  WORK_PER_QUERY_ON_BOUNDS = 6000,
};

static const MethodSet FIRST_METHODS = METHOD_BIT(METHOD_CONTEXT) | METHOD_BIT(METHOD_GUARDS) |
                                       METHOD_BIT(METHOD_RECURRENCES) | METHOD_BIT(METHOD_RANKING) |
                                       METHOD_BIT(METHOD_AMORTIZATION);

// At the usual effort, and for a small function. A whole program is analysed once and not on every
// save, and has one root where a project has many, so some tasks get more there.
static const struct {
  int64_t usual, whole_program;
} amounts[TASK_COUNT] = {
    [TASK_FUNCTION] = {1200000, 7200000},
    [TASK_FOR_CALLERS] = {40000, 1600000},
    [TASK_FOR_COSTS] = {300000, 300000},
    [TASK_MODES] = {500000, 500000},
    [TASK_SAMPLES] = {60000, 60000},
    [TASK_LEAST_CHECK] = {20000, 20000},
    [TASK_HORN_CHECK] = {300000, 1500000},
    [TASK_HINT] = {30000, 200000},
    [TASK_EXPORT] = {30000, 30000},
    [TASK_BOUNDS] = {700000, 700000},
    [TASK_NAMES] = {200000, 200000},
    [TASK_BILL] = {350000, 350000},
    [TASK_DESCRIPTION] = {120000, 120000},
    [TASK_SCENE] = {30000, 30000},
    [TASK_LOGARITHM] = {45000, 45000},
    [TASK_LOGARITHMS] = {90000, 90000},
    [TASK_REPEATS] = {20000, 20000},
    [TASK_RELATIONS] = {400000, 2400000},
    [TASK_NESTED_CHECKS] = {200000, 1200000},
    [TASK_ARGUMENTS] = {500000, 500000},
    [TASK_TREES] = {500000, 500000},
    [TASK_PARTIAL_TREES] = {100000, 100000},
    [TASK_TRIALS] = {120000, 120000},
    [TASK_EXPLORING] = {400000, 20000000},
    [TASK_FOLLOWING_HINTS] = {400000, 10000000},
    [TASK_SHRINKING] = {200000, 5000000},
    [TASK_OPENING] = {1000000, 80000000},
    [TASK_PATIENCE] = {400, 5000},
};

static int64_t scaled(const Options *options, int64_t work) { return work * options->effort / 100; }

static WorkLimits limits_for(const Options *options) {
  return (WorkLimits){.polyhedron = scaled(options, 150000),
                      .ideal = scaled(options, 20000),
                      .model = scaled(options, 8000),
                      .proof = scaled(options, 200000),
                      .side_conditions = scaled(options, 30000),
                      .star = scaled(options, 250000),
                      .candidates = scaled(options, 25000),
                      .support = scaled(options, 60000),
                      .search = scaled(options, 140000),
                      .bound = scaled(options, 30000),
                      .thorough_bound = scaled(options, 90000),
                      .sum = scaled(options, 60000),
                      .large_sum = scaled(options, 15000)};
}

int64_t work_for(const Options *options, Task task) {
  return scaled(options,
                options->whole_program ? amounts[task].whole_program : amounts[task].usual);
}

static int64_t size_of(const IrFunction *function) {
  size_t size = function->blocks.count;
  for (size_t i = 0; i < function->blocks.count; i++)
    size += function->blocks.items[i].instructions.count;
  return (int64_t)size;
}

static int64_t share_by_size(const IrFunction *function, int64_t work) {
  int64_t size = size_of(function);
  if (size <= SMALL_FUNCTION) return work;
  return size > (int64_t)LEAST_SHARE * SMALL_FUNCTION ? work / LEAST_SHARE
                                                      : work * SMALL_FUNCTION / size;
}

int64_t work_by_size(const Options *options, Task task, const IrFunction *function) {
  return share_by_size(function, work_for(options, task));
}

bool is_small(const IrFunction *function) { return size_of(function) <= SMALL_FUNCTION; }

bool is_large_recursion(const Options *options, size_t size) {
  return size > SMALL_RECURSION && !options->whole_program;
}

// A question that is hard for the solver seldom gives a bound, so only a verdict is worth the wait.
static int64_t query_limit(const Options *options, const IrFunction *function, bool is_for_checks) {
  return is_for_checks || options->whole_program
             ? scaled(options, WORK_PER_QUERY)
             : share_by_size(function, scaled(options, WORK_PER_QUERY_ON_BOUNDS));
}

static Effort grant(Arena *arena, const Options *options, int64_t work, MethodSet methods,
                    int64_t per_query) {
  WorkLimits limits = limits_for(options);
  return (Effort){budget_create(arena, work), methods & ~options->disabled, per_query,
                  arena_copy(arena, &limits, sizeof limits)};
}

Effort effort_for_function(Arena *arena, const Options *options, const IrFunction *function,
                           bool is_for_checks) {
  return grant(arena, options, work_for(options, TASK_FUNCTION), FIRST_METHODS,
               query_limit(options, function, is_for_checks));
}

Budget *budget_for_bounds(Arena *arena, const Options *options, const IrFunction *function) {
  return budget_create(arena, work_by_size(options, TASK_BOUNDS, function));
}

Effort effort_for_bill(Arena *arena, const Options *options, const IrFunction *function,
                       MethodSet methods) {
  return grant(arena, options, work_by_size(options, TASK_BILL, function), methods,
               query_limit(options, function, false));
}

// A question gets as much as it would in any one member, so their order does not matter.
Effort effort_for_recursion(Arena *arena, const Options *options, Task task,
                            const Promoted *members, size_t count, bool is_for_checks) {
  int64_t per_query = 0;
  for (size_t i = 0; i < count; i++) {
    int64_t own = query_limit(options, members[i].function, is_for_checks);
    if (own > per_query) per_query = own;
  }
  MethodSet methods =
      FIRST_METHODS | METHOD_BIT(METHOD_INEQUATIONS) | METHOD_BIT(METHOD_LINEARIZATION);
  return grant(arena, options, work_for(options, task), methods, per_query);
}

Effort effort_aimed(const Options *options, Effort effort, const IrFunction *function,
                    bool is_for_checks) {
  effort.query_limit = query_limit(options, function, is_for_checks);
  return effort;
}

Effort effort_drawing_on(Effort effort, Budget *budget) {
  effort.budget = budget;
  return effort;
}

Effort effort_apart(Arena *arena, Effort effort, int64_t work) {
  return effort_drawing_on(effort, budget_create(arena, work));
}

Effort effort_with(const Options *options, Effort effort, Method method) {
  if (method_enabled(options, method)) effort.methods |= METHOD_BIT(method);
  return effort;
}

Effort effort_with_methods_of(Effort effort, Effort other) {
  effort.methods = other.methods;
  return effort;
}

// Recursion often halves an argument or doubles a result.
Effort effort_for_descent(const Options *options, Effort effort) {
  return effort_with(options, effort_with(options, effort, METHOD_MATRICES), METHOD_GEOMETRIC);
}
