// Splitting a transition into its paths, by deciding one condition after another.
#include "summa/smt.h"
#include "summa/transition.h"

enum { MAX_DECISIONS = 96, MAX_RESIDUES = 4 };

// In the order in which they are taken. Splitting at a choice that the state does not decide says
// less of which path follows which.
typedef enum { STATE_CHOICE, DISEQUALITY, STATE_ALTERNATIVE, FREE_CHOICE, KIND_COUNT } Kind;

typedef struct {
  Case whole;
  Formulas tried; // the conditions that it was split at, or had no room to be
} Piece;

typedef struct {
  const Vocabulary *vocabulary;
  Logic *logic;
  Solver *solver; // with the guard of the whole transition
  VECTOR(Piece) pieces;
  size_t limit, decisions;
} Splitter;

static Survey survey_of_values(const Vocabulary *vocabulary, Transition transition) {
  Survey survey = {.logic = vocabulary->logic};
  survey_values(&survey, vocabulary, transition.values);
  return survey;
}

static bool is_over_state(Logic *logic, Formula formula) {
  Survey survey = survey_of_formula(logic, formula);
  for (size_t i = 0; i < survey.symbols.count; i++) {
    const Symbol *symbol = survey.symbols.items[i];
    if (symbol->kind == SYMBOL_FREE && symbol->origin.kind != ORIGIN_VARIABLE) return false;
  }
  return true;
}

static void add_atoms(Logic *logic, Formulas *atoms, Formula formula) {
  Survey survey = survey_of_formula(logic, formula);
  for (size_t i = 0; i < survey.atoms.count; i++)
    formulas_include(logic, atoms, survey.atoms.items[i]);
}

// Outer choices come first, since deciding one does away with those in its other branch.
static Formulas choice_atoms(const Vocabulary *vocabulary, Transition transition) {
  Survey survey = survey_of_values(vocabulary, transition);
  Formulas atoms = {0};
  for (size_t i = survey.symbols.count; i-- > 0;)
    if (survey.symbols.items[i]->condition)
      add_atoms(vocabulary->logic, &atoms, survey.symbols.items[i]->condition);
  return atoms;
}

static bool is_changed_by(const Vocabulary *vocabulary, Transition transition, Term term) {
  Substitution after = substitution_of_values(vocabulary, transition.values, false);
  return substitute_term(&after, term) != term;
}

static Formulas guard_atoms(const Vocabulary *vocabulary, Transition transition, Kind kind) {
  Logic *logic = vocabulary->logic;
  Formulas parts = formula_conjuncts(logic, transition.guard), atoms = {0};
  for (size_t i = 0; i < parts.count; i++) {
    Formula part = parts.items[i];
    if (kind == STATE_ALTERNATIVE && part->kind == FORMULA_OR && is_over_state(logic, part))
      add_atoms(logic, &atoms, part);
    if (kind == DISEQUALITY && part->kind == FORMULA_NONZERO &&
        is_changed_by(vocabulary, transition, part->term))
      formulas_include(logic, &atoms, formula_atom(logic, FORMULA_NONNEGATIVE, part->term));
  }
  return atoms;
}

static bool was_tried(Logic *logic, const Piece *piece, Formula atom) {
  for (size_t i = 0; i < piece->tried.count; i++)
    if (piece->tried.items[i] == atom || piece->tried.items[i] == formula_not(logic, atom))
      return true;
  return false;
}

static Formula next_condition(Splitter *splitter, const Piece *piece, Kind kind) {
  Logic *logic = splitter->logic;
  bool is_choice = kind == STATE_CHOICE || kind == FREE_CHOICE;
  Formulas atoms = is_choice ? choice_atoms(splitter->vocabulary, piece->whole.transition)
                             : guard_atoms(splitter->vocabulary, piece->whole.transition, kind);
  for (size_t i = 0; i < atoms.count; i++)
    if (!was_tried(logic, piece, atoms.items[i]) &&
        is_over_state(logic, atoms.items[i]) == (kind != FREE_CHOICE))
      return atoms.items[i];
  return NULL;
}

// A test of a small remainder has one outcome for each value, so that they can be seen to cycle.
static Formulas outcomes(Logic *logic, Formula atom) {
  Formulas outcomes = {0};
  const Symbol *symbol = NULL;
  Polynomial varying =
      atom->term ? polynomial_variable_part(atom->term->polynomial) : (Polynomial){0};
  if (varying.count == 1)
    symbol = term_symbol(logic, term_of_monomial(logic, varying.summands[0].monomial));
  int64_t highest;
  if (symbol && symbol->kind == SYMBOL_MODULO && rational_to_int(symbol->range.high, &highest) &&
      highest > 1 && highest < MAX_RESIDUES) {
    for (int64_t value = 0; value <= highest; value++)
      vector_push(logic->arena, &outcomes,
                  formula_equal(logic, symbol->term, term_integer(logic, value)));
    return outcomes;
  }
  vector_push(logic->arena, &outcomes, atom);
  vector_push(logic->arena, &outcomes, formula_not(logic, atom));
  return outcomes;
}

