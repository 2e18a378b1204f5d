// From expressions to terms. A run with undefined behaviour does not count, so an operation that
// does not wrap is the mathematical one. One that wraps is a modulo, unless the path rules that
// out.
#include "evaluate.h"

#include "summa/hash.h"

typedef enum { STAYS_ABOVE, STAYS_BELOW, IS_NONNEGATIVE, PICKS_FIRST } SideCondition;

// The range holds on runs with no undefined behaviour, and may be narrower than the term's own.
typedef struct {
  Term term;
  Range range;
} Value;

Range type_range(Logic *logic, IrType type) {
  return type.kind == IR_OPAQUE ? (Range){0}
                                : range_of_bits(logic->arena, type.bits, type.is_signed);
}

static bool holds(Evaluator *evaluator, const IrExpression *expression, SideCondition which,
                  Formula formula) {
  FunctionModel *model = evaluator->model;
  Logic *logic = model->logic;
  uint64_t key =
      hash_mix(hash_mix(hash_mix(0, (uintptr_t)evaluator->place), (uintptr_t)expression), which);
  if (evaluator->place && map_get(&model->proved, key) == expression) return true;
  bool is_proved;
  uint64_t question = hash_mix(key, evaluator->setting);
  size_t failures = 0;
  if (evaluator->place) map_get_index(&model->failures, question, &failures);
  if (failures < evaluator->tries) {
    is_proved = path_proves(logic, evaluator->state->path, formula, evaluator->proofs);
    if (!is_proved && evaluator->place)
      map_put_index(logic->arena, &model->failures, question, failures + 1);
  } else {
    is_proved = path_shows(logic, evaluator->state->path, formula);
  }
  // A walk covers every time that a run gets here, so what it shows serves all other walks.
  if (is_proved && evaluator->place) map_put(logic->arena, &model->proved, key, expression);
  return is_proved;
}

static Value value_of(Logic *logic, Term term) { return (Value){term, term_range(logic, term)}; }

static Term wrapped(Evaluator *evaluator, const IrExpression *expression, Value value) {
  Logic *logic = evaluator->model->logic;
  Range type = type_range(logic, expression->type);
  Term low = term_constant(logic, type.low), high = term_constant(logic, type.high);
  Rational modulus =
      rational_add(logic->arena, rational_subtract(logic->arena, type.high, type.low), rational(1));
  if ((range_at_least(value.range, type.low) ||
       holds(evaluator, expression, STAYS_ABOVE, formula_at_most(logic, low, value.term))) &&
      (range_at_most(value.range, type.high) ||
       holds(evaluator, expression, STAYS_BELOW, formula_at_most(logic, value.term, high))))
    return value.term;
  return term_add(logic, low, term_modulo(logic, term_subtract(logic, value.term, low), modulus));
}

static Value evaluate_value(Evaluator *evaluator, const IrExpression *expression);

static bool is_nonnegative(Evaluator *evaluator, const IrExpression *expression, Value value) {
  Logic *logic = evaluator->model->logic;
  return range_at_least(value.range, rational(0)) ||
         holds(evaluator, expression, IS_NONNEGATIVE,
               formula_atom(logic, FORMULA_NONNEGATIVE, value.term));
}

static Term lost(Logic *logic, const char *text, IrType type) {
  return term_fresh(logic, (Origin){ORIGIN_LOST, text, .site = IR_NONE}, type_range(logic, type));
}

static Value divided(Evaluator *evaluator, const IrExpression *expression, Value left,
                     Value right) {
  Logic *logic = evaluator->model->logic;
  bool is_quotient = expression->op != IR_REMAINDER;
  Rational divisor;
  if (!term_is_constant(right.term, &divisor) || rational_sign(divisor) <= 0 ||
      !rational_is_integer(divisor) ||
      (expression->op != IR_DIVIDE_EXACT && !is_nonnegative(evaluator, expression, left)))
    return value_of(logic,
                    (is_quotient ? term_quotient : term_remainder)(logic, left.term, right.term));
  if (!is_quotient) return value_of(logic, term_modulo(logic, left.term, divisor));
  Range range =
      range_scale(logic->arena, left.range, rational_divide(logic->arena, rational(1), divisor));
  return (Value){term_floor(logic, left.term, divisor), range_floor(logic->arena, range)};
}

