#include "verdicts.h"

#include "../project/outside.h"

#include <string.h>

// What all functions together say of one check.
typedef struct {
  Ruling ruling;
  bool is_listed; // by its own function, which says the next three
  bool is_open, is_precondition, is_reachable;
  bool is_open_at_start, is_open_in_program, is_refuted, is_safe_by_running;
  bool is_safe_in_a_caller, is_reached_in_a_caller;
} Hearing;

typedef struct {
  Function *function;
  const FunctionResult *result;
  Hearing **cases; // by site
  bool is_start, is_reached;
  const char *caller; // what may call it by name, if that alone makes it a start
} Party;

struct Court {
  Arena *arena;
  Program *program;
  NameMap by_id;
  VECTOR(Party *) parties, reached;
};

static Party *party_of(const Court *court, const Function *function) {
  return function ? name_map_get(&court->by_id, function->id) : NULL;
}

static Hearing *case_at(const Court *court, Place place) {
  Party *party = place.function ? name_map_get(&court->by_id, place.function) : NULL;
  if (!party || place.site >= party->function->source->sites.count) return NULL;
  Hearing **slot = &party->cases[place.site];
  if (!*slot) {
    *slot = arena_new(court->arena, Hearing);
    (*slot)->ruling = (Ruling){.place = place, .assertion = place};
  }
  return *slot;
}

static void admit(Court *court, Function *function) {
  Party *party = arena_new(court->arena, Party);
  party->function = function;
  party->cases = arena_array(court->arena, Hearing *, function->source->sites.count);
  if (function_compiles(function) && function->progress != UNSETTLED && function->result.length)
    party->result =
        function_result_read(&(Reader){.arena = court->arena, .bytes = function->result});
  name_map_put(court->arena, &court->by_id, function->id, party);
  vector_push(court->arena, &court->parties, party);
}

static bool has_unlinked_user(const Linkage *symbol) {
  for (size_t i = 0; i < symbol->users.count; i++)
    if (!resolve_function(symbol, ((Function *)symbol->users.items[i])->unit)) return true;
  return false;
}

// Besides the exposed functions, a run can start at any function that code with no result may call,
// since nothing lists the checks that are open in such code.
static void find_starts(Court *court) {
  const Program *program = court->program;
  bool any_unit_has_problems = program->entry_name && program_has_problems(program);
  for (size_t i = 0; i < court->parties.count; i++) {
    Party *party = court->parties.items[i];
    const Function *function = party->function;
    party->is_start |= function_is_exposed(program, function) ||
                       function->unit->outline.unit->problems.count ||
                       (any_unit_has_problems && function->source->is_external) ||
                       (program->entry_name && has_unlinked_user(function->symbol));
    if (party->result || function->progress == UNSETTLED) continue;
    for (size_t k = 0; k < function->body->references.count; k++) {
      Party *callee = party_of(court, function_callee(function, k));
      if (callee) callee->is_start = true;
    }
  }
}

static void reach(Court *court, Party *start) {
  if (start->is_reached) return;
  size_t next = court->reached.count;
  start->is_reached = true;
  vector_push(court->arena, &court->reached, start);
  for (; next < court->reached.count; next++) {
    const Function *function = court->reached.items[next]->function;
    for (size_t k = 0; k < function->body->references.count; k++) {
      Party *callee = party_of(court, function_callee(function, k));
      if (!callee || callee->is_reached) continue;
      callee->is_reached = true;
      vector_push(court->arena, &court->reached, callee);
    }
  }
}

static void start_by_name(Court *court, Party *party, const char *caller) {
  if (!party->is_start) party->caller = caller;
  party->is_start = true;
  reach(court, party);
}

