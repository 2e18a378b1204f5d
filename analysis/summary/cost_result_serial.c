// The serial form of a CostResult. Each writer stands beside its reader.
#include "summa/pricing.h"

static void write_claim(Writer *writer, Logic *logic, Terms inputs, Claim claim) {
  bound_write(writer, logic, inputs, claim.bound);
  write_unsigned(writer, claim.memory.count);
  for (size_t i = 0; i < claim.memory.count; i++)
    memory_assumption_write(writer, &claim.memory.items[i]);
}

static Claim read_claim(Reader *reader, Logic *logic, Terms inputs) {
  Claim claim = {.bound = bound_read(reader, logic, inputs)};
  for (size_t left = read_count(reader); left > 0; left--)
    vector_push(reader->arena, &claim.memory, memory_assumption_read(reader));
  return claim;
}

static void write_part(Writer *writer, Logic *logic, Terms inputs, CostPart part) {
  write_unsigned(writer, part.site);
  write_unsigned(writer, part.is_loop);
  write_unsigned(writer, part.within);
  bound_write(writer, logic, inputs, part.each);
  bound_write(writer, logic, inputs, part.total);
}

static CostPart read_part(Reader *reader, Logic *logic, Terms inputs) {
  CostPart part = {.site = read_site(reader)};
  part.is_loop = read_bool(reader);
  part.within = read_site(reader);
  part.each = bound_read(reader, logic, inputs);
  part.total = bound_read(reader, logic, inputs);
  reader->failed |= !part.each || !part.total;
  return part;
}

static void write_loop(Writer *writer, Logic *logic, Terms inputs, LoopClaim loop) {
  write_claim(writer, logic, inputs, loop.iterations);
  write_reason(writer, loop.obstacle);
  write_claim(writer, logic, inputs, loop.round);
}

static LoopClaim read_loop(Reader *reader, Logic *logic, Terms inputs) {
  LoopClaim loop = {.iterations = read_claim(reader, logic, inputs)};
  loop.obstacle = read_reason(reader);
  loop.round = read_claim(reader, logic, inputs);
  reader->failed |= !loop.iterations.bound;
  return loop;
}

void cost_result_write(Writer *writer, Logic *logic, const CostResult *result) {
  Terms inputs = result->inputs;
  terms_write_exactly(writer, logic, (Terms){0}, inputs, (Formulas){0});
  write_claim(writer, logic, inputs, result->total);
  write_reason(writer, result->obstacle);
  write_unsigned(writer, result->parts.count);
  for (size_t i = 0; i < result->parts.count; i++)
    write_part(writer, logic, inputs, result->parts.items[i]);
  write_unsigned(writer, result->loops.count);
  for (size_t i = 0; i < result->loops.count; i++)
    write_loop(writer, logic, inputs, result->loops.items[i]);
  sightings_write(writer, result->sightings);
  write_unsigned(writer, result->is_recursive);
  write_claim(writer, logic, inputs, result->depth);
  write_string(writer, result->recurrence);
}

CostResult *cost_result_read(Reader *reader, Logic *logic) {
  CostResult *result = arena_new(reader->arena, CostResult);
  terms_read(reader, logic, (Terms){0}, &result->inputs, &(Formulas){0});
  Terms inputs = result->inputs;
  result->total = read_claim(reader, logic, inputs);
  result->obstacle = read_reason(reader);
  for (size_t left = read_count(reader); left > 0; left--)
    vector_push(reader->arena, &result->parts, read_part(reader, logic, inputs));
  for (size_t left = read_count(reader); left > 0; left--)
    vector_push(reader->arena, &result->loops, read_loop(reader, logic, inputs));
  result->sightings = sightings_read(reader);
  result->is_recursive = read_bool(reader);
  result->depth = read_claim(reader, logic, inputs);
  result->recurrence = read_optional_string(reader);
  return reader->failed || !result->total.bound ? NULL : result;
}
