// Why there is no bound, in a C programmer's words.
#include "reason.h"

#include "costing.h"

#include <string.h>

const char *symbol_phrase(Logic *logic, const Symbol *symbol) {
  Arena *arena = logic->arena;
  const char *text = symbol->origin.text;
  if (symbol->kind != SYMBOL_FREE) return "an operation whose result has no known bound";
  switch (symbol->origin.kind) {
  case ORIGIN_LOST:
    if (text && strstr(text, ", ")) return text; // it says why already
    return string_format(arena, "%s, which is not tracked", text ? text : "a value");
  case ORIGIN_INPUT:
    return text ? string_format(arena, "`%s`, which may have any value", text)
                : "an arbitrary value";
  case ORIGIN_CALL:
    return string_format(arena, "what `%s` returns or changes, of which too little is known",
                         text ? text : "a callee");
  case ORIGIN_LOOP:
    return text ? string_format(arena, "`%s`, for which no limit was found in a loop", text)
                : "another loop, which has no bound";
  default: return "a value that has no name in the source";
  }
}

Bound blame_symbol(Costing *costing, const Symbol *symbol) {
  return bound_unknown(costing->logic,
                       (Reason){symbol_phrase(costing->logic, symbol),
                                {0},
                                symbol->kind == SYMBOL_FREE && symbol->origin.kind == ORIGIN_LOST});
}

// A reason with a place is a whole clause about another loop.
static const char *cause_of(Reason reason) {
  return reason.place.function ? "another loop, which has no bound" : reason.text;
}

static Bound blame(Costing *costing, IrSite site, bool not_modelled, const char *text) {
  return bound_unknown(costing->logic,
                       (Reason){text, {costing->model->function->id, site}, not_modelled});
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

const Symbol *first_of_origin(const Survey *survey, OriginKind kind) {
  for (size_t i = 0; i < survey->symbols.count; i++)
    if (survey->symbols.items[i]->kind == SYMBOL_FREE &&
        survey->symbols.items[i]->origin.kind == kind)
      return survey->symbols.items[i];
  return NULL;
}

static const Symbol *first_unknown(const Survey *survey) {
  static const OriginKind kinds[] = {ORIGIN_LOST, ORIGIN_CALL, ORIGIN_INPUT};
  const Symbol *symbol = NULL;
  for (size_t i = 0; i < sizeof kinds / sizeof *kinds && !symbol; i++)
    symbol = first_of_origin(survey, kinds[i]);
  return symbol;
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
static const Symbol *unknown_source(Logic *logic, Term term) {
  Survey outcomes = {.logic = logic}, all = survey_of_term(logic, term);
  survey_outcomes(&outcomes, &(Map){0}, term);
  const Symbol *source = first_unknown(&outcomes);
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

// By what becomes of the variables that its tests read. Null if they tell nothing.
static Bound explain_by_variables(Loop *loop, const Survey *tests) {
  Logic *logic = loop->logic;
  Text moving = {.arena = logic->arena};
  const char *wrapping = NULL;
  for (size_t i = 0; i < tests->symbols.count; i++) {
    const Symbol *symbol = tests->symbols.items[i];
    const char *name = symbol->origin.text;
    if (symbol->kind != SYMBOL_FREE || !name || !is_over_state(loop, symbol->term)) continue;
    Term next = loop_next(loop, symbol->term);
    const Symbol *source = unknown_source(logic, next);
    if (source && source->origin.kind != ORIGIN_INPUT) {
      return blame(loop->costing, loop->shape->site, source->origin.kind == ORIGIN_LOST,
                   string_format(logic->arena,
                                 "the loop tests `%s`, whose next value depends on %s", name,
                                 symbol_phrase(logic, source)));
    }
    if (may_wrap(logic, next)) wrapping = name;
    if (next != symbol->term) text_print(&moving, moving.length ? " or `%s`" : "`%s`", name);
  }
  if (moving.length == 0) return NULL;
  return blame(
      loop->costing, loop->shape->site, false,
      wrapping ? string_format(logic->arena, "`%s` may wrap around before the loop ends", wrapping)
               : string_format(logic->arena,
                               "no steady progress of %s towards the end of the loop was found",
                               text_string(&moving)));
}

Bound explain_loop(Loop *loop, Bound attempt) {
  Costing *costing = loop->costing;
  Logic *logic = loop->logic;
  IrSite site = loop->shape->site;
  if (attempt && attempt->unknown->text) {
    Reason reason = *attempt->unknown;
    return blame(
        costing, site, reason.not_modelled,
        string_format(logic->arena, "how far the loop has to go depends on %s", cause_of(reason)));
  }
  Survey tests = deciding_tests(loop);
  Bound bound = explain_by_variables(loop, &tests);
  const Symbol *unknown = unknown_in_tests(loop, &tests);
  if (unknown && !(bound && bound->unknown->not_modelled)) {
    return blame(costing, site, unknown->origin.kind == ORIGIN_LOST,
                 bound ? string_format(logic->arena, "%s, and it also tests %s",
                                       bound->unknown->text, symbol_phrase(logic, unknown))
                       : string_format(logic->arena, "when the loop ends depends on %s",
                                       symbol_phrase(logic, unknown)));
  }
  if (bound) return bound;
  if (budget_exhausted(logic->budget))
    return blame(costing, site, false,
                 "the search for the loop's bound ran out of its work budget");
  if (survey_has_origin(&tests, ORIGIN_LOOP))
    return blame(costing, site, false, "when the loop ends depends on what an inner loop leaves");
  return blame(costing, site, false,
               tests.atoms.count ? "the loop changes nothing that it tests, so it may spin forever"
                                 : "the loop has no test that can end it");
}

Bound explain_call(Costing *costing, const IrInstruction *instruction, Bound cost, Bound here) {
  Arena *arena = costing->logic->arena;
  const char *name = instruction->text;
  if (instruction->opcode == IR_CALL && instruction->call.callee != IR_NONE)
    name = costing->model->function->symbols.items[instruction->call.callee].name;
  else if (instruction->opcode == IR_SPEND && !instruction->operands[0])
    return blame(costing, instruction->site, true, name ? name : "a step has no bound");
  const char *subject = name ? string_format(arena, "`%s`", name) : "a library function";
  Reason reason = *here->unknown;
  if (cost->unknown)
    return blame(costing, instruction->site, cost->unknown->not_modelled,
                 string_format(arena, "it calls %s, whose cost has no bound", subject));
  return blame(
      costing, instruction->site, reason.not_modelled,
      reason.text
          ? string_format(arena, "the cost of %s depends on %s", subject, cause_of(reason))
          : string_format(arena, "the call of %s may not meet what its bound assumes", subject));
}
