// Deciding checks: one is safe when the condition under which it fails is unsatisfiable.
#include "analysis.h"

#include "recursion/clauses.h"
#include "summa/smt.h"

#include <string.h>

enum { MAX_FAILURE_SIZE = 1500, MAX_NEAR_SIZE = 150 };

static Check *check_at(Analysis *analysis, Checks *checks, Place place, bool is_own) {
  for (size_t i = 0; i < checks->count; i++)
    if (same_place(checks->items[i].result.place, place)) return &checks->items[i];
  Formula never = formula_truth(analysis->logic, false);
  vector_push(analysis->logic->arena, checks,
              (Check){{place, place, .state = CHECK_OPEN}, is_own, never, never, .broken = never});
  return &checks->items[checks->count - 1];
}

static void add_failure(Logic *logic, Check *check, const Visit *visit, Formula broken) {
  Formula reached = visit->state.guard;
  if (!check->first) check->first = visit;
  check->reached = formula_or(logic, check->reached, reached);
  check->failure = formula_or(logic, check->failure, formula_and(logic, reached, broken));
  check->broken = formula_or(logic, check->broken, broken);
}

static Place own_place(const Analysis *analysis, const IrInstruction *instruction) {
  return (Place){analysis->model->function->id, instruction->site};
}

static const Summary *summary_at(const Analysis *analysis, const IrInstruction *instruction) {
  return instruction->opcode == IR_CALL
             ? callee_summary(analysis->callees, analysis->model->function, instruction)
             : NULL;
}

// Every check of the function, reached or not, in the order of its blocks.
static Checks own_checks(Analysis *analysis) {
  const IrFunction *function = analysis->model->function;
  Checks checks = {0};
  for (size_t block = 0; block < function->blocks.count; block++)
    for (size_t i = 0; i < function->blocks.items[block].instructions.count; i++) {
      const IrInstruction *instruction = &function->blocks.items[block].instructions.items[i];
      if (instruction->opcode == IR_ASSERT)
        check_at(analysis, &checks, own_place(analysis, instruction), true);
      const Summary *summary = summary_at(analysis, instruction);
      for (size_t j = summary ? summary->checks.count : 0; j-- > 0;) {
        PassedCheck passed = summary->checks.items[j];
        Place place = passed.is_precondition ? own_place(analysis, instruction) : passed.place;
        Check *check = check_at(analysis, &checks, place, passed.is_precondition);
        check->result.assertion = passed.assertion;
        if (!passed.is_precondition) check->inherited = passed.reason;
      }
    }
  return checks;
}

static void add_call(Analysis *analysis, Checks *checks, const Visit *visit,
                     const Summary *summary) {
  Logic *logic = analysis->logic;
  bool fits = summary->procedure.inputs.count == visit->operands.count;
  for (size_t i = summary->checks.count; i-- > 0;) {
    PassedCheck passed = summary->checks.items[i];
    Formula broken = formula_truth(logic, true);
    if (fits) {
      Substitution here = substitution_of_call(analysis->model, visit->instruction,
                                               summary->procedure.inputs, visit->operands);
      broken = substitute_formula(&here, passed.failure);
    }
    Place place = passed.is_precondition ? own_place(analysis, visit->instruction) : passed.place;
    Check *check = check_at(analysis, checks, place, passed.is_precondition);
    add_failure(logic, check, visit, broken);
    if (!formula_is_false(broken)) check->result.assertion = passed.assertion;
  }
}

static Checks find_checks(Analysis *analysis) {
  Logic *logic = analysis->logic;
  Checks checks = own_checks(analysis);
  const Walk *walk = &analysis->regions[0].walk;
  for (size_t i = 0; i < walk->visits.count; i++) {
    const Visit *visit = &walk->visits.items[i];
    const Summary *summary = summary_at(analysis, visit->instruction);
    if (summary) add_call(analysis, &checks, visit, summary);
    if (visit->condition)
      add_failure(logic, check_at(analysis, &checks, own_place(analysis, visit->instruction), true),
                  visit, formula_not(logic, visit->condition));
  }
  return checks;
}

// In a long function, what stands near the check is tried first.
static bool cannot_fail(Logic *logic, const Check *check) {
  Survey broken = survey_of_formula(logic, check->broken);
  bool is_simple = broken.size <= MAX_NEAR_SIZE && !survey_is_nonlinear(&broken);
  if (is_simple && formula_is_unsatisfiable(logic, check->broken)) return true;
  size_t size = survey_of_formula(logic, check->failure).size;
  if (size <= MAX_FAILURE_SIZE / 2) return formula_is_unsatisfiable(logic, check->failure);
  Terms focus = survey_terms(&broken);
  return formula_is_unsatisfiable(logic,
                                  formula_around(logic, check->failure, focus, MAX_NEAR_SIZE)) ||
         formula_is_unsatisfiable(logic,
                                  formula_slice(logic, check->failure, focus, MAX_FAILURE_SIZE));
}

static bool is_unreachable(Logic *logic, const Check *check) {
  return survey_of_formula(logic, check->reached).size <= MAX_FAILURE_SIZE / 2 &&
         formula_is_unsatisfiable(logic, check->reached);
}

