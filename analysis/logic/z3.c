// Z3's solvers for linear arithmetic, and the translation of formulas.
#include "z3_bridge.h"

#include "tables.h"

#include <assert.h>
#include <limits.h>
#include <string.h>

// Z3 counts its own work, and the count repeats exactly. These turn it into units of budget.
enum { RESOURCES_PER_UNIT = 6, UNITS_PER_CHECK = 100 };

struct Backend {
  Logic *logic;
  Z3_solver solver;
  Z3_model model;
  unsigned resources_per_check;
  bool is_open;
};

struct Smt {
  Z3_context context;
  Z3_sort integer;
  Map monomials, formulas; // their translations, by id
  VECTOR(Backend *) backends;
  uint64_t resources; // used so far
};

static struct Smt *smt_of(Logic *logic) {
  if (logic->smt) return logic->smt;
  struct Smt *smt = logic->smt = arena_new(logic->arena, struct Smt);
  Z3_config config = Z3_mk_config();
  smt->context = Z3_mk_context(config);
  Z3_del_config(config);
  Z3_set_error_handler(smt->context, NULL);
  smt->integer = Z3_mk_int_sort(smt->context);
  return smt;
}

static void drop_model(struct Smt *smt, Backend *backend) {
  if (backend->model) Z3_model_dec_ref(smt->context, backend->model);
  backend->model = NULL;
}

void smt_destroy(struct Smt *smt) {
  for (size_t i = 0; i < smt->backends.count; i++) {
    drop_model(smt, smt->backends.items[i]);
    Z3_solver_dec_ref(smt->context, smt->backends.items[i]->solver);
  }
  Z3_del_context(smt->context);
}

static Backend *new_backend(Logic *logic) {
  struct Smt *smt = smt_of(logic);
  Z3_context context = smt->context;
  Backend *backend = arena_new(logic->arena, Backend);
  *backend = (Backend){.logic = logic, .solver = Z3_mk_simple_solver(context)};
  Z3_solver_inc_ref(context, backend->solver);
  Z3_params params = Z3_mk_params(context);
  Z3_params_inc_ref(context, params);
  // The default solver is twenty times slower on wrap-around, and does not count that work.
  Z3_params_set_uint(context, params, Z3_mk_string_symbol(context, "arith.solver"), 2);
  Z3_params_set_bool(context, params, Z3_mk_string_symbol(context, "ctrl_c"), false);
  Z3_solver_set_params(context, backend->solver, params);
  Z3_params_dec_ref(context, params);
  vector_push(logic->arena, &smt->backends, backend);
  return backend;
}

// Making a solver costs as much as many checks, so closed ones are used again.
Backend *backend_open(Logic *logic) {
  struct Smt *smt = smt_of(logic);
  Backend *backend = NULL;
  for (size_t i = 0; i < smt->backends.count && !backend; i++)
    if (!smt->backends.items[i]->is_open) backend = smt->backends.items[i];
  if (!backend) backend = new_backend(logic);
  backend->is_open = true;
  backend_push(backend);
  return backend;
}

void backend_close(Backend *backend) {
  Z3_context context = backend->logic->smt->context;
  Z3_solver_pop(context, backend->solver, Z3_solver_get_num_scopes(context, backend->solver));
  backend->is_open = false;
}

void backend_push(Backend *backend) {
  Z3_solver_push(backend->logic->smt->context, backend->solver);
}

void backend_pop(Backend *backend) {
  Z3_solver_pop(backend->logic->smt->context, backend->solver, 1);
}

static Z3_ast translate_number(Logic *logic, Rational value) {
  struct Smt *smt = logic->smt;
  int64_t small;
  assert(rational_is_integer(value));
  if (rational_to_int(value, &small)) return Z3_mk_int64(smt->context, small, smt->integer);
  return Z3_mk_numeral(smt->context, rational_string(logic->arena, value), smt->integer);
}

Z3_ast bridge_monomial(Logic *logic, Term monomial) {
  struct Smt *smt = logic->smt;
  Z3_ast ast = map_get(&smt->monomials, monomial->id);
  if (ast) return ast;
  ast = Z3_mk_const(smt->context, Z3_mk_int_symbol(smt->context, (int)monomial->id), smt->integer);
  map_put(logic->arena, &smt->monomials, monomial->id, ast);
  return ast;
}

static Z3_ast translate_atom(Logic *logic, Formula atom) {
  Z3_context context = logic->smt->context;
  Polynomial varying = polynomial_variable_part(atom->term->polynomial);
  Z3_ast *parts = arena_array(logic->arena, Z3_ast, varying.count);
  for (size_t i = 0; i < varying.count; i++) {
    Summand each = varying.summands[i];
    parts[i] = bridge_monomial(logic, term_of_monomial(logic, each.monomial));
    if (!rational_is(each.coefficient, 1))
      parts[i] =
          Z3_mk_mul(context, 2, (Z3_ast[]){translate_number(logic, each.coefficient), parts[i]});
  }
  Z3_ast sum = varying.count == 1 ? parts[0] : Z3_mk_add(context, (unsigned)varying.count, parts);
  Rational constant = polynomial_constant_part(atom->term->polynomial);
  Z3_ast bound = translate_number(logic, rational_negate(logic->arena, constant));
  if (atom->kind == FORMULA_NONNEGATIVE) return Z3_mk_ge(context, sum, bound);
  Z3_ast equal = Z3_mk_and(
      context, 2, (Z3_ast[]){Z3_mk_ge(context, sum, bound), Z3_mk_le(context, sum, bound)});
  return atom->kind == FORMULA_ZERO ? equal : Z3_mk_not(context, equal);
}

