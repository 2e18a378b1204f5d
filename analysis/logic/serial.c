// Terms and formulas as a list of nodes, each of which names only earlier ones.
#include "summa/closed_form.h"
#include "summa/rewrite.h"

#include <stdlib.h>

typedef enum { NODE_END, NODE_FREE, NODE_OPERATION, NODE_TERM, NODE_FORMULA, NODE_KINDS } NodeKind;

typedef struct {
  Writer *writer;
  Logic *logic;
  Map terms, formulas; // their positions, by id
  size_t term_count, formula_count;
  bool is_exact;
} Output;

static size_t put_formula(Output *output, Formula formula);
static size_t put_term(Output *output, Term term);

static void write_end(Writer *writer, bool has_end, Rational end) {
  write_unsigned(writer, has_end);
  if (has_end) rational_write(writer, end);
}

static void write_origin(Writer *writer, Origin origin, bool is_exact) {
  if (!is_exact && origin.kind != ORIGIN_INPUT && origin.kind != ORIGIN_LOST)
    origin = (Origin){.kind = origin.kind == ORIGIN_VARIABLE ? ORIGIN_CALL : origin.kind};
  write_unsigned(writer, origin.kind);
  write_string(writer, origin.text);
  write_unsigned(writer, is_exact ? origin.site + 1 : 0);
  write_unsigned(writer, origin.nature);
  write_unsigned(writer, origin.tells_cause);
  write_string(writer, is_exact ? origin.name : NULL);
}

static void put_symbol(Output *output, const Symbol *symbol) {
  Writer *writer = output->writer;
  if (symbol->kind == SYMBOL_FREE) {
    write_unsigned(writer, NODE_FREE);
    write_origin(writer, symbol->origin, output->is_exact);
    write_end(writer, symbol->range.has_low, symbol->range.low);
    write_end(writer, symbol->range.has_high, symbol->range.high);
    return;
  }
  size_t condition = symbol->condition ? put_formula(output, symbol->condition) : 0;
  size_t first = put_term(output, symbol->operands[0]);
  size_t second = put_term(output, symbol->operands[1]);
  write_unsigned(writer, NODE_OPERATION);
  write_unsigned(writer, symbol->kind);
  if (symbol->condition) write_unsigned(writer, condition);
  write_unsigned(writer, first);
  write_unsigned(writer, second);
}

static void put_polynomial(Output *output, Polynomial polynomial) {
  const Symbol **symbols = output->logic->symbols.items;
  for (size_t i = 0; i < polynomial.count; i++)
    for (size_t j = 0; j < polynomial.summands[i].monomial.degree; j++)
      put_term(output, symbols[polynomial.summands[i].monomial.factors[j]]->term);
  write_unsigned(output->writer, NODE_TERM);
  write_unsigned(output->writer, polynomial.count);
  for (size_t i = 0; i < polynomial.count; i++) {
    Summand each = polynomial.summands[i];
    rational_write(output->writer, each.coefficient);
    write_unsigned(output->writer, each.monomial.degree);
    for (size_t j = 0; j < each.monomial.degree; j++)
      write_unsigned(output->writer, put_term(output, symbols[each.monomial.factors[j]]->term));
  }
}

static size_t put_term(Output *output, Term term) {
  size_t position;
  if (map_get_index(&output->terms, term->id, &position)) return position;
  const Symbol *symbol = term_symbol(output->logic, term);
  if (symbol)
    put_symbol(output, symbol);
  else
    put_polynomial(output, term->polynomial);
  map_put_index(output->logic->arena, &output->terms, term->id, output->term_count);
  return output->term_count++;
}

static size_t put_formula(Output *output, Formula formula) {
  size_t position;
  if (map_get_index(&output->formulas, formula->id, &position)) return position;
  for (size_t i = 0; i < formula->count; i++) put_formula(output, formula->parts[i]);
  size_t operand = formula->term ? put_term(output, formula->term) : formula->count;
  write_unsigned(output->writer, NODE_FORMULA);
  write_unsigned(output->writer, formula->kind);
  write_unsigned(output->writer, operand);
  for (size_t i = 0; i < formula->count; i++)
    write_unsigned(output->writer, put_formula(output, formula->parts[i]));
  map_put_index(output->logic->arena, &output->formulas, formula->id, output->formula_count);
  return output->formula_count++;
}

static int by_id(const void *left, const void *right) {
  Dimension first = (*(const Symbol *const *)left)->id,
            second = (*(const Symbol *const *)right)->id;
  return (first > second) - (first < second);
}

static void put_symbols_in_order(Output *output, Terms terms, Formulas formulas) {
  Survey survey = {.logic = output->logic};
  for (size_t i = 0; i < terms.count; i++) survey_term(&survey, terms.items[i]);
  for (size_t i = 0; i < formulas.count; i++) survey_formula(&survey, formulas.items[i]);
  Symbols symbols = survey.symbols;
  if (symbols.count) qsort((void *)symbols.items, symbols.count, sizeof *symbols.items, by_id);
  for (size_t i = 0; i < symbols.count; i++) put_term(output, symbols.items[i]->term);
}

