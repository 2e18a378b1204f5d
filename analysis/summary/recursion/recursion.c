// A component is a set of functions that name each other. Those that really call each other are
// found here, and analysed callees first.
#include "component.h"

// A group, as it is being analysed.
typedef struct {
  Logic *logic;
  const Options *options;
  Callees *callees;
  VECTOR(Promoted) members;
  Analysis **analyses;
  Summary *summaries;
} Cycle;

static Interface *publish(const Cycle *cycle, size_t index, Summary summary) {
  Interface *interface = arena_new(cycle->logic->arena, Interface);
  interface->plain = summary;
  name_map_put(cycle->logic->arena, &cycle->callees->interfaces,
               cycle->members.items[index].function->id, interface);
  return interface;
}

static void analyze_each(const Cycle *cycle) {
  for (size_t i = 0; i < cycle->members.count; i++)
    cycle->analyses[i] =
        analyze_function(cycle->logic, cycle->options, cycle->callees, &cycle->members.items[i]);
}

static Effort effort_for(const Cycle *cycle, Task task, bool is_for_checks) {
  return effort_for_recursion(cycle->logic->arena, cycle->options, task, cycle->members.items,
                              cycle->members.count, is_for_checks);
}

// Makes the recursive calls answer for the members' preconditions. True if there are any.
static bool add_preconditions(const Cycle *cycle, const Component *component,
                              Interface **provisional) {
  Logic *logic = cycle->logic;
  bool found = false;
  for (size_t i = 0; i < cycle->members.count; i++) {
    const Analysis *analysis = cycle->analyses[i];
    for (size_t j = 0; j < analysis->checks.count; j++) {
      const Check *check = &analysis->checks.items[j];
      if (check->result.state != CHECK_PRECONDITION) continue;
      Substitution renamed = to_member(logic, &component->members[i], analysis->model);
      vector_push(logic->arena, &provisional[i]->plain.checks,
                  (PassedCheck){check->result.place, check->result.assertion, true,
                                .failure = substitute_formula(&renamed, check->failure)});
      found = true;
    }
  }
  return found;
}

// One that the recursive calls were not held to cannot be left to callers.
static void keep_only(Analysis *analysis, PassedChecks preconditions) {
  for (size_t i = 0; i < analysis->checks.count; i++) {
    CheckResult *result = &analysis->checks.items[i].result;
    bool is_listed = false;
    for (size_t j = 0; j < preconditions.count; j++)
      is_listed |= same_place(preconditions.items[j].place, result->place);
    if (result->state == CHECK_PRECONDITION && !is_listed) result->state = CHECK_OPEN;
  }
}

// A walk ends in one unfolding of what is known, which is then added. A relation that is exact, or
// that has symbols for depths, replaces the unfolding, which would only repeat it for each call.
static void end_with_known(Logic *logic, const Member *member, Analysis *analysis) {
  const FunctionModel *model = analysis->model;
  Transition end = analysis->regions[0].walk.end;
  if (transition_is_none(end) || formula_is_true(member->known)) return;
  Survey survey = survey_of_formula(logic, member->known);
  bool replaces = member->is_exact || survey_has_origin(&survey, ORIGIN_LOOP);
  Procedure known = replaces ? known_procedure(logic, member)
                             : (Procedure){member->inputs, member->known, member->outputs};
  Substitution here = from_member(logic, member, model);
  here.renames = true;
  here.origin = &(Origin){ORIGIN_CALL, model->function->name, .site = IR_NONE};
  Term *values =
      arena_copy(logic->arena, (const void *)end.values, model->vocabulary.count * sizeof *values);
  for (size_t i = 0; i < member->outputs.count; i++) {
    Term *value = &values[model->promoted->outputs.items[i]];
    if (replaces || member->values[i])
      *value = substitute_term(&here, replaces ? known.outputs.items[i] : member->values[i]);
    substitution_bind(&here, member->outputs.items[i], *value);
  }
  Formula guard = substitute_formula(&here, known.guard);
  Region *regions =
      arena_copy(logic->arena, analysis->regions, model->nest.loops.count * sizeof *regions);
  regions[0].walk.end =
      (Transition){replaces ? guard : formula_and(logic, guard, end.guard), values};
  analysis->regions = regions;
}

static bool passes_loop_values(const Component *component, size_t member) {
  Survey arguments = {.logic = component->logic};
  for (size_t i = 0; i < component->steps.count; i++)
    for (size_t j = 0; j < component->steps.items[i].arguments.count; j++)
      if (component->steps.items[i].caller == member)
        survey_term(&arguments, component->steps.items[i].arguments.items[j]);
  return survey_has_origin(&arguments, ORIGIN_LOOP);
}

// The arguments of a call after a loop may be known only through that loop's invariants.
static void prepare_costs(const Cycle *cycle, Component *component, Effort effort) {
  for (size_t i = 0; i < component->count; i++)
    if (!sheet_is_full(&cycle->analyses[i]->sheet) || !effort_uses(effort, METHOD_CONTEXT)) return;
  Logic *logic = cycle->logic;
  for (size_t i = 0; i < component->count; i++) {
    if (!passes_loop_values(component, i)) continue;
    infer_invariants(cycle->analyses[i], effort_part(logic->arena, effort, 4));
    copy_invariants(cycle->analyses[i]->model, component->members[i].model);
    component->members[i].has_invariants = true;
    component->has_steps = false;
  }
}

