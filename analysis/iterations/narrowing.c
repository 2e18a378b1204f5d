// Tells the range of a narrow type from a limit that the code states. Both are remainders in a
// term, so it is the function's own text that tells them apart.
#include "counting.h"

#include <math.h>
#include <string.h>

enum { WIDEST_ELEMENT = 65535 };

// What a function does with one modulus.
typedef struct {
  Counting *counting;
  const IrFunction *function;
  double modulus;
  bool is_stated;    // as a mask or a divisor
  bool is_converted; // some value wraps at it
  // The variables that reach a test or a call with no such mask on the way, and those of them that
  // wrap on the way.
  Bitset used, narrowed;
  bool grew;
} Uses;

static bool wraps_at(const IrExpression *expression, double modulus) {
  uint8_t bits = expression->type.bits;
  return expression->wraps && bits > 1 && bits < 64 && (double)(UINT64_C(1) << bits) == modulus;
}

static bool states(const IrExpression *expression, double modulus) {
  if (expression->op != IR_BIT_AND && expression->op != IR_REMAINDER) return false;
  for (size_t i = 0; i < 2; i++) {
    const IrExpression *operand = expression->operands[i];
    if (operand->op == IR_CONSTANT &&
        (double)operand->constant + (expression->op == IR_BIT_AND) == modulus)
      return true;
  }
  return false;
}

static void note_operations(Uses *uses, const IrExpression *expression) {
  if (!expression) return;
  uses->is_converted |= wraps_at(expression, uses->modulus);
  uses->is_stated |= states(expression, uses->modulus);
  for (size_t i = 0; i < ir_operand_count(expression->op); i++)
    note_operations(uses, expression->operands[i]);
}

static void find_operations(Uses *uses) {
  for (size_t id = 0; id < uses->function->blocks.count; id++) {
    const IrBlock *block = &uses->function->blocks.items[id];
    note_operations(uses, block->condition);
    for (size_t i = 0; i < block->instructions.count; i++) {
      const IrInstruction *instruction = &block->instructions.items[i];
      note_operations(uses, instruction->operands[0]);
      for (size_t j = 0; j < instruction->call.arguments.count; j++)
        note_operations(uses, instruction->call.arguments.items[j]);
    }
  }
}

static void include(Uses *uses, Bitset variables, IrVariableId variable) {
  uses->grew |= !bitset_has(variables, variable);
  bitset_add(variables, variable);
}

static void follow(Uses *uses, const IrExpression *expression, bool is_narrowed) {
  if (!expression || states(expression, uses->modulus)) return;
  is_narrowed |= wraps_at(expression, uses->modulus);
  if (expression->op == IR_VARIABLE) include(uses, uses->used, expression->variable);
  if (expression->op == IR_VARIABLE && is_narrowed)
    include(uses, uses->narrowed, expression->variable);
  for (size_t i = 0; i < ir_operand_count(expression->op); i++)
    follow(uses, expression->operands[i], is_narrowed);
}

static bool has_remainder(Logic *logic, Term term, double modulus) {
  Survey survey = survey_of_term(logic, term);
  for (size_t i = 0; i < survey.symbols.count; i++) {
    const Symbol *symbol = survey.symbols.items[i];
    if (symbol->kind == SYMBOL_MODULO && rational_to_double(modulus_of(symbol)) == modulus)
      return true;
  }
  return false;
}

// A remainder in what a callee gives counts as a narrowing.
static void follow_call(Uses *uses, const IrInstruction *instruction) {
  Procedures procedures = uses->counting->model->procedures;
  const Procedure *procedure =
      procedures.find ? procedures.find(procedures.context, instruction) : NULL;
  IrCall call = instruction->call;
  bool is_narrowed = false;
  for (size_t i = 0; i < call.results.count; i++) {
    IrVariableId result = call.results.items[i];
    if (result == IR_NONE || !bitset_has(uses->used, result)) continue;
    if (procedure && i < procedure->outputs.count &&
        has_remainder(uses->counting->logic, procedure->outputs.items[i], uses->modulus))
      include(uses, uses->narrowed, result);
    is_narrowed |= bitset_has(uses->narrowed, result);
  }
  for (size_t i = 0; i < call.arguments.count; i++)
    follow(uses, call.arguments.items[i], is_narrowed);
}