static void write_all(Output output, Terms known, Terms terms, Formulas formulas) {
  Writer *writer = output.writer;
  output.term_count = known.count;
  for (size_t i = 0; i < known.count; i++)
    map_put_index(output.logic->arena, &output.terms, known.items[i]->id, i);
  if (output.is_exact) put_symbols_in_order(&output, terms, formulas);
  for (size_t i = 0; i < terms.count; i++) put_term(&output, terms.items[i]);
  for (size_t i = 0; i < formulas.count; i++) put_formula(&output, formulas.items[i]);
  write_unsigned(writer, NODE_END);
  write_unsigned(writer, terms.count);
  for (size_t i = 0; i < terms.count; i++)
    write_unsigned(writer, put_term(&output, terms.items[i]));
  write_unsigned(writer, formulas.count);
  for (size_t i = 0; i < formulas.count; i++)
    write_unsigned(writer, put_formula(&output, formulas.items[i]));
}

void terms_write(Writer *writer, Logic *logic, Terms known, Terms terms, Formulas formulas) {
  write_all((Output){writer, logic, .is_exact = false}, known, terms, formulas);
}

void terms_write_exactly(Writer *writer, Logic *logic, Terms known, Terms terms,
                         Formulas formulas) {
  write_all((Output){writer, logic, .is_exact = true}, known, terms, formulas);
}

typedef struct {
  Reader *reader;
  Logic *logic;
  Terms terms;
  Formulas formulas;
} Input;

static Term get_term(Input *input) {
  size_t position = read_below(input->reader, input->terms.count);
  return input->reader->failed ? term_integer(input->logic, 0) : input->terms.items[position];
}

static Formula get_formula(Input *input) {
  size_t position = read_below(input->reader, input->formulas.count);
  return input->reader->failed ? formula_truth(input->logic, true)
                               : input->formulas.items[position];
}

static bool read_end(Reader *reader, Rational *end) {
  if (!read_bool(reader)) return false;
  *end = rational_read(reader);
  return true;
}

static Term read_free(Input *input) {
  Reader *reader = input->reader;
  Origin origin = {.kind = (OriginKind)read_below(reader, ORIGIN_AUXILIARY + 1)};
  origin.text = read_optional_string(reader);
  origin.site = (uint32_t)read_unsigned(reader) - 1;
  origin.nature = (IrOrigin)read_below(reader, IR_ORIGIN_UNINITIALIZED + 1);
  origin.tells_cause = read_bool(reader);
  origin.name = read_optional_string(reader);
  Range range = {0};
  range.has_low = read_end(reader, &range.low);
  range.has_high = read_end(reader, &range.high);
  reader->failed |= range_is_empty(range);
  return term_fresh(input->logic, origin, range);
}

static bool is_constant_above_one(Term term) {
  Rational value;
  return term_is_constant(term, &value) && rational_compare(value, rational(1)) > 0;
}

static Term read_operation(Input *input) {
  SymbolKind kind = (SymbolKind)read_below(input->reader, SYMBOL_KIND_COUNT);
  Formula condition = kind == SYMBOL_IF ? get_formula(input) : NULL;
  Term first = get_term(input), second = get_term(input);
  bool divides = kind == SYMBOL_FLOOR || kind == SYMBOL_MODULO;
  if (kind == SYMBOL_FREE || (kind == SYMBOL_LOG && !is_constant_above_one(first)) ||
      (kind == SYMBOL_SEQUENCE && !sequence_roots(input->logic, first, &(Roots){0})) ||
      (divides && !(is_constant_above_one(second) &&
                    rational_is_integer(polynomial_constant_part(second->polynomial)))))
    input->reader->failed = true;
  return input->reader->failed ? first
                               : term_operation(input->logic, kind, condition, first, second);
}

static Term read_polynomial(Input *input) {
  Logic *logic = input->logic;
  Term sum = term_integer(logic, 0);
  for (size_t count = read_count(input->reader); count > 0; count--) {
    Term product = term_constant(logic, rational_read(input->reader));
    for (size_t degree = read_count(input->reader); degree > 0; degree--)
      product = term_multiply(logic, product, get_term(input));
    sum = term_add(logic, sum, product);
  }
  return sum;
}

static Formulas get_formulas(Input *input) {
  Formulas formulas = {0};
  for (size_t count = read_count(input->reader); count > 0; count--)
    vector_push(input->logic->arena, &formulas, get_formula(input));
  return formulas;
}

static Formula read_formula(Input *input) {
  FormulaKind kind = (FormulaKind)read_below(input->reader, FORMULA_OR + 1);
  if (kind == FORMULA_AND) return formula_all(input->logic, get_formulas(input));
  if (kind == FORMULA_OR) return formula_any(input->logic, get_formulas(input));
  return formula_atom(input->logic, kind, get_term(input));
}

bool terms_read(Reader *reader, Logic *logic, Terms known, Terms *terms, Formulas *formulas) {
  Arena *arena = logic->arena;
  Input input = {reader, logic, .terms = known};
  if (known.count) vector_detach(arena, &input.terms);
  for (NodeKind kind; (kind = (NodeKind)read_below(reader, NODE_KINDS)) != NODE_END;) {
    if (kind == NODE_FORMULA)
      vector_push(arena, &input.formulas, read_formula(&input));
    else if (kind == NODE_FREE)
      vector_push(arena, &input.terms, read_free(&input));
    else if (kind == NODE_OPERATION)
      vector_push(arena, &input.terms, read_operation(&input));
    else
      vector_push(arena, &input.terms, read_polynomial(&input));
  }
  *terms = (Terms){0};
  for (size_t count = read_count(reader); count > 0; count--)
    vector_push(arena, terms, get_term(&input));
  *formulas = get_formulas(&input);
  return !reader->failed;
}