Z3_ast bridge_formula(Logic *logic, Formula formula) {
  struct Smt *smt = logic->smt;
  Z3_ast ast = map_get(&smt->formulas, formula->id);
  if (ast) return ast;
  logic_spend(logic, 4);
  if (formula->term) {
    ast = translate_atom(logic, formula);
  } else if (formula->count == 0) {
    ast = formula_is_true(formula) ? Z3_mk_true(smt->context) : Z3_mk_false(smt->context);
  } else {
    Z3_ast *parts = arena_array(logic->arena, Z3_ast, formula->count);
    for (size_t i = 0; i < formula->count; i++) parts[i] = bridge_formula(logic, formula->parts[i]);
    ast = (formula->kind == FORMULA_AND ? Z3_mk_and : Z3_mk_or)(smt->context,
                                                                (unsigned)formula->count, parts);
  }
  map_put(logic->arena, &smt->formulas, formula->id, ast);
  return ast;
}

void backend_assert(Backend *backend, Formula formula) {
  Logic *logic = backend->logic;
  Z3_solver_assert(logic->smt->context, backend->solver, bridge_formula(logic, formula));
}

static uint64_t resources_used(struct Smt *smt, Z3_solver solver) {
  Z3_stats stats = Z3_solver_get_statistics(smt->context, solver);
  Z3_stats_inc_ref(smt->context, stats);
  uint64_t used = smt->resources;
  for (unsigned i = Z3_stats_size(smt->context, stats); i-- > 0;)
    if (strcmp(Z3_stats_get_key(smt->context, stats, i), "rlimit count") == 0) {
      used = Z3_stats_is_uint(smt->context, stats, i)
                 ? Z3_stats_get_uint_value(smt->context, stats, i)
                 : (uint64_t)Z3_stats_get_double_value(smt->context, stats, i);
      break;
    }
  Z3_stats_dec_ref(smt->context, stats);
  return used;
}

Z3_context bridge_context(Logic *logic) { return smt_of(logic)->context; }

int64_t bridge_resources(Logic *logic, Z3_solver solver) {
  uint64_t before = logic->smt->resources;
  logic->smt->resources = resources_used(logic->smt, solver);
  return (int64_t)(logic->smt->resources - before);
}

static void limit_resources(Backend *backend) {
  // To Z3 a limit of 0 is none.
  int64_t resources = logic_effort(backend->logic).query_limit * RESOURCES_PER_UNIT;
  unsigned limit = resources < 1 ? 1 : resources < UINT_MAX ? (unsigned)resources : UINT_MAX;
  if (limit == backend->resources_per_check) return;
  backend->resources_per_check = limit;
  Z3_context context = backend->logic->smt->context;
  Z3_params params = Z3_mk_params(context);
  Z3_params_inc_ref(context, params);
  Z3_params_set_uint(context, params, Z3_mk_string_symbol(context, "rlimit"), limit);
  Z3_solver_set_params(context, backend->solver, params);
  Z3_params_dec_ref(context, params);
}

Answer backend_check(Backend *backend) {
  Logic *logic = backend->logic;
  struct Smt *smt = logic->smt;
  drop_model(smt, backend);
  limit_resources(backend);
  Z3_lbool answer = Z3_solver_check(smt->context, backend->solver);
  bool failed = Z3_get_error_code(smt->context) != Z3_OK;
  if (answer == Z3_L_TRUE && !failed) {
    backend->model = Z3_solver_get_model(smt->context, backend->solver);
    if (backend->model) Z3_model_inc_ref(smt->context, backend->model);
  }
  logic_spend(logic,
              UNITS_PER_CHECK + bridge_resources(logic, backend->solver) / RESOURCES_PER_UNIT);
  if (answer == Z3_L_FALSE && !failed) return UNSATISFIABLE;
  return backend->model ? SATISFIABLE : UNDECIDED;
}

Rational backend_value(Backend *backend, Term monomial) {
  Logic *logic = backend->logic;
  Z3_context context = logic->smt->context;
  assert(backend->model);
  Z3_ast constant = map_get(&logic->smt->monomials, monomial->id);
  if (!constant) return rational(0);
  Z3_func_decl name = Z3_get_app_decl(context, Z3_to_app(context, constant));
  Z3_ast value = Z3_model_get_const_interp(context, backend->model, name);
  if (!value) return rational(0);
  int64_t small;
  if (Z3_get_numeral_int64(context, value, &small)) return rational_from_wide(logic->arena, small);
  return rational_parse(logic->arena, Z3_get_numeral_string(context, value));
}