static void follow_instruction(Uses *uses, const IrInstruction *instruction) {
  if (instruction->opcode == IR_CALL) follow_call(uses, instruction);
  if (instruction->opcode == IR_SPEND) follow(uses, instruction->operands[0], false);
  if (instruction->opcode == IR_ASSIGN && bitset_has(uses->used, instruction->target))
    follow(uses, instruction->operands[0], bitset_has(uses->narrowed, instruction->target));
}

static void find_narrowed(Uses *uses) {
  Arena *arena = uses->counting->logic->arena;
  uses->used = bitset_create(arena, uses->function->variables.count);
  uses->narrowed = bitset_create(arena, uses->function->variables.count);
  do {
    uses->grew = false;
    for (size_t id = uses->function->blocks.count; id-- > 0;) {
      const IrBlock *block = &uses->function->blocks.items[id];
      follow(uses, block->condition, false);
      for (size_t i = block->instructions.count; i-- > 0;)
        follow_instruction(uses, &block->instructions.items[i]);
    }
  } while (uses->grew);
}

static const Uses *uses_of(Counting *counting, const Symbol *remainder) {
  uint32_t key = remainder->operands[1]->id;
  const Uses *known = map_get(&counting->moduli, key);
  if (known) return known;
  Uses *uses = arena_new(counting->logic->arena, Uses);
  *uses = (Uses){counting, counting->model->function,
                 .modulus = rational_to_double(modulus_of(remainder))};
  find_operations(uses);
  if (uses->is_stated) find_narrowed(uses);
  map_put(counting->logic->arena, &counting->moduli, key, uses);
  return uses;
}

// Adds the variables that a free symbol stands for: those of its name, or else those that are
// written at its site, or in the loop whose count it is.
static void add_holders(Counting *counting, const Symbol *symbol, Bitset variables) {
  const IrFunction *function = counting->model->function;
  Origin origin = symbol->origin;
  if (origin.text && (origin.kind == ORIGIN_VARIABLE || origin.kind == ORIGIN_LOOP)) {
    for (size_t i = 0; i < function->variables.count; i++) {
      const char *name = function->variables.items[i].name;
      if (name && strcmp(name, origin.text) == 0) bitset_add(variables, i);
    }
    return;
  }
  const LoopVisit *owner = map_get(&counting->owners, symbol->id);
  for (size_t id = 0; id < function->blocks.count; id++)
    for (size_t i = 0; i < function->blocks.items[id].instructions.count; i++) {
      const IrInstruction *instruction = &function->blocks.items[id].instructions.items[i];
      if (owner ? bitset_has(owner->loop->blocks, id)
                : origin.site != IR_NONE && instruction->site == origin.site)
        ir_instruction_writes(instruction, variables);
    }
}

static bool has_narrowed_source(const Uses *uses, const Survey *dividend) {
  Bitset holders = bitset_create(uses->counting->logic->arena, uses->narrowed.limit);
  for (size_t i = 0; i < dividend->symbols.count; i++)
    if (dividend->symbols.items[i]->kind == SYMBOL_FREE)
      add_holders(uses->counting, dividend->symbols.items[i], holders);
  for (size_t i = 0; i < holders.limit; i++)
    if (bitset_has(holders, i) && bitset_has(uses->narrowed, i)) return true;
  return false;
}

Rational modulus_of(const Symbol *symbol) {
  return polynomial_constant_part(symbol->operands[1]->polynomial);
}

bool is_array_element(const Symbol *symbol) {
  return symbol->kind == SYMBOL_FREE && symbol->origin.nature == IR_ORIGIN_ELEMENT;
}

static uint32_t field_width(IrType type) {
  bool is_field = type.kind == IR_INTEGER && type.bits > 1 && type.bits < 30 && type.bits % 8 != 0;
  return is_field ? UINT32_C(1) << (type.bits - type.is_signed) : 0;
}

