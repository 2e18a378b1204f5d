// Running the methods, and bringing what they find into the form that callers can use best: with
// no symbol for the depth, and with each output a term over the inputs.
#include "component.h"

enum {
  MAX_SPLIT_COUNTS = 2,
  MAX_TRIED_COUNTS = 4,
  MAX_TRIED_TESTS = 2,
  MAX_COORDINATES = 24,
  MAX_RELATION_SIZE = 1200
};

static Solver *solver_of(Logic *logic, Formula formula) {
  Solver *solver = solver_open(logic);
  solver_assert(solver, formula);
  return solver;
}

// The value that the solver's formula gives `target` as an affine function of `known`, or null.
static Term solve_for(Logic *logic, Solver *solver, Term target, Terms known) {
  Terms coordinates = {0};
  for (size_t i = 0; i < known.count; i++) vector_push(logic->arena, &coordinates, known.items[i]);
  vector_push(logic->arena, &coordinates, target);
  Constraints equations = affine_hull(logic, solver, coordinates);
  Term best = NULL;
  for (size_t i = 0; i < equations.count; i++) {
    Polynomial expression = equations.items[i].expression;
    Rational factor = polynomial_slope(expression, known.count);
    if (!equations.items[i].is_equality || rational_is(factor, 0)) continue;
    Term value = term_add_scaled(logic, target, rational_divide(logic->arena, rational(-1), factor),
                                 term_at_coordinates(logic, expression, coordinates));
    if (!best || value->polynomial.count < best->polynomial.count) best = value;
  }
  return best;
}

Term determine_count(Logic *logic, const Member *member, Formula relation, Term count) {
  Term zero = term_integer(logic, 0);
  Solver *solver = solver_of(logic, relation);
  solver_push(solver);
  solver_assert(solver, formula_less(logic, zero, count));
  Term value = solve_for(logic, solver, count, member->relevant);
  solver_pop(solver);
  bool holds =
      value && rational_is_integer(polynomial_content(logic->arena, value->polynomial)) &&
      solver_entails(solver, formula_equal(logic, count, term_maximum(logic, value, zero)));
  solver_close(solver);
  return holds ? value : NULL;
}

// The inputs, and the products and operations in the relation that are made of them alone.
static Terms terms_of_inputs(Logic *logic, const Member *member, Formula relation) {
  Survey survey = survey_of_formula(logic, relation);
  Terms all = survey_terms(&survey), known = {0};
  for (size_t i = 0; i < survey.products.count; i++)
    vector_push(logic->arena, &all, survey.products.items[i]);
  for (size_t i = 0; i < all.count && known.count < MAX_COORDINATES; i++) {
    Survey parts = survey_of_term(logic, all.items[i]);
    if (is_over(&parts, member->inputs)) vector_push(logic->arena, &known, all.items[i]);
  }
  return known;
}

// An equivalent relation, and the outputs' values in it.
typedef struct {
  Formula relation;
  Term *values;
} Solved;

static Solved solve_outputs(Logic *logic, const Member *member, Formula relation) {
  Solved solved = {relation, arena_array(logic->arena, Term, member->outputs.count)};
  Terms known = terms_of_inputs(logic, member, relation);
  Solver *solver = solver_of(logic, relation);
  if (solver_check(solver) == UNSATISFIABLE) solved.relation = formula_truth(logic, false);
  for (size_t i = 0; i < member->outputs.count && !formula_is_false(solved.relation); i++)
    solved.values[i] = solve_for(logic, solver, member->outputs.items[i], known);
  solver_close(solver);
  return solved;
}

// A value that is right only because a negative power counts as 1 would mislead whoever reads it.
static bool is_value_in(Logic *logic, Formula relation, Term output, Term value) {
  Formula claim = formula_equal(logic, output, value);
  Survey survey = survey_of_term(logic, value);
  for (size_t i = 0; i < survey.symbols.count; i++)
    if (survey.symbols.items[i]->kind == SYMBOL_POWER)
      claim = formula_and(
          logic, claim,
          formula_atom(logic, FORMULA_NONNEGATIVE, survey.symbols.items[i]->operands[1]));
  return formula_entails(logic, relation, claim);
}

static Solved join_cases(Logic *logic, const Member *member, Formula test, Solved passed,
                         Solved failed) {
  if (formula_is_false(passed.relation)) return failed;
  if (formula_is_false(failed.relation)) return passed;
  for (size_t i = 0; i < member->outputs.count; i++) {
    Term value = passed.values[i];
    if (!value || is_value_in(logic, failed.relation, member->outputs.items[i], value)) continue;
    passed.values[i] = failed.values[i] ? term_if(logic, test, value, failed.values[i]) : NULL;
  }
  return (Solved){formula_or(logic, passed.relation, failed.relation), passed.values};
}

static Formula with_count(Logic *logic, Formula relation, Formula condition, Term count,
                          Term value) {
  Substitution fixed = {.logic = logic};
  substitution_bind(&fixed, count, value);
  return formula_and(logic, condition, substitute_formula(&fixed, relation));
}

static bool is_count(const Symbol *symbol) {
  return symbol->kind == SYMBOL_FREE && symbol->origin.kind == ORIGIN_LOOP &&
         range_at_least(symbol->range, rational(0)) && !symbol->range.has_high;
}

static bool has_all_values(const Member *member, const Term *values) {
  for (size_t i = 0; i < member->outputs.count; i++)
    if (!values[i]) return false;
  return true;
}

