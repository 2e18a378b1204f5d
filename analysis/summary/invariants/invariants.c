// Inductive invariants for all loops of a function at once, so that those of an outer and an inner
// loop can rest on each other.
//
// Each is weakened while the solver finds a state that arrives at its head and breaks it, on a run
// that met all the invariants before. When there is none, no run has a first state that breaks one.
#include "domain.h"

enum { MAX_TERMS = 20, MAX_GUARD_SIZE = 1500, MAX_WEAKENINGS = 240 };

static const Domain *const domains[] = {&equality_domain, &predicate_domain, &residue_domain,
                                        &partition_domain};
enum { DOMAIN_COUNT = sizeof domains / sizeof *domains };

typedef struct {
  Head head;
  void *elements[DOMAIN_COUNT];
  Formula formula;
  size_t weakenings;
} Candidate;

typedef struct {
  Analysis *analysis;
  Candidate *candidates; // for each visit of a loop
  size_t count;
  bool has_guesses;
} Inference;

Rational sample_value(Sample sample, Term term) {
  return solver_value(sample.solver, substitute_term(sample.state, term));
}

bool sample_holds(Sample sample, Formula formula) {
  return solver_holds(sample.solver, substitute_formula(sample.state, formula));
}

Head describe_head(Analysis *analysis, const LoopVisit *visit) {
  Logic *logic = analysis->logic;
  const FunctionModel *model = analysis->model;
  const Term *symbols = model->vocabulary.symbols;
  Transition body = analysis->regions[visit->loop->index].walk.end;
  Survey read = survey_of_formula(logic, body.guard);
  Head head = {.analysis = analysis, .visit = visit};
  for (size_t i = 0; i < model->vocabulary.count; i++)
    if (visit->head.values[i] && body.values[i] && body.values[i] != symbols[i] &&
        head.terms.count < MAX_TERMS) {
      vector_push(logic->arena, &head.terms, symbols[i]);
      survey_term(&read, body.values[i]);
    }
  head.changing = head.terms.count;
  for (size_t pass = 0; pass < 2; pass++)
    for (size_t i = 0; i < model->vocabulary.count && head.terms.count < MAX_TERMS; i++)
      if (visit->head.values[i] && (pass || survey_has(&read, symbols[i])))
        terms_include(logic, &head.terms, symbols[i]);
  Survey entering = {.logic = logic};
  survey_values(&entering, &model->vocabulary, visit->entry.values);
  for (size_t i = 0; i < model->vocabulary.count && head.terms.count < MAX_TERMS; i++)
    if (model->entry[i] && survey_has(&entering, model->entry[i]))
      terms_include(logic, &head.terms, model->entry[i]);
  return head;
}

static Formula at_state(const Inference *inference, Formula formula, Transition state) {
  Substitution there =
      substitution_of_values(&inference->analysis->model->vocabulary, state.values, false);
  return substitute_formula(&there, formula);
}

static bool is_inside(const IrLoop *inner, const IrLoop *outer) {
  return bitset_has(outer->blocks, inner->head);
}

// That the heads which a run may have passed on its way met their candidates.
static Formula hypotheses(const Inference *inference, size_t index, bool is_back) {
  Logic *logic = inference->analysis->logic;
  const IrLoop *loop = inference->candidates[index].head.visit->loop;
  Formulas facts = {0};
  for (size_t i = 0; i < inference->count; i++) {
    const Candidate *other = &inference->candidates[i];
    const LoopVisit *visit = other->head.visit;
    if (i >= index && !(is_back && is_inside(visit->loop, loop))) break;
    vector_push(
        logic->arena, &facts,
        formula_implies(logic, visit->reached, at_state(inference, other->formula, visit->head)));
  }
  return formula_all(logic, facts);
}

static void weaken(Candidate *candidate, Sample sample) {
  Logic *logic = candidate->head.analysis->logic;
  Formulas parts = {0};
  for (size_t i = 0; i < DOMAIN_COUNT; i++) {
    if (!candidate->elements[i]) continue;
    domains[i]->admit(&candidate->head, candidate->elements[i], sample);
    vector_push(logic->arena, &parts,
                domains[i]->formula(&candidate->head, candidate->elements[i]));
  }
  candidate->formula = formula_all(logic, parts);
}

// For a loop with none inside it, the body by itself is a much smaller formula than all the way to
// its jump back, and as good for guesses that came from whole runs.
static bool is_settled_alone(const Inference *inference, size_t index) {
  const IrLoop *loop = inference->candidates[index].head.visit->loop;
  return inference->has_guesses &&
         (index + 1 == inference->count ||
          !is_inside(inference->candidates[index + 1].head.visit->loop, loop));
}

