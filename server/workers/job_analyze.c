// The jobs that summarise and refute: they link the IR as their request says, and call the
// analysis.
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

Bytes run_summarize(Arena *arena, Bytes bytes) {
  Reader reader = {.arena = arena, .bytes = bytes};
  SummaryRequest request = {.options = options_read(&reader)};
  request.starts_program = read_bool(&reader);
  request.members = read_program(&reader);
  for (size_t left = read_count(&reader); left; left--) {
    CalleeSummary callee = {.function = read_string(&reader)};
    callee.interface = read_bytes(&reader);
    vector_push(arena, &request.callees, callee);
  }
  assert(!reader.failed);
  const FunctionResult *results = summarize(arena, &request);
  Writer writer = {.arena = arena};
  for (size_t i = 0; i < request.members.functions.count; i++) {
    Writer one = {.arena = arena};
    function_result_write(&one, &results[i]);
    write_bytes(&writer, writer_bytes(&one));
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
