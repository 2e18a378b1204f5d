// The machine of solvable polynomial maps, after Kincaid, Cyphert, Breck and Reps, "Non-linear
// Reasoning for Invariant Synthesis", sections 5.1 and 5.2. Each stratum is the largest space of
// linear combinations of variables that a matrix maps to itself, plus polynomials in lower strata.
#include "scaling.h"

enum { MAX_VARIABLES = 8 };

typedef struct {
  Term quantity; // linear in the variables; its first is in no later quantity
  Term variable;
  Sequence sequence;
} Solved;

typedef struct {
  Body *body;
  Logic *logic;
  Terms present, next; // of the variables that are not yet given by others
  Terms rows;          // zero in every iteration
  Map sequences;       // by the id of the symbol that stands for a quantity in the rows
  VECTOR(Solved) solved;
} Strata;

// The equations of the wedge that covers the step.
static Terms step_equations(Body *body, Step step) {
  Logic *logic = body->logic;
  Solver *solver = body_solver(body);
  Terms rows = {0};
  for (size_t i = 0; i < step.kept.count; i++) solver_watch(solver, step.kept.items[i]);
  if (solver_check(solver) != SATISFIABLE) return rows;
  Terms coordinates = wedge_coordinates(solver, step.kept);
  // The first model may be a special case, in which a product is a constant.
  solver_push(solver);
  for (size_t i = 0; i < step.next.count; i++) {
    Term increment = term_subtract(logic, step.next.items[i], step.present.items[i]);
    solver_assert(solver, formula_atom(logic, FORMULA_NONZERO, increment));
  }
  if (solver_check(solver) == SATISFIABLE) {
    Terms more = wedge_coordinates(solver, step.kept);
    for (size_t i = 0; i < more.count; i++) terms_include(logic, &coordinates, more.items[i]);
  }
  solver_pop(solver);
  Constraints hull = affine_hull(logic, solver, coordinates);
  for (size_t i = 0; i < hull.count; i++)
    if (hull.items[i].is_equality)
      vector_push(logic->arena, &rows,
                  term_at_coordinates(logic, hull.items[i].expression, coordinates));
  return rows;
}

// The rows as a matrix. Its columns are the monomials that are of no use, the next values, the
// present ones, and the monomials whose sequences are known.
typedef struct {
  Matrix matrix;
  Terms columns;
  size_t unusable;
} System;

static System system_of(Strata *strata) {
  Logic *logic = strata->logic;
  Terms linear = {0}, known = {0};
  System system = {0};
  for (size_t i = 0; i < 2 * strata->next.count; i++)
    vector_push(
        logic->arena, &linear,
        (i < strata->next.count ? strata->next : strata->present).items[i % strata->next.count]);
  size_t count = linear.count;
  for (size_t i = 0; i < strata->rows.count; i++)
    linear_form(logic, &linear, strata->rows.items[i]);
  for (size_t i = count; i < linear.count; i++) {
    bool is_known =
        body_sequence(strata->body, &strata->sequences, linear.items[i], &(Sequence){0});
    vector_push(logic->arena, is_known ? &known : &system.columns, linear.items[i]);
  }
  system.unusable = system.columns.count;
  for (size_t i = 0; i < count + known.count; i++)
    vector_push(logic->arena, &system.columns,
                i < count ? linear.items[i] : known.items[i - count]);
  vector_push(logic->arena, &system.columns, term_integer(logic, 1));
  system.matrix = matrix_zero(logic->arena, strata->rows.count, system.columns.count);
  for (size_t i = 0; i < strata->rows.count; i++)
    for (size_t j = 0; j < system.columns.count; j++)
      *matrix_at(system.matrix, i, j) =
          term_coefficient(strata->rows.items[i], system.columns.items[j]);
  return system;
}

// The combinations of the rows in which the columns from `first` on, as many as `allowed` has, make
// a combination of the rows of `allowed`.
static Matrix rows_within(Arena *arena, Matrix rows, size_t first, Matrix allowed) {
  Matrix normals = matrix_transpose(arena, matrix_kernel(arena, allowed));
  Matrix excess =
      matrix_multiply(arena, matrix_columns(arena, rows, first, allowed.columns), normals);
  Matrix combinations = matrix_kernel(arena, matrix_transpose(arena, excess));
  return matrix_echelon(arena, matrix_multiply(arena, combinations, rows));
}

// The largest space of rows whose present values are combinations of their own next ones, in
// echelon form, without the rows that have no next value.
static Matrix best_recurrence(Strata *strata, System system) {
  Arena *arena = strata->logic->arena;
  size_t next = system.unusable, count = strata->next.count, before;
  Matrix rows = rows_within(arena, system.matrix, 0, matrix_zero(arena, 0, system.unusable));
  do {
    before = rows.rows;
    logic_spend(strata->logic, (int64_t)(rows.rows * rows.columns));
    rows = rows_within(arena, rows, next + count, matrix_columns(arena, rows, next, count));
  } while (rows.rows < before);
  while (rows.rows > 0 && matrix_pivot(rows, rows.rows - 1) >= next + count) rows.rows--;
  return rows;
}

static Term combination(Logic *logic, Matrix matrix, size_t row, const Term *terms) {
  Term sum = term_integer(logic, 0);
  for (size_t j = 0; j < matrix.columns; j++)
    sum = term_add_scaled(logic, sum, *matrix_at(matrix, row, j), terms[j]);
  return sum;
}

