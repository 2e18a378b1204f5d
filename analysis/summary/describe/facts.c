#include "facts.h"

#include "code.h"

#include "summa/hull.h"

enum { MAX_GUARD_SIZE = 160, MAX_FACTS = 8, MAX_COEFFICIENT_BITS = 30 };

static Term value_of(Scene *scene, size_t name) {
  return substitute_term(&scene->values, scene->names.items[name].symbol);
}

static bool is_named(const Scene *scene, const Symbol *symbol) {
  return name_of(scene->names, symbol->term) != NULL;
}

static bool has_only_names(Scene *scene, Term term) {
  Survey survey = survey_of_term(scene->logic, term);
  for (size_t i = 0; i < survey.symbols.count; i++)
    if (survey.symbols.items[i]->kind == SYMBOL_FREE && !is_named(scene, survey.symbols.items[i]))
      return false;
  return true;
}

// Spends an equation on the newest symbol with no name that it can be solved for, in all the
// others.
static bool eliminate_by(Scene *scene, Term equation, Terms others) {
  Logic *logic = scene->logic;
  for (size_t i = 0; i < equation->polynomial.count; i++) {
    Summand each = equation->polynomial.summands[i];
    if (each.monomial.degree != 1) continue;
    const Symbol *symbol = logic->symbols.items[each.monomial.factors[0]];
    Term value =
        term_add_scaled(logic, symbol->term,
                        rational_divide(logic->arena, rational(-1), each.coefficient), equation);
    Survey survey = survey_of_term(logic, value);
    if (has_only_names(scene, symbol->term) || survey_has(&survey, symbol->term)) continue;
    Substitution solved = {.logic = logic};
    substitution_bind(&solved, symbol->term, value);
    for (size_t j = 0; j < others.count; j++)
      others.items[j] = substitute_term(&solved, others.items[j]);
    return true;
  }
  return false;
}

// The equations `name == value` from `first` on, the last first, with what has no name eliminated.
static Terms solved_equations(Scene *scene, size_t first, Term extra) {
  Logic *logic = scene->logic;
  Terms rows = {0};
  if (extra) vector_push(logic->arena, &rows, extra);
  for (size_t i = first; i < scene->names.count; i++)
    vector_push(logic->arena, &rows,
                term_subtract(logic, scene->names.items[i].symbol, value_of(scene, i)));
  for (size_t i = rows.count; i-- > (extra != NULL);) eliminate_by(scene, rows.items[i], rows);
  return rows;
}

static size_t subject_count(const Scene *scene) {
  size_t count = 0;
  while (count < scene->names.count && scene->names.items[count].is_subject) count++;
  return count;
}

Term value_in_names(Scene *scene, Term value) {
  Term term = solved_equations(scene, subject_count(scene), value).items[0];
  return has_only_names(scene, term) ? term : NULL;
}

// Takes the branch of each choice that the state always takes.
static void settle_choices(Scene *scene, Solver *solver) {
  Logic *logic = scene->logic;
  Survey survey = {.logic = logic};
  size_t subjects = subject_count(scene);
  for (size_t i = 0; i < subjects; i++) survey_term(&survey, value_of(scene, i));
  Formulas conditions = {0};
  for (size_t i = 0; i < survey.symbols.count && survey.size <= MAX_GUARD_SIZE / 2; i++) {
    Formula condition = survey.symbols.items[i]->condition;
    if (!condition) continue;
    formulas_include(logic, &conditions, condition);
    formulas_include(logic, &conditions, formula_not(logic, condition));
  }
  conditions = implied_candidates(logic, solver, conditions);
  Substitution settled = {.logic = logic}, values = {.logic = logic};
  for (size_t i = 0; i < conditions.count; i++)
    substitution_decide(&settled, conditions.items[i], true);
  for (size_t i = 0; i < scene->names.count; i++)
    substitution_bind(&values, scene->names.items[i].symbol,
                      substitute_term(&settled, value_of(scene, i)));
  scene->values = values;
}

static bool is_modest(Term term) {
  for (size_t i = 0; i < term->polynomial.count; i++)
    if (rational_bits(term->polynomial.summands[i].coefficient) > MAX_COEFFICIENT_BITS)
      return false;
  return true;
}

