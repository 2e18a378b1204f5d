#include "path.h"

#include "summa/smt.h"

enum { MAX_FACTS_READ = 48, MAX_PROOF_SIZE = 160, MAX_JOIN_SEARCH = 24 };

static Path *extend(Logic *logic, Path *path, Formula fact, Formula decision) {
  if (!path || formula_is_false(fact)) return NULL;
  if (formula_is_true(fact) && formula_is_true(decision)) return path;
  Path next = {path, path->length + 1, fact, decision, NULL};
  return arena_copy(logic->arena, &next, sizeof next);
}

Path *path_start(Logic *logic) {
  Formula truth = formula_truth(logic, true);
  return arena_copy(logic->arena, &(Path){NULL, 0, truth, truth, truth}, sizeof(Path));
}

Path *path_assume(Logic *logic, Path *path, Formula fact) {
  return extend(logic, path, fact, formula_truth(logic, true));
}

Path *path_decide(Logic *logic, Path *path, Formula decision) {
  return extend(logic, path, decision, decision);
}

Formula path_guard(Logic *logic, Path *path) {
  if (!path) return formula_truth(logic, false);
  Formulas facts = {0};
  const Path *at = path;
  for (; !at->guard; at = at->before) vector_push(logic->arena, &facts, at->fact);
  vector_push(logic->arena, &facts, at->guard);
  return path->guard = formula_all(logic, facts);
}

static Formulas latest_atoms(Logic *logic, const Path *path) {
  Formulas atoms = {0};
  for (; path && atoms.count < MAX_FACTS_READ; path = path->before) {
    Formula fact = path->fact;
    if (fact->term) vector_push(logic->arena, &atoms, fact);
    for (size_t i = 0; fact->kind == FORMULA_AND && i < fact->count; i++)
      if (fact->parts[i]->term) vector_push(logic->arena, &atoms, fact->parts[i]);
  }
  return atoms;
}

// The multiple of an atom's term that cancels one of this term's monomials, if it may be taken off.
static Rational cancelling_factor(Logic *logic, Term term, Formula atom) {
  Polynomial varying = polynomial_variable_part(atom->term->polynomial);
  for (size_t i = 0; i < varying.count && atom->kind != FORMULA_NONZERO; i++) {
    Rational own = polynomial_coefficient(term->polynomial, varying.summands[i].monomial);
    int sign = rational_sign(own) * rational_sign(varying.summands[i].coefficient);
    if (sign > 0 || (sign < 0 && atom->kind == FORMULA_ZERO))
      return rational_divide(logic->arena, own, varying.summands[i].coefficient);
  }
  return rational(0);
}

static bool is_nonnegative(Logic *logic, Formulas atoms, Term term, unsigned depth) {
  if (range_at_least(term_range(logic, term), rational(0))) return true;
  for (size_t i = 0; depth > 0 && i < atoms.count; i++) {
    Formula atom = atoms.items[i];
    Rational factor = cancelling_factor(logic, term, atom);
    if (rational_is(factor, 0)) continue;
    Term rest = term_add_scaled(logic, term, rational_negate(logic->arena, factor), atom->term);
    bool is_simpler = rest->polynomial.count <= term->polynomial.count + 1;
    if (is_nonnegative(logic, atoms, rest, is_simpler ? depth - 1 : 0)) return true;
  }
  return false;
}

static bool shows(Logic *logic, Formulas atoms, Formula formula) {
  if (!formula->term) {
    bool is_and = formula->kind == FORMULA_AND;
    if (formula->count > MAX_FACTS_READ / 8) return false;
    for (size_t i = 0; i < formula->count; i++) {
      Formula part = formula->parts[i];
      if ((part->term && shows(logic, atoms, part)) != is_and) return !is_and;
    }
    return is_and;
  }
  for (size_t i = 0; i < atoms.count; i++)
    if (atoms.items[i] == formula) return true;
  Term term = formula->term, opposite = term_negate(logic, term);
  if (formula->kind == FORMULA_NONNEGATIVE) return is_nonnegative(logic, atoms, term, 2);
  if (formula->kind == FORMULA_ZERO)
    return is_nonnegative(logic, atoms, term, 1) && is_nonnegative(logic, atoms, opposite, 1);
  return is_nonnegative(logic, atoms, term_plus(logic, term, -1), 1) ||
         is_nonnegative(logic, atoms, term_plus(logic, opposite, -1), 1);
}

