// Why a check is open, and which inputs may fail it.
#include "analysis.h"

enum { MAX_NEAR_SIZE = 800, MAX_HINTED_CHECKS = 24 };

// The newest symbol that stands for less than the program has, which is where precision last went.
// Where an object lies is never known, so addresses are asked for apart.
static const Symbol *latest_loss(const Survey *survey, bool of_addresses) {
  const Symbol *latest = NULL;
  for (size_t i = 0; i < survey->symbols.count; i++) {
    const Symbol *symbol = survey->symbols.items[i];
    OriginKind kind = symbol->origin.kind;
    bool is_loss = kind == ORIGIN_LOST || kind == ORIGIN_LOOP || kind == ORIGIN_CALL;
    if (symbol->kind == SYMBOL_FREE && is_loss && (!latest || symbol->id > latest->id) &&
        (symbol->origin.nature == IR_ORIGIN_ADDRESS) == of_addresses)
      latest = symbol;
  }
  return latest;
}

static Reason reason_from(Analysis *analysis, const Check *check, const Symbol *symbol) {
  if (!symbol) return (Reason){0};
  IrSite site = symbol->origin.site;
  Place place =
      site == IR_NONE ? check->result.place : (Place){analysis->model->function->id, site};
  return reason_with_source(REASON_CHECK_SOURCE, place, source_of(symbol));
}

// It names the inputs that the check reads, since a precondition on them is what is missing.
static Reason reason_from_inputs(const Check *check, const Survey *broken) {
  Reason reason = {REASON_MAY_FAIL, .place = check->result.place};
  for (size_t i = 0, count = 0; i < broken->symbols.count && count < REASON_NAMES; i++) {
    const Symbol *symbol = broken->symbols.items[i];
    if (symbol->kind == SYMBOL_FREE && symbol->origin.kind == ORIGIN_VARIABLE &&
        symbol->origin.text)
      reason.names[count++] = symbol->origin.text;
  }
  return reason;
}

static Reason find_reason(Analysis *analysis, const Check *check) {
  Logic *logic = analysis->logic;
  if (check->inherited.not_modelled) return check->inherited;
  Survey broken = survey_of_formula(logic, check->broken);
  Reason reason = reason_from(analysis, check, latest_loss(&broken, false));
  if (reason.not_modelled) return reason;
  if (check->inherited.kind) return check->inherited;
  if (budget_exhausted(analysis->effort.budget))
    return (Reason){REASON_CHECK_BUDGET, .place = check->result.place};
  if (reason.kind) return reason;

  Terms focus = survey_terms(&broken);
  Survey near = survey_of_formula(
      logic,
      focus.count ? formula_around(logic, check->failure, focus, MAX_NEAR_SIZE) : check->failure);
  reason = reason_from(analysis, check, latest_loss(&near, false));
  if (reason.kind) return reason;
  reason = reason_from_inputs(check, &broken);
  const Symbol *address = latest_loss(&broken, true);
  if (address && !reason.names[0]) return reason_from(analysis, check, address);
  return broken.products.count ? (Reason){REASON_NONLINEAR, .place = reason.place} : reason;
}

void explain_checks(Analysis *analysis) {
  Logic *logic = analysis->logic;
  for (size_t i = 0, hinted = 0; i < analysis->checks.count; i++) {
    Check *check = &analysis->checks.items[i];
    if (check->result.state != CHECK_OPEN) continue;
    Effort effort = effort_after(analysis, TASK_HINT);
    logic_enter(logic, effort);
    check->result.reason = find_reason(analysis, check);
    logic_leave(logic);
    if (hinted++ < MAX_HINTED_CHECKS) find_hints(analysis, check, effort);
  }
}