static Value shifted(Evaluator *evaluator, const IrExpression *expression, Value left,
                     Value right) {
  Logic *logic = evaluator->model->logic;
  Term scale = term_power(logic, term_integer(logic, 2), right.term);
  Rational factor;
  if (expression->op == IR_SHIFT_LEFT)
    return (Value){term_multiply(logic, left.term, scale),
                   range_multiply(logic->arena, left.range, term_range(logic, scale))};
  if (term_is_constant(scale, &factor)) {
    Range range =
        range_scale(logic->arena, left.range, rational_divide(logic->arena, rational(1), factor));
    return (Value){term_floor(logic, left.term, factor), range_floor(logic->arena, range)};
  }
  if (is_nonnegative(evaluator, expression, left))
    return (Value){term_quotient(logic, left.term, scale),
                   range_join(left.range, range_between(rational(0), rational(0)))};
  return value_of(logic, lost(logic, "a shift of a negative number", expression->type));
}

// Both follow from the conjunction: a | b is a + b - (a & b), and a ^ b takes it off once more.
static Value bitwise(Evaluator *evaluator, const IrExpression *expression, Value left,
                     Value right) {
  Logic *logic = evaluator->model->logic;
  Range bit = range_between(rational(0), rational(1));
  Term both = range_within(left.range, bit) && range_within(right.range, bit)
                  ? term_if(logic, formula_atom(logic, FORMULA_NONZERO, left.term), right.term,
                            term_integer(logic, 0))
                  : term_bit_and(logic, left.term, right.term);
  Term term = expression->op == IR_BIT_AND
                  ? both
                  : term_add_scaled(logic, term_add(logic, left.term, right.term),
                                    rational(expression->op == IR_BIT_OR ? -1 : -2), both);
  Range operands = range_join(left.range, right.range), type = type_range(logic, expression->type);
  return (Value){term, range_within(operands, type) ? type : (Range){0}};
}

static Value selected(Evaluator *evaluator, const IrExpression *expression) {
  Logic *logic = evaluator->model->logic;
  Formula condition = evaluate_condition(evaluator, expression->operands[0]);
  Path *path = evaluator->state->path;
  Value branches[2];
  for (size_t i = 0; i < 2; i++) {
    Formula taken = i ? formula_not(logic, condition) : condition;
    if (path_shows(logic, path, taken))
      return evaluate_value(evaluator, expression->operands[1 + i]);
  }
  // A shared operand could be shown safe in one branch alone, so nothing is remembered here.
  Evaluator inner = *evaluator;
  inner.place = NULL;
  for (size_t i = 0; i < 2; i++) {
    inner.state = &(State){path_assume(logic, path, i ? formula_not(logic, condition) : condition),
                           evaluator->state->values};
    branches[i] = evaluate_value(&inner, expression->operands[1 + i]);
  }
  const Symbol *fallback = term_symbol(logic, branches[1].term);
  if (fallback && fallback->kind == SYMBOL_FREE && fallback->origin.kind == ORIGIN_LOST &&
      holds(evaluator, expression, PICKS_FIRST, condition))
    return branches[0];
  return (Value){term_if(logic, condition, branches[0].term, branches[1].term),
                 range_join(branches[0].range, branches[1].range)};
}

static Value combined(Evaluator *evaluator, const IrExpression *expression) {
  Logic *logic = evaluator->model->logic;
  Arena *arena = logic->arena;
  Value left = evaluate_value(evaluator, expression->operands[0]);
  Value right = evaluate_value(evaluator, expression->operands[1]);
  switch (expression->op) {
  case IR_ADD:
    return (Value){term_add(logic, left.term, right.term),
                   range_add(arena, left.range, right.range)};
  case IR_SUBTRACT:
    return (Value){term_subtract(logic, left.term, right.term),
                   range_add(arena, left.range, range_scale(arena, right.range, rational(-1)))};
  case IR_MULTIPLY:
    return (Value){term_multiply(logic, left.term, right.term),
                   range_multiply(arena, left.range, right.range)};
  case IR_SHIFT_LEFT:
  case IR_SHIFT_RIGHT: return shifted(evaluator, expression, left, right);
  case IR_BIT_AND:
  case IR_BIT_OR:
  case IR_BIT_XOR: return bitwise(evaluator, expression, left, right);
  default: return divided(evaluator, expression, left, right);
  }
}

