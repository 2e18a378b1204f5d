#include "samples.h"

#include "summa/hash.h"

enum {
  MAX_RUNS = 1500,
  MAX_FRUITLESS_RUNS = 300,
  MAX_STEPS = 400,
  MAX_VALUE_BITS = 30,
  MAX_FAILURES = 60,
  MAX_FAILURES_PER_SAMPLE = 4,
  INPUT_SCALES = 6,
  FIRST_VISITS = 3,
};

typedef struct {
  FunctionModel *model;
  Logic *logic;
  const Head *heads;
  Matrix *samples;
  size_t count, wanted;
  int64_t *visits;  // for each head, in this run
  Rational *values; // by the id of a variable's symbol, or of its value at entry
  Map terms;        // of expressions
  Map failures;     // how often each assumption has ended a run
  Map seen;         // the hashes of states
  uint64_t seed;
  bool is_undefined; // this run has divided by zero, or made a huge power
} Sampler;

static int64_t below(Sampler *sampler, int64_t limit) {
  sampler->seed = hash_mix(sampler->seed, 1);
  return (int64_t)((sampler->seed >> 16) % (uint64_t)limit);
}

// Of very different sizes, so that quotients vary too, and mostly positive.
static Rational draw(Sampler *sampler, Range range) {
  int64_t size = below(sampler, INT64_C(6) << below(sampler, INPUT_SCALES));
  Rational value = rational(below(sampler, 8) ? size : -size);
  if (range_within(range_between(value, value), range)) return value;
  return range_at_most(range, rational(size)) ? rational(size % 2) : rational(size);
}

static Rational *place_of(Sampler *sampler, Term symbol) {
  return &sampler->values[term_symbol(sampler->logic, symbol)->id];
}

static Rational value_of(Sampler *sampler, Term term);

static bool holds(Sampler *sampler, Formula formula) {
  if (formula->term)
    return atom_holds(formula->kind, rational_sign(value_of(sampler, formula->term)));
  size_t parts = 0;
  while (parts < formula->count &&
         holds(sampler, formula->parts[parts]) == (formula->kind == FORMULA_AND))
    parts++;
  return (parts == formula->count) == (formula->kind == FORMULA_AND);
}

static Rational symbol_value(Sampler *sampler, const Symbol *symbol) {
  Logic *logic = sampler->logic;
  if (!logic_spend(logic, symbol->kind != SYMBOL_FREE)) return rational(0);
  if (symbol->kind == SYMBOL_FREE)
    return symbol->origin.kind == ORIGIN_VARIABLE ? sampler->values[symbol->id]
                                                  : draw(sampler, symbol->range);
  if (symbol->kind == SYMBOL_IF)
    return value_of(sampler, symbol->operands[!holds(sampler, symbol->condition)]);
  Rational first = value_of(sampler, symbol->operands[0]);
  Rational second = value_of(sampler, symbol->operands[1]);
  if (symbol->kind == SYMBOL_FLOOR)
    return rational_floor(logic->arena, rational_divide(logic->arena, first, second));
  if (symbol->kind == SYMBOL_MODULO) return rational_modulo(logic->arena, first, second);
  Term value = term_operation(logic, symbol->kind, NULL, term_constant(logic, first),
                              term_constant(logic, second));
  sampler->is_undefined |= !term_is_constant(value, NULL);
  return polynomial_constant_part(value->polynomial);
}

static Rational value_of(Sampler *sampler, Term term) {
  Arena *arena = sampler->logic->arena;
  Rational sum = rational(0);
  for (size_t i = 0; i < term->polynomial.count; i++) {
    Summand each = term->polynomial.summands[i];
    for (size_t j = 0; j < each.monomial.degree; j++)
      each.coefficient = rational_multiply(
          arena, each.coefficient,
          symbol_value(sampler, sampler->logic->symbols.items[each.monomial.factors[j]]));
    sum = rational_add(arena, sum, each.coefficient);
  }
  return sum;
}

