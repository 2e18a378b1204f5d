// The chains are the paths of a graph, which Gaussian elimination sums up with one star for each
// node. A node is a phase of a member: some of its calls that can all lead to each other.
#include "descent.h"

enum { MAX_NODES = 8, MAX_PHASED_LINKS = 6, MAX_SIZE = 3000, SMALL_BITS = 17 };

struct Descent {
  const Component *component;
  Vocabulary vocabulary; // each member's inputs and outputs, then the counter
  size_t *offsets;       // of each member in it
  VECTOR(size_t) nodes;  // the member of each
  // After elimination a node's star is on the diagonal. Below it are the ways to earlier nodes, and
  // above it those to later ones. Null if the graph is too large.
  Transition *edges;
};

Term descent_counter(const Descent *descent) {
  return descent->vocabulary.symbols[descent->vocabulary.count - 1];
}

static Transition *edge(const Descent *descent, size_t from, size_t to) {
  return &descent->edges[from * descent->nodes.count + to];
}

static void name_state(Descent *descent) {
  const Component *component = descent->component;
  Logic *logic = component->logic;
  Terms symbols = {0};
  descent->offsets = arena_array(logic->arena, size_t, component->count);
  for (size_t i = 0; i < component->count; i++) {
    const Member *member = &component->members[i];
    descent->offsets[i] = symbols.count;
    for (size_t j = 0; j < member->inputs.count; j++)
      vector_push(logic->arena, &symbols, member->inputs.items[j]);
    for (size_t j = 0; j < member->outputs.count; j++)
      vector_push(logic->arena, &symbols, member->outputs.items[j]);
  }
  vector_push(logic->arena, &symbols,
              term_fresh(logic, (Origin){ORIGIN_VARIABLE, NULL, .site = IR_NONE}, (Range){0}));
  descent->vocabulary = (Vocabulary){logic, symbols.count, symbols.items};
}

static Transition transition_of_link(const Descent *descent, const Link *link) {
  Logic *logic = descent->vocabulary.logic;
  Term *values = arena_array(logic->arena, Term, descent->vocabulary.count);
  size_t at = descent->offsets[link->step.callee];
  for (size_t i = 0; i < link->step.arguments.count; i++)
    values[at++] = link->step.arguments.items[i];
  for (size_t i = 0; i < link->results.count; i++) values[at++] = link->results.items[i];
  values[descent->vocabulary.count - 1] = term_plus(logic, descent_counter(descent), -1);
  return (Transition){link->step.guard, values};
}

// Holds where the transition can lead to a state that meets the formula. An atom may have been
// shortened by a variable's range (`u == 0` to `u <= 0`), so its small ends are said again.
static Formula before(const Descent *descent, Transition transition, Formula formula) {
  Logic *logic = descent->vocabulary.logic;
  if (transition_is_none(transition) || formula_is_false(formula))
    return formula_truth(logic, false);
  Survey read = survey_of_formula(logic, formula);
  if (read.size > MAX_SIZE) return formula_truth(logic, true);
  Substitution after = substitution_of_values(&descent->vocabulary, transition.values, true);
  Formula result = transition.guard;
  for (size_t i = 0; i < descent->vocabulary.count; i++) {
    Term symbol = descent->vocabulary.symbols[i];
    if (!survey_has(&read, symbol)) continue;
    Range range = term_range(logic, symbol);
    if (!transition.values[i]) {
      substitution_bind(
          &after, symbol,
          term_fresh(logic, (Origin){ORIGIN_AUXILIARY, NULL, .site = IR_NONE}, range));
      continue;
    }
    range.has_low &= rational_bits(range.low) <= SMALL_BITS;
    range.has_high &= rational_bits(range.high) <= SMALL_BITS;
    result = formula_and(logic, result, formula_in_range(logic, transition.values[i], range));
  }
  return formula_and(logic, result, substitute_formula(&after, formula));
}

// Row i tells which links can come right after link i.
static bool *find_successions(const Descent *descent, Links links) {
  Logic *logic = descent->vocabulary.logic;
  bool *follows = arena_array(logic->arena, bool, links.count *links.count);
  bool asks = links.count > 1 && links.count <= MAX_PHASED_LINKS;
  for (size_t i = 0; i < links.count; i++)
    for (size_t j = 0; j < links.count; j++)
      follows[i * links.count + j] =
          links.items[i].step.callee == links.items[j].step.caller &&
          !(asks && formula_is_unsatisfiable(
                        logic, before(descent, transition_of_link(descent, &links.items[i]),
                                      links.items[j].step.guard)));
  return follows;
}

// The node of each link. Every member gets a node, though it may make no call.
static size_t *find_phases(Descent *descent, Links links, const bool *follows) {
  Arena *arena = descent->vocabulary.logic->arena;
  size_t count = links.count, *phases = arena_array(arena, size_t, count);
  bool *leads = arena_copy(arena, follows, count * count * sizeof *follows);
  for (size_t via = 0; via < count; via++)
    for (size_t i = 0; i < count; i++)
      for (size_t j = 0; leads[i * count + via] && j < count; j++)
        leads[i * count + j] |= leads[via * count + j];
  for (size_t member = 0; member < descent->component->count; member++) {
    size_t first = descent->nodes.count;
    for (size_t i = 0; i < count; i++) {
      if (links.items[i].step.caller != member) continue;
      size_t peer = 0;
      while (peer < i && !(links.items[peer].step.caller == member && leads[i * count + peer] &&
                           leads[peer * count + i]))
        peer++;
      phases[i] = peer < i ? phases[peer] : descent->nodes.count;
      if (peer == i) vector_push(arena, &descent->nodes, member);
    }
    if (descent->nodes.count == first) vector_push(arena, &descent->nodes, member);
  }
  return phases;
}