// Each quantity takes the place of its first variable in the rows.
static void change_variables(Strata *strata, Matrix forms, Matrix map, const Term *added,
                             const Sequence *solution) {
  Logic *logic = strata->logic;
  Term *symbols = arena_array(logic->arena, Term, forms.rows);
  for (size_t i = 0; i < forms.rows; i++) {
    symbols[i] = term_auxiliary(logic);
    map_put(logic->arena, &strata->sequences, term_symbol(logic, symbols[i])->id, &solution[i]);
  }
  Substitution change = {.logic = logic};
  Terms present = {0}, next = {0};
  for (size_t j = 0, i = 0; j < forms.columns; j++) {
    Term now = strata->present.items[j], then = strata->next.items[j];
    if (i == forms.rows || matrix_pivot(forms, i) != j) {
      vector_push(logic->arena, &present, now);
      vector_push(logic->arena, &next, then);
      continue;
    }
    Term quantity = combination(logic, forms, i, strata->present.items);
    Term step = term_add(logic, combination(logic, map, i, symbols), added[i]);
    Term error = term_subtract(logic, step, combination(logic, forms, i, strata->next.items));
    substitution_bind(&change, now,
                      term_add(logic, now, term_subtract(logic, symbols[i], quantity)));
    substitution_bind(&change, then, term_add(logic, then, error));
    vector_push(logic->arena, &strata->solved, (Solved){quantity, now, solution[i++]});
  }
  for (size_t i = 0; i < strata->rows.count; i++)
    strata->rows.items[i] = substitute_term(&change, strata->rows.items[i]);
  strata->present = present;
  strata->next = next;
}

static bool solve_stratum(Strata *strata) {
  Logic *logic = strata->logic;
  Arena *arena = logic->arena;
  size_t count = strata->next.count;
  if (count == 0 || logic_is_exhausted(logic)) return false;
  System system = system_of(strata);
  Matrix rows = best_recurrence(strata, system), map;
  for (size_t i = 0; i < rows.rows; i++)
    for (size_t j = system.unusable + count; j < rows.columns; j++)
      *matrix_at(rows, i, j) = rational_negate(arena, *matrix_at(rows, i, j));
  size_t known = system.unusable + 2 * count;
  Matrix forms = matrix_columns(arena, rows, system.unusable, count);
  Matrix rest = matrix_columns(arena, rows, known, rows.columns - known);
  if (rows.rows == 0 ||
      !matrix_divide(arena, matrix_columns(arena, rows, known - count, count), forms, &map))
    return false;

  Term *added = arena_array(arena, Term, rows.rows);
  Sequence *sequences = arena_array(arena, Sequence, rows.rows);
  Polynomial *first = arena_array(arena, Polynomial, rows.rows);
  for (size_t i = 0; i < rows.rows; i++) {
    first[i] = combination(logic, forms, i, strata->present.items)->polynomial;
    added[i] = combination(logic, rest, i, system.columns.items + known);
    if (!body_sequence(strata->body, &strata->sequences, added[i], &sequences[i])) return false;
  }
  const Sequence *solution =
      solve_recurrence(arena, logic_effort(logic).budget, map, first, sequences);
  if (solution) change_variables(strata, forms, map, added, solution);
  return solution;
}

// From the last quantity to the first, takes out the variables that have sequences of their own.
static void isolate_variables(Strata *strata) {
  Logic *logic = strata->logic;
  for (size_t at = strata->solved.count; at-- > 0;) {
    Solved alone = strata->solved.items[at];
    for (size_t i = 0; i < at && alone.quantity == alone.variable; i++) {
      Solved *each = &strata->solved.items[i];
      Rational factor =
          rational_negate(logic->arena, term_coefficient(each->quantity, alone.variable));
      each->quantity = term_add_scaled(logic, each->quantity, factor, alone.variable);
      each->sequence = sequence_add_scaled(logic->arena, each->sequence, factor, alone.sequence);
    }
  }
}

// x' = a * x for a constant a, which no matrix of numbers describes.
static void solve_powers(Body *body) {
  Logic *logic = body->logic;
  Indices unsolved = body_unsolved(body);
  for (size_t i = 0; i < unsolved.count; i++) {
    Term symbol = body->vocabulary->symbols[unsolved.items[i]];
    Term value = body->transition.values[unsolved.items[i]];
    Term factor = term_of(logic, polynomial_factor_of(logic->arena, value->polynomial,
                                                      term_symbol(logic, symbol)->id, 1));
    if (!term_is_constant(factor, NULL) && body_keeps(body, factor) &&
        rational_is_integer(polynomial_content(logic->arena, factor->polynomial)) &&
        term_multiply(logic, factor, symbol) == value)
      body->closed_forms[unsolved.items[i]] =
          term_multiply(logic, symbol, term_power(logic, factor, body->count));
  }
}

static const void *abstract(Body *body) {
  Logic *logic = body->logic;
  solve_powers(body);
  Indices variables = scaled_variables(body, MAX_VARIABLES);
  if (variables.count == 0 || logic_is_exhausted(logic)) return NULL;
  Step step = assert_step(body, variables);
  Strata strata = {body, logic, step.present, step.next, .rows = step_equations(body, step)};
  solver_pop(body_solver(body));
  while (solve_stratum(&strata)) {
  }
  isolate_variables(&strata);

  Solutions *solutions = arena_new(logic->arena, Solutions);
  for (size_t i = 0; i < strata.solved.count; i++) {
    Solved each = strata.solved.items[i];
    ClosedForm form;
    if (!closed_form(logic, each.sequence, body->count, &form)) continue;
    size_t at = 0;
    while (at < variables.count && step.present.items[at] != each.quantity) at++;
    if (at < variables.count && term_is_constant(form.denominator, NULL))
      body->closed_forms[variables.items[at]] = form.numerator;
    else
      vector_push(logic->arena, solutions, (Solution){each.quantity, form, FORMULA_ZERO});
  }
  return solutions;
}

const Machine matrix_machine = {METHOD_MATRICES, abstract, solutions_power};