static Term term_for(Sampler *sampler, const IrExpression *expression) {
  Term term = map_get(&sampler->terms, (uintptr_t)expression);
  if (term) return term;
  term = expression_term(sampler->model, sampler->model->vocabulary.symbols, expression);
  map_put(sampler->logic->arena, &sampler->terms, (uintptr_t)expression, term);
  return term;
}

static bool is_true(Sampler *sampler, const IrExpression *condition) {
  return rational_sign(value_of(sampler, term_for(sampler, condition))) != 0;
}

// The results of a call, over the variables, as far as its summary gives them.
static const Terms *results_of(Sampler *sampler, const IrInstruction *call) {
  FunctionModel *model = sampler->model;
  Arena *arena = sampler->logic->arena;
  Terms *results = map_get(&sampler->terms, (uintptr_t)call), arguments = {0};
  if (results) return results;
  results = arena_new(arena, Terms);
  map_put(arena, &sampler->terms, (uintptr_t)call, results);
  const Procedure *procedure = model->procedures.find(model->procedures.context, call);
  if (!procedure || procedure->inputs.count != call->call.arguments.count) return results;
  for (size_t i = 0; i < call->call.arguments.count; i++)
    vector_push(arena, &arguments, term_for(sampler, call->call.arguments.items[i]));
  Substitution here = substitution_of_call(model, call, procedure->inputs, arguments);
  for (size_t i = 0; i < procedure->outputs.count; i++)
    vector_push(arena, results, substitute_term(&here, procedure->outputs.items[i]));
  return results;
}

static Rational value_or_draw(Sampler *sampler, Term term, IrVariableId variable) {
  if (term) return value_of(sampler, term);
  return draw(sampler,
              term_symbol(sampler->logic, sampler->model->vocabulary.symbols[variable])->range);
}

// False if the value is so large that it may have wrapped around.
static bool assign(Sampler *sampler, IrVariableId variable, Rational value) {
  *place_of(sampler, sampler->model->vocabulary.symbols[variable]) = value;
  return rational_is_integer(value) && rational_bits(value) <= MAX_VALUE_BITS;
}

static bool run_call(Sampler *sampler, const IrInstruction *call) {
  const Terms *terms = results_of(sampler, call);
  IrVariableIds results = call->call.results;
  Rational *values = arena_array(sampler->logic->arena, Rational, results.count);
  for (size_t i = 0; i < results.count; i++)
    if (results.items[i] != IR_NONE)
      values[i] =
          value_or_draw(sampler, i < terms->count ? terms->items[i] : NULL, results.items[i]);
  for (size_t i = 0; i < results.count; i++)
    if (results.items[i] != IR_NONE && !assign(sampler, results.items[i], values[i])) return false;
  return true;
}

// Counts a failure of an assumption. One that chance hardly ever meets is left out: the
// states are then too many, which only loses some guesses.
static bool is_rarely_met(Sampler *sampler, const IrInstruction *assumption) {
  size_t failures = 0;
  map_get_index(&sampler->failures, (uintptr_t)assumption, &failures);
  map_put_index(sampler->logic->arena, &sampler->failures, (uintptr_t)assumption, failures + 1);
  return failures > MAX_FAILURES + MAX_FAILURES_PER_SAMPLE * sampler->seen.count;
}

// False if the run ends here.
static bool run_instruction(Sampler *sampler, const IrInstruction *instruction) {
  if (instruction->opcode == IR_ASSUME || instruction->opcode == IR_ASSERT)
    return is_true(sampler, instruction->operands[0]) ||
           (instruction->opcode == IR_ASSUME && is_rarely_met(sampler, instruction));
  if (instruction->opcode == IR_CALL) return run_call(sampler, instruction);
  if (instruction->opcode == IR_SPEND || instruction->target == IR_NONE) return true;
  Term term = instruction->opcode == IR_ASSIGN ? term_for(sampler, instruction->operands[0]) : NULL;
  return assign(sampler, instruction->target, value_or_draw(sampler, term, instruction->target));
}

