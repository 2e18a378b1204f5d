// The value of a term in a running call.
#include "runtime.h"

static bool is_address(Number number) {
  return is_whole(number) && number.numerator >= 0 && number.numerator <= UINTPTR_MAX;
}

// For a machine that stores the low bits first.
static Number load(Number address, long offset, long width, bool is_signed) {
  Wide bits = 0;
  if (!is_address(address) || !probe((uintptr_t)address.numerator + (uintptr_t)(offset / 8), &bits,
                                     (size_t)(offset % 8 + width + 7) / 8))
    return unknown();
  Wide range = (Wide)1 << width;
  bits = bits >> offset % 8 & (range - 1);
  return whole(is_signed && bits >= range / 2 ? bits - range : bits);
}

static Number common_prefix(Number left, Number right) {
  for (long length = 0;; length++) {
    Number first = load(left, 8 * length, 8, false), second = load(right, 8 * length, 8, false);
    if (!first.numerator || first.numerator != second.numerator) return whole(length);
  }
}

static Number measure_nodes(const SummaTerm *term, Number root) {
  if (!is_address(root)) return unknown();
  Shape shape = walk_nodes((uintptr_t)root.numerator, term->operands[1]);
  if (term->operation == SUMMA_NODES) return shape.is_whole ? whole(shape.nodes.count) : unknown();
  if (term->operation == SUMMA_IS_ACYCLIC ? shape.has_cycle : shape.has_shared_node)
    return whole(0);
  return shape.is_whole ? whole(1) : unknown();
}

static const Greatest *greatest_under(const SummaFrame *frame, Number key) {
  for (size_t i = 0; is_whole(key) && i < frame->greatest.count; i++)
    if (frame->greatest.items[i].key == key.numerator) return &frame->greatest.items[i];
  return NULL;
}

// One known operand can decide it.
static Number connect(bool decisive, Number left, Number right) {
  if ((is_known(left) && (left.numerator != 0) == decisive) ||
      (is_known(right) && (right.numerator != 0) == decisive))
    return whole(decisive);
  return is_known(left) && is_known(right) ? whole(!decisive) : unknown();
}

Number evaluate(const SummaTerm *term, const SummaFrame *frame, SummaRoots roots) {
  const SummaTerm *const *operands = term->operands;
  Number first = operands[0] ? evaluate(operands[0], frame, roots) : whole(0);
  switch (term->operation) {
  case SUMMA_UNKNOWN:
  case SUMMA_LINK: return unknown();
  case SUMMA_CONSTANT: return whole(term->value);
  case SUMMA_ADDRESS: return whole((uintptr_t)term->address);
  case SUMMA_ROOT: return whole((intptr_t)roots[term->value]);
  case SUMMA_SAVED: return frame->saved.items[term->value];
  case SUMMA_UNSIGNED:
  case SUMMA_SIGNED:
    return load(first, operands[1]->value, term->value, term->operation == SUMMA_SIGNED);
  case SUMMA_STRLEN:
    return is_address(first) ? probe_strlen((uintptr_t)first.numerator) : unknown();
  case SUMMA_NODES:
  case SUMMA_IS_ACYCLIC:
  case SUMMA_IS_UNSHARED: return measure_nodes(term, first);
  case SUMMA_STEPS:
    return frame->was_jumped_into ? unknown() : whole(steps_taken - frame->first_step);
  case SUMMA_CONSUMED: return whole(bytes_consumed - frame->first_byte);
  case SUMMA_HEIGHT: return whole(frame->height_below + 1);
  case SUMMA_ITERATIONS: return whole(frame->loops.items[term->value].most);
  case SUMMA_WATCHED: return whole(watch_standing(frame, (size_t)term->value));
  case SUMMA_GREATEST: {
    const Greatest *greatest = greatest_under(frame, first);
    return greatest ? greatest->value : evaluate(operands[1], frame, roots);
  }
  case SUMMA_OR_ELSE: return is_known(first) ? first : evaluate(operands[1], frame, roots);
  case SUMMA_CHOOSE:
    return is_known(first) ? evaluate(operands[first.numerator ? 1 : 2], frame, roots) : first;
  default: break;
  }
  Number second = operands[1] ? evaluate(operands[1], frame, roots) : whole(0);
  if (term->operation == SUMMA_COMMON) return common_prefix(first, second);
  if (term->operation == SUMMA_AND || term->operation == SUMMA_OR)
    return connect(term->operation == SUMMA_OR, first, second);
  return calculate(term->operation, first, second);
}