static bool has_checks(const Cycle *cycle) {
  for (size_t i = 0; i < cycle->members.count; i++)
    if (cycle->analyses[i]->checks.count > 0) return true;
  return false;
}

static Component *analyze_recursive(const Cycle *cycle) {
  Logic *logic = cycle->logic;
  size_t count = cycle->members.count;
  // Unless it assumes, callers' checks may rest on what is found.
  bool is_plain = !cycle->callees->is_assuming;
  Effort effort = effort_for(cycle, TASK_RELATIONS, is_plain);
  Component *component =
      component_create(logic, cycle->options, cycle->callees, cycle->members.items, count, effort);
  find_relations(component, effort);

  Interface **provisional = arena_array(logic->arena, Interface *, count);
  Summary **summaries = arena_array(logic->arena, Summary *, count);
  for (size_t i = 0; i < count; i++) {
    const Member *member = &component->members[i];
    provisional[i] = publish(cycle, i,
                             (Summary){.procedure = known_procedure(logic, member),
                                       .method = member->method,
                                       .is_provisional = true});
    summaries[i] = &provisional[i]->plain;
  }
  Effort nested = effort_for(cycle, TASK_NESTED_CHECKS, is_plain);
  if (is_plain) define_members(component, summaries, nested);

  analyze_each(cycle);
  if (add_preconditions(cycle, component, provisional)) analyze_each(cycle);
  for (size_t i = 0; i < count; i++) {
    keep_only(cycle->analyses[i], summaries[i]->checks);
    explain_checks(cycle->analyses[i]);
  }
  share_open_checks(component, cycle->analyses, nested);
  prepare_costs(cycle, component, effort_for(cycle, TASK_ARGUMENTS, has_checks(cycle)));

  for (size_t i = 0; i < count; i++) {
    // Its end is now the recursion's, and is read with the methods that found that.
    cycle->analyses[i]->effort = effort_with_methods_of(cycle->analyses[i]->effort, nested);
    logic_enter(logic, nested);
    end_with_known(logic, &component->members[i], cycle->analyses[i]);
    logic_leave(logic);
    cycle->summaries[i] = export_summary(cycle->analyses[i]);
    cycle->summaries[i].method = summaries[i]->method;
    cycle->summaries[i].clauses = summaries[i]->clauses;
    cycle->summaries[i].predicate = summaries[i]->predicate;
  }
  return component;
}

// For each member, the members that one call or more lead to.
static Bitset *find_callees(Arena *arena, const Promoted *members, size_t count) {
  Bitset *leads = arena_array(arena, Bitset, count);
  for (size_t i = 0; i < count; i++) {
    const IrFunction *function = members[i].function;
    leads[i] = bitset_create(arena, count);
    for (size_t block = 0; block < function->blocks.count; block++)
      for (size_t j = 0; j < function->blocks.items[block].instructions.count; j++) {
        size_t callee = called_member(members, count, function,
                                      &function->blocks.items[block].instructions.items[j]);
        if (callee < count) bitset_add(leads[i], callee);
      }
  }
  for (size_t via = 0; via < count; via++)
    for (size_t i = 0; i < count; i++)
      if (bitset_has(leads[i], via)) bitset_unite(leads[i], leads[via]);
  return leads;
}

// A member that is not done, and all of whose callees that are not done lead back to it.
static size_t next_member(const Bitset *leads, Analysis **analyses, size_t count) {
  for (size_t i = 0; i < count; i++) {
    bool is_ready = !analyses[i];
    for (size_t j = 0; is_ready && j < count; j++)
      is_ready = analyses[j] || !bitset_has(leads[i], j) || bitset_has(leads[j], i);
    if (is_ready) return i;
  }
  return count;
}

Groups analyze_members(Logic *logic, const Options *options, Callees *callees,
                       const Promoted *members, size_t count, Analysis **analyses,
                       Summary *summaries) {
  Arena *arena = logic->arena;
  const Bitset *leads = find_callees(arena, members, count);
  Groups groups = {0};
  for (size_t first; (first = next_member(leads, analyses, count)) < count;) {
    Cycle cycle = {logic, options, .callees = callees};
    Group group = {0};
    for (size_t i = 0; i < count; i++)
      if (i == first || (bitset_has(leads[first], i) && !analyses[i])) {
        vector_push(arena, &group.positions, i);
        vector_push(arena, &cycle.members, members[i]);
      }
    group.members = cycle.members.items;
    cycle.analyses = arena_array(arena, Analysis *, group.positions.count);
    cycle.summaries = arena_array(arena, Summary, group.positions.count);
    if (bitset_has(leads[first], first)) {
      group.component = analyze_recursive(&cycle);
    } else {
      analyze_each(&cycle);
      explain_checks(cycle.analyses[0]);
      cycle.summaries[0] = export_summary(cycle.analyses[0]);
    }
    for (size_t i = 0; i < group.positions.count; i++) {
      analyses[group.positions.items[i]] = cycle.analyses[i];
      summaries[group.positions.items[i]] = publish(&cycle, i, cycle.summaries[i])->plain;
    }
    vector_push(arena, &groups, group);
  }
  return groups;
}
