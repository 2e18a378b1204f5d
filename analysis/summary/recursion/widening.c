// Widening on abstract machines, after Kincaid, "Numerical Invariants via Abstract Machines".
//
// Every recursive call is put under a star. Those in the iterations of a loop already are. Of the
// others that a run makes, the one of highest rank is a link of a chain, as in tensor.c, and the
// rest are part of that link. So a summary follows from the bodies of these stars alone.
//
// What a body does that rests on calls is held in a wedge: the increments of a loop, or the first
// state of a link. Each round makes summaries from the wedges, walks the bodies under those, and
// widens the wedges. The result is sound by its last round alone: if all calls meet the summaries
// then all bodies meet their wedges, so by induction on its height every run meets its summary.
//
// The stars of chains are too dear for every round. They are taken once the wedges have settled,
// with all machines, and nothing is widened after that, so their closed forms stay.
#include "descent.h"
#include "machines.h"

enum {
  MAX_ROUNDS = 12,
  MAX_BASE_SIZE = 60,
  MAX_LINK_SIZE = 600,
  MAX_SUMMARY_SIZE = 600,
};

// A call within the component.
typedef struct {
  const IrInstruction *instruction;
  IrBlockId block;
  size_t callee;
  bool is_output;      // some output is a sum with one of its results
  Procedure procedure; // for the walk at hand
} RankedCall;

// A loop with such calls. Its slots are each variable before an iteration, then after it.
typedef struct {
  const IrLoop *shape;
  Abstraction abstraction;
} CallingLoop;

typedef struct {
  const Component *component;
  Logic *logic;
  size_t index;
  const Member *member;
  VECTOR(RankedCall) calls; // the lowest rank first
  VECTOR(CallingLoop) loops;
  Region *regions; // walked whatever the calls return, but with the stars of the widened bodies
  Term highest;    // in a walk, no call of a higher rank than this returns
  Formula base;    // under the present stars, perhaps weakened to be short; null after a new star
  Abstraction first_states; // of the links. Its slots are the member's inputs and outputs.
} Unfolding;

static const Procedure *find_procedure(void *context, const IrInstruction *call) {
  const Unfolding *unfolding = context;
  for (size_t i = 0; i < unfolding->calls.count; i++)
    if (unfolding->calls.items[i].instruction == call) return &unfolding->calls.items[i].procedure;
  const Summary *summary =
      callee_summary(unfolding->component->callees, unfolding->member->model->function, call);
  return summary ? &summary->procedure : NULL;
}

// What one walk has shown may rest on its summaries, so each has a model of its own.
static FunctionModel *new_model(Unfolding *unfolding) {
  FunctionModel *model =
      arena_copy(unfolding->logic->arena, unfolding->member->model, sizeof *model);
  model->procedures = (Procedures){find_procedure, unfolding};
  model->proved = model->failures = (Map){0};
  return model;
}

// One walk serves all ranks, and takes the stars of the loops as they are.
static const Walk *walk_under(Unfolding *unfolding, const Formula *summaries) {
  Logic *logic = unfolding->logic;
  for (size_t i = 0; i < unfolding->calls.count; i++) {
    RankedCall *call = &unfolding->calls.items[i];
    Formula is_allowed =
        formula_at_most(logic, term_integer(logic, (int64_t)i), unfolding->highest);
    call->procedure =
        procedure_of_relation(logic, &unfolding->component->members[call->callee],
                              formula_and(logic, is_allowed, summaries[call->callee]));
  }
  FunctionModel *model = new_model(unfolding);
  for (size_t i = 0; i < model->nest.loops.count; i++) unfolding->regions[i].is_stale = i == 0;
  return &walk_again(model, unfolding->regions, logic_effort(model->logic))[0].walk;
}

static Substitution up_to_rank(const Unfolding *unfolding, int64_t rank) {
  Substitution fixed = {.logic = unfolding->logic};
  substitution_bind(&fixed, unfolding->highest, term_integer(unfolding->logic, rank));
  return fixed;
}

static Terms substitute_terms(Substitution *substitution, Terms terms) {
  Terms values = {0};
  for (size_t i = 0; i < terms.count; i++)
    vector_push(substitution->logic->arena, &values, substitute_term(substitution, terms.items[i]));
  return values;
}