bool path_shows(Logic *logic, const Path *path, Formula formula) {
  return formula_is_true(formula) || shows(logic, latest_atoms(logic, path), formula);
}

static bool proves(Logic *logic, Path *path, Formula formula) {
  if (path_shows(logic, path, formula)) return true;
  if (formula_is_false(formula) || logic_is_exhausted(logic)) return false;
  Survey goal = survey_of_formula(logic, formula);
  if (goal.size > MAX_PROOF_SIZE) return false;
  bool has_operation = false;
  for (size_t i = 0; i < goal.symbols.count; i++)
    has_operation |= goal.symbols.items[i]->kind != SYMBOL_FREE;
  Formula known =
      formula_around(logic, path_guard(logic, path), survey_terms(&goal), MAX_PROOF_SIZE);
  return (has_operation || !formula_is_true(known)) && formula_entails(logic, known, formula);
}

bool path_proves(Logic *logic, Path *path, Formula formula, Effort proofs) {
  logic_enter(logic, proofs);
  bool is_proved = proves(logic, path, formula);
  logic_leave(logic);
  return is_proved;
}

static Path *common_start(Path *left, Path *right) {
  while (left != right)
    if (left->length >= right->length)
      left = left->before;
    else
      right = right->before;
  return left;
}

typedef struct {
  Formula fact, decision, first_decision;
} Branch;

static Branch branch_since(Logic *logic, const Path *path, const Path *start) {
  Formulas facts = {0}, decisions = {0};
  Formula first = formula_truth(logic, true);
  for (; path != start; path = path->before) {
    vector_push(logic->arena, &facts, path->fact);
    vector_push(logic->arena, &decisions, path->decision);
    if (!formula_is_true(path->decision)) first = path->decision;
  }
  return (Branch){formula_all(logic, facts), formula_all(logic, decisions), first};
}

Formula path_decisions(Logic *logic, const Path *path) {
  return branch_since(logic, path, NULL).decision;
}

static State join(const Vocabulary *vocabulary, State left, State right, Bitset live) {
  Logic *logic = vocabulary->logic;
  Path *start = common_start(left.path, right.path);
  Branch first = branch_since(logic, left.path, start),
         second = branch_since(logic, right.path, start);
  Formula goes_left = formula_not(logic, first.first_decision) == second.first_decision
                          ? first.first_decision
                          : first.decision;
  for (size_t i = 0; i < vocabulary->count; i++)
    left.values[i] = bitset_has(live, i) && left.values[i] && right.values[i]
                         ? term_if(logic, goes_left, left.values[i], right.values[i])
                         : NULL;
  left.path = extend(logic, start, formula_or(logic, first.fact, second.fact),
                     formula_or(logic, first.decision, second.decision));
  return left;
}

// Paths that parted last are joined first, so that a branch and its opposite cancel.
State states_join(const Vocabulary *vocabulary, States states, Bitset live) {
  while (states.count > 1) {
    size_t best_left = states.count - 2, best_right = states.count - 1, longest = 0;
    size_t from = states.count > MAX_JOIN_SEARCH ? states.count - MAX_JOIN_SEARCH : 0;
    for (size_t i = from; i < states.count && states.count > 2; i++)
      for (size_t j = i + 1; j < states.count; j++) {
        size_t length = common_start(states.items[i].path, states.items[j].path)->length + 1;
        if (length <= longest) continue;
        longest = length;
        best_left = i;
        best_right = j;
      }
    State joined = join(vocabulary, states.items[best_left], states.items[best_right], live);
    states.items[best_left] = joined;
    states.items[best_right] = states.items[--states.count];
    if (!joined.path) states.items[best_left] = states.items[--states.count];
  }
  if (states.count == 0) return (State){0};
  for (size_t i = 0; i < vocabulary->count; i++)
    if (!bitset_has(live, i)) states.items[0].values[i] = NULL;
  return states.items[0];
}

State state_copy(const Vocabulary *vocabulary, State state) {
  logic_spend(vocabulary->logic, (int64_t)vocabulary->count / 64);
  state.values = arena_copy(vocabulary->logic->arena, (const void *)state.values,
                            vocabulary->count * sizeof(Term));
  return state;
}

Transition state_transition(const Vocabulary *vocabulary, State state) {
  if (!state.path) return transition_none(vocabulary);
  return (Transition){path_guard(vocabulary->logic, state.path),
                      state_copy(vocabulary, state).values};
}