// Code that a run can enter and that the program does not hold, in words. Null if there is none. A
// pointer can lead there if it can come from outside: from a global, or from the entry's caller.
static const char *find_unseen_code(Court *court) {
  Program *program = court->program;
  const char *data = NULL;
  bool has_pointer_call = false;
  for (size_t i = 0; i < court->reached.count; i++) {
    const Function *function = court->reached.items[i]->function;
    const char *name = unseen_function(function);
    if (name) return string_format(court->arena, "`%s`, whose body is not given,", name);
    if (function->body->has_unread_code)
      return string_format(court->arena, "code in `%s` that is not modelled",
                           function->source->name);
    if (!data) data = unseen_data(program, function);
    has_pointer_call |= function->body->calls_through_pointer;
  }
  if (!has_pointer_call) return NULL;
  if (data) return string_format(court->arena, "code behind `%s`, which is not defined,", data);
  return strcmp(program->entry_name, "main") != 0 ? "code that the entry is given" : NULL;
}

// With no entry, all that has an external name is a start already.
static void find_reached(Court *court) {
  for (size_t i = 0; i < court->parties.count; i++)
    if (court->parties.items[i]->is_start) reach(court, court->parties.items[i]);
  if (!court->program->entry_name) return;
  for (size_t i = 0; i < court->parties.count; i++)
    if (library_may_call(court->parties.items[i]->function))
      start_by_name(court, court->parties.items[i], "the library");
  const char *unseen = find_unseen_code(court);
  for (size_t i = 0; unseen && i < court->parties.count; i++) {
    Party *party = court->parties.items[i];
    const UnitFunction *source = party->function->source;
    if (source->is_external && strcmp(source->link, "main") != 0)
      start_by_name(court, party, unseen);
  }
}

static bool is_own(const Party *party, Place place) {
  return place.function && strcmp(place.function, party->function->id) == 0;
}

static void hear_own_view(Hearing *heard, const CheckResult *check) {
  if (!heard->is_listed || check->state != CHECK_SAFE) {
    heard->ruling.assertion = check->assertion;
    heard->ruling.method = check->method;
  }
  heard->is_listed = true;
  heard->is_open |= check->state == CHECK_OPEN;
  heard->is_precondition |= check->state == CHECK_PRECONDITION;
  heard->is_reachable |= check->state != CHECK_SAFE || !check->unreachable;
}

static void hear_open_start(const Party *party, const CheckResult *check, Hearing *heard) {
  // What the program's own runs leave open says more than what a call by name might do.
  bool says_more = party->caller ? !heard->is_open_at_start
                                 : !heard->is_open_in_program || is_own(party, check->place);
  heard->is_open_at_start = true;
  heard->is_open_in_program |= !party->caller;
  if (!says_more) return;
  heard->ruling.reason = check->reason;
  if (party->caller)
    heard->ruling.reason = (Reason){REASON_CALLED_BY_NAME,
                                    {party->function->id, IR_NONE},
                                    .names = {party->function->source->name, party->caller}};
}

static void hear_checks(Court *court, const Party *party) {
  Refutations found = {0};
  if (party->function->progress == COMPLETE && party->function->refutations.length)
    found =
        refutations_read(&(Reader){.arena = court->arena, .bytes = party->function->refutations});
  for (size_t i = 0; i < found.count; i++) {
    Hearing *heard = case_at(court, found.items[i].place);
    if (!heard || (heard->is_refuted && !is_own(party, found.items[i].place))) continue;
    heard->is_refuted = true;
    heard->ruling.assertion = found.items[i].assertion;
    heard->ruling.inputs = found.items[i].inputs;
    heard->ruling.start = party->function;
  }
  for (size_t i = 0; i < party->result->checks.count; i++) {
    const CheckResult *check = &party->result->checks.items[i];
    Hearing *heard = case_at(court, check->place);
    if (!heard || !party->is_reached) continue;
    if (check->state == CHECK_SAFE) {
      if (is_own(party, check->place) || !heard->is_open) continue;
      if (!heard->is_reached_in_a_caller) heard->ruling.method = check->method;
      heard->is_safe_in_a_caller = true;
      heard->is_reached_in_a_caller |= !check->unreachable;
    } else if (party->is_start && check->state == CHECK_OPEN && found.is_exhaustive) {
      heard->is_safe_by_running = true;
    } else if (party->is_start && (check->state == CHECK_OPEN || !is_own(party, check->place))) {
      hear_open_start(party, check, heard);
    }
  }
}

