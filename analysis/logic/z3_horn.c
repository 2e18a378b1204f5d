// Z3's Horn solver. Its answer is a formula for each predicate, which a plain solver then checks.
#include "z3_bridge.h"

#include "summa/horn.h"
#include "summa/rewrite.h"
#include "tables.h"

enum { RESOURCES_PER_UNIT = 4, UNITS_PER_QUERY = 5000 };

typedef VECTOR(Z3_ast) Asts;

typedef struct {
  Logic *logic;
  Z3_context context;
  Z3_func_decl *predicates;
} Problem;

// A clause with its variables free.
typedef struct {
  Z3_ast implication;
  VECTOR(Z3_app) variables;
} Rule;

// Each argument gets a symbol of its own, which `facts` defines.
static Z3_ast translate_atom(const Problem *problem, HornAtom atom, Formulas *facts) {
  Logic *logic = problem->logic;
  if (atom.predicate == HORN_FALSE) return Z3_mk_false(problem->context);
  Z3_ast *arguments = arena_array(logic->arena, Z3_ast, atom.arguments.count);
  for (size_t i = 0; i < atom.arguments.count; i++) {
    Term symbol = term_auxiliary(logic);
    Term difference = term_subtract(logic, symbol, atom.arguments.items[i]);
    vector_push(logic->arena, facts, formula_raw_atom(logic, FORMULA_ZERO, difference));
    arguments[i] = bridge_monomial(logic, symbol);
  }
  return Z3_mk_app(problem->context, problem->predicates[atom.predicate],
                   (unsigned)atom.arguments.count, arguments);
}

// The ends of wide types only lead the solver astray.
static void add_small_ends(Logic *logic, const Symbol *symbol, Formulas *facts) {
  Range range = symbol->range;
  if (range.has_low && rational_bits(range.low) <= SMALL_END_BITS)
    vector_push(
        logic->arena, facts,
        formula_raw_atom(logic, FORMULA_NONNEGATIVE,
                         term_subtract(logic, symbol->term, term_constant(logic, range.low))));
  if (range.has_high && rational_bits(range.high) <= SMALL_END_BITS)
    vector_push(
        logic->arena, facts,
        formula_raw_atom(logic, FORMULA_NONNEGATIVE,
                         term_subtract(logic, term_constant(logic, range.high), symbol->term)));
}

static void add_variable(const Problem *problem, Rule *rule, Term monomial) {
  vector_push(problem->logic->arena, &rule->variables,
              Z3_to_app(problem->context, bridge_monomial(problem->logic, monomial)));
}

static Rule translate_clause(const Problem *problem, HornClause clause) {
  Logic *logic = problem->logic;
  Formulas facts = {0};
  Asts premises = {0};
  vector_push(logic->arena, &facts, clause.constraint);
  Z3_ast conclusion = translate_atom(problem, clause.conclusion, &facts);
  for (size_t i = 0; i < clause.premises.count; i++)
    vector_push(logic->arena, &premises, translate_atom(problem, clause.premises.items[i], &facts));

  Rule rule = {0};
  Survey survey = {.logic = logic};
  for (size_t i = 0; i < facts.count; i++) survey_formula(&survey, facts.items[i]);
  for (size_t i = 0; i < survey.symbols.count; i++) {
    const Symbol *symbol = survey.symbols.items[i];
    Formula axiom = symbol_axiom(logic, symbol);
    survey_formula(&survey, axiom);
    vector_push(logic->arena, &facts, axiom);
    add_small_ends(logic, symbol, &facts);
    add_variable(problem, &rule, symbol->term);
  }
  for (size_t i = 0; i < survey.products.count; i++)
    add_variable(problem, &rule, survey.products.items[i]);
  vector_push(logic->arena, &premises, bridge_formula(logic, formula_all(logic, facts)));
  rule.implication = Z3_mk_implies(
      problem->context, Z3_mk_and(problem->context, (unsigned)premises.count, premises.items),
      conclusion);
  return rule;
}