static Rational constant_value(Logic *logic, const IrExpression *expression) {
  Rational value = rational_from_wide(logic->arena, expression->constant);
  if (expression->type.is_signed || expression->constant >= 0) return value;
  return rational_add(logic->arena, value,
                      rational_power(logic->arena, rational(2), expression->type.bits));
}

static Value unwrapped(Evaluator *evaluator, const IrExpression *expression) {
  Logic *logic = evaluator->model->logic;
  switch (expression->op) {
  case IR_CONSTANT: return value_of(logic, term_constant(logic, constant_value(logic, expression)));
  case IR_VARIABLE: {
    Term *value = &evaluator->state->values[expression->variable];
    if (!*value) *value = lost(logic, "an uninitialised value", expression->type);
    return value_of(logic, *value);
  }
  case IR_ADDRESS: return value_of(logic, lost(logic, "an address", expression->type));
  case IR_CONVERT: return evaluate_value(evaluator, expression->operands[0]);
  case IR_SELECT: return selected(evaluator, expression);
  case IR_EQUAL:
  case IR_NOT_EQUAL:
  case IR_LESS:
  case IR_LESS_EQUAL:
    return value_of(logic, term_if(logic, evaluate_condition(evaluator, expression),
                                   term_integer(logic, 1), term_integer(logic, 0)));
  default: return combined(evaluator, expression);
  }
}

static Value evaluate_value(Evaluator *evaluator, const IrExpression *expression) {
  Logic *logic = evaluator->model->logic;
  if (expression->type.kind == IR_OPAQUE)
    return value_of(logic, lost(logic, "a float", expression->type));
  Value value = unwrapped(evaluator, expression);
  value.range = range_meet(value.range, term_range(logic, value.term));
  if (expression->wraps) {
    Term term = wrapped(evaluator, expression, value);
    if (term != value.term) value = value_of(logic, term);
  }
  value.range = range_meet(value.range, type_range(logic, expression->type));
  return value;
}

Term evaluate(Evaluator *evaluator, const IrExpression *expression) {
  return evaluate_value(evaluator, expression).term;
}

Formula evaluate_condition(Evaluator *evaluator, const IrExpression *expression) {
  Logic *logic = evaluator->model->logic;
  if (expression->op < IR_EQUAL || expression->op > IR_LESS_EQUAL)
    return formula_atom(logic, FORMULA_NONZERO, evaluate(evaluator, expression));
  Term left = evaluate(evaluator, expression->operands[0]);
  Term right = evaluate(evaluator, expression->operands[1]);
  if (expression->op == IR_LESS) return formula_less(logic, left, right);
  if (expression->op == IR_LESS_EQUAL) return formula_at_most(logic, left, right);
  Formula equal = formula_equal(logic, left, right);
  return expression->op == IR_EQUAL ? equal : formula_not(logic, equal);
}

static Evaluator bare_evaluator(FunctionModel *model, const Term *values) {
  State state = state_copy(&model->vocabulary, (State){path_start(model->logic), (Term *)values});
  return (Evaluator){model, arena_copy(model->logic->arena, &state, sizeof state), .tries = 0};
}

Term expression_term(FunctionModel *model, const Term *values, const IrExpression *expression) {
  Evaluator evaluator = bare_evaluator(model, values);
  return evaluate(&evaluator, expression);
}

Formula expression_formula(FunctionModel *model, const Term *values,
                           const IrExpression *expression) {
  Evaluator evaluator = bare_evaluator(model, values);
  return evaluate_condition(&evaluator, expression);
}
