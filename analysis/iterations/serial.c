// The serial form of a counting. All its terms and formulas stand in one table, since walks share
// most of theirs, and the rest names them by position. Each writer stands beside its reader.
#include "counting.h"

typedef struct {
  Logic *logic;
  const FunctionModel *model;
  Writer rest;
  Terms terms;
  Formulas formulas;
  Map term_positions, formula_positions;
} Output;

typedef struct {
  Logic *logic;
  FunctionModel *model;
  Reader rest;
  Terms terms;
  Formulas formulas;
} Input;

static void put_term(Output *output, Term term) {
  size_t position = 0;
  if (term && !map_get_index(&output->term_positions, term->id, &position)) {
    vector_push(output->logic->arena, &output->terms, term);
    position = output->terms.count;
    map_put_index(output->logic->arena, &output->term_positions, term->id, position);
  }
  write_unsigned(&output->rest, position);
}

static Term get_term(Input *input) {
  size_t position = read_below(&input->rest, input->terms.count + 1);
  return position ? input->terms.items[position - 1] : NULL;
}

static void put_formula(Output *output, Formula formula) {
  size_t position = 0;
  if (formula && !map_get_index(&output->formula_positions, formula->id, &position)) {
    vector_push(output->logic->arena, &output->formulas, formula);
    position = output->formulas.count;
    map_put_index(output->logic->arena, &output->formula_positions, formula->id, position);
  }
  write_unsigned(&output->rest, position);
}

static Formula get_formula(Input *input) {
  size_t position = read_below(&input->rest, input->formulas.count + 1);
  return position ? input->formulas.items[position - 1] : NULL;
}

// Most variables are dead at any one point, so only those with a value are listed.
static void put_values(Output *output, const Term *values) {
  for (size_t i = 0; i < output->model->vocabulary.count; i++) {
    if (!values[i]) continue;
    write_unsigned(&output->rest, i + 1);
    put_term(output, values[i]);
  }
  write_unsigned(&output->rest, 0);
}

static const Term *get_values(Input *input) {
  size_t count = input->model->function->variables.count;
  Term *values = arena_array(input->logic->arena, Term, count);
  for (size_t at; (at = read_below(&input->rest, count + 1));) values[at - 1] = get_term(input);
  return values;
}

static void put_transition(Output *output, Transition transition) {
  put_formula(output, transition.guard);
  put_values(output, transition.values);
}

static Transition get_transition(Input *input) {
  Formula guard = get_formula(input);
  return (Transition){guard, get_values(input)};
}

static void put_visits(Output *output, const Walk *walk) {
  for (size_t i = 0; i < walk->visits.count; i++) {
    const Visit *visit = &walk->visits.items[i];
    if (visit->instruction->opcode == IR_ASSERT) continue;
    const IrBlock *block = &output->model->function->blocks.items[visit->block];
    write_unsigned(&output->rest, visit->block + 1);
    write_unsigned(&output->rest, (size_t)(visit->instruction - block->instructions.items));
    put_transition(output, visit->state);
    write_unsigned(&output->rest, visit->operands.count);
    for (size_t j = 0; j < visit->operands.count; j++) put_term(output, visit->operands.items[j]);
  }
  write_unsigned(&output->rest, 0);
}

static void get_visits(Input *input, Walk *walk) {
  Arena *arena = input->logic->arena;
  const IrFunction *function = input->model->function;
  for (size_t at; (at = read_below(&input->rest, function->blocks.count + 1));) {
    const IrBlock *block = &function->blocks.items[at - 1];
    Visit visit = {block->instructions.items + read_below(&input->rest, block->instructions.count),
                   .block = (IrBlockId)(at - 1)};
    visit.state = get_transition(input);
    for (size_t left = read_count(&input->rest); left > 0; left--)
      vector_push(arena, &visit.operands, get_term(input));
    vector_push(arena, &walk->visits, visit);
  }
}

static void put_walk(Output *output, const Walk *walk) {
  put_visits(output, walk);
  write_unsigned(&output->rest, walk->loops.count);
  for (size_t i = 0; i < walk->loops.count; i++) {
    const LoopVisit *visit = &walk->loops.items[i];
    write_unsigned(&output->rest, visit->loop->index);
    put_transition(output, visit->entry);
    put_transition(output, visit->head);
    put_transition(output, visit->back);
    put_term(output, visit->count);
  }
  write_unsigned(&output->rest, walk->tests.count);
  for (size_t i = 0; i < walk->tests.count; i++) put_formula(output, walk->tests.items[i]);
}

static Walk get_walk(Input *input) {
  Arena *arena = input->logic->arena;
  IrLoopNest nest = input->model->nest;
  Walk walk = {0};
  get_visits(input, &walk);
  for (size_t left = read_count(&input->rest); left > 0; left--) {
    LoopVisit visit = {.loop = nest.loops.items[read_below(&input->rest, nest.loops.count)]};
    visit.entry = get_transition(input);
    visit.head = get_transition(input);
    visit.back = get_transition(input);
    visit.count = get_term(input);
    vector_push(arena, &walk.loops, visit);
  }
  for (size_t left = read_count(&input->rest); left > 0; left--)
    vector_push(arena, &walk.tests, get_formula(input));
  return walk;
}