// Takes over a new solver, and limits it to what is left of the budget.
static Z3_solver limited(const Problem *problem, Z3_solver solver, bool is_horn) {
  // Inlining and slicing would leave predicates that are defined by quantifiers.
  static const char *const left_out[] = {"fp.xform.inline_linear", "fp.xform.inline_eager",
                                         "fp.xform.slice"};
  Z3_context context = problem->context;
  Z3_solver_inc_ref(context, solver);
  int64_t resources = logic_work_left(problem->logic) * RESOURCES_PER_UNIT;
  Z3_params params = Z3_mk_params(context);
  Z3_params_inc_ref(context, params);
  Z3_params_set_uint(context, params, Z3_mk_string_symbol(context, "rlimit"),
                     resources < 1           ? 1
                     : resources > INT32_MAX ? INT32_MAX
                                             : (unsigned)resources);
  Z3_params_set_bool(context, params, Z3_mk_string_symbol(context, "ctrl_c"), false);
  for (size_t i = 0; is_horn && i < sizeof left_out / sizeof *left_out; i++)
    Z3_params_set_bool(context, params, Z3_mk_string_symbol(context, left_out[i]), false);
  Z3_solver_set_params(context, solver, params);
  Z3_params_dec_ref(context, params);
  return solver;
}

static Z3_lbool check(const Problem *problem, Z3_solver solver) {
  Z3_lbool answer = Z3_solver_check(problem->context, solver);
  if (Z3_get_error_code(problem->context) != Z3_OK) answer = Z3_L_UNDEF;
  logic_spend(problem->logic,
              UNITS_PER_QUERY + bridge_resources(problem->logic, solver) / RESOURCES_PER_UNIT);
  return answer;
}

static bool meets_all(const Problem *problem, Z3_model model, const Rule *rules, size_t count) {
  Z3_context context = problem->context;
  Z3_ast *broken = arena_array(problem->logic->arena, Z3_ast, count);
  for (size_t i = 0; i < count; i++)
    if (!Z3_model_eval(context, model, Z3_mk_not(context, rules[i].implication), false, &broken[i]))
      return false;
  Z3_solver solver = limited(problem, Z3_mk_simple_solver(context), false);
  Z3_solver_assert(context, solver, Z3_mk_or(context, (unsigned)count, broken));
  bool meets = check(problem, solver) == Z3_L_FALSE;
  Z3_solver_dec_ref(context, solver);
  return meets;
}

static Problem declare_predicates(Logic *logic, const HornClauses *clauses) {
  Z3_context context = bridge_context(logic);
  Problem problem = {logic, context,
                     arena_array(logic->arena, Z3_func_decl, clauses->arities.count)};
  for (size_t i = 0; i < clauses->arities.count; i++) {
    size_t arity = clauses->arities.items[i];
    Z3_sort *sorts = arena_array(logic->arena, Z3_sort, arity);
    for (size_t j = 0; j < arity; j++) sorts[j] = Z3_mk_int_sort(context);
    problem.predicates[i] =
        Z3_mk_fresh_func_decl(context, "p", (unsigned)arity, sorts, Z3_mk_bool_sort(context));
  }
  return problem;
}

bool horn_is_solvable(Logic *logic, const HornClauses *clauses) {
  if (clauses->count == 0) return true;
  if (logic_is_exhausted(logic)) return false;
  Problem problem = declare_predicates(logic, clauses);
  Z3_context context = problem.context;
  Rule *rules = arena_array(logic->arena, Rule, clauses->count);
  Z3_solver solver = limited(
      &problem, Z3_mk_solver_for_logic(context, Z3_mk_string_symbol(context, "HORN")), true);
  for (size_t i = 0; i < clauses->count; i++) {
    Rule rule = rules[i] = translate_clause(&problem, clauses->items[i]);
    Z3_solver_assert(context, solver,
                     rule.variables.count == 0
                         ? rule.implication
                         : Z3_mk_forall_const(context, 0, (unsigned)rule.variables.count,
                                              rule.variables.items, 0, NULL, rule.implication));
  }
  Z3_model model =
      check(&problem, solver) == Z3_L_TRUE ? Z3_solver_get_model(context, solver) : NULL;
  if (model) Z3_model_inc_ref(context, model);
  bool is_solved = model && meets_all(&problem, model, rules, clauses->count);
  if (model) Z3_model_dec_ref(context, model);
  Z3_solver_dec_ref(context, solver);
  return is_solved;
}
