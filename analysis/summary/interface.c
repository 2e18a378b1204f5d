#include "interface.h"

static void write_summary(Writer *writer, Logic *logic, const Summary *summary) {
  write_bytes(writer, summary->footprint);
  write_unsigned(writer, summary->procedure.inputs.count);
  Formulas formulas = {0};
  vector_push(logic->arena, &formulas, summary->procedure.guard);
  for (size_t i = 0; i < summary->checks.count; i++)
    vector_push(logic->arena, &formulas, summary->checks.items[i].failure);
  terms_write(writer, logic, summary->procedure.inputs, summary->procedure.outputs, formulas);
  for (size_t i = 0; i < summary->checks.count; i++) {
    PassedCheck check = summary->checks.items[i];
    write_place(writer, check.place);
    write_place(writer, check.assertion);
    write_unsigned(writer, check.is_precondition);
    write_reason(writer, check.reason);
  }
  write_unsigned(writer, summary->method);
  write_unsigned(writer, summary->clauses != NULL);
  if (!summary->clauses) return;
  write_unsigned(writer, summary->predicate);
  horn_write(writer, logic, summary->clauses);
}

static Summary read_summary(Reader *reader, Logic *logic) {
  Summary summary = {.footprint = read_bytes(reader)};
  Procedure *procedure = &summary.procedure;
  for (size_t left = read_below(reader, UINT16_MAX); left > 0; left--)
    vector_push(logic->arena, &procedure->inputs,
                term_fresh(logic, (Origin){ORIGIN_VARIABLE, NULL, .site = IR_NONE}, (Range){0}));
  Formulas formulas;
  if (!terms_read(reader, logic, procedure->inputs, &procedure->outputs, &formulas) ||
      formulas.count == 0) {
    reader->failed = true;
    return summary;
  }
  procedure->guard = formulas.items[0];
  for (size_t i = 1; i < formulas.count; i++) {
    PassedCheck check = {.place = read_place(reader), .failure = formulas.items[i]};
    check.assertion = read_place(reader);
    check.is_precondition = read_bool(reader);
    check.reason = read_reason(reader);
    reader->failed |= !check.place.function;
    vector_push(logic->arena, &summary.checks, check);
  }
  summary.method = (Method)read_below(reader, METHOD_COUNT);
  if (!read_bool(reader)) return summary;
  summary.predicate = read_below(reader, UINT16_MAX);
  summary.clauses = horn_read(reader, logic);
  reader->failed |= summary.predicate >= summary.clauses->arities.count;
  return summary;
}

Bytes interface_write(Logic *logic, const Interface *interface) {
  Writer writer = {.arena = logic->arena};
  write_summary(&writer, logic, &interface->plain);
  write_unsigned(&writer, interface->assuming != NULL);
  if (interface->assuming) write_summary(&writer, logic, interface->assuming);
  return writer_bytes(&writer);
}

const Interface *interface_read(Logic *logic, Bytes bytes) {
  Reader reader = {.arena = logic->arena, .bytes = bytes};
  Interface *interface = arena_new(logic->arena, Interface);
  interface->plain = read_summary(&reader, logic);
  if (read_bool(&reader)) {
    Summary assuming = read_summary(&reader, logic);
    interface->assuming = arena_copy(logic->arena, &assuming, sizeof assuming);
  }
  return reader.failed ? NULL : interface;
}

const Summary *callee_summary(const Callees *callees, const IrFunction *caller,
                              const IrInstruction *call) {
  if (call->call.callee == IR_NONE) return NULL;
  const char *id = caller->symbols.items[call->call.callee].definition;
  const Interface *interface = id ? name_map_get(&callees->interfaces, id) : NULL;
  if (!interface) return NULL;
  return call->call.is_assuming && interface->assuming ? interface->assuming : &interface->plain;
}
