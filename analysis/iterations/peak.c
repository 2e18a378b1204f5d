// Size bounds: how high a value can get in a loop.
#include "counting.h"

enum { MAX_RATIO = 16, MAX_NESTED_PEAKS = 3 };

static Bound before_each(Loop *loop, Terms terms, Bound bound) {
  for (size_t i = 0; i < terms.count && !bound->failure; i++)
    bound = bound_maximum(loop->logic, bound, before_iteration(loop, terms.items[i]));
  return bound;
}

// Whether a ceiling on the term's next value may be the range of a type that a value is cut down
// to.
static bool rests_on_narrowing(Loop *loop, Term next, Terms ceilings) {
  Rational value;
  for (size_t i = 0; i < ceilings.count; i++)
    if (term_is_constant(ceilings.items[i], &value) && is_type_range(loop->counting, value))
      return has_narrowing(loop->counting, next);
  return false;
}

// Where it rises, it is either reset to something below a ceiling, or takes a bounded step. So it
// stays below the highest start plus all the steps.
static Bound by_resets_and_steps(Loop *loop, Term term, Formula rises, Bound first) {
  Logic *logic = loop->logic;
  Term next = loop_next(loop, term), step = term_subtract(logic, next, term);
  Terms all = loop_variables_around(loop, term), kept = loop_kept(loop, all), others = {0};
  Survey own = survey_of_term(logic, term);
  for (size_t i = 0; i < all.count; i++)
    if (!survey_has(&own, all.items[i]) || loop_next(loop, all.items[i]) == all.items[i])
      vector_push(logic->arena, &others, all.items[i]);
  Ceilings attempts[] = {{next, .coordinates = kept},
                         {step, .coordinates = kept},
                         {next, .coordinates = others},
                         {step, .coordinates = others}};
  if (!find_ceilings(logic, loop_solver(loop), rises, attempts, 4)) return NULL;
  if (rests_on_narrowing(loop, next, attempts[0].found)) return NULL;
  Bound start = first, stride = bound_integer(logic, 0);
  for (size_t i = 0; i < 4; i += 2) {
    start = before_each(loop, attempts[i].found, start);
    stride = before_each(loop, attempts[i + 1].found, stride);
    rises = formula_and(logic, rises, formula_not(logic, under_ceilings(logic, attempts[i])));
  }
  if (start->failure || bound_is_zero(stride)) return start;
  return bound_add(logic, start, bound_multiply(logic, count_where(loop, rises), stride));
}

// If x' <= r x + c, with r >= 2, then x + c grows by a factor of r at most.
static Bound by_ratio(Loop *loop, Term term, Formula rises, Bound first) {
  Logic *logic = loop->logic;
  Term size = term_maximum(logic, term, term_integer(logic, 0));
  for (int64_t ratio = 2; ratio <= MAX_RATIO; ratio += ratio < 4 ? 1 : MAX_RATIO / 2 - 2) {
    Term excess = term_add_scaled(logic, loop_next(loop, term), rational(-ratio), size);
    Bound extra = highest(loop, excess, rises);
    if (extra->failure) continue;
    return bound_multiply(logic, bound_add(logic, first, extra),
                          bound_power(logic, rational(ratio), count_where(loop, rises)));
  }
  return NULL;
}

// The steps as the function's walk has them, which may hold products and inner loops' counts.
static Bound by_any_steps(Loop *loop, Term term, Formula rises, Bound first) {
  Logic *logic = loop->logic;
  Bound stride = bound_integer(logic, 0);
  for (size_t i = 0; i < loop->visits.count; i++) {
    const LoopVisit *visit = loop->visits.items[i];
    if (transition_is_none(visit->back)) continue;
    const Vocabulary *vocabulary = &loop->counting->model->vocabulary;
    Substitution head = substitution_of_values(vocabulary, visit->head.values, false);
    Substitution back = substitution_of_values(vocabulary, visit->back.values, false);
    Term step = term_subtract(logic, substitute_term(&back, term), substitute_term(&head, term));
    stride = bound_maximum(logic, stride, upper_bound(loop->counting, step, visit->back.guard));
  }
  if (stride->failure) return stride;
  return bound_add(logic, first, bound_multiply(logic, count_where(loop, rises), stride));
}

static bool is_scaled(Loop *loop, Term term) {
  Survey survey = survey_of_term(loop->logic, term);
  size_t variable;
  for (size_t i = 0; i < survey.symbols.count; i++)
    if (map_get_index(&loop->counting->variables, survey.symbols.items[i]->term->id, &variable) &&
        transition_scales(&loop->counting->model->vocabulary, loop->body, variable))
      return true;
  return false;
}

static Bound find_peak(Loop *loop, Term term) {
  Logic *logic = loop->logic;
  Bound first = at_entry(loop, term);
  if (first->failure || transition_is_none(loop->body)) return first;
  Term next = loop_next(loop, term);
  if (range_at_most(term_range(logic, term_subtract(logic, next, term)), rational(0))) return first;
  if (logic_is_exhausted(logic)) return no_bound(loop->counting);
  Formula rises = formula_and(logic, formula_less(logic, term, next),
                              formula_less(logic, term_integer(logic, 0), next));
  if (loop_excludes(loop, rises)) return first;
  Bound best = NULL;
  if (!logic_is_exhausted(logic)) best = by_resets_and_steps(loop, term, rises, first);
  if (best && !best->failure) return best;
  best = bound_better(best, bound_maximum(logic, first, after_iteration(loop, term)));
  if (!bound_is_linear(best)) best = bound_better(best, by_any_steps(loop, term, rises, first));
  if (best->failure && loop->counting->is_thorough && is_scaled(loop, term))
    best = bound_better(best, by_ratio(loop, term, rises, first));
  return best;
}

// No term's peak may rest on that of a multiple of itself.
Bound peak(Loop *loop, Term term) {
  Logic *logic = loop->logic;
  Polynomial varying = polynomial_variable_part(term->polynomial);
  Term direction = term_scale(
      logic, term_of(logic, varying),
      rational_divide(logic->arena, rational(1), polynomial_content(logic->arena, varying)));
  size_t count = loop->peaks.count;
  terms_include(logic, &loop->peaks, direction);
  if (loop->peaks.count == count || count == MAX_NESTED_PEAKS) {
    loop->peaks.count = count;
    loop->counting->cuts++;
    return no_bound(loop->counting);
  }
  Bound bound = find_peak(loop, term);
  loop->peaks.count = count;
  return bound;
}
