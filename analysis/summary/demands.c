#include "demands.h"

#include "variant.h"

#include <string.h>

const NameMap *read_demands(Logic *logic, const SummaryRequest *request) {
  NameMap *demands = arena_new(logic->arena, NameMap);
  for (size_t i = 0; i < request->callees.count; i++) {
    CalleeSummary callee = request->callees.items[i];
    const VariantPrices *prices = variant_prices_read(logic, callee.demands);
    if (prices) name_map_put(logic->arena, demands, callee.function, prices);
  }
  return demands;
}

// All that the members would assume, in serial form.
static Bytes candidates(Arena *arena, PromotionRequest promotion) {
  promotion.is_assuming = true;
  const Promoted *members = promote_memory(arena, &promotion);
  Writer writer = {.arena = arena};
  for (size_t i = 0; i < promotion.members.functions.count; i++)
    for (size_t j = 0; j < members[i].assumptions.count; j++)
      memory_assumption_write(&writer, &members[i].assumptions.items[j]);
  return writer_bytes(&writer);
}

bool steering_matters(Arena *arena, PromotionRequest promotion) {
  if (promotion.callees.count == 0) return false;
  Arena *scratch = arena_create();
  Bytes steered = candidates(scratch, promotion);
  vector_detach(arena, &promotion.callees);
  for (size_t i = 0; i < promotion.callees.count; i++)
    promotion.callees.items[i].idle_parameters = UINT64_MAX;
  Bytes idle = steered.length ? candidates(scratch, promotion) : steered;
  bool matters = steered.length != idle.length ||
                 (steered.length && memcmp(steered.data, idle.data, idle.length) != 0);
  arena_destroy(scratch);
  return matters;
}

static uint64_t named_inputs(Logic *logic, const Price *price) {
  if (!price->bound) return 0;
  Survey survey = survey_of_bound(logic, price->bound);
  uint64_t named = 0;
  for (size_t i = 0; i < price->inputs.count && i < 64; i++)
    named |= (uint64_t)survey_has(&survey, price->inputs.items[i]) << i;
  return named;
}

void mark_idle_parameters(Logic *logic, PromotionRequest *promotion, const NameMap *demands) {
  for (size_t i = 0; i < promotion->callees.count; i++) {
    Footprint *callee = &promotion->callees.items[i];
    const VariantPrices *prices = name_map_get(demands, callee->function);
    callee->idle_parameters =
        prices ? ~(named_inputs(logic, &prices->plain) | named_inputs(logic, &prices->assuming))
               : UINT64_MAX;
  }
}

static bool is_uncertain(const Analysis *analysis, const Visit *visit) {
  const IrCall *call = &visit->instruction->call;
  const char *id = visit->instruction->opcode == IR_CALL && call->callee != IR_NONE
                       ? analysis->model->function->symbols.items[call->callee].definition
                       : NULL;
  const Interface *interface = id ? name_map_get(&analysis->callees->interfaces, id) : NULL;
  if (!interface || interface->assuming) return interface;
  Survey survey = {.logic = analysis->logic};
  for (size_t i = 0; i < visit->operands.count; i++) survey_term(&survey, visit->operands.items[i]);
  for (size_t i = 0; i < survey.symbols.count; i++) {
    Origin origin = survey.symbols.items[i]->origin;
    if (origin.kind == ORIGIN_LOST || (origin.kind == ORIGIN_LOOP && origin.text)) return true;
  }
  return false;
}

bool has_uncertain_call(Analysis *const *analyses, size_t count) {
  for (size_t i = 0; i < count; i++) {
    const Walk *walk = &analyses[i]->regions[0].walk;
    for (size_t j = 0; j < walk->visits.count; j++)
      if (is_uncertain(analyses[i], &walk->visits.items[j])) return true;
  }
  return false;
}