// The relation of a walk's runs that meet `guard`, without the choices that this decides.
static Formula runs_where(const Unfolding *unfolding, const Walk *walk, Substitution *rank,
                          Formula guard) {
  Logic *logic = unfolding->logic;
  Formula relation = substitute_formula(rank, relation_of_end(logic, unfolding->member, walk->end));
  guard = substitute_formula(rank, guard);
  Substitution decided = {.logic = logic};
  Formulas parts = formula_conjuncts(logic, guard);
  for (size_t i = 0; i < parts.count; i++) substitution_decide(&decided, parts.items[i], true);
  return formula_and(logic, guard, substitute_formula(&decided, relation));
}

// The runs that make no call, but in the iterations of a loop.
static Formula base_in(const Unfolding *unfolding, const Walk *walk) {
  Substitution none = up_to_rank(unfolding, -1);
  return runs_where(unfolding, walk, &none, walk->end.guard);
}

// The runs in which the call has the highest rank. Its guard is false if there are none.
static Link link_in(const Unfolding *unfolding, const Walk *walk, size_t rank) {
  Logic *logic = unfolding->logic;
  const RankedCall *call = &unfolding->calls.items[rank];
  const Visit *visit = sole_visit(walk, call->instruction);
  Link link = {.step = {call->instruction, unfolding->index, call->callee,
                        .guard = formula_truth(logic, false)}};
  if (!visit) return link;
  Substitution here = up_to_rank(unfolding, (int64_t)rank);
  link.step.guard = formula_slice(logic, runs_where(unfolding, walk, &here, visit->state.guard),
                                  unfolding->member->outputs, MAX_LINK_SIZE);
  link.step.arguments = substitute_terms(&here, visit->operands);
  link.results = substitute_terms(&here, call_results(visit, &call->procedure));
  return link;
}

static const Term *inputs_and_outputs(const Member *member) {
  Terms inputs = member->inputs, outputs = member->outputs;
  Term *values = arena_array(member->model->logic->arena, Term, inputs.count + outputs.count);
  for (size_t i = 0; i < inputs.count + outputs.count; i++)
    values[i] = i < inputs.count ? inputs.items[i] : outputs.items[i - inputs.count];
  return values;
}

static const Term *values_of_iteration(const Vocabulary *vocabulary, const Term *before,
                                       const Term *after) {
  Term *values = arena_array(vocabulary->logic->arena, Term, 2 * vocabulary->count);
  for (size_t i = 0; i < vocabulary->count; i++) {
    values[i] = before[i];
    values[vocabulary->count + i] = after[i];
  }
  return values;
}

static void take_star(Unfolding *unfolding, const CallingLoop *loop) {
  const Vocabulary *vocabulary = &unfolding->member->model->vocabulary;
  Region *region = &unfolding->regions[loop->shape->index];
  Transition body = region->walk.end;
  const Term *values = values_of_iteration(vocabulary, vocabulary->symbols, body.values);
  body.guard =
      formula_and(unfolding->logic, body.guard, abstraction_at(&loop->abstraction, values));
  if (formula_is_false(body.guard)) body = transition_none(vocabulary);
  region->star =
      transition_star(vocabulary, body, loop->shape->site, logic_effort(vocabulary->logic));
  unfolding->base = NULL;
}

static Formula hull_of(const Member *member, Formula relation) {
  const Term *values = inputs_and_outputs(member);
  Abstraction hull = abstraction_of_states(member);
  abstraction_widen(&hull, relation, values);
  return abstraction_at(&hull, values);
}

// Without the conditions of its choices.
static void survey_summands(Survey *survey, Term term) {
  Logic *logic = survey->logic;
  for (size_t i = 0; i < term->polynomial.count; i++) {
    Term summand = term_of_monomial(logic, term->polynomial.summands[i].monomial);
    const Symbol *symbol = term_symbol(logic, summand);
    if (!symbol || symbol->kind != SYMBOL_IF)
      survey_term(survey, summand);
    else if (logic_spend(logic, 1))
      for (size_t j = 0; j < 2; j++) survey_summands(survey, symbol->operands[j]);
  }
}

// A star knows a link better than the calls beside it, so the calls whose results are in the
// outputs rank highest, and among those the later ones.
static void rank_calls(Unfolding *unfolding, const Walk *walk) {
  Logic *logic = unfolding->logic;
  const FunctionModel *model = unfolding->member->model;
  Survey outputs = {.logic = logic};
  for (size_t i = 0; i < model->promoted->outputs.count && !transition_is_none(walk->end); i++)
    if (is_number(model, model->promoted->outputs.items[i]))
      survey_summands(&outputs, walk->end.values[model->promoted->outputs.items[i]]);
  size_t count = unfolding->calls.count;
  RankedCall *calls = arena_copy(logic->arena, unfolding->calls.items, count * sizeof *calls);
  unfolding->calls.count = 0;
  for (size_t pass = 0; pass < 2; pass++)
    for (size_t i = 0; i < walk->visits.count; i++)
      for (size_t j = 0; j < count; j++) {
        const Visit *visit = &walk->visits.items[i];
        if (calls[j].instruction != visit->instruction) continue;
        Terms results = call_results(visit, &calls[j].procedure);
        for (size_t k = 0; k < results.count; k++)
          calls[j].is_output |= survey_has(&outputs, results.items[k]);
        if (calls[j].is_output == (pass == 1))
          vector_push(logic->arena, &unfolding->calls, calls[j]);
      }
}

