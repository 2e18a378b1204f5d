// The serial form of a bound follows its normal form, so equal bounds give equal bytes.
#include "summa/bound.h"

enum { MAX_NESTING = 32, MAX_ROOT_BITS = 40 };
typedef enum { IS_NULL, IS_FAILURE, IS_BOUND, STATUS_COUNT } Status;

static size_t operand_count(FactorKind kind) {
  if (kind == FACTOR_SIZE || kind == FACTOR_QUANTITY || kind == FACTOR_CONDITION) return 0;
  return kind == FACTOR_MAXIMUM || kind == FACTOR_MINIMUM ? 2 : 1;
}

void quantity_write(Writer *writer, const Quantity *quantity) {
  write_unsigned(writer, quantity->kind);
  write_string(writer, quantity->name);
  write_place(writer, quantity->place);
  write_unsigned(writer, quantity->position);
  write_reason(writer, quantity->reason);
}

Quantity quantity_read(Reader *reader) {
  Quantity quantity = {.kind = (QuantityKind)read_below(reader, QUANTITY_KIND_COUNT)};
  quantity.name = read_optional_string(reader);
  quantity.place = read_place(reader);
  quantity.position = read_below(reader, UINT16_MAX);
  quantity.reason = read_reason(reader);
  reader->failed |= quantity.kind == QUANTITY_EXTERNAL && !quantity.name;
  return quantity;
}

static void write_formula(Writer *writer, Logic *logic, Terms inputs, Formula formula) {
  terms_write_exactly(writer, logic, inputs, (Terms){0}, (Formulas){&formula, 1, 1});
}

static Formula read_formula(Reader *reader, Logic *logic, Terms inputs) {
  Terms terms;
  Formulas formulas;
  reader->failed |= !terms_read(reader, logic, inputs, &terms, &formulas) || formulas.count != 1;
  return reader->failed ? formula_truth(logic, true) : formulas.items[0];
}

static void write_sum(Writer *writer, Logic *logic, Terms inputs, Bound bound) {
  write_unsigned(writer, bound->count);
  for (size_t i = 0; i < bound->count; i++) {
    Product product = bound->products[i];
    rational_write(writer, product.coefficient);
    write_unsigned(writer, product.count);
    for (size_t j = 0; j < product.count; j++) {
      Factor factor = product.factors[j];
      write_unsigned(writer, factor.kind);
      rational_write(writer, factor.number);
      if (factor.kind == FACTOR_QUANTITY) quantity_write(writer, factor.quantity);
      if (factor.kind == FACTOR_CONDITION) write_formula(writer, logic, inputs, factor.condition);
      if (factor.kind == FACTOR_SIZE)
        terms_write(writer, logic, inputs, (Terms){&factor.size, 1, 1}, (Formulas){0});
      for (size_t k = 0; k < operand_count(factor.kind); k++)
        write_sum(writer, logic, inputs, factor.operands[k]);
    }
  }
}

void bound_write(Writer *writer, Logic *logic, Terms inputs, Bound bound) {
  write_unsigned(writer, !bound ? IS_NULL : bound->failure ? IS_FAILURE : IS_BOUND);
  if (bound && bound->failure) write_reason(writer, *bound->failure);
  if (!bound || bound->failure) return;
  write_sum(writer, logic, inputs, bound);
  write_formula(writer, logic, inputs,
                bound->premise ? bound->premise : formula_truth(logic, true));
}

static Bound read_sum(Reader *reader, Logic *logic, Terms inputs, size_t nesting);

static Bound read_factor(Reader *reader, Logic *logic, Terms inputs, size_t nesting) {
  Factor factor = {.kind = (FactorKind)read_below(reader, FACTOR_KIND_COUNT)};
  factor.number = rational_read(reader);
  if (factor.kind == FACTOR_QUANTITY) return bound_quantity(logic, quantity_read(reader));
  if (factor.kind == FACTOR_CONDITION)
    return bound_condition(logic, read_formula(reader, logic, inputs));
  if (factor.kind == FACTOR_SIZE) {
    Terms terms;
    Formulas formulas;
    reader->failed |= !terms_read(reader, logic, inputs, &terms, &formulas) || terms.count != 1;
    if (!reader->failed) factor.size = terms.items[0];
  }
  for (size_t i = 0; i < operand_count(factor.kind); i++)
    factor.operands[i] = read_sum(reader, logic, inputs, nesting + 1);
  reader->failed |= factor.kind == FACTOR_ROOT && (rational_is_integer(factor.number) ||
                                                   rational_bits(factor.number) > MAX_ROOT_BITS);
  return reader->failed ? bound_integer(logic, 0)
                        : bound_operation(logic, factor, factor.operands[0], factor.operands[1]);
}

static Bound read_sum(Reader *reader, Logic *logic, Terms inputs, size_t nesting) {
  Bound sum = bound_integer(logic, 0);
  reader->failed |= nesting > MAX_NESTING;
  for (size_t products = read_count(reader); products > 0 && !reader->failed; products--) {
    Bound product = bound_constant(logic, rational_read(reader));
    for (size_t factors = read_count(reader); factors > 0 && !reader->failed; factors--)
      product = bound_multiply(logic, product, read_factor(reader, logic, inputs, nesting));
    sum = bound_add(logic, sum, product);
  }
  return sum;
}

Bound bound_read(Reader *reader, Logic *logic, Terms inputs) {
  Status status = (Status)read_below(reader, STATUS_COUNT);
  if (status == IS_NULL) return NULL;
  if (status == IS_FAILURE) return bound_failure(logic, read_reason(reader));
  Bound bound = read_sum(reader, logic, inputs, 0);
  return bound_given(logic, bound, read_formula(reader, logic, inputs));
}