// Where the outputs have no values as a whole, they may have on each side of a test of the inputs.
static Solved solve_by_cases(Logic *logic, const Member *member, Formula relation) {
  Solved whole = solve_outputs(logic, member, relation);
  Formulas atoms = survey_of_formula(logic, relation).atoms;
  for (size_t i = 0, tried = 0;
       i < atoms.count && tried < MAX_TRIED_TESTS && !has_all_values(member, whole.values); i++) {
    Formula test = atoms.items[i];
    Survey survey = survey_of_formula(logic, test);
    if (!is_over(&survey, member->inputs)) continue;
    tried++;
    Solved first = solve_outputs(logic, member, formula_and(logic, relation, test));
    if (!has_all_values(member, first.values)) continue;
    Solved second =
        solve_outputs(logic, member, formula_and(logic, relation, formula_not(logic, test)));
    if (has_all_values(member, second.values))
      return join_cases(logic, member, test, first, second);
  }
  return whole;
}

// Splits on whether a count that the inputs fix is zero.
static Solved solve(Logic *logic, const Member *member, Formula relation, size_t splits) {
  Survey survey = survey_of_formula(logic, relation);
  Term zero = term_integer(logic, 0);
  for (size_t i = survey.symbols.count, tried = 0; i-- > 0 && splits && tried < MAX_TRIED_COUNTS;) {
    if (!is_count(survey.symbols.items[i])) continue;
    tried++;
    Term count = survey.symbols.items[i]->term;
    Term value = determine_count(logic, member, relation, count);
    if (!value) continue;
    Formula is_deep = formula_less(logic, zero, value), is_shallow = formula_not(logic, is_deep);
    Solved deep =
        solve(logic, member, with_count(logic, relation, is_deep, count, value), splits - 1);
    Solved shallow =
        solve(logic, member, with_count(logic, relation, is_shallow, count, zero), splits - 1);
    return join_cases(logic, member, is_deep, deep, shallow);
  }
  return solve_outputs(logic, member, relation);
}

static bool fixes_outputs(Logic *logic, const Member *member) {
  Procedure first = procedure_of_relation(logic, member, member->known);
  Substitution other = {.logic = logic, .renames = true};
  Formula same = formula_truth(logic, true);
  for (size_t i = 0; i < first.outputs.count; i++)
    same = formula_and(logic, same,
                       formula_equal(logic, first.outputs.items[i],
                                     substitute_term(&other, first.outputs.items[i])));
  return formula_entails(
      logic, formula_and(logic, first.guard, substitute_formula(&other, first.guard)), same);
}

// Once the outputs have values, all that the rest still says is for which inputs a call returns.
static Formula domain_of(Logic *logic, const Member *member) {
  Solver *solver = solver_of(logic, member->known);
  Constraints hull = convex_hull(logic, solver, member->relevant);
  solver_close(solver);
  return constraints_formula(logic, hull, member->relevant);
}

// Adds a relation to what is known of a member, with its counts and outputs solved if they can be.
static void learn_relation(Logic *logic, Member *member, Formula relation, Method method) {
  if (member->is_exact || survey_of_formula(logic, relation).size > MAX_RELATION_SIZE ||
      formula_entails(logic, member->known, relation))
    return;
  Solved solved = method == METHOD_CASES ? solve_by_cases(logic, member, relation)
                                         : solve(logic, member, relation, MAX_SPLIT_COUNTS);
  member->method = method;
  member->known = formula_and(logic, member->known, solved.relation);
  Formula equations = formula_truth(logic, true);
  for (size_t i = 0; i < member->outputs.count; i++) {
    if (!member->values[i]) member->values[i] = solved.values[i];
    if (member->values[i])
      equations = formula_and(logic, equations,
                              formula_equal(logic, member->outputs.items[i], member->values[i]));
  }
  bool has_values = has_all_values(member, member->values);
  if (has_values) member->known = formula_and(logic, domain_of(logic, member), equations);
  member->is_exact = has_values || fixes_outputs(logic, member);
}

static bool is_settled(const Component *component) {
  for (size_t i = 0; i < component->count; i++)
    if (!component->members[i].is_exact) return false;
  return true;
}

void find_relations(Component *component, Effort effort) {
  static const struct {
    Method method;
    bool takes_large;
    Formula *(*find)(Component *component);
  } stages[] = {{METHOD_TENSOR, true, relations_by_tensor},
                {METHOD_HEIGHTS, false, relations_by_heights},
                {METHOD_WIDENING, true, relations_by_widening},
                {METHOD_CASES, false, relations_by_cases}};
  enum { STAGE_COUNT = sizeof stages / sizeof *stages };
  Logic *logic = component->logic;
  logic_enter(logic, effort);
  component->is_large = is_large_recursion(component->options, find_steps(component));
  bool has_learnt = false;
  for (size_t i = 0; i < STAGE_COUNT && !is_settled(component) && !logic_is_exhausted(logic); i++) {
    if (!method_enabled(component->options, stages[i].method) ||
        (component->is_large && !stages[i].takes_large))
      continue;
    logic_enter(logic, effort_part(logic->arena, effort, i + 1 < STAGE_COUNT ? 3 : 2));
    const Formula *relations = stages[i].find(component);
    logic_leave(logic);
    logic_enter(logic, effort_part(logic->arena, effort, 3));
    for (size_t j = 0; relations && j < component->count; j++) {
      learn_relation(logic, &component->members[j], relations[j], stages[i].method);
      has_learnt |= component->members[j].method == stages[i].method;
    }
    logic_leave(logic);
  }
  if (has_learnt && !logic_is_exhausted(logic)) find_steps(component);
  logic_leave(logic);
}