Court *court_hear(Arena *arena, Program *program, SourceUnit *const *units, size_t count) {
  Court *court = arena_new(arena, Court);
  *court = (Court){.arena = arena, .program = program};
  for (size_t i = 0; i < count; i++)
    for (size_t k = 0; k < units[i]->functions.count; k++)
      admit(court, units[i]->functions.items[k]);
  find_starts(court);
  find_reached(court);
  for (size_t i = 0; i < court->parties.count; i++) {
    const Party *party = court->parties.items[i];
    for (size_t k = 0; party->result && k < party->result->checks.count; k++) {
      const CheckResult *check = &party->result->checks.items[k];
      Hearing *heard = is_own(party, check->place) ? case_at(court, check->place) : NULL;
      if (heard) hear_own_view(heard, check);
    }
  }
  for (size_t i = 0; i < court->parties.count; i++)
    if (court->parties.items[i]->result) hear_checks(court, court->parties.items[i]);
  return court;
}

const FunctionResult *court_result(const Court *court, const Function *function) {
  return party_of(court, function)->result;
}

// A check holds on all runs when it is open in no function at which a run can start. Only an entry
// says that there are no other callers: without one, what nothing calls must hold for any call.
static Ruling rule(const Court *court, const Party *party, const Hearing *heard) {
  Ruling ruling = heard->ruling;
  ruling.is_uncalled = !party->is_reached && !court->program->entry_name;
  ruling.is_pending = heard->is_open && !heard->is_refuted && party->function->unit->incomplete;
  if (heard->is_precondition && !heard->is_open) {
    ruling.verdict = VERDICT_PRECONDITION;
  } else if (heard->is_refuted) {
    ruling.verdict = VERDICT_REFUTED;
    ruling.method = METHOD_REPLAY;
  } else if (heard->is_open && heard->is_open_at_start) {
    ruling.verdict = VERDICT_UNKNOWN;
  } else if (heard->is_open && ruling.is_uncalled) {
    ruling.verdict = VERDICT_UNKNOWN;
    ruling.reason = (Reason){
        REASON_UNCALLED, {party->function->id, IR_NONE}, .names = {party->function->source->name}};
  } else if (heard->is_open && heard->is_safe_by_running) {
    ruling.verdict = VERDICT_PROVED;
    ruling.method = METHOD_RUNNING;
  } else {
    ruling.verdict = VERDICT_PROVED;
    ruling.unreachable = (!party->is_reached && !ruling.is_uncalled) || !heard->is_reachable ||
                         (heard->is_safe_in_a_caller && !heard->is_reached_in_a_caller);
  }
  return ruling;
}

// For a site of which its function's result says nothing. False if it is no check.
static bool rule_unheard(const Function *function, IrSite at, Ruling *ruling) {
  const Site *site = &function->source->sites.items[at];
  Place place = {function->id, at};
  *ruling = (Ruling){.place = place, .assertion = place, .verdict = VERDICT_UNKNOWN};
  const Function *callee = function_callee_at(function, site);
  if (function->fault && callee && function_compiles(callee) && callee->preconditions.length)
    ruling->assertion =
        (Place){callee->id, (IrSite)read_unsigned(&(Reader){.bytes = callee->preconditions})};
  else if (site->kind != SITE_ASSERTION)
    return false;
  ruling->reason = function->fault ? fault_reason(function) : (Reason){.kind = REASON_NOT_REACHED};
  ruling->reason.place = place;
  return true;
}

Rulings court_rulings(const Court *court, const Function *function) {
  const Party *party = party_of(court, function);
  Rulings rulings = {0};
  if (!function_compiles(function) || function->progress == UNSETTLED) return rulings;
  for (IrSite site = 0; site < function->source->sites.count; site++) {
    const Hearing *heard = party->cases[site];
    Ruling ruling;
    if (heard && heard->is_listed)
      vector_push(court->arena, &rulings, rule(court, party, heard));
    else if (rule_unheard(function, site, &ruling))
      vector_push(court->arena, &rulings, ruling);
  }
  return rulings;
}

const Ruling *court_excess(const Court *court, const Function *function, IrSite loop) {
  const Hearing *heard = party_of(court, function)->cases[loop];
  return heard && heard->is_refuted ? &heard->ruling : NULL;
}
