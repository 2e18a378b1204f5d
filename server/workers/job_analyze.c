// The jobs that summarise, price and refute: they link the IR as their request says, and call the
// analysis.
#include "summa/pricing.h"
#include "summa/refute.h"
#include "worker.h"

#include <assert.h>

static Reader nested(Reader *reader) {
  return (Reader){.arena = reader->arena, .bytes = read_bytes(reader)};
}

static const IrFunction *read_linked_function(Reader *reader) {
  Reader code = nested(reader);
  IrFunction *function = ir_read_function(&code);
  assert(function);
  function->is_exposed = read_bool(reader);
  function->has_memory_streams = read_bool(reader);
  function->shares_memory = read_bool(reader);
  for (size_t i = 0; i < function->symbols.count; i++) {
    IrSymbol *symbol = &function->symbols.items[i];
    if (symbol->kind != IR_FUNCTION || !symbol->link) continue;
    symbol->definition = read_optional_string(reader);
    if (read_bool(reader)) symbol->library = IR_LIBRARY_NONE;
  }
  return function;
}

static IrProgram read_program(Reader *reader) {
  IrProgram program = {0};
  for (size_t left = read_count(reader); left; left--)
    vector_push(reader->arena, &program.functions, read_linked_function(reader));
  for (size_t left = read_count(reader); left; left--) {
    Reader code = nested(reader);
    const IrGlobal *global = ir_read_global(&code);
    assert(global);
    vector_push(reader->arena, &program.globals, global);
  }
  return program;
}

Bytes without_demands(Bytes request) {
  Reader reader = {.bytes = request};
  size_t length = read_count(&reader);
  return (Bytes){request.data, reader.position + length};
}

Bytes run_summarize(Arena *arena, Bytes bytes, bool *reads_demands) {
  Reader demands = {.arena = arena, .bytes = bytes}, reader = nested(&demands);
  SummaryRequest request = {.options = options_read(&reader)};
  request.starts_program = read_bool(&reader);
  request.members = read_program(&reader);
  for (size_t left = read_count(&reader); left; left--) {
    CalleeSummary callee = {.function = read_string(&reader)};
    callee.interface = read_bytes(&reader);
    callee.demands = read_bytes(&demands);
    vector_push(arena, &request.callees, callee);
  }
  assert(!reader.failed);
  Summaries summaries = summarize(arena, &request);
  *reads_demands = summaries.reads_demands;
  Writer writer = {.arena = arena};
  write_unsigned(&writer, summaries.reads_demands);
  write_bytes(&writer, summaries.sheets);
  for (size_t i = 0; i < request.members.functions.count; i++) {
    Writer one = {.arena = arena};
    function_result_write(&one, &summaries.results[i]);
    write_bytes(&writer, writer_bytes(&one));
  }
  return writer_bytes(&writer);
}

Bytes run_price(Arena *arena, Bytes bytes) {
  Reader reader = {.arena = arena, .bytes = bytes};
  PricingRequest request = {.options = options_read(&reader)};
  request.sheets = read_bytes(&reader);
  for (size_t left = read_count(&reader); left; left--) {
    const char *function = read_string(&reader);
    vector_push(arena, &request.callees, (CalleePrices){function, read_bytes(&reader)});
  }
  assert(!reader.failed);
  size_t count;
  const Pricing *pricings = price_component(arena, &request, &count);
  Writer writer = {.arena = arena};
  for (size_t i = 0; i < count; i++) {
    write_bytes(&writer, pricings[i].prices);
    write_bytes(&writer, pricings[i].demands);
    write_bytes(&writer, pricings[i].result);
  }
  return writer_bytes(&writer);
}

Bytes run_refute(Arena *arena, Bytes bytes) {
  Reader reader = {.arena = arena, .bytes = bytes};
  RefutationRequest request = {.options = options_read(&reader)};
  request.has_constructors = read_bool(&reader);
  Reader root_reader = nested(&reader);
  const FunctionResult *root = function_result_read(&root_reader);
  assert(root);
  request.root = root->function;
  for (size_t i = 0; i < root->checks.count; i++)
    if (root->checks.items[i].state == CHECK_OPEN)
      vector_push(arena, &request.checks, root->checks.items[i]);
  request.program = read_program(&reader);
  for (size_t i = 0; i < request.program.functions.count; i++) {
    Reader sites = nested(&reader);
    while (sites.position < sites.bytes.length && !sites.failed)
      vector_push(arena, &request.preconditions,
                  (Place){request.program.functions.items[i]->id, (IrSite)read_unsigned(&sites)});
  }
  assert(!reader.failed);
  Refutations refutations = refute(arena, &request);
  Writer writer = {.arena = arena};
  refutations_write(&writer, &refutations);
  return writer_bytes(&writer);
}
