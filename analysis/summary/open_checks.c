// Why a check is open, and which inputs may fail it.
#include "analysis.h"

enum { MAX_NEAR_SIZE = 800, MAX_HINTED_CHECKS = 24 };

// The newest symbol that stands for less than the program has, which is where precision last went.
static const Symbol *latest_loss(const Survey *survey) {
  const Symbol *latest = NULL;
  for (size_t i = 0; i < survey->symbols.count; i++) {
    const Symbol *symbol = survey->symbols.items[i];
    OriginKind kind = symbol->origin.kind;
    bool is_loss = kind == ORIGIN_LOST || kind == ORIGIN_LOOP || kind == ORIGIN_CALL;
    if (symbol->kind == SYMBOL_FREE && is_loss && (!latest || symbol->id > latest->id))
      latest = symbol;
  }
  return latest;
}

static Reason reason_from(Analysis *analysis, const Check *check, Formula formula) {
  Survey survey = survey_of_formula(analysis->logic, formula);
  const Symbol *symbol = latest_loss(&survey);
  if (!symbol) return (Reason){0};
  IrSite site = symbol->origin.site;
  Place place =
      site == IR_NONE ? check->result.place : (Place){analysis->model->function->id, site};
  return reason_with_source(REASON_CHECK_SOURCE, place, source_of(symbol));
}

static Reason find_reason(Analysis *analysis, const Check *check) {
  Logic *logic = analysis->logic;
  if (check->inherited.not_modelled) return check->inherited;
  Reason reason = reason_from(analysis, check, check->broken);
  if (reason.not_modelled) return reason;
  if (check->inherited.kind) return check->inherited;
  if (budget_exhausted(analysis->effort.budget))
    return (Reason){REASON_CHECK_BUDGET, .place = check->result.place};
  if (reason.kind) return reason;

  Survey broken = survey_of_formula(logic, check->broken);
  Terms focus = survey_terms(&broken);
  reason = reason_from(analysis, check,
                       focus.count ? formula_around(logic, check->failure, focus, MAX_NEAR_SIZE)
                                   : check->failure);
  if (reason.kind) return reason;
  return (Reason){broken.products.count > 0 ? REASON_NONLINEAR : REASON_MAY_FAIL,
                  .place = check->result.place};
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
