// The domain of invariants that hold in one mode: `flag -> a == b`, `i > 0 -> m < i`. Each side of
// each of a few conditions has its own elements of the plain domains, which admit only the states
// on that side.
#include "domain.h"

enum { MAX_MODES = 5, MAX_MODE_SIZE = 8 };

static const Domain *const plain_domains[] = {&equality_domain, &predicate_domain, &residue_domain};
enum { PLAIN_COUNT = sizeof plain_domains / sizeof *plain_domains };

typedef struct {
  Formula condition;
  void *elements[PLAIN_COUNT];
  Formula formula; // false until it has admitted a state
} Part;
typedef VECTOR(Part) Parts; // the first has the condition true

static void add_mode(const Head *head, Formulas *modes, Formula atom) {
  Logic *logic = head->analysis->logic;
  if (!atom->term || modes->count == MAX_MODES || !is_over_head(head, atom) ||
      survey_of_formula(logic, atom).size > MAX_MODE_SIZE)
    return;
  for (size_t i = 0; i < modes->count; i++)
    if (modes->items[i] == formula_not(logic, atom)) return;
  formulas_include(logic, modes, atom);
}

static bool is_unchanging(const Head *head, Formula atom) {
  Survey survey = survey_of_formula(head->analysis->logic, atom);
  for (size_t i = 0; i < head->changing; i++)
    if (survey_has(&survey, head->terms.items[i])) return false;
  return true;
}

// Whether a variable that counts has left its first value, so whether there was an iteration.
static Formula has_iterated(const Head *head) {
  Logic *logic = head->analysis->logic;
  const Vocabulary *vocabulary = &head->analysis->model->vocabulary;
  const LoopVisit *visit = head->visit;
  for (size_t i = 0; i < vocabulary->count; i++) {
    Term first = visit->entry.values[i];
    if (!first || !visit->head.values[i]) continue;
    Term moved = term_subtract(logic, visit->head.values[i], first);
    Formula rose = formula_less(logic, first, vocabulary->symbols[i]);
    Formula fell = formula_less(logic, vocabulary->symbols[i], first);
    if (moved == visit->count && is_over_head(head, rose)) return rose;
    if (moved == term_negate(logic, visit->count) && is_over_head(head, fell)) return fell;
  }
  return formula_truth(logic, true);
}

// Whether a variable that only some paths change has its first value.
static void add_untouched_modes(const Head *head, Formulas *modes) {
  Logic *logic = head->analysis->logic;
  const Vocabulary *vocabulary = &head->analysis->model->vocabulary;
  Transition body = head->analysis->regions[head->visit->loop->index].walk.end;
  for (size_t i = 0; i < vocabulary->count; i++) {
    Term first = head->visit->entry.values[i];
    if (first && body.values[i] && survey_of_term(logic, body.values[i]).atoms.count > 0)
      add_mode(head, modes, formula_equal(logic, vocabulary->symbols[i], first));
  }
}

// Tests that the loop cannot change come first, then those that decide its paths.
static Formulas find_modes(const Head *head) {
  Logic *logic = head->analysis->logic;
  FunctionModel *model = head->analysis->model;
  Bitset inside = head->visit->loop->blocks;
  Survey steering = {.logic = logic}, all = {.logic = logic};
  for (size_t id = 0; id < model->function->blocks.count; id++) {
    const IrBlock *block = &model->function->blocks.items[id];
    if (block->exit != IR_BRANCH) continue;
    Formula test = expression_formula(model, model->vocabulary.symbols, block->condition);
    survey_formula(&all, test);
    if (bitset_has(inside, block->successors[0]) && bitset_has(inside, block->successors[1]))
      survey_formula(&steering, test);
  }
  Transition body = head->analysis->regions[head->visit->loop->index].walk.end;
  survey_values(&steering, &model->vocabulary, body.values);
  Formulas modes = {0};
  for (size_t i = 0; i < all.atoms.count && modes.count < MAX_MODES / 2; i++)
    if (is_unchanging(head, all.atoms.items[i])) add_mode(head, &modes, all.atoms.items[i]);
  for (size_t i = 0; i < steering.atoms.count && modes.count < MAX_MODES - 1; i++)
    add_mode(head, &modes, steering.atoms.items[i]);
  add_mode(head, &modes, has_iterated(head));
  add_untouched_modes(head, &modes);
  for (size_t i = all.atoms.count; i-- > 0;) add_mode(head, &modes, all.atoms.items[i]);
  return modes;
}

