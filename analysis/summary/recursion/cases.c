// Iterates from "no call returns", with a polyhedron for each condition on the inputs under which a
// member makes a call, and one for the rest.
//
// The result is sound by its last round alone, in which every member is shown to meet its relation
// if its calls do.
#include "component.h"
#include "faces.h"

enum { PLAIN_ROUNDS = 3, MAX_ROUNDS = 14, MAX_CASES = 6, MAX_CONDITION_SIZE = 40 };

typedef struct {
  Formula condition; // over the inputs
  Formulas facts;    // what calls that meet it are taken to do
  size_t growths;
} Piece;
typedef VECTOR(Piece) Pieces;

static Formula relation_of_cases(Logic *logic, Pieces cases) {
  Formulas parts = {0};
  for (size_t i = 0; i < cases.count; i++)
    vector_push(
        logic->arena, &parts,
        formula_implies(logic, cases.items[i].condition, formula_all(logic, cases.items[i].facts)));
  return formula_all(logic, parts);
}

// Thresholds: facts that may hold for good, though the first hulls make them redundant.
static Formulas thresholds(Logic *logic, const Member *member, Terms coordinates) {
  Formulas facts = {0};
  for (size_t i = member->relevant.count; i < coordinates.count; i++) {
    Term input = input_of_output(member, i - member->relevant.count);
    for (size_t j = 0; j <= member->relevant.count + 1; j++) {
      Term other = j < member->relevant.count    ? coordinates.items[j]
                   : j == member->relevant.count ? term_integer(logic, 0)
                                                 : term_integer(logic, 1);
      if (input && j < member->relevant.count && other != input) continue;
      Term gap = term_subtract(logic, coordinates.items[i], other);
      include_nonnegative(logic, &facts, gap);
      include_nonnegative(logic, &facts, term_plus(logic, gap, -1));
      include_nonnegative(logic, &facts, term_negate(logic, gap));
    }
  }
  return facts;
}

// Weakens the case to cover what the solver holds. At first the new hull's faces join its facts.
// Later only equations do, which can be replaced only so often.
static void grow(Logic *logic, const Member *member, Piece *each, Solver *solver) {
  Terms coordinates = hull_coordinates(logic, member);
  Formulas older = each->growths ? each->facts : thresholds(logic, member, coordinates);
  each->facts = implied_candidates(logic, solver, older);
  Constraints hull = each->growths++ < PLAIN_ROUNDS ? convex_hull(logic, solver, coordinates)
                                                    : affine_hull(logic, solver, coordinates);
  include_faces(logic, &each->facts, hull, coordinates);
}

// False if the member already meets its relation.
static bool grow_member(const Component *component, size_t index, Pieces cases,
                        const Formula *hypotheses) {
  Logic *logic = component->logic;
  Solver *solver = solver_open(logic);
  solver_assert(solver, unfold(component, index, hypotheses));
  bool grew = false;
  for (size_t i = 0; i < cases.count; i++) {
    solver_push(solver);
    solver_assert(solver, cases.items[i].condition);
    if (!solver_entails(solver, formula_all(logic, cases.items[i].facts))) {
      grow(logic, &component->members[index], &cases.items[i], solver);
      grew = true;
    }
    solver_pop(solver);
  }
  solver_close(solver);
  return grew;
}

static void drop_redundant(Logic *logic, Piece *each) {
  for (size_t i = each->facts.count; i-- > 0;) {
    Formula fact = each->facts.items[i];
    each->facts.items[i] = formula_truth(logic, true);
    if (!formula_entails(
            logic, formula_and(logic, each->condition, formula_all(logic, each->facts)), fact))
      each->facts.items[i] = fact;
  }
}

static Formula *iterate(const Component *component, Pieces *cases) {
  Logic *logic = component->logic;
  Formula *relations = same_for_all(component, false);
  for (size_t i = 0; i < component->count; i++) relations[i] = relation_of_cases(logic, cases[i]);
  bool grew = true;
  for (size_t round = 0; grew; round++) {
    if (round == MAX_ROUNDS + component->count || logic_is_exhausted(logic)) return NULL;
    grew = false;
    for (size_t i = 0; i < component->count; i++) {
      grew |= grow_member(component, i, cases[i], relations);
      relations[i] = relation_of_cases(logic, cases[i]);
    }
  }
  for (size_t i = 0; i < component->count; i++) {
    for (size_t j = 0; j < cases[i].count; j++) drop_redundant(logic, &cases[i].items[j]);
    relations[i] = relation_of_cases(logic, cases[i]);
  }
  return relations;
}

static Pieces empty_cases(Logic *logic, Formulas conditions) {
  Pieces cases = {0};
  for (size_t i = 0; i < conditions.count; i++) {
    Piece each = {.condition = conditions.items[i]};
    vector_push(logic->arena, &each.facts, formula_truth(logic, false));
    vector_push(logic->arena, &cases, each);
  }
  return cases;
}

static Formula condition_on_inputs(Logic *logic, const Member *member, Formula guard) {
  Formulas parts = formula_conjuncts(logic, guard), kept = {0};
  for (size_t i = 0; i < parts.count; i++) {
    Survey survey = survey_of_formula(logic, parts.items[i]);
    if (survey.size <= MAX_CONDITION_SIZE && is_over(&survey, member->relevant))
      vector_push(logic->arena, &kept, parts.items[i]);
  }
  return formula_all(logic, kept);
}

static Formulas find_conditions(const Component *component, size_t index) {
  Logic *logic = component->logic;
  Formulas conditions = {0};
  for (size_t i = 0; i < component->steps.count && conditions.count + 1 < MAX_CASES; i++) {
    const Step *step = &component->steps.items[i];
    if (step->caller != index) continue;
    Formula condition = condition_on_inputs(logic, &component->members[index], step->guard);
    if (!formula_is_true(condition)) formulas_include(logic, &conditions, condition);
  }
  vector_push(logic->arena, &conditions, formula_not(logic, formula_any(logic, conditions)));
  return conditions;
}

Formula *relations_by_cases(Component *component) {
  Logic *logic = component->logic;
  Pieces *cases = arena_array(logic->arena, Pieces, component->count);
  bool splits = false;
  for (size_t i = 0; i < component->count; i++) {
    cases[i] = empty_cases(logic, find_conditions(component, i));
    splits |= cases[i].count > 1;
  }
  return splits ? iterate(component, cases) : NULL;
}