static void put_bound(Output *output, Bound bound) {
  bound_write(&output->rest, output->logic, entry_symbols(output->model), bound);
}

static Bound get_bound(Input *input) {
  return bound_read(&input->rest, input->logic, entry_symbols(input->model));
}

static void put_loop(Output *output, const Loop *loop) {
  put_bound(output, loop->iterations);
  write_reason(&output->rest, loop->obstacle);
  put_formula(output, loop->covers);
  put_bound(output, loop->covered);
  write_unsigned(&output->rest, loop->potentials.count);
  for (size_t i = 0; i < loop->potentials.count; i++) {
    put_term(output, loop->potentials.items[i].term);
    rational_write(&output->rest, loop->potentials.items[i].step);
    write_unsigned(&output->rest, loop->potentials.items[i].counts_all);
  }
  write_unsigned(&output->rest, loop->groups.count);
  for (size_t i = 0; i < loop->groups.count; i++) {
    put_formula(output, loop->groups.items[i].members);
    put_bound(output, loop->groups.items[i].count);
  }
}

static void get_loop(Input *input, Loop *loop) {
  Arena *arena = input->logic->arena;
  loop->attempts = 2;
  loop->iterations = get_bound(input);
  loop->obstacle = read_reason(&input->rest);
  loop->covers = get_formula(input);
  loop->covered = get_bound(input);
  for (size_t left = read_count(&input->rest); left > 0; left--) {
    Potential potential = {.term = get_term(input)};
    potential.step = rational_read(&input->rest);
    potential.counts_all = read_bool(&input->rest);
    vector_push(arena, &loop->potentials, potential);
  }
  for (size_t left = read_count(&input->rest); left > 0; left--) {
    Formula members = get_formula(input);
    vector_push(arena, &loop->groups, (Group){members, get_bound(input)});
  }
}

void sightings_write(Writer *writer, Sightings sightings) {
  write_unsigned(writer, sightings.count);
  for (size_t i = 0; i < sightings.count; i++) {
    quantity_write(writer, &sightings.items[i].value);
    write_place(writer, sightings.items[i].place);
    write_string(writer, sightings.items[i].expression);
  }
}

Sightings sightings_read(Reader *reader) {
  Sightings sightings = {0};
  for (size_t left = read_count(reader); left > 0; left--) {
    Quantity value = quantity_read(reader);
    Place place = read_place(reader);
    vector_push(reader->arena, &sightings, (Sighting){value, place, read_string(reader)});
  }
  return sightings;
}

void counting_write(Writer *writer, const Counting *counting) {
  const FunctionModel *model = counting->model;
  Output output = {counting->logic, model, .rest = {.arena = writer->arena}};
  put_values(&output, model->vocabulary.symbols);
  put_values(&output, model->entry);
  for (size_t i = 0; i < model->nest.loops.count; i++) {
    put_formula(&output, model->invariants[i]);
    put_walk(&output, &counting->regions[i].walk);
    if (i > 0) put_transition(&output, counting->regions[i].walk.end);
  }
  write_unsigned(&output.rest, counting->is_thorough);
  for (size_t i = 1; i < model->nest.loops.count; i++) put_loop(&output, &counting->loops[i]);
  sightings_write(&output.rest, counting->sightings);
  terms_write_exactly(writer, counting->logic, (Terms){0}, output.terms, output.formulas);
  write_bytes(writer, writer_bytes(&output.rest));
}

Counting *counting_read(Reader *reader, Logic *logic, const Promoted *promoted) {
  Arena *arena = logic->arena;
  FunctionModel *model = arena_new(arena, FunctionModel);
  *model = (FunctionModel){logic, promoted, promoted->function,
                           .nest = ir_find_loops(arena, promoted->function)};
  Input input = {logic, model, .rest = {.arena = arena}};
  terms_read(reader, logic, (Terms){0}, &input.terms, &input.formulas);
  input.rest.bytes = read_bytes(reader);
  model->vocabulary = (Vocabulary){logic, promoted->function->variables.count, get_values(&input)};
  model->entry = get_values(&input);
  size_t count = model->nest.loops.count;
  model->invariants = arena_array(arena, Formula, count);
  Region *regions = arena_array(arena, Region, count);
  for (size_t i = 0; i < count; i++) {
    model->invariants[i] = get_formula(&input);
    regions[i].walk = get_walk(&input);
    regions[i].walk.end = i > 0 ? get_transition(&input) : transition_none(&model->vocabulary);
  }
  reader->failed |= input.rest.failed;
  if (reader->failed) return NULL;
  Counting *counting = counting_open(model, regions, read_bool(&input.rest));
  for (size_t i = 1; i < count; i++) get_loop(&input, &counting->loops[i]);
  counting->sightings = sightings_read(&input.rest);
  counting->names_values = true;
  reader->failed |= input.rest.failed;
  return reader->failed ? NULL : counting;
}