// False if a call does not pass its callee's inputs, or a run may make it twice outside any star.
static bool list_calls(Unfolding *unfolding) {
  Logic *logic = unfolding->logic;
  const Component *component = unfolding->component;
  const FunctionModel *model = unfolding->member->model;
  for (size_t id = 0; id < model->function->blocks.count; id++)
    for (size_t i = 0; i < model->function->blocks.items[id].instructions.count; i++) {
      const IrInstruction *call = &model->function->blocks.items[id].instructions.items[i];
      size_t callee = component_callee(component, model->function, call);
      if (callee == component->count) continue;
      const Member *to = &component->members[callee];
      if (call->call.arguments.count != to->inputs.count ||
          call->call.results.count != to->outputs.count)
        return false;
      for (const IrLoop *loop = model->nest.innermost[id]; loop; loop = loop->parent)
        if (loop->has_side_entry) return false;
      Procedure any = procedure_of_relation(logic, to, formula_truth(logic, true));
      vector_push(logic->arena, &unfolding->calls,
                  (RankedCall){call, (IrBlockId)id, callee, .procedure = any});
    }
  return true;
}

static bool has_call_in(const Unfolding *unfolding, const IrLoop *loop) {
  for (size_t i = 0; i < unfolding->calls.count; i++)
    if (bitset_has(loop->blocks, unfolding->calls.items[i].block)) return true;
  return false;
}

// No star has an iteration yet.
static bool set_up(Unfolding *unfolding) {
  Arena *arena = unfolding->logic->arena;
  FunctionModel *model = new_model(unfolding);
  if (!list_calls(unfolding)) return false;
  unfolding->regions = arena_copy(arena, walk_function(model, logic_effort(model->logic)),
                                  model->nest.loops.count * sizeof(Region));
  rank_calls(unfolding, &unfolding->regions[0].walk);
  unfolding->first_states = abstraction_of_states(unfolding->member);
  for (size_t i = 1; i < model->nest.loops.count; i++) {
    Transition body = unfolding->regions[i].walk.end;
    if (transition_is_none(body) || !has_call_in(unfolding, model->nest.loops.items[i])) continue;
    CallingLoop loop = {
        model->nest.loops.items[i],
        abstraction_of_increments(unfolding->member, body, unfolding->component->is_large)};
    if (loop.abstraction.coordinates.count == 0 && loop.abstraction.candidates.count == 0) continue;
    vector_push(arena, &unfolding->loops, loop);
    take_star(unfolding, &loop);
  }
  return true;
}

// A chain is empty, or its first state is one that some link starts from.
static Formula summary_by_first_states(Unfolding *unfolding) {
  Logic *logic = unfolding->logic;
  if (!unfolding->base) {
    unfolding->base =
        base_in(unfolding, walk_under(unfolding, same_for_all(unfolding->component, true)));
    if (survey_of_formula(logic, unfolding->base).size > MAX_BASE_SIZE)
      unfolding->base = hull_of(unfolding->member, unfolding->base);
  }
  const Term *values = inputs_and_outputs(unfolding->member);
  return formula_or(logic, unfolding->base, abstraction_at(&unfolding->first_states, values));
}

static bool widen_loop(Unfolding *unfolding, const Walk *walk, CallingLoop *loop) {
  Logic *logic = unfolding->logic;
  const LoopVisit *visit = sole_loop_visit(walk, loop->shape);
  if (!visit || transition_is_none(visit->back)) return false;
  Formula any_rank = formula_equal(logic, unfolding->highest,
                                   term_integer(logic, (int64_t)unfolding->calls.count));
  const Term *values = values_of_iteration(&unfolding->member->model->vocabulary,
                                           visit->head.values, visit->back.values);
  if (!abstraction_widen(&loop->abstraction, formula_and(logic, any_rank, visit->back.guard),
                         values))
    return false;
  take_star(unfolding, loop);
  return true;
}