// Guesses that are not linear are taken one by one, since a model need not be a true one, and one
// that is hard to decide should not cost the others.
static Formula provable_part(Solver *solver, Substitution *state, Formula guesses) {
  Logic *logic = state->logic;
  Formulas parts = formula_conjuncts(logic, guesses), kept = {0};
  solver_insist(solver);
  for (size_t i = 0; i < parts.count; i++)
    if (solver_entails(solver, substitute_formula(state, parts.items[i])))
      vector_push(logic->arena, &kept, parts.items[i]);
  return formula_all(logic, kept);
}

// Ends with the solver's proof, or else with nothing claimed.
static void admit_arrivals(Inference *inference, size_t index, bool is_back, Sample sample) {
  Logic *logic = inference->analysis->logic;
  Candidate *candidate = &inference->candidates[index];
  Solver *solver = sample.solver;
  for (Answer answer = SATISFIABLE;
       answer != UNSATISFIABLE && !formula_is_true(candidate->formula);) {
    solver_push(solver);
    solver_assert(solver, hypotheses(inference, index, is_back));
    solver_assert(solver, formula_not(logic, substitute_formula(sample.state, candidate->formula)));
    answer = solver_check(solver);
    Formula before = candidate->formula;
    if (answer == SATISFIABLE) weaken(candidate, sample);
    solver_pop(solver);
    if (answer != UNSATISFIABLE &&
        (candidate->formula == before || ++candidate->weakenings > MAX_WEAKENINGS))
      candidate->formula = formula_truth(logic, true);
  }
}

// Weakens one candidate until it holds on one way into its head. True if it had to.
static bool settle(Inference *inference, size_t index, bool is_back) {
  Logic *logic = inference->analysis->logic;
  Candidate *candidate = &inference->candidates[index];
  Transition arrival = is_back ? candidate->head.visit->back : candidate->head.visit->entry;
  bool is_alone = is_back && is_settled_alone(inference, index);
  if (is_alone) arrival = inference->analysis->regions[candidate->head.visit->loop->index].walk.end;
  if (transition_is_none(arrival) || formula_is_true(candidate->formula)) return false;
  Substitution state =
      substitution_of_values(&inference->analysis->model->vocabulary, arrival.values, false);
  Terms values = {0};
  for (size_t i = 0; i < candidate->head.terms.count; i++)
    vector_push(logic->arena, &values, substitute_term(&state, candidate->head.terms.items[i]));
  Solver *solver = solver_open(logic);
  solver_assert(solver, formula_slice(logic, arrival.guard, values, MAX_GUARD_SIZE));
  Formula first = candidate->formula;
  if (inference->has_guesses) {
    solver_assert(solver, is_alone ? first : hypotheses(inference, index, is_back));
    candidate->formula = provable_part(solver, &state, first);
  } else {
    for (size_t i = 0; i < values.count; i++) solver_watch(solver, values.items[i]);
    admit_arrivals(inference, index, is_back, (Sample){solver, &state});
  }
  solver_close(solver);
  return candidate->formula != first;
}

// With guesses, it is made of those alone.
static Candidate first_candidate(Analysis *analysis, const LoopVisit *visit,
                                 const Formulas *guesses) {
  Logic *logic = analysis->logic;
  Candidate candidate = {.head = describe_head(analysis, visit),
                         .formula = formula_truth(logic, false)};
  if (guesses) candidate.formula = formula_all(logic, guesses[visit->loop->index]);
  for (size_t i = 0; !guesses && i < DOMAIN_COUNT; i++)
    if (logic_uses(logic, domains[i]->method))
      candidate.elements[i] = domains[i]->create(&candidate.head);
  return candidate;
}

// True if anything was weakened.
static bool settle_all(Inference *inference) {
  bool changed = false;
  for (size_t i = 0; i < inference->count; i++) {
    changed |= settle(inference, i, false);
    changed |= settle(inference, i, true);
  }
  return changed;
}

bool keep_inductive(Analysis *analysis, const Formulas *guesses) {
  Logic *logic = analysis->logic;
  FunctionModel *model = analysis->model;
  const Walk *walk = &analysis->regions[0].walk;
  Inference inference = {analysis, arena_array(logic->arena, Candidate, walk->loops.count),
                         walk->loops.count, guesses != NULL};
  for (size_t i = 0; i < inference.count; i++)
    inference.candidates[i] = first_candidate(analysis, &walk->loops.items[i], guesses);
  while (settle_all(&inference)) {
  }

  bool found = false;
  for (size_t index = 1; index < model->nest.loops.count; index++) {
    Formula any = formula_truth(logic, false);
    for (size_t i = 0; i < inference.count; i++)
      if (walk->loops.items[i].loop->index == index)
        any = formula_or(logic, any, inference.candidates[i].formula);
    Formula stronger = prune_modes(logic, formula_and(logic, model->invariants[index], any));
    found |= stronger != model->invariants[index];
    model->invariants[index] = stronger;
  }
  return found;
}

bool infer_invariants(Analysis *analysis, Effort effort) {
  logic_enter(analysis->logic, effort);
  bool is_stronger = keep_inductive(analysis, NULL);
  logic_leave(analysis->logic);
  return is_stronger;
}