static void add_part(const Head *head, Parts *parts, Formula condition) {
  Logic *logic = head->analysis->logic;
  Part part = {condition, .formula = formula_truth(logic, false)};
  for (size_t i = 0; i < PLAIN_COUNT; i++)
    if (logic_uses(logic, plain_domains[i]->method))
      part.elements[i] = plain_domains[i]->create(head);
  vector_push(logic->arena, parts, part);
}

static void *create(const Head *head) {
  Logic *logic = head->analysis->logic;
  Formulas modes = find_modes(head);
  if (modes.count == 0) return NULL;
  Parts *parts = arena_new(logic->arena, Parts);
  add_part(head, parts, formula_truth(logic, true));
  for (size_t i = 0; i < modes.count; i++) {
    add_part(head, parts, modes.items[i]);
    add_part(head, parts, formula_not(logic, modes.items[i]));
  }
  return parts;
}

static void admit(const Head *head, void *element, Sample sample) {
  Logic *logic = head->analysis->logic;
  Parts *parts = element;
  for (size_t at = 0; at < parts->count; at++) {
    Part *part = &parts->items[at];
    if (!sample_holds(sample, part->condition)) continue;
    part->formula = formula_truth(logic, true);
    for (size_t i = 0; i < PLAIN_COUNT; i++) {
      if (!part->elements[i]) continue;
      plain_domains[i]->admit(head, part->elements[i], sample);
      part->formula =
          formula_and(logic, part->formula, plain_domains[i]->formula(head, part->elements[i]));
    }
  }
}

// What holds in every mode is left to the plain domains.
static Formula formula(const Head *head, const void *element) {
  Logic *logic = head->analysis->logic;
  const Parts *parts = element;
  Formulas everywhere = formula_conjuncts(logic, parts->items[0].formula), rules = {0};
  Map is_common = {0};
  for (size_t i = 0; i < everywhere.count; i++)
    map_put(logic->arena, &is_common, everywhere.items[i]->id, parts);
  for (size_t at = 1; at < parts->count; at++) {
    Part part = parts->items[at];
    Formulas facts = formula_conjuncts(logic, part.formula), own = {0};
    for (size_t i = 0; i < facts.count; i++)
      if (facts.items[i] != part.condition && !map_get(&is_common, facts.items[i]->id))
        vector_push(logic->arena, &own, facts.items[i]);
    vector_push(logic->arena, &rules,
                formula_implies(logic, part.condition, formula_all(logic, own)));
  }
  return formula_all(logic, rules);
}

static Formulas rules_of(Logic *logic, Formula disjunction) {
  Formulas rules = {0};
  for (size_t i = 0; disjunction->count == 2 && i < 2; i++) {
    Formula mode = disjunction->parts[i], facts = disjunction->parts[1 - i];
    for (size_t j = 0; mode->term && facts->kind == FORMULA_AND && j < facts->count; j++)
      vector_push(logic->arena, &rules, formula_or(logic, mode, facts->parts[j]));
  }
  if (rules.count == 0) vector_push(logic->arena, &rules, disjunction);
  return rules;
}

// Those that neither the premise nor the ones kept before imply, in reverse.
static Formulas needed_rules(Logic *logic, Formula premise, Formulas rules) {
  Solver *solver = solver_open(logic);
  solver_assert(solver, premise);
  Formulas needed = {0};
  for (size_t i = rules.count; i-- > 0;)
    if (!solver_entails(solver, rules.items[i])) {
      solver_assert(solver, rules.items[i]);
      vector_push(logic->arena, &needed, rules.items[i]);
    }
  solver_close(solver);
  return needed;
}

Formula prune_modes(Logic *logic, Formula invariant) {
  Formulas parts = formula_conjuncts(logic, invariant), atoms = {0}, rules = {0};
  for (size_t i = 0; i < parts.count; i++) {
    Formulas own = parts.items[i]->term ? (Formulas){0} : rules_of(logic, parts.items[i]);
    for (size_t j = 0; j < own.count; j++) vector_push(logic->arena, &rules, own.items[j]);
    if (parts.items[i]->term) vector_push(logic->arena, &atoms, parts.items[i]);
  }
  if (rules.count == 0) return invariant;
  Formula plain = formula_all(logic, atoms);
  rules = needed_rules(logic, plain, needed_rules(logic, plain, rules));
  return formula_and(logic, plain, formula_all(logic, rules));
}

const Domain partition_domain = {METHOD_PARTITIONS, create, admit, formula};