// The variables on which it depends whether the instruction fails its check.
static Bitset check_reads(Analysis *analysis, const IrInstruction *instruction) {
  Logic *logic = analysis->logic;
  Bitset reads = bitset_create(logic->arena, analysis->model->vocabulary.count);
  const Summary *summary = summary_at(analysis, instruction);
  Survey needed = {.logic = logic};
  for (size_t i = 0; summary && i < summary->checks.count; i++)
    if (summary->checks.items[i].is_precondition)
      survey_formula(&needed, summary->checks.items[i].failure);
  for (size_t i = 0; summary && i < instruction->call.arguments.count; i++)
    if (i >= summary->procedure.inputs.count ||
        survey_has(&needed, summary->procedure.inputs.items[i]))
      ir_expression_reads(instruction->call.arguments.items[i], reads);
  if (!summary) ir_instruction_reads(instruction, reads);
  return reads;
}

static bool is_precondition(Analysis *analysis, const Check *check) {
  Logic *logic = analysis->logic;
  if (!check->is_own || analysis->options->whole_program) return false;
  const Walk *walk = &analysis->regions[0].walk;
  for (size_t i = 0; i < walk->visits.count; i++) {
    const Visit *visit = &walk->visits.items[i];
    if (visit->instruction->site != check->result.place.site ||
        visit->instruction->opcode == IR_SPEND)
      continue;
    // A recursive call has no caller to pass its duty on to but itself.
    const Summary *summary = summary_at(analysis, visit->instruction);
    if ((summary && summary->is_provisional) ||
        !stands_at_entry(analysis->model, visit, check_reads(analysis, visit->instruction)))
      return false;
  }
  // No caller can meet a condition that is on lost values alone.
  Survey broken = survey_of_formula(logic, check->broken);
  return survey_has_origin(&broken, ORIGIN_VARIABLE) &&
         !formula_entails(logic, check->reached, check->broken);
}

// The strongest method for recursion behind the calls up to the check.
static Method method_of_calls(const Analysis *analysis, const Check *check) {
  Method method = METHOD_DIRECT;
  const Visit *visits = analysis->regions[0].walk.visits.items;
  for (size_t i = 0; check->first && visits + i <= check->first; i++) {
    const Summary *summary = summary_at(analysis, visits[i].instruction);
    if (summary && summary->method > method) method = summary->method;
  }
  return method;
}

// The first walk has several methods at once, and the strongest that it used gets the credit.
static Method first_method(Analysis *analysis, const Check *check) {
  Method called = method_of_calls(analysis, check);
  if (called != METHOD_DIRECT) return called;
  const Walk *walk = &analysis->regions[0].walk;
  bool follows_loop = false;
  for (size_t i = 0; walk->loops.count > 0 && i < walk->visits.count; i++) {
    const Visit *visit = &walk->visits.items[i];
    if (!check->is_own || visit->instruction->site == check->result.place.site)
      follows_loop |= follows_a_loop(analysis->model, visit->block);
  }
  const Method strongest[] = {METHOD_RECURRENCES, METHOD_GUARDS, METHOD_CONTEXT};
  for (size_t i = 0; follows_loop && i < sizeof strongest / sizeof *strongest; i++)
    if (logic_uses(analysis->logic, strongest[i])) return strongest[i];
  return METHOD_DIRECT;
}

static void decide(Analysis *analysis, Check *check, Method method) {
  Logic *logic = analysis->logic;
  bool is_first = method == METHOD_DIRECT;
  if (is_first) method = first_method(analysis, check);
  if (method_enabled(analysis->options, method) &&
      (method == METHOD_HORN ? clauses_exclude(analysis, check) : cannot_fail(logic, check))) {
    check->result.state = CHECK_SAFE;
    check->result.method = method;
    check->result.unreachable = is_unreachable(logic, check);
  } else if (is_first && is_precondition(analysis, check)) {
    check->result.state = CHECK_PRECONDITION;
  }
}

void decide_checks(Analysis *analysis, Method method, Effort effort) {
  Logic *logic = analysis->logic;
  logic_enter(logic, effort);
  Checks checks = find_checks(analysis);
  logic_leave(logic);
  int64_t least = work_for(analysis->options, TASK_LEAST_CHECK);
  for (size_t i = 0; i < checks.count; i++) {
    Check *check = &checks.items[i];
    const Check *earlier = i < analysis->checks.count ? &analysis->checks.items[i] : NULL;
    if (earlier && earlier->result.state == CHECK_SAFE) {
      *check = *earlier;
      continue;
    }
    if (earlier) check->result.state = earlier->result.state;
    // A check gets a little work even when the function's is used up.
    int64_t share =
        budget_left(effort.budget) / (int64_t)(checks.count - i < 3 ? checks.count - i : 3);
    Effort own = effort_apart(logic->arena, effort, share > least ? share : least);
    logic_enter(logic, own);
    decide(analysis, check, method);
    logic_leave(logic);
    budget_spend(effort.budget, budget_spent(own.budget));
  }
  analysis->checks = checks;
}

bool has_open_check(const Analysis *analysis) {
  for (size_t i = 0; i < analysis->checks.count; i++)
    if (analysis->checks.items[i].result.state == CHECK_OPEN) return true;
  return false;
}
