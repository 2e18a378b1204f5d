// Why a loop has no bound.
#include "counting.h"

static Reason loop_reason(Loop *loop, ReasonKind kind, const Symbol *source) {
  return reason_with_source(kind, own_place(loop->counting, loop->shape->site),
                            source ? source_of(source) : (ValueSource){0});
}

// The tests that end the loop: those that each iteration passes, or else all that it has.
static Survey deciding_tests(Loop *loop) {
  Logic *logic = loop->logic;
  Formulas tests = passed_tests(loop);
  if (tests.count == 0) tests = loop_tests(loop);
  Survey survey = {.logic = logic};
  for (size_t i = 0; i < tests.count; i++) survey_formula(&survey, tests.items[i]);
  return survey;
}

// Where an object lies is never known, and that is seldom what is in the way.
static const Symbol *first_unknown(const Survey *survey) {
  static const OriginKind kinds[] = {ORIGIN_LOST, ORIGIN_CALL, ORIGIN_INPUT};
  for (size_t k = 0; k < sizeof kinds / sizeof *kinds; k++)
    for (size_t i = 0; i < survey->symbols.count; i++) {
      const Symbol *symbol = survey->symbols.items[i];
      if (symbol->kind == SYMBOL_FREE && symbol->origin.kind == kinds[k] &&
          symbol->origin.nature != IR_ORIGIN_ADDRESS)
        return symbol;
    }
  return NULL;
}

// Surveys what the term may be, and not the conditions that choose among that.
static void survey_outcomes(Survey *survey, Map *seen, Term term) {
  Logic *logic = survey->logic;
  if (map_get(seen, term->id)) return;
  map_put(logic->arena, seen, term->id, term);
  for (size_t i = 0; i < term->polynomial.count; i++) {
    Monomial monomial = term->polynomial.summands[i].monomial;
    for (size_t j = 0; j < monomial.degree; j++) {
      const Symbol *symbol = logic->symbols.items[monomial.factors[j]];
      if (symbol->kind == SYMBOL_FREE) survey_term(survey, symbol->term);
      for (size_t k = 0; k < 2 && symbol->operands[k]; k++)
        survey_outcomes(survey, seen, symbol->operands[k]);
    }
  }
}

// An unknown value that a term may take is more to blame than one that picks a branch.
const Symbol *unknown_source(Logic *logic, Term term) {
  Survey outcomes = {.logic = logic}, all = survey_of_term(logic, term);
  survey_outcomes(&outcomes, &(Map){0}, term);
  const Symbol *source = first_unknown(&outcomes);
  if (!source) source = first_of_origin(&outcomes, ORIGIN_LOST);
  return source && source->origin.kind != ORIGIN_INPUT ? source : first_unknown(&all);
}

// A test against a limit that the loop keeps is what it counts by. The others are early exits.
static const Symbol *unknown_in_tests(Loop *loop, const Survey *tests) {
  Formulas passed = passed_tests(loop);
  for (size_t i = 0; i < passed.count; i++) {
    Formula test = passed.items[i];
    Survey parts = survey_of_formula(loop->logic, test);
    const Symbol *source = unknown_source(loop->logic, test->term);
    if (source && test->kind == FORMULA_NONNEGATIVE && survey_has_origin(&parts, ORIGIN_VARIABLE))
      return source;
  }
  return first_unknown(tests);
}

static bool may_wrap(Logic *logic, Term next) {
  Survey survey = survey_of_term(logic, next);
  for (size_t i = 0; i < survey.symbols.count; i++) {
    const Symbol *symbol = survey.symbols.items[i];
    if (symbol->kind == SYMBOL_MODULO && is_type_limit(modulus_of(symbol))) return true;
  }
  return false;
}

// By what becomes of the variables that its tests read. None if they tell nothing.
static Reason explain_by_variables(Loop *loop, const Survey *tests) {
  Logic *logic = loop->logic;
  Reason moving = loop_reason(loop, REASON_NO_PROGRESS, NULL), wrapping = {0};
  size_t count = 0;
  for (size_t i = 0; i < tests->symbols.count; i++) {
    const Symbol *symbol = tests->symbols.items[i];
    const char *name = symbol->origin.text;
    if (symbol->kind != SYMBOL_FREE || !name || !is_over_state(loop, symbol->term)) continue;
    Term next = loop_next(loop, symbol->term);
    const Symbol *source = unknown_source(logic, next);
    if (source && source->origin.kind != ORIGIN_INPUT) {
      Reason reason = loop_reason(loop, REASON_NEXT_VALUE, source);
      reason.names[0] = name;
      return reason;
    }
    if (may_wrap(logic, next)) wrapping = (Reason){REASON_WRAPS, moving.place, .names = {name}};
    if (next != symbol->term && count < REASON_NAMES) moving.names[count++] = name;
  }
  return count == 0 ? (Reason){0} : wrapping.kind ? wrapping : moving;
}

static bool has_exit(const Loop *loop) {
  const IrFunction *function = loop->counting->model->function;
  for (size_t i = 0; i < function->blocks.count; i++) {
    const IrBlock *block = &function->blocks.items[i];
    for (size_t j = 0; j < 2 && block->exit == IR_BRANCH && bitset_has(loop->shape->blocks, i); j++)
      if (!bitset_has(loop->shape->blocks, block->successors[j])) return true;
  }
  return false;
}

static Reason explain_by_tests(Loop *loop) {
  if (!has_exit(loop)) return loop_reason(loop, REASON_NO_EXIT, NULL);
  Survey tests = deciding_tests(loop);
  Reason reason = explain_by_variables(loop, &tests);
  const Symbol *unknown = unknown_in_tests(loop, &tests);
  if (unknown && !reason.not_modelled) {
    if (!reason.kind) return loop_reason(loop, REASON_EXIT, unknown);
    if (!reason.source.kind) reason.source = source_of(unknown);
    reason.not_modelled = unknown->origin.kind == ORIGIN_LOST;
  }
  if (reason.kind) return reason;
  if (!tests.atoms.count) return loop_reason(loop, REASON_NO_EXIT, NULL);
  if (logic_is_exhausted(loop->logic)) return loop_reason(loop, REASON_LOOP_BUDGET, NULL);
  if (survey_has_origin(&tests, ORIGIN_LOOP)) return loop_reason(loop, REASON_INNER_LOOP, NULL);
  if (survey_has_origin(&tests, ORIGIN_LOST))
    return loop_reason(loop, REASON_EXIT, first_of_origin(&tests, ORIGIN_LOST));
  bool assumes = loop->counting->model->promoted->assumptions.count;
  return loop_reason(loop, assumes ? REASON_UNSEEN_CHANGE : REASON_SPINS, NULL);
}

Bound explain_loop(Loop *loop, Bound attempt) {
  if (!attempt || !attempt->failure->kind)
    return bound_failure(loop->logic, explain_by_tests(loop));
  Reason reason = loop_reason(loop, REASON_LIMIT, NULL);
  reason.source = source_of_failure(*attempt->failure);
  reason.not_modelled = attempt->failure->not_modelled;
  return bound_failure(loop->logic, reason);
}

// A reason with a place is about another loop.
ValueSource source_of_failure(Reason failure) {
  if (failure.kind == REASON_VALUE) return failure.source;
  return failure.place.function ? (ValueSource){SOURCE_LOOP, .site = failure.place.site}
                                : (ValueSource){SOURCE_TOO_LARGE, .site = IR_NONE};
}