// In reduced echelon form, so that each is solved for a subject of its own. Those that have no
// subject are added to `background`.
static Formulas linear_equations(Scene *scene, Solver *solver, Formulas *background) {
  Logic *logic = scene->logic;
  Terms values = {0}, symbols = {0}, rows = {0};
  for (size_t i = 0; i < scene->names.count; i++) {
    vector_push(logic->arena, &values, value_of(scene, i));
    vector_push(logic->arena, &symbols, scene->names.items[i].symbol);
  }
  Constraints hull = affine_hull(logic, solver, values);
  for (size_t i = 0; i < hull.count; i++)
    vector_push(logic->arena, &rows, term_at_coordinates(logic, hull.items[i].expression, symbols));
  size_t solved = 0, shown = 0;
  for (size_t name = 0; name < symbols.count; name++) {
    Monomial monomial = symbols.items[name]->polynomial.summands[0].monomial;
    size_t at = solved;
    while (at < rows.count &&
           rational_is(polynomial_coefficient(rows.items[at]->polynomial, monomial), 0))
      at++;
    if (at == rows.count) continue;
    Term pivot = rows.items[at];
    rows.items[at] = rows.items[solved];
    for (size_t i = 0; i < rows.count; i++) {
      Rational factor =
          rational_divide(logic->arena, polynomial_coefficient(rows.items[i]->polynomial, monomial),
                          polynomial_coefficient(pivot->polynomial, monomial));
      rows.items[i] =
          term_add_scaled(logic, rows.items[i], rational_negate(logic->arena, factor), pivot);
    }
    rows.items[solved++] = pivot;
    shown += scene->names.items[name].is_subject;
  }
  Formulas equations = {0};
  for (size_t i = 0; i < solved; i++)
    if (is_modest(rows.items[i]))
      vector_push(logic->arena, i < shown ? &equations : background,
                  formula_atom(logic, FORMULA_ZERO, rows.items[i]));
  return equations;
}

static Formulas other_equations(Scene *scene) {
  Terms rows = solved_equations(scene, 0, NULL);
  Formulas equations = {0};
  for (size_t i = 0; i < subject_count(scene); i++)
    if (has_only_names(scene, rows.items[i]))
      vector_push(scene->logic->arena, &equations,
                  formula_atom(scene->logic, FORMULA_ZERO, rows.items[i]));
  return equations;
}

static Strings variables_in(Scene *scene, Formula fact, bool *has_subject) {
  Survey survey = survey_of_formula(scene->logic, fact);
  Strings variables = {0};
  for (size_t i = 0; i < scene->names.count; i++) {
    Name name = scene->names.items[i];
    if (!survey_has(&survey, name.symbol)) continue;
    *has_subject |= name.is_subject;
    bool is_new = true;
    for (size_t j = 0; j < variables.count; j++) is_new &= variables.items[j] != name.variable;
    if (is_new) vector_push(scene->logic->arena, &variables, name.variable);
  }
  return variables;
}

static void add_readable(Scene *scene, Formulas *into, Formulas facts) {
  for (size_t i = 0; i < facts.count; i++) {
    bool has_subject = false;
    variables_in(scene, facts.items[i], &has_subject);
    if (has_subject && fact_text(scene->logic, scene->names, facts.items[i]))
      formulas_include(scene->logic, into, facts.items[i]);
  }
}

static Formulas true_guesses(Scene *scene, Solver *solver) {
  Logic *logic = scene->logic;
  Formulas readable = {0}, in_state = {0}, kept = {0};
  add_readable(scene, &readable, scene->guesses);
  for (size_t i = 0; i < readable.count; i++)
    vector_push(logic->arena, &in_state, substitute_formula(&scene->values, readable.items[i]));
  Formulas open = {0};
  for (size_t i = 0; i < in_state.count; i++)
    if (!formula_is_false(in_state.items[i])) formulas_include(logic, &open, in_state.items[i]);
  Formulas implied = implied_candidates(logic, solver, open);
  for (size_t i = 0; i < readable.count; i++)
    for (size_t j = 0; j < implied.count; j++)
      if (implied.items[j] == in_state.items[i])
        vector_push(logic->arena, &kept, readable.items[i]);
  return kept;
}

static bool is_weaker(Logic *logic, Formula fact, Formula other) {
  Rational gap;
  return fact->kind == FORMULA_NONNEGATIVE && other->kind == FORMULA_NONNEGATIVE &&
         term_is_constant(term_subtract(logic, fact->term, other->term), &gap) &&
         rational_sign(gap) > 0;
}