// False if the member's loops and first states all meet their wedges.
static bool widen_bodies(Unfolding *unfolding, const Formula *summaries) {
  Logic *logic = unfolding->logic;
  const Walk *walk = walk_under(unfolding, summaries);
  bool grew = false;
  for (size_t i = 0; i < unfolding->loops.count; i++)
    grew |= widen_loop(unfolding, walk, &unfolding->loops.items[i]);
  Substitution any_rank = up_to_rank(unfolding, (int64_t)unfolding->calls.count);
  Formula calls = formula_truth(logic, false);
  for (size_t i = 0; i < unfolding->calls.count; i++) {
    const Visit *visit = sole_visit(walk, unfolding->calls.items[i].instruction);
    if (visit) calls = formula_or(logic, calls, visit->state.guard);
  }
  Formula links = formula_and(logic, calls, relation_of_end(logic, unfolding->member, walk->end));
  return abstraction_widen(&unfolding->first_states, substitute_formula(&any_rank, links),
                           inputs_and_outputs(unfolding->member)) ||
         grew;
}

// Null if the wedges do not settle.
static Formula *settle(const Component *component, Unfolding *unfoldings) {
  Formula *summaries = same_for_all(component, false);
  for (size_t round = 0; round < MAX_ROUNDS + component->count; round++) {
    if (logic_is_exhausted(component->logic)) break;
    for (size_t i = 0; i < component->count; i++)
      summaries[i] = summary_by_first_states(&unfoldings[i]);
    bool grew = false;
    for (size_t i = 0; i < component->count; i++) grew |= widen_bodies(&unfoldings[i], summaries);
    if (!grew) return summaries;
  }
  return NULL;
}

// Stronger summaries, from the stars of the links where the calls beside them meet `proved`.
static Formula *summaries_by_stars(const Component *component, Unfolding *unfoldings,
                                   const Formula *proved) {
  Logic *logic = component->logic;
  Formula *bases = same_for_all(component, false);
  Links links = {0};
  for (size_t i = 0; i < component->count; i++) {
    const Walk *walk = walk_under(&unfoldings[i], proved);
    bases[i] = base_in(&unfoldings[i], walk);
    for (size_t rank = 0; rank < unfoldings[i].calls.count; rank++) {
      Link link = link_in(&unfoldings[i], walk, rank);
      if (!formula_is_false(link.step.guard)) vector_push(logic->arena, &links, link);
    }
  }
  return descent_reaches(descent_create(component, links), bases);
}

// Callers pay for a summary's length, so one by stars is added only for its closed forms.
static void add_closed_forms(const Component *component, Unfolding *unfoldings,
                             Formula *relations) {
  const Formula *summaries = summaries_by_stars(component, unfoldings, relations);
  for (size_t i = 0; i < component->count; i++) {
    Survey survey = survey_of_formula(component->logic, summaries[i]);
    if (survey.size <= MAX_SUMMARY_SIZE && (survey.products.count > 0 || has_function(&survey)))
      relations[i] = formula_and(component->logic, relations[i], summaries[i]);
  }
}

// A polynomial equation seldom holds in the base case too, so a join would lose it.
static bool has_products(const Unfolding *unfolding) {
  Formula facts = formula_all(unfolding->logic, unfolding->first_states.facts);
  return survey_of_formula(unfolding->logic, facts).products.count > 0;
}

static bool has_output_call(const Unfolding *unfolding) {
  for (size_t i = 0; i < unfolding->calls.count; i++)
    if (unfolding->calls.items[i].is_output) return true;
  return false;
}

Formula *relations_by_widening(Component *component) {
  Logic *logic = component->logic;
  Unfolding *unfoldings = arena_array(logic->arena, Unfolding, component->count);
  for (size_t i = 0; i < component->count; i++) {
    Origin constant = {ORIGIN_VARIABLE, .site = IR_NONE};
    unfoldings[i] = (Unfolding){component, logic, i, &component->members[i],
                                .highest = term_fresh(logic, constant, (Range){0})};
    if (!set_up(&unfoldings[i])) return NULL;
  }
  Formula *relations = settle(component, unfoldings);
  if (!relations) return NULL;
  bool needs_stars = false;
  for (size_t i = 0; i < component->count; i++) {
    if (has_products(&unfoldings[i])) continue;
    relations[i] = hull_of(&component->members[i], relations[i]);
    needs_stars |= has_output_call(&unfoldings[i]);
  }
  if (needs_stars && !component->is_large) add_closed_forms(component, unfoldings, relations);
  return relations;
}
