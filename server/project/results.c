#include "program.h"

#include "summa/pricing.h"

#include <stdlib.h>
#include <string.h>

bool function_compiles(const Function *function) { return function->body->code.length > 0; }

Bytes function_interface(const Function *function) {
  return function_compiles(function) ? function->interface : (Bytes){0};
}

Reason fault_reason(const Function *function) {
  const char *fault = function->fault ? function->fault : function->price_fault;
  return fault ? (Reason){REASON_FAULT, .names = {function->source->name, fault}} : (Reason){0};
}

void function_set_progress(Program *program, Function *function, Progress progress) {
  List *incomplete = &program->incomplete;
  if (function->progress == COMPLETE && progress != COMPLETE) {
    function->incomplete_index = incomplete->count;
    list_add(incomplete, function);
    function->unit->incomplete++;
  } else if (function->progress != COMPLETE && progress == COMPLETE) {
    Function *last = incomplete->items[--incomplete->count];
    last->incomplete_index = function->incomplete_index;
    incomplete->items[last->incomplete_index] = last;
    function->unit->incomplete--;
  }
  function->progress = progress;
}

void task_cancel(Task *task) {
  if (!task) return;
  task->job.is_cancelled = true;
  if (task->unit) task->unit->task = NULL;
  for (size_t i = 0; i < task->functions.count; i++)
    ((Function *)task->functions.items[i])->task = NULL;
  task->unit = NULL;
  list_free(&task->functions);
}

static void unsettle_one(Program *program, Function *function, List *reached) {
  if (function->progress == UNSETTLED) return;
  task_cancel(function->task);
  function_set_progress(program, function, UNSETTLED);
  list_add(reached, function->symbol);
}

// Unsettles all that can reach a symbol. A run can also get there through a global that holds its
// address, which matters to refutations though not to summaries.
static void unsettle_users(Program *program, Linkage *start) {
  uint64_t visit = ++program->visit;
  List reached = {0};
  list_add(&reached, start);
  while (reached.count) {
    Linkage *symbol = reached.items[--reached.count];
    if (symbol->visit == visit) continue;
    symbol->visit = visit;
    for (size_t i = 0; i < symbol->users.count; i++)
      unsettle_one(program, symbol->users.items[i], &reached);
    for (size_t i = 0; i < symbol->holders.count; i++)
      list_add(&reached, ((Global *)symbol->holders.items[i])->symbol);
  }
  list_free(&reached);
  program->needs_plan = true;
}

void function_changed(Program *program, Function *function) {
  task_cancel(function->task);
  function->is_dirty = true;
  program->needs_plan = true;
  if (function->progress == UNSETTLED) return;
  function_set_progress(program, function, UNSETTLED);
  unsettle_users(program, function->symbol);
}

void symbol_users_changed(Program *program, Linkage *symbol) {
  for (size_t i = 0; i < symbol->users.count; i++)
    function_changed(program, symbol->users.items[i]);
  if (symbol->holders.count) unsettle_users(program, symbol);
}

// A request holds the globals that its functions name, and those that such globals point to.
void global_changed(Program *program, Linkage *symbol) {
  uint64_t visit = ++program->visit;
  List reached = {0};
  list_add(&reached, symbol);
  symbol->visit = visit;
  for (size_t next = 0; next < reached.count; next++) {
    const List *holders = &((Linkage *)reached.items[next])->holders;
    for (size_t i = 0; i < holders->count; i++) {
      Linkage *holder = ((Global *)holders->items[i])->symbol;
      if (holder->visit != visit) list_add(&reached, holder);
      holder->visit = visit;
    }
  }
  for (size_t next = 0; next < reached.count; next++) {
    const List *users = &((Linkage *)reached.items[next])->users;
    for (size_t i = 0; i < users->count; i++) function_changed(program, users->items[i]);
  }
  list_free(&reached);
}

// The callers are unsettled already. If what they see is the same, they settle with no job.
static void share_with_callers(const Function *function, Bytes *shared, Bytes bytes) {
  if (bytes_equal(bytes, *shared)) return;
  heap_set_bytes(shared, bytes);
  for (size_t i = 0; i < function->symbol->users.count; i++)
    ((Function *)function->symbol->users.items[i])->is_dirty = true;
}

static void take_price(Function *function, Pricing pricing, const char *fault) {
  free(function->price_fault);
  function->price_fault = heap_string(fault);
  function->price_key = (Hash){0};
  heap_set_bytes(&function->cost, pricing.result);
  share_with_callers(function, &function->prices, pricing.prices);
  share_with_callers(function, &function->demands, pricing.demands);
}

static void take_summary(Arena *arena, Function *function, Bytes bytes, const char *fault) {
  const FunctionResult *result =
      fault ? NULL : function_result_read(&(Reader){.arena = arena, .bytes = bytes});
  if (!fault && !result) fault = "gave a malformed answer";
  free(function->fault);
  function->fault = heap_string(fault);
  heap_set_bytes(&function->result, result ? bytes : (Bytes){0});

  Writer preconditions = {.arena = arena};
  function->has_open_checks = false;
  for (size_t i = 0; result && i < result->checks.count; i++) {
    const CheckResult *check = &result->checks.items[i];
    function->has_open_checks |= check->state == CHECK_OPEN;
    if (check->state == CHECK_PRECONDITION && strcmp(check->place.function, function->id) == 0)
      write_unsigned(&preconditions, check->place.site);
  }
  heap_set_bytes(&function->preconditions, writer_bytes(&preconditions));

  share_with_callers(function, &function->interface, result ? result->interface : (Bytes){0});
  if (!result) take_price(function, (Pricing){0}, NULL);
}

void take_summaries(Program *program, const Task *task, const Outcome *outcome) {
  Reader reader = {.arena = arena_create(), .bytes = outcome->result};
  bool reads_demands = read_bool(&reader) || outcome->fault;
  Bytes sheets = read_bytes(&reader);
  for (size_t i = 0; i < task->functions.count; i++) {
    Function *function = task->functions.items[i];
    take_summary(reader.arena, function, read_bytes(&reader), outcome->fault);
    heap_set_bytes(&function->sheets, i == 0 ? sheets : (Bytes){0});
    function->key = reads_demands ? task->key : task->plain_key;
    function->reads_demands = reads_demands;
    function->is_dirty = true; // a callee may have changed while the job ran
    function->is_analyzed_anew |= !outcome->was_cached;
    unit_needs_report(program, function->unit);
  }
  arena_destroy(reader.arena);
}

void take_prices(Program *program, const Task *task, const Outcome *outcome) {
  Reader reader = {.arena = arena_create(), .bytes = outcome->result};
  for (size_t i = 0; i < task->functions.count; i++) {
    Function *function = task->functions.items[i];
    Pricing pricing = {.prices = read_bytes(&reader)};
    pricing.demands = read_bytes(&reader);
    pricing.result = read_bytes(&reader);
    take_price(function, pricing,
               outcome->fault  ? outcome->fault
               : reader.failed ? "gave a malformed answer"
                               : NULL);
    function->price_key = task->key;
    function->is_dirty = true;
    function->is_priced_anew |= !outcome->was_cached;
    unit_needs_report(program, function->unit);
  }
  arena_destroy(reader.arena);
}

void take_refutations(Program *program, Function *root, Hash key, Bytes refutations) {
  if (!bytes_equal(root->refutations, refutations)) unit_needs_report(program, root->unit);
  heap_set_bytes(&root->refutations, refutations);
  root->refutation_key = key;
}