uint32_t field_widths_of(const IrFunction *function) {
  uint32_t widths = 0;
  for (size_t i = 0; i < function->variables.count; i++)
    widths |= field_width(function->variables.items[i].type);
  return widths;
}

bool is_type_range(const Counting *counting, Rational value) {
  double size = fabs(rational_to_double(value));
  for (int bits = 1; counting->field_widths >> bits; bits++)
    if (counting->field_widths >> bits & 1 && size >= (1 << bits) - 2 && size <= 1 << bits &&
        size > 1)
      return true;
  return is_type_limit(value);
}

bool has_narrow_unknown(Counting *counting, Term term) {
  Survey survey = survey_of_term(counting->logic, term);
  for (size_t i = 0; i < survey.symbols.count; i++) {
    const Symbol *symbol = survey.symbols.items[i];
    OriginKind kind = symbol->origin.kind;
    if (symbol->kind == SYMBOL_FREE && (kind == ORIGIN_LOST || kind == ORIGIN_INPUT) &&
        !is_array_element(symbol) && symbol->range.has_high && !is_huge(symbol->range.high) &&
        is_type_range(counting, symbol->range.high))
      return true;
  }
  return false;
}

static bool has_narrow_element(const Survey *survey) {
  for (size_t i = 0; i < survey->symbols.count; i++)
    if (is_array_element(survey->symbols.items[i]) &&
        range_at_most(survey->symbols.items[i]->range, rational(WIDEST_ELEMENT)))
      return true;
  return false;
}

bool is_narrowing(Counting *counting, const Symbol *symbol) {
  if (symbol->kind != SYMBOL_MODULO) return false;
  Survey dividend = survey_of_term(counting->logic, symbol->operands[0]);
  if (has_narrow_element(&dividend)) return false;
  const Uses *uses = uses_of(counting, symbol);
  if (uses->is_stated) return has_narrowed_source(uses, &dividend);
  // A callee may have done the narrowing.
  bool is_field =
      uses->modulus < 1 << 30 && ((uint32_t)uses->modulus & ((uint32_t)uses->modulus - 1)) == 0 &&
      (counting->field_widths & ((uint32_t)uses->modulus | (uint32_t)uses->modulus >> 1));
  return uses->is_converted || is_field || uses->modulus == 1 << 8 || uses->modulus == 1 << 16;
}

bool has_narrowing(Counting *counting, Term term) {
  Survey survey = survey_of_term(counting->logic, term);
  for (size_t i = 0; i < survey.symbols.count; i++)
    if (is_narrowing(counting, survey.symbols.items[i])) return true;
  return false;
}

// Whether it is a variable that enters the loop as nothing but such a value.
static bool enters_narrowed(Loop *loop, const Symbol *variable) {
  Counting *counting = loop->counting;
  size_t index;
  if (loop->visits.count != 1 || !map_get_index(&counting->variables, variable->term->id, &index))
    return false;
  Term value = loop->visits.items[0]->entry.values[index];
  Polynomial varying = value ? polynomial_variable_part(value->polynomial) : (Polynomial){0};
  const Symbol *sole = term_symbol(loop->logic, term_of(loop->logic, varying));
  if (!sole || sole->kind == SYMBOL_FREE) return sole && has_narrow_unknown(counting, sole->term);
  return sole->kind == SYMBOL_MODULO && !is_huge(modulus_of(sole)) && is_narrowing(counting, sole);
}

bool tests_narrowed_limit(Loop *loop) {
  Logic *logic = loop->logic;
  Survey tests = survey_of_formula(logic, formula_all(logic, passed_tests(loop)));
  for (size_t i = 0; i < tests.symbols.count; i++) {
    const Symbol *symbol = tests.symbols.items[i];
    if (loop_next(loop, symbol->term) != symbol->term) continue;
    if (symbol->kind == SYMBOL_MODULO
            ? !is_huge(modulus_of(symbol)) && is_narrowing(loop->counting, symbol)
            : enters_narrowed(loop, symbol))
      return true;
  }
  return false;
}