// From the last to the first, drops each fact that the others imply.
static Formulas without_repeats(const Scene *scene, Formulas facts, Formula background) {
  Logic *logic = scene->logic;
  for (size_t i = 0; i < facts.count; i++)
    for (size_t j = 0; j < facts.count; j++)
      if (is_weaker(logic, facts.items[i], facts.items[j])) facts.items[i] = background;
  Effort effort = effort_apart(logic->arena, scene->whole, work_for(scene->options, TASK_REPEATS));
  logic_enter(logic, effort);
  for (size_t at = facts.count; at-- > 0;) {
    Formula fact = facts.items[at];
    if (fact == background) continue;
    facts.items[at] = background;
    Formula others = formula_and(logic, background, formula_all(logic, facts));
    if (formula_is_true(others) || !formula_entails(logic, others, fact)) facts.items[at] = fact;
  }
  logic_leave(logic);
  logic_spend(logic, budget_spent(effort.budget));
  Formulas kept = {0};
  for (size_t i = 0; i < facts.count && kept.count < MAX_FACTS; i++)
    if (facts.items[i] != background) vector_push(logic->arena, &kept, facts.items[i]);
  return kept;
}

// Whether an equation spells the subject out, with no choice to be read through.
static bool is_spelled_out(Scene *scene, Formula equation, size_t subject) {
  Survey survey = survey_of_formula(scene->logic, equation);
  size_t subjects = 0, first = SIZE_MAX;
  for (size_t i = subject_count(scene); i-- > 0;)
    if (survey_has(&survey, scene->names.items[i].symbol)) subjects++, first = i;
  bool has_choice = false;
  for (size_t i = 0; i < survey.symbols.count; i++)
    has_choice |= survey.symbols.items[i]->kind == SYMBOL_IF;
  return first == subject &&
         (subjects == 2 || (subjects == 1 && !has_choice) || survey.products.count > 0);
}

// Bounds on a subject that is spelled out would only repeat those on the others.
static Formulas about_the_rest(Scene *scene, Formulas facts, Formulas equations) {
  Terms spelled = {0};
  for (size_t i = 0; i < subject_count(scene); i++)
    for (size_t j = 0; j < equations.count; j++)
      if (is_spelled_out(scene, equations.items[j], i))
        terms_include(scene->logic, &spelled, scene->names.items[i].symbol);
  Formulas kept = {0};
  for (size_t i = 0; i < facts.count; i++) {
    Survey survey = survey_of_formula(scene->logic, facts.items[i]);
    bool repeats = false;
    for (size_t j = 0; j < spelled.count; j++) repeats |= survey_has(&survey, spelled.items[j]);
    if (!repeats) vector_push(scene->logic->arena, &kept, facts.items[i]);
  }
  return kept;
}

// An equation of such a term, as `c*c == c`, is only an obscure way to say "or".
static bool has_common_factor(Term term) {
  Polynomial polynomial = term->polynomial;
  Monomial first = polynomial.summands[0].monomial;
  for (size_t f = 0; polynomial.count > 1 && f < first.degree; f++) {
    size_t at = 1;
    while (at < polynomial.count &&
           monomial_degree_in(polynomial.summands[at].monomial, first.factors[f]))
      at++;
    if (at == polynomial.count) return true;
  }
  return false;
}

// What inference found beyond the bounds that are guessed here anyway.
static Formulas beyond_bounds(Logic *logic, Formulas facts) {
  Formulas kept = {0};
  for (size_t i = 0; i < facts.count; i++) {
    Survey survey = survey_of_formula(logic, facts.items[i]);
    bool has_operation = survey.products.count > 0;
    for (size_t j = 0; j < survey.symbols.count; j++)
      has_operation |= survey.symbols.items[j]->kind != SYMBOL_FREE;
    if (facts.items[i]->term && has_operation && !has_common_factor(facts.items[i]->term))
      vector_push(logic->arena, &kept, facts.items[i]);
  }
  return kept;
}

static Formulas simple_bounds(Logic *logic, Formulas facts) {
  Formulas kept = {0};
  for (size_t i = 0; i < facts.count; i++)
    if (facts.items[i]->term && facts.items[i]->term->polynomial.count <= 2)
      vector_push(logic->arena, &kept, facts.items[i]);
  return kept;
}

// The constants among the names that are not subjects, which go without saying.
static Formulas background_of(Scene *scene) {
  Logic *logic = scene->logic;
  Formulas facts = {0};
  for (size_t i = subject_count(scene); i < scene->names.count; i++)
    if (term_is_constant(value_of(scene, i), NULL))
      vector_push(logic->arena, &facts,
                  formula_equal(logic, scene->names.items[i].symbol, value_of(scene, i)));
  return facts;
}