// The piece where `outcome` holds, which gives `atom` the truth `value`.
static Piece narrowed(Splitter *splitter, Piece piece, Formula outcome, Formula atom, bool value) {
  Logic *logic = splitter->logic;
  Substitution decided = {.logic = logic};
  if (atom->term) substitution_decide(&decided, atom, value);
  Transition transition =
      substitute_transition(splitter->vocabulary, &decided, piece.whole.transition);
  transition.guard = formula_and(logic, transition.guard, outcome);
  vector_detach(logic->arena, &piece.tried);
  return (Piece){{transition, formula_and(logic, piece.whole.condition, outcome)}, piece.tried};
}

static bool excludes(Splitter *splitter, const Piece *piece, Formula formula) {
  Logic *logic = splitter->logic;
  return solver_entails(splitter->solver,
                        formula_not(logic, formula_and(logic, piece->whole.condition, formula)));
}

static void split(Splitter *splitter, size_t at, Formula atom) {
  Logic *logic = splitter->logic;
  vector_push(logic->arena, &splitter->pieces.items[at].tried, atom);
  Piece piece = splitter->pieces.items[at];
  Formulas all = outcomes(logic, atom);
  VECTOR(Piece) parts = {0};
  for (size_t i = 0; i < all.count; i++) {
    Formula outcome = all.items[i];
    if (excludes(splitter, &piece, outcome)) continue;
    Formula negation = formula_not(logic, atom);
    bool holds = outcome == atom || (outcome != negation && formula_entails(logic, outcome, atom));
    if (!holds && outcome != negation && !formula_entails(logic, outcome, negation)) return;
    vector_push(logic->arena, &parts, narrowed(splitter, piece, outcome, atom, holds));
  }
  if (parts.count == 0 || splitter->pieces.count + parts.count - 1 > splitter->limit) return;
  splitter->pieces.items[at] = parts.items[0];
  for (size_t i = 1; i < parts.count; i++)
    vector_push(logic->arena, &splitter->pieces, parts.items[i]);
}

// Each piece is split once before any is split again, so the limit is shared evenly.
static bool split_each(Splitter *splitter, Kind kind) {
  bool has_split = false;
  for (size_t i = 0, count = splitter->pieces.count; i < count; i++) {
    Formula atom = next_condition(splitter, &splitter->pieces.items[i], kind);
    if (!atom || splitter->decisions++ >= MAX_DECISIONS) continue;
    split(splitter, i, atom);
    has_split = true;
  }
  return has_split;
}

// On one path a sum often cannot wrap around, although it may on another.
static Case without_wrapping(Splitter *splitter, const Piece *piece) {
  Logic *logic = splitter->logic;
  Survey survey = survey_of_values(splitter->vocabulary, piece->whole.transition);
  Substitution plain = {.logic = logic};
  for (size_t i = 0; i < survey.symbols.count; i++) {
    const Symbol *symbol = survey.symbols.items[i];
    if (symbol->kind != SYMBOL_MODULO) continue;
    Formula fits = formula_in_range(logic, symbol->operands[0], symbol->range);
    if (excludes(splitter, piece, formula_not(logic, fits)))
      substitution_bind(&plain, symbol->term, substitute_term(&plain, symbol->operands[0]));
  }
  Transition transition =
      substitute_transition(splitter->vocabulary, &plain, piece->whole.transition);
  transition.guard = piece->whole.transition.guard;
  return (Case){transition, piece->whole.condition};
}

Cases transition_cases(const Vocabulary *vocabulary, Transition transition, size_t limit) {
  Logic *logic = vocabulary->logic;
  Splitter splitter = {vocabulary, logic, solver_open(logic), .limit = limit};
  solver_assert(splitter.solver, transition.guard);
  if (!solver_entails(splitter.solver, formula_truth(logic, false)))
    vector_push(logic->arena, &splitter.pieces,
                (Piece){.whole = {transition, formula_truth(logic, true)}});
  for (Kind kind = 0; kind < KIND_COUNT && !logic_is_exhausted(logic);)
    kind = split_each(&splitter, kind) ? 0 : kind + 1;
  Cases cases = {0};
  for (size_t i = 0; i < splitter.pieces.count; i++)
    vector_push(logic->arena, &cases, without_wrapping(&splitter, &splitter.pieces.items[i]));
  solver_close(splitter.solver);
  return cases;
}