static void add_edge(Descent *descent, size_t from, size_t to, Transition transition) {
  *edge(descent, from, to) =
      transition_choice(&descent->vocabulary, *edge(descent, from, to), transition);
}

// A chain may end at any node, so a link that nothing follows leads to any one of its callee's.
static void add_links(Descent *descent, Links links, const bool *follows, const size_t *phases) {
  for (size_t i = 0; i < links.count; i++) {
    Transition transition = transition_of_link(descent, &links.items[i]);
    size_t any = 0;
    bool is_followed = false;
    for (size_t node = 0; node < descent->nodes.count; node++) {
      if (descent->nodes.items[node] != links.items[i].step.callee) continue;
      any = node;
      bool goes_on = false;
      for (size_t j = 0; j < links.count; j++)
        goes_on |= phases[j] == node && follows[i * links.count + j];
      if (goes_on) add_edge(descent, phases[i], node, transition);
      is_followed |= goes_on;
    }
    if (!is_followed) add_edge(descent, phases[i], any, transition);
  }
}

static Transition in_sequence(const Descent *descent, Transition first, Transition second) {
  return transition_is_none(second) ? second
                                    : transition_sequence(&descent->vocabulary, first, second);
}

static void eliminate(Descent *descent, size_t node) {
  const Vocabulary *vocabulary = &descent->vocabulary;
  Transition *loop = edge(descent, node, node);
  *loop =
      transition_is_none(*loop)
          ? transition_identity(vocabulary)
          : transition_star(vocabulary, *loop, IR_NONE, logic_effort(vocabulary->logic)).transition;
  for (size_t to = 0; to < node; to++) {
    Transition *onward = edge(descent, node, to);
    *onward = in_sequence(descent, *loop, *onward);
    for (size_t from = 0; from < node; from++)
      add_edge(descent, from, to, in_sequence(descent, *edge(descent, from, node), *onward));
  }
}

Descent *descent_create(const Component *component, Links links) {
  Logic *logic = component->logic;
  Descent *descent = arena_new(logic->arena, Descent);
  descent->component = component;
  name_state(descent);
  if (component->count > MAX_NODES || links.count > (size_t)MAX_NODES * MAX_NODES) return descent;
  const bool *follows = find_successions(descent, links);
  const size_t *phases = find_phases(descent, links, follows);
  size_t count = descent->nodes.count;
  if (count > MAX_NODES) return descent;
  descent->edges = arena_array(logic->arena, Transition, count * count);
  for (size_t i = 0; i < count * count; i++)
    descent->edges[i] = transition_none(&descent->vocabulary);
  add_links(descent, links, follows, phases);
  logic_enter(logic, effort_for_descent(component->options, logic_effort(logic)));
  for (size_t node = count; node-- > 0 && descent->edges;) {
    eliminate(descent, node);
    if (logic_is_exhausted(logic)) descent->edges = NULL;
  }
  logic_leave(logic);
  return descent;
}

// No machine can raise a step to a power that has powers in it already.
static Link plain_link(Logic *logic, Step step) {
  step.guard = without_functions(logic, step.guard);
  if (step.arguments.count) vector_detach(logic->arena, &step.arguments);
  for (size_t i = 0; i < step.arguments.count; i++) {
    Survey survey = survey_of_term(logic, step.arguments.items[i]);
    if (has_function(&survey)) step.arguments.items[i] = term_auxiliary(logic);
  }
  return (Link){.step = step};
}

const Descent *descent_of_steps(Component *component) {
  if (component->descent) return component->descent;
  Links links = {0};
  for (size_t i = 0; i < component->steps.count; i++)
    vector_push(component->logic->arena, &links,
                plain_link(component->logic, component->steps.items[i]));
  return component->descent = descent_create(component, links);
}

Formula *descent_reaches(const Descent *descent, const Formula *endings) {
  Logic *logic = descent->vocabulary.logic;
  if (!descent->edges) return same_for_all(descent->component, true);
  size_t count = descent->nodes.count;
  Formula *reaches = arena_array(logic->arena, Formula, count);
  for (size_t node = 0; node < count; node++) reaches[node] = endings[descent->nodes.items[node]];
  for (size_t node = count; node-- > 0;) {
    reaches[node] = before(descent, *edge(descent, node, node), reaches[node]);
    for (size_t from = 0; from < node; from++)
      reaches[from] = formula_or(logic, reaches[from],
                                 before(descent, *edge(descent, from, node), reaches[node]));
  }
  Formula *members = same_for_all(descent->component, false);
  for (size_t node = 0; node < count; node++) {
    for (size_t to = 0; to < node; to++)
      reaches[node] =
          formula_or(logic, reaches[node], before(descent, *edge(descent, node, to), reaches[to]));
    Formula *member = &members[descent->nodes.items[node]];
    *member = formula_or(logic, *member, reaches[node]);
  }
  return members;
}