// The last true guess of each list. These take many lemmas, so they have a budget of their own.
static Formulas true_logarithms(Scene *scene, Formula guard) {
  Logic *logic = scene->logic;
  FormulaLists lists = guess_logarithms(scene, guard);
  Effort all = effort_within(logic->arena, scene->whole, work_for(scene->options, TASK_LOGARITHMS));
  Formulas facts = {0};
  for (size_t i = 0; i < lists.count; i++) {
    logic_enter(logic, effort_within(logic->arena, all, work_for(scene->options, TASK_LOGARITHM)));
    Formulas guesses = lists.items[i];
    size_t proved = 0;
    while (proved < guesses.count &&
           formula_entails(logic, guard, substitute_formula(&scene->values, guesses.items[proved])))
      proved++;
    if (proved > 0) vector_push(logic->arena, &facts, guesses.items[proved - 1]);
    logic_leave(logic);
  }
  return facts;
}

// Those that name a power or a sequence, which tell more than the linear equations between them.
static Formulas closed_forms_among(Logic *logic, Formulas equations) {
  Formulas kept = {0};
  for (size_t i = 0; i < equations.count; i++) {
    Survey survey = survey_of_formula(logic, equations.items[i]);
    for (size_t j = 0; j < survey.symbols.count; j++)
      if (survey.symbols.items[j]->kind >= SYMBOL_POWER)
        formulas_include(logic, &kept, equations.items[i]);
  }
  return kept;
}

static bool is_obvious(const Scene *scene, Formula fact) {
  for (size_t i = 0; i < scene->obvious.count; i++)
    if (scene->obvious.items[i] == fact) return true;
  return false;
}

// `other` may be null. Where C can assert only one half of a range, that half is its code.
static Invariant invariant_of(Scene *scene, const char *text, Formula fact, Formula other) {
  Logic *logic = scene->logic;
  const char *code = fact_code(logic, scene->names, fact);
  const char *more = other ? fact_code(logic, scene->names, other) : NULL;
  if (more) code = code ? string_format(logic->arena, "%s && %s", code, more) : more;
  bool has_subject = false;
  Formula whole = other ? formula_and(logic, fact, other) : fact;
  return (Invariant){text, variables_in(scene, whole, &has_subject), code};
}

// The two ends of a range become one fact, and what is obvious and stays alone is left out.
static Facts worded(Scene *scene, Formulas facts) {
  Logic *logic = scene->logic;
  Facts shown = {0};
  for (size_t i = 0; i < facts.count; i++) {
    Formula fact = facts.items[i], other = NULL;
    const char *text = NULL;
    for (size_t j = i + 1; fact && !text && j < facts.count; j++) {
      text = facts.items[j] ? range_text(logic, scene->names, fact, facts.items[j]) : NULL;
      if (!text) continue;
      other = facts.items[j];
      facts.items[j] = NULL;
    }
    if (fact && !text && !is_obvious(scene, fact)) text = fact_text(logic, scene->names, fact);
    if (text) vector_push(logic->arena, &shown, invariant_of(scene, text, fact, other));
  }
  return shown;
}

Facts find_facts(Scene *scene) {
  Logic *logic = scene->logic;
  Terms focus = {0};
  for (size_t i = 0; i < scene->names.count; i++)
    vector_push(logic->arena, &focus, value_of(scene, i));
  if (subject_count(scene) == 0) return (Facts){0};
  Solver *solver = solver_open(logic);
  Formula guard = formula_around(logic, scene->guard, focus, MAX_GUARD_SIZE);
  solver_assert(solver, guard);
  Formulas facts = {0}, background = background_of(scene);
  if (solver_check(solver) != UNSATISFIABLE) {
    settle_choices(scene, solver);
    Formulas solved = other_equations(scene);
    add_readable(scene, &facts, closed_forms_among(logic, solved));
    add_readable(scene, &facts, linear_equations(scene, solver, &background));
    add_readable(scene, &facts, solved);
    scene->guesses = about_the_rest(scene, scene->guesses, facts);
    Formulas equations = facts;
    add_readable(scene, &facts, beyond_bounds(logic, scene->known));
    add_readable(scene, &facts, true_logarithms(scene, guard));
    add_readable(scene, &facts, true_guesses(scene, solver));
    add_readable(scene, &facts,
                 about_the_rest(scene, simple_bounds(logic, scene->known), equations));
  }
  solver_close(solver);
  return worded(scene, without_repeats(scene, facts, formula_all(logic, background)));
}