// States are taken ever more rarely in one run, since many runs tell more.
static void record(Sampler *sampler, size_t index) {
  Matrix *samples = &sampler->samples[index];
  if (samples->rows == sampler->wanted || below(sampler, ++sampler->visits[index]) >= FIRST_VISITS)
    return;
  uint64_t key = hash_mix(1, index);
  samples->rows++;
  for (size_t i = 0; i < samples->columns; i++) {
    Rational value = *place_of(sampler, sampler->heads[index].terms.items[i]);
    *matrix_at(*samples, samples->rows - 1, i) = value;
    key = hash_mix(key, rational_hash(value));
  }
  if (map_get(&sampler->seen, key)) {
    samples->rows--;
    return;
  }
  map_put(sampler->logic->arena, &sampler->seen, key, sampler);
}

static void run_function(Sampler *sampler) {
  FunctionModel *model = sampler->model;
  for (IrVariableId i = 0; i < model->vocabulary.count; i++) {
    Rational value = value_or_draw(sampler, NULL, i);
    assign(sampler, i, value);
    if (model->entry[i]) *place_of(sampler, model->entry[i]) = value;
  }
  for (size_t i = 0; i < sampler->count; i++) sampler->visits[i] = 0;
  logic_spend(sampler->logic, (int64_t)model->vocabulary.count / 8);
  IrBlockId id = 0;
  sampler->is_undefined = false;
  for (size_t step = 0; step < MAX_STEPS && !sampler->is_undefined; step++) {
    const IrBlock *block = &model->function->blocks.items[id];
    if (!logic_spend(sampler->logic, (int64_t)(step % 2 + block->instructions.count / 4))) return;
    for (size_t i = 0; i < sampler->count; i++)
      if (sampler->heads[i].visit->loop->head == id) record(sampler, i);
    for (size_t i = 0; i < block->instructions.count; i++)
      if (!run_instruction(sampler, &block->instructions.items[i])) return;
    if (block->exit != IR_JUMP && block->exit != IR_BRANCH) return;
    id = block->successors[block->exit == IR_BRANCH && !is_true(sampler, block->condition)];
  }
}

Matrix *sample_heads(FunctionModel *model, const Head *heads, size_t count, size_t wanted) {
  Logic *logic = model->logic;
  Sampler sampler = {model,
                     logic,
                     heads,
                     arena_array(logic->arena, Matrix, count),
                     count,
                     wanted,
                     arena_array(logic->arena, int64_t, count),
                     .values = arena_array(logic->arena, Rational, logic->symbols.count)};
  for (size_t i = 0; i < count; i++) {
    sampler.samples[i] = matrix_zero(logic->arena, wanted, heads[i].terms.count);
    sampler.samples[i].rows = 0;
  }
  for (size_t run = 0, fruitless = 0;
       run < MAX_RUNS && fruitless < MAX_FRUITLESS_RUNS && sampler.seen.count < count * wanted &&
       !logic_is_exhausted(logic);
       run++) {
    size_t before = sampler.seen.count;
    run_function(&sampler);
    fruitless = sampler.seen.count > before ? 0 : fruitless + 1;
  }
  return sampler.samples;
}

Formulas true_on_samples(const Head *head, Matrix samples, Formulas guesses) {
  Logic *logic = head->analysis->logic;
  Sampler sampler = {.logic = logic,
                     .values = arena_array(logic->arena, Rational, logic->symbols.count)};
  for (size_t row = 0; row < samples.rows; row++) {
    for (size_t i = 0; i < samples.columns; i++)
      *place_of(&sampler, head->terms.items[i]) = *matrix_at(samples, row, i);
    size_t kept = 0;
    for (size_t i = 0; i < guesses.count; i++)
      if (holds(&sampler, guesses.items[i])) guesses.items[kept++] = guesses.items[i];
    logic_spend(logic, (int64_t)guesses.count / 8);
    guesses.count = kept;
  }
  return guesses;
}
